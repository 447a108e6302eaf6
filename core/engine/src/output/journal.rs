//! Replaces a set of files all or not at all, whenever the process dies.
//!
//! The journal lists the files, and its name says how far the run has come:
//!
//! 1. `staging`: each new content is written beside its file. No file of the user's has been touched.
//! 2. `swapping`: each old file is renamed aside, and the new one renamed into its place.
//! 3. `done`: the old files are removed.
//!
//! Before `done` a run is rolled back, and after it finished. Both only rename and remove, so a full disk cannot stop
//! them, and both can be cut short and repeated.

#[cfg(test)]
mod tests;

use std::collections::BTreeSet;
use std::fs::{self, Permissions};
use std::io::{self, ErrorKind};
use std::path::{Path, PathBuf};

use serde::{Deserialize, Serialize};
use sha2::{Digest, Sha256};

use super::disk::{Disk, Operation};
use crate::paths::{self, OWN_FILE_PREFIX};

/// What is to become of one file, by its real path.
pub(super) struct Replacement {
    pub file: PathBuf,
    pub replaces_old: bool,
    /// Absent to remove the file.
    pub bytes: Option<Vec<u8>>,
    pub mode: Option<Permissions>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Recovery {
    RolledBack,
    Finished,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Stage {
    Staging,
    Swapping,
    Done,
}

impl Stage {
    fn journal_in(self, folder: &Path) -> PathBuf {
        let name = match self {
            Stage::Staging => "staging",
            Stage::Swapping => "swapping",
            Stage::Done => "done",
        };
        folder.join(format!("{OWN_FILE_PREFIX}-journal-{name}"))
    }

    fn reached_in(folder: &Path) -> Option<Stage> {
        [Stage::Staging, Stage::Swapping, Stage::Done].into_iter().find(|stage| stage.journal_in(folder).exists())
    }
}

pub(crate) fn has_journal(folder: &Path) -> bool {
    Stage::reached_in(folder).is_some()
}

/// Paths are relative to the journal, so that it holds for a tree that was copied or moved.
#[derive(Default, Deserialize, Serialize)]
struct Record {
    entries: Vec<Entry>,
    /// The outer ones first.
    new_folders: Vec<PathBuf>,
}

#[derive(Deserialize, Serialize)]
struct Entry {
    file: PathBuf,
    replaces_old: bool,
    /// Of the new content, if there is one.
    digest: Option<Vec<u8>>,
}

/// An entry's three places on the disk.
struct Slot<'r> {
    entry: &'r Entry,
    file: PathBuf,
    new: PathBuf,
    old: PathBuf,
}

pub(super) struct Journal<'a> {
    disk: &'a dyn Disk,
    folder: &'a Path,
    record: Record,
}

impl<'a> Journal<'a> {
    /// After an error, [`Journal::recover`] makes the tree whole.
    pub fn commit(disk: &'a dyn Disk, folder: &'a Path, replacements: &[Replacement]) -> io::Result<()> {
        let journal = Journal { disk, folder, record: Record::of(folder, replacements) };
        journal.stage(replacements)?;
        journal.advance(Stage::Staging, Stage::Swapping)?;
        journal.swap()?;
        journal.advance(Stage::Swapping, Stage::Done)?;
        journal.clean_up()
    }

    /// Nothing if no run was cut short.
    pub fn recover(disk: &'a dyn Disk, folder: &'a Path) -> io::Result<Option<Recovery>> {
        let Some(stage) = Stage::reached_in(folder) else { return Ok(None) };
        let file = stage.journal_in(folder);
        let record = match serde_json::from_slice(&fs::read(&file)?) {
            Ok(record) => record,
            // The run died while it wrote the journal, before anything else.
            Err(_) if stage == Stage::Staging => Record::default(),
            Err(error) => return Err(io::Error::other(format!("`{}` is damaged: {error}", file.display()))),
        };
        let journal = Journal { disk, folder, record };
        if stage == Stage::Done {
            return journal.clean_up().map(|()| Some(Recovery::Finished));
        }
        if stage == Stage::Swapping {
            journal.swap_back()?;
            journal.advance(Stage::Swapping, Stage::Staging)?;
        }
        journal.unstage().map(|()| Some(Recovery::RolledBack))
    }

