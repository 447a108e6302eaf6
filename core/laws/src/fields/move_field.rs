//! Law 2: `class B { }  class C extends B { T a; }`  =  `class B { T a; }  class C extends B { }`

use crate::classes::forwarding;
use crate::hierarchy;
use crate::prelude::*;

pub(super) const UP: Law<Move> = Law {
    name: "move-field-to-superclass",
    inverse: "move-field-to-subclass",
    summary: "Moves a field to the direct superclass (Law 2).",
    keys: &[CLASS, FIELD],
    find: find_up,
    provisos: &[
        proviso("name-is-free", "Neither the superclass nor any other subclass of it declares the name.", name_is_free),
        proviso("field-admits-null", "Under JML, a reference field is `nullable`.", admits_null),
        proviso(
            "type-has-a-name-above",
            "The declaration names no type variable that the superclass lacks.",
            type_can_rise,
        ),
        proviso("final-field-is-assigned", "A final field has an initialiser.", final_is_assigned),
        INITIALISER,
        CLASS_INITIALISATION,
    ],
    edit: move_declaration,
    undo: |program, m| {
        vec![step("move-field-to-subclass", program, m).with("to", select::spelling(program, m.subclass))]
    },
};

pub(super) const DOWN: Law<Move> = Law {
    name: "move-field-to-subclass",
    inverse: "move-field-to-superclass",
    summary: "Moves a field to one direct subclass (Law 2).",
    keys: &[CLASS, FIELD, TO],
    find: find_down,
    provisos: &[
        proviso("name-is-free", "The subclass does not declare the name.", name_is_free),
        proviso(
            "only-the-subclass-uses-it",
            "No code or contract reaches the field through another type.",
            is_used_below_only,
        ),
        INITIALISER,
        CLASS_INITIALISATION,
    ],
    edit: move_declaration,
    undo: undo_down,
};

const INITIALISER: Proviso<Move> = proviso(
    "initialiser-can-move",
    "The initialiser has no effect, depends on nothing that differs, and no code sees when it runs.",
    initialiser_can_move,
);

const CLASS_INITIALISATION: Proviso<Move> = proviso(
    "classes-initialise-alike",
    "A static field's uses do not decide when a static initialiser with an effect runs.",
    classes_initialise_alike,
);

pub(super) struct Move {
    field: FieldId,
    subclass: ClassId,
    superclass: ClassId,
}

impl Move {
    fn is_up(&self) -> bool {
        self.field.class == self.subclass
    }

    fn to(&self) -> ClassId {
        if self.is_up() { self.superclass } else { self.subclass }
    }

    fn symbol(&self) -> Symbol {
        Symbol::Field(self.field)
    }
}

fn find_up(program: &Program, step: &Step) -> Result<Move, Rejection> {
    let field = select::field(program, step, "field")?;
    Ok(Move { field, subclass: field.class, superclass: select::source_superclass(program, field.class)? })
}

fn find_down(program: &Program, step: &Step) -> Result<Move, Rejection> {
    let field = select::field(program, step, "field")?;
    Ok(Move { field, subclass: select::direct_subclass(program, step, "to", field.class)?, superclass: field.class })
}

/// A step on the field where it has arrived.
fn step(law: &str, program: &Program, m: &Move) -> Step {
    Step::on_class(law, program, m.to()).with("field", program.field(m.field).name.as_str())
}

/// The other fields of that name in the classes.
fn namesakes(program: &Program, m: &Move, classes: Vec<ClassId>) -> Vec<FieldId> {
    let others = classes.into_iter().flat_map(|class| program.fields(class)).filter(|&other| other != m.field);
    others.filter(|&other| program.field(other).name == program.field(m.field).name).collect()
}

fn spare_name(program: &Program, m: &Move) -> String {
    super::unused_names(program, program.field(m.field).name).next().unwrap_or_default()
}

fn name_is_free(program: &Program, m: &Move) -> Result<(), Failure> {
    let classes = if m.is_up() { program.class_and_subclasses(m.superclass) } else { vec![m.subclass] };
    let Some(&rival) = namesakes(program, m, classes).first() else { return Ok(()) };
    let why = format!("`{}` has the same name", program.show(Symbol::Field(rival)));
    let rename = Step::on_field("rename-field", program, rival).with("to", spare_name(program, m));
    Err(Failure::about(program, Symbol::Field(rival), why).prepare_with(rename))
}

