//! Which files the gate looks at.

use jmlaw_model::FileId;

use super::outline;
use super::side::Side;
use crate::failure::{Failure, Problem};
use crate::plan::VerifySettings;

/// One of several parts, so that a CI matrix can split the work.
#[derive(Clone, Copy)]
pub(super) struct Shard {
    /// From 0.
    index: usize,
    count: usize,
}

impl Shard {
    pub const WHOLE: Shard = Shard { index: 0, count: 1 };

    pub fn read(text: &str) -> Result<Shard, Failure> {
        let numbers = text.split_once('/').and_then(|(i, n)| Some((i.trim().parse().ok()?, n.trim().parse().ok()?)));
        match numbers {
            Some((number @ 1.., count)) if number <= count => Ok(Shard { index: number - 1, count }),
            _ => Err(Problem::new(format!("`{text}` is no shard")).help("write I/N, with I from 1 to N").into()),
        }
    }

    pub fn of<T>(self, items: Vec<T>) -> Vec<T> {
        items.into_iter().skip(self.index).step_by(self.count).collect()
    }
}

/// The files with a class that `classes` names, or all but tests and generated code; less those that `exclude` names.
pub(super) fn targets(side: &Side<'_>, settings: &VerifySettings) -> Result<Vec<FileId>, Failure> {
    let names = |file: FileId| outline::top_level_names(side.program, file);
    let is_named = |file: FileId, pattern: &String| names(file).iter().any(|class| matches(pattern, class));
    let all = side.java_files(|_| true);
    if let Some(idle) = settings.classes.iter().find(|pattern| !all.iter().any(|&file| is_named(file, pattern))) {
        let classes: Vec<String> = all.iter().flat_map(|&file| names(file)).collect();
        let what = "top-level class or package of the result, yet `classes` under `[verify]` names it";
        return Err(Problem::unknown(what, idle, classes.iter().map(String::as_str)).into());
    }
    let is_wanted = |file: &FileId| {
        let root = &side.layout.roots[side.program.source(*file).root];
        let is_any_named = |patterns: &[String]| patterns.iter().any(|pattern| is_named(*file, pattern));
        let is_default = settings.classes.is_empty() && !root.is_test && !root.is_generated;
        (is_default || is_any_named(&settings.classes)) && !is_any_named(&settings.exclude)
    };
    let targets: Vec<FileId> = all.into_iter().filter(is_wanted).collect();
    if targets.is_empty() {
        let problem = Problem::new("there is no source for the gate to check");
        return Err(problem.help("check the source roots, and `classes` and `exclude` under `[verify]`").into());
    }
    Ok(targets)
}

fn matches(pattern: &str, class: &str) -> bool {
    pattern.strip_suffix('*').map_or(pattern == class, |prefix| class.starts_with(prefix))
}
