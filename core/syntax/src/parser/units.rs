//! A whole file: its package, imports, types and module.

use thin_vec::thin_vec;

use super::Parser;
use super::members::nameless_class;
use super::modifiers::Prefix;
use crate::lexer::TokenKind;
use crate::{Class, ClassKind, Import, ImportKind, Language, Name, Node, NodeId, Nodes, Parsed, Span, SyntaxError};

impl Parser<'_> {
    pub(super) fn unit(&mut self) -> Parsed {
        let (mut package, mut imports, mut members, mut module) = (None, Nodes::new(), Nodes::new(), None);
        while self.raw().kind != TokenKind::End {
            if self.eat_stray_semicolon() {
                continue;
            }
            let in_head = members.is_empty() && module.is_none();
            if in_head && self.raw_at(self.skip_modifiers(self.next)).text == "import" {
                imports.push(self.in_language(self.raw().is_jml, Self::import)?);
                continue;
            }
            let prefix = self.member_prefix()?;
            match self.peek(0) {
                "package" if in_head && package.is_none() && imports.is_empty() => {
                    package = Some(self.package(prefix)?)
                }
                "open" | "module" if in_head && self.at_module() => module = Some(self.module(prefix)?),
                _ if self.at_jml() || self.at("<") || self.is_class_at(self.next) || self.starts_type(self.next) => {
                    members.push(self.member_behind(prefix)?);
                }
                _ => return Err(self.expected("a class, an interface, an enum or a record")),
            }
        }
        let types = self.top_level_types(members)?;
        let whole = Span::new(0, self.raw().span.end);
        Ok(self.builder.add(Node::Unit { package, imports, types, module }, whole, Language::Java))
    }

    /// The members of a compact source file go into a class of their own.
    fn top_level_types(&mut self, members: Nodes) -> Parsed<Nodes> {
        let Some(&loose) = members.iter().find(|&&id| !matches!(self.builder.node(id), Node::Class(_))) else {
            return Ok(members);
        };
        let is_main =
            |&id: &NodeId| matches!(self.builder.node(id), Node::Method(method) if method.name.name == "main");
        if !members.iter().any(is_main) {
            let message = "this stands outside any class, in a file that has no `main` method there";
            return Err(SyntaxError::new(self.builder.span(loose), message));
        }
        let body = Span::new(self.builder.span(members[0]).start, self.end);
        let class = Class { members, body, ..nameless_class(ClassKind::Implicit, body.start) };
        Ok(thin_vec![self.add(body.start, Node::Class(Box::new(class)))])
    }

    fn package(&mut self, prefix: Prefix) -> Parsed {
        let start = prefix.start;
        let modifiers = self.without_spec(prefix)?;
        let name = self.enclosed("package", ";", Self::qualified_name)?;
        Ok(self.add(start, Node::Package { modifiers, name }))
    }

    fn import(&mut self) -> Parsed {
        let start = self.start();
        if self.in_jml {
            self.eat("model");
        }
        self.expect("import")?;
        let is_static = self.eat("static");
        let is_module = !is_static && self.is_word_at(self.next + 1) && self.eat("module");
        let name = self.qualified_name()?;
        let kind = match (is_static, self.after(".", |parser| parser.expect("*"))?.is_some()) {
            _ if is_module => ImportKind::Module,
            (false, false) => ImportKind::Single,
            (false, true) => ImportKind::OnDemand,
            (true, false) => ImportKind::Static,
            (true, true) => ImportKind::StaticOnDemand,
        };
        self.expect(";")?;
        Ok(self.add(start, Node::Import(Import { kind, name })))
    }

    fn at_module(&self) -> bool {
        let keyword = self.next + usize::from(self.at("open"));
        self.text_at(keyword) == "module" && matches!(self.text_at(keyword + 2), "." | "{")
    }

    fn module(&mut self, mut prefix: Prefix) -> Parsed {
        if self.at("open") {
            self.read_modifier(&mut prefix.modifiers)?;
        }
        let start = prefix.start;
        let modifiers = self.without_spec(prefix)?;
        let name = self.enclosed("module", "{", Self::module_name)?;
        let mut directives = Nodes::new();
        while !self.eat("}") {
            directives.push(self.directive()?);
        }
        Ok(self.add(start, Node::Module { modifiers, name, directives }))
    }

    fn module_name(&mut self) -> Parsed<Name> {
        let mut parts = thin_vec![self.ident()?.name.as_str()];
        while self.eat(".") {
            parts.push(self.ident()?.name.as_str());
        }
        Ok(Name::from(&parts.join(".")))
    }

    fn directive(&mut self) -> Parsed {
        if !matches!(self.peek(0), "requires" | "exports" | "opens" | "uses" | "provides") {
            return Err(self.expected("`requires`, `exports`, `opens`, `uses` or `provides`"));
        }
        let keyword = self.word();
        let (module, target) = if keyword.name == "requires" {
            while self.eat("static") || !matches!(self.peek(1), ";" | ".") && self.eat("transitive") {}
            (Some(self.module_name()?), None)
        } else {
            (None, Some(self.qualified_name()?))
        };
        while self.eat("to") || self.eat(",") {
            self.module_name()?;
        }
        let providers = self.after("with", |parser| parser.separated(",", Self::qualified_name))?.unwrap_or_default();
        self.expect(";")?;
        Ok(self.add(keyword.span.start, Node::Directive { keyword, module, target, providers }))
    }
}
