use jmlaw_classpath::{ClassPath, find_java_home};
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

use super::*;

fn jdk() -> ClassPath {
    ClassPath::open(&find_java_home().expect("a JDK"), None, &[]).unwrap()
}

fn read(name: &str) -> LibraryClass {
    read_class(&jdk().read(name).unwrap().unwrap(), &|outer, _| Some(TypeVariable::OfClass(outer, 0))).unwrap()
}

fn id(name: &str) -> ClassId {
    ClassId(name.into())
}

fn method(class: &LibraryClass, name: &str) -> usize {
    class.info.methods.iter().position(|method| method.name == name).unwrap()
}

fn constant(class: &str, name: &str) -> Literal {
    let class = read(class);
    class.field_constants[class.info.fields.iter().position(|field| field.name == name).unwrap()].clone().unwrap()
}

#[test]
fn generic_methods_have_their_variables_and_exceptions() {
    let optional = read("java/util/Optional");
    let generic = optional.info.methods.iter().position(|m| m.name == "orElseThrow" && !m.type_parameters.is_empty());
    let index = generic.unwrap();
    let own = TypeVariable::OfMethod(MethodId { class: id("java/util/Optional"), index: index as u32 }, 0);
    assert_eq!(optional.signatures[index].throws, [Type::Variable(own)]);
    assert_eq!(optional.signatures[index].result, Type::Variable(TypeVariable::OfClass(id("java/util/Optional"), 0)));
    assert_eq!(optional.method_bounds[index], [[Type::raw(id("java/lang/Throwable"))]]);
}

#[test]
fn interfaces_have_members_and_no_superclass() {
    let map = read("java/util/Map");
    assert_eq!((map.info.kind, &map.supertypes.superclass), (ClassKind::Interface, &None));
    assert_eq!(map.info.member_classes, [("Entry".into(), id("java/util/Map$Entry"))]);
    assert_eq!(map.info.methods[method(&map, "forEach")].flags, Flags::DEFAULT);
    assert_eq!(map.info.methods[method(&map, "ofEntries")].flags, Flags::STATIC | Flags::VARARGS);
}

#[test]
fn an_inner_class_sees_outer_variables_and_hides_the_outer_object() {
    let keys = read("java/util/HashMap$KeySet");
    assert_eq!((keys.info.name.as_str(), keys.info.outer), ("KeySet", Some(id("java/util/HashMap"))));
    assert_eq!(keys.signatures[method(&keys, "<init>")].parameters, []);
    let Some(Type::Class(superclass)) = keys.supertypes.superclass else { panic!("no superclass") };
    assert_eq!(superclass.arguments, [Type::Variable(TypeVariable::OfClass(id("java/util/HashMap"), 0))]);
}

#[test]
fn records_and_sealed_types_are_recognised() {
    assert_eq!(read("jdk/net/UnixDomainPrincipal").info.kind, ClassKind::Record);
    assert!(read("java/lang/constant/ConstantDesc").permitted.contains(&id("java/lang/String")));
}

#[test]
fn constants_have_their_fields_types() {
    assert_eq!(constant("java/lang/Character", "MAX_VALUE"), Literal::Char(0xFFFF));
    assert_eq!(constant("java/lang/Long", "MIN_VALUE"), Literal::Long(i64::MIN.into()));
    assert_eq!(constant("java/util/jar/JarFile", "MANIFEST_NAME"), Literal::String("META-INF/MANIFEST.MF".into()));
}

#[test]
fn a_module_lists_what_its_importers_see() {
    let sql = read_module(&jdk().read_module("java.sql").unwrap()).unwrap();
    assert!(sql.exports.contains(&"javax.sql".into()));
    assert!(sql.requires_transitive.contains(&"java.xml".into()));
    assert!(!sql.requires_transitive.contains(&"java.base".into()));
}

#[test]
fn a_signature_nested_without_end_is_malformed() {
    assert_eq!(Parser::new(&"[".repeat(65_000), &|_| Type::Null).ty(), None);
}

#[test]
fn damaged_bytes_give_an_error_or_a_consistent_class() {
    let whole = jdk().read("java/util/Map$Entry").unwrap().unwrap();
    let changes = prop::collection::vec((0..whole.len(), any::<u8>()), 1..4);
    let config = ProptestConfig { rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Default::default() };
    proptest!(config, |(changes in changes, length in 0..whole.len())| {
        prop_assert!(read_class(&whole[..length], &|_, _| None).is_err());
        let mut bytes = whole.clone();
        changes.iter().for_each(|&(offset, byte)| bytes[offset] = byte);
        if let Ok(class) = read_class(&bytes, &|_, _| None) {
            prop_assert_eq!(class.info.methods.len(), class.signatures.len());
            prop_assert_eq!(class.info.type_parameters.len(), class.bounds.len());
        }
    });
}
