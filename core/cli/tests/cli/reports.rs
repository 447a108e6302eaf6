//! What the commands print.

use serde_json::json;

use crate::workspace::{Answer, JAR, PLAN, RENAME, Workspace};

fn with_reflection() -> Workspace {
    let workspace = Workspace::of_jars();
    let peek = "class Peek {\n    Object n() throws Exception {\n        return Jar.class.getDeclaredField(\"n\");\n    }\n}\n";
    workspace.write("src/Peek.java", peek);
    workspace
}

#[test]
fn check_writes_nothing() {
    let workspace = Workspace::of_jars();
    let before = workspace.snapshot("");
    workspace.run("check").exits(0).says("Checked 1 step (1 law): the plan applies, and changes 2 files.");
    assert_eq!(workspace.snapshot(""), before);
}

#[test]
fn a_refusal_shows_the_step_the_code_and_what_can_be_assumed() {
    let workspace = with_reflection();
    let answer = workspace.run("apply --out out");
    answer.exits(1).says("step 1 is refused: rename-field").says("refactoring.toml:2:7");
    answer.says("error[not-used-by-reflection]").says("src/Peek.java:3:").says("getDeclaredField(\"n\")");
    answer.says("assume = [\"not-used-by-reflection\"]");
    assert!(!answer.message().contains('\x1b') && !workspace.path("out").exists());
}

#[test]
fn the_preparing_steps_can_be_pasted() {
    let plan = "[[step]]\nlaw = 'move-field-to-superclass'\nclass = 'Pot$Lid'\nfield = 'label'\n";
    let source = "class Pot {\n    static class Lid extends Pot {\n        //@ non_null\n        private String label;\n        Lid() { label = \"\"; }\n    }\n}\n";
    let workspace = Workspace::new(&[("src/Pot.java", source), (PLAN, plan)]);
    let message = workspace.run("check").exits(1).says("the step applies if you put this before it").message();
    let steps = &message[message.find("[[step]]").unwrap()..message.find("The plan was refused").unwrap()];
    workspace.write(PLAN, format!("{steps}{plan}"));
    workspace.run("check").exits(0);
}

#[test]
fn every_report_lists_what_was_assumed() {
    let workspace = with_reflection();
    workspace.write(PLAN, format!("{RENAME}assume = [\"not-used-by-reflection\"]\n"));
    workspace.run("diff").exits(0).says("step 1 assumes `not-used-by-reflection`");
    assert!(workspace.run("explain").output().contains("assumed  not-used-by-reflection"));
    let assumed = &workspace.run("check --format json").json()["steps"][0]["laws"][0]["assumed"][0];
    assert_eq!(assumed["place"]["file"], "src/Peek.java");
    assert_eq!(workspace.run("check --format sarif").json()["runs"][0]["results"][0]["level"], "warning");
}

#[test]
fn json_and_sarif_carry_the_refusal() {
    let workspace = with_reflection();
    let report = workspace.run("check --format json").exits(1).json();
    assert_eq!((&report["outcome"], &report["refusal"]["step"]["place"]["line"]), (&json!("refused"), &json!(2)));
    assert_eq!(report["refusal"]["objections"][0]["assumable"], true);

    let result = &workspace.run("check --format sarif").exits(1).json()["runs"][0]["results"][0];
    let location = &result["locations"][0]["physicalLocation"];
    assert_eq!(result["ruleId"], "not-used-by-reflection");
    assert_eq!(
        (&location["artifactLocation"]["uri"], &location["region"]["startLine"]),
        (&json!("src/Peek.java"), &json!(3))
    );
}

#[test]
fn a_misspelt_name_is_exit_2_at_its_place_with_the_nearest_one() {
    for (right, wrong, place) in
        [("rename-field", "rename-feild", "2:7"), ("class", "clas", "3:1"), ("Jar", "Jarr", "3:9")]
    {
        let workspace = Workspace::of_jars();
        workspace.edit(PLAN, right, wrong);
        workspace.run("check").exits(2).says(&format!("refactoring.toml:{place}")).says(&format!("`{right}`"));
    }
}

#[test]
fn a_message_from_inside_a_rule_shows_the_calls() {
    let workspace = Workspace::of_jars();
    let plan = r#"step = [{ rule = "outer", name = "nn" }]
rule.outer = { params = ["name"], steps = [{ rule = "inner", old = "{name}" }] }
rule.inner = { params = ["old"], steps = [{ law = "rename-field", class = "Jar", field = "{old}", to = "m" }] }"#;
    workspace.write(PLAN, plan);
    let answer = workspace.run("check");
    answer.exits(2).says("refactoring.toml:1:34").says("in the rule `inner`, called here").says("in the rule `outer`");
}

