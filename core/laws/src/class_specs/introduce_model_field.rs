//! `... E ...`  =  `model T f; represents f = E; ... f ...`. The fields that E reads are `in f`, and in `assignable` it
//! stands for them.

use jmlaw_prover::{Prover, Verdict};
use jmlaw_syntax::ClauseKind;

use super::inline_model_field::{has_same_meaning, is_frame, is_on_this};
use super::predicates::{is_same_text, visibility_prefix};
use super::specified_class;
use super::trial::{self, Trial};
use crate::prelude::*;

pub(super) const LAW: Law<Introduction> = Law {
    name: "introduce-model-field",
    inverse: "inline-model-field",
    summary: "Names an expression by a model field, and writes that in its place in the class's contracts.",
    keys: &[CLASS, FIELD, Key::text("type"), Key::text("represents")],
    find,
    provisos: &[
        proviso("name-is-free", "The class has no field with the name.", name_is_free),
        proviso(
            "reads-own-fields",
            "The fields that the definition reads of `this` are declared in the class.",
            reads_own_fields,
        ),
        proved(
            VALUE_FITS,
            "An integer definition stays in the range of the field's type, given the invariants.",
            is_in_range,
        )
        .assumable(),
    ],
    edit,
    undo: |program, it| vec![Step::on_class("inline-model-field", program, it.class).with("field", it.name.as_str())],
};

pub(super) const VALUE_FITS: &str = "definition-fits-the-type";

pub(super) struct Introduction {
    class: ClassId,
    name: Name,
    ty: Type,
    text: Code,
    /// Stands in a clause of its own, so that every field has the id that it has now.
    definition: Trial,
}

fn find(program: &Program, step: &Step) -> Result<Introduction, Rejection> {
    let (class, name) = (select::class(program, step, "class")?, select::identifier(step, "field")?);
    let (node, text) = (specified_class(program, class)?, trial::formula(step, "represents")?.code());
    if !program.uses_jml() {
        return Err(Failure::at(node.name_place(), super::NO_JML).into());
    }
    let mut edits = Edits::default();
    edits.insert_member(
        node,
        Slot::Clause,
        Code::jml(code!["invariant (", text.clone(), ") == (", text.clone(), ");"]),
    );
    let is_operand = |node: Cursor| node.parent().is_some_and(|it| matches!(it.node(), Node::Parenthesized(_)));
    let definition = Trial::new(program, &edits, "represents", is_operand)?;
    let text = with_qualified_statics(definition.node()).unwrap_or(text);
    Ok(Introduction { class, name, ty: select::ty(step, "type", node)?, text, definition })
}

/// OpenJML wants each field that a definition names without a qualifier to be `in` it, which a static one cannot be.
fn with_qualified_statics(definition: Cursor) -> Option<Code> {
    let (program, mut text) = (definition.program, definition.text().to_owned());
    let is_bare = |node: &Cursor| matches!(node.node(), Node::Name(_));
    let mut owners: Vec<_> = definition
        .descendants()
        .filter(is_bare)
        .filter_map(|node| match (node.symbol()?, node.receiver()?) {
            (field @ Symbol::Field(_), Receiver::Enclosing(class)) if program.flags(field).contains(Flags::STATIC) => {
                Some((node.span().start - definition.span().start, class))
            }
            _ => None,
        })
        .collect();
    owners.sort();
    for &(offset, class) in owners.iter().rev() {
        text.insert_str(offset as usize, &format!("{}.", program.name(Symbol::Class(class))));
    }
    (!owners.is_empty()).then(|| Code::typed(&text))
}

impl Introduction {
    /// The fields of `this` that the definition reads, in the order of their declarations.
    fn fields_read(&self) -> Vec<FieldId> {
        let field = |node: Cursor| if let Symbol::Field(field) = node.symbol()? { Some(field) } else { None };
        let mut fields: Vec<_> =
            self.definition.node().descendants().filter(|&it| is_on_this(it, self.class)).filter_map(field).collect();

        fields.sort();
        fields.dedup();
        fields
    }

