//! OpenJML as a program: finding it, starting it so that only our arguments count, and reading what it says.

mod installation;
mod process;
mod transcript;

use std::ffi::OsString;
use std::path::{Path, PathBuf};
use std::process::Command;
use std::time::Duration;

pub(super) use installation::Installation;
pub(super) use process::Run;
pub(super) use transcript::{Message, Outcome, Proof, Severity, SourceLine, Transcript};

use crate::failure::{Failure, Problem};
use crate::plan::VerifySettings;

/// What OpenJML is told to exit with when an assertion is not proved.
pub(super) const NOT_PROVED_EXIT: i32 = 6;
/// What a program with runtime checks is told to exit with after a violation.
pub(super) const VIOLATION_EXIT: i32 = 86;

/// The variables that a launcher needs. OpenJML takes options from others, such as `OPENJML_*` and `NOJML`.
const PASSED_VARIABLES: [&str; 8] =
    ["PATH", "HOME", "TMPDIR", "TEMP", "TMP", "SystemRoot", "ComSpec", "LD_LIBRARY_PATH"];
const JVM_OPTION_VARIABLES: [&str; 3] = ["JAVA_TOOL_OPTIONS", "JDK_JAVA_OPTIONS", "_JAVA_OPTIONS"];
/// Options that would hide a result from the gate, or that it sets itself.
const RESERVED_OPTIONS: [&str; 20] = [
    "check",
    "command",
    "compile",
    "d",
    "dir",
    "dirs",
    "encoding",
    "esc",
    "exclude",
    "java",
    "jml",
    "method",
    "normal",
    "nowarn",
    "properties",
    "quiet",
    "rac",
    "silent",
    "verboseness",
    "verify-exit",
];

pub(super) struct OpenJml {
    pub installation: Installation,
    /// The user's arguments come last, so that they win.
    user_arguments: Vec<String>,
    deadline: Duration,
}

/// One start of the compiler. Relative paths begin at `folder`.
pub(super) struct Compilation<'a> {
    pub folder: &'a Path,
    pub options: Vec<String>,
    pub classpath: Vec<PathBuf>,
    pub specs_path: Vec<PathBuf>,
    pub files: Vec<&'a str>,
}

impl OpenJml {
    pub fn new(given: Option<&Path>, settings: &VerifySettings) -> Result<OpenJml, Failure> {
        for (argument, place) in &settings.arguments {
            let name = argument.trim_start_matches('-').split('=').next().unwrap_or_default();
            if argument.starts_with('-') && RESERVED_OPTIONS.contains(&name.strip_prefix("no-").unwrap_or(name)) {
                let problem = Problem::new(format!("`{argument}` would keep the gate from seeing every result"));
                return Err(problem
                    .at(place.clone())
                    .help("`mode`, `classes` and `exclude` say what is checked")
                    .into());
            }
        }
        let user_arguments = settings.arguments.iter().map(|(argument, _)| argument.clone()).collect();
        Ok(OpenJml { installation: Installation::find(given)?, user_arguments, deadline: settings.deadline })
    }

    pub fn arguments(&self, options: &[String]) -> Vec<String> {
        let fixed = ["--no-require-white-space", "-encoding", "UTF-8", "-proc:none"].map(String::from);
        let exit = format!("--verify-exit={NOT_PROVED_EXIT}");
        options.iter().cloned().chain(fixed).chain([exit]).chain(self.user_arguments.iter().cloned()).collect()
    }

    pub fn compile(&self, compilation: &Compilation<'_>) -> Result<Run, Failure> {
        let unwritable = |error: std::io::Error| Problem::io("write in", compilation.folder, &error).broken();
        let list = tempfile::NamedTempFile::new_in(compilation.folder).map_err(unwritable)?;
        std::fs::write(&list, argument_file(compilation)?).map_err(unwritable)?;
        let mut at_list = OsString::from("@");
        at_list.push(list.path());

        let mut command = Command::new(&self.installation.launcher);
        command.current_dir(compilation.folder).env_clear();
        command.envs(PASSED_VARIABLES.iter().filter_map(|name| Some((name, std::env::var_os(name)?))));
        // With the scratch folder as its home, OpenJML finds no properties file of the user's.
        command.env("JAVA_TOOL_OPTIONS", "-Duser.home=. -Duser.language=en -Dstdout.encoding=UTF-8");
        command.env("LC_ALL", "C.UTF-8").args(self.arguments(&compilation.options));
        command.arg("--specs-path").arg(joined(&compilation.specs_path)?).arg(at_list);
        process::run(command, self.deadline)
    }

    /// Runs classes that were compiled with runtime checks. `arguments` begin with the main class.
    pub fn launch(&self, folder: &Path, classpath: &[PathBuf], arguments: &[String]) -> Result<Run, Failure> {
        let mut command = Command::new(self.installation.java()?);
        for name in JVM_OPTION_VARIABLES {
            command.env_remove(name);
        }
        command.current_dir(folder).args(["-ea", "-Dstdout.encoding=UTF-8"]);
        command.arg(format!("-Dorg.jmlspecs.openjml.racexitcode={VIOLATION_EXIT}"));
        command.arg("-cp").arg(joined(classpath)?).args(arguments);
        process::run(command, self.deadline)
    }
}

/// javac's options and the files, which may be too many for a command line. Its source path is empty, so that OpenJML
/// reads no source but those that a verdict is known to depend on.
fn argument_file(compilation: &Compilation<'_>) -> Result<String, Failure> {
    const NOWHERE: &str = "nowhere";
    let classpath = joined(&compilation.classpath)?.to_string_lossy().into_owned();
    let classpath = if classpath.is_empty() { NOWHERE } else { &classpath };
    let words = ["-sourcepath", NOWHERE, "-cp", classpath].into_iter().chain(compilation.files.iter().copied());
    Ok(words.map(|word| format!("\"{}\"\n", word.replace('\\', "\\\\").replace('"', "\\\""))).collect())
}

fn joined(paths: &[PathBuf]) -> Result<OsString, Failure> {
    std::env::join_paths(paths).map_err(|error| Problem::new(format!("cannot pass a path to OpenJML: {error}")).into())
}
