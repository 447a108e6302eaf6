//! Classes and their members, from source and from class files alike.

mod entry;
mod info;
mod members;
mod modifiers;
mod naming;
mod outline;
mod parameters;
mod search;
mod signatures;
mod twins;

use jmlaw_syntax::{Class, Method, Node};

pub(crate) use entry::ClassEntry;
pub use info::{ClassInfo, FieldInfo, Flags, MethodInfo, Signature, Supertypes, Visibility};
pub(crate) use naming::{missing_type, same_missing_type};
pub(crate) use outline::Outline;

use crate::{ClassId, Cursor, FieldId, FileId, MethodId, Program, Site, Symbol, TypeVariable};

impl Program {
    /// A class that cannot be found has no members and an unknown superclass.
    pub fn class(&self, class: ClassId) -> &ClassInfo {
        self.entry(class).info()
    }

    pub fn field(&self, field: FieldId) -> &FieldInfo {
        &self.class(field.class).fields[field.index as usize]
    }

    pub fn method(&self, method: MethodId) -> &MethodInfo {
        &self.class(method.class).methods[method.index as usize]
    }

    /// The fields that the class itself declares.
    pub fn fields(&self, class: ClassId) -> Vec<FieldId> {
        (0..self.class(class).fields.len() as u32).map(|index| FieldId { class, index }).collect()
    }

    /// The methods and constructors that the class itself declares.
    pub fn methods(&self, class: ClassId) -> Vec<MethodId> {
        (0..self.class(class).methods.len() as u32).map(|index| MethodId { class, index }).collect()
    }

    /// Its fields, then its methods and constructors.
    pub fn members(&self, class: ClassId) -> impl Iterator<Item = Symbol> + use<> {
        self.fields(class).into_iter().map(Symbol::Field).chain(self.methods(class).into_iter().map(Symbol::Method))
    }

    /// The class that declares a member or a nested class.
    pub fn owner(&self, symbol: Symbol) -> Option<ClassId> {
        if let Symbol::Class(class) = symbol { self.class(class).outer } else { symbol.declaring_class() }
    }

    /// What is no class or member has none.
    pub fn flags(&self, symbol: Symbol) -> Flags {
        match symbol {
            Symbol::Class(class) => self.class(class).flags,
            Symbol::Field(field) => self.field(field).flags,
            Symbol::Method(method) => self.method(method).flags,
            _ => Flags::empty(),
        }
    }

    /// A record's components, in order.
    pub fn components(&self, record: ClassId) -> Vec<FieldId> {
        let mut fields = self.fields(record);
        let is_record = self.class(record).kind == jmlaw_syntax::ClassKind::Record;
        let others = Flags::STATIC | Flags::MODEL | Flags::GHOST;
        fields.retain(|&field| is_record && !self.field(field).flags.intersects(others));
        fields
    }

    /// All the classes of a file, local and anonymous ones too, outer ones first.
    pub fn classes_in(&self, file: FileId) -> Vec<ClassId> {
        self.outline(file).classes().collect()
    }

    /// The class, then the classes around it.
    pub fn class_and_outer_classes(&self, class: ClassId) -> impl Iterator<Item = ClassId> {
        std::iter::successors(Some(class), |&inner| self.class(inner).outer)
    }

    /// The declaring node in a `.java` file or, for what only it declares, a `.jml` file.
    pub fn site(&self, symbol: Symbol) -> Option<Site> {
        match symbol {
            Symbol::Class(class) => self.class(class).site,
            Symbol::Field(field) => self.field(field).site,
            Symbol::Method(method) => self.method(method).site,
            Symbol::Local(site) => Some(site),
            Symbol::TypeVariable(variable) => {
                let (owner, index) = variable.owner();
                Some(self.at(self.site(owner)?).type_parameter(index)?.site)
            }
            Symbol::Package(_) | Symbol::ArrayMember => None,
        }
    }

    /// The `Class` node of a source class, and its parts.
    pub(crate) fn class_node(&self, class: ClassId) -> Option<(Cursor<'_>, &Class)> {
        let at = self.at(self.class(class).site?);
        if let Node::Class(node) = at.node() { Some((at, node)) } else { None }
    }

    /// The `Method` node of a method that is written in source, and its parts.
    pub(crate) fn method_node(&self, method: MethodId) -> Option<(Cursor<'_>, &Method)> {
        let at = self.at(self.method(method).site?);
        if let Node::Method(node) = at.node() { Some((at, node)) } else { None }
    }
}

impl TypeVariable {
    /// The class or method that declares the variable, and its position there.
    pub fn owner(self) -> (Symbol, usize) {
        match self {
            TypeVariable::OfClass(class, index) => (Symbol::Class(class), index.into()),
            TypeVariable::OfMethod(method, index) => (Symbol::Method(method), index.into()),
        }
    }
}

impl<'p> Cursor<'p> {
    /// What a `Class`, `Method`, `Variable` or `TypeParameter` declares. In a `.jml` file, the declaration it repeats.
    pub fn declared(self) -> Option<Symbol> {
        let written = match self.node() {
            Node::Class(_) | Node::Method(_) => self.program.outline(self.site.file).declared(self.site.node)?,
            Node::Variable { .. } => {
                self.program.outline(self.site.file).declared(self.site.node).unwrap_or(Symbol::Local(self.site))
            }
            Node::TypeParameter { .. } => return self.declared_type_variable().map(Symbol::TypeVariable),
            _ => return None,
        };
        self.original_of(written)
    }

    fn declared_type_variable(self) -> Option<TypeVariable> {
        let owner = self.parent()?;
        let index = owner.type_parameter_nodes().iter().position(|&node| node == self.site.node)?;
        let program = self.program;
        match owner.declared()? {
            Symbol::Class(class) if index < program.class(class).type_parameters.len() => {
                Some(TypeVariable::OfClass(class, index as u16))
            }
            Symbol::Method(method) => Some(TypeVariable::OfMethod(method, index as u16)),
            _ => None,
        }
    }

    /// The class that a `Class` node declares.
    pub fn declared_class(self) -> Option<ClassId> {
        let Node::Class(_) = self.node() else { return None };
        if let Some(Symbol::Class(class)) = self.declared() { Some(class) } else { None }
    }

    /// The class whose body or header holds the node; for a `Class`, the one around it.
    pub fn enclosing_class(self) -> Option<ClassId> {
        self.surroundings().skip(1).find_map(Cursor::declared_class)
    }

    pub(crate) fn type_parameter_nodes(self) -> &'p [jmlaw_syntax::NodeId] {
        match self.node() {
            Node::Class(class) => &class.type_parameters,
            Node::Method(method) => &method.type_parameters,
            _ => &[],
        }
    }

    fn type_parameter(self, index: usize) -> Option<Cursor<'p>> {
        self.type_parameter_nodes().get(index).map(|&node| self.to(node))
    }
}
