//! A method that a plan declares as text, resolved in its place.

use jmlaw_syntax::Fragment;

use super::facts;
use crate::edit::Rewrite;
use crate::prelude::*;

pub(super) const DECLARATION: Key = Key::text("declaration");

pub(super) struct Declared {
    pub class: ClassId,
    text: String,
    /// The declaration without its body, if it has JML that a `.jml` file would replace.
    header: Option<String>,
}

impl Declared {
    pub fn read(program: &Program, step: &Step) -> Result<Declared, Rejection> {
        let (class, tree) =
            (select::class(program, step, "class")?, select::fragment(step, "declaration", Fragment::Member)?);
        if !matches!(tree.node(tree.root()), Node::Method(method) if method.result.is_some()) {
            return Err(Rejection::bad_key("declaration", "the text declares no method"));
        }
        let text = select::text(step, "declaration")?;
        let header = match tree.node(tree.root()) {
            Node::Method(method) if !method.modifiers.has("model") => {
                let end = method.body.map_or(text.len(), |body| tree.span(body).start as usize);
                let has_jml = tree.jml_tokens().first().is_some_and(|token| (token.start as usize) < end);
                has_jml.then(|| format!("{};", text[..end].trim_end().trim_end_matches(';')))
            }
            _ => None,
        };
        Ok(Declared { class, text: text.to_owned(), header })
    }

    pub fn insertion(&self, program: &Program) -> Result<Edits, Failure> {
        let mut edits = Edits::default();
        edits.insert_member(select::class_node(program, self.class)?, Slot::Method, Code::typed(&self.text));
        if let Some((twin, header)) = program.twin(Symbol::Class(self.class)).zip(self.header.as_ref()) {
            edits.insert_member(program.at(twin), Slot::Method, Code::typed(header));
        }
        Ok(edits)
    }

    /// Asks about the method in a program that has it. A failure comes back with its place in this program.
    pub fn examine<T>(
        &self,
        program: &Program,
        question: impl FnOnce(&Rewrite, MethodId) -> Result<T, Failure>,
    ) -> Result<T, Failure> {
        let at_class = |why: String| Failure::about(program, Symbol::Class(self.class), why);
        let trial = self.insertion(program)?.apply(program).map_err(at_class)?;
        let files = trial.files.iter().flat_map(|&file| trial.after.classes_in(file));
        let mut hosts =
            files.filter(|&class| trial.former_symbol(Symbol::Class(class)) == Some(Symbol::Class(self.class)));
        let is_new = |&method: &MethodId| {
            trial.after.method(method).site.is_some() && trial.former_symbol(Symbol::Method(method)).is_none()
        };
        let method = hosts.next().and_then(|class| trial.after.methods(class).into_iter().find(is_new));
        question(&trial, method.ok_or_else(|| at_class("the declaration cannot stand in this class".to_owned()))?)
            .map_err(|failure| {
                let place =
                    if let Some(crate::Spot::Source(place)) = failure.spot { trial.former_place(place) } else { None };
                place.map_or_else(|| at_class(failure.why.clone()), |place| Failure::at(place, &failure.why))
            })
    }

    /// The step on the new method.
    pub fn step(&self, law: &str, program: &Program) -> Vec<Step> {
        self.examine(program, |trial, method| Ok(Step::on_method(law, &trial.after, method))).into_iter().collect()
    }
}

/// The method of the program before a trial that one of the trial's is.
pub(super) fn former(trial: &Rewrite, method: MethodId) -> Option<MethodId> {
    if let Symbol::Method(former) = trial.former_symbol(Symbol::Method(method))? { Some(former) } else { None }
}

/// The step that declares the method again.
pub(super) fn redeclaring(law: &str, program: &Program, method: MethodId) -> Vec<Step> {
    let text = facts::declaration(program, method).map(self_contained_text);
    text.into_iter().map(|text| Step::on_class(law, program, method.class).with("declaration", text)).collect()
}

/// The text of a node for a plan, with the names in full whose imports go when the node does.
pub(super) fn self_contained_text(node: Cursor) -> String {
    let (unit, extent) = (node.program.unit(node.site.file), node.extent().span);
    let is_simple = |it: &Cursor| matches!(it.node(), Node::Name(_) | Node::Call { target: None, .. });
    let (inside, outside): (Vec<_>, Vec<_>) =
        unit.descendants().filter(is_simple).partition(|it| extent.contains(it.span()));
    let spelling = |it: &Cursor| it.ident().map(|ident| ident.name);
    let imported = unit
        .children()
        .filter_map(|it| if let Node::Import(import) = it.node() { Some(it.to(import.name)) } else { None });
    let going: Vec<Cursor> =
        imported.filter(|name| outside.iter().all(|other| spelling(other) != spelling(name))).collect();
    let is_local = |it: &Cursor| matches!(it.symbol(), Some(Symbol::Local(_)));
    let mut respelt: Vec<(Span, &str)> = inside
        .iter()
        .filter(|it| !is_local(it))
        .filter_map(|it| Some((it.name_place().span, going.iter().find(|name| spelling(name) == spelling(it))?.text())))
        .collect();
    if respelt.is_empty() {
        return layout::text_for_plan(node);
    }
    respelt.sort();
    let source = &*node.program.source(node.site.file).text;
    let mut text = source[..extent.end as usize].to_owned();
    respelt.into_iter().rev().for_each(|(span, name)| text.replace_range(span.range(), name));
    format!("{}{}", layout::indentation(source, extent.start as usize), &text[extent.start as usize..])
}
