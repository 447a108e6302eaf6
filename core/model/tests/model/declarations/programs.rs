//! Files, versions, roots, implicit members and `.jml` twins.

use jmlaw_model::{ClassFiles, FileId, Flags, Mention, ProblemKind, Program, Root, Source, Symbol, World};

use crate::support::{Jdk, behind, class, method, program, sources, world};

fn members(program: &Program, name: &str) -> Vec<String> {
    let show =
        |it| format!("{} {}", program.show_type(&program.signature(it).result), program.show(Symbol::Method(it)));
    program.methods(class(program, name)).into_iter().map(show).collect()
}

#[test]
fn the_language_declares_members() {
    let program = program("enum E { A }  record R(int x, String... y) { public int x() { return 1; } }  class C {}");
    assert_eq!(members(&program, "C"), ["void C()"]);
    assert_eq!(members(&program, "E"), ["void E()", "E[] E.values()", "E E.valueOf(String)"]);
    let implicit = ["String[] R.y()", "String R.toString()", "int R.hashCode()", "boolean R.equals(Object)"];
    assert_eq!(members(&program, "R"), [&["int R.x()", "void R(int, String...)"][..], &implicit].concat());
}

#[test]
fn words_are_found_whole_and_through_escapes_in_every_version() {
    let first = program(
        "=== A.java\nclass A { int size; }\n=== B.java\nclass B { int sizes; }\n=== C.java\nclass C { int s\\u0069ze; }",
    );
    let edited = Source { text: "class B { int size; }".into(), ..first.source(FileId(1)).clone() };
    let second = first.with_files(vec![(FileId(0), None), (FileId(1), Some(edited))]);
    // Enough searches that the filters take over.
    for round in 0..100 {
        assert_eq!(second.files_mentioning(&[format!("absent{round}").into()]), []);
    }
    assert_eq!(second.files_mentioning(&["size".into()]), [FileId(1), FileId(2)]);
    assert_eq!(first.files_mentioning(&["size".into()]), [FileId(0), FileId(2)]);
    assert_eq!(second.find_class("A"), None);
}

#[test]
fn a_mention_counts_only_where_it_could_mean_what_is_sought() {
    let program = program(
        r#"=== Code.java
        class Code { char quote = '"'; int size; }
        === Jml.java
        class Jml { //@ ghost int size;
        }
        === Link.java
        /** See {@link Code#size}. */ class Link { }
        === Prose.java
        class Prose { /* its size */ }
        === Whole.java
        class Whole { String name = "size"; }
        === Part.java
        class Part { String text = "// the \"size"; }"#,
    );
    let found = |mention| Vec::from_iter(program.files_with(mention, &["size".into()]).iter().map(|file| file.0));
    assert_eq!(found(Mention::Anywhere), [0, 1, 2, 3, 4, 5]);
    assert_eq!(found(Mention::InCode), [0, 1]);
    assert_eq!(found(Mention::AsMember), [0, 1, 2]);
    assert_eq!(found(Mention::InString), [1, 4, 5]);
    assert!(found(Mention::AsString).contains(&4) && !found(Mention::AsString).contains(&0));
}

#[test]
fn a_file_that_only_uses_a_class_is_not_parsed_to_find_its_subclasses() {
    let program = program("=== A.java\nclass A {}\n=== B.java\nclass B extends A {}\n=== U.java\nclass U { A a = ; }");
    assert_eq!(program.direct_subclasses(class(&program, "A")), [class(&program, "B")]);
    assert_eq!(program.syntax_errors(), []);
    assert!(program.check_ancestors(class(&program, "U")).unwrap_err().0.contains("`U.java` does not parse"));
    assert_eq!(program.syntax_errors().len(), 1);
}

#[test]
fn classes_are_found_by_a_part_of_their_name() {
    let program = program("=== x/Odd.java\npackage a.b; class O { class I {} }  class P { class I {} record R() {} }");
    let found = |name| Vec::from_iter(program.source_classes_named(name).iter().map(|class| class.0.as_str()));
    assert_eq!(found("I"), ["a/b/O$I", "a/b/P$I"]);
    assert_eq!(found("P.I"), ["a/b/P$I"]);
    assert_eq!(found("a.b.O"), ["a/b/O"]);
    assert_eq!(found("Q"), [""; 0]);
    assert_eq!(program.source_class_names(), ["a.b.O", "a.b.O.I", "a.b.P", "a.b.P.I", "a.b.P.R"]);
}

const TWO_OF_A_NAME: &str =
    "=== A.java\nclass A { int one; }\n=== Other.java\nclass A { int two; }\n=== B.java\nclass B extends A {}";

