//! The JDK's `lib/modules`: a perfect hash table of names, followed by the files.
//!
//! We read it ourselves because `ristretto_jimage` panics on a compressed image, and cannot look up a package's module.

use std::fs::File;
use std::io::{Read, Seek, SeekFrom};
use std::path::{Path, PathBuf};
use std::sync::{Mutex, PoisonError};

use flate2::read::ZlibDecoder;

use crate::{Found, cannot_read, read_within_limit};

const MAGIC: u32 = 0xCAFE_DADA;
const HEADER_SIZE: usize = 28;
const COMPRESSION_HEADER_SIZE: usize = 29;
const HASH_MULTIPLIER: u32 = 0x0100_0193;

/// The positions of a file's attributes. The first four are offsets of strings.
const MODULE: usize = 1;
const PARENT: usize = 2;
const BASE: usize = 3;
const EXTENSION: usize = 4;
const OFFSET: usize = 5;
const COMPRESSED_SIZE: usize = 6;
const SIZE: usize = 7;

type Attributes = [u64; 32];

pub(crate) struct Image {
    path: PathBuf,
    file: Mutex<File>,
    /// The header, the table of redirections, the table of locations, the locations and the strings.
    index: Vec<u8>,
    is_big_endian: bool,
    table_length: usize,
    locations_start: usize,
    strings_start: usize,
}

impl Image {
    pub fn open(path: &Path) -> Result<Image, String> {
        let file = File::open(path).map_err(|error| cannot_read(path, error))?;
        let mut image = Image {
            path: path.to_owned(),
            file: Mutex::new(file),
            index: Vec::new(),
            is_big_endian: false,
            table_length: 0,
            locations_start: 0,
            strings_start: 0,
        };
        let header = image.read_range(0, HEADER_SIZE as u64)?;
        image.is_big_endian = header.starts_with(&MAGIC.to_be_bytes());
        let field = |position: usize| image.word(&header, 4 * position).unwrap_or(0) as usize;
        let [magic, table_length, locations_size, strings_size] = [0, 4, 5, 6].map(field);
        if magic != MAGIC as usize || table_length == 0 {
            return Err(cannot_read(path, "it is not a module image"));
        }
        image.table_length = table_length;
        image.locations_start = HEADER_SIZE + 8 * table_length;
        image.strings_start = image.locations_start + locations_size;
        image.index = image.read_range(0, (image.strings_start + strings_size) as u64)?;
        Ok(image)
    }

    pub fn read_class(&self, binary_name: &str) -> Found {
        let Some((package, _)) = binary_name.rsplit_once('/') else { return Ok(None) };
        let Some(modules) = self.read(&format!("/packages/{}", package.replace('/', ".")))? else { return Ok(None) };
        // Each module that has the package's folder is listed as a word of flags and the offset of its name.
        let modules = modules.chunks_exact(8).filter_map(|pair| self.string(self.word(pair, 4)?.into()));
        modules
            .map(|module| self.read(&format!("/{module}/{binary_name}.class")))
            .find_map(Result::transpose)
            .transpose()
    }

    pub fn read(&self, name: &str) -> Found {
        let Some(attributes) = self.locate(name) else { return Ok(None) };
        let start = attributes[OFFSET].saturating_add(self.index.len() as u64);
        if attributes[COMPRESSED_SIZE] == 0 {
            return self.read_range(start, attributes[SIZE]).map(Some);
        }
        let packed = self.read_range(start, attributes[COMPRESSED_SIZE])?;
        let method = self.word(&packed, 20).and_then(|offset| self.string(offset.into()));
        let unpacked = match (method, packed.get(COMPRESSION_HEADER_SIZE..)) {
            (Some("zip"), Some(data)) => read_within_limit(ZlibDecoder::new(data), attributes[SIZE]),
            _ => Err("its compression is not supported; use a JDK that `jlink --compress=1` has not packed".to_owned()),
        };
        unpacked.map(Some).map_err(|cause| cannot_read(&self.path, cause))
    }

    fn locate(&self, name: &str) -> Option<Attributes> {
        let slot_for = |seed: u32| {
            let hash = name.bytes().fold(seed, |hash, byte| hash.wrapping_mul(HASH_MULTIPLIER) ^ u32::from(byte));
            (hash & 0x7FFF_FFFF) as usize % self.table_length
        };
        let slot = match self.word(&self.index, HEADER_SIZE + 4 * slot_for(HASH_MULTIPLIER))? as i32 {
            0 => return None,
            direct @ ..0 => !direct as usize,
            seed => slot_for(seed as u32),
        };
        let location = self.word(&self.index, HEADER_SIZE + 4 * (self.table_length + slot))?;
        let attributes = self.attributes(self.locations_start + location as usize)?;
        (self.name_of(&attributes)? == name).then_some(attributes)
    }

    fn attributes(&self, start: usize) -> Option<Attributes> {
        let mut attributes = Attributes::default();
        let mut rest = self.index.get(start..)?;
        loop {
            let (&tag, after_tag) = rest.split_first()?;
            if tag >> 3 == 0 {
                return Some(attributes);
            }
            let (value, after_value) = after_tag.split_at_checked(usize::from(tag & 7) + 1)?;
            attributes[usize::from(tag >> 3)] = value.iter().fold(0, |sum, &byte| sum << 8 | u64::from(byte));
            rest = after_value;
        }
    }

    fn name_of(&self, attributes: &Attributes) -> Option<String> {
        let mut name = String::new();
        for (before, part, after) in [("/", MODULE, "/"), ("", PARENT, "/"), ("", BASE, ""), (".", EXTENSION, "")] {
            let part = self.string(attributes[part])?;
            if !part.is_empty() {
                name.extend([before, part, after]);
            }
        }
        Some(name)
    }

    fn string(&self, offset: u64) -> Option<&str> {
        let rest = self.index.get(self.strings_start..)?.get(usize::try_from(offset).ok()?..)?;
        std::ffi::CStr::from_bytes_until_nul(rest).ok()?.to_str().ok()
    }

    fn word(&self, bytes: &[u8], offset: usize) -> Option<u32> {
        let word = *bytes.get(offset..)?.first_chunk()?;
        Some(if self.is_big_endian { u32::from_be_bytes(word) } else { u32::from_le_bytes(word) })
    }

    fn read_range(&self, start: u64, size: u64) -> Result<Vec<u8>, String> {
        let mut file = self.file.lock().unwrap_or_else(PoisonError::into_inner);
        file.seek(SeekFrom::Start(start)).map_err(|error| cannot_read(&self.path, error))?;
        let bytes = read_within_limit((&mut *file).take(size), size).map_err(|cause| cannot_read(&self.path, cause))?;
        if bytes.len() as u64 == size { Ok(bytes) } else { Err(cannot_read(&self.path, "it is cut short")) }
    }
}
