//! `C a;  ... a ...`  =  `B a;  ... (C) a ...`, for a field or for a method's result.

use super::typed_slot::{TypedSlot, VALUES_FIT};
use super::unless;
use crate::prelude::*;

const FITS: Proviso<TypedSlot> = proviso("values-fit", VALUES_FIT, |program, slot| slot.values_fit(program));

pub(super) const FIELD_LAW: Law<TypedSlot> = Law {
    name: "change-field-type",
    inverse: "change-field-type",
    summary: "Widens or narrows a field's type. Casts keep each use's type.",
    keys: &[CLASS, FIELD, TO],
    find: find_field,
    provisos: &[
        FITS,
        proviso(
            "default-is-unseen",
            "If its default value changes, or whether it is a constant, nothing can tell.",
            default_is_unseen,
        ),
    ],
    edit,
    undo: |program, slot| undo("change-field-type", program, slot),
};

pub(super) const RESULT_LAW: Law<TypedSlot> = Law {
    name: "change-return-type",
    inverse: "change-return-type",
    summary: "Widens or narrows a method's return type. Casts keep each call's type.",
    keys: &[CLASS, METHOD, TO],
    find: find_method,
    provisos: &[FITS],
    edit,
    undo: |program, slot| undo("change-return-type", program, slot),
};

fn find_field(program: &Program, step: &Step) -> Result<TypedSlot, Rejection> {
    let field = select::field(program, step, "field")?;
    let (symbol, variable) = (Symbol::Field(field), select::declaration(program, Symbol::Field(field))?);
    let obstacles = [
        (program.field(field).flags.contains(Flags::ENUM_CONSTANT), "is an enum constant"),
        (program.components(field.class).contains(&field), "is a record's component"),
    ];
    unless(program, symbol, &obstacles, ())?;
    let mut slot = TypedSlot::new(step, symbol, program.field_type(field).clone(), variable)?;
    slot.values.extend(variable.initial_value().map(|value| value.site));
    slot.add_variable(program, symbol)?;
    Ok(slot)
}

fn find_method(program: &Program, step: &Step) -> Result<TypedSlot, Rejection> {
    let method = select::method(program, step, "method")?;
    let (symbol, declaration) = (Symbol::Method(method), select::declaration(program, Symbol::Method(method))?);
    let obstacles = [
        (program.method(method).flags.contains(Flags::CONSTRUCTOR), "is a constructor"),
        (program.class(method.class).kind == ClassKind::Annotation, "is an annotation's element"),
        (super::family::accessed_component(program, method).is_some(), "is a record's accessor"),
    ];
    unless(program, symbol, &obstacles, ())?;
    let scope = declaration.children().last().unwrap_or(declaration);
    let mut slot = TypedSlot::new(step, symbol, program.signature(method).result.clone(), scope)?;
    for usage in uses(program, symbol)? {
        match usage.node() {
            Node::Call { .. } => slot.uses.push(usage.site),
            Node::Lambda { body, .. } if !matches!(usage.to(*body).node(), Node::Block(_)) => {
                slot.values.push(usage.to(*body).site)
            }
            Node::Lambda { .. } => slot.values.extend(returned_values(usage)),
            Node::MethodReference { .. } if slot.old.is_primitive() || slot.new.is_primitive() => {
                return Err(Failure::at(
                    usage.place(),
                    "a method reference cannot be given the cast that it would need",
                )
                .into());
            }
            _ => {}
        }
    }
    slot.values.extend(returned_values(declaration));
    let results = program.written_cases(method).into_iter().flat_map(Cursor::descendants);
    slot.uses.extend(
        results
            .filter(|it| matches!(it.node(), Node::Builtin { keyword, .. } if keyword.name == "\\result"))
            .map(|it| it.site),
    );
    Ok(slot)
}

fn returned_values(function: Cursor) -> Vec<Site> {
    let returns = function.descendants().filter(|it| matches!(it.node(), Node::Return(_)));
    let own = returns.filter(|it| it.jump_target().is_some_and(|target| target.site == function.site));
    own.flat_map(Cursor::children).map(|value| value.site).collect()
}

fn default_is_unseen(program: &Program, slot: &TypedSlot) -> Result<(), Failure> {
    let (Symbol::Field(field), variable) = (slot.symbol, select::declaration(program, slot.symbol)?) else {
        return Ok(());
    };
    let (name, is_final) = (program.show(slot.symbol), program.field(field).flags.contains(Flags::FINAL));
    let can_be_constant = |ty: &Type| ty.is_primitive() || *ty == Type::string();
    let has_constant = is_final && variable.initial_value().is_some_and(|value| value.constant().is_some());
    if has_constant && can_be_constant(&slot.old) != can_be_constant(&slot.new) {
        return super::final_field::constant_is_unseen(variable);
    }
    if slot.old.is_primitive() == slot.new.is_primitive() {
        return Ok(());
    }
    let why = format!("the default value of `{name}` changes between null and zero");
    if variable.initial_value().is_none() || program.field(field).flags.contains(Flags::TRANSIENT) {
        return Err(Failure::about(program, slot.symbol, format!("{why}, and no initialiser always replaces it")));
    }
    program.early_use(field).map_or(Ok(()), |finding| {
        Err(Failure::at(
            program.at(finding.site).name_place(),
            format!("{why}, and before its initialiser runs, this {}", finding.phrase),
        ))
    })
}

fn edit(program: &Program, slot: &TypedSlot) -> Result<Edits, Failure> {
    let mut edits = slot.cast_reads(program);
    select::declarations(program, slot.symbol)
        .into_iter()
        .for_each(|declaration| slot.rewrite(declaration, &mut edits));
    if program.uses_jml() && slot.is_widening(program) {
        edits.note(format!(
            "no contract says that `{}` is still a `{}`",
            program.show(slot.symbol),
            program.show_type(&slot.old)
        ));
    }
    Ok(edits)
}

fn undo(law: &str, program: &Program, slot: &TypedSlot) -> Vec<Step> {
    let back =
        Step::on_symbol(law, program, slot.symbol).map(|it| it.with("to", select::type_text(program, &slot.old)));
    // An array's brackets may have stood behind its name, and come back as part of its type.
    let rejoin = match (slot.symbol, &slot.old) {
        (Symbol::Field(field), old) if !matches!(old, Type::Array(_)) => super::field_group::rejoin(program, &[field]),
        _ => Vec::new(),
    };
    back.into_iter().chain(rejoin).collect()
}
