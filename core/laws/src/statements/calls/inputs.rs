//! Decides for the object and each argument whether it stands at its uses in the body, or is first put in a variable.

use jmlaw_model::effects::{Effect, Effects, Location};

use super::call::{Call, Object, target_of};
use super::limits::{first_operation, first_static_use, pending_initialisation};
use crate::prelude::*;
use crate::statements::expression::Expression;
use crate::statements::identity::{can_tell_apart, is_boxed_anew};
use crate::statements::locals::{may_be_null, name_of};
use crate::statements::null_checks::{is_instance_member, is_known_object};
use crate::statements::order::{Route, loses_its_object, may_fail_to_unbox, obstacle_to_delay};

/// The object of a call, or what one parameter gets.
pub(super) struct Input<'p> {
    /// The parameter's `Variable`; absent for the object.
    pub parameter: Option<Cursor<'p>>,
    /// Several, or none, where they are collected into an array.
    values: Vec<Cursor<'p>>,
    is_collected: bool,
    /// What the body takes it for.
    pub ty: Type,
    pub uses: Vec<Cursor<'p>>,
    /// Why it must be put in a variable, if so: a sentence.
    pub needs_variable: Option<String>,
    effects: Effects<'p>,
}

pub(super) struct Inputs<'p> {
    /// In the order of evaluation.
    pub all: Vec<Input<'p>>,
    /// Whether the object may be null where the body would not find that out first.
    pub needs_null_check: bool,
}

/// An operation of the body that does what the call did between its arguments and its body.
struct Gate<'p> {
    /// Absent if it is done before the body.
    operation: Option<Cursor<'p>>,
    /// Whether an input with this effect must be evaluated before it.
    orders: fn(Effect) -> bool,
}

impl<'p> Input<'p> {
    pub fn name(&self) -> String {
        self.parameter.map_or("object".into(), |parameter| name_of(parameter).to_string())
    }

    pub fn value(&self) -> Expression {
        // The caller's code is in the caller's terms already.
        let shielded = |value: Expression| value.substituting(&Vec::new());
        if !self.is_collected {
            return shielded(Expression::copy(self.values[0]));
        }
        let ty = self.parameter.map_or(self.ty.clone(), |it| it.program.erasure(&self.ty));
        shielded(Expression::new(
            code!["new ", ty, " {", Code::join(self.values.clone(), ", "), "}"],
            Precedence::Postfix,
            self.ty.clone(),
        ))
    }

    pub fn may_be_null(&self) -> bool {
        !self.is_collected
            && may_be_null(self.values[0])
            && self.parameter.is_none_or(|it| !it.program.is_non_null(Symbol::Local(it.site)))
    }

    /// Whether it may be null even if no contract allows that.
    pub fn may_be_unset(&self) -> bool {
        self.values.iter().any(|value| !is_known_object(*value))
    }

    /// Whether evaluating it at a use does something.
    pub fn acts(&self) -> bool {
        self.needs_variable.is_none() && self.effects.observable().is_some()
    }

    fn own_obstacle(&self, call: &Call<'p>) -> Option<String> {
        let is_new = |&value: &Cursor| {
            value.ty().is_primitive() || is_boxed_anew(value, &self.ty) || can_tell_apart(value, &call.statements)
        };
        let is_object = self.is_collected || !self.ty.is_primitive() && self.values.iter().any(is_new);
        let is_unboxed = !self.is_collected && may_fail_to_unbox(self.values[0], &self.ty);
        let routes: Vec<Route> = self.uses.iter().map(|&it| Route::to(it, &call.statements)).collect();
        let is_single = matches!(routes.as_slice(), [only] if !only.is_conditional);
        let is_first = || routes[0].effects().all(|earlier| earlier.observable().is_none());
        if self.uses.iter().any(|it| self.parameter.is_some() && it.is_written()) {
            Some("is assigned in the body".into())
        } else if is_object && !is_single && !self.uses.is_empty() {
            Some("is a new object, and would be one at each use".into())
        } else if self.values.iter().any(|&value| loses_its_object(value, &self.uses, &call.statements)) {
            Some("uses `this`, which is another object in a class of the body".into())
        } else if self.values.iter().any(|&value| self.uses.iter().any(|&usage| is_hidden_at(value, usage, call))) {
            Some("names a variable that a class of the body hides".into())
        } else if is_unboxed && !(is_single && is_first()) {
            Some("is unboxed, which may throw".into())
        } else {
            obstacle_to_delay(&self.effects, &self.uses, &call.statements)
        }
    }

