//! Comparing and naming paths.

use std::path::{Component, Path, PathBuf};

/// How the names of jmlaw's own files start, so that none is ever taken for a part of the project.
pub(crate) const OWN_FILE_PREFIX: &str = ".jmlaw";

/// The absolute path without links, `.` or `..`. Its end need not exist.
pub(crate) fn real(path: &Path) -> PathBuf {
    let absolute = std::path::absolute(if path.as_os_str().is_empty() { Path::new(".") } else { path });
    let mut result = PathBuf::new();
    for component in absolute.as_deref().unwrap_or(path).components() {
        match component {
            Component::ParentDir => _ = result.pop(),
            Component::Normal(name) => {
                result.push(name);
                result = dunce::canonicalize(&result).unwrap_or(result);
            }
            other => result.push(other),
        }
    }
    result
}

/// What messages call a path: from `base` if it lies below it, else whole.
pub(crate) fn shown(base: &Path, path: &Path) -> PathBuf {
    path.strip_prefix(base).unwrap_or(path).to_owned()
}

/// The way from one real path to another.
pub(crate) fn relative(from: &Path, to: &Path) -> PathBuf {
    let shared = common_ancestor([from, to]).components().count();
    from.components().skip(shared).map(|_| Component::ParentDir).chain(to.components().skip(shared)).collect()
}

pub(crate) fn common_ancestor<'p>(paths: impl IntoIterator<Item = &'p Path>) -> PathBuf {
    let shared = |a: &'p Path, b: &'p Path| a.ancestors().find(|folder| b.starts_with(folder)).unwrap_or(Path::new(""));
    paths.into_iter().reduce(shared).map(Path::to_owned).unwrap_or_default()
}

/// Whether joining the path to a folder stays below that folder.
pub(crate) fn stays_inside(path: &Path) -> bool {
    path.file_name().is_some() && path.components().all(|component| matches!(component, Component::Normal(_)))
}

/// With `/` on every system, as patches and reports need it.
pub(crate) fn with_slashes(path: &Path) -> String {
    path.to_string_lossy().replace(std::path::MAIN_SEPARATOR, "/")
}

/// The path with text added to its last name.
pub(crate) fn with_suffix(path: &Path, suffix: &str) -> PathBuf {
    let mut name = path.as_os_str().to_owned();
    name.push(suffix);
    name.into()
}
