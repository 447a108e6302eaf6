//! Each text is the body of one class. Both jmlaw and javac must give the verdict under which it is listed.

use std::collections::BTreeSet;
use std::process::Command;

use jmlaw_model::{Problem, Program};
use jmlaw_syntax::Node;

use crate::support::{java_home, program};

const ACCEPTED: &str = "
int m(boolean b) { int x; if (b) x = 1; else x = 2; return x; }
int m(boolean b) { int x; if (b && (x = 1) > 0) return x; return 0; }
int m(boolean b) { int x; if (!(b || (x = 1) > 0)) return x; return 0; }
int m() { int x; while (true) { x = 1; break; } return x; }
int m() { int x; if (false) return x; return 0; }
int m(int k) { int x; switch (k) { case 1: x = 1; break; default: x = 2; } return x; }
int m(int k) { int x; boolean b = switch (k) { case 1 -> (x = 1) > 0; default -> { x = 2; yield true; } }; return x; }
int m(int k) { int x; if (switch (k) { case 1 -> (x = 1) > 0; default -> false; }) return x; return 0; }
int m() { int x; out: try { break out; } finally { x = 1; } return x; }
void m(boolean b) { while (b) { final int x; x = 1; } }
void m(boolean b) { final int x; while (b) { x = 1; break; } }
void m(boolean b) { int x; if (b) x = 1; else x = 2; Runnable r = () -> { int y = x; y++; }; }
void m(int[] all) { for (int x : all) { Runnable r = () -> System.out.println(x); } }
final int a; SELF() { this.a = 1; } SELF(int b) { this(); b = a; }
final int a; { a = 1; } int b = this.a; Object o = new Object() { int c = a; };
static final int A; static { A = 1; } int b = A;
record R(int a) { R { a = 2; } R(long b) { this(1); } }
int a = this.b; int b; { c = 1; } int c; int d = E; static int E;
enum E { A; static final int K = 1; E() { int k = K; } }
int m() { for (;;) {} }
int m(boolean b) { do { if (b) continue; return 1; } while (true); }
int m() { while (true) { try { break; } finally { return 1; } } }
void m() throws IOException { try { throw new FileNotFoundException(); } catch (Exception e) { throw e; } }
void m() { try { throw new IOException(); } finally { return; } }
void m() { try (StringReader r = new StringReader(null)) { } catch (Exception e) { } }
void m() throws IOException { Object o = new Object() { { if (true) throw new IOException(); } }; }
Reader r = new FileReader((String) null); SELF() throws IOException { }
java.util.concurrent.Callable<Object> c = () -> { throw new IOException(); };
<X extends Exception> void t() throws X { } void m() { t(); }
enum E { A, B } int m(E e) { return switch (e) { case A -> 1; case B -> 2; }; }
";

const REJECTED: &str = "
int m(boolean b) { int x; if (b) x = 1; return x; }
int m(boolean b) { int x; if (b || (x = 1) > 0) return x; return 0; }
int m(boolean b) { int x; while (b) x = 1; return x; }
int m() { int x = x + 1; return x; }
void m() { int x; x++; }
int m(int k) { int x; switch (k) { case 1 -> x = 1; case 2 -> x = 2; } return x; }
int m(int k) { switch (k) { case 1: int x = 1; case 2: return x; } return 0; }
int m() { int x; try { x = m(); } catch (Error e) { } return x; }
int m() { int x; assert (x = 1) > 0; return x; }
void m() { int x; Runnable r = () -> System.out.println(x); x = 1; }
void m() { int x; new Object() { int y = x; }; }
void m(boolean b) { final int x; while (b) x = 1; }
void m() { final int x; try { x = 1; } catch (Error e) { x = 2; } }
void m(final int x) { x = 1; }
void m(int[] a) { a.length = 1; }
void m(int x) { Runnable r = () -> System.out.println(x); x++; }
void m() { int x = 0; Runnable r = () -> x = 1; }
void m(Reader r) throws IOException { r = null; try (r) { } }
void m() throws IOException { try (Reader r = null) { r = null; } }
final int a;
static final int A;
final int a; SELF(boolean b) { if (b) return; a = 1; }
final int a; SELF() { a = 1; a = 2; }
final int a; SELF() { a = 1; } SELF(int b) { this(); a = b; }
final int a; SELF(SELF other) { a = 1; other.a = 1; }
final int a; int b = this.a; SELF() { a = 1; }
final int a; Runnable r = () -> System.out.println(a); SELF() { a = 1; }
final int a = 1; void m() { a = 2; }
record R(int a) { R(int a) { } }
int a = b; int b;
static int a = a + 1;
Runnable r = () -> System.out.println(b); int b;
enum E { A; static int n; E() { n++; } }
void m() { return; ; }
void m() { while (true) { } int x; }
void m() { while (false) { } }
int m(boolean b) { if (b) return 1; }
int m(boolean b) { while (true) { if (b) break; } }
{ throw new Error(); }
java.util.function.IntSupplier s = () -> { if (true) return 1; };
int m(int k) { return switch (k) { default -> { if (k > 0) yield 1; } }; }
void m() { throw new IOException(); }
void m() { try { } catch (IOException e) { } }
void m() { try { } catch (Exception e) { } catch (RuntimeException e) { } }
void m() { try (Reader r = null) { } }
void m(Reader r) { try (r) { } }
void m() throws IOException { try { throw new IOException(); } catch (Exception e) { e = null; throw e; } }
void m() throws IOException { Runnable r = () -> { throw new IOException(); }; }
void m(Reader r) { Runnable c = r::close; }
static Reader r = new FileReader((String) null);
Reader r = new FileReader((String) null);
static class B { B() throws IOException { } } static class C extends B { }
static class B { B() throws IOException { } } static class C extends B { C() { } }
enum E { A, B } int m(E e) { return switch (e) { case A -> 1; }; }
";

