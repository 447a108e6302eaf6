//! What operators and statements do without saying so: unboxing, string conversion, and the checks that may throw.

use jmlaw_syntax::{BinaryOp, Literal, Node, NodeId, Primitive};

use super::calls::may_be_implemented;
use super::library;
use super::objects::Object;
use super::walk::Walk;
use super::{Effect, Location};
use crate::{Cursor, Symbol, Type};

impl<'p> Walk<'p> {
    pub fn visit_implicit(&mut self, at: Cursor<'p>) {
        match at.node() {
            Node::Binary { op, left, right } | Node::Assign { op: Some(op), target: left, value: right } => {
                self.operate(at, *op, at.to(*left), at.to(*right));
            }
            Node::Unary { operand, .. }
            | Node::If { condition: operand, .. }
            | Node::While { condition: operand, .. }
            | Node::DoWhile { condition: operand, .. }
            | Node::For { condition: Some(operand), .. }
            | Node::Switch { selector: operand, .. }
            | Node::Synchronized { lock: operand, .. }
            | Node::New { outer: Some(operand), .. }
            | Node::ConstructorCall { outer: Some(operand), .. } => self.dereference(at.to(*operand)),
            Node::Conditional { condition, then, otherwise } => {
                self.dereference(at.to(*condition));
                self.convert(at, &[*then, *otherwise], &at.ty());
            }
            Node::Assign { value, .. } | Node::Variable { init: Some(value), .. } => {
                self.convert(at, &[*value], &at.ty())
            }
            Node::Return(Some(value)) | Node::Yield(value) => self.pass(at.to(*value)),
            Node::Case { is_arrow: true, body, .. } => self.yield_values(at, body),
            Node::Call { arguments, .. }
            | Node::New { arguments, .. }
            | Node::ConstructorCall { arguments, .. }
            | Node::ArrayInit(arguments) => arguments.iter().for_each(|&argument| self.pass(at.to(argument))),
            Node::Cast { operand, .. } => self.cast(at, at.to(*operand)),
            Node::Index { .. } => self.record(at, Effect::Throw, || "indexes an array, which may throw".to_owned()),
            Node::Select { target, .. } if at.symbol() == Some(Symbol::ArrayMember) => self.dereference(at.to(*target)),
            Node::MethodReference { target, .. } if is_value(at.to(*target)) => self.dereference(at.to(*target)),
            Node::NewArray { sizes, .. } if sizes.iter().any(|&size| integer(at.to(size)).is_none_or(|n| n < 0)) => {
                self.record(at, Effect::Throw, || "creates an array whose size may be negative".to_owned());
            }
            Node::ForEach { variable, source, .. } => self.iterate(at, at.to(*variable), at.to(*source)),
            Node::Try { resources, .. } if !resources.is_empty() => {
                self.record(at, Effect::Anything, || "closes a resource".to_owned());
            }
            Node::RecordPattern { .. } => self.call_implicitly(at),
            _ => {}
        }
    }

    /// Also unboxing. Nothing for a primitive.
    pub fn dereference(&mut self, value: Cursor) {
        if !value.is_never_null() {
            self.record(value, Effect::Dereference, || format!("throws if `{}` is null", abridged(value)));
        }
    }

    fn operate(&mut self, at: Cursor<'p>, op: BinaryOp, left: Cursor<'p>, right: Cursor<'p>) {
        let is_primitive = |operand: Cursor| matches!(operand.ty(), Type::Primitive(_));
        match op {
            BinaryOp::Add if !is_primitive(at) && !library::is_box(&at.ty()) => {
                self.convert_to_string(left);
                self.convert_to_string(right);
            }
            BinaryOp::Equal | BinaryOp::NotEqual if !is_primitive(left) && !is_primitive(right) => {}
            _ => {
                self.dereference(left);
                self.dereference(right);
            }
        }
        let is_floating = |it: Cursor| matches!(it.ty(), Type::Primitive(Primitive::Float | Primitive::Double));
        let divides = matches!(op, BinaryOp::Divide | BinaryOp::Remainder);
        if divides && !is_floating(at) && !is_floating(right) && integer(right).is_none_or(|divisor| divisor == 0) {
            self.record(at, Effect::Throw, || format!("divides by `{}`, which may be zero", abridged(right)));
        }
    }

