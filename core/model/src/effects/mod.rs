//! What running a piece of code may read, write and throw.
//!
//! The analysis follows calls into the sources, over every body that a call may dispatch to. A library call that
//! `library.rs` does not list may do anything. What code does to an object that it created itself is not reported.
//! Running for ever and running out of memory or stack are not effects.

mod calls;
mod implicit;
mod initialisation;
mod library;
mod objects;
mod ordering;
mod walk;

use jmlaw_syntax::{BinaryOp, Node};

use self::objects::Object;
use self::ordering::Order;
use self::walk::{Body, Walk};
use crate::memo::Memo;
use crate::{ClassId, Cursor, FieldId, Flags, MethodId, Program, Site};

/// Where a value is kept.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Location {
    /// A variable declared outside the code in question, by its `Variable` node.
    Local(Site),
    /// A field of `this`.
    OwnField(FieldId),
    /// A static field, or a field of an object that may or may not be `this`.
    Field(FieldId),
    /// An element of any array, or the content of any library object.
    Content,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Effect {
    Read(Location),
    Write(Location),
    /// Declares a variable that later code can use.
    Declare(Site),
    /// Throws `NullPointerException` if a reference is null.
    Dereference,
    Throw,
    /// Leaves the code by `return`, `break`, `continue` or `yield`.
    Jump,
    /// Creates an object, so two evaluations give results that `==` tells apart.
    Allocate,
    Lock,
    /// May be the first use of a class whose initialisation can be observed.
    Initialise(ClassId),
    /// Calls a method of `this` that a subclass can override. The known bodies are followed too.
    CallOverridable(MethodId),
    /// Hands `this` to code or to a variable where it is not followed.
    LeakThis,
    Anything,
}

/// One effect, with the first place that has it.
#[derive(Clone, Debug)]
pub struct Finding {
    pub effect: Effect,
    /// In the code in question.
    pub site: Site,
    /// Can follow a subject: "calls `Log.add(String)`, which writes `Log.size`".
    pub phrase: String,
}

/// All that some code may do. Each question is answered with the reason, or with `None` for "certainly not".
#[derive(Clone)]
pub struct Effects<'p> {
    program: &'p Program,
    findings: Vec<Finding>,
}

/// What has been worked out for one version of a program.
#[derive(Default)]
pub(crate) struct KnownEffects {
    of_code: Memo<Site, Vec<Finding>>,
    /// Why a class's own static initialisers can be observed.
    of_initialisers: Memo<ClassId, Option<String>>,
    /// Whether an object of the class may keep this order.
    of_collections: Memo<(ClassId, Order), bool>,
    /// Whether the interface may have objects that are made at run time.
    of_interfaces: Memo<ClassId, bool>,
}

impl<'p> Cursor<'p> {
    /// Of evaluating an expression, or running a statement, a `Variable`'s initialisation or an `Initializer`.
    pub fn effects(self) -> Effects<'p> {
        let walk = || Walk::new(self.program, Body::Code(self.site), Object::This).run().findings;
        Effects { program: self.program, findings: self.program.effects.of_code.remember(self.site, walk).clone() }
    }

    /// The same where `this` is known to be an object of the class, or of one below it.
    pub fn effects_on(self, class: ClassId) -> Effects<'p> {
        let mut walk = Walk::new(self.program, Body::Code(self.site), Object::This);
        walk.class_of_this = Some(class);
        walk.run()
    }

    /// A read or write of this kind in the code or in any body of the sources that it runs. Library code is taken to
    /// have none, which [`Cursor::effects`] does not assume: that may stop looking once the code can do anything.
    pub fn traced_access(self, test: impl Fn(Effect) -> bool) -> Option<Finding> {
        let mut walk = Walk::new(self.program, Body::Code(self.site), Object::This);
        walk.is_tracing = true;
        let effects = walk.run();
        effects.find(test).or_else(|| effects.find(|it| walk.has_given_up && it == Effect::Anything)).cloned()
    }

    /// Of an argument or operand before the next one runs: it has been unboxed, but not yet assigned to.
    pub fn effects_as_operand(self) -> Effects<'p> {
        let mut own = self.effects();
        if self.is_written() {
            own.findings.retain(|finding| !matches!(finding.effect, Effect::Write(_)));
            own = self.without_parentheses().children().map(Cursor::effects).fold(own, Effects::and);
        }
        let mut walk = Walk::new(self.program, Body::Code(self.site), Object::This);
        walk.skip_start();
        if self.is_unboxed() {
            walk.dereference(self);
        }
        own.and(walk.run())
    }

    /// Whether the expression gives an object of which its place takes the primitive value.
    pub fn is_unboxed(self) -> bool {
        let whole = self.with_parentheses();
        let takes_values = |parent: Cursor| match *parent.node() {
            Node::Binary { op: BinaryOp::Equal | BinaryOp::NotEqual, .. } => {
                parent.children().any(|operand| operand.ty().is_primitive())
            }
            Node::Binary { .. } => parent.ty().is_primitive(),
            Node::Assign { op: Some(_), target, .. } => self.program.unboxed(&parent.to(target).ty()).is_some(),
            Node::Conditional { condition, .. } => condition == whole.site.node || parent.ty().is_primitive(),
            Node::Unary { .. } | Node::Index { .. } | Node::NewArray { .. } => true,
            Node::If { .. } | Node::While { .. } | Node::DoWhile { .. } => true,
            _ => false,
        };
        let is_box = || !self.ty().is_primitive() && self.program.unboxed(&self.ty()).is_some();
        let is_wanted = self.expected_type().is_some_and(|ty| ty.is_primitive());
        is_wanted && !self.ty().is_primitive() || whole.parent().is_some_and(takes_values) && is_box()
    }
}

