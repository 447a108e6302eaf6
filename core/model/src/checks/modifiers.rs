//! Which modifiers a declaration may have, and which go together.

use jmlaw_syntax::{ClassKind, Node, VariableKind};

use super::Checker;
use crate::{Cursor, ProblemKind};

const VISIBILITIES: &[&str] = &["public", "protected", "private"];

/// No two words of one group go together.
const EXCLUSIVE: &[&[&str]] =
    &[VISIBILITIES, &["abstract", "final"], &["final", "volatile"], &["final", "sealed", "non-sealed"]];

const EXCLUSIVE_ON_METHODS: &[&[&str]] = &[
    &["abstract", "static", "default"],
    &["abstract", "private", "default"],
    &["abstract", "native", "strictfp"],
    &["abstract", "synchronized"],
];

impl Checker<'_> {
    pub(super) fn check_modifiers(&mut self, at: Cursor) {
        let Some(modifiers) = at.node().modifiers().filter(|modifiers| !modifiers.words.is_empty()) else { return };
        let Some(allowed) = allowed_modifiers(at) else { return };
        let written = modifiers.words.iter().filter(|modifier| !modifier.is_jml);
        let words: Vec<&str> = written.map(|modifier| modifier.word.name.as_str()).collect();
        let for_methods = if matches!(at.node(), Node::Method(_)) { EXCLUSIVE_ON_METHODS } else { &[] };
        for (position, word) in words.iter().enumerate() {
            let excludes = |earlier: &&&str| {
                let mut groups = EXCLUSIVE.iter().chain(for_methods);
                *earlier == word || groups.any(|group| group.contains(earlier) && group.contains(word))
            };
            let message = match words[..position].iter().find(excludes) {
                _ if !allowed.contains(word) => format!("the modifier `{word}` is not allowed here"),
                Some(earlier) => format!("the modifiers `{earlier}` and `{word}` do not go together"),
                None => continue,
            };
            self.report(at.site, ProblemKind::BadModifier, message);
        }
    }
}

fn allowed_modifiers(at: Cursor) -> Option<Vec<&'static str>> {
    let holder = at.parent()?.node();
    let owner = if let Node::Class(owner) = holder { Some(owner.kind) } else { None };
    let is_in_interface = matches!(owner, Some(ClassKind::Interface | ClassKind::Annotation));
    let (by_place, by_kind): (&[&str], &[&str]) = match at.node() {
        Node::Class(class) => {
            let by_place: &[&str] = match holder {
                Node::Class(_) if is_in_interface => &["public", "static", "sealed", "non-sealed"],
                Node::Class(_) => &["public", "protected", "private", "static", "sealed", "non-sealed"],
                Node::Unit { .. } => &["public", "sealed", "non-sealed"],
                _ => &[],
            };
            return Some(class_modifiers(class.kind, by_place));
        }
        Node::Method(method) => match owner? {
            ClassKind::Enum if method.result.is_none() => (&["private"], &[]),
            _ if method.result.is_none() => (VISIBILITIES, &[]),
            ClassKind::Annotation => (&["public"], &["abstract"]),
            ClassKind::Interface => (&["public", "private"], &["abstract", "default", "static", "strictfp"]),
            ClassKind::Record => (VISIBILITIES, &["abstract", "static", "final", "synchronized", "strictfp"]),
            _ => (VISIBILITIES, &["abstract", "static", "final", "synchronized", "strictfp", "native"]),
        },
        Node::Declaration(declaration) => match declaration.kind {
            VariableKind::Field if is_in_interface => (&["public"], &["static", "final"]),
            VariableKind::Field => (VISIBILITIES, &["static", "final", "transient", "volatile"]),
            VariableKind::EnumConstant | VariableKind::Component => (&[], &[]),
            _ => (&[], &["final"]),
        },
        _ => return None,
    };
    Some([by_place, by_kind].concat())
}

fn class_modifiers(kind: ClassKind, by_place: &[&'static str]) -> Vec<&'static str> {
    let by_kind: &[&str] = match kind {
        ClassKind::Class => &["strictfp", "abstract", "final"],
        ClassKind::Interface | ClassKind::Annotation => &["strictfp", "abstract"],
        ClassKind::Record => &["strictfp", "final"],
        _ => &["strictfp"],
    };
    let can_be_sealed = matches!(kind, ClassKind::Class | ClassKind::Interface);
    by_place.iter().filter(|word| can_be_sealed || !word.ends_with("sealed")).chain(by_kind).copied().collect()
}
