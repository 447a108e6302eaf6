//! A `.jml` file must repeat its class's declarations as they are.

use jmlaw_syntax::{Language, Node};

use super::Checker;
use crate::hierarchy::same_type;
use crate::{Cursor, Flags, ProblemKind, Symbol, Type, Visibility};

impl Checker<'_> {
    pub(super) fn check_specification(&mut self, at: Cursor) {
        if let Some(class) = at.declared_class() {
            self.check_member_names(class);
        }
        let is_member = || at.ancestors().nth(2).is_some_and(|holder| matches!(holder.node(), Node::Class(_)));
        let declares = matches!(at.node(), Node::Class(_) | Node::Method(_))
            || (matches!(at.node(), Node::Variable { .. }) && is_member());
        let Some(ident) = at.ident().filter(|it| declares && !it.name.is_empty()) else { return };
        let fault = match at.declared() {
            _ if at.language() == Language::Jml => None,
            Some(symbol) if self.program.site(symbol) != Some(at.site) => self.difference(at, symbol),
            _ => Some("repeats no declaration of the Java class"),
        };
        if let Some(fault) = fault {
            self.report(at.site, ProblemKind::Contract, format!("`{}` in the `.jml` file {fault}", ident.name));
        }
    }

    fn difference(&self, at: Cursor, original: Symbol) -> Option<&'static str> {
        let program = self.program;
        let differs = |written: Type, declared: &Type| !same_type(&written, declared);
        let (flags, has_other_type) = match (at.node(), original) {
            (_, Symbol::Field(field)) => {
                (program.field(field).flags, differs(at.written_type()?, program.field_type(field)))
            }
            (Node::Method(node), Symbol::Method(method)) => {
                let result = node.result.filter(|_| node.dimensions == 0).map(|result| at.to(result).denoted_type());
                (program.method(method).flags, result.is_some_and(|it| differs(it, &program.signature(method).result)))
            }
            _ => return None,
        };
        let is_renamed = |parameter: Cursor| parameter.declared() == Some(Symbol::Local(parameter.site));
        if has_other_type {
            Some("has another type than in the Java class")
        } else if self.written_access(at) != Some((program.visibility(original), flags & Flags::STATIC)) {
            Some("has other modifiers than in the Java class")
        } else if program.site(original).is_some() && at.parameter_variables().any(is_renamed) {
            Some("names its parameters unlike the Java class")
        } else {
            None
        }
    }

    /// The visibility and `static` that the `.jml` file gives to a member.
    fn written_access(&self, at: Cursor) -> Option<(Visibility, Flags)> {
        let class = self.program.outline(self.file).class(at.enclosing_class()?)?;
        let fields = class.fields.iter().map(|it| (it.site, it.visibility, it.flags));
        let mut members = fields.chain(class.methods.iter().map(|it| (it.site, it.visibility, it.flags)));
        members
            .find(|member| member.0 == Some(at.site))
            .map(|(_, visibility, flags)| (visibility, flags & Flags::STATIC))
    }
}
