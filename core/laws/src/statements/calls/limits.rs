//! What keeps a body from standing in the place of a call, whatever the arguments.

use jmlaw_model::effects::{Effect, Location};

use super::call::{Call, Object, is_super_call, target_of};
use crate::prelude::*;
use crate::statements::order::{Route, wrapping_arithmetic};

pub(super) fn body_is_known(call: &Call) -> Result<(), Failure> {
    let (program, name) = (call.at.program, call.name());
    if is_super_call(call.at) || !program.is_virtual(call.callee) || call.flags().contains(Flags::FINAL) {
        return Ok(());
    }
    let through =
        call.at.receiver_class().filter(|&it| program.is_subclass(it, call.callee.class)).unwrap_or(call.callee.class);
    let mut bodies =
        program.class_and_subclasses(through).into_iter().map(|class| program.dispatch(class, call.callee));
    if let Some(other) = bodies.find(|&other| other != call.callee) {
        let why = format!("this call of `{name}` may run `{}` instead", program.show(Symbol::Method(other)));
        return Err(Failure::at(call.at.name_place(), why));
    }
    if program.proxy_of(through).is_some() {
        let why = format!("the sources make a proxy that may run its handler in the place of `{name}`");
        return Err(Failure::at(call.at.name_place(), why));
    }
    match program.has_unseen_overriders(call.callee) {
        Some(_) => Err(Failure::at(call.at.name_place(), format!("code outside the build may override `{name}`"))),
        None => Ok(()),
    }
}

/// Why the call's initialising of the callee's class can be seen, if it may be the first use of that class.
pub(super) fn pending_initialisation(call: &Call) -> Option<String> {
    let (program, class) = (call.at.program, call.callee.class);
    let is_running = call.at.enclosing_class().is_some_and(|own| program.initialised_with(own).contains(&class));
    (call.flags().contains(Flags::STATIC) && !is_running).then(|| program.observable_initialisation(class))?
}

pub(super) fn class_is_initialised(call: &Call) -> Result<(), Failure> {
    match pending_initialisation(call).filter(|_| first_static_use(call).is_none()) {
        Some(why) => Err(Failure::at(
            call.at.name_place(),
            format!("this call may initialise the class of `{}`, and {why}", call.name()),
        )),
        None => Ok(()),
    }
}

/// A use in the body that initialises the class just as the call did, before anything that could tell.
pub(super) fn first_static_use<'p>(call: &Call<'p>) -> Option<Cursor<'p>> {
    let (program, class) = (call.at.program, call.callee.class);
    let initialises = |usage: &Cursor| match usage.symbol() {
        Some(Symbol::Field(field)) => {
            field.class == class
                && program.field(field).flags.contains(Flags::STATIC)
                && !program.is_constant_field(field)
        }
        Some(Symbol::Method(method)) => method.class == class && program.method(method).flags.contains(Flags::STATIC),
        _ => false,
    };
    let is_unseen = |effect| matches!(effect, Effect::Read(Location::Local(_)) | Effect::Declare(_) | Effect::Allocate);
    call.body.descendants().filter(initialises).find_map(|usage| first_operation(call, usage, &is_unseen))
}

/// The operation that a use of a member belongs to (itself, or the assignment to it), if it is always reached and
/// all that runs before it passes the test.
pub(super) fn first_operation<'p>(
    call: &Call<'p>,
    usage: Cursor<'p>,
    is_unseen: &dyn Fn(Effect) -> bool,
) -> Option<Cursor<'p>> {
    let assignment = usage.parent().filter(|_| !usage.is_read());
    let operands: Vec<Cursor> = match assignment {
        Some(assignment) => assignment.children().skip(1).collect(),
        None => usage
            .children()
            .skip(usize::from(target_of(usage).is_some() || matches!(usage.node(), Node::Select { .. })))
            .collect(),
    };
    let route = Route::to(usage, &call.statements);
    let mut before = route.effects().chain(operands.into_iter().map(Cursor::effects_as_operand));
    let is_first = usage.language() == Language::Java
        && !route.is_conditional
        && before.all(|it| it.find(|effect| !is_unseen(effect)).is_none());
    is_first.then_some(assignment.unwrap_or(usage))
}

