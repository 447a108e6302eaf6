//! What every kind of node is made of: its name, its modifiers and its children.

use std::slice::from_ref as one;

use super::{Ident, Modifiers, Node, NodeId};

impl Node {
    /// The name that the node itself declares or uses. A keyword is none.
    pub fn ident(&self) -> Option<Ident> {
        match self {
            Node::Class(class) => Some(class.name),
            Node::Method(method) => Some(method.name),
            Node::Variable { name, .. }
            | Node::TypeParameter { name, .. }
            | Node::Name(name)
            | Node::Select { name, .. }
            | Node::Call { name, .. }
            | Node::MethodReference { name, .. }
            | Node::Labeled { label: name, .. }
            | Node::ParamTag { name, .. } => Some(*name),
            Node::Element { name, .. }
            | Node::Break(name)
            | Node::Continue(name)
            | Node::Builtin { label: name, .. }
            | Node::MemberLink { member: name, .. } => *name,
            _ => None,
        }
    }

    pub fn modifiers(&self) -> Option<&Modifiers> {
        match self {
            Node::Package { modifiers, .. }
            | Node::Module { modifiers, .. }
            | Node::Initializer { modifiers, .. }
            | Node::AnnotatedType { modifiers, .. } => Some(modifiers),
            Node::Class(class) => Some(&class.modifiers),
            Node::Method(method) => Some(&method.modifiers),
            Node::Declaration(declaration) => Some(&declaration.modifiers),
            Node::Clause(clause) => Some(&clause.modifiers),
            Node::SpecCase(case) => Some(&case.modifiers),
            _ => None,
        }
    }

    /// Visits the children field by field, empty fields too, and leaves out the Javadoc.
    pub(super) fn each_part<'a>(&'a self, visit: &mut impl FnMut(&'a [NodeId])) {
        let mut parts = |parts: &[&'a [NodeId]]| parts.iter().for_each(|part| visit(part));
        if let Some(modifiers) = self.modifiers() {
            parts(&[&modifiers.annotations]);
        }
        match self {
            Node::Unit { package, imports, types, module } => {
                parts(&[package.as_slice(), imports, types, module.as_slice()])
            }
            Node::Import(import) => parts(&[one(&import.name)]),
            Node::Directive { target, providers, .. } => parts(&[target.as_slice(), providers]),
            Node::Class(class) => {
                parts(&[&class.type_parameters, &class.components, class.superclass.as_slice()]);
                parts(&[&class.interfaces, &class.permits, &class.members]);
            }
            Node::Method(method) => {
                parts(&[method.spec.as_slice(), &method.type_parameters, method.result.as_slice()]);
                parts(&[method.receiver.as_slice(), &method.parameters, &method.throws]);
                parts(&[method.body.as_slice(), method.default.as_slice()]);
            }
            Node::Declaration(declaration) => {
                parts(&[declaration.ty.as_slice(), &declaration.variables, &declaration.clauses])
            }
            Node::Clause(clause) => parts(&[&clause.arguments]),
            Node::Spec(spec) => parts(&[&spec.cases, &spec.redundant]),
            Node::SpecCase(case) => parts(&[&case.clauses]),
            Node::Call { target: outer, type_arguments, arguments, .. }
            | Node::ConstructorCall { outer, type_arguments, arguments, .. } => {
                parts(&[outer.as_slice(), type_arguments, arguments])
            }
            Node::New { outer, type_arguments, ty, arguments, body } => {
                parts(&[outer.as_slice(), type_arguments, ty.as_slice(), arguments, body.as_slice()])
            }
            Node::NewArray { element, sizes, init, .. } => parts(&[one(element), sizes, init.as_slice()]),
            Node::Conditional { condition, then, otherwise } => parts(&[one(condition), one(then), one(otherwise)]),
            Node::Case { labels, guard, body, .. } => parts(&[labels, guard.as_slice(), body]),
            Node::If { condition, then, otherwise } => parts(&[one(condition), one(then), otherwise.as_slice()]),
            Node::While { spec, condition, body } | Node::DoWhile { spec, condition, body } => {
                parts(&[spec, one(condition), one(body)])
            }
            Node::For { spec, init, condition, update, body } => {
                parts(&[spec, init, condition.as_slice(), update, one(body)])
            }
            Node::ForEach { spec, variable, source, body } => parts(&[spec, one(variable), one(source), one(body)]),
            Node::Assert { condition, message } => parts(&[one(condition), message.as_slice()]),
            Node::Try { resources, body, catches, finally } => {
                parts(&[resources, one(body), catches, finally.as_slice()])
            }
            Node::Quantified { declarations, range, body, triggers, .. } => {
                parts(&[declarations, range.as_slice(), one(body), triggers])
            }
            Node::MemberLink { ty, parameters, .. } => parts(&[ty.as_slice(), parameters.as_deref().unwrap_or(&[])]),
            Node::TypeParameter { annotations, bounds, .. } => parts(&[annotations, bounds]),

            Node::Initializer { spec: first, body: second, .. } | Node::Range { from: first, to: second } => {
                parts(&[first.as_slice(), second.as_slice()])
            }
            Node::Annotation { name: child, elements: list }
            | Node::GenericType { base: child, arguments: list }
            | Node::RecordPattern { ty: child, components: list }
            | Node::Lambda { body: child, parameters: list }
            | Node::MethodReference { target: child, type_arguments: list, .. }
            | Node::Switch { selector: child, cases: list, .. }
            | Node::Specified { statement: child, jml: list } => parts(&[one(child), list]),
            Node::Index { array: first, index: second }
            | Node::Binary { left: first, right: second, .. }
            | Node::Assign { target: first, value: second, .. }
            | Node::InstanceOf { operand: first, test: second }
            | Node::Cast { ty: first, operand: second }
            | Node::Synchronized { lock: first, body: second }
            | Node::Catch { parameter: first, body: second } => parts(&[one(first), one(second)]),
            Node::Module { directives: list, .. }
            | Node::UnionType(list)
            | Node::IntersectionType(list)
            | Node::ArrayInit(list)
            | Node::Block(list)
            | Node::SpecGroup { cases: list }
            | Node::Builtin { arguments: list, .. }
            | Node::Chain { operands: list, .. }
            | Node::Tuple(list) => parts(&[list]),
            Node::Variable { init: child, .. }
            | Node::Wildcard { bound: child, .. }
            | Node::This { qualifier: child }
            | Node::Super { qualifier: child }
            | Node::Return(child) => parts(&[child.as_slice()]),
            Node::Package { name: child, .. }
            | Node::Element { value: child, .. }
            | Node::Select { target: child, .. }
            | Node::ArrayType { element: child }
            | Node::AnnotatedType { ty: child, .. }
            | Node::ClassLiteral { ty: child }
            | Node::Parenthesized(child)
            | Node::Unary { operand: child, .. }
            | Node::ExpressionStatement(child)
            | Node::Labeled { body: child, .. }
            | Node::Yield(child)
            | Node::Throw(child)
            | Node::AllFields { target: child } => parts(&[one(child)]),
            Node::Name(_)
            | Node::PrimitiveType(_)
            | Node::VoidType
            | Node::InferredType
            | Node::JmlType(_)
            | Node::Literal(_)
            | Node::Empty
            | Node::Break(_)
            | Node::Continue(_)
            | Node::Informal
            | Node::ParamTag { .. } => {}
        }
    }
}
