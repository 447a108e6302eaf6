//! Expressions that wait for a target type (JLS 15.2).
//!
//! All of an expression that does not depend on its target is attributed once, into an [`Operand`]. Trying that
//! against a parameter attributes nothing, so nested calls and lambdas cost no more than their size for each overload.

use std::rc::Rc;

use jmlaw_syntax::Node;

use super::Attribution;
use super::inference::{Inference, Note, OpenCall};
use super::lambdas::Lambda;
use super::operators::is_constant_within;
use super::references::Reference;
use crate::{Cursor, Type};

#[derive(Clone)]
pub(super) struct Operand<'p> {
    pub at: Cursor<'p>,
    pub form: Form<'p>,
}

#[derive(Clone)]
pub(super) enum Form<'p> {
    /// An expression with a type of its own.
    Value(Type),
    /// A value that no expression stands for: an argument of a method reference.
    Given(Type),
    /// A call or `new` whose type arguments the target helps to infer.
    Call(Rc<OpenCall<'p>>),
    /// The results of a conditional or a switch, or what stands in parentheses.
    Branches(Rc<[Operand<'p>]>),
    Lambda(Rc<Lambda<'p>>),
    Reference(Rc<Reference>),
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Context {
    /// Without boxing.
    Strict,
    Loose,
    /// With the narrowing of constants.
    Assignment,
}

pub(super) fn may_be_poly(node: &Node) -> bool {
    matches!(
        node,
        Node::Parenthesized(_)
            | Node::Conditional { .. }
            | Node::Switch { .. }
            | Node::Call { .. }
            | Node::New { .. }
            | Node::Lambda { .. }
            | Node::MethodReference { .. }
    )
}

impl<'p> Attribution<'p> {
    pub(super) fn operand(&mut self, at: Cursor<'p>) -> Operand<'p> {
        let form = match at.node() {
            Node::Parenthesized(inner) => match self.operand(at.to(*inner)) {
                Operand { form: Form::Value(ty), .. } => Form::Value(self.typed(at, ty)),
                inner => Form::Branches(Rc::new([inner])),
            },
            Node::Conditional { condition, then, otherwise } => {
                self.condition(at.to(*condition));
                let branches = [*then, *otherwise].map(|branch| self.operand(at.to(branch)));
                self.conditional(at, branches)
            }
            Node::Switch { .. } => {
                self.yielded.push(Vec::new());
                self.switch(at);
                Form::Branches(self.yielded.pop().unwrap_or_default().into())
            }
            Node::Call { .. } => self.call(at),
            Node::New { .. } => self.creation(at),
            Node::Lambda { parameters, body } => Form::Lambda(Rc::new(self.lambda(at, parameters, *body))),
            Node::MethodReference { target, type_arguments, name } => {
                Form::Reference(Rc::new(self.reference(at, *target, type_arguments, name.name)))
            }
            _ => Form::Value(self.expression(at)),
        };
        Operand { at, form }
    }

    pub(super) fn operands(&mut self, at: Cursor<'p>, nodes: &[jmlaw_syntax::NodeId]) -> Vec<Operand<'p>> {
        nodes.iter().map(|&node| self.operand(at.to(node))).collect()
    }

    /// A conditional of numbers or booleans has a type of its own.
    fn conditional(&mut self, at: Cursor<'p>, branches: [Operand<'p>; 2]) -> Form<'p> {
        let is_plain = |branch: &Operand| match &branch.form {
            Form::Value(ty @ (Type::Primitive(_) | Type::Class(_))) => self.program.unboxed(ty).is_some(),
            Form::Value(ty) => matches!(ty, Type::Null | Type::Jml(_)),
            _ => false,
        };
        let has_own_type = branches.iter().all(is_plain);
        let form = Form::Branches(Rc::new(branches));
        if has_own_type { Form::Value(self.standalone(&Operand { at, form })) } else { form }
    }

    /// Finishes an operand that has no target.
    pub(super) fn standalone(&mut self, operand: &Operand<'p>) -> Type {
        let at = operand.at;
        match &operand.form {
            Form::Value(ty) | Form::Given(ty) => ty.clone(),
            Form::Call(call) => self.complete_call(at, call.inference.clone()),
            Form::Branches(branches) => {
                let types: Vec<_> = branches.iter().map(|branch| (branch.at, self.standalone(branch))).collect();
                self.typed(at, self.common_type(&types))
            }
            Form::Lambda(_) | Form::Reference(_) => {
                let unknown = self.mistyped(at, "nothing here says which interface the function has".to_owned());
                self.convert(operand, &unknown, Context::Loose);
                unknown
            }
        }
    }

    /// Attributes an expression whose value is assigned to a variable of the type.
    pub(super) fn assign(&mut self, at: Cursor<'p>, target: &Type) {
        let operand = self.operand(at);
        self.convert(&operand, target, Context::Assignment);
    }

    /// Finishes an operand whose target holds no inference variables.
    pub(super) fn convert(&mut self, operand: &Operand<'p>, target: &Type, context: Context) {
        if let Form::Branches(branches) = &operand.form {
            self.answers.expected_types.insert(operand.at.site.node, target.clone());
            branches.iter().for_each(|branch| self.convert(branch, target, context));
            return drop(self.typed(operand.at, target.clone()));
        }
        let mut inference = Inference::new(self.program);
        let fits = self.fits(&mut inference, operand, target, context);
        self.complete(operand.at, inference);
        if !fits {
            self.report_misfit(operand, target);
        }
    }

    pub(super) fn report_misfit(&mut self, operand: &Operand<'p>, target: &Type) {
        match &operand.form {
            Form::Value(ty) | Form::Given(ty) => self.report_mismatch(operand.at, ty, target),
            _ => drop(self.mistyped(operand.at, format!("the expression does not fit `{}`", self.show(target)))),
        }
    }

    pub(super) fn report_mismatch(&mut self, at: Cursor<'p>, ty: &Type, target: &Type) {
        self.mistyped(at, format!("`{}` cannot be converted to `{}`", self.show(ty), self.show(target)));
    }

    /// Adds to the inference that the operand is compatible with the target. Records nothing outside the inference,
    /// so it can be tried.
    pub(super) fn fits(
        &mut self,
        inference: &mut Inference<'p>,
        operand: &Operand<'p>,
        target: &Type,
        context: Context,
    ) -> bool {
        let at = operand.at;
        if !matches!(operand.form, Form::Given(_)) {
            inference.note(at, Note::Expected(target.clone()));
        }
        match &operand.form {
            Form::Value(ty) | Form::Given(ty) => {
                let needs_boxing = match (ty, target) {
                    (Type::Unknown(_) | Type::Jml(_), _) | (_, Type::Unknown(_) | Type::Jml(_)) => false,
                    _ => ty.is_primitive() != target.is_primitive(),
                };
                let captured = if matches!(target, Type::Inference(_)) { &ty.capture() } else { ty };
                !(context == Context::Strict && needs_boxing) && inference.solver.is_compatible(captured, target)
                    || context == Context::Assignment && self.is_converted_freely(at, ty, target)
            }
            Form::Call(call) => {
                let fits = inference.join(call, target);
                fits && !(context == Context::Strict && target.is_primitive())
            }
            Form::Branches(branches) => {
                inference.note(at, Note::Type(target.clone()));
                branches.iter().fold(true, |all, branch| self.fits(inference, branch, target, context) & all)
            }
            _ if matches!(target, Type::Inference(_)) || operand.needs_parameter_types() => {
                inference.pending.push((operand.clone(), target.clone()));
                true
            }
            _ => self.function_fits(inference, operand, target),
        }
    }

    /// A constant narrows to a type that holds it. OpenJML converts between its own types and Java's by rules that
    /// are left to it.
    fn is_converted_freely(&self, at: Cursor<'p>, ty: &Type, target: &Type) -> bool {
        match (ty, target) {
            (Type::Jml(_), _) | (_, Type::Jml(_)) => true,
            (Type::Primitive(_), _) => self.program.unboxed(target).is_some_and(|it| is_constant_within(at, it)),
            _ => false,
        }
    }

    /// For a lambda or method reference whose target is no open variable, and whose parameter types are known.
    pub(super) fn function_fits(
        &mut self,
        inference: &mut Inference<'p>,
        operand: &Operand<'p>,
        target: &Type,
    ) -> bool {
        // An unchecked conversion inside a function does not erase the result of the call around it.
        let was_unchecked = inference.solver.is_unchecked;
        let target = &inference.solver.current(target);
        let fits = match &operand.form {
            Form::Lambda(lambda) => self.lambda_fits(inference, operand.at, lambda, target),
            Form::Reference(reference) => self.reference_fits(inference, operand.at, reference, target),
            _ => self.fits(inference, operand, target, Context::Loose),
        };
        inference.solver.is_unchecked = was_unchecked;
        fits
    }
}

impl Operand<'_> {
    /// Whether it is a lambda without parameter types, or a reference to a method that these must choose.
    pub fn needs_parameter_types(&self) -> bool {
        match &self.form {
            Form::Lambda(lambda) => lambda.explicit.is_none(),
            Form::Reference(reference) => !reference.is_exact,
            _ => false,
        }
    }

    /// Whether it takes part in choosing among overloads (JLS 15.12.2.2).
    pub fn is_pertinent(&self) -> bool {
        match &self.form {
            Form::Branches(branches) => branches.iter().all(Operand::is_pertinent),
            Form::Lambda(lambda) => {
                lambda.explicit.as_ref().is_some_and(|it| it.results.iter().all(Self::is_pertinent))
            }
            _ => !self.needs_parameter_types(),
        }
    }
}
