//! What statements may do, with the classes of `WORLD` around them.

use jmlaw_model::Program;
use jmlaw_model::effects::{Effect, Finding};

use crate::support::{behind, class, method, program};

const WORLD: &str = r#"
import java.util.*;
class Point { int x; final List<String> tags = new ArrayList<>(); Point(int x) { this.x = x; } int x() { return x; } }
class Shape { int sides() { return 0; } }
class Loud extends Shape { int sides() { return ++T.count; } public String toString() { return "" + sides(); } }
interface Source { int next(); }
class Quiet { static final int[] TABLE = new int[] {1}; static final List<String> NONE = List.of(); static int n; }
class Noisy { static final int K = 1; static int n; static { System.out.println(); } }
class Heir extends Noisy { }
class Ping { static final Integer A = Pong.B; }
class Pong { static final Integer B = Ping.A; }
enum Tide { LOW(1); final int depth; Tide(int depth) { this.depth = depth; } }
"#;

fn with_body(statements: &str) -> Program {
    program(&format!(
        "{WORLD} class T {{ static int count; int a, b; final int fixed = hashCode(); Source source = () -> count++;
           int twice(int n) {{ int sum = n; sum += n; return n > 9 ? twice(0) : sum; }}
           void run(int i, Integer boxed, Object any, Point point, Shape shape, int[] all) {{ {statements} }} }}"
    ))
}

fn observable(expression: &str) -> Option<String> {
    let program = with_body(&format!("Object result = /*1*/{expression};"));
    behind(&program, "/*1*/").effects().observable().map(|finding| finding.phrase.clone())
}

#[test]
fn harmless_expressions_have_no_effect() {
    for expression in [
        "i / 2 + twice(a)",
        "new Point(3)",
        "new Shape().sides()",
        "new ArrayList<String>(10)",
        "Integer.valueOf(Math.max(i, 0))",
        "\"n\" + boxed + Tide.LOW",
        "new StringBuilder().append(i).append(boxed).toString()",
        "(Runnable) () -> count++",
        "Noisy.K + Quiet.n + Tide.LOW.depth",
        "new int[4]",
    ] {
        assert_eq!(observable(expression), None, "{expression}");
    }
}

#[test]
fn each_effect_is_found_and_explained() {
    for (expression, phrase) in [
        ("i++", "writes `i`"),
        ("shape.sides()", "calls `Loud.sides()`, which writes `T.count`"),
        ("\"\" + new Loud()", "calls `Loud.toString()`, which writes `T.count`"),
        ("source.next()", "which a lambda may implement"),
        ("System.nanoTime()", "whose effects are unknown"),
        ("1 / i", "may be zero"),
        ("boxed + 1", "throws if `boxed` is null"),
        ("twice(boxed)", "throws if `boxed` is null"),
        ("point.x", "throws if `point` is null"),
        ("(String) any", "may fail"),
        ("all[0]", "indexes an array"),
        ("new int[i]", "may be negative"),
        ("Integer.valueOf(\"x\")", "may throw"),
        ("point.tags.add(\"\")", "changes the object"),
        ("new Heir()", "the static initialiser of `Noisy` calls"),
    ] {
        let found = observable(expression).unwrap_or_default();
        assert!(found.contains(phrase), "{expression}: {found}");
    }
}

#[test]
fn statements_commute_unless_one_can_tell() {
    let commute = |first: &str, second: &str| {
        let program = with_body(&format!("/*1*/{first} /*2*/{second}"));
        behind(&program, "/*1*/").effects().conflict(&behind(&program, "/*2*/").effects()).is_none()
    };
    assert!(commute("a = i;", "b = i;"));
    assert!(commute("System.gc();", "int k = i + fixed;"));
    assert!(commute("for (int k = 0; k < 2; k++) { if (k > i) break; }", "a++;"));
    assert!(!commute("a = 1;", "b = a;"));
    assert!(!commute("System.gc();", "int k = a;"));
    assert!(!commute("int k = 1 / i;", "a = 1;"));
    assert!(!commute("int k = 1;", "a = k;"));
    assert!(!commute("if (i > 0) return;", "a = 1;"));
}

#[test]
fn only_initialisers_that_reach_beyond_their_class_are_observable() {
    let program = with_body("");
    let reason = |name| program.observable_initialisation(class(&program, name));
    assert_eq!((reason("Quiet"), reason("Tide"), reason("Point")), (None, None, None));
    assert!(reason("Heir").unwrap().contains("`Noisy`"));
    assert!(reason("Ping").unwrap().contains("cycle"));
}

#[test]
fn constructors_show_where_this_goes() {
    let program = program(
        "class B { static Object last; int n; B() { n = 1; } B(int i) { hook(); } B(long l) { last = this; }
           B(char c) { Runnable r = () -> hook(); } void hook() { } }
         class C extends B { int own; void hook() { own++; } }",
    );
    let own = program.fields(class(&program, "C"))[0];
    let touches = |name| program.method_effects(method(&program, name)).touches_during_construction(own).is_some();
    assert_eq!(["B()", "B(int)", "B(long)", "B(char)"].map(touches), [false, true, true, true]);
}

#[test]
fn a_pure_method_changes_only_what_it_creates() {
    let program = program(
        "class T { int n; T() { n = 1; } /*@ pure @*/ native int trusted();
           int fills() { int[] all = new int[2]; all[0] = n; return all[0] / trusted(); }
           int counts() { return n++; } void clears(int[] all) { all[0] = 0; } }",
    );
    let impurity = |name| program.impurity(method(&program, name)).map(|Finding { phrase, .. }| phrase);
    assert_eq!((impurity("T()"), impurity("T.fills()")), (None, None));
    assert_eq!(impurity("T.counts()").unwrap(), "writes `T.n`");
    assert_eq!(impurity("T.clears(int[])").unwrap(), "writes an array element");
}

#[test]
fn a_write_behind_unknown_code_is_still_traced() {
    let program = with_body("/*1*/{ System.out.println(); shape.sides(); } /*2*/System.out.println();");
    let is_write = |effect| matches!(effect, Effect::Write(at) if at.field().is_some());
    let traced = behind(&program, "/*1*/").traced_access(is_write).unwrap();
    assert_eq!(traced.phrase, "calls `Loud.sides()`, which writes `T.count`");
    assert!(behind(&program, "/*2*/").traced_access(is_write).is_none());
}
