//! `jmlaw bindings`: what each use of a field and each call of a method refers to.

use jmlaw_model::{FileId, Place, Program};
use jmlaw_syntax::FileKind;
use rayon::prelude::*;
use serde_json::json;

use crate::derivation::Excerpt;
use crate::failure::{Failure, Problem};
use crate::position::{Lines, Position};
use crate::project::Project;
use crate::report::pretty;
use crate::{Format, paths};

struct Binding {
    file: FileId,
    position: Position,
    /// Absent where jmlaw cannot tell.
    target: Option<String>,
}

/// Every source is needed, so one that does not parse is an error. The others are listed all the same.
pub(crate) fn list(project: &Project, program: &Program, format: Format) -> (String, Result<(), Failure>) {
    let mut files = program.files();
    files.retain(|&file| program.source(file).kind() == FileKind::Java);
    let bindings: Vec<Binding> = files.par_iter().flat_map_iter(|&file| bindings_in(program, file)).collect();
    let path = |binding: &Binding| paths::with_slashes(&program.source(binding.file).path);
    let listing = if format == Format::Json {
        let object = |it: &Binding| json!({ "file": path(it), "line": it.position.line, "column": it.position.column, "target": it.target });
        pretty(&bindings.iter().map(object).collect())
    } else {
        let line = |it: &Binding| {
            format!(
                "{}:{}:{}\t{}\n",
                path(it),
                it.position.line,
                it.position.column,
                it.target.as_deref().unwrap_or("?")
            )
        };
        bindings.iter().map(line).collect()
    };
    (listing, check_sources(project, program))
}

fn bindings_in(program: &Program, file: FileId) -> impl Iterator<Item = Binding> {
    let lines = Lines::of(&program.source(file).text);
    program.member_uses(file).into_iter().filter_map(move |used| {
        // The members of local and anonymous classes have no name to print.
        let target = used.target.map_or(Some(None), |symbol| program.member_key(symbol).map(Some))?;
        Some(Binding { file, position: lines.position(used.place.span.range().start), target })
    })
}

fn check_sources(project: &Project, program: &Program) -> Result<(), Failure> {
    project.check_libraries()?;
    let Some((file, error)) = program.syntax_errors().into_iter().min_by_key(|(file, _)| *file) else { return Ok(()) };
    Err(project.bad_source(Problem::new(error.message).at(Excerpt::of(program, Place { file, span: error.span }))))
}
