//! Types in messages.

use super::Type;
use crate::{Program, Symbol};

impl Program {
    /// For messages, with simple names.
    pub fn show_type(&self, ty: &Type) -> String {
        match ty {
            Type::Primitive(primitive) => primitive.keyword().to_owned(),
            Type::Void => "void".to_owned(),
            Type::Null => "null".to_owned(),
            Type::Class(own) if own.arguments.is_empty() => self.show(Symbol::Class(own.class)),
            Type::Class(own) => {
                format!("{}<{}>", self.show(Symbol::Class(own.class)), self.show_types(&own.arguments, ", "))
            }
            Type::Array(element) => format!("{}[]", self.show_type(element)),
            Type::Variable(variable) => self.name(Symbol::TypeVariable(*variable)).to_string(),
            Type::Wildcard { bound: Some(bound), is_super } => {
                format!("? {} {}", if *is_super { "super" } else { "extends" }, self.show_type(bound))
            }
            Type::Intersection(parts) => self.show_types(parts, " & "),
            Type::Captured(capture) => format!("capture of {}", self.show_type(capture.wildcard())),
            Type::Jml(name) => name.to_string(),
            Type::Wildcard { bound: None, .. } | Type::Inference(_) | Type::Unknown(_) => "?".to_owned(),
        }
    }

    /// With qualified names where the simple ones would read alike.
    pub(crate) fn show_apart(&self, types: [&Type; 2]) -> [String; 2] {
        let is_alike = self.show_type(types[0]) == self.show_type(types[1]);
        let qualified = |ty: &Type| self.qualified_name(ty.class().filter(|_| is_alike)?);
        types.map(|ty| qualified(ty).unwrap_or_else(|| self.show_type(ty)))
    }

    pub(crate) fn show_types(&self, types: &[Type], separator: &str) -> String {
        types.iter().map(|ty| self.show_type(ty)).collect::<Vec<_>>().join(separator)
    }
}
