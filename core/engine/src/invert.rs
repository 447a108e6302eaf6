//! `jmlaw invert`: each law's inverse, the last first, and then the steps that bring the program's own words back.
//! Every step is tried on the result before it is printed.

use jmlaw_laws::{Restoration, Step};
use jmlaw_model::Program;
use jmlaw_syntax::Node;
use rustc_hash::FxHashMap;

use crate::derivation::{AppliedLaw, Derivation, Stop, changed_files};
use crate::failure::{Failure, Problem};
use crate::plan::inline_step;
use crate::preparation::Search;
use crate::project::Project;
use crate::steps::AppliedStep;

/// The way back from some laws.
pub struct Inverse {
    pub steps: Vec<Step>,
    /// Where they lead.
    pub restored: Derivation,
}

/// A step of the way back that does not apply.
pub struct DeadEnd {
    /// The position of the law that it was to undo.
    pub law: usize,
    pub step: Step,
    pub why: String,
}

pub(crate) fn steps(
    project: &Project,
    original: &Program,
    result: Derivation,
    applied: &[AppliedStep],
    warnings: &mut Vec<String>,
) -> Result<Vec<Step>, Failure> {
    let (plans, laws): (Vec<_>, Vec<_>) =
        applied.iter().flat_map(|step| step.laws.iter().map(|law| (&step.planned, law))).unzip();
    let Inverse { steps, restored } = inverse(original, result, &laws).map_err(|DeadEnd { law, step, why }| {
        let message = format!("step {} cannot be undone by laws: {why}", plans[law].number);
        let help = format!("the way back stops at {}; use version control to undo the plan", inline_step(&step));
        let problem = Problem::new(message).at(plans[law].place.clone()).within(&plans[law].calls).help(help);
        Failure::Irreversible(Box::new(problem))
    })?;
    if distance(original, restored.program()) > 0 {
        let reworded = changed_files(original, restored.program()).into_iter().filter(|&file| original.has_file(file));
        let names: Vec<String> =
            reworded.map(|file| project.name(original.source(file)).display().to_string()).collect();
        warnings
            .push(format!("the inverse gives back an equal program, but not word for word, in {}", names.join(", ")));
    }
    Ok(steps)
}

/// `laws` have made `result` of `original`.
pub fn inverse(original: &Program, result: Derivation, laws: &[&AppliedLaw]) -> Result<Inverse, DeadEnd> {
    let mut search = Search::after(result);
    for (position, law) in laws.iter().enumerate().rev() {
        let start = search.clone();
        if undo(&mut search, position, law).is_err() {
            // A law's inverse is written for the very words that the law left.
            search = start;
            restore_wording(replay(original, &laws[..=position]).program(), &mut search);
            undo(&mut search, position, law)?;
        }
    }
    restore_wording(original, &mut search);
    Ok(Inverse { steps: search.taken, restored: search.derivation })
}

fn undo(search: &mut Search, position: usize, law: &AppliedLaw) -> Result<(), DeadEnd> {
    let why = |stop| match stop {
        Stop::Refused { objections, .. } => objections.into_iter().map(|it| it.why).collect::<Vec<_>>().join("; "),
        Stop::BadKey { message, .. } | Stop::BadSource { message, .. } | Stop::Internal(message) => message,
    };
    let mut take =
        |step: &Step| search.take(step).map_err(|stop| DeadEnd { law: position, step: step.clone(), why: why(stop) });
    law.undo.iter().try_for_each(&mut take)
}

fn replay(original: &Program, laws: &[&AppliedLaw]) -> Derivation {
    let mut derivation = Derivation::new(original.with_files(Vec::new()));
    // They have applied to this program before.
    _ = laws.iter().try_for_each(|law| derivation.apply(&law.step).map(drop));
    derivation
}

fn restore_wording(goal: &Program, search: &mut Search) {
    drop_leftovers(goal, search);
    for class in Restoration::all(goal, search.derivation.program()) {
        for stage in Restoration::STAGES {
            for steps in stage(&class, search.derivation.program()) {
                search.take_if(&steps, |_| true);
            }
        }
    }
}

/// A law's inverse leaves the qualifiers and casts that the law needed. Those go that bring the text closer to the goal.
fn drop_leftovers(goal: &Program, search: &mut Search) {
    let (mut kept, mut remaining) = (0, distance(goal, search.derivation.program()));
    let mut leftovers = if remaining > 0 { search.derivation.leftovers() } else { Vec::new() };
    while let Some(step) = leftovers.get(kept..=kept).filter(|_| remaining > 0) {
        if search.take_if(step, |program| distance(goal, program) < remaining) {
            (remaining, leftovers) = (distance(goal, search.derivation.program()), search.derivation.leftovers());
        } else {
            kept += 1;
        }
    }
}

/// How many words one program has and the other lacks. Order, layout and imports do not count.
fn distance(original: &Program, restored: &Program) -> usize {
    let mut balance: FxHashMap<String, isize> = FxHashMap::default();
    for file in changed_files(original, restored) {
        for (program, weight) in [(original, 1), (restored, -1)].into_iter().filter(|(it, _)| it.has_file(file)) {
            for class in program.unit(file).children().filter(|node| matches!(node.node(), Node::Class(_))) {
                let text = program.text(class.extent());
                let words = text.split(|letter: char| !letter.is_alphanumeric()).filter(|word| !word.is_empty());
                words.for_each(|word| *balance.entry(word.to_owned()).or_default() += weight);
            }
        }
    }
    balance.values().map(|count| count.unsigned_abs()).sum()
}
