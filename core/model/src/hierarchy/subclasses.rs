//! What lies below a class in the sources.

use jmlaw_syntax::{ClassKind, Name};
use rayon::prelude::*;
use rustc_hash::{FxHashMap, FxHashSet};

use crate::memo::remember;
use crate::{ClassId, FileId, Flags, Mention, Program, Visibility};

impl Program {
    /// Those in the sources, local and anonymous ones too.
    pub fn direct_subclasses(&self, class: ClassId) -> Vec<ClassId> {
        let find = || {
            let (files, name) = (self.files_that_may_extend(class), self.class(class).name);
            let is_child = |child: ClassId| {
                let mut parents = self.direct_superclasses(child).peekable();
                let is_root_interface = parents.peek().is_none() && self.class(child).is_interface();
                parents.any(|parent| parent == class) || (is_root_interface && class == ClassId::object())
            };
            let is_implied = self.is_implied_supertype(class);
            self.source_classes_where(files, |child| (is_implied || self.may_extend(child, name)) && is_child(child))
        };
        remember(&self.entry(class).relations.subclasses, find).clone()
    }

    /// The class and all below it in the sources, parents first.
    pub fn class_and_subclasses(&self, class: ClassId) -> Vec<ClassId> {
        let mut classes = self.classes_at_or_below(vec![class]);
        self.sort_parents_first(&mut classes[1..]);
        classes
    }

    /// The classes, then all below any of them in the sources.
    pub fn classes_at_or_below(&self, mut classes: Vec<ClassId>) -> Vec<ClassId> {
        let (mut seen, mut next) = (FxHashSet::from_iter(classes.iter().copied()), 0);
        let below = |&class: &ClassId| match self.class(class).site {
            Some(_) => self.direct_subclasses(class),
            // Library classes may lie between, so the names to look for are not known.
            None => self.source_classes_where(self.files(), |it| self.is_subclass(it, class)),
        };
        while next < classes.len() {
            let level: Vec<ClassId> = classes[next..].par_iter().flat_map_iter(below).collect();
            next = classes.len();
            classes.extend(level.into_iter().filter(|&subclass| seen.insert(subclass)));
        }
        classes
    }

    fn sort_parents_first(&self, classes: &mut [ClassId]) {
        let depths: FxHashMap<ClassId, usize> = classes.iter().map(|&it| (it, self.lineage(it).len())).collect();
        classes.sort_by_key(|class| depths[class]);
    }

    /// The direct subclasses that a sealed class permits, named or implied.
    pub fn permitted_subclasses(&self, class: ClassId) -> Vec<ClassId> {
        match self.class_node(class) {
            None => self.entry(class).library().map(|library| library.permitted.clone()).unwrap_or_default(),
            Some(_) if !self.class(class).flags.contains(Flags::SEALED) => Vec::new(),
            Some((at, node)) if node.permits.is_empty() => {
                let name = self.class(class).name;
                let candidates = self.outline(at.site.file).classes().filter(|&it| self.may_extend(it, name));
                candidates.filter(|&it| self.direct_superclasses(it).any(|parent| parent == class)).collect()
            }
            Some((at, node)) => node.permits.iter().filter_map(|&it| at.to(it).denoted_erasure().class()).collect(),
        }
    }

    fn source_classes_where(&self, files: Vec<FileId>, test: impl Fn(ClassId) -> bool + Sync) -> Vec<ClassId> {
        let test = &test;
        let classes_of = |file: FileId| {
            let is_declared_here = move |&class: &ClassId| self.class(class).site.is_some_and(|site| site.file == file);
            self.outline(file).classes().filter(is_declared_here).filter(move |&class| test(class))
        };
        files.into_par_iter().flat_map_iter(classes_of).collect()
    }

    /// Whether the header spells the name, which spares resolving the headers of a file's other classes.
    fn may_extend(&self, class: ClassId, name: Name) -> bool {
        let Some((at, node)) = self.class_node(class) else { return false };
        let mut types = super::supertypes::supertype_nodes(at, node).peekable();
        types.peek().is_none() || types.any(|ty| at.to(ty).type_head().ident().is_some_and(|it| it.name == name))
    }

    fn is_implied_supertype(&self, class: ClassId) -> bool {
        let implied = ["java/lang/Object", "java/lang/Enum", "java/lang/Record", "java/lang/annotation/Annotation"];
        implied.contains(&class.0.as_str())
    }

    fn files_that_may_extend(&self, class: ClassId) -> Vec<FileId> {
        let info = self.class(class);
        let own_file = info.site.map(|site| site.file);
        match class.0.as_str() {
            "java/lang/Enum" => return self.files_with(Mention::InCode, &["enum".into()]),
            "java/lang/Record" => return self.files_with(Mention::InCode, &["record".into()]),
            _ if self.is_implied_supertype(class) => return self.files(),
            _ => {}
        }
        if info.flags.contains(Flags::LOCAL) || info.visibility == Visibility::Private || info.kind == ClassKind::Enum {
            return Vec::from_iter(own_file);
        }
        let may_extend = |&file: &FileId| {
            self.file(file).is_parsed() || self.file(file).headers().is_none_or(|it| it.extended.contains(&info.name))
        };
        let mentioning = match info.visibility {
            Visibility::Package => self.those_with(self.files_in_package(info.package), Mention::InCode, &[info.name]),
            _ => self.files_with(Mention::InCode, &[info.name]),
        };
        mentioning.into_par_iter().filter(may_extend).collect()
    }
}
