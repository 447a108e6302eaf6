//! Sealed classes and the subclasses that they permit (JLS 8.1.1.2, 8.1.6).

use jmlaw_syntax::{Class, ClassKind};

use super::Checker;
use crate::{ClassId, Cursor, Flags, ProblemKind};

impl Checker<'_> {
    pub(super) fn check_sealing(&mut self, at: Cursor, node: &Class, class: ClassId) {
        let faults = [self.fault_as_subclass(node, class), self.fault_as_sealed(node, class)];
        for fault in faults.into_iter().flatten() {
            self.report(at.site, ProblemKind::BadInheritance, format!("`{}` {fault}", self.class_name(class)));
        }
    }

    fn fault_as_subclass(&self, node: &Class, class: ClassId) -> Option<String> {
        let (program, flags) = (self.program, self.program.class(class).flags);
        let is_sealed = |&parent: &ClassId| {
            program.class(parent).flags.contains(Flags::SEALED) && program.class(parent).kind != ClassKind::Enum
        };
        let sealed: Vec<ClassId> = program.direct_superclasses(class).filter(is_sealed).collect();
        let is_reopened = node.modifiers.has("non-sealed");
        let Some(&first) = sealed.first() else {
            return is_reopened.then(|| "is non-sealed, but has no sealed supertype".into());
        };
        let is_permitted =
            |parent| !flags.contains(Flags::LOCAL) && program.permitted_subclasses(parent).contains(&class);
        if let Some(&parent) = sealed.iter().find(|&&parent| !is_permitted(parent)) {
            return Some(format!("is not permitted to extend the sealed `{}`", self.class_name(parent)));
        }
        (!is_reopened && !flags.intersects(Flags::FINAL | Flags::SEALED)).then(|| {
            format!("extends the sealed `{}`, and so must be final, sealed or non-sealed", self.class_name(first))
        })
    }

    fn fault_as_sealed(&self, node: &Class, class: ClassId) -> Option<String> {
        let program = self.program;
        if !node.modifiers.has("sealed") {
            return (!node.permits.is_empty()).then(|| "permits subclasses, but is not sealed".into());
        }
        let permitted = program.permitted_subclasses(class);
        if permitted.is_empty() {
            return Some("is sealed, but has no subclass".into());
        }
        permitted.iter().enumerate().find_map(|(position, &subclass)| {
            let fault = if permitted[..position].contains(&subclass) {
                "twice"
            } else if program.direct_superclasses(subclass).all(|parent| parent != class) {
                "which is not its direct subclass"
            } else if program.class(subclass).package != program.class(class).package && !self.is_in_named_module() {
                "which is in another package"
            } else {
                return None;
            };
            Some(format!("permits `{}`, {fault}", self.class_name(subclass)))
        })
    }

    fn is_in_named_module(&self) -> bool {
        let program = self.program;
        let mut sources = program.files_in_package("".into()).iter().map(|&file| program.source(file));
        sources.any(|source| source.root == program.source(self.file).root && source.path.ends_with("module-info.java"))
    }
}
