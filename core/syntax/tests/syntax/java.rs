use jmlaw_syntax::{ClassKind, FileKind, Fragment, Literal, MAX_NESTING, Node, Precedence, parse, parse_fragment};

use crate::{CONTRACTS, Code, LANGUAGE, shape};

#[test]
fn a_java_file_and_a_specification_file_with_one_text_give_one_tree() {
    for text in [LANGUAGE, CONTRACTS] {
        let java = Code::file(text);
        let specification = Code { text: text.into(), tree: parse(text, FileKind::Specification).unwrap() };
        assert_eq!(java.shape(java.tree.root()), specification.shape(specification.tree.root()));
        assert!(java.tree.same_syntax(java.tree.root(), &specification.tree, specification.tree.root()));
    }
}

#[test]
fn look_alikes_are_told_apart() {
    for (text, expected) in [
        ("(a) - b", "Binary(Parenthesized(a), b)"),
        ("(int) -b", "Cast(int, Unary(b))"),
        ("(A & B) x -> y", "Cast(IntersectionType(A, B), Lambda(Declaration(x), y))"),
        ("f(a < b, c > d)", "Call(Binary(a, b), Binary(c, d))"),
        ("A<B<C>>::new", "MethodReference(GenericType(A, GenericType(B, C)))"),
        ("a.B[][].class", "ClassLiteral(ArrayType(ArrayType(Select(a))))"),
        (
            "(int @A [] @B []) a",
            "Cast(AnnotatedType(ArrayType(AnnotatedType(ArrayType(int), Annotation(B))), Annotation(A)), a)",
        ),
        ("a ? b : c ? d : e", "Conditional(a, b, Conditional(c, d, e))"),
        ("a = b += c - d - e", "Assign(a, Assign(b, Binary(Binary(c, d), e)))"),
        ("A.super.f()", "Call(Super(A))"),
        ("o instanceof P(var x, _)", "InstanceOf(o, RecordPattern(P, Declaration(var, x), Declaration(_)))"),
    ] {
        assert_eq!(shape(text, Fragment::Expression), expected);
        let code = Code::class(&format!("Object field = {text};"));
        assert_eq!(code.shape(code.all("Variable")[0]), format!("Variable({expected})"));
    }
}

#[test]
fn each_label_of_a_switch_is_a_case() {
    let code = Code::class("void m() { switch (x) { case 1: case 2, 3: f(); g(); default: } }");
    assert_eq!(code.texts("Case"), ["case 1:", "case 2, 3: f(); g();", "default:"]);
}

