//! `x::m`  =  `a -> x.m(a)`, `C::m`  =  `(c, a) -> c.m(a)` or `a -> C.m(a)`, `C::new`  =  `a -> new C(a)`

use super::expression::{Expression, writable_type};
use super::locals::name_of;
use super::naming::{self, naming_step};
use super::null_checks::{is_instance_member, is_known_object, null_check};
use super::order::{Route, is_never_reassigned};
use super::pieces::{KEYS, Picked, counterpart, in_place, step_on, trial};
use super::qualify_name::object_of;
use super::roles::{is_type, statement_around};
use crate::prelude::*;

const OBJECT_IS_FIXED: &str =
    "The object before `::` is the same whenever it is evaluated, and a null throws as early.";

const IS_NOT_SERIALIZED: Proviso<Picked> = proviso(
    "function-is-not-serializable",
    "The function has no serial form, which names its method.",
    |program, picked| picked.each(program).try_for_each(is_not_serializable),
);

pub(super) const ELIMINATE: Law<Picked> = Law {
    name: "eliminate-method-reference",
    inverse: "introduce-method-reference",
    summary: "Turns a method reference into a lambda that calls the method.",
    keys: KEYS,
    find: |program, step| {
        Picked::nodes(program, step, "a reference to a method or a constructor", |it| Reference::of(it).is_some())
    },
    provisos: &[
        proviso("object-is-fixed", OBJECT_IS_FIXED, |program, picked| {
            picked.each(program).filter_map(Reference::of).try_for_each(|it| it.checked_statement().map(drop))
        }),
        IS_NOT_SERIALIZED,
    ],
    edit: |program, picked| picked.edit(program, eliminate),
    undo: restoring_steps,
};

pub(super) const INTRODUCE: Law<Picked> = Law {
    name: "introduce-method-reference",
    inverse: "eliminate-method-reference",
    summary: "Turns a lambda that only passes its parameters on into a method reference.",
    keys: KEYS,
    find: |program, step| {
        Picked::nodes(program, step, "a lambda that only passes its parameters on", |it| Forwarding::of(it).is_some())
    },
    provisos: &[
        proviso("object-is-fixed", OBJECT_IS_FIXED, |program, picked| {
            let mut objects = picked.each(program).filter_map(|lambda| Forwarding::of(lambda)?.object());
            let after = picked.edit(program, introduce).and_then(|edits| trial(program, &edits));
            let is_sure = |object| is_fixed(object, after.as_ref().unwrap_or(program)) && is_known_object(object);
            objects.find(|&it| !is_sure(it)).map_or(Ok(()), |it| Err(unfixed(it)))
        }),
        IS_NOT_SERIALIZED,
    ],
    edit: |program, picked| picked.edit(program, introduce),
    undo: |program, picked| picked.undo(program, introduce, in_place, |_, new| step_on(ELIMINATE_NAME, new)),
};

const ELIMINATE_NAME: &str = "eliminate-method-reference";

/// The step that gives a use of a method a list of arguments, if it is a reference to the method.
pub(crate) fn lambda_step(usage: Cursor) -> Option<Step> {
    Reference::of(usage).and_then(|_| Step::on_code(ELIMINATE_NAME, usage))
}

struct Reference<'p> {
    whole: Cursor<'p>,
    target: Cursor<'p>,
    type_arguments: Vec<Cursor<'p>>,
    method: MethodId,
    /// Of the function.
    parameters: Vec<Type>,
}

