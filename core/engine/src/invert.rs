//! `jmlaw invert`: each law's inverse, the last first. The steps are tried on the result before they are printed.

use jmlaw_laws::Step;
use jmlaw_model::{Cursor, FileId, Program, Symbol};
use jmlaw_syntax::{Node, VariableKind};
use rustc_hash::FxHashMap;

use crate::derivation::{Derivation, Stop};
use crate::failure::{Failure, Problem};
use crate::plan::inline_step;
use crate::preparation::Search;
use crate::project::Project;
use crate::steps::AppliedStep;

pub(crate) fn steps(
    project: &Project,
    original: &Program,
    result: Derivation,
    applied: &[AppliedStep],
    warnings: &mut Vec<String>,
) -> Result<Vec<Step>, Failure> {
    let mut search = Search::after(result);
    for AppliedStep { planned, laws } in applied.iter().rev() {
        for law in laws.iter().rev() {
            for undo in &law.undo {
                let Err(stop) = search.take(undo) else { continue };
                let why = match stop {
                    Stop::Refused { objections, .. } => {
                        objections.into_iter().map(|it| it.why).collect::<Vec<_>>().join("; ")
                    }
                    Stop::BadKey { message, .. } | Stop::BadSource { message, .. } | Stop::Internal(message) => message,
                };
                let message = format!("step {} cannot be undone by laws: {why}", planned.number);
                let help = format!("the way back stops at {}; use version control to undo the plan", inline_step(undo));
                let problem = Problem::new(message).at(planned.place.clone()).within(&planned.calls).help(help);
                return Err(Failure::Irreversible(Box::new(problem)));
            }
        }
    }
    restore_wording(original, &mut search);
    let restored = search.derivation.program();
    let reworded = changed_files(original, restored).into_iter().filter(|&file| original.has_file(file));
    if distance(original, restored) > 0 {
        let names: Vec<String> =
            reworded.map(|file| project.name(original.source(file)).display().to_string()).collect();
        warnings
            .push(format!("the inverse gives back an equal program, but not word for word, in {}", names.join(", ")));
    }
    Ok(search.taken)
}

/// A law's inverse leaves the qualifiers, casts and split declarations that the law needed. Those go that bring the
/// text closer to the original.
fn restore_wording(original: &Program, search: &mut Search) {
    loop {
        let remaining = distance(original, search.derivation.program());
        let candidates = [search.derivation.leftovers(), joins(original, search.derivation.program())].concat();
        let closer = candidates.into_iter().filter(|_| remaining > 0).find_map(|step| {
            let mut trial = search.derivation.clone();
            trial.apply(&step).ok()?;
            (distance(original, trial.program()) < remaining).then_some((step, trial))
        });
        let Some((step, trial)) = closer else { return };
        search.taken.push(step);
        search.derivation = trial;
    }
}

/// The steps that would join the fields that shared a declaration.
fn joins(original: &Program, restored: &Program) -> Vec<Step> {
    let files = changed_files(original, restored).into_iter().filter(|&file| original.has_file(file));
    let mut steps = Vec::new();
    for node in files.flat_map(|file| original.unit(file).descendants()) {
        let Node::Declaration(declaration) = node.node() else { continue };
        let variables = declaration.variables.iter().filter(|_| declaration.kind == VariableKind::Field);
        let fields: Vec<Symbol> = variables.map(|&variable| node.to(variable)).filter_map(Cursor::declared).collect();
        steps.extend(fields.windows(2).filter_map(|pair| {
            let step = Step::on_symbol("join-field-declarations", original, pair[0])?;
            Some(step.with("with", original.name(pair[1]).as_str()))
        }));
    }
    steps
}

fn changed_files(original: &Program, restored: &Program) -> Vec<FileId> {
    let text = |program: &Program, file| program.has_file(file).then(|| program.source(file).text.clone());
    (0..restored.next_file_id().0).map(FileId).filter(|&file| text(original, file) != text(restored, file)).collect()
}

/// How many words one program has and the other lacks. Order, layout and imports do not count.
fn distance(original: &Program, restored: &Program) -> usize {
    let mut balance: FxHashMap<String, isize> = FxHashMap::default();
    for file in changed_files(original, restored) {
        for (program, weight) in [(original, 1), (restored, -1)].into_iter().filter(|(it, _)| it.has_file(file)) {
            for class in program.unit(file).children().filter(|node| matches!(node.node(), Node::Class(_))) {
                let text = jmlaw_syntax::decode_escapes(program.text(class.extent()));
                let words = text.split(|letter: char| !letter.is_alphanumeric()).filter(|word| !word.is_empty());
                words.for_each(|word| *balance.entry(word.to_owned()).or_default() += weight);
            }
        }
    }
    balance.values().map(|count| count.unsigned_abs()).sum()
}
