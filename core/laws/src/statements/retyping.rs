//! Whether the code around an expression would notice if the expression had another static type and the same value.

use jmlaw_model::Substitution;
use jmlaw_syntax::BinaryOp;

use crate::prelude::*;

pub(crate) struct Retyping<'t> {
    pub old: &'t Type,
    pub new: &'t Type,
    /// Translates the type variables of the code around the expression into those of `old` and `new`.
    pub view: &'t Substitution,
}

impl Retyping<'_> {
    /// In doubt, it does.
    pub fn matters(&self, expression: Cursor) -> bool {
        let at = expression.with_parentheses();
        let Some(parent) = at.parent().filter(|_| self.old != self.new) else { return false };
        let program = at.program;
        let is_head = |head| head == at.site.node;
        let is_narrower = || program.is_subtype(self.new, self.old) == Ok(true);
        let excludes = |other: Type| {
            other.is_primitive() || program.is_castable(self.new, &other.substitute(self.view)) != Ok(true)
        };
        match *parent.node() {
            Node::ExpressionStatement(_) if self.expected(at).is_none() => false,
            Node::Binary { .. } | Node::Assign { op: Some(_), .. } if self.is_joined_to_string(at, parent) => false,
            _ if self.old.is_primitive() || self.new.is_primitive() => {
                !self.is_target_of(at) || program.is_assignable(self.new, self.old) != Ok(true)
            }
            Node::Select { target, .. }
            | Node::Call { target: Some(target), .. }
            | Node::MethodReference { target, .. }
                if is_head(target) =>
            {
                self.changes_member(parent)
            }
            Node::InstanceOf { test, .. } => match parent.to(test).node() {
                Node::Declaration(pattern) => pattern
                    .ty
                    .map(|ty| parent.to(ty).ty())
                    .is_none_or(|tested| program.is_subtype(self.new, &tested) != Ok(false) || excludes(tested)),
                _ => excludes(parent.to(test).ty()),
            },
            Node::Cast { ty, .. } => excludes(parent.to(ty).ty()),
            Node::Binary { op: BinaryOp::Equal | BinaryOp::NotEqual, left, right } => {
                excludes(parent.to(if is_head(left) { right } else { left }).ty())
            }
            Node::Synchronized { .. } => *self.new == Type::Null,
            Node::ForEach { .. } if self.iterates_alike(program) => false,
            Node::Throw(_) | Node::ForEach { .. } => *self.new == Type::Null || !is_narrower(),
            Node::Conditional { condition, .. } if !is_head(condition) => {
                let whole = parent.ty().substitute(self.view);
                [self.old, self.new].iter().any(|ty| program.unboxed(ty).is_some())
                    || Retyping { old: &whole, ..*self }.matters(parent)
            }
            Node::Binary { .. } | Node::Unary { .. } | Node::Assign { op: Some(_), .. } | Node::Switch { .. } => true,
            _ => {
                let fits = |expected: Type| program.is_assignable(self.new, &expected) == Ok(true);
                !self.expected(at).is_some_and(fits) || self.changes_overload(at, parent)
            }
        }
    }

    /// Whether the place converts what stands there to the old type anyway.
    pub fn is_target_of(&self, expression: Cursor) -> bool {
        let at = expression.with_parentheses();
        let converts = |parent: Cursor| match parent.node() {
            Node::Assign { op, .. } => op.is_none(),
            Node::Binary { .. } | Node::Unary { .. } | Node::Conditional { .. } | Node::Switch { .. } => false,
            _ => !self.changes_overload(at, parent),
        };
        self.expected(at).as_ref() == Some(self.old) && at.parent().is_some_and(converts)
    }

    /// Whether the place converts a value of the new type too, to a type that passes the test.
    pub fn passes_as_before(&self, expression: Cursor, test: impl Fn(&Type) -> bool) -> bool {
        let at = expression.with_parentheses();
        let fits = |expected: Type| test(&expected) && at.program.is_assignable(self.new, &expected) == Ok(true);
        self.expected(at).is_some_and(fits) && at.parent().is_some_and(|parent| !self.changes_overload(at, parent))
    }

    /// The type that the place converts to, in the terms of `old` and `new`.
    pub fn expected(&self, at: Cursor) -> Option<Type> {
        let declaration = at.parent().filter(|it| matches!(it.node(), Node::Variable { .. })).and_then(Cursor::parent);
        let is_inferred = declaration.is_some_and(|it| it.children().any(|ty| matches!(ty.node(), Node::InferredType)));
        at.expected_type().filter(|_| !is_inferred).map(|ty| ty.substitute(self.view))
    }

    /// Whether both types are an `Iterable` of the same elements.
    fn iterates_alike(&self, program: &Program) -> bool {
        let iterable = ClassId("java/lang/Iterable".into());
        let elements = |ty: &Type| {
            ty.class().filter(|&it| program.is_subclass(it, iterable)).map(|_| program.substitution(ty, iterable))
        };
        elements(self.old).is_some_and(|old| !old.is_empty() && Some(old) == elements(self.new))
    }

    fn is_joined_to_string(&self, at: Cursor, parent: Cursor) -> bool {
        let is_string = |it: Cursor| it.site != at.site && it.ty() == Type::string();
        let is_plus = matches!(parent.node(), Node::Binary { op: BinaryOp::Add, .. } | Node::Assign { .. });
        let are_objects = !self.old.is_primitive() && !self.new.is_primitive() && *self.new != Type::Null;
        is_plus && are_objects && parent.children().any(is_string)
    }

    /// Whether a use of a member would mean another one, or have another type, on an object of the new type.
    pub fn changes_member(&self, usage: Cursor) -> bool {
        let program = usage.program;
        let class = program.erasure(self.new).class();
        match (usage.symbol(), class) {
            _ if self.old == self.new => false,
            (Some(Symbol::Field(field)), Some(class)) => {
                program.find_field(class, program.field(field).name) != Some(field)
                    || program.field_type_in(self.new, field) != program.field_type_in(self.old, field)
            }
            (Some(Symbol::Method(method)), Some(class)) => self.changes_method(usage, method, class),
            (Some(Symbol::ArrayMember), _) => {
                !matches!((usage.node(), self.new), (Node::Select { .. }, Type::Array(_)))
            }
            _ => true,
        }
    }

    fn changes_method(&self, call: Cursor, method: MethodId, class: ClassId) -> bool {
        let (program, name) = (call.program, call.program.method(method).name);
        let candidates = program.find_methods(class, name);
        let is_kin = |one, other| one == other || program.overrides(one, other) || program.overrides(other, one);
        let Some(&found) = candidates.iter().find(|&&it| is_kin(it, method)) else { return true };
        let (old, new) = (program.signature_in(self.old, method), program.signature_in(self.new, found));
        let known =
            program.erasure(self.old).class().map(|class| program.find_methods(class, name)).unwrap_or_default();
        let is_new_overload = |&other: &MethodId| {
            program.signature(other).parameters.len() == old.parameters.len()
                && !known.iter().chain([&method]).any(|&it| is_kin(it, other))
        };
        let erased = |types: &[Type]| types.iter().map(|ty| program.erasure(ty)).collect::<Vec<_>>();
        // The type variables of two methods differ even where one overrides the other.
        let parameters_differ = if found != method && !program.method(method).type_parameters.is_empty() {
            erased(&old.parameters) != erased(&new.parameters)
        } else {
            old.parameters != new.parameters
        };
        let is_declared = |thrown: &Type| old.throws.iter().any(|it| program.is_subtype(thrown, it) == Ok(true));
        candidates.iter().any(is_new_overload)
            || parameters_differ
            || !new.throws.iter().all(is_declared)
            || (call.language() == Language::Jml && program.is_pure(method) && !program.is_pure(found))
            || Retyping { old: &old.result, new: &new.result, view: self.view }.matters(call)
    }

    /// Whether an argument of the new type could make a call choose another method, or pass varargs differently.
    fn changes_overload(&self, argument: Cursor, call: Cursor) -> bool {
        let (Node::Call { arguments, .. } | Node::New { arguments, .. } | Node::ConstructorCall { arguments, .. }) =
            call.node()
        else {
            return false;
        };
        let program = call.program;
        let position = arguments.iter().position(|&it| it == argument.site.node);
        let (Some(position), Some(Symbol::Method(method))) = (position, call.symbol()) else { return true };
        let parameter = |method: MethodId| {
            let (types, is_varargs) =
                (&program.signature(method).parameters, program.method(method).flags.contains(Flags::VARARGS));
            (types.len() == arguments.len() || is_varargs)
                .then(|| types.get(position).or(types.last()))
                .flatten()
                .map(|it| program.erasure(it))
        };
        let may_be_array = |ty: &Type| matches!(ty, Type::Array(_) | Type::Null);
        let is_varargs = program.method(method).flags.contains(Flags::VARARGS) && position + 1 == arguments.len();
        let is_primitive = self.old.is_primitive() || self.new.is_primitive();
        // Unboxed, the argument has the old type again, so no other primitive type can win.
        let is_unboxed = self.old.is_primitive() && self.old.boxed() == *self.new;
        let is_rival = |other: MethodId| {
            parameter(other).filter(|ty| Some(ty) != parameter(method).as_ref()).is_some_and(|ty| {
                let accepts = |argument| program.is_assignable(argument, &ty) != Ok(false);
                accepts(self.new) && (is_primitive || !accepts(self.old)) && !(is_unboxed && ty.is_primitive())
            })
        };
        let owner = call.receiver_class().filter(|_| matches!(call.node(), Node::Call { .. })).unwrap_or(method.class);
        // No other method is more specific than one that takes just the new type, if the other arguments pass as they are.
        let passes_plainly = |it: Cursor| {
            it.site == argument.site || it.expected_type().is_some_and(|ty| ty.is_primitive() == it.ty().is_primitive())
        };
        let is_exact = self.new.is_primitive()
            && parameter(method).as_ref() == Some(self.new)
            && !program.method(method).flags.contains(Flags::VARARGS)
            && arguments.iter().all(|&it| passes_plainly(call.to(it)));
        is_signature_polymorphic(call)
            || sets_array_type(argument)
            || (is_varargs && may_be_array(self.new) != may_be_array(self.old))
            || !is_exact && program.find_methods(owner, program.method(method).name).into_iter().any(is_rival)
    }
}

/// Whether the node calls a method handle, which takes the static types of its arguments for the type of the call.
pub(crate) fn is_signature_polymorphic(call: Cursor) -> bool {
    let (Node::Call { .. }, Some(Symbol::Method(method))) = (call.node(), call.symbol()) else { return false };
    call.program.class(method.class).package == "java.lang.invoke"
        && call.program.method(method).flags.contains(Flags::NATIVE | Flags::VARARGS)
}

/// Whether the argument goes into an array whose class is inferred from the arguments, and which the sources get to see.
pub(super) fn sets_array_type(argument: Cursor) -> bool {
    let call = argument.parent().filter(|it| it.invocation().is_some_and(|it| it.spreads_varargs));
    let Some((call, Symbol::Method(method))) = call.and_then(|it| Some((it, it.symbol()?))) else { return false };
    let (program, parameters) = (call.program, &call.program.signature(method).parameters);
    let is_inferred = matches!(parameters.last(), Some(Type::Array(element))
        if matches!(**element, Type::Variable(it) if it.owner().0 == Symbol::Method(method)));
    let mut collected = call.invocation_arguments().into_iter().skip(parameters.len().saturating_sub(1));
    is_inferred && program.method(method).site.is_some() && collected.any(|it| it.site == argument.site)
}
