//! Keeps two runs apart. The locks are the system's, on the folders themselves: they leave no file, and end with the
//! process. Where a folder cannot be locked, the journal and the check for changed files still stop the second writer.

use std::collections::BTreeSet;
use std::fs::File;
use std::path::{Path, PathBuf};

pub(crate) struct Lock {
    is_exclusive: bool,
    held: Vec<(PathBuf, File)>,
}

impl Lock {
    /// Readers share a lock; a writer has it alone.
    pub fn new(is_exclusive: bool) -> Lock {
        Lock { is_exclusive, held: Vec::new() }
    }

    /// Waits until the real folder is free.
    pub fn add(&mut self, folder: &Path) {
        if self.held.iter().any(|(held, _)| held == folder) {
            return;
        }
        let Ok(handle) = File::open(folder) else { return };
        if if self.is_exclusive { handle.lock() } else { handle.lock_shared() }.is_ok() {
            self.held.push((folder.to_owned(), handle));
        }
    }

    /// Takes them in sorted order, so that two runs cannot wait for each other.
    pub fn add_all<'p>(&mut self, folders: impl Iterator<Item = &'p Path>) {
        folders.collect::<BTreeSet<_>>().into_iter().for_each(|folder| self.add(folder));
    }
}
