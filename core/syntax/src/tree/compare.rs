//! Whether two pieces of code are the same as parsed.

use std::mem::discriminant;

use super::{Clause, ClauseKind, Ident, Node, NodeId, Tree};
use crate::keywords::canonical;

impl Tree {
    /// Whether two pieces of code are the same as parsed: layout, comments, Javadoc, parentheses and the spelling of
    /// synonyms are free.
    pub fn same_syntax(&self, id: NodeId, other: &Tree, other_id: NodeId) -> bool {
        let name = |node: &Node| node.ident().map(|ident| ident.name);
        let mut pending = vec![(id, other_id)];
        while let Some((id, other_id)) = pending.pop() {
            let (ours, theirs) = (self.inside_parentheses(id), other.inside_parentheses(other_id));
            if name(ours) != name(theirs) || !ours.same_form(theirs) {
                return false;
            }
            pending.extend(ours.parts().concat().into_iter().zip(theirs.parts().concat()));
        }
        true
    }

    pub(super) fn inside_parentheses(&self, mut id: NodeId) -> &Node {
        while let Node::Parenthesized(inner) = self.node(id) {
            id = *inner;
        }
        self.node(id)
    }
}

impl Node {
    /// Whether two nodes agree in all but their `ident`, their positions, their Javadoc and what their children are.
    /// The order of modifiers is free, and so is the `also` before a case. The text of an `Informal` is not in the tree,
    /// so any two agree.
    pub fn same_form(&self, other: &Node) -> bool {
        let sizes = |node: &Node| node.parts().iter().map(|part| part.len()).collect::<Vec<_>>();
        discriminant(self) == discriminant(other)
            && self.same_details(other)
            && self.ident().is_some() == other.ident().is_some()
            && self.modifier_words() == other.modifier_words()
            && sizes(self) == sizes(other)
    }

    fn parts(&self) -> Vec<&[NodeId]> {
        let mut parts = Vec::new();
        self.each_part(&mut |part| parts.push(part));
        parts
    }

    fn modifier_words(&self) -> Vec<(&str, bool)> {
        let modifiers = self.modifiers().into_iter().flat_map(|modifiers| &modifiers.words);
        let mut words: Vec<_> = modifiers.map(|modifier| (meaning(modifier.word).0, modifier.is_jml)).collect();
        words.sort_unstable();
        words
    }

    /// Compares the fields that are neither children, nor the name, nor modifiers.
    fn same_details(&self, other: &Node) -> bool {
        use Node::*;
        match (self, other) {
            (Import(a), Import(b)) => a.kind == b.kind,
            (Module { name: a, .. }, Module { name: b, .. }) => a == b,
            (Directive { keyword: a, module: m, .. }, Directive { keyword: b, module: n, .. }) => {
                a.name == b.name && m == n
            }
            (Class(a), Class(b)) => a.kind == b.kind,
            (Method(a), Method(b)) => {
                a.dimensions == b.dimensions && a.parameter_list.is_some() == b.parameter_list.is_some()
            }
            (Declaration(a), Declaration(b)) => a.kind == b.kind && a.is_varargs == b.is_varargs,
            (Variable { dimensions: a, .. }, Variable { dimensions: b, .. })
            | (NewArray { dimensions: a, .. }, NewArray { dimensions: b, .. }) => a == b,
            (PrimitiveType(a), PrimitiveType(b)) => a == b,
            (JmlType(a), JmlType(b))
            | (Builtin { keyword: a, .. }, Builtin { keyword: b, .. })
            | (Quantified { keyword: a, .. }, Quantified { keyword: b, .. }) => a.name == b.name,
            (Wildcard { is_super: a, .. }, Wildcard { is_super: b, .. })
            | (ConstructorCall { is_super: a, .. }, ConstructorCall { is_super: b, .. })
            | (Switch { is_expression: a, .. }, Switch { is_expression: b, .. })
            | (ParamTag { is_type: a, .. }, ParamTag { is_type: b, .. }) => a == b,
            (Literal(a), Literal(b)) => a == b,
            (Unary { op: a, .. }, Unary { op: b, .. }) => a == b,
            (Binary { op: a, .. }, Binary { op: b, .. }) => a == b,
            (Assign { op: a, .. }, Assign { op: b, .. }) => a == b,
            (Chain { ops: a, .. }, Chain { ops: b, .. }) => a == b,
            (Case { is_default: a, is_arrow: m, .. }, Case { is_default: b, is_arrow: n, .. }) => a == b && m == n,
            (Clause(a), Clause(b)) => same_keyword(a, b) && a.marks == b.marks,
            (SpecCase(a), SpecCase(b)) => a.behavior.map(meaning) == b.behavior.map(meaning),
            (MemberLink { parameters: a, .. }, MemberLink { parameters: b, .. }) => a.is_some() == b.is_some(),
            _ => true,
        }
    }
}

fn same_keyword(a: &Clause, b: &Clause) -> bool {
    // A loop's frame may be spelt as a method's is.
    let are_frames = a.kind == ClauseKind::Assignable && meaning(a.keyword).1 == meaning(b.keyword).1;
    a.kind == b.kind && (are_frames || meaning(a.keyword) == meaning(b.keyword))
}

fn meaning(keyword: Ident) -> (&'static str, bool) {
    canonical(keyword.name.as_str())
}
