//! `model T f; represents f = E; ... f ...`  =  `... E ...`. In `assignable`, the fields that are `in f` stand for it.

use jmlaw_prover::{Claim, Prover};
use jmlaw_syntax::ClauseKind;

use super::introduce_model_field::{VALUE_FITS, value_fits};
use super::predicates::{Formula, arithmetic_mode, same_arithmetic};
use crate::fields;
use crate::hierarchy::needs_no_object;
use crate::prelude::*;

pub(super) const LAW: Law<Inline> = Law {
    name: "inline-model-field",
    inverse: "introduce-model-field",
    summary: "Replaces a model field by its definition, and as a data group by the fields in it.",
    keys: &[CLASS, FIELD],
    find,
    provisos: &[
        proviso(
            "definition-is-unique",
            "No subclass defines the field anew, and the definition does not use it.",
            is_unique,
        ),
        proviso(
            "group-is-plain",
            "The fields in its data group are those of its class, and no `maps` clause adds to it.",
            group_is_plain,
        ),
        proviso("definition-is-visible", "Each contract that names the field may name what stands for it.", is_visible),
        proved(
            "definition-is-not-null",
            "The definition of a non-null field is not null, given the invariants.",
            is_not_null,
        )
        .assumable(),
    ],
    edit,
    undo,
};

pub(super) struct Inline {
    field: FieldId,
    clause: Site,
    definition: Site,
    /// Outside its `represents` clauses' heads.
    uses: Vec<Site>,
}

fn find(program: &Program, step: &Step) -> Result<Inline, Rejection> {
    let field = select::field(program, step, "field")?;
    let (symbol, clause) = (Symbol::Field(field), program.own_represents(field.class, field));
    let clause = clause.filter(|&it| it.clause_kind() == Some(ClauseKind::Represents) && it.keys().is_empty());
    let why = format!("`{}` is no model field that its class defines by `represents ... = ...`", program.show(symbol));
    let (clause, definition) =
        clause.zip(clause.and_then(Cursor::predicate)).ok_or_else(|| Failure::about(program, symbol, why))?;
    let is_head = |node: &Cursor| {
        node.parent()
            .is_some_and(|it| it.represented_field().is_some() && it.predicate().is_some_and(|it| it.site != node.site))
    };
    let uses = uses(program, symbol)?.into_iter().filter(|node| node.language() == Language::Jml && !is_head(node));
    Ok(Inline { field, clause: clause.site, definition: definition.site, uses: uses.map(|node| node.site).collect() })
}

/// Whether the node is a clause or a predicate, such as `\not_assigned`, whose children are locations.
pub(super) fn is_frame(node: Cursor) -> bool {
    let predicates = ["\\not_assigned", "\\only_assigned", "\\only_accessed", "\\only_captured"];
    matches!(node.node(), Node::Builtin { keyword, .. } if predicates.contains(&keyword.name.as_str()))
        || node.clause().is_some_and(|it| {
            matches!(it.kind, ClauseKind::Assignable | ClauseKind::Accessible) || it.keyword.name == "havoc"
        })
}

/// How the use is listed as a location or a group. Every frame counts as `assignable`.
fn listing(node: Cursor) -> Option<ClauseKind> {
    let list = node.parent()?;
    let kind = list.clause_kind().filter(|kind| matches!(kind, ClauseKind::In | ClauseKind::Maps));
    kind.or(is_frame(list).then_some(ClauseKind::Assignable))
}

impl Inline {
    fn uses<'p>(&self, program: &'p Program) -> impl Iterator<Item = Cursor<'p>> {
        self.uses.iter().map(|&site| program.at(site))
    }

    fn members(&self, program: &Program) -> Vec<FieldId> {
        program
            .fields(self.field.class)
            .into_iter()
            .filter(|&it| program.data_groups(it).contains(&self.field))
            .collect()
    }
}

fn is_unique(program: &Program, inline: &Inline) -> Result<(), Failure> {
    let (field, name) = (inline.field, program.show(Symbol::Field(inline.field)));
    let below = program.class_and_subclasses(field.class).into_iter().filter(|&class| class != field.class);
    if let Some(rival) = below.filter_map(|class| program.own_represents(class, field)).next() {
        return Err(Failure::at(rival.place(), format!("a subclass has its own definition of `{name}`")));
    }
    let recursive = inline.uses(program).find(|node| node.ancestors().any(|outer| outer.site == inline.clause));
    recursive
        .map_or(Ok(()), |node| Err(Failure::at(node.name_place(), format!("the definition of `{name}` uses `{name}`"))))
}

