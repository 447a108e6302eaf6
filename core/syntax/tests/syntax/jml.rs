use jmlaw_syntax::{ClauseKind, FileKind, Fragment, Language, Node, NodeId, parse};

use crate::{CONTRACTS, Code, shape};

fn modifier_words(code: &Code, id: NodeId) -> Vec<&'static str> {
    code.tree.node(id).modifiers().unwrap().words.iter().map(|modifier| modifier.word.name.as_str()).collect()
}

#[test]
fn operators_bind_as_in_the_reference_manual() {
    for (text, expected) in [
        ("a ==> b ==> c", "Binary(a, Binary(b, c))"),
        ("a <== b <== c", "Binary(Binary(a, b), c)"),
        ("a <==> b ==> c || d ? e : f", "Conditional(Binary(a, Binary(b, Binary(c, d))), e, f)"),
        ("0 <= i < n + 1 == b", "Binary(Chain(0, i, Binary(n, 1)), b)"),
        (r"\typeof(a) <: \type(B[])", "Binary(Builtin(a), Builtin(ArrayType(B)))"),
        (r"(\bigint) -a", r"Cast(\bigint, Unary(a))"),
        (r"(\result) - a", r"Binary(Parenthesized(\result), a)"),
        (r"(\exists int i, j; ; a[i])", "Parenthesized(Quantified(Declaration(int, i, j), Index(a, i)))"),
        (r"\max(a, b)", "Builtin(a, b)"),
    ] {
        assert_eq!(shape(text, Fragment::Expression), expected);
    }
}

#[test]
fn clauses_have_their_kinds_and_arguments() {
    for (text, kind, expected) in [
        ("pre a", ClauseKind::Requires, "Clause(a)"),
        ("ensures_redundantly named: a;", ClauseKind::Ensures, "Clause(a)"),
        (
            "assigns a[1..2], b[*], c.*",
            ClauseKind::Assignable,
            "Clause(Index(a, Range(1, 2)), Index(b, *), AllFields(c))",
        ),
        ("signals (E e) a", ClauseKind::Signals, "Clause(Declaration(E, e), a)"),
        ("private represents a <- b", ClauseKind::Represents, "Clause(a, b)"),
        (r"represents a \such_that b", ClauseKind::RepresentsSuchThat, "Clause(a, b)"),
        (r"maps a.b \into c, d", ClauseKind::Maps, "Clause(Select(a), c, d)"),
        ("set a = 1", ClauseKind::Set, "Clause(ExpressionStatement(Assign(a, 1)))"),
        ("callable B.m(int)", ClauseKind::Other, "Clause(MemberLink(B, int))"),
        (
            "requires requires > pure && (model) < 1",
            ClauseKind::Requires,
            "Clause(Binary(Binary(requires, pure), Binary(Parenthesized(model), 1)))",
        ),
    ] {
        let code = Code::fragment(text, Fragment::Clause);
        assert_eq!(code.shape(code.tree.root()), expected);
        assert!(matches!(code.tree.node(code.tree.root()), Node::Clause(clause) if clause.kind == kind), "{text}");
    }
}

#[test]
fn a_quantifier_without_parentheses_ends_at_the_next_clause() {
    let code = Code::class(r"/*@ requires \forall int i; a; ensures \forall int i; b; set.has(i); @*/ void m();");
    assert_eq!(code.texts("Quantified"), [r"\forall int i; a", r"\forall int i; b; set.has(i)"]);
}

#[test]
fn a_case_takes_its_visibility_and_the_method_the_other_modifiers() {
    let code =
        Code::class("//@ pure\n//@ also public behavior requires a;\n//@ also requires b; helper\nstatic int m();");
    let (method, cases) = (code.all("Method")[0], code.all("SpecCase"));
    assert_eq!(code.text(method), "static int m();");
    assert_eq!(modifier_words(&code, method), ["pure", "helper", "static"]);
    assert_eq!(code.texts("SpecCase"), ["public behavior requires a;", "requires b;"]);
    assert_eq!(modifier_words(&code, cases[0]), ["public"]);
}

#[test]
fn a_fragment_may_be_a_case_in_a_comment_or_outside() {
    for text in ["normal_behavior requires a; ensures b", "/*@ normal_behavior\n  @ requires a; ensures b; @*/"] {
        assert_eq!(shape(text, Fragment::SpecCase), "SpecCase(Clause(a), Clause(b))");
    }
}

#[test]
fn jml_hangs_from_what_it_describes() {
    let code = Code::file(CONTRACTS);
    let parent_of = |start: &str| {
        let clause = code.all("Clause").into_iter().find(|&id| code.text(id).starts_with(start)).unwrap();
        assert_eq!(code.tree.language(clause), Language::Jml);
        code.kind(code.tree.parent(clause).unwrap())
    };
    for (clause, parent) in [
        ("in total", "Declaration"),
        ("maps", "Declaration"),
        ("axiom", "Class"),
        ("invariant first", "Class"),
        ("maintaining", "ForEach"),
        ("loop_invariant", "For"),
        ("decreases", "For"),
        ("set steps", "Specified"),
        ("unreachable", "Block"),
    ] {
        assert_eq!(parent_of(clause), parent, "{clause}");
    }
    assert_eq!(code.tree.language(code.all("Import")[0]), Language::Jml);
    assert!(code.texts("Call").contains(&"set.remove(each)"));
    assert!(code.texts("MemberLink").contains(&"NullPointerException"));
}

#[test]
fn conditional_jml_is_live_and_keeps_its_keys() {
    let code = Code::class("//+ESC-RAC@ invariant a;");
    assert_eq!(code.texts("Clause"), ["invariant a;"]);
    assert_eq!(&code.text[code.tree.comments()[0].keys.range()], "+ESC-RAC");
    let tokens: Vec<_> = code.tree.jml_tokens().iter().map(|token| &code.text[token.range()]).collect();
    assert_eq!(tokens, ["invariant", "a", ";"]);
}

#[test]
fn commented_out_annotations_and_tags_are_plain() {
    for comment in [
        "//@Override",
        "//@formatter:off",
        "//@author Nobody's name",
        "//@throws IOException if it fails",
        "//@SuppressWarnings(\"all\")",
        "//@javax.annotation.Nullable",
        "/*@Nullable*/",
        "// @ requires a;",
        "/** @ requires a; */",
        "//@@@@@@",
        "//@{",
    ] {
        for before in ["", "//@ pure\n", "//@ requires a;\n"] {
            let code = Code::class(&format!("{before}{comment}\nvoid m() {{ }}"));
            assert_ne!(code.tree.comments().last().unwrap().language, Some(Language::Jml), "{before}{comment}");
        }
    }
}

#[test]
fn a_sentence_behind_the_mark_is_plain() {
    assert!(
        Code::class("//@@@ Note: this is not public,\n//@ and it may go away.\nint a;").tree.jml_tokens().is_empty()
    );
}

#[test]
fn jml_needs_no_space_behind_its_mark() {
    assert_eq!(Code::class("//@invariant a &&\n//@B.c\n//@|| d;").texts("Name"), ["a", "B", "d"]);
}

#[test]
fn a_semicolon_behind_modifiers_is_passed_over() {
    let code = Code::class("//@ spec_public non_null;\nA a;");
    assert_eq!(modifier_words(&code, code.all("Declaration")[0]), ["spec_public", "non_null"]);
}

#[test]
fn only_a_specification_file_may_leave_out_a_constructors_body() {
    let text = "class A { /*@ requires a > 0; @*/ A(int a); }";
    assert!(parse(text, FileKind::Specification).is_ok());
    assert!(parse(text, FileKind::Java).is_err());
}