impl Program {
    /// Of running this very body; for a constructor, with the superclass's and the initialisers that it runs.
    pub fn method_effects(&self, method: MethodId) -> Effects<'_> {
        Walk::new(self, Body::Method(method), Object::This).run()
    }

    /// Why this body is not pure in JML's sense. Callees declared `pure` are trusted; overriders are not looked at.
    pub fn impurity(&self, method: MethodId) -> Option<Finding> {
        let is_constructor = self.method(method).flags.contains(Flags::CONSTRUCTOR);
        let object = if is_constructor { Object::Fresh(None) } else { Object::This };
        let mut walk = Walk::new(self, Body::Method(method), object);
        walk.trusts_purity = true;
        walk.run().find(|effect| matches!(effect, Effect::Write(_) | Effect::Anything)).cloned()
    }
}

impl<'p> Effects<'p> {
    /// Of running no code.
    pub fn none(program: &'p Program) -> Effects<'p> {
        Effects { program, findings: Vec::new() }
    }

    pub fn findings(&self) -> &[Finding] {
        &self.findings
    }

    pub fn find(&self, test: impl Fn(Effect) -> bool) -> Option<&Finding> {
        self.findings.iter().find(|finding| test(finding.effect))
    }

    /// The effects of running both.
    pub fn and(mut self, other: Effects<'p>) -> Effects<'p> {
        self.findings.extend(other.findings);
        self
    }

    /// Why the code cannot be dropped or run once more: it changes something, or may end abruptly.
    pub fn observable(&self) -> Option<&Finding> {
        self.change().or_else(|| self.find(Effect::ends_abruptly))
    }

    /// A change of state, a lock or a class initialisation.
    pub fn change(&self) -> Option<&Finding> {
        self.find(Effect::changes)
    }

    pub fn may_throw(&self) -> Option<&Finding> {
        self.find(|effect| matches!(effect, Effect::Throw | Effect::Dereference) || effect.is_opaque())
    }

    /// Why the result may depend on when the code runs: it reads something that is not final. Locals count.
    pub fn unstable_read(&self) -> Option<&Finding> {
        self.find(|effect| match effect {
            Effect::Read(location) => !self.has_flag(location, Flags::FINAL),
            _ => effect == Effect::Anything,
        })
    }

    /// Of any object.
    pub fn reads(&self, field: FieldId) -> Option<&Finding> {
        self.or_opaque(|effect| matches!(effect, Effect::Read(location) if location.field() == Some(field)))
    }

    /// Of any object.
    pub fn writes(&self, field: FieldId) -> Option<&Finding> {
        self.or_opaque(|effect| matches!(effect, Effect::Write(location) if location.field() == Some(field)))
    }

    /// Whether code that runs during construction may read or write this field of `this`. Unknown code cannot reach
    /// an object that has not leaked, so ask this of all that has run since the object was created.
    pub fn touches_during_construction(&self, field: FieldId) -> Option<&Finding> {
        let own = Location::OwnField(field);
        self.find(|effect| effect == Effect::Read(own) || effect == Effect::Write(own)).or_else(|| self.leaks_this())
    }

    pub fn leaks_this(&self) -> Option<&Finding> {
        self.find(|effect| effect == Effect::LeakThis)
    }

    pub fn overridable_call(&self) -> Option<&Finding> {
        self.find(|effect| matches!(effect, Effect::CallOverridable(_)))
    }

    /// Why the order of the two pieces of code matters: a finding of this one, and one of the other.
    pub fn conflict<'e>(&'e self, other: &'e Effects) -> Option<(&'e Finding, &'e Finding)> {
        self.findings.iter().find_map(|one| {
            let clashes = |effect| self.disturbs(one.effect, effect) || self.disturbs(effect, one.effect);
            Some((one, other.find(clashes)?))
        })
    }

    fn disturbs(&self, one: Effect, other: Effect) -> bool {
        use Effect::{Declare, Dereference, Lock, Read, Write};
        match (one, other) {
            (Write(written), Read(used) | Write(used)) => written.may_be(used),
            (Declare(variable), Read(used) | Write(used)) => used == Location::Local(variable),
            (Dereference, Dereference) => false,
            (_, Read(read)) => {
                let orders = match one {
                    Read(first) => self.has_flag(first, Flags::VOLATILE),
                    _ => one == Lock || one.is_opaque(),
                };
                orders && !matches!(read, Location::Local(_)) && !self.has_flag(read, Flags::FINAL)
            }
            _ => (one.ends_abruptly() || one == Lock) && (other.ends_abruptly() || other.changes()),
        }
    }

    fn or_opaque(&self, test: impl Fn(Effect) -> bool) -> Option<&Finding> {
        self.find(test).or_else(|| self.find(Effect::is_opaque))
    }

    fn has_flag(&self, location: Location, flag: Flags) -> bool {
        location.field().is_some_and(|field| self.program.field(field).flags.contains(flag))
    }
}

impl Effect {
    /// Runs code whose effects are not listed.
    fn is_opaque(self) -> bool {
        matches!(self, Effect::Anything | Effect::Initialise(_))
    }

    fn changes(self) -> bool {
        matches!(self, Effect::Write(_) | Effect::Lock) || self.is_opaque()
    }

    fn ends_abruptly(self) -> bool {
        matches!(self, Effect::Throw | Effect::Dereference | Effect::Jump) || self.is_opaque()
    }
}

impl Location {
    pub fn field(self) -> Option<FieldId> {
        match self {
            Location::OwnField(field) | Location::Field(field) => Some(field),
            Location::Local(_) | Location::Content => None,
        }
    }

    fn may_be(self, other: Location) -> bool {
        self == other || self.field().is_some_and(|field| other.field() == Some(field))
    }
}
