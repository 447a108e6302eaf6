//! The clause of a class, or the part of one, that a step names.

use jmlaw_syntax::{BinaryOp, ClauseKind, Fragment};

use super::predicates::{Formula, can_support, conjuncts_of};
use crate::framework::Value;
use crate::prelude::*;

pub(crate) const INVARIANT: Key = Key::required("invariant", Shape::TextOrPosition);
pub(crate) const CONSTRAINT: Key = Key::required("constraint", Shape::TextOrPosition);
pub(crate) const INITIALLY: Key = Key::required("initially", Shape::TextOrPosition);

pub(crate) const KINDS: [(&str, ClauseKind); 3] = [
    ("invariant", ClauseKind::Invariant),
    ("constraint", ClauseKind::Constraint),
    ("initially", ClauseKind::Initially),
];

/// The predicate of an invariant, a constraint or an `initially` clause, or one of its top-level conjuncts.
#[derive(Clone, Copy)]
pub(crate) struct Conjunct {
    pub class: ClassId,
    pub kind: ClauseKind,
    /// The kind's keyword, which is also its key in a plan.
    pub key: &'static str,
    /// The clause's position among those of its kind, from 1.
    pub position: usize,
    pub clause: Site,
    /// Without its parentheses.
    pub part: Site,
}

impl Conjunct {
    /// By whichever of the three keys the step has.
    pub fn find(program: &Program, step: &Step) -> Result<Conjunct, Rejection> {
        let (key, _) = KINDS.into_iter().find(|(key, _)| step.get(key).is_some()).unwrap_or(KINDS[0]);
        Conjunct::find_by(program, step, key, key)
    }

    /// The one of the kind `keyword` that the step names under `key`.
    pub fn find_by(program: &Program, step: &Step, keyword: &str, key: &'static str) -> Result<Conjunct, Rejection> {
        let class = select::class(program, step, "class")?;
        let (all, name) = (Conjunct::all(program, class, keyword), select::spelling(program, class));
        if let Some(&Value::Position(position)) = step.get(key) {
            let count = all.last().map_or(0, |last| last.position);
            let absent = || {
                Rejection::bad_key(key, format!("`{name}` has {count} `{keyword}` clauses, so no number {position}"))
            };
            return all.into_iter().find(|it| it.position == position).ok_or_else(absent);
        }
        let (text, pattern) = (select::text(step, key)?, select::fragment(step, key, Fragment::Expression)?);
        let is_named = |it: &&Conjunct| program.tree(it.part.file).same_syntax(it.part.node, &pattern, pattern.root());
        // A clause of its own is meant rather than an equal conjunct.
        all.iter().filter(is_named).min_by_key(|it| !it.is_whole(program)).copied().ok_or_else(|| {
            let texts: Vec<String> = all.iter().map(|it| it.text(program)).collect();
            let hint = select::suggestion(text, texts.iter().map(String::as_str));
            Rejection::bad_key(key, format!("no `{keyword}` clause of `{name}` says `{text}`{hint}"))
        })
    }

    /// For each clause of the kind: its predicate, then the conjunctions and conjuncts in that.
    pub fn all(program: &Program, class: ClassId, keyword: &str) -> Vec<Conjunct> {
        let (key, kind) = KINDS.into_iter().find(|(key, _)| *key == keyword).unwrap_or(KINDS[0]);
        let mut all = Vec::new();
        for (clause, position) in program.own_clauses(class, kind).into_iter().zip(1..) {
            let mut pending = Vec::from_iter(clause.predicate());
            while let Some(part) = pending.pop().map(Cursor::without_parentheses) {
                all.push(Conjunct { class, kind, key, position, clause: clause.site, part: part.site });
                if let Node::Binary { op: BinaryOp::And, left, right } = part.node() {
                    pending.extend([part.to(*right), part.to(*left)]);
                }
            }
        }
        all
    }

    pub fn is_whole(&self, program: &Program) -> bool {
        self.whole(program).part == self.part
    }

    pub fn text(&self, program: &Program) -> String {
        layout::one_line(program.at(self.part))
    }

    /// A step on this part. It goes by its text, since other steps change positions.
    pub fn step(&self, law: &str, program: &Program) -> Step {
        self.step_on(law, program, self.text(program))
    }

    /// A step on the clause or conjunct of the same class and kind that says `text`.
    pub fn step_on(&self, law: &str, program: &Program, text: String) -> Step {
        Step::on_class(law, program, self.class).with(self.key, text)
    }

    /// The clause's whole predicate.
    pub fn whole(&self, program: &Program) -> Conjunct {
        let predicate = program.at(self.clause).predicate().map(|it| it.without_parentheses().site);
        Conjunct { part: predicate.unwrap_or(self.part), ..*self }
    }

    /// The step that writes the invariant's whole predicate back, after edits that leave an equivalent one.
    pub fn restoration(&self, program: &Program, edits: &Edits) -> Vec<Step> {
        let back =
            |text| self.step_on("rewrite-invariant", program, text).with("to", self.whole(program).text(program));
        Vec::from_iter(text_after(program, edits, self.class, self.key, self.position).map(back))
    }

    /// What the formula says that the edits put in its place, with its names as they are spelt there.
    pub fn replacement_text(&self, program: &Program, edits: &Edits) -> Option<String> {
        let index = Conjunct::all(program, self.class, self.key).iter().position(|it| it.part == self.part)?;
        let after = edits.apply(program).ok()?.after;
        Conjunct::all(&after, self.class, self.key).get(index).map(|it| it.text(&after))
    }

    /// Puts a formula in its place, or drops it.
    pub fn changed(&self, program: &Program, new: Option<Formula>) -> Edits {
        let mut edits = Edits::default();
        edits.change_conjuncts(program.at(self.clause), &[(self.part, new)]);
        edits
    }
}

/// The conjuncts of the clauses of its kind that hold wherever `clause` must, in the order in which they are read:
/// inherited ones first.
pub(crate) fn conjuncts_beside<'p>(program: &'p Program, class: ClassId, clause: Cursor) -> Vec<Cursor<'p>> {
    let mut clauses = program.all_clauses(class, clause.clause_kind().unwrap_or(ClauseKind::Invariant));
    clauses.retain(|&other| can_support(other, clause) && (other.is_static_clause() || !clause.is_static_clause()));
    clauses.sort_by_key(|other| other.enclosing_class().map(|owner| program.ancestors(owner).len()));
    conjuncts_of(clauses)
}

/// What the class's clause at `position` says after the edits, which may have spelt its names anew.
pub(crate) fn text_after(
    program: &Program,
    edits: &Edits,
    class: ClassId,
    keyword: &str,
    position: usize,
) -> Option<String> {
    let after = edits.apply(program).ok()?.after;
    Conjunct::all(&after, class, keyword).into_iter().find(|it| it.position == position).map(|it| it.text(&after))
}