    fn slots(&self) -> impl DoubleEndedIterator<Item = Slot<'_>> {
        self.record.entries.iter().enumerate().map(|(position, entry)| {
            let file = self.folder.join(&entry.file);
            let [new, old] =
                ["new", "old"].map(|age| file.with_file_name(format!("{OWN_FILE_PREFIX}-{age}-{position}")));
            Slot { entry, file, new, old }
        })
    }

    fn stage(&self, replacements: &[Replacement]) -> io::Result<()> {
        if let Some(taken) = self.slots().flat_map(|slot| [slot.new, slot.old]).find(|file| exists(file)) {
            let message = "it is left from a run with another plan; run jmlaw with that plan first";
            return Err(naming(&taken)(io::Error::other(message)));
        }
        self.create(&Stage::Staging.journal_in(self.folder), &serde_json::to_vec(&self.record)?, None)?;
        for folder in self.record.new_folders.iter().map(|folder| self.folder.join(folder)) {
            self.disk.perform(Operation::CreateFolder(&folder)).map_err(naming(&folder))?;
        }
        for (slot, replacement) in self.slots().zip(replacements) {
            if let Some(bytes) = &replacement.bytes {
                self.create(&slot.new, bytes, replacement.mode.as_ref())?;
            }
        }
        Ok(())
    }

    fn swap(&self) -> io::Result<()> {
        for slot in self.slots() {
            if slot.entry.replaces_old {
                self.rename(&slot.file, &slot.old)?;
            }
            if slot.entry.digest.is_some() {
                self.rename(&slot.new, &slot.file)?;
            }
        }
        Ok(())
    }

    fn clean_up(&self) -> io::Result<()> {
        self.slots().try_for_each(|slot| self.remove(&slot.old))?;
        self.remove(&Stage::Done.journal_in(self.folder))
    }

    fn swap_back(&self) -> io::Result<()> {
        for slot in self.slots().rev() {
            let was_swapped = !exists(&slot.new) && (exists(&slot.old) || !slot.entry.replaces_old);
            if let Some(digest) = slot.entry.digest.as_ref().filter(|_| was_swapped && exists(&slot.file)) {
                if Sha256::digest(fs::read(&slot.file)?)[..] != digest[..] {
                    return Err(edited_since(&slot.file));
                }
                self.rename(&slot.file, &slot.new)?;
            }
            if exists(&slot.old) {
                self.rename(&slot.old, &slot.file)?;
            }
        }
        Ok(())
    }

    fn unstage(&self) -> io::Result<()> {
        self.slots().try_for_each(|slot| self.remove(&slot.new))?;
        for folder in self.record.new_folders.iter().rev() {
            // It stays if the user has put something into it.
            _ = fs::remove_dir(self.folder.join(folder));
        }
        self.remove(&Stage::Staging.journal_in(self.folder))
    }

    fn advance(&self, from: Stage, to: Stage) -> io::Result<()> {
        self.flush_folders();
        self.rename(&from.journal_in(self.folder), &to.journal_in(self.folder))?;
        self.flush_folders();
        Ok(())
    }

    /// Keeps the order of the stages through a loss of power, on the systems that can.
    fn flush_folders(&self) {
        let files = self.slots().map(|slot| slot.file).chain([Stage::Done.journal_in(self.folder)]);
        for folder in files.filter_map(|file| file.parent().map(Path::to_owned)).collect::<BTreeSet<_>>() {
            _ = fs::File::open(folder).and_then(|handle| handle.sync_all());
        }
    }

    fn create(&self, file: &Path, bytes: &[u8], mode: Option<&Permissions>) -> io::Result<()> {
        self.disk.perform(Operation::Create { file, bytes, mode }).map_err(naming(file.parent().unwrap_or(file)))
    }

    /// Never replaces a file.
    fn rename(&self, from: &Path, to: &Path) -> io::Result<()> {
        if exists(to) {
            return Err(edited_since(to));
        }
        self.disk.perform(Operation::Rename { from, to }).map_err(naming(from))
    }

    fn remove(&self, file: &Path) -> io::Result<()> {
        if exists(file) { self.disk.perform(Operation::Remove(file)).map_err(naming(file)) } else { Ok(()) }
    }
}

impl Record {
    fn of(folder: &Path, replacements: &[Replacement]) -> Record {
        let entry = |replacement: &Replacement| Entry {
            file: paths::relative(folder, &replacement.file),
            replaces_old: replacement.replaces_old,
            digest: replacement.bytes.as_ref().map(|bytes| Sha256::digest(bytes).to_vec()),
        };
        let around = replacements.iter().flat_map(|replacement| replacement.file.ancestors().skip(1));
        let missing: BTreeSet<&Path> = around.filter(|folder| !folder.exists()).collect();
        Record {
            entries: replacements.iter().map(entry).collect(),
            new_folders: missing.into_iter().map(|missing| paths::relative(folder, missing)).collect(),
        }
    }
}

fn exists(file: &Path) -> bool {
    file.symlink_metadata().is_ok()
}

fn naming(path: &Path) -> impl Fn(io::Error) -> io::Error {
    move |error| io::Error::new(error.kind(), format!("`{}`: {error}", path.display()))
}

fn edited_since(file: &Path) -> io::Error {
    naming(file)(io::Error::new(ErrorKind::AlreadyExists, "it holds other work; move that away to keep it"))
}
