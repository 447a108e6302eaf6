//! The low level of a class file: numbers, the constant pool and attributes.

use std::borrow::Cow;

use jmlaw_syntax::{Literal, Name};

use crate::ClassId;

/// Every read answers `None` where the bytes end early or make no sense.
#[derive(Clone, Copy)]
pub(super) struct Bytes<'b>(pub &'b [u8]);

impl<'b> Bytes<'b> {
    pub fn take(&mut self, count: usize) -> Option<&'b [u8]> {
        self.0.split_off(..count)
    }

    fn array<const N: usize>(&mut self) -> Option<[u8; N]> {
        self.take(N)?.try_into().ok()
    }

    pub fn u16(&mut self) -> Option<u16> {
        self.array().map(u16::from_be_bytes)
    }

    pub fn u32(&mut self) -> Option<u32> {
        self.array().map(u32::from_be_bytes)
    }

    /// A count, then as many items.
    pub fn list<T>(&mut self, mut item: impl FnMut(&mut Bytes<'b>) -> Option<T>) -> Option<Vec<T>> {
        (0..self.u16()?).map(|_| item(self)).collect()
    }

    pub fn attributes(&mut self, pool: &Pool<'b>) -> Option<Attributes<'b>> {
        let attribute = |bytes: &mut Bytes<'b>| {
            let name = pool.raw_text(bytes.u16()?)?;
            let length = bytes.u32()?;
            Some((name, Bytes(bytes.take(length as usize)?)))
        };
        self.list(attribute).map(Attributes)
    }
}

pub(super) struct Attributes<'b>(Vec<(&'b [u8], Bytes<'b>)>);

impl<'b> Attributes<'b> {
    pub fn find(&self, name: &str) -> Option<Bytes<'b>> {
        self.0.iter().find(|(found, _)| *found == name.as_bytes()).map(|&(_, content)| content)
    }

    /// The items of an attribute that is a list; none if it is absent.
    pub fn list<T>(&self, name: &str, item: impl FnMut(&mut Bytes<'b>) -> Option<T>) -> Option<Vec<T>> {
        self.find(name).map_or(Some(Vec::new()), |mut content| content.list(item))
    }
}

enum Constant<'b> {
    Text(&'b [u8]),
    Number(Literal),
    /// A class, string, module or package, by the position of its text.
    Named(u16),
    Other,
}

pub(super) struct Pool<'b>(Vec<Constant<'b>>);

impl<'b> Pool<'b> {
    pub fn read(bytes: &mut Bytes<'b>) -> Option<Pool<'b>> {
        let count = usize::from(bytes.u16()?);
        let mut constants = Vec::with_capacity(count);
        constants.push(Constant::Other);
        while constants.len() < count {
            let [tag] = bytes.array()?;
            constants.push(match tag {
                1 => Constant::Text(bytes.u16().and_then(|length| bytes.take(length.into()))?),
                3 => Constant::Number(Literal::Int(i32::from_be_bytes(bytes.array()?).into())),
                4 => Constant::Number(Literal::Float(f32::from_be_bytes(bytes.array()?))),
                5 => Constant::Number(Literal::Long(i64::from_be_bytes(bytes.array()?).into())),
                6 => Constant::Number(Literal::Double(f64::from_be_bytes(bytes.array()?))),
                7 | 8 | 19 | 20 => Constant::Named(bytes.u16()?),
                9..=12 | 17 | 18 => bytes.take(4).map(|_| Constant::Other)?,
                15 => bytes.take(3).map(|_| Constant::Other)?,
                16 => bytes.take(2).map(|_| Constant::Other)?,
                _ => return None,
            });
            // A `long` or `double` takes two positions.
            if matches!(tag, 5 | 6) {
                constants.push(Constant::Other);
            }
        }
        Some(Pool(constants))
    }

    fn raw_text(&self, index: u16) -> Option<&'b [u8]> {
        if let Constant::Text(text) = self.0.get(usize::from(index))? { Some(text) } else { None }
    }

    pub fn text(&self, index: u16) -> Option<Cow<'b, str>> {
        self.raw_text(index).map(decode_modified_utf8)
    }

    pub fn name(&self, index: u16) -> Option<Name> {
        self.text(index).map(|text| Name::from(&text))
    }

    /// The text of a class, string, module or package.
    pub fn named(&self, index: u16) -> Option<Cow<'b, str>> {
        if let Constant::Named(text) = self.0.get(usize::from(index))? { self.text(*text) } else { None }
    }

    pub fn class(&self, index: u16) -> Option<ClassId> {
        self.named(index).map(|name| ClassId(Name::from(&name)))
    }

    pub fn literal(&self, index: u16) -> Option<Literal> {
        match self.0.get(usize::from(index))? {
            Constant::Number(number) => Some(number.clone()),
            _ => self.named(index).map(|text| Literal::String(text.into())),
        }
    }
}

/// Class files encode each UTF-16 unit on its own, and zero in two bytes.
fn decode_modified_utf8(bytes: &[u8]) -> Cow<'_, str> {
    if let Ok(text) = str::from_utf8(bytes) {
        return Cow::Borrowed(text);
    }
    let mut units: Vec<u16> = Vec::new();
    for byte in bytes.iter().copied().map(u16::from) {
        match (byte, units.last_mut()) {
            (0x80..0xC0, Some(unit)) => *unit = *unit << 6 | byte & 0x3F,
            (0xC0.., _) => units.push(byte & 0x1F),
            _ => units.push(byte),
        }
    }
    Cow::Owned(String::from_utf16_lossy(&units))
}
