//! Changes the modifiers of a class, method, declaration or clause.

use jmlaw_model::contracts::Nullity;
use jmlaw_model::{Cursor, Visibility};
use jmlaw_syntax::{Language, Modifier, Node};

use super::code::{Code, code};
use super::edits::Edits;
use super::layout;

/// Java's modifiers in their customary order.
const ORDER: [&str; 14] = [
    "public",
    "protected",
    "private",
    "abstract",
    "default",
    "static",
    "sealed",
    "non-sealed",
    "final",
    "transient",
    "volatile",
    "synchronized",
    "native",
    "strictfp",
];

/// The keyword; `package` where there is none, as a plan writes it.
pub(crate) fn visibility_word(visibility: Visibility) -> &'static str {
    match visibility {
        Visibility::Private => "private",
        Visibility::Package => "package",
        Visibility::Protected => "protected",
        Visibility::Public => "public",
    }
}

/// A `Variable` has the modifiers of its declaration.
fn owner(node: Cursor<'_>) -> Cursor<'_> {
    node.parent().filter(|_| matches!(node.node(), Node::Variable { .. })).unwrap_or(node)
}

fn words<'p>(declaration: Cursor<'p>) -> &'p [Modifier] {
    declaration.node().modifiers().map_or(&[], |modifiers| &modifiers.words)
}

/// Where the text behind all modifiers and annotations starts.
fn after_modifiers(declaration: Cursor) -> u32 {
    let annotations = declaration.node().modifiers().into_iter().flat_map(|modifiers| &modifiers.annotations);
    let ends = words(declaration).iter().map(|modifier| modifier.word.span.end);
    let ends = ends.chain(annotations.map(|&annotation| declaration.to(annotation).span().end));
    let start = declaration.span().start;
    let mut offset = ends
        .filter(|&end| end <= declaration.name_place().span.start.max(first_part(declaration)))
        .fold(start, u32::max);
    let text = &*declaration.program.source(declaration.site.file).text;
    if declaration.language() == Language::Jml {
        let tokens = declaration.tree.jml_tokens();
        return tokens.get(tokens.partition_point(|token| token.start < offset)).map_or(offset, |token| token.start);
    }
    offset = layout::jml_comment_at(declaration.tree, offset).map_or(offset, |comment| comment.span.end);
    loop {
        offset = (text.len() - text[offset as usize..].trim_start().len()) as u32;
        match declaration.tree.comments().iter().find(|comment| comment.span.start == offset) {
            Some(comment) => offset = comment.span.end,
            None => return offset,
        }
    }
}

fn first_part(declaration: Cursor) -> u32 {
    match declaration.node() {
        Node::Declaration(parts) => {
            parts.ty.or(parts.variables.first().copied()).map_or(0, |id| declaration.to(id).span().start)
        }
        Node::Clause(clause) => clause.keyword.span.start,
        _ => 0,
    }
}

impl Edits {
    /// Adds one of Java's modifiers in its customary place.
    pub fn add_modifier(&mut self, node: Cursor, word: &str) {
        let declaration = owner(node);
        let rank = |word: &str| ORDER.iter().position(|other| *other == word);
        let is_java = declaration.language() == Language::Java;
        let peers = || words(declaration).iter().filter(|modifier| !(is_java && modifier.is_jml));
        let earlier = peers().rfind(|other| rank(&other.word.name).is_some_and(|other| Some(other) < rank(word)));
        if let Some(earlier) = earlier {
            return self.insert(node.site.file, earlier.word.span.end, format!(" {word}"));
        }
        let mut offset = peers().next().map_or_else(|| after_modifiers(declaration), |first| first.word.span.start);
        // `public /*@ pure @*/ int` reads better than `/*@ pure @*/ public int`.
        let text = &*node.program.source(node.site.file).text;
        let inline =
            words(declaration).iter().filter(|modifier| is_java && modifier.is_jml && peers().next().is_none());
        let comments = inline.filter_map(|modifier| layout::jml_comment_at(node.tree, modifier.word.span.start));
        let line = layout::line_start(text, offset as usize) as u32;
        offset = comments.map(|comment| comment.span.start).filter(|&start| start >= line).fold(offset, u32::min);
        self.insert(node.site.file, offset, format!("{word} "));
    }

