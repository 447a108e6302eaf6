//! `B() { T }  C() { super(); S; a = e; U }`  =  `B(A a) { T; this.a = a; }  C() { super(e); S; U }`, where each caller
//! of `B()` has an `e` of its own

use jmlaw_model::effects::{Effect, Effects, Location};

use super::callers::{Caller, callers};
use crate::classes::forwarding;
use crate::headers::javadoc;
use crate::prelude::*;
use crate::{fields, hierarchy};

pub(super) const UP: Law<Move> = Law {
    name: "move-assignment-to-super-constructor",
    inverse: "move-assignment-to-sub-constructors",
    summary: "Lets a constructor assign a field of its class, from a new parameter for what each caller assigned to it.",
    keys: &[CLASS, METHOD, FIELD],
    find: find_up,
    provisos: &[CAN_CHANGE_PLACES, HAS_NO_CONTRACT],
    edit: move_up,
    undo: |program, m| {
        let own = &program.signature(m.shared).parameters;
        vec![m.step(DOWN.name, program, &[own.as_slice(), std::slice::from_ref(program.field_type(m.field))].concat())]
    },
};

pub(super) const DOWN: Law<Move> = Law {
    name: "move-assignment-to-sub-constructors",
    inverse: "move-assignment-to-super-constructor",
    summary: "Drops a constructor's last parameter, which it only assigns to a field at its end; the callers assign the field.",
    find: find_down,
    edit: move_down,
    undo: |program, m| {
        let own = &program.signature(m.shared).parameters;
        vec![m.step(UP.name, program, &own[..own.len() - 1])]
    },
    ..UP
};

const CAN_CHANGE_PLACES: Proviso<Move> = proviso(
    "assignment-can-move",
    "Each value is the same before the call and behind it, and no code in between sees the field.",
    can_change_places,
);
const HAS_NO_CONTRACT: Proviso<Move> =
    proviso("no-contract-rests-on-it", "The program has no JML, whose proofs would lack the field's value.", lacks_jml)
        .assumable();

pub(super) struct Move {
    /// The constructor that is called.
    shared: MethodId,
    field: FieldId,
    /// The assignment, while it stands in `shared`.
    above: Option<Site>,
}

/// What one caller gives the field.
struct Supply<'p> {
    caller: Caller<'p>,
    value: Cursor<'p>,
    /// The assignment, while it stands in the caller.
    statement: Option<Cursor<'p>>,
}

impl Move {
    fn step(&self, law: &str, program: &Program, parameters: &[Type]) -> Step {
        let method = select::signature_spelling(program, &program.class(self.shared.class).name, parameters);
        Step::on_field(law, program, self.field).with("method", method)
    }

    fn supplies<'p>(&self, program: &'p Program) -> Result<Vec<Supply<'p>>, Failure> {
        let supply = |caller: Caller<'p>| {
            let found = if self.above.is_some() {
                caller.call().and_then(|call| Some((None, call.invocation_arguments().pop()?)))
            } else {
                let mut statements = forwarding::own_statements(caller.node).into_iter();
                statements.find_map(|it| Some((Some(it), fields::assigned_value(it, self.field)?)))
            };
            let (statement, value) = found.filter(|_| !caller.node.delegates_to_this()).ok_or_else(|| {
                let [caller_name, field] =
                    [Symbol::Method(caller.constructor), Symbol::Field(self.field)].map(|it| program.show(it));
                let why = match caller.node.delegates_to_this() {
                    true => format!("`{caller_name}` calls the constructor too, and belongs to no subclass"),
                    false => format!("`{caller_name}` calls the constructor too, and does not set `{field}`"),
                };
                Failure::at(caller.node.name_place(), why)
            })?;
            Ok(Supply { caller, value, statement })
        };
        callers(program, self.shared)?.into_iter().map(supply).collect()
    }
}

fn find_up(program: &Program, step: &Step) -> Result<Move, Rejection> {
    let (shared, field) = (super::constructor(program, step)?, fields::ordinary_field(program, step, "field")?);
    let node = super::written(program, shared)?;
    if fields::is_static(program, field) {
        return Err(fields::about(program, field, "is static, so no constructor gives it its value").into());
    }
    if program.method(shared).flags.contains(Flags::VARARGS) {
        return Err(Failure::at(node.name_place(), "no parameter can follow this constructor's `...`").into());
    }
    if let Some(exit) = super::early_exit(node) {
        return Err(Failure::at(exit.place(), "this `return` may skip the end of the constructor").into());
    }
    let target = Move { shared, field, above: None };
    if target.supplies(program)?.is_empty() {
        return Err(Failure::at(node.name_place(), "no constructor calls this one").into());
    }
    Ok(target)
}

