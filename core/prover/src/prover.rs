//! One question to the prover: a moment, what is taken for granted there, and the claims to decide.

use jmlaw_model::{ClassId, Cursor, FieldId, Flags, MethodId, Program, Symbol, Type};
use jmlaw_syntax::ClauseKind;

use crate::logic::{Search, Term, UNMODELLED, ask, search};
use crate::meaning::{Evaluator, Kind};
use crate::{Claim, Decider, Verdict};

/// How many values a counterexample shows.
const SHOWN_VALUES: usize = 8;

pub struct Prover<'p> {
    pub(crate) program: &'p Program,
    pub(crate) class: ClassId,
    pub(crate) method: Option<MethodId>,
    pub(crate) evaluator: Evaluator<'p>,
}

impl<'p> Prover<'p> {
    /// Any object of the class between two calls. `\old` is any earlier such moment. Non-null fields are not null.
    pub fn for_class(program: &'p Program, class: ClassId) -> Prover<'p> {
        let mut prover = Prover::new(program, &[class], None);
        prover.evaluator.pass_time();
        prover.evaluator.trust_entry();
        prover.evaluator.trust_now();
        prover
    }

    /// Any call of the method: `requires` and `\old` speak of its entry, and all else of its exit. Non-null
    /// parameters, results and fields are not null.
    pub fn for_method(program: &'p Program, method: MethodId) -> Prover<'p> {
        Prover::for_methods(program, &[method])
    }

    /// Any call of one of several methods with the same parameter types, whose contracts are to be compared.
    pub fn for_methods(program: &'p Program, methods: &[MethodId]) -> Prover<'p> {
        let classes: Vec<_> = methods.iter().map(|method| method.class).collect();
        let mut prover = Prover::new(program, &classes, Some(methods[0]));
        let is_constructor = program.method(methods[0]).flags.contains(Flags::CONSTRUCTOR);
        if is_constructor || !methods.iter().all(|&method| program.is_pure(method)) {
            prover.evaluator.pass_time();
        }
        if !methods.iter().any(|&method| program.is_helper(method)) {
            prover.evaluator.trust_now();
            if !is_constructor {
                prover.evaluator.trust_entry();
            }
        }
        let promised = |method| {
            prover.evaluator.non_null_arguments(program, method).and(&prover.evaluator.non_null_result(program, method))
        };
        let promises = Term::any(methods.iter().copied().map(promised));
        prover.evaluator.assume(promises);
        prover
    }

    pub(crate) fn new(program: &'p Program, classes: &[ClassId], method: Option<MethodId>) -> Prover<'p> {
        Prover { program, class: classes[0], method, evaluator: Evaluator::new(program, classes, method) }
    }

    /// Takes two fields, or two methods, for one. It counts for the claims that are made afterwards.
    pub fn identify(&mut self, member: Symbol, other: Symbol) {
        self.evaluator.identify(member, other);
    }

    /// What a boolean expression, of code or of a contract, says at this moment.
    pub fn claim(&mut self, predicate: Cursor) -> Claim {
        self.evaluator.claim(predicate)
    }

    /// The predicates in order, each under those before it.
    pub fn claim_all<'c>(&mut self, predicates: impl IntoIterator<Item = Cursor<'c>>) -> Claim {
        Claim::all(predicates.into_iter().map(|predicate| self.claim(predicate)))
    }

    pub fn is_non_null(&mut self, expression: Cursor) -> Claim {
        self.evaluator.observe(|evaluator| evaluator.value(expression).as_boolean())
    }

    /// That a cast of the expression to the type cannot fail.
    pub fn fits(&mut self, expression: Cursor, ty: &Type) -> Claim {
        self.evaluator.observe(|evaluator| {
            let value = evaluator.value(expression);
            value.as_boolean().implies(&evaluator.is_instance(&value, &expression.program.erasure(ty)))
        })
    }

    /// That the expression's value lies in the range of the type, if that is an integral one.
    pub fn is_in_range(&mut self, expression: Cursor, ty: &Type) -> Claim {
        match (Kind::of(&expression.ty()), Kind::of(ty)) {
            (Kind::Integral(_), Kind::Integral(Some(range))) => {
                self.evaluator.observe(|it| it.value(expression).within(range))
            }
            _ => Claim::all([]),
        }
    }

    /// That the method's parameter at this position, from 0, could be `non_null`.
    pub fn argument_is_non_null(&mut self, position: usize) -> Claim {
        let ty = self.method.and_then(|method| self.program.signature(method).parameters.get(position));
        Claim::total(ty.map_or(Term::truth(false), |ty| self.evaluator.argument_holds_no_null(position, ty)))
    }

    /// That the method's result could be `non_null`.
    pub fn result_is_non_null(&mut self) -> Claim {
        let ty = self.method.map(|method| &self.program.signature(method).result);
        Claim::total(ty.map_or(Term::truth(false), |ty| self.evaluator.holds_no_null(&self.evaluator.frame.result, ty)))
    }

    /// That a static field, or a field of `this`, could be `non_null`.
    pub fn field_is_non_null(&mut self, field: FieldId) -> Claim {
        let program = self.program;
        if program.is_constant_field(field) {
            return Claim::all([]);
        }
        self.evaluator.observe(|evaluator| {
            let value = evaluator.read_field(program, field, evaluator.frame.this.clone());
            evaluator.holds_no_null(&value, program.field_type(field))
        })
    }

    pub fn assume(&mut self, claim: &Claim) {
        self.evaluator.assume(claim.holds());
    }

    /// Takes the class's own and inherited invariants for granted, wherever JML does.
    pub fn assume_invariants(&mut self) {
        self.assume_invariants_if(|_| true);
    }

    /// The same, for the clauses that pass the test.
    pub fn assume_invariants_if(&mut self, test: impl Fn(Cursor<'p>) -> bool) {
        let is_static = self.method.is_some_and(|method| self.program.method(method).flags.contains(Flags::STATIC));
        let mut clauses = self.program.all_clauses(self.class, ClauseKind::Invariant);
        clauses.retain(|&clause| test(clause) && (!is_static || clause.is_static_clause()));
        let this = self.evaluator.frame.this.clone();
        self.evaluator.assume_invariants(&clauses, &this);
    }

    /// Whether the claim holds wherever all that is assumed does.
    pub fn prove(&self, claim: &Claim) -> Verdict {
        let doubt = claim.holds().not();
        if doubt.is(false) {
            return Verdict::Yes(Decider::BuiltIn);
        }
        let formula = self.evaluator.with_background(&doubt);
        let labels = self.evaluator.labels_in(&doubt);
        let watched: Vec<Term> = labels.iter().map(|label| label.term.clone()).collect();
        let own = search(&formula, &watched);
        let is_open = matches!(own, Search::Undecided(reason) if reason != UNMODELLED);
        let solver = self.program.world().solver.as_deref().filter(|_| is_open);
        let second_opinion = solver.and_then(|solver| Some((ask(solver, &formula, &watched)?, Decider::Z3)));
        let (answer, by) = second_opinion.unwrap_or((own, Decider::BuiltIn));
        match answer {
            Search::Impossible => Verdict::Yes(by),
            Search::Found(values) => {
                let shown = labels.iter().zip(values).filter_map(|(label, value)| Some(label.show(value?)));
                Verdict::No { by, counterexample: shown.take(SHOWN_VALUES).collect::<Vec<_>>().join(", ") }
            }
            Search::Undecided(reason) => Verdict::Unknown(reason.to_owned()),
        }
    }

    /// Whether the predicates `new`, read in order, can stand for `old`: they hold in the same states, and each is
    /// defined where it must be.
    pub fn can_replace(&mut self, old: &[Cursor], new: &[Cursor]) -> Verdict {
        let [whole, new_whole] = [old, new].map(|list| self.claim_all(list.iter().copied()).holds());
        let is_equivalent = self.prove(&Claim::total(whole.equals(&new_whole)));
        if is_equivalent.is_yes() { Verdict::all([is_equivalent, self.stay_defined(old, new)]) } else { is_equivalent }
    }

    /// Whether each of the predicates `new`, read in order, is defined wherever those of `old` were. A node that is in
    /// both lists need only stay defined if it provably was.
    pub fn stay_defined(&mut self, old: &[Cursor], new: &[Cursor]) -> Verdict {
        let before: Vec<Claim> = old.iter().map(|&predicate| self.claim(predicate)).collect();
        let after: Vec<Claim> = new.iter().map(|&predicate| self.claim(predicate)).collect();
        let first = |claims: &[Claim], count: usize| Claim::all(claims[..count].iter().cloned());
        let whole = first(&before, old.len());
        let was_defined = whole.is_defined().and(&whole.is_defined_on_entry());
        let are_one = |a: &Cursor, b: &Cursor| std::ptr::eq(a.tree, b.tree) && a.site == b.site;
        let unchanged = old.iter().zip(new).take_while(|(a, b)| are_one(a, b)).count();
        let stays_defined = |(position, claim): (usize, &Claim)| {
            let is_defined = first(&after, position).implies(&claim.is_defined());
            let Some(former) = old.iter().position(|other| are_one(other, &new[position])) else {
                return Some(self.prove(&was_defined.implies(&is_defined.and(&claim.is_defined_on_entry()))));
            };
            let verdict = self.prove(&is_defined);
            (verdict.is_yes() || self.prove(&first(&before, former).implies(&claim.is_defined())).is_yes())
                .then_some(verdict)
        };
        Verdict::all(after.iter().enumerate().skip(unchanged).filter_map(stays_defined))
    }
}
