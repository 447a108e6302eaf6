//! The plan's `[project]` and `[verify]` tables.

use std::path::PathBuf;
use std::time::Duration;

use super::table::Item;
use crate::derivation::Excerpt;
use crate::failure::Failure;

/// Paths are relative to the plan.
#[derive(Debug, Default)]
pub(crate) struct ProjectSettings {
    pub sources: Vec<(PathBuf, Excerpt)>,
    pub resources: Vec<PathBuf>,
    pub classpath: Vec<PathBuf>,
    pub encoding: Option<String>,
    pub release: Option<u32>,
    pub api: Vec<String>,
    /// Whether JML's defaults hold; if absent, they do where any source has JML.
    pub jml: Option<bool>,
}

impl ProjectSettings {
    pub(super) fn read(item: Item<'_>) -> Result<ProjectSettings, Failure> {
        const JML: [(&str, Option<bool>); 5] =
            [("auto", None), ("on", Some(true)), ("off", Some(false)), ("true", Some(true)), ("false", Some(false))];
        let table = item.table()?;
        table.allow_only("`[project]`", &["sources", "resources", "classpath", "encoding", "release", "api", "jml"])?;
        let source = |item: Item<'_>| Ok::<_, Failure>((path(item)?, item.place()));
        Ok(ProjectSettings {
            sources: list(table.get("sources"), source)?,
            resources: list(table.get("resources"), path)?,
            classpath: list(table.get("classpath"), path)?,
            encoding: table.get("encoding").map(Item::text).transpose()?,
            release: table.get("release").map(Item::number).transpose()?.map(|n| n.try_into().unwrap_or(u32::MAX)),
            api: list(table.get("api"), type_pattern)?,
            jml: table.get("jml").map(|item| item.choice(&JML)).transpose()?.flatten(),
        })
    }
}

#[derive(Debug)]
pub(crate) struct VerifySettings {
    pub mode: Mode,
    /// If absent, only regressions fail where there is something to compare with.
    pub fail_on: Option<FailOn>,
    /// The class that `rac` runs.
    pub main: Option<String>,
    /// For one query to the solver.
    pub timeout: Duration,
    /// For one process.
    pub deadline: Duration,
    /// Patterns of the top-level classes to look at; if empty, all.
    pub classes: Vec<String>,
    pub exclude: Vec<String>,
    /// Relative to the plan.
    pub specs_path: Vec<PathBuf>,
    /// For OpenJML.
    pub arguments: Vec<(String, Excerpt)>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Mode {
    Check,
    Esc,
    Rac,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum FailOn {
    Regression,
    Any,
}

impl Mode {
    pub fn name(self) -> &'static str {
        match self {
            Mode::Check => "check",
            Mode::Esc => "esc",
            Mode::Rac => "rac",
        }
    }
}

impl FailOn {
    pub fn name(self) -> &'static str {
        match self {
            FailOn::Regression => "regression",
            FailOn::Any => "any",
        }
    }
}

impl Default for VerifySettings {
    fn default() -> VerifySettings {
        VerifySettings {
            mode: Mode::Esc,
            fail_on: None,
            main: None,
            timeout: Duration::from_secs(60),
            deadline: Duration::from_secs(1800),
            classes: Vec::new(),
            exclude: Vec::new(),
            specs_path: Vec::new(),
            arguments: Vec::new(),
        }
    }
}

impl VerifySettings {
    pub(super) fn read(item: Item<'_>) -> Result<VerifySettings, Failure> {
        let table = item.table()?;
        let keys = ["mode", "fail-on", "main", "timeout", "deadline", "classes", "exclude", "specs-path", "arguments"];
        table.allow_only("`[verify]`", &keys)?;
        let modes = [Mode::Check, Mode::Esc, Mode::Rac].map(|mode| (mode.name(), mode));
        let policies = [FailOn::Regression, FailOn::Any].map(|policy| (policy.name(), policy));
        let seconds = |item: Item<'_>| item.number().map(|seconds| Duration::from_secs(seconds as u64));
        let default = VerifySettings::default();
        Ok(VerifySettings {
            mode: table.get("mode").map_or(Ok(default.mode), |item| item.choice(&modes))?,
            fail_on: table.get("fail-on").map(|item| item.choice(&policies)).transpose()?,
            main: table.get("main").map(type_pattern).transpose()?,
            timeout: table.get("timeout").map_or(Ok(default.timeout), seconds)?,
            deadline: table.get("deadline").map_or(Ok(default.deadline), seconds)?,
            classes: list(table.get("classes"), type_pattern)?,
            exclude: list(table.get("exclude"), type_pattern)?,
            specs_path: list(table.get("specs-path"), path)?,
            arguments: list(table.get("arguments"), |item| Ok((item.text()?, item.place())))?,
        })
    }
}

fn list<'d, T>(item: Option<Item<'d>>, read: impl Fn(Item<'d>) -> Result<T, Failure>) -> Result<Vec<T>, Failure> {
    item.into_iter().flat_map(Item::elements).map(read).collect()
}

/// Backslashes separate folders on every system, so that a plan written on Windows works elsewhere.
fn path(item: Item<'_>) -> Result<PathBuf, Failure> {
    let text = item.text()?;
    if text.contains(char::is_control) {
        let problem = item.problem("the path holds a control character, since a backslash in \"...\" starts an escape");
        return Err(problem.help("write the path with `/`").into());
    }
    Ok(text.replace('\\', "/").into())
}

/// `a.b.C`, `a.b.*` or `*`.
fn type_pattern(item: Item<'_>) -> Result<String, Failure> {
    let text = item.text()?;
    let is_name = |part: &str| !part.is_empty() && part.chars().all(|c| c.is_alphanumeric() || matches!(c, '_' | '$'));
    if text == "*" || text.strip_suffix(".*").unwrap_or(&text).split('.').all(is_name) {
        return Ok(text);
    }
    Err(item.problem(format!("`{text}` names no types")).help("write `a.b.C`, or `a.b.*` for a package").into())
}
