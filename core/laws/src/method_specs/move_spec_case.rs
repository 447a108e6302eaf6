//! `class B { S m() }  class C extends B { also T m() }`  =  `class B { S also T m() }  class C extends B { m() }`,
//! where the case T requires `this instanceof C`. Both bodies stay.

use jmlaw_model::TypeVariable;

use super::case::{CASE, Case, POSITION, has_default_case, new_position};
use super::guard_spec_case::guard_of;
use crate::class_specs::crossing::{Crossing, Moved, names_are_accessible, no_model_field, no_super, this_is_cast};
use crate::class_specs::predicates::same_arithmetic;
use crate::prelude::*;

pub(super) const UP: Law<Move> = Law {
    name: "move-spec-case-to-superclass",
    inverse: "move-spec-case-to-subclass",
    summary: "Moves a case that requires `this instanceof C` from a method of `C` to the method that it overrides.",
    keys: &[CLASS, METHOD, CASE, POSITION],
    find: find_up,
    provisos: &[
        IS_GUARDED,
        no_super(),
        no_model_field(),
        this_is_cast(),
        names_are_accessible(),
        NO_SUPER_CALL,
        NULLITY_AGREES,
    ],
    edit,
    undo,
};

pub(super) const DOWN: Law<Move> = Law {
    name: "move-spec-case-to-subclass",
    inverse: "move-spec-case-to-superclass",
    summary: "Moves a case that requires `this instanceof C` to the method of `C` that overrides its method.",
    keys: &[CLASS, METHOD, CASE, TO, POSITION],
    find: find_down,
    provisos: &[
        IS_GUARDED,
        no_super(),
        names_are_accessible(),
        NO_SUPER_CALL,
        NULLITY_AGREES,
        proviso(
            "superclass-keeps-a-case",
            "The superclass's method is not left to the default case, which allows every call.",
            keeps_a_case,
        ),
    ],
    edit,
    undo,
};

const IS_GUARDED: Proviso<Move> = proviso(
    "case-is-guarded",
    "The case's first precondition is `this instanceof C`, for the subclass or one below it.",
    is_guarded,
);
const NO_SUPER_CALL: Proviso<Move> =
    proviso("no-super-call", "The subclass never runs the superclass's body through `super`.", no_super_call)
        .assumable();
const NULLITY_AGREES: Proviso<Move> = proviso(
    "nullity-agrees",
    "The two methods agree on which parameters, and whether the result, may be null.",
    nullity_agrees,
);

/// The case, and the method and position that it goes to.
type Move = Moved<(Case, MethodId, usize)>;

fn find_up(program: &Program, step: &Step) -> Result<Move, Rejection> {
    let case = inherited_case(program, step)?;
    let (subclass, superclass) = (case.method.class, select::source_superclass(program, case.method.class)?);
    let to = program
        .overridden(case.method)
        .into_iter()
        .find(|it| it.class == superclass)
        .ok_or_else(|| lacks(program, superclass, &case))?;
    Ok(Move {
        what: (case, to, new_position(program, step, to)?),
        crossing: Crossing { text: case.site, subclass, superclass, is_up: true },
    })
}

fn find_down(program: &Program, step: &Step) -> Result<Move, Rejection> {
    let case = inherited_case(program, step)?;
    let (subclass, superclass) = (select::direct_subclass(program, step, "to", case.method.class)?, case.method.class);
    let overrides = |&method: &MethodId| program.overridden(method).contains(&case.method);
    let to = program.methods(subclass).into_iter().find(overrides).ok_or_else(|| lacks(program, subclass, &case))?;
    Ok(Move {
        what: (case, to, new_position(program, step, to)?),
        crossing: Crossing { text: case.site, subclass, superclass, is_up: false },
    })
}

fn inherited_case(program: &Program, step: &Step) -> Result<Case, Rejection> {
    let case = Case::find(program, step)?;
    let node = program.at(case.site);
    if node.is_code_case() {
        Err(Failure::at(node.place(), "a `code` case binds one body, so it cannot move").into())
    } else {
        Ok(case)
    }
}

fn lacks(program: &Program, class: ClassId, case: &Case) -> Failure {
    let (symbol, method) = (Symbol::Class(class), select::method_spelling(program, case.method));
    Failure::about(program, symbol, format!("`{}` does not declare `{method}`", program.show(symbol)))
}

