//! The access flags of classes and members (JVMS 4.1, 4.5 and 4.6).

use crate::{Flags, Visibility};

#[derive(Clone, Copy)]
pub(super) struct Access(pub u16);

impl Access {
    pub const SYNTHETIC: u16 = 0x1000;
    pub const INTERFACE: u16 = 0x0200;
    pub const ANNOTATION: u16 = 0x2000;
    pub const ENUM: u16 = 0x4000;

    pub fn has(self, bit: u16) -> bool {
        self.0 & bit != 0
    }

    pub fn visibility(self) -> Visibility {
        match self.0 & 7 {
            1 => Visibility::Public,
            2 => Visibility::Private,
            4 => Visibility::Protected,
            _ => Visibility::Package,
        }
    }

    pub fn class_flags(self) -> Flags {
        self.flags(&[])
    }

    pub fn field_flags(self) -> Flags {
        self.flags(&[(0x40, Flags::VOLATILE), (0x80, Flags::TRANSIENT), (Access::ENUM, Flags::ENUM_CONSTANT)])
    }

    pub fn method_flags(self) -> Flags {
        self.flags(&[(0x20, Flags::SYNCHRONIZED), (0x80, Flags::VARARGS), (0x100, Flags::NATIVE)])
    }

    fn flags(self, particular: &[(u16, Flags)]) -> Flags {
        let common = [(0x8, Flags::STATIC), (0x10, Flags::FINAL), (0x400, Flags::ABSTRACT)];
        common.iter().chain(particular).filter(|(bit, _)| self.has(*bit)).map(|&(_, flag)| flag).collect()
    }
}
