//! Law 3: `class B { T m() { S } }  class C extends B { T m() { S' } }`
//! =  `class B { T m() { if (!(this instanceof C)) { S } else { S' } } }  class C extends B { }`
//!
//! With `to`, classes that do not declare `m` may stand between B and C.

use super::adaptation;
use super::cases::TypeTest;
use super::facts::{self, extends, lacks_counterpart, name, superclasses};
use super::guarded_cases::{self, Shares};
use super::transfer::{self, Transfer};
use super::{erasure, inheritance};
use crate::equality::Equality;
use crate::hierarchy;
use crate::prelude::*;

pub(super) const UP: Law<Merge> = Law {
    name: "move-redefined-method-to-superclass",
    inverse: "move-redefined-method-to-subclass",
    summary: "Law 3: merges an override into the method that it overrides, under a test of the object's type.",
    keys: &[CLASS, METHOD, TO.optional()],
    find: find_up,
    provisos: &[
        proviso(NO_SUPER.0, NO_SUPER.1, |program, it| {
            transfer::lacks_super([facts::declaration(program, it.lower)?], it.lower.class, it.upper.class)
        }),
        proviso(NO_PRIVATE_FIELD.0, NO_PRIVATE_FIELD.1, |program, it| {
            names_no_private_field(program.at(it.bodies[1]), it.upper.class)
        }),
        proviso(NO_SUPER_CALL.0, NO_SUPER_CALL.1, |program, it| {
            has_no_super_call(program, it.upper, it.lower.class, Some(it.lower))
        }),
        proviso(
            "no-model-field",
            "The override's contract names no model field of the subclass.",
            names_no_model_field,
        ),
        proviso(
            "this-is-cast",
            "The override reaches the subclass's members only through a cast of `this`.",
            |program, it| transfer::this_is_cast(program, it.lower),
        ),
        proviso(
            "type-variables-are-known",
            "The superclass has a name for each type variable of the override.",
            |program, it| {
                let mut moved = program.written_cases(it.lower).into_iter().chain([program.at(it.bodies[1])]);
                moved.try_for_each(|code| adaptation::type_variables_can_rise(code, it.lower.class, it.upper.class))
            },
        ),
        proviso(
            "headers-agree",
            "Return type, `throws`, `synchronized`, annotations, purity and nullity agree.",
            headers_agree,
        ),
        proviso(erasure::NAME, erasure::STATEMENT, |program, it| {
            erasure::is_kept(program.at(it.bodies[1]), it.lower, it.upper.class)
        }),
    ],
    edit: merge,
    undo: undo_merge,
};

pub(super) const DOWN: Law<Split> = Law {
    name: "move-redefined-method-to-subclass",
    inverse: "move-redefined-method-to-superclass",
    summary: "Law 3: turns the branch that a method takes for a subclass's objects into an override.",
    keys: &[CLASS, METHOD, TO],
    find: find_down,
    provisos: &[
        proviso("not-declared-in-subclass", "The subclass does not declare the method.", |program, it| {
            lacks_counterpart(program, it.method, it.to)
        }),
        proviso(NO_SUPER.0, NO_SUPER.1, |program, it| {
            transfer::lacks_super(
                Shares::of(program, it.method, it.to).moving.into_iter().chain([program.at(it.branches[1])]),
                it.method.class,
                it.to,
            )
        }),
        proviso(NO_PRIVATE_FIELD.0, NO_PRIVATE_FIELD.1, |program, it| {
            names_no_private_field(program.at(it.branches[1]), it.to)
        }),
        proviso(NO_SUPER_CALL.0, NO_SUPER_CALL.1, |program, it| has_no_super_call(program, it.method, it.to, None)),
        proviso(erasure::NAME, erasure::STATEMENT, |program, it| {
            erasure::is_kept(program.at(it.branches[1]), it.method, it.to)
        }),
    ],
    edit: split,
    undo: undo_split,
};

const NO_SUPER: (&str, &str) =
    ("no-super", "The subclass's body and cases say `super` only before a field that both classes reach.");
