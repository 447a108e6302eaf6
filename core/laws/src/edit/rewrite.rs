//! A program after a law's edits, with the way back from its nodes and symbols to those before.

use std::collections::{BTreeMap, BTreeSet};
use std::sync::OnceLock;

use jmlaw_model::{Cursor, FileId, Flags, MethodId, Place, Program, Site, Source, Symbol};
use jmlaw_syntax::{Language, Node, NodeId, Span};
use rustc_hash::FxHashMap;

use super::code::code;
use super::edits::{Change, Edits, Intent, NewFile};
use super::provenance::{Origin, Provenance, Segment};
use super::respell::Destination;
use super::writer::Writer;
use super::{imports, layout};

pub struct Rewrite<'p> {
    pub before: &'p Program,
    pub after: Program,
    pub intent: Intent,
    /// The files that were edited, moved, added or deleted.
    pub files: Vec<FileId>,
    pub(crate) provenance: Provenance,
    /// For each file that text was taken from, its nodes by their anchors.
    anchors: FxHashMap<FileId, OnceLock<FxHashMap<u32, NodeId>>>,
}

impl Edits {
    /// Also serves a proviso that needs to see new text resolved in its place. The error says what cannot be written.
    pub fn apply<'p>(&self, program: &'p Program) -> Result<Rewrite<'p>, String> {
        let mut by_file: BTreeMap<FileId, Vec<Change>> = BTreeMap::new();
        for change in &self.changes {
            by_file.entry(change.place.file).or_default().push(change.clone());
        }
        for file in self.paths.iter().map(|(file, _)| file).chain(self.imports.iter().map(|(file, _)| file)) {
            by_file.entry(*file).or_default();
        }
        let deleted = self.paths.iter().filter(|(_, path)| path.is_none());
        let deleted = deleted.map(|&(file, _)| Place { file, span: Span::new(0, u32::MAX) });
        let removed = self.changes.iter().filter(|change| change.code.is_none()).map(|change| change.place);
        let leaving: Vec<Place> = removed.chain(deleted).collect();
        let unit = by_file.keys().find_map(|&file| layout::indentation_unit(program, file)).unwrap_or("    ");
        let files = Files { program, leaving: &leaving, unit };

        let (mut sources, mut provenance) = (Vec::new(), Provenance::default());
        for (file, changes) in by_file {
            let old = program.source(file);
            let path =
                self.paths.iter().find(|(other, _)| *other == file).map_or(Some(&old.path), |(_, to)| to.as_ref());
            let Some(path) = path.cloned() else {
                sources.push((file, None));
                provenance.0.insert(file, Vec::new());
                continue;
            };
            let asked = self.imports.iter().filter(|(other, _)| *other == file).map(|(_, name)| name.clone());
            let (text, segments) = files.edit(file, changes, asked.collect())?;
            sources.push((file, Some(Source { root: old.root, path, text: text.into() })));
            provenance.0.insert(file, segments);
        }
        for (file, new) in (program.next_file_id().0..).map(FileId).zip(&self.new_files) {
            let (text, segments) = files.create(new)?;
            let root = program.source(new.like).root;
            sources.push((file, Some(Source { root, path: new.path.clone(), text: text.into() })));
            provenance.0.insert(file, segments);
        }
        let taken_from = provenance.0.values().flatten().filter_map(|segment| match segment.origin {
            Origin::Copy(from) => Some((from.file, OnceLock::new())),
            _ => None,
        });
        Ok(Rewrite {
            before: program,
            files: sources.iter().map(|(file, _)| *file).collect(),
            after: program.with_files(sources),
            intent: self.intent.clone(),
            anchors: taken_from.collect(),
            provenance,
        })
    }
}

struct Files<'p> {
    program: &'p Program,
    leaving: &'p [Place],
    /// The indentation for a file that shows none.
    unit: &'p str,
}

impl<'p> Files<'p> {
    fn writer(&self, like: FileId, package: jmlaw_syntax::Name) -> Writer<'p> {
        Writer::new(self.program, like, self.unit, Destination::new(self.program, package, self.leaving))
    }

    /// The imports stand before the code that needs them, so a file whose imports change is written twice.
    fn edit(
        &self,
        file: FileId,
        changes: Vec<Change>,
        asked: BTreeSet<String>,
    ) -> Result<(String, Vec<Segment>), String> {
        let start = || {
            let mut writer = self.writer(file, self.program.package(file));
            writer.destination.imports.clone_from(&asked);
            writer
        };
        let mut writer = start();
        let written = writer.file(file, &changes)?;
        let written: Vec<&str> = written.iter().map(|span| &writer.text[span.range()]).collect();
        let mut all = imports::removals(self.program.unit(file), &changes, &written);
        if !all.changes.is_empty() || !writer.destination.imports.is_empty() {
            all.changes.extend(changes);
            imports::additions(self.program.unit(file), &writer.destination.imports, &mut all);
            writer = start();
            writer.file(file, &all.changes)?;
        }
        Ok((writer.text, writer.segments))
    }

    fn create(&self, new: &NewFile) -> Result<(String, Vec<Segment>), String> {
        let mut trial = self.writer(new.like, new.package);
        trial.code(&new.code)?;
        let mut writer = self.writer(new.like, new.package);
        let unit = self.program.unit(new.like);
        let package = unit.children().find(|node| matches!(node.node(), Node::Package { .. }));
        let header = unit
            .tree
            .comments()
            .iter()
            .take_while(|comment| package.is_some_and(|it| comment.span.end <= it.span().start));
        if let Some(end) =
            header.filter(|comment| comment.language != Some(Language::Jml)).map(|comment| comment.span.end).last()
        {
            let text = &self.program.source(new.like).text;
            let next = text.len() - text[end as usize..].trim_start().len();
            writer.verbatim(unit.place_of(Span::from(0..next)));
        }
        let package = if new.package.is_empty() { String::new() } else { format!("package {};\n\n", new.package) };
        let imports = imports::listing(trial.destination.imports.iter());
        let gap = if imports.is_empty() { "" } else { "\n\n" };
        writer.code(&code![package, imports, gap, new.code.clone(), "\n"])?;
        Ok((writer.text, writer.segments))
    }
}

