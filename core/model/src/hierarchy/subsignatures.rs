//! Compares the signatures of two methods as members of one class (JLS 8.4.2, 8.4.5).

use crate::declarations::same_missing_type;
use crate::{ClassId, Flags, MethodId, Program, Signature, Substitution, Type, TypeVariable};

/// A method as a member of some class.
struct Member {
    signature: Signature,
    /// The method's type variables with their bounds. A member of a raw type has none.
    variables: Vec<(TypeVariable, Vec<Type>)>,
}

impl Member {
    /// Puts `self`'s type variables in the place of `other`'s.
    fn renaming(&self, other: &Member) -> Substitution {
        other.variables.iter().zip(&self.variables).map(|(from, to)| (from.0, Type::Variable(to.0))).collect()
    }
}

impl Program {
    /// The signature that the method has for `this` in `class`: with the supertypes' type arguments put in, and erased
    /// if it comes from a raw supertype.
    pub fn member_signature(&self, method: MethodId, class: ClassId) -> Signature {
        self.as_member(method, class).signature
    }

    fn as_member(&self, method: MethodId, class: ClassId) -> Member {
        let declared = self.signature(method);
        let is_inherited = method.class != class && !self.method(method).flags.contains(Flags::STATIC);
        let view = if is_inherited { self.member_view(&self.this_type(class), method.class) } else { Some(Vec::new()) };
        let Some(arguments) = view else {
            return Member { signature: declared.map(|ty| self.erasure(ty)), variables: Vec::new() };
        };
        let variables = self.method_variables(method).map(|variable| {
            (variable, self.bounds(variable).iter().map(|bound| bound.substitute(&arguments)).collect())
        });
        Member { signature: declared.map(|ty| ty.substitute(&arguments)), variables: variables.collect() }
    }

    /// The erasure of a type in a member's signature, whose type variables have other bounds than they declare.
    fn erasure_in(&self, member: &Member, ty: &Type) -> Type {
        match ty {
            Type::Array(element) => Type::Array(self.erasure_in(member, element).into()),
            Type::Variable(variable) => match member.variables.iter().find(|it| it.0 == *variable) {
                Some((_, bounds)) => self.erasure_in(member, &bounds[0]),
                None => self.erasure(ty),
            },
            _ => self.erasure(ty),
        }
    }

    /// Whether `method`'s signature is a subsignature of `other`'s, both seen as members of `class`.
    pub fn is_subsignature(&self, method: MethodId, other: MethodId, class: ClassId) -> bool {
        if self.method(method).name != self.method(other).name {
            return false;
        }
        let (ours, theirs) = (&self.signature(method).parameters, &self.signature(other).parameters);
        if ours.len() != theirs.len() || ours.iter().zip(theirs).any(|(one, other)| never_alike(one, other)) {
            return false;
        }
        if ours.is_empty() && self.method(method).type_parameters.is_empty() {
            return true;
        }
        let (ours, theirs) = (self.as_member(method, class), self.as_member(other, class));
        let erased = || theirs.signature.parameters.iter().map(|ty| self.erasure_in(&theirs, ty)).collect::<Vec<_>>();
        have_same_signature(&ours, &theirs)
            || (ours.variables.is_empty() && same_types(&ours.signature.parameters, &erased()))
    }

    /// Whether one signature is a subsignature of the other.
    pub fn is_override_equivalent(&self, method: MethodId, other: MethodId, class: ClassId) -> bool {
        self.is_subsignature(method, other, class) || self.is_subsignature(other, method, class)
    }

    /// Whether the two have one name and, as declared, the same erased parameter types.
    pub(crate) fn have_same_erasure(&self, method: MethodId, other: MethodId) -> bool {
        let erased = |it| self.signature(it).parameters.iter().map(|ty| self.erasure(ty)).collect::<Vec<_>>();
        self.method(method).name == self.method(other).name
            && self.signature(method).parameters.len() == self.signature(other).parameters.len()
            && same_types(&erased(method), &erased(other))
    }

