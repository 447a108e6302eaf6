//! What cursors answer about code, contracts and Javadoc, and how uses are found.

use jmlaw_model::{ProblemKind, Program, Receiver, Symbol};
use jmlaw_syntax::Literal;

use crate::support::{behind, class, method, program};

fn problems(program: &Program) -> Vec<(ProblemKind, &str)> {
    let all = program.files().into_iter().flat_map(|file| program.typing_problems(file));
    all.map(|problem| (problem.kind, program.at(problem.site).text())).collect()
}

fn uses(program: &Program, symbol: Symbol) -> Vec<&str> {
    program.uses(symbol).unwrap().into_iter().map(|site| program.at(site).text()).collect()
}

fn field(program: &Program, owner: &str, name: &str) -> Symbol {
    Symbol::Field(program.find_field(class(program, owner), name.into()).unwrap())
}

fn type_behind(program: &Program, marker: &str) -> String {
    program.show_type(&behind(program, marker).ty())
}

#[test]
fn a_field_is_found_in_code_contracts_javadoc_and_imports() {
    let program = program(
        r"=== p/A.java
package p;
/** See {@link #size} and {@link #broken}. */
public class A {
    public static int size;
    //@ public invariant A.size >= 0 && (\forall int size; size > 0; size != 0);
    //@ assignable size; ensures \result == \old(size);
    int m() { { int size = 0; size++; } return this.size; }
}
=== B.java
import static p.A.size;
class B { int copy = size; class C { int size; int own = size; } }",
    );
    let expected = ["#size", "A.size", "size", "size", "this.size", "p.A.size", "size"];
    assert_eq!(uses(&program, field(&program, "p.A", "size")), expected);
    assert_eq!(problems(&program), []);
}

#[test]
fn methods_are_used_without_their_names() {
    let program = program(
        "import java.util.*;
        interface Task { void go(); }
        class Bag implements Iterable<String>, AutoCloseable {
            Bag() {}
            public Iterator<String> iterator() { return null; }
            public void close() {}
        }
        class Sack extends Bag {}
        class Pouch extends Bag { Pouch() { } Pouch(int x) { this(); } }",
    );
    assert_eq!(uses(&program, Symbol::Method(method(&program, "Bag()"))), ["class Sack extends Bag {}", "Pouch() { }"]);
    let user = "class U { void m(Sack s) { for (var x : s) {} try (s) {} Task t = () -> {}; t = System::gc; } }";
    let source = crate::support::sources(&format!("=== U.java\n{user}")).pop();
    let program = program.with_files(vec![(program.next_file_id(), source)]);
    let uses_of = |shown| uses(&program, Symbol::Method(method(&program, shown)));
    assert_eq!(uses_of("Bag.iterator()"), ["for (var x : s) {}"]);
    assert_eq!(uses_of("Bag.close()"), ["s"]);
    assert_eq!(uses_of("Task.go()"), ["() -> {}", "System::gc"]);
}

#[test]
fn a_missing_library_hides_only_what_it_could_change() {
    let program = program(
        "import gone.Lost;
        class A { int count; int total; void one(Lost x) {} void two(Lost x) {} void two(String x) {} void sure() {} }
        class B extends Lost { void m(A a, Lost lost) { lost.count++; a.total++; a.one(lost); a.two(lost); other(); a.sure(); } }",
    );
    assert_eq!(problems(&program), [(ProblemKind::Unresolved, "gone.Lost")]);
    assert_eq!(uses(&program, field(&program, "A", "total")), ["a.total"]);
    assert_eq!(uses(&program, Symbol::Method(method(&program, "A.sure()"))), ["a.sure()"]);
    let one = program.find_methods(class(&program, "A"), "one".into())[0];
    assert_eq!(uses(&program, Symbol::Method(one)), ["a.one(lost)"]);
    let listed = program.member_uses(program.files()[0]);
    let unknown = listed.iter().filter(|found| found.target.is_err()).map(|found| program.text(found.place));
    assert_eq!(unknown.collect::<Vec<_>>(), ["count", "one", "two", "other"]);
    for symbol in [field(&program, "A", "count"), Symbol::Method(method(&program, "A.two(String)"))] {
        let reason = program.uses(symbol).unwrap_err().reason;
        assert!(reason.0.contains("gone.Lost"), "{reason:?}");
    }
}

