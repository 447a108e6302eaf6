//! `interface I { }  class C implements I { spec T m() { S } }`
//! =  `interface I { spec T m(); }  class C implements I { T m() { S } }`

use jmlaw_prover::{Decider, Prover};

use super::adaptation;
use super::cases::{self, Guarding};
use super::facts::{self, name};
use super::inheritance::{self, Ascent};
use super::transfer::{self, Transfer};
use super::{eliminate_method, make_abstract};
use crate::hierarchy;
use crate::prelude::*;

pub(super) const DECLARE: Law<Declaration> = Law {
    name: "declare-method-in-supertype",
    inverse: "undeclare-method-in-supertype",
    summary: "Declares a method abstract in a supertype, and moves its contract there.",
    keys: &[CLASS, METHOD, TO],
    find,
    provisos: &[
        proviso("class-is-abstract", "The supertype is an interface or an abstract class.", |program, it| {
            make_abstract::can_be_abstract_in(program, it.to)
        }),
        proviso("signature-is-free", "The supertype declares no method with the signature.", |program, it| {
            facts::lacks_counterpart(program, it.method, it.to)
        }),
        proviso(
            "contract-can-stand-there",
            "The contract names no member that the supertype lacks.",
            contract_can_stand_there,
        ),
        proved(
            "others-meet-the-contract",
            "The contract of every other implementation implies it.",
            others_meet_the_contract,
        )
        .assumable(),
    ],
    edit: declare,
    undo: undo_declaration,
};

pub(super) const UNDECLARE: Law<MethodId> = Law {
    name: "undeclare-method-in-supertype",
    inverse: "declare-method-in-supertype",
    summary: "Removes an abstract method that nothing calls, and moves its contract to the implementations.",
    keys: &[CLASS, METHOD, TO.optional()],
    find: make_abstract::abstract_method,
    provisos: &[proviso(
        "never-called",
        "Nothing reaches the method through the supertype.",
        eliminate_method::is_never_called,
    )],
    edit: |program, &method| eliminate_method::withdraw(program, method),
    undo: eliminate_method::restore,
};

pub(super) struct Declaration {
    method: MethodId,
    to: ClassId,
}

fn find(program: &Program, step: &Step) -> Result<Declaration, Rejection> {
    let (method, to) = (facts::written_method(program, step)?, select::class(program, step, "to")?);
    let unfit = |why: String| Failure::about(program, Symbol::Method(method), why);
    if to == method.class || !program.is_subclass(method.class, to) {
        let [own, other] = [method.class, to].map(|class| program.show(Symbol::Class(class)));
        return Err(unfit(format!("`{other}` is no supertype of `{own}`")).into());
    }
    if !program.is_virtual(method) {
        let failure = unfit(format!("`{}` is static or private, so it implements nothing", name(program, method)));
        let is_static = program.method(method).flags.contains(Flags::STATIC);
        let wider = if program.class(to).is_interface() { Visibility::Public } else { Visibility::Protected };
        let widen = Step::change_visibility(program, Symbol::Method(method), wider).filter(|_| !is_static);
        return Err(widen.into_iter().fold(failure, Failure::prepare_with).into());
    }
    transfer::specification_files_agree(program, method, to)?;
    let node = facts::declaration(program, method)?;
    let mut header = node.children().filter(|&part| hierarchy::body(node).is_none_or(|body| body.site != part.site));
    header.try_for_each(|part| adaptation::type_variables_can_rise(part, method.class, to))?;
    Ok(Declaration { method, to })
}