fn find_down(program: &Program, step: &Step) -> Result<Move, Rejection> {
    let (shared, field) = (super::constructor(program, step)?, fields::ordinary_field(program, step, "field")?);
    let node = super::written(program, shared)?;
    let parameter = node.parameter_variables().last().and_then(Cursor::declared);
    let is_only_assigned = |statement: &Cursor| {
        parameter.is_some()
            && fields::assigned_value(*statement, field).and_then(Cursor::symbol) == parameter
            && node.descendants().filter(|it| it.symbol() == parameter && it.language() != Language::Javadoc).count()
                == 1
            && program.signature(shared).parameters.last() == Some(program.field_type(field))
            && !program.method(shared).flags.contains(Flags::VARARGS)
            && !fields::is_static(program, field)
            && super::early_exit(node).is_none()
    };
    let Some(statement) = forwarding::own_statements(node).pop().filter(is_only_assigned) else {
        let why = format!(
            "this constructor must always end by assigning its last parameter, of the same type, to `{}`, and not use it otherwise",
            program.show(Symbol::Field(field))
        );
        return Err(Failure::at(node.name_place(), why).into());
    };
    let target = Move { shared, field, above: Some(statement.site) };
    target.supplies(program)?;
    Ok(target)
}

fn lacks_jml(program: &Program, m: &Move) -> Result<(), Failure> {
    let why = "the contracts of the constructors would no longer say which value it gets";
    if program.uses_jml() { Err(Failure::about(program, Symbol::Field(m.field), why)) } else { Ok(()) }
}

fn can_change_places(program: &Program, m: &Move) -> Result<(), Failure> {
    let (name, shared) = (program.show(Symbol::Field(m.field)), program.method_effects(m.shared));
    for Supply { caller, value, statement } in m.supplies(program)? {
        let earlier = forwarding::own_statements(caller.node).into_iter();
        let earlier = earlier.take_while(|it| statement.is_some_and(|own| own.site != it.site));
        let between: Vec<Cursor> = caller.initialisers().into_iter().chain(earlier).collect();
        for code in &between {
            let effects = code.effects();
            let is_exposed = |effect| {
                shared.leaks_this().is_some()
                    && !matches!(effect, Effect::Allocate | Effect::Declare(_) | Effect::Read(Location::Local(_)))
            };
            let finding = effects.touches_during_construction(m.field);
            if let Some(finding) = finding.or(effects.find(|effect| effect == Effect::Jump || is_exposed(effect))) {
                let why = format!("the assignment of `{name}` would change places with code that {}", finding.phrase);
                return Err(Failure::at(program.at(finding.site).place(), why));
            }
        }
        let passed = between.iter().fold(shared.clone(), |all, code| all.and(code.effects()));
        let is_shared = |local| program.method(m.shared).site.is_some_and(|site| is_within(program.at(local), site));
        let is_quiet = passed.find(|effect| !only_builds(effect, is_shared)).is_none();
        keeps_its_value(value, caller, &passed, is_quiet).map_err(|(place, how)| {
            Failure::at(place, format!("the value of `{name}` would be computed at another moment, and it {how}"))
        })?;
    }
    Ok(())
}

fn is_within(node: Cursor, outer: Site) -> bool {
    node.ancestors().any(|it| it.site == outer)
}

/// What nobody can see of an object that is still being built, and that an exception then leaves unreachable.
fn only_builds(effect: Effect, is_callee_local: impl Fn(Site) -> bool) -> bool {
    match effect {
        Effect::Write(Location::Local(local)) => is_callee_local(local),
        Effect::Read(at) => matches!(at, Location::Local(_) | Location::OwnField(_)),
        Effect::Write(Location::OwnField(_)) | Effect::Allocate | Effect::Declare(_) => true,
        _ => false,
    }
}

/// `passed` is what runs between the two moments; if that `is_quiet`, the value may have any effect.
fn keeps_its_value(value: Cursor, caller: Caller, passed: &Effects, is_quiet: bool) -> Result<(), (Place, String)> {
    let program = value.program;
    if let Some(this) = value.use_of_this() {
        return Err((this.place(), "uses the object that is being built".to_owned()));
    }
    let is_unsteady = |node: &Cursor| {
        let Some(Symbol::Local(variable)) = node.symbol() else { return false };
        let is_assigned = |usage: Cursor| usage.symbol() == node.symbol() && usage.is_written();
        !is_within(program.at(variable), value.site)
            && (caller.node.parameter_variables().all(|it| it.site != variable)
                || caller.node.descendants().any(is_assigned))
    };
    if let Some(local) = value.descendants().find(is_unsteady) {
        return Err((local.place(), format!("uses `{}`, which is no parameter that keeps its value", local.text())));
    }
    let effects = value.effects();
    let unboxes = value.expected_type().is_some_and(|ty| ty.is_primitive()) && !value.is_never_null();
    match effects.observable().or(effects.conflict(passed).map(|(own, _)| own)) {
        _ if is_quiet => Ok(()),
        Some(finding) => Err((program.at(finding.site).place(), finding.phrase.clone())),
        None if unboxes => Err((value.place(), "throws if it is null".to_owned())),
        None => Ok(()),
    }
}

