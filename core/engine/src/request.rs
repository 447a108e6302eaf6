//! One call of the engine. The command line builds it; the plugins send it as JSON.

use std::path::PathBuf;

use serde::Deserialize;

#[derive(Clone, Debug, Default, Deserialize)]
#[serde(default, deny_unknown_fields, rename_all = "camelCase")]
pub struct Request {
    pub command: Command,
    /// Relative paths start here, and messages and patches name files from here.
    pub base: PathBuf,
    pub plan: Option<PathBuf>,
    /// Plan text written in a build file, in place of `plan`.
    pub plan_text: Option<PlanText>,
    /// If empty, the plan's, else the defaults.
    pub roots: Vec<SourceRoot>,
    /// Folders of resources and of other JVM languages' sources.
    pub foreign: Vec<PathBuf>,
    pub classpath: Vec<PathBuf>,
    pub encoding: Option<String>,
    pub release: Option<u32>,
    pub java_home: Option<PathBuf>,
}

#[derive(Clone, Copy, Debug, Default, Deserialize, PartialEq, Eq)]
#[serde(rename_all = "kebab-case")]
pub enum Command {
    #[default]
    Check,
    Diff,
    /// Writes each root's result to its `out`.
    Rewrite,
    ApplyInPlace,
}

#[derive(Clone, Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct PlanText {
    /// What messages call it.
    pub origin: String,
    pub text: String,
}

#[derive(Clone, Debug, Default, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct SourceRoot {
    /// A folder that does not exist is empty.
    pub path: PathBuf,
    pub out: Option<PathBuf>,
    /// Read, but never edited.
    pub generated: bool,
    /// In place of the request's.
    pub encoding: Option<String>,
    /// The positions of the other roots that this one is compiled with or against; if absent, all.
    pub sees: Option<Vec<usize>>,
}
