//! The methods that a class inherits must fit together, and a concrete class must have a body for each.

use jmlaw_syntax::{Class, ClassKind, Name, Node, VariableKind};

use super::Checker;
use crate::{ClassId, Cursor, Flags, MethodId, ProblemKind, Site, Type};

impl Checker<'_> {
    pub(super) fn check_inherited_methods(&mut self, at: Cursor, node: &Class, class: ClassId) {
        let program = self.program;
        if !self.may_be_abstract(at, node, class) {
            self.check_implemented(at.site, class);
        }
        let supertypes = program.supertypes(class);
        let mut names = Vec::new();
        // With one plain supertype nothing meets that did not meet there.
        if program.direct_superclasses(class).filter(|&parent| parent != ClassId::object()).count() > 1
            || supertypes.superclass.iter().chain(&supertypes.interfaces).any(|it| self.has_arguments_or_is_raw(it))
        {
            let methods = program.lineage(class)[1..].iter().flat_map(|&ancestor| &program.class(ancestor).methods);
            names.extend(methods.map(|method| method.name).filter(|&name| name != "<init>"));
            names.sort();
        }
        for namesakes in names.chunk_by(|one, other| one == other).filter(|namesakes| namesakes.len() > 1) {
            self.check_inherited_together(at.site, class, namesakes[0]);
        }
        if !program.class(class).is_interface() {
            self.check_inherited_implementations(at.site, class);
        }
    }

    fn has_arguments_or_is_raw(&self, supertype: &Type) -> bool {
        supertype.class().is_some_and(|class| self.program.takes_type_arguments(class))
    }

    fn may_be_abstract(&self, at: Cursor, node: &Class, class: ClassId) -> bool {
        let flags = self.program.class(class).flags;
        if node.kind != ClassKind::Enum {
            return flags.intersects(Flags::ABSTRACT | Flags::MODEL);
        }
        let is_constant =
            |it: &Cursor| matches!(it.node(), Node::Declaration(it) if it.kind == VariableKind::EnumConstant);
        let mut constants = node.members.iter().map(|&member| at.to(member)).filter(is_constant);
        flags.contains(Flags::SEALED) && constants.all(Cursor::is_constant_with_body)
    }

    fn check_implemented(&mut self, site: Site, class: ClassId) {
        let program = self.program;
        let is_abstract = |it: MethodId| program.method(it).flags & (Flags::ABSTRACT | Flags::MODEL) == Flags::ABSTRACT;
        let methods = program.lineage(class).iter().flat_map(|&ancestor| program.methods(ancestor));
        for method in methods.filter(|&it| is_abstract(it) && program.dispatch(class, it) == it) {
            let (class, method) = (self.class_name(class), self.method_name(method));
            let message = format!("`{class}` is not abstract, and has no body for `{method}`");
            self.report(site, ProblemKind::Unimplemented, message);
        }
    }

    /// A superclass's method must suit each interface that this class is the first to use it for.
    fn check_inherited_implementations(&mut self, site: Site, class: ClassId) {
        let program = self.program;
        let Some(superclass) = program.superclass(class) else { return };
        let new_interfaces = program.lineage(class)[1..].iter().filter(|&&it| !program.is_subclass(superclass, it));
        for method in new_interfaces.flat_map(|&it| program.methods(it)).filter(|&it| program.is_virtual(it)) {
            let mut namesakes = program.namesakes_above(class, program.method(method).name);
            let implementation = namesakes.find(|&it| {
                !program.class(it.class).is_interface()
                    && program.is_inheritable(it, class)
                    && (program.overrides(it, method) || program.is_subsignature(it, method, class))
            });
            let has_body = |it: MethodId| !program.method(it).flags.contains(Flags::ABSTRACT);
            if let Some(implementation) = implementation.filter(|&it| it.class != class && has_body(it)) {
                self.check_override(site, implementation, method, class);
            }
        }
    }

    fn check_inherited_together(&mut self, site: Site, class: ClassId, name: Name) {
        let program = self.program;
        let mut inherited = program.find_methods(class, name);
        inherited.retain(|it| it.class != class && !program.method(*it).flags.contains(Flags::STATIC));
        for (position, &one) in inherited.iter().enumerate() {
            for &other in &inherited[position + 1..] {
                if let Some((kind, fault)) = self.conflict(class, [one, other], &inherited) {
                    let (class, one, other) = (self.class_name(class), self.method_name(one), self.method_name(other));
                    self.report(site, kind, format!("`{class}` inherits `{one}` and `{other}`, {fault}"));
                }
            }
        }
    }

    fn conflict(
        &self,
        class: ClassId,
        [one, other]: [MethodId; 2],
        inherited: &[MethodId],
    ) -> Option<(ProblemKind, &'static str)> {
        let program = self.program;
        if !program.is_override_equivalent(one, other, class) {
            let clashes = one.class != other.class && program.have_same_erasure(one, other);
            return clashes.then_some((ProblemKind::Duplicate, "which have the same erasure"));
        }
        let equivalents = || inherited.iter().copied().filter(|&it| program.is_override_equivalent(it, one, class));
        let is_of_class = |it: MethodId| !program.class(it.class).is_interface();
        let flags = [one, other].map(|it| program.method(it).flags);
        let has_body = flags.map(|flags| !flags.contains(Flags::ABSTRACT));
        let can_return = |it, target| program.can_return_for(it, target, class);
        let fault = if is_of_class(one) && is_of_class(other) && has_body == [true; 2] {
            "which have the same signature there"
        } else if has_body.contains(&true) && !equivalents().any(is_of_class) {
            "and must override them to choose a body"
        } else if !equivalents().any(|it| can_return(it, one) && can_return(it, other)) {
            "whose results do not fit together"
        } else {
            return None;
        };
        Some((ProblemKind::BadOverride, fault))
    }
}