#[test]
fn a_duplicate_class_is_reported_once_it_is_met() {
    let program = program(TWO_OF_A_NAME);
    assert!(program.defects().is_empty());
    program.ancestors(class(&program, "B"));
    assert_eq!(program.defects()[0].message, "`A` is also declared in src/Other.java");
}

#[test]
fn roots_that_do_not_see_each_other_may_share_a_name() {
    let mut sources = sources(TWO_OF_A_NAME);
    (sources[1].root, sources[2].root) = (1, 1);
    let roots = (0..2).map(|root| Root { path: "src".into(), is_generated: false, sees: vec![root] }).collect();
    let program = Program::new(World { roots, ..world() }, sources);
    let b = class(&program, "B");
    assert!(program.find_field(b, "two".into()).is_some() && program.find_field(b, "one".into()).is_none());
    assert!(program.defects().is_empty());
}

#[test]
fn cyclic_inheritance_is_reported_and_ends() {
    let program = program("class A extends B {}  class B extends A {}  class C<T extends T> extends A { T t; }");
    let c = class(&program, "C");
    assert!(program.check_ancestors(c).unwrap_err().0.contains("cyclic"));
    assert_eq!(program.find_field(c, "absent".into()), None);
    assert!(program.erasure(program.field_type(program.fields(c)[0])).unknown_part().is_some());
    assert_eq!(program.defects()[0].kind, ProblemKind::BadInheritance);
}

#[test]
fn a_damaged_class_file_is_unknown_with_its_cause() {
    struct Damaged;
    impl ClassFiles for Damaged {
        fn read(&self, name: &str) -> Result<Option<Vec<u8>>, String> {
            if name == "lib/Base" { Ok(Some(vec![1, 2, 3])) } else { Jdk.read(name) }
        }
        fn read_module(&self, _: &str) -> Option<Vec<u8>> {
            None
        }
    }
    let program =
        Program::new(World { class_files: Box::new(Damaged), ..world() }, sources("class A extends lib.Base {}"));
    let reason = program.check_ancestors(class(&program, "A")).unwrap_err();
    assert!(reason.0.starts_with("the class file of `lib.Base` cannot be read"), "{reason:?}");
}

#[test]
fn a_class_file_under_another_name_is_unknown() {
    struct Misplaced;
    impl ClassFiles for Misplaced {
        fn read(&self, name: &str) -> Result<Option<Vec<u8>>, String> {
            Jdk.read(if name == "Random" { "java/util/Random" } else { name })
        }
        fn read_module(&self, _: &str) -> Option<Vec<u8>> {
            None
        }
    }
    let program =
        Program::new(World { class_files: Box::new(Misplaced), ..world() }, sources("class A extends Random {}"));
    let reason = program.check_ancestors(class(&program, "A")).unwrap_err();
    assert!(reason.0.ends_with("it holds the class `java.util.Random`"), "{reason:?}");
}

#[test]
fn a_source_shadows_a_library_class() {
    let program = program("package java.util; public class Random { int mine; }");
    assert!(program.find_field(class(&program, "java.util.Random"), "mine".into()).is_some());
}

#[test]
fn a_specification_file_repeats_and_adds_members() {
    let program = program(
        "=== A.java
        class A { int f; <T> void m(T t, int[] n) {} void m(String s, int[] n) {} }
        === A.jml
        class A { /*@ ghost int g; @*/ int f; void m(String s, int[] n); /*twin*/<T> void m(T t, int[] n); void gone(); }",
    );
    let (a, generic) = (class(&program, "A"), Symbol::Method(method(&program, "A.m(T, int[])")));
    assert_eq!(program.twin(generic), Some(behind(&program, "/*twin*/").site));
    assert_eq!(program.site(generic).unwrap().file, FileId(0));
    let flags: Vec<Flags> = program.fields(a).into_iter().map(|field| program.field(field).flags).collect();
    assert_eq!(flags, [Flags::empty(), Flags::GHOST]);
    let problems: Vec<String> = program.declaration_problems(FileId(1)).into_iter().map(|it| it.message).collect();
    assert_eq!(problems, ["`gone` in the `.jml` file repeats no declaration of the Java class"]);
}

#[test]
fn a_public_class_is_imported_without_being_parsed() {
    let program = program(
        "=== p/B.java\npackage p; @Deprecated public final class B { int f = ; }\n=== A.java\nimport p.*; class A { B b; }",
    );
    let field = program.fields(class(&program, "A"))[0];
    assert_eq!(program.field_type(field).class(), program.find_class("p.B"));
    assert_eq!(program.syntax_errors(), []);
}
