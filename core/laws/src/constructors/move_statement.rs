//! `B() { T }  C() { super(); S; U }`  =  `B() { T; S }  C() { super(); U }`, for every caller of `B()` alike

use jmlaw_model::effects::{Effect, Location};
use jmlaw_syntax::Fragment;

use super::callers::{Caller, callers};
use super::established;
use super::statement_contracts::{contracts_hold, postconditions};
use crate::classes::forwarding;
use crate::equality::Equality;
use crate::hierarchy;
use crate::prelude::*;

pub(super) const UP: Law<Move> = Law {
    name: "move-statement-to-super-constructor",
    inverse: "move-statement-to-sub-constructors",
    summary: "Moves the statement that all callers of a constructor go on with to the end of that constructor.",
    keys: &[CLASS, METHOD, CODE, OCCURRENCE],
    find: find_up,
    provisos: &[
        proviso(
            "every-caller-goes-on-alike",
            "Every caller of the constructor goes on with an equal statement.",
            callers_agree,
        ),
        SELF_CONTAINED,
        COMMUTES,
        CONTRACTS,
    ],
    edit: move_up,
    undo: |program, m| {
        vec![
            Step::on_method("move-statement-to-sub-constructors", program, m.shared)
                .with("code", text_in(program, m, None)),
        ]
    },
};

pub(super) const DOWN: Law<Move> = Law {
    name: "move-statement-to-sub-constructors",
    inverse: "move-statement-to-super-constructor",
    summary: "Moves a constructor's last statement to the start of every constructor that calls it.",
    keys: &[CLASS, METHOD, CODE, OCCURRENCE],
    find: find_down,
    provisos: &[
        proviso(
            "every-caller-is-a-constructor",
            "Only constructors call the constructor, and at least one does.",
            has_callers,
        ),
        SELF_CONTAINED,
        COMMUTES,
        CONTRACTS,
    ],
    edit: move_down,
    undo: |program, m| {
        let caller = callers(program, m.shared).into_iter().flatten().next();
        let back = |caller: Caller| {
            Step::on_method("move-statement-to-super-constructor", program, caller.constructor)
                .with("code", text_in(program, m, Some(caller)))
        };
        caller.map(back).into_iter().collect()
    },
};

const SELF_CONTAINED: Proviso<Move> = proviso(
    "statement-is-self-contained",
    "The statement is reached whenever the constructor ends, declares nothing, and uses only parameters that are passed on as they are.",
    is_self_contained,
);
const COMMUTES: Proviso<Move> = proviso(
    "initialisers-commute",
    "The callers' initialisers, which it changes places with, neither see nor disturb it.",
    commutes,
);
const CONTRACTS: Proviso<Move> = proviso(
    "contracts-still-hold",
    "The constructor still meets its contract, and establishes the invariants.",
    contracts_hold,
)
.assumable();

pub(super) struct Move {
    pub(super) statement: Site,
    /// The constructor that holds the statement.
    pub(super) holder: MethodId,
    /// The constructor that is called.
    pub(super) shared: MethodId,
}

impl Move {
    pub(super) fn goes_down(&self) -> bool {
        self.holder == self.shared
    }
}

/// The statement at that end of the constructor, if it is the one that `code` names.
fn statement_at(program: &Program, step: &Step, holder: MethodId, is_first: bool) -> Result<Site, Rejection> {
    let statements = forwarding::own_statements(super::written(program, holder)?);
    let at_end = if is_first { statements.first() } else { statements.last() };
    let all = if step.get("occurrence").is_none() { step.clone().with("occurrence", "all") } else { step.clone() };
    let named = select::code_in(program, &all, "code", Symbol::Method(holder), &[Fragment::Statement])?;
    at_end.map(|statement| statement.site).filter(|site| named.contains(site)).ok_or_else(|| {
        let end = if is_first { "first statement behind the call of another constructor" } else { "last statement" };
        Failure::at(
            program.at(named[0]).place(),
            format!("this is not the {end} in `{}`", program.show(Symbol::Method(holder))),
        )
        .into()
    })
}

fn find_up(program: &Program, step: &Step) -> Result<Move, Rejection> {
    let holder = super::constructor(program, step)?;
    let statement = statement_at(program, step, holder, true)?;
    let unknown =
        || Failure::about(program, Symbol::Method(holder), "the constructor that this one calls is not known");
    let (shared, _) = forwarding::called(program, holder).ok_or_else(unknown)?;
    if program.class(shared.class).site.is_none() {
        select::source_superclass(program, holder.class)?;
    }
    super::written(program, shared)?;
    Ok(Move { statement, holder, shared })
}

fn find_down(program: &Program, step: &Step) -> Result<Move, Rejection> {
    let holder = super::constructor(program, step)?;
    Ok(Move { statement: statement_at(program, step, holder, false)?, holder, shared: holder })
}

