//! The parts of a class file, in the order in which they stand (JVMS 4.1).

use std::borrow::Cow;

use jmlaw_syntax::Name;

use super::access::Access;
use super::bytes::{Attributes, Bytes, Pool};
use crate::ClassId;

pub(super) struct ClassFile<'b> {
    pub pool: Pool<'b>,
    pub access: Access,
    pub class: ClassId,
    pub superclass: Option<ClassId>,
    pub interfaces: Vec<ClassId>,
    pub fields: Vec<Member<'b>>,
    pub methods: Vec<Member<'b>>,
    pub attributes: Attributes<'b>,
}

pub(super) struct Member<'b> {
    pub access: Access,
    pub name: Name,
    pub descriptor: Cow<'b, str>,
    pub attributes: Attributes<'b>,
}

pub(super) struct NestedClass {
    pub class: ClassId,
    /// Absent for a local or anonymous class.
    pub outer: Option<ClassId>,
    /// Empty for an anonymous class.
    pub name: Name,
    pub access: Access,
}

impl<'b> ClassFile<'b> {
    pub fn read(bytes: &'b [u8]) -> Option<ClassFile<'b>> {
        let mut bytes = Bytes(bytes);
        bytes.u32().filter(|&magic| magic == 0xCAFE_BABE)?;
        let _version = bytes.u32()?;
        let pool = Pool::read(&mut bytes)?;
        Some(ClassFile {
            access: Access(bytes.u16()?),
            class: pool.class(bytes.u16()?)?,
            superclass: pool.class(bytes.u16()?),
            interfaces: bytes.list(|bytes| pool.class(bytes.u16()?))?,
            fields: bytes.list(|bytes| Member::read(bytes, &pool))?,
            methods: bytes.list(|bytes| Member::read(bytes, &pool))?,
            attributes: bytes.attributes(&pool)?,
            pool,
        })
    }

    /// The generic signature among the attributes of the class or of a member.
    pub fn signature(&self, attributes: &Attributes<'b>) -> Option<Cow<'b, str>> {
        self.pool.text(attributes.find("Signature")?.u16()?)
    }

    /// An attribute that lists classes.
    pub fn classes(&self, attributes: &Attributes<'b>, name: &str) -> Option<Vec<ClassId>> {
        attributes.list(name, |bytes| self.pool.class(bytes.u16()?))
    }

    /// Every nested class that the file mentions, itself included.
    pub fn nested_classes(&self) -> Option<Vec<NestedClass>> {
        self.attributes.list("InnerClasses", |bytes| {
            Some(NestedClass {
                class: self.pool.class(bytes.u16()?)?,
                outer: self.pool.class(bytes.u16()?),
                name: self.pool.name(bytes.u16()?).unwrap_or_default(),
                access: Access(bytes.u16()?),
            })
        })
    }
}

impl<'b> Member<'b> {
    fn read(bytes: &mut Bytes<'b>, pool: &Pool<'b>) -> Option<Member<'b>> {
        Some(Member {
            access: Access(bytes.u16()?),
            name: pool.name(bytes.u16()?)?,
            descriptor: pool.text(bytes.u16()?)?,
            attributes: bytes.attributes(pool)?,
        })
    }

    /// Whether Java code can name it.
    pub fn is_declared(&self) -> bool {
        !self.access.has(Access::SYNTHETIC) && self.attributes.find("Synthetic").is_none() && self.name != "<clinit>"
    }
}
