//! Variables, local classes, type parameters and labels that take a name which is in use in the same body.

use jmlaw_syntax::{Language, Name, Node, NodeId};

use super::Checker;
use crate::{Cursor, ProblemKind, Symbol};

impl Checker<'_> {
    pub(super) fn check_local_name(&mut self, variable: Cursor) {
        let (Some(ident), Some(declaration)) = (variable.ident(), variable.parent()) else { return };
        let name = ident.name;
        if name == "_" || variable.language() != Language::Java {
            return;
        }
        let is_rival = |other: Cursor| {
            other.span().start < variable.span().start && other.ident().is_some_and(|ident| ident.name == name)
        };
        let is_in_scope = || match declaration.lookup_variable(name) {
            Ok(Some(Symbol::Local(site))) if site.file == self.file => {
                let other = variable.to(site.node);
                is_rival(other) && other.enclosing_class() == variable.enclosing_class()
            }
            _ => false,
        };
        if declared_together(declaration).any(is_rival) || is_in_scope() {
            self.report(variable.site, ProblemKind::Duplicate, format!("a variable `{name}` is already in scope here"));
        }
    }

    pub(super) fn check_local_class_name(&mut self, class: Cursor, name: Name) {
        let outline = self.program.outline(self.file);
        let mut rivals = within_member(class).filter_map(|holder| outline.class_directly_in(holder.site.node, name));
        if rivals.any(|rival| class.to(rival).span().start < class.span().start) {
            self.report(class.site, ProblemKind::Duplicate, format!("a local class `{name}` is already in scope here"));
        }
    }

    pub(super) fn check_type_parameter_name(&mut self, parameter: Cursor) {
        let (Some(ident), Some(owner)) = (parameter.ident(), parameter.parent()) else { return };
        let name = ident.name;
        self.check_type_name(parameter, name);
        let mut earlier = owner.type_parameter_nodes().iter().take_while(|&&node| node != parameter.site.node);
        if earlier.any(|&node| owner.to(node).ident().is_some_and(|other| other.name == name)) {
            self.report(parameter.site, ProblemKind::Duplicate, format!("the type parameter `{name}` is declared twice"));
        }
    }

    pub(super) fn check_label(&mut self, labeled: Cursor) {
        let label_of = |at: Cursor| if let Node::Labeled { label, .. } = at.node() { Some(label.name) } else { None };
        let Some(name) = label_of(labeled) else { return };
        let mut around = within_member(labeled).take_while(|at| !matches!(at.node(), Node::Lambda { .. }));
        if labeled.language() == Language::Java && around.any(|outer| label_of(outer) == Some(name)) {
            self.report(labeled.site, ProblemKind::Duplicate, format!("the label `{name}` is already in use here"));
        }
    }
}

/// The nodes around this one, up to the nearest class.
fn within_member(at: Cursor) -> impl Iterator<Item = Cursor> {
    at.ancestors().skip(1).take_while(|outer| !matches!(outer.node(), Node::Class(_)))
}

/// The variables of a declaration, or of the whole parameter list or record pattern that it is part of.
fn declared_together(declaration: Cursor) -> impl Iterator<Item = Cursor> {
    let patterns = declaration.ancestors().skip(1).take_while(|it| matches!(it.node(), Node::RecordPattern { .. }));
    let declarations: Vec<NodeId> = match (patterns.last(), declaration.parent().map(Cursor::node)) {
        (Some(pattern), _) => pattern.descendants().map(|part| part.site.node).collect(),
        (_, Some(Node::Method(method))) => method.parameters.clone(),
        (_, Some(Node::Lambda { parameters, .. })) => parameters.clone(),
        _ => vec![declaration.site.node],
    };
    let variables_of = move |node: NodeId| match declaration.tree.node(node) {
        Node::Declaration(declaration) => declaration.variables.as_slice(),
        _ => &[],
    };
    declarations.into_iter().flat_map(variables_of).map(move |&variable| declaration.to(variable))
}
