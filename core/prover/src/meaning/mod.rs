//! What Java and JML mean, as terms. One symbolic evaluator runs code and contracts alike.
//!
//! Its state includes the condition under which control gets here without an exception. That condition is at once
//! what is known at a place in a body, and the well-definedness of a predicate. What the evaluator does not model it
//! forgets, in code, or takes for an arbitrary function of what it reads, in a contract.

mod assumptions;
mod calls;
mod constructors;
mod expressions;
mod heap;
mod hierarchy;
mod jml;
mod labels;
mod operators;
mod outside;
mod statements;
mod unmodelled;
mod values;
mod variables;

use jmlaw_model::{ClassId, Cursor, MethodId, Program, Site, Symbol, Type};
use jmlaw_syntax::Language;
use rustc_hash::FxHashMap;

use crate::Claim;
use crate::logic::{Function, Sort, Term};
use assumptions::Trust;
use constructors::Construction;
pub(crate) use constructors::Event;
use heap::{Heap, Heaps};
use labels::Label;
pub(crate) use statements::Watch;
pub(crate) use values::Kind;

/// The name of the constant for the current object.
const THIS: &str = "this";
/// What is nested deeper is not modelled, so that the stack suffices.
const NESTING_LIMIT: usize = 80;

#[derive(Clone)]
struct State {
    /// Under this condition control is here.
    reach: Term,
    heap: Heap,
    locals: FxHashMap<Site, Term>,
    /// No code but the running constructors has seen the new object.
    is_this_hidden: bool,
}

/// One call of a method.
#[derive(Clone)]
pub(crate) struct Frame {
    pub this: Term,
    pub arguments: Vec<Term>,
    pub result: Term,
    entry: Heap,
    /// The states at the `return` statements so far, with the values returned.
    exits: Vec<(State, Term)>,
}

pub(crate) struct Evaluator<'p> {
    program: &'p Program,
    pub frame: Frame,
    /// Whether a call in a contract is known to give what its body computes.
    pub unfolds_calls: bool,
    state: State,
    heaps: Heaps,
    facts: Vec<Term>,
    trust: Trust,
    labels: Vec<Label>,
    aliases: FxHashMap<String, String>,
    defined_on_entry: Term,
    construction: Option<Construction>,
    watch: Option<Watch>,
    watched: Option<State>,
    /// How many calls and definitions are being unfolded.
    call_depth: usize,
    quantifier_depth: u8,
    fresh_count: usize,
}

