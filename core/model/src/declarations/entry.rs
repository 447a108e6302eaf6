//! Where a class's declaration comes from, and what one version of the program has worked out about it.

use std::sync::{Arc, OnceLock};

use jmlaw_syntax::{ClassKind, FileKind, Name};
use rustc_hash::FxHashMap;

use super::{missing_type, twins};
use crate::class_file::LibraryClass;
use crate::hierarchy::Relations;
use crate::{ClassId, ClassInfo, FileId, Flags, MethodId, Program, Signature, Type, Unknown, Visibility};

pub(crate) struct ClassEntry {
    origin: Origin,
    /// The class as a `.jml` file declares it.
    pub(super) twin: Option<Arc<ClassInfo>>,
    /// The origin's members, then those that only the twin declares.
    merged: Option<ClassInfo>,
    pub(super) field_types: Vec<OnceLock<Type>>,
    pub(super) signatures: Vec<OnceLock<Signature>>,
    methods_by_name: OnceLock<FxHashMap<Name, Vec<MethodId>>>,
    pub(crate) relations: Relations,
}

enum Origin {
    Source(Arc<ClassInfo>),
    Library(Arc<LibraryClass>),
    Missing(Box<ClassInfo>, Unknown),
}

impl Origin {
    fn info(&self) -> &ClassInfo {
        match self {
            Origin::Source(info) => info,
            Origin::Library(library) => &library.info,
            Origin::Missing(info, _) => info,
        }
    }

    fn missing(class: ClassId, reason: Unknown) -> Origin {
        let (package, name) = class.0.rsplit_once('/').unwrap_or(("", &class.0));
        let info = ClassInfo {
            name: name.rsplit('$').next().unwrap_or(name).into(),
            package: package.replace('/', ".").into(),
            kind: ClassKind::Class,
            visibility: Visibility::Public,
            flags: Flags::empty(),
            outer: None,
            site: None,
            type_parameters: Vec::new(),
            fields: Vec::new(),
            methods: Vec::new(),
            member_classes: Vec::new(),
        };
        Origin::Missing(Box::new(info), reason)
    }
}

impl ClassEntry {
    fn new(origin: Origin, twin: Option<Arc<ClassInfo>>) -> ClassEntry {
        let merged = twin.as_ref().map(|twin| twins::merge(origin.info(), twin));
        let info = merged.as_ref().unwrap_or(origin.info());
        ClassEntry {
            field_types: vec![OnceLock::new(); info.fields.len()],
            signatures: vec![OnceLock::new(); info.methods.len()],
            methods_by_name: OnceLock::new(),
            relations: Relations::default(),
            origin,
            twin,
            merged,
        }
    }

    pub(super) fn info(&self) -> &ClassInfo {
        self.merged.as_ref().unwrap_or_else(|| self.origin.info())
    }

    pub(crate) fn library(&self) -> Option<&LibraryClass> {
        if let Origin::Library(library) = &self.origin { Some(library) } else { None }
    }

    /// Why the class cannot be found or read, if so.
    pub(crate) fn absence(&self) -> Option<&Unknown> {
        if let Origin::Missing(_, reason) = &self.origin { Some(reason) } else { None }
    }
}

impl Program {
    pub(crate) fn entry(&self, class: ClassId) -> &ClassEntry {
        self.classes.remember(class, || self.load(class))
    }

    /// The methods of that name which the class itself declares.
    pub fn methods_named(&self, class: ClassId, name: Name) -> &[MethodId] {
        let entry = self.entry(class);
        let by_name = entry.methods_by_name.get_or_init(|| {
            let mut by_name: FxHashMap<Name, Vec<MethodId>> = FxHashMap::default();
            for (index, method) in (0..).zip(&entry.info().methods) {
                by_name.entry(method.name).or_default().push(MethodId { class, index });
            }
            by_name
        });
        by_name.get(&name).map_or(&[], Vec::as_slice)
    }

    /// Whether a class that has not been read yet is public by the head of its file, which spares parsing it.
    pub(crate) fn looks_public(&self, class: ClassId) -> bool {
        let is_it = |file: FileId| {
            self.file(file).public_type().is_some_and(|name| self.top_level_class(self.package(file), name) == class)
        };
        self.classes.get(class).is_none() && self.files_that_may_declare(class, FileKind::Java).into_iter().any(is_it)
    }

    /// A `.java` file comes before the library, and the library before a `.jml` file.
    fn load(&self, class: ClassId) -> ClassEntry {
        let declared_in = |file| self.outline(file).class(class).cloned();
        let files = self.files_that_may_declare(class, FileKind::Java);
        let twin = self.files_that_may_declare(class, FileKind::Specification).into_iter().find_map(declared_in);
        if let Some(info) = files.iter().copied().find_map(declared_in) {
            let twin = twin.filter(|twin| twin.site != info.site);
            return ClassEntry::new(Origin::Source(info), twin);
        }
        if let Some(&broken) = files.iter().find(|&&file| self.file(file).known_syntax_error().is_some()) {
            let reason = format!("`{}` does not parse", self.source(broken).path.display());
            return ClassEntry::new(Origin::missing(class, Unknown(reason.into())), None);
        }
        match (self.library_class(class), twin) {
            (Ok(Some(library)), twin) => ClassEntry::new(Origin::Library(library.clone()), twin),
            (Ok(None), Some(specification)) => ClassEntry::new(Origin::Source(specification), None),
            (Ok(None), None) => {
                ClassEntry::new(Origin::missing(class, missing_type(&class.0.replace(['/', '$'], "."))), None)
            }
            (Err(damage), _) => ClassEntry::new(Origin::missing(class, damage.clone()), None),
        }
    }

    fn files_that_may_declare(&self, class: ClassId, kind: FileKind) -> Vec<FileId> {
        if let Some(file) = super::outline::file_in_name(class) {
            return Vec::from_iter(self.has_file(file).then_some(file));
        }
        let (package, name) = class.0.rsplit_once('/').unwrap_or(("", &class.0));
        let package = Name::from(&package.replace('/', "."));
        // A `$` may part nested classes, or belong to a name.
        let top_level_names = name.match_indices('$').map(|(end, _)| &name[..end]).chain([name]);
        top_level_names.filter_map(|name| self.declarers(package, name.into(), kind).next()).collect()
    }
}
