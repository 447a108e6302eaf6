//! `apply --in-place`: the sources and the plan's marks change together, through the journal.

use std::fs;
use std::path::{Path, PathBuf};

use super::change::Change;
use super::disk::{RealDisk, remove_empty_folders};
use super::journal::{Journal, Recovery, Replacement, has_journal};
use crate::failure::{Failure, Problem};
use crate::paths;
use crate::plan::Plan;
use crate::project::{self, PlanFile, Project, changed_meanwhile};

pub(crate) fn write_in_place(
    project: &Project,
    plan_file: &PlanFile,
    plan: &Plan,
    changes: &[Change],
    warnings: &mut Vec<String>,
) -> Result<(), Failure> {
    let mut replacements = source_replacements(project, changes)?;
    if *plan_file.document.text != plan.marked_text {
        match &plan_file.path {
            Some(path) => replacements.push(plan_replacement(plan_file, path, plan)?),
            None => {
                warnings.push(format!("remove the steps from {}: they are applied", plan_file.document.name.display()))
            }
        }
    }
    if replacements.is_empty() {
        return Ok(());
    }
    project.check_unchanged()?;
    // A file's time may be too coarse to show an edit, so those to be replaced are compared whole.
    for before in changes.iter().filter_map(|change| change.before.as_ref()) {
        check_holds(&project.location(&before.source), &before.bytes, &project.name(&before.source))?;
    }
    check_writable(&project.layout.base, &replacements)?;
    commit(&plan_file.folder, &replacements)?;
    for before in changes.iter().filter_map(|change| change.before.as_ref()) {
        remove_empty_folders(&project.location(&before.source), &project.layout.roots[before.source.root].folder);
    }
    Ok(())
}

/// Makes the tree whole if a run was cut short, and says how.
pub(crate) fn recover(folder: &Path) -> Result<Option<String>, Failure> {
    let recovery = Journal::recover(&RealDisk, folder).map_err(|error| {
        Problem::new(format!("an earlier `apply --in-place` was cut short, and cannot be rolled back yet: {error}"))
            .help("then run jmlaw again; each original file is kept as `.jmlaw-old-N` in its folder")
    })?;
    Ok(recovery.map(|recovery| match recovery {
        Recovery::RolledBack => "an earlier `apply --in-place` was cut short, and has now been rolled back".to_owned(),
        Recovery::Finished => "an earlier `apply --in-place` was cut short, and has now been finished".to_owned(),
    }))
}

fn commit(folder: &Path, replacements: &[Replacement]) -> Result<(), Failure> {
    if has_journal(folder) {
        return Err(Problem::new("another jmlaw is changing these sources").help("run jmlaw again").into());
    }
    let Err(error) = Journal::commit(&RealDisk, folder, replacements) else { return Ok(()) };
    let help = match Journal::recover(&RealDisk, folder) {
        Ok(Some(Recovery::Finished)) => return Ok(()),
        Ok(_) => "the change was rolled back: every file is as it was",
        Err(_) => "the change is incomplete; the next run of jmlaw finishes it or rolls it back",
    };
    Err(Problem::new(format!("cannot write {error}")).help(help).into())
}

/// Removals come first, so that a new name may differ from an old one in letter case alone.
fn source_replacements(project: &Project, changes: &[Change]) -> Result<Vec<Replacement>, Failure> {
    let (mut removals, mut writes) = (Vec::new(), Vec::new());
    for Change { before, after } in changes {
        let [old, new] = [before, after].map(|version| version.as_ref().map(|it| project.location(&it.source)));
        let mode = old.as_ref().and_then(|old| old.metadata().ok()).map(|metadata| metadata.permissions());
        let is_edit = old == new;
        if let Some(old) = old.filter(|_| !is_edit) {
            if old.is_symlink() {
                let name = paths::shown(&project.layout.base, &old);
                let problem = Problem::new(format!("`{}` would be renamed or removed, but is a link", name.display()));
                return Err(problem.help("put the file itself in its place").into());
            }
            removals.push(Replacement { file: paths::real(&old), replaces_old: true, bytes: None, mode: None });
        }
        if let (Some(new), Some(after)) = (new, after) {
            let file = if is_edit { paths::real(&new) } else { in_real_folder(&new) };
            writes.push(Replacement { file, replaces_old: is_edit, bytes: Some(after.bytes.clone()), mode });
        }
    }
    // A file that takes over the name of a removed one replaces it.
    for write in &mut writes {
        if let Some(position) = removals.iter().position(|removal| removal.file == write.file) {
            write.replaces_old = removals.remove(position).replaces_old;
        }
    }
    removals.append(&mut writes);
    Ok(removals)
}

/// Leaves the file's own name alone: a file system that ignores case would give it the old spelling.
fn in_real_folder(file: &Path) -> PathBuf {
    paths::real(file.parent().unwrap_or(file)).join(file.file_name().unwrap_or_default())
}

fn plan_replacement(plan_file: &PlanFile, path: &Path, plan: &Plan) -> Result<Replacement, Failure> {
    let encode = |text: &str| project::encode(text, plan_file.encoding, &plan_file.document.name);
    check_holds(path, &encode(&plan_file.document.text)?, &plan_file.document.name)?;
    let mode = path.metadata().ok().map(|metadata| metadata.permissions());
    Ok(Replacement { file: path.to_owned(), replaces_old: true, bytes: Some(encode(&plan.marked_text)?), mode })
}

fn check_holds(file: &Path, bytes: &[u8], name: &Path) -> Result<(), Failure> {
    if fs::read(file).is_ok_and(|content| content == bytes) { Ok(()) } else { Err(changed_meanwhile(name)) }
}

/// Renaming would get round a read-only mark, which the user or their version control has set on purpose.
fn check_writable(base: &Path, replacements: &[Replacement]) -> Result<(), Failure> {
    let mut replaced = replacements.iter().filter(|replacement| replacement.replaces_old);
    match replaced.find(|it| it.file.metadata().is_ok_and(|metadata| metadata.permissions().readonly())) {
        Some(locked) => {
            let problem = Problem::new(format!("`{}` is read-only", paths::shown(base, &locked.file).display()));
            Err(problem.help("make it writable; no file was changed").into())
        }
        None => Ok(()),
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::{Command, Request, run_with_progress};

    #[test]
    fn a_file_that_changes_during_the_run_stops_it() {
        const PLAN: &str = "step = [{ law = 'rename-field', class = 'A', field = 'n', to = 'm' }]";
        const SOURCE: &str = "class A { int n; }";
        for changed in ["src/A.java", "src/Bystander.java", "src/New.java", "refactoring.toml"] {
            let folder = tempfile::tempdir().unwrap();
            let write = |name: &str, text: &str| fs::write(folder.path().join(name), text).unwrap();
            fs::create_dir(folder.path().join("src")).unwrap();
            write("refactoring.toml", PLAN);
            write("src/A.java", SOURCE);
            write("src/Bystander.java", "class Bystander {}");

            let request = Request { command: Command::ApplyInPlace, base: folder.path().into(), ..Request::default() };
            let response = run_with_progress(&request, &|_| write(changed, "new work"));
            assert_eq!(response.exit_code, 2);
            assert!(response.message.contains(&format!("`{changed}` changed while")), "{}", response.message);
            let source = fs::read_to_string(folder.path().join("src/A.java")).unwrap();
            assert_eq!(source, if changed == "src/A.java" { "new work" } else { SOURCE });
        }
    }
}
