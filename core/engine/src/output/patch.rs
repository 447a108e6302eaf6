//! Writes changes as a git patch. It works on bytes, so any encoding and line end passes through.

use std::path::{Path, PathBuf};

use similar::{Algorithm, DiffOp, DiffTag};

use super::change::{Change, Version};
use crate::paths;
use crate::project::Project;

const CONTEXT_LINES: usize = 3;

pub(crate) fn patch(project: &Project, changes: &[Change], warnings: &mut Vec<String>) -> Vec<u8> {
    // git does not follow links.
    let location = |version: &Version| paths::real(&project.location(&version.source));
    let locations: Vec<PathBuf> = changes.iter().flat_map(|c| c.before.iter().chain(&c.after)).map(location).collect();
    let mut top = work_tree(&project.layout.base);
    if !locations.iter().all(|location| location.starts_with(&top)) {
        let roots = project.layout.roots.iter().map(|root| root.folder.as_path());
        top = work_tree(&paths::common_ancestor(roots.chain(locations.iter().map(PathBuf::as_path))));
        warnings.push(format!("the patch names files from `{}`: apply it there", top.display()));
    }

    let mut patch = Vec::new();
    for change in changes {
        let [old, new] = [&change.before, &change.after].map(|version| {
            version.as_ref().map(|version| Side { name: paths::shown(&top, &location(version)), bytes: &version.bytes })
        });
        let is_executable = change.before.as_ref().is_some_and(|before| is_executable(&location(before)));
        write_file(&mut patch, old, new, if is_executable { "100755" } else { "100644" });
    }
    patch
}

/// Inside a repository `git apply` reads paths from its top, and silently skips those that it does not find there.
fn work_tree(folder: &Path) -> PathBuf {
    folder.ancestors().find(|folder| folder.join(".git").exists()).unwrap_or(folder).to_owned()
}

#[cfg(unix)]
fn is_executable(path: &Path) -> bool {
    use std::os::unix::fs::PermissionsExt;
    path.metadata().is_ok_and(|metadata| metadata.permissions().mode() & 0o100 != 0)
}

#[cfg(not(unix))]
fn is_executable(_: &Path) -> bool {
    false
}

struct Side<'a> {
    name: PathBuf,
    bytes: &'a [u8],
}

fn write_file(patch: &mut Vec<u8>, old: Option<Side<'_>>, new: Option<Side<'_>>, mode: &str) {
    let (Some(from), Some(to)) = (old.as_ref().or(new.as_ref()), new.as_ref().or(old.as_ref())) else { return };
    let mut header = format!("diff --git {} {}\n", quoted("a/", &from.name), quoted("b/", &to.name));
    if old.is_none() {
        header += &format!("new file mode {mode}\n");
    } else if new.is_none() {
        header += &format!("deleted file mode {mode}\n");
    } else if from.name != to.name {
        header += &format!("rename from {}\nrename to {}\n", quoted("", &from.name), quoted("", &to.name));
    }
    let [old_lines, new_lines] = [&old, &new].map(|side| -> Vec<&[u8]> {
        side.iter().flat_map(|side| side.bytes.split_inclusive(|&byte| byte == b'\n')).collect()
    });
    if old_lines != new_lines {
        header += &format!("--- {}\n+++ {}\n", label("a/", old.as_ref()), label("b/", new.as_ref()));
    }
    patch.extend(header.as_bytes());
    let operations = similar::capture_diff_slices(Algorithm::Patience, &old_lines, &new_lines);
    for hunk in similar::group_diff_ops(operations, CONTEXT_LINES) {
        write_hunk(patch, &hunk, &old_lines, &new_lines);
    }
}

fn write_hunk(patch: &mut Vec<u8>, hunk: &[DiffOp], old: &[&[u8]], new: &[&[u8]]) {
    patch.extend(format!("{}\n", similar::udiff::UnifiedHunkHeader::new(hunk)).as_bytes());
    let mut write_lines = |sign: u8, lines: &[&[u8]]| {
        for line in lines {
            patch.push(sign);
            patch.extend(*line);
            if !line.ends_with(b"\n") {
                patch.extend(b"\n\\ No newline at end of file\n");
            }
        }
    };
    for operation in hunk {
        if operation.tag() == DiffTag::Equal {
            write_lines(b' ', &old[operation.old_range()]);
        } else {
            write_lines(b'-', &old[operation.old_range()]);
            write_lines(b'+', &new[operation.new_range()]);
        }
    }
}

/// A tab ends a name that holds spaces.
fn label(prefix: &str, side: Option<&Side<'_>>) -> String {
    let name = side.map_or("/dev/null".to_owned(), |side| quoted(prefix, &side.name));
    if name.contains(' ') { name + "\t" } else { name }
}

/// The name as git writes it: in quotes and with octal escapes, unless it is plain ASCII.
fn quoted(prefix: &str, path: &Path) -> String {
    let names: Vec<&[u8]> = path.iter().map(|name| name.as_encoded_bytes()).collect();
    let escape = |byte: u8| match byte {
        b'"' | b'\\' | ..b' ' | 0x7f.. => format!("\\{byte:03o}"),
        _ => char::from(byte).to_string(),
    };
    let name: String = names.join(&b'/').into_iter().map(escape).collect();
    if name.contains('\\') { format!("\"{prefix}{name}\"") } else { format!("{prefix}{name}") }
}
