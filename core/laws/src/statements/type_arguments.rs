//! Type arguments that javac infers.

use jmlaw_model::{Substitution, TypeVariable};

use crate::prelude::*;

/// What the type variables of the call's method stand for, as far as its parameters and its result show.
pub(super) fn inferred_for(call: Cursor) -> Substitution {
    let (Some(Symbol::Method(method)), Some(invocation)) = (call.symbol(), call.invocation()) else {
        return Vec::new();
    };
    let (declared, actual, mut view) = (call.program.signature(method), invocation.signature, Vec::new());
    let pairs = declared.parameters.iter().zip(&actual.parameters).chain([(&declared.result, &actual.result)]);
    pairs.for_each(|(declared, actual)| read(method, declared, actual, &mut view));
    view
}

fn read(method: MethodId, declared: &Type, actual: &Type, view: &mut Substitution) {
    match (declared, actual) {
        (Type::Variable(variable), _) if variable.owner().0 == Symbol::Method(method) => {
            view.push((*variable, actual.clone()))
        }
        (Type::Array(declared), Type::Array(actual))
        | (Type::Wildcard { bound: Some(declared), .. }, Type::Wildcard { bound: Some(actual), .. }) => {
            read(method, declared, actual, view);
        }
        _ => {
            let pairs = declared.arguments().iter().zip(actual.arguments());
            pairs.for_each(|(declared, actual)| read(method, declared, actual, view));
        }
    }
}

/// For a diamond or a generic call without arguments, whose type only its place decides: the edit that writes the
/// type arguments out.
pub(super) fn written_out(value: Cursor) -> Option<Edits> {
    let (program, mut edits) = (value.program, Edits::default());
    let (offset, arguments, [open, close]) = match value.node() {
        _ if !value.invocation_arguments().is_empty() => return None,
        Node::New { ty: Some(ty), body: None, .. } => {
            let ty = value.to(*ty);
            let is_diamond = matches!(ty.node(), Node::GenericType { arguments, .. } if arguments.is_empty());
            (is_diamond.then(|| ty.span().end - 1)?, value.ty().arguments().to_vec(), ["", ""])
        }
        Node::Call { target: Some(_), type_arguments, name, .. } if type_arguments.is_empty() => {
            let (Some(Symbol::Method(method)), view) = (value.symbol(), inferred_for(value)) else { return None };
            let argument = |(position, _)| {
                let is_it = |variable: &TypeVariable| variable.owner() == (Symbol::Method(method), position);
                view.iter().find(|pair| is_it(&pair.0)).map(|pair| pair.1.clone())
            };
            let all = program.method(method).type_parameters.iter().enumerate().map(argument);
            (name.span.start, all.collect::<Option<Vec<Type>>>()?, ["<", ">"])
        }
        _ => return None,
    };
    let are_writable = !arguments.is_empty() && arguments.iter().all(|it| program.denotable(it).as_ref() == Some(it));
    edits.insert(value.site.file, offset, code![open, Code::join(arguments, ", "), close]);
    are_writable.then_some(edits)
}
