//! The annotations whose claims javac verifies.

use jmlaw_syntax::{Name, Node};

use super::Checker;
use crate::{ClassId, Cursor, Flags, MethodId, ProblemKind, Symbol};

impl Checker<'_> {
    pub(super) fn check_annotation(&mut self, at: Cursor, name: Cursor) {
        let (Some(annotation), Some(holder)) = (name.denoted_erasure().class(), at.parent()) else { return };
        let program = self.program;
        self.check_elements(at, annotation);
        let (kind, fault) = match (annotation.0.as_str(), holder.declared()) {
            ("java/lang/Override", Some(Symbol::Method(method))) if !self.overrides_something(method) => {
                (ProblemKind::OverridesNothing(method), "is marked `@Override`, but overrides nothing")
            }
            ("java/lang/SafeVarargs", Some(Symbol::Method(method))) if !self.can_have_safe_varargs(method) => {
                (ProblemKind::BadModifier, "is marked `@SafeVarargs`, but has no varargs or can be overridden")
            }
            ("java/lang/FunctionalInterface", Some(Symbol::Class(class)))
                if program.functional_method(class).is_none() =>
            {
                (
                    ProblemKind::BadModifier,
                    "is marked `@FunctionalInterface`, but is no interface with one abstract method",
                )
            }
            _ => return self.check_not_repeated(at, holder, name),
        };
        let subject = holder.declared().map(|symbol| program.show(symbol)).unwrap_or_default();
        self.report(holder.site, kind, format!("`{subject}` {fault}"));
    }

    /// Each element needs a value, also in the container that javac writes around repeated annotations.
    fn check_elements(&mut self, at: Cursor, annotation: ClassId) {
        let given = at.children().filter_map(|element| match element.node() {
            Node::Element { name, .. } => Some(name.map_or("value".into(), |it| it.name)),
            _ => None,
        });
        self.check_given(at, annotation, &given.collect::<Vec<Name>>());
        if annotation.0 != "java/lang/annotation/Repeatable" {
            return;
        }
        let container = at.descendants().find_map(|it| match it.node() {
            Node::ClassLiteral { ty } => it.to(*ty).denoted_erasure().class(),
            _ => None,
        });
        let Some(container) = container else { return };
        self.check_given(at, container, &["value".into()]);
        if self.program.methods_named(container, "value".into()).is_empty() {
            let message = format!("`{}` holds repeated annotations, but has no `value()`", self.class_name(container));
            self.report(at.site, ProblemKind::Unresolved, message);
        }
    }

    fn check_given(&mut self, at: Cursor, annotation: ClassId, given: &[Name]) {
        let program = self.program;
        for element in program.methods(annotation).into_iter().filter(|&it| !given.contains(&program.method(it).name)) {
            if program.method_node(element).is_some_and(|(_, node)| node.default.is_none()) {
                let message = format!("`{}` has no default, and gets no value here", self.method_name(element));
                self.report(at.site, ProblemKind::Unassigned, message);
            }
        }
    }

    fn overrides_something(&self, method: MethodId) -> bool {
        !self.program.overridden(method).is_empty() || self.accessed_component(method).is_some()
    }

    fn can_have_safe_varargs(&self, method: MethodId) -> bool {
        let flags = self.program.method(method).flags;
        flags.contains(Flags::VARARGS) && (flags.contains(Flags::FINAL) || !self.program.is_virtual(method))
    }

    /// None of the annotations in `java.lang` is repeatable.
    fn check_not_repeated(&mut self, at: Cursor, holder: Cursor, name: Cursor) {
        let annotation = name.denoted_erasure();
        let is_same = |other: Cursor| match *other.node() {
            Node::Annotation { name, .. } => other.to(name).denoted_erasure() == annotation,
            _ => false,
        };
        let siblings = holder.node().modifiers().into_iter().flat_map(|modifiers| &modifiers.annotations);
        let mut earlier = siblings.take_while(|&&sibling| sibling != at.site.node);
        if annotation.class().is_some_and(|class| class.0.starts_with("java/lang/"))
            && earlier.any(|&sibling| is_same(at.to(sibling)))
        {
            self.report(at.site, ProblemKind::Duplicate, format!("`@{}` cannot be repeated", name.text()));
        }
    }
}
