//! Runs tree-sitter, and copies the shape of its tree into one flat list.

use std::cell::RefCell;
use std::ops::{ControlFlow, Range};
use std::sync::LazyLock;

use tree_sitter::{Language, ParseOptions, ParseState, TreeCursor};

use crate::Span;
use crate::lexer::{Token, TokenKind};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Kind {
    Class,
    ClassBody,
    EnumConstant,
    EnumMembers,
    Field,
    Method,
    Declarator,
    Local,
    Block,
    ExpressionStatement,
    ConstructorCall,
    If,
    While,
    Do,
    For,
    Labeled,
    Return,
    Throw,
    Try,
    Catch,
    Finally,
    Switch,
    SwitchLabel,
    Arguments,
    ArrayInit,
    Assignment,
    Binary,
    Call,
    Cast,
    Conditional,
    FieldAccess,
    Index,
    InstanceOf,
    Lambda,
    MethodReference,
    New,
    Parenthesized,
    Super,
    Type,
    Unary,
    /// Only its span is used.
    Other,
}

fn kind_named(name: &str) -> Kind {
    match name {
        "class_declaration" | "interface_declaration" | "enum_declaration" | "record_declaration" => Kind::Class,
        "annotation_type_declaration" => Kind::Class,
        "class_body" | "interface_body" | "enum_body" | "annotation_type_body" => Kind::ClassBody,
        "enum_constant" => Kind::EnumConstant,
        "enum_body_declarations" => Kind::EnumMembers,
        "field_declaration" | "constant_declaration" => Kind::Field,
        "method_declaration" | "constructor_declaration" | "compact_constructor_declaration" => Kind::Method,
        "variable_declarator" => Kind::Declarator,
        "local_variable_declaration" => Kind::Local,
        "block" | "constructor_body" => Kind::Block,
        "expression_statement" => Kind::ExpressionStatement,
        "explicit_constructor_invocation" => Kind::ConstructorCall,
        "if_statement" => Kind::If,
        "while_statement" => Kind::While,
        "do_statement" => Kind::Do,
        "for_statement" | "enhanced_for_statement" => Kind::For,
        "labeled_statement" => Kind::Labeled,
        "return_statement" => Kind::Return,
        "throw_statement" => Kind::Throw,
        "try_statement" | "try_with_resources_statement" => Kind::Try,
        "catch_clause" => Kind::Catch,
        "finally_clause" => Kind::Finally,
        "switch_expression" => Kind::Switch,
        "switch_label" => Kind::SwitchLabel,
        "argument_list" => Kind::Arguments,
        "array_initializer" => Kind::ArrayInit,
        "assignment_expression" => Kind::Assignment,
        "binary_expression" => Kind::Binary,
        "method_invocation" => Kind::Call,
        "cast_expression" => Kind::Cast,
        "ternary_expression" => Kind::Conditional,
        "field_access" => Kind::FieldAccess,
        "array_access" => Kind::Index,
        "instanceof_expression" => Kind::InstanceOf,
        "lambda_expression" => Kind::Lambda,
        "method_reference" => Kind::MethodReference,
        "object_creation_expression" => Kind::New,
        "parenthesized_expression" => Kind::Parenthesized,
        "super" => Kind::Super,
        "scoped_type_identifier" | "generic_type" | "array_type" | "annotated_type" => Kind::Type,
        "unary_expression" | "update_expression" => Kind::Unary,
        _ => Kind::Other,
    }
}

static JAVA: LazyLock<Language> = LazyLock::new(|| tree_sitter_java::LANGUAGE.into());

/// By tree-sitter's kind id; `None` for punctuation and keywords.
static KINDS: LazyLock<Vec<Option<Kind>>> = LazyLock::new(|| {
    let kind = |id| JAVA.node_kind_for_id(id).filter(|_| JAVA.node_kind_is_named(id)).map(kind_named);
    (0..JAVA.node_kind_count() as u16).map(kind).collect()
});

thread_local! {
    static PARSER: RefCell<tree_sitter::Parser> = RefCell::default();
}