    fn name_at(&self, place: Cursor) -> String {
        let is_free = matches!(place.lookup_variable(self.name), Ok(None));
        if is_free { self.name.to_string() } else { format!("this.{}", self.name) }
    }

    fn is_occurrence(&self, node: Cursor) -> bool {
        let definition = self.definition.node();
        let members = |root: Cursor| -> Vec<_> {
            let is_free = |symbol: &Symbol| {
                !matches!(*symbol, Symbol::Local(site)
                if root.span().contains(root.to(site.node).span()))
            };
            root.descendants().filter_map(Cursor::symbol).filter(is_free).collect()
        };
        !matches!(node.node(), Node::Parenthesized(_))
            && is_same_text(node, definition)
            && members(node) == members(definition)
            && has_same_meaning(&self.ty, &node.ty(), node)
    }
}

fn name_is_free(program: &Program, it: &Introduction) -> Result<(), Failure> {
    let rival = program.find_field(it.class, it.name).map(Symbol::Field);
    rival
        .map_or(Ok(()), |rival| Err(Failure::about(program, rival, format!("`{}` has that name", program.show(rival)))))
}

fn reads_own_fields(program: &Program, it: &Introduction) -> Result<(), Failure> {
    let fields = it.fields_read();
    if let Some(&component) = program.components(it.class).iter().find(|component| fields.contains(component)) {
        let name = program.field(component).name;
        let why = format!("a record's component cannot be `in` a model field; write `{name}()` for it");
        return Err(Failure::about(program, Symbol::Field(component), why));
    }
    let inherited = fields.into_iter().find(|field| field.class != it.class).map(Symbol::Field);
    let why =
        |field| format!("`{}` is inherited, so it cannot be `in` a model field of a subclass", program.show(field));
    inherited.map_or(Ok(()), |field| Err(Failure::about(program, field, why(field))))
}

/// A contract's integers are unbounded, so a field of a bounded type promises that its definition fits.
pub(super) fn value_fits(program: &Program, class: ClassId, definition: Cursor, ty: &Type) -> Verdict {
    let mut prover = Prover::for_class(program, class);
    prover.assume_invariants();
    let fits = prover.is_in_range(definition, ty);
    prover.prove(&fits.is_defined().implies(&fits))
}

fn is_in_range(program: &Program, it: &Introduction) -> Result<&'static str, Failure> {
    let definition = it.definition.node();
    let claim = format!(
        "`{}` always fits the type `{}` (any integer fits `\\bigint`)",
        layout::one_line(definition),
        program.show_type(&it.ty)
    );
    shown(value_fits(program, it.class, definition, &it.ty), specified_class(program, it.class)?.name_place(), &claim)
}

fn edit(program: &Program, it: &Introduction) -> Result<Edits, Failure> {
    let (node, fields, definition) = (specified_class(program, it.class)?, it.fields_read(), it.definition.node());
    let named = definition
        .descendants()
        .filter_map(Cursor::symbol)
        .filter(|it| matches!(it, Symbol::Field(_) | Symbol::Method(_)));
    // A group is as visible as its members, and a definition no more than what it names.
    let of_field = fields.iter().map(|&field| program.spec_visibility(Symbol::Field(field))).max();
    let of_clause = named.map(|symbol| definition.program.spec_visibility(symbol)).min();
    let is_interface = program.class(it.class).is_interface();
    let visibility =
        if is_interface { Visibility::Public } else { of_field.or(of_clause).unwrap_or(Visibility::Package) };
    let kind = if is_interface { "model instance " } else { "model " };
    let declaration =
        code![visibility_prefix(visibility), kind, nullity(program, it), it.ty.clone(), format!(" {};\n", it.name)];
    let clause = code![
        visibility_prefix(of_clause.map_or(visibility, |it| it.min(visibility))),
        format!("represents {} = ", it.name),
        it.text.clone(),
        ";"
    ];

    let mut edits = Edits::default();
    for &field in &fields {
        let Some(variable) = program.specifying_declaration(Symbol::Field(field)) else { continue };
        let Some(declaration) = variable.parent() else { continue };
        if declaration.children().filter_map(Cursor::declared).count() > 1 {
            let why = "this field shares its declaration, of which OpenJML puts only the last field in a data group";
            let split = Step::on_field("split-field-declaration", program, field);
            return Err(Failure::at(variable.name_place(), why).prepare_with(split));
        }
        join_group(declaration, it.name, &mut edits);
    }
    edits.insert_member(node, Slot::Clause, Code::jml(code![declaration, clause]));
    let is_own = |inner: &Cursor| {
        inner.clause().is_some() && inner.enclosing_class() == Some(it.class) && !inner.is_in_static_context()
    };
    for clause in node.descendants().filter(is_own) {
        use_in_clause(clause, it, visibility, &mut edits);
    }
    Ok(edits)
}

