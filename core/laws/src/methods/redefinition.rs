//! `class C extends B { T m(x) { return super.m(x); } }`  =  `class C extends B { }`, and likewise for an override
//! that equals the method it overrides

use jmlaw_prover::Prover;

use super::declared::{self, DECLARATION, Declared};
use super::facts::{self, counterpart, name};
use super::transfer;
use super::{forwarding, inheritance, statics};
use crate::equality::{Equality, lasting_annotations};
use crate::hierarchy;
use crate::prelude::*;

pub(super) const ELIMINATE: Law<Redefinition> = Law {
    name: "eliminate-method-redefinition",
    inverse: "introduce-method-redefinition",
    summary: "Removes an override that only calls `super`, or equals the method that it overrides.",
    keys: &[CLASS, METHOD],
    find: |program, step| Ok(Redefinition::of(program, facts::written_method(program, step)?)?),
    provisos: &[
        proviso(DOES_THE_SAME.0, DOES_THE_SAME.1, does_the_same),
        proviso(ADDS_NO_CONTRACT.0, ADDS_NO_CONTRACT.1, adds_no_contract).assumable(),
    ],
    edit: |program, it| {
        let mut edits = Edits::default();
        edits.redirect(Symbol::Method(it.method), Symbol::Method(it.inherited));
        transfer::remove(program, it.method, &mut edits);
        Ok(edits)
    },
    undo: |program, it| declared::redeclaring(INTRODUCE.name, program, it.method),
};

pub(super) const INTRODUCE: Law<Addition> = Law {
    name: "introduce-method-redefinition",
    inverse: "eliminate-method-redefinition",
    summary: "Adds an override that only calls `super`, or one that is given and equals the inherited method.",
    keys: &[CLASS, METHOD.optional(), DECLARATION.optional()],
    find: find_addition,
    provisos: &[
        proviso(DOES_THE_SAME.0, DOES_THE_SAME.1, |program, it: &Addition| it.check(program, does_the_same)),
        proviso(ADDS_NO_CONTRACT.0, ADDS_NO_CONTRACT.1, |program, it: &Addition| it.check(program, adds_no_contract))
            .assumable(),
    ],
    edit: introduce,
    undo: |program, it| match &it.declared {
        Some(declared) => declared.step(ELIMINATE.name, program),
        None => vec![transfer::step_in(ELIMINATE.name, program, it.inherited, it.class)],
    },
};

const DOES_THE_SAME: (&str, &str) =
    ("does-the-same", "The redefinition only calls `super`, or equals the inherited method.");
const ADDS_NO_CONTRACT: (&str, &str) = ("adds-no-contract", "The inherited contract implies the redefinition's.");

pub(super) struct Redefinition {
    method: MethodId,
    /// What the class has without it.
    inherited: MethodId,
}

pub(super) struct Addition {
    class: ClassId,
    inherited: MethodId,
    /// Absent for one that calls `super`.
    declared: Option<Declared>,
}

impl Redefinition {
    fn of(program: &Program, method: MethodId) -> Result<Redefinition, Failure> {
        let is_static = |it: MethodId| program.method(it).flags.contains(Flags::STATIC);
        let inherited = if is_static(method) {
            let mut above = facts::superclasses(program, method.class);
            above.find_map(|class| counterpart(program, method, class)).filter(|&it| is_static(it))
        } else {
            let overridden = program.overridden(method).into_iter();
            overridden.min_by_key(|it| {
                (
                    program.class(it.class).is_interface(),
                    program.class(it.class).is_interface() && program.method(*it).flags.contains(Flags::ABSTRACT),
                )
            })
        };
        let lacks = || {
            Failure::about(program, Symbol::Method(method), format!("`{}` redefines no method", name(program, method)))
        };
        Ok(Redefinition { method, inherited: inherited.ok_or_else(lacks)? })
    }

    fn only_calls_super(&self, program: &Program) -> Option<()> {
        let body = hierarchy::body(facts::declaration(program, self.method).ok()?)?;
        let [statement] = body.children().collect::<Vec<_>>()[..] else { return None };
        let (Node::Return(Some(call)) | Node::ExpressionStatement(call)) = statement.node() else { return None };
        let call = body.to(*call).without_parentheses();
        let Node::Call { target: Some(target), arguments, .. } = call.node() else { return None };
        let passed = arguments.iter().map(|&it| body.to(it).without_parentheses().symbol());
        let is_forward = matches!(body.to(*target).node(), Node::Super { .. })
            && call.symbol() == Some(Symbol::Method(self.inherited))
            && !call.invocation()?.spreads_varargs
            && passed.eq(facts::parameters(program, self.method).into_iter().map(|it| Some(Symbol::Local(it.site))));
        is_forward.then_some(())
    }
}

fn does_the_same(program: &Program, it: &Redefinition) -> Result<(), Failure> {
    let mut equality = Equality::between(program, it.inherited.class, it.method.class);
    // An override throws no more than what it overrides, and the guard sees to the callers that relied on less.
    let headers = equality.types_of(it.inherited, it.method).and_then(|()| equality.modifiers(it.inherited, it.method));
    let [own, inherited] = [it.method, it.inherited].map(|method| name(program, method));
    let flags = [it.method, it.inherited].map(|method| program.method(method).flags);
    if it.only_calls_super(program).is_none() {
        let is_abstract = flags.iter().all(|flags| flags.contains(Flags::ABSTRACT));
        let bodies = |()| if is_abstract { Ok(()) } else { equality.bodies(it.inherited, it.method) };
        headers.and_then(bodies).map_err(|difference| {
            let why = format!("`{own}` neither only calls `super` nor equals `{inherited}`: {}", difference.why);
            let spot = difference.spot.or(Failure::about(program, Symbol::Method(it.method), "").spot);
            Failure { spot, why, prepare: Vec::new() }
        })?;
    } else if flags[0].difference(flags[1]).contains(Flags::SYNCHRONIZED) {
        return Err(Failure::about(
            program,
            Symbol::Method(it.method),
            format!("`{own}` is `synchronized`, and `{inherited}` is not"),
        ));
    }
    statics::can_leave_class(program, it.method, it.method.class)?;
    adds_no_annotation(&mut equality, program, it.method, it.inherited)
}