pub(super) struct Entry {
    kind: Kind,
    span: Span,
    /// How many entries the node and its descendants take.
    size: usize,
}

/// The named nodes of the file, parents first; `None` if tree-sitter finds an error.
pub(super) fn parse(tokens: &[Token]) -> Option<Vec<Entry>> {
    let skeleton = Skeleton::of(tokens);
    let text = skeleton.text.as_bytes();
    let tree = PARSER.with_borrow_mut(|parser| {
        parser.set_language(&JAVA).ok()?;
        // Recovering from errors can take very long, and its result is of no use.
        let mut stop_at_error =
            |state: &ParseState| if state.has_error() { ControlFlow::Break(()) } else { ControlFlow::Continue(()) };
        let options = ParseOptions::new().progress_callback(&mut stop_at_error);
        parser.parse_with_options(&mut |offset, _| text.get(offset..).unwrap_or_default(), None, Some(options))
    })?;
    (!tree.root_node().has_error()).then(|| flatten(tree.walk(), &skeleton))
}

/// The Java tokens of a file and nothing else, since tree-sitter spends a third of its time on reading characters.
/// This also spares it the escapes, line ends and NULs that its grammar does not know.
#[derive(Default)]
struct Skeleton {
    text: String,
    /// For each token, its offset in `text` and its span in the file.
    tokens: Vec<(usize, Span)>,
}

impl Skeleton {
    fn of(tokens: &[Token]) -> Skeleton {
        let mut skeleton = Skeleton::default();
        for token in tokens.iter().filter(|token| !token.is_jml) {
            if skeleton.tokens.last().is_some_and(|(_, previous)| previous.end < token.span.start) {
                skeleton.text.push(' ');
            }
            skeleton.tokens.push((skeleton.text.len(), token.span));
            skeleton.text.push_str(match token.kind {
                TokenKind::Literal if token.text.starts_with(['"', '\'']) => "'c'",
                TokenKind::Word if !token.text.bytes().all(|byte| byte.is_ascii_lowercase() || byte == b'_') => "N",
                _ => token.text,
            });
        }
        skeleton
    }

    fn span(&self, range: Range<usize>) -> Span {
        let token_at = |offset| self.tokens[self.tokens.partition_point(|token| token.0 <= offset) - 1].1;
        token_at(range.start).cover(token_at(range.end.saturating_sub(1)))
    }
}

fn flatten(mut cursor: TreeCursor, skeleton: &Skeleton) -> Vec<Entry> {
    let mut entries = Vec::new();
    let mut open = Vec::new();
    loop {
        let node = cursor.node();
        if let Some(&Some(kind)) = KINDS.get(usize::from(node.kind_id())) {
            entries.push(Entry { kind, span: skeleton.span(node.byte_range()), size: 1 });
            if cursor.goto_first_child() {
                open.push(entries.len() - 1);
                continue;
            }
        }
        while !cursor.goto_next_sibling() {
            let Some(parent) = open.pop() else { return entries };
            entries[parent].size = entries.len() - parent;
            cursor.goto_parent();
        }
    }
}

/// A node with its descendants.
#[derive(Clone, Copy)]
pub(super) struct Cst<'c>(pub &'c [Entry]);

impl<'c> Cst<'c> {
    pub fn kind(self) -> Kind {
        self.0[0].kind
    }

    pub fn span(self) -> Span {
        self.0[0].span
    }

    pub fn children(self) -> Children<'c> {
        Children(&self.0[1..])
    }

    pub fn child(self, kind: Kind) -> Option<Cst<'c>> {
        self.children().find(|child| child.kind() == kind)
    }
}

#[derive(Clone)]
pub(super) struct Children<'c>(&'c [Entry]);

impl Children<'_> {
    pub fn peek(&self) -> Option<Kind> {
        self.0.first().map(|entry| entry.kind)
    }
}

impl<'c> Iterator for Children<'c> {
    type Item = Cst<'c>;

    fn next(&mut self) -> Option<Cst<'c>> {
        let (child, rest) = self.0.split_at(self.0.first()?.size);
        self.0 = rest;
        Some(Cst(child))
    }
}
