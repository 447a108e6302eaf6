//! The JDK's `lib/ct.sym`: the API of earlier releases, as class files without code.

use std::path::Path;

use rustc_hash::FxHashMap;

use crate::Found;
use crate::archive::Archive;

pub(crate) struct OlderRelease {
    archive: Archive,
    /// By binary name; a module's descriptor as `java.base/module-info`.
    positions: FxHashMap<Box<str>, usize>,
}

impl OlderRelease {
    /// Absent if the file does not describe the release.
    pub fn open(ct_sym: &Path, release: u32) -> Result<Option<OlderRelease>, String> {
        let Some(digit) = char::from_digit(release, 36) else { return Ok(None) };
        let digit = digit.to_ascii_uppercase();
        let archive = Archive::open(ct_sym)?;
        let positions: FxHashMap<_, _> = archive.pick_entries(|index, name| Some((key(name, digit)?.into(), index)));
        Ok((!positions.is_empty()).then_some(OlderRelease { archive, positions }))
    }

    pub fn read(&self, name: &str) -> Found {
        self.positions.get(name).map(|&index| self.archive.read_at(index, name)).transpose()
    }
}

/// An entry is `RELEASES/MODULE/a/b/C.sig`, with one digit in base 36 for each release. JDK 11 has no `MODULE`.
fn key(entry_name: &[u8], digit: char) -> Option<&str> {
    let (releases, rest) = str::from_utf8(entry_name).ok()?.split_once('/')?;
    let rest = rest.strip_suffix(".sig").filter(|_| releases.contains(digit))?;
    match rest.split_once('/') {
        Some((module, class)) if module.contains('.') && class != "module-info" => Some(class),
        _ => Some(rest),
    }
}