fn contract_can_stand_there(program: &Program, it: &Declaration) -> Result<(), Failure> {
    let is_on_this = |node: Cursor| match node.receiver() {
        Some(Receiver::Enclosing(class)) => class == it.method.class,
        Some(Receiver::Written(site)) => matches!(program.at(site).node(), Node::This { .. } | Node::Super { .. }),
        _ => false,
    };
    let is_there = |member| match member {
        Symbol::Field(field) => {
            program.field(field).flags.contains(Flags::STATIC) || program.is_subclass(it.to, field.class)
        }
        Symbol::Method(method) => {
            let mut family = std::iter::once(method).chain(program.overridden(method));
            method == it.method
                || program.method(method).flags.contains(Flags::STATIC)
                || family.any(|above| program.is_subclass(it.to, above.class))
        }
        _ => true,
    };
    let nodes =
        program.written_cases(it.method).into_iter().flat_map(Cursor::descendants).filter(|&node| is_on_this(node));
    nodes.filter_map(|node| Some((node, node.symbol()?))).find(|&(_, member)| !is_there(member)).map_or(
        Ok(()),
        |(node, member)| {
            let why = format!(
                "the contract names `{}`, which `{}` does not have",
                program.show(member),
                program.show(Symbol::Class(it.to))
            );
            Err(Failure::at(node.name_place(), why))
        },
    )
}

fn guarding(program: &Program, it: &Declaration, ascent: &Ascent, case: Option<Cursor>) -> Guarding {
    let casts =
        case.into_iter().flat_map(Cursor::descendants).any(|node| adaptation::casts_this(node, it.method.class));
    if casts && program.uses_jml() { ascent.guarding(case, true) } else { Guarding::Keep }
}

fn others_meet_the_contract(program: &Program, it: &Declaration) -> Result<&'static str, Failure> {
    let ascent = Ascent::of(program, it.method, it.to);
    ascent.check()?;
    let shared = ascent.cases.iter().filter(|&&case| matches!(guarding(program, it, &ascent, case), Guarding::Keep));
    let wanted: Vec<_> = shared.flat_map(|&case| inheritance::flattened(case, it.method)).collect();
    let mut decider = Decider::BuiltIn.name();
    for &rival in &ascent.rivals {
        let verdict = Prover::for_method(program, rival).refines(&program.all_cases(rival), &wanted);
        let place =
            facts::declaration(program, rival).or_else(|_| facts::declaration(program, it.method))?.name_place();
        decider = shown(
            verdict,
            place,
            &format!("`{}` meets the contract of `{}`", name(program, rival), name(program, it.method)),
        )?;
    }
    Ok(decider)
}

fn declare(program: &Program, it: &Declaration) -> Result<Edits, Failure> {
    let (mut edits, mut transfer) = (Edits::default(), Transfer::into_class(program, it.method, it.to));
    let ascent = Ascent::of(program, it.method, it.to);
    let guardings: Vec<Guarding> = ascent.cases.iter().map(|&case| guarding(program, it, &ascent, case)).collect();
    ascent.restate(&guardings, &mut transfer, &mut edits)?;
    for node in select::declarations(program, Symbol::Method(it.method)) {
        make_abstract::strip_body(node, it.to, &mut transfer.edits);
        if program.class(it.to).is_interface() {
            ["public", "protected", "abstract"].into_iter().for_each(|word| transfer.edits.remove_modifier(node, word));
        }
        let lasting = crate::equality::lasting_annotations(program, Symbol::Method(it.method));
        let annotations = node.children().filter(|child| matches!(child.node(), Node::Annotation { .. }));
        annotations
            .filter(|it| lasting.iter().all(|other| other.site != it.site))
            .for_each(|it| transfer.edits.remove(it.place()));
    }
    transfer::copy_into(program, it.method, it.to, transfer, &mut edits)?;
    if !program.written_cases(it.method).is_empty() {
        cases::replace(&mut edits, cases::holder(program, it.method)?, Vec::new(), true)?;
    }
    Ok(edits)
}

/// A case that the method's other supertypes imply does not come back by itself.
fn undo_declaration(program: &Program, it: &Declaration) -> Vec<Step> {
    let inherited: Vec<_> =
        program.overridden(it.method).into_iter().flat_map(|above| program.own_cases(above)).collect();
    let is_implied = |case: &Cursor| inheritance::implies(program, it.method, &inherited, &case.flat_cases(it.method));
    let restate =
        |case| Step::on_method("introduce-spec-case", program, it.method).with("declaration", layout::one_line(case));
    let restated = program.written_cases(it.method).into_iter().filter(is_implied).map(restate);
    std::iter::once(transfer::step_in(UNDECLARE.name, program, it.method, it.to)).chain(restated).collect()
}
