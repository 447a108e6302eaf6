//! Reads what a class file declares. The version is not checked, and unknown attributes are skipped.

mod access;
mod bytes;
mod layout;
mod signature;
#[cfg(test)]
mod tests;

use jmlaw_syntax::{ClassKind, Literal, Name, Primitive};

use self::access::Access;
use self::bytes::Bytes;
use self::layout::{ClassFile, Member};
use self::signature::{Parser, type_parameter_names};
use crate::{
    ClassId, ClassInfo, FieldInfo, Flags, MethodId, MethodInfo, Signature, Supertypes, Type, TypeVariable, Unknown,
    Visibility,
};

const DAMAGED: &str = "the class file is damaged";

/// The lists run parallel to those of `info`. Synthetic members and parameters are left out.
pub(crate) struct LibraryClass {
    /// The name that the file gives itself.
    pub id: ClassId,
    pub info: ClassInfo,
    pub supertypes: Supertypes,
    pub bounds: Vec<Vec<Type>>,
    pub permitted: Vec<ClassId>,
    pub field_types: Vec<Type>,
    pub field_constants: Vec<Option<Literal>>,
    pub signatures: Vec<Signature>,
    pub method_bounds: Vec<Vec<Vec<Type>>>,
}

/// `variable_of` finds a type variable by its name in an enclosing class, or further out.
pub(crate) fn read_class(
    bytes: &[u8],
    variable_of: &dyn Fn(ClassId, Name) -> Option<TypeVariable>,
) -> Result<LibraryClass, String> {
    ClassFile::read(bytes).and_then(|file| library_class(&file, variable_of)).ok_or_else(|| DAMAGED.to_owned())
}

fn library_class(
    file: &ClassFile,
    variable_of: &dyn Fn(ClassId, Name) -> Option<TypeVariable>,
) -> Option<LibraryClass> {
    let info = header(file)?;
    let (outer, type_parameters) = (info.outer, info.type_parameters.clone());
    let variable = |name: Name| {
        let own = position(&type_parameters, name).map(|index| TypeVariable::OfClass(file.class, index));
        let unknown = || Unknown(format!("`{}` does not declare the type variable `{name}`", file.class.0).into());
        own.or_else(|| variable_of(outer?, name)).map_or_else(|| Type::Unknown(unknown()), Type::Variable)
    };
    let (bounds, supertypes) = bounds_and_supertypes(file, &variable)?;
    let mut class = LibraryClass {
        id: file.class,
        info,
        supertypes,
        bounds,
        permitted: file.classes(&file.attributes, "PermittedSubclasses")?,
        field_types: Vec::new(),
        field_constants: Vec::new(),
        signatures: Vec::new(),
        method_bounds: Vec::new(),
    };
    for field in file.fields.iter().filter(|field| field.is_declared()) {
        class.add_field(file, field, &variable)?;
    }
    for method in file.methods.iter().filter(|method| method.is_declared()) {
        class.add_method(file, method, &variable)?;
    }
    Some(class)
}

/// The class without its fields and methods.
fn header(file: &ClassFile) -> Option<ClassInfo> {
    let nested = file.nested_classes()?;
    let own = nested.iter().find(|entry| entry.class == file.class);
    let access = own.map_or(file.access, |own| own.access);
    let (package, top_level_name) = file.class.0.rsplit_once('/').unwrap_or(("", &file.class.0));
    let name = own.map_or(Name::from(top_level_name), |own| own.name);
    let kind = match () {
        () if name.is_empty() => ClassKind::Anonymous,
        () if access.has(Access::ANNOTATION) => ClassKind::Annotation,
        () if access.has(Access::INTERFACE) => ClassKind::Interface,
        () if access.has(Access::ENUM) => ClassKind::Enum,
        () if file.attributes.find("Record").is_some() => ClassKind::Record,
        () => ClassKind::Class,
    };
    let mut flags = access.class_flags();
    flags.set(Flags::SEALED, file.attributes.find("PermittedSubclasses").is_some());
    flags.set(Flags::LOCAL, own.is_some_and(|own| own.outer.is_none()));
    let members = nested.iter().filter(|entry| entry.outer == Some(file.class) && !entry.access.has(Access::SYNTHETIC));
    Some(ClassInfo {
        name,
        package: Name::from(&package.replace('/', ".")),
        kind,
        visibility: access.visibility(),
        flags,
        // A longer name for the inner class rules out cycles of enclosing classes.
        outer: own.and_then(|own| own.outer).filter(|outer| outer.0.len() < file.class.0.len()),
        site: None,
        type_parameters: type_parameter_names(&file.signature(&file.attributes).unwrap_or_default())?,
        fields: Vec::new(),
        methods: Vec::new(),
        member_classes: members.map(|entry| (entry.name, entry.class)).collect(),
    })
}

