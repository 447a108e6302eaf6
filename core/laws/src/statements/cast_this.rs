//! In C: `a`  =  `((C) this).a`

use jmlaw_syntax::ClauseKind;

use super::expression::Expression;
use super::pieces::trial;
use super::qualify_name::{is_found_on, object_of};
use super::retyping::Retyping;
use crate::class_specs::{CONSTRAINT, Conjunct, INITIALLY, INVARIANT, KINDS, text_after};
use crate::prelude::*;

const KEYS: &[Key] =
    &[CLASS, METHOD.optional(), FIELD.optional(), INVARIANT.optional(), CONSTRAINT.optional(), INITIALLY.optional()];

pub(super) const CAST: Law<Uses> = Law {
    name: "cast-this",
    inverse: "uncast-this",
    summary: "Casts `this` to its own class wherever a method, a field or a class clause needs more than the superclass has.",
    keys: KEYS,
    find: find_uncast,
    provisos: &[],
    edit: cast,
    undo: |program, uses| vec![uses.step_after(program, "uncast-this", cast)],
};

pub(super) const UNCAST: Law<Uses> = Law {
    name: "uncast-this",
    inverse: "cast-this",
    summary: "Drops the casts of `this` that a method, a field or a class clause does not need.",
    keys: KEYS,
    find: find_casts,
    provisos: &[],
    edit: uncast,
    undo: |program, uses| {
        vec![uses.rewording(program).unwrap_or_else(|| uses.step_after(program, "cast-this", uncast))]
    },
};

pub(super) struct Uses {
    class: ClassId,
    sites: Vec<Site>,
    /// The step's keys, with a clause by its position.
    holder: Step,
}

impl Uses {
    /// The step that gives a method its casts back, where `cast-this` would write others.
    fn rewording(&self, program: &Program) -> Option<Step> {
        let method = |program| select::method(program, &self.holder, "method").ok().map(Symbol::Method);
        let old = select::declaration(program, method(program)?).ok()?;
        let after = trial(program, &uncast(program, self).ok()?).ok()?;
        let is_exact = self.sites.iter().all(|&cast| program.at(cast).ty().class() == Some(self.class))
            && find_uncast(&after, &self.holder).is_ok_and(|again| again.sites.len() == self.sites.len());
        if is_exact { None } else { crate::wording::rewording_step(&after, method(&after)?, old) }
    }

    /// Names a clause by its new text, since other steps may have changed its position by the time that this one runs.
    fn step_after(&self, program: &Program, law: &str, edit: fn(&Program, &Uses) -> Result<Edits, Failure>) -> Step {
        let clause = KINDS.into_iter().find_map(|(key, _)| {
            let position = select::position(&self.holder, key)?;
            Some((key, text_after(program, &edit(program, self).ok()?, self.class, key, position)?))
        });
        match clause {
            Some((key, text)) => Step::on_class(law, program, self.class).with(key, text),
            None => Step { name: law.to_owned(), ..self.holder.clone() },
        }
    }
}