/// Each parameter of the called constructor that the caller passes on as it is, with the caller's own.
fn parameter_pairs<'p>(program: &'p Program, m: &Move, caller: Caller<'p>) -> Vec<(Cursor<'p>, Cursor<'p>)> {
    let above = program.method(m.shared).site.into_iter().flat_map(|site| program.at(site).parameter_variables());
    above
        .enumerate()
        .filter_map(|(position, above)| Some((above, caller.passed_parameter(position, m.shared)?)))
        .collect()
}

/// What the variables that the statement uses are called in a caller or, without one, in the called constructor.
pub(super) fn renaming<'p>(program: &'p Program, m: &Move, to: Option<Caller<'p>>) -> Vec<(Cursor<'p>, Cursor<'p>)> {
    let holder = callers(program, m.shared).into_iter().flatten().find(|caller| caller.constructor == m.holder);
    match (to, holder) {
        (Some(caller), _) => parameter_pairs(program, m, caller),
        (None, Some(holder)) => {
            parameter_pairs(program, m, holder).into_iter().map(|(above, own)| (own, above)).collect()
        }
        (None, None) => Vec::new(),
    }
}

/// The statement's uses of variables that are declared outside it.
fn outer_variables(statement: Cursor<'_>) -> impl Iterator<Item = (Cursor<'_>, Site)> {
    statement.descendants().filter_map(move |node| match node.symbol()? {
        Symbol::Local(variable) if !statement.span().contains(statement.program.at(variable).span()) => {
            Some((node, variable))
        }
        _ => None,
    })
}

fn callers_agree(program: &Program, m: &Move) -> Result<(), Failure> {
    let (statement, own) = (program.at(m.statement), renaming(program, m, None));
    for caller in callers(program, m.shared)?.into_iter().filter(|caller| caller.constructor != m.holder) {
        let mut equality = Equality::between(program, m.holder.class, caller.constructor.class);
        for (above, theirs) in parameter_pairs(program, m, caller) {
            let mine = own.iter().filter(|(_, other)| other.site == above.site);
            mine.for_each(|(mine, _)| equality.identify(Symbol::Local(mine.site), Symbol::Local(theirs.site)));
        }
        if caller.first_statement().is_none_or(|first| equality.code(statement, first).is_err()) {
            let [name, shared] = [caller.constructor, m.shared].map(|it| program.show(Symbol::Method(it)));
            return Err(Failure::at(
                caller.node.name_place(),
                format!("`{name}` calls `{shared}` too, and does not go on with an equal statement"),
            ));
        }
    }
    Ok(())
}

fn has_callers(program: &Program, m: &Move) -> Result<(), Failure> {
    let why =
        || format!("no constructor calls `{}`, so the statement would be lost", program.show(Symbol::Method(m.shared)));
    if callers(program, m.shared)?.is_empty() {
        Err(Failure::about(program, Symbol::Method(m.shared), why()))
    } else {
        Ok(())
    }
}

fn is_self_contained(program: &Program, m: &Move) -> Result<(), Failure> {
    let (statement, shared) = (program.at(m.statement), super::written(program, m.shared)?);
    if let Some(exit) = super::early_exit(shared).or(super::early_exit(statement)) {
        return Err(Failure::at(exit.place(), "this `return` would skip other code than it does"));
    }
    if let Some(finding) =
        statement.effects().find(|effect| matches!(effect, Effect::Declare(_) | Effect::Write(Location::Local(_))))
    {
        return Err(Failure::at(
            program.at(finding.site).place(),
            format!("the statement {}, which is its constructor's own", finding.phrase),
        ));
    }
    if let Some(node) = statement.descendants().find(|node| matches!(node.node(), Node::Super { .. })) {
        return Err(Failure::at(node.place(), "`super` would name another class"));
    }
    let destinations =
        if m.goes_down() { callers(program, m.shared).into_iter().flatten().map(Some).collect() } else { vec![None] };
    for names in destinations.into_iter().map(|to| renaming(program, m, to)) {
        if let Some((usage, _)) =
            outer_variables(statement).find(|(_, variable)| names.iter().all(|(from, _)| from.site != *variable))
        {
            return Err(Failure::at(
                usage.place(),
                format!("`{}` is not passed as it is from the one constructor to the other", usage.text()),
            ));
        }
    }
    hierarchy::type_variables_can_rise(statement, m.holder.class, m.shared.class)
        .or_else(|failure| if m.holder.class == m.shared.class { Ok(()) } else { Err(failure) })
}

fn commutes(program: &Program, m: &Move) -> Result<(), Failure> {
    callers(program, m.shared).into_iter().flatten().try_for_each(|caller| commutes_in(program, m, caller))
}

