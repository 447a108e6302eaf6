use crate::Code;

/// The first node of the kind must reach from `«` to `»`.
fn assert_extent(kind: &str, marked: &str) {
    let code = Code::class(&marked.replace(['«', '»'], ""));
    let expected = marked.split(['«', '»']).nth(1).unwrap();
    assert_eq!(&code.text[code.tree.extent(code.all(kind)[0]).range()], expected);
}

#[test]
fn a_member_owns_the_comments_that_touch_it() {
    assert_extent("Declaration", "// section\n\n«// one\n/* two */\nint a; // three»\n// next\nint b;");
    assert_extent("Method", "int a; // about a\n«void m() { }»");
    assert_extent("Method", "// Readers\n//-------\n«// one\n//\n// two\nvoid m() { }»");
    assert_extent("Method", "«/** Apart. */\n\nvoid m() { }»");
    assert_extent("Declaration", "«int a;» /* about b */ int b;");
    assert_extent("Return", "void m() {\r«// why\rreturn; // so»\r}");
}

#[test]
fn a_member_owns_its_jml() {
    assert_extent("Method", "//@ invariant a;\n«/** Doc. */\n//@ requires b;\n/*@ pure @*/ int m();»");
    assert_extent("Method", "«/*@ also\n  @ requires b;\n  @*/\n/** Doc. */\nint m();»");
    assert_extent("Declaration", "«/*@ nullable @*/ A a; //@ in b;»\n//@ invariant c;");
    assert_extent("While", "void m() { //@ assert a;\n«//@ maintaining b;\nwhile (c) f();» }");
}

#[test]
fn a_shared_comment_belongs_to_nobody() {
    assert_extent("Clause", "/*@ «invariant a;»\n  @ invariant b; @*/");
    assert_extent("Method", "/*@ invariant a;\n  @ «requires b; @*/\nvoid m();»");
    assert_extent("Clause", "«//@ invariant a\n//@ && b; // why»\n//@ invariant c;");
}