const NO_PRIVATE_FIELD: (&str, &str) =
    ("no-private-field", "The subclass's body names no field that is private to the class that it leaves.");
const NO_SUPER_CALL: (&str, &str) =
    ("no-super-call-elsewhere", "No other member of the subclass calls the method through `super`.");

pub(super) struct Merge {
    upper: MethodId,
    lower: MethodId,
    /// `S` and `S'`.
    bodies: [Site; 2],
}

pub(super) struct Split {
    method: MethodId,
    to: ClassId,
    body: Site,
    /// `S` and `S'`.
    branches: [Site; 2],
}

/// The body of a method that objects dispatch on, and whose contract stands beside it.
fn virtual_body(program: &Program, method: MethodId) -> Result<Cursor<'_>, Failure> {
    let unfit =
        |why: &str| Failure::about(program, Symbol::Method(method), format!("`{}` {why}", name(program, method)));
    if !program.is_virtual(method) {
        return Err(unfit("is static or private, so no method redefines it"));
    }
    hierarchy::body(facts::declaration(program, method)?).ok_or_else(|| unfit("has no body"))
}

/// `class` extends `superclass`, directly or through classes that do not declare the method.
fn lies_above(program: &Program, method: MethodId, superclass: ClassId, class: ClassId) -> Result<(), Failure> {
    extends(program, class, superclass)?;
    let mut between = superclasses(program, class).take_while(|&it| it != superclass);
    between.try_for_each(|between| lacks_counterpart(program, method, between))
}

fn find_up(program: &Program, step: &Step) -> Result<Merge, Rejection> {
    let lower = facts::written_method(program, step)?;
    let body = virtual_body(program, lower)?;
    let superclass = match step.get("to") {
        Some(_) => select::class(program, step, "to")?,
        None => select::source_superclass(program, lower.class)?,
    };
    lies_above(program, lower, superclass, lower.class)?;
    let unfit = |why: &str| Failure::about(program, Symbol::Method(lower), format!("`{}` {why}", name(program, lower)));
    if program.qualified_name(lower.class).is_none() {
        return Err(unfit("stands in a class that no type test in the superclass can name").into());
    }
    let overridden = program.overridden(lower);
    let Some(&upper) = overridden.iter().find(|it| it.class == superclass) else {
        let failure =
            unfit(&format!("overrides no method that `{}` declares", program.show(Symbol::Class(superclass))));
        let inherited = overridden.iter().find(|it| program.is_subclass(superclass, it.class));
        let redefine = inherited.map(|&it| transfer::step_in("introduce-method-redefinition", program, it, superclass));
        return Err(redefine.into_iter().fold(failure, Failure::prepare_with).into());
    };
    let concrete = |failure: Failure| failure.prepare_with(Step::on_method("make-method-concrete", program, upper));
    let bodies = [virtual_body(program, upper).map_err(concrete)?.site, body.site];
    transfer::specification_files_agree(program, lower, superclass)?;
    Ok(Merge { upper, lower, bodies })
}

fn find_down(program: &Program, step: &Step) -> Result<Split, Rejection> {
    let method = facts::written_method(program, step)?;
    let (body, to) = (virtual_body(program, method)?, select::class(program, step, "to")?);
    lies_above(program, method, method.class, to)?;
    transfer::specification_files_agree(program, method, to)?;
    let branches = branches(body, to).ok_or_else(|| {
        let why = format!(
            "the body of `{}` is not one `if (!(this instanceof {})) ... else ...`",
            name(program, method),
            program.show(Symbol::Class(to))
        );
        let hoist = Step::on_method("hoist-type-test", program, method).with("to", select::spelling(program, to));
        Failure::about(program, Symbol::Method(method), why).prepare_with(hoist)
    })?;
    Ok(Split { method, to, body: body.site, branches: branches.map(|it| it.site) })
}

