//! The commands and options, and the request that they make.

use std::ffi::OsString;
use std::path::PathBuf;

use clap::builder::{PathBufValueParser, TypedValueParser};
use clap::{ArgGroup, Args, Parser, Subcommand, ValueEnum, ValueHint};
use jmlaw_engine::{Command, Format, ReportFile, Request, SourceRoot, VerifyOptions};

const EXAMPLES: &str = "\
Examples:
  jmlaw init                      write a first refactoring.toml
  jmlaw laws pull-up-method       show what a law or rule takes
  jmlaw check                     see whether every step applies
  jmlaw diff                      look at the result as a patch
  jmlaw apply --in-place          make it permanent
  jmlaw verify --against main     fail if a contract stopped holding since `main`

Exit codes:
  0  done
  1  a step was refused, or the gate failed; nothing was written
  2  the call, the plan or a source cannot be used
  3  a needed tool is missing or broke, or jmlaw itself did";

/// Refactoring for Java that is declared in a plan, checked before it is made, and aware of JML contracts
#[derive(Parser)]
#[command(name = "jmlaw", version, after_help = EXAMPLES)]
pub struct Arguments {
    #[command(subcommand)]
    action: Action,
    #[command(flatten)]
    common: Common,
}

#[derive(Subcommand)]
enum Action {
    /// Check every step's provisos, and write nothing
    #[command(after_help = "Example:\n  jmlaw check --format sarif > jmlaw.sarif")]
    Check,
    /// Print the result as a patch
    #[command(after_help = "Example:\n  jmlaw diff | git apply")]
    Diff,
    /// Write the result to another folder, or over the sources
    #[command(group(ArgGroup::new("where").required(true)))]
    #[command(after_help = "Examples:\n  jmlaw apply --source src --out rewritten\n  jmlaw apply --in-place")]
    Apply {
        /// Write a complete tree here, and leave the sources alone
        #[arg(long, value_name = "DIR", group = "where", value_hint = ValueHint::DirPath)]
        out: Option<PathBuf>,
        /// Rewrite the sources, and mark the plan's steps `applied`
        #[arg(long, group = "where")]
        in_place: bool,
    },
    /// Run OpenJML on the result, and fail if a contract does not hold
    #[command(after_help = "Example:\n  jmlaw verify --against origin/main --junit jmlaw.xml --shard 1/4")]
    Verify(Verify),
    /// Print each rule's laws, and each proviso with its verdict
    #[command(
        after_help = "Example:\n  jmlaw explain --format toml > laws-alone.toml\n  jmlaw explain --html report.html"
    )]
    Explain(Page),
    /// Print the plan that, run on the result, undoes this one
    #[command(after_help = "Example:\n  jmlaw invert > undo.toml && jmlaw apply --in-place")]
    Invert,
    /// Print steps worth taking, the best first, as a plan that applies
    #[command(after_help = "Example:\n  jmlaw suggest > ideas.toml && jmlaw diff --plan ideas.toml")]
    Suggest,
    /// Write a first plan
    Init,
    /// Print the JSON schema of a plan, for an editor
    #[command(after_help = "Example:\n  jmlaw schema > refactoring.schema.json")]
    Schema,
    /// List the laws and rules, or show one
    #[command(after_help = "Example:\n  jmlaw laws move-field-to-superclass")]
    Laws { name: Option<String> },
    /// Print what each field use and method call refers to
    #[command(after_help = "Example:\n  jmlaw bindings --source src --classpath 'lib/*'")]
    Bindings,
    /// Print a completion script for a shell
    #[command(after_help = "Example:\n  source <(jmlaw completions bash)")]
    Completions { shell: clap_complete::Shell },
}

#[derive(Args)]
struct Verify {
    /// OpenJML's launcher or folder [default: OPENJML_HOME, else the PATH]
    #[arg(long, value_name = "PATH")]
    openjml: Option<PathBuf>,
    /// Take this git revision as "before"
    #[arg(long, value_name = "REV")]
    against: Option<String>,
    /// Also write the findings as JUnit XML
    #[arg(long, value_name = "FILE")]
    junit: Option<PathBuf>,
    /// Check only the I-th of N parts of the files
    #[arg(long, value_name = "I/N")]
    shard: Option<String>,
    /// Where verdicts are kept [default: .jmlaw/cache beside the plan]
    #[arg(long, value_name = "DIR", value_hint = ValueHint::DirPath)]
    cache: Option<PathBuf>,
    /// How many OpenJML processes run at once [default: one a processor]
    #[arg(long, value_name = "N")]
    jobs: Option<usize>,
    #[command(flatten)]
    page: Page,
}

