//! The names of declarations, for people and for tools.

use jmlaw_syntax::Name;

use crate::{ClassId, Flags, Program, Symbol, Type, TypeVariable, Unknown};

pub(crate) fn missing_type(name: &str) -> Unknown {
    Unknown(format!("the type `{name}` is not in the sources or on the classpath").into())
}

/// Whether two types that cannot be found may be one: their simple names agree.
pub(crate) fn same_missing_type(one: &Unknown, other: &Unknown) -> bool {
    let simple_name = |unknown: &Unknown| Some(Name::from(missing_name(unknown)?.rsplit('.').next()?));
    simple_name(one) == simple_name(other)
}

fn missing_name(unknown: &Unknown) -> Option<&str> {
    unknown.0.split('`').nth(1)
}

impl Program {
    /// The simple name; for a constructor, its class's.
    pub fn name(&self, symbol: Symbol) -> Name {
        let nth = |names: &[Name], index: u16| names.get(usize::from(index)).copied().unwrap_or_default();
        match symbol {
            Symbol::Package(name) => name,
            Symbol::Class(class) => self.class(class).name,
            Symbol::Field(field) => self.field(field).name,
            Symbol::Method(method) if self.method(method).flags.contains(Flags::CONSTRUCTOR) => {
                self.class(method.class).name
            }
            Symbol::Method(method) => self.method(method).name,
            Symbol::TypeVariable(TypeVariable::OfClass(class, index)) => nth(&self.class(class).type_parameters, index),
            Symbol::TypeVariable(TypeVariable::OfMethod(method, index)) => {
                nth(&self.method(method).type_parameters, index)
            }
            Symbol::Local(site) => self.at(site).ident().map(|ident| ident.name).unwrap_or_default(),
            Symbol::ArrayMember => "length".into(),
        }
    }

    /// `a.b.Outer.Inner`; absent for a local or anonymous class and its members.
    pub fn qualified_name(&self, class: ClassId) -> Option<String> {
        let info = self.class(class);
        if info.flags.contains(Flags::LOCAL) || info.name.is_empty() {
            return None;
        }
        Some(match info.outer {
            Some(outer) => format!("{}.{}", self.qualified_name(outer)?, info.name),
            None if info.package.is_empty() => info.name.to_string(),
            None => format!("{}.{}", info.package, info.name),
        })
    }

    /// For messages: `Inner`, `Inner.field`, `Inner.method(int, String)`, and `Inner(int)` for a constructor.
    pub fn show(&self, symbol: Symbol) -> String {
        let name = self.name(symbol);
        match symbol {
            Symbol::Class(class) if name.is_empty() => self.show_unnamed(class),
            Symbol::Field(field) => format!("{}.{name}", self.show(Symbol::Class(field.class))),
            Symbol::Method(method) => {
                let parameters = self.signature(method).parameters.iter().map(|ty| self.show_type(ty));
                let mut parameters = parameters.collect::<Vec<_>>().join(", ");
                let flags = self.method(method).flags;
                if let Some(elements) = parameters.strip_suffix("[]").filter(|_| flags.contains(Flags::VARARGS)) {
                    parameters = format!("{elements}...");
                }
                if flags.contains(Flags::CONSTRUCTOR) {
                    return format!("{name}({parameters})");
                }
                format!("{}.{name}({parameters})", self.show(Symbol::Class(method.class)))
            }
            _ => name.to_string(),
        }
    }

    fn show_unnamed(&self, class: ClassId) -> String {
        let info = self.class(class);
        match (info.outer, info.site, self.direct_superclasses(class).last()) {
            (None, Some(site), _) => {
                self.source(site.file).path.file_stem().unwrap_or_default().to_string_lossy().into_owned()
            }
            (_, _, Some(parent)) => format!("anonymous {}", self.class(parent).name),
            _ => "anonymous class".to_owned(),
        }
    }

    /// `a.b.Outer#field` or `a.b.Outer#method(int,java.lang.String[])`.
    pub fn member_key(&self, symbol: Symbol) -> Option<String> {
        let name = self.name(symbol);
        match symbol {
            Symbol::Field(field) => Some(format!("{}#{name}", self.qualified_name(field.class)?)),
            Symbol::Method(method) => {
                let parameters = self.signature(method).parameters.iter().map(|ty| self.type_key(&self.erasure(ty)));
                let parameters = parameters.collect::<Option<Vec<_>>>()?.join(",");
                Some(format!("{}#{name}({parameters})", self.qualified_name(method.class)?))
            }
            _ => None,
        }
    }

    fn type_key(&self, erased: &Type) -> Option<String> {
        match erased {
            Type::Class(ty) => self.qualified_name(ty.class),
            Type::Array(element) => Some(self.type_key(element)? + "[]"),
            Type::Unknown(_) => None,
            _ => Some(self.show_type(erased)),
        }
    }
}
