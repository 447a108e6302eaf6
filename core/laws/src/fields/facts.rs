//! Questions about a field that several laws ask.

use jmlaw_model::effects::{Effect, Finding, Location};
use jmlaw_syntax::VariableKind;

use crate::prelude::*;

/// The field that a key names, unless it is an enum constant or a record component.
pub(crate) fn ordinary_field(program: &Program, step: &Step, key: &'static str) -> Result<FieldId, Rejection> {
    let field = select::field(program, step, key)?;
    let kind = match declaration_of(variable(program, field)?).node() {
        Node::Declaration(parts) if parts.kind == VariableKind::EnumConstant => "an enum constant",
        Node::Declaration(parts) if parts.kind == VariableKind::Component => "a record component",
        _ => return Ok(field),
    };
    Err(about(program, field, &format!("is {kind}, which `{}` does not take", step.name)).into())
}

/// A `serialVersionUID` speaks of the class that declares it, and of no other.
pub(crate) fn can_leave_its_class(program: &Program, field: FieldId) -> Result<(), Failure> {
    let is_version = program.field(field).name == "serialVersionUID";
    if is_version {
        Err(about(program, field, "names the serial form of its own class, so it cannot leave it"))
    } else {
        Ok(())
    }
}

/// The field's `Variable`.
pub(crate) fn variable(program: &Program, field: FieldId) -> Result<Cursor<'_>, Failure> {
    select::declaration(program, Symbol::Field(field))
}

/// The field's `Variable`s in the `.java` file and in the `.jml` file.
pub(super) fn variables(program: &Program, field: FieldId) -> impl Iterator<Item = Cursor<'_>> {
    program.field(field).site.into_iter().chain(program.twin(Symbol::Field(field))).map(|site| program.at(site))
}

pub(crate) fn declaration_of(variable: Cursor<'_>) -> Cursor<'_> {
    variable.parent().unwrap_or(variable)
}

/// The `Variable`s of a `Declaration`.
pub(super) fn declarators(declaration: Cursor<'_>) -> Vec<Cursor<'_>> {
    declaration.children().filter(|child| matches!(child.node(), Node::Variable { .. })).collect()
}

pub(crate) fn initial_value(program: &Program, field: FieldId) -> Option<Cursor<'_>> {
    let variable = program.at(program.field(field).site?);
    if let Node::Variable { init, .. } = variable.node() { init.map(|value| variable.to(value)) } else { None }
}

pub(crate) fn is_static(program: &Program, field: FieldId) -> bool {
    program.field(field).flags.contains(Flags::STATIC)
}

/// Whether the node names the static field, or the field of the current object.
pub(crate) fn is_own_field(node: Cursor, field: FieldId) -> bool {
    let is_on_this = || match node.receiver() {
        Some(Receiver::Written(target)) => {
            matches!(
                node.program.at(target).without_parentheses().node(),
                Node::This { qualifier: None } | Node::Super { qualifier: None }
            )
        }
        Some(Receiver::Enclosing(class)) => node.enclosing_class() == Some(class),
        _ => false,
    };
    node.symbol() == Some(Symbol::Field(field)) && (is_static(node.program, field) || is_on_this())
}

/// The uses that do not go where the declaration goes, as those in its initialiser or its `maps` clause do.
pub(crate) fn outside_uses(program: &Program, field: FieldId) -> Result<Vec<Cursor<'_>>, Failure> {
    let own =
        |variable| if declarators(declaration_of(variable)).len() == 1 { declaration_of(variable) } else { variable };
    let own: Vec<Site> = variables(program, field).map(|variable| own(variable).site).collect();
    let mut uses = uses(program, Symbol::Field(field))?;
    uses.retain(|usage| usage.ancestors().all(|outer| !own.contains(&outer.site)));
    Ok(uses)
}

/// The class that the object behind a use is known to have.
pub(crate) fn object_class(usage: Cursor, field: FieldId) -> ClassId {
    let through_super = match usage.receiver() {
        Some(Receiver::Written(target)) => matches!(usage.program.at(target).node(), Node::Super { qualifier: None }),
        _ => false,
    };
    let class = if through_super { usage.enclosing_class() } else { usage.receiver_class() };
    class.filter(|&class| usage.program.is_subclass(class, field.class)).unwrap_or(field.class)
}

