//! What is taken for granted: facts, invariants, and that non-null fields are not null.

use jmlaw_model::{ClassId, Cursor, Flags, MethodId, Program, Symbol};

use super::heap::{Heap, Location};
use super::{Evaluator, THIS, hierarchy};
use crate::logic::{Term, with_relevant};

/// Where invariants hold.
#[derive(Default)]
pub(super) struct Trust {
    heaps: Vec<Heap>,
    /// Trusted once invariants are assumed.
    on_request: Vec<Heap>,
    is_requested: bool,
    /// The heaps before and after each call that keeps invariants.
    pub calls: Vec<(Heap, Heap)>,
    /// The non-null fields that were read.
    non_null: Vec<Location>,
}

impl Evaluator<'_> {
    /// What holds only under a quantifier is dropped.
    pub fn assume(&mut self, fact: Term) {
        if fact.is_closed() && !self.facts.contains(&fact) {
            self.facts.push(fact);
        }
    }

    pub fn trust_entry(&mut self) {
        self.trust.heaps.push(self.frame.entry);
    }

    pub fn trust_entry_on_request(&mut self) {
        self.trust.on_request.push(self.frame.entry);
    }

    pub fn trust_now(&mut self) {
        self.trust.heaps.push(self.state.heap);
    }

    /// The clauses hold of the object in the trusted heaps, and calls keep them.
    pub fn assume_invariants(&mut self, clauses: &[Cursor], object: &Term) {
        self.trust.is_requested = true;
        self.trust.heaps.append(&mut self.trust.on_request);
        self.assume_where_trusted(|evaluator| evaluator.clauses_hold(clauses, object));
        for location in self.trust.non_null.clone() {
            self.assume_non_null(&location);
        }
    }

    pub(super) fn note_non_null(&mut self, location: Location) {
        if !self.trust.non_null.contains(&location) {
            self.assume_non_null(&location);
            self.trust.non_null.push(location);
        }
    }

    fn assume_non_null(&mut self, location: &Location) {
        self.assume_where_trusted(|evaluator| evaluator.heaps.read(evaluator.state.heap, location).as_boolean());
    }

    fn assume_where_trusted(&mut self, holds: impl Fn(&mut Self) -> Term) {
        let holds_in = |evaluator: &mut Self, heap| evaluator.in_heap(heap, &holds);
        for heap in self.trust.heaps.clone() {
            let fact = holds_in(self, heap);
            self.assume(fact);
        }
        for (before, after) in if self.trust.is_requested { self.trust.calls.clone() } else { Vec::new() } {
            let fact = holds_in(self, before).implies(&holds_in(self, after));
            self.assume(fact);
        }
    }

    pub(super) fn in_heap<T>(&mut self, heap: Heap, evaluate: impl FnOnce(&mut Self) -> T) -> T {
        let now = std::mem::replace(&mut self.state.heap, heap);
        let answer = evaluate(self);
        self.state.heap = now;
        answer
    }

    /// That the predicates of these class clauses hold of the object now.
    pub fn clauses_hold(&mut self, clauses: &[Cursor], object: &Term) -> Term {
        let this = std::mem::replace(&mut self.frame.this, object.clone());
        let hold = Term::all(clauses.iter().filter_map(|clause| Some(self.claim(clause.predicate()?).holds())));
        self.frame.this = this;
        hold
    }

    /// That the object's non-null fields, as far as the class has them, are not null now.
    pub fn non_null_fields(&mut self, class: ClassId, object: &Term) -> Term {
        let program = self.program;
        let mut fields: Vec<_> = program.ancestors(class).into_iter().flat_map(|owner| program.fields(owner)).collect();
        fields.retain(|&field| {
            program.is_non_null(Symbol::Field(field))
                && !program.field(field).flags.intersects(Flags::STATIC | Flags::MODEL)
        });
        Term::all(fields.into_iter().map(|field| self.read_field(program, field, object.clone()).as_boolean()))
    }

    pub fn non_null_arguments(&self, program: &Program, method: MethodId) -> Term {
        Term::all(self.promised_arguments(program, method).iter().map(|(_, argument)| argument.as_boolean()))
    }

    /// The arrays that are passed as non-null arguments hold no null now.
    pub(super) fn assume_non_null_elements(&mut self, method: MethodId) {
        for (parameter, argument) in self.promised_arguments(self.program, method) {
            self.assume(argument.as_boolean().implies(&self.holds_no_null(&argument, &parameter.ty())));
        }
    }

    /// The method's non-null parameters, each with its argument.
    fn promised_arguments<'c>(&self, program: &'c Program, method: MethodId) -> Vec<(Cursor<'c>, Term)> {
        let declaration = program.specifying_declaration(Symbol::Method(method));
        let parameters =
            declaration.into_iter().flat_map(Cursor::parameter_variables).zip(self.frame.arguments.clone());
        parameters.filter(|(parameter, _)| parameter.declared().is_some_and(|it| program.is_non_null(it))).collect()
    }

    pub fn non_null_result(&self, program: &Program, method: MethodId) -> Term {
        Term::truth(program.is_non_null(Symbol::Method(method))).implies(&self.frame.result.as_boolean())
    }

    /// The formula with what is known of its parts.
    pub fn with_background(&self, formula: &Term) -> Term {
        let facts = [&self.facts[..], std::slice::from_ref(&self.state.reach)].concat();
        let known =
            with_relevant(formula, &facts, |function| &*function.name == THIS || hierarchy::is_type_test(function));
        let typed = known.and(&hierarchy::declared_types(&known, &self.heaps.typed));
        typed.and(&hierarchy::axioms(self.program, &typed))
    }
}
