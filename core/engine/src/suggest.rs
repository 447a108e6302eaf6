//! `jmlaw suggest`: tries each suggestion on the result of those before it, so that all of them together apply.

use jmlaw_laws::Suggestion;
use jmlaw_model::{FileId, Program};
use rayon::prelude::*;

use crate::derivation::{Derivation, Excerpt};
use crate::failure::Failure;
use crate::output::Change;
use crate::position::line_of;
use crate::project::Project;
use crate::response::Observer;
use crate::{Progress, plan};

/// Each as a step of a plan, below its reason. Tests are left out, since moving a test changes which classes run it.
pub(crate) fn steps(
    project: &Project,
    program: &Program,
    observer: Observer<'_>,
    warnings: &mut Vec<String>,
) -> Result<Vec<String>, Failure> {
    let is_wanted = |file: &FileId| {
        let root = &project.layout.roots[program.source(*file).root];
        !root.is_test && !root.is_generated
    };
    let files: Vec<FileId> = program.files().into_iter().filter(is_wanted).collect();
    files.par_iter().for_each(|&file| _ = program.tree(file));
    for (file, error) in program.syntax_errors() {
        let place = line_of(&Excerpt::of(program, jmlaw_model::Place { file, span: error.span }));
        warnings.push(format!("{place}: {}, so no step is suggested that needs this file", error.message));
    }

    let suggestions = jmlaw_laws::suggestions(program, &files);
    let (mut steps, mut result) = (Vec::new(), None);
    for (done, suggestion) in suggestions.iter().enumerate() {
        observer(Progress { done, total: suggestions.len(), task: &suggestion.step.name });
        let current = result.as_ref().map_or(program, Derivation::program);
        if let Some(next) = attempt(project, current, suggestion) {
            result = Some(next);
            steps.push(format!("# {}\n{}", suggestion.reason, plan::plan_text([&suggestion.step])));
        }
    }
    project.check_libraries()?;
    Ok(steps)
}

fn attempt(project: &Project, program: &Program, suggestion: &Suggestion) -> Option<Derivation> {
    // A step stops at every broken file that has been parsed. Fresh copies stop only a step that needs them.
    let fresh = program.syntax_errors().into_iter().map(|(file, _)| (file, Some(program.source(file).clone())));
    let mut trial = Derivation::new(program.with_files(fresh.collect())).without_undo();
    trial.apply(&suggestion.step).ok()?;
    (suggestion.is_met_by(trial.program()) && Change::all(project, trial.program()).is_ok()).then_some(trial)
}