#[test]
fn literals_have_their_values() {
    for (text, expected) in [
        ("0xFFFF_FFFF", Literal::Int(-1)),
        ("017", Literal::Int(15)),
        ("0b11L", Literal::Long(3)),
        ("0x1e", Literal::Int(30)),
        ("1e2f", Literal::Float(100.0)),
        ("09.5", Literal::Double(9.5)),
        ("0x1.8p1", Literal::Double(3.0)),
        ("0x0.0000000000001P-1022", Literal::Double(f64::from_bits(1))),
        (r"'\ud800'", Literal::Char(0xD800)),
        (r"'\u005c''", Literal::Char(39)),
        (r#""\1011\s\\u0041""#, Literal::String(r"A1 \u0041".into())),
        ("\"\"\"\r\n   a \r\n    b\\\r\n  c\r\n  \"\"\"", Literal::String(" a\n  bc\n".into())),
    ] {
        let code = Code::fragment(text, Fragment::Expression);
        assert!(matches!(code.tree.node(code.tree.root()), Node::Literal(value) if *value == expected), "{text}");
    }
}

#[test]
fn spans_lie_in_the_text_as_it_was_saved() {
    let code = Code::file("\u{feff}cl\\u0061ss A { // note\r int \\uuu00e9t\\u00e9 = 1; // \\u000a int b;\r}\u{1a}");
    assert_eq!(code.texts("Variable"), [r"\uuu00e9t\u00e9 = 1", "b"]);
    assert_eq!(code.tree.node(code.all("Variable")[0]).ident().unwrap().name, "été");
    assert_eq!(&code.text[code.tree.comments()[0].span.range()], "// note");
}

#[test]
fn a_compact_source_file_has_one_implicit_class() {
    let code = Code::file("int count; class B { } void main() { }");
    let Node::Class(class) = code.tree.node(code.all("Class")[0]) else { panic!() };
    assert_eq!((class.kind, class.members.len()), (ClassKind::Implicit, 3));
}

#[test]
fn a_module_names_its_packages_and_services() {
    let code = Code::file("open module a.b { requires transitive c; exports p.q to d, e; provides S with T, U; }");
    assert_eq!(
        code.shape(code.all("Module")[0]),
        "Module(requires transitive c;, Directive(Select(p)), Directive(S, T, U))"
    );
}

#[test]
fn a_place_asks_for_the_precedence_that_keeps_its_meaning() {
    for (text, expected) in [
        ("x - a", Precedence::Additive),
        ("a - x", Precedence::Multiplicative),
        ("x.f(a)", Precedence::Primary),
        ("a.f(x)", Precedence::Assignment),
        ("(T) x", Precedence::Postfix),
        ("x ? a : b", Precedence::Equivalence),
        ("x ==> a", Precedence::Or),
    ] {
        let code = Code::fragment(text, Fragment::Expression);
        let place = code.all("Name").into_iter().find(|&id| code.text(id) == "x").unwrap();
        assert_eq!(code.tree.required_precedence(place), expected, "{text}");
    }
}

#[test]
fn same_syntax_ignores_only_what_has_no_meaning() {
    let same = |a: &str, b: &str| {
        let (a, b) = (Code::fragment(a, Fragment::Member).tree, Code::fragment(b, Fragment::Member).tree);
        a.same_syntax(a.root(), &b, b.root())
    };
    assert!(same("/** {@link B} */ static final int a = (0x10);", "final static int a=16; // sixteen"));
    assert!(same("/*@ pre a; modifies b; @*/ void m();", "//@ requires (a);\n//@ assignable b;\nvoid m();"));
    for (a, b) in [
        ("int a = b + c;", "int a = b - c;"),
        ("int a = f(b);", "int a = b.f();"),
        ("int a;", "int b;"),
        ("int a;", "/*@ spec_public @*/ int a;"),
        ("void m() { for (;; a++); }", "void m() { for (a++;;); }"),
        ("/*@ requires a; @*/ void m();", "/*@ requires_redundantly a; @*/ void m();"),
        (r#"String a = "\ud800";"#, r#"String a = "\ud801";"#),
    ] {
        assert!(!same(a, b), "{a} and {b}");
    }
}

#[test]
fn long_code_parses_and_endless_nesting_is_an_error() {
    let checks = || {
        assert_eq!(Code::class(&format!("int a = 1{};", " + 1".repeat(4_999))).all("Binary").len(), 4_999);
        assert_eq!(Code::class(&format!("{{ {} f(); }}", "if (a) f(); else ".repeat(1_000))).all("If").len(), 1_000);
        for (open, close) in [("(", ")"), ("!", ""), ("1 + ", ""), ("x -> ", ""), ("new A() { int a = ", "; }")] {
            let deep = format!("{}1{}", open.repeat(MAX_NESTING + 1), close.repeat(MAX_NESTING + 1));
            let in_file = parse(&format!("class A {{ int a = {deep}; }}"), FileKind::Java);
            for error in [in_file.unwrap_err(), parse_fragment(&deep, Fragment::Expression).unwrap_err()] {
                assert!(error.message.contains("more than 20000 levels deep"), "{open}: {error:?}");
            }
        }
    };
    std::thread::Builder::new().stack_size(512 << 20).spawn(checks).unwrap().join().unwrap();
}
