//! Whatever a file's layout and encoding, a step leaves alone the bytes that it is not about.

use std::fs;

use jmlaw_syntax::encoding::Encoding;

use crate::workspace::{PLAN, Workspace};

const ENCODINGS: [&str; 4] = ["UTF-8", "UTF-16", "ISO-8859-1", "Shift_JIS"];
const GAPS: [&str; 10] = [" ", "\t", "\n", "\r\n", "\r", "  \n\n\t", "\x0c", "/* § n */", " // ° n\r\n", "\\u0020"];

/// The steps change only the class in the middle, and the name that `%` stands for.
const PARTS: [&str; 3] = [
    r#"class First { int \u0061 = new Jar ( ) . % + "n\u00a7" . length ( ) ; }"#,
    "class Lid { } class Jar extends Lid { int % , spare ; int get ( ) { return % ; } }",
    "class Last { int n = new Jar ( ) . % ; } interface End { }",
];

const RENAME: &str = r#"law = "rename-field", class = "Jar", field = "n", to = "count""#;
const OTHER_STEPS: [&str; 5] = [
    r#"law = "eliminate-field", class = "Jar", field = "spare""#,
    r#"law = "introduce-field", class = "Jar", declaration = "long size;""#,
    r#"law = "change-field-visibility", class = "Jar", field = "n", to = "public""#,
    r#"rule = "pull-up-field", class = "Jar", field = "n""#,
    r#"rule = "pull-up-method", class = "Jar", method = "get""#,
];

/// The text that the step leaves, once the file has been saved and read in the encoding.
fn applied(step: &str, text: &str, label: &str) -> String {
    let encoding = Encoding::for_label(label).unwrap();
    let workspace = Workspace::new(&[(PLAN, &format!("step = [{{ {step} }}]"))]);
    workspace.write("src/Jar.java", encoding.encode(text).unwrap());
    workspace.run(&format!("apply --in-place --encoding {label}")).exits(0);
    // Only the same bytes decode to the same text and the same mark.
    let saved = fs::read(workspace.path("src/Jar.java")).unwrap();
    let result = encoding.decode(&saved).unwrap();
    assert_eq!(result.encoding, encoding);
    result.text.into_owned()
}

#[test]
fn any_step_in_any_layout_keeps_the_other_bytes() {
    for seed in 0..20 {
        let mut random = fastrand::Rng::with_seed(seed);
        let mut lay_out = |part: &str| -> String {
            part.split(' ').flat_map(|token| [random.choice(GAPS).unwrap(), token]).collect()
        };
        let [head, middle, tail] = PARTS.map(&mut lay_out);
        let spelt = |name| [head.as_str(), &middle, &tail].concat().replace('%', name);
        let label = ENCODINGS[seed as usize % ENCODINGS.len()];
        assert_eq!(applied(RENAME, &spelt("n"), label), spelt("count"), "seed {seed}");

        let result = applied(OTHER_STEPS[seed as usize % OTHER_STEPS.len()], &spelt("n"), label);
        let [head, tail] = [&head, &tail].map(|part| part.replace('%', "n"));
        assert!(
            result != spelt("n") && result.starts_with(&head) && result.ends_with(&tail),
            "seed {seed}: {result:?}"
        );
    }
}
