//! The steps that give a program the words of an equal one. They are proposals: each law still checks its own.

use jmlaw_syntax::ClauseKind;

use super::{reword_member, whole_member};
use crate::class_specs::predicates::is_same_text;
use crate::class_specs::reintroduction;
use crate::method_specs::has_default_case;
use crate::prelude::*;

/// A class whose text may differ from the one that it is to have.
pub struct Restoration<'g> {
    goal: &'g Program,
    class: ClassId,
}

/// Steps that are taken together or not at all.
type Proposal = Vec<Step>;

/// Proposes steps for a class, as the program stands.
type Stage<'g> = fn(&Restoration<'g>, &Program) -> Vec<Proposal>;

impl<'g> Restoration<'g> {
    /// In this order. The proposals of one stage do not depend on each other. A member whose cases are others
    /// can be reworded only once it has the wanted ones.
    pub const STAGES: [Stage<'g>; 6] =
        [Self::joins, Self::parameters, Self::members, Self::cases, Self::members, Self::invariants];

    /// One for each named class that the two programs have in files of different texts.
    pub fn all(goal: &'g Program, program: &Program) -> Vec<Restoration<'g>> {
        let is_same = |&file: &_| program.has_file(file) && program.source(file).text == goal.source(file).text;
        let classes = goal.files().into_iter().filter(|file| !is_same(file)).flat_map(|file| goal.classes_in(file));
        let is_in_both =
            |&class: &ClassId| goal.qualified_name(class).and_then(|name| program.find_class(&name)) == Some(class);
        classes.filter(is_in_both).map(|class| Restoration { goal, class }).collect()
    }

    /// Each written member as it is to be, with the one that it is now.
    fn pairs(&self, program: &Program) -> Vec<(Symbol, Symbol)> {
        let members = |program: &Program| {
            let written = program.members(self.class).filter(|&it| program.site(it).is_some());
            written.map(|it| (program.member_key(it), it)).collect::<Vec<_>>()
        };
        let present = members(program);
        let pair = |(key, wanted)| Some((wanted, present.iter().find(|(other, _)| *other == key)?.1));
        members(self.goal).into_iter().filter_map(pair).collect()
    }

    fn methods(&self, program: &Program) -> impl Iterator<Item = (MethodId, MethodId)> {
        self.pairs(program).into_iter().filter_map(|pair| match pair {
            (Symbol::Method(wanted), Symbol::Method(method)) => Some((wanted, method)),
            _ => None,
        })
    }

    /// Fields that shared a declaration get it back: each is split off, and then joined to the one before it.
    fn joins(&self, program: &Program) -> Vec<Proposal> {
        let declaration = |program: &Program, member| whole_member(program, member).ok().map(|it| it.site);
        let pairs = self.pairs(program);
        let join = |group: &[(Symbol, Symbol)]| {
            let homes: Vec<_> = group.iter().map(|&(_, field)| declaration(program, field)).collect();
            let step = |law, position: usize| Step::on_symbol(law, program, group[position].1);
            let shared = (1..group.len()).rev().filter(|&position| homes[..position].contains(&homes[position]));
            let splits = shared.map(|position| step("split-field-declaration", position));
            let joins = (1..group.len()).map(|position| {
                Some(
                    step("join-field-declarations", position - 1)?
                        .with("with", program.name(group[position].1).as_str()),
                )
            });
            homes.iter().any(|home| *home != homes[0]).then(|| splits.chain(joins).collect())?
        };
        pairs.chunk_by(|a, b| declaration(self.goal, a.0) == declaration(self.goal, b.0)).filter_map(join).collect()
    }

    fn parameters(&self, program: &Program) -> Vec<Proposal> {
        let names = |program: &Program, method: MethodId| -> Vec<Name> {
            let variables = program.method(method).site.into_iter().flat_map(|it| program.at(it).parameter_variables());
            variables.filter_map(|it| Some(it.ident()?.name)).collect()
        };
        let renames = |(wanted, method)| {
            let differing = names(program, method).into_iter().zip(names(self.goal, wanted)).filter(|(a, b)| a != b);
            let step = Step::on_method("rename-parameter", program, method);
            differing.map(move |(from, to)| vec![step.clone().with("parameter", from.as_str()).with("to", to.as_str())])
        };
        self.methods(program).flat_map(renames).collect()
    }

    /// The wanted cases come in behind the present ones, which then go.
    fn cases(&self, program: &Program) -> Vec<Proposal> {
        let replace = |(wanted, method)| {
            let (wanted, present) = (self.goal.written_cases(wanted), program.written_cases(method));
            if wanted.len() == present.len() && wanted.iter().zip(&present).all(|(a, b)| is_same_text(*a, *b)) {
                return None;
            }
            let step = |law| Step::on_method(law, program, method);
            let introduce = |case: Cursor| step("introduce-spec-case").with("declaration", layout::one_line(case));
            let eliminations = vec![
                step("eliminate-spec-case").with("case", 1);
                present.len() + usize::from(has_default_case(program, method))
            ];
            Some(wanted.into_iter().map(introduce).chain(eliminations).collect())
        };
        self.methods(program).filter_map(replace).collect()
    }

    fn members(&self, program: &Program) -> Vec<Proposal> {
        let letters = |node: Cursor| layout::text_for_plan(node).replace(char::is_whitespace, "");
        let reword = |(wanted, member)| {
            let (wanted, present) = (whole_member(self.goal, wanted).ok()?, whole_member(program, member).ok()?);
            let step =
                (letters(wanted) != letters(present)).then(|| reword_member::step(program, member, wanted))??;
            Some((present.site, vec![step]))
        };
        let mut proposals: Vec<_> = self.pairs(program).into_iter().filter_map(reword).collect();
        proposals.dedup_by_key(|(declaration, _)| *declaration);
        proposals.into_iter().map(|(_, steps)| steps).collect()
    }

    /// The wanted invariants come in, and then those go that stood for them.
    fn invariants(&self, program: &Program) -> Vec<Proposal> {
        let [wanted, present] = [self.goal, program].map(|it| it.own_clauses(self.class, ClauseKind::Invariant));
        let lacks = |others: &[Cursor], clause: Cursor| others.iter().all(|&other| !is_same_text(other, clause));
        let missing = wanted.iter().filter(|&&it| lacks(&present, it));
        let introductions = missing.flat_map(|&clause| reintroduction(program, self.class, clause));
        let surplus = (1..=present.len()).rev().filter(|position| lacks(&wanted, present[position - 1]));
        let eliminate = Step::on_class("eliminate-invariant", program, self.class);
        let steps: Proposal = introductions.chain(surplus.map(|it| eliminate.clone().with("invariant", it))).collect();
        if steps.is_empty() { Vec::new() } else { vec![steps] }
    }
}
