//! Java's access rules (JLS 6.6).

use jmlaw_syntax::Name;

use crate::{ClassId, Cursor, Flags, Program, Symbol, Visibility};

/// Where the code stands that uses a symbol. Imports and the headers of top-level classes are in no class.
#[derive(Clone, Copy)]
struct User {
    package: Name,
    class: Option<ClassId>,
}

impl Cursor<'_> {
    /// Whether code here may use the class, or the member through a value of class `through`. Works outside classes.
    pub fn can_access(self, symbol: Symbol, through: Option<ClassId>) -> bool {
        let visibility = self.program.visibility(symbol);
        visibility == Visibility::Public || {
            let user = User { package: self.program.package(self.site.file), class: self.class_bodies().next() };
            self.program.grants_access(symbol, visibility, user, through)
        }
    }
}

impl Program {
    /// What is no class or member counts as public.
    pub fn visibility(&self, symbol: Symbol) -> Visibility {
        match symbol {
            Symbol::Class(class) if self.looks_public(class) => Visibility::Public,
            Symbol::Class(class) => self.class(class).visibility,
            Symbol::Field(field) => self.field(field).visibility,
            Symbol::Method(method) => self.method(method).visibility,
            _ => Visibility::Public,
        }
    }

    /// Java's access rules, for code in `from` that uses a class, or a member through a value of class `through`.
    /// `new C()` goes through `C`; `super()`, `super.m()` and an anonymous class's creation go through nothing.
    pub fn is_accessible(&self, symbol: Symbol, from: ClassId, through: Option<ClassId>) -> bool {
        self.is_accessible_as(symbol, self.visibility(symbol), from, through)
    }

    /// The same, were the symbol to have another visibility.
    pub fn is_accessible_as(
        &self,
        symbol: Symbol,
        visibility: Visibility,
        from: ClassId,
        through: Option<ClassId>,
    ) -> bool {
        self.grants_access(symbol, visibility, User { package: self.class(from).package, class: Some(from) }, through)
    }

    fn grants_access(&self, symbol: Symbol, visibility: Visibility, user: User, through: Option<ClassId>) -> bool {
        let (owner, flags) = match symbol {
            Symbol::Class(class) => (self.class(class).outer.unwrap_or(class), Flags::STATIC),
            Symbol::Field(field) => (field.class, self.field(field).flags),
            Symbol::Method(method) => (method.class, self.method(method).flags),
            _ => return true,
        };
        let is_in_package = user.package == self.class(owner).package;
        let is_member =
            || through.is_none_or(|it| !self.is_subclass(it, owner) || self.is_handed_down(owner, visibility, it));
        let outermost = |class| self.class_and_outer_classes(class).last();
        match visibility {
            Visibility::Public => true,
            Visibility::Private => user.class.is_some_and(|from| outermost(from) == outermost(owner)) && is_member(),
            Visibility::Package => is_in_package && is_member(),
            Visibility::Protected => {
                let through = through.filter(|_| !flags.contains(Flags::STATIC));
                let mut around = user.class.into_iter().flat_map(|from| self.class_and_outer_classes(from));
                is_in_package
                    || around.any(|subclass| {
                        !self.class(subclass).is_interface()
                            && self.is_subclass(subclass, owner)
                            && through.is_none_or(|through| self.is_subclass(through, subclass))
                    })
            }
        }
    }
}
