//! `jmlaw suggest`.

use crate::workspace::{Answer, PLAN, Workspace, in_repository};

const BOATS: &str = "\
abstract class Boat {
    //@ invariant crew > 1;
    //@ invariant crew > 0;
    int crew = 2;
    int oars;

    String sound() {
        if (this instanceof Tug) { return \"toot\"; } else { return \"splash\"; }
    }

    //@ ensures \\result > 0;
    //@ also
    //@ ensures \\result >= 0;
    int hulls() { return 1; }
}

class Tug extends Boat {
    int knots;
    int speed() { return knots * 2 + 1; }
    @Override int hulls() { return super.hulls(); }
}

class Skiff extends Boat {
    int knots;
    int speed() { return knots * 2 + 1; }
    int strokes() { return oars * 30; }
}
";

fn names(plan: &str) -> Vec<&str> {
    let values = plan.lines().filter_map(|line| line.strip_prefix("law = ").or(line.strip_prefix("rule = ")));
    values.map(|value| value.trim_matches('"')).collect()
}

#[test]
fn each_kind_is_found_the_best_first_and_all_apply_together() {
    let workspace = Workspace::new(&[("src/Boat.java", BOATS)]);
    let plan = workspace.run("suggest").exits(0).output();
    let expected = [
        "replace-conditional-with-polymorphism",
        "pull-up-field",
        "pull-up-method",
        "eliminate-method-redefinition",
        "eliminate-invariant",
        "eliminate-spec-case",
        "push-down-field",
    ];
    assert_eq!(names(&plan), expected, "{plan}");
    assert!(plan.contains("invariant = \"crew > 0\"") && plan.contains("# Only `Skiff` uses `Boat.oars`."), "{plan}");

    workspace.write(PLAN, plan);
    workspace.run("apply --in-place").exits(0);
    workspace.run("suggest").exits(0).says("no step");
}

#[test]
fn the_worked_example_gets_its_extraction() {
    let answer =
        Answer::of(Workspace::new(&[]).command("suggest").current_dir(in_repository("fixtures/worked-example")));
    assert_eq!(names(&answer.exits(0).output())[0], "extract-superclass");
    assert!(answer.output().contains("name = \"data.IntegerData\""), "{}", answer.output());
}

#[test]
fn a_broken_file_costs_only_the_steps_that_need_it() {
    let workspace = Workspace::new(&[("src/Boat.java", BOATS), ("src/Draft.java", "class Draft { void f( }")]);
    assert!(names(&workspace.run("suggest").exits(0).says("src/Draft.java:1").output()).contains(&"pull-up-method"));
}
