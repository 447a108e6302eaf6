//! Declarations of variables, of every kind.

use thin_vec::thin_vec;

use super::Parser;
use super::modifiers::Prefix;
use crate::{Declaration, Modifiers, Node, NodeId, Nodes, Parsed, VariableKind};

impl Declaration {
    pub(super) fn new(kind: VariableKind, modifiers: Modifiers, ty: Option<NodeId>, variables: Nodes) -> Box<Self> {
        Box::new(Declaration { kind, modifiers, ty, is_varargs: false, variables, clauses: Nodes::new() })
    }
}

impl Parser<'_> {
    /// Modifiers, a type and variables, without a semicolon.
    pub(super) fn declaration(&mut self, kind: VariableKind) -> Parsed {
        let prefix = self.modifiers()?;
        let ty = self.local_type()?;
        let declaration = self.variables(prefix.modifiers, kind, ty)?;
        Ok(self.add(prefix.start, Node::Declaration(declaration)))
    }

    pub(super) fn variables(
        &mut self,
        mut modifiers: Modifiers,
        kind: VariableKind,
        ty: NodeId,
    ) -> Parsed<Box<Declaration>> {
        let mut variables = thin_vec![self.variable(&mut modifiers, true)?];
        // In `\let int a = 1, long b = 2`, a type behind the comma starts another declaration.
        while !(kind == VariableKind::Bound && self.is_variable_at(self.next + 1)) && self.eat(",") {
            variables.push(self.variable(&mut modifiers, true)?);
        }
        Ok(Declaration::new(kind, modifiers, Some(ty), variables))
    }

    pub(super) fn variable(&mut self, modifiers: &mut Modifiers, may_have_value: bool) -> Parsed {
        let name = self.ident()?;
        let dimensions = self.dimensions(0, modifiers)?;
        let init = if may_have_value { self.after("=", Self::initializer)? } else { None };
        Ok(self.add(name.span.start, Node::Variable { name, dimensions, init }))
    }

    pub(super) fn parameter(&mut self, kind: VariableKind) -> Parsed {
        let prefix = self.modifiers()?;
        let mut ty = self.local_type()?;
        let is_varargs = self.text_at(self.skip_bracket_modifiers(self.next)) == "...";
        if is_varargs {
            let mut modifiers = Modifiers::default();
            self.bracket_modifiers(&mut modifiers)?;
            ty = self.annotated(self.builder.span(ty).start, modifiers, ty);
            self.expect("...")?;
        }
        self.lone_variable(prefix, kind, Some(ty), is_varargs)
    }

    /// The name behind a type, where only one variable may be declared and it has no value.
    pub(super) fn lone_variable(
        &mut self,
        mut prefix: Prefix,
        kind: VariableKind,
        ty: Option<NodeId>,
        is_varargs: bool,
    ) -> Parsed {
        let variables = thin_vec![self.variable(&mut prefix.modifiers, false)?];
        let mut declaration = Declaration::new(kind, prefix.modifiers, ty, variables);
        declaration.is_varargs = is_varargs;
        Ok(self.add(prefix.start, Node::Declaration(declaration)))
    }
}
