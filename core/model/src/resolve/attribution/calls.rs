//! Method calls (JLS 15.12).

use jmlaw_syntax::{Name, Node};

use super::Attribution;
use super::names::{Qualifier, access_path};
use super::operands::{Form, Operand};
use super::overloads::{Arguments, Candidate, Choice, Failure, Outcome};
use crate::{ClassId, Cursor, Flags, Invocation, MethodId, ProblemKind, Receiver, Signature, Symbol, Type};

/// Where a call or a method reference looks for its method.
#[derive(Clone)]
pub(super) struct Callee {
    pub owner: Type,
    pub receiver: Receiver,
    pub object: Object,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Object {
    /// There is none: the qualifier is a type, or the context is static.
    Absent,
    Present,
    Super,
}

impl<'p> Attribution<'p> {
    pub(super) fn call(&mut self, at: Cursor<'p>) -> Form<'p> {
        let Node::Call { target, type_arguments, name, arguments, .. } = at.node() else {
            return Form::Value(Type::Void);
        };
        let name = name.name;
        let written = target.map(|target| self.callee(at.to(target)));
        let (types, values) = (self.written_types(at, type_arguments), self.operands(at, arguments));
        let arguments = Arguments { types: &types, values: &values };
        let (callee, outcome) = match written {
            Some(callee) if name == "clone" && values.is_empty() && self.is_array(&callee.owner) => {
                return Form::Value(self.array_clone(at, &callee));
            }
            Some(callee) => {
                let outcome = self.choose_method(at, &callee, name, &arguments);
                (callee, outcome)
            }
            None => self.choose_by_simple_name(at, name, &arguments),
        };
        match outcome {
            Ok(choice) => {
                let method = Symbol::Method(choice.candidate.method);
                self.bind_member(at, method, callee.receiver, choice.candidate.through);
                self.check_method_use(at, &callee, &choice.candidate);
                self.invoke(at, choice)
            }
            Err(failure) => Form::Value(self.fail(at, &name, &callee.owner, failure, &values)),
        }
    }

    pub(super) fn callee(&mut self, target: Cursor<'p>) -> Callee {
        let (owner, object) = match self.member_qualifier(target) {
            Qualifier::Value(ty) => (ty, Object::Present),
            Qualifier::Super(ty) => (ty, Object::Super),
            Qualifier::Type(ty) => (ty, Object::Absent),
            Qualifier::Package => (Type::Void, Object::Absent),
        };
        Callee { owner, receiver: Receiver::Written(target.site), object }
    }

    pub(super) fn is_array(&self, ty: &Type) -> bool {
        matches!(self.program.erasure(ty), Type::Array(_))
    }

    fn array_clone(&mut self, at: Cursor<'p>, callee: &Callee) -> Type {
        self.bind_member(at, Symbol::ArrayMember, callee.receiver, None);
        let result = self.program.upper_bounds(&callee.owner).swap_remove(0);
        let signature = Signature { parameters: Vec::new(), result: result.clone(), throws: Vec::new() };
        self.answers.invocations.insert(at.site.node, Invocation { signature, spreads_varargs: false });
        self.typed(at, result)
    }

    fn choose_by_simple_name(
        &mut self,
        at: Cursor<'p>,
        name: Name,
        arguments: &Arguments<'_, 'p>,
    ) -> (Callee, Result<Choice<'p>, Failure>) {
        let program = self.program;
        let within = |class: Option<ClassId>, receiver, has_instance| Callee {
            owner: class.map_or_else(Type::object, |class| program.this_type(class)),
            receiver,
            object: if has_instance { Object::Present } else { Object::Absent },
        };
        let found = match at.find_methods(name) {
            Ok(Some(found)) => found,
            Ok(None) => {
                let class = at.enclosing_class();
                let callee = within(class, class.map_or(Receiver::Context, Receiver::Enclosing), true);
                let outcome = self.choose_method(at, &callee, name, arguments);
                return (callee, outcome);
            }
            Err(reason) => return (within(None, Receiver::Context, false), Err(Failure::Unknown(reason))),
        };
        let [first, second] = found.what;
        if let Some(receiver @ Receiver::Enclosing(class)) = found.receiver {
            let callee = within(Some(class), receiver, found.has_instance);
            let candidates: Vec<_> =
                first.into_iter().map(|it| self.candidate(at, &callee, &callee.owner, it)).collect();
            let outcome = self.choose_member(at, &callee, name, &candidates, arguments);
            return (callee, outcome);
        }
        let callee = within(first.iter().chain(&second).next().map(|method| method.class), Receiver::Imported, false);
        let [first, second] = [first, second].map(|group| {
            group.into_iter().map(|it| self.candidate(at, &callee, &Type::raw(it.class), it)).collect::<Vec<_>>()
        });
        let outcome = match self.choose(&first, arguments) {
            Err(Failure::NoneApplies) => self.choose(&second, arguments),
            outcome => outcome,
        };
        (callee, outcome)
    }

    pub(super) fn choose_method(
        &mut self,
        at: Cursor<'p>,
        callee: &Callee,
        name: Name,
        arguments: &Arguments<'_, 'p>,
    ) -> Result<Choice<'p>, Failure> {
        let candidates = self.candidates(at, callee, name);
        self.choose_member(at, callee, name, &candidates, arguments)
    }

