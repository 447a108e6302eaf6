//! Whether an expression may be evaluated later, at each use of its value, instead of once beforehand.

use jmlaw_model::effects::{Effect, Effects, Finding, Location};
use jmlaw_syntax::BinaryOp;

use crate::prelude::*;

/// What may run from the start of some code until a node in it is evaluated.
#[derive(Default)]
pub(super) struct Route<'p> {
    earlier: Vec<Cursor<'p>>,
    /// The node may be skipped, or what it throws may be caught.
    pub is_conditional: bool,
    is_repeated: bool,
    /// It stands in a lambda or a class, and runs at any time.
    is_deferred: bool,
}

impl<'p> Route<'p> {
    /// `region` are statements that follow each other, one of which holds the node.
    pub fn to(node: Cursor<'p>, region: &[Cursor<'p>]) -> Route<'p> {
        let mut route = Route::default();
        for (child, parent) in node.ancestors().zip(node.ancestors().skip(1)) {
            if let Some(position) = region.iter().position(|statement| statement.site == child.site) {
                route.earlier.extend(&region[..position]);
                break;
            }
            route.climb(child, parent);
        }
        route
    }

    fn climb(&mut self, child: Cursor<'p>, parent: Cursor<'p>) {
        let id = child.site.node;
        let is_guarded = match parent.node() {
            Node::Lambda { .. } | Node::Class(_) => {
                (self.is_deferred, self.is_conditional) = (true, true);
                return;
            }
            Node::If { condition, .. } | Node::Conditional { condition, .. } if *condition != id => {
                self.is_conditional = true;
                return self.earlier.push(parent.to(*condition));
            }
            Node::Assign { op: None, target, value } if *value == id => {
                return self.earlier.extend(parent.to(*target).without_parentheses().children());
            }
            Node::For { init, .. } if init.contains(&id) => false,
            Node::ForEach { source, .. } if *source == id => return,
            Node::While { .. } | Node::DoWhile { .. } | Node::For { .. } | Node::ForEach { .. } => {
                self.is_repeated = true;
                true
            }
            Node::Switch { selector: first, .. } | Node::Synchronized { lock: first, .. } => *first != id,
            // An enclosing object is checked for null before the arguments run.
            Node::New { outer, .. } => {
                may_initialise_class(parent) || outer.is_some_and(|it| it != id && !parent.to(it).is_never_null())
            }
            // The left operand's `toString()` may run before the right one is evaluated.
            Node::Binary { op: BinaryOp::Add, left, right }
            | Node::Assign { op: Some(BinaryOp::Add), target: left, value: right }
                if *right == id =>
            {
                let left = parent.to(*left).ty();
                parent.language() == Language::Java && left != Type::string() && parent.program.unboxed(&left).is_none()
            }
            Node::Binary { op: BinaryOp::And | BinaryOp::Or, right, .. } => {
                self.is_conditional |= *right == id;
                false
            }
            // The resources are closed before a handler or the `finally` block runs.
            Node::Try { resources, body, .. } if !resources.is_empty() && !resources.contains(&id) && *body != id => {
                true
            }
            Node::Try { .. } | Node::Assert { .. } | Node::Clause(_) => {
                self.is_conditional = true;
                false
            }
            _ => false,
        };
        if is_guarded {
            self.is_conditional = true;
            self.earlier.push(parent);
        } else {
            self.earlier.extend(parent.children().take_while(|sibling| sibling.site != child.site));
        }
    }

    /// At most.
    pub fn is_taken_once(&self) -> bool {
        !self.is_repeated && !self.is_deferred
    }

    pub fn effects(&self) -> impl Iterator<Item = Effects<'p>> {
        self.earlier().into_iter().map(Cursor::effects_as_operand)
    }

    /// In the order in which they run.
    fn earlier(&self) -> Vec<Cursor<'p>> {
        let mut nodes = Vec::from_iter(self.earlier.iter().copied().filter(|it| it.language() == Language::Java));
        nodes.sort_by_key(|node| node.span().start);
        nodes
    }

    /// What must go first as well, in its order, if code with these effects is to run before the rest of the way.
    pub fn overtaken(&self, mut effects: Effects<'p>) -> Vec<Cursor<'p>> {
        let mut nodes = Vec::new();
        for node in self.earlier().into_iter().rev() {
            let own = node.effects_as_operand();
            if effects.conflict(&own).is_some() {
                effects = effects.and(own);
                nodes.insert(0, without_literals(node));
            }
        }
        nodes
    }

    /// Why code with these effects cannot trade places with what runs on the way.
    pub fn conflict(&self, effects: &Effects) -> Option<String> {
        let both = |(own, other): (&Finding, &Finding)| format!("{}, and code on the way {}", own.phrase, other.phrase);
        self.effects().find_map(|earlier| effects.conflict(&earlier).map(both))
    }
}

