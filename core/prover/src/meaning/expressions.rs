//! The value of an expression.

use jmlaw_model::{Cursor, Symbol, Type};
use jmlaw_syntax::{ClauseKind, Name, Node, NodeId, Primitive, UnaryOp};

use super::operators::wraps;
use super::values::{Kind, array_length};
use super::{Evaluator, hierarchy, is_code, is_shallow, type_of};
use crate::Claim;
use crate::logic::{Function, Sort, Term};

impl Evaluator<'_> {
    /// A precondition speaks of the entry. A clause under keys, or a `_redundantly` one, may or may not count, so what
    /// is proved holds both ways.
    pub fn claim(&mut self, predicate: Cursor) -> Claim {
        let clause = predicate.ancestors().find(|outer| outer.clause().is_some());
        let is_precondition = clause.and_then(Cursor::clause_kind) == Some(ClauseKind::Requires);
        let heap = if is_precondition { self.frame.entry } else { self.state.heap };
        let claim = self.in_heap(heap, |evaluator| evaluator.observe(|evaluator| evaluator.condition(predicate)));
        let Some(clause) = clause.filter(|it| it.is_remark() || !it.keys().is_empty()) else { return claim };
        let switches = [clause.keys(), if clause.is_remark() { "remarks" } else { "" }];
        let is_on = |name| Function::new(format!("JML under {name}"), Sort::Boolean).of([]);
        let counts = Term::all(switches.into_iter().filter(|name| !name.is_empty()).map(is_on));
        Claim {
            value: counts.implies(&claim.value),
            defined: counts.implies(&claim.defined),
            defined_on_entry: counts.implies(&claim.defined_on_entry),
        }
    }

    pub fn value(&mut self, expression: Cursor) -> Term {
        self.watching(expression, |evaluator| {
            let value = is_shallow(expression).then(|| evaluator.modelled_value(expression)).flatten();
            let value = value.unwrap_or_else(|| evaluator.unmodelled_value(expression));
            if let Node::Name(_) | Node::Select { .. } | Node::Call { .. } | Node::Index { .. } | Node::Builtin { .. } =
                expression.node()
                && !super::jml::is_old(expression)
                && expression.constant().is_none()
            {
                evaluator.label(expression, &value, Kind::of(&type_of(expression)));
            }
            value
        })
    }

    pub(super) fn value_as(&mut self, expression: Cursor, ty: &Type) -> Term {
        let value = self.value(expression);
        self.convert(value, &type_of(expression), ty)
    }

    /// Unboxed.
    pub(super) fn bare_value(&mut self, expression: Cursor) -> Term {
        self.value_as(expression, &self.bare(&type_of(expression)))
    }

    pub(super) fn condition(&mut self, expression: Cursor) -> Term {
        self.value_as(expression, &Type::Primitive(Primitive::Boolean)).as_boolean()
    }

    fn modelled_value(&mut self, at: Cursor) -> Option<Term> {
        match at.node() {
            Node::Literal(literal) => Some(self.literal(literal)),
            Node::Parenthesized(inner) => Some(self.value(at.to(*inner))),
            Node::Name(_) | Node::Select { .. } => self.variable(at),
            Node::This { .. } => {
                let Symbol::Class(class) = at.symbol()? else { return None };
                self.state.is_this_hidden = false;
                Some(self.enclosing_object(at, class))
            }
            Node::Index { .. } => {
                let element = self.target(at)?;
                Some(self.load(at, &element))
            }
            Node::Unary { op, operand } if op.assigns() => self.increment(*op, at.to(*operand)),
            Node::Unary { op: UnaryOp::Not, operand } => Some(self.condition(at.to(*operand)).not()),
            Node::Unary { op, operand } => self.sign(*op, at, at.to(*operand)),
            Node::Binary { op, left, right } => self.binary(*op, at.to(*left), at.to(*right)),
            Node::Chain { operands, ops } => self.chain(at, operands, ops),
            Node::Assign { op, target, value } => self.assignment(*op, at.to(*target), at.to(*value)),
            Node::Conditional { condition, then, otherwise } => {
                let (condition, ty) = (self.condition(at.to(*condition)), type_of(at));
                Some(self.branch(
                    &condition,
                    |it| it.value_as(at.to(*then), &ty),
                    |it| it.value_as(at.to(*otherwise), &ty),
                ))
            }
            Node::InstanceOf { operand, test } => self.type_test(at, at.to(*operand), at.to(*test)),
            Node::Cast { operand, .. } => {
                let value = self.value(at.to(*operand));
                let from = match type_of(at.to(*operand)) {
                    // In a contract, an `int` expression may lie outside the range of `int`.
                    ty if matches!(Kind::of(&ty), Kind::Integral(_)) && type_of(at).is_primitive() && !wraps(at) => {
                        Type::Jml(Name::from("\\bigint"))
                    }
                    ty => ty,
                };
                Some(self.cast(value, &from, &type_of(at)))
            }
            Node::Call { arguments, .. } => self.call(at, &at_all(at, arguments)),
            Node::New { outer: None, body: None, arguments, .. } => self.creation(at, &at_all(at, arguments)),
            Node::NewArray { sizes, init: None, .. } if is_code(at) => Some(self.new_array(at, &at_all(at, sizes))),
            Node::Builtin { .. } => self.builtin(at),
            Node::Quantified { .. } => self.quantified(at),
            _ => None,
        }
    }

    pub(super) fn cast(&mut self, value: Term, from: &Type, to: &Type) -> Term {
        match (Kind::of(from), Kind::of(to)) {
            (Kind::Integral(own), Kind::Integral(Some(range))) => {
                if own.is_some_and(|own| range.0 <= own.0 && own.1 <= range.1) { value } else { value.wrapped(range) }
            }
            (Kind::Reference, Kind::Reference) if from != to || to.class().is_some() => {
                self.require(&value.as_boolean().implies(&self.is_instance(&value, to)));
                value
            }
            _ => self.convert(value, from, to),
        }
    }

    fn type_test(&mut self, at: Cursor, operand: Cursor, test: Cursor) -> Option<Term> {
        let variable = match test.node() {
            Node::RecordPattern { .. } => return None,
            Node::Declaration(declaration) => Some(test.to(*declaration.variables.first()?)),
            _ => None,
        };
        let ty = type_of(variable.unwrap_or(test));
        if Kind::of(&ty) != Kind::Reference || Kind::of(&type_of(operand)) != Kind::Reference {
            return None;
        }
        let value = self.value(operand);
        if let Some(variable) = variable {
            self.bind(variable, value.clone());
        }
        if let Some(class) = ty.class() {
            self.label(at, &hierarchy::type_test(&value, class), Kind::Boolean);
        }
        Some(self.is_instance(&value, &ty))
    }

    fn new_array(&mut self, at: Cursor, sizes: &[Cursor]) -> Term {
        let sizes: Vec<_> = sizes.iter().map(|&size| self.bare_value(size)).collect();
        let array = self.any_value(&type_of(at));
        self.require(&Term::all(sizes.iter().map(|size| Term::number(0).at_most(size))));
        self.assume(array.as_boolean());
        if let Some(size) = sizes.first() {
            self.assume(self.state.reach.implies(&array_length(&array).equals(size)));
        }
        array
    }
}

pub(super) fn at_all<'p>(at: Cursor<'p>, nodes: &[NodeId]) -> Vec<Cursor<'p>> {
    nodes.iter().map(|&node| at.to(node)).collect()
}
