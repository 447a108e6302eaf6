//! Subclasses, overriding, dispatch and access.

use jmlaw_model::{MethodId, Program, Symbol};

use crate::support::{class, method, program};

fn shown(program: &Program, methods: impl IntoIterator<Item = MethodId>) -> String {
    methods.into_iter().map(|it| program.show(Symbol::Method(it))).collect::<Vec<_>>().join(" ")
}

#[test]
fn subclasses_are_found_however_they_are_written() {
    let program = program(
        "=== p/I.java\npackage p; public interface I<T> {}
        === A.java\nclass A implements Cloneable, p.I<java.util.List<String>> {}
        === B.java\nclass B { Object o = new p.I<java.util.List<int[]>>() /* a comment */ {}; }
        === C.java\nimport p.*; class C { void m() { record Local(int i) implements @Mark({1}) I<C> {} } }
        === D.java\nenum D implements p.\\u0049<D> { ONE {} }
        === E.java\nclass E extends A { p.I<E> field; }",
    );
    let below = program.class_and_subclasses(class(&program, "p.I"));
    let mut names: Vec<String> = below.into_iter().map(|it| program.show(Symbol::Class(it))).collect();
    names.sort();
    assert_eq!(names, ["A", "D", "E", "I", "Local", "anonymous D", "anonymous I"]);
}

#[test]
fn library_classes_may_lie_between() {
    let program = program("class A extends java.util.ArrayList<A> { public int size() { return 0; } }");
    let size = program.find_methods(class(&program, "java.util.Collection"), "size".into())[0];
    assert_eq!(shown(&program, program.overriders(size)), "A.size()");
}

#[test]
fn overriding_follows_type_arguments_and_erasure() {
    let program = program(
        "class A<T> { void m(T t) {} <U extends T> void g(U u) {} void l(java.util.List<T> l) {} }
        class B extends A<String> { void m(String s) {} void m(Integer i) {} void g(String s) {} void l(java.util.List l) {} }
        class Raw extends A { void m(Object o) {} }
        class G extends A<Number> { <V extends Number> void g(V v) {} <V extends Integer> void g(V[] v) {} }",
    );
    let overridden = |name| shown(&program, program.overridden(method(&program, name)));
    assert_eq!(["B.m(String)", "Raw.m(Object)", "B.m(Integer)"].map(overridden), ["A.m(T)", "A.m(T)", ""]);
    assert_eq!(["B.g(String)", "G.g(V)", "G.g(V[])"].map(overridden), ["A.g(U)", "A.g(U)", ""]);
    assert_eq!(overridden("B.l(List)"), "A.l(List<T>)");
    assert_eq!(shown(&program, program.find_methods(class(&program, "B"), "m".into())), "B.m(String) B.m(Integer)");
}

#[test]
fn package_access_limits_overriding() {
    let program = program(
        "=== p/A.java\npackage p; public class A { void m() {} }
        === q/B.java\npackage q; public class B extends p.A { public void m() {} }
        === p/C.java\npackage p; public class C extends q.B { public void m() {} }
        === q/D.java\npackage q; public class D extends p.C { public void m() {} }",
    );
    let of_a = method(&program, "A.m()");
    assert_eq!(shown(&program, program.overriders(of_a)), "C.m() D.m()");
    let runs = ["B", "D"].map(|name| program.dispatch(class(&program, name), of_a));
    assert_eq!(shown(&program, runs), "A.m() D.m()");
}

#[test]
fn an_inherited_method_implements_an_interface() {
    let program = program(
        "interface I { void m(); }  interface J extends I { default void m() {} }  interface K { void m(); }
        class Base { public void m() {} }  class Sub extends Base implements J {}  class Other implements I, J {}
        interface Both extends I, K {}  interface Apart { void m(); }",
    );
    let of_i = method(&program, "I.m()");
    assert_eq!(
        shown(&program, ["Sub", "Other"].map(|it| program.dispatch(class(&program, it), of_i))),
        "Base.m() J.m()"
    );
    let mut family = program.override_family(method(&program, "Base.m()"));
    family.sort();
    assert_eq!(shown(&program, family), "Base.m() I.m() J.m() K.m()");
}

#[test]
fn a_functional_interface_has_one_abstract_method_beyond_objects() {
    let program = program(
        "interface A { Object get(); }  interface B { String get(); boolean equals(Object o); }
        interface Both extends A, B {}  interface Two extends A { void more(); }",
    );
    let function = |name| shown(&program, program.functional_method(class(&program, name)));
    assert_eq!(["Both", "Two", "java.util.Comparator"].map(function), ["B.get()", "", "Comparator.compare(T, T)"]);
}

#[test]
fn protected_and_private_members_depend_on_the_receiver() {
    let program = program(
        "=== p/A.java\npackage p; public class A { protected void guarded() {} private void hidden() {} class In {} }
        === q/B.java\npackage q; class B extends p.A { class Nested {} }  class C extends p.A {}",
    );
    let allows = |name, from, through| {
        let member = Symbol::Method(method(&program, name));
        program.is_accessible(member, class(&program, from), Some(class(&program, through)))
    };
    assert!(allows("A.guarded()", "Nested", "B"));
    assert!(!allows("A.guarded()", "B", "C") && !allows("A.guarded()", "B", "A"));
    assert!(allows("A.hidden()", "In", "A"));
    assert!(!allows("A.hidden()", "In", "B") && !allows("A.hidden()", "B", "A"));
}
