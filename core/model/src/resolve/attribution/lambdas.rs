//! Lambdas (JLS 15.27).

use jmlaw_syntax::{Node, NodeId};

use super::Attribution;
use super::inference::{Inference, Note};
use super::operands::{Context, Form, Operand};
use crate::{Cursor, Invocation, Signature, Symbol, Type, Unknown};

pub(super) struct Lambda<'p> {
    parameters: Vec<Cursor<'p>>,
    body: Cursor<'p>,
    can_be_void: bool,
    can_give_value: bool,
    /// Present if the parameters have written types, so that the body needs no target.
    pub explicit: Option<Body<'p>>,
}

pub(super) struct Body<'p> {
    parameters: Vec<Type>,
    pub results: Vec<Operand<'p>>,
}

impl<'p> Lambda<'p> {
    pub fn has_shape_of(&self, function: &Signature) -> bool {
        self.parameters.len() == function.parameters.len()
            && if function.result == Type::Void { self.can_be_void } else { self.can_give_value }
    }

    /// Those of an explicit lambda.
    pub fn results(&self) -> &[Operand<'p>] {
        self.explicit.as_ref().map_or(&[], |body| &body.results)
    }
}

impl<'p> Attribution<'p> {
    pub(super) fn lambda(&mut self, at: Cursor<'p>, parameters: &[NodeId], body: NodeId) -> Lambda<'p> {
        let body = at.to(body);
        let parameters: Vec<_> = parameters.iter().map(|&parameter| at.to(parameter)).collect();
        let (can_be_void, can_give_value) = shape(body);
        let mut lambda = Lambda { parameters, body, can_be_void, can_give_value, explicit: None };
        let has_type = |parameter: &Cursor| {
            matches!(parameter.node(), Node::Declaration(it)
            if it.ty.is_some_and(|ty| !matches!(at.tree.node(ty), Node::InferredType)))
        };
        if lambda.parameters.iter().all(has_type) {
            lambda.explicit = Some(self.lambda_body(&lambda, &[], &Type::Void));
        }
        lambda
    }

    /// A parameter beyond those `given` has the type `lacking`.
    fn lambda_body(&mut self, lambda: &Lambda<'p>, given: &[Type], lacking: &Type) -> Body<'p> {
        let types = given.iter().chain(std::iter::repeat(lacking));
        let parameters = lambda.parameters.iter().zip(types).map(|(&it, ty)| self.declare(it, Some(ty))).collect();
        if !matches!(lambda.body.node(), Node::Block(_)) {
            return Body { parameters, results: vec![self.operand(lambda.body)] };
        }
        self.returned.push(Vec::new());
        self.statement(lambda.body);
        Body { parameters, results: self.returned.pop().unwrap_or_default() }
    }

    /// The body of an implicit lambda is attributed here. Such a lambda is pending until its call is chosen, so this
    /// happens once.
    pub(super) fn lambda_fits(
        &mut self,
        inference: &mut Inference<'p>,
        at: Cursor<'p>,
        lambda: &Lambda<'p>,
        target: &Type,
    ) -> bool {
        let program = self.program;
        let Some((interface, method)) = program.functional_part(target) else {
            let (reason, fits) = self.not_functional(inference, target);
            self.abandon_lambda(inference, at, lambda, reason);
            return fits;
        };
        let interface = match &lambda.explicit {
            Some(body) => program.fitted_to_parameters(&interface, method, &body.parameters),
            None => program.without_wildcards(&interface),
        };
        let function = program.signature_in(&interface, method);
        if !lambda.has_shape_of(&function)
            || !program.method(method).type_parameters.is_empty() && !program.is_raw(&interface)
        {
            let reason = Unknown(format!("the lambda does not fit `{}`", self.show(target)).into());
            self.abandon_lambda(inference, at, lambda, reason);
            return false;
        }
        let mut fits = true;
        let attributed;
        let body = match &lambda.explicit {
            Some(body) => {
                fits &= inference.solver.are_same_types(&body.parameters, &function.parameters);
                fits &= !target.has_wildcard_arguments() || inference.solver.is_subtype(&interface, target);
                body
            }
            None => {
                attributed = self.lambda_body(lambda, &function.parameters, &Type::Void);
                &attributed
            }
        };
        for result in &body.results {
            match &function.result {
                Type::Void => discard(inference, result),
                proper if lambda.explicit.is_none() && !proper.has_inference_variables() => {
                    self.convert(result, proper, Context::Assignment);
                }
                open => fits &= self.fits(inference, result, open, Context::Assignment),
            }
        }
        if function.throws.iter().any(Type::has_inference_variables) {
            let thrown = self.thrown_by(lambda.body, &body.results);
            fits &= self.may_throw(inference, &function, &thrown);
        }
        inference.note(at, Note::Binding(Ok(Symbol::Method(method))));
        inference.note(at, Note::Type(if target.class().is_some() { interface } else { target.clone() }));
        inference.note(at, Note::Invocation(Invocation { signature: function, spreads_varargs: false }));
        fits
    }

    /// Why a target has no function type, and whether it may have one after all.
    pub(super) fn not_functional(&self, inference: &mut Inference<'p>, target: &Type) -> (Unknown, bool) {
        match self.program.check_supertypes(target) {
            Err(reason) => (reason.clone(), inference.solver.assume(&reason, target)),
            Ok(()) => (Unknown(format!("`{}` is no functional interface", self.show(target)).into()), false),
        }
    }

    /// Finishes a lambda whose type is not known.
    fn abandon_lambda(&mut self, inference: &mut Inference<'p>, at: Cursor<'p>, lambda: &Lambda<'p>, reason: Unknown) {
        let unknown = Type::Unknown(reason.clone());
        let results = match &lambda.explicit {
            Some(body) => body.results.clone(),
            None => self.lambda_body(lambda, &[], &unknown).results,
        };
        for result in &results {
            self.fits(inference, result, &unknown, Context::Assignment);
        }
        inference.note(at, Note::Binding(Err(reason)));
        inference.note(at, Note::Type(unknown));
    }

    /// What a lambda's body throws and does not catch.
    fn thrown_by(&self, body: Cursor<'p>, results: &[Operand<'p>]) -> Vec<Type> {
        let mut thrown = Vec::new();
        for at in own_nodes(body) {
            let open = results.iter().find(|result| result.at.site == at.site).map(|result| &result.form);
            let own = match (at.node(), open) {
                (Node::Throw(value), _) => self.answers.types.get(value).cloned().into_iter().collect(),
                (_, Some(Form::Call(call))) => call.throws.clone(),
                (Node::MethodReference { .. }, _) => Vec::new(),
                _ => self
                    .answers
                    .invocations
                    .get(&at.site.node)
                    .map(|it| it.signature.throws.clone())
                    .unwrap_or_default(),
            };
            thrown.extend(own.into_iter().filter(|ty| !self.is_caught(at, body, ty)));
        }
        thrown
    }

    fn is_caught(&self, at: Cursor<'p>, body: Cursor<'p>, thrown: &Type) -> bool {
        let inside = at.ancestors().take_while(|inner| inner.site != body.site);
        inside.filter_map(|inner| Some((inner.site.node, inner.parent()?.node()))).any(|(inner, outer)| {
            let Node::Try { resources, body, catches, .. } = outer else { return false };
            let parameters = catches.iter().filter_map(|&catch| at.to(catch).children().next());
            let mut caught = parameters
                .flat_map(Cursor::descendants)
                .filter(|it| matches!(it.node(), Node::Name(_) | Node::Select { .. }));
            (inner == *body || resources.contains(&inner))
                && caught.any(|name| {
                    matches!(name.denoted_type(), ty @ Type::Class(_)
                    if self.program.is_subtype(thrown, &ty) == Ok(true))
                })
        })
    }

    /// The checked exceptions that a function type does not name bound the variables in its `throws` (JLS 18.2.5).
    pub(super) fn may_throw(&self, inference: &mut Inference<'p>, function: &Signature, thrown: &[Type]) -> bool {
        let (open, mut allowed): (Vec<_>, Vec<_>) =
            function.throws.iter().cloned().partition(Type::has_inference_variables);
        allowed.extend(["java/lang/RuntimeException", "java/lang/Error"].map(Type::named));
        open.iter().for_each(|variable| inference.solver.mark_thrown(variable));
        let is_allowed = |ty: &Type| {
            ty.has_inference_variables() || allowed.iter().any(|it| self.program.is_subtype(ty, it) == Ok(true))
        };
        let mut unnamed = thrown.iter().filter(|ty| !is_allowed(ty));
        unnamed.all(|ty| open.iter().all(|variable| inference.solver.is_subtype(ty, variable)))
    }
}

/// Finishes, with the inference, an operand whose value is dropped.
fn discard<'p>(inference: &mut Inference<'p>, operand: &Operand<'p>) {
    if let Form::Call(call) = &operand.form {
        inference.absorb(&call.inference);
    }
}

/// The nodes that run with a body: none inside a lambda or a class.
fn own_nodes(body: Cursor) -> Vec<Cursor> {
    let (mut found, mut open) = (Vec::new(), vec![body]);
    while let Some(node) = open.pop() {
        if !matches!(node.node(), Node::Lambda { .. } | Node::Class(_)) {
            found.push(node);
            open.extend(node.children());
        }
    }
    found
}

/// Whether a body suits a function without a result, and one with.
fn shape(body: Cursor) -> (bool, bool) {
    match body.node() {
        Node::Block(_) => {
            let returns = own_nodes(body).into_iter().filter_map(|statement| match statement.node() {
                Node::Return(value) => Some(value.is_some()),
                _ => None,
            });
            returns.max().map_or_else(|| (true, !body.can_complete_normally()), |has_value| (!has_value, has_value))
        }
        Node::Call { .. } | Node::New { .. } | Node::Assign { .. } => (true, true),
        Node::Unary { op, .. } => (op.assigns(), true),
        _ => (false, true),
    }
}
