//! Uses of fields that come too early: before the declaration (JLS 8.3.3), or in an enum's constructor (JLS 8.9.2).

use jmlaw_syntax::{ClassKind, Node};

use super::Problems;
use crate::{Cursor, Flags, ProblemKind, Receiver, Symbol};

pub(super) fn check(usage: Cursor, problems: &mut Problems) {
    if !matches!(usage.node(), Node::Name(_) | Node::Select { .. }) {
        return;
    }
    let program = usage.program;
    let Some(Symbol::Field(field)) = usage.symbol() else { return };
    let info = program.field(field);
    let Some(declared) = info.site.filter(|site| site.file == usage.site.file).map(|site| program.at(site)) else {
        return;
    };
    let (Some(member), Some(class)) = (usage.holding_member(), usage.enclosing_class()) else { return };
    if usage.receiver() == Some(Receiver::Context)
        || usage.ancestors().any(|it| matches!(it.node(), Node::Annotation { .. }))
    {
        return;
    }
    let is_static = info.flags.contains(Flags::STATIC);
    let is_forward = class == field.class
        && matches!(usage.node(), Node::Name(_))
        && member.initialises_statically() == Some(is_static)
        && usage.span().start < declared.span().end
        && usage.is_read();
    if is_forward {
        problems.report(
            usage,
            ProblemKind::ForwardReference,
            format!("`{}` is used before its declaration", info.name),
        );
    }
    let constructs = member.is_constructor() || member.initialises_statically() == Some(false);
    let is_own_enum = program.class(field.class).kind == ClassKind::Enum && program.is_subclass(class, field.class);
    if is_static && constructs && is_own_enum && !program.is_constant_field(field) {
        let message = format!("the static field `{}` is used while its enum's constants are being created", info.name);
        problems.report(usage, ProblemKind::ForwardReference, message);
    }
}
