//! Operators. Integers wrap around in code, and are unbounded in contracts.

use jmlaw_model::{Cursor, Symbol, Type};
use jmlaw_syntax::{BinaryOp, Node, NodeId, Primitive, UnaryOp};

use super::values::{Kind, negated_real, order_of_real};
use super::{Evaluator, is_code, type_of};
use crate::logic::{Function, Sort, Term};

impl Evaluator<'_> {
    pub(super) fn binary(&mut self, op: BinaryOp, left: Cursor, right: Cursor) -> Option<Term> {
        let constant = |value| move |_: &mut Self| Term::truth(value);
        let second = |evaluator: &mut Self| evaluator.condition(right);
        if let BinaryOp::And | BinaryOp::Or | BinaryOp::Implies | BinaryOp::ImpliedBy = op {
            let first = self.condition(left);
            return Some(match op {
                BinaryOp::And => self.branch(&first, second, constant(false)),
                BinaryOp::Or => self.branch(&first, constant(true), second),
                BinaryOp::Implies => self.branch(&first, second, constant(true)),
                _ => self.branch(&first, constant(true), |it| second(it).not()),
            });
        }
        let ty = self.operand_type(op, &type_of(left), &type_of(right))?;
        let first = self.value_as(left, &ty);
        let second = if is_shift(op) { self.bare_value(right) } else { self.value_as(right, &ty) };
        // In a contract, a `new` is a function of its text, yet its object is no other one.
        let is_new = |it: Cursor| matches!(it.without_parentheses().node(), Node::New { .. } | Node::NewArray { .. });
        if Kind::of(&ty) == Kind::Reference && (is_new(left) || is_new(right)) {
            return Some(Term::truth(op == BinaryOp::NotEqual));
        }
        self.operate(op, &first, &second, &ty, left)
    }

    /// `a <= b < c`
    pub(super) fn chain(&mut self, at: Cursor, operands: &[NodeId], ops: &[BinaryOp]) -> Option<Term> {
        let mut all = Term::truth(true);
        for (pair, &op) in operands.windows(2).zip(ops) {
            all = all.and(&self.binary(op, at.to(pair[0]), at.to(pair[1]))?);
        }
        Some(all)
    }

    pub(super) fn sign(&mut self, op: UnaryOp, at: Cursor, operand: Cursor) -> Option<Term> {
        let ty = self.operand_type(BinaryOp::Subtract, &type_of(operand), &type_of(operand))?;
        let value = self.value_as(operand, &ty);
        match (op, Kind::of(&ty)) {
            (UnaryOp::Plus, _) => Some(value),
            (UnaryOp::Minus, Kind::Real) => Some(negated_real(&value)),
            (UnaryOp::Minus, _) => self.operate(BinaryOp::Subtract, &Term::number(0), &value, &ty, at),
            _ => Some(Term::number(-1).minus(&value)),
        }
    }

    pub(super) fn assignment(&mut self, op: Option<BinaryOp>, target: Cursor, value: Cursor) -> Option<Term> {
        let Some(op) = op else {
            let place = self.unchecked_target(target)?;
            let value = self.value_as(value, &type_of(target));
            self.reach_target(target, &place);
            self.store(place, value.clone());
            return Some(value);
        };
        let operand =
            |it: &mut Self, ty: &Type| if is_shift(op) { it.bare_value(value) } else { it.value_as(value, ty) };
        Some(self.update(op, target, &type_of(value), operand)?.1)
    }

    pub(super) fn increment(&mut self, op: UnaryOp, target: Cursor) -> Option<Term> {
        let adds = matches!(op, UnaryOp::PreIncrement | UnaryOp::PostIncrement);
        let int = Type::Primitive(Primitive::Int);
        let one = |evaluator: &mut Self, ty: &Type| evaluator.convert(Term::number(1), &int, ty);
        let (old, new) = self.update(if adds { BinaryOp::Add } else { BinaryOp::Subtract }, target, &int, one)?;
        Some(if matches!(op, UnaryOp::PreIncrement | UnaryOp::PreDecrement) { new } else { old })
    }

    /// A compound assignment: the old value and the new one.
    fn update(
        &mut self,
        op: BinaryOp,
        target: Cursor,
        operand_type: &Type,
        operand: impl FnOnce(&mut Self, &Type) -> Term,
    ) -> Option<(Term, Term)> {
        let own = type_of(target);
        let (ty, bare) = (self.operand_type(op, &own, operand_type)?, self.bare(&own));
        let place = self.target(target)?;
        let old = self.load(target, &place);
        let (first, second) = (self.convert(old.clone(), &own, &ty), operand(self, &ty));
        let result = self.operate(op, &first, &second, &ty, target)?;
        let narrowed = self.cast(result, &ty, &bare);
        let new = self.convert(narrowed, &bare, &own);
        self.store(place, new.clone());
        Some((old, new))
    }

    /// The type that the operands are converted to; absent for strings and for JML's own types.
    fn operand_type(&self, op: BinaryOp, left: &Type, right: &Type) -> Option<Type> {
        let compares_objects = [left, right].iter().all(|ty| Kind::of(ty) == Kind::Reference);
        if compares_objects && matches!(op, BinaryOp::Equal | BinaryOp::NotEqual) {
            return Some(Type::object());
        }
        match (self.bare(left), self.bare(if is_shift(op) { left } else { right })) {
            (Type::Primitive(a), Type::Primitive(b)) if a == Primitive::Boolean || b == Primitive::Boolean => {
                (a == b).then_some(Type::Primitive(a))
            }
            (Type::Primitive(a), Type::Primitive(b)) => Some(Type::Primitive(a.max(b).max(Primitive::Int))),
            (a, b) if [&a, &b].iter().all(|ty| matches!(Kind::of(ty), Kind::Integral(_))) => {
                Some(if a.is_primitive() { b } else { a })
            }
            _ => None,
        }
    }

    fn operate(&mut self, op: BinaryOp, a: &Term, b: &Term, ty: &Type, at: Cursor) -> Option<Term> {
        let kind = Kind::of(ty);
        let unknown =
            |sort| Function::new(format!("{} on {ty:?}", op.symbol()), sort).approximate().of([a.clone(), b.clone()]);
        match kind {
            Kind::Real => {
                let ((a, is_a_ordered), (b, is_b_ordered)) = (order_of_real(a), order_of_real(b));
                let are_ordered = is_a_ordered.and(&is_b_ordered);
                Some(match compare(op, &a, &b) {
                    Some(differ) if op == BinaryOp::NotEqual => are_ordered.implies(&differ),
                    Some(comparison) => are_ordered.and(&comparison),
                    None => unknown(kind.sort()),
                })
            }
            Kind::Boolean if op == BinaryOp::BitAnd => Some(a.and(b)),
            Kind::Boolean if op == BinaryOp::BitOr => Some(a.or(b)),
            Kind::Boolean if op == BinaryOp::BitXor => Some(a.equals(b).not()),
            Kind::Integral(range) => compare(op, a, b).or_else(|| {
                let range = range.filter(|_| wraps(at));
                if let BinaryOp::Divide | BinaryOp::Remainder = op {
                    self.require(&b.as_boolean());
                }
                let power = b.as_number().filter(|count| (0..31).contains(count)).map(|count| 1 << count);
                let exact = match (op, power) {
                    (BinaryOp::Add, _) => a.plus(b),
                    (BinaryOp::Subtract, _) => a.minus(b),
                    (BinaryOp::Multiply, _) => a.times(b),
                    (BinaryOp::Divide, _) => a.quotient(b),
                    (BinaryOp::Remainder, _) => return Some(a.remainder(b)),
                    (BinaryOp::ShiftRight, Some(power)) => return Some(a.floor(power)),
                    (BinaryOp::BitAnd, _) if let Some(modulus) = b.as_number().and_then(modulus_of_mask) => {
                        return Some(a.minus(&a.floor(modulus).times(&Term::number(modulus))));
                    }
                    (BinaryOp::ShiftLeft, Some(power)) if range.is_some() => a.times(&Term::number(power)),
                    _ => return Some(unknown(Sort::Integer(range))),
                };
                Some(range.map_or(exact.clone(), |range| exact.wrapped(range)))
            }),
            _ => compare(op, a, b),
        }
    }
}

