//! Predicates of a class.

use std::io::Write;
use std::process::{Command, Stdio};

use jmlaw_model::{Program, SmtSolver, World};
use jmlaw_prover::{Decider, Prover, Verdict};
use jmlaw_syntax::ClauseKind;

use crate::check_table;
use crate::support::{class, sources, world};

const PROGRAM: &str = "
    interface Tame { }
    abstract class Pet { }
    class Dog extends Pet implements Tame { }
    class Cat extends Pet { }
    class Pup extends Dog { }
    enum Size { SMALL, LARGE }
    class T {
        CLAUSES
        int i, j; long l; byte b; char c; boolean p, q; double d; int[] a; Integer boxed; String s; Pet pet; Size size;
        java.util.List<String> list; String[] names; java.io.File file; /*@ nullable @*/ String part;
        /*@ nullable @*/ T next;
        /*@ nullable @*/ Object any;
        //@ model int sum;
        //@ represents sum = i + j;
        /*@ pure @*/ int twice(int n) { return 2 * n; }
        /*@ pure @*/ int share() { return i / j; }
    }";

/// `P` is valid, or `P ~ Q` says that `Q` can stand for `P`.
fn ask_in(world: World, question: &str) -> Verdict {
    let clauses: String = question.split(" ~ ").map(|predicate| format!("//@ constraint {predicate};\n")).collect();
    let program = Program::new(world, sources(&PROGRAM.replace("CLAUSES", &clauses)));
    let class = class(&program, "T");
    let predicates: Vec<_> =
        program.own_clauses(class, ClauseKind::Constraint).iter().filter_map(|it| it.predicate()).collect();
    let mut prover = Prover::for_class(&program, class);
    match predicates[..] {
        [old, new] => prover.can_replace(&[old], &[new]),
        _ => {
            let claim = prover.claim(predicates[0]);
            prover.prove(&claim)
        }
    }
}

fn ask(question: &str) -> Verdict {
    ask_in(world(), question)
}

#[test]
fn integers_are_unbounded_and_variables_are_not() {
    let rows = [
        ("yes", "i + 1 > i && i <= Integer.MAX_VALUE && b < 128 && c >= 0"),
        ("no", "l <= Integer.MAX_VALUE"),
        ("no", "(int) (i + 1) > i"),
        ("yes", "2 * i + 1 < 2 * j ~ i < j"),
        ("yes", "0 <= i < j ~ j > i && i > -1"),
        ("no", "i % 2 != 0 ~ i % 2 == 1"),
        ("yes", "i / 3 * 3 + i % 3 == i && -7 / 2 == -3 && i >> 1 <= i / 2"),
        ("yes", "i * j == j * i"),
        ("unknown", "i * i >= 0"),
        ("yes", "(i & 1) == 0 ~ i % 2 == 0"),
        ("no", "(i & 3) == i % 4"),
        ("unknown", "(i & 5) <= 5"),
        ("yes", "Math.max(i, j) >= i && sum - j == i"),
        ("no", "Math.abs(i) >= 0"),
        ("yes", "d > 1.5 ==> d >= 0"),
        ("no", "d < 0 || d >= 0"),
    ];
    check_table(&rows, ask);
}

#[test]
fn a_new_predicate_is_defined_wherever_the_old_one_was() {
    let rows = [
        ("yes", "next == null || next.i > 0 ~ next != null ==> next.i >= 1"),
        ("no", "next == null || next.i > 0 ~ next.i > 0 || next == null"),
        ("no", "j != 0 && i / j > 0 ~ i / j > 0 && j != 0"),
        ("no", "j != 0 && share() > 0 ~ share() > 0 && j != 0"),
        ("yes", "p && twice(i) > 0 ~ twice(i) > 0 && p"),
        ("no", "a[0] == a[0]"),
        ("yes", "a.length > 0 ==> a[0] == a[0]"),
        ("no", "\\old(next != null && next.i > 0) ~ \\old(next) != null && \\old(next.i) > 0"),
        ("yes", "(p <== q) ~ (q ==> p)"),
    ];
    check_table(&rows, ask);
}

