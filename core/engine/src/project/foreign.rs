//! Reads the build's text files that are not Java, since they may name its classes and members.

use std::io::Read;
use std::path::{Path, PathBuf};

use jmlaw_model::ForeignFile;
use rayon::prelude::*;

use super::{PlanFile, Project, text, walk};
use crate::failure::Failure;
use crate::paths;

/// How much of a file is read to tell whether it is text.
const HEAD_SIZE: u64 = 8000;

pub(super) fn read(
    project: &Project,
    plan_file: &PlanFile,
    warnings: &mut Vec<String>,
) -> Result<Vec<ForeignFile>, Failure> {
    let layout = &project.layout;
    let folders: Vec<&Path> = layout.foreign.iter().map(PathBuf::as_path).collect();
    let skipped = layout.roots.iter().flat_map(|root| [Some(root.folder.as_path()), root.out.as_deref()]).flatten();
    let beside = walk::files(&layout.base, &folders, &skipped.collect::<Vec<_>>())?;

    let inside = project.others.iter().map(|found| layout.roots[found.root].folder.join(&found.path));
    let all = inside.chain(beside.iter().map(|found| folders[found.root].join(&found.path).components().collect()));
    let wanted: Vec<PathBuf> = all.filter(|path| Some(path) != plan_file.path.as_ref() && !is_javadoc(path)).collect();
    let texts: Vec<_> = wanted.par_iter().map(|path| read_text(path)).collect();

    let mut files = Vec::new();
    for (path, text) in wanted.iter().map(|path| paths::shown(&layout.base, path)).zip(texts) {
        match text {
            Ok(text) => files.extend(text.map(|text| ForeignFile { path, text: text.into() })),
            Err(error) => warnings.push(format!("`{}` was not searched for names: {error}", path.display())),
        }
    }
    Ok(files)
}

/// Such files name classes for readers, not for reflection.
fn is_javadoc(path: &Path) -> bool {
    path.ends_with("package.html") || path.ends_with("overview.html") || path.iter().any(|name| name == "doc-files")
}

/// Nothing for a binary file.
fn read_text(path: &Path) -> std::io::Result<Option<String>> {
    let mut head = Vec::new();
    std::fs::File::open(path)?.take(HEAD_SIZE).read_to_end(&mut head)?;
    if text::looks_binary(&head) { Ok(None) } else { Ok(Some(text::decode_leniently(&text::read(path)?.0))) }
}
