//! Whether the labels of a switch repeat or hide each other, and leave no value out (JLS 14.11.1).

use jmlaw_syntax::{ClassKind, Literal, Node};
use rustc_hash::FxHashSet;

use super::Attribution;
use crate::{Cursor, FieldId, Flags, ProblemKind, Symbol, Type};

/// What the labels so far match.
#[derive(Default)]
struct Coverage {
    numbers: FxHashSet<i128>,
    texts: FxHashSet<Box<str>>,
    constants: FxHashSet<FieldId>,
    /// The erased types whose values are all matched.
    types: Vec<Type>,
    /// The records that patterns take apart. Whether those leave a gap is not examined.
    records: Vec<Type>,
    is_total: bool,
}

impl<'p> Attribution<'p> {
    pub(super) fn check_labels(&mut self, at: Cursor<'p>, selected: &Type) {
        let Node::Switch { cases, is_expression, .. } = at.node() else { return };
        let mut coverage = Coverage::default();
        for &case in cases {
            let Node::Case { labels, guard, is_default, .. } = at.tree.node(case) else { continue };
            coverage.is_total |= *is_default;
            let is_guarded = guard.is_some_and(|guard| at.to(guard).constant() != Some(Literal::Boolean(true)));
            for label in labels.iter().map(|&label| at.to(label)) {
                if !self.cover(&mut coverage, label, is_guarded) {
                    self.report(
                        label,
                        ProblemKind::Duplicate,
                        format!("an earlier label matches all that `{}` does", label.text()),
                    );
                }
            }
        }
        let has_patterns = !coverage.types.is_empty() || !coverage.records.is_empty();
        if (*is_expression || has_patterns) && !coverage.is_total && !self.is_covered(&coverage, selected) {
            self.mistyped(at, format!("the switch does not cover every `{}`", self.show(selected)));
        }
    }

    /// Adds a label, and tells whether it can match anything new.
    fn cover(&self, coverage: &mut Coverage, label: Cursor<'p>, is_guarded: bool) -> bool {
        let program = self.program;
        let ty = self.answers.types.get(&label.site.node).map_or(Type::Void, |ty| program.erasure(ty));
        coverage.is_total |= matches!(ty, Type::Unknown(_));
        let is_new = ty == Type::Null
            || !coverage.types.iter().any(|earlier| program.is_subtype(&ty.boxed(), earlier) == Ok(true));
        match (label.node(), self.answers.bindings.get(&label.site.node)) {
            (Node::Declaration(_), _) => coverage.types.extend((!is_guarded).then_some(ty)),
            (Node::RecordPattern { .. }, _) => coverage.records.extend((!is_guarded).then_some(ty)),
            (_, Some(Ok(Symbol::Field(field)))) if program.field(*field).flags.contains(Flags::ENUM_CONSTANT) => {
                return is_new && coverage.constants.insert(*field);
            }
            _ => {
                return is_new
                    && match label.constant() {
                        Some(Literal::Int(number)) => coverage.numbers.insert(number),
                        Some(Literal::Char(number)) => coverage.numbers.insert(number.into()),
                        Some(Literal::String(text)) => coverage.texts.insert(text),
                        _ => true,
                    };
            }
        }
        is_new
    }

    fn is_covered(&self, coverage: &Coverage, selected: &Type) -> bool {
        let program = self.program;
        let mut matched = coverage.types.iter().chain(&coverage.records);
        let by_cases = |class| {
            let info = program.class(class);
            if info.kind == ClassKind::Enum {
                let is_constant = |field: &FieldId| program.field(*field).flags.contains(Flags::ENUM_CONSTANT);
                return program
                    .fields(class)
                    .into_iter()
                    .filter(is_constant)
                    .all(|it| coverage.constants.contains(&it));
            }
            let permitted = || {
                program
                    .permitted_subclasses(class)
                    .into_iter()
                    .filter(|&it| it != class && program.is_subclass(it, class))
            };
            info.flags.contains(Flags::SEALED)
                && (info.flags.contains(Flags::ABSTRACT) || info.is_interface())
                && permitted().all(|subclass| {
                    program.is_castable(selected, &program.this_type(subclass)) == Ok(false)
                        || self.is_covered(coverage, &program.narrowed(selected, subclass))
                })
        };
        program.check_supertypes(selected).is_err()
            || matched.any(|ty| program.is_subtype(&selected.boxed(), &ty.boxed()) != Ok(false))
            || program.upper_bounds(selected).iter().filter_map(Type::class).any(by_cases)
    }
}
