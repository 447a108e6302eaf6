//! The parameters of a method, as they are written.

use jmlaw_syntax::{Node, NodeId};

use crate::{Cursor, MethodId, Symbol};

impl<'p> Cursor<'p> {
    /// The `Variable`s of a `Method`'s parameters.
    pub fn parameter_variables(self) -> impl Iterator<Item = Cursor<'p>> {
        let parameters: &[NodeId] = match self.node() {
            Node::Method(method) => &method.parameters,
            _ => &[],
        };
        parameters.iter().filter_map(move |&parameter| match self.tree.node(parameter) {
            Node::Declaration(declaration) => declaration.variables.first().map(|&variable| self.to(variable)),
            _ => None,
        })
    }

    /// For the `Variable` of a method's parameter: the method, and the position from 0.
    pub fn parameter_position(self) -> Option<(MethodId, usize)> {
        let method = self.parent()?.parent()?;
        let position = method.parameter_variables().position(|variable| variable.site == self.site)?;
        match method.declared()? {
            Symbol::Method(id) => Some((id, position)),
            _ => None,
        }
    }

    /// The type of a parameter's `Declaration` without brackets, arguments and annotations, and its dimensions.
    pub(super) fn parameter_element_type(self) -> Option<(Cursor<'p>, usize)> {
        let Node::Declaration(declaration) = self.node() else { return None };
        let Node::Variable { dimensions, .. } = self.tree.node(*declaration.variables.first()?) else { return None };
        let mut dimensions = usize::from(*dimensions) + usize::from(declaration.is_varargs);
        let mut element = self.to(declaration.ty?).type_head();
        while let Node::ArrayType { element: inner } = element.node() {
            (element, dimensions) = (self.to(*inner).type_head(), dimensions + 1);
        }
        Some((element, dimensions))
    }
}