/// The way up is narrower, so a field that siblings hide goes back under another name.
fn undo_down(program: &Program, m: &Move) -> Vec<Step> {
    let mut steps = Vec::from_iter(admits_null(program, m).is_err().then(|| step("make-field-nullable", program, m)));
    let back = step("move-field-to-superclass", program, m);
    if namesakes(program, m, program.class_and_subclasses(m.superclass)).is_empty() {
        steps.push(back);
        return steps;
    }
    let (name, spare) = (program.field(m.field).name.as_str(), spare_name(program, m));
    steps.extend([
        step("rename-field", program, m).with("to", spare.as_str()),
        back.with("field", spare.as_str()),
        Step::on_class("rename-field", program, m.superclass).with("field", spare).with("to", name),
    ]);
    steps
}

/// A plain B never assigns the field, so its contract must allow null.
fn admits_null(program: &Program, m: &Move) -> Result<(), Failure> {
    let is_initialised = super::initial_value(program, m.field).is_some();
    if !program.is_non_null(m.symbol()) || is_initialised || program.field(m.field).flags.contains(Flags::MODEL) {
        return Ok(());
    }
    let why = format!(
        "`{}` is non-null, but a plain `{}` would hold null",
        program.show(m.symbol()),
        program.show(Symbol::Class(m.superclass))
    );
    Err(Failure::about(program, m.symbol(), why).prepare_with(Step::on_field("make-field-nullable", program, m.field)))
}

fn type_can_rise(program: &Program, m: &Move) -> Result<(), Failure> {
    let variable = select::declaration(program, m.symbol())?;
    let others = variable
        .parent()
        .into_iter()
        .flat_map(Cursor::children)
        .filter(|it| !matches!(it.node(), Node::Variable { .. }));
    others.chain([variable]).try_for_each(|code| hierarchy::type_variables_can_rise(code, m.subclass, m.superclass))
}

fn final_is_assigned(program: &Program, m: &Move) -> Result<(), Failure> {
    let flags = program.field(m.field).flags;
    if !flags.contains(Flags::FINAL) || flags.contains(Flags::MODEL) || super::initial_value(program, m.field).is_some()
    {
        return Ok(());
    }
    let why = format!("`{}` is final, and only the class that declares it may assign it", program.show(m.symbol()));
    Err(Failure::about(program, m.symbol(), why).prepare_with(Step::on_field("make-field-non-final", program, m.field)))
}

fn initialiser_can_move(program: &Program, m: &Move) -> Result<(), Failure> {
    // Deserialization runs the initialisers of just the classes that are not `Serializable`.
    if program.field(m.field).flags & (Flags::TRANSIENT | Flags::STATIC) == Flags::TRANSIENT
        && super::initial_value(program, m.field).is_some()
        && program.is_serialized(m.subclass)
        && !program.is_serialized(m.superclass)
    {
        let [below, above] = [m.subclass, m.superclass].map(|class| program.show(Symbol::Class(class)));
        let why = format!("has an initialiser, which deserialization runs in `{above}`, but not in `{below}`");
        return Err(super::about(program, m.field, &why));
    }
    let own = program.initialisers(m.subclass, program.field(m.field).flags.contains(Flags::STATIC));
    let earlier: Vec<Cursor> =
        own.into_iter().take_while(|code| m.is_up() && Some(code.site) != program.field(m.field).site).collect();
    hierarchy::initialiser_can_move(m.field, m.superclass, &earlier, program)
}

fn classes_initialise_alike(program: &Program, m: &Move) -> Result<(), Failure> {
    let wakes_class = program.field(m.field).flags.contains(Flags::STATIC) && !program.is_constant_field(m.field);
    if !wakes_class {
        return Ok(());
    }
    hierarchy::wakes_the_same_classes(program, m.symbol(), m.subclass)?;
    super::facts::can_part_from_initialisers(program, m.field, m.subclass)
}

