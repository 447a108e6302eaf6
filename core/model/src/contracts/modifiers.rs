//! JML's modifiers, written as keywords or as Java annotations.

use jmlaw_syntax::{ImportKind, Modifiers, Name, Node};

use crate::{Cursor, MethodId, Place, Program, Symbol, Visibility};

const ANNOTATION_PACKAGE: &str = "org.jmlspecs.annotation";

impl Program {
    /// The declaration whose JML counts: the one in the class's `.jml` file if it has one, else the one in Java.
    pub fn specifying_declaration(&self, symbol: Symbol) -> Option<Cursor<'_>> {
        let owner = match symbol {
            Symbol::Class(class) => class,
            Symbol::Field(field) => field.class,
            Symbol::Method(method) => method.class,
            Symbol::Local(site) => {
                let Some((method, position)) = self.at(site).parameter_position() else { return Some(self.at(site)) };
                return self.specifying_declaration(Symbol::Method(method))?.parameter_variables().nth(position);
            }
            _ => return None,
        };
        let declaration = self.at(self.twin(symbol).or_else(|| self.site(symbol))?);
        let class_twin = self.twin(Symbol::Class(owner));
        class_twin.is_none_or(|twin| twin.file == declaration.site.file).then_some(declaration)
    }

    /// Where the symbol's declaration has the modifier, as a keyword (`spec_public`) or an annotation (`@SpecPublic`).
    pub fn jml_modifier(&self, symbol: Symbol, word: &str) -> Option<Place> {
        self.specifying_declaration(symbol)?.written_jml_modifier(word)
    }

    /// A helper neither assumes nor keeps its class's invariants.
    pub fn is_helper(&self, method: MethodId) -> bool {
        self.jml_modifier(Symbol::Method(method), "helper").is_some()
    }

    /// The visibility that specifications see: Java's, unless `spec_public` or `spec_protected` changes it.
    pub fn spec_visibility(&self, symbol: Symbol) -> Visibility {
        if self.jml_modifier(symbol, "spec_public").is_some() {
            return Visibility::Public;
        }
        if self.jml_modifier(symbol, "spec_protected").is_some() {
            return Visibility::Protected;
        }
        self.visibility(symbol)
    }
}

impl Cursor<'_> {
    /// Where this declaration has the modifier. It may stand on the declared type: `java.util.@Nullable List`.
    pub(super) fn written_jml_modifier(self, word: &str) -> Option<Place> {
        let (modifiers, ty) = match self.node() {
            Node::Variable { .. } => return self.parent()?.written_jml_modifier(word),
            Node::Declaration(declaration) => (Some(&declaration.modifiers), declaration.ty),
            Node::Method(method) => (Some(&method.modifiers), method.result),
            Node::GenericType { base, .. } => (None, Some(*base)),
            other => (other.modifiers(), None),
        };
        let own = modifiers.and_then(|modifiers| self.find_modifier(modifiers, word));
        own.or_else(|| self.to(ty?).written_jml_modifier(word))
    }

    fn find_modifier(self, modifiers: &Modifiers, word: &str) -> Option<Place> {
        let keyword = modifiers.find(word).map(|modifier| self.place_of(modifier.word.span));
        let mut annotations = modifiers.annotations.iter().map(|&annotation| self.to(annotation));
        keyword.or_else(|| annotations.find(|annotation| annotation.stands_for_modifier(word)).map(Cursor::place))
    }

    /// OpenJML supplies its annotations itself, so they count even where no library declares them.
    fn stands_for_modifier(self, word: &str) -> bool {
        let Node::Annotation { name, .. } = self.node() else { return false };
        let name = self.to(*name);
        let Some(simple) = name.ident().map(|ident| ident.name) else { return false };
        let letters = word.bytes().filter(|&letter| letter != b'_');
        if !letters.eq(simple.bytes().map(|letter| letter.to_ascii_lowercase())) {
            return false;
        }
        match name.node() {
            Node::Select { target, .. } => self.to(*target).spells(ANNOTATION_PACKAGE),
            _ => self.imports_jml_annotation(simple),
        }
    }

    fn imports_jml_annotation(self, simple: Name) -> bool {
        let Node::Unit { imports, .. } = self.program.unit(self.site.file).node() else { return false };
        let imported = |kind| {
            imports.iter().filter_map(move |&import| match self.tree.node(import) {
                Node::Import(import) if import.kind == kind => Some(self.to(import.name)),
                _ => None,
            })
        };
        match imported(ImportKind::Single).find(|name| name.ident().is_some_and(|ident| ident.name == simple)) {
            Some(name) => name.spells(&format!("{ANNOTATION_PACKAGE}.{simple}")),
            None => imported(ImportKind::OnDemand).any(|name| name.spells(ANNOTATION_PACKAGE)),
        }
    }

    fn spells(self, dotted: &str) -> bool {
        match (self.node(), dotted.rsplit_once('.')) {
            (Node::Name(name), None) => name.name == dotted,
            (Node::Select { target, name }, Some((head, last))) => name.name == last && self.to(*target).spells(head),
            _ => false,
        }
    }
}
