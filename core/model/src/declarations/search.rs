//! Finds classes by their names.

use jmlaw_syntax::{FileKind, Name};
use rayon::prelude::*;

use crate::{ClassId, Cursor, FileId, Flags, Mention, Problem, ProblemKind, Program};

impl Program {
    /// The top-level class that code in `from` finds in a package (with dots).
    pub fn class_in_package(&self, from: FileId, package: Name, name: Name) -> Option<ClassId> {
        let declarers: Vec<FileId> = self.declarers(package, name, FileKind::Java).collect();
        let distance = |file: FileId| (file != from, self.source(file).root != self.source(from).root);
        let visible = declarers.iter().copied().filter(|&file| self.sees(from, file));
        let Some(file) = visible.min_by_key(|&file| distance(file)) else {
            let is_specified = self.declarers(package, name, FileKind::Specification).any(|it| self.sees(from, it));
            return self.library_class_in(package, name).or(is_specified.then(|| self.top_level_class(package, name)));
        };
        if declarers.len() == 1 {
            return Some(self.top_level_class(package, name));
        }
        let class = self.top_level_node(file, name)?;
        if let Some(defect) = self.duplicate_in_another_file(class) {
            self.note_defect(defect);
        }
        class.declared_class()
    }

    fn top_level_node(&self, file: FileId, name: Name) -> Option<Cursor<'_>> {
        let unit = self.unit(file);
        Some(unit.to(self.outline(file).class_directly_in(unit.site.node, name)?))
    }

    /// The problem of a top-level class that another file, compiled together with its own, declares too.
    pub(crate) fn duplicate_in_another_file(&self, class: Cursor) -> Option<Problem> {
        let (file, name) = (class.site.file, class.ident()?.name);
        let mut declarers = self.declarers(self.package(file), name, self.source(file).kind());
        let rival = declarers.find(|&other| other != file && self.sees(file, other) && self.sees(other, file))?;
        let rival = self.source(rival);
        let path = self.world().roots[rival.root].path.join(&rival.path);
        let message = format!("`{name}` is also declared in {}", path.display());
        Some(Problem { site: class.site, kind: ProblemKind::Duplicate, message })
    }

    /// A damaged class counts, so that its uses can say what is wrong.
    fn library_class_in(&self, package: Name, name: Name) -> Option<ClassId> {
        let class = self.top_level_class(package, name);
        match self.library_class(class) {
            Ok(found) => found.as_ref().filter(|found| found.info.outer.is_none()).map(|_| class),
            Err(_) => Some(class),
        }
    }

    /// By its qualified name, in the sources or a library.
    pub fn find_class(&self, qualified_name: &str) -> Option<ClassId> {
        let parts: Vec<&str> = qualified_name.split('.').collect();
        (0..parts.len()).find_map(|top| {
            let (package, name) = (Name::from(&parts[..top].join(".")), Name::from(parts[top]));
            let kinds = [FileKind::Java, FileKind::Specification];
            let is_source = kinds.into_iter().any(|kind| self.declarers(package, name, kind).next().is_some());
            let outermost =
                if is_source { self.top_level_class(package, name) } else { self.library_class_in(package, name)? };
            parts[top + 1..].iter().try_fold(outermost, |outer, &name| self.declared_member_class(outer, name.into()))
        })
    }

    pub(crate) fn declared_member_class(&self, class: ClassId, name: Name) -> Option<ClassId> {
        self.class(class).member_classes.iter().find(|member| member.0 == name).map(|member| member.1)
    }

    /// The source classes whose qualified name is `name` or, if there are none, ends with it: `Inner`, `Outer.Inner`.
    /// A local class counts as a member of the class around it, and is found only where no other class is.
    pub fn source_classes_named(&self, name: &str) -> Vec<ClassId> {
        let (package, simple_name) = name.rsplit_once('.').unwrap_or(("", name));
        let (package, simple_name) = (Name::from(package), Name::from(simple_name));
        // A fully qualified name needs no search of other packages.
        let mut declarers: Vec<FileId> = self.declarers(package, simple_name, FileKind::Java).collect();
        let mut outer = package.as_str();
        while declarers.is_empty()
            && let Some((package, top_level)) = outer.rsplit_once('.')
        {
            declarers.extend(self.declarers(package.into(), top_level.into(), FileKind::Java));
            outer = package;
        }
        let files = if declarers.is_empty() { self.files_declaring_type(simple_name) } else { declarers };
        let classes: Vec<ClassId> = files.into_par_iter().flat_map_iter(|file| self.classes_in(file)).collect();
        let suffix = format!(".{name}");
        let rank = |class: ClassId| {
            let path = self.dotted_path(class);
            let is_local = self.class_and_outer_classes(class).any(|it| self.class(it).flags.contains(Flags::LOCAL));
            (path == name || path.ends_with(&suffix)).then_some((is_local, path != name))
        };
        let mut ranked: Vec<_> = classes.into_iter().filter_map(|class| Some((rank(class)?, class))).collect();
        ranked.retain(|&(_, class)| self.class(class).site.is_some());
        ranked.sort();
        ranked.dedup();
        let best = ranked.first().map(|first| first.0);
        ranked.into_iter().filter(|it| Some(it.0) == best).map(|it| it.1).collect()
    }

    fn dotted_path(&self, class: ClassId) -> String {
        let names =
            self.class_and_outer_classes(class).map(|it| self.class(it).name).chain([self.class(class).package]);
        let mut names: Vec<&str> = names.map(|name| name.as_str()).filter(|name| !name.is_empty()).collect();
        names.reverse();
        names.join(".")
    }

    fn files_declaring_type(&self, name: Name) -> Vec<FileId> {
        let is_named = |path: &Name| path.rsplit('.').next() == Some(&name);
        let may_declare = |&file: &FileId| self.file(file).headers().is_none_or(|it| it.declared.iter().any(is_named));
        self.files_with(Mention::InCode, &[name]).into_par_iter().filter(may_declare).collect()
    }

    /// The qualified names of the sources' classes, found without parsing; for suggestions.
    pub fn source_class_names(&self) -> Vec<String> {
        let names_in = |file: FileId| {
            let names = self.file(file).headers().into_iter().flat_map(|headers| &headers.declared);
            names.map(move |&name| ClassId::top_level(self.package(file), name).0.replace('/', "."))
        };
        self.files().into_par_iter().flat_map_iter(names_in).collect()
    }
}
