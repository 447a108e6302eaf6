//! From the prover's verdict to a proviso's.

use jmlaw_model::Place;
use jmlaw_prover::Verdict;

use super::Failure;

/// The name of the prover that said yes. `claim` says what must hold, and can follow "shown that".
pub(crate) fn shown(verdict: Verdict, place: Place, claim: &str) -> Result<&'static str, Failure> {
    match verdict {
        Verdict::Yes(by) => Ok(by.name()),
        _ => Err(Failure::at(place, format!("it cannot be shown that {claim}: {verdict}"))),
    }
}
