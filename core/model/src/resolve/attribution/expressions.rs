//! The expressions whose type does not depend on their context.

use jmlaw_syntax::{Language, Literal, Node, NodeId, Primitive};

use super::Attribution;
use super::operands::Context;
use crate::scopes::array_of;
use crate::{ClassId, Cursor, Type};

impl<'p> Attribution<'p> {
    /// The type of an expression that has no target.
    pub(super) fn expression(&mut self, at: Cursor<'p>) -> Type {
        let ty = match at.node() {
            Node::Name(_) | Node::Select { .. } => return self.variable_use(at),
            Node::This { qualifier } => return self.this(at, *qualifier),
            Node::Binary { .. } => return self.binary_chain(at),
            _ if super::operands::may_be_poly(at.node()) => {
                let operand = self.operand(at);
                return self.standalone(&operand);
            }
            Node::Literal(literal) => literal_type(literal),
            Node::ClassLiteral { ty } => self.class_literal(at.to(*ty)),
            Node::ConstructorCall { .. } => self.constructor_call(at),
            Node::NewArray { element, sizes, dimensions, init } => {
                self.new_array(at.to(*element), sizes, *dimensions, *init)
            }
            Node::Index { array, index } => self.index(at.to(*array), at.to(*index)),
            Node::Unary { op, operand } => self.unary(at, *op, at.to(*operand)),
            Node::Assign { op, target, value } => self.assignment(at, *op, at.to(*target), at.to(*value)),
            Node::InstanceOf { operand, test } => {
                let tested = self.expression(at.to(*operand));
                self.require_subtype(at.to(*operand), &tested, "java/lang/Object");
                self.pattern(at.to(*test), &tested);
                Type::BOOLEAN
            }
            Node::Cast { ty, operand } => self.cast(at, at.to(*ty), at.to(*operand)),
            _ => self.jml_expression(at),
        };
        self.typed(at, ty)
    }

    fn class_literal(&mut self, ty: Cursor<'p>) -> Type {
        let argument = match self.written_type(ty) {
            Type::Void => Type::named("java/lang/Void"),
            Type::Variable(_) => self.mistyped(ty, format!("the type variable `{}` has no class", ty.text())),
            named => self.program.erasure(&named.boxed()),
        };
        Type::generic(ClassId("java/lang/Class".into()), vec![argument])
    }

    fn new_array(&mut self, element: Cursor<'p>, sizes: &[NodeId], dimensions: u8, init: Option<NodeId>) -> Type {
        let ty = self.written_type(element);
        if !self.program.is_reifiable(&ty) && ty.unknown_part().is_none() {
            self.mistyped(element, format!("an array of `{}` cannot be created", self.show(&ty)));
        }
        let ty = array_of(ty, dimensions);
        sizes.iter().for_each(|&size| self.assign(element.to(size), &Type::INT));
        init.into_iter().for_each(|init| self.initializer(element.to(init), &ty));
        ty
    }

    fn index(&mut self, array: Cursor<'p>, index: Cursor<'p>) -> Type {
        let ty = self.expression(array);
        let (element, index_type) = match self.program.upper_bounds(&ty).swap_remove(0) {
            Type::Array(element) => (Type::clone(&element), Some(Type::INT)),
            unknown @ Type::Unknown(_) => (unknown, None),
            _ if array.language() == Language::Jml && self.has_unseen_model(&ty) => {
                (Type::unknown(format!("the elements of `{}` are not known", self.show(&ty))), None)
            }
            _ => (self.mistyped(array, format!("`{}` is no array", self.show(&ty))), None),
        };
        match index_type.filter(|_| index.language() == Language::Java) {
            Some(index_type) => self.assign(index, &index_type),
            None => drop(self.expression(index)),
        }
        element
    }

    fn cast(&mut self, at: Cursor<'p>, ty: Cursor<'p>, operand: Cursor<'p>) -> Type {
        let target = self.written_type(ty);
        if matches!(operand.without_parentheses().node(), Node::Lambda { .. } | Node::MethodReference { .. }) {
            let function = self.operand(operand);
            self.convert(&function, &target, Context::Assignment);
            return target;
        }
        let source = self.expression(operand);
        self.answers.expected_types.insert(operand.site.node, target.clone());
        if self.program.is_castable(&source, &target) == Ok(false) {
            self.mistyped(at, format!("`{}` cannot be cast to `{}`", self.show(&source), self.show(&target)));
        }
        target
    }
}

fn literal_type(literal: &Literal) -> Type {
    Type::Primitive(match literal {
        Literal::Null => return Type::Null,
        Literal::String(_) => return Type::string(),
        Literal::Boolean(_) => Primitive::Boolean,
        Literal::Int(_) => Primitive::Int,
        Literal::Long(_) => Primitive::Long,
        Literal::Float(_) => Primitive::Float,
        Literal::Double(_) => Primitive::Double,
        Literal::Char(_) => Primitive::Char,
    })
}
