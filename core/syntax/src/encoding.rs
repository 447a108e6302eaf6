//! Bytes to text and back, in the encodings that javac takes. What decodes is encoded to the very same bytes again.

use std::borrow::Cow;
use std::fmt;

use encoding_rs::DecoderResult;

/// An encoding, and whether the text has a byte order mark before it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Encoding {
    scheme: Scheme,
    has_mark: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Scheme {
    Utf8,
    Utf16Big,
    Utf16Little,
    Ascii,
    Latin1,
    Legacy(&'static encoding_rs::Encoding),
}

const MARKS: [(Scheme, &[u8]); 3] =
    [(Scheme::Utf8, b"\xEF\xBB\xBF"), (Scheme::Utf16Big, b"\xFE\xFF"), (Scheme::Utf16Little, b"\xFF\xFE")];

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Decoded<'a> {
    /// Without the byte order mark.
    pub text: Cow<'a, str>,
    /// What to write this file back with: it knows the mark and the byte order that were found.
    pub encoding: Encoding,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct DecodeError {
    /// In the bytes.
    pub offset: usize,
    /// Counted from 1.
    pub line: usize,
    pub cause: String,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct EncodeError {
    /// In the text.
    pub offset: usize,
    pub character: char,
    pub encoding: Encoding,
}

impl Encoding {
    pub const UTF_8: Encoding = Encoding { scheme: Scheme::Utf8, has_mark: false };

    /// The encoding with this name or alias, in any letter case.
    pub fn for_label(label: &str) -> Option<Encoding> {
        let plain = label.trim().to_ascii_lowercase().replace(['-', '_'], "");
        let (scheme, has_mark) = match plain.strip_prefix('x').unwrap_or(&plain) {
            "utf8" => (Scheme::Utf8, false),
            "utf16" | "unicode" | "unicodebig" => (Scheme::Utf16Big, true),
            "utf16be" | "unicodebigunmarked" => (Scheme::Utf16Big, false),
            "utf16le" | "unicodelittleunmarked" => (Scheme::Utf16Little, false),
            "utf16lebom" | "unicodelittle" => (Scheme::Utf16Little, true),
            "usascii" | "ascii" | "ascii7" | "us" | "646" | "iso646us" | "ansix3.41968" | "cp367" => {
                (Scheme::Ascii, false)
            }
            "iso88591" | "88591" | "latin1" | "l1" | "cp819" | "ibm819" | "819" => (Scheme::Latin1, false),
            other => (Scheme::Legacy(legacy(other, label)?), false),
        };
        Some(Encoding { scheme, has_mark })
    }

    pub fn name(self) -> &'static str {
        match self.scheme {
            Scheme::Utf8 => "UTF-8",
            Scheme::Utf16Big => "UTF-16BE",
            Scheme::Utf16Little => "UTF-16LE",
            Scheme::Ascii => "US-ASCII",
            Scheme::Latin1 => "ISO-8859-1",
            Scheme::Legacy(encoding) => encoding.name(),
        }
    }

    /// A byte order mark says what the bytes are, whatever `self` is.
    pub fn decode(self, bytes: &[u8]) -> Result<Decoded<'_>, DecodeError> {
        let marked = MARKS.into_iter().find(|(_, mark)| bytes.starts_with(mark));
        let (scheme, mark) = marked.unwrap_or((self.scheme, &[]));
        let encoding = Encoding { scheme, has_mark: marked.is_some() };
        let body = &bytes[mark.len()..];
        let error = |at: usize, read: &str, cause: String| {
            let line = 1 + crate::source::count_line_ends(read.as_bytes());
            DecodeError { offset: mark.len() + at, line, cause }
        };
        let (text, failure) = scheme.read(body);
        if let Some(at) = failure {
            return Err(error(at, &text, format!("the byte 0x{:02X} is not valid in {encoding}", body[at])));
        }
        match scheme.first_difference(&text, body) {
            Some(at) => {
                let cause = format!("{encoding} has two codes for this character, and would write back the other one");
                Err(error(at, &scheme.read(&body[..at]).0, cause))
            }
            None => Ok(Decoded { text, encoding }),
        }
    }

    pub fn encode(self, text: &str) -> Result<Vec<u8>, EncodeError> {
        if let Some((offset, character)) = text.char_indices().find(|&(_, c)| !c.is_ascii() && !self.scheme.holds(c)) {
            return Err(EncodeError { offset, character, encoding: self });
        }
        let mark = MARKS.into_iter().find(|&(scheme, _)| self.has_mark && scheme == self.scheme);
        Ok([mark.map_or(&[][..], |(_, mark)| mark), &self.scheme.write(text)].concat())
    }
}

