//! Visits the code in question, then each body that it may run, and records what each node does.

use std::collections::VecDeque;

use jmlaw_syntax::{Node, VariableKind};
use rustc_hash::FxHashSet;

use super::initialisation::Initialisations;
use super::objects::Object;
use super::{Effect, Effects, Finding, Location};
use crate::{ClassId, Cursor, FieldId, Flags, MethodId, Program, Receiver, Site, Symbol};

/// Past this many bodies the answer is "anything", which by then it nearly always is.
const BODY_LIMIT: usize = 300;
/// The same for a walk that goes on behind unknown code.
const TRACED_BODY_LIMIT: usize = 3000;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Body {
    Code(Site),
    Method(MethodId),
    InstanceInitialisers(ClassId),
    StaticInitialisers(ClassId),
}

/// One body, running on one object.
#[derive(Clone, Copy)]
pub(super) struct Frame {
    pub body: Body,
    pub object: Object,
    /// The call in the code in question that leads here, and its callee.
    pub entry: Option<(Site, Symbol)>,
}

pub(super) struct Walk<'p> {
    pub program: &'p Program,
    pub frame: Frame,
    /// What the walk began with.
    pub start: Body,
    /// A class that [`Object::This`] is known to belong to, whatever its static type.
    pub class_of_this: Option<ClassId>,
    pub trusts_purity: bool,
    /// Whether other objects' bodies are still followed once the code may do anything.
    pub is_tracing: bool,
    /// Whether a body of the sources was left out for their number.
    pub has_given_up: bool,
    pub initialisations: Initialisations,
    findings: Vec<Finding>,
    pending: VecDeque<Frame>,
    entered: FxHashSet<(Body, Object)>,
}

impl Body {
    pub fn class(self, program: &Program) -> Option<ClassId> {
        match self {
            Body::Code(site) => program.at(site).enclosing_class(),
            Body::Method(MethodId { class, .. })
            | Body::InstanceInitialisers(class)
            | Body::StaticInitialisers(class) => Some(class),
        }
    }
}

impl<'p> Walk<'p> {
    pub fn new(program: &'p Program, body: Body, object: Object) -> Walk<'p> {
        let frame = Frame { body, object, entry: None };
        Walk {
            program,
            frame,
            start: body,
            class_of_this: None,
            trusts_purity: false,
            is_tracing: false,
            has_given_up: false,
            initialisations: Initialisations::default(),
            findings: Vec::new(),
            pending: VecDeque::from([frame]),
            entered: FxHashSet::from_iter([(body, object)]),
        }
    }

    /// Leaves the first body out, so that the caller can visit single nodes of it.
    pub fn skip_start(&mut self) {
        self.pending.clear();
    }

    pub fn run(&mut self) -> Effects<'p> {
        while let Some(frame) = self.pending.pop_front().filter(|_| !self.has_answer()) {
            if self.learns_nothing_from(frame.object) {
                continue;
            }
            self.frame = frame;
            match frame.body {
                Body::Code(site) => self.visit_all(self.program.at(site)),
                Body::Method(method) => self.visit_method(method),
                Body::InstanceInitialisers(class) => self.visit_initialisers(class, false),
                Body::StaticInitialisers(class) => self.visit_initialisers(class, true),
            }
        }
        Effects { program: self.program, findings: std::mem::take(&mut self.findings) }
    }

    /// Of static initialisers it is only asked whether they can be observed, which the first change settles.
    fn has_answer(&self) -> bool {
        matches!(self.start, Body::StaticInitialisers(_)) && self.findings.iter().any(|it| it.effect.changes())
    }

    /// Code that runs on another object than `this` adds nothing to "anything".
    pub fn learns_nothing_from(&self, object: Object) -> bool {
        self.has_answer() || (!self.is_tracing && object != Object::This && self.has(Effect::Anything))
    }

    pub fn has(&self, effect: Effect) -> bool {
        self.findings.iter().any(|finding| finding.effect == effect)
    }

