//! What unseen code relies on. Each test lists all the declarations for which a question is answered with yes.

use jmlaw_model::edge::{Evidence, Reliance};
use jmlaw_model::{ForeignFile, Program, Symbol, World};

use crate::support::{class, program, sources, world};

fn relied_on(program: &Program, question: fn(&Program, Symbol) -> Option<Reliance>) -> String {
    let classes = program.files().into_iter().flat_map(|file| program.classes_in(file));
    let symbols = classes.flat_map(|class| {
        let fields = program.fields(class).into_iter().map(Symbol::Field);
        [Symbol::Class(class)].into_iter().chain(fields).chain(program.methods(class).into_iter().map(Symbol::Method))
    });
    let written = symbols.filter(|&symbol| program.site(symbol).is_some());
    written.filter(|&it| question(program, it).is_some()).map(|it| program.show(it)).collect::<Vec<_>>().join(" ")
}

fn with_foreign_file(path: &str, text: &str) -> Program {
    let foreign_files = vec![ForeignFile { path: path.into(), text: text.into() }];
    let java = "package p; public class Cart { private int limit; int size; void setOwner(String s) { } } class Bag { int limit; }";
    Program::new(World { foreign_files, ..world() }, sources(java))
}

#[test]
fn an_api_type_offers_what_it_inherits() {
    let text = "=== a/Cart.java\npackage a; public class Cart extends b.Base { protected int open; int hidden; }
        === a/Fixed.java\npackage a; public final class Fixed { protected int closed; }
        === b/Base.java\npackage b; public class Base { public Base() { } public int inherited; private int own; }";
    let program = Program::new(World { api: vec!["a.*".into()], ..world() }, sources(text));
    assert_eq!(relied_on(&program, Program::offered_by_api), "Cart Cart.open Fixed Base Base.inherited");
    assert!(program.has_unseen_subclasses(class(&program, "Base")).is_some());
    assert!(program.has_unseen_subclasses(class(&program, "Fixed")).is_none());
}

#[test]
fn the_platform_finds_hooks_by_name() {
    let program = program(
        "class A implements java.io.Serializable { static final long serialVersionUID = 1;
           Object readResolve() { return this; } public static void main(String[] s) { } void main(int i) { } }
         class B { Object readResolve() { return this; } native void beep(); }",
    );
    assert_eq!(
        relied_on(&program, Program::found_by_platform),
        "A.serialVersionUID A.readResolve() A.main(String[]) B B.beep()"
    );
}

#[test]
fn the_serial_form_holds_plain_instance_fields() {
    let program = program(
        "class Base { int lost; } enum E { X; int n; }
         class A extends Base implements java.io.Serializable { int kept; transient int t; static int s; }
         class Proxied implements java.io.Serializable { int n; Object writeReplace() { return new A(); } }",
    );
    assert_eq!(relied_on(&program, Program::in_serial_form), "A A.kept");
}

#[test]
fn strings_count_only_where_they_reach_a_lookup() {
    let program = program(
        r#"import java.util.concurrent.atomic.*;
        class A { int direct, helped, printed, stored; volatile int updated; void direct() { } void getSize() { } }
        class B { int direct; } class Loaded { } class Listed { int any; }
        class T { static final String NAME = "helped";
          static Object find(Class<?> c, String name) throws Exception { return c.getDeclaredField(name); }
          void run(String suffix) throws Exception {
            A.class.getDeclaredField("direct"); find(A.class, NAME); System.out.println("printed" + "B");
            for (String each : new String[] {"stored"}) find(A.class, each);
            AtomicIntegerFieldUpdater.newUpdater(A.class, "updated"); A.class.getDeclaredMethod("get" + suffix);
            Class.forName("Loaded"); Listed.class.getDeclaredFields(); } }"#,
    );
    let expected = "A.direct A.helped A.stored A.updated A.getSize() Loaded Listed.any";
    assert_eq!(relied_on(&program, Program::found_by_reflection), expected);
}

#[test]
fn a_helper_lists_the_members_of_what_it_is_given() {
    let program = program(
        "=== Dump.java\nclass Dump { static Object of(Object any) { return any.getClass().getDeclaredFields(); } }
         === Use.java\nclass Shown { int a; } class Kept { int b; } class Use { void run() { Dump.of(new Shown()); } }",
    );
    assert_eq!(relied_on(&program, Program::found_by_reflection), "Shown.a");
}

#[test]
fn a_resource_names_members_together_with_their_class() {
    let spring = with_foreign_file("beans.xml", "<bean class='p.Cart' init='limit'>\n<property name='owner'/></bean>");
    assert_eq!(relied_on(&spring, Program::found_by_reflection), "Cart Cart.limit Cart.setOwner(String)");
    let setter = Symbol::Method(crate::support::method(&spring, "Cart.setOwner(String)"));
    assert_eq!(
        spring.found_by_reflection(setter).unwrap().evidence,
        Evidence::Foreign { file: 0, span: (51..56).into() }
    );
    assert_eq!(relied_on(&with_foreign_file("META-INF/services/p.Bag", ""), Program::found_by_reflection), "Bag");
}

#[test]
fn another_language_may_use_whatever_it_spells() {
    let kotlin = with_foreign_file("Use.kt", "val n = cart().limit; cart().owner = sizes");
    assert_eq!(relied_on(&kotlin, Program::named_in_other_language), "Cart.setOwner(String) Bag.limit");
}

#[test]
fn annotations_reveal_frameworks_and_lombok() {
    let program = program(
        "import org.junit.Test; import lombok.*; import javax.persistence.Entity;
         class A { @Test void runs() { } @Deprecated void old() { } @Getter int got; int plain; }
         @java.lang.annotation.Retention(java.lang.annotation.RetentionPolicy.RUNTIME)
         @javax.annotation.Nonnull @interface Strict { }
         @Strict class Checked { }
         @Entity class Row { int id; static int count; }",
    );
    assert_eq!(relied_on(&program, Program::used_by_lombok), "A.got");
    assert_eq!(relied_on(&program, Program::found_by_framework), "A.runs() Row Row.id");
}

#[test]
fn names_count_where_they_become_text() {
    let program = program(
        r#"enum Quiet { A } enum Joined { B } enum Parsed { C, D } enum Listed { E } enum One { F, G }
        record Shown(int x) { } record Hidden(int y) { }
        class T { int run(Quiet quiet, Joined joined, java.util.List<Listed> all, Hidden hidden) {
          System.out.println("" + joined + Parsed.valueOf("C").ordinal() + One.F.name());
          System.out.println(all); System.out.println(new Shown(hidden.y()));
          return java.util.EnumSet.of(quiet).size() + switch (quiet) { case A -> 1; }; } }"#,
    );
    assert_eq!(relied_on(&program, Program::name_is_printed), "Joined.B Parsed.C Listed.E One.F Shown Shown.x");
}

#[test]
fn in_a_large_file_a_lookup_meets_only_what_its_method_and_its_callers_name() {
    let with_padding = |length: usize| {
        program(&format!(
            "class Near {{ int a; }} class Far {{ int b; }}
             class T {{ /* {} */
               void list(Object[] all) {{ all[0].getClass().getDeclaredFields(); }}
               void caller() {{ list(new Object[] {{ new Near() }}); }}
               Object other() {{ return new Far(); }} }}",
            " ".repeat(length)
        ))
    };
    assert_eq!(relied_on(&with_padding(0), Program::found_by_reflection), "Near.a Far.b");
    assert_eq!(relied_on(&with_padding(20_000), Program::found_by_reflection), "Near.a");
}
