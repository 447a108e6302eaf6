//! Statements.

use jmlaw_syntax::{Name, Node, NodeId};

use super::Attribution;
use crate::{ClassId, Cursor, Flags, MethodId, Type, Unknown};

impl<'p> Attribution<'p> {
    pub(super) fn statement(&mut self, at: Cursor<'p>) {
        match at.node() {
            Node::Class(_) | Node::Empty | Node::Break(_) | Node::Continue(_) => {}
            Node::Declaration(_) => drop(self.declare(at, None)),
            Node::Block(statements) => self.statements(at, statements),
            Node::ExpressionStatement(expression) => drop(self.expression(at.to(*expression))),
            Node::If { .. } => self.if_chain(at),
            Node::While { spec, condition, body } | Node::DoWhile { spec, body, condition } => {
                self.condition(at.to(*condition));
                self.statements(at, spec.iter().chain([body]));
            }
            Node::For { spec, init, condition, update, body } => {
                self.statements(at, init);
                condition.iter().for_each(|&condition| self.condition(at.to(condition)));
                self.statements(at, spec.iter().chain(update).chain([body]));
            }
            Node::ForEach { spec, variable, source, body } => {
                self.loop_variable(at, at.to(*variable), at.to(*source));
                self.statements(at, spec.iter().chain([body]));
            }
            Node::Switch { is_expression: false, .. } => self.switch(at),
            Node::Return(value) => self.return_statement(at, value.map(|value| at.to(value))),
            Node::Yield(value) => self.yield_value(at.to(*value)),
            Node::Throw(value) => {
                let thrown = self.expression(at.to(*value));
                self.require_subtype(at.to(*value), &thrown, "java/lang/Throwable");
            }
            Node::Assert { condition, message } => {
                self.condition(at.to(*condition));
                self.statements(at, message);
            }
            Node::Synchronized { lock, body } => {
                let ty = self.expression(at.to(*lock));
                self.require_subtype(at.to(*lock), &ty, "java/lang/Object");
                if ty == Type::Null {
                    self.mistyped(at.to(*lock), "`null` has no monitor".to_owned());
                }
                self.statement(at.to(*body));
            }
            Node::Try { resources, body, catches, finally } => {
                resources.iter().for_each(|&resource| self.resource(at.to(resource)));
                self.statements(at, std::iter::once(body).chain(catches).chain(finally));
            }
            Node::Catch { parameter, body } => {
                let caught = self.declare(at.to(*parameter), None);
                self.require_subtype(at.to(*parameter), &caught, "java/lang/Throwable");
                self.statement(at.to(*body));
            }
            Node::Labeled { .. } | Node::Specified { .. } | Node::Spec(_) | Node::SpecGroup { .. } => {
                at.children().for_each(|part| self.statement(part));
            }
            Node::SpecCase(case) => {
                self.modifiers(at, &case.modifiers);
                self.statements(at, &case.clauses);
            }
            Node::Clause(clause) => self.clause(at, clause),
            Node::MemberLink { .. } => self.link(at),
            _ => drop(self.expression(at)),
        }
    }

    pub(super) fn statements<'a>(&mut self, at: Cursor<'p>, nodes: impl IntoIterator<Item = &'a NodeId>) {
        nodes.into_iter().for_each(|&node| self.statement(at.to(node)));
    }

    /// `else if` chains are too long to recurse through.
    fn if_chain(&mut self, mut at: Cursor<'p>) {
        while let Node::If { condition, then, otherwise } = at.node() {
            self.condition(at.to(*condition));
            self.statement(at.to(*then));
            let Some(otherwise) = otherwise else { return };
            at = at.to(*otherwise);
        }
        self.statement(at);
    }

    pub(super) fn condition(&mut self, at: Cursor<'p>) {
        self.assign(at, &Type::BOOLEAN);
    }

    fn return_statement(&mut self, at: Cursor<'p>, value: Option<Cursor<'p>>) {
        if !self.returned.is_empty() {
            let operand = value.map(|value| self.operand(value));
            return self.returned.iter_mut().last().into_iter().zip(operand).for_each(|(all, it)| all.push(it));
        }
        match (self.result.clone().unwrap_or(Type::Void), value) {
            (Type::Void, None) => {}
            (Type::Void, Some(value)) => {
                self.expression(value);
                self.mistyped(at, "a value is returned where none is expected".to_owned());
            }
            (result, Some(value)) => self.assign(value, &result),
            (result, None) => drop(self.mistyped(at, format!("`return` lacks a `{}`", self.show(&result)))),
        }
    }

    fn loop_variable(&mut self, at: Cursor<'p>, variable: Cursor<'p>, source: Cursor<'p>) {
        let program = self.program;
        let ty = self.expression(source);
        let owners = self.member_owners(&ty);
        let iterable = owners.iter().find_map(|it| program.as_super(it, ClassId("java/lang/Iterable".into())));
        let element = match (&owners[0], iterable, program.check_supertypes(&ty)) {
            (Type::Array(element), ..) => Type::clone(element),
            (_, Some(iterable), _) => {
                self.use_implicitly(at, self.nullary_method(&ty, "iterator".into()));
                iterable.arguments().first().cloned().unwrap_or_else(Type::object)
            }
            (_, None, Err(reason)) => {
                self.use_implicitly(at, Err(reason.clone()));
                Type::Unknown(reason)
            }
            (Type::Jml(_), ..) => Type::unknown(format!("the elements of `{}` are not known", self.show(&ty))),
            _ => self.mistyped(source, format!("`{}` is neither an array nor `Iterable`", self.show(&ty))),
        };
        let declared = self.declare(variable, Some(&program.without_captures(&element)));
        if program.is_assignable(&element, &declared) == Ok(false) {
            self.report_mismatch(source, &element, &declared);
        }
    }

    fn resource(&mut self, at: Cursor<'p>) {
        let ty = self.declare(at, None);
        self.require_subtype(at, &ty, "java/lang/AutoCloseable");
        self.use_implicitly(at, self.nullary_method(&ty, "close".into()));
    }

    /// The instance method without parameters that the language calls on a value.
    pub(super) fn nullary_method(&self, ty: &Type, name: Name) -> Result<MethodId, Unknown> {
        let program = self.program;
        let classes = program.upper_bounds(ty).into_iter().filter_map(|owner| owner.class());
        let methods = classes.flat_map(|class| program.find_methods(class, name));
        let nullary = methods.filter(|&method| program.signature(method).parameters.is_empty());
        // Of several abstract ones, a call may throw only what all of them do.
        let best = nullary.min_by_key(|&method| {
            (program.method(method).flags.contains(Flags::ABSTRACT), program.signature(method).throws.len())
        });
        best.ok_or_else(|| {
            let absent = || Unknown(format!("`{}` has no method `{name}()`", self.show(ty)).into());
            program.check_supertypes(ty).err().unwrap_or_else(absent)
        })
    }
}