/// The field must promise nothing new.
fn nullity(program: &Program, it: &Introduction) -> &'static str {
    let mut prover = Prover::for_class(program, it.class);
    prover.assume_invariants();
    let is_non_null = prover.is_non_null(it.definition.node());
    let is_reference = !matches!(it.ty, Type::Primitive(_) | Type::Jml(_));
    if is_reference && !prover.prove(&is_non_null).is_yes() { "nullable " } else { "" }
}

fn join_group(declaration: Cursor, group: Name, edits: &mut Edits) {
    let clause = code![format!("in {group};")];
    let text = &*declaration.program.source(declaration.site.file).text;
    let comment = if layout::ends_line(text, declaration.span().end as usize) {
        Code::jml(clause)
    } else {
        Code::jml_block(clause)
    };
    edits.suffix(declaration, code![" ", comment]);
}

fn use_in_clause(clause: Cursor, it: &Introduction, visibility: Visibility, edits: &mut Edits) {
    let may_name_it = match (clause.clause_kind(), clause.contract_visibility()) {
        (Some(ClauseKind::Represents | ClauseKind::RepresentsSuchThat), _) => false,
        (Some(ClauseKind::Invariant | ClauseKind::Constraint), of_clause) => of_clause == Some(visibility),
        (_, of_clause) => of_clause.is_none_or(|it| it <= visibility),
    };
    if !may_name_it {
        return;
    }
    let is_value = |node: &Cursor| !node.parent().is_some_and(is_frame) && it.is_occurrence(*node);
    for node in clause.predicate().into_iter().flat_map(Cursor::descendants).filter(is_value) {
        edits.replace_predicate(node.with_parentheses(), code![it.name_at(node)]);
    }
    clause.descendants().filter(|&node| is_frame(node)).for_each(|frame| use_in_frame(frame, it, edits));
}

/// The field stands for its group where all of that is listed.
fn use_in_frame(frame: Cursor, it: &Introduction, edits: &mut Edits) {
    let (list, group) = (frame.children().collect::<Vec<_>>(), group_members(frame.program, it));
    let is_member =
        |item: Cursor| matches!(item.node(), Node::Name(_)) && item.symbol().is_some_and(|it| group.contains(&it));
    let listed: Vec<_> = list.iter().copied().filter(|&item| is_member(item)).collect();
    let is_whole = group.iter().all(|&member| listed.iter().any(|it| it.symbol() == Some(member)));
    if let Some(&first) = listed.first().filter(|_| is_whole) {
        edits.replace(first.place(), it.name_at(first));
        edits.remove_from_list(&list, |item| is_member(item) && item.site != first.site);
    }
}

/// An `in` clause counts for all the variables of its declaration.
fn group_members(program: &Program, it: &Introduction) -> Vec<Symbol> {
    let declarations =
        it.fields_read().into_iter().filter_map(|field| program.specifying_declaration(Symbol::Field(field))?.parent());
    declarations.flat_map(Cursor::children).filter_map(Cursor::declared).collect()
}