/// What a body that is one test of `this` runs for the other objects, and for those of `class`.
fn branches(body: Cursor<'_>, class: ClassId) -> Option<[Cursor<'_>; 2]> {
    let [only] = body.children().collect::<Vec<_>>()[..] else { return None };
    let Node::If { condition, then, otherwise: Some(otherwise) } = only.node() else { return None };
    let test = TypeTest::read(only.to(*condition)).filter(|test| test.class == class)?;
    Some(if test.is_negated { [*then, *otherwise] } else { [*otherwise, *then] }.map(|id| only.to(id)))
}

fn names_no_private_field(code: Cursor, destination: ClassId) -> Result<(), Failure> {
    let program = code.program;
    let is_closed = |symbol| {
        matches!(symbol, Symbol::Field(field) if program.field(field).visibility == Visibility::Private
            && program.site(symbol).is_none_or(|site| program.at(site).ancestors().all(|outer| outer.site != code.site)))
            && !program.is_accessible(symbol, destination, None)
    };
    let is_below_owner =
        |symbol| matches!(symbol, Symbol::Field(field) if program.is_subclass(destination, field.class));
    let in_java = code.descendants().filter(|node| node.language() == Language::Java);
    let found = in_java.filter_map(|node| Some((node, node.symbol()?))).find(|&(_, symbol)| is_closed(symbol));
    found.map_or(Ok(()), |(node, field)| {
        let why = format!(
            "`{}` is private, so `{}` cannot use it",
            program.show(field),
            program.show(Symbol::Class(destination))
        );
        let is_near = program.is_accessible_as(field, Visibility::Package, destination, None) && !is_below_owner(field);
        let is_below = program.is_accessible_as(field, Visibility::Protected, destination, None);
        let wider = if is_near {
            Visibility::Package
        } else if is_below {
            Visibility::Protected
        } else {
            Visibility::Public
        };
        Err(Step::change_visibility(program, field, wider)
            .into_iter()
            .fold(Failure::at(node.name_place(), why), Failure::prepare_with))
    })
}

fn has_no_super_call(
    program: &Program,
    method: MethodId,
    subclass: ClassId,
    except: Option<MethodId>,
) -> Result<(), Failure> {
    let is_elsewhere = |call| except.is_none_or(|it| !facts::is_inside(call, it));
    let mut calls = facts::super_uses(program, method)?.into_iter();
    calls.find(|&(call, class)| program.is_subclass(subclass, class) && is_elsewhere(call)).map_or(
        Ok(()),
        |(call, class)| {
            let why = format!(
                "`{}` calls `{}` through `super`, and would reach the other branch",
                program.show(Symbol::Class(class)),
                name(program, method)
            );
            let failure = Failure::at(call.name_place(), why);
            Err(if except.is_some() { transfer::inlining_super(failure, call) } else { failure })
        },
    )
}

fn names_no_model_field(program: &Program, it: &Merge) -> Result<(), Failure> {
    let is_model = |symbol: &Symbol| {
        matches!(symbol, Symbol::Field(field)
        if field.class == it.lower.class && program.field(*field).flags.contains(Flags::MODEL))
    };
    let mut nodes = program.written_cases(it.lower).into_iter().flat_map(Cursor::descendants);
    nodes.find_map(|node| Some((node, node.symbol().filter(is_model)?))).map_or(Ok(()), |(node, field)| {
        Err(Failure::at(
            node.name_place(),
            format!("the contract names `{}`, a model field of the subclass", program.show(field)),
        ))
    })
}

fn headers_agree(program: &Program, it: &Merge) -> Result<(), Failure> {
    let mut equality = Equality::between(program, it.upper.class, it.lower.class);
    equality.headers(it.upper, it.lower)?;
    super::redefinition::adds_no_annotation(&mut equality, program, it.lower, it.upper)?;
    inheritance::nullity_agrees(program, it.upper, it.lower)?;
    if program.is_pure(it.lower) && !program.is_pure(it.upper) {
        let why = format!("`{}` is pure, and `{}` is not", name(program, it.lower), name(program, it.upper));
        let failure = Failure::about(program, Symbol::Method(it.lower), why);
        return Err(failure.prepare_with(Step::on_method("make-method-pure", program, it.upper)));
    }
    Ok(())
}