/// `plain` is the label in lower case, without its hyphens and underscores.
fn legacy(plain: &str, label: &str) -> Option<&'static encoding_rs::Encoding> {
    let code_page = ["cp", "ms", "windows", "ibm"].iter().find_map(|prefix| plain.strip_prefix(prefix));
    let standard = match (code_page.unwrap_or(plain), plain.trim_start_matches("iso").strip_prefix("8859")) {
        (_, Some(part)) => format!("iso-8859-{part}"),
        ("932" | "31j" | "shiftjis", _) => "shift_jis".to_owned(),
        ("936" | "euccn", _) => "gbk".to_owned(),
        ("949" | "euckr", _) => "euc-kr".to_owned(),
        ("950", _) => "big5".to_owned(),
        ("866", _) => "ibm866".to_owned(),
        ("eucjp", _) => "euc-jp".to_owned(),
        ("koi8r", _) => "koi8-r".to_owned(),
        ("koi8u", _) => "koi8-u".to_owned(),
        ("macroman", _) => "macintosh".to_owned(),
        ("latin9", _) => "iso-8859-15".to_owned(),
        (number, _) if code_page.is_some() => format!("windows-{number}"),
        _ => label.to_owned(),
    };
    let found = encoding_rs::Encoding::for_label_no_replacement(standard.as_bytes());
    found.filter(|encoding| encoding.is_ascii_compatible())
}

impl Scheme {
    /// The text up to the first byte that does not fit, and that byte's offset.
    fn read(self, bytes: &[u8]) -> (Cow<'_, str>, Option<usize>) {
        let encoding = match self {
            Scheme::Latin1 => return (encoding_rs::mem::decode_latin1(bytes), None),
            Scheme::Ascii => {
                let valid = encoding_rs::Encoding::ascii_valid_up_to(bytes);
                return (Scheme::Latin1.read(&bytes[..valid]).0, (valid < bytes.len()).then_some(valid));
            }
            Scheme::Utf8 => match str::from_utf8(bytes) {
                Ok(text) => return (text.into(), None),
                Err(_) => encoding_rs::UTF_8,
            },
            Scheme::Utf16Big => encoding_rs::UTF_16BE,
            Scheme::Utf16Little => encoding_rs::UTF_16LE,
            Scheme::Legacy(encoding) => encoding,
        };
        let mut decoder = encoding.new_decoder_without_bom_handling();
        let room = decoder.max_utf8_buffer_length_without_replacement(bytes.len());
        let mut text = String::with_capacity(room.unwrap_or_default());
        let (result, read) = decoder.decode_to_string_without_replacement(bytes, &mut text, true);
        let text = Cow::Owned(text);
        match result {
            DecoderResult::InputEmpty => (text, None),
            DecoderResult::Malformed(length, after) => (text, Some(read.saturating_sub((length + after).into()))),
            DecoderResult::OutputFull => (text, Some(read)),
        }
    }

    /// Right only for characters that the scheme holds.
    fn write(self, text: &str) -> Vec<u8> {
        match self {
            Scheme::Utf8 | Scheme::Ascii => text.into(),
            Scheme::Utf16Big => text.encode_utf16().flat_map(u16::to_be_bytes).collect(),
            Scheme::Utf16Little => text.encode_utf16().flat_map(u16::to_le_bytes).collect(),
            Scheme::Latin1 => text.chars().map(|character| character as u8).collect(),
            Scheme::Legacy(encoding) => encoding.encode(text).0.into_owned(),
        }
    }

    fn holds(self, character: char) -> bool {
        match self {
            Scheme::Utf8 | Scheme::Utf16Big | Scheme::Utf16Little => true,
            Scheme::Ascii => character.is_ascii(),
            // Some encoders put a look-alike for what they lack: Shift_JIS writes `¥` as a backslash.
            Scheme::Latin1 | Scheme::Legacy(_) => {
                self.read(&self.write(character.encode_utf8(&mut [0; 4]))).0.chars().eq([character])
            }
        }
    }

    /// Where writing the text would not give the bytes that it was read from.
    fn first_difference(self, text: &str, bytes: &[u8]) -> Option<usize> {
        let Scheme::Legacy(_) = self else { return None };
        let written = self.write(text);
        (written != bytes).then(|| written.iter().zip(bytes).take_while(|(new, old)| new == old).count())
    }
}

impl fmt::Display for Encoding {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        formatter.write_str(self.name())
    }
}

impl fmt::Display for DecodeError {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        write!(formatter, "at line {}, byte offset {}: {}", self.line, self.offset, self.cause)
    }
}

impl fmt::Display for EncodeError {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        let EncodeError { character, encoding, .. } = self;
        write!(formatter, "{encoding} cannot hold the character `{character}` (U+{:04X})", u32::from(*character))
    }
}

impl std::error::Error for DecodeError {}

impl std::error::Error for EncodeError {}