/// Adds an item to the parenthesised list that ends at `end`.
fn append(list: &[Cursor], end: Place, item: Code, edits: &mut Edits) {
    match list.last() {
        Some(&last) => edits.suffix(last, code![", ", item]),
        None => edits.insert(end.file, end.span.end - 1, item),
    }
}

/// The `Declaration`s of a constructor's parameters.
fn parameters(constructor: Cursor<'_>) -> Vec<Cursor<'_>> {
    constructor.parameter_variables().map(fields::declaration_of).collect()
}

/// The value, cast where a call would not convert it as the assignment did, or might pick another constructor.
fn argument(m: &Move, caller: Caller, value: Cursor) -> Code {
    let program = value.program;
    let wanted = program.field_type_in(&program.this_type(caller.constructor.class), m.field);
    // An assignment narrows a constant, and a call does not.
    let narrowed = program.unboxed(&wanted).filter(|_| program.is_assignable(&value.ty(), &wanted) == Ok(false));
    let mut casts: Vec<Type> = narrowed.map(Type::Primitive).into_iter().collect();

    let arity = |constructor| program.signature(constructor).parameters.len();
    let has_rival =
        hierarchy::constructors(program, m.shared.class).into_iter().any(|it| arity(it) == arity(m.shared) + 1);
    let has_own_type = match (value.node(), value.symbol()) {
        (Node::Call { .. }, Some(Symbol::Method(callee))) => program.method(callee).type_parameters.is_empty(),
        (Node::New { ty, .. }, _) => ty.is_some_and(|ty| !value.to(ty).text().ends_with("<>")),
        (node, _) => {
            wanted.is_primitive()
                || matches!(
                    node,
                    Node::Name(_) | Node::Select { .. } | Node::Literal(_) | Node::Cast { .. } | Node::Binary { .. }
                )
        }
    };
    if has_rival && casts.first().map_or(!has_own_type || value.ty() != wanted, |ty| *ty != wanted) {
        casts.push(wanted);
    }
    let operand = if casts.is_empty() { Code::copy(value) } else { Code::operand(value, Precedence::Postfix) };
    casts.into_iter().fold(operand, |operand, ty| code!["(", ty, ") ", operand])
}

fn move_up(program: &Program, m: &Move) -> Result<Edits, Failure> {
    let (mut edits, node) = (Edits::default(), super::written(program, m.shared)?);
    let (Node::Method(parts), Some(body)) = (node.node(), hierarchy::body(node)) else { return Ok(edits) };
    let field = program.field(m.field).name;
    let is_taken = node.descendants().any(|it| it.ident().is_some_and(|ident| ident.name == field));
    let name = fields::unused_names(program, field).next().filter(|_| is_taken).unwrap_or_else(|| field.to_string());
    let parameter = code![program.field_type(m.field).clone(), " ", name.as_str()];
    append(&parameters(node), node.place_of(parts.parameter_list.unwrap_or(node.span())), parameter, &mut edits);
    edits.append_to_block(body, code!["this.", Code::name(Symbol::Field(m.field)), " = ", name, ";"]);
    for Supply { caller, value, statement } in m.supplies(program)? {
        let argument = argument(m, caller, value);
        let first = forwarding::own_statements(caller.node).first().map(|it| it.site);
        match (caller.call(), statement) {
            (None, Some(statement)) if first == Some(statement.site) => {
                edits.replace(statement.place(), code!["super(", argument, ");"]);
                continue;
            }
            (Some(call), _) => append(&call.invocation_arguments(), call.place(), argument, &mut edits),
            (None, _) => caller.prepend(code!["super(", argument, ");"], &mut edits),
        }
        statement.into_iter().for_each(|statement| edits.remove(statement.place()));
    }
    Ok(edits)
}

fn move_down(program: &Program, m: &Move) -> Result<Edits, Failure> {
    let (mut edits, node) = (Edits::default(), super::written(program, m.shared)?);
    let remove_last = |list: &[Cursor], edits: &mut Edits| {
        edits.remove_from_list(list, |item| list.last().is_some_and(|last| last.site == item.site));
    };
    remove_last(&parameters(node), &mut edits);
    let parameter = node.parameter_variables().last().and_then(Cursor::declared);
    for tag in javadoc::references(node).filter(|tag| tag.symbol() == parameter) {
        javadoc::remove_tag(&mut edits, tag, &["@param"]);
    }
    m.above.into_iter().for_each(|statement| edits.remove(program.at(statement).place()));
    for Supply { caller, value, .. } in m.supplies(program)? {
        let Some(call) = caller.call() else { continue };
        let assignment = code!["this.", Code::name(Symbol::Field(m.field)), " = ", value, ";"];
        let arguments = call.invocation_arguments();
        match call.parent().filter(|_| arguments.len() == 1 && call.text().starts_with("super")) {
            Some(statement) => edits.replace(statement.place(), assignment),
            None => {
                remove_last(&arguments, &mut edits);
                caller.prepend(assignment, &mut edits);
            }
        }
    }
    Ok(edits)
}