/// The method has no annotation that a framework may read, and that the inherited one lacks.
pub(super) fn adds_no_annotation(
    equality: &mut Equality,
    program: &Program,
    method: MethodId,
    inherited: MethodId,
) -> Result<(), Failure> {
    let above = lasting_annotations(program, Symbol::Method(inherited));
    let mut own = lasting_annotations(program, Symbol::Method(method)).into_iter();
    own.find(|&annotation| !above.iter().any(|&other| equality.code(other, annotation).is_ok())).map_or(
        Ok(()),
        |annotation| {
            let why = format!(
                "`{}` has `{}`, and `{}` has not",
                name(program, method),
                annotation.text(),
                name(program, inherited)
            );
            Err(Failure::at(annotation.place(), why))
        },
    )
}

fn adds_no_contract(program: &Program, it: &Redefinition) -> Result<(), Failure> {
    if !program.uses_jml() {
        return Ok(());
    }
    let (method, own) = (it.method, name(program, it.method));
    if program.method(it.inherited).site.is_some() {
        inheritance::nullity_agrees(program, it.inherited, method)?;
    }
    if program.written_purity(method).is_some() && !program.is_pure(it.inherited) {
        return Err(Failure::about(
            program,
            Symbol::Method(method),
            format!("`{own}` is pure, and `{}` is not", name(program, it.inherited)),
        ));
    }
    let mut prover = Prover::for_method(program, method);
    let verdict = if program.is_virtual(method) {
        let inherited: Vec<_> = program.overridden(method).into_iter().flat_map(|it| program.own_cases(it)).collect();
        prover.refines(&inherited, &program.own_cases(method))
    } else {
        prover.same_contract(method, it.inherited)
    };
    if verdict.is_yes() {
        return Ok(());
    }
    let why = format!("the contract of `{own}` may say more than the inherited one: {verdict}");
    let first = program.written_cases(method).first().copied();
    Err(first
        .map_or_else(|| Failure::about(program, Symbol::Method(method), &why), |case| Failure::at(case.place(), &why)))
}

fn find_addition(program: &Program, step: &Step) -> Result<Addition, Rejection> {
    let class = select::class(program, step, "class")?;
    if step.get("declaration").is_some() {
        let declared = Declared::read(program, step)?;
        let inherited = declared.examine(program, |trial, method| {
            let inherited = Redefinition::of(&trial.after, method)?.inherited;
            Ok(declared::former(trial, inherited).unwrap_or(inherited))
        })?;
        return Ok(Addition { class, inherited, declared: Some(declared) });
    }
    let text = select::text(step, "method")?;
    let members = program.find_methods(class, Name::from(text.split('(').next().unwrap_or_default().trim()));
    let as_member = |method: &MethodId| {
        select::signature_spelling(
            program,
            &program.method(*method).name,
            &program.member_signature(*method, class).parameters,
        ) == text
    };
    let chosen = members
        .iter()
        .copied()
        .find(as_member)
        .map_or_else(|| select::choose(program, &members, "method", text), |it| Ok(Some(it)))?;
    let absent =
        || Rejection::bad_key("method", format!("`{}` inherits no method `{text}`", select::spelling(program, class)));
    let inherited = program.dispatch(class, chosen.ok_or_else(absent)?);
    let flags = program.method(inherited).flags;
    let why = match () {
        () if inherited.class == class => "is declared in the class already",
        () if flags.contains(Flags::ABSTRACT) => "is abstract, so there is no body to call",
        () if flags.contains(Flags::FINAL) || !program.is_virtual(inherited) => {
            "is final, static or private, so nothing can override it"
        }
        () => return Ok(Addition { class, inherited, declared: None }),
    };
    Err(Failure::about(program, Symbol::Class(class), format!("`{}` {why}", name(program, inherited))).into())
}

impl Addition {
    fn check(
        &self,
        program: &Program,
        proviso: fn(&Program, &Redefinition) -> Result<(), Failure>,
    ) -> Result<(), Failure> {
        let Some(declared) = &self.declared else { return Ok(()) };
        declared.examine(program, |trial, method| proviso(&trial.after, &Redefinition::of(&trial.after, method)?))
    }
}

fn introduce(program: &Program, it: &Addition) -> Result<Edits, Failure> {
    let mut edits = Edits::default();
    match &it.declared {
        Some(declared) => edits = declared.insertion(program)?,
        None => edits.insert_member(
            select::class_node(program, it.class)?,
            Slot::Method,
            forwarding::to_super(program, it.inherited, it.class),
        ),
    }
    edits.redispatch(it.inherited);
    let is_below = |class| program.is_subclass(class, it.class);
    if program.is_virtual(it.inherited) {
        facts::super_uses(program, it.inherited)?
            .into_iter()
            .filter(|&(_, class)| is_below(class))
            .for_each(|(call, _)| edits.rebind(call));
    } else {
        let calls = uses(program, Symbol::Method(it.inherited))?.into_iter();
        calls.filter(|call| call.receiver_class().is_some_and(is_below)).for_each(|call| edits.rebind(call));
    }
    Ok(edits)
}