/// The class declares no field of that name.
pub(super) fn name_is_free(program: &Program, class: ClassId, name: Name) -> Result<(), Failure> {
    let rival = program.fields(class).into_iter().find(|&field| program.field(field).name == name);
    rival.map_or(Ok(()), |rival| Err(about(program, rival, "has that name")))
}

/// The initialiser may be dropped, or run once more.
pub(super) fn initialiser_has_no_effect(program: &Program, field: FieldId) -> Result<(), Failure> {
    let Some(effects) = initial_value(program, field).map(Cursor::effects_as_operand) else { return Ok(()) };
    let subject = format!("the initialiser of `{}`", program.show(Symbol::Field(field)));
    effects.observable().map_or(Ok(()), |finding| Err(because(program, &subject, finding)))
}

/// The field's initialiser, or `value` in its place, gives the same results before and after the `others`.
pub(super) fn can_change_places(field: FieldId, value: Cursor, others: &[Cursor]) -> Result<(), Failure> {
    let (program, own) = (value.program, value.effects_as_operand());
    for effects in others.iter().map(|other| other.effects()) {
        let usage = match is_static(program, field) {
            true => effects.reads(field).or(effects.writes(field)),
            false => effects.touches_during_construction(field),
        };
        if let Some(finding) = own.conflict(&effects).map(|(_, other)| other).or(usage) {
            let subject = format!(
                "the first value of `{}` would change places with code that",
                program.show(Symbol::Field(field))
            );
            return Err(because(program, &subject, finding));
        }
    }
    Ok(())
}

/// The initialisers of the field's class, static or not as it is, that start within the span.
pub(super) fn initialisers_in(program: &Program, field: FieldId, span: Span) -> Vec<Cursor<'_>> {
    let mut initialisers = program.initialisers(field.class, is_static(program, field));
    initialisers.retain(|code| span.range().contains(&(code.span().start as usize)));
    initialisers
}

/// "`C.a` ..." at the field's name.
pub(crate) fn about(program: &Program, field: FieldId, predicate: &str) -> Failure {
    Failure::about(program, Symbol::Field(field), format!("`{}` {predicate}", program.show(Symbol::Field(field))))
}

pub(super) fn because(program: &Program, subject: &str, finding: &Finding) -> Failure {
    Failure::at(program.at(finding.site).place(), format!("{subject} {}", finding.phrase))
}

/// What must stand before the simple name of a member of `owner`, used at the node, where that name is hidden.
pub(super) fn qualifier(node: Cursor, owner: ClassId, is_static: bool) -> Code {
    let program = node.program;
    let mut around = node.enclosing_class().into_iter().flat_map(|class| program.class_and_outer_classes(class));
    let holder = match node.receiver() {
        Some(Receiver::Enclosing(class)) => Some(class),
        _ => around.find(|&class| program.is_subclass(class, owner)),
    };
    match holder {
        _ if is_static => code![Type::raw(owner), "."],
        Some(class) if holder != node.enclosing_class() => code![Type::raw(class), ".this."],
        _ => code!["this."],
    }
}

/// The field's name, to stand in the place of the name of `node`, with a qualifier if it has none and needs one.
pub(super) fn name_at(node: Cursor, field: FieldId) -> Code {
    let program = node.program;
    let is_found = matches!(node.receiver(), Some(Receiver::Written(_)))
        || node.lookup_variable(program.field(field).name).ok().flatten() == Some(Symbol::Field(field));
    let name = Code::name(Symbol::Field(field));
    if is_found { name } else { code![qualifier(node, field.class, is_static(program, field)), name] }
}

/// Names like this one that no file spells, for a field that is on its way somewhere.
pub(crate) fn unused_names(program: &Program, name: Name) -> impl Iterator<Item = String> {
    (2..)
        .map(move |number| format!("{name}{number}"))
        .filter(|name| program.files_mentioning(&[Name::from(name)]).is_empty())
}

