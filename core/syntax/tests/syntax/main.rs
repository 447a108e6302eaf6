mod encodings;
mod errors;
mod extents;
mod java;
mod javadoc;
mod jml;
mod properties;
mod scans;

use jmlaw_syntax::{FileKind, Fragment, NodeId, Tree, parse, parse_fragment};

const LANGUAGE: &str = include_str!("samples/Language.java");
const CONTRACTS: &str = include_str!("samples/Contracts.java");

/// A tree with the text that it was read from.
struct Code {
    text: String,
    tree: Tree,
}

impl Code {
    fn file(text: &str) -> Code {
        Code {
            text: text.into(),
            tree: parse(text, FileKind::Java).unwrap_or_else(|error| panic!("{error:?}\n{text}")),
        }
    }

    fn class(members: &str) -> Code {
        Code::file(&format!("class A {{\n{members}\n}}"))
    }

    fn fragment(text: &str, fragment: Fragment) -> Code {
        Code {
            text: text.into(),
            tree: parse_fragment(text, fragment).unwrap_or_else(|error| panic!("{error:?}\n{text}")),
        }
    }

    fn text(&self, id: NodeId) -> &str {
        &self.text[self.tree.span(id).range()]
    }

    /// The name of the node's variant.
    fn kind(&self, id: NodeId) -> String {
        format!("{:?}", self.tree.node(id)).chars().take_while(char::is_ascii_alphabetic).collect()
    }

    fn all(&self, kind: &str) -> Vec<NodeId> {
        self.tree.descendants(self.tree.root()).filter(|&id| self.kind(id) == kind).collect()
    }

    fn texts(&self, kind: &str) -> Vec<&str> {
        self.all(kind).into_iter().map(|id| self.text(id)).collect()
    }

    /// `Binary(a, Call(b))`: a node without children is shown as its text.
    fn shape(&self, id: NodeId) -> String {
        let children: Vec<_> = self.tree.children(id).into_iter().map(|child| self.shape(child)).collect();
        if children.is_empty() { self.text(id).into() } else { format!("{}({})", self.kind(id), children.join(", ")) }
    }
}

fn shape(text: &str, fragment: Fragment) -> String {
    let code = Code::fragment(text, fragment);
    code.shape(code.tree.root())
}
