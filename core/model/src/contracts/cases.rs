//! A method's specification cases, own and inherited.

use jmlaw_syntax::{ClauseKind, Node};

use crate::{Cursor, MethodId, Program, Symbol};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Behavior {
    Lightweight,
    /// `behavior`
    General,
    /// `normal_behavior`: nothing is thrown.
    Normal,
    /// `exceptional_behavior`: the method does not return.
    Exceptional,
    /// A model program and the like.
    Other,
}

/// One way through a case's `{| ... also ... |}` groups.
#[derive(Clone)]
pub struct FlatCase<'p> {
    /// The method that states the case; its clauses name that method's parameters.
    pub method: MethodId,
    /// The top-level `SpecCase`; absent for the default case, which has no clauses.
    pub written: Option<Cursor<'p>>,
    pub behavior: Behavior,
    /// In source order, those before a group included.
    pub clauses: Vec<Cursor<'p>>,
}

impl<'p> FlatCase<'p> {
    /// Allows every call, and promises nothing.
    pub fn default_of(method: MethodId) -> FlatCase<'p> {
        FlatCase { method, written: None, behavior: Behavior::Lightweight, clauses: Vec::new() }
    }

    pub fn clauses_of(&self, kind: ClauseKind) -> impl Iterator<Item = Cursor<'p>> {
        self.clauses.iter().copied().filter(move |clause| clause.clause_kind() == Some(kind))
    }

    pub fn predicates(&self, kind: ClauseKind) -> Vec<Cursor<'p>> {
        self.clauses_of(kind).filter_map(Cursor::predicate).collect()
    }
}

impl Program {
    /// The top-level `SpecCase`s that the method itself states.
    pub fn written_cases(&self, method: MethodId) -> Vec<Cursor<'_>> {
        let Some(declaration) = self.specifying_declaration(Symbol::Method(method)) else { return Vec::new() };
        let Node::Method(node) = declaration.node() else { return Vec::new() };
        match node.spec.map(|spec| declaration.tree.node(spec)) {
            Some(Node::Spec(spec)) => spec.cases.iter().map(|&case| declaration.to(case)).collect(),
            _ => Vec::new(),
        }
    }

    /// The cases that the method adds. Without a specification, a method that overrides adds none, and any other has
    /// the default case.
    pub fn own_cases(&self, method: MethodId) -> Vec<FlatCase<'_>> {
        let written = self.written_cases(method);
        if written.is_empty() && self.overridden(method).is_empty() {
            return vec![FlatCase::default_of(method)];
        }
        written.into_iter().flat_map(|case| case.flat_cases(method)).collect()
    }

    /// The method's own cases, then the inherited ones: its contract is their join.
    pub fn all_cases(&self, method: MethodId) -> Vec<FlatCase<'_>> {
        let inherited = self.overridden(method).into_iter().flat_map(|owner| self.own_cases(owner));
        let is_passed_on = |case: &FlatCase| !case.written.is_some_and(Cursor::is_code_case);
        self.own_cases(method).into_iter().chain(inherited.filter(is_passed_on)).collect()
    }
}

impl<'p> Cursor<'p> {
    /// The kind of a `SpecCase`.
    pub fn behavior(self) -> Behavior {
        let Node::SpecCase(case) = self.node() else { return Behavior::Other };
        let Some(keyword) = case.behavior else { return Behavior::Lightweight };
        match keyword.name.strip_suffix("behavior").or_else(|| keyword.name.strip_suffix("behaviour")) {
            Some("") => Behavior::General,
            Some("normal_") => Behavior::Normal,
            Some("exceptional_") => Behavior::Exceptional,
            _ => Behavior::Other,
        }
    }

    /// Whether a `SpecCase` binds only its own body, and no override.
    pub fn is_code_case(self) -> bool {
        self.node().modifiers().is_some_and(|modifiers| modifiers.has("code"))
    }

    /// The ways through a top-level `SpecCase` of `method`.
    pub fn flat_cases(self, method: MethodId) -> Vec<FlatCase<'p>> {
        let case = |clauses| FlatCase { method, written: Some(self), behavior: self.behavior(), clauses };
        self.clause_paths().into_iter().map(case).collect()
    }

    fn clause_paths(self) -> Vec<Vec<Cursor<'p>>> {
        match self.node() {
            Node::SpecCase(case) => case.clauses.iter().fold(vec![Vec::new()], |heads, &part| {
                let tails = self.to(part).clause_paths();
                heads.iter().flat_map(|head| tails.iter().map(move |tail| [&head[..], tail].concat())).collect()
            }),
            Node::SpecGroup { cases } => cases.iter().flat_map(|&case| self.to(case).clause_paths()).collect(),
            _ => vec![vec![self]],
        }
    }
}
