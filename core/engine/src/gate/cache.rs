//! Keeps OpenJML's output under a digest of all that it depends on. Without a usable cache the gate is only slower.

use std::fs;
use std::io::{self, Write};
use std::path::{Path, PathBuf};

use serde::{Deserialize, Serialize};
use sha2::{Digest as _, Sha256};
use walkdir::WalkDir;

use super::openjml::{Run, Transcript};
use super::side::Side;

pub(super) type Digest = [u8; 32];

pub(super) fn digest(bytes: &[u8]) -> Digest {
    Sha256::digest(bytes).into()
}

/// Of several pieces, so that no other split of the same bytes has the same digest.
pub(super) fn digest_all(pieces: impl IntoIterator<Item = impl AsRef<[u8]>>) -> Digest {
    pieces.into_iter().fold(Sha256::new(), |sum, piece| sum.chain_update(digest(piece.as_ref()))).finalize().into()
}

/// Of the content of files and folders, wherever they lie.
pub(super) fn digest_files<'p>(paths: impl IntoIterator<Item = &'p PathBuf>) -> Digest {
    let of_tree = |top: &PathBuf| {
        let entries = WalkDir::new(top).follow_links(true).sort_by_file_name().into_iter().flatten();
        digest_all(entries.filter(|entry| entry.file_type().is_file()).map(|entry| {
            let name = entry.path().strip_prefix(top).unwrap_or(entry.path()).as_os_str().as_encoded_bytes();
            digest_all([name, &fs::read(entry.path()).unwrap_or_default()])
        }))
    };
    digest_all(paths.into_iter().map(of_tree))
}

pub(super) struct Cache {
    pub folder: PathBuf,
}

#[derive(Deserialize, Serialize)]
struct Entry {
    run: Run,
    /// The files that the output gives lines of. A line may move although the key stays.
    quoted: Vec<(String, Digest)>,
}

impl Cache {
    pub fn get(&self, key: Digest, side: &Side<'_>) -> Option<Run> {
        let entry: Entry = serde_json::from_slice(&fs::read(self.file(key)).ok()?).ok()?;
        let is_current = |(path, text): &(String, Digest)| {
            side.file_named(path).is_some_and(|it| side.dependencies.text_digest(it) == *text)
        };
        entry.quoted.iter().all(is_current).then_some(entry.run)
    }

    pub fn put(&self, key: Digest, side: &Side<'_>, run: &Run, transcript: &Transcript) {
        let places = transcript.all_messages().flat_map(|message| message.place.iter().chain(&message.associated));
        let files = places.filter_map(|place| side.file_named(&place.file));
        let quoted = files.map(|file| (side.path(file).to_owned(), side.dependencies.text_digest(file))).collect();
        _ = self.write(&self.file(key), &Entry { run: run.clone(), quoted });
    }

    fn write(&self, file: &Path, entry: &Entry) -> io::Result<()> {
        if !self.folder.exists() {
            fs::create_dir_all(&self.folder)?;
            fs::write(self.folder.join(".gitignore"), "*\n")?;
        }
        let mut staged = tempfile::NamedTempFile::new_in(&self.folder)?;
        staged.write_all(&serde_json::to_vec(entry)?)?;
        staged.persist(file).map(drop).map_err(|error| error.error)
    }

    fn file(&self, key: Digest) -> PathBuf {
        self.folder.join(key.iter().map(|byte| format!("{byte:02x}")).collect::<String>())
    }
}
