//! The names and types that Java serialization writes into a stream.
//!
//! A `serialVersionUID` that the class leaves to be computed is no part of this: it differs even between compilers.

use jmlaw_syntax::{ClassKind, Node};

use super::Reliance;
use crate::{ClassId, Flags, Program, Symbol};

impl Program {
    /// Whether streams hold the class's name, or the field's name, type and declaring class.
    pub fn in_serial_form(&self, symbol: Symbol) -> Option<Reliance> {
        match symbol {
            Symbol::Class(class) if self.is_serialized(class) => {
                self.reliance_on(symbol, "is `Serializable`, and its serial form holds its name")
            }
            Symbol::Field(field) => {
                let is_skipped = Flags::STATIC | Flags::TRANSIENT | Flags::MODEL | Flags::GHOST;
                let is_written = !self.field(field).flags.intersects(is_skipped)
                    && !self.descends_from(field.class, "java/io/Externalizable")
                    && self.is_serialized(field.class);
                is_written
                    .then(|| self.reliance_on(symbol, "is part of the serial form of its `Serializable` class"))?
            }
            _ => None,
        }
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