/// The offset of a token that is the node's own and none of its children's.
fn anchor(node: Cursor) -> Option<u32> {
    if let Some(ident) = node.ident() {
        return Some(ident.span.start);
    }
    let span = node.span();
    if matches!(node.node(), Node::This { .. } | Node::Super { .. }) {
        return Some(span.end - 1);
    }
    let children = node.children().map(Cursor::span).filter(|&child| span.contains(child));
    let mut position = span.start;
    children.chain([Span::empty(span.end)]).find_map(|child| {
        let own = layout::trimmed(node.program, node.place_of(Span::new(position.min(child.start), child.start)));
        position = position.max(child.end);
        (!own.is_empty()).then_some(own.start)
    })
}

impl<'p> Rewrite<'p> {
    pub fn has_changed(&self, file: FileId) -> bool {
        self.provenance.has_changed(file)
    }

    /// Whether a place of the new program has no edit inside it, and was not moved.
    pub fn is_untouched(&self, place: Place) -> bool {
        self.provenance.is_untouched(place)
    }

    /// Where a place of the new program stood; nothing if it starts in new text.
    pub fn former_place(&self, place: Place) -> Option<Place> {
        self.provenance.origin(place)
    }

    /// The node that a node of the new program is, or is a copy of.
    pub fn former(&self, node: Cursor) -> Option<Cursor<'p>> {
        if !self.has_changed(node.site.file) {
            return Some(self.before.at(node.site));
        }
        let is_alike = |other: &Cursor| std::mem::discriminant(other.node()) == std::mem::discriminant(node.node());
        let Some(offset) = anchor(node) else {
            return match node.children().last() {
                Some(child) => self.former(child)?.parent().filter(is_alike),
                None => {
                    self.former(node.parent().filter(|&parent| anchor(parent).is_some())?)?.children().find(is_alike)
                }
            };
        };
        let segment = self.provenance.segment_at(node.site.file, offset)?;
        match segment.origin {
            Origin::Copy(from) => {
                let anchors = self.anchors.get(&from.file)?.get_or_init(|| {
                    let nodes = self.before.unit(from.file).descendants();
                    nodes.filter_map(|node| Some((anchor(node)?, node.site.node))).collect()
                });
                let former = *anchors.get(&(from.span.start + offset - segment.span.start))?;
                let former = self.before.at(Site { file: from.file, node: former });
                (is_alike(&former) || (former.ident().is_some() && node.ident().is_some())).then_some(former)
            }
            Origin::Alias(_, site) => Some(self.before.at(site)),
            Origin::Reference(_) => None,
        }
    }

    /// The symbol that the law wrote a new name for.
    pub fn meant_symbol(&self, node: Cursor) -> Option<Symbol> {
        match self.provenance.segment_at(node.site.file, node.ident()?.span.start)?.origin {
            Origin::Reference(symbol) => Some(symbol),
            _ => None,
        }
    }

    /// The symbol that one of the new program is, or is a copy of; nothing for one that the step introduces.
    pub fn former_symbol(&self, symbol: Symbol) -> Option<Symbol> {
        match (symbol, self.after.site(symbol)) {
            (Symbol::Local(site), _) => Some(Symbol::Local(self.former(self.after.at(site))?.site)),
            (_, Some(site)) => self.former(self.after.at(site))?.declared(),
            (Symbol::Method(method), None) if self.after.class(method.class).site.is_some() => {
                self.former_implicit_method(method).map(Symbol::Method)
            }
            (_, None) => Some(symbol),
        }
    }

    fn former_implicit_method(&self, method: MethodId) -> Option<MethodId> {
        let Symbol::Class(class) = self.former_symbol(Symbol::Class(method.class))? else { return None };
        let (own, arity) = (self.after.method(method).name, self.after.signature(method).parameters.len());
        let component = self.after.fields(method.class).into_iter().find(|&field| self.after.field(field).name == own);
        let former_component = component.and_then(|field| self.former_symbol(Symbol::Field(field)));
        let name = former_component.map_or(own, |field| self.before.name(field));
        self.before.methods(class).into_iter().find(|&other| {
            let info = self.before.method(other);
            info.name == name
                && info.flags.contains(Flags::IMPLICIT)
                && self.before.signature(other).parameters.len() == arity
        })
    }

    /// The nodes of the new program that are new text.
    pub(crate) fn written_nodes(&self) -> impl Iterator<Item = Cursor<'_>> {
        let files = self.files.iter().filter(|&&file| self.after.has_file(file));
        files
            .flat_map(|&file| self.after.unit(file).descendants())
            .filter(|&node| !self.is_untouched(node.place()) && self.former(node).is_none())
    }
}