#[test]
fn references_follow_equality_null_and_the_hierarchy() {
    let rows = [
        ("yes", "next == this ==> next.i == i"),
        ("yes", "s != null && (i == j ==> twice(i) == twice(j))"),
        ("no", "next != null"),
        ("no", "twice(i) == \\old(twice(i))"),
        ("yes", "any instanceof Pup ==> any != null && any instanceof Tame && !(any instanceof Cat)"),
        ("yes", "pet instanceof Dog || pet instanceof Cat"),
        ("yes", "pet instanceof Tame ~ pet instanceof Dog"),
        ("no", "any instanceof Tame ~ any instanceof Dog"),
        ("no", "((Dog) pet) != null"),
        ("yes", "size == Size.SMALL ==> size != Size.LARGE"),
        ("yes", "Integer.valueOf(i).intValue() == i && new Integer(3) != null"),
        ("yes", "boxed > 0 ~ boxed.intValue() >= 1"),
        ("yes", "s.isEmpty() ~ s.length() < 1"),
        ("yes", "!list.isEmpty() ~ list.size() > 0"),
        ("yes", "true ~ \\fresh(any) ==> any != null"),
        ("yes", "true ~ \\nonnullelements(a)"),
        ("unknown", "true ~ \\nonnullelements(names)"),
        ("no", "new Integer(i) == new Integer(i)"),
    ];
    check_table(&rows, ask);
}

#[test]
fn quantifiers_are_compared_by_their_meaning() {
    let rows = [
        ("yes", "(\\forall int k; 0 <= k < a.length; a[k] > 0) ~ (\\forall int n; n >= 0 && n < a.length; a[n] >= 1)"),
        ("yes", "(\\exists int k; 0 <= k < a.length; a[k] > 0) ~ !(\\forall int k; 0 <= k < a.length; a[k] <= 0)"),
        ("unknown", "(\\forall int k; 0 <= k < a.length; a[k] > 0) ~ (\\forall int k; 0 <= k < a.length; a[k] >= 0)"),
        ("yes", "(\\sum int k; 0 <= k < i; k) > 0 ~ (\\sum int n; 0 <= n < i; n) >= 1"),
        ("unknown", "(\\sum int k; 0 <= k < i; k) > 0 ~ (\\sum int k; 0 <= k < j; k) > 0"),
        (
            "yes",
            "(\\forall int k; 0 <= k < i; (\\forall int n; 0 <= n < k; twice(k) > n)) ~ (\\forall int k, n; 0 <= n < k < i; twice(k) > n)",
        ),
        ("yes", "(\\let int k = i; k == i)"),
    ];
    check_table(&rows, ask);
}

#[test]
fn a_counterexample_gives_the_values() {
    let shown = ask("i % 2 != 0 && !p ==> i % 2 == 1").to_string();
    assert_eq!(shown, "the built-in prover finds that it fails when `p` is false, `i` is -1");
}

struct Z3;

impl SmtSolver for Z3 {
    fn run(&self, script: &str) -> Option<String> {
        let mut z3 = Command::new("z3").arg("-in").stdin(Stdio::piped()).stdout(Stdio::piped()).spawn().unwrap();
        z3.stdin.take().unwrap().write_all(script.as_bytes()).unwrap();
        String::from_utf8(z3.wait_with_output().unwrap().stdout).ok()
    }
}

#[test]
#[ignore = "needs z3"]
fn z3_decides_products_and_quantifiers() {
    let ask = |question: &str| ask_in(World { solver: Some(Box::new(Z3)), ..world() }, question);
    assert_eq!(ask("i * i >= 0"), Verdict::Yes(Decider::Z3));
    assert_eq!(ask("i + 1 > i"), Verdict::Yes(Decider::BuiltIn));
    assert_eq!(ask("i < 0 ==> i * i != 49").to_string(), "z3 finds that it fails when `i` is -7");
    let rows = [
        ("yes", "j > 0 && i < 0 ==> -j < i % j <= 0"),
        ("yes", "a.length > 3 && (\\forall int k; 0 <= k < a.length; a[k] > 0) ==> a[2] > 0"),
        ("no", "(\\forall int k; 0 <= k < a.length; a[k] > 0) ~ (\\forall int k; 0 <= k < a.length; a[k] >= 0)"),
    ];
    check_table(&rows, ask);
}

#[test]
fn the_library_and_sums_promise_no_more_than_they_keep() {
    let rows = [
        ("yes", "list.size() <= Integer.MAX_VALUE"),
        ("no", "file.length() <= Integer.MAX_VALUE ~ file.length() == file.length()"),
        ("no", "part != null && s.contains(part) ~ s.contains(part) && part != null"),
        (
            "unknown",
            "(\\sum int k; 0 <= k && k < 3; i) <= Integer.MAX_VALUE ~ (\\sum int k; 0 <= k && k < 3; i) < l || (\\sum int k; 0 <= k && k < 3; i) >= l",
        ),
    ];
    check_table(&rows, ask);
}