#[test]
fn contracts_see_their_own_variables_and_members() {
    let program = program(
        r"//@ model import org.jmlspecs.models.JMLMath;
        class Base { /*@ spec_public @*/ private int hidden; int shadowed; }
        class A extends Base {
            //@ model \bigint total;
            //@ ghost String shadowed;
            //@ represents total = (\sum int i; 0 <= i < 3; i) + total;
            /*@ old int start = hidden;
              @ requires a[start] > 0 && shadowed.isEmpty();
              @ assignable a[*], a[0..start], this.*;
              @ ensures \result.isEmpty();
              @ signals (RuntimeException e) e.getMessage() != null;
              @*/
            String m(int[] a) {
                //@ ghost boolean a2 = true;
                //@ loop_invariant k <= a.length && a2; decreases a.length - k;
                for (int k = 0; k < shadowed; k++) {}
                return null;
            }
        }",
    );
    assert_eq!(problems(&program), []);
    assert_eq!(type_behind(&program, "represents total = "), r"\bigint");
    assert_eq!(type_behind(&program, "RuntimeException e) "), "boolean");
}

#[test]
fn ill_typed_contracts_are_problems() {
    let program = program(
        r"class A {
            int f;
            //@ model int model;
            //@ static invariant f > 0;
            //@ requires x; ensures \result; ensures local > 0;
            void m(int x) { int local = model; }
        }",
    );
    use ProblemKind::{Contract, IncompatibleTypes, NoInstance, Unresolved};
    let expected = [
        (NoInstance, "f"),
        (IncompatibleTypes, "x"),
        (Contract, r"\result"),
        (Unresolved, "local"),
        (Unresolved, "model"),
    ];
    assert_eq!(problems(&program), expected);
}

#[test]
fn a_specification_file_uses_the_parameters_of_the_code() {
    let program = program(
        "=== A.java
class A { /** @param x any */ int m(int /*here*/x) { return x; } }
=== A.jml
class A {
    //@ requires x > 0;
    int m(int x);
}",
    );
    assert_eq!(program.uses(behind(&program, "/*here*/").declared().unwrap()).unwrap().len(), 3);
}

#[test]
fn a_call_tells_its_receiver_signature_and_argument_targets() {
    let program = program(
        "import java.util.*;
        class Outer { <T> List<T> list(T... all) { return null; }
            class Inner { List<Number> numbers = /*call*/list(/*argument*/1); } }",
    );
    let call = behind(&program, "/*call*/");
    assert_eq!(call.receiver(), Some(Receiver::Enclosing(class(&program, "Outer"))));
    assert!(call.invocation().unwrap().spreads_varargs);
    assert_eq!(type_behind(&program, "/*call*/"), "List<Number>");
    assert_eq!(program.show_type(&behind(&program, "/*argument*/").expected_type().unwrap()), "Number");
}

#[test]
fn names_in_long_chains_find_the_variables_that_the_chains_declare() {
    let program = program(&format!(
        "class T {{ int s; boolean m(Object o) {{ if (s > 0) {{}} else if (!(o instanceof Long n)) {{}} {} else {{ n.intValue(); }}
            return s > 0 && o instanceof String s && {} s.isEmpty(); }} }}",
        "else if (n > s) {}".repeat(20),
        "s != null &&".repeat(20),
    ));
    assert_eq!(problems(&program), []);
    assert_eq!(uses(&program, field(&program, "T", "s")).len(), 22);
}

#[test]
fn constants_have_the_values_that_java_gives_them() {
    let text = |value: &str| Some(Literal::String(value.into()));
    let cases = [
        ("Integer.MAX_VALUE + ONE", Some(Literal::Int(i32::MIN.into()))),
        ("-1 >>> 28", Some(Literal::Int(15))),
        ("1L << 65", Some(Literal::Long(2))),
        ("(byte) 200.9", Some(Literal::Int(-56))),
        ("true ? 97 : 'b'", Some(Literal::Char(97))),
        ("\"a\" + 'b' + 1 + 1e7 + 0.1f + (1 < 2)", text("ab11.0E70.1true")),
        ("0.0 / 0 == 0.0 / 0", Some(Literal::Boolean(false))),
        ("1 / 0", None),
        ("CYCLE", None),
        ("new T().ONE", None),
    ];
    for (expression, expected) in cases {
        let program = program(&format!(
            "class T {{ static final int ONE = 1, CYCLE = T.CYCLE; Object o = /*it*/{expression}; }}"
        ));
        assert_eq!(behind(&program, "/*it*/").constant(), expected, "{expression}");
    }
}

#[test]
fn deeply_nested_calls_and_lambdas_are_attributed_once() {
    let depth = 24;
    let program = program(&format!(
        "import java.util.function.*;
        class T {{ <R> R run(Supplier<R> x) {{ return null; }} int run(IntSupplier x) {{ return 0; }} void run(Runnable x) {{}}
            int length = /*it*/{}\"a\"{}.length(); }}",
        "run(() -> ".repeat(depth),
        ")".repeat(depth),
    ));
    assert_eq!(problems(&program), []);
    assert_eq!(program.show(behind(&program, "/*it*/").symbol().unwrap()), "String.length()");
}