fn commutes_in(program: &Program, m: &Move, caller: Caller) -> Result<(), Failure> {
    let effects = program.at(m.statement).effects_on(caller.constructor.class);
    for initialiser in caller.initialisers() {
        let theirs = initialiser.effects();
        // Until `this` leaks, nothing but the object itself can tell whether its fields have been filled.
        let fills_own_field = |effect| {
            matches!(effect, Effect::Write(Location::OwnField(field))
            if effects.touches_during_construction(field).is_none())
        };
        let is_private = theirs.find(|effect| effect != Effect::Allocate && !fills_own_field(effect)).is_none()
            && program.method_effects(m.shared).leaks_this().is_none();
        if let Some((own, other)) = effects.conflict(&theirs).filter(|_| !is_private) {
            let why = format!(
                "the statement {}, and would change places with this initialiser, which {}",
                own.phrase, other.phrase
            );
            return Err(Failure::at(program.at(other.site).place(), why));
        }
    }
    Ok(())
}

/// A copy of the statement that uses the parameters of its destination.
fn copy_for<'p>(program: &'p Program, m: &Move, to: Option<Caller<'p>>, edits: &mut Edits) -> Code {
    let (statement, names, mut inside) = (program.at(m.statement), renaming(program, m, to), Edits::default());
    for (usage, variable) in outer_variables(statement) {
        for (_, new) in names.iter().filter(|(from, _)| from.site == variable).take(1) {
            inside.replace(usage.name_place(), Code::name(Symbol::Local(new.site)));
        }
    }
    let destination =
        to.map_or_else(|| program.method(m.shared).site.map(|site| program.at(site)), |caller| Some(caller.node));
    let taken: Vec<Name> = destination
        .into_iter()
        .flat_map(Cursor::descendants)
        .filter(|it| matches!(it.node(), Node::Variable { .. }))
        .filter_map(Cursor::ident)
        .map(|it| it.name)
        .collect();
    for usage in
        statement.descendants().filter(|it| matches!(it.node(), Node::Name(name) if taken.contains(&name.name)))
    {
        if let (Some(Symbol::Field(field)), Some(Receiver::Enclosing(class))) = (usage.symbol(), usage.receiver())
            && usage.enclosing_class() == Some(class)
        {
            inside.qualify(
                usage,
                if program.field(field).flags.contains(Flags::STATIC) {
                    code![Type::raw(field.class)]
                } else {
                    code!["this"]
                },
            );
        }
    }
    edits.remove(statement.extent());
    let substitution = match to {
        Some(caller) => hierarchy::substitution_down(program, m.shared.class, caller.constructor.class),
        None => hierarchy::substitution_up(program, m.holder.class, m.shared.class),
    };
    Code::copy_whole(statement, inside).substituting(substitution)
}

/// The statement as it reads at its destination.
fn text_in<'p>(program: &'p Program, m: &Move, to: Option<Caller<'p>>) -> String {
    let (Ok(edits), destination) = (
        if to.is_some() { move_down(program, m) } else { move_up(program, m) },
        to.map_or(m.shared, |it| it.constructor),
    ) else {
        return String::new();
    };
    let Ok(trial) = edits.apply(program) else { return String::new() };
    let same = hierarchy::constructors(&trial.after, destination.class).into_iter();
    let same = same
        .filter(|&it| trial.former_symbol(Symbol::Method(it)) == Some(Symbol::Method(destination)))
        .filter_map(|it| trial.after.method(it).site);
    let statements: Vec<Cursor> = same.flat_map(|site| forwarding::own_statements(trial.after.at(site))).collect();
    (if to.is_some() { statements.first() } else { statements.last() })
        .map_or(String::new(), |&statement| layout::one_line(statement))
}

pub(super) fn move_up(program: &Program, m: &Move) -> Result<Edits, Failure> {
    let mut edits = Edits::default();
    let copy = copy_for(program, m, None, &mut edits);
    callers(program, m.shared)?
        .into_iter()
        .filter_map(Caller::first_statement)
        .for_each(|statement| edits.remove(statement.extent()));
    hierarchy::body(super::written(program, m.shared)?)
        .into_iter()
        .for_each(|body| edits.append_to_block(body, copy.clone()));
    established::promise(m.shared, &postconditions(program, m), program, &mut edits);
    Ok(edits)
}

pub(super) fn move_down(program: &Program, m: &Move) -> Result<Edits, Failure> {
    let mut edits = Edits::default();
    for caller in callers(program, m.shared)? {
        let copy = copy_for(program, m, Some(caller), &mut edits);
        caller.prepend(copy, &mut edits);
    }
    established::promised(program, m.shared, &postconditions(program, m))
        .into_iter()
        .for_each(|clause| edits.remove(clause.place()));
    Ok(edits)
}
