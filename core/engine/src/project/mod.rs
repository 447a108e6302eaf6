//! The files of a build: where they are, and the program that they hold.

mod discovery;
mod foreign;
mod layout;
mod libraries;
mod plan_file;
mod text;
mod walk;

use std::path::{Path, PathBuf};
use std::sync::{Arc, OnceLock};

use jmlaw_model::{Program, Source, World};
use jmlaw_syntax::encoding::Encoding;
use rayon::prelude::*;

pub(crate) use layout::Layout;
pub(crate) use plan_file::PlanFile;
pub(crate) use text::{decode_source, encode};
pub(crate) use walk::{Found, is_source};

use crate::failure::{Failure, Problem};
use crate::plan::ProjectSettings;
use layout::Root;
use libraries::Libraries;
use text::Stamp;

pub(crate) struct Project {
    pub layout: Layout,
    /// By [`jmlaw_model::FileId`].
    pub files: Vec<SourceFile>,
    /// The files in the roots that are neither Java nor JML.
    pub others: Vec<Found>,
    library_fault: Arc<OnceLock<String>>,
}

/// A source as it was read.
pub(crate) struct SourceFile {
    pub source: Source,
    /// What gives its bytes back, or why nothing does. Such a file is searched, but cannot be edited.
    pub encoding: Result<Encoding, Problem>,
    stamp: Stamp,
}

impl Project {
    pub fn load(
        layout: Layout,
        plan_file: &PlanFile,
        settings: &ProjectSettings,
        warnings: &mut Vec<String>,
    ) -> Result<(Project, Program), Failure> {
        let (libraries, found) = rayon::join(|| Libraries::open(&layout), || walk::roots(&layout));
        let (libraries, (sources, others)) = (libraries?, found?);
        let files = sources.into_par_iter().map(|found| read_source(&layout, found)).collect::<Vec<_>>();
        let files = files.into_iter().collect::<Result<Vec<_>, _>>()?;
        warnings.extend(flaw_warning(&files));

        let project = Project { library_fault: libraries.fault(), layout, files, others };
        let roots = project.layout.roots.iter();
        let world = World {
            roots: roots.map(Root::for_model).collect(),
            class_files: Box::new(libraries),
            foreign_files: foreign::read(&project, plan_file, warnings)?,
            api: settings.api.clone(),
            jml: settings.jml,
            solver: Some(Box::new(crate::z3::Z3)),
        };
        let program = Program::new(world, project.files.iter().map(|file| file.source.clone()).collect());
        Ok((project, program))
    }

    pub fn location(&self, source: &Source) -> PathBuf {
        self.layout.roots[source.root].folder.join(&source.path)
    }

    /// What messages call the file.
    pub fn name(&self, source: &Source) -> PathBuf {
        self.layout.roots[source.root].name.join(&source.path)
    }

    /// Fails if a class file that was asked for could not be read.
    pub fn check_libraries(&self) -> Result<(), Failure> {
        self.library_fault.get().map_or(Ok(()), |fault| Err(Problem::new(fault).into()))
    }

    /// If the file that does not parse could not even be decoded, that is the cause to name.
    pub fn bad_source(&self, problem: Problem) -> Failure {
        let is_blamed =
            |file: &&SourceFile| problem.excerpt.as_ref().is_some_and(|at| at.path == self.name(&file.source));
        self.files.iter().find(is_blamed).and_then(|file| file.encoding.clone().err()).unwrap_or(problem).into()
    }

    /// Fails if a source was edited, added or removed since it was read: any of them may bear on a proviso.
    pub fn check_unchanged(&self) -> Result<(), Failure> {
        let (now, _) = walk::roots(&self.layout)?;
        for position in 0..now.len().max(self.files.len()) {
            let (found, file) = (now.get(position), self.files.get(position));
            let new = found.map(|found| (found.root, &found.path));
            let old = file.map(|file| (file.source.root, &file.source.path));
            let is_same = new == old && file.is_some_and(|file| file.stamp.is_that_of(&self.location(&file.source)));
            if let Some((root, path)) = new.into_iter().chain(old).min().filter(|_| !is_same) {
                return Err(changed_meanwhile(&self.layout.roots[root].name.join(path)));
            }
        }
        Ok(())
    }
}

pub(crate) fn changed_meanwhile(name: &Path) -> Failure {
    Problem::new(format!("`{}` changed while jmlaw was running", name.display())).help("run jmlaw again").into()
}

fn read_source(layout: &Layout, found: Found) -> Result<SourceFile, Failure> {
    let root = &layout.roots[found.root];
    let name = root.name.join(&found.path);
    let (bytes, stamp) =
        text::read(&root.folder.join(&found.path)).map_err(|error| Problem::io("read", &name, &error))?;
    let (text, encoding) = text::decode_source(&bytes, root.encoding, &name)?;
    Ok(SourceFile { source: Source { root: found.root, path: found.path, text }, encoding, stamp })
}

fn flaw_warning(files: &[SourceFile]) -> Option<String> {
    let mut flaws = files.iter().filter_map(|file| file.encoding.as_ref().err());
    let Problem { message, help, .. } = flaws.next()?;
    let others = match flaws.count() {
        0 => String::new(),
        count => format!(" or {count} more like it"),
    };
    Some(format!("{message}, so no step can edit this file{others}; {}", help.as_deref().unwrap_or_default()))
}
