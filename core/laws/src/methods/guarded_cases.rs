//! What Law 3 does to contracts. With `G` for `this instanceof C`, B's case `(p, q)` and C's `(p', q')` equal three
//! cases in B: `(!G && p, !G && q)`, `(G && p', G && q')` and `(G && p, G && q)`.

use super::cases::{self, Guarding, TypeTest};
use super::inheritance;
use super::transfer::Transfer;
use crate::prelude::*;

/// Gives `upper` the cases of its override `lower`. Where that adds none, those of `upper` stay whole.
pub(super) fn merge(
    program: &Program,
    upper: MethodId,
    lower: MethodId,
    transfer: &Transfer,
    edits: &mut Edits,
) -> Result<(), Failure> {
    let (test, added) = (TypeTest::is(lower.class), program.written_cases(lower));
    if added.is_empty() {
        return Ok(());
    }
    // A case that is for other classes alone, or for this one alone, needs no halves.
    let is_decided = |case: &Option<Cursor>| {
        case.and_then(TypeTest::of_case).and_then(|it| it.value_in(program, test.class)).is_some()
    };
    let own = inheritance::own_cases(program, upper);
    let half = |case, test| cases::written(case, Guarding::AddThroughout(test), &Edits::default());
    let whole = |case| cases::written(case, Guarding::Keep, &Edits::default());
    let first = own.iter().map(|&case| if is_decided(&case) { whole(case) } else { half(case, test.negated()) });
    let second = added.into_iter().map(|case| transfer.case(Some(case), Guarding::AddThroughout(test)));
    let third = own.iter().filter(|case| !is_decided(case)).map(|&case| half(case, test));
    let all = first.chain(second).chain(third).collect();
    cases::replace(edits, cases::holder(program, upper)?, all, !program.overridden(upper).is_empty())
}

/// Where the cases of a method go when a subclass gets its branch.
pub(super) struct Shares<'p> {
    program: &'p Program,
    method: MethodId,
    test: TypeTest,
    staying: Vec<(Cursor<'p>, Guarding)>,
    pub moving: Vec<Cursor<'p>>,
}

impl<'p> Shares<'p> {
    /// Two halves become one case again, and the other cases under the subclass's guard go with its branch.
    pub fn of(program: &'p Program, method: MethodId, subclass: ClassId) -> Shares<'p> {
        let (test, all) = (TypeTest::is(subclass), program.written_cases(method));
        let (mut moving, others): (Vec<_>, Vec<_>) =
            all.iter().partition(|&&case| TypeTest::of_case(case) == Some(test));
        let mut staying = Vec::new();
        for case in others {
            let half = moving.iter().rposition(|&other| cases::are_halves(other, case, method.class));
            let joined = half.map(|index| moving.remove(index));
            staying.push((case, joined.map_or(Guarding::Keep, |_| Guarding::Strip(test.negated()))));
        }
        // With no case left, the method would get the default one.
        if staying.is_empty() && program.overridden(method).is_empty() {
            staying.extend(moving.drain(..).map(|case| (case, Guarding::Keep)));
        }
        Shares { program, method, test, staying, moving }
    }

    /// `copy` makes the override, and `edits` change the method itself.
    pub fn write(mut self, copy: &mut Transfer, edits: &mut Edits) -> Result<(), Failure> {
        let Some(holder) = self.program.specifying_declaration(Symbol::Method(self.method)) else { return Ok(()) };
        let overrides = !self.program.overridden(self.method).is_empty();
        if self.staying.len() != self.program.written_cases(self.method).len() {
            if !overrides && matches!(self.staying[..], [(case, Guarding::Strip(_))] if cases::is_default(case)) {
                self.staying.clear();
            }
            let staying =
                self.staying.iter().map(|&(case, guarding)| cases::written(Some(case), guarding, &Edits::default()));
            cases::replace(edits, holder, staying.collect(), overrides)?;
        }
        let moving = self.moving.iter().map(|&case| copy.case(Some(case), Guarding::Strip(self.test))).collect();
        cases::replace(&mut copy.edits, holder, moving, true)
    }
}
