//! The scope of a whole file: its own classes, its package and its imports (JLS 6.4.1, 7.5).

use std::sync::OnceLock;

use jmlaw_syntax::{ClassKind, ImportKind, Language, Name, Node, NodeId};

use super::{NameError, NameRole};
use crate::hierarchy::provisional_answers;
use crate::memo::Memo;
use crate::{ClassId, Cursor, FieldId, Flags, MethodId, Symbol, Unknown, Visibility};

#[derive(Default)]
pub(crate) struct FileScope {
    imports: OnceLock<Vec<ImportLine>>,
    /// By simple name, and whether JML asks.
    types: Memo<(Name, bool), Result<Option<ClassId>, NameError>>,
    /// By package and simple name.
    package_members: Memo<(Name, Name), Option<ClassId>>,
}

struct ImportLine {
    kind: ImportKind,
    path: NodeId,
    /// The last part of the path.
    name: Name,
    is_model: bool,
}

impl<'p> Cursor<'p> {
    fn file_scope(self) -> &'p FileScope {
        &self.program.file_caches(self.site.file).scope
    }

    pub(super) fn class_through_package(self, package: Name, name: Name) -> Option<ClassId> {
        let find = || self.program.class_in_package(self.site.file, package, name);
        *self.file_scope().package_members.remember((package, name), find)
    }

    /// The paths of the imports of one kind that code of the language sees; of single imports, only those of the name.
    pub(crate) fn imports(self, kind: ImportKind, name: Name, language: Language) -> impl Iterator<Item = Cursor<'p>> {
        let read = |import: Cursor| {
            let Node::Import(it) = import.node() else { return None };
            let is_model = import.language() == Language::Jml;
            Some(ImportLine { kind: it.kind, path: it.name, name: self.to(it.name).ident()?.name, is_model })
        };
        let read_all = || self.to(self.tree.root()).children().filter_map(read).collect();
        let is_single = matches!(kind, ImportKind::Single | ImportKind::Static);
        let lines = self.file_scope().imports.get_or_init(read_all).iter();
        lines
            .filter(move |it| it.kind == kind && (!is_single || it.name == name))
            .filter(move |it| language == Language::Jml || !it.is_model)
            .map(move |it| self.to(it.path))
    }

    /// The classes that static imports of one kind could take the name from.
    fn static_sources(self, kind: ImportKind, name: Name, language: Language) -> Vec<Result<ClassId, NameError>> {
        let class = |path: Cursor| match (kind, path.node()) {
            (ImportKind::Static, Node::Select { target, .. }) => path.to(*target).imported_class(),
            _ => path.imported_class(),
        };
        self.imports(kind, name, language).map(class).collect()
    }

    fn imported_class(self) -> Result<ClassId, NameError> {
        match self.type_name(NameRole::Type)? {
            Symbol::Class(class) => Ok(class),
            _ => Err(NameError::unresolved(crate::declarations::missing_type(self.text()))),
        }
    }

    pub(super) fn type_in_file(self, name: Name, language: Language) -> Result<Option<ClassId>, NameError> {
        let (kept, key) = (&self.file_scope().types, (name, language == Language::Jml));
        if let Some(found) = kept.get(key) {
            return found.clone();
        }
        let given_before = provisional_answers();
        let found = self.to(self.tree.root()).seek_in_file(name, language);
        if provisional_answers() == given_before { kept.remember(key, || found).clone() } else { found }
    }

    /// Each group shadows those after it.
    fn seek_in_file(self, name: Name, language: Language) -> Result<Option<ClassId>, NameError> {
        let program = self.program;
        let own = program.outline(self.site.file).class_directly_in(self.site.node, name);
        let own = own.and_then(|node| self.to(node).declared_class()).filter(|&it| self.sees_class(it, language));
        let groups: [&dyn Fn() -> Result<Vec<ClassId>, NameError>; 5] = [
            &|| Ok(Vec::from_iter(own)),
            &|| self.singly_imported_classes(name, language),
            &|| Ok(Vec::from_iter(self.class_through_package(program.package(self.site.file), name))),
            &|| Ok(self.classes_imported_on_demand(name, language)),
            &|| Ok(self.classes_imported_by_module(name, language)),
        ];
        for group in groups {
            if let Some(class) = program.only_class(&group()?)? {
                return Ok(Some(class));
            }
        }
        Ok(None)
    }

    fn singly_imported_classes(self, name: Name, language: Language) -> Result<Vec<ClassId>, NameError> {
        let named = self.imports(ImportKind::Single, name, language).map(Cursor::imported_class);
        let mut classes = named.collect::<Result<Vec<_>, _>>()?;
        for source in self.static_sources(ImportKind::Static, name, language) {
            classes.extend(self.static_member_classes(source?, name));
        }
        Ok(classes)
    }

    fn classes_imported_on_demand(self, name: Name, language: Language) -> Vec<ClassId> {
        let mut classes = Vec::from_iter(self.class_through_package("java.lang".into(), name));
        for path in self.imports(ImportKind::OnDemand, name, language) {
            classes.extend(match path.type_name(NameRole::PackageOrType) {
                Ok(Symbol::Package(package)) => self.class_through_package(package, name),
                Ok(Symbol::Class(class)) => self.program.declared_member_class(class, name),
                _ => None,
            });
        }
        for source in self.static_sources(ImportKind::StaticOnDemand, name, language).into_iter().flatten() {
            classes.extend(self.static_member_classes(source, name));
        }
        classes.retain(|&class| self.can_import(Symbol::Class(class)) && self.sees_class(class, language));
        classes
    }

    /// JML's own package ranks with the modules, below all that is imported by name.
    fn classes_imported_by_module(self, name: Name, language: Language) -> Vec<ClassId> {
        let modules = self.imports(ImportKind::Module, name, language).map(|path| path.type_name(NameRole::Package));
        let mut modules: Vec<Name> = modules.flatten().map(|module| self.program.name(module)).collect();
        let is_implicit_class = |at: Cursor| matches!(at.node(), Node::Class(it) if it.kind == ClassKind::Implicit);
        modules.extend(self.children().any(is_implicit_class).then(|| Name::from("java.base")));
        let packages = modules.into_iter().flat_map(|module| self.program.module_packages(module)).copied();
        let packages = packages.chain((language == Language::Jml).then(|| "org.jmlspecs.lang".into()));
        let classes = packages.filter_map(|package| self.class_through_package(package, name));
        classes.filter(|&class| self.can_import(Symbol::Class(class))).collect()
    }

    fn static_member_classes(self, source: ClassId, name: Name) -> Vec<ClassId> {
        let mut members = self.program.nearest_member_classes(source, name).members;
        members
            .retain(|&it| self.program.class(it).flags.contains(Flags::STATIC) && self.can_import(Symbol::Class(it)));
        members
    }

    /// An import stands outside all classes, so being a subclass or a nestmate does not help it.
    fn can_import(self, symbol: Symbol) -> bool {
        let visibility = self.program.visibility(symbol);
        visibility == Visibility::Public || self.to(self.tree.root()).can_access(symbol, None)
    }

    /// The accessible static fields of that name that the file imports: those imported singly, else those imported on
    /// demand. More than one is an ambiguity. An error if an import that could supply the name is unknown.
    pub(crate) fn imported_fields(self, name: Name) -> Result<Vec<FieldId>, Unknown> {
        let program = self.program;
        let fields = |class| {
            let mut fields = program.nearest_fields(class, name).members;
            fields.retain(|&it| program.field(it).flags.contains(Flags::STATIC) && self.can_import(Symbol::Field(it)));
            fields
        };
        let single = self.static_members(ImportKind::Static, name, fields)?;
        if single.is_empty() { self.static_members(ImportKind::StaticOnDemand, name, fields) } else { Ok(single) }
    }

    /// The same for methods. As in javac, those imported on demand are a second group, tried when none of the first
    /// applies: `[single, on_demand]`.
    pub(crate) fn imported_methods(self, name: Name) -> Result<[Vec<MethodId>; 2], Unknown> {
        let program = self.program;
        let methods = |class| {
            let mut methods = program.find_methods(class, name);
            methods
                .retain(|&it| program.method(it).flags.contains(Flags::STATIC) && self.can_import(Symbol::Method(it)));
            methods
        };
        let single = self.static_members(ImportKind::Static, name, methods)?;
        let on_demand = self.static_members(ImportKind::StaticOnDemand, name, methods);
        let on_demand = if single.is_empty() { on_demand? } else { on_demand.unwrap_or_default() };
        Ok([single, on_demand])
    }

    /// An unknown class matters only if no known one supplies the name.
    fn static_members<T: PartialEq>(
        self,
        kind: ImportKind,
        name: Name,
        members_of: impl Fn(ClassId) -> Vec<T>,
    ) -> Result<Vec<T>, Unknown> {
        let (mut members, mut all_known) = (Vec::new(), Ok(()));
        for source in self.static_sources(kind, name, self.language()) {
            for member in source.iter().flat_map(|&class| members_of(class)) {
                if !members.contains(&member) {
                    members.push(member);
                }
            }
            all_known = all_known.and(source.map_err(|it| it.reason).and_then(|it| self.program.check_ancestors(it)));
        }
        if members.is_empty() { all_known.map(|()| members) } else { Ok(members) }
    }
}