pub(super) fn body_can_move(call: &Call) -> Result<(), Failure> {
    let name = call.name();
    let fault = call.body.descendants().find_map(|node| Some((node, fault_of(call, node)?)));
    if let Some((node, fault)) = fault {
        let place = Some(node.name_place()).filter(|place| !place.span.is_empty()).unwrap_or(node.place());
        return Err(Failure::at(place, format!("the body of `{name}` {fault}")));
    }
    match wrapping_arithmetic(call.body)
        .filter(|_| call.at.language() == Language::Jml && call.method.language() == Language::Java)
    {
        Some(_) => Err(Failure::at(
            call.at.name_place(),
            format!("the arithmetic of `{name}` wraps around, and in this contract it would not"),
        )),
        None => Ok(()),
    }
}

fn fault_of(call: &Call, node: Cursor) -> Option<&'static str> {
    let (program, owner) = (node.program, call.callee.class);
    let is_on_own_object = matches!(call.object, Object::Enclosing(class) if call.at.enclosing_class() == Some(class));
    let stays_in_class = matches!(call.object, Object::Enclosing(class) if class == owner);
    let on_this = node.stands_on_object_of(owner);
    match node.node() {
        Node::Builtin { .. } if call.method.language() == Language::Java => Some("has JML that speaks of its own call"),
        Node::Call { .. } if node.inspects_its_method() => Some("asks which method is running"),
        Node::Call { .. } if node.inspects_its_class() && call.at.enclosing_class() != Some(owner) => {
            Some("asks which class it stands in")
        }
        Node::Super { .. } if on_this && !is_on_own_object => Some("uses `super`, which only its own object can"),
        Node::Class(_) if has_identity(node) => Some("declares a class that a copy of it could not stand for"),
        Node::Class(_) if !matches!(call.object, Object::None) && !is_on_own_object => {
            Some("declares a class, which belongs to its own object")
        }
        Node::New { .. } | Node::MethodReference { .. } if on_this && !is_on_own_object => {
            Some("creates an inner object of its own object")
        }
        _ if !on_this
            && !stays_in_class
            && program.class_and_outer_classes(owner).skip(1).any(|outer| node.stands_on_object_of(outer)) =>
        {
            Some("uses the object around its own")
        }
        _ => generic_fault(call, node),
    }
}

/// Whether it shows which of two equal declarations an object's class comes from: by its name, its static state, its
/// serial form or `getClass()`.
fn has_identity(class: Cursor) -> bool {
    let (program, Some(id)) = (class.program, class.declared_class()) else { return true };
    let has_state = program
        .initialisers(id, true)
        .iter()
        .any(|it| !matches!(it.declared(), Some(Symbol::Field(field)) if program.is_constant_field(field)));
    let is_variable = |field: &FieldId| program.field(*field).flags & (Flags::STATIC | Flags::FINAL) == Flags::STATIC;
    let asks = |it: Cursor| matches!(it.node(), Node::Call { name, .. } if name.name == "getClass");
    has_state
        || class.descendants().any(asks)
        || program.class(id).kind != ClassKind::Anonymous
        || program.fields(id).iter().any(is_variable)
        || program.is_subclass(id, ClassId("java/io/Serializable".into()))
}

/// With a type argument in the place of a type variable, javac checks what the erased body left unchecked.
fn generic_fault(call: &Call, node: Cursor) -> Option<&'static str> {
    let program = node.program;
    if let (Node::Name(_), Some(Symbol::TypeVariable(variable))) = (node.node(), node.symbol()) {
        let is_callees =
            variable.owner().0 == Symbol::Method(call.callee) && !call.method.span().contains(call.at.span());
        let is_writable = match call.view.iter().find(|pair| pair.0 == variable) {
            Some((_, ty)) => {
                !matches!(ty, Type::Wildcard { .. } | Type::Intersection(_))
                    && program.denotable(ty).as_ref() == Some(ty)
            }
            None => !is_callees,
        };
        return (!is_writable).then_some("names a type variable whose argument cannot be written here");
    }
    let is_value = matches!(node.node(), Node::Cast { .. } | Node::Name(_) | Node::Select { .. } | Node::Call { .. });
    let ty = (is_value && !call.view.is_empty()).then(|| node.ty())?;
    let is_parameter =
        matches!(node.symbol(), Some(Symbol::Local(it)) if program.at(it).parameter_position().is_some());
    let is_checked = matches!(node.node(), Node::Cast { .. }) || (matches!(ty, Type::Array(_)) && !is_parameter);
    (is_checked && program.erasure(&ty) != program.erasure(&ty.substitute(&call.view)))
        .then_some("has an unchecked generic type, which would be checked here and may then throw")
}
