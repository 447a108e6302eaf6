//! Specification cases: their join, and when some imply another.

use jmlaw_model::contracts::{Behavior, FlatCase};
use jmlaw_model::{Cursor, MethodId, Program, Symbol, Type};
use jmlaw_syntax::{ClauseKind, Node};

use crate::logic::{Function, Sort, Term};
use crate::{Claim, Decider, Prover, Verdict};

/// The clauses whose meaning the prover knows. It compares the others as text.
const MODELLED: [ClauseKind; 6] = [
    ClauseKind::Requires,
    ClauseKind::Ensures,
    ClauseKind::Signals,
    ClauseKind::SignalsOnly,
    ClauseKind::Assignable,
    ClauseKind::Binding,
];

impl<'p> Prover<'p> {
    /// That one of the cases applies.
    pub fn precondition(&mut self, cases: &[FlatCase]) -> Claim {
        Claim::any(cases.iter().map(|case| self.case_precondition(case)))
    }

    /// That the case applies: its `requires` clauses hold, and no non-null parameter is null.
    pub fn case_precondition(&mut self, case: &FlatCase) -> Claim {
        self.evaluator.case_precondition(self.program_of(case), case)
    }

    /// That each case that applies has its `ensures` clauses met.
    pub fn postcondition(&mut self, cases: &[FlatCase]) -> Claim {
        Claim::all(cases.iter().map(|case| {
            let ensures = self.normal_postcondition(case);
            self.case_precondition(case).implies(&ensures)
        }))
    }

    /// Whether a method that meets the `given` cases meets the `wanted` ones: it may be called wherever they allow,
    /// and it returns, throws and assigns only as they allow.
    pub fn refines(&mut self, given: &[FlatCase], wanted: &[FlatCase]) -> Verdict {
        let allowed = self.precondition(given).holds();
        let mut promised = Term::all(given.iter().map(|case| self.case_is_met(case, &Term::truth(true))));
        if let Some(method) = self.method {
            promised = promised.and(&self.exception_is_declared(self.program, method));
        }
        Verdict::all(wanted.iter().map(|case| {
            let goal = promised.implies(&self.case_is_met(case, &allowed));
            self.prove(&Claim::total(goal))
        }))
    }

    /// Whether two methods have the same contract, inherited cases, purity and nullity included.
    pub fn same_contract(&mut self, method: MethodId, other: MethodId) -> Verdict {
        let program = self.program;
        let marks = |method| {
            let declaration = program.specifying_declaration(Symbol::Method(method));
            let parameters = declaration.into_iter().flat_map(Cursor::parameter_variables).filter_map(Cursor::declared);
            let non_null: Vec<_> =
                parameters.chain([Symbol::Method(method)]).map(|it| program.is_non_null(it)).collect();
            (program.is_pure(method), program.is_helper(method), non_null)
        };
        if marks(method) != marks(other) {
            let counterexample = "their `pure`, `helper` and `nullable` marks are compared".to_owned();
            return Verdict::No { by: Decider::BuiltIn, counterexample };
        }
        let (cases, others) = (program.all_cases(method), program.all_cases(other));
        Verdict::all([self.refines(&cases, &others), self.refines(&others, &cases)])
    }

