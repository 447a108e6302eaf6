//! Java's arithmetic on constants.

use std::cmp::Ordering;

use jmlaw_syntax::Primitive::{self, Boolean, Byte, Char, Double, Float, Int, Long, Short};
use jmlaw_syntax::{BinaryOp, Literal, UnaryOp};

use crate::Type;
use crate::types::{promote, promote_both};

#[derive(Clone, Debug, PartialEq)]
pub(super) enum Value {
    Truth(bool),
    /// Within the range of its type.
    Whole(Primitive, i64),
    /// Rounded to its type.
    Real(Primitive, f64),
    Text(String),
}

impl Value {
    pub fn of(literal: &Literal) -> Option<Value> {
        Some(match literal {
            Literal::Null => return None,
            Literal::Boolean(value) => Value::Truth(*value),
            Literal::Int(value) => whole(Int, *value as i64),
            Literal::Long(value) => whole(Long, *value as i64),
            Literal::Char(value) => whole(Char, i64::from(*value)),
            Literal::Float(value) => real(Float, f64::from(*value)),
            Literal::Double(value) => real(Double, *value),
            Literal::String(value) => Value::Text(value.to_string()),
        })
    }

    pub fn into_literal(self) -> Literal {
        match self {
            Value::Truth(value) => Literal::Boolean(value),
            Value::Whole(Long, value) => Literal::Long(value.into()),
            Value::Whole(Char, value) => Literal::Char(value as u16),
            Value::Whole(_, value) => Literal::Int(value.into()),
            Value::Real(Float, value) => Literal::Float(value as f32),
            Value::Real(_, value) => Literal::Double(value),
            Value::Text(value) => Literal::String(value.into()),
        }
    }

    fn number_type(&self) -> Option<Primitive> {
        match self {
            Value::Whole(ty, _) | Value::Real(ty, _) => Some(*ty),
            _ => None,
        }
    }

    pub fn convert(self, to: &Type) -> Option<Value> {
        match to {
            Type::Primitive(to) => self.cast(*to),
            _ => (matches!(self, Value::Text(_)) && *to == Type::string()).then_some(self),
        }
    }

    fn cast(self, to: Primitive) -> Option<Value> {
        Some(match (self, to) {
            (Value::Truth(value), Boolean) => Value::Truth(value),

            (Value::Truth(_) | Value::Text(_), _) | (_, Boolean) => return None,
            (Value::Whole(_, value), Float) => real(Float, f64::from(value as f32)),
            (Value::Whole(_, value), Double) => real(Double, value as f64),
            (Value::Whole(_, value), _) => whole(to, value),
            (Value::Real(_, value), Float | Double) => real(to, value),
            (Value::Real(_, value), Long) => whole(Long, value as i64),
            (Value::Real(_, value), _) => whole(to, i64::from(value as i32)),
        })
    }

    pub fn unary(self, op: UnaryOp) -> Option<Value> {
        Some(match (op, self) {
            (UnaryOp::Not, Value::Truth(value)) => Value::Truth(!value),
            (UnaryOp::Plus, Value::Whole(ty, value)) => whole(promote(ty), value),
            (UnaryOp::Minus, Value::Whole(ty, value)) => whole(promote(ty), value.wrapping_neg()),
            (UnaryOp::Complement, Value::Whole(ty, value)) => whole(promote(ty), !value),
            (UnaryOp::Plus, Value::Real(ty, value)) => real(ty, value),
            (UnaryOp::Minus, Value::Real(ty, value)) => real(ty, -value),
            _ => return None,
        })
    }

    pub fn binary(self, op: BinaryOp, right: Value) -> Option<Value> {
        use BinaryOp::{Add, Equal, NotEqual, ShiftLeft, ShiftRight, ShiftRightUnsigned};
        match (self, op, right) {
            (Value::Text(left), Add, right) => Some(Value::Text(left + &right.into_text())),
            (left, Add, Value::Text(right)) => Some(Value::Text(left.into_text() + &right)),
            (Value::Text(left), Equal | NotEqual, Value::Text(right)) => compare(op, Some(left.cmp(&right))),
            (Value::Truth(left), _, Value::Truth(right)) => logic(op, left, right).map(Value::Truth),
            (Value::Whole(ty, left), ShiftLeft | ShiftRight | ShiftRightUnsigned, Value::Whole(_, right)) => {
                Some(shift(op, promote(ty), left, right))
            }
            (left, _, right) => {
                let ty = promote_both(left.number_type()?, right.number_type()?);
                match (left.cast(ty)?, right.cast(ty)?) {
                    (Value::Whole(_, left), Value::Whole(_, right)) => compare(op, Some(left.cmp(&right)))
                        .or_else(|| whole_arithmetic(op, left, right).map(|value| whole(ty, value))),
                    (Value::Real(_, left), Value::Real(_, right)) => compare(op, left.partial_cmp(&right))
                        .or_else(|| real_arithmetic(op, left, right).map(|value| real(ty, value))),
                    _ => None,
                }
            }
        }
    }

