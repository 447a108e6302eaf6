//! Operators, and the types of conditionals (JLS 15.14 to 15.26).

use jmlaw_syntax::{BinaryOp, Literal, Primitive, UnaryOp};

use super::Attribution;
use crate::types::{promote, promote_both};
use crate::{Cursor, Type};

impl<'p> Attribution<'p> {
    pub(super) fn unary(&mut self, at: Cursor<'p>, op: UnaryOp, operand: Cursor<'p>) -> Type {
        let ty = self.expression(operand);
        match (op, self.program.unboxed(&ty)) {
            (UnaryOp::Not, Some(Primitive::Boolean)) => Type::BOOLEAN,
            (UnaryOp::Not, _) if matches!(ty, Type::Unknown(_)) => Type::BOOLEAN,
            _ if matches!(ty, Type::Unknown(_) | Type::Jml(_)) => ty,
            (UnaryOp::Not, _) | (_, None | Some(Primitive::Boolean)) => self.misapplied(at, &[ty]),
            (UnaryOp::Complement, Some(Primitive::Float | Primitive::Double)) => self.misapplied(at, &[ty]),
            _ if op.assigns() => ty,
            (_, Some(number)) => Type::Primitive(promote(number)),
        }
    }

    pub(super) fn binary_chain(&mut self, at: Cursor<'p>) -> Type {
        let (first, operations) = at.left_spine();
        let first = self.expression(first);
        operations.into_iter().fold(first, |left, (node, op, right)| {
            let right = self.expression(right);
            let ty = self.binary(node, op, left, right);
            self.typed(node, ty)
        })
    }

    pub(super) fn binary(&mut self, at: Cursor<'p>, op: BinaryOp, left: Type, right: Type) -> Type {
        self.binary_type(op, &left, &right).unwrap_or_else(|| self.misapplied(at, &[left, right]))
    }

    fn misapplied(&mut self, at: Cursor<'p>, operands: &[Type]) -> Type {
        self.mistyped(at, format!("the operator does not apply to `{}`", self.program.show_types(operands, "` and `")))
    }

    fn binary_type(&self, op: BinaryOp, left: &Type, right: &Type) -> Option<Type> {
        use BinaryOp::{Add, BitAnd, BitOr, BitXor, Equal, NotEqual, ShiftLeft, ShiftRight, ShiftRightUnsigned};
        use jmlaw_syntax::Precedence::{Additive, Equality, Multiplicative, Relation, Shift};
        let program = self.program;
        let is_text = |ty: &Type| !ty.is_primitive() && program.erasure(ty) == Type::string();
        if *left == Type::Void || *right == Type::Void {
            return None;
        }
        if op == Add && (is_text(left) || is_text(right)) {
            return Some(Type::string());
        }
        let is_bitwise = matches!(op, BitAnd | BitOr | BitXor);
        let is_arithmetic = is_bitwise || matches!(op.precedence(), Shift | Additive | Multiplicative);
        let rank = |ty: &Type| match ty {
            Type::Unknown(_) => 3,
            Type::Jml(name) => 1 + u8::from(*name != "\\bigint"),
            _ => 0,
        };
        let beyond_java = if rank(left) >= rank(right) { left } else { right };
        if rank(beyond_java) > 0 {
            return Some(if is_arithmetic { beyond_java.clone() } else { Type::BOOLEAN });
        }
        let operands = program.unboxed(left).zip(program.unboxed(right));
        let are_truths = operands == Some((Primitive::Boolean, Primitive::Boolean));
        let numbers = operands.filter(|(left, right)| *left != Primitive::Boolean && *right != Primitive::Boolean);
        let integers = numbers.filter(|(left, right)| *left.max(right) <= Primitive::Long);
        let promoted = |(left, right)| Type::Primitive(promote_both(left, right));
        match op {
            ShiftLeft | ShiftRight | ShiftRightUnsigned => integers.map(|(left, _)| Type::Primitive(promote(left))),
            _ if is_bitwise => integers.map(promoted).or(are_truths.then_some(Type::BOOLEAN)),
            _ if is_arithmetic => numbers.map(promoted),
            Equal | NotEqual if operands.is_some() && (left.is_primitive() || right.is_primitive()) => {
                (are_truths || numbers.is_some()).then_some(Type::BOOLEAN)
            }
            BinaryOp::Subtype | BinaryOp::Order(_) => Some(Type::BOOLEAN),
            _ => match op.precedence() {
                Equality => self.are_comparable(left, right),
                Relation => numbers.is_some(),
                _ => are_truths,
            }
            .then_some(Type::BOOLEAN),
        }
    }

    fn are_comparable(&self, left: &Type, right: &Type) -> bool {
        !left.is_primitive() && !right.is_primitive() && self.program.is_castable(left, right) != Ok(false)
    }

    pub(super) fn assignment(
        &mut self,
        at: Cursor<'p>,
        op: Option<BinaryOp>,
        target: Cursor<'p>,
        value: Cursor<'p>,
    ) -> Type {
        let variable = self.expression(target);
        let Some(op) = op else {
            self.assign(value, &variable);
            return variable;
        };
        let operand = self.expression(value);
        let result = self.binary(at, op, variable.clone(), operand);
        if self.program.is_castable(&result, &variable) == Ok(false) {
            self.report_mismatch(at, &result, &variable);
        }
        variable
    }

    /// The type of a conditional or a switch that has no target, from its branches.
    pub(super) fn common_type(&self, branches: &[(Cursor<'p>, Type)]) -> Type {
        let program = self.program;
        let types = || branches.iter().map(|(_, ty)| ty);
        let Some(first) = types().next() else { return Type::unknown("the switch has no result") };
        if types().all(|ty| ty == first) {
            return first.clone();
        }
        if let Some(special) =
            types().find(|it| matches!(it, Type::Unknown(_))).or(types().find(|it| matches!(it, Type::Jml(_))))
        {
            return special.clone();
        }
        if let Some(primitives) = types().map(|ty| program.unboxed(ty)).collect::<Option<Vec<_>>>() {
            let holds_all = |&candidate: &Primitive| {
                branches.iter().zip(&primitives).all(|((at, ty), &own)| {
                    program.is_subtype(&Type::Primitive(own), &Type::Primitive(candidate)) == Ok(true)
                        || *ty == Type::INT && is_constant_within(*at, candidate)
                })
            };
            let narrowest = primitives.iter().copied().chain([Primitive::Int]).filter(holds_all).min();
            if let Some(primitive) = narrowest {
                return Type::Primitive(primitive);
            }
        }
        program.least_upper_bound(&types().map(Type::boxed).collect::<Vec<_>>())
    }
}

/// Whether the expression is a constant that a `byte`, `short` or `char` can hold.
pub(super) fn is_constant_within(at: Cursor, ty: Primitive) -> bool {
    let range = match ty {
        Primitive::Byte => i8::MIN.into()..=i8::MAX.into(),
        Primitive::Short => i16::MIN.into()..=i16::MAX.into(),
        Primitive::Char => 0..=i128::from(u16::MAX),
        _ => return false,
    };
    match at.constant() {
        Some(Literal::Int(value)) => range.contains(&value),
        Some(Literal::Char(value)) => range.contains(&value.into()),
        _ => false,
    }
}
