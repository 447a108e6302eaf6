//! Whether a switch covers every value, and has no label that an earlier one hides (JLS 14.11.1).

use jmlaw_syntax::{ClassKind, Literal, Node};

use super::Problems;
use crate::{ClassId, Cursor, FieldId, Flags, ProblemKind, Program, Symbol, Type};

/// Past this depth of sealed types and records, which only a cycle reaches, a switch counts as complete.
const DEPTH_LIMIT: usize = 200;

#[derive(Clone)]
enum Pattern {
    Any,
    /// Erased.
    Type(Type),
    Record(Type, Vec<Pattern>),
    EnumConstant(FieldId),
    Boolean(bool),
    OtherConstant,
}

impl<'p> Cursor<'p> {
    /// Whether a `Switch` has a default, or is of a kind that must cover every value.
    pub(super) fn always_takes_a_case(self) -> bool {
        let is_new_kind = |label: Cursor| {
            matches!(label.node(), Node::Declaration(_) | Node::RecordPattern { .. } | Node::Literal(Literal::Null))
        };
        let Node::Switch { selector, is_expression, .. } = self.node() else { return false };
        let is_sealed = |class| {
            let info = self.program.class(class);
            info.flags.contains(Flags::SEALED) && info.kind != ClassKind::Enum
        };
        *is_expression
            || self.has_default()
            || self.labels().any(|(label, _)| is_new_kind(label))
            || self.labels().any(|(label, _)| matches!(label.node(), Node::Select { .. }))
                && self.to(*selector).ty().class().is_some_and(is_sealed)
    }

    fn has_default(self) -> bool {
        self.children().any(|case| matches!(case.node(), Node::Case { is_default: true, .. }))
    }

    /// Each with whether it matches without a guard.
    fn labels(self) -> impl Iterator<Item = (Cursor<'p>, bool)> {
        self.children().flat_map(|case| {
            let Node::Case { labels, guard, .. } = case.node() else { return Vec::new() };
            let is_unguarded = guard.is_none_or(|guard| case.to(guard).boolean_constant() == Some(true));
            labels.iter().map(|&label| (case.to(label), is_unguarded)).collect()
        })
    }
}

pub(super) fn check(switch: Cursor, problems: &mut Problems) {
    let Node::Switch { selector, .. } = switch.node() else { return };
    let program = switch.program;
    let mut rows: Vec<Vec<Pattern>> = Vec::new();
    let mut total_types: Vec<Type> = Vec::new();
    for (label, is_unguarded) in switch.labels() {
        let pattern = Pattern::of(label);
        if let Pattern::Type(ty) | Pattern::Record(ty, _) = &pattern
            && total_types.iter().any(|earlier| program.is_subtype(ty, earlier) == Ok(true) && !ty.is_primitive())
        {
            problems.report(
                label,
                ProblemKind::Unreachable,
                "an earlier label matches all that this one does".to_owned(),
            );
        }
        if is_unguarded {
            if let Pattern::Type(ty) = &pattern {
                total_types.push(ty.clone());
            }
            rows.push(vec![pattern]);
        }
    }
    if !switch.has_default() && switch.always_takes_a_case() && !covers(program, &[switch.to(*selector).ty()], &rows, 0)
    {
        problems.report(switch, ProblemKind::Unimplemented, "this switch does not cover every value".to_owned());
    }
}

impl Pattern {
    fn of(label: Cursor) -> Pattern {
        let erased = |ty: Cursor| label.program.erasure(&ty.ty());
        match (label.node(), label.symbol()) {
            (Node::Declaration(declaration), _) => match declaration.ty.map(|ty| label.to(ty)) {
                Some(ty) if !matches!(ty.node(), Node::InferredType) => {
                    Pattern::Type(erased(declaration.variables.first().map_or(ty, |&it| label.to(it))))
                }
                _ => Pattern::Any,
            },
            (Node::RecordPattern { ty, components }, _) => {
                Pattern::Record(erased(label.to(*ty)), components.iter().map(|&it| Pattern::of(label.to(it))).collect())
            }
            _ if let Some(value) = label.boolean_constant() => Pattern::Boolean(value),
            (_, Some(Symbol::Field(field))) => Pattern::EnumConstant(field),
            _ if matches!(label.binding(), Some(Err(_))) => Pattern::Any,
            _ => Pattern::OtherConstant,
        }
    }