#[derive(Args)]
struct Page {
    /// Also write the report as a web page
    #[arg(long, value_name = "FILE")]
    html: Option<PathBuf>,
}

#[derive(Args)]
#[command(next_help_heading = "Common options")]
struct Common {
    /// The plan [default: refactoring.toml]
    #[arg(long, global = true, value_name = "FILE")]
    plan: Option<PathBuf>,
    /// A source root; repeat it for more [default: the plan's, else those of the Maven or Gradle layout, else src]
    #[arg(long, global = true, value_name = "DIR", value_hint = ValueHint::DirPath)]
    #[arg(value_parser = PathBufValueParser::new().try_map(existing_folder))]
    source: Vec<PathBuf>,
    /// The libraries' jars and folders, as for javac
    #[arg(long, global = true, value_name = "PATH", value_parser = clap::value_parser!(OsString))]
    classpath: Vec<OsString>,
    /// The sources' encoding [default: UTF-8]
    #[arg(long, global = true, value_name = "NAME")]
    encoding: Option<String>,
    /// The Java release whose library the sources use [default: the JDK's own]
    #[arg(long, global = true, value_name = "N")]
    release: Option<u32>,
    /// The JDK [default: JAVA_HOME, else that of the javac on the PATH]
    #[arg(long, global = true, value_name = "DIR", value_hint = ValueHint::DirPath)]
    java_home: Option<PathBuf>,
    /// The form of the report
    #[arg(long, global = true, value_enum, ignore_case = true, default_value = "human")]
    format: FormatName,
}

#[derive(Clone, Copy, ValueEnum)]
enum FormatName {
    Human,
    Json,
    Sarif,
    Toml,
}

fn existing_folder(path: PathBuf) -> Result<PathBuf, &'static str> {
    let with_slashes = PathBuf::from(path.to_string_lossy().replace('\\', "/"));
    [path, with_slashes].into_iter().find(|path| path.is_dir()).ok_or("there is no such folder")
}

impl Arguments {
    pub fn shell_to_complete(&self) -> Option<clap_complete::Shell> {
        if let Action::Completions { shell } = self.action { Some(shell) } else { None }
    }

    pub fn into_request(self, colour: bool) -> Request {
        let request = Request { colour, ..self.common.into_request() };
        let command = match self.action {
            Action::Check | Action::Completions { .. } => Command::Check,
            Action::Diff => Command::Diff,
            Action::Apply { in_place: true, .. } => Command::ApplyInPlace,
            Action::Apply { out, .. } => return Request { command: Command::Rewrite, out, ..request },
            Action::Verify(verify) => return verify.add_to(request),
            Action::Explain(page) => return Request { command: Command::Explain, reports: page.files(), ..request },
            Action::Invert => Command::Invert,
            Action::Suggest => Command::Suggest,
            Action::Init => Command::Init,
            Action::Schema => Command::Schema,
            Action::Laws { name } => Command::Laws(name),
            Action::Bindings => Command::Bindings,
        };
        Request { command, ..request }
    }
}

impl Common {
    fn into_request(self) -> Request {
        let entries = self.classpath.iter().flat_map(std::env::split_paths);
        Request {
            plan: self.plan,
            roots: self.source.into_iter().map(|path| SourceRoot { path, ..SourceRoot::default() }).collect(),
            classpath: entries.filter(|entry| !entry.as_os_str().is_empty()).collect(),
            encoding: self.encoding,
            release: self.release,
            java_home: self.java_home,
            format: match self.format {
                FormatName::Human => Format::Human,
                FormatName::Json => Format::Json,
                FormatName::Sarif => Format::Sarif,
                FormatName::Toml => Format::Toml,
            },
            ..Request::default()
        }
    }
}

impl Page {
    fn files(self) -> Vec<ReportFile> {
        self.html.map(|path| ReportFile { format: Format::Html, path }).into_iter().collect()
    }
}

impl Verify {
    fn add_to(self, request: Request) -> Request {
        let Verify { openjml, against, junit, shard, cache, jobs, page } = self;
        Request {
            command: Command::Verify,
            reports: junit
                .map(|path| ReportFile { format: Format::Junit, path })
                .into_iter()
                .chain(page.files())
                .collect(),
            verify: VerifyOptions { openjml, against, shard, cache, jobs, ..VerifyOptions::default() },
            ..request
        }
    }
}
