//! The folders and jars of a classpath.

use std::collections::BTreeSet;
use std::fs::{self, File};
use std::path::{Path, PathBuf};
use std::sync::{Mutex, OnceLock, PoisonError};

use rustc_hash::FxHashSet;

use crate::archive::Archive;
use crate::{Found, cannot_read, read_within_limit};

pub(crate) struct Entries {
    entries: Vec<Entry>,
    release: u32,
    /// Each jar is searched once, so manifests that name each other end.
    opened: Mutex<FxHashSet<PathBuf>>,
}

struct Entry {
    path: PathBuf,
    content: OnceLock<Result<Content, String>>,
}

enum Content {
    Nothing,
    Folder,
    Jar(Box<Jar>),
}

struct Jar {
    archive: Archive,
    /// Where in the jar a class may stand, best first.
    prefixes: Vec<String>,
    /// What the manifest's `Class-Path` adds.
    further: Vec<Entry>,
}

impl Entries {
    pub fn new(paths: &[PathBuf], release: u32) -> Entries {
        let entries = paths.iter().flat_map(|path| expand_entry(path)).map(Entry::new).collect();
        Entries { entries, release, opened: Mutex::default() }
    }

    pub fn read(&self, file_name: &str) -> Found {
        let mut pending: Vec<&Entry> = self.entries.iter().rev().collect();
        while let Some(entry) = pending.pop() {
            let found = match entry.content.get_or_init(|| self.open(&entry.path)).as_ref()? {
                Content::Nothing => None,
                Content::Folder => read_from_folder(&entry.path, file_name)?,
                Content::Jar(jar) => {
                    pending.extend(jar.further.iter().rev());
                    jar.read(file_name)?
                }
            };
            if found.is_some() {
                return Ok(found);
            }
        }
        Ok(None)
    }

    fn open(&self, path: &Path) -> Result<Content, String> {
        if path.is_dir() {
            return Ok(Content::Folder);
        }
        let is_new = |real| self.opened.lock().unwrap_or_else(PoisonError::into_inner).insert(real);
        if !path.is_file() || !fs::canonicalize(path).is_ok_and(is_new) {
            return Ok(Content::Nothing);
        }
        match Archive::open(path) {
            Ok(archive) => Ok(Content::Jar(Box::new(Jar::new(archive, path, self.release)?))),
            Err(damage) if has_extension(path, "jar") || has_extension(path, "zip") => Err(damage),
            // Build tools also put POMs and native libraries on the classpath.
            Err(_) => Ok(Content::Nothing),
        }
    }
}

impl Entry {
    fn new(path: PathBuf) -> Entry {
        Entry { path, content: OnceLock::new() }
    }
}

impl Jar {
    fn new(archive: Archive, path: &Path, release: u32) -> Result<Jar, String> {
        let manifest = archive.read("META-INF/MANIFEST.MF")?.unwrap_or_default();
        let manifest = String::from_utf8_lossy(&manifest).replace("\r\n", "\n").replace('\r', "\n").replace("\n ", "");
        let mut prefixes = Vec::new();
        if main_attribute(&manifest, "Multi-Release").eq_ignore_ascii_case("true") {
            let versions: BTreeSet<u32> = archive.pick_entries(|_, name| version_of(name).filter(|&v| v <= release));
            prefixes.extend(versions.iter().rev().map(|version| format!("META-INF/versions/{version}/")));
        }
        prefixes.push(String::new());
        let folder = path.parent().unwrap_or(Path::new(""));
        let urls = main_attribute(&manifest, "Class-Path").split_whitespace();
        let further = urls.map(|url| Entry::new(folder.join(path_of_url(url)))).collect();
        Ok(Jar { archive, prefixes, further })
    }

    fn read(&self, file_name: &str) -> Found {
        let mut found = self.prefixes.iter().map(|prefix| self.archive.read(&format!("{prefix}{file_name}")));
        found.find_map(Result::transpose).transpose()
    }
}

fn read_from_folder(folder: &Path, file_name: &str) -> Found {
    let path = folder.join(file_name);
    let Some(metadata) = fs::metadata(&path).ok().filter(fs::Metadata::is_file) else { return Ok(None) };
    // Where the file system ignores case, the package `shop` must not be taken for the class `Shop`.
    let is_in_other_case = |real: &std::ffi::OsStr| {
        path.file_name().is_some_and(|wanted| real != wanted && real.eq_ignore_ascii_case(wanted))
    };
    if fs::canonicalize(&path).is_ok_and(|real| real.file_name().is_some_and(is_in_other_case)) {
        return Ok(None);
    }
    let file = File::open(&path).map_err(|error| cannot_read(&path, error))?;
    read_within_limit(file, metadata.len()).map(Some).map_err(|cause| cannot_read(&path, cause))
}

/// The jars that `folder/*` stands for; any other entry stands for itself.
pub fn expand_entry(path: &Path) -> Vec<PathBuf> {
    match path.parent() {
        Some(folder) if path.ends_with("*") => jars_in(&Path::new(".").join(folder)),
        _ => vec![path.to_owned()],
    }
}

pub(crate) fn jars_in(folder: &Path) -> Vec<PathBuf> {
    let files = fs::read_dir(folder).into_iter().flatten().flatten().map(|file| file.path());
    let mut jars: Vec<PathBuf> = files.filter(|file| has_extension(file, "jar")).collect();
    jars.sort();
    jars
}

fn has_extension(path: &Path, extension: &str) -> bool {
    path.extension().is_some_and(|found| found.eq_ignore_ascii_case(extension))
}

/// Empty if the manifest's first section lacks it.
fn main_attribute<'m>(manifest: &'m str, name: &str) -> &'m str {
    let mut attributes = manifest.lines().take_while(|line| !line.is_empty()).filter_map(|line| line.split_once(':'));
    attributes.find(|(key, _)| key.eq_ignore_ascii_case(name)).map_or("", |(_, value)| value.trim())
}

fn version_of(entry_name: &[u8]) -> Option<u32> {
    let rest = str::from_utf8(entry_name.strip_prefix(b"META-INF/versions/")?).ok()?;
    rest.split_once('/')?.0.parse().ok()
}

fn path_of_url(url: &str) -> PathBuf {
    let url = url.strip_prefix("file://").or(url.strip_prefix("file:")).unwrap_or(url);
    let has_drive = cfg!(windows) && url.as_bytes().get(2) == Some(&b':');
    let mut pieces = url.strip_prefix('/').filter(|_| has_drive).unwrap_or(url).split('%');
    let mut bytes = pieces.next().unwrap_or_default().as_bytes().to_vec();
    for piece in pieces {
        let escaped = piece.get(..2).and_then(|digits| u8::from_str_radix(digits, 16).ok());
        bytes.push(escaped.unwrap_or(b'%'));
        bytes.extend(piece.bytes().skip(if escaped.is_some() { 2 } else { 0 }));
    }
    PathBuf::from(String::from_utf8_lossy(&bytes).into_owned())
}
