//! The sources as a git revision has them.

use std::io::{Seek, Write};
use std::path::{Path, PathBuf};
use std::process::Command;

use jmlaw_model::{FileId, Program, Source};

use crate::failure::{Failure, Problem};
use crate::paths;
use crate::project::{self, Layout};

/// Generated roots are not under version control, so they stay as they are now.
pub(super) fn program_at(revision: &str, current: &Program, layout: &Layout) -> Result<Program, Failure> {
    let is_versioned = |file: &FileId| !layout.roots[current.source(*file).root].is_generated;
    let removals = current.files().into_iter().filter(is_versioned).map(|file| (file, None));
    let mut sources = Vec::new();
    for position in (0..layout.roots.len()).filter(|&position| !layout.roots[position].is_generated) {
        sources.extend(sources_at(revision, layout, position)?);
    }
    let additions = (current.next_file_id().0..).map(FileId).zip(sources.into_iter().map(Some));
    Ok(current.with_files(removals.chain(additions).collect()))
}

fn sources_at(revision: &str, layout: &Layout, position: usize) -> Result<Vec<Source>, Failure> {
    let root = &layout.roots[position];
    let existing = root.folder.ancestors().find(|folder| folder.is_dir()).unwrap_or(&root.folder);
    let git = Git { folder: existing, revision };
    let tree = git.run(&["rev-parse", "--verify", "--end-of-options", &format!("{revision}^{{tree}}")], "")?;
    let listing = git.run(&["ls-tree", "-r", "-z", String::from_utf8_lossy(&tree).trim()], "")?;

    let listing = String::from_utf8_lossy(&listing);
    let entries = listing.split('\0').filter_map(|entry| {
        let (head, path) = entry.split_once('\t')?;
        let file = existing.join(path);
        let holders = layout.roots.iter().enumerate().filter(|(_, root)| file.starts_with(&root.folder));
        let (innermost, _) = holders.rev().max_by_key(|(_, root)| root.folder.as_os_str().len())?;
        // Other modes are links and submodules.
        let is_wanted = head.starts_with("100") && innermost == position && project::is_source(&file);
        is_wanted.then_some((head.rsplit(' ').next()?, paths::shown(&root.folder, &file)))
    });
    let (objects, files): (Vec<&str>, Vec<PathBuf>) = entries.unzip();

    let contents = git.run(&["cat-file", "--batch=%(objectsize)"], &objects.join("\n"))?;
    let mut rest = contents.as_slice();
    let read = |path: PathBuf| {
        let name = root.name.join(&path);
        let bytes =
            take_object(&mut rest).ok_or_else(|| Problem::io("read", &name, &"git lacks its content").broken())?;
        Ok(Source { root: position, path, text: project::decode_source(bytes, root.encoding, &name)?.0 })
    };
    files.into_iter().map(read).collect()
}

/// From `SIZE LF CONTENT LF`.
fn take_object<'b>(batch: &mut &'b [u8]) -> Option<&'b [u8]> {
    let (size, rest) = batch.split_at(memchr::memchr(b'\n', batch)?);
    let (content, rest) = rest[1..].split_at_checked(str::from_utf8(size).ok()?.parse().ok()?)?;
    *batch = rest.get(1..)?;
    Some(content)
}

struct Git<'a> {
    folder: &'a Path,
    revision: &'a str,
}

impl Git<'_> {
    fn run(&self, arguments: &[&str], input: &str) -> Result<Vec<u8>, Failure> {
        let start = || {
            let mut file = tempfile::tempfile()?;
            file.write_all(input.as_bytes())?;
            file.rewind()?;
            // A hook sets these relative to the top of the work tree.
            let mut git = Command::new("git");
            git.env_remove("GIT_DIR").env_remove("GIT_INDEX_FILE");
            git.current_dir(self.folder).args(arguments).stdin(file).output()
        };
        let output =
            start().map_err(|error| Problem::io("run", Path::new("git"), &error).help("install git").broken())?;
        if output.status.success() {
            return Ok(output.stdout);
        }
        let said = String::from_utf8_lossy(&output.stderr);
        let problem = Problem::new(format!("git cannot read the revision `{}`: {}", self.revision, said.trim()));
        Err(problem.help("name a revision that this clone has; a shallow clone must fetch it first").into())
    }
}