    /// Why this one cannot wait for its use, given what becomes of a later one.
    fn obstacle_in(&self, later: &Input) -> Option<String> {
        let (own, other) = self.effects.conflict(&later.effects)?;
        let keeps_order = later.needs_variable.is_none()
            && matches!((self.uses.as_slice(), later.uses.first()), ([only], Some(next))
                if only.name_place().span.end <= next.span().start && is_plain_path(*only));
        (!keeps_order)
            .then(|| format!("{}, and must come before `{}`, which {}", own.phrase, later.name(), other.phrase))
    }

    fn obstacle_at(&self, gate: &Gate) -> Option<String> {
        let is_operand = |usage: &Cursor| gate.operation.is_some_and(|it| it.span().contains(usage.span()));
        let finding = self.effects.find(gate.orders).filter(|_| !self.uses.iter().all(is_operand))?;
        Some(format!("{}, and must come before the body starts", finding.phrase))
    }

    /// Whether it would read worse at its uses than a variable: `if (true)`, or a call on a lambda or on `null`.
    fn is_out_of_place(&self) -> bool {
        let [value] = self.values[..] else { return false };
        let is_literal = |it: Cursor| matches!(it.node(), Node::Literal(_));
        let is_object =
            |usage: Cursor| usage.parent().is_some_and(|it| it.receiver() == Some(Receiver::Written(usage.site)));
        let decides_test = |usage: Cursor| {
            let is_fixed =
                |it: &Cursor| it.children().all(|part| part.span().contains(usage.span()) || is_literal(part));
            let is_operator =
                |it: &Cursor| matches!(it.node(), Node::Binary { .. } | Node::Unary { .. }) && is_fixed(it);
            let user = usage.ancestors().skip(1).find(|it| !is_operator(it));
            user.is_some_and(|it| {
                matches!(it.node(), Node::If { .. } | Node::Switch { .. } | Node::While { .. } | Node::DoWhile { .. })
            })
        };
        let has_no_type = self.value().is_function() || value.ty() == Type::Null;
        self.uses.iter().any(|&usage| has_no_type && is_object(usage) || is_literal(value) && decides_test(usage))
    }

    /// Whether it is too long to be repeated where a variable could hold it.
    fn is_bulky(&self) -> bool {
        let is_plain = |node: Cursor| {
            matches!(
                node.node(),
                Node::Name(_) | Node::Select { .. } | Node::Literal(_) | Node::This { .. } | Node::Unary { .. }
            )
        };
        self.uses.len() > 1 && !self.values.iter().flat_map(|it| it.descendants()).all(is_plain)
    }
}

fn is_hidden_at(value: Cursor, usage: Cursor, call: &Call) -> bool {
    let mut classes = usage.ancestors().take_while(|it| it.site != call.body.site).filter_map(Cursor::declared_class);
    let names = || value.descendants().filter(|it| matches!(it.node(), Node::Name(_))).map(name_of);
    classes.any(|class| names().any(|name| usage.program.find_field(class, name).is_some()))
}

/// Whether the use is evaluated once, in its turn: in no loop, lambda or class.
fn is_plain_path(usage: Cursor) -> bool {
    let mut around = usage.ancestors().take_while(|it| !matches!(it.node(), Node::Method(_)));
    !around.any(|it| {
        matches!(
            it.node(),
            Node::While { .. } | Node::DoWhile { .. } | Node::For { .. } | Node::ForEach { .. } | Node::Lambda { .. }
        )
    })
}

