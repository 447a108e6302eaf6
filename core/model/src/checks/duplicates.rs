//! Names of classes and members that are taken already, or that Java keeps for itself.

use jmlaw_syntax::{FileKind, ImportKind, Language, Name, Node};
use rustc_hash::FxHashMap;

use super::Checker;
use crate::scopes::NameRole;
use crate::{ClassId, Cursor, Flags, MethodId, ProblemKind, Symbol, Visibility};

const RESTRICTED_TYPE_NAMES: [&str; 5] = ["var", "yield", "record", "sealed", "permits"];

impl Checker<'_> {
    /// The package must not pass through a class, and no two classes may enter the file under one name.
    pub(super) fn check_file_names(&mut self, unit: Cursor) {
        let program = self.program;
        let mut package = program.package(self.file).as_str();
        while let Some((parent, last)) = package.rsplit_once('.') {
            if program.declarers(parent.into(), last.into(), FileKind::Java).any(|it| program.sees(self.file, it)) {
                self.report(
                    unit.site,
                    ProblemKind::Duplicate,
                    format!("the package `{package}` has the name of a class"),
                );
            }
            package = parent;
        }
        let mut named: FxHashMap<Name, ClassId> = FxHashMap::default();
        for at in unit.children() {
            let Some(class) = at.declared_class().or_else(|| singly_imported_class(at)) else { continue };
            let name = program.class(class).name;
            if *named.entry(name).or_insert(class) != class {
                self.report(
                    at.site,
                    ProblemKind::Duplicate,
                    format!("the file already declares or imports a `{name}`"),
                );
            }
        }
    }

    pub(super) fn check_class_name(&mut self, at: Cursor, class: ClassId) {
        let (program, info) = (self.program, self.program.class(class));
        let name = info.name;
        if name.is_empty() {
            return;
        }
        self.check_type_name(at, name);
        if program.class_and_outer_classes(class).skip(1).any(|outer| program.class(outer).name == name) {
            self.report(at.site, ProblemKind::Duplicate, format!("`{name}` has the name of a class around it"));
        }
        if info.flags.contains(Flags::LOCAL) {
            self.check_local_class_name(at, name);
        } else if info.outer.is_none() {
            self.check_top_level_name(at, class);
        }
    }

    pub(super) fn check_type_name(&mut self, at: Cursor, name: Name) {
        if RESTRICTED_TYPE_NAMES.contains(&name.as_str()) {
            self.report(at.site, ProblemKind::Duplicate, format!("Java does not allow `{name}` as the name of a type"));
        }
    }

    fn check_top_level_name(&mut self, at: Cursor, class: ClassId) {
        let (program, info) = (self.program, self.program.class(class));
        let name = info.name;
        self.problems.extend(program.duplicate_in_another_file(at));
        let is_in_own_file = program.source(self.file).path.file_stem().is_some_and(|stem| stem == name.as_str());
        if info.visibility == Visibility::Public && !is_in_own_file && at.language() == Language::Java {
            let message = format!("the public type `{name}` is not in a file named `{name}.java`");
            self.report(at.site, ProblemKind::BadModifier, message);
        }
        let namesake = format!("{}.{name}", info.package);
        if program.files_in_package(namesake.as_str().into()).iter().any(|&file| program.sees(self.file, file)) {
            self.report(at.site, ProblemKind::Duplicate, format!("the class `{namesake}` has the name of a package"));
        }
    }

    pub(super) fn check_member_names(&mut self, class: ClassId) {
        let program = self.program;
        let fields = program.fields(class).into_iter().map(Symbol::Field);
        self.check_distinct_names(fields);
        self.check_distinct_names(program.class(class).member_classes.iter().map(|member| Symbol::Class(member.1)));
        for method in program.methods(class) {
            let earlier =
                program.methods_named(class, program.method(method).name).iter().take_while(|&&it| it != method);
            let clashes = |&other: &MethodId| {
                program.have_same_erasure(method, other) || program.is_override_equivalent(method, other, class)
            };
            if let Some(other) = earlier.copied().find(clashes) {
                self.report_same_signature(method, other);
            }
        }
    }

    fn report_same_signature(&mut self, method: MethodId, other: MethodId) {
        let Some(site) = self.program.method(method).site.or(self.program.method(other).site) else { return };
        let (name, other) = (self.method_name(method), self.method_name(other));
        let message = if name == other {
            format!("`{name}` is declared twice")
        } else {
            format!("`{name}` has the same erasure as `{other}`")
        };
        self.report(site, ProblemKind::Duplicate, message);
    }

    fn check_distinct_names(&mut self, members: impl Iterator<Item = Symbol>) {
        let mut first_named: FxHashMap<Name, Symbol> = FxHashMap::default();
        for member in members {
            if first_named.insert(self.program.name(member), member).is_some()
                && let Some(site) = self.program.site(member)
            {
                self.report(site, ProblemKind::Duplicate, format!("`{}` is declared twice", self.program.show(member)));
            }
        }
    }
}

fn singly_imported_class(at: Cursor) -> Option<ClassId> {
    let Node::Import(import) = at.node() else { return None };
    match (import.kind, at.to(import.name).type_name(NameRole::Type)) {
        (ImportKind::Single, Ok(Symbol::Class(class))) => Some(class),
        _ => None,
    }
}
