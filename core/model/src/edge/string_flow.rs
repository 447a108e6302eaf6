//! Follows a string forwards to where it is used, and a name backwards to where it comes from.

use jmlaw_syntax::{BinaryOp, Node, VariableKind};
use rustc_hash::FxHashSet;

use super::lookups::Lookup;
use super::{own_class, string_constant};
use crate::{Cursor, MethodId, Program, Site, Symbol, Visibility};

/// Past this many steps a string counts as stored.
const STEP_LIMIT: usize = 400;
/// Past this many calls and variables a name counts as unknown.
const DEPTH_LIMIT: usize = 4;

/// Parts of the names of library classes that take a member's name.
const REFLECTION_HELPERS: &[&str] =
    &["Reflect", "Whitebox", "FieldUtils", "MethodUtils", "ClassUtils", "BeanUtils", "PropertyUtils", "BeanWrapper"];

pub(super) enum Destination<'p> {
    /// The name of a reflective lookup.
    Lookup(Lookup<'p>),
    /// A framework's annotation, a reflection library, or a call that cannot be resolved.
    Framework,
    /// An array or a collection, from which any code may take it.
    Stored,
}

/// Where the value of a string expression may end up, other than in output and comparisons.
pub(super) fn destinations(string: Cursor<'_>) -> Vec<Destination<'_>> {
    let mut flow = Flow { pending: vec![string], found: Vec::new() };
    let mut seen = FxHashSet::default();
    while let Some(value) = flow.pending.pop() {
        if seen.len() >= STEP_LIMIT {
            flow.found.push(Destination::Stored);
            break;
        }
        if seen.insert(value.site) {
            flow.step(value);
        }
    }
    flow.found
}

struct Flow<'p> {
    pending: Vec<Cursor<'p>>,
    found: Vec<Destination<'p>>,
}

impl<'p> Flow<'p> {
    fn step(&mut self, value: Cursor<'p>) {
        let Some(user) = value.parent() else { return };
        let program = value.program;
        match user.node() {
            Node::Parenthesized(_) | Node::Cast { .. } | Node::Conditional { .. } => self.pending.push(user),
            Node::Binary { op: BinaryOp::Add, .. } if !has_space(user) => self.pending.push(user),
            Node::Variable { .. } => self.follow(program, user.declared()),
            Node::Assign { target, .. } if *target != value.site.node => {
                self.follow(program, user.to(*target).without_parentheses().symbol());
            }
            Node::Return(_) => match user.jump_target().and_then(Cursor::declared) {
                Some(Symbol::Method(method)) => {
                    let callable = program.overridden(method).into_iter().filter(|&it| is_followed(program, it));
                    callable.chain([method]).for_each(|it| self.follow(program, Some(Symbol::Method(it))));
                }
                _ => self.found.push(Destination::Stored),
            },
            Node::Yield(_) => self.pending.extend(user.jump_target()),
            Node::ExpressionStatement(_) => {
                self.pending.extend(user.ancestors().nth(2).filter(|it| is_switch_expression(*it)))
            }
            Node::ArrayInit(_) if user.ancestors().any(|it| matches!(it.node(), Node::Element { .. })) => {
                self.pending.push(user)
            }
            Node::ArrayInit(_) | Node::Lambda { .. } => self.found.push(Destination::Stored),
            Node::Element { .. } if user.parent().is_some_and(|it| program.is_framework_annotation(it)) => {
                self.found.push(Destination::Framework);
            }
            Node::Call { .. } | Node::New { .. } | Node::ConstructorCall { .. } => self.pass(value, user),
            _ => {}
        }
    }

    fn pass(&mut self, value: Cursor<'p>, call: Cursor<'p>) {
        let program = value.program;
        let position = call.invocation_arguments().iter().position(|argument| argument.site == value.site);
        if let Some(lookup) = Lookup::at(call).filter(|it| it.name.is_some_and(|name| name.site == value.site)) {
            return self.found.push(Destination::Lookup(lookup));
        }
        let Some(Symbol::Method(callee)) = call.symbol() else { return self.found.push(Destination::Framework) };
        let class = callee.class.0;
        let keeps_text = ["trim", "strip", "intern", "toString", "valueOf", "concat", "requireNonNull"];
        match position {
            _ if class.starts_with("java/") && keeps_text.contains(&program.method(callee).name.as_str()) => {
                self.pending.push(call);
            }
            None => {}
            Some(position) if is_followed(program, callee) => {
                let spreads = call.invocation().is_some_and(|it| it.spreads_varargs);
                if spreads || program.method(callee).site.is_none() {
                    self.found.push(Destination::Stored);
                }
                for body in program.overriders(callee).into_iter().chain([callee]) {
                    self.pending.extend(parameter(program, body, position).into_iter().flat_map(Cursor::local_uses));
                }
            }
            Some(_) if REFLECTION_HELPERS.iter().any(|part| class.contains(part)) => {
                self.found.push(Destination::Framework)
            }
            Some(_) if class.starts_with("java/util/") => self.found.push(Destination::Stored),
            Some(_) => {}
        }
    }

