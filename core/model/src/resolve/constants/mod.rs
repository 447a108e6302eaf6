//! The values of constant expressions (JLS 15.29). They need no attribution, so members never wait for each other.

mod value;

use jmlaw_syntax::{Literal, Node, VariableKind};
use rustc_hash::FxHashMap;

use crate::scopes::NameRole;
use crate::{Cursor, Flags, Site, Symbol, Type};
use value::Value;

impl Cursor<'_> {
    /// Whether it is of a kind that can make a constant of constant operands.
    pub fn is_foldable_operator(self) -> bool {
        matches!(
            self.node(),
            Node::Parenthesized(_)
                | Node::Unary { .. }
                | Node::Cast { .. }
                | Node::Binary { .. }
                | Node::Conditional { .. }
        )
    }

    /// The value of a constant expression. A `byte` or a `short` is given as an `int`.
    pub fn constant(self) -> Option<Literal> {
        Evaluation::default().expression(self).map(Value::into_literal)
    }
}

#[derive(Default)]
struct Evaluation {
    /// A variable is listed without a value while its initialiser is evaluated, which ends cycles.
    variables: FxHashMap<Site, Option<Value>>,
}

impl Evaluation {
    fn expression(&mut self, at: Cursor) -> Option<Value> {
        match at.node() {
            Node::Literal(literal) => Value::of(literal),
            Node::Parenthesized(inner) => self.expression(at.to(*inner)),
            Node::Name(name) => self.variable(at, at.lookup_variable(name.name).ok()??),
            Node::Select { target, name } => {
                let Symbol::Class(class) = qualifier(at.to(*target))? else { return None };
                let [field] = at.visible_fields(class, name.name)[..] else { return None };
                self.variable(at, Symbol::Field(field))
            }
            Node::Cast { ty, operand } => self.expression(at.to(*operand))?.convert(&at.to(*ty).denoted_type()),
            Node::Unary { op, operand } => self.expression(at.to(*operand))?.unary(*op),
            Node::Binary { .. } => {
                let (first, operations) = at.left_spine();
                operations
                    .into_iter()
                    .try_fold(self.expression(first)?, |left, (_, op, right)| left.binary(op, self.expression(right)?))
            }
            Node::Conditional { condition, then, otherwise } => {
                let condition = self.expression(at.to(*condition))?;
                condition.choose(self.expression(at.to(*then))?, self.expression(at.to(*otherwise))?)
            }
            _ => None,
        }
    }

    fn variable(&mut self, at: Cursor, symbol: Symbol) -> Option<Value> {
        let program = at.program;
        let variable = match symbol {
            Symbol::Field(field) if !program.field(field).flags.contains(Flags::FINAL) => return None,
            Symbol::Field(field) => match program.field(field).site {
                Some(site) => program.at(site),
                None => return Value::of(&program.library_constant(field)?)?.convert(program.field_type(field)),
            },
            Symbol::Local(site) => Some(program.at(site)).filter(|variable| is_final_local(*variable))?,
            _ => return None,
        };
        let Node::Variable { init: Some(init), .. } = variable.node() else { return None };
        if let Some(known) = self.variables.get(&variable.site) {
            return known.clone();
        }
        let ty = variable.written_type();
        if ty.as_ref().is_some_and(|ty| !ty.is_primitive() && *ty != Type::string()) {
            return None;
        }
        self.variables.insert(variable.site, None);
        let value = self.expression(variable.to(*init));
        let value = ty.iter().fold(value, |value, ty| value?.convert(ty));
        self.variables.insert(variable.site, value.clone());
        value
    }
}

fn is_final_local(variable: Cursor) -> bool {
    let declaration = variable.parent().map(Cursor::node);
    matches!(declaration, Some(Node::Declaration(it)) if it.kind == VariableKind::Local && it.modifiers.has("final"))
}

/// The package or type that the qualifier of a name means; absent if it is a value.
fn qualifier(at: Cursor) -> Option<Symbol> {
    let is_variable = match at.node() {
        Node::Name(name) => at.find_variable(name.name).ok()?.is_some_and(|it| !at.yields_to_type(name.name, &it)),
        Node::Select { target, name } => match qualifier(at.to(*target))? {
            Symbol::Class(class) => !at.visible_fields(class, name.name).is_empty(),
            _ => false,
        },
        _ => true,
    };
    (!is_variable).then(|| at.type_name(NameRole::PackageOrType).ok())?
}

impl<'p> Cursor<'p> {
    /// `a + b + c` as `a` and the operations on it, each with its node and right operand. Such chains are too long to
    /// recurse through.
    pub(super) fn left_spine(self) -> (Cursor<'p>, Vec<(Cursor<'p>, jmlaw_syntax::BinaryOp, Cursor<'p>)>) {
        let mut operations = Vec::new();
        let mut first = self;
        while let Node::Binary { op, left, right } = first.node() {
            operations.push((first, *op, self.to(*right)));
            first = self.to(*left);
        }
        operations.reverse();
        (first, operations)
    }
}
