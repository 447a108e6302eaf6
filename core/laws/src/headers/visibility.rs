//! `private T x`  =  `public T x`, for a class, a field or a method.

use super::{field_contracts, field_group};
use crate::prelude::*;

pub(super) const CLASS_LAW: Law<Change> = Law {
    name: "change-class-visibility",
    inverse: "change-class-visibility",
    summary: "Makes a class more or less visible.",
    keys: &[CLASS, TO],
    find: |program, step| find(program, step, Symbol::Class(select::class(program, step, "class")?)),
    provisos: &[proviso(
        "file-is-named-after-it",
        "A public top-level class gives its file its name.",
        file_is_named_after_it,
    )],
    edit,
    undo,
};

pub(super) const FIELD_LAW: Law<Change> = Law {
    name: "change-field-visibility",
    inverse: "change-field-visibility",
    summary: "Makes a field more or less visible, and its invariants with it. `with` lists fields that share them, and change too.",
    keys: &[CLASS, FIELD, TO, field_group::WITH],
    find: find_fields,
    provisos: &[proviso("contracts-can-follow", field_contracts::CAN_FOLLOW, contracts_can_follow)],
    edit,
    undo,
};

pub(super) const METHOD_LAW: Law<Change> = Law {
    name: "change-method-visibility",
    inverse: "change-method-visibility",
    summary: "Makes a method or constructor more or less visible, and its specification cases with it.",
    keys: &[CLASS, METHOD, TO],
    find: |program, step| find(program, step, Symbol::Method(select::method(program, step, "method")?)),
    provisos: &[proviso(
        "overriding-is-kept",
        "It overrides, and is overridden by, the same methods.",
        overriding_is_kept,
    )],
    edit,
    undo,
};

const SPEC_MODIFIERS: [(&str, Visibility); 2] =
    [("spec_public", Visibility::Public), ("spec_protected", Visibility::Protected)];

pub(super) struct Change {
    symbol: Symbol,
    to: Visibility,
    /// A field, and those that change with it.
    fields: Vec<FieldId>,
}

impl Change {
    /// What contracts will see: `spec_public` and `spec_protected` can only widen.
    fn spec_visibility(&self, program: &Program) -> Visibility {
        let granted = SPEC_MODIFIERS.into_iter().find(|(word, _)| program.jml_modifier(self.symbol, word).is_some());
        granted.map_or(self.to, |(_, granted)| granted.max(self.to))
    }
}

fn find(program: &Program, step: &Step, symbol: Symbol) -> Result<Change, Rejection> {
    let change = Change { symbol, to: select::visibility(step, "to")?, fields: Vec::new() };
    let declaration = select::declaration(program, symbol)?;
    let (name, word) = (program.show(symbol), select::visibility_word(change.to));
    let why = match obstacle(declaration, &change) {
        _ if program.visibility(symbol) == change.to => format!("`{name}` already has {word} visibility"),
        Some(rule) => format!("`{name}` cannot have {word} visibility: {rule}"),
        None => return Ok(change),
    };
    Err(Failure::about(program, symbol, why).into())
}

fn find_fields(program: &Program, step: &Step) -> Result<Change, Rejection> {
    let fields = field_group::find(program, step)?;
    let change = find(program, step, Symbol::Field(fields[0]))?;
    for &other in &fields[1..] {
        if find(program, step, Symbol::Field(other))?.spec_visibility(program) != change.spec_visibility(program) {
            return Err(super::unfit(program, Symbol::Field(other), "would have another visibility in contracts"));
        }
    }
    Ok(Change { fields, ..change })
}

/// The rule of Java that forbids the change.
fn obstacle(declaration: Cursor, &Change { symbol, to, .. }: &Change) -> Option<&'static str> {
    let program = declaration.program;
    let Some(owner) = declaration.enclosing_class() else {
        return matches!(to, Visibility::Private | Visibility::Protected)
            .then_some("a top-level class is public or has none");
    };
    let flags = program.flags(symbol);
    let is_in_interface = program.class(owner).is_interface() && declaration.language() == Language::Java;
    let rules = [
        (flags.contains(Flags::LOCAL), "a local class has no visibility"),
        (flags.contains(Flags::ENUM_CONSTANT), "an enum constant is public"),
        (
            matches!(symbol, Symbol::Field(it) if program.components(owner).contains(&it)),
            "a record's fields are private",
        ),
        (
            flags.contains(Flags::CONSTRUCTOR) && program.class(owner).kind == ClassKind::Enum,
            "an enum's constructor is private",
        ),
        (is_in_interface && !matches!(symbol, Symbol::Method(_)), "the fields and types of an interface are public"),
        (
            is_in_interface && matches!(to, Visibility::Package | Visibility::Protected),
            "an interface's methods are public or private",
        ),
        (
            matches!(symbol, Symbol::Method(_)) && flags.contains(Flags::ABSTRACT) && to == Visibility::Private,
            "it is abstract",
        ),
        (
            to != Visibility::Private
                && !flags.intersects(Flags::FINAL | Flags::STATIC | Flags::CONSTRUCTOR)
                && super::annotation(declaration, "SafeVarargs").is_some(),
            "`@SafeVarargs` needs a method that cannot be overridden",
        ),
    ];
    rules.into_iter().find_map(|(applies, rule)| applies.then_some(rule))
}