    /// Has `body` visited later. `callee` names it in messages.
    pub fn enter(&mut self, at: Cursor, callee: Symbol, body: Body, object: Object) {
        let limit = if self.is_tracing { TRACED_BODY_LIMIT } else { BODY_LIMIT };
        if self.entered.len() >= limit && !self.entered.contains(&(body, object)) {
            self.has_given_up = true;
            self.run_unknown_code(at, object, || "runs more code than jmlaw follows".to_owned());
        } else if self.entered.insert((body, object)) {
            self.pending.push_back(Frame { body, object, entry: self.frame.entry.or(Some((at.site, callee))) });
        }
    }

    pub fn run_unknown_code(&mut self, at: Cursor, object: Object, phrase: impl Fn() -> String) {
        self.record(at, Effect::Anything, &phrase);
        if object == Object::This {
            self.record(at, Effect::LeakThis, &phrase);
        }
    }

    pub fn record(&mut self, at: Cursor, effect: Effect, phrase: impl FnOnce() -> String) {
        if self.has(effect) {
            return;
        }
        let (site, phrase) = match self.frame.entry {
            None => (at.site, phrase()),
            Some((site, callee)) => {
                let verb = if matches!(callee, Symbol::Class(_)) { "runs the initialisers of" } else { "calls" };
                (site, format!("{verb} `{}`, which {}", self.program.show(callee), phrase()))
            }
        };
        self.findings.push(Finding { effect, site, phrase });
    }

    /// Without recursion, since expressions can be thousands of nodes deep.
    pub fn visit_all(&mut self, root: Cursor<'p>) {
        let mut pending = vec![root];
        while let Some(at) = pending.pop().filter(|_| !self.learns_nothing_from(self.frame.object)) {
            if self.visit(at) {
                let first = pending.len();
                pending.extend(at.children().filter(|child| child.language() == root.language()));
                pending[first..].reverse();
            }
        }
    }

    /// Whether the node's children run with it.
    fn visit(&mut self, at: Cursor<'p>) -> bool {
        self.visit_implicit(at);
        match at.node() {
            Node::Class(_) | Node::Annotation { .. } | Node::ClassLiteral { .. } | Node::GenericType { .. } => {
                return false;
            }
            Node::Lambda { .. } => {
                self.capture(at);
                return false;
            }
            Node::MethodReference { .. } => self.capture(at),
            Node::Name(_) | Node::Select { .. } => return self.visit_name(at),
            Node::This { .. } => self.visit_this(at),
            Node::Variable { name, .. } if self.outlives_the_code(at) => {
                self.record(at, Effect::Declare(at.site), || format!("declares `{}`", name.name));
                self.initialise_field(at);
            }
            Node::Variable { .. } => self.initialise_field(at),
            Node::Index { array, .. } if !self.object_of(at.to(*array)).is_fresh() => {
                self.access(at, Location::Content, || "an array element".to_owned());
            }
            Node::Call { .. } | Node::ConstructorCall { .. } | Node::New { .. } => self.visit_invocation(at),
            Node::NewArray { .. } | Node::ArrayInit(_) => {
                self.record(at, Effect::Allocate, || "creates an array".to_owned());
            }
            Node::Throw(_) => self.record(at, Effect::Throw, || "throws an exception".to_owned()),
            Node::Assert { .. } => self.record(at, Effect::Throw, || "has an assertion that may fail".to_owned()),
            Node::Synchronized { lock, .. } if !self.object_of(at.to(*lock)).is_fresh() => {
                self.record(at, Effect::Lock, || "takes a monitor".to_owned());
            }
            Node::Return(_) | Node::Break(_) | Node::Continue(_) | Node::Yield(_) if self.leaves_the_code(at) => {
                self.record(at, Effect::Jump, || "jumps out".to_owned());
            }
            _ => {}
        }
        true
    }

