//! What the laws of this group ask the prover.

use jmlaw_model::effects::Effect;
use jmlaw_prover::{Claim, Decider, Prover, Verdict};
use jmlaw_syntax::Primitive;

use super::order::may_fail_to_unbox;
use crate::prelude::*;

/// Whether the claim holds each time that control reaches the place. Invariants count where JML assumes them.
pub(super) fn holds_before<'p>(place: Cursor<'p>, claim: impl FnOnce(&mut Prover<'p>) -> Claim) -> Verdict {
    let Some(mut prover) = Prover::before(place) else { return Verdict::Unknown("this is in no class".into()) };
    prover.assume_invariants();
    let claim = claim(&mut prover);
    prover.prove(&claim)
}

/// The name of the prover that said yes, or a failure that begins with `doubt`.
pub(super) fn required(verdict: Verdict, place: Place, doubt: &str) -> Result<&'static str, Failure> {
    match verdict {
        Verdict::Yes(by) => Ok(by.name()),
        verdict => Err(Failure::at(place, format!("{doubt}: {verdict}"))),
    }
}

/// The last prover's name, if all say yes.
pub(super) fn all_required(
    mut results: impl Iterator<Item = Result<&'static str, Failure>>,
) -> Result<&'static str, Failure> {
    results.try_fold(Decider::BuiltIn.name(), |_, result| result)
}

/// Evaluating the condition changes nothing and cannot throw.
pub(super) fn is_idle(condition: Cursor) -> Result<(), Failure> {
    if may_fail_to_unbox(condition, &Type::Primitive(Primitive::Boolean)) {
        return Err(Failure::at(condition.place(), "the condition is unboxed, which throws if it is null"));
    }
    let effects = condition.effects();
    let is_defined = || holds_before(condition, |prover| prover.claim(condition).is_defined()).is_yes();
    let calls = condition.descendants().any(|part| matches!(part.node(), Node::Call { .. } | Node::New { .. }));
    // The prover takes a pure call for defined wherever its contract allows it, which a `throw` in its body belies.
    let thrown = effects.find(|effect| calls && effect == Effect::Throw);
    let finding = effects.change().or(thrown).or_else(|| effects.observable().filter(|_| !is_defined()));
    finding.map_or(Ok(()), |it| {
        Err(Failure::at(condition.program.at(it.site).place(), format!("the condition {}", it.phrase)))
    })
}
