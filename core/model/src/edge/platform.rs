//! Declarations that the JVM, the JDK, a library or a test runner finds without a call in the sources.

use jmlaw_syntax::Node;

use super::Reliance;
use crate::{ClassId, FieldId, Flags, MethodId, Program, Symbol, Type, Visibility};

impl Program {
    /// Whether a library can call the method, because its override family holds one of the library's, or may.
    pub fn overrides_library(&self, method: MethodId) -> Option<Reliance> {
        let info = self.method(method);
        if info.flags.intersects(Flags::STATIC | Flags::CONSTRUCTOR) || info.visibility == Visibility::Private {
            return None;
        }
        let family = self.override_family(method);
        let predicate = match family.iter().find(|it| self.class(it.class).site.is_none()) {
            Some(&theirs) => format!("must match `{}`, which is in a library", self.show(Symbol::Method(theirs))),
            None => {
                let exposed = family.iter().filter(|&&it| self.method(it).visibility > Visibility::Package);
                let mut heirs = self.classes_at_or_below(exposed.map(|it| it.class).collect()).into_iter();
                format!(
                    "may override a method that is unknown because {}",
                    heirs.find_map(|it| self.check_ancestors(it).err())?.0
                )
            }
        };
        self.reliance_on(Symbol::Method(method), &predicate)
    }

    /// Whether the platform finds the symbol by its name and signature: `main`, serialization's hooks, a JUnit 3 test,
    /// a module's service provider, a management interface, a native method or its class.
    pub fn found_by_platform(&self, symbol: Symbol) -> Option<Reliance> {
        let predicate = match symbol {
            Symbol::Method(method) => self.role_of_method(method),
            Symbol::Field(field) => self.role_of_field(field),
            Symbol::Class(class) => self.role_of_class(class),
            _ => None,
        };
        self.reliance_on(symbol, predicate?)
    }

    fn role_of_method(&self, method: MethodId) -> Option<&'static str> {
        let info = self.method(method);
        let erased = self.signature(method).parameters.iter().map(|it| self.show_type(&self.erasure(it)));
        let parameters = erased.collect::<Vec<_>>().join(",");
        let (is_static, is_public) = (info.flags.contains(Flags::STATIC), info.visibility == Visibility::Public);
        let is_void = self.signature(method).result == Type::Void;
        let is_below = |supertype| self.has_heir_below(method.class, supertype);
        match (info.name.as_str(), parameters.as_str()) {
            _ if info.flags.contains(Flags::NATIVE) => Some("is native, and is linked by its name"),
            ("main", "String[]" | "") if is_void && info.visibility != Visibility::Private => {
                Some("is an entry point, which the `java` launcher finds by its name")
            }
            ("premain" | "agentmain", "String" | "String,Instrumentation") if is_static => Some("starts a Java agent"),
            ("writeObject", "ObjectOutputStream")
            | ("readObject", "ObjectInputStream")
            | ("readObjectNoData" | "writeReplace" | "readResolve", "")
                if !is_static && is_below("java/io/Serializable") =>
            {
                Some("is called by serialization, which finds it by its name")
            }
            ("<init>", "") if self.is_constructed_by_serialization(method.class) => {
                Some("is called when an object is deserialized")
            }
            ("<init>" | "provider", "") if self.is_provided_by_a_module(method.class) => {
                Some("makes the service that its module provides")
            }
            _ if self.is_management_interface(method.class) => Some("is offered by JMX under its name"),
            ("finalize", "") if !is_static => Some("is called by the garbage collector"),
            ("suite", "") if is_static && self.show_type(&self.signature(method).result).starts_with("Test") => {
                Some("is called by JUnit, which finds it by its name")
            }
            (name, "") if name.starts_with("test") && is_public && is_void && is_below("junit/framework/TestCase") => {
                Some("is a test, which JUnit finds by its name")
            }
            _ => None,
        }
    }

    fn role_of_field(&self, field: FieldId) -> Option<&'static str> {
        let info = self.field(field);
        let is_special = matches!(info.name.as_str(), "serialVersionUID" | "serialPersistentFields");
        (is_special && info.flags.contains(Flags::STATIC) && self.descends_from(field.class, "java/io/Serializable"))
            .then_some("is read by serialization, which finds it by its name")
    }

    fn role_of_class(&self, class: ClassId) -> Option<&'static str> {
        let has_native = self.class(class).methods.iter().any(|method| method.flags.contains(Flags::NATIVE));
        let is_managed = || {
            let interface = ClassId(format!("{}MBean", class.0).as_str().into());
            self.is_management_interface(class) || self.ancestors(class).contains(&interface)
        };
        has_native
            .then_some("has native methods, which are linked by its name")
            .or_else(|| is_managed().then_some("is recognised by JMX through its name"))
    }

    fn is_management_interface(&self, class: ClassId) -> bool {
        let info = self.class(class);
        info.is_interface() && (info.name.ends_with("MBean") || info.name.ends_with("MXBean"))
    }

    fn is_provided_by_a_module(&self, class: ClassId) -> bool {
        let files = self.files_in_package("".into()).iter();
        let modules = files.filter(|&&file| self.source(file).path.ends_with("module-info.java"));
        modules.flat_map(|&file| self.unit(file).descendants()).any(|node| {
            matches!(node.node(), Node::Directive { providers, .. }
                if providers.iter().any(|&it| node.to(it).symbol() == Some(Symbol::Class(class))))
        })
    }

    fn is_constructed_by_serialization(&self, class: ClassId) -> bool {
        let is_serializable = |class| self.descends_from(class, "java/io/Serializable");
        let extends_it = |heir: ClassId| self.superclass(heir) == Some(class) && is_serializable(heir);
        self.descends_from(class, "java/io/Externalizable")
            || !is_serializable(class) && self.direct_subclasses(class).into_iter().any(extends_it)
    }

    fn has_heir_below(&self, class: ClassId, supertype: &str) -> bool {
        self.descends_from(class, supertype)
            || self.class_and_subclasses(class).into_iter().any(|heir| self.descends_from(heir, supertype))
    }
}
