//! How Java's values stand as integers, and the conversions between types.

use jmlaw_model::Type;
use jmlaw_syntax::{Literal, Primitive};

use super::{Evaluator, hierarchy};
use crate::logic::{Function, Range, Sort, Term};

const INFINITY: i128 = f64::INFINITY.to_bits() as i128;
const NOT_A_NUMBER: i128 = INFINITY + 1;
pub(super) const LENGTHS: Sort = Sort::Integer(Some((0, i32::MAX as i128)));

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Kind {
    Boolean,
    /// Without a range, `\bigint`.
    Integral(Option<Range>),
    /// A `float` or `double`, as its rank among all doubles.
    Real,
    Reference,
    Other,
}

impl Kind {
    pub fn of(ty: &Type) -> Kind {
        let signed = |bits: u32| Kind::Integral(Some((-(1 << (bits - 1)), (1 << (bits - 1)) - 1)));
        match ty {
            Type::Primitive(Primitive::Boolean) => Kind::Boolean,
            Type::Primitive(Primitive::Byte) => signed(8),
            Type::Primitive(Primitive::Short) => signed(16),
            Type::Primitive(Primitive::Int) => signed(32),
            Type::Primitive(Primitive::Long) => signed(64),
            Type::Primitive(Primitive::Char) => Kind::Integral(Some((0, u16::MAX.into()))),
            Type::Primitive(Primitive::Float | Primitive::Double) => Kind::Real,
            Type::Jml(name) if *name == "\\bigint" => Kind::Integral(None),
            Type::Jml(_) | Type::Void | Type::Unknown(_) => Kind::Other,
            _ => Kind::Reference,
        }
    }

    pub fn sort(self) -> Sort {
        match self {
            Kind::Boolean => Sort::Boolean,
            Kind::Integral(range) => Sort::Integer(range),
            Kind::Real => Sort::Integer(Some((-1 - INFINITY, NOT_A_NUMBER))),
            Kind::Reference | Kind::Other => Sort::Integer(None),
        }
    }
}

/// Ranks keep the order of the numbers: 0.0 has rank 0, and -0.0 rank -1.
fn rank(value: f64) -> Term {
    let size = i128::from(value.abs().to_bits());
    Term::number(match value.is_sign_negative() {
        _ if value.is_nan() => NOT_A_NUMBER,
        true => -1 - size,
        false => size,
    })
}

pub(super) fn real_of_rank(rank: i128) -> f64 {
    if rank < 0 { -f64::from_bits((-1 - rank) as u64) } else { f64::from_bits(rank as u64) }
}

/// A real's place in the order that `<` and `==` use, and whether it has one.
pub(super) fn order_of_real(real: &Term) -> (Term, Term) {
    let place = real.less(&Term::number(0)).choose(&real.plus(&Term::number(1)), real);
    (place, real.less(&Term::number(NOT_A_NUMBER)))
}

pub(super) fn negated_real(real: &Term) -> Term {
    order_of_real(real).1.choose(&Term::number(-1).minus(real), real)
}

pub(super) fn array_length(array: &Term) -> Term {
    Function::new("length", LENGTHS).of([array.clone()])
}

pub(super) fn string_length(string: &Term) -> Term {
    Function::new("string length", LENGTHS).of([string.clone()])
}

pub(super) fn unboxed(object: &Term, primitive: Primitive) -> Term {
    Function::new(format!("{}Value", primitive.keyword()), Kind::of(&Type::Primitive(primitive)).sort())
        .of([object.clone()])
}

impl Evaluator<'_> {
    pub(super) fn literal(&mut self, literal: &Literal) -> Term {
        match literal {
            Literal::Null => Term::null(),
            Literal::Boolean(value) => Term::truth(*value),
            Literal::Int(value) | Literal::Long(value) => Term::number(*value),
            Literal::Char(value) => Term::number((*value).into()),
            Literal::Float(value) => rank((*value).into()),
            Literal::Double(value) => rank(*value),
            Literal::String(text) => {
                let string = Function::new(format!("string {text:?}"), Sort::Integer(None)).of([]);
                self.assume(string.as_boolean());
                self.note_type(&string, &Type::string());
                self.assume(string_length(&string).equals(&Term::number(text.encode_utf16().count() as i128)));
                string
            }
        }
    }

    /// The type without its box, if it has one.
    pub(super) fn bare(&self, ty: &Type) -> Type {
        self.program.unboxed(ty).map_or_else(|| ty.clone(), Type::Primitive)
    }

    /// A conversion that no cast is needed for: it boxes, unboxes and widens.
    pub(super) fn convert(&mut self, value: Term, from: &Type, to: &Type) -> Term {
        match (Kind::of(from), Kind::of(to), from) {
            _ if from == to => value,
            (Kind::Reference, Kind::Reference | Kind::Other, _) | (Kind::Integral(_), Kind::Integral(_), _) => value,
            (Kind::Reference, _, _) => {
                let Some(primitive) = self.program.unboxed(from).or(self.program.unboxed(to)) else { return value };
                let bare = Type::Primitive(primitive);
                self.require(&self.is_instance(&value, &bare.boxed()));
                self.convert(unboxed(&value, primitive), &bare, to)
            }
            (_, Kind::Reference, Type::Primitive(own)) => self.boxed(&value, self.program.unboxed(to).unwrap_or(*own)),
            (Kind::Real, Kind::Real, Type::Primitive(Primitive::Float)) => value,
            (Kind::Integral(_), Kind::Real, _) if value.as_number().is_some_and(|it| it.abs() < 1 << 24) => {
                rank(value.as_number().unwrap_or(0) as f64)
            }
            (Kind::Other, kind, _) if (kind == Kind::Boolean) == value.is_boolean() => value,
            (_, kind, _) => Function::new(format!("{from:?} as {to:?}"), kind.sort()).approximate().of([value]),
        }
    }

    /// Two boxes of one value may be one object or two, so each is a value of its own, where that is possible.
    pub(super) fn boxed(&mut self, value: &Term, primitive: Primitive) -> Term {
        let sort = Sort::Integer(None);
        let function =
            if self.unfolds_calls { self.fresh(sort) } else { Function::new(format!("box {primitive:?}"), sort) };
        let object = function.of([value.clone()]);
        let fits = match Kind::of(&Type::Primitive(primitive)) {
            Kind::Integral(Some(range)) => value.within(range),
            _ => Term::truth(true),
        };
        self.assume(self.is_instance(&object, &Type::Primitive(primitive).boxed()));
        self.assume(fits.implies(&unboxed(&object, primitive).equals(value)));
        object
    }

    /// False for null.
    pub fn is_instance(&self, value: &Term, ty: &Type) -> Term {
        match ty.class() {
            Some(class) => hierarchy::is_instance(value, class),
            None => {
                let test = Function::new(format!("is a {ty:?}"), Sort::Boolean).approximate();
                value.as_boolean().and(&test.of([value.clone()]))
            }
        }
    }

    /// A variable of a class type holds null or an instance.
    pub(super) fn note_type(&mut self, value: &Term, ty: &Type) {
        self.heaps.typed.extend(ty.class().map(|class| (value.clone(), class)));
    }
}
