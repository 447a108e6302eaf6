//! The scopes of the variables that are no fields (JLS 6.3).

use jmlaw_syntax::{BinaryOp, ClauseKind, Declaration, Name, Node, NodeId, UnaryOp, VariableKind};
use rustc_hash::{FxHashMap, FxHashSet};

use crate::Cursor;

/// The variables of a file, by the nodes that they are in scope in.
#[derive(Default)]
pub(crate) struct Locals {
    names: FxHashSet<Name>,
    /// Each `Variable`, with the part of the node that it is in scope in.
    scopes: FxHashMap<(NodeId, Name), Vec<(Part, NodeId)>>,
    /// For a link of a chain, the outermost link above it that can be reached without passing a scope.
    shortcuts: FxHashMap<NodeId, NodeId>,
}

#[derive(Clone, Copy)]
enum Part {
    /// From this offset on.
    From(u32),
    /// Behind an `if` or a loop, provided that it ends only if its condition had this outcome. That depends on
    /// constants, and so on names: it is decided when asked.
    Behind(NodeId, bool),
}

type Region = (NodeId, Part);

const WHOLE: Part = Part::From(0);

impl Locals {
    fn of(unit: Cursor) -> Locals {
        let mut locals = Locals::default();
        let mut links = Vec::new();
        for at in unit.descendants() {
            links.extend(outer_link(at).map(|outer| (at.site.node, outer.site.node)));
            let Node::Declaration(declaration) = at.node() else { continue };
            for variable in declaration.variables.iter().map(|&variable| at.to(variable)) {
                let Some(name) = variable.ident().filter(|name| name.name != "_") else { continue };
                for (node, part) in regions(at, declaration, Part::From(name.span.start)) {
                    locals.names.insert(name.name);
                    locals.scopes.entry((node, name.name)).or_default().push((part, variable.site.node));
                }
            }
        }
        let scopes: FxHashSet<_> = locals.scopes.keys().map(|(node, _)| *node).collect();
        for (link, outer) in links {
            let further = locals.shortcuts.get(&outer).filter(|_| !scopes.contains(&outer));
            locals.shortcuts.insert(link, *further.unwrap_or(&outer));
        }
        locals
    }

    pub fn has(&self, name: Name) -> bool {
        self.names.contains(&name)
    }

    /// The variables of that name that the node `scope` has brought into scope at `at`, latest first.
    pub fn in_scope(&self, scope: NodeId, name: Name, at: Cursor) -> impl Iterator<Item = NodeId> {
        let covers = move |part: Part| match part {
            Part::From(offset) => offset <= at.span().start,
            Part::Behind(statement, when) => {
                at.to(statement).span().end <= at.span().start && ends_only_when(at.to(statement), when)
            }
        };
        let declared = self.scopes.get(&(scope, name)).into_iter().flatten().rev();
        declared.filter(move |(part, _)| covers(*part)).map(|(_, variable)| *variable)
    }
}

impl<'p> Cursor<'p> {
    /// The node and those around it, without the links of chains that declare nothing. Looking up each name of a long
    /// sum or `else if` chain through all its ancestors would take quadratic time.
    pub(crate) fn surroundings(self) -> impl Iterator<Item = Cursor<'p>> {
        std::iter::successors(Some(self), |&at| {
            let shortcut = outer_link(at).and_then(|_| at.locals().shortcuts.get(&at.site.node));
            shortcut.map(|&link| at.to(link)).or_else(|| at.parent())
        })
    }

    pub(super) fn locals(self) -> &'p Locals {
        self.program.file(self.site.file).locals.get_or_init(|| Locals::of(self.to(self.tree.root())))
    }
}

/// The parent, if both it and the node are of a kind that long chains are made of.
fn outer_link(at: Cursor) -> Option<Cursor> {
    let is_link = |node: &Cursor| {
        matches!(node.node(), Node::Binary { .. } | Node::If { .. } | Node::Call { .. } | Node::Conditional { .. })
    };
    Some(at).filter(is_link)?.parent().filter(is_link)
}

fn whole<'a>(nodes: impl IntoIterator<Item = &'a NodeId>) -> Vec<Region> {
    nodes.into_iter().map(|&node| (node, WHOLE)).collect()
}

fn regions(at: Cursor, declaration: &Declaration, start: Part) -> Vec<Region> {
    let Some(parent) = at.parent() else { return Vec::new() };
    let own = parent.site.node;
    let grandparent = parent.parent().map_or(own, |outer| outer.site.node);
    match (declaration.kind, parent.node()) {
        (VariableKind::Field | VariableKind::EnumConstant, _) => Vec::new(),
        (VariableKind::Component, Node::Class(record)) => whole(record.members.iter().filter(
            |&&member| matches!(at.tree.node(member), Node::Method(method) if method.parameter_list.is_none()),
        )),
        (VariableKind::Pattern, _) => pattern_regions(at),
        (_, Node::Method(_) | Node::Lambda { .. } | Node::Catch { .. }) => vec![(own, WHOLE)],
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
                regions.extend((*left == child).then_some((*right, WHOLE)));
                continue;
            }
            Node::Binary { op: BinaryOp::Implies, left, right } if when && *left == child => {
                regions.push((*right, WHOLE))
            }
            Node::Conditional { condition, then, otherwise } if *condition == child => {
                regions.push((if when { *then } else { *otherwise }, WHOLE));
            }
            Node::Quantified { range, body, .. } if when && *range == Some(child) => regions.push((*body, WHOLE)),
            Node::Case { .. } if when => regions.push((outer.site.node, Part::From(inner.span().end))),
            Node::If { then, otherwise, .. } => {
                regions.extend(whole(&if when { Some(*then) } else { *otherwise }));
                regions.extend(behind(outer, when));
            }
            Node::While { body, .. } if when => regions.push((*body, WHOLE)),
            Node::For { update, body, .. } if when => regions.extend(whole(update.iter().chain([body]))),
            Node::While { .. } | Node::For { .. } | Node::DoWhile { .. } if !when => {
                regions.extend(behind(outer, when))
            }
            _ => {}
        }
        break;
    }
    regions
}

/// The statements that follow one in its block.
fn behind(statement: Cursor, when: bool) -> Option<Region> {
    let block = statement.ancestors().skip(1).find(|outer| !matches!(outer.node(), Node::Labeled { .. }))?;
    let part = Part::Behind(statement.site.node, when);
    matches!(block.node(), Node::Block(_) | Node::Case { .. }).then_some((block.site.node, part))
}

fn ends_only_when(statement: Cursor, when: bool) -> bool {
    let Node::If { then, otherwise, .. } = *statement.node() else { return !statement.is_target_of_break() };
    let completes = |branch: Option<NodeId>| branch.is_none_or(|it| statement.to(it).can_complete_normally());
    completes(Some(then)) == when && completes(otherwise) != when
}
