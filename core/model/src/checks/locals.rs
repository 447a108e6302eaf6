//! Variables, local classes, type parameters and labels that take a name which is in use in the same body.

use jmlaw_syntax::{BinaryOp, Language, Name, Node, NodeId, UnaryOp};

use super::Checker;
use crate::{Cursor, ProblemKind};

impl Checker<'_> {
    pub(super) fn check_local_name(&mut self, variable: Cursor) {
        let (Some(ident), Some(declaration)) = (variable.ident(), variable.parent()) else { return };
        let name = ident.name;
        if name == "_" || variable.language() != Language::Java {
            return;
        }
        let is_rival = |other: Cursor| other.span().start < variable.span().start;
        let is_in_scope = within_member(variable).any(|scope| variable.locals_from(scope, name).any(is_rival));
        if is_in_scope
            || introduced_alongside(declaration).any(|it| is_rival(it) && it.ident().map(|it| it.name) == Some(name))
        {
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
            self.report(
                parameter.site,
                ProblemKind::Duplicate,
                format!("the type parameter `{name}` is declared twice"),
            );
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

/// The pattern variables that one pattern or condition would introduce together with this declaration's (JLS 6.3.1).
fn introduced_alongside(declaration: Cursor) -> impl Iterator<Item = Cursor> {
    let own = junctions(declaration);
    let variables = own.last().map(|outermost| declaration.to(outermost.0)).into_iter().flat_map(Cursor::descendants);
    let meets = move |other: Cursor| junctions(other).iter().any(|junction| own.contains(junction));
    variables.filter(move |it| matches!(it.node(), Node::Variable { .. }) && it.parent().is_some_and(&meets))
}

/// The record patterns and logical operators that a pattern's match is carried up to, each with the outcome that
/// implies the match.
fn junctions(declaration: Cursor) -> Vec<(NodeId, bool)> {
    let (mut junctions, mut when) = (Vec::new(), true);
    for outer in declaration.ancestors().skip(1) {
        match outer.node() {
            Node::InstanceOf { .. } | Node::Parenthesized(_) => {}
            Node::Unary { op: UnaryOp::Not, .. } => when = !when,
            Node::RecordPattern { .. } => junctions.push((outer.site.node, when)),
            Node::Binary { op: op @ (BinaryOp::And | BinaryOp::Or), .. } => {
                junctions.push((outer.site.node, when));
                if when != (*op == BinaryOp::And) {
                    break;
                }
            }
            _ => break,
        }
    }
    junctions
}
