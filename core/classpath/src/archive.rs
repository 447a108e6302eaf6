//! A zip file that threads share.

use std::fs::File;
use std::io::BufReader;
use std::path::{Path, PathBuf};
use std::sync::{Mutex, MutexGuard, PoisonError};

use zip::ZipArchive;

use crate::{Found, cannot_read, read_within_limit};

pub(crate) struct Archive {
    path: PathBuf,
    zip: Mutex<ZipArchive<BufReader<File>>>,
}

impl Archive {
    pub fn open(path: &Path) -> Result<Archive, String> {
        let file = File::open(path).map_err(|error| cannot_read(path, error))?;
        let zip = ZipArchive::new(BufReader::new(file))
            .map_err(|error| cannot_read(path, format_args!("the jar is damaged ({error})")))?;
        Ok(Archive { path: path.to_owned(), zip: Mutex::new(zip) })
    }

    pub fn read(&self, name: &str) -> Found {
        let index = self.zip().index_for_name_raw(name.as_bytes());
        index.map(|index| self.read_at(index, name)).transpose()
    }

    /// `name` is for messages.
    pub fn read_at(&self, index: usize, name: &str) -> Result<Vec<u8>, String> {
        let mut zip = self.zip();
        let bytes = zip.by_index(index).map_err(|error| error.to_string()).and_then(|entry| {
            let size = entry.size();
            read_within_limit(entry, size)
        });
        bytes.map_err(|cause| format!("cannot read `{name}` in `{}`: {cause}", self.path.display()))
    }

    /// What `pick` makes of each entry's position and name.
    pub fn pick_entries<T, C: FromIterator<T>>(&self, pick: impl Fn(usize, &[u8]) -> Option<T>) -> C {
        self.zip().file_names_raw().enumerate().filter_map(|(index, name)| pick(index, name)).collect()
    }

    fn zip(&self) -> MutexGuard<'_, ZipArchive<BufReader<File>>> {
        self.zip.lock().unwrap_or_else(PoisonError::into_inner)
    }
}
