//! Finds the bytes of library classes in the JDK, jars and folders. It reads on demand and never writes.

mod archive;
mod entries;
mod image;
mod jdk;
mod older_release;

use std::io::Read;
use std::path::{Path, PathBuf};

use entries::Entries;
pub use entries::expand_entry;
use jdk::Jdk;
pub use jdk::find_java_home;

/// The most bytes that one class file or manifest may have, unpacked.
pub const ENTRY_SIZE_LIMIT: u64 = 64 << 20;

/// The bytes of a file, nothing if there is no such file, or why it cannot be read.
type Found = Result<Option<Vec<u8>>, String>;

/// The JDK's classes, then those of each entry in turn. It can be shared between threads.
pub struct ClassPath {
    jdk: Jdk,
    entries: Entries,
}

impl ClassPath {
    /// `release` is javac's `--release`; if absent, the JDK's own.
    ///
    /// An entry is a folder, a jar, or `folder/*` for its jars. As in javac, one that does not exist is skipped. A jar
    /// is opened when a search first reaches it, so its damage is an error of [`ClassPath::read`].
    pub fn open(java_home: &Path, release: Option<u32>, entries: &[PathBuf]) -> Result<ClassPath, String> {
        let jdk = Jdk::open(java_home, release)?;
        let entries = Entries::new(entries, jdk.release());
        Ok(ClassPath { jdk, entries })
    }

    /// The bytes of the class with this binary name (`a/b/Outer$Inner`), or why they cannot be read.
    pub fn read(&self, binary_name: &str) -> Result<Option<Vec<u8>>, String> {
        if binary_name.contains(['.', '\\', ':']) || binary_name.split('/').any(str::is_empty) {
            return Ok(None);
        }
        match self.jdk.read_class(binary_name)? {
            None if !binary_name.starts_with("java/") => self.entries.read(&format!("{binary_name}.class")),
            found => Ok(found),
        }
    }

    /// The bytes of the `module-info.class` of one of the JDK's modules.
    pub fn read_module(&self, name: &str) -> Option<Vec<u8>> {
        self.jdk.read_module(name).ok()?
    }
}

/// Reads to the end, whatever size the container claims.
fn read_within_limit(reader: impl Read, claimed_size: u64) -> Result<Vec<u8>, String> {
    let too_large = || format!("it is larger than the limit of {} MiB", ENTRY_SIZE_LIMIT >> 20);
    if claimed_size > ENTRY_SIZE_LIMIT {
        return Err(too_large());
    }
    let mut bytes = Vec::with_capacity(claimed_size as usize);
    reader.take(ENTRY_SIZE_LIMIT + 1).read_to_end(&mut bytes).map_err(|error| error.to_string())?;
    if bytes.len() as u64 > ENTRY_SIZE_LIMIT { Err(too_large()) } else { Ok(bytes) }
}

fn cannot_read(path: &Path, cause: impl std::fmt::Display) -> String {
    format!("cannot read `{}`: {cause}", path.display())
}
