//! `m(S x, T y)  ... m(a, b)`  =  `m(S x)  ... m(a)`, where nothing uses `y`, and `b` has no effect.

use jmlaw_model::contracts::Nullity;
use jmlaw_syntax::Fragment;

use super::family::{self, Family, SIGNATURE_IS_FREE};
use super::parameter_lists::{ARE_WRITTEN, List, Parameter};
use super::{PARAMETER, TYPE, javadoc};
use crate::prelude::*;

const HAS_NO_EFFECT: &str = "In every call, the argument has no effect and cannot throw.";

pub(super) const ELIMINATE: Law<Parameter> = Law {
    name: "eliminate-parameter",
    inverse: "introduce-parameter",
    summary: "Removes a parameter that nothing uses, from the whole override family and from every call.",
    keys: &[CLASS, METHOD, PARAMETER],
    find: Parameter::find,
    provisos: &[
        proviso("lists-are-written", ARE_WRITTEN, |program, it| it.lists_are_written(program)),
        proviso("signature-is-free", SIGNATURE_IS_FREE, |program, it| {
            it.signature_is_free(program, |types| without(types, it))
        }),
        proviso("parameter-is-unused", "No body or contract uses it, but to pass it on as itself.", is_unused),
        proviso("argument-has-no-effect", HAS_NO_EFFECT, |program, it| {
            removed_arguments(program, it)?.into_iter().try_for_each(|it| has_no_effect(it, it))
        }),
    ],
    edit: eliminate,
    undo: undo_elimination,
};

pub(super) const INTRODUCE: Law<Introduction> = Law {
    name: "introduce-parameter",
    inverse: "eliminate-parameter",
    summary: "Adds a parameter to the whole override family, and an argument to every call.",
    keys: &[
        CLASS,
        METHOD,
        PARAMETER,
        TYPE,
        Key::text("argument"),
        Key::required("position", Shape::Position).optional(),
    ],
    find: find_introduction,
    provisos: &[
        proviso("lists-are-written", ARE_WRITTEN, |program, it| it.parameter.lists_are_written(program)),
        proviso("signature-is-free", SIGNATURE_IS_FREE, |program, it| {
            it.parameter.signature_is_free(program, |types| it.add_to(types))
        }),
        proviso("name-is-free", "No parameter or local in the family has the name.", name_is_free),
        proviso("argument-has-no-effect", HAS_NO_EFFECT, new_argument_has_no_effect),
    ],
    edit: |program, it| introduce(program, it, may_be_null(program, it)?),
    undo: |program, it| {
        vec![
            it.parameter
                .step_after("eliminate-parameter", program, |types| it.add_to(types))
                .with("parameter", it.name.as_str()),
        ]
    },
};

fn without(types: &mut Vec<Type>, parameter: &Parameter) {
    types.drain(parameter.position..types.len().min(parameter.position + 1));
}

/// The positions that stand for the parameter in a list: with varargs, all the last ones.
fn positions(program: &Program, parameter: &Parameter, list: &List) -> std::ops::Range<usize> {
    let end =
        if parameter.is_variadic(program, parameter.position) { list.items.len() } else { parameter.position + 1 };
    parameter.position.min(list.items.len())..end.min(list.items.len())
}

fn removed_arguments<'p>(program: &'p Program, parameter: &Parameter) -> Result<Vec<Cursor<'p>>, Failure> {
    Ok(parameter
        .calls(program)?
        .iter()
        .flat_map(|call| call.items[positions(program, parameter, call)].to_vec())
        .collect())
}

/// The parameter's variables in the family's methods and lambdas.
fn variables<'p>(program: &'p Program, parameter: &Parameter) -> Result<Vec<Cursor<'p>>, Failure> {
    let declared = parameter.lists(program)?.into_iter().filter_map(|list| list.items.get(parameter.position).copied());
    let parts = declared.filter(|it| matches!(it.node(), Node::Declaration(_))).flat_map(Cursor::children);
    Ok(parts.filter(|it| matches!(it.node(), Node::Variable { .. })).collect())
}

fn is_unused(program: &Program, parameter: &Parameter) -> Result<(), Failure> {
    let passed: Vec<Site> =
        removed_arguments(program, parameter)?.into_iter().flat_map(Cursor::descendants).map(|it| it.site).collect();
    for variable in variables(program, parameter)?.into_iter().filter_map(Cursor::declared) {
        let mut uses = uses(program, variable)?.into_iter();
        if let Some(usage) = uses.find(|it| it.language() != Language::Javadoc && !passed.contains(&it.site)) {
            return Err(Failure::at(usage.place(), format!("`{}` is used here", usage.text())));
        }
    }
    Ok(())
}

