//! Objects that implement an interface without a class in the sources.

use jmlaw_syntax::Node;

use crate::{ClassId, Cursor, Mention, Program, Symbol};

/// The methods that give a program classes which it does not cite.
const FINDERS: [&str; 3] = ["getInterfaces", "forName", "loadClass"];

impl Program {
    /// A call that may make a proxy of the interface. Its handler replaces every method, also a default one.
    pub fn proxy_of(&self, interface: ClassId) -> Option<Cursor<'_>> {
        let word = "newProxyInstance".into();
        let files = self.class(interface).is_interface().then(|| self.files_with(Mention::InCode, &[word]))?;
        let makes_proxy = |call: &Cursor| {
            matches!(call.node(), Node::Call { name, .. } if name.name == word)
                && matches!(call.symbol(), Some(Symbol::Method(it)) if it.class.0 == "java/lang/reflect/Proxy")
        };
        let mut calls = files.into_iter().flat_map(|file| self.unit(file).descendants()).filter(makes_proxy);
        calls.find(|call| call.invocation_arguments().get(1).is_some_and(|&list| may_list(list, interface)))
    }
}

fn may_list(list: Cursor, interface: ClassId) -> bool {
    let program = list.program;
    let is_literal = |it: &Cursor| matches!(it.node(), Node::ClassLiteral { .. });
    let cites = |it: Cursor| {
        matches!(it.node(), Node::ClassLiteral { ty } if it.to(*ty).ty().class()
            .is_some_and(|class| program.class(class).is_interface() && program.is_subclass(class, interface)))
    };
    let elements = list.without_parentheses().children().find(|it| matches!(it.node(), Node::ArrayInit(_)));
    if let Some(elements) = elements.filter(|it| it.children().all(|element| is_literal(&element))) {
        return elements.children().any(cites);
    }
    if !program.those_with(&[list.site.file], Mention::InCode, &FINDERS.map(Into::into)).is_empty() {
        return true;
    }
    let below = program.class_and_subclasses(interface).into_iter().map(|it| program.class(it));
    let names = Vec::from_iter(below.filter(|it| it.is_interface()).map(|it| it.name));
    let files = program.files_with(Mention::InCode, &names).into_iter();
    let is_spelt = |literal: &Cursor| names.iter().any(|name| literal.text().contains(name.as_str()));
    files.flat_map(|file| program.unit(file).descendants()).filter(is_literal).filter(is_spelt).any(cites)
}