    /// `self ? then : otherwise`
    pub fn choose(self, then: Value, otherwise: Value) -> Option<Value> {
        let Value::Truth(condition) = self else { return None };
        let fits = |value: &Value, ty| match value {
            Value::Whole(Int, number) => ty < Int && whole(ty, *number) == Value::Whole(ty, *number),
            _ => false,
        };
        let ty = match (then.number_type(), otherwise.number_type()) {
            (Some(one), Some(other)) if one == other || fits(&otherwise, one) => Some(one),
            (Some(_), Some(other)) if fits(&then, other) => Some(other),
            (Some(Byte), Some(Short)) | (Some(Short), Some(Byte)) => Some(Short),
            (Some(one), Some(other)) => Some(promote_both(one, other)),
            _ if std::mem::discriminant(&then) == std::mem::discriminant(&otherwise) => None,
            _ => return None,
        };
        ty.into_iter().try_fold(if condition { then } else { otherwise }, Value::cast)
    }

    fn into_text(self) -> String {
        match self {
            Value::Truth(value) => value.to_string(),
            Value::Whole(Char, value) => String::from_utf16_lossy(&[value as u16]),
            Value::Whole(_, value) => value.to_string(),
            Value::Real(ty, value) => show_real(ty, value),
            Value::Text(value) => value,
        }
    }
}

fn whole(ty: Primitive, value: i64) -> Value {
    let wrapped = match ty {
        Byte => i64::from(value as i8),
        Short => i64::from(value as i16),
        Char => i64::from(value as u16),
        Int => i64::from(value as i32),
        _ => value,
    };
    Value::Whole(ty, wrapped)
}

fn real(ty: Primitive, value: f64) -> Value {
    Value::Real(ty, if ty == Float { f64::from(value as f32) } else { value })
}

/// As `Double.toString` and `Float.toString` do.
fn show_real(ty: Primitive, value: f64) -> String {
    if !value.is_finite() {
        return value.to_string().replace("inf", "Infinity");
    }
    if value == 0.0 || (1e-3..1e7).contains(&value.abs()) {
        return if ty == Float { format!("{:?}", value as f32) } else { format!("{value:?}") };
    }
    let text = if ty == Float { format!("{:E}", value as f32) } else { format!("{value:E}") };
    if text.contains('.') { text } else { text.replace('E', ".0E") }
}

fn compare(op: BinaryOp, order: Option<Ordering>) -> Option<Value> {
    Some(Value::Truth(match op {
        BinaryOp::Equal => order.is_some_and(Ordering::is_eq),
        BinaryOp::NotEqual => order.is_none_or(Ordering::is_ne),
        BinaryOp::Less => order.is_some_and(Ordering::is_lt),
        BinaryOp::LessEqual => order.is_some_and(Ordering::is_le),
        BinaryOp::Greater => order.is_some_and(Ordering::is_gt),
        BinaryOp::GreaterEqual => order.is_some_and(Ordering::is_ge),
        _ => return None,
    }))
}

fn logic(op: BinaryOp, left: bool, right: bool) -> Option<bool> {
    match op {
        BinaryOp::And | BinaryOp::BitAnd => Some(left && right),
        BinaryOp::Or | BinaryOp::BitOr => Some(left || right),
        BinaryOp::BitXor | BinaryOp::NotEqual => Some(left != right),
        BinaryOp::Equal => Some(left == right),
        _ => None,
    }
}

fn shift(op: BinaryOp, ty: Primitive, value: i64, distance: i64) -> Value {
    let distance = distance & if ty == Long { 63 } else { 31 };
    let shifted = match op {
        BinaryOp::ShiftLeft => value << distance,
        BinaryOp::ShiftRight => value >> distance,
        _ if ty == Long => (value as u64 >> distance) as i64,
        _ => i64::from(value as u32 >> distance),
    };
    whole(ty, shifted)
}

fn whole_arithmetic(op: BinaryOp, left: i64, right: i64) -> Option<i64> {
    match op {
        BinaryOp::Add => Some(left.wrapping_add(right)),
        BinaryOp::Subtract => Some(left.wrapping_sub(right)),
        BinaryOp::Multiply => Some(left.wrapping_mul(right)),
        BinaryOp::Divide if right != 0 => Some(left.wrapping_div(right)),
        BinaryOp::Remainder if right != 0 => Some(left.wrapping_rem(right)),
        BinaryOp::BitAnd => Some(left & right),
        BinaryOp::BitOr => Some(left | right),
        BinaryOp::BitXor => Some(left ^ right),
        _ => None,
    }
}

fn real_arithmetic(op: BinaryOp, left: f64, right: f64) -> Option<f64> {
    match op {
        BinaryOp::Add => Some(left + right),
        BinaryOp::Subtract => Some(left - right),
        BinaryOp::Multiply => Some(left * right),
        BinaryOp::Divide => Some(left / right),
        BinaryOp::Remainder => Some(left % right),
        _ => None,
    }
}
