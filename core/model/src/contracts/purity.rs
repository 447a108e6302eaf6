//! Which methods a specification may call.

use jmlaw_syntax::ClassKind;

use crate::{Flags, MethodId, Place, Program, Symbol};

const PURITY_MODIFIERS: [&str; 6] = ["pure", "spec_pure", "strictly_pure", "no_state", "function", "heap_free"];

/// Classes of `java.lang` whose methods compute values, but for those in [`WRITERS`].
const VALUE_CLASSES: [&str; 11] =
    ["String", "Boolean", "Character", "Byte", "Short", "Integer", "Long", "Float", "Double", "Math", "StrictMath"];
const WRITERS: [&str; 6] = ["getChars", "getBytes", "toChars", "random", "format", "formatted"];

/// The queries that the JDK's specifications declare pure.
const QUERIES: [(&str, &[&str]); 11] = [
    ("java/lang/Object", &["equals", "getClass"]),
    ("java/lang/Enum", &["name", "ordinal"]),
    ("java/lang/Comparable", &["compareTo"]),
    ("java/lang/CharSequence", &["length", "charAt"]),
    ("java/lang/Number", &["byteValue", "shortValue", "intValue", "longValue", "floatValue", "doubleValue"]),
    ("java/util/Collection", &["size", "isEmpty", "contains", "containsAll"]),
    ("java/util/List", &["get", "indexOf", "lastIndexOf"]),
    ("java/util/Map", &["size", "isEmpty", "get", "containsKey", "containsValue"]),
    ("java/util/Optional", &["isPresent", "isEmpty", "get"]),
    ("java/util/Objects", &["equals", "isNull", "nonNull"]),
    ("java/util/Arrays", &["equals"]),
];

impl Program {
    pub fn is_pure(&self, method: MethodId) -> bool {
        self.pure_origin(method).is_some()
    }

    /// The nearest declaration that makes the method pure: itself, or one that it overrides.
    pub fn pure_origin(&self, method: MethodId) -> Option<MethodId> {
        std::iter::once(method).chain(self.overridden(method)).find(|&candidate| self.is_declared_pure(candidate))
    }

    /// The purity modifier on the method itself.
    pub fn written_purity(&self, method: MethodId) -> Option<Place> {
        self.purity_modifier(Symbol::Method(method))
    }

    fn purity_modifier(&self, symbol: Symbol) -> Option<Place> {
        let declaration = self.specifying_declaration(symbol)?;
        PURITY_MODIFIERS.iter().find_map(|word| declaration.written_jml_modifier(word))
    }

    fn is_declared_pure(&self, method: MethodId) -> bool {
        let (class, info) = (self.class(method.class), self.method(method));
        let name = info.name.as_str();
        if class.site.is_none() {
            let is_value_class = class.package == "java.lang" && VALUE_CLASSES.contains(&class.name.as_str());
            return (is_value_class && !WRITERS.contains(&name))
                || QUERIES.iter().any(|(owner, names)| method.class.0 == *owner && names.contains(&name));
        }
        let is_derived = matches!(class.kind, ClassKind::Record | ClassKind::Enum)
            && info.flags.contains(Flags::IMPLICIT)
            && !info.flags.contains(Flags::CONSTRUCTOR);
        is_derived
            || self.written_purity(method).is_some()
            || self
                .class_and_outer_classes(method.class)
                .any(|class| self.purity_modifier(Symbol::Class(class)).is_some())
    }
}
