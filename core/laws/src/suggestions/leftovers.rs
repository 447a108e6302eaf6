//! What one class does not need, or holds for another: found without comparing it with its siblings.

use jmlaw_syntax::ClauseKind;

use super::{Suggestion, members, size, step_on_member};
use crate::class_specs::predicates::conjuncts_of;
use crate::equality::Equality;
use crate::methods::tested_classes;
use crate::prelude::*;

/// No member is sent to a class outside `all`.
pub(super) fn suggestions(program: &Program, class: ClassId, all: &[ClassId]) -> Vec<Suggestion> {
    let mut subclasses = program.direct_subclasses(class);
    subclasses.retain(|subclass| all.contains(subclass));
    let mut found = implied_invariants(program, class);
    for member in members(program, class) {
        found.extend(used_by_one_subclass(program, member, &subclasses));
        if let Symbol::Method(method) = member {
            found.extend(type_tests(program, method));
            found.extend(idle_redefinition(program, method));
            found.extend(implied_cases(program, method));
        }
    }
    found
}

/// A public member may be meant for code that is yet to come.
fn used_by_one_subclass(program: &Program, member: Symbol, subclasses: &[ClassId]) -> Option<Suggestion> {
    let is_overridden = || matches!(member, Symbol::Method(method) if program.override_family(method).len() > 1);
    if subclasses.len() < 2 || program.visibility(member) == Visibility::Public || is_overridden() {
        return None;
    }
    let declaration = program.at(program.site(member)?);
    let mut uses: Vec<Cursor> = program.uses(member).ok()?.into_iter().map(|site| program.at(site)).collect();
    uses.retain(|used| used.language() != Language::Javadoc && !used.ancestors().any(|it| it.site == declaration.site));
    let is_by = |used: &Cursor, subclass| used.receiver_class().is_some_and(|it| program.is_subclass(it, subclass));
    let user =
        *subclasses.iter().find(|&&subclass| !uses.is_empty() && uses.iter().all(|used| is_by(used, subclass)))?;

    let step = step_on_member("push-down", program, member)?.with("to", vec![select::spelling(program, user)]);
    let reason = format!("Only `{}` uses `{}`.", program.show(Symbol::Class(user)), program.show(member));
    Some(Suggestion::new(step, reason, size(program, member) / 2))
}

fn type_tests(program: &Program, method: MethodId) -> Option<Suggestion> {
    tested_classes(program, method).first()?;
    let step = Step::on_method("replace-conditional-with-polymorphism", program, method);
    let reason = format!("`{}` tests which subclass its object is.", program.show(Symbol::Method(method)));
    Some(Suggestion::new(step, reason, size(program, Symbol::Method(method))))
}

fn idle_redefinition(program: &Program, method: MethodId) -> Option<Suggestion> {
    let overridden = *program.overridden(method).first()?;
    let declaration = program.at(program.method(method).site?);
    let Node::Method(parts) = declaration.node() else { return None };
    let body = declaration.to(parts.body?);
    let calls_it = |node: Cursor| node.symbol() == Some(Symbol::Method(overridden));
    let delegates = body.children().count() == 1 && body.descendants().any(calls_it);
    let repeats = || Equality::between(program, overridden.class, method.class).methods(overridden, method).is_ok();
    let reason = format!("`{}` adds nothing to the method that it overrides.", program.show(Symbol::Method(method)));
    let step = Step::on_method("eliminate-method-redefinition", program, method);
    (delegates || repeats()).then(|| Suggestion::new(step, reason, size(program, Symbol::Method(method))))
}

/// Every conjunct is put forward: the law's own proviso tells which are implied.
fn implied_invariants(program: &Program, class: ClassId) -> Vec<Suggestion> {
    let suggest = |conjunct: Cursor| {
        let step = Step::on_class("eliminate-invariant", program, class).with("invariant", layout::one_line(conjunct));
        Suggestion::new(step, "The other invariants imply this one.".to_owned(), conjunct.descendants().count())
    };
    conjuncts_of(program.own_clauses(class, ClauseKind::Invariant)).into_iter().map(suggest).collect()
}

/// The last first and all of one worth, so that taking one leaves the positions of the rest as they are.
fn implied_cases(program: &Program, method: MethodId) -> Vec<Suggestion> {
    let count = if program.all_cases(method).len() > 1 { program.written_cases(method).len() } else { 0 };
    let suggest = |position: usize| {
        let step = Step::on_method("eliminate-spec-case", program, method).with("case", position);
        Suggestion::new(step, "The method's other cases imply this one.".to_owned(), 1)
    };
    (1..=count).rev().map(suggest).collect()
}
