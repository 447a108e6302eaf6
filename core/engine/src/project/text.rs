//! Files to text and back, with messages that name the file and the cause.

use std::fs::{File, Metadata};
use std::io::{self, Read};
use std::path::Path;
use std::sync::Arc;
use std::time::SystemTime;

use jmlaw_syntax::encoding::Encoding;

use crate::failure::{Failure, Problem};
use crate::limits;

/// Enough to tell later whether a file has changed.
#[derive(PartialEq, Eq)]
pub(super) struct Stamp {
    size: u64,
    modified: Option<SystemTime>,
}

impl Stamp {
    fn of(metadata: &Metadata) -> Stamp {
        Stamp { size: metadata.len(), modified: metadata.modified().ok() }
    }

    pub fn is_that_of(&self, file: &Path) -> bool {
        file.metadata().is_ok_and(|metadata| Stamp::of(&metadata) == *self)
    }
}

pub(super) fn read(path: &Path) -> io::Result<(Vec<u8>, Stamp)> {
    let file = File::open(path)?;
    let stamp = Stamp::of(&file.metadata()?);
    let mut bytes = Vec::with_capacity(stamp.size.min(limits::FILE_SIZE) as usize + 1);
    file.take(limits::FILE_SIZE + 1).read_to_end(&mut bytes)?;
    if bytes.len() as u64 > limits::FILE_SIZE {
        return Err(io::Error::other(format!("it is larger than the limit of {} MiB", limits::FILE_SIZE >> 20)));
    }
    Ok((bytes, stamp))
}

/// The text, and the encoding that gives its bytes back. If they do not fit, the text is a best guess, good for a
/// search.
pub(crate) fn decode_source(
    bytes: &[u8],
    encoding: Encoding,
    name: &Path,
) -> Result<(Arc<str>, Result<Encoding, Problem>), Failure> {
    const HELP: &str = "give the sources' encoding with `--encoding NAME`, or in the build";
    let (text, encoding): (Arc<str>, _) = match encoding.decode(bytes) {
        Ok(decoded) => (decoded.text.into(), Ok(decoded.encoding)),
        Err(error) => {
            let message = format!("{}:{}: {}", name.display(), error.line, error.cause);
            let lenient = encoding_rs::Encoding::for_label(encoding.name().as_bytes()).unwrap_or(encoding_rs::UTF_8);
            (lenient.decode(bytes).0.into(), Err(Problem::new(message).help(HELP)))
        }
    };
    // No name would be found in such text, so the file's uses would be missed in silence.
    match unmarked_utf16(text.as_bytes()) {
        Some(actual) => Err(Problem::new(format!("`{}` looks like {actual}", name.display())).help(HELP).into()),
        None => Ok((text, encoding)),
    }
}

/// The UTF-16 that text without a byte order mark is in, if its first two characters show that.
pub(super) fn unmarked_utf16(bytes: &[u8]) -> Option<Encoding> {
    match bytes {
        [0, 1..=255, 0, 1..=255, ..] => Encoding::for_label("UTF-16BE"),
        [1..=255, 0, 1..=255, 0, ..] => Encoding::for_label("UTF-16LE"),
        _ => None,
    }
}

/// For files whose encoding nobody states: UTF-8, or UTF-16 by its mark, else windows-1252.
pub(super) fn decode_leniently(bytes: &[u8]) -> String {
    match Encoding::UTF_8.decode(bytes) {
        Ok(decoded) => decoded.text.into_owned(),
        Err(_) => encoding_rs::WINDOWS_1252.decode(bytes).0.into_owned(),
    }
}

pub(super) fn looks_binary(head: &[u8]) -> bool {
    head.contains(&0) && encoding_rs::Encoding::for_bom(head).is_none()
}

pub(crate) fn encode(text: &str, encoding: Encoding, name: &Path) -> Result<Vec<u8>, Failure> {
    encoding.encode(text).map_err(|error| {
        let help = "choose a name that the encoding can hold, or convert the sources to UTF-8";
        Problem::io("save", name, &error).help(help).into()
    })
}