/// A body that runs the first block for the objects that are no `class`, and the second for those that are.
pub(super) fn dispatching(class: ClassId, [others, own]: [Code; 2]) -> Code {
    code!["if (", TypeTest::is(class).negated().code(), ") ", others, " else ", own].block()
}

fn merge(program: &Program, it: &Merge) -> Result<Edits, Failure> {
    let mut edits = Edits::default();
    let transfer = Transfer::between(program, it.lower, it.upper, &mut edits)?;
    let [upper, lower] = it.bodies.map(|site| program.at(site));
    let kept = Code::copy_statements(upper, Edits::default()).block();
    edits.replace(upper.place(), dispatching(it.lower.class, [kept, transfer.block(lower)]));

    guarded_cases::merge(program, it.upper, it.lower, &transfer, &mut edits)?;
    edits.redirect(Symbol::Method(it.lower), Symbol::Method(it.upper));
    transfer::remove(program, it.lower, &mut edits);
    Ok(edits)
}

fn undo_merge(program: &Program, it: &Merge) -> Vec<Step> {
    let on_lower = |law| transfer::step_in(law, program, it.upper, it.lower.class);
    let [upper, lower] = [it.upper, it.lower].map(|method| program.method(method));
    let mut steps =
        vec![Step::on_method(DOWN.name, program, it.upper).with("to", select::spelling(program, it.lower.class))];
    match [it.upper, it.lower].map(|method| facts::has_override_annotation(program, method)) {
        [false, true] => steps.push(on_lower("introduce-override-annotation")),
        [true, false] => steps.push(on_lower("eliminate-override-annotation")),
        _ => {}
    }
    let names =
        |method| facts::parameters(program, method).into_iter().filter_map(Cursor::ident).map(|ident| ident.name);
    for (new, old) in names(it.upper).zip(names(it.lower)).filter(|(new, old)| new != old) {
        steps.push(on_lower("rename-parameter").with("parameter", new.as_str()).with("to", old.as_str()));
    }
    if upper.visibility != lower.visibility {
        steps.push(on_lower("change-method-visibility").with("to", select::visibility_word(lower.visibility)));
    }
    steps.extend(lower.flags.contains(Flags::FINAL).then(|| on_lower("make-method-final")));
    steps
}

fn split(program: &Program, it: &Split) -> Result<Edits, Failure> {
    let (mut edits, mut transfer) = (Edits::default(), Transfer::without_super(program, it.method, it.to));
    let (body, [others, own]) = (program.at(it.body), it.branches.map(|site| program.at(site)));
    let branch = transfer.block(own);
    Shares::of(program, it.method, it.to).write(&mut transfer, &mut edits)?;
    edits.replace(body.place(), Code::copy_statements(others, Edits::default()).block());

    transfer.edits.take_within(body.place());
    transfer.edits.replace(body.place(), branch);
    let hosts = select::declarations(program, Symbol::Class(it.to));
    for (node, host) in select::declarations(program, Symbol::Method(it.method)).into_iter().zip(hosts) {
        edits.insert_member(host, Slot::Method, transfer.without_javadoc(node));
    }
    Ok(edits)
}

/// Going up writes the test one way, and it may have stood the other.
fn undo_split(program: &Program, it: &Split) -> Vec<Step> {
    let (up, is_direct) =
        (transfer::step_in(UP.name, program, it.method, it.to), program.superclass(it.to) == Some(it.method.class));
    let mut steps = vec![if is_direct { up } else { up.with("to", select::spelling(program, it.method.class)) }];
    let [others, own] = it.branches.map(|site| program.at(site));
    if own.span() < others.span() || [others, own].iter().any(|branch| !matches!(branch.node(), Node::Block(_))) {
        let sink = Step::on_method("sink-type-test", program, it.method).with("to", select::spelling(program, it.to));
        steps.push(sink.with("body", layout::text_for_plan(program.at(it.body))));
    }
    steps
}
