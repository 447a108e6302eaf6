//! What JML promises, and what its type check rejects.

use jmlaw_model::{Program, Symbol, Visibility};
use jmlaw_syntax::{ClauseKind, Node};

use crate::support::{class, method, program};

/// The names of the fields, parameters, locals and methods that pass the test, in source order.
fn names_where(program: &Program, test: impl Fn(Symbol) -> bool) -> String {
    let java_files =
        program.files().into_iter().filter(|&file| program.source(file).path.extension().unwrap() == "java");
    let nodes = java_files.flat_map(|file| program.unit(file).descendants());
    let symbols =
        nodes.filter(|it| matches!(it.node(), Node::Variable { .. } | Node::Method(_))).filter_map(|it| it.declared());
    symbols.filter(|&it| test(it)).map(|it| program.name(it).to_string()).collect::<Vec<_>>().join(" ")
}

fn non_null(text: &str) -> String {
    let program = program(text);
    names_where(&program, |symbol| program.is_non_null(symbol))
}

#[test]
fn the_default_nullity_is_lexical_and_needs_jml() {
    assert_eq!(non_null("class T { String a; }"), "");
    let text = "class T { String a; int b; /*@ nullable @*/ String c; String d(String e) { String f = e; return f; } }
        /*@ nullable_by_default @*/ class U extends T { String g; /*@ non_null @*/ String h; class Inner { String i; } }
        class V extends U { String j; }";
    assert_eq!(non_null(text), "a d e f h j");
}

#[test]
fn only_the_annotations_of_jml_count() {
    let text = "=== T.java\nimport org.jmlspecs.annotation.*; class T { /*@ invariant true; @*/ @Nullable String a; String b; }
        === U.java\n@interface Nullable { } class U { @Nullable String c; @org.jmlspecs.annotation.Nullable String d; }";
    assert_eq!(non_null(text), "b c");
}

#[test]
fn a_jml_file_replaces_the_jml_of_its_class() {
    let text =
        "=== T.java\nclass T { /*@ invariant a == null; @*/ /*@ nullable @*/ String a; void m(String b, String c) { } }
        === T.jml\nclass T { /*@ spec_public @*/ String a; void m(/*@ nullable @*/ String b, String c); }";
    assert_eq!(non_null(text), "a c");
    let program = program(text);
    let class = class(&program, "T");
    assert!(program.own_clauses(class, ClauseKind::Invariant).is_empty());
    assert_eq!(program.spec_visibility(Symbol::Field(program.fields(class)[0])), Visibility::Public);
}

#[test]
fn purity_is_inherited_by_overrides() {
    let program = program(
        "class T { /*@ pure @*/ void a() { } void b() { } public boolean equals(Object o) { return true; } }
         class U extends T { void a() { } }
         /*@ pure @*/ class V { void c() { } }
         class W extends V { void d() { } }",
    );
    assert_eq!(
        names_where(&program, |it| matches!(it, Symbol::Method(method) if program.is_pure(method))),
        "a equals a c"
    );
}

#[test]
fn cases_are_flattened_and_inherited() {
    let program = program(
        "class T { void m(int n) { } }
         class U extends T { /*@ also requires n > 0; {| ensures n > 1; also ensures n > 2; |} @*/ void m(int n) { } }
         class V extends U { void m(int n) { } }",
    );
    let cases = program.all_cases(method(&program, "V.m(int)"));
    let texts: Vec<String> =
        cases.iter().map(|case| case.clauses.iter().map(|clause| clause.text()).collect()).collect();
    assert_eq!(texts, ["requires n > 0;ensures n > 1;", "requires n > 0;ensures n > 2;", ""]);
}

#[test]
fn each_rule_of_the_type_check_has_its_message() {
    let rows = [
        ("private int f; /*@ ensures f > 0; @*/ public void m() { }", "a public `ensures` clause names `T.f`"),
        ("public int f; /*@ private invariant f > 0; @*/", "a private `invariant` clause names `T.f`"),
        ("interface I { /*@ model instance int f; invariant f > 0; @*/ }", "a package `invariant` clause names `I.f`"),
        ("int f; /*@ assignable ((T) this).f; @*/ void m() { }", "a cast of `this` in a list of locations"),
        ("int m() { return 1; } /*@ invariant m() > 0; @*/", "calls `T.m()`, which is not pure"),
        ("/*@ ghost int g; @*/ int m() { return g; }", "`g`"),
        ("int f; /*@ represents f = 1; @*/", "is no model field"),
        ("int f; /*@ model int g; represents g = f; @*/", "reads `T.f`, which is not `in` it"),
        ("/*@ private model int g; @*/ int f; //@ in g;\n", "is more visible than its data group"),
        ("/*@ requires true; @*/ public String toString() { return null; }", "does not begin with `also`"),
        ("/*@ also requires true; @*/ void m() { }", "overrides nothing"),
        ("/*@ public behavior requires true; @*/ void m() { }", "but a public case"),
        ("int f; /*@ requires f > 0; @*/ T() { }", "before the object exists"),
    ];
    for (members, expected) in rows {
        let program = program(&format!("class T {{ {members} }}"));
        let file = program.files()[0];
        let problems = program.contract_problems(file).into_iter().chain(program.typing_problems(file).iter().cloned());
        let messages: Vec<String> = problems.map(|problem| problem.message).collect();
        assert!(matches!(&messages[..], [only] if only.contains(expected)), "{members}: {messages:?}");
    }
}

#[test]
fn what_openjml_accepts_has_no_problem() {
    let program = program(
        "public class T {
            //@ public model int size;
            private int count; //@ in size;
            //@ private represents size = count;
            private /*@ spec_public @*/ int[] items = {};
            //@ public invariant items.length >= size;
            //@ private invariant count <= MOST;
            public static final int MOST = 9;
            //@ requires name.length() > 0;
            //@ ensures size == 0;
            public T(String name) { }
        }",
    );
    assert!(program.contract_problems(program.files()[0]).is_empty());
}