    /// The signatures of a method and of one that it overrides, in the same terms: the second has the type variables of
    /// the first, or is erased where the first overrides its erasure.
    pub(crate) fn aligned_signatures(&self, method: MethodId, other: MethodId, class: ClassId) -> [Signature; 2] {
        let (ours, theirs) = (self.as_member(method, class), self.as_member(other, class));
        let aligned = if have_same_signature(&ours, &theirs) {
            let renaming = ours.renaming(&theirs);
            theirs.signature.map(|ty| ty.substitute(&renaming))
        } else {
            theirs.signature.map(|ty| self.erasure_in(&theirs, ty))
        };
        [ours.signature, aligned]
    }

    /// Whether `method`'s result can stand for `other`'s. Where types are unknown, it is taken to.
    pub(crate) fn can_return_for(&self, method: MethodId, other: MethodId, class: ClassId) -> bool {
        let [ours, theirs] = self.aligned_signatures(method, other, class).map(|signature| signature.result);
        let is_value = |ty: &Type| matches!(ty, Type::Primitive(_) | Type::Void);
        if same_type(&ours, &theirs) || is_value(&ours) || is_value(&theirs) {
            return same_type(&ours, &theirs);
        }
        self.is_assignable(&ours, &theirs) != Ok(false)
    }
}

/// Whether no type arguments and no erasure make two parameter types the same; a quick way to tell overloads apart.
fn never_alike(one: &Type, other: &Type) -> bool {
    match (one, other) {
        (Type::Primitive(_), _) | (_, Type::Primitive(_)) => one != other,
        (Type::Class(one), Type::Class(other)) => one.class != other.class,
        (Type::Array(one), Type::Array(other)) => never_alike(one, other),
        _ => false,
    }
}

fn have_same_signature(ours: &Member, theirs: &Member) -> bool {
    let renaming = ours.renaming(theirs);
    let renamed = |types: &[Type]| types.iter().map(|ty| ty.substitute(&renaming)).collect::<Vec<_>>();
    let same_bounds = |ours: &[Type], theirs: &[Type]| {
        let covers = |all: &[Type], some: &[Type]| {
            some.iter().all(|bound| bound.is_object() || all.iter().any(|it| same_type(it, bound)))
        };
        covers(ours, theirs) && covers(theirs, ours)
    };
    ours.variables.len() == theirs.variables.len()
        && same_types(&ours.signature.parameters, &renamed(&theirs.signature.parameters))
        && ours.variables.iter().zip(&theirs.variables).all(|(our, their)| same_bounds(&our.1, &renamed(&their.1)))
}

fn same_types(ours: &[Type], theirs: &[Type]) -> bool {
    ours.len() == theirs.len() && ours.iter().zip(theirs).all(|(one, other)| same_type(one, other))
}

/// Equality, but `?` is `? extends Object`, and missing types go by their names.
pub(crate) fn same_type(one: &Type, other: &Type) -> bool {
    match (one, other) {
        (Type::Class(one), Type::Class(other)) => {
            let outers = one.outer.as_ref().zip(other.outer.as_ref());
            one.class == other.class
                && same_types(&one.arguments, &other.arguments)
                && outers.is_none_or(|(one, other)| same_type(one, other))
        }
        (Type::Array(one), Type::Array(other)) => same_type(one, other),
        (Type::Wildcard { bound: one, is_super }, Type::Wildcard { bound: other, is_super: other_is_super }) => {
            is_super == other_is_super
                && match (one, other) {
                    (Some(one), Some(other)) => same_type(one, other),
                    _ => one.iter().chain(other).all(|bound| bound.is_object()),
                }
        }
        (Type::Unknown(one), Type::Unknown(other)) => same_missing_type(one, other),
        _ => one == other,
    }
}