impl<'p> Evaluator<'p> {
    /// At the entry of the method, if there is one, on an object of one of the classes.
    pub fn new(program: &'p Program, classes: &[ClassId], method: Option<MethodId>) -> Evaluator<'p> {
        let mut heaps = Heaps::default();
        let heap = heaps.arbitrary();
        let this = Function::new(THIS, Sort::Integer(None)).of([]);
        let mut evaluator = Evaluator {
            program,
            frame: Frame::new(this.clone(), Vec::new(), heap),
            unfolds_calls: false,
            state: State { reach: Term::truth(true), heap, locals: FxHashMap::default(), is_this_hidden: false },
            heaps,
            facts: Vec::new(),
            trust: Trust::default(),
            labels: Vec::new(),
            aliases: FxHashMap::default(),
            defined_on_entry: Term::truth(true),
            construction: None,
            watch: None,
            watched: None,
            call_depth: 0,
            quantifier_depth: 0,
            fresh_count: 0,
        };
        evaluator.assume(Term::any(classes.iter().map(|&class| hierarchy::is_instance(&this, class))));
        if let Some(signature) = method.map(|method| program.signature(method)) {
            let mut any = |ty| evaluator.any_value(&program.erasure(ty));
            let (arguments, result) = (signature.parameters.iter().map(&mut any).collect(), any(&signature.result));
            evaluator.frame = Frame { arguments, result, ..evaluator.frame };
        }
        evaluator
    }

    /// Lets anything happen to the heap.
    pub fn pass_time(&mut self) {
        self.state.heap = self.heaps.later(self.state.heap);
    }

    /// Whether the heap is still that of the entry.
    pub fn is_timeless(&self) -> bool {
        self.state.heap == self.frame.entry
    }

    pub fn identify(&mut self, member: Symbol, other: Symbol) {
        let (key, other) = (self.key(self.program, member), self.key(self.program, other));
        self.aliases.values_mut().filter(|alias| **alias == other).for_each(|alias| alias.clone_from(&key));
        self.aliases.insert(other, key);
    }

    /// Evaluates something, and takes back its effects.
    pub fn observe(&mut self, evaluate: impl FnOnce(&mut Self) -> Term) -> Claim {
        let saved = self.state.clone();
        let outer = std::mem::replace(&mut self.defined_on_entry, Term::truth(true));
        self.state.reach = Term::truth(true);
        let value = evaluate(self);
        let defined = std::mem::replace(&mut self.state, saved).reach;
        Claim { value, defined, defined_on_entry: std::mem::replace(&mut self.defined_on_entry, outer) }
    }

    /// A name for a member that is the same in every version of the program, and for all overrides of a method.
    fn key(&self, program: &Program, member: Symbol) -> String {
        let member = match member {
            Symbol::Method(method) => Symbol::Method(program.overridden(method).pop().unwrap_or(method)),
            other => other,
        };
        let key = match member {
            Symbol::Class(class) => class.0.to_string(),
            Symbol::Field(field) => format!("{} {}", field.class.0, program.name(member)),
            Symbol::Method(method) => program.member_key(member).unwrap_or_else(|| format!("{method:?}")),
            other => format!("{other:?}"),
        };
        self.aliases.get(&key).cloned().unwrap_or(key)
    }

    fn fresh(&mut self, sort: Sort) -> Function {
        self.fresh_count += 1;
        Function::new(format!("value {}", self.fresh_count), sort)
    }

    fn any_value(&mut self, ty: &Type) -> Term {
        let value = self.fresh(Kind::of(ty).sort()).of([]);
        self.note_type(&value, ty);
        value
    }

    /// Control goes on only where the condition holds.
    fn require(&mut self, condition: &Term) {
        self.state.reach = self.state.reach.and(condition);
    }

    fn may_throw(&mut self) {
        let goes_on = self.fresh(Sort::Boolean).of([]);
        self.require(&goes_on);
    }

    /// Runs each branch under its side of the condition, and joins the states.
    fn branch(
        &mut self,
        condition: &Term,
        then: impl FnOnce(&mut Self) -> Term,
        otherwise: impl FnOnce(&mut Self) -> Term,
    ) -> Term {
        let before = self.state.clone();
        self.require(condition);
        let entered = self.state.reach.clone();
        let first = then(self);
        let after_then = std::mem::replace(&mut self.state, before.clone());
        self.require(&condition.not());
        let (is_then_total, entered) = (after_then.reach == entered, self.state.reach.clone());
        let second = otherwise(self);
        let is_total = is_then_total && self.state.reach == entered;
        self.join(condition, after_then);
        if is_total {
            self.state.reach = before.reach;
        }
        condition.choose(&first, &second)
    }

    /// The state becomes `other` where the condition holds.
    fn join(&mut self, condition: &Term, other: State) {
        if other.reach.is(false) {
            return;
        }
        if self.state.reach.is(false) {
            self.state = other;
            return;
        }
        for (site, value) in other.locals {
            self.state.locals.entry(site).and_modify(|own| *own = condition.choose(&value, own)).or_insert(value);
        }
        self.state.reach = other.reach.or(&self.state.reach);
        self.state.heap = self.heaps.join(condition, other.heap, self.state.heap);
        self.state.is_this_hidden &= other.is_this_hidden;
    }

    /// Evaluates something of another method or object.
    fn in_frame<T>(&mut self, this: &Term, arguments: &[Term], evaluate: impl FnOnce(&mut Self) -> T) -> T {
        let inner = Frame::new(this.clone(), arguments.to_vec(), self.state.heap);
        let (frame, locals) = (std::mem::replace(&mut self.frame, inner), std::mem::take(&mut self.state.locals));
        self.call_depth += 1;
        let answer = evaluate(self);
        self.call_depth -= 1;
        (self.frame, self.state.locals) = (frame, locals);
        answer
    }
}

impl Frame {
    fn new(this: Term, arguments: Vec<Term>, entry: Heap) -> Frame {
        Frame { this, arguments, result: Term::null(), entry, exits: Vec::new() }
    }
}

/// The erased type, which means the same in every version of the program.
fn type_of(node: Cursor) -> Type {
    node.program.erasure(&node.ty())
}

fn is_code(node: Cursor) -> bool {
    node.language() == Language::Java
}

fn is_shallow(node: Cursor) -> bool {
    node.ancestors().nth(NESTING_LIMIT).is_none()
}