/// One class on each line, after a line of imports.
fn classes(bodies: &str) -> String {
    let class =
        |(index, body): (usize, &str)| format!("class C{index} {{ {} }}\n", body.replace("SELF", &format!("C{index}")));
    format!("import java.io.*;\n{}", bodies.trim().lines().enumerate().map(class).collect::<String>())
}

fn lines_of(program: &Program, text: &str, problems: Vec<Problem>) -> BTreeSet<String> {
    let line = |it: Problem| text[..program.at(it.site).span().start as usize].matches('\n').count();
    problems.into_iter().map(|problem| text.lines().nth(line(problem)).unwrap().to_owned()).collect()
}

fn rejected_by_javac(text: &str) -> BTreeSet<String> {
    let folder = tempfile::tempdir().unwrap();
    std::fs::write(folder.path().join("T.java"), text).unwrap();
    let options = ["-XDrawDiagnostics", "-XDshould-stop.ifError=FLOW", "-Xmaxerrs", "999", "T.java"];
    let output = Command::new(java_home().join("bin/javac")).args(options).current_dir(&folder).output().unwrap();
    let report = String::from_utf8(output.stderr).unwrap();
    let numbers = report.lines().filter(|it| it.contains("compiler.err")).filter_map(|it| it.split(':').nth(1));
    numbers.map(|number| text.lines().nth(number.parse::<usize>().unwrap() - 1).unwrap().to_owned()).collect()
}

fn assert_verdicts(bodies: &str, are_rejected: bool) {
    let text = classes(bodies);
    let expected: BTreeSet<String> = text.lines().skip(1).filter(|_| are_rejected).map(str::to_owned).collect();
    let program = program(&text);
    let file = program.files()[0];
    let classes = program.unit(file).descendants().filter(|it| matches!(it.node(), Node::Class(_)));
    let members = classes.filter(|it| it.ancestors().count() <= 3).flat_map(|it| it.children().chain([it]));
    let verdicts = [
        ("javac", rejected_by_javac(&text)),
        ("the file", lines_of(&program, &text, program.flow_problems(file))),
        ("the members", lines_of(&program, &text, members.flat_map(|it| program.flow_problems_in(it.site)).collect())),
    ];
    for (judge, rejected) in verdicts {
        let wrong: Vec<_> = rejected.symmetric_difference(&expected).collect();
        assert!(wrong.is_empty(), "wrong verdicts for {judge}: {wrong:#?}");
    }
}

#[test]
fn sound_code_has_no_flow_problem() {
    assert_verdicts(ACCEPTED, false);
}

#[test]
fn each_fault_of_flow_is_found() {
    assert_verdicts(REJECTED, true);
}

#[test]
fn pattern_switches_must_cover_every_value_once() {
    let is_accepted = |selector: &str, cases: &str| {
        let program = program(&format!(
            "sealed interface S {{}} record A() implements S {{}} enum B implements S {{ X, Y }} record P(S l, S r) {{}}
             class T {{ void m(S s, P p) {{ switch ({selector}) {{ {} }} }} }}",
            cases.split(';').map(|label| format!("case {label} -> {{}}")).collect::<String>()
        ));
        program.flow_problems(program.files()[0]).is_empty()
    };
    assert!(is_accepted("s", "A a; B b"));
    assert!(is_accepted("s", "A(); B.X; B.Y"));
    assert!(is_accepted("p", "P(A l, S r); P(B l, A r); P(var l, B r)"));
    assert!(!is_accepted("s", "A a; B.X"));
    assert!(!is_accepted("s", "A a; B b when b == B.X"));
    assert!(!is_accepted("s", "S t; A a"));
    assert!(!is_accepted("p", "P(A l, S r); P(B l, A r)"));
}