impl<'p> Reference<'p> {
    fn of(whole: Cursor<'p>) -> Option<Reference<'p>> {
        let (Node::MethodReference { target, type_arguments, .. }, Some(Symbol::Method(method))) =
            (whole.node(), whole.symbol())
        else {
            return None;
        };
        let (_, function) = whole.program.function_type(&whole.ty())?;
        let type_arguments = type_arguments.iter().map(|&it| whole.to(it)).collect();
        Some(Reference { whole, target: whole.to(*target), type_arguments, method, parameters: function.parameters })
    }

    /// Whether the function's first parameter is the object.
    fn takes_object(&self) -> bool {
        is_type(self.target) && is_instance_member(self.whole)
    }

    /// The statement before which the object must be checked for null, if it must.
    fn checked_statement(&self) -> Result<Option<Cursor<'p>>, Failure> {
        let is_fixed = is_fixed(self.target, self.whole.program);
        if is_type(self.target) || is_fixed && is_known_object(self.target) {
            return Ok(None);
        }
        if !is_fixed {
            return Err(naming_step(self.target).into_iter().fold(unfixed(self.target), Failure::prepare_with));
        }
        let can_go_first = |statement: &Cursor<'p>| {
            let route = Route::to(self.whole, &[*statement]);
            !route.is_conditional && route.conflict(&self.whole.effects()).is_none()
        };
        statement_around(self.whole).filter(can_go_first).map(Some).ok_or_else(|| {
            let why = format!("this throws at once if `{}` is null, and a lambda would not", self.target.text());
            Failure::at(self.whole.place(), why)
        })
    }

    fn parameter_names(&self) -> Vec<String> {
        let program = self.whole.program;
        let declared = program.method(self.method).site.into_iter().flat_map(|it| program.at(it).parameter_variables());
        let object = self.takes_object().then_some(None);
        let mut stems = object.into_iter().chain(declared.map(|it| Some(name_of(it).to_string())));
        let mut names: Vec<String> = Vec::new();
        for ty in &self.parameters {
            let stem = stems.next().flatten().unwrap_or_else(|| naming::stem_for_type(program, ty));
            let is_taken =
                |name: Name| names.iter().any(|it| *it == *name) || self.whole.lookup_variable(name) != Ok(None);
            names.push(naming::numbered(&stem, is_taken));
        }
        names
    }

    fn lambda(&self, has_types: bool) -> Expression {
        let (program, names) = (self.whole.program, self.parameter_names());
        let (object, passed) = names.split_at(usize::from(self.takes_object()).min(names.len()));
        let type_arguments = match self.type_arguments.as_slice() {
            [] => Code::default(),
            written => code!["<", Code::join(written.iter().copied(), ", "), ">"],
        };
        let name = Code::alias(self.whole, program.text(self.whole.name_place()));
        let callee = if program.method(self.method).flags.contains(Flags::CONSTRUCTOR) {
            let is_inferred = !program.class(self.method.class).type_parameters.is_empty()
                && !matches!(self.target.node(), Node::GenericType { .. });
            code![name, " ", type_arguments, self.target, if is_inferred { "<>" } else { "" }]
        } else {
            let receiver = object.first().map_or_else(|| code![self.target], |it| code![it.as_str()]);
            code![receiver, ".", type_arguments, name]
        };
        let declare = |(name, ty): (&String, &Type)| match has_types {
            true => code![writable_type(program, ty), " ", name.as_str()],
            false => code![name.as_str()],
        };
        let head = Code::join(names.iter().zip(&self.parameters).map(declare), ", ");
        let head = head.parenthesized_if(has_types || names.len() != 1);
        Expression::function(code![head, " -> ", callee, "(", passed.join(", "), ")"], self.whole.ty())
    }

    /// A reference can tell inference the types of the parameters, where a lambda must write them.
    fn needs_types(&self) -> bool {
        let (program, mut edits) = (self.whole.program, Edits::default());
        self.lambda(false).replace(self.whole, &mut edits);
        let Ok(after) = trial(program, &edits) else { return true };
        let shown = |program: &Program, types: &[Type]| Vec::from_iter(types.iter().map(|it| program.show_type(it)));
        counterpart(&after, self.whole.with_parentheses())
            .and_then(Cursor::invocation)
            .is_none_or(|function| shown(&after, &function.signature.parameters) != shown(program, &self.parameters))
    }
}

/// Whether the expression has the same value at any later time, and no effect. `with_reference` is the version of
/// the program in which it stands before `::`.
fn is_fixed(object: Cursor, with_reference: &Program) -> bool {
    let (program, object) = (object.program, object.without_parentheses());
    match (object.node(), object.symbol()) {
        (Node::This { .. } | Node::Super { .. } | Node::Literal(_), _) => true,
        (Node::Name(_), Some(Symbol::Local(variable))) => is_never_reassigned(program, variable),
        // An initialiser, and what it calls, may run before the field has its value.
        (Node::Name(_) | Node::Select { .. }, Some(Symbol::Field(field))) => {
            object.children().all(|it| is_type(it) || matches!(it.node(), Node::This { .. }))
                && program.only_value(Symbol::Field(field)).is_some()
                && matches!(object.member().node(), Node::Method(_))
                && object.effects().observable().is_none()
                && (program.is_constant_field(field) || with_reference.early_use(field).is_none())
        }
        _ => false,
    }
}

fn unfixed(object: Cursor) -> Failure {
    let why = "is evaluated once for a method reference, and at each call for a lambda";
    Failure::at(object.place(), format!("`{}` {why}", layout::one_line(object)))
}

fn is_not_serializable(function: Cursor) -> Result<(), Failure> {
    let serializable = Type::raw(ClassId("java/io/Serializable".into()));
    match function.program.is_subtype(&function.ty(), &serializable) {
        Ok(false) => Ok(()),
        _ => Err(Failure::at(function.place(), "this function is `Serializable`, and its serial form would change")),
    }
}