fn bounds_and_supertypes(file: &ClassFile, variable: &dyn Fn(Name) -> Type) -> Option<(Vec<Vec<Type>>, Supertypes)> {
    let (bounds, types) = match file.signature(&file.attributes) {
        Some(signature) => {
            let mut parser = Parser::new(&signature, variable);
            (parser.bounds()?, parser.remaining_types()?)
        }
        None => (Vec::new(), file.superclass.iter().chain(&file.interfaces).copied().map(Type::raw).collect()),
    };
    let mut types = types.into_iter();
    let superclass = file.superclass.and_then(|_| types.next()).filter(|_| !file.access.has(Access::INTERFACE));
    Some((bounds, Supertypes { superclass, interfaces: types.collect() }))
}

impl LibraryClass {
    fn add_field(&mut self, file: &ClassFile, field: &Member, variable: &dyn Fn(Name) -> Type) -> Option<()> {
        let ty = Parser::new(file.signature(&field.attributes).as_ref().unwrap_or(&field.descriptor), variable).ty()?;
        let flags = field.access.field_flags();
        let value = field.attributes.find("ConstantValue").filter(|_| flags.contains(Flags::FINAL));
        let value = value.and_then(|mut value| file.pool.literal(value.u16()?));
        self.field_constants.push(value.map(|value| match (&ty, value) {
            (Type::Primitive(Primitive::Boolean), Literal::Int(value)) => Literal::Boolean(value != 0),
            (Type::Primitive(Primitive::Char), Literal::Int(value)) => Literal::Char(value as u16),
            (_, value) => value,
        }));
        self.field_types.push(ty);
        self.info.fields.push(FieldInfo { name: field.name, visibility: field.access.visibility(), flags, site: None });
        Some(())
    }

    fn add_method(&mut self, file: &ClassFile, method: &Member, of_class: &dyn Fn(Name) -> Type) -> Option<()> {
        let id = MethodId { class: file.class, index: self.info.methods.len() as u32 };
        let generic = file.signature(&method.attributes);
        let text = generic.as_ref().unwrap_or(&method.descriptor);
        let type_parameters = type_parameter_names(text)?;
        let variable = |name| match position(&type_parameters, name) {
            Some(index) => Type::Variable(TypeVariable::OfMethod(id, index)),
            None => of_class(name),
        };
        let mut parser = Parser::new(text, &variable);
        let (bounds, mut signature) = (parser.bounds()?, parser.method()?);
        if signature.throws.is_empty() {
            signature.throws = file.classes(&method.attributes, "Exceptions")?.into_iter().map(Type::raw).collect();
        }
        let visibility = method.access.visibility();
        let mut flags = method.access.method_flags();
        let has_instance_body = !flags.intersects(Flags::ABSTRACT | Flags::STATIC) && visibility == Visibility::Public;
        flags.set(Flags::DEFAULT, has_instance_body && file.access.has(Access::INTERFACE));
        flags.set(Flags::CONSTRUCTOR, method.name == "<init>");
        if !matches!(signature.parameters.last(), Some(Type::Array(_))) {
            flags.remove(Flags::VARARGS);
        }
        if flags.contains(Flags::CONSTRUCTOR) && generic.is_none() {
            signature.parameters.drain(..self.added_constructor_parameters().min(signature.parameters.len()));
        }
        self.info.methods.push(MethodInfo { name: method.name, visibility, flags, site: None, type_parameters });
        self.signatures.push(signature);
        self.method_bounds.push(bounds);
        Some(())
    }

    /// A descriptor, unlike a signature, begins with an enum constant's name and ordinal, or with the outer object.
    fn added_constructor_parameters(&self) -> usize {
        match self.info.kind {
            ClassKind::Enum => 2,
            _ => usize::from(self.info.outer.is_some() && !self.info.flags.contains(Flags::STATIC)),
        }
    }
}

fn position(names: &[Name], name: Name) -> Option<u16> {
    names.iter().position(|&found| found == name).and_then(|index| u16::try_from(index).ok())
}

pub(crate) struct LibraryModule {
    /// The packages exported to all, with dots.
    pub exports: Vec<Name>,
    pub requires_transitive: Vec<Name>,
}

pub(crate) fn read_module(bytes: &[u8]) -> Result<LibraryModule, String> {
    ClassFile::read(bytes).and_then(|file| library_module(&file)).ok_or_else(|| DAMAGED.to_owned())
}

fn library_module(file: &ClassFile) -> Option<LibraryModule> {
    const TRANSITIVE: u16 = 0x20;
    let dotted = |index| file.pool.named(index).map(|name| Name::from(&name.replace('/', ".")));
    let mut module = file.attributes.find("Module")?;
    let _name_flags_and_version = module.take(6)?;
    let requires = module.list(|bytes| {
        let (name, flags, _version) = (dotted(bytes.u16()?)?, bytes.u16()?, bytes.u16()?);
        Some(Access(flags).has(TRANSITIVE).then_some(name))
    })?;
    let exports = module.list(|bytes| {
        let (package, _flags, only_to) = (dotted(bytes.u16()?)?, bytes.u16()?, bytes.list(Bytes::u16)?);
        Some(only_to.is_empty().then_some(package))
    })?;
    Some(LibraryModule {
        exports: exports.into_iter().flatten().collect(),
        requires_transitive: requires.into_iter().flatten().collect(),
    })
}
