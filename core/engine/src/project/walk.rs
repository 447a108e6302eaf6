//! Lists the files below folders. Symbolic links are followed, and each real file is listed once.

use std::path::{Path, PathBuf};

use rustc_hash::FxHashSet;
use walkdir::{DirEntry, WalkDir};

use super::Layout;
use crate::failure::{Failure, Problem};
use crate::paths;

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Found {
    /// The position of the folder that holds it.
    pub root: usize,
    /// Relative to that folder.
    pub path: PathBuf,
}

/// The sources and the other files of the roots, each in order.
pub(super) fn roots(layout: &Layout) -> Result<(Vec<Found>, Vec<Found>), Failure> {
    let folders: Vec<&Path> = layout.roots.iter().map(|root| root.folder.as_path()).collect();
    Ok(files(&layout.base, &folders, &[])?.into_iter().partition(|found| is_source(&found.path)))
}

pub(crate) fn is_source(path: &Path) -> bool {
    path.extension().is_some_and(|kind| kind == "java" || kind == "jml")
}

/// A file belongs to the innermost of the real `folders` that holds it. Those in `skipped` folders are left out.
pub(super) fn files(base: &Path, folders: &[&Path], skipped: &[&Path]) -> Result<Vec<Found>, Failure> {
    let covered = folders.iter().chain(skipped).map(|folder| folder.to_path_buf()).collect();
    let mut walk = Walk { base, covered, links: Vec::new(), found: Vec::new() };
    for (root, folder) in folders.iter().enumerate() {
        let is_taken = folders[..root].contains(folder) || skipped.iter().any(|other| folder.starts_with(other));
        if folder.exists() && !is_taken {
            walk.add(&Found { root, path: PathBuf::new() }, folder)?;
        }
    }
    // Links come last, so that a file that can be reached both ways gets its own name.
    while let Some((link, target)) = walk.links.pop() {
        let is_loop = folders[link.root].starts_with(&target);
        if !is_loop && !target.ancestors().any(|folder| walk.covered.contains(folder)) {
            walk.covered.insert(target.clone());
            walk.add(&link, &target)?;
        }
    }
    walk.found.sort_unstable();
    Ok(walk.found)
}

struct Walk<'a> {
    base: &'a Path,
    /// The real files and folders that get a walk of their own.
    covered: FxHashSet<PathBuf>,
    /// Not yet followed, each with its real target.
    links: Vec<(Found, PathBuf)>,
    found: Vec<Found>,
}

impl Walk<'_> {
    fn add(&mut self, start: &Found, real: &Path) -> Result<(), Failure> {
        let is_wanted =
            |entry: &DirEntry| entry.depth() == 0 || !is_bookkeeping(entry) && !self.covered.contains(entry.path());
        for entry in WalkDir::new(real).into_iter().filter_entry(is_wanted) {
            let entry = entry.map_err(|error| {
                let name = paths::shown(self.base, error.path().unwrap_or(real));
                Problem::io("list", &name, error.io_error().map_or(&error as &dyn std::fmt::Display, |cause| cause))
            })?;
            let below = entry.path().strip_prefix(real).unwrap_or(entry.path());
            let path = if entry.depth() == 0 { start.path.clone() } else { start.path.join(below) };
            if entry.file_type().is_file() {
                self.found.push(Found { root: start.root, path });
            } else if entry.path_is_symlink() && entry.path().exists() {
                self.links.push((Found { root: start.root, path }, paths::real(entry.path())));
            }
        }
        self.links.sort_unstable_by(|a, b| b.cmp(a));
        Ok(())
    }
}

/// Version control's files and jmlaw's own.
fn is_bookkeeping(entry: &DirEntry) -> bool {
    let name = entry.file_name().to_string_lossy();
    matches!(&*name, ".git" | ".hg" | ".svn") || name.starts_with(paths::OWN_FILE_PREFIX)
}
