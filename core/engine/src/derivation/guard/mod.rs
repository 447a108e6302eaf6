//! What the result of every law must pass. Provisos give the good messages; the guard catches what they miss.

mod api;
mod bindings;
mod changes;
mod classes;
mod dispatch;
mod edge;
mod parts;
mod problems;
mod reach;

use jmlaw_laws::general_provisos::{COMPILES, EDITABLE};
use jmlaw_laws::{Failure, Rewrite, Spot, Unmet};
use jmlaw_model::{Cursor, Place};
use jmlaw_syntax::Span;
use rayon::prelude::*;

use changes::Changes;
use reach::Reach;

pub(super) fn check(rewrite: &Rewrite) -> Vec<Unmet> {
    check_within(rewrite, Reach::of)
}

pub(super) fn check_everything(rewrite: &Rewrite) -> Vec<Unmet> {
    check_within(rewrite, |rewrite, changes| Reach::of(rewrite, changes).everything(rewrite))
}

fn check_within(rewrite: &Rewrite, reach: fn(&Rewrite, &Changes) -> Reach) -> Vec<Unmet> {
    let unusable: Vec<Unmet> = rewrite.files.par_iter().filter_map(|&file| unusable_file(rewrite, file)).collect();
    if !unusable.is_empty() {
        return unusable;
    }
    let changes = Changes::of(rewrite);
    let reach = reach(rewrite, &changes);
    let per_file = reach.files.par_iter().map(|&file| {
        let parts = parts::affected(rewrite, &reach, file);
        let mut findings = bindings::check(rewrite, &changes, &reach, &parts);
        // A name that has lost its meaning brings other problems with it, which say nothing new.
        let is_explained = !findings.unmet.is_empty();
        let problems = problems::check(rewrite, &reach, file, &parts).into_iter();
        findings.unmet.extend(problems.filter(|unmet| !is_explained || !unmet.failure.prepare.is_empty()));
        findings
    });
    let (mut unmet, mut retargeted) = (Vec::new(), Vec::new());
    let (findings, edge) = rayon::join(|| per_file.collect::<Vec<_>>(), || edge::check(rewrite, &changes));
    for findings in findings {
        unmet.extend(findings.unmet);
        retargeted.extend(findings.retargeted);
    }
    unmet.extend(dispatch::check(rewrite, &reach, &retargeted));
    unmet.extend(classes::check(rewrite, &changes));
    unmet.extend(edge);
    unmet.dedup_by(|next, previous| {
        next.failure.why == previous.failure.why && next.failure.spot == previous.failure.spot
    });
    unmet
}

fn unusable_file(rewrite: &Rewrite, file: jmlaw_model::FileId) -> Option<Unmet> {
    let (before, after) = (rewrite.before, &rewrite.after);
    let start = before.has_file(file).then_some(Spot::Source(Place { file, span: Span::empty(0) }));
    let unmet = |proviso, spot, why| Some(Unmet::of(proviso, Failure { spot, why, prepare: Vec::new() }));
    let source = if after.has_file(file) { after.source(file) } else { before.source(file) };
    let path = source.path.display();
    if before.world().roots[source.root].is_generated {
        return unmet(EDITABLE, start, format!("`{path}` would have to change, but it is generated"));
    }
    if !after.has_file(file) {
        return None;
    }
    let is_new_path = !before.has_file(file) || before.source(file).path != source.path;
    let shares_path = |other| {
        let rival = after.source(other);
        other != file && rival.root == source.root && rival.path.as_os_str().eq_ignore_ascii_case(&source.path)
    };
    if is_new_path && after.files().into_iter().any(shares_path) {
        return unmet(EDITABLE, start, format!("there is a file `{path}` already"));
    }
    after.tree(file);
    let (_, error) = after.syntax_errors().into_iter().find(|(broken, _)| *broken == file)?;
    let line = source.text[..error.span.start as usize].rfind('\n').map_or(0, |end| end + 1);
    let line = source.text[line..].lines().next().unwrap_or_default().trim();
    let spot = rewrite.former_place(Place { file, span: error.span }).map(Spot::Source).or(start);
    unmet(COMPILES, spot, format!("`{path}` would not parse at `{line}`: {}", error.message))
}

/// A failure at a node of the new program, shown where the node stood, or else where the nearest code around it did.
fn failure_at(rewrite: &Rewrite, node: Cursor, why: String) -> Failure {
    let former = node.ancestors().find_map(|node| rewrite.former(node).filter(|former| former.parent().is_some()));
    Failure { spot: former.map(|former| Spot::Source(former.name_place())), why, prepare: Vec::new() }
}
