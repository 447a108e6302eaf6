//! The names and types that Java serialization writes into a stream.
//!
//! A `serialVersionUID` that the class leaves to be computed is no part of this: it differs even between compilers.

use jmlaw_syntax::{ClassKind, Node};

use super::Reliance;
use crate::{ClassId, FieldId, Flags, Program, Symbol};

impl Program {
    /// Whether streams hold the name of the class or enum constant, or the field's name, type and declaring class.
    pub fn in_serial_form(&self, symbol: Symbol) -> Option<Reliance> {
        if let Some(class) = self.enum_of(symbol) {
            let holder = self.fields_holding(class).find(|&field| self.is_written_to_streams(field))?;
            let holder = self.show(Symbol::Field(holder));
            return self.reliance_on(symbol, &format!("is written by its name into the serial form of `{holder}`"));
        }
        match symbol {
            Symbol::Class(class) if self.is_serialized(class) => {
                self.reliance_on(symbol, "is `Serializable`, and its serial form holds its name")
            }
            Symbol::Field(field) if self.is_written_to_streams(field) => {
                self.reliance_on(symbol, "is part of the serial form of its `Serializable` class")
            }
            _ => None,
        }
    }

    fn is_written_to_streams(&self, field: FieldId) -> bool {
        !self.field(field).flags.intersects(Flags::STATIC | Flags::TRANSIENT | Flags::MODEL | Flags::GHOST)
            && !self.descends_from(field.class, "java/io/Externalizable")
            && self.is_serialized(field.class)
    }

    /// Whether a stream may hold the class's own part of an object: not for an interface or an enum, nor where every
    /// object has a proxy written in its place.
    pub fn is_serialized(&self, class: ClassId) -> bool {
        matches!(self.class(class).kind, ClassKind::Class | ClassKind::Record | ClassKind::Anonymous)
            && self.descends_from(class, "java/io/Serializable")
            && !self.descends_from(class, "java/lang/Enum")
            && !self.is_always_replaced(class)
    }

    fn is_always_replaced(&self, class: ClassId) -> bool {
        let writes_proxy = |heir: ClassId| {
            let mut hooks = self.find_methods(heir, "writeReplace".into()).into_iter();
            let hook = hooks.find(|&hook| self.signature(hook).parameters.is_empty());
            hook.and_then(|hook| self.method(hook).site).is_some_and(|site| {
                let hook = self.at(site);
                hook.descendants().all(|node| match node.node() {
                    Node::Return(Some(value)) => {
                        hook.to(*value).created_class().is_some_and(|it| !self.is_subclass(it, class))
                    }
                    Node::This { .. } => node.parent().is_some_and(|it| matches!(it.node(), Node::Select { .. })),
                    _ => true,
                })
            })
        };
        writes_proxy(class) && self.class_and_subclasses(class).into_iter().all(writes_proxy)
    }
}
