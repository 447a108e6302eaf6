//! `requires p; {| S also T |}`  =  `requires p; S also requires p; T`

use super::case::{
    Case, DEFAULT_CASE, have_same_heading, headed_like, is_group, is_requires, parts, remarked, specified_method,
};
use crate::class_specs::predicates::is_same_text;
use crate::prelude::*;

pub(super) const FLATTEN: Law<MethodId> = Law {
    name: "flatten-spec-cases",
    inverse: "nest-spec-cases",
    summary: "Gives each case inside `{| ... |}` the clauses around it, and a place of its own.",
    keys: &[CLASS, METHOD],
    find: specified_method,
    provisos: &[proviso("has-a-group", "One of the method's cases has a `{| ... |}` group.", has_a_group)],
    edit: flatten,
    undo: undo_flatten,
};

pub(super) const NEST: Law<MethodId> = Law {
    name: "nest-spec-cases",
    inverse: "flatten-spec-cases",
    summary: "Puts a method's cases in `{| ... |}`, behind the preconditions that all begin with.",
    keys: &[CLASS, METHOD],
    find: specified_method,
    provisos: &[proviso(
        "cases-are-alike",
        "The method has several cases, of one kind of `behavior` and one visibility.",
        are_alike,
    )],
    edit: nest,
    undo: |program, &method| vec![Step::on_method("flatten-spec-cases", program, method)],
};

fn nested_cases(program: &Program, method: MethodId) -> Vec<Case> {
    let cases =
        program.written_cases(method).into_iter().zip(1..).filter(|(case, _)| parts(*case).iter().any(is_group));
    cases.map(|(case, position)| Case { method, position, site: case.site }).collect()
}

fn has_a_group(program: &Program, &method: &MethodId) -> Result<(), Failure> {
    let why = format!("no case of `{}` has a `{{| ... |}}` group", program.show(Symbol::Method(method)));
    if nested_cases(program, method).is_empty() {
        Err(Failure::about(program, Symbol::Method(method), why))
    } else {
        Ok(())
    }
}

fn flatten(program: &Program, &method: &MethodId) -> Result<Edits, Failure> {
    let mut edits = Edits::default();
    for case in nested_cases(program, method).into_iter().map(|case| program.at(case.site)) {
        let is_opening = |clause: &Cursor| clause.span().start == case.span().start && clause.text() == DEFAULT_CASE;
        let lines = |clauses: Vec<Cursor>| clauses.into_iter().filter(|it| !is_opening(it)).map(remarked).collect();
        let ways = case.flat_cases(method).into_iter().map(|way| headed_like(case, lines(way.clauses)));
        edits.replace_case(case, Code::join(ways, "\nalso\n"));
    }
    Ok(edits)
}

fn undo_flatten(program: &Program, &method: &MethodId) -> Vec<Step> {
    let restore = |case: Case| case.restoration(program, program.at(case.site).flat_cases(method).len());
    nested_cases(program, method).into_iter().flat_map(restore).collect()
}

fn are_alike(program: &Program, &method: &MethodId) -> Result<(), Failure> {
    let (cases, symbol) = (program.written_cases(method), Symbol::Method(method));
    if cases.len() < 2 {
        return Err(Failure::about(program, symbol, format!("`{}` has fewer than two cases", program.show(symbol))));
    }
    let why = "this case differs from the first in its kind of `behavior`, or in its visibility";
    cases
        .iter()
        .find(|&&case| !have_same_heading(cases[0], case))
        .map_or(Ok(()), |case| Err(Failure::at(case.place(), why)))
}

fn nest(program: &Program, &method: &MethodId) -> Result<Edits, Failure> {
    let cases = program.written_cases(method);
    let clauses: Vec<_> = cases.iter().map(|&case| parts(case)).collect();
    // Each case keeps at least one clause.
    let is_common = |&(index, first): &(usize, &Cursor)| {
        let is_same = |it: &Cursor| is_same_text(*first, *it);
        is_requires(first) && clauses.iter().all(|own| index + 1 < own.len() && is_same(&own[index]))
    };
    let common = clauses[0].iter().enumerate().take_while(is_common).count();
    let inner = |own: &Vec<Cursor>| match &own[common..] {
        [] => code!["  ", DEFAULT_CASE],
        rest => Code::join(rest.iter().map(|&part| code!["  ", remarked(part)]), "\n"),
    };
    let group = code!["{|\n", Code::join(clauses.iter().map(inner), "\nalso\n"), "\n|}"];
    // OpenJML reads no specification that begins with a group.
    let is_bare = matches!(cases[0].node(), Node::SpecCase(it) if it.also.is_none() && it.behavior.is_none());
    let opening = (common == 0 && is_bare).then(|| code![DEFAULT_CASE]);
    let lines = clauses[0][..common].iter().copied().map(remarked).chain(opening).chain([group]).collect();
    let mut edits = Edits::default();
    edits.replace_case(cases[0], headed_like(cases[0], lines));
    for (case, position) in cases.iter().zip(1..).skip(1) {
        edits.remove_case(program, &Case { method, position, site: case.site });
    }
    Ok(edits)
}