    fn matches_all(&self, program: &Program, ty: &Type) -> bool {
        match self {
            Pattern::Any => true,
            Pattern::Type(own) => program.is_assignable(&program.erasure(ty), own) != Ok(false),
            _ => false,
        }
    }
}

/// Whether every list of values of these types matches one of the rows.
fn covers(program: &Program, types: &[Type], rows: &[Vec<Pattern>], depth: usize) -> bool {
    let Some((ty, rest)) = types.split_first().filter(|_| !rows.is_empty() && depth < DEPTH_LIMIT) else {
        return !rows.is_empty();
    };
    let covers_rest = |also_matches: &dyn Fn(&Pattern) -> bool| {
        let split = rows.iter().filter_map(|row| row.split_first());
        let matching = split.filter(|(first, _)| first.matches_all(program, ty) || also_matches(first));
        covers(program, rest, &matching.map(|(_, others)| others.to_vec()).collect::<Vec<_>>(), depth + 1)
    };
    let covers_as =
        |narrower: &Type| covers(program, &[std::slice::from_ref(narrower), rest].concat(), rows, depth + 1);
    if matches!(ty, Type::Unknown(_)) || covers_rest(&|_| false) {
        return true;
    }
    let class = match ty {
        Type::Variable(variable) => return program.bounds(*variable).iter().any(covers_as),
        Type::Intersection(parts) => return parts.iter().any(covers_as),
        _ => program.erasure(&ty.boxed()).class(),
    };
    let Some(class) = class else { return false };
    let info = program.class(class);
    match info.kind {
        _ if class.0 == "java/lang/Boolean" => [true, false]
            .into_iter()
            .all(|value| covers_rest(&|it| matches!(it, Pattern::Boolean(own) if *own == value))),
        ClassKind::Enum => {
            let fields = program.fields(class).into_iter();
            let mut constants = fields.filter(|&it| program.field(it).flags.contains(Flags::ENUM_CONSTANT));
            constants.all(|constant| covers_rest(&|it| matches!(it, Pattern::EnumConstant(own) if *own == constant)))
        }
        ClassKind::Record => covers_components(program, class, types, rows, depth),
        _ if info.flags.contains(Flags::SEALED) && (info.is_interface() || info.flags.contains(Flags::ABSTRACT)) => {
            let permitted =
                program.permitted_subclasses(class).into_iter().map(|it| instantiate_below(program, it, ty));
            permitted.filter(|it| program.is_castable(ty, it) != Ok(false)).all(|it| covers_as(&it))
        }
        _ => false,
    }
}

/// The subclass, with the type arguments that it hands straight to its supertype `ty`.
fn instantiate_below(program: &Program, subclass: ClassId, ty: &Type) -> Type {
    let own = program.this_type(subclass);
    let handed = ty.class().and_then(|class| program.as_super(&own, class));
    let argument_for = |variable: &Type| {
        let position = handed.as_ref()?.arguments().iter().position(|it| it == variable)?;
        ty.arguments().get(position).cloned()
    };
    let arguments: Option<Vec<Type>> = own.arguments().iter().map(argument_for).collect();
    arguments.map_or(Type::raw(subclass), |arguments| Type::generic(subclass, arguments))
}

/// Replaces the first column, a record's, by one for each component.
fn covers_components(program: &Program, record: ClassId, types: &[Type], rows: &[Vec<Pattern>], depth: usize) -> bool {
    let ty = &types[0];
    let components: Vec<Type> =
        program.components(record).into_iter().map(|it| program.field_type_in(ty, it)).collect();
    let expand = |row: &Vec<Pattern>| match row.split_first()? {
        (Pattern::Record(own, parts), rest) if own.class() == Some(record) => Some([parts, rest].concat()),
        (first, rest) => first.matches_all(program, ty).then(|| [&vec![Pattern::Any; components.len()], rest].concat()),
    };
    rows.iter().any(|row| matches!(row.first(), Some(Pattern::Record(..))))
        && covers(
            program,
            &[&components, &types[1..]].concat(),
            &rows.iter().filter_map(expand).collect::<Vec<_>>(),
            depth + 1,
        )
}