    fn choose_member(
        &mut self,
        at: Cursor<'p>,
        callee: &Callee,
        name: Name,
        candidates: &[Candidate],
        arguments: &Arguments<'_, 'p>,
    ) -> Result<Choice<'p>, Failure> {
        let outcome = self.choose(candidates, arguments);
        match (self.program.check_supertypes(&callee.owner), outcome) {
            (Err(_), Ok(choice)) if self.cannot_be_outdone(&choice, callee, arguments.values) => Ok(choice),
            (Err(reason), _) => Err(Failure::Unknown(reason)),
            (Ok(()), Err(Failure::NoneApplies)) => {
                let members: Vec<_> = candidates.iter().map(|candidate| candidate.method).collect();
                let kept = callee.owner.class().map(|class| at.uninherited_methods(class, name, &members));
                let kept = kept.into_iter().flatten().map(|method| self.candidate(at, callee, &callee.owner, method));
                let kept: Vec<_> = kept.map(|candidate| Candidate { is_accessible: false, ..candidate }).collect();
                self.choose(&kept, arguments)
            }
            (Ok(()), outcome) => outcome,
        }
    }

    /// Whether no method of a supertype that is missing could be chosen instead: the arguments have exactly the
    /// parameters' types, and the method is below all that is missing.
    fn cannot_be_outdone(&self, choice: &Choice, callee: &Callee, arguments: &[Operand]) -> bool {
        let owner = choice.candidate.method.class;
        let is_exact = |(argument, parameter): (&Operand, &Type)| match &argument.form {
            Form::Value(ty) | Form::Given(ty) => ty == parameter && ty.unknown_part().is_none(),
            _ => false,
        };
        let is_below = callee.owner.class() == Some(owner)
            || owner != ClassId::object() && !self.program.is_interface_type(&Type::raw(owner));
        is_below && !choice.spreads_varargs && arguments.iter().zip(&choice.signature.parameters).all(is_exact)
    }

    /// The member methods of that name.
    pub(super) fn candidates(&self, at: Cursor<'p>, callee: &Callee, name: Name) -> Vec<Candidate> {
        let mut candidates: Vec<Candidate> = Vec::new();
        for owner in self.member_owners(&callee.owner) {
            let class = owner.class().or(matches!(owner, Type::Array(_)).then(ClassId::object));
            for method in class.map(|class| at.visible_methods(class, name)).unwrap_or_default() {
                if !candidates.iter().any(|known| known.method == method) {
                    candidates.push(self.candidate(at, callee, &owner, method));
                }
            }
        }
        candidates
    }

    fn candidate(&self, at: Cursor<'p>, callee: &Callee, owner: &Type, method: MethodId) -> Candidate {
        let program = self.program;
        let info = program.method(method);
        let view = if info.flags.contains(Flags::STATIC) {
            Some(Vec::new())
        } else {
            program.member_view(owner, method.class)
        };
        let result = if method.class == ClassId::object() && info.name == "getClass" {
            let bound = Type::extending(program.erasure(&callee.owner));
            Outcome::Fixed(Type::generic(ClassId("java/lang/Class".into()), vec![bound]))
        } else {
            Outcome::Declared
        };
        let is_accessible = at.may_use(Symbol::Method(method), access_path(at, callee.receiver, owner));
        Candidate { method, view, result, through: owner.class(), is_accessible }
    }

    /// JLS 15.12.3.
    pub(super) fn check_method_use(&mut self, at: Cursor<'p>, callee: &Callee, candidate: &Candidate) {
        let program = self.program;
        let (flags, symbol) = (program.method(candidate.method).flags, Symbol::Method(candidate.method));
        let is_written = matches!(callee.receiver, Receiver::Written(_));
        if !candidate.is_accessible {
            self.report_inaccessible(at, symbol);
        } else if is_written && callee.object != Object::Absent {
            self.require_accessible_owner(at, &callee.owner);
        }
        self.restrict_member_of_variable(at, &callee.owner, symbol);
        if callee.object == Object::Super {
            self.restrict_super_call(at, &callee.owner, candidate.method);
        }
        let is_static = flags.contains(Flags::STATIC);
        match callee.object {
            Object::Absent if !is_static => self.report_no_instance(at, symbol),
            Object::Super if flags.contains(Flags::ABSTRACT) => {
                let message = format!("`{}` is abstract, so `super` cannot call it", program.show(symbol));
                self.report(at, ProblemKind::Unimplemented, message);
            }
            Object::Present | Object::Super
                if is_static && is_written && program.is_interface_type(&Type::raw(candidate.method.class)) =>
            {
                let message = format!("`{}` can be called only through its interface's name", program.show(symbol));
                self.report(at, ProblemKind::Unresolved, message);
            }
            _ => {}
        }
    }
}