    fn follow(&mut self, program: &'p Program, holder: Option<Symbol>) {
        match holder.map(|holder| (holder, own_class(holder))) {
            Some((Symbol::Local(variable), _)) => self.pending.extend(program.at(variable).local_uses()),
            Some((member, Some(_))) if let Ok(uses) = program.uses(member) => {
                self.pending.extend(uses.into_iter().map(|site| program.at(site)));
            }
            _ => self.found.push(Destination::Stored),
        }
    }
}

/// The platform's public methods are judged by their names, whether or not their source is at hand.
fn is_followed(program: &Program, method: MethodId) -> bool {
    let class = program.class(method.class);
    let is_public =
        class.visibility == Visibility::Public && program.method(method).visibility >= Visibility::Protected;
    class.site.is_some() && !(is_public && method.class.0.starts_with("java/"))
}

pub(super) fn is_switch_expression(node: Cursor) -> bool {
    matches!(node.node(), Node::Switch { is_expression: true, .. })
}

/// A concatenation with a space in it is a message, not a name.
fn has_space(concatenation: Cursor) -> bool {
    concatenation.children().any(|it| matches!(it.node(), Node::Literal(_)) && it.text().contains(' '))
}

fn parameter(program: &Program, method: MethodId, position: usize) -> Option<Cursor<'_>> {
    program.at(program.method(method).site?).parameter_variables().nth(position)
}

/// Whether the string expression may have this value. Where its source is not known, it may.
pub(super) fn may_equal(expression: Cursor, text: &str) -> bool {
    may_equal_within(expression, text, DEPTH_LIMIT)
}

fn may_equal_within(expression: Cursor, text: &str, depth: usize) -> bool {
    let at = expression.without_parentheses();
    if let Some(value) = string_constant(at) {
        return *value == *text;
    }
    let Some(depth) = depth.checked_sub(1) else { return true };
    let any = |sources: Vec<Cursor>| sources.into_iter().any(|source| may_equal_within(source, text, depth));
    match (at.node(), at.symbol()) {
        (Node::Conditional { then, otherwise, .. }, _) => any(vec![at.to(*then), at.to(*otherwise)]),
        (Node::Binary { right, .. }, _) => {
            let left_operand =
                |it: &Cursor<'_>| if let Node::Binary { left, .. } = it.node() { Some(at.to(*left)) } else { None };
            let first = std::iter::successors(Some(at), left_operand).last();
            first.and_then(string_constant).is_none_or(|prefix| text.starts_with(&*prefix))
                && string_constant(at.to(*right)).is_none_or(|suffix| text.ends_with(&*suffix))
        }
        (_, Some(variable)) if let Some(value) = at.program.only_value(variable) => any(vec![value]),
        (_, Some(Symbol::Local(variable))) => {
            elements_for(at.program.at(variable)).or_else(|| arguments_for(at.program, variable)).is_none_or(any)
        }
        _ => true,
    }
}

/// Every value of a loop's variable, where the loop lists them in place.
fn elements_for(variable: Cursor<'_>) -> Option<Vec<Cursor<'_>>> {
    let Node::ForEach { source, .. } = variable.ancestors().nth(2)?.node() else { return None };
    let source = variable.to(*source);
    let elements = match (source.node(), source.symbol().and_then(own_class)) {
        (Node::NewArray { init: Some(list), .. }, _) => source.to(*list).children().collect(),
        (Node::Call { name, .. }, Some(class)) if class.0.starts_with("java/util/") && name.name == "of" => {
            source.invocation_arguments()
        }
        _ => return None,
    };
    (!variable.local_uses().any(Cursor::is_written)).then_some(elements)
}

/// Every argument that a parameter receives, if all are known.
pub(super) fn arguments_for(program: &Program, variable: Site) -> Option<Vec<Cursor<'_>>> {
    let variable = program.at(variable);
    variable.variable_kind().filter(|&kind| kind == VariableKind::Parameter)?;
    let (method, position) = variable.parameter_position()?;
    let is_open = !program.overridden(method).is_empty() || program.offered_by_api(Symbol::Method(method)).is_some();
    if is_open || variable.local_uses().any(Cursor::is_written) {
        return None;
    }
    let calls = program.uses(Symbol::Method(method)).ok()?.into_iter().map(|site| program.at(site));
    let calls = calls.filter(|call| !matches!(call.node(), Node::MemberLink { .. }));
    calls.map(|call| call.invocation_arguments().get(position).copied()).collect()
}
