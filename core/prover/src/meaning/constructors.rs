//! Builds a new object: superclass constructors, initialisers, and bodies.

use jmlaw_model::{ClassId, Cursor, Flags, MethodId, Symbol};
use jmlaw_syntax::{ClassKind, Node, NodeId};

use super::expressions::at_all;
use super::heap::Extent;
use super::outside::is_open;
use super::values::Kind;
use super::{Evaluator, State};
use crate::Claim;
use crate::logic::Term;

/// Longer chains of constructors are cyclic, or not worth following.
const CHAIN_LIMIT: usize = 16;

pub(super) struct Construction {
    object: Term,
    class: ClassId,
    events: Vec<Event>,
    chain_length: usize,
}

/// A constructor returns, or a method is called on the new object.
pub(crate) struct Event {
    pub method: MethodId,
    state: State,
}

impl Evaluator<'_> {
    pub(super) fn is_constructor(&self, method: MethodId) -> bool {
        self.program.method(method).flags.contains(Flags::CONSTRUCTOR)
    }

    /// Runs the constructor on a new object of its class, or of one below it.
    pub fn construct_new(&mut self, constructor: MethodId) -> Vec<Event> {
        let object = self.frame.this.clone();
        for (argument, ty) in self.frame.arguments.clone().iter().zip(&self.program.signature(constructor).parameters) {
            self.assume(Term::truth(Kind::of(ty) == Kind::Reference).implies(&argument.equals(&object).not()));
        }
        self.assume_non_null_elements(constructor);
        self.state.heap = self.heaps.allocate(self.state.heap, object.clone());
        self.state.is_this_hidden = true;
        self.construction =
            Some(Construction { object, class: constructor.class, events: Vec::new(), chain_length: 0 });
        self.construct(constructor);
        self.state.reach = Term::truth(true);
        self.construction.as_mut().map(|construction| std::mem::take(&mut construction.events)).unwrap_or_default()
    }

    /// That the predicate holds if the event happens.
    pub fn claim_at(&mut self, event: Event, predicate: Cursor) -> Claim {
        let holds = self.in_heap(event.state.heap, |evaluator| evaluator.claim(predicate)).holds();
        Claim::total(event.state.reach.implies(&holds))
    }

    /// The new object, while no code but its constructors can reach it.
    pub(super) fn hidden_object(&self) -> Option<Term> {
        self.construction.as_ref().filter(|_| self.state.is_this_hidden).map(|construction| construction.object.clone())
    }

    pub(super) fn class_under_construction(&self, object: &Term) -> Option<ClassId> {
        self.construction.as_ref().filter(|construction| construction.object == *object).map(|it| it.class)
    }

    pub(super) fn note_call(&mut self, method: MethodId, object: &Term) {
        if let Some(construction) = self.construction.as_mut().filter(|construction| construction.object == *object) {
            construction.events.push(Event { method, state: self.state.clone() });
        }
    }

    fn construct(&mut self, constructor: MethodId) {
        let program = self.program;
        let Some(class) = program.class(constructor.class).site.map(|site| program.at(site)) else {
            return self.construct_in_library(constructor.class);
        };
        let declaration = program.method(constructor).site.map(|site| program.at(site));
        let statements = declaration.map_or(&[][..], body_statements);
        let at = declaration.unwrap_or(class);
        self.bind_parameters(at);
        if matches!(at.node(), Node::Method(method) if method.parameter_list.is_none()) {
            // The parameters of a compact constructor are the components.
            let components = program.components(constructor.class).into_iter().filter_map(|it| program.field(it).site);
            self.state.locals.extend(components.zip(self.frame.arguments.clone()));
        }
        let explicit =
            statements.iter().enumerate().find_map(|(position, &it)| Some((position, constructor_call(at.to(it))?)));
        let (prologue, rest) =
            explicit.map_or((&[][..], statements), |(it, _)| (&statements[..it], &statements[it + 1..]));
        self.execute_all(at, prologue);
        let next = match explicit {
            Some((_, call)) => self.watching(call, |evaluator| evaluator.call_constructor(call)),
            None => {
                let implicit = at.implicit_uses().into_iter().flatten().next();
                let is_plain = |method: &MethodId| program.signature(*method).parameters.is_empty();
                self.delegate(constructor.class, implicit.filter(is_plain), &[])
            }
        };
        if next != Some(constructor.class) {
            self.run_initialisers(class);
        }
        self.execute_all(at, rest);
        self.leave();
        if program.class(constructor.class).kind == ClassKind::Record {
            // The components are assigned without a statement.
            self.state.heap = self.heaps.arbitrary();
        }
        self.note_call(constructor, &self.frame.this.clone());
    }

    /// `this(...)` or `super(...)`: gives the class whose constructor ran.
    fn call_constructor(&mut self, call: Cursor) -> Option<ClassId> {
        let Node::ConstructorCall { arguments, outer, .. } = call.node() else { return None };
        let is_plain = outer.is_none() && call.invocation().is_some_and(|it| !it.spreads_varargs);
        let Some(Symbol::Method(callee)) = call.symbol() else {
            return self.delegate(call.enclosing_class()?, None, &[]);
        };
        let arguments = if is_plain {
            self.arguments(call.program, callee, &at_all(call, arguments))
        } else {
            self.skip(call);
            let types = &call.program.signature(callee).parameters;
            types.iter().map(|ty| self.unknown_value(&call.program.erasure(ty))).collect()
        };
        self.delegate(call.enclosing_class()?, Some(callee), &arguments)
    }

    fn delegate(&mut self, caller: ClassId, callee: Option<MethodId>, arguments: &[Term]) -> Option<ClassId> {
        let construction = self.construction.as_mut()?;
        construction.chain_length += 1;
        let (object, is_short) = (construction.object.clone(), construction.chain_length <= CHAIN_LIMIT);
        match (callee.filter(|_| is_short), self.program.superclass(caller)) {
            (Some(callee), _) => self.in_frame(&object, arguments, |evaluator| {
                // A chain of constructors does not use up the depth to which calls are followed.
                let depth = std::mem::replace(&mut evaluator.call_depth, 1);
                evaluator.construct(callee);
                evaluator.call_depth = depth;
            }),
            (None, Some(superclass)) if is_short && self.program.class(superclass).site.is_none() => {
                self.construct_in_library(superclass);
            }
            (None, _) => self.construct_unknown(caller, &object),
        }
        callee.map(|callee| callee.class)
    }

    /// Any constructor of the class or above it may have returned, in any state.
    fn construct_unknown(&mut self, class: ClassId, object: &Term) {
        self.state.is_this_hidden = false;
        self.state.heap = self.heaps.arbitrary();
        for method in self.program.ancestors(class).into_iter().flat_map(|owner| self.program.methods(owner)) {
            if self.is_constructor(method) {
                self.note_call(method, object);
            }
        }
    }

    /// A library's constructor reaches the fields in the sources only by calling a method that they override.
    fn construct_in_library(&mut self, class: ClassId) {
        let (program, Some(construction)) = (self.program, &self.construction) else { return };
        if class == ClassId::object() {
            return;
        }
        let object = construction.object.clone();
        let mut sources =
            [program.ancestors(construction.class), program.class_and_subclasses(construction.class)].concat();
        sources.retain(|&source| program.class(source).site.is_some());
        let overrides = |method| program.overridden(method).iter().any(|it| program.is_subclass(class, it.class));
        let calls_back = program.check_ancestors(class).is_err()
            || sources
                .iter()
                .any(|&source| is_open(program, source) || program.methods(source).into_iter().any(overrides));
        let inherited = program.ancestors(class).into_iter().flat_map(|owner| program.fields(owner));
        let keys = inherited.map(|field| self.key(program, Symbol::Field(field)).into()).collect();
        let heap = self.heaps.forget(self.state.heap, Extent::AllBut((!calls_back).then_some(object)));
        self.state.heap = self.heaps.forget(heap, Extent::Keys(keys));
        self.state.is_this_hidden &= !calls_back;
        self.may_throw();
    }

    fn run_initialisers(&mut self, class: Cursor) {
        let program = class.program;
        for member in class.children() {
            match member.node() {
                Node::Initializer { modifiers, body: Some(body), .. } if !modifiers.has("static") => {
                    self.execute(member.to(*body))
                }
                Node::Declaration(_) => {
                    for variable in member.children() {
                        let Some(Symbol::Field(field)) = variable.declared() else { continue };
                        if !program.field(field).flags.contains(Flags::STATIC)
                            && let Some(value) = self.initial_value(variable)
                        {
                            let location = self.field_location(program, field, self.frame.this.clone());
                            self.state.heap = self.heaps.write(self.state.heap, location, value);
                        }
                    }
                }
                _ => {}
            }
        }
    }
}

fn body_statements(declaration: Cursor<'_>) -> &[NodeId] {
    let Node::Method(method) = declaration.node() else { return &[] };
    match method.body.map(|body| declaration.tree.node(body)) {
        Some(Node::Block(statements)) => statements,
        _ => &[],
    }
}

fn constructor_call(statement: Cursor) -> Option<Cursor> {
    let Node::ExpressionStatement(call) = statement.node() else { return None };
    Some(statement.to(*call)).filter(|call| matches!(call.node(), Node::ConstructorCall { .. }))
}
