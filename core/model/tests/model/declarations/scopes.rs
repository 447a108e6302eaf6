//! What the names of types mean.

use jmlaw_model::Symbol;
use jmlaw_syntax::{Fragment, parse_fragment};

use crate::support::{behind, class, program};

/// What the name means behind `/*here*/`.
fn meaning(name: &str, text: &str) -> String {
    let program = program(text);
    match behind(&program, "/*here*/").lookup_type(name.into()) {
        Ok(Some(Symbol::Class(class))) => program.qualified_name(class).unwrap_or("a local class".into()),
        Ok(Some(_)) => "a type variable".into(),
        Ok(None) => "nothing".into(),
        Err(reason) => reason.0.to_string(),
    }
}

#[test]
fn imports_shadow_each_other_in_order() {
    let list = |imports: &str| meaning("List", &format!("{imports} class T {{ /*here*/int f; }}"));
    assert_eq!(list(""), "nothing");
    assert_eq!(list("import module java.sql; import module java.base;"), "java.util.List");
    assert_eq!(list("import module java.base; import java.awt.*;"), "java.awt.List");
    assert_eq!(list("import java.awt.*; import java.util.List;"), "java.util.List");
    assert_eq!(list("import java.util.*; class List {}"), "List");
    let ambiguous = "`List` is ambiguous between `java.awt.List` and `java.util.List`";
    assert_eq!(list("import java.awt.*; import java.util.*;"), ambiguous);
    assert_eq!(list("import absent.List;"), "the type `absent.List` is not in the sources or on the classpath");
    assert_eq!(list("//@ model import java.util.List;\n"), "nothing");
}

#[test]
fn jml_sees_model_imports_and_model_classes() {
    let text =
        "//@ model import java.util.List;\nclass T { /*@ model class M {} @*/ /*@ ghost int g; @*/ /*here*/int f; }";
    assert_eq!(meaning("M", text), "nothing");
    let program = program(text);
    for name in ["List", "M"] {
        assert!(matches!(behind(&program, "ghost ").lookup_type(name.into()), Ok(Some(_))));
    }
}

#[test]
fn member_classes_are_inherited_only_where_accessible() {
    let inherited = |modifier: &str| {
        let base = format!("=== p/B.java\npackage p; public class B {{ {modifier} class String {{}} }}");
        meaning("String", &format!("{base}\n=== T.java\nclass T extends p.B {{ /*here*/int f; }}"))
    };
    assert_eq!(inherited("protected"), "p.B.String");
    assert_eq!(inherited(""), "java.lang.String");
    assert_eq!(
        meaning("Entry", "abstract class T extends java.util.HashMap { /*here*/int f; }"),
        "java.util.Map.Entry"
    );
}

#[test]
fn scopes_nest() {
    assert_eq!(meaning("X", "class X {} class T extends /*here*/X { class X {} }"), "X");
    assert_eq!(meaning("X", "class T<X> { class X {} /*here*/int f; }"), "T.X");
    assert_eq!(meaning("X", "class B { class X {} } class T<X> extends B { /*here*/int f; }"), "a type variable");
    assert_eq!(meaning("X", "class X {} class T { void m() { /*here*/int i; class X {} } }"), "X");
    assert_eq!(meaning("X", "class X {} class T { void m() { class X {} { /*here*/int i; } } }"), "a local class");
}

#[test]
fn static_imports_of_a_files_own_classes_do_not_confuse_its_headers() {
    let text = "=== p/O.java
        package p; import static p.O.In.*; import static p.O.*;
        class O extends Exception implements HasFoo { static class In extends Foo implements Cloneable {} }
        interface HasFoo { class Foo {} }";
    for order in [["O", "In"], ["In", "O"]] {
        let program = program(text);
        assert_eq!(order.map(|name| program.check_ancestors(class(&program, name))), [Ok(()), Ok(())]);
    }
}

#[test]
fn an_inner_class_carries_the_arguments_of_its_outer_type() {
    let program = program("class O<E> { class I {} }  class T extends O<String> { /*here*/int f; }");
    let denoted = |text| behind(&program, "/*here*/").resolve_type(&parse_fragment(text, Fragment::Type).unwrap());
    assert_eq!(denoted("I[]"), denoted("O<java.lang.String>.I[]"));
    assert_eq!(denoted("I"), denoted("T.I"));
    assert_ne!(denoted("I"), denoted("O.I"));
}
