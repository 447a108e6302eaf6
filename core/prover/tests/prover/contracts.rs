//! Specification cases.

use jmlaw_model::Symbol;
use jmlaw_prover::{Prover, Verdict};

use crate::check_table;
use crate::support::{class, method, program};

#[test]
fn one_contract_refines_another() {
    let ask = |text: &str| -> Verdict {
        let (given, wanted) = text.split_once(" ~ ").unwrap();
        let program = program(&format!(
            "abstract class T {{
                //@ model int all;
                int f; //@ in all;
                int g;
                /*@ {given} @*/ abstract int one(int x);
                /*@ {wanted} @*/ abstract int other(int y);
            }}"
        ));
        let (one, other) = (method(&program, "T.one(int)"), method(&program, "T.other(int)"));
        Prover::for_methods(&program, &[one, other]).refines(&program.all_cases(one), &program.all_cases(other))
    };
    let rows = [
        ("yes", "requires x >= 0; ensures \\result == x; ~ requires y > 0; ensures \\result > 0;"),
        ("no", "requires x > 0; ~ requires y >= 0;"),
        (
            "yes",
            "requires f > 0; ensures g == 1; also requires f <= 0; ensures g == 2; ~ ensures \\old(f > 0) ==> g == 1;",
        ),
        ("no", "requires f > 0; ensures g == 1; also requires f <= 0; ensures g == 2; ~ ensures f > 0 ==> g == 1;"),
        ("yes", "requires x > 0; {| requires x > 5; also requires x <= 5; |} ~ requires y > 0;"),
        ("yes", "old int was = f; ensures f > was; ~ ensures f >= \\old(f) + 1;"),
        ("yes", "assignable f; ~ assignable all, g;"),
        ("no", "assignable g; ~ assignable all;"),
        ("no", "ensures true; ~ assignable \\nothing;"),
        ("yes", "normal_behavior ensures f > 0; ~ ensures f > 0; signals (Exception e) false;"),
        ("no", "ensures f > 0; ~ normal_behavior ensures f > 0;"),
        ("yes", "signals (RuntimeException e) f == 0; ~ signals (IllegalStateException s) f >= 0;"),
        ("no", "ensures true; ~ signals_only IllegalStateException;"),
        ("unknown", "diverges true; ~ requires true;"),
    ];
    check_table(&rows, ask);
}

#[test]
fn siblings_have_the_same_contract_once_their_fields_are_identified() {
    let program = program(
        "class A { int f; /*@ ensures \\result >= f; @*/ int m() { return f; }  /*@ ensures this instanceof A; @*/ void n() { } }
         class B { int f; /*@ ensures f <= \\result; @*/ int m() { return f; }  void n() { } }",
    );
    let field = |name| Symbol::Field(program.fields(class(&program, name))[0]);
    let are_same = |name: &str, is_identified| {
        let methods = ["A", "B"].map(|class| method(&program, &format!("{class}.{name}()")));
        let mut prover = Prover::for_methods(&program, &methods);
        if is_identified {
            prover.identify(field("A"), field("B"));
        }
        prover.same_contract(methods[0], methods[1]).is_yes()
    };
    assert_eq!([are_same("m", true), are_same("m", false), are_same("n", true)], [true, false, false]);
}
