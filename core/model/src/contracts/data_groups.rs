//! Model fields: what defines them, and which fields are `in` them.

use jmlaw_syntax::{ClauseKind, Node};

use crate::{ClassId, Cursor, FieldId, Program, Symbol};

impl Program {
    /// The `in` and `maps` clauses behind the field's declaration.
    pub fn group_clauses(&self, field: FieldId) -> Vec<Cursor<'_>> {
        let declaration = self.specifying_declaration(Symbol::Field(field)).and_then(Cursor::parent);
        match declaration.map(|declaration| (declaration, declaration.node())) {
            Some((at, Node::Declaration(node))) => node.clauses.iter().map(|&clause| at.to(clause)).collect(),
            _ => Vec::new(),
        }
    }

    /// The groups that the field's `in` clauses name.
    pub fn data_groups(&self, field: FieldId) -> Vec<FieldId> {
        let clauses = self.group_clauses(field).into_iter();
        let clauses = clauses.filter(|clause| clause.clause_kind() == Some(ClauseKind::In));
        clauses.flat_map(Cursor::children).filter_map(named_field).collect()
    }

    /// Whether `assignable group` lets the field change: it is the group, or in it, also through other groups.
    pub fn is_in_group(&self, field: FieldId, group: FieldId) -> bool {
        let mut reached = vec![field];
        let mut next = 0;
        while let Some(&member) = reached.get(next) {
            let fresh: Vec<_> = self.data_groups(member).into_iter().filter(|it| !reached.contains(it)).collect();
            reached.extend(fresh);
            next += 1;
        }
        reached.contains(&group)
    }

    /// The `represents` clause that the class itself has for the model field.
    pub fn own_represents(&self, class: ClassId, field: FieldId) -> Option<Cursor<'_>> {
        let kinds = [ClauseKind::Represents, ClauseKind::RepresentsSuchThat];
        let mut clauses = kinds.into_iter().flat_map(|kind| self.own_clauses(class, kind));
        clauses.find(|clause| clause.represented_field() == Some(field))
    }

    /// The `represents` clause that defines the model field for an object of exactly `class`.
    pub fn represents(&self, class: ClassId, field: FieldId) -> Option<Cursor<'_>> {
        self.ancestors(class).into_iter().find_map(|owner| self.own_represents(owner, field))
    }
}

impl Cursor<'_> {
    /// The model field that a `represents` clause defines.
    pub fn represented_field(self) -> Option<FieldId> {
        let clause = self.clause()?;
        let defines = matches!(clause.kind, ClauseKind::Represents | ClauseKind::RepresentsSuchThat);
        named_field(self.to(*clause.arguments.first().filter(|_| defines)?))
    }
}

fn named_field(name: Cursor) -> Option<FieldId> {
    match name.symbol()? {
        Symbol::Field(field) => Some(field),
        _ => None,
    }
}
