//! A class's invariants, constraints, `initially` and `represents` clauses, and the parts of any clause.

use jmlaw_syntax::{BinaryOp, Clause, ClauseKind, Modifiers, Node};

use crate::{ClassId, Cursor, Program, Symbol, Visibility};

impl Program {
    /// The clauses of this kind that the class itself states, in source order.
    pub fn own_clauses(&self, class: ClassId, kind: ClauseKind) -> Vec<Cursor<'_>> {
        let Some(declaration) = self.specifying_declaration(Symbol::Class(class)) else { return Vec::new() };
        let Node::Class(node) = declaration.node() else { return Vec::new() };
        let members = node.members.iter().map(|&member| declaration.to(member));
        members.filter(|member| member.clause_kind() == Some(kind)).collect()
    }

    /// The class's own clauses of this kind, then those that its objects inherit, private ones too.
    pub fn all_clauses(&self, class: ClassId, kind: ClauseKind) -> Vec<Cursor<'_>> {
        let of = |owner| {
            let clauses = self.own_clauses(owner, kind).into_iter();
            clauses.filter(move |clause| owner == class || !clause.is_static_clause())
        };
        self.ancestors(class).into_iter().flat_map(of).collect()
    }
}

impl<'p> Cursor<'p> {
    pub fn clause(self) -> Option<&'p Clause> {
        match self.node() {
            Node::Clause(clause) => Some(clause),
            _ => None,
        }
    }

    pub fn clause_kind(self) -> Option<ClauseKind> {
        self.clause().map(|clause| clause.kind)
    }

    pub fn is_static_clause(self) -> bool {
        self.clause().is_some_and(|clause| clause.modifiers.has("static"))
    }

    /// Whether the clause is a `_redundantly` one, which only claims to follow from the others.
    pub fn is_remark(self) -> bool {
        self.clause().is_some_and(|clause| clause.keyword.name.ends_with("_redundantly"))
    }

    /// The `+KEY` and `-KEY` under which the JML at the node's start counts.
    pub fn keys(self) -> &'p str {
        let (comments, start) = (self.tree.comments(), self.span().start);
        let last = comments[..comments.partition_point(|comment| comment.span.start < start)].last();
        last.filter(|comment| start < comment.span.end).map_or("", |it| self.program.text(self.place_of(it.keys)))
    }

    /// Whether it is `requires P else E`, which also says what is thrown where P fails.
    pub fn has_else(self) -> bool {
        self.clause().is_some_and(|clause| clause.kind == ClauseKind::Requires && clause.arguments.len() > 1)
    }

    /// A clause's predicate; for `represents`, the model field's value.
    pub fn predicate(self) -> Option<Cursor<'p>> {
        let clause = self.clause()?;
        let position = match clause.kind {
            ClauseKind::Invariant
            | ClauseKind::Constraint
            | ClauseKind::Initially
            | ClauseKind::Axiom
            | ClauseKind::Requires
            | ClauseKind::Ensures
            | ClauseKind::Assert
            | ClauseKind::Assume
            | ClauseKind::LoopInvariant => 0,
            ClauseKind::Represents | ClauseKind::RepresentsSuchThat | ClauseKind::Signals => 1,
            _ => return None,
        };
        clause.arguments.get(position).map(|&predicate| self.to(predicate))
    }

    /// An expression's operands of `&&`, from left to right, each without its parentheses.
    pub fn conjuncts(self) -> Vec<Cursor<'p>> {
        let (mut pending, mut conjuncts) = (vec![self], Vec::new());
        while let Some(next) = pending.pop().map(Cursor::without_parentheses) {
            match next.node() {
                Node::Binary { op: BinaryOp::And, left, right } => pending.extend([next.to(*right), next.to(*left)]),
                _ => conjuncts.push(next),
            }
        }
        conjuncts
    }

    /// The visibility of the class clause or specification case that holds the node; absent in code, and in the JML
    /// of a body.
    pub fn contract_visibility(self) -> Option<Visibility> {
        let is_member = |outer: &Cursor| outer.parent().is_some_and(|it| matches!(it.node(), Node::Class(_)));
        let is_case = |outer: &Cursor| outer.parent().is_some_and(|it| matches!(it.node(), Node::Spec(_)));
        let holder = self.ancestors().find(|outer| is_member(outer) || is_case(outer))?;
        match holder.node() {
            Node::Clause(clause) => Some(stated_visibility(&clause.modifiers)),
            Node::SpecCase(case) => match (holder.parent()?.parent()?.declared()?, case.behavior) {
                (Symbol::Method(_), Some(_)) => Some(stated_visibility(&case.modifiers)),
                (Symbol::Method(method), None) => Some(self.program.method(method).visibility),
                _ => None,
            },
            _ => None,
        }
    }
}

/// Without a modifier it is package visibility, in an interface too.
fn stated_visibility(modifiers: &Modifiers) -> Visibility {
    let words =
        [("private", Visibility::Private), ("protected", Visibility::Protected), ("public", Visibility::Public)];
    words.into_iter().find(|(word, _)| modifiers.has(word)).map_or(Visibility::Package, |(_, visibility)| visibility)
}
