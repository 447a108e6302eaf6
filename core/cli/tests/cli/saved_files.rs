//! Sources and plans as people save them.

use std::fs;
use std::os::unix::fs::symlink;

use crate::workspace::{JAR, PLAN, RENAME, RENAMED_JAR, SHELF, Workspace};

type Saver = fn(&str) -> Vec<u8>;

fn utf16(text: &str, bytes_of: fn(u16) -> [u8; 2]) -> Vec<u8> {
    text.encode_utf16().flat_map(bytes_of).collect()
}

const UNICODE_FORMS: [(&str, Saver); 6] = [
    ("UTF-8", |text| format!("\u{feff}{text}").into()),
    ("UTF-8", |text| text.replace('\n', "\r\n").into()),
    ("UTF-8", |text| text.replacen('\n', "\r\n", 2).into()),
    ("UTF-8", |text| text.trim_end().replace("    ", "\t").into()),
    ("UTF-16", |text| utf16(&format!("\u{feff}{text}"), u16::to_le_bytes)),
    ("UTF-16BE", |text| utf16(text, u16::to_be_bytes)),
];

const OTHER_FORMS: [(&str, Saver); 2] = [
    ("UTF-8", |text| text.replace('\n', "\r").into()),
    ("ISO-8859-1", |text| text.chars().map(|letter| letter as u8).collect()),
];

#[test]
fn a_patch_a_mirror_and_an_edit_in_place_keep_every_other_byte() {
    const FILE: &str = "src/odd földer/Jar.java";
    for (encoding, save) in UNICODE_FORMS.into_iter().chain(OTHER_FORMS) {
        let [before, after] = [JAR, RENAMED_JAR].map(|text| save(&format!("// für\n{text}")));
        let workspace = Workspace::new(&[(PLAN, RENAME)]);
        workspace.write(FILE, &before);
        workspace.run(&format!("apply --out out --encoding {encoding}")).exits(0);
        assert_eq!(fs::read(workspace.path("out/odd földer/Jar.java")).unwrap(), after);

        workspace.write("patch", &workspace.run(&format!("diff --encoding {encoding}")).exits(0).0.stdout);
        workspace.git("apply patch");
        assert_eq!(fs::read(workspace.path(FILE)).unwrap(), after);

        workspace.write(FILE, &before);
        workspace.run(&format!("apply --in-place --encoding {encoding}")).exits(0);
        assert_eq!(fs::read(workspace.path(FILE)).unwrap(), after);
    }
}

#[test]
fn a_patch_applies_in_a_folder_below_the_top_of_a_repository() {
    let workspace = Workspace::new(&[("part/src/Jar.java", JAR), ("part/refactoring.toml", RENAME)]);
    workspace.git("init -q");
    let patch = workspace.command("diff").current_dir(workspace.path("part")).output().unwrap().stdout;
    workspace.write("part/patch", patch);
    workspace.git("-C part apply patch");
    assert_eq!(workspace.read("part/src/Jar.java"), RENAMED_JAR);
}

#[test]
fn a_plan_is_read_and_marked_in_the_form_that_it_has() {
    for (_, save) in UNICODE_FORMS {
        let workspace = Workspace::of_jars();
        workspace.write(PLAN, save(&format!("# für\n{RENAME}")));
        workspace.run("apply --in-place").exits(0);
        assert_eq!(workspace.read("src/Jar.java"), RENAMED_JAR);
        assert!(fs::read(workspace.path(PLAN)).unwrap().starts_with(&save("# für\n[[step]]")));
        workspace.run("check").exits(0).says("Skipped 1 step");
    }
}

#[test]
fn bytes_that_do_not_fit_stop_only_a_plan_that_edits_them() {
    let workspace = Workspace::of_jars();
    workspace.write("src/Other.java", b"class Other {}\n// f\xfcr\n");
    workspace.run("check").exits(0).says("warning: src/Other.java:2: the byte 0xFC");
    workspace.write("src/Shelf.java", [SHELF.as_bytes(), b"// f\xfcr\n"].concat());
    workspace.run("check").exits(2).says("error: src/Shelf.java:6: the byte 0xFC").says("--encoding");
}

#[test]
fn utf16_without_a_mark_is_not_taken_for_a_file_without_uses() {
    let workspace = Workspace::of_jars();
    workspace.write("src/Shelf.java", utf16(SHELF, u16::to_le_bytes));
    workspace.run("check").exits(2).says("`src/Shelf.java` looks like UTF-16LE");
}

#[test]
fn a_name_that_the_encoding_cannot_hold_is_exit_2() {
    let workspace = Workspace::of_jars();
    workspace.edit(PLAN, "count", "数");
    workspace.run("check --encoding ISO-8859-1").exits(2).says("src/Jar.java").says("U+6570");
}

#[test]
fn a_syntax_error_matters_only_where_a_step_needs_the_file() {
    let workspace = Workspace::of_jars();
    workspace.write("src/Draft.java", "class Draft {\n    void f( {\n}\n");
    workspace.run("check").exits(0);
    workspace.edit("src/Shelf.java", "jar.n;", "jar.n +;");
    workspace.run("check").exits(2).says("src/Shelf.java:3");
}

#[test]
fn a_damaged_jar_is_named() {
    let workspace = Workspace::of_jars();
    workspace.write("broken.jar", "no archive");
    workspace.edit("src/Jar.java", "class Jar", "class Jar extends library.Pot");
    workspace.run("check --classpath broken.jar").exits(2).says("broken.jar");
}

#[test]
fn links_are_followed_once_and_stay_links() {
    let workspace = Workspace::new(&[("elsewhere/Jar.java", JAR), ("src/a/Shelf.java", SHELF), (PLAN, RENAME)]);
    let links =
        [("src/Jar.java", "../elsewhere/Jar.java"), ("src/a/loop", ".."), ("src/0", "a"), ("src/Gone.java", "gone")];
    links.iter().for_each(|(link, target)| symlink(target, workspace.path(link)).unwrap());
    workspace.run("apply --in-place").exits(0).says("2 files");
    assert_eq!(workspace.read("elsewhere/Jar.java"), RENAMED_JAR);
    assert!(workspace.path("src/Jar.java").is_symlink());
}

#[test]
fn long_code_works_and_input_past_the_limits_is_exit_2() {
    let workspace = Workspace::of_jars();
    let branches: String = (0..1000).map(|value| format!("if (k == {value}) return 0; else ")).collect();
    let body = format!("int k = 1; {branches}return jar.n{};", " + 1".repeat(5000));
    workspace.edit("src/Shelf.java", "return jar.n;", &body);
    workspace.run("check").exits(0);

    workspace
        .write("src/Shelf.java", SHELF.replace("jar.n", &format!("{}jar.n{}", "(".repeat(50_000), ")".repeat(50_000))));
    workspace.run("check").exits(2).says("nested");
    workspace.write("src/Shelf.java", " ".repeat(17 << 20));
    workspace.run("check").exits(2).says("src/Shelf.java").says("16 MiB");
}
