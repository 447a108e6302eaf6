//! Classes and their members.

use super::cst::{Cst, Kind};
use crate::parser::Parser;
use crate::parser::members::nameless_class;
use crate::parser::modifiers::Prefix;
use crate::{Class, ClassKind, Declaration, Node, NodeId, Parsed, Span, VariableKind};

impl Parser<'_> {
    /// Lowers what follows a member's modifiers.
    pub(super) fn lower_member(&mut self, cst: Cst, mut prefix: Prefix) -> Parsed {
        let start = prefix.start;
        match cst.kind() {
            Kind::Class => {
                let class = self.class_header(prefix)?;
                self.lower_class_body(cst, start, class)
            }
            Kind::Method => {
                let (type_parameters, result) = self.member_type(&mut prefix)?;
                let mut method = self.signature(prefix, type_parameters, result)?;
                method.body = match cst.child(Kind::Block) {
                    Some(body) => Some(self.lower_block(body)?),
                    None => self.expect(";").map(|_| None)?,
                };
                self.close(cst, start, Node::Method(method))
            }
            Kind::Field => {
                let field = self.lower_variables(cst, prefix, VariableKind::Field)?;
                self.field_clauses(field)?;
                Ok(field)
            }
            _ => self.member_behind(prefix),
        }
    }

    /// Lowers the type, the variables and the semicolon of a field or a local declaration.
    pub(super) fn lower_variables(&mut self, cst: Cst, prefix: Prefix, kind: VariableKind) -> Parsed {
        let start = prefix.start;
        let mut modifiers = self.without_spec(prefix)?;
        let ty = if kind == VariableKind::Local { self.local_type()? } else { self.ty()? };
        let mut declarators = cst.children();
        let variables = self.separated(",", |parser| {
            let declarator = parser.next_child(&mut declarators)?;
            let name = parser.ident()?;
            let dimensions = parser.dimensions(0, &mut modifiers)?;
            let init = parser.after("=", |parser| parser.lower_next(&mut declarator.children()))?;
            parser.close(declarator, name.span.start, Node::Variable { name, dimensions, init })
        })?;
        self.expect(";")?;
        self.close(cst, start, Node::Declaration(Declaration::new(kind, modifiers, Some(ty), variables)))
    }

    /// The class of a `new` or of an enum constant, if it has one.
    pub(super) fn lower_anonymous_class(&mut self, owner: Cst) -> Parsed<Option<NodeId>> {
        let start = self.start();
        self.at("{")
            .then(|| self.lower_class_body(owner, start, nameless_class(ClassKind::Anonymous, start)))
            .transpose()
    }

    fn lower_class_body(&mut self, owner: Cst, start: u32, mut class: Class) -> Parsed {
        let body = owner.child(Kind::ClassBody).ok_or_else(|| self.misfit())?;
        let open = self.expect("{")?.start;
        for constant in body.children().filter(|child| child.kind() == Kind::EnumConstant) {
            class.members.push(self.nested(|parser| parser.lower_enum_constant(constant))?);
            self.eat(",");
        }
        let mut members = body.child(Kind::EnumMembers).unwrap_or(body).children();
        self.members(&mut class, |parser| {
            let prefix = parser.member_prefix()?;
            if parser.at_jml() {
                return parser.member_behind(prefix);
            }
            let member = parser.next_child(&mut members)?;
            parser.lower_member(member, prefix)
        })?;
        class.body = Span::new(open, self.expect("}")?.end);
        self.close(body, start, Node::Class(Box::new(class)))
    }

    fn lower_enum_constant(&mut self, cst: Cst) -> Parsed {
        self.enum_constant(|parser| {
            let arguments = if parser.at("(") { parser.lower_arguments(cst)? } else { Vec::new() };
            Ok((arguments, parser.lower_anonymous_class(cst)?))
        })
    }
}