fn eliminate(piece: &[Cursor], (): &(), edits: &mut Edits) -> Result<(), Failure> {
    let Some(reference) = Reference::of(piece[0]) else { return Ok(()) };
    reference.lambda(reference.needs_types()).replace(reference.whole, edits);
    if let Some(statement) = reference.checked_statement()? {
        let rest = Code::copy_with(statement, edits.take_within(statement.place()));
        edits.replace_statement(statement, vec![null_check(code![reference.target]), rest]);
    }
    Ok(())
}

/// The last lambda comes first, so that a step does not change what `occurrence` picks in the next.
fn restoring_steps(program: &Program, picked: &Picked) -> Vec<Step> {
    let Some(rewrite) = picked.edit(program, eliminate).ok().and_then(|edits| edits.apply(program).ok()) else {
        return Vec::new();
    };
    let was_reference = |call: &Cursor| {
        matches!(call.node(), Node::Call { .. } | Node::New { .. })
            && rewrite.former(*call).is_some_and(|it| matches!(it.node(), Node::MethodReference { .. }))
    };
    let calls = rewrite.files.iter().flat_map(|&file| rewrite.after.unit(file).descendants()).filter(was_reference);
    let mut steps =
        Vec::from_iter(calls.filter_map(|call| Step::on_code("introduce-method-reference", call.parent()?)));
    steps.reverse();
    steps
}

/// The `Call` or `New` that is the whole body of a lambda, and is given its parameters in their order.
struct Forwarding<'p> {
    call: Cursor<'p>,
    target: Option<Cursor<'p>>,
    /// The first parameter, where that is the object of the call.
    first: Option<Cursor<'p>>,
}

impl<'p> Forwarding<'p> {
    fn of(lambda: Cursor<'p>) -> Option<Forwarding<'p>> {
        let Node::Lambda { parameters, body } = lambda.node() else { return None };
        let call = lambda.to(*body).without_parentheses();
        let target = match *call.node() {
            Node::Call { target, .. } => target.map(|it| call.to(it)),
            Node::New { outer: None, body: None, ty, .. } => Some(call.to(ty?)),
            _ => return None,
        };
        let variables = Vec::from_iter(parameters.iter().filter_map(|&it| lambda.to(it).children().last()));
        let arguments = call.invocation_arguments();
        let takes_object = variables.len() == arguments.len() + 1 && is_instance_member(call);
        let passed = target.filter(|_| takes_object).into_iter().chain(arguments);
        let is_forwarded = passed.map(|it| it.symbol()).eq(variables.iter().map(|it| Some(Symbol::Local(it.site))));
        let names_parameter = |it: Cursor| variables.iter().any(|own| it.symbol() == Some(Symbol::Local(own.site)));
        let is_apart = takes_object || !target.into_iter().flat_map(Cursor::descendants).any(names_parameter);
        let first = variables.first().copied().filter(|_| takes_object);
        (is_forwarded && is_apart).then_some(Forwarding { call, target, first })
    }

    fn object(&self) -> Option<Cursor<'p>> {
        self.target.filter(|&target| self.first.is_none() && !is_type(target))
    }

    fn qualifier(&self) -> Option<Code> {
        let (call, Some(Symbol::Method(method))) = (self.call, self.call.symbol()) else { return None };
        Some(match (self.first, self.target.map(|it| (it, it.node())), call.receiver()) {
            (Some(first), ..) => code![call.program.erasure(&first.ty())],
            (_, Some((ty, Node::GenericType { base, arguments })), _) if arguments.is_empty() => code![ty.to(*base)],
            (_, Some((target, _)), _) => code![target],
            (_, _, Some(Receiver::Enclosing(class))) if is_instance_member(call) => object_of(call, class).code,
            _ => code![Type::raw(method.class)],
        })
    }
}

fn introduce(piece: &[Cursor], (): &(), edits: &mut Edits) -> Result<(), Failure> {
    let unknown = || Failure::at(piece[0].place(), "what this lambda calls cannot be told");
    let forwarding = Forwarding::of(piece[0]).ok_or_else(unknown)?;
    let call = forwarding.call;
    let (name, type_arguments) = match call.node() {
        Node::Call { name, type_arguments, .. } => (name.name.as_str(), type_arguments.as_slice()),
        _ => ("new", [].as_slice()),
    };
    let written = Code::join(type_arguments.iter().map(|&it| call.to(it)), ", ");
    let written = if written.is_empty() { written } else { code!["<", written, ">"] };
    edits.replace(
        piece[0].place(),
        code![forwarding.qualifier().ok_or_else(unknown)?, "::", written, Code::alias(call, name)],
    );
    Ok(())
}