fn is_used_below_only(program: &Program, m: &Move) -> Result<(), Failure> {
    let variable = select::declaration(program, m.symbol())?;
    let is_above = |usage: &Cursor| {
        let travels = usage.ancestors().any(|outer| outer.site == variable.site);
        let is_below = usage.receiver_class().is_some_and(|class| program.is_subclass(class, m.subclass));
        usage.language() != Language::Javadoc && !travels && !is_below
    };
    let Some(usage) = uses(program, m.symbol())?.into_iter().find(is_above) else { return Ok(()) };
    let through = program.show(Symbol::Class(usage.receiver_class().unwrap_or(m.superclass)));
    let (field, subclass) = (program.show(m.symbol()), program.show(Symbol::Class(m.subclass)));
    let failure = Failure::at(
        usage.name_place(),
        format!("`{field}` is reached here through `{through}`, which is not `{subclass}` or below it"),
    );
    let is_through_super = usage.children().next().is_some_and(|target| matches!(target.node(), Node::Super { .. }));
    let is_inside = usage.enclosing_class().is_some_and(|class| program.is_subclass(class, m.subclass));
    let remedy = Step::on_code("replace-super-with-this", usage).filter(|_| is_through_super && is_inside);
    Err(remedy.into_iter().fold(failure, Failure::prepare_with))
}

/// Comments and JML go with the declaration, in a `.jml` file too.
fn move_declaration(program: &Program, m: &Move) -> Result<Edits, Failure> {
    let mut edits = Edits::default();
    let variable = select::declaration(program, m.symbol())?;
    let substitution = if m.is_up() {
        hierarchy::substitution_up(program, m.subclass, m.superclass)
    } else {
        hierarchy::relink(program, m.symbol(), m.subclass, &mut edits)?;
        hierarchy::substitution_down(program, m.superclass, m.subclass)
    };
    let target = Symbol::Class(m.to());
    let is_specification =
        |node: Cursor| program.source(node.site.file).kind() == jmlaw_syntax::FileKind::Specification;
    for variable in std::iter::once(variable).chain(program.twin(m.symbol()).map(|site| program.at(site))) {
        let class = match (is_specification(variable), program.twin(target)) {
            (true, Some(twin)) => program.at(twin),
            (false, twin) if twin.is_none() || program.twin(m.symbol()).is_some() || !program.uses_jml() => {
                select::declaration(program, target)?
            }
            _ => {
                return Err(Failure::about(
                    program,
                    target,
                    "only one of the two classes has its JML in a `.jml` file",
                ));
            }
        };
        edits.remove_member(variable);
        edits.insert_member(
            class,
            slot(program, m, variable),
            Code::copy_member(variable, Edits::default()).substituting(substitution.clone()),
        );
    }
    Ok(edits)
}

/// Where the field has its value whenever the other initialisers of its new class found it so, and they have theirs.
fn slot(program: &Program, m: &Move, variable: Cursor) -> Slot {
    let is_static = program.field(m.field).flags.contains(Flags::STATIC);
    let initialisers = program.initialisers(m.to(), is_static);
    let has_value =
        matches!(variable.node(), Node::Variable { init: Some(_), .. }) && !program.is_constant_field(m.field);
    if m.is_up() {
        let own = variable.effects();
        let mut fields = program.fields(m.to()).into_iter().filter(|&field| !program.is_constant_field(field));
        let member = |code: Cursor| code.parent().filter(|_| code.declared().is_some()).unwrap_or(code).site;
        // The superclass's initialisers may wake the subclass, whose own initialisers may read the field.
        let is_call = |node: Cursor| matches!(node.node(), Node::Call { .. } | Node::New { .. } | Node::Select { .. });
        return match initialisers.last().filter(|_| is_static && has_value) {
            Some(&last) if fields.any(|field| own.reads(field).is_some()) => Slot::After(member(last)),
            Some(_) if initialisers.iter().flat_map(|code| code.descendants()).any(is_call) => Slot::First,
            _ => Slot::Field,
        };
    }
    let is_named = initialisers.iter().flat_map(|code| code.descendants()).any(|it| it.symbol() == Some(m.symbol()));
    let is_used = |code: &Cursor| {
        let effects = code.effects();
        effects.reads(m.field).or(effects.writes(m.field)).is_some()
    };
    let is_needed_first = is_named || (has_value && initialisers.iter().any(is_used));
    if is_needed_first || is_assigned_first(program, m) { Slot::First } else { Slot::Field }
}

/// Whether a constructor of the subclass assigns the field before the subclass's first field.
fn is_assigned_first(program: &Program, m: &Move) -> bool {
    let Some(&first) = program.fields(m.subclass).first() else { return false };
    let constructors =
        hierarchy::constructors(program, m.subclass).into_iter().filter_map(|it| program.method(it).site);
    constructors.map(|site| forwarding::own_statements(program.at(site))).any(|statements| {
        let position = |field| statements.iter().position(|&it| super::assigned_value(it, field).is_some());
        position(m.field).zip(position(first)).is_some_and(|(own, other)| own < other)
    })
}
