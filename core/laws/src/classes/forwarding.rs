//! Reads the call that a constructor begins with, and whether handing its arguments on is all that it does.

use crate::hierarchy;
use crate::prelude::*;

/// The constructor that runs first when this one does, and the node that calls it.
pub(crate) fn called(program: &Program, constructor: MethodId) -> Option<(MethodId, Cursor<'_>)> {
    let node = program.at(program.method(constructor).site.or(program.class(constructor.class).site)?);
    match node.explicit_constructor_call() {
        Some(call) => call
            .symbol()
            .and_then(|symbol| if let Symbol::Method(callee) = symbol { Some((callee, call)) } else { None }),
        None => Some((node.implicit_uses().into_iter().next()?.ok()?, node)),
    }
}

/// The parameter of `constructor` that an argument is, by its position.
pub(crate) fn parameter_passed(argument: Cursor, constructor: MethodId) -> Option<usize> {
    let Some(Symbol::Local(variable)) = argument.without_parentheses().symbol() else { return None };
    let own = argument.program.at(argument.program.method(constructor).site?).parameter_variables();
    own.into_iter().position(|parameter| parameter.site == variable)
}

/// The statements of a constructor behind its `this(...)` or `super(...)`.
pub(crate) fn own_statements(constructor: Cursor<'_>) -> Vec<Cursor<'_>> {
    let call = constructor.explicit_constructor_call().map_or(0, |call| call.span().end);
    hierarchy::body(constructor)
        .into_iter()
        .flat_map(Cursor::children)
        .filter(|statement| statement.span().start >= call)
        .collect()
}

/// Whether statements stand before the constructor's `this(...)` or `super(...)`.
pub(crate) fn has_prologue(constructor: Cursor) -> bool {
    let call = constructor.explicit_constructor_call().map_or(0, |call| call.span().start);
    hierarchy::body(constructor).into_iter().flat_map(Cursor::children).any(|statement| statement.span().end <= call)
}

/// The superclass's constructor with the same parameter types, if calling it with them is all that this one does.
pub(crate) fn target(program: &Program, constructor: MethodId) -> Option<MethodId> {
    let info = program.method(constructor);
    let (callee, call) = called(program, constructor)
        .filter(|(callee, _)| info.flags.contains(Flags::CONSTRUCTOR) && callee.class != constructor.class)?;
    let (own, above) =
        (&program.signature(constructor).parameters, program.member_signature(callee, constructor.class).parameters);
    let passes_all = call
        .invocation_arguments()
        .into_iter()
        .map(|argument| parameter_passed(argument, constructor))
        .eq((0..own.len()).map(Some));
    let is_empty =
        info.site.is_none_or(|site| own_statements(program.at(site)).is_empty() && !has_prologue(program.at(site)));
    let has_same_contract = program.written_cases(constructor).is_empty()
        || jmlaw_prover::Prover::for_methods(program, &[constructor, callee])
            .same_contract(constructor, callee)
            .is_yes();
    (*own == above && passes_all && is_empty && has_same_contract).then_some(callee)
}