fn group_is_plain(program: &Program, inline: &Inline) -> Result<(), Failure> {
    let is_foreign = |node: &Cursor| match listing(*node) {
        Some(ClauseKind::In) => node.enclosing_class() != Some(inline.field.class),
        other => other == Some(ClauseKind::Maps),
    };
    let why = format!(
        "this adds to the data group `{}` what its class cannot list",
        program.show(Symbol::Field(inline.field))
    );
    inline.uses(program).find(is_foreign).map_or(Ok(()), |node| Err(Failure::at(node.place(), why)))
}

fn is_visible(program: &Program, inline: &Inline) -> Result<(), Failure> {
    let read = program.at(inline.definition).descendants().filter_map(Cursor::symbol);
    let read: Vec<_> = read.filter(|symbol| matches!(symbol, Symbol::Field(_) | Symbol::Method(_))).collect();
    let members: Vec<_> = inline.members(program).into_iter().map(Symbol::Field).collect();
    inline.uses(program).try_for_each(|node| {
        if listing(node).is_none() {
            can_reach_objects(inline, node)?;
            same_arithmetic(program.at(inline.definition), node)?;
        }
        let Some(needed) = node.contract_visibility() else { return Ok(()) };
        let standing_in = if listing(node).is_some() { &members } else { &read };
        let Some(&hidden) = standing_in.iter().find(|&&it| program.spec_visibility(it) < needed) else { return Ok(()) };
        let why = format!("this {} contract cannot name `{}`", select::visibility_word(needed), program.show(hidden));
        let step = match hidden {
            Symbol::Field(field) if needed == Visibility::Public => {
                Some(Step::on_field("make-field-spec-public", program, field))
            }
            _ => Step::change_visibility(program, hidden, needed),
        };
        Err(Failure { prepare: Vec::from_iter(step), ..Failure::at(node.name_place(), why) })
    })
}

/// Only an object's own class can write its `super`, or name the objects around it.
fn can_reach_objects(inline: &Inline, usage: Cursor) -> Result<(), Failure> {
    let (program, class) = (usage.program, inline.field.class);
    if usage.enclosing_class() == Some(class) && written_object(inline, usage).is_none() {
        return Ok(());
    }
    let is_private_view = |node: &Cursor| match (node.node(), node.symbol(), node.receiver()) {
        (Node::Super { .. }, ..) => true,
        (Node::This { .. }, Some(Symbol::Class(named)), _) => named != class,
        (_, Some(member), Some(Receiver::Enclosing(owner))) => owner != class && !needs_no_object(program, member),
        _ => false,
    };
    program.at(inline.definition).descendants().find(is_private_view).map_or(Ok(()), |node| {
        let why = format!("the definition uses `{}`, which would speak of another object here", layout::one_line(node));
        Err(Failure::at(usage.name_place(), why))
    })
}

fn is_not_null(program: &Program, inline: &Inline) -> Result<&'static str, Failure> {
    let (definition, mut prover) = (program.at(inline.definition), Prover::for_class(program, inline.field.class));
    prover.assume_invariants();
    let claims = program.is_non_null(Symbol::Field(inline.field)).then(|| prover.is_non_null(definition));
    let claims = claims.map(|claim| claim.is_defined().implies(&claim));
    shown(prover.prove(&Claim::all(claims)), definition.place(), "the definition is never null, as the field promises")
        .map_err(|failure| failure.prepare_with(Step::on_field("make-field-nullable", program, inline.field)))
}

fn edit(program: &Program, inline: &Inline) -> Result<Edits, Failure> {
    let mut edits = replace_uses(program, inline, None);
    let is_elsewhere =
        |node: Cursor| written_object(inline, node).is_some() || node.enclosing_class() != Some(inline.field.class);
    if inline.uses(program).any(|node| listing(node).is_none() && is_elsewhere(node)) {
        // Such a copy reaches the members through another expression.
        let reads = program.at(inline.definition).descendants().filter(|&node| is_on_this(node, inline.field.class));
        reads.for_each(|node| edits.rebind(node));
    }
    if !fits_its_type(program, inline) {
        let [name, ty] =
            [program.show(Symbol::Field(inline.field)), program.show_type(program.field_type(inline.field))];
        edits.note(format!(
            "proofs can no longer take for granted that the definition of `{name}` fits the type `{ty}`"
        ));
    }
    edits.remove(program.at(inline.clause).extent());
    let symbol = Symbol::Field(inline.field);
    edits.remove_member(
        program.specifying_declaration(symbol).map_or_else(|| select::declaration(program, symbol), Ok)?,
    );
    Ok(edits)
}

fn fits_its_type(program: &Program, inline: &Inline) -> bool {
    value_fits(program, inline.field.class, program.at(inline.definition), program.field_type(inline.field)).is_yes()
}

