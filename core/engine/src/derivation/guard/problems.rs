//! The result has nothing new that javac or OpenJML would reject.

use jmlaw_laws::general_provisos::COMPILES;
use jmlaw_laws::{Failure, Rewrite, Step, Unmet};
use jmlaw_model::{ClassId, Cursor, FileId, Flags, Problem, ProblemKind, Program, Receiver, Symbol, Visibility};
use jmlaw_syntax::{Language, Node};

use super::changes::is_constant;
use super::failure_at;
use super::parts::Part;
use super::reach::Reach;

pub(super) fn check(rewrite: &Rewrite, reach: &Reach, file: FileId, parts: &[Part]) -> Vec<Unmet> {
    let after = &rewrite.after;
    let nodes = || parts.iter().flat_map(|part| part.nodes.iter().copied());
    let mut problems = if reach.may_change_declarations(rewrite, file, !parts.is_empty()) {
        after.declaration_problems(file)
    } else if parts.is_empty() {
        return Vec::new();
    } else {
        after.declaration_problems_at(file, nodes())
    };
    problems.extend(after.contract_problems_with(file, nodes()));
    problems.extend(parts.iter().flat_map(|part| part_problems(part.root)));
    problems.retain(|problem| after.at(problem.site).language() != Language::Javadoc);
    problems.sort_by_key(|problem| (after.at(problem.site).span(), problem.message.clone()));
    problems.dedup_by_key(|problem| (problem.site, problem.kind));

    let mut known: Vec<(FileId, Vec<Problem>)> = Vec::new();
    let mut is_old = |problem: &Problem| {
        let Some(former) = rewrite.former(after.at(problem.site)) else { return false };
        if known.iter().all(|(file, _)| *file != former.site.file) {
            known.push((former.site.file, file_problems(rewrite.before, former.site.file)));
        }
        let is_same = |old: &Problem| {
            old.site == former.site && std::mem::discriminant(&old.kind) == std::mem::discriminant(&problem.kind)
        };
        known.iter().flat_map(|(_, problems)| problems).any(is_same)
            || part_problems(former.member()).iter().any(is_same)
            || rewrite.before.contract_problems_with(former.site.file, std::iter::once(former)).iter().any(is_same)
    };
    problems.retain(|problem| !is_old(problem));
    let unmet = |problem: Problem| {
        let mut failure = failure_at(rewrite, after.at(problem.site), format!("after the step, {}", problem.message));
        failure.prepare.extend(remedy(rewrite, &problem));
        Unmet::of(COMPILES, failure)
    };
    let quirks =
        nodes().filter_map(|node| newly_total_pattern(rewrite, node).or_else(|| newly_unlinked(rewrite, node)));
    problems.into_iter().map(unmet).chain(quirks.map(|failure| Unmet::of(COMPILES, failure))).collect()
}

/// A nested class reaches a public static member that its outer class inherits through the class that declares it.
/// javac does not check that it may.
fn newly_unlinked(rewrite: &Rewrite, node: Cursor) -> Option<Failure> {
    fn hidden_owner(usage: Cursor) -> Option<ClassId> {
        let Some(Receiver::Enclosing(outer)) = usage.receiver() else { return None };
        let (program, member) = (usage.program, usage.symbol()?);
        let owner = program.owner(member).filter(|&it| program.class(it).package != program.class(outer).package)?;
        let is_hidden = program.class(owner).visibility <= Visibility::Package
            && usage.enclosing_class() != Some(outer)
            && usage.language() == Language::Java
            && program.visibility(member) == Visibility::Public
            && program.flags(member).contains(Flags::STATIC)
            && !is_constant(program, member);
        is_hidden.then_some(owner)
    }
    let owner = hidden_owner(node).filter(|_| rewrite.former(node).and_then(hidden_owner).is_none())?;
    let why = format!(
        "after the step, javac would link this to `{}`, which is not accessible here, so it would fail at run time",
        rewrite.after.show(Symbol::Class(owner))
    );
    Some(failure_at(rewrite, node, why))
}

/// Before Java 21, javac rejects an `instanceof` whose pattern every value of the operand's type matches.
fn newly_total_pattern(rewrite: &Rewrite, node: Cursor) -> Option<Failure> {
    fn parts(test: Cursor<'_>) -> Option<(Cursor<'_>, Cursor<'_>)> {
        let Node::InstanceOf { operand, test: pattern } = *test.node() else { return None };
        let Node::Declaration(_) = test.to(pattern).node() else { return None };
        let ty = test.to(pattern).children().find(|it| !matches!(it.node(), Node::Annotation { .. }))?;
        Some((test.to(operand), ty))
    }
    let is_total = |(operand, ty): (Cursor, Cursor)| operand.program.is_subtype(&operand.ty(), &ty.ty()) == Ok(true);
    let new = parts(node).filter(|&it| is_total(it))?;
    let (operand, _) = parts(rewrite.former(node)?).filter(|&it| !is_total(it))?;
    let why = format!("after the step, this is always a `{}`, so Java 17 allows no pattern here", new.1.text());
    let cast = Step::on_code("introduce-cast", operand).map(|step| step.with("type", "java.lang.Object"));
    Some(cast.into_iter().fold(Failure::at(operand.place(), why), Failure::prepare_with))
}

fn file_problems(program: &Program, file: FileId) -> Vec<Problem> {
    [program.declaration_problems(file), program.contract_problems_with(file, std::iter::empty())].concat()
}

/// Those of one member.
fn part_problems(node: Cursor) -> Vec<Problem> {
    [node.program.typing_problems_in(node.site), node.program.flow_problems_in(node.site)].concat()
}

/// The step that, taken first, would avoid the problem.
fn remedy(rewrite: &Rewrite, problem: &Problem) -> Option<Step> {
    let (before, after) = (rewrite.before, &rewrite.after);
    match problem.kind {
        ProblemKind::Inaccessible(symbol) => opening(rewrite, after.at(problem.site), symbol),
        ProblemKind::WeakerAccess { method, overridden } => {
            widening(rewrite, Symbol::Method(method), after.method(overridden).visibility)
        }
        ProblemKind::OverridesNothing(method) => {
            Step::on_symbol("eliminate-override-annotation", before, rewrite.former_symbol(Symbol::Method(method))?)
        }
        _ => None,
    }
}

fn widening(rewrite: &Rewrite, symbol: Symbol, to: Visibility) -> Option<Step> {
    let former = rewrite.former_symbol(symbol)?;
    Step::change_visibility(rewrite.before, former, to).filter(|_| rewrite.before.visibility(former) < to)
}

/// The step that lets a node of the new program use a symbol of that program.
pub(super) fn opening(rewrite: &Rewrite, usage: Cursor, symbol: Symbol) -> Option<Step> {
    widening(rewrite, symbol, needed_visibility(usage, symbol)?)
}

fn needed_visibility(usage: Cursor, symbol: Symbol) -> Option<Visibility> {
    let program = usage.program;
    let from = usage.enclosing_class().or_else(|| program.classes_in(usage.site.file).first().copied())?;
    let is_member = program.owner(symbol).is_some();
    // `protected` says what is meant where a subclass is the user, even in the same package.
    let is_for_subclass = program.owner(symbol).is_some_and(|owner| program.is_subclass(from, owner));
    let choices = [Visibility::Package, Visibility::Protected, Visibility::Public].into_iter();
    let mut choices = choices
        .filter(|&it| (it != Visibility::Protected || is_member) && (it != Visibility::Package || !is_for_subclass));
    choices.find(|&it| {
        it > program.visibility(symbol) && program.is_accessible_as(symbol, it, from, usage.receiver_class())
    })
}
