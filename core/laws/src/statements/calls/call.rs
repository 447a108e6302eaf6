//! A call together with the body that it runs.

use jmlaw_model::{Invocation, Signature, Substitution};

use crate::hierarchy;
use crate::prelude::*;
use crate::statements::type_arguments;

pub(super) struct Call<'p> {
    pub at: Cursor<'p>,
    pub callee: MethodId,
    /// The callee's `Method`, its `Block`, and the statements in that.
    pub method: Cursor<'p>,
    pub body: Cursor<'p>,
    pub statements: Vec<Cursor<'p>>,
    pub object: Object<'p>,
    /// With the type arguments put in.
    pub signature: Signature,
    pub spreads_varargs: bool,
    /// What the body's type variables stand for in this call, as far as it shows.
    pub view: Substitution,
}

/// What `this` is in the body.
#[derive(Clone, Copy)]
pub(super) enum Object<'p> {
    None,
    /// The current object of a class around the call.
    Enclosing(ClassId),
    Value(Cursor<'p>),
}

impl<'p> Call<'p> {
    pub fn of(at: Cursor<'p>) -> Result<Call<'p>, Failure> {
        let program = at.program;
        let (Some(Symbol::Method(callee)), Some(invocation)) = (at.symbol(), at.invocation()) else {
            return Err(match at.binding() {
                Some(Err(reason)) => Failure::unknown(at, &reason),
                _ => Failure::at(at.name_place(), "this calls no method of the sources"),
            });
        };
        let bodiless = || {
            Failure::at(
                at.name_place(),
                format!("`{}` has no body in the sources", program.show(Symbol::Method(callee))),
            )
        };
        let method = program.at(program.method(callee).site.ok_or_else(bodiless)?);
        let body = hierarchy::body(method).ok_or_else(bodiless)?;
        let object = object_of(at, callee);
        let mut view = match object {
            Object::None => Vec::new(),
            Object::Enclosing(class) => program.substitution(&program.this_type(class), callee.class),
            Object::Value(value) => program.substitution(&value.ty(), callee.class),
        };
        view.extend(type_arguments::inferred_for(at));
        view.retain(|(variable, ty)| *ty != Type::Variable(*variable));
        let (statements, Invocation { signature, spreads_varargs }) = (body.children().collect(), invocation);
        Ok(Call { at, callee, method, body, statements, object, signature, spreads_varargs, view })
    }

    pub fn name(&self) -> String {
        self.at.program.show(Symbol::Method(self.callee))
    }

    pub fn flags(&self) -> Flags {
        self.at.program.method(self.callee).flags
    }

    /// The type of `this` in the body.
    pub fn this_type(&self) -> Type {
        self.at.program.this_type(self.callee.class).substitute(&self.view)
    }

    /// The nodes of the body that need its object.
    pub fn uses_of_this(&self) -> Vec<Cursor<'p>> {
        self.body.descendants().filter(|node| node.stands_on_object_of(self.callee.class)).collect()
    }

    /// Those of the method itself, not of a lambda or a class in it.
    pub fn returns_in(&self, code: Cursor<'p>) -> impl Iterator<Item = Cursor<'p>> {
        let method = self.method.site;
        code.descendants().filter(move |it| {
            matches!(it.node(), Node::Return(_)) && it.jump_target().is_some_and(|it| it.site == method)
        })
    }
}

/// What stands before the dot of a call.
pub(super) fn target_of(call: Cursor) -> Option<Cursor> {
    if let Node::Call { target, .. } = call.node() { target.map(|target| call.to(target)) } else { None }
}

pub(super) fn is_super_call(call: Cursor) -> bool {
    target_of(call).is_some_and(|target| matches!(target.node(), Node::Super { .. }))
}

fn object_of(call: Cursor, callee: MethodId) -> Object {
    let program = call.program;
    match (target_of(call).map(Cursor::without_parentheses), call.receiver()) {
        _ if program.method(callee).flags.contains(Flags::STATIC) => Object::None,
        (None, Some(Receiver::Enclosing(class))) => Object::Enclosing(class),
        (None, _) => Object::None,
        (Some(target), _) => {
            let mut around = call.enclosing_class().into_iter().flat_map(|it| program.class_and_outer_classes(it));
            let is_keyword = matches!(target.node(), Node::This { .. } | Node::Super { .. });
            around
                .find(|&class| is_keyword && target.stands_on_object_of(class))
                .map_or(Object::Value(target), Object::Enclosing)
        }
    }
}
