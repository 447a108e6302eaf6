//! What a method owes to those that it overrides, implements or hides (JLS 8.4.8.3).

use jmlaw_syntax::ClassKind;

use super::Checker;
use crate::{ClassId, Cursor, Flags, MethodId, ProblemKind, Site, Type, Visibility};

impl Checker<'_> {
    pub(super) fn check_overrides(&mut self, at: Cursor, method: MethodId) {
        let (program, class, info) = (self.program, method.class, self.program.method(method));
        if info.flags.contains(Flags::CONSTRUCTOR) {
            return;
        }
        let is_in_reach = |other: &MethodId| {
            let is_interface_static =
                program.method(*other).flags.contains(Flags::STATIC) && program.class(other.class).is_interface();
            other.class != class && program.is_overridable_in(*other, class) && !is_interface_static
        };
        let (mut checked, mut unrelated) = (Vec::<MethodId>::new(), Vec::new());
        for other in program.namesakes_above(class, info.name).filter(is_in_reach) {
            // What a nearer method overrides, that one answers for.
            let answers_for = |&nearer: &MethodId| program.overrides(nearer, other);
            if checked.iter().any(answers_for) && program.is_virtual(method) {
                continue;
            }
            if program.is_subsignature(method, other, class) {
                self.check_override(at.site, method, other, class);
                checked.push(other);
            } else if program.is_inheritable(other, class) && !program.overrides(method, other) {
                unrelated.push(other);
            }
        }
        self.check_name_clashes(at.site, method, &unrelated);
    }

    /// At run time the method, and the bridges for all it overrides, must not collide with any other.
    fn check_name_clashes(&mut self, site: Site, method: MethodId, unrelated: &[MethodId]) {
        let program = self.program;
        if unrelated.is_empty() {
            return;
        }
        let erasures = [vec![method], program.overridden(method)].concat();
        let clashes = |other: &&MethodId| erasures.iter().any(|&own| program.have_same_erasure(own, **other));
        if let Some(&other) = unrelated.iter().find(clashes) {
            let (method, other) = (self.method_name(method), self.method_name(other));
            let message = format!("`{method}` has the same erasure as `{other}`, but does not override it");
            self.report(site, ProblemKind::Duplicate, message);
        }
    }

    /// `method` stands for `other` in `class`, which declares or inherits it.
    pub(super) fn check_override(&mut self, site: Site, method: MethodId, other: MethodId, class: ClassId) {
        let program = self.program;
        let visibility = program.method(other).visibility;
        if program.method(method).visibility < visibility {
            let (name, other_name) = (self.method_name(method), self.method_name(other));
            let message = format!("`{name}` is less visible than the {} `{other_name}`", show_visibility(visibility));
            self.report(site, ProblemKind::WeakerAccess { method, overridden: other }, message);
        }
        if let Some(fault) = self.override_fault(method, other, class) {
            let message =
                format!("`{}` cannot override `{}`: {fault}", self.method_name(method), self.method_name(other));
            self.report(site, ProblemKind::BadOverride, message);
        }
    }

    fn override_fault(&self, method: MethodId, other: MethodId, class: ClassId) -> Option<String> {
        let program = self.program;
        let (ours, theirs) = (program.method(method).flags, program.method(other).flags);
        if (ours ^ theirs).contains(Flags::STATIC) {
            return Some("only one of them is static".into());
        }
        if theirs.contains(Flags::FINAL) {
            return Some("that one is final".into());
        }
        if other.class == ClassId::object() && ours.contains(Flags::DEFAULT) {
            return Some("a default method cannot stand for one of `Object`".into());
        }
        if program.class(class).kind == ClassKind::Annotation {
            return Some("an annotation's element cannot override".into());
        }
        let [ours, theirs] = program.aligned_signatures(method, other, class);
        if !program.can_return_for(method, other, class) {
            let [ours, theirs] = program.show_apart([&ours.result, &theirs.result]);
            return Some(format!("its result `{ours}` is no `{theirs}`"));
        }
        let unchecked = ["java/lang/RuntimeException", "java/lang/Error"].map(Type::named);
        let is_allowed = |thrown: &Type| {
            let mut allowed = theirs.throws.iter().chain(&unchecked);
            allowed.any(|it| {
                thrown == it || program.is_subtype(&program.erasure(thrown), &program.erasure(it)) == Ok(true)
            })
        };
        let thrown = ours.throws.iter().find(|thrown| !is_allowed(thrown))?;
        Some(format!("that one does not throw `{}`", program.show_type(thrown)))
    }
}

fn show_visibility(visibility: Visibility) -> &'static str {
    match visibility {
        Visibility::Private => "private",
        Visibility::Package => "package-private",
        Visibility::Protected => "protected",
        Visibility::Public => "public",
    }
}