    fn visit_name(&mut self, at: Cursor<'p>) -> bool {
        match at.binding() {
            Some(Ok(Symbol::Local(variable))) => self.access_local(at, variable),
            Some(Ok(Symbol::Field(field))) => self.access_field(at, field),
            Some(Ok(Symbol::ArrayMember)) => {}
            Some(Err(why)) => {
                self.record(at, Effect::Anything, || format!("uses `{}`, unknown because {}", at.text(), why.0));
            }
            _ => return false,
        }
        true
    }

    pub fn access_local(&mut self, at: Cursor, variable: Site) {
        if matches!(self.frame.body, Body::Code(_)) && !self.is_in_the_body(self.program.at(variable)) {
            self.access(at, Location::Local(variable), || format!("`{}`", at.text()));
        }
    }

    fn access_field(&mut self, at: Cursor<'p>, field: FieldId) {
        let flags = self.program.field(field).flags;
        let is_constant = flags.contains(Flags::FINAL) && self.program.is_constant_field(field);
        if flags.contains(Flags::STATIC) {
            if is_constant || at.receiver() == Some(Receiver::Context) {
                return;
            }
            self.initialise(at, field.class);
        } else if let Some(Receiver::Written(target)) = at.receiver() {
            self.dereference(self.program.at(target));
        }
        if flags.contains(Flags::MODEL) {
            self.record(at, Effect::Anything, || format!("reads the model field `{}`", at.text()));
        }
        if let Some(location) = self.location_of(field, self.receiver_object(at)).filter(|_| !is_constant) {
            let program = self.program;
            self.access(at, location, || format!("`{}`", program.show(Symbol::Field(field))));
        }
    }

    /// Absent where no other code can see the field yet.
    pub fn location_of(&self, field: FieldId, object: Object) -> Option<Location> {
        if self.program.field(field).flags.contains(Flags::STATIC) {
            return (self.start != Body::StaticInitialisers(field.class)).then_some(Location::Field(field));
        }
        match object {
            Object::This => Some(Location::OwnField(field)),
            Object::Fresh(_) => None,
            Object::Other => Some(Location::Field(field)),
        }
    }

    fn initialise_field(&mut self, variable: Cursor) {
        if let (Node::Variable { init: Some(_), .. }, Some(Symbol::Field(field))) =
            (variable.node(), variable.declared())
            && let Some(location) = self.location_of(field, self.frame.object)
        {
            let program = self.program;
            self.record(variable, Effect::Write(location), || {
                format!("writes `{}`", program.show(Symbol::Field(field)))
            });
        }
    }

    fn access(&mut self, at: Cursor, location: Location, what: impl Fn() -> String) {
        if at.is_written() {
            self.record(at, Effect::Write(location), || format!("writes {}", what()));
        }
        if at.is_read() {
            self.record(at, Effect::Read(location), || format!("reads {}", what()));
        }
    }

    fn outlives_the_code(&self, variable: Cursor) -> bool {
        let (Body::Code(root), Some(declaration)) = (self.frame.body, variable.parent()) else { return false };
        let is_pattern = matches!(declaration.node(), Node::Declaration(it) if it.kind == VariableKind::Pattern);
        is_pattern || root == variable.site || root == declaration.site
    }

    fn leaves_the_code(&self, jump: Cursor) -> bool {
        matches!(self.frame.body, Body::Code(_)) && jump.jump_target().is_none_or(|target| !self.is_in_the_body(target))
    }

    /// Whether the node belongs to the body that is being visited, so runs anew each time that the body does.
    pub fn is_in_the_body(&self, node: Cursor) -> bool {
        let root = match self.frame.body {
            Body::Code(root) => Some(root),
            Body::Method(method) => self.program.method(method).site,
            Body::InstanceInitialisers(class) | Body::StaticInitialisers(class) => self.program.class(class).site,
        };
        root.is_some_and(|root| root.file == node.site.file && self.program.at(root).span().contains(node.span()))
    }

    fn visit_initialisers(&mut self, class: ClassId, are_static: bool) {
        for initialiser in self.program.initialisers(class, are_static) {
            self.visit_all(initialiser);
        }
    }
}