    fn convert(&mut self, parent: Cursor<'p>, values: &[NodeId], to: &Type) {
        if matches!(to, Type::Primitive(_)) {
            values.iter().for_each(|&value| self.dereference(parent.to(value)));
        }
    }

    fn pass(&mut self, value: Cursor<'p>) {
        if matches!(value.expected_type(), Some(Type::Primitive(_))) {
            self.dereference(value);
        }
    }

    fn yield_values(&mut self, case: Cursor<'p>, body: &[NodeId]) {
        let switch = case.parent().filter(|it| matches!(it.node(), Node::Switch { is_expression: true, .. }));
        if let (Some(switch), [statement]) = (switch, body)
            && let Node::ExpressionStatement(value) = case.to(*statement).node()
        {
            self.convert(case, &[*value], &switch.ty());
        }
    }

    fn cast(&mut self, cast: Cursor<'p>, operand: Cursor<'p>) {
        let (from, to) = (operand.ty(), cast.ty());
        self.convert(cast, &[operand.site.node], &to);
        let is_numeric =
            matches!(from, Type::Primitive(_)) || matches!(to, Type::Primitive(_)) && library::is_box(&from);
        let program = self.program;
        let is_known = matches!((&to, self.class_of_this), (Type::Class(to), Some(own))
            if program.is_subclass(own, to.class) && self.object_of(operand) == Object::This);
        if !is_numeric && !is_known && program.is_subtype(&program.erasure(&from), &program.erasure(&to)) != Ok(true) {
            self.record(cast, Effect::Throw, || format!("casts to `{}`, which may fail", program.show_type(&to)));
        }
    }

    pub fn convert_to_string(&mut self, value: Cursor<'p>) {
        let ty = self.program.erasure(&value.ty());
        if library::is_plain_value(&ty) {
            return;
        }
        let candidates = ty.class().map(|class| self.program.find_methods(class, "toString".into()));
        match candidates.into_iter().flatten().find(|&it| self.program.signature(it).parameters.is_empty()) {
            Some(to_string) => self.dispatch(value, to_string, ty.class(), self.object_of(value), &[]),
            None => self.record(value, Effect::Anything, || format!("calls `toString()` on `{}`", abridged(value))),
        }
    }

    fn iterate(&mut self, each: Cursor<'p>, declaration: Cursor<'p>, source: Cursor<'p>) {
        self.dereference(source);
        let ty = self.program.erasure(&source.ty());
        let is_primitive = |it: Cursor| matches!(it.node(), Node::PrimitiveType(_));
        let holds_primitives = matches!(&ty, Type::Array(element) if matches!(**element, Type::Primitive(_)));
        if !holds_primitives && declaration.children().any(is_primitive) {
            self.record(each, Effect::Dereference, || "throws if an element is null".to_owned());
        }
        let is_plain_collection =
            |class| library::is_collection(class) && !may_be_implemented(self.program, class, "iterator".into());
        if !matches!(ty, Type::Array(_)) && !ty.class().is_some_and(is_plain_collection) {
            let phrase = || format!("runs the iterator of `{}`", abridged(source));
            self.run_unknown_code(each, self.object_of(source), phrase);
        } else if !self.object_of(source).is_fresh() {
            self.record(each, Effect::Read(Location::Content), || {
                format!("reads the elements of `{}`", abridged(source))
            });
        }
    }
}

fn is_value(target: Cursor) -> bool {
    !matches!(target.node(), Node::GenericType { .. } | Node::ArrayType { .. } | Node::AnnotatedType { .. })
        && !matches!(target.symbol(), Some(Symbol::Class(_) | Symbol::TypeVariable(_)))
}

pub(super) fn integer(expression: Cursor) -> Option<i128> {
    match expression.constant()? {
        Literal::Int(value) | Literal::Long(value) => Some(value),
        Literal::Char(value) => Some(value.into()),
        _ => None,
    }
}

/// The start of a node's text, for a message.
fn abridged(node: Cursor) -> String {
    let start: String = node.text().chars().take_while(|&c| c != '\n' && c != '\r').take(40).collect();
    if start.len() < node.text().len() { start + "..." } else { start }
}
