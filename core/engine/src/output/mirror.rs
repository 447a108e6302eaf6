//! Writes the result to other folders. A list of the files written lets a later run remove those, and no others.

use std::borrow::Cow;
use std::collections::{BTreeMap, BTreeSet};
use std::fs;
use std::io::{self, ErrorKind};
use std::path::{Path, PathBuf};

use rayon::prelude::*;

use super::change::Change;
use super::disk::remove_empty_folders;
use crate::failure::{Failure, Problem};
use crate::project::Project;
use crate::{Request, paths};

const LIST_NAME: &str = ".jmlaw-files";

/// Returns what messages call the folder that holds the result.
pub(crate) fn mirror(request: &Request, project: &Project, changes: &[Change]) -> Result<PathBuf, Failure> {
    let targets = targets(request, project, changes)?;
    targets.iter().try_for_each(|target| target.check(project))?;
    targets.iter().try_for_each(Target::write)?;
    let folders = targets.iter().map(|target| target.folder.as_path());
    Ok(paths::shown(&project.layout.base, &paths::common_ancestor(folders)))
}

/// One folder to fill.
struct Target<'a> {
    folder: PathBuf,
    /// Whether the user chose it, so that it may hold work of theirs. Otherwise it is the build's.
    is_users: bool,
    /// By their paths in the folder.
    files: BTreeMap<PathBuf, Content<'a>>,
}

#[derive(Clone)]
struct Content<'a> {
    /// The file whose mode it gets and, without `bytes`, whose content.
    original: Option<PathBuf>,
    bytes: Option<&'a [u8]>,
}

fn targets<'a>(request: &Request, project: &Project, changes: &'a [Change]) -> Result<Vec<Target<'a>>, Failure> {
    let layout = &project.layout;
    let out = request.out.as_ref().map(|out| paths::real(&layout.base.join(out)));
    let root_folders = layout.roots.iter().map(|root| root.folder.as_path());
    let is_below_base = layout.roots.len() > 1 && root_folders.clone().all(|folder| folder.starts_with(&layout.base));
    let top = if is_below_base { layout.base.clone() } else { paths::common_ancestor(root_folders) };

    let mut targets: BTreeMap<PathBuf, Target<'a>> = BTreeMap::new();
    for (root, files) in layout.roots.iter().zip(contents(project, changes)) {
        let Some(folder) = out.as_ref().or(root.out.as_ref()) else { continue };
        let prefix = if out.is_some() { paths::shown(&top, &root.folder) } else { PathBuf::new() };
        let empty = Target { folder: folder.clone(), is_users: out.is_some(), files: BTreeMap::new() };
        let target = targets.entry(folder.clone()).or_insert(empty);
        for (path, content) in files {
            if target.files.insert(prefix.join(&path), content).is_some() {
                let message = format!("two source roots would write `{}`", folder.join(path).display());
                return Err(Problem::new(message).into());
            }
        }
    }
    Ok(targets.into_values().collect())
}

/// The files of each root, after the changes.
fn contents<'a>(project: &Project, changes: &'a [Change]) -> Vec<BTreeMap<PathBuf, Content<'a>>> {
    let roots = &project.layout.roots;
    let mut contents = vec![BTreeMap::new(); roots.len()];
    let sources = project.files.iter().map(|file| (file.source.root, &file.source.path));
    for (root, path) in sources.chain(project.others.iter().map(|found| (found.root, &found.path))) {
        contents[root].insert(path.clone(), Content { original: Some(roots[root].folder.join(path)), bytes: None });
    }
    for before in changes.iter().filter_map(|change| change.before.as_ref()) {
        contents[before.source.root].remove(&before.source.path);
    }
    for Change { before, after } in changes {
        let Some(after) = after else { continue };
        let original = before.as_ref().map(|before| project.location(&before.source));
        contents[after.source.root].insert(after.source.path.clone(), Content { original, bytes: Some(&after.bytes) });
    }
    contents
}