/// Replaces the outermost uses inside a node, or in the whole program.
fn replace_uses(program: &Program, inline: &Inline, within: Option<Cursor>) -> Edits {
    let is_outermost = |node: &Cursor| {
        let mut around = node.ancestors().enumerate();
        let stop = around.find(|(depth, it)| {
            within.is_some_and(|root| root.site == it.site) || (*depth > 0 && inline.uses.contains(&it.site))
        });
        match (stop, within) {
            (Some((depth, it)), Some(root)) => it.site == root.site && (depth == 0 || !inline.uses.contains(&it.site)),
            (stop, within) => stop.is_none() && within.is_none(),
        }
    };
    let mut edits = Edits::default();
    for node in inline.uses(program).filter(is_outermost) {
        let object = written_object(inline, node);
        match listing(node) {
            Some(ClauseKind::In) => replace_item(node, program.data_groups(inline.field), None, &mut edits),
            Some(_) => replace_item(node, inline.members(program), object, &mut edits),
            None => {
                // `1-f` must not become `1--a`.
                let follows_sign =
                    program.source(node.site.file).text[..node.span().start as usize].ends_with(['+', '-']);
                let required =
                    if follows_sign { Precedence::Postfix } else { node.tree.required_precedence(node.site.node) };
                edits.replace(node.place(), definition_at(node, inline, object).operand(required));
            }
        }
    }
    edits
}

/// The object that the use goes through, unless that is `this`.
fn written_object(inline: &Inline, node: Cursor) -> Option<Code> {
    let Some(Receiver::Written(site)) = node.receiver() else { return None };
    let (program, object) = (node.program, node.program.at(site));
    let is_own =
        matches!(object.without_parentheses().node(), Node::This { qualifier: None } | Node::Super { qualifier: None });
    (!is_own && !program.field(inline.field).flags.contains(Flags::STATIC))
        .then(|| Code::copy_with(object, replace_uses(program, inline, Some(object))))
}

/// Whether the member's name would mean something else on the object that the use at `place` goes through.
fn is_hidden(place: Cursor, member: Symbol, class: ClassId) -> bool {
    let (program, name) = (place.program, place.program.name(member));
    let Some(through) = place.receiver_class().filter(|&it| it != class) else { return false };
    match member {
        Symbol::Field(field) => program.find_field(through, name) != Some(field),
        _ => {
            let known = program.find_methods(class, name);
            let is_known = |&it: &MethodId| {
                known.contains(&it) || program.overridden(it).iter().any(|above| known.contains(above))
            };
            let found = program.find_methods(through, name);
            found.len() != known.len() || !found.iter().all(is_known)
        }
    }
}

/// The object that the use at `place` goes through, perhaps cast to a class.
fn subject(place: Cursor, object: Option<&Code>, cast: Option<ClassId>) -> Code {
    let subject = match (object, place.receiver()) {
        (Some(object), _) => object.clone(),
        (_, Some(Receiver::Enclosing(outer))) if place.enclosing_class() != Some(outer) => {
            code![Type::raw(outer), ".this"]
        }
        _ => code!["this"],
    };
    match cast {
        Some(class) => code!["((", Type::raw(class), ") ", subject, ")"],
        None => subject,
    }
}

/// What must stand before the member's name at `place`, with its dot.
fn qualifier(place: Cursor, member: Symbol, class: ClassId, object: Option<&Code>) -> Code {
    let name = place.program.name(member);
    let is_in_scope = match member {
        Symbol::Method(method) => place.lookup_methods(name).is_ok_and(|found| found.contains(&method)),
        _ => place.lookup_variable(name).is_ok_and(|it| it == Some(member)),
    };
    let cast = is_hidden(place, member, class).then_some(class);
    if is_in_scope && object.is_none() && cast.is_none() {
        Code::default()
    } else {
        code![subject(place, object, cast), "."]
    }
}

/// Whether a `this` of the definition must keep its type at `place`.
fn needs_cast(this: Cursor, place: Cursor, class: ClassId) -> bool {
    let user = this.with_parentheses().parent().unwrap_or(this);
    match (user.symbol(), user.receiver()) {
        (Some(member), Some(Receiver::Written(site))) if site == this.with_parentheses().site => {
            is_hidden(place, member, class)
        }
        _ => place.receiver_class().is_some_and(|through| through != class),
    }
}

