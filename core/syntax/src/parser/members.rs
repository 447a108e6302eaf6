//! Classes and their members.

use thin_vec::thin_vec;

use super::Parser;
use super::modifiers::Prefix;
use crate::keywords::{self, Place};
use crate::{
    Class, ClassKind, Declaration, FileKind, Ident, Method, Modifiers, Name, Node, NodeId, Nodes, Parsed, Span,
    VariableKind,
};

impl Parser<'_> {
    pub(super) fn member(&mut self) -> Parsed {
        let prefix = self.member_prefix()?;
        self.member_behind(prefix)
    }

    pub(super) fn member_behind(&mut self, mut prefix: Prefix) -> Parsed {
        if self.at_jml() {
            return self.in_language(true, |parser| parser.jml_member(prefix));
        }
        if self.clause_at(self.next).is_some_and(|clause| clause.place == Place::Class)
            || self.in_jml && keywords::is_initializer(self.peek(0))
        {
            return self.jml_member(prefix);
        }
        if self.is_class_at(self.next) {
            return self.class(prefix);
        }
        if self.at("{") {
            let body = Some(self.block()?);
            return Ok(
                self.add(prefix.start, Node::Initializer { modifiers: prefix.modifiers, spec: prefix.spec, body })
            );
        }
        let start = prefix.start;
        let (type_parameters, result) = self.member_type(&mut prefix)?;
        if let Some(ty) = result.filter(|_| self.peek(1) != "(" && type_parameters.is_empty()) {
            return self.field(prefix, ty);
        }
        let mut method = self.signature(prefix, type_parameters, result)?;
        if self.at("{") || result.is_none() && self.kind == FileKind::Java && !self.in_jml {
            method.body = Some(self.block()?);
        } else if !self.eat(";") {
            return Err(self.expected("`{` or `;`"));
        }
        Ok(self.add(start, Node::Method(method)))
    }

    /// The type parameters, and the type, which a constructor lacks.
    fn member_type(&mut self, prefix: &mut Prefix) -> Parsed<(Nodes, Option<NodeId>)> {
        let type_parameters = self.type_parameters()?;
        self.read_modifiers(&mut prefix.modifiers)?;
        let is_constructor = self.is_word_at(self.next) && matches!(self.peek(1), "(" | "{");
        Ok((type_parameters, if is_constructor { None } else { Some(self.ty()?) }))
    }

    fn field(&mut self, prefix: Prefix, ty: NodeId) -> Parsed {
        let start = prefix.start;
        let declaration = self.variables(self.without_spec(prefix)?, VariableKind::Field, ty)?;
        if self.in_jml {
            self.end_clause()?
        } else {
            self.expect(";").map(drop)?
        }
        let field = self.add(start, Node::Declaration(declaration));
        self.field_clauses(field)?;
        Ok(field)
    }

    /// A method from its name up to its body.
    fn signature(&mut self, prefix: Prefix, type_parameters: Nodes, result: Option<NodeId>) -> Parsed<Box<Method>> {
        let Prefix { mut modifiers, spec, .. } = prefix;
        let name = self.ident()?;
        let open = self.start();
        let is_compact = result.is_none() && self.at("{");
        let (receiver, parameters) =
            if is_compact { Default::default() } else { self.enclosed("(", ")", Self::parameters)? };
        let parameter_list = (!is_compact).then_some(Span::new(open, self.end));
        let dimensions = self.dimensions(0, &mut modifiers)?;
        let throws = self.types_after("throws")?;
        let default = self.after("default", Self::element_value)?;
        #[rustfmt::skip]
        let method = Method {
            modifiers, spec, type_parameters, result, name, receiver, parameters, parameter_list, dimensions, throws,
            body: None, default,
        };
        Ok(Box::new(method))
    }

    /// The receiver's type, and the parameters.
    fn parameters(&mut self) -> Parsed<(Option<NodeId>, Nodes)> {
        let name = self.skip_type(self.skip_modifiers(self.next)).unwrap_or(self.next);
        let this = if self.text_at(name + 1) == "." { name + 2 } else { name };
        let receiver = (self.text_at(this) == "this").then(|| self.ty()).transpose()?;
        if receiver.is_some() {
            self.next = this + 1;
            self.eat(",");
        }
        Ok((receiver, self.list_before(")", |parser| parser.parameter(VariableKind::Parameter))?))
    }

    fn types_after(&mut self, keyword: &str) -> Parsed<Nodes> {
        Ok(self.after(keyword, |parser| parser.separated(",", Self::ty))?.unwrap_or_default())
    }

    pub(super) fn class(&mut self, prefix: Prefix) -> Parsed {
        let start = prefix.start;
        let class = self.class_header(prefix)?;
        self.class_body(start, class)
    }

    fn class_header(&mut self, prefix: Prefix) -> Parsed<Class> {
        let modifiers = self.without_spec(prefix)?;
        let kind = match self.peek(0) {
            "class" => ClassKind::Class,
            "enum" => ClassKind::Enum,
            "record" => ClassKind::Record,
            _ if self.eat("@") => ClassKind::Annotation,
            _ => ClassKind::Interface,
        };
        self.bump();
        let mut class = Class { modifiers, ..bare_class(kind, self.ident()?) };
        class.type_parameters = self.type_parameters()?;
        match kind {
            ClassKind::Class => class.superclass = self.after("extends", Self::ty)?,
            ClassKind::Record => {
                class.components = self.parenthesized_list(|parser| parser.parameter(VariableKind::Component))?;
            }
            _ => {}
        }
        class.interfaces = self.types_after(if kind == ClassKind::Interface { "extends" } else { "implements" })?;
        class.permits = self.types_after("permits")?;
        Ok(class)
    }

    pub(super) fn anonymous_class(&mut self) -> Parsed<Option<NodeId>> {
        let start = self.start();
        self.at("{").then(|| self.class_body(start, nameless_class(ClassKind::Anonymous, start))).transpose()
    }

    fn class_body(&mut self, start: u32, mut class: Class) -> Parsed {
        let open = self.start();
        self.enclosed("{", "}", |parser| {
            if class.kind == ClassKind::Enum {
                class.members = parser.nested(Self::enum_constants)?;
            }
            parser.members(&mut class)
        })?;
        class.body = Span::new(open, self.end);
        Ok(self.add(start, Node::Class(Box::new(class))))
    }

    fn members(&mut self, class: &mut Class) -> Parsed<()> {
        while self.has_more() {
            if !self.eat_stray_semicolon() {
                class.members.push(self.nested(Self::member)?);
            }
        }
        Ok(())
    }

    pub(super) fn eat_stray_semicolon(&mut self) -> bool {
        let is_there = self.raw().text == ";";
        if is_there {
            self.bump();
        }
        is_there
    }

    fn enum_constants(&mut self) -> Parsed<Nodes> {
        let mut constants = Nodes::new();
        while self.is_word_at(self.skip_modifiers(self.next)) {
            constants.push(self.enum_constant()?);
            if !self.eat(",") {
                break;
            }
        }
        self.eat(",");
        if self.at("}") || self.at(";") || self.at_jml() {
            Ok(constants)
        } else {
            Err(self.expected("`,`, `;` or `}`"))
        }
    }

    fn enum_constant(&mut self) -> Parsed {
        let prefix = self.member_prefix()?;
        let start = prefix.start;
        let modifiers = self.without_spec(prefix)?;
        let name = self.ident()?;
        let open = self.start();
        let arguments = if self.at("(") { self.arguments()? } else { Nodes::new() };
        let body = self.anonymous_class()?;
        let init =
            Some(self.add(open, Node::New { outer: None, type_arguments: Nodes::new(), ty: None, arguments, body }));
        let variables = thin_vec![self.add(name.span.start, Node::Variable { name, dimensions: 0, init })];
        let declaration = Declaration::new(VariableKind::EnumConstant, modifiers, None, variables);
        Ok(self.add(start, Node::Declaration(declaration)))
    }
}

fn bare_class(kind: ClassKind, name: Ident) -> Class {
    Class {
        kind,
        modifiers: Modifiers::default(),
        name,
        type_parameters: Nodes::new(),
        components: Nodes::new(),
        superclass: None,
        interfaces: Nodes::new(),
        permits: Nodes::new(),
        members: Nodes::new(),
        body: name.span,
    }
}

pub(super) fn nameless_class(kind: ClassKind, start: u32) -> Class {
    bare_class(kind, Ident { name: Name::default(), span: Span::empty(start) })
}
