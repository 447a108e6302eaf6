use jmlaw_syntax::{FileKind, Fragment, parse, parse_fragment};

/// The error must start at the `§`.
fn assert_error(marked_members: &str, message: &str) {
    let marked = format!("class A {{\n{marked_members}\n}}");
    let error = parse(&marked.replace('§', ""), FileKind::Java).expect_err(marked_members);
    assert_eq!((Some(error.span.start as usize), error.message.as_str()), (marked.find('§'), message), "{marked}");
}

#[test]
fn a_java_error_has_its_place_and_its_cause() {
    assert_error("int a = §1\nint b;", "expected `;`, but found `int`");
    assert_error("int a = 1 + §;", "expected an expression, but found `;`");
    assert_error("int §class;", "expected a name, but found `class`");
    assert_error("String s = §\"open;", "this literal is not closed");
    assert_error("char c = §'ab';", "a character literal holds exactly one character");
    assert_error("int a = §2147483648;", "this number is too large for an `int`");
    assert_error("§/* open", "this comment is not closed");
    assert_error("int §# a;", "the character '#' (U+0023) cannot stand here");
    assert_error("void m() { §a + b; }", "this expression is not a statement");
    assert_error("void m() { if (a) §int b = 1; }", "a declaration cannot stand here without braces around it");
    assert_error("void m() { try { } §}", "expected `catch` or `finally`, but found `}`");
    assert_error("void m() { §try (f()) { } }", "a resource must be a declaration or a variable");
    assert_error("void m() { §else f(); }", "expected an expression, but found `else`");
    assert_error("}\n§void m() {", "this stands outside any class, in a file that has no `main` method there");
}

#[test]
fn a_jml_error_has_its_place_and_its_cause() {
    let no_member = "expected a clause, a specification, or a `model` or `ghost` declaration, but found `invarient`";
    assert_error("//@ §invarient a;", no_member);
    assert_error("//@§invarient a;", no_member);
    assert_error("//@ requires a §&&\nvoid m() { }", "expected an expression, but found the end of the JML");
    assert_error("//@ requires §a\n//@ ensures b;\nvoid m() { }", "expected `;`, but found `ensures`");
    assert_error("//@ invariant a §==> b <== c;", "`==>` and `<==` need parentheses to stand together");
    assert_error("//@ §assert a;", "`assert` belongs among the statements of a body");
    assert_error(
        "//@ §requires a;\nint f;",
        "a specification must stand before a method, a constructor or an initializer",
    );
    assert_error("void m() { //@ §asume a;\n}", "expected a JML statement or a `ghost` declaration, but found `asume`");
    assert_error("int a = §1 /*@ + 2 @*/;", "expected `;`, but found `+` in a JML comment");
}

#[test]
fn a_fragment_is_one_thing_and_nothing_more() {
    for (text, fragment) in [
        ("", Fragment::Expression),
        ("a; b()", Fragment::Expression),
        ("int a", Fragment::Type),
        ("f(); g();", Fragment::Statement),
        ("int a; } class B {", Fragment::Member),
        ("invariant a; */ int b; /*", Fragment::Clause),
        ("requires a; also requires b;", Fragment::SpecCase),
    ] {
        assert!(parse_fragment(text, fragment).is_err(), "{text}");
    }
}