fn file_is_named_after_it(program: &Program, change: &Change) -> Result<(), Failure> {
    let class = select::declaration(program, change.symbol)?;
    let (name, path) = (program.name(change.symbol), &program.source(class.site.file).path);
    if change.to != Visibility::Public
        || class.enclosing_class().is_some()
        || path.file_stem().is_some_and(|it| *it == *name)
    {
        return Ok(());
    }
    let why = format!("a public `{name}` must stand in `{name}.java`, but it stands in `{}`", path.display());
    Err(Failure::about(program, change.symbol, why))
}

fn contracts_can_follow(program: &Program, change: &Change) -> Result<(), Failure> {
    field_contracts::can_follow(program, &change.fields, change.spec_visibility(program))
}

/// Contracts are inherited along overriding, so this matters even where no object would run another body.
fn overriding_is_kept(program: &Program, change: &Change) -> Result<(), Failure> {
    let Symbol::Method(method) = change.symbol else { return Ok(()) };
    let info = program.method(method);
    if info.flags.intersects(Flags::STATIC | Flags::CONSTRUCTOR) {
        return Ok(());
    }
    if let Some(above) = program.overridden(method).into_iter().find(|&it| program.method(it).visibility > change.to) {
        let word = select::visibility_word(program.method(above).visibility);
        let [own, other] = [method, above].map(|it| program.show(Symbol::Method(it)));
        return Err(Failure::about(
            program,
            change.symbol,
            format!("`{own}` overrides `{other}`, which has {word} visibility"),
        ));
    }
    let overriders = program.overriders(method);
    for class in program.class_and_subclasses(method.class).into_iter().skip(1) {
        let is_inherited = match change.to {
            Visibility::Private => false,
            Visibility::Package => program.class(class).package == program.class(method.class).package,
            Visibility::Protected | Visibility::Public => true,
        };
        let matches = |other: &MethodId| {
            program.method(*other).name == info.name && program.is_subsignature(*other, method, class)
        };
        let rival = program.methods(class).into_iter().find(matches);
        if let Some(rival) = rival.filter(|rival| overriders.contains(rival) != is_inherited) {
            let [below, above] = [rival, method].map(|it| program.show(Symbol::Method(it)));
            let verb = if is_inherited { "would override" } else { "would no longer override" };
            return Err(Failure::about(program, Symbol::Method(rival), format!("`{below}` {verb} `{above}`")));
        }
    }
    Ok(())
}

fn edit(program: &Program, change: &Change) -> Result<Edits, Failure> {
    let mut edits = Edits::default();
    let symbols = [change.symbol].into_iter().chain(change.fields.iter().skip(1).map(|&field| Symbol::Field(field)));
    let declarations: Vec<Cursor> = symbols.flat_map(|symbol| select::declarations(program, symbol)).collect();
    for declaration in field_group::once_each(&declarations)? {
        let mut own = Edits::default();
        let is_in_interface = declaration.enclosing_class().is_some_and(|it| program.class(it).is_interface());
        let modifier = |word| declaration.node().modifiers()?.find(word).map(|it| declaration.place_of(it.word.span));
        match (modifier("default"), modifier("private")) {
            (Some(default), _) => {
                own.remove_modifier(declaration, "public");
                own.replace(default, "private");
            }
            (_, Some(private)) if is_in_interface && modifier("static").is_none() => own.replace(private, "default"),
            _ => own.set_visibility(declaration, change.to),
        }
        needless_spec_modifier(program, change).into_iter().for_each(|word| own.remove_modifier(declaration, word));
        edits.edit_own_declaration(declaration, own);
    }
    match change.symbol {
        Symbol::Field(_) => {
            edits.extend(field_contracts::follow(program, &change.fields, change.spec_visibility(program))?)
        }
        Symbol::Method(method) => edits.extend(cases_follow(program, method, change.spec_visibility(program))),
        _ => {}
    }
    Ok(edits)
}

fn needless_spec_modifier(program: &Program, change: &Change) -> Option<&'static str> {
    let is_needless = |&(word, grants): &(&str, Visibility)| {
        change.to >= grants && program.jml_modifier(change.symbol, word).is_some()
    };
    SPEC_MODIFIERS.into_iter().find(is_needless).map(|(word, _)| word)
}

/// A heavyweight case that was as visible as its method stays so, unless it names something less visible.
fn cases_follow(program: &Program, method: MethodId, to: Visibility) -> Edits {
    let mut edits = Edits::default();
    let is_hidden = |node: Cursor| {
        matches!(node.symbol(), Some(member @ (Symbol::Field(_) | Symbol::Method(_)))
            if member != Symbol::Method(method) && program.spec_visibility(member) < to)
    };
    for case in program.written_cases(method) {
        let is_heavyweight = matches!(case.node(), Node::SpecCase(it) if it.behavior.is_some());
        let Some(now) = case.contract_visibility().filter(|&now| is_heavyweight && now != to) else { continue };
        if now > to || now == program.spec_visibility(Symbol::Method(method)) && !case.descendants().any(is_hidden) {
            edits.set_visibility(case, to);
        }
    }
    edits
}

/// A `spec_public` is dropped whenever the field becomes public: by this step, or by the one back.
fn undo(program: &Program, change: &Change) -> Vec<Step> {
    let from = program.visibility(change.symbol);
    let back = Step::change_visibility(program, change.symbol, from);
    let is_marked = program.jml_modifier(change.symbol, "spec_public").is_some();
    let mark = field_group::step("make-field-spec-public", program, &change.fields).filter(|_| is_marked);
    let steps = match (from, change.to) {
        (_, Visibility::Public) => [mark, back],
        (Visibility::Public, _) => [back, mark],
        _ => [back, None],
    };
    steps.into_iter().flatten().chain(field_group::rejoin(program, &change.fields)).collect()
}
