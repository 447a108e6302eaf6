//! A class's initialisers, and whether it can be observed when they run.

use jmlaw_syntax::{Language, Node};
use rustc_hash::FxHashMap;

use super::objects::Object;
use super::walk::{Body, Walk};
use super::{Effect, Effects, Finding, library};
use crate::{ClassId, Cursor, FieldId, Flags, Program, Symbol};

/// How many initialisers that start one another are followed.
const CHAIN_LIMIT: usize = 12;

/// What one question has found out about static initialisers.
#[derive(Default)]
pub(super) struct Initialisations {
    /// The classes being looked at, each started by the one before.
    chain: Vec<ClassId>,
    reasons: FxHashMap<ClassId, Option<String>>,
}

impl Program {
    /// The class's static or instance initialisers in the order in which they run: each `Initializer`, and the
    /// `Variable` of each field that has a value. Constants count; JML does not.
    pub fn initialisers(&self, class: ClassId, are_static: bool) -> Vec<Cursor<'_>> {
        let Some(site) = self.class(class).site else { return Vec::new() };
        let members = self.at(site).children().filter(|member| member.language() == Language::Java);
        let parts = members.flat_map(|member| match member.node() {
            Node::Declaration(declaration) => declaration.variables.iter().map(|&it| member.to(it)).collect(),
            _ => vec![member],
        });
        let runs = |part: &Cursor| match (part.node(), part.declared()) {
            (Node::Initializer { modifiers, .. }, _) => modifiers.has("static") == are_static,
            (Node::Variable { init: Some(_), .. }, Some(Symbol::Field(field))) => {
                self.field(field).flags.contains(Flags::STATIC) == are_static
            }
            _ => false,
        };
        parts.filter(runs).collect()
    }

    /// Whether the field is a constant variable, whose uses javac replaces by its value.
    pub fn is_constant_field(&self, field: FieldId) -> bool {
        match self.field(field).site {
            Some(site) => self.field(field).flags.contains(Flags::FINAL) && self.at(site).has_constant_value(),
            None => self.library_constant(field).is_some(),
        }
    }

    /// Why it matters when, or whether, the class initialises: a clause such as "the static initialiser of `A` writes
    /// `B.count`". The supertypes that initialise with it count. Filling its own static fields does not.
    pub fn observable_initialisation(&self, class: ClassId) -> Option<String> {
        let mut known = Initialisations::default();
        self.initialised_with(class).into_iter().find_map(|class| known.reason(self, class))
    }

    /// Code that may use the field before its own initialiser has run, and so see its default value.
    pub fn early_use(&self, field: FieldId) -> Option<Finding> {
        let is_static = self.field(field).flags.contains(Flags::STATIC);
        let own = self
            .initialisers(field.class, is_static)
            .into_iter()
            .take_while(|it| Some(it.site) != self.field(field).site);
        let above = self.initialised_with(field.class).into_iter().skip(1).filter(|_| is_static);
        let above = above.flat_map(|class| self.initialisers(class, true));
        let mut earlier: Vec<Effects> = own.chain(above).map(Cursor::effects).collect();
        if is_static {
            return earlier.iter().find_map(|effects| effects.reads(field).cloned());
        }
        let class = self.at(self.class(field.class).site?);
        for caller in class.children().filter(|it| matches!(it.node(), Node::Method(_))).chain([class]) {
            let mut walk = Walk::new(self, Body::InstanceInitialisers(field.class), Object::This);
            walk.skip_start();
            match caller.explicit_constructor_call() {
                Some(_) if caller.delegates_to_this() => {}
                Some(call) => walk.visit_invocation(call),
                None => walk.call_implicitly(caller),
            }
            earlier.push(walk.run());
        }
        earlier.iter().find_map(|effects| effects.touches_during_construction(field).cloned())
    }

    /// The class, and the supertypes that are initialised before it (JLS 12.4.2).
    pub fn initialised_with(&self, class: ClassId) -> Vec<ClassId> {
        if self.class(class).is_interface() {
            return vec![class];
        }
        self.ancestors(class).into_iter().filter(|&it| self.initialises_with_subclasses(it)).collect()
    }

    /// A class does, and an interface that has an instance method with a body.
    pub fn initialises_with_subclasses(&self, class: ClassId) -> bool {
        let info = self.class(class);
        !info.is_interface() || info.methods.iter().any(|it| !it.flags.intersects(Flags::ABSTRACT | Flags::STATIC))
    }

    /// What tells a class from a copy of it. Can follow the class's name.
    pub fn differs_from_a_copy(&self, class: ClassId) -> Option<&'static str> {
        let is_variable = |field| self.field(field).flags.contains(Flags::STATIC) && !self.is_constant_field(field);
        let is_block = |initialiser: &Cursor| !matches!(initialiser.node(), Node::Variable { .. });
        if self.fields(class).into_iter().any(is_variable) || self.initialisers(class, true).iter().any(is_block) {
            return Some("has static state of its own");
        }
        (!self.methods_named(class, "equals".into()).is_empty()).then_some("has objects that equal only their own kind")
    }
}

impl Initialisations {
    /// For the class's own initialisers.
    fn reason(&mut self, program: &Program, class: ClassId) -> Option<String> {
        // Within a chain, the answer depends on the classes that have begun.
        if !self.chain.is_empty() {
            return self.find_reason(program, class);
        }
        let find = || Initialisations::default().find_reason(program, class);
        program.effects.of_initialisers.remember(class, find).clone()
    }

    fn find_reason(&mut self, program: &Program, class: ClassId) -> Option<String> {
        let about = |what: &str| format!("the static initialiser of `{}` {what}", program.show(Symbol::Class(class)));
        if program.class(class).site.is_none() {
            return (!library::is_in_jdk(class)).then(|| about("is in a library, and may do anything"));
        }
        if program.initialisers(class, true).iter().all(|initialiser| initialiser.has_constant_value()) {
            return None;
        }
        if self.chain.iter().any(|&earlier| program.is_subclass(class, earlier)) {
            return Some(about("is part of a cycle, so its results depend on which class is used first"));
        }
        if self.chain.len() >= CHAIN_LIMIT {
            return Some(about("starts more classes than jmlaw follows"));
        }
        if let Some(reason) = self.reasons.get(&class) {
            return reason.clone();
        }
        self.chain.push(class);
        let mut walk = Walk::new(program, Body::StaticInitialisers(class), Object::Other);
        walk.initialisations = std::mem::take(self);
        let effects = walk.run();
        *self = walk.initialisations;
        self.chain.pop();
        let reason = effects.observable().or(effects.unstable_read()).map(|finding| about(&finding.phrase));
        self.reasons.insert(class, reason.clone());
        reason
    }
}

impl Walk<'_> {
    /// A use that initialises the class, unless that has begun.
    pub fn initialise(&mut self, at: Cursor, class: ClassId) {
        let program = self.program;
        if self.trusts_purity || self.is_tracing || self.learns_nothing_from(Object::Other) {
            return;
        }
        let running = [self.start, self.frame.body].into_iter().filter_map(|body| body.class(program));
        let begun: Vec<ClassId> = running.flat_map(|class| program.initialised_with(class)).collect();
        for class in program.initialised_with(class).into_iter().filter(|class| !begun.contains(class)) {
            if let Some(reason) = self.initialisations.reason(program, class) {
                self.record(at, Effect::Initialise(class), || format!("may initialise a class: {reason}"));
            }
        }
    }
}