fn compare(op: BinaryOp, a: &Term, b: &Term) -> Option<Term> {
    Some(match op {
        BinaryOp::Equal | BinaryOp::Equivalent => a.equals(b),
        BinaryOp::NotEqual | BinaryOp::Inequivalent => a.equals(b).not(),
        BinaryOp::Less => a.less(b),
        BinaryOp::LessEqual => a.at_most(b),
        BinaryOp::Greater => b.less(a),
        BinaryOp::GreaterEqual => b.at_most(a),
        _ => return None,
    })
}

/// For a mask of the lowest bits.
fn modulus_of_mask(mask: i128) -> Option<i128> {
    (mask > 0 && mask & (mask + 1) == 0).then_some(mask + 1)
}

fn is_shift(op: BinaryOp) -> bool {
    matches!(op, BinaryOp::ShiftLeft | BinaryOp::ShiftRight | BinaryOp::ShiftRightUnsigned)
}

pub(super) fn wraps(at: Cursor) -> bool {
    let is_declaration = |outer: &Cursor| matches!(outer.node(), Node::Method(_) | Node::Class(_));
    let asks_for_java = |symbol: Symbol| at.program.jml_modifier(symbol, "spec_java_math").is_some();
    is_code(at) || at.ancestors().filter(is_declaration).filter_map(Cursor::declared).any(asks_for_java)
}
