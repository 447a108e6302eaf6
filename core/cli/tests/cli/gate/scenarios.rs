//! What the gate makes of OpenJML's real answers.

use serde_json::json;

use super::Gated;
use crate::workspace::{Answer, PLAN, in_repository, is_blessing};

macro_rules! scenarios {
    ($($name:ident),* $(,)?) => {$(
        mod $name {
            #[test]
            fn recorded() {
                super::$name(&super::Gated::replaying(&std::fs::read_to_string(super::recording(stringify!($name))).unwrap()));
            }

            #[test]
            #[ignore = "needs OpenJML"]
            fn real_openjml() {
                let gated = super::Gated::recording();
                super::$name(&gated);
                if super::is_blessing() {
                    std::fs::copy(gated.workspace.path("tool/recording"), super::recording(stringify!($name))).unwrap();
                }
            }
        }
    )*};
}

scenarios! {
    findings_follow_a_rename,
    findings_follow_code_to_other_classes,
    one_old_finding_excuses_one_new_one,
    a_commit_that_breaks_a_contract_fails,
    only_what_depends_on_a_change_is_proved_again,
    what_exits_0_in_silence_is_seen,
    ill_formed_contracts_fail,
    violations_at_run_time_fail,
    shards_split_the_files,
    every_kind_of_method_is_accounted_for,
}

fn recording(name: &str) -> std::path::PathBuf {
    in_repository(&format!("core/cli/tests/cli/gate/recorded/{name}.txt"))
}

const TILL: &str = "\
package shop;

public class Till {
    public int n;

    //@ requires 0 <= n && n < 100;
    //@ ensures n == \\old(n) + 1;
    public void ring() {
        n = n + 2;
    }

    //@ ensures \\result == 0;
    public static int zero() {
        return 0;
    }
}
";

const CLERK: &str = "\
package shop;

public class Clerk {
    //@ ensures \\result == 0;
    public static int count() {
        return Till.zero();
    }
}
";

const RENAME: &str = "[[step]]\nlaw = 'rename-field'\nclass = 'Till'\nfield = 'n'\nto = 'sales'\n";

fn findings_follow_a_rename(gated: &Gated) {
    gated.workspace.write("src/shop/Till.java", TILL);
    gated.workspace.write(PLAN, RENAME);
    let answer = gated.verify("");
    answer.exits(0).says("as before: src/shop/Till.java:8: in `shop.Till.ring()`");
    answer.says("Of 3 methods: 2 proved, 1 not proved").says("The gate passed: 0 new findings, and 1 as before.");

    gated.workspace.write(PLAN, format!("{RENAME}[verify]\nfail-on = 'any'\n"));
    let answer = gated.verify("--junit report/gate.xml");
    answer.exits(1).says("error[Postcondition]").says("src/shop/Till.java:7:9").says("ensures n == \\old(n) + 1;");
    let xml = gated.workspace.read("report/gate.xml");
    let suite = roxmltree::Document::parse(&xml).unwrap();
    assert_eq!(["tests", "failures"].map(|name| suite.root_element().attribute(name)), [Some("3"), Some("1")]);

    let finding = &gated.verify("--format json").exits(1).json()["gate"]["findings"][0];
    assert_eq!((&finding["member"], &finding["clause"]["line"]), (&json!("shop.Till.ring()"), &json!(7)));
    let result = &gated.verify("--format sarif").exits(1).json()["runs"][0]["results"][0];
    assert_eq!(result["locations"][0]["physicalLocation"]["artifactLocation"]["uri"], "src/shop/Till.java");
}

fn findings_follow_code_to_other_classes(gated: &Gated) {
    let workspace = &gated.workspace;
    let method = "    //@ ensures \\result > 0;\n    public int legs() {\n        return 0;\n    }\n";
    workspace.write("src/Pet.java", "public abstract class Pet {\n}\n");
    workspace.write("src/Cat.java", format!("public class Cat extends Pet {{\n{method}}}\n"));
    let plan = "step = [
        { law = 'rename-method', class = 'Cat', method = 'legs', to = 'paws' },
        { law = 'move-original-method-to-superclass', class = 'Cat', method = 'paws' },
        { law = 'rename-class', class = 'Pet', to = 'Animal' },
    ]\n";
    workspace.write(PLAN, plan);
    gated.verify("").exits(0).says("as before: src/Cat.java:4: in `Animal.paws()`");
    workspace.write(PLAN, format!("{plan}verify.fail-on = 'any'"));
    gated
        .verify("")
        .exits(1)
        .says("src/Cat.java:4:9")
        .says("src/Cat.java:2:9")
        .says("step 2 moved or rewrote this code");
}

