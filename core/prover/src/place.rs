//! What is known at a place in a body.

use jmlaw_model::{ClassId, Cursor, Flags, MethodId, Symbol};
use jmlaw_syntax::{ClauseKind, Node};

use crate::logic::Term;
use crate::meaning::Watch;
use crate::{Claim, Prover};

impl<'p> Prover<'p> {
    /// The moment just before a statement or expression runs. The joined precondition, the tests on the way there and
    /// the assignments are known; invariants and the nullity of fields only after [`Prover::assume_invariants`].
    /// Absent outside all classes.
    pub fn before(place: Cursor<'p>) -> Option<Prover<'p>> {
        Prover::at(place, Watch::Before(place.site))
    }

    /// The moment just after it has completed normally.
    pub fn after(place: Cursor<'p>) -> Option<Prover<'p>> {
        Prover::at(place, Watch::After(place.site))
    }

    fn at(place: Cursor<'p>, watch: Watch) -> Option<Prover<'p>> {
        let program = place.program;
        let member = place.ancestors().find(|it| it.parent().is_some_and(|it| matches!(it.node(), Node::Class(_))))?;
        let method = match member.declared() {
            Some(Symbol::Method(method)) => Some(method),
            _ => None,
        };
        let mut prover = Prover::new(program, &[member.enclosing_class()?], method);
        prover.evaluator.unfolds_calls = true;
        if let Some(method) = method {
            let precondition = prover.precondition(&program.all_cases(method));
            prover.assume(&precondition);
            if !program.is_helper(method) && !program.method(method).flags.contains(Flags::CONSTRUCTOR) {
                prover.evaluator.trust_entry_on_request();
            }
        }
        prover.evaluator.run_until(member, watch);
        Some(prover)
    }

    /// That the invariants of `class` hold of the receiver (if absent, `this`), as a call of one of its methods
    /// demands. It takes for granted that they held on entry, and that the calls on the way kept them.
    pub fn invariants_hold(&mut self, class: ClassId, receiver: Option<Cursor>) -> Claim {
        let clauses = self.program.all_clauses(class, ClauseKind::Invariant);
        self.assume_invariants();
        let object = self.object(receiver);
        self.evaluator.assume_invariants(&clauses, &object);
        let fields = self.evaluator.non_null_fields(class, &object);
        Claim::total(fields.and(&self.evaluator.clauses_hold(&clauses, &object)))
    }

    /// That a call of the method here, on the receiver (if absent, `this`), meets its joined precondition.
    pub fn call_is_allowed(&mut self, method: MethodId, receiver: Option<Cursor>, arguments: &[Cursor]) -> Claim {
        let (program, object) = (self.program, self.object(receiver));
        self.evaluator.observe(|evaluator| {
            let arguments = evaluator.arguments(program, method, arguments);
            evaluator.precondition_of_call(program, method, &object, &arguments)
        })
    }

    fn object(&mut self, receiver: Option<Cursor>) -> Term {
        match receiver {
            Some(receiver) => self.evaluator.observe(|evaluator| evaluator.value(receiver)).value,
            None => self.evaluator.frame.this.clone(),
        }
    }
}