#[test]
fn the_explained_plan_gives_the_same_bytes_and_the_inverse_undoes_them() {
    let workspace = Workspace::new(&[("code/Jar.java", JAR)]);
    let second = RENAME.replace("\"count\"", "\"size\"").replace("\"n\"", "\"count\"");
    workspace.write(PLAN, format!("[project]\nsources = ['code']\n\n{RENAME}{second}"));
    workspace.write("laws.toml", workspace.run("explain --format toml").exits(0).output());
    workspace.write("undo.toml", workspace.run("invert").exits(0).output());
    assert_eq!(workspace.run("diff --plan laws.toml").output(), workspace.run("diff").output());

    workspace.run("apply --in-place").exits(0);
    assert!(workspace.read("code/Jar.java").contains("int size;"));
    workspace.run("apply --in-place --plan undo.toml").exits(0);
    assert_eq!(workspace.read("code/Jar.java"), JAR);
}

#[test]
fn the_inverse_takes_back_the_qualifiers_and_split_declarations_that_a_law_needed() {
    const SOURCE: &str = "class Jar {\n    int n, lid;\n    int sum(int count) { return n + count + this.lid; }\n}\n";
    let widen = "[[step]]\nlaw = 'change-field-visibility'\nclass = 'Jar'\nfield = 'lid'\nto = 'public'\n";
    let workspace = Workspace::new(&[("src/Jar.java", SOURCE), (PLAN, &format!("{RENAME}{widen}"))]);
    let inverse = workspace.run("invert");
    assert!(!inverse.exits(0).message().contains("warning"), "{}", inverse.message());
    workspace.write("undo.toml", inverse.output());
    workspace.run("apply --in-place").exits(0);
    assert!(workspace.read("src/Jar.java").contains("this.count"));
    workspace.run("apply --in-place --plan undo.toml").exits(0);
    assert_eq!(workspace.read("src/Jar.java"), SOURCE);
}

#[test]
fn the_inverse_assumes_what_the_plan_assumed() {
    let workspace = with_reflection();
    workspace.write(PLAN, format!("{RENAME}assume = ['not-used-by-reflection']\n"));
    workspace.write("undo.toml", workspace.run("invert").exits(0).output());
    workspace.run("apply --in-place").exits(0);
    workspace.run("apply --in-place --plan undo.toml").exits(0);
    assert_eq!(workspace.read("src/Jar.java"), JAR);
}

#[test]
fn a_plan_with_no_way_back_gets_no_inverse() {
    let plan =
        "project.api = ['Jar']\nstep = [{ law = 'introduce-field', class = 'Jar', declaration = 'public int size;' }]";
    let workspace = Workspace::new(&[("src/Jar.java", "public class Jar {}"), (PLAN, plan)]);
    let answer = workspace.run("invert");
    assert_eq!(answer.exits(1).says("step 1 cannot be undone").output(), "");
}

#[test]
fn an_inverse_that_gives_other_words_says_so() {
    let plan = "step = [{ law = 'eliminate-parameter', class = 'Jar', method = 'tap', parameter = 'times' }]";
    let source = "class Jar { void tap(int times) {} { tap(1); tap(2); } }";
    let workspace = Workspace::new(&[("src/Jar.java", source), (PLAN, plan)]);
    workspace.run("invert").exits(0).says("not word for word, in src/Jar.java");
}

#[test]
fn bindings_need_no_plan_and_count_utf16_units() {
    let shelf =
        "package p;\r\nclass Shelf { int n; int f(Gone g) {\r\n\t/* 👍 */ return \"\".length() + n + g.m(); } }";
    let answer = Workspace::new(&[("src/p/Shelf.java", shelf)]).run("bindings");
    let lines = "p/Shelf.java:3:21\tjava.lang.String#length()\np/Shelf.java:3:32\tp.Shelf#n\np/Shelf.java:3:38\t?\n";
    assert_eq!(answer.exits(0).output(), lines);
}

#[test]
fn laws_lists_the_catalogue() {
    let workspace = Workspace::new(&[]);
    let catalogue = workspace.run("laws --format json").exits(0).json();
    let entry = catalogue.as_array().unwrap().iter().find(|entry| entry["name"] == "rename-field").unwrap();
    assert_eq!((&entry["kind"], &entry["inverse"]), (&json!("law"), &json!("rename-field")));
    assert!(workspace.run("laws rename_field").exits(0).output().contains("law = \"rename-field\""));
    workspace.run("laws rename-feild").exits(2).says("did you mean `rename-field`?");
}

#[test]
fn init_writes_a_plan_that_checks_and_never_replaces_one() {
    let workspace = Workspace::new(&[("src/Jar.java", JAR)]);
    workspace.run("check").exits(2).says("jmlaw init");
    workspace.run("init").exits(0);
    workspace.run("check").exits(0).says("no step");
    workspace.write(PLAN, RENAME);
    workspace.run("init").exits(2);
    assert_eq!(workspace.read(PLAN), RENAME);
}

#[test]
fn unusable_options_are_exit_2_and_a_missing_jdk_exit_3() {
    let workspace = Workspace::of_jars();
    for options in ["check --source nowhere", "check --encoding klingon", "check --format toml", "apply"] {
        workspace.run(options).exits(2);
    }
    Answer::of(workspace.command("check").env_remove("JAVA_HOME").env("PATH", "")).exits(3).says("JDK");
}

#[test]
fn completions_name_the_options() {
    assert!(Workspace::new(&[]).run("completions bash").exits(0).output().contains("--in-place"));
}