/// The `a` of `"(" + a + ")"`, if joining it runs no code.
fn without_literals(text: Cursor) -> Cursor {
    let Node::Binary { op: BinaryOp::Add, left, right } = *text.node() else { return text };
    let is_literal = |it: Cursor| matches!(it.node(), Node::Literal(_)) && it.ty() == Type::string();
    let is_plain = |it: Cursor| it.ty().is_primitive() || it.ty() == Type::string();
    let mut pairs = [(left, right), (right, left)].map(|(one, other)| (text.to(one), text.to(other))).into_iter();
    pairs.find(|&(one, other)| is_literal(one) && is_plain(other)).map_or(text, |(_, other)| without_literals(other))
}

fn may_initialise_class(new: Cursor) -> bool {
    let is_running = |class| new.enclosing_class().is_some_and(|own| new.program.is_subclass(own, class));
    new.created_class()
        .is_some_and(|class| !is_running(class) && new.program.observable_initialisation(class).is_some())
}

/// Why a value with these effects, which is computed just before the region, cannot be computed at each use in it
/// instead: a phrase that can follow the value's name. The uses are in source order.
pub(super) fn obstacle_to_delay(value: &Effects, uses: &[Cursor], region: &[Cursor]) -> Option<String> {
    let Some(&first) = uses.first() else {
        return value.observable().map(|it| format!("{}, and is never used", it.phrase));
    };
    let program = first.program;
    let routes: Vec<Route> = uses.iter().map(|&usage| Route::to(usage, region)).collect();
    let has_flag = |location: Location, flag| location.field().is_some_and(|it| program.field(it).flags.contains(flag));
    let is_unique =
        |effect| effect == Effect::Allocate || matches!(effect, Effect::Read(it) if has_flag(it, Flags::VOLATILE));
    if let Some(finding) = value.change().or_else(|| value.find(is_unique))
        && (uses.len() > 1 || !routes[0].is_taken_once())
    {
        return Some(format!("{}, and would do so more than once", finding.phrase));
    }
    if let Some(finding) = value.observable() {
        if routes[0].is_conditional {
            return Some(format!("{}, and its first use is not always reached", finding.phrase));
        }
        if let Some(conflict) = routes[0].conflict(value) {
            return Some(conflict);
        }
    }
    value.findings().iter().find_map(|finding| {
        let Effect::Read(location) = finding.effect else { return None };
        routes.iter().find_map(|route| Some(format!("{}, {}", finding.phrase, overwriting(program, location, route)?)))
    })
}

fn overwriting(program: &Program, location: Location, route: &Route) -> Option<String> {
    let is_fixed = match location {
        Location::Local(variable) => is_never_reassigned(program, variable),
        _ => location.field().is_some_and(|field| program.only_value(Symbol::Field(field)).is_some()),
    };
    let is_final = location.field().is_some_and(|field| program.field(field).flags.contains(Flags::FINAL));
    if route.is_deferred && !is_fixed {
        return Some("which may change before a lambda or a class uses it".into());
    }
    route.effects().find_map(|earlier| {
        let finding = match (location, location.field()) {
            (Location::Local(_), _) => earlier.find(|effect| effect == Effect::Write(location)),
            (_, Some(field)) if is_final => {
                earlier.find(|effect| matches!(effect, Effect::Write(it) if it.field() == Some(field)))
            }
            (_, Some(field)) => earlier.writes(field).or_else(|| earlier.find(|effect| effect == Effect::Lock)),
            (_, None) => earlier
                .find(|it| matches!(it, Effect::Write(Location::Content) | Effect::Anything | Effect::Initialise(_))),
        };
        finding.map(|finding| format!("and code before a use {}", finding.phrase))
    })
}

/// Whether the value uses `this`, and one of the uses stands in a class of its own, which has another `this`.
pub(super) fn loses_its_object(value: Cursor, uses: &[Cursor], region: &[Cursor]) -> bool {
    let home = region.first().and_then(|statement| statement.enclosing_class());
    value.use_of_this().is_some() && uses.iter().any(|usage| usage.enclosing_class() != home)
}

/// Whether converting the value to the type may throw, which the effects of the value alone do not show.
pub(super) fn may_fail_to_unbox(value: Cursor, ty: &Type) -> bool {
    ty.is_primitive() && !value.ty().is_primitive() && !value.is_never_null()
}

pub(super) fn is_never_reassigned(program: &Program, variable: Site) -> bool {
    uses(program, Symbol::Local(variable)).is_ok_and(|uses| !uses.into_iter().any(Cursor::is_written))
}

/// An operator on whole numbers in the code, which wraps around in Java and does not in a contract.
pub(super) fn wrapping_arithmetic(code: Cursor) -> Option<Cursor> {
    use jmlaw_syntax::{Primitive, UnaryOp};
    code.descendants().find(|it| {
        let may_overflow = matches!(
            it.node(),
            Node::Binary {
                op: BinaryOp::Add | BinaryOp::Subtract | BinaryOp::Multiply | BinaryOp::Divide | BinaryOp::ShiftLeft,
                ..
            } | Node::Unary { op: UnaryOp::Minus, .. }
        );
        let is_literal =
            || it.children().all(|operand| matches!(operand.node(), Node::Literal(_))) && it.children().count() == 1;
        may_overflow && matches!(it.ty(), Type::Primitive(Primitive::Int | Primitive::Long)) && !is_literal()
    })
}