/// Whether the use is the name in an import.
pub(crate) fn is_imported(usage: &Cursor) -> bool {
    usage.parent().is_some_and(|parent| matches!(parent.node(), Node::Import(_)))
}

/// The `e` of a statement `a = e;` that assigns the field of the current object.
pub(crate) fn assigned_value(statement: Cursor<'_>, field: FieldId) -> Option<Cursor<'_>> {
    let Node::ExpressionStatement(expression) = *statement.node() else { return None };
    let Node::Assign { op: None, target, value } = *statement.to(expression).node() else { return None };
    is_own_field(statement.to(target).without_parentheses(), field).then(|| statement.to(value))
}

/// Whether the class has begun to initialise wherever this code runs.
pub(super) fn is_awake(code: Cursor, class: ClassId) -> bool {
    code.enclosing_class().is_some_and(|user| code.program.initialised_with(user).contains(&class))
}

/// A static field's uses must go on waking the class if its initialisers use what can change in or behind the field.
/// Those are the class's own business, and so not observable, only while it declares the field.
pub(super) fn can_part_from_initialisers(program: &Program, field: FieldId, class: ClassId) -> Result<(), Failure> {
    let mut uses = outside_uses(program, field)?;
    uses.retain(|usage| usage.language() == Language::Java && !is_imported(usage));
    let Some(usage) = uses.iter().find(|&&usage| !is_awake(usage, class)) else { return Ok(()) };
    let (is_written, ty) = (uses.iter().any(|it| it.is_written()), program.field_type(field));
    let has_state = program.unboxed(ty).is_none() && *ty != Type::string();
    let is_state = |effect| match effect {
        Effect::Read(at) | Effect::Write(at) => {
            at.field().is_none_or(|other| !program.field(other).flags.intersects(Flags::STATIC | Flags::FINAL))
        }
        _ => effect == Effect::Anything,
    };
    let mut others = program.initialisers(class, true);
    others.retain(|code| code.declared() != Some(Symbol::Field(field)));
    let reads_it =
        |code: &Cursor| code.traced_access(|effect| effect == Effect::Read(Location::Field(field))).is_some();
    let can_change = || is_written || has_state && others.iter().any(|code| code.effects().find(is_state).is_some());
    if !others.iter().any(reads_it) || !can_change() {
        return Ok(());
    }
    let [field, class] = [Symbol::Field(field), Symbol::Class(class)].map(|symbol| program.show(symbol));
    let why = format!(
        "this use of `{field}` initialises the class that declares it, and the static initialiser of `{class}` must find the field as it does now"
    );
    Err(Failure::at(usage.name_place(), why))
}

/// Whether, with a constant in the node's place, a label, a final variable or a joined string is a constant too.
pub(super) fn is_part_of_constant(node: Cursor) -> bool {
    /// The other uses of the node's field or getter change with it.
    fn is_constant(part: Cursor, node: Cursor) -> bool {
        match part.node() {
            Node::Parenthesized(_) | Node::Unary { .. } | Node::Cast { .. } => {
                part.children().last().is_some_and(|operand| is_constant(operand, node))
            }
            Node::Binary { .. } | Node::Conditional { .. } => part.children().all(|it| is_constant(it, node)),
            _ => part.symbol() == node.symbol() || part.constant().is_some(),
        }
    }
    let is_constant_around = |outer: &Cursor| outer.is_foldable_operator() && is_constant(*outer, node);
    let around: Vec<Cursor> = node.ancestors().skip(1).take_while(is_constant_around).collect();
    let whole = around.last().copied().unwrap_or(node);
    let is_final = |variable: Cursor| match variable.declared() {
        Some(Symbol::Field(field)) => node.program.field(field).flags.contains(Flags::FINAL),
        _ => declaration_of(variable).node().modifiers().is_some_and(|modifiers| modifiers.has("final")),
    };
    let is_joined =
        around.iter().any(|outer| matches!(outer.node(), Node::Binary { .. }) && outer.ty() == Type::string());
    is_joined
        || whole.parent().is_some_and(|holder| match holder.node() {
            Node::Variable { .. } => is_final(holder),
            Node::Case { .. } | Node::Element { .. } => true,
            _ => false,
        })
}
