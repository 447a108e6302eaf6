//! Switches and patterns (JLS 14.11, 14.30).

use jmlaw_syntax::{ClassKind, Literal, Node, NodeId, Primitive};

use super::Attribution;

use crate::{Cursor, Flags, Receiver, Symbol, Type};

impl<'p> Attribution<'p> {
    pub(super) fn switch(&mut self, at: Cursor<'p>) {
        let Node::Switch { selector, cases, is_expression } = at.node() else { return };
        let selected = self.expression(at.to(*selector));
        if matches!(selected, Type::Primitive(it) if it == Primitive::Boolean || it > Primitive::Int) {
            self.mistyped(at.to(*selector), format!("a switch cannot select on `{}`", self.show(&selected)));
        }
        for &case in cases {
            let Node::Case { labels, guard, is_arrow, body, .. } = at.tree.node(case) else { continue };
            labels.iter().for_each(|&label| self.label(at.to(label), &selected));
            guard.iter().for_each(|&guard| self.guard(at.to(guard)));
            for statement in body.iter().map(|&statement| at.to(statement)) {
                match statement.node() {
                    Node::ExpressionStatement(value) if *is_arrow && *is_expression => self.yield_value(at.to(*value)),
                    _ => self.statement(statement),
                }
            }
        }
        self.check_labels(at, &selected);
    }

    fn guard(&mut self, at: Cursor<'p>) {
        self.condition(at);
        if at.constant() == Some(Literal::Boolean(false)) {
            self.mistyped(at, "the guard of a case cannot be the constant `false`".to_owned());
        }
    }

    pub(super) fn yield_value(&mut self, value: Cursor<'p>) {
        let operand = self.operand(value);
        match self.yielded.last_mut() {
            Some(results) => results.push(operand),
            None => drop(self.standalone(&operand)),
        }
    }

    fn label(&mut self, at: Cursor<'p>, selected: &Type) {
        let program = self.program;
        let owner = program.erasure(selected);
        let enumeration = owner.class().filter(|&class| program.class(class).kind == ClassKind::Enum);
        match (at.node(), enumeration, program.check_supertypes(&owner)) {
            (Node::Declaration(_) | Node::RecordPattern { .. }, ..) => self.pattern(at, selected),
            (Node::Name(name), Some(class), _) => {
                let constant = program.find_field(class, name.name);
                match constant.filter(|&field| program.field(field).flags.contains(Flags::ENUM_CONSTANT)) {
                    Some(field) => self.bind_member(at, Symbol::Field(field), Receiver::Context, Some(class)),
                    None => {
                        let message = format!("`{}` has no constant `{}`", self.show(&owner), name.name);
                        self.missing_member(at, &owner, message);
                    }
                }
                self.typed(at, owner);
            }
            (Node::Name(_), None, Err(reason)) => drop(self.give_up(at, reason)),
            (Node::Literal(Literal::Null), ..) => self.assign(at, selected),
            _ if program.unboxed(selected).is_some() || owner == Type::string() => {
                self.assign(at, selected);
                self.require_constant(at);
            }
            _ => {
                self.assign(at, selected);
                if at.constant().is_some() && owner.class().is_some() {
                    self.mistyped(at, format!("a switch on `{}` cannot have this label", self.show(selected)));
                }
            }
        }
    }

    /// A pattern, or the type after `instanceof`.
    pub(super) fn pattern(&mut self, at: Cursor<'p>, matched: &Type) {
        let program = self.program;
        let ty = match at.node() {
            Node::Declaration(_) => self.declare(at, Some(&program.without_captures(matched))),
            Node::RecordPattern { ty, components } => self.record_pattern(at, *ty, components, matched),
            _ => self.written_type(at),
        };
        if program.is_castable(matched, &ty) == Ok(false) {
            self.mistyped(at, format!("a `{}` is never a `{}`", self.show(matched), self.show(&ty)));
        } else if !program.is_checked_cast(matched, &ty) {
            self.mistyped(at, format!("whether a `{}` is a `{}` cannot be tested", self.show(matched), self.show(&ty)));
        }
        self.typed(at, ty);
    }

    fn record_pattern(&mut self, at: Cursor<'p>, ty: NodeId, patterns: &[NodeId], matched: &Type) -> Type {
        let program = self.program;
        let ty = match self.written_type(at.to(ty)) {
            Type::Class(raw) if raw.arguments.is_empty() => program.narrowed(matched, raw.class),
            written => written,
        };
        let components = ty.class().map(|record| program.components(record)).unwrap_or_default();
        let lacking = match program.check_supertypes(&ty) {
            Err(reason) => Type::Unknown(reason),
            Ok(()) if components.len() == patterns.len() => Type::Void,
            Ok(()) => self.mistyped(at, format!("`{}` has {} components", self.show(&ty), components.len())),
        };
        let captured = ty.capture();
        for (position, &pattern) in patterns.iter().enumerate() {
            let component = components.get(position).map(|&component| {
                self.use_implicitly(at, self.nullary_method(&ty, program.field(component).name));
                program.field_type_in(&captured, component)
            });
            self.pattern(at.to(pattern), component.as_ref().unwrap_or(&lacking));
        }
        self.typed(at, ty)
    }
}
