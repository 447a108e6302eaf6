//! Adds the imports that new code needs, and drops those whose last use a step takes away.

use std::collections::BTreeSet;

use jmlaw_model::Cursor;
use jmlaw_syntax::{ImportKind, Language, Name, Node};
use rustc_hash::FxHashSet;

use super::code::{Code, code};
use super::edits::{Change, Edits};
use super::layout;

/// What stands between `import` and the semicolon.
fn imported_name(import: Cursor) -> String {
    let text = layout::one_line(import);
    let words = text.trim_end_matches(';').split_whitespace().skip_while(|word| ["model", "import"].contains(word));
    words.collect::<Vec<_>>().join(" ")
}

fn imports_of(unit: Cursor<'_>) -> impl Iterator<Item = Cursor<'_>> {
    unit.children().filter(|node| matches!(node.node(), Node::Import(_)))
}

/// Each import goes where it keeps its neighbours sorted. `edits` holds the file's other changes.
pub(super) fn additions(unit: Cursor, wanted: &BTreeSet<String>, edits: &mut Edits) {
    let (file, text) = (unit.site.file, &*unit.program.source(unit.site.file).text);
    let is_removal =
        |change: &Change, import: Cursor| change.code.is_none() && change.place.span.contains(import.span());
    let (removed, kept): (Vec<Cursor>, Vec<Cursor>) = imports_of(unit)
        .filter(|import| import.language() == Language::Java)
        .partition(|&import| edits.changes.iter().any(|change| is_removal(change, import)));
    let present: Vec<(String, Cursor)> = kept.into_iter().map(|import| (imported_name(import), import)).collect();
    let is_static = |name: &str| name.starts_with("static ");
    let mut lone = Vec::new();
    for name in wanted.iter().filter(|&name| present.iter().all(|(other, _)| other != name)) {
        let peers = || present.iter().filter(|(other, _)| is_static(other) == is_static(name));
        let shared = |other: &str| other.split('.').zip(name.split('.')).take_while(|(a, b)| a == b).count();
        let closest = peers().map(|(other, _)| shared(other)).max();
        let mut nearest = peers().filter(|(other, _)| Some(shared(other)) == closest);
        let line = code![format!("import {name};")];
        match (peers().rfind(|(other, _)| Some(shared(other)) == closest && other < name), nearest.next()) {
            (Some(&(_, previous)), _) => edits.insert_after(previous, line),
            (None, Some(&(_, next))) => edits.insert_line_before(next, next.span().start, line),
            (None, None) => lone.push(name),
        }
    }
    if lone.is_empty() {
        return;
    }
    let lines = listing(lone.into_iter());
    if let Some(&vacant) = removed.first().filter(|_| present.is_empty()) {
        edits.changes.retain(|change| !is_removal(change, vacant));
        return edits.replace(vacant.place(), lines);
    }
    let package = unit.children().find(|node| matches!(node.node(), Node::Package { .. }));
    match (present.first(), present.last(), package) {
        (Some(&(ref name, first)), _, _) if !is_static(name) => edits.prefix(first, code![lines, "\n\n"]),
        (_, Some(&(_, previous)), _) | (_, None, Some(previous)) => {
            let end = previous.extent().span.end.max(previous.span().end);
            let behind = if layout::ends_line(text, end as usize) { "" } else { "\n" };
            edits.insert(file, end, code![Code::line(""), "\n", lines, behind]);
        }
        (_, None, None) => {
            let first = unit.children().next().map_or(0, |node| node.extent().span.start);
            edits.insert(file, first, code![lines, "\n\n"]);
        }
    }
}

/// Static imports come first, as a group of their own.
pub(super) fn listing<'a>(names: impl Iterator<Item = &'a String>) -> String {
    let (statics, types): (Vec<_>, Vec<_>) = names.partition(|name| name.starts_with("static "));
    let group = |names: Vec<&String>| names.iter().map(|name| format!("import {name};")).collect::<Vec<_>>().join("\n");
    format!("{}\n\n{}", group(statics), group(types)).trim().to_owned()
}

/// `written` is the text that the changes write.
pub(super) fn removals(unit: Cursor, changes: &[Change], written: &[&str]) -> Edits {
    let mut edits = Edits::default();
    let is_changed = |node: Cursor| changes.iter().any(|change| change.place.span.overlaps(node.name_place().span));
    let (mut lost, mut kept) = (FxHashSet::<Name>::default(), FxHashSet::<Name>::default());
    for node in unit.children().filter(|node| !matches!(node.node(), Node::Import(_))).flat_map(Cursor::descendants) {
        if let Node::Name(name) | Node::Call { target: None, name, .. } = node.node() {
            if is_changed(node) { &mut lost } else { &mut kept }.insert(name.name);
        }
    }
    let is_written = |name: Name| written.iter().any(|text| has_simple_name(text, &name));
    for import in imports_of(unit) {
        let Node::Import(parts) = import.node() else { continue };
        let Some(last) = import.to(parts.name).ident() else { continue };
        let is_single = matches!(parts.kind, ImportKind::Single | ImportKind::Static);
        let is_edited = changes.iter().any(|change| change.place.span.overlaps(import.span()));
        if is_single && !is_edited && lost.contains(&last.name) && !kept.contains(&last.name) && !is_written(last.name)
        {
            edits.remove(import.place());
        }
    }
    edits
}

fn has_simple_name(text: &str, name: &str) -> bool {
    let text = jmlaw_syntax::decode_escapes(text);
    let is_part = |character: char| character.is_alphanumeric() || character == '_' || character == '$';
    text.match_indices(name)
        .any(|(start, _)| !text[..start].ends_with(is_part) && !text[start + name.len()..].starts_with(is_part))
}