fn is_guarded(program: &Program, Move { what: (case, ..), crossing }: &Move) -> Result<(), Failure> {
    let node = program.at(case.site);
    if guard_of(node).is_some_and(|(_, class)| program.is_subclass(class, crossing.subclass)) {
        return Ok(());
    }
    let why = format!(
        "the case does not begin with `requires this instanceof {}`",
        program.name(Symbol::Class(crossing.subclass))
    );
    Err(Failure {
        prepare: Vec::from_iter(crossing.is_up.then(|| case.step("guard-spec-case", program))),
        ..Failure::at(node.place(), why)
    })
}

fn no_super_call(program: &Program, target: &Move) -> Result<(), Failure> {
    let (case, other, _) = target.what;
    let above = Symbol::Method(if target.crossing.is_up { other } else { case.method });
    let is_super_call = |node: &Cursor| match node.receiver() {
        Some(Receiver::Written(site)) => {
            matches!(program.at(site).node(), Node::Super { .. })
                && program.at(site).symbol() == Some(Symbol::Class(target.crossing.subclass))
        }
        _ => false,
    };
    let duty = if target.crossing.is_up { "then" } else { "no longer" };
    let why = format!(
        "this `super` call runs `{}` on an object of the subclass, where it would {duty} owe the case",
        program.show(above)
    );
    uses(program, above)?.into_iter().find(is_super_call).map_or(Ok(()), |call| Err(Failure::at(call.place(), why)))
}

/// The parameters of the method that the case leaves, each with the one that it becomes.
fn parameter_pairs(program: &Program, target: &Move) -> Vec<(Symbol, Symbol)> {
    let (case, other, _) = target.what;
    let parameters = |method| {
        let variables =
            program.specifying_declaration(Symbol::Method(method)).into_iter().flat_map(Cursor::parameter_variables);
        variables.filter_map(Cursor::declared)
    };
    parameters(case.method).zip(parameters(other)).collect()
}

fn nullity_agrees(program: &Program, target: &Move) -> Result<(), Failure> {
    let (case, other, _) = target.what;
    let methods = (Symbol::Method(case.method), Symbol::Method(other));
    let mut pairs = parameter_pairs(program, target).into_iter().chain([methods]);
    let Some((_, differing)) = pairs.find(|&(from, to)| program.nullity(from) != program.nullity(to)) else {
        return Ok(());
    };
    let [from, to] = [methods.0, methods.1].map(|method| program.show(method));
    Err(Failure::about(
        program,
        differing,
        format!("`{from}` and `{to}` differ in whether this may be null, which is a part of each case"),
    ))
}

fn keeps_a_case(program: &Program, Move { what: (case, ..), .. }: &Move) -> Result<(), Failure> {
    if program.written_cases(case.method).len() > 1 || !program.overridden(case.method).is_empty() {
        return Ok(());
    }
    let why = format!(
        "this is the only case of `{}`, and without it every call would be allowed",
        program.show(Symbol::Method(case.method))
    );
    Err(Failure::at(program.at(case.site).place(), why))
}

fn edit(program: &Program, target: &Move) -> Result<Edits, Failure> {
    let (case, other, position) = target.what;
    let (node, mut inside, mut edits) = (program.at(case.site), Edits::default(), Edits::default());
    same_arithmetic(node, select::specifying_declaration(program, Symbol::Method(other))?)?;
    for (from, to) in parameter_pairs(program, target) {
        node.descendants()
            .filter(|it| it.symbol() == Some(from))
            .for_each(|name| inside.replace(name.place(), Code::name(to)));
    }
    let variables = (0..program.method(other).type_parameters.len() as u16)
        .map(|it| (TypeVariable::OfMethod(case.method, it), Type::Variable(TypeVariable::OfMethod(other, it))));
    let substitution = target.crossing.substitution(program).into_iter().chain(variables).collect();
    edits.remove_case(program, &case);
    edits.insert_case(program, other, position, Code::copy_with(node, inside).substituting(substitution))?;
    Ok(edits)
}

fn undo(program: &Program, Move { what: (case, to, position), crossing }: &Move) -> Vec<Step> {
    let on_destination = |law, position: usize| Step::on_method(law, program, *to).with("case", position);
    let writes_default = has_default_case(program, *to);
    let position = position + usize::from(writes_default);
    let back = match crossing.is_up {
        true => on_destination("move-spec-case-to-subclass", position)
            .with("to", select::spelling(program, crossing.subclass)),
        false => on_destination("move-spec-case-to-superclass", position),
    };
    [back.with("position", case.position)]
        .into_iter()
        .chain(writes_default.then(|| on_destination("eliminate-spec-case", 1)))
        .collect()
}
