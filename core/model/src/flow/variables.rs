//! The rules for reading and assigning variables: definite assignment, `final`, and what a lambda or class captures.

use jmlaw_syntax::{ClassKind, Node, VariableKind};
use rustc_hash::FxHashSet;

use super::Problems;
use super::assignment::Jump;
use super::state::State;
use crate::{Cursor, FieldId, Flags, ProblemKind, Program, Symbol};

pub(super) struct Variables<'p, 'r> {
    program: &'p Program,
    pub state: State,
    pub jumps: Vec<Jump>,
    /// Each assignment so far to a variable without an initialiser, in order.
    pub assigned: Vec<Symbol>,
    /// The locals that are not effectively final.
    reassigned: FxHashSet<Symbol>,
    /// The uses that need their local to be effectively final.
    captures: Vec<(Cursor<'p>, Symbol)>,
    problems: &'r mut Problems,
}

pub(super) fn check_whole_class(class: Cursor, problems: &mut Problems) {
    if matches!(class.node(), Node::Class(_)) {
        analyse(class.program, problems, |variables| variables.visit_class(class));
    }
}

pub(super) fn check_member(member: Cursor, problems: &mut Problems) {
    if matches!(member.node(), Node::Class(_)) {
        if has_blank_finals(member) {
            let mut all = Problems::default();
            analyse(member.program, &mut all, |variables| variables.visit_initialisation(member, |_| true));
            let is_about_field =
                |at: Cursor| at.is_constructor() || matches!(at.symbol().or(at.declared()), Some(Symbol::Field(_)));
            problems.0.extend(all.0.into_iter().filter(|it| is_about_field(member.to(it.site.node))));
        }
        return;
    }
    let initialises = member.is_constructor() || member.initialises_statically().is_some();
    match member.parent().filter(|&class| initialises && has_blank_finals(class)) {
        Some(class) => {
            analyse(member.program, problems, |variables| {
                variables.visit_initialisation(class, |it| it.site == member.site)
            });
            problems.0.retain(|problem| member.span().contains(member.to(problem.site.node).span()));
        }
        None => analyse(member.program, problems, |variables| variables.visit(member)),
    }
}

fn analyse<'p>(program: &'p Program, problems: &mut Problems, visit: impl FnOnce(&mut Variables<'p, '_>)) {
    let mut variables = Variables {
        program,
        state: State::default(),
        jumps: Vec::new(),
        assigned: Vec::new(),
        reassigned: FxHashSet::default(),
        captures: Vec::new(),
        problems,
    };
    visit(&mut variables);
    for (usage, _) in variables.captures.iter().filter(|(_, local)| variables.reassigned.contains(local)) {
        let message = format!("`{}` must be effectively final to be used here, but is assigned again", usage.text());
        variables.problems.report(*usage, ProblemKind::FinalAssigned, message);
    }
}

impl<'p> Variables<'p, '_> {
    pub fn visit_class(&mut self, class: Cursor<'p>) {
        let (outside, jumps) = (self.state.clone(), self.jumps.len());
        // An inner class may read its outer class's blank finals at any time.
        self.state.may_lack_value.retain(|variable| matches!(variable, Symbol::Local(_)));
        for member in class.java_children().filter(|it| !it.is_constructor() && it.initialises_statically().is_none()) {
            self.visit_apart(member);
        }
        self.visit_initialisation(class, |_| true);
        self.state = outside;
        self.jumps.truncate(jumps);
    }

    /// The static initialisers, the instance initialisers, and the chosen constructors.
    fn visit_initialisation(&mut self, class: Cursor<'p>, is_chosen: impl Fn(Cursor) -> bool) {
        for field in self.visit_initialisers(class, true) {
            self.require_value(field, None);
        }
        let fields = self.visit_initialisers(class, false);
        let initialised = self.state.clone();
        let constructors: Vec<Cursor> = class.java_children().filter(|it| it.is_constructor()).collect();
        let is_record = matches!(class.node(), Node::Class(it) if it.kind == ClassKind::Record);
        if constructors.is_empty() && !is_record {
            fields.iter().for_each(|&field| self.require_value(field, None));
        }
        for constructor in constructors.into_iter().filter(|&it| is_chosen(it)) {
            self.state = initialised.clone();
            if constructor.delegates_to_this() {
                fields.iter().for_each(|&field| self.give_value(Symbol::Field(field)));
            }
            self.visit(constructor);
            self.arrive(constructor, false);
            if !is_compact(constructor) {
                fields.iter().for_each(|&field| self.require_value(field, Some(constructor)));
            }
        }
    }

    /// Gives the blank finals that they or the constructors must assign.
    fn visit_initialisers(&mut self, class: Cursor<'p>, are_static: bool) -> Vec<FieldId> {
        let fields = blank_finals(class, are_static);
        fields.iter().for_each(|&field| self.state.declare(Symbol::Field(field)));
        class
            .java_children()
            .filter(|it| it.initialises_statically() == Some(are_static))
            .for_each(|it| self.visit(it));
        fields
    }

    fn require_value(&mut self, field: FieldId, constructor: Option<Cursor>) {
        let program = self.program;
        if self.state.may_lack_value.remove(&Symbol::Field(field))
            && let Some(at) = constructor.or(program.field(field).site.map(|site| program.at(site)))
        {
            let message = format!("the final field `{}` may be left without a value", program.field(field).name);
            self.problems.report(at, ProblemKind::Unassigned, message);
        }
    }

    pub fn visit_variable(&mut self, variable: Cursor<'p>) {
        let is_local = variable.variable_kind() == Some(VariableKind::Local);
        if is_local {
            self.state.declare(Symbol::Local(variable.site));
        }
        if let Some(value) = variable.initial_value() {
            self.visit(value);
            self.state.may_lack_value.remove(&Symbol::Local(variable.site));
        }
    }

    pub fn read(&mut self, usage: Cursor<'p>) {
        let Some(variable) = usage.symbol().filter(|_| is_plain(usage)) else { return };
        if usage.is_read() && self.state.may_lack_value.contains(&variable) {
            self.problems.report(usage, ProblemKind::Unassigned, format!("`{}` may have no value yet", usage.text()));
        }
        if let Symbol::Local(site) = variable
            && site.file == usage.site.file
            && is_captured(usage, usage.to(site.node))
        {
            self.captures.push((usage, variable));
        }
    }

    pub fn assign(&mut self, target: Cursor<'p>) {
        let Some(variable) = target.symbol() else { return };
        let (is_final, is_open) = match variable {
            Symbol::Local(site) => {
                let declared = self.program.at(site);
                (is_final_local(declared), is_blank_local(declared) && !is_captured(target, declared))
            }
            Symbol::Field(field) if self.program.field(field).flags.contains(Flags::FINAL) => {
                (true, may_initialise(target, field))
            }
            Symbol::ArrayMember => (true, false),
            _ => return,
        };
        if !is_open || target.is_read() || self.state.may_have_value.contains(&variable) {
            self.reassigned.insert(variable);
            if is_final {
                let why = if is_open { "may already have a value" } else { "cannot be assigned here" };
                self.problems.report(
                    target,
                    ProblemKind::FinalAssigned,
                    format!("`{}` is final, and {why}", target.text()),
                );
            }
        }
        self.state.may_lack_value.remove(&variable);
        if is_open {
            self.give_value(variable);
        }
    }

    fn give_value(&mut self, variable: Symbol) {
        self.state.may_lack_value.remove(&variable);
        self.state.may_have_value.insert(variable);
        self.assigned.push(variable);
    }
}