fn definition_at(place: Cursor, inline: &Inline, object: Option<Code>) -> Formula {
    let (program, class) = (place.program, inline.field.class);
    let (definition, mut edits) = (program.at(inline.definition), Edits::default());
    for node in definition.descendants() {
        match (node.node(), node.symbol()) {
            (Node::This { .. }, Some(Symbol::Class(named))) if named == class => {
                let cast = needs_cast(node, place, class).then_some(class);
                if object.is_some() || cast.is_some() || place.enclosing_class() != Some(class) {
                    edits.replace(node.place(), subject(place, object.as_ref(), cast));
                }
            }
            (_, Some(member))
                if node.receiver() == Some(Receiver::Enclosing(class)) && !needs_no_object(program, member) =>
            {
                let name = Code::alias(node, program.text(node.name_place()));
                edits.replace(node.name_place(), code![qualifier(place, member, class, object.as_ref()), name]);
            }
            _ => edits.extend(renaming(node, definition, place)),
        }
    }
    let through = match place.receiver() {
        Some(Receiver::Written(site)) => Some(program.at(site).ty()),
        _ => place.receiver_class().map(|it| program.this_type(it)),
    };
    let substitution = through.map_or(Vec::new(), |ty| program.substitution(&ty, class));
    let copy = Formula::new(
        Code::copy_with(definition, edits).substituting(substitution),
        definition.tree.precedence(definition.site.node),
    );
    match has_same_meaning(program.field_type(inline.field), &definition.ty(), place) {
        true => copy,
        false => Formula::new(code!["(", place.ty(), ") ", copy.operand(Precedence::Postfix)], Precedence::Prefix),
    }
}

/// Whether the node uses a field or method of the object of `class` that its clause speaks of.
pub(super) fn is_on_this(node: Cursor, class: ClassId) -> bool {
    let is_this = |it: Cursor| matches!(it.node(), Node::This { .. }) && it.symbol() == Some(Symbol::Class(class));
    node.symbol().is_some_and(|member| !needs_no_object(node.program, member))
        && match node.receiver() {
            Some(Receiver::Written(site)) => is_this(node.program.at(site).without_parentheses()),
            other => other == Some(Receiver::Enclosing(class)),
        }
}

/// Another name for a variable that the definition binds, where one of that name is in scope at the place.
fn renaming(node: Cursor, definition: Cursor, place: Cursor) -> Edits {
    let mut edits = Edits::default();
    if let (Some(Symbol::Local(site)), Some(ident)) = (node.declared().or(node.symbol()), node.ident())
        && definition.span().contains(node.to(site.node).span())
        && matches!(place.lookup_variable(ident.name), Ok(Some(Symbol::Local(_))))
        && let Some(name) = fields::unused_names(node.program, ident.name).next()
    {
        edits.rename(node, &name);
    }
    edits
}

/// Whether a value of one type does for one of the other at a place in a contract. Its integers are unbounded, and
/// their width shows only in a shift, in the choice of an overload, and under Java's own arithmetic.
pub(super) fn has_same_meaning(ty: &Type, other: &Type, place: Cursor) -> bool {
    use jmlaw_syntax::BinaryOp::{ShiftLeft, ShiftRight, ShiftRightUnsigned};
    use jmlaw_syntax::Primitive::{Byte, Int, Long, Short};
    let is_integer =
        |ty: &Type| matches!(ty, Type::Primitive(Byte | Short | Int | Long)) || *ty == Type::Jml("\\bigint".into());
    let sees_width = |outer: Cursor| {
        matches!(
            outer.node(),
            Node::Binary { op: ShiftLeft | ShiftRight | ShiftRightUnsigned, .. } | Node::Call { .. } | Node::New { .. }
        )
    };
    let hides_width = || arithmetic_mode(place).is_none() && !place.ancestors().skip(1).any(sees_width);
    ty == other || (is_integer(ty) && is_integer(other) && hides_width())
}

/// Puts fields in the place of one item of a clause's list.
fn replace_item(item: Cursor, fields: Vec<FieldId>, object: Option<Code>, edits: &mut Edits) {
    let Some(clause) = item.parent() else { return };
    let list: Vec<_> = clause.children().collect();
    let spell = |field: FieldId| {
        code![qualifier(item, Symbol::Field(field), field.class, object.as_ref()), Code::name(Symbol::Field(field))]
    };
    match (fields.is_empty(), list.len(), clause.clause_kind()) {
        (false, ..) => edits.replace(item.place(), Code::join(fields.into_iter().map(spell), ", ")),
        (true, 1, Some(ClauseKind::In)) => edits.remove(clause.place()),
        (true, 1, _) => edits.replace(item.place(), "\\nothing"),
        (true, ..) => edits.remove_from_list(&list, |other| other.site == item.site),
    }
}

fn undo(program: &Program, inline: &Inline) -> Vec<Step> {
    let step = Step::on_field("introduce-model-field", program, inline.field)
        .with("type", program.show_type(program.field_type(inline.field)));
    let assume = Vec::from_iter((!fits_its_type(program, inline)).then(|| VALUE_FITS.to_owned()));
    vec![Step { assume, ..step.with("represents", layout::one_line(program.at(inline.definition))) }]
}
