//! One call of the engine. The command line builds it; the plugins send it as JSON.

use std::path::PathBuf;

use serde::Deserialize;

#[derive(Clone, Debug, Default, Deserialize)]
#[serde(default, deny_unknown_fields, rename_all = "camelCase")]
pub struct Request {
    pub command: Command,
    /// Relative paths start here, and messages name files from here.
    pub base: PathBuf,
    /// If absent, `refactoring.toml`.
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
    /// For [`Command::Rewrite`]: one folder for all roots, in place of an `out` for each.
    pub out: Option<PathBuf>,
    pub format: Format,
    /// Whether text for people may hold a terminal's colour codes.
    pub colour: bool,
    /// A file that gets the exact bytes of the response's output.
    pub output_file: Option<PathBuf>,
    /// Further copies of the report, written whatever the outcome.
    pub reports: Vec<ReportFile>,
    pub verify: VerifyOptions,
}

#[derive(Clone, Debug, Default, Deserialize, PartialEq, Eq)]
#[serde(rename_all = "kebab-case")]
pub enum Command {
    #[default]
    Check,
    Diff,
    /// Writes each root's result to its `out`.
    Rewrite,
    ApplyInPlace,
    Verify,
    Explain,
    /// Prints the plan that undoes this one.
    Invert,
    /// Prints steps worth taking on the sources as they are.
    Suggest,
    Bindings,
    /// Writes a first plan.
    Init,
    /// Prints the JSON schema of a plan.
    Schema,
    /// Lists the catalogue, or shows the entry of this name.
    Laws(Option<String>),
}

impl Command {
    /// Whether its output is all that it gives, in any format.
    pub(crate) fn is_listing(&self) -> bool {
        matches!(self, Command::Laws(_) | Command::Bindings | Command::Schema)
    }
}

#[derive(Clone, Copy, Debug, Default, Deserialize, PartialEq, Eq)]
#[serde(rename_all = "kebab-case")]
pub enum Format {
    #[default]
    Human,
    Json,
    Sarif,
    /// A plan of laws alone.
    Toml,
    Junit,
    /// A page for a reviewer, as one of the [`Request::reports`].
    Html,
}

#[derive(Clone, Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct ReportFile {
    pub format: Format,
    pub path: PathBuf,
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
    /// A folder of the build's. The list of what was written there is kept beside it, in `OUT.jmlaw-files`.
    pub out: Option<PathBuf>,
    /// Read, but never edited.
    pub generated: bool,
    /// Holds tests: the gate runs them, and does not prove them.
    pub test: bool,
    /// In place of the request's.
    pub encoding: Option<String>,
    /// The positions of the other roots that this one is compiled with or against; if absent, all.
    pub sees: Option<Vec<usize>>,
}

/// What the gate takes from the build or the command line; the rest is in the plan's `[verify]`.
#[derive(Clone, Debug, Default, Deserialize)]
#[serde(default, deny_unknown_fields, rename_all = "camelCase")]
pub struct VerifyOptions {
    /// Do nothing unless the plan has a `[verify]` table.
    pub only_if_planned: bool,
    /// OpenJML's launcher or its folder; if absent, `OPENJML_HOME`, else the `PATH`.
    pub openjml: Option<PathBuf>,
    /// A git revision to take as "before".
    pub against: Option<String>,
    /// `I/N`: check only the I-th of N parts of the files.
    pub shard: Option<String>,
    /// Where verdicts are kept between runs; if absent, `.jmlaw/cache` beside the plan.
    pub cache: Option<PathBuf>,
    /// How many OpenJML processes run at once; if absent, one a processor.
    pub jobs: Option<usize>,
    /// What the `rac` mode runs, besides the plan's `main`.
    pub tests: Vec<TestRun>,
}

/// A JVM that runs one module's tests on the classes that the gate compiled with runtime checks.
#[derive(Clone, Debug, Default, Deserialize)]
#[serde(default, deny_unknown_fields, rename_all = "camelCase")]
pub struct TestRun {
    /// The positions of the roots that hold the tests.
    pub roots: Vec<usize>,
    /// Libraries, the runner and resources. The gate puts its own classes in front.
    pub classpath: Vec<PathBuf>,
    pub working_directory: PathBuf,
    /// The runner's class.
    pub main: String,
    /// An argument that holds `{test}` is repeated for each test class, with its name put in.
    pub arguments: Vec<String>,
}
