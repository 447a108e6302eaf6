//! The files that differ between the project and a later program, as bytes.

use std::path::PathBuf;

use jmlaw_model::{FileId, Program, Source};

use crate::failure::{Failure, Problem, own_fault};
use crate::paths;
use crate::project::{self, Project, SourceFile};

/// A file that is edited, renamed, new (no `before`) or removed (no `after`).
pub(crate) struct Change {
    pub before: Option<Version>,
    pub after: Option<Version>,
}

pub(crate) struct Version {
    pub source: Source,
    pub bytes: Vec<u8>,
}

/// What a report says of a change.
pub(crate) struct ChangedFile {
    pub before: Option<PathBuf>,
    pub after: Option<PathBuf>,
}

impl Change {
    /// Fails where the result cannot be saved, so that `check` refuses all that `apply` would.
    pub fn all(project: &Project, program: &Program) -> Result<Vec<Change>, Failure> {
        let mut changes = Vec::new();
        for file in (0..program.next_file_id().0).map(FileId) {
            let old = project.files.get(file.0 as usize);
            let new = program.has_file(file).then(|| program.source(file));
            if old.map(|old| identity(&old.source)) != new.map(identity) {
                changes.push(Change::of(project, old, new)?);
            }
        }
        Ok(changes)
    }

    fn of(project: &Project, old: Option<&SourceFile>, new: Option<&Source>) -> Result<Change, Failure> {
        let old_encoding = old.map(|old| old.encoding.clone().map_err(Failure::from)).transpose()?;
        for source in old.map(|old| &old.source).into_iter().chain(new) {
            let name = project.name(source);
            if !paths::stays_inside(&source.path) {
                return Err(Problem::new(format!("`{}` lies outside its source root", name.display())).into());
            }
            if project.layout.roots[source.root].is_generated {
                return Err(own_fault(&format!("a step edited the generated file `{}`", name.display())).broken());
            }
        }
        let version = |source: &Source| {
            let encoding = old_encoding.unwrap_or(project.layout.roots[source.root].encoding);
            let bytes = project::encode(&source.text, encoding, &project.name(source))?;
            Ok::<_, Failure>(Version { source: source.clone(), bytes })
        };
        Ok(Change { before: old.map(|old| version(&old.source)).transpose()?, after: new.map(version).transpose()? })
    }

    pub fn summary(&self, project: &Project) -> ChangedFile {
        let name = |version: &Option<Version>| version.as_ref().map(|version| project.name(&version.source));
        ChangedFile { before: name(&self.before), after: name(&self.after) }
    }
}

fn identity(source: &Source) -> (usize, &PathBuf, &std::sync::Arc<str>) {
    (source.root, &source.path, &source.text)
}
