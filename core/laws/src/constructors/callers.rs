//! The constructors that begin by running another one.

use crate::classes::forwarding;
use crate::hierarchy;
use crate::prelude::*;

#[derive(Clone, Copy)]
pub(super) struct Caller<'p> {
    pub constructor: MethodId,
    pub node: Cursor<'p>,
    /// Its `this(...)` or `super(...)`, unless that is implicit.
    call: Option<Cursor<'p>>,
}

/// Fails where the constructor is also run by code that no statement can be added to or taken from.
pub(super) fn callers(program: &Program, constructor: MethodId) -> Result<Vec<Caller<'_>>, Failure> {
    let name = program.show(Symbol::Method(constructor));
    let unseen = [Program::offered_by_api, Program::found_by_platform, Program::found_by_reflection];
    if let Some(reliance) = unseen.into_iter().find_map(|question| question(program, Symbol::Method(constructor))) {
        let why = format!("code that jmlaw cannot see may call `{name}`: {}", reliance.phrase);
        return Err(Failure::about(program, Symbol::Method(constructor), why));
    }
    let calls =
        uses(program, Symbol::Method(constructor))?.into_iter().filter(|usage| usage.language() != Language::Javadoc);
    let caller = |usage| {
        let constructor = match (Cursor::node(usage), usage.ancestors().find_map(Cursor::declared)) {
            (Node::ConstructorCall { .. } | Node::Method(_), Some(Symbol::Method(constructor))) => Some(constructor),
            (Node::Class(class), Some(Symbol::Class(id))) if class.kind == ClassKind::Class => {
                hierarchy::constructors(program, id).pop()
            }
            _ => None,
        };
        let constructor = constructor.ok_or_else(|| {
            Failure::at(usage.place(), format!("this calls `{name}` too, and no statement follows that call"))
        })?;
        let node = super::written(program, constructor)?;
        Ok(Caller { constructor, node, call: node.explicit_constructor_call() })
    };
    calls.map(caller).collect()
}

impl<'p> Caller<'p> {
    pub fn call(self) -> Option<Cursor<'p>> {
        self.call
    }

    pub fn first_statement(self) -> Option<Cursor<'p>> {
        forwarding::own_statements(self.node).into_iter().next()
    }

    /// The `Variable` of the caller's parameter that it passes as it is, at this position, to `callee`.
    pub fn passed_parameter(self, position: usize, callee: MethodId) -> Option<Cursor<'p>> {
        let (program, call) =
            (self.node.program, self.call.filter(|call| call.invocation().is_some_and(|it| !it.spreads_varargs))?);
        let own = forwarding::parameter_passed(*call.invocation_arguments().get(position)?, self.constructor)?;
        let is_same_type = program.signature(self.constructor).parameters.get(own)
            == call.invocation()?.signature.parameters.get(position);
        let is_assigned = |code: Cursor, variable: Cursor| {
            code.descendants().any(|it| it.symbol() == Some(Symbol::Local(variable.site)) && it.is_written())
        };
        let (variable, above) = (self.node.parameter_variables().nth(own)?, program.at(program.method(callee).site?));
        let is_kept = !is_assigned(call, variable) && !is_assigned(above, above.parameter_variables().nth(position)?);
        (is_same_type && is_kept).then_some(variable)
    }

    /// What runs between the return of the constructor that it calls and its first statement.
    pub fn initialisers(self) -> Vec<Cursor<'p>> {
        if self.node.delegates_to_this() {
            Vec::new()
        } else {
            self.node.program.initialisers(self.constructor.class, false)
        }
    }

    pub fn prepend(self, statement: Code, edits: &mut Edits) {
        crate::fields::initialiser::prepend(self.node, statement, edits);
    }
}