fn has_blank_finals(class: Cursor) -> bool {
    [true, false].into_iter().any(|are_static| !blank_finals(class, are_static).is_empty())
}

fn blank_finals(class: Cursor, are_static: bool) -> Vec<FieldId> {
    let program = class.program;
    let Some(Symbol::Class(id)) = class.declared() else { return Vec::new() };
    let is_blank = |field: &FieldId| {
        let info = program.field(*field);
        info.flags.contains(Flags::FINAL)
            && !info.flags.intersects(Flags::MODEL | Flags::GHOST)
            && info.flags.contains(Flags::STATIC) == are_static
            && info.site.is_some_and(|site| program.at(site).initial_value().is_none())
    };
    program.fields(id).into_iter().filter(is_blank).collect()
}

/// A simple name, or `this.name`.
fn is_plain(usage: Cursor) -> bool {
    match usage.node() {
        Node::Select { target, .. } => {
            matches!(usage.to(*target).without_parentheses().node(), Node::This { qualifier: None })
        }
        _ => true,
    }
}

fn is_compact(constructor: Cursor) -> bool {
    matches!(constructor.node(), Node::Method(method) if method.parameter_list.is_none())
}

/// Whether this is a place where the final field can get its value.
fn may_initialise(target: Cursor, field: FieldId) -> bool {
    let info = target.program.field(field);
    let is_static = info.flags.contains(Flags::STATIC);
    let Some(member) = target.holding_member() else { return false };
    let is_in_lambda =
        target.ancestors().take_while(|it| it.site != member.site).any(|it| matches!(it.node(), Node::Lambda { .. }));
    let runs_once = if member.is_constructor() {
        !is_static && !is_compact(member)
    } else {
        member.initialises_statically() == Some(is_static)
    };
    runs_once
        && is_plain(target)
        && !is_in_lambda
        && target.enclosing_class() == Some(field.class)
        && info.site.is_some_and(|site| target.program.at(site).initial_value().is_none())
}

fn is_final_local(variable: Cursor) -> bool {
    let Some(declaration) = variable.parent() else { return false };
    declaration.node().modifiers().is_some_and(|modifiers| modifiers.has("final"))
        || declaration.parent().is_some_and(|it| matches!(it.node(), Node::Try { .. }))
        || declaration.children().any(|it| matches!(it.node(), Node::UnionType(_)))
}

fn is_blank_local(variable: Cursor) -> bool {
    variable.variable_kind() == Some(VariableKind::Local)
        && variable.initial_value().is_none()
        && !variable.ancestors().nth(2).is_some_and(|it| matches!(it.node(), Node::ForEach { .. }))
}

/// Whether a lambda, a class or a guard stands between the use and the declaration, or the use is a resource.
fn is_captured(usage: Cursor, declared: Cursor) -> bool {
    let is_guard = |it: Cursor| {
        matches!(it.parent().map(Cursor::node), Some(Node::Case { guard, .. })
        if *guard == Some(it.site.node))
    };
    let mut between = usage.ancestors().take_while(|outer| !outer.span().contains(declared.span()));
    usage.parent().is_some_and(|it| matches!(it.node(), Node::Try { .. }))
        || between.any(|it| matches!(it.node(), Node::Lambda { .. } | Node::Class(_)) || is_guard(it))
}
