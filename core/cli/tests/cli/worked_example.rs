//! The published example, by its rule and by its laws.

use crate::workspace::{Workspace, in_repository};

fn patch(plan: &str) -> String {
    let mut command = Workspace::new(&[]).command(&format!("diff --plan {plan}"));
    crate::workspace::Answer::of(command.current_dir(in_repository("fixtures/worked-example"))).exits(0).output()
}

#[test]
fn the_plan_of_laws_uses_the_three_published_ones_and_gives_what_the_rule_gives() {
    let laws = std::fs::read_to_string(in_repository("fixtures/worked-example/laws.toml")).unwrap();
    for law in ["move-invariant-to-superclass", "move-field-to-superclass", "move-redefined-method-to-superclass"] {
        assert!(laws.contains(law), "{law}");
    }
    let by_rule = patch("refactoring.toml");
    assert!(by_rule.contains("+    //@ protected invariant value.intValue() > -1;"), "{by_rule}");
    assert_eq!(patch("laws.toml"), by_rule);
}
