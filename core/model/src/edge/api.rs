//! What the types listed in `api` offer to code outside the build.

use jmlaw_syntax::ClassKind;

use super::{Reliance, own_class};
use crate::{ClassId, Flags, MethodId, Program, Symbol, Visibility};

impl Program {
    /// Whether `api` lists the class or one around it, and code in another package can name it.
    pub fn is_api(&self, class: ClassId) -> bool {
        if self.world().api.is_empty() || self.class(class).site.is_none() {
            return false;
        }
        let Some(name) = self.qualified_name(class) else { return false };
        let lists = |pattern: &String| {
            let scope = pattern.strip_suffix(".*").unwrap_or(pattern).replace('$', ".");
            scope == "*" || name.strip_prefix(&scope).is_some_and(|rest| rest.is_empty() || rest.starts_with('.'))
        };
        let mut nesting = self.class_and_outer_classes(class);
        self.world().api.iter().any(lists) && nesting.all(|it| self.class(it).visibility >= Visibility::Protected)
    }

    /// Whether the symbol is an API type, or something that one declares or inherits and outside code can use.
    pub fn offered_by_api(&self, symbol: Symbol) -> Option<Reliance> {
        let heir = *self.api_types_offering(symbol).first()?;
        if symbol == Symbol::Class(heir) {
            return self.reliance_on(symbol, "is listed in `api`");
        }
        self.reliance_on(
            symbol,
            &format!("is offered by `{}`, which is listed in `api`", self.show(Symbol::Class(heir))),
        )
    }

    /// The API types through which outside code reaches the symbol. A step may move a member as long as each of them
    /// still offers it.
    pub fn api_types_offering(&self, symbol: Symbol) -> Vec<ClassId> {
        let Some(class) = own_class(symbol).filter(|_| !self.world().api.is_empty()) else { return Vec::new() };
        let (visibility, heirs) = match symbol {
            Symbol::Field(field) => (self.field(field).visibility, self.class_and_subclasses(class)),
            Symbol::Method(method) if self.method(method).flags.contains(Flags::CONSTRUCTOR) => {
                (self.method(method).visibility, vec![class])
            }
            Symbol::Method(method) => (self.method(method).visibility, self.class_and_subclasses(class)),
            _ if self.is_api(class) => return vec![class],
            // Outside code can name a public supertype of an API type, and a member class that one inherits.
            _ => {
                let declaring = [Some(class), self.class(class).outer].into_iter().flatten();
                (self.class(class).visibility, declaring.flat_map(|it| self.class_and_subclasses(it)).collect())
            }
        };
        let reaches = |heir| match visibility {
            Visibility::Public => self.is_api(heir),
            Visibility::Protected => self.open_to_extension(heir).is_some(),
            Visibility::Package | Visibility::Private => false,
        };
        heirs.into_iter().filter(|&heir| reaches(heir)).collect()
    }

    /// Whether outside code may declare a direct subclass of this very class.
    pub fn open_to_extension(&self, class: ClassId) -> Option<Reliance> {
        let info = self.class(class);
        let can_be_constructed = || {
            info.methods
                .iter()
                .any(|it| it.flags.contains(Flags::CONSTRUCTOR) && it.visibility >= Visibility::Protected)
        };
        let is_open = self.is_api(class)
            && !info.flags.intersects(Flags::FINAL | Flags::SEALED)
            && (info.kind == ClassKind::Interface || info.kind == ClassKind::Class && can_be_constructed());
        is_open.then(|| self.reliance_on(Symbol::Class(class), "is listed in `api`, so outside code may extend it"))?
    }

    /// Whether outside code may have a class anywhere below this one.
    pub fn has_unseen_subclasses(&self, class: ClassId) -> Option<Reliance> {
        if self.world().api.is_empty() {
            return None;
        }
        self.class_and_subclasses(class).into_iter().find_map(|class| self.open_to_extension(class))
    }

    /// Whether outside code may override the method.
    pub fn has_unseen_overriders(&self, method: MethodId) -> Option<Reliance> {
        let info = self.method(method);
        let is_fixed = info.flags.intersects(Flags::FINAL | Flags::STATIC | Flags::CONSTRUCTOR);
        (!is_fixed && info.visibility >= Visibility::Protected).then(|| self.has_unseen_subclasses(method.class))?
    }
}