/// Whether the expression is an argument that has no effect, that nothing reads, and that keeps its parameter's nullity.
pub(crate) fn is_ignored_argument(argument: Cursor) -> bool {
    let (program, call) = (argument.program, argument.parent().unwrap_or(argument));
    let position = call.invocation_arguments().iter().position(|it| it.site == argument.site);
    let (Some(position), Some(Symbol::Method(method))) = (position, call.symbol()) else { return false };
    let parameter = Parameter { family: Family { method, members: program.override_family(method) }, position };
    let is_seen_whole = |&member: &MethodId| {
        let variable = parameter.variable(program, member).and_then(Cursor::declared);
        variable.is_some_and(|it| !program.is_non_null(it) || is_promised_non_null(argument))
            && !program.method(member).flags.intersects(Flags::NATIVE | Flags::VARARGS)
            && program.has_unseen_overriders(member).is_none()
    };
    parameter.family.members.iter().all(is_seen_whole)
        && parameter.lists_are_written(program).is_ok()
        && is_unused(program, &parameter).is_ok()
        && removed_arguments(program, &parameter)
            .is_ok_and(|all| all.into_iter().all(|it| has_no_effect(it, it).is_ok()))
}

fn is_promised_non_null(argument: Cursor) -> bool {
    argument.is_never_null() || argument.symbol().is_some_and(|it| argument.program.is_non_null(it))
}

/// `shown` is where a failure points.
fn has_no_effect(argument: Cursor, shown: Cursor) -> Result<(), Failure> {
    let effect = argument.effects_as_operand().observable().map(|finding| finding.phrase.clone());
    let effect = effect.filter(|_| argument.language() == Language::Java);
    effect.map_or(Ok(()), |what| {
        Err(Failure::at(shown.place(), format!("the argument `{}` {what}", layout::one_line(argument))))
    })
}

fn eliminate(program: &Program, parameter: &Parameter) -> Result<Edits, Failure> {
    let mut edits = Edits::default();
    for list in parameter.lists(program)? {
        let positions = positions(program, parameter, &list);
        if !positions.is_empty() {
            list.remove(&mut edits, positions.start, positions.end - 1);
        }
        let own = list.owner.parameter_variables().nth(parameter.position).and_then(Cursor::declared);
        let tags = javadoc::references(list.owner).filter(|tag| own.is_some() && tag.symbol() == own);
        tags.for_each(|tag| javadoc::remove_tag(&mut edits, tag, &["@param"]));
    }
    Ok(edits)
}

/// Since nothing reads the argument, any value serves where the calls gave different ones.
fn undo_elimination(program: &Program, parameter: &Parameter) -> Vec<Step> {
    let ty = &parameter.types(program)[parameter.position];
    let arguments = removed_arguments(program, parameter).unwrap_or_default();
    let literal =
        arguments.into_iter().find(|it| matches!(it.node(), Node::Literal(_)) && !matches!(ty, Type::Array(_)));
    let spelling = select::type_text(program, ty);
    let method = parameter.family.method;
    let is_overloaded = program.methods_named(method.class, program.method(method).name).len() > 1;
    let default = match spelling.as_str() {
        "boolean" => "false".to_owned(),
        "byte" | "short" | "char" => format!("({spelling}) 0"),
        _ if ty.is_primitive() => "0".to_owned(),
        // A bare `null` fits every overload.
        _ if is_overloaded => format!("({spelling}) null"),
        _ => "null".to_owned(),
    };
    let step = parameter.step_after("introduce-parameter", program, |types| without(types, parameter));
    let step = step.with("parameter", parameter.name(program)).with("type", spelling);
    vec![step.with("argument", literal.map_or(default, layout::one_line)).with("position", parameter.position + 1)]
}

pub(super) struct Introduction {
    /// With the position that the new parameter gets.
    parameter: Parameter,
    name: Name,
    ty: Type,
    is_nullable: bool,
    argument: String,
}

impl Introduction {
    fn add_to(&self, types: &mut Vec<Type>) {
        types.insert(self.parameter.position.min(types.len()), self.ty.clone());
    }