    fn program_of<'c>(&self, case: &FlatCase<'c>) -> &'c Program
    where
        'p: 'c,
    {
        case.written.map_or(self.program, |written| written.program)
    }

    fn normal_postcondition(&mut self, case: &FlatCase) -> Claim {
        let result = Claim::total(self.evaluator.non_null_result(self.program_of(case), case.method));
        result.and(&self.claim_all(case.predicates(ClauseKind::Ensures)))
    }

    /// That, if the case applies, `also` holds and the call ends as the case allows.
    fn case_is_met(&mut self, case: &FlatCase, also: &Term) -> Term {
        let threw = exception().as_boolean();
        let normal = self.normal_postcondition(case);
        let signals = Claim::all(case.clauses_of(ClauseKind::Signals).map(|clause| self.signals(clause)));
        let ending = match case.behavior {
            Behavior::Normal => threw.not().and(&normal.holds()),
            Behavior::Exceptional => threw.and(&signals.holds()),
            _ => threw.choose(&signals.holds(), &normal.holds()),
        };
        let olds = normal.defined_on_entry.and(&signals.defined_on_entry);
        let outcome =
            Term::all([also.clone(), olds, ending, self.signals_only(case), self.frame(case), self.rest(case)]);
        self.case_precondition(case).holds().implies(&outcome)
    }

    fn signals(&mut self, clause: Cursor) -> Claim {
        let declaration = clause.children().find(|child| matches!(child.node(), Node::Declaration(_)));
        let (Some(declaration), Some(predicate)) = (declaration, clause.predicate()) else { return Claim::all([]) };
        let Node::Declaration(node) = declaration.node() else { return Claim::all([]) };
        for &variable in &node.variables {
            self.evaluator.bind(clause.to(variable), exception());
        }
        let types = node.ty.map(|ty| clause.program.erasure(&clause.to(ty).ty()));
        let applies = Claim::total(self.exception_is_among(types));
        applies.and(&self.claim(predicate).negated()).negated()
    }

    fn signals_only(&mut self, case: &FlatCase) -> Term {
        let lists: Vec<_> = case.clauses_of(ClauseKind::SignalsOnly).collect();
        if lists.is_empty() {
            return self.exception_is_declared(self.program_of(case), case.method);
        }
        let allowed = |list: Cursor| match list.children().next().and_then(keyword) {
            Some("\\nothing") => Term::truth(false),
            Some(_) => Term::truth(true),
            None => self.exception_is_among(list.children().map(|ty| list.program.erasure(&ty.ty()))),
        };
        exception().as_boolean().implies(&Term::all(lists.into_iter().map(allowed)))
    }

    fn exception_is_declared(&self, program: &Program, method: MethodId) -> Term {
        let declared = program.signature(method).throws.iter().map(|ty| program.erasure(ty));
        let unchecked = program.find_class("java.lang.RuntimeException").map(Type::raw);
        exception().as_boolean().implies(&self.exception_is_among(declared.chain(unchecked)))
    }

    fn exception_is_among(&self, types: impl IntoIterator<Item = Type>) -> Term {
        Term::any(types.into_iter().map(|ty| self.evaluator.is_instance(&exception(), &ty)))
    }

    /// That the case lets the method assign one arbitrary location, if the method does.
    fn frame(&mut self, case: &FlatCase) -> Term {
        let assigns = Function::new("assigns", Sort::Boolean).of([]);
        let is_pure = self.evaluator.is_timeless();
        let mut covers = |location: Cursor| match keyword(location) {
            Some("\\nothing") => Term::truth(false),
            Some("\\everything" | "\\not_specified") => Term::truth(true),
            _ => self.evaluator.covers(location),
        };
        let lists = case.clauses_of(ClauseKind::Assignable).map(|list| Term::any(list.children().map(&mut covers)));
        let allowed = match lists.collect::<Vec<_>>().as_slice() {
            [] => Term::truth(true),
            [only] => only.clone(),
            // JML takes their union, and OpenJML their intersection.
            several => {
                Function::new(format!("{} frames", several.len()), Sort::Boolean).approximate().of(several.to_vec())
            }
        };
        if is_pure { Term::truth(true) } else { assigns.implies(&allowed) }
    }

    /// A clause such as `diverges` may weaken what holds without it, so all such clauses are compared as one.
    fn rest(&mut self, case: &FlatCase) -> Term {
        let is_other =
            |clause: &Cursor| clause.has_else() || !clause.clause_kind().is_some_and(|kind| MODELLED.contains(&kind));
        let whole = case.written.filter(|_| case.behavior == Behavior::Other);
        let others = case.clauses.iter().copied().filter(is_other).chain(whole);
        let texts: Vec<_> =
            others.map(|clause| self.evaluator.uninterpreted(clause, "clause", Sort::Boolean)).collect();
        Function::new(format!("{} other clauses", texts.len()), Sort::Boolean).of(texts)
    }
}

/// What the call throws; null if it returns.
fn exception() -> Term {
    Function::new("exception", Sort::Integer(None)).of([])
}

fn keyword(node: Cursor<'_>) -> Option<&'static str> {
    match node.node() {
        Node::Builtin { keyword, arguments, .. } if arguments.is_empty() => Some(keyword.name.as_str()),
        _ => None,
    }
}