fn one_old_finding_excuses_one_new_one(gated: &Gated) {
    let workspace = &gated.workspace;
    let source = "\
public class Half {
    //@ requires x > 0;
    //@ pure
    public static int of(int x) { return x / 2; }

    public static void use(boolean first, int a, int b) {
        if (first) of(1);
        else of(b);
    }
}
";
    workspace.write("src/Half.java", source);
    workspace.commit_sources();
    workspace.edit("src/Half.java", "of(1)", "of(a)");
    gated.verify("--against HEAD").exits(1).says("--> src/Half.java:7").says("as before: src/Half.java:8");
}

fn a_commit_that_breaks_a_contract_fails(gated: &Gated) {
    let workspace = &gated.workspace;
    workspace.write("src/shop/Till.java", TILL);
    workspace.commit_sources();
    workspace.edit("src/shop/Till.java", "public int n;", "// Every line below moves.\n\n    public int n;");
    gated.verify("--against HEAD").exits(0).says("1 as before");

    workspace.edit("src/shop/Till.java", "return 0;", "return 1;");
    gated.verify("--against HEAD").exits(1).says("in `shop.Till.zero()`").says("1 new finding, and 1 as before");
    gated.verify("--against no-such-branch").exits(2).says("no-such-branch");
}

fn only_what_depends_on_a_change_is_proved_again(gated: &Gated) {
    let workspace = &gated.workspace;
    workspace.write("src/shop/Till.java", TILL.replace("n + 2", "n + 1"));
    workspace.write("src/shop/Clerk.java", CLERK);
    workspace.write("src/shop/Door.java", "package shop; public class Door {}");
    gated.verify("").exits(0).says("Of 6 methods: 6 proved");
    gated.verify("").exits(0).says("3 files came from the cache");
    assert_eq!(gated.proofs(), 3);

    workspace.edit("src/shop/Till.java", "return 0;", "return 1 - 1;");
    gated.verify("").exits(0);
    assert_eq!(gated.proofs(), 4, "a body is no business of its callers");

    workspace.edit("src/shop/Till.java", "\\result == 0", "\\result >= 0");
    gated.verify("").exits(1).says("in `shop.Clerk.count()`");
    assert_eq!(gated.proofs(), 6);
}

fn what_exits_0_in_silence_is_seen(gated: &Gated) {
    let source = "\
public class Quiet {
    //@ requires x > 0 && x < 0;
    //@ ensures \\result == 1;
    public static int vacuous(int x) { return 2; }

    //@ ensures \\result == 1;
    public static int assuming() { /*@ assume false; @*/ return 2; }

    //@Deprecated
    //@ensures \\result == 1;
    public static int tight() { return 2; }

    //@ ensures \\result == 1;
    //@ skipesc
    public static int skipped() { return 2; }
}
";
    gated.workspace.write("src/Quiet.java", source);
    gated.workspace.write("openjml.properties", "org.jmlspecs.openjml.option.exclude=tight\n");
    let mut command = gated.workspace.command("verify --openjml tool");
    let answer = Answer::of(command.env("NOJML", "1").env("OPENJML_exclude", "tight"));
    answer.exits(1).says("error[Infeasible]: in `Quiet.vacuous(int)`").says("error[Infeasible]: in `Quiet.assuming()`");
    answer.says("error[Postcondition]: in `Quiet.tight()`").says("OpenJML skipped `Quiet.skipped()`");
}

