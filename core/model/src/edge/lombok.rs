//! The members and calls that Lombok derives, which no source shows.

use jmlaw_syntax::{Name, Node};

use super::annotations::Annotation;
use super::{Reliance, own_class, property_name};
use crate::{Flags, MethodId, Program, Site, Symbol};

const LOMBOK: &[&str] = &["lombok."];
/// Lombok's annotations that add no members.
const LOCAL: &[&str] = &["NonNull", "SneakyThrows", "Synchronized", "Cleanup", "Generated"];

impl Program {
    /// Whether Lombok derives code from the symbol, or a member in its place.
    pub fn used_by_lombok(&self, symbol: Symbol) -> Option<Reliance> {
        self.files_mentioning(&["lombok".into()]).first()?;
        let annotation = self.deriving_annotation(symbol).or_else(|| self.using_annotation(symbol))?;
        Some(self.derives_from(&annotation, symbol))
    }

    /// A builder has a method for each parameter, under its name.
    pub fn parameter_used_by_lombok(&self, method: MethodId, parameter: Site) -> Option<Reliance> {
        let mut annotations = self.annotations_on(Symbol::Method(method)).into_iter();
        let builder = annotations.find(|it| it.is_from(LOMBOK) && it.simple_name() == "Builder")?;
        Some(self.derives_from(&builder, Symbol::Local(parameter)))
    }

    fn derives_from(&self, annotation: &Annotation, symbol: Symbol) -> Reliance {
        let (name, used) = (annotation.simple_name(), self.show(symbol));
        let code = if LOCAL.contains(&name) { "code that depends" } else { "members that depend" };
        Reliance::at(annotation.node, format!("Lombok's `@{name}` derives {code} on `{used}`"))
    }

    /// On the symbol, on its class, or on the field whose accessor it is.
    fn deriving_annotation(&self, symbol: Symbol) -> Option<Annotation<'_>> {
        let (class, name) = (own_class(symbol)?, self.name(symbol));
        let mut bearers = vec![symbol, Symbol::Class(class)];
        if let Symbol::Method(method) = symbol {
            let name = self.method(method).name;
            let replaces_derived = matches!(name.as_str(), "<init>" | "equals" | "hashCode" | "toString" | "builder");
            match property_name(&name) {
                Some(property) => bearers.extend(self.find_field(class, Name::from(&property)).map(Symbol::Field)),
                None if replaces_derived => {}
                None => bearers.truncate(1),
            }
        }
        let depends = |bearer: Symbol, annotation: &Annotation| match symbol {
            _ if annotation.is_from(&["lombok.extern.slf4j.", "lombok.extern.log4j.", "lombok.extern.java."]) => {
                name == "log"
            }
            Symbol::Class(_) => !matches!(annotation.simple_name(), "Getter" | "Setter"),
            // What stands on a class passes over its static fields.
            Symbol::Field(field) if self.field(field).flags.contains(Flags::STATIC) => bearer == symbol,
            _ => true,
        };
        bearers.into_iter().find_map(|bearer| {
            let mut annotations = self.annotations_on(bearer).into_iter();
            annotations.find(|it| it.is_from(LOMBOK) && !LOCAL.contains(&it.simple_name()) && depends(bearer, it))
        })
    }

    /// One that stands elsewhere, and writes a use of the member.
    fn using_annotation(&self, member: Symbol) -> Option<Annotation<'_>> {
        let (class, name) = (own_class(member)?, self.name(member));
        let named = |word| self.annotations_named(word).filter(|it| it.is_from(LOMBOK));
        let spells_it = |it: &Annotation| it.strings().iter().any(|text| **text == *name);
        let is_on_its_class = |it: &Annotation| {
            let declared = it.node.parent().and_then(|holder| match holder.node() {
                Node::Declaration(declaration) => declaration.ty,
                Node::Method(method) => method.result,
                _ => None,
            });
            // The type of a `val` is not known.
            declared
                .and_then(|ty| it.node.to(ty).denoted_erasure().class())
                .is_none_or(|own| self.is_subclass(own, class))
        };
        match member {
            Symbol::Field(_) => {
                named("Synchronized").find(|it| it.node.enclosing_class() == Some(class) && spells_it(it))
            }
            Symbol::Method(method) if self.is_virtual(method) => {
                let cleanups = named("Cleanup").filter(|it| name == "close" || spells_it(it));
                cleanups.chain(named("Delegate")).find(is_on_its_class)
            }
            _ => None,
        }
    }
}
