use std::cell::Cell;
use std::collections::BTreeMap;
use std::ops::Range;

use tempfile::TempDir;

use super::*;
use crate::output::disk::RealDisk;

/// Fails the operations whose numbers lie in a range. A file that fails is left half written.
struct FailingDisk {
    failing: Range<usize>,
    count: Cell<usize>,
}

impl FailingDisk {
    fn dying_at(operation: usize) -> FailingDisk {
        FailingDisk { failing: operation..usize::MAX, count: Cell::new(0) }
    }
}

impl Disk for FailingDisk {
    fn perform(&self, operation: Operation<'_>) -> io::Result<()> {
        let number = self.count.replace(self.count.get() + 1);
        if !self.failing.contains(&number) {
            return RealDisk.perform(operation);
        }
        if let Operation::Create { file, bytes, mode } = operation {
            RealDisk.perform(Operation::Create { file, bytes: &bytes[..bytes.len() / 2], mode })?;
        }
        Err(ErrorKind::StorageFull.into())
    }
}

const BEFORE: [(&str, &str); 4] = [("Gone", "gone"), ("edited", "old"), ("plan", "steps"), ("shop", "lower")];
const AFTER: [(&str, &str); 6] =
    [("Shop", "upper"), ("a", "/"), ("a/b", "/"), ("a/b/New", "new"), ("edited", "newer"), ("plan", "marked")];

fn tree() -> (TempDir, Vec<Replacement>) {
    let folder = tempfile::tempdir().unwrap();
    BEFORE.iter().for_each(|(name, text)| fs::write(folder.path().join(name), text).unwrap());
    let replacements = [
        ("Gone", true, None),
        ("shop", true, None),
        ("Shop", false, Some("upper")),
        ("edited", true, Some("newer")),
        ("a/b/New", false, Some("new")),
        ("plan", true, Some("marked")),
    ];
    let replacement = |(name, replaces_old, text): (&str, bool, Option<&str>)| Replacement {
        file: folder.path().join(name),
        replaces_old,
        bytes: text.map(Into::into),
        mode: None,
    };
    let replacements = replacements.map(replacement).into();
    (folder, replacements)
}

/// Each file with its text, and each folder with `/`.
fn content(folder: &TempDir) -> BTreeMap<String, String> {
    let entries = walkdir::WalkDir::new(folder).min_depth(1).into_iter().map(|entry| entry.unwrap().into_path());
    let name = |path: &Path| paths::with_slashes(&paths::shown(folder.path(), path));
    entries.map(|path| (name(&path), fs::read_to_string(&path).unwrap_or("/".into()))).collect()
}

fn expected(files: &[(&str, &str)]) -> BTreeMap<String, String> {
    files.iter().map(|(name, text)| (name.to_string(), text.to_string())).collect()
}

fn operations_of_a_run() -> usize {
    let (folder, replacements) = tree();
    let disk = FailingDisk::dying_at(usize::MAX);
    Journal::commit(&disk, folder.path(), &replacements).unwrap();
    assert_eq!(content(&folder), expected(&AFTER));
    disk.count.get()
}

#[test]
fn the_tree_ends_whole_wherever_a_run_and_its_recovery_die() {
    let mut outcomes = Vec::new();
    for death in 0..operations_of_a_run() {
        let (folder, replacements) = tree();
        assert!(Journal::commit(&FailingDisk::dying_at(death), folder.path(), &replacements).is_err());
        // Each attempt gets one operation further, and dies again.
        let recovery = (0..100).find_map(|_| Journal::recover(&FailingDisk::dying_at(1), folder.path()).ok());
        let recovery = recovery.flatten().unwrap();
        let files: &[_] = if recovery == Recovery::Finished { &AFTER } else { &BEFORE };
        assert_eq!(content(&folder), expected(files), "died at operation {death}");
        outcomes.push(recovery);
    }
    outcomes.dedup();
    assert_eq!(outcomes, [Recovery::RolledBack, Recovery::Finished]);
}

#[test]
fn a_rollback_keeps_what_the_user_wrote_after_the_crash() {
    let (folder, replacements) = (0..operations_of_a_run())
        .find_map(|death| {
            let (folder, replacements) = tree();
            Journal::commit(&FailingDisk::dying_at(death), folder.path(), &replacements).unwrap_err();
            content(&folder).get("edited").is_some_and(|text| text == "newer").then_some((folder, replacements))
        })
        .unwrap();
    let edited = &replacements[3].file;
    fs::write(edited, "an hour's work").unwrap();

    let error = Journal::recover(&RealDisk, folder.path()).unwrap_err();
    assert!(error.to_string().contains("edited"), "{error}");
    assert_eq!(fs::read_to_string(edited).unwrap(), "an hour's work");

    fs::remove_file(edited).unwrap();
    assert_eq!(Journal::recover(&RealDisk, folder.path()).unwrap(), Some(Recovery::RolledBack));
    assert_eq!(content(&folder), expected(&BEFORE));
}