impl Target<'_> {
    /// A build's folder ends up in jars, so its list lies beside it.
    fn list(&self) -> PathBuf {
        if self.is_users { self.folder.join(LIST_NAME) } else { paths::with_suffix(&self.folder, LIST_NAME) }
    }

    fn listed(&self) -> BTreeSet<PathBuf> {
        let text = fs::read_to_string(self.list()).unwrap_or_default();
        text.lines().map(PathBuf::from).filter(|path| paths::stays_inside(path)).collect()
    }

    fn check(&self, project: &Project) -> Result<(), Failure> {
        let shown = |path: &Path| paths::shown(&project.layout.base, path).display().to_string();
        let refuse = |message: String| Err(Problem::new(message).help("choose another folder for the result").into());
        let overlaps = |folder: &Path| folder.starts_with(&self.folder) || self.folder.starts_with(folder);
        if let Some(root) = project.layout.roots.iter().find(|root| overlaps(&root.folder)) {
            return refuse(format!("`{}` overlaps the sources in `{}`", self.folder.display(), root.folder.display()));
        }
        let listed = self.listed();
        let parents: BTreeSet<&Path> = self.files.keys().chain(&listed).filter_map(|path| path.parent()).collect();
        let mut parents = parents.into_iter().map(|parent| self.folder.join(parent));
        if let Some(link) = parents.find(|parent| !paths::real(parent).starts_with(&self.folder)) {
            return refuse(format!("`{}` is a link that leads out of the output folder", shown(&link)));
        }
        let is_foreign = |(path, content): &(&PathBuf, &Content<'_>)| {
            let file = self.folder.join(path);
            let is_same = || content.read().is_ok_and(|bytes| holds(&file, &bytes));
            self.is_users && !listed.contains(*path) && file.symlink_metadata().is_ok() && !is_same()
        };
        match self.files.iter().find(is_foreign) {
            Some((path, _)) => {
                refuse(format!("`{}` exists, and jmlaw did not write it", shown(&self.folder.join(path))))
            }
            None => Ok(()),
        }
    }

    fn write(&self) -> Result<(), Failure> {
        let failed = |path: &Path, error: io::Error| Failure::from(Problem::io("write", path, &error));
        let listed = self.listed();
        fs::create_dir_all(&self.folder).map_err(|error| failed(&self.folder, error))?;
        for stale in listed.iter().filter(|path| !self.files.contains_key(*path)).map(|path| self.folder.join(path)) {
            remove(&stale).map_err(|error| failed(&stale, error))?;
            remove_empty_folders(&stale, &self.folder);
        }
        // The list comes before the files, so that it also covers those of a run that is cut short.
        let list: String = self.files.keys().map(|path| paths::with_slashes(path) + "\n").collect();
        Content { original: None, bytes: Some(list.as_bytes()) }
            .write(&self.list())
            .map_err(|error| failed(&self.list(), error))?;
        self.files.par_iter().try_for_each(|(path, content)| {
            let file = self.folder.join(path);
            content.write(&file).map_err(|error| failed(&file, error))
        })
    }
}

impl Content<'_> {
    fn read(&self) -> io::Result<Cow<'_, [u8]>> {
        match (self.bytes, &self.original) {
            (None, Some(original)) => fs::read(original).map(Cow::Owned),
            (bytes, _) => Ok(bytes.unwrap_or_default().into()),
        }
    }

    /// A file that already has the content keeps its time, so that compilers skip it.
    fn write(&self, file: &Path) -> io::Result<()> {
        let bytes = self.read()?;
        if !holds(file, &bytes) {
            // Removing it first also replaces a read-only file, and never writes through a link.
            remove(file)?;
            file.parent().map_or(Ok(()), fs::create_dir_all)?;
            fs::write(file, bytes)?;
        }
        let Some(original) = &self.original else { return Ok(()) };
        let mode = original.metadata()?.permissions();
        if file.metadata()?.permissions() == mode { Ok(()) } else { fs::set_permissions(file, mode) }
    }
}

fn holds(file: &Path, bytes: &[u8]) -> bool {
    let has_size = file.symlink_metadata().is_ok_and(|found| found.is_file() && found.len() == bytes.len() as u64);
    has_size && fs::read(file).is_ok_and(|content| content == bytes)
}

fn remove(file: &Path) -> io::Result<()> {
    fs::remove_file(file).or_else(|error| if error.kind() == ErrorKind::NotFound { Ok(()) } else { Err(error) })
}