impl<'p> Inputs<'p> {
    /// `prefers_variables`: statements are written anyway, so an argument gets a variable where that reads better.
    pub fn of(call: &Call<'p>, prefers_variables: bool) -> Result<Inputs<'p>, Failure> {
        let mut all = list(call)?;
        if call.at.language() == Language::Jml {
            return Ok(Inputs { all, needs_null_check: false });
        }
        let (gates, needs_null_check) = gates(call);
        for index in (0..all.len()).rev() {
            let (input, later) = (&all[index], &all[index + 1..]);
            let is_used_beforehand =
                input.parameter.is_none() && (needs_null_check || call.flags().contains(Flags::SYNCHRONIZED));
            let is_variable =
                input.effects.findings().iter().all(|it| matches!(it.effect, Effect::Read(Location::Local(_))));
            let obstacle = (is_used_beforehand && !is_variable).then(|| "is used before the body".to_owned());
            let obstacle = obstacle
                .or_else(|| input.own_obstacle(call))
                .or_else(|| later.iter().find_map(|later| input.obstacle_in(later)))
                .or_else(|| {
                    gates
                        .iter()
                        .filter(|_| input.parameter.is_some() || call.flags().contains(Flags::STATIC))
                        .find_map(|gate| input.obstacle_at(gate))
                })
                .or_else(|| {
                    (prefers_variables && (input.is_bulky() || input.is_out_of_place()))
                        .then(|| "reads better with a name".into())
                });
            let subject = if input.parameter.is_some() {
                format!("the argument for `{}`", input.name())
            } else {
                "the object".into()
            };
            all[index].needs_variable = obstacle.map(|why| format!("{subject} {why}"));
        }
        Ok(Inputs { all, needs_null_check })
    }
}

fn list<'p>(call: &Call<'p>) -> Result<Vec<Input<'p>>, Failure> {
    let program = call.at.program;
    let input = |parameter, values: Vec<Cursor<'p>>, is_collected, ty: Type, uses| {
        let effects = values.iter().map(|it| it.effects_as_operand()).fold(Effects::none(program), Effects::and);
        Input { parameter, values, is_collected, ty, uses, needs_variable: None, effects }
    };
    let mut inputs = Vec::new();
    match (call.object, target_of(call.at)) {
        (Object::Value(value), _) => {
            inputs.push(input(None, vec![value], false, call.this_type(), call.uses_of_this()))
        }
        (Object::None, Some(target))
            if !matches!(target.symbol(), Some(Symbol::Class(_))) && target.effects().observable().is_some() =>
        {
            return Err(Failure::at(target.place(), "this is evaluated although the method is static"));
        }
        _ => {}
    }
    let (arguments, count) = (call.at.invocation_arguments(), call.signature.parameters.len());
    for (index, (parameter, ty)) in call.method.parameter_variables().zip(&call.signature.parameters).enumerate() {
        let is_collected = call.spreads_varargs && index + 1 == count;
        let values = if is_collected { arguments[index..].to_vec() } else { vec![arguments[index]] };
        let mut uses = uses(program, Symbol::Local(parameter.site))?;
        uses.retain(|usage| usage.site.file == call.body.site.file && call.body.span().contains(usage.span()));
        inputs.push(input(Some(parameter), values, is_collected, ty.clone(), uses));
    }
    Ok(inputs)
}

/// Also whether a test for null must be written.
fn gates<'p>(call: &Call<'p>) -> (Vec<Gate<'p>>, bool) {
    let (mut gates, mut needs_null_check) = (Vec::new(), false);
    let is_shared = |effect| !matches!(effect, Effect::Read(Location::Local(_)) | Effect::Allocate);
    if call.flags().contains(Flags::SYNCHRONIZED) {
        gates.push(Gate { operation: None, orders: is_shared });
    } else if matches!(call.object, Object::Value(value) if !is_known_object(value)) {
        let is_unseen =
            |effect| matches!(effect, Effect::Read(_) | Effect::Declare(_) | Effect::Allocate | Effect::Dereference);
        let dereference = |usage: Cursor<'p>| match usage.node() {
            Node::This { .. } => usage
                .parent()
                .filter(|it| it.receiver() == Some(Receiver::Written(usage.site)) && is_instance_member(*it)),
            _ => Some(usage),
        };
        let operation = call
            .uses_of_this()
            .into_iter()
            .filter_map(dereference)
            .find_map(|it| first_operation(call, it, &is_unseen));
        needs_null_check = operation.is_none();
        gates.push(Gate {
            operation,
            orders: |effect| !matches!(effect, Effect::Read(_) | Effect::Allocate | Effect::Dereference),
        });
    }
    if pending_initialisation(call).is_some() {
        gates.push(Gate { operation: first_static_use(call), orders: is_shared });
    }
    (gates, needs_null_check)
}