/// The uses of the object of `class` in the node that would not compile, or would mean something else, if `this` were
/// only of the superclass's type: simple names of members, `this` itself, and `new` of an inner class.
pub(crate) fn uses_that_need_cast(node: Cursor<'_>, class: ClassId) -> Vec<Cursor<'_>> {
    let program = node.program;
    let (old, new) = (program.this_type(class), this_type_above(program, class));
    let retyping = Retyping { old: &old, new: &new, view: &Vec::new() };
    let is_own_class = |inner: ClassId| {
        program.class(inner).outer.is_some_and(|outer| new.class().is_none_or(|it| !program.is_subclass(it, outer)))
    };
    let needs_cast = |usage: &Cursor| match usage.node() {
        Node::This { .. } => retyping.matters(*usage),
        Node::New { ty: Some(ty), .. } => usage.to(*ty).ty().class().is_some_and(is_own_class),
        _ => retyping.changes_member(*usage),
    };
    castable_uses(node, class).filter(needs_cast).collect()
}

/// The type of `this` in the superclass, with the type variables that the class passes on under their own names.
fn this_type_above(program: &Program, class: ClassId) -> Type {
    let Some(superclass) = program.superclass(class) else { return Type::object() };
    let mut given = program.substitution(&program.this_type(class), superclass);
    given.retain(|(_, argument)| matches!(argument, Type::Variable(_)));
    program.this_type(superclass).substitute(&given)
}

/// The `cast-this` for the method, field or class clause that holds the node.
pub(crate) fn cast_this_step(node: Cursor) -> Option<Step> {
    let program = node.program;
    let has_name =
        |member: &Cursor| member.enclosing_class().is_some_and(|class| program.qualified_name(class).is_some());
    node.ancestors().filter(has_name).find_map(|member| match (member.declared(), member.represented_field()) {
        (Some(symbol @ (Symbol::Method(_) | Symbol::Field(_))), _) => Step::on_symbol("cast-this", program, symbol),
        (_, Some(field)) => Some(
            Step::on_class("cast-this", program, member.enclosing_class()?)
                .with("field", program.field(field).name.as_str()),
        ),
        _ => {
            let (class, (key, kind)) =
                (member.enclosing_class()?, KINDS.into_iter().find(|it| member.clause_kind() == Some(it.1))?);
            let position = program.own_clauses(class, kind).iter().position(|it| it.site == member.site)?;
            Some(Step::on_class("cast-this", program, class).with(key, position + 1))
        }
    })
}

fn castable_uses(node: Cursor<'_>, class: ClassId) -> impl Iterator<Item = Cursor<'_>> {
    let program = node.program;
    node.descendants().filter(move |&usage| {
        let named = usage.parent().filter(|_| matches!(usage.node(), Node::This { .. })).unwrap_or(usage);
        let is_final =
            matches!(named.symbol(), Some(Symbol::Field(field)) if program.field(field).flags.contains(Flags::FINAL));
        let must_stay_simple = (is_final && named.is_written()) || names_a_declaration(named) || is_in_frame(named);
        let is_member_class =
            |ty| usage.to(ty).ty().class().is_some_and(|it| !program.class(it).flags.contains(Flags::LOCAL));
        let is_use = match *usage.node() {
            Node::This { .. } | Node::Name(_) | Node::Call { target: None, .. } => true,
            Node::New { outer: None, ty: Some(ty), .. } => is_member_class(ty) && is_inner(usage.to(ty)),
            _ => false,
        };
        is_use && usage.language() != Language::Javadoc && !must_stay_simple && usage.stands_on_object_of(class)
    })
}

fn is_inner(ty: Cursor) -> bool {
    let info = ty.ty().class().map(|class| ty.program.class(class));
    info.is_some_and(|info| info.outer.is_some() && !info.flags.contains(Flags::STATIC))
}

/// OpenJML does not parse a cast of `this` in a list of locations.
fn is_in_frame(node: Cursor) -> bool {
    matches!(node.ancestors().find_map(Cursor::clause_kind), Some(ClauseKind::Assignable | ClauseKind::Accessible))
}

/// A data group, or the model field that a `represents` clause defines.
fn names_a_declaration(name: Cursor) -> bool {
    name.parent().and_then(Cursor::clause).is_some_and(|clause| match clause.kind {
        ClauseKind::In | ClauseKind::Maps => true,
        ClauseKind::Represents | ClauseKind::RepresentsSuchThat => clause.arguments.first() == Some(&name.site.node),
        _ => false,
    })
}

/// The nodes that the step's keys name, and those keys in a form that holds after the step too.
fn holders<'p>(program: &'p Program, step: &Step, class: ClassId) -> Result<(Vec<Cursor<'p>>, Step), Rejection> {
    let declarations = |symbol| select::declarations(program, symbol);
    let keys = Step { assume: Vec::new(), ..step.clone() };
    if KINDS.iter().any(|(key, _)| step.get(key).is_some()) {
        let Conjunct { clause, key, position, .. } = Conjunct::find(program, step)?;
        return Ok((vec![program.at(clause)], Step::on_class(&step.name, program, class).with(key, position)));
    }
    let Some(name) = select::optional_text(step, "field").filter(|_| step.get("method").is_none()) else {
        return Ok((declarations(Symbol::Method(select::method(program, step, "method")?)), keys));
    };
    match program.find_field(class, name.into()).and_then(|field| program.own_represents(class, field)) {
        Some(clause) => Ok((vec![clause], keys)),
        None => Ok((declarations(Symbol::Field(select::field(program, step, "field")?)), keys)),
    }
}

/// If the superclass has all that is used, the uses of members are cast all the same.
fn find_uncast(program: &Program, step: &Step) -> Result<Uses, Rejection> {
    let class = select::class(program, step, "class")?;
    let (nodes, holder) = holders(program, step, class)?;
    let mut uses: Vec<Cursor> = nodes.iter().flat_map(|&node| uses_that_need_cast(node, class)).collect();
    if uses.is_empty() {
        let is_member = |it: &Cursor| {
            it.receiver().is_some() || it.parent().and_then(Cursor::receiver) == Some(Receiver::Written(it.site))
        };
        uses.extend(nodes.iter().flat_map(|&node| castable_uses(node, class)).filter(is_member));
    }
    found(class, &uses, holder, &nodes, "nothing here uses `this` without a cast")
}

fn find_casts(program: &Program, step: &Step) -> Result<Uses, Rejection> {
    let class = select::class(program, step, "class")?;
    let (nodes, holder) = holders(program, step, class)?;
    let is_idle = |cast: &Cursor| {
        let Node::Cast { operand, .. } = *cast.node() else { return false };
        let (operand, ty) = (cast.to(operand).without_parentheses(), cast.ty());
        matches!(operand.node(), Node::This { .. })
            && operand.symbol() == Some(Symbol::Class(class))
            && ty.class().is_some_and(|it| program.is_subclass(class, it))
            && !Retyping { old: &ty, new: &operand.ty(), view: &Vec::new() }.matters(*cast)
    };
    let casts: Vec<Cursor> = nodes.iter().flat_map(|node| node.descendants()).filter(is_idle).collect();
    found(class, &casts, holder, &nodes, "there is no needless cast of `this` here")
}

fn found(class: ClassId, uses: &[Cursor], holder: Step, nodes: &[Cursor], none: &str) -> Result<Uses, Rejection> {
    match nodes.first() {
        Some(node) if uses.is_empty() => Err(Failure::at(node.name_place(), none).into()),
        None => Err(Rejection::bad_key("method", "the method is not written in the sources")),
        Some(_) => Ok(Uses { class, sites: uses.iter().map(|it| it.site).collect(), holder }),
    }
}

fn cast(program: &Program, uses: &Uses) -> Result<Edits, Failure> {
    let (mut edits, ty) = (Edits::default(), program.this_type(uses.class));
    for usage in uses.sites.iter().map(|&site| program.at(site)) {
        let object = || object_of(usage, uses.class).cast(&ty).operand(Precedence::Primary);
        match usage.node() {
            Node::This { .. } => Expression::copy(usage).cast(&ty).replace(usage, &mut edits),
            Node::New { .. } => edits.prefix(usage, code![object(), "."]),
            _ => edits.qualify(usage, object()),
        }
    }
    Ok(edits)
}

fn uncast(program: &Program, uses: &Uses) -> Result<Edits, Failure> {
    let mut edits = Edits::default();
    for cast in uses.sites.iter().map(|&site| program.at(site)) {
        let (whole, this) = (cast.with_parentheses(), cast.children().last().unwrap_or(cast));
        if let Some(new) = whole.parent().filter(|it| {
            matches!(it.node(), Node::New { outer, .. } if *outer == Some(whole.site.node))
                && it.enclosing_class() == Some(uses.class)
        }) {
            let keyword = new.text()[whole.span().len() as usize..].find("new").unwrap_or_default() as u32;
            edits.replace(cast.place_of(Span::new(whole.span().start, whole.span().end + keyword)), "");
            continue;
        }
        let member = whole.parent().filter(|it| {
            it.receiver() == Some(Receiver::Written(whole.site)) || it.receiver() == Some(Receiver::Written(cast.site))
        });
        match member.filter(|&member| is_found_on(member, member, uses.class) && can_be_simple(member)) {
            Some(member) => {
                edits.replace(cast.place_of(Span::new(whole.span().start, member.name_place().span.start)), "")
            }
            None => Expression::copy(this).replace(cast, &mut edits),
        }
    }
    Ok(edits)
}

fn can_be_simple(member: Cursor) -> bool {
    match member.node() {
        Node::Call { type_arguments, .. } => type_arguments.is_empty(),
        node => matches!(node, Node::Select { .. }),
    }
}
