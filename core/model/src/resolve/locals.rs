//! The scopes of the variables that are no fields (JLS 6.3).

use jmlaw_syntax::{BinaryOp, ClauseKind, Declaration, Name, Node, NodeId, UnaryOp, VariableKind};
use rustc_hash::{FxHashMap, FxHashSet};

use crate::Cursor;

/// The variables of a file, by the nodes that they are in scope in.
#[derive(Default)]
pub(super) struct Locals {
    names: FxHashSet<Name>,
    /// Each `Variable`, with the offset in the node at which its scope starts.
    scopes: FxHashMap<(NodeId, Name), Vec<(u32, NodeId)>>,
}

/// A node, from an offset on.
type Region = (NodeId, u32);

impl Locals {
    fn of(unit: Cursor) -> Locals {
        let mut locals = Locals::default();
        for at in unit.descendants() {
            let Node::Declaration(declaration) = at.node() else { continue };
            for variable in declaration.variables.iter().map(|&variable| at.to(variable)) {
                let Some(name) = variable.ident().filter(|name| name.name != "_") else { continue };
                for (node, from) in regions(at, declaration, name.span.start) {
                    locals.names.insert(name.name);
                    locals.scopes.entry((node, name.name)).or_default().push((from, variable.site.node));
                }
            }
        }
        locals
    }

    pub fn has(&self, name: Name) -> bool {
        self.names.contains(&name)
    }

    /// The variables of that name that the node `scope` has brought into scope at the offset, latest first.
    pub fn in_scope(&self, scope: NodeId, name: Name, offset: u32) -> impl Iterator<Item = NodeId> {
        let declared = self.scopes.get(&(scope, name)).into_iter().flatten().rev();
        declared.filter(move |(from, _)| *from <= offset).map(|(_, variable)| *variable)
    }
}

impl<'p> Cursor<'p> {
    pub(super) fn locals(self) -> &'p Locals {
        self.file_answers().locals.get_or_init(|| Locals::of(self.to(self.tree.root())))
    }
}

fn whole<'a>(nodes: impl IntoIterator<Item = &'a NodeId>) -> Vec<Region> {
    nodes.into_iter().map(|&node| (node, 0)).collect()
}

fn regions(at: Cursor, declaration: &Declaration, start: u32) -> Vec<Region> {
    let Some(parent) = at.parent() else { return Vec::new() };
    let own = parent.site.node;
    let grandparent = parent.parent().map_or(own, |outer| outer.site.node);
    match (declaration.kind, parent.node()) {
        (VariableKind::Field | VariableKind::EnumConstant, _) => Vec::new(),
        (VariableKind::Component, Node::Class(record)) => whole(record.members.iter().filter(
            |&&member| matches!(at.tree.node(member), Node::Method(method) if method.parameter_list.is_none()),
        )),
        (VariableKind::Pattern, _) => pattern_regions(at),
        (_, Node::Method(_) | Node::Lambda { .. } | Node::Catch { .. }) => vec![(own, 0)],
        (_, Node::ForEach { spec, body, variable, .. }) if *variable == at.site.node => {
            whole(spec.iter().chain([body]))
        }
        (_, Node::For { spec, .. }) => [whole(spec), vec![(own, start)]].concat(),
        (_, Node::Try { resources, body, .. }) => resources.iter().chain([body]).map(|&it| (it, start)).collect(),
        (_, Node::Case { .. }) => vec![(grandparent, start)],
        (_, Node::Clause(clause)) if clause.kind == ClauseKind::Binding => vec![(grandparent, start)],
        _ => vec![(own, start)],
    }
}

/// Follows a pattern variable outwards, for as long as a condition's outcome implies that the pattern matched.
fn pattern_regions(declaration: Cursor) -> Vec<Region> {
    let mut regions = Vec::new();
    let mut when = true;
    for (inner, outer) in declaration.ancestors().zip(declaration.ancestors().skip(1)) {
        let child = inner.site.node;
        match outer.node() {
            Node::RecordPattern { .. } | Node::InstanceOf { .. } | Node::Parenthesized(_) => continue,
            Node::Unary { op: UnaryOp::Not, .. } => {
                when = !when;
                continue;
            }
            Node::Binary { op: op @ (BinaryOp::And | BinaryOp::Or), left, right } if when == (*op == BinaryOp::And) => {
                regions.extend((*left == child).then_some((*right, 0)));
                continue;
            }
            Node::Binary { op: BinaryOp::Implies, left, right } if when && *left == child => regions.push((*right, 0)),
            Node::Conditional { condition, then, otherwise } if *condition == child => {
                regions.push((if when { *then } else { *otherwise }, 0));
            }
            Node::Quantified { range, body, .. } if when && *range == Some(child) => regions.push((*body, 0)),
            Node::Case { .. } if when => regions.push((outer.site.node, inner.span().end)),
            Node::If { then, otherwise, .. } => {
                let (matched, failed) = if when { (Some(*then), *otherwise) } else { (*otherwise, Some(*then)) };
                regions.extend(whole(&matched));
                let falls = |branch: Option<NodeId>| branch.is_none_or(|it| outer.to(it).may_fall_through());
                regions.extend(after(outer).filter(|_| falls(matched) && !falls(failed)));
            }
            Node::While { body, .. } if when => regions.push((*body, 0)),
            Node::For { update, body, .. } if when => regions.extend(whole(update.iter().chain([body]))),
            Node::While { .. } | Node::For { .. } | Node::DoWhile { .. } if !when && !outer.is_left_by_break() => {
                regions.extend(after(outer));
            }
            _ => {}
        }
        break;
    }
    regions
}

/// The statements that follow one in its block.
fn after(statement: Cursor) -> Option<Region> {
    let block = statement.ancestors().skip(1).find(|outer| !matches!(outer.node(), Node::Labeled { .. }))?;
    matches!(block.node(), Node::Block(_) | Node::Case { .. }).then(|| (block.site.node, statement.span().end))
}