    /// Adds one of JML's modifiers, in the comment that holds the others if there is one.
    pub fn add_jml_modifier(&mut self, node: Cursor, word: &str) {
        let declaration = owner(node);
        let is_plain = |modifier: &&Modifier| {
            let comment = layout::jml_comment_at(node.tree, modifier.word.span.start);
            let is_in_front =
                modifier.word.span.start < first_part(declaration).max(declaration.name_place().span.start);
            is_in_front && comment.is_some_and(|comment| comment.keys.is_empty())
        };
        match words(declaration).iter().rfind(is_plain) {
            Some(last) => self.insert(node.site.file, last.word.span.end, format!(" {word}")),
            None => {
                let offset = match declaration.node() {
                    Node::Method(method) if !method.type_parameters.is_empty() => after_modifiers(declaration),
                    _ => after_modifiers(declaration).max(first_part(declaration)),
                };
                self.insert(node.site.file, offset, code![Code::jml_block(code![word]), " "]);
            }
        }
    }

    /// Removes a modifier of Java or JML, if it is written.
    pub fn remove_modifier(&mut self, node: Cursor, word: &str) {
        for modifier in words(owner(node)).iter().filter(|modifier| modifier.word.name == word) {
            self.remove(node.place_of(modifier.word.span));
        }
    }

    /// Writes one of Java's modifiers in the place of another, or adds it where that is not written.
    pub fn replace_modifier(&mut self, node: Cursor, old: &str, new: &str) {
        match words(owner(node)).iter().find(|modifier| modifier.word.name == old) {
            Some(modifier) => self.replace(node.place_of(modifier.word.span), new),
            None => self.add_modifier(node, new),
        }
    }

    /// Writes the keyword, or none for package visibility. It does not know of implied modifiers.
    pub fn set_visibility(&mut self, node: Cursor, visibility: Visibility) {
        let written = words(owner(node)).iter().find(|modifier| ORDER[..3].contains(&modifier.word.name.as_str()));
        match (written.map(|modifier| node.place_of(modifier.word.span)), visibility) {
            (Some(place), Visibility::Package) => self.remove(place),
            (Some(place), _) => self.replace(place, visibility_word(visibility)),
            (None, Visibility::Package) => {}
            (None, _) => self.add_modifier(node, visibility_word(visibility)),
        }
    }
}

impl Edits {
    /// Marks a `Method`, a `Declaration` or a `Variable`. Before `int[]`, OpenJML would take the word to be about
    /// `int`.
    pub fn add_nullity(&mut self, node: Cursor, nullity: Nullity) {
        let brackets = primitive_brackets(node);
        if brackets.is_empty() {
            self.add_jml_modifier(node, nullity.keyword());
        }
        for offset in brackets {
            self.insert(node.site.file, offset, code![" ", Code::jml_block(code![nullity.keyword()]), " "]);
        }
    }
}

/// Where the first brackets, or the dots of varargs, begin, if the node declares arrays of a primitive type.
pub(crate) fn primitive_brackets(node: Cursor) -> Vec<u32> {
    let declaration = owner(node);
    let (ty, is_varargs) = match declaration.node() {
        Node::Declaration(parts) => (parts.ty, parts.is_varargs),
        Node::Method(parts) => (parts.result, false),
        _ => return Vec::new(),
    };
    let is_wrapper = |part: &Cursor| {
        matches!(part.node(), Node::ArrayType { .. } | Node::AnnotatedType { .. } | Node::Annotation { .. })
    };
    let parts: Vec<Cursor> = ty.into_iter().flat_map(|ty| node.to(ty).descendants()).collect();
    let Some(element) =
        parts.iter().find(|part| !is_wrapper(part)).filter(|it| matches!(it.node(), Node::PrimitiveType(_)))
    else {
        return Vec::new();
    };
    if is_varargs || parts.len() > 1 {
        return vec![element.span().end];
    }
    let arrays = std::iter::once(node)
        .chain(node.children())
        .filter(|it| matches!(it.node(), Node::Variable { dimensions: 1.., .. }));
    arrays.map(|variable| variable.name_place().span.end).collect()
}