fn ill_formed_contracts_fail(gated: &Gated) {
    let workspace = &gated.workspace;
    let sub = "class Sub extends Base {\n    //@ ensures \\result == 1;\n    int size() { return 1; }\n}\n";
    workspace.write("src/Base.java", "class Base { int n; int size() { return n; } }");
    workspace.write("src/Sub.java", sub);
    workspace.write(PLAN, "[verify]\nmode = 'check'\n");
    gated.verify("").exits(1).says("should begin with 'also'").says("src/Sub.java:2");

    // An error that was there before is no regression, but it keeps OpenJML from proving anything.
    workspace.edit("src/Sub.java", "ensures \\result == 1", "also ensures missing");
    workspace.write(PLAN, format!("{}[verify]\nmode = 'check'\n", RENAME.replace("Till", "Base")));
    gated.verify("").exits(0).says("1 as before");
    workspace.edit(PLAN, "'check'", "'esc'");
    gated.verify("").exits(1).says("cannot find symbol");
}

fn violations_at_run_time_fail(gated: &Gated) {
    let workspace = &gated.workspace;
    let main =
        "public class Main { public static void main(String[] a) { System.out.print(0); new shop.Till().ring(); } }";
    workspace.write("src/shop/Till.java", TILL);
    workspace.write("src/Main.java", main);
    workspace.write(PLAN, "[verify]\nmode = 'rac'\n");
    gated.verify("").exits(2).says("nothing to run");
    workspace.write(PLAN, "[verify]\nmode = 'rac'\nmain = 'Main'\n");
    gated.verify("").exits(1).says("in `shop.Till.ring()`: JML postcondition is false").says("src/shop/Till.java:7");
    workspace.write(PLAN, format!("{RENAME}[verify]\nmode = 'rac'\nmain = 'Main'\n"));
    gated.verify("").exits(0).says("as before");

    let silence = "System.setOut(new java.io.PrintStream(new java.io.ByteArrayOutputStream()));";
    workspace.edit("src/Main.java", "System.out.print(0);", silence);
    gated.verify("").exits(1).says("redirected");
}

fn shards_split_the_files(gated: &Gated) {
    gated.workspace.write("src/shop/Till.java", TILL);
    gated.workspace.write("src/shop/Clerk.java", CLERK);
    gated.verify("--shard 1/2").exits(0).says("Of 2 methods");
    gated.verify("--shard 2/2").exits(1).says("Of 3 methods");
    gated.verify("--shard 3/2").exits(2);
    gated.workspace.write(PLAN, "verify.exclude = ['shop.Till']");
    gated.verify("").exits(0).says("Of 2 methods");
    gated.workspace.write(PLAN, "verify.classes = ['shop.Til']");
    gated.verify("").exits(2).says("did you mean `shop.Till`?");
}

fn every_kind_of_method_is_accounted_for(gated: &Gated) {
    let source = "\
package a.b;
public class Mixed<T> {
    void take(T one, java.util.Map<String, T> map, int... more) { }
    <U> void take(U[] all) { }
    interface Face { int bare(); default int given() { return 1; } }
    Runnable make() { class Local { void act() { } } return new Runnable() { public void run() { } }; }
}
class Second { }
";
    gated.workspace.write("src/élsewhere/Mixed.java", source);
    gated.workspace.write("src/module-info.java", "module a { }");
    gated.verify("").exits(0).says("Of 9 methods: 9 proved");
}

#[test]
#[ignore = "needs OpenJML"]
fn the_worked_example_has_no_regression_under_openjml() {
    let gated = Gated::recording();
    let example = in_repository("fixtures/worked-example");
    let steps = std::fs::read_to_string(example.join(PLAN)).unwrap();
    let verify = |settings: &str| {
        let steps = steps.split("[verify]").next().unwrap();
        gated.workspace.write(PLAN, format!("{steps}\n[verify]\nexclude = ['data.Demo']\n{settings}"));
        let mut command = gated.workspace.command("verify --openjml tool --jobs 1 --format json --source");
        Answer::of(command.arg(example.join("src/main/java")))
    };
    for settings in ["mode = 'check'", "mode = 'rac'\nmain = 'data.Demo'", "mode = 'esc'"] {
        verify(settings).exits(0);
    }
    let report = verify("fail-on = 'any'").exits(1).json();
    let members: Vec<_> = report["gate"]["findings"].as_array().unwrap().iter().map(|it| &it["member"]).collect();
    let expected = ["data.EvenIntegerData.registerValue(Integer)", "data.PositiveIntegerData.registerValue(Integer)"];
    assert_eq!(members, expected);
}