    /// Each new argument in a trial of the step, with the call as it stands now.
    fn try_arguments<T>(&self, program: &Program, judge: impl Fn(Cursor, Cursor) -> T) -> Result<Vec<T>, Failure> {
        let calls: Vec<Site> = self.parameter.calls(program)?.iter().map(|call| call.owner.site).collect();
        let subject = Symbol::Method(self.parameter.family.method);
        let trial =
            introduce(program, self, false)?.apply(program).map_err(|why| Failure::about(program, subject, why))?;
        let nodes = trial.files.iter().flat_map(|&file| trial.after.unit(file).descendants());
        let judged = nodes.filter_map(|call| {
            let argument = *call.invocation_arguments().get(self.parameter.position)?;
            Some(judge(argument, trial.former(call).filter(|former| calls.contains(&former.site))?))
        });
        Ok(judged.collect())
    }
}

fn find_introduction(program: &Program, step: &Step) -> Result<Introduction, Rejection> {
    let family = Family::find(program, step)?;
    let (method, declaration) = (family.method, select::declaration(program, Symbol::Method(family.method))?);
    let last = program.signature(method).parameters.len()
        + usize::from(!program.method(method).flags.contains(Flags::VARARGS));
    let position = Some(select::position(step, "position").unwrap_or(last)).filter(|it| (1..=last).contains(it));
    let position =
        position.ok_or_else(|| Rejection::bad_key("position", format!("the position must be from 1 to {last}")))? - 1;
    let written = select::text(step, "type")?;
    let bare = written
        .rsplit_once("nullable")
        .map(|(_, rest)| rest.trim_start_matches([' ', '@', '*', '/']))
        .filter(|_| written.contains(' '));
    let ty = select::ty(
        &Step::new(&step.name).with("type", bare.unwrap_or(written)),
        "type",
        declaration.children().last().unwrap_or(declaration),
    )?;
    if ty.any(&mut |part| *part == Type::Void) {
        return Err(Rejection::bad_key("type", "no parameter can be `void`"));
    }
    select::fragment(step, "argument", Fragment::Expression)?;
    let introduction = Introduction {
        parameter: Parameter { family, position },
        name: select::identifier(step, "parameter")?,
        ty,
        is_nullable: bare.is_some(),
        argument: select::text(step, "argument")?.to_owned(),
    };
    let obstacles = [(program.class(method.class).kind == ClassKind::Annotation, "is an annotation's element")];
    super::unless(program, Symbol::Method(method), &obstacles, introduction)
}

fn name_is_free(program: &Program, it: &Introduction) -> Result<(), Failure> {
    let functions = it.parameter.lists(program)?.into_iter().filter(|list| !list.is_call());
    functions.into_iter().try_for_each(|list| family::variable_name_is_free(list.owner, it.name))
}

fn new_argument_has_no_effect(program: &Program, it: &Introduction) -> Result<(), Failure> {
    it.try_arguments(program, has_no_effect)?.into_iter().collect()
}

/// Under JML an unmarked parameter would promise what the argument may not keep.
fn may_be_null(program: &Program, it: &Introduction) -> Result<bool, Failure> {
    if !program.uses_jml() || it.ty.is_primitive() {
        return Ok(false);
    }
    Ok(it.is_nullable
        || it.argument.trim() == "null"
        || it.try_arguments(program, |argument, _| is_promised_non_null(argument))?.contains(&false))
}

fn introduce(program: &Program, it: &Introduction, is_nullable: bool) -> Result<Edits, Failure> {
    let mut edits = Edits::default();
    let declaring = it.parameter.family.method.class;
    for list in it.parameter.lists(program)? {
        let seen_from =
            list.owner.enclosing_class().map(|class| program.substitution(&program.this_type(class), declaring));
        let ty = it.ty.substitute(&seen_from.unwrap_or_default());
        let is_typed = |item: &Cursor| item.children().count() > 1;
        let says_var = |item: &Cursor| item.text().split_whitespace().rev().nth(1) == Some("var");
        let item = match list.owner.node() {
            Node::MemberLink { .. } => code![program.erasure(&ty)],
            Node::Lambda { .. } if list.items.iter().any(says_var) => code!["var ", it.name.as_str()],
            Node::Lambda { .. } if !list.items.iter().any(is_typed) => code![it.name.as_str()],
            Node::Method(_) if is_nullable && list.owner.default_nullity() == Nullity::NonNull => {
                code![crate::nullity::marked_type(&ty, Nullity::Nullable), " ", it.name.as_str()]
            }
            Node::Method(_) | Node::Lambda { .. } => code![ty, " ", it.name.as_str()],
            _ => Code::typed(&it.argument),
        };
        list.insert(&mut edits, it.parameter.position, item);
    }
    Ok(edits)
}
