//! The mode `rac`: compiles with runtime checks, runs a main class or the tests, and reads the violations.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};

use jmlaw_model::FileId;
use walkdir::WalkDir;

use super::examiner::Examiner;
use super::observation::{Fault, Observations};
use super::openjml::{Run, Severity, Transcript, VIOLATION_EXIT};
use super::selection::Shard;
use super::side::Side;
use super::{check, outline};
use crate::failure::{Failure, Problem};
use crate::{Progress, TestRun, paths};

/// A JVM to start.
pub(super) struct Exercise {
    title: String,
    /// It needs the classes of these roots, and of all that they see.
    roots: Vec<usize>,
    classpath: Vec<PathBuf>,
    folder: PathBuf,
    /// The main class, then its arguments.
    arguments: Vec<String>,
}

impl Exercise {
    /// Nothing if no source declares the class.
    pub fn of_main(side: &Side<'_>, class: &str) -> Option<Exercise> {
        let root = side.program.source(declaring_file(side, class)?).root;
        let (title, folder) = (format!("running {class}"), side.layout.base.clone());
        Some(Exercise { title, roots: vec![root], classpath: Vec::new(), folder, arguments: vec![class.to_owned()] })
    }

    /// Nothing if the shard has no test class of the run's.
    pub fn of_tests(side: &Side<'_>, run: &TestRun, shard: Shard) -> Option<Exercise> {
        let files = side.java_files(|root| run.roots.contains(&root));
        let classes = files.iter().flat_map(|&file| outline::top_level_names(side.program, file));
        let tests = shard.of(classes.filter(|class| is_test_name(class)).collect());
        let expand = |argument: &String| match argument.contains("{test}") {
            true => tests.iter().map(|test| argument.replace("{test}", test)).collect(),
            false => vec![argument.clone()],
        };
        let root = &side.layout.roots[side.program.source(*files.first().filter(|_| !tests.is_empty())?).root];
        Some(Exercise {
            title: format!("running the tests in {}", paths::with_slashes(&root.name)),
            roots: run.roots.iter().copied().filter(|&root| root < side.layout.roots.len()).collect(),
            classpath: run.classpath.iter().map(|entry| side.layout.base.join(entry)).collect(),
            folder: side.layout.base.join(&run.working_directory),
            arguments: [run.main.clone()].into_iter().chain(run.arguments.iter().flat_map(expand)).collect(),
        })
    }
}

pub(super) fn declaring_file(side: &Side<'_>, class: &str) -> Option<FileId> {
    let declares = |file: &FileId| outline::top_level_names(side.program, *file).iter().any(|name| name == class);
    side.java_files(|_| true).into_iter().find(declares)
}

/// The names that Maven's Surefire takes for tests.
fn is_test_name(class: &str) -> bool {
    let name = class.rsplit('.').next().unwrap_or(class);
    name.starts_with("Test") || ["Test", "Tests", "TestCase"].iter().any(|end| name.ends_with(end))
}

pub(super) fn examine(
    examiner: &Examiner<'_>,
    side: &Side<'_>,
    exercises: &[Exercise],
) -> Result<Observations, Failure> {
    let mut observations = Observations::default();
    for (done, exercise) in exercises.iter().enumerate() {
        (examiner.observer)(Progress { done, total: exercises.len(), task: &exercise.title });
        let classes = side.folder().join(format!("classes-{done}"));
        let classpath = [std::slice::from_ref(&classes), &exercise.classpath, &examiner.classpath].concat();
        if compile(examiner, side, exercise, &classes, &classpath, &mut observations)? {
            // Resources may lie among the sources.
            let resources = side.layout.roots.iter().map(|root| &root.folder).chain(&side.layout.foreign).cloned();
            let classpath: Vec<PathBuf> = classpath.into_iter().chain(resources).collect();
            let run = examiner.openjml.launch(&exercise.folder, &classpath, &exercise.arguments)?;
            faults_of_run(side, &run, &exercise.title).into_iter().for_each(|fault| observations.add_fault(fault));
            observations.add_checked(exercise.title.clone());
        }
    }
    Ok(observations)
}

/// Whether there were no errors. Tests are compiled without checks: they are no JML programs, and hold null at will.
fn compile(
    examiner: &Examiner<'_>,
    side: &Side<'_>,
    exercise: &Exercise,
    classes: &Path,
    classpath: &[PathBuf],
    observations: &mut Observations,
) -> Result<bool, Failure> {
    let roots = &side.layout.roots;
    let runs_tests = exercise.roots.iter().any(|&root| roots[root].is_test);
    let is_seen = |root: usize| exercise.roots.iter().any(|&own| roots[own].sees.contains(&root));
    for (mode, is_test) in [("--rac", false), ("--compile", true)] {
        let is_wanted = |root: usize| is_seen(root) && roots[root].is_test == is_test && (runs_tests || !is_test);
        let files: BTreeSet<FileId> = side.java_files(is_wanted).into_iter().collect();
        if files.is_empty() {
            continue;
        }
        let options = [mode, "-d", &classes.to_string_lossy()].map(String::from);
        let with_specifications = side.dependencies.to_compile(&files.iter().copied().collect::<Vec<_>>());
        let mut compilation = examiner.compilation(side, &options, &with_specifications);
        (compilation.files, compilation.classpath) = (side.arguments(&files), classpath.to_vec());
        let answer = examiner.compile(side, &compilation, "compiling with runtime checks")?;
        check::add_complaints(examiner, side, &answer.transcript.messages, observations);
        if answer.run.exit_code != Some(0) {
            return Ok(false);
        }
        remove_strays(side, classes)?;
    }
    Ok(true)
}

/// OpenJML also writes a class without code for a library's `.jml` file, which would hide the library's own.
fn remove_strays(side: &Side<'_>, classes: &Path) -> Result<(), Failure> {
    let files = side.java_files(|_| true).into_iter();
    let declared: BTreeSet<String> = files.flat_map(|file| outline::top_level_names(side.program, file)).collect();
    for file in WalkDir::new(classes).into_iter().flatten().filter(|entry| entry.file_type().is_file()) {
        let name = paths::with_slashes(&paths::shown(classes, file.path()).with_extension("")).replace('/', ".");
        let mut ends = name.match_indices('$').map(|(end, _)| end).chain([name.len()]);
        if !ends.any(|end| declared.contains(&name[..end])) && !name.ends_with("package-info") {
            std::fs::remove_file(file.path()).map_err(|error| Problem::io("remove", file.path(), &error).broken())?;
        }
    }
    Ok(())
}

fn faults_of_run(side: &Side<'_>, run: &Run, title: &str) -> Vec<Fault> {
    let transcript = Transcript::read(&run.output);
    let violations = transcript.all_messages().filter(|message| message.severity == Severity::Verify);
    let mut faults: Vec<Fault> = violations.map(|message| Fault::of(side, message, title)).collect();
    let unseen = transcript.total_violations.unwrap_or(1) > faults.len();
    let trouble = match run.exit_code {
        Some(VIOLATION_EXIT) if unseen => {
            Some("a contract was violated while the program had redirected `System.out`".into())
        }
        Some(0 | VIOLATION_EXIT) => None,
        Some(code) => Some(format!("{title} ended with exit code {code}:\n{}", run.last_words())),
        None => Some(format!("`deadline` under `[verify]` passed while {title}")),
    };
    faults.extend(trouble.map(|message| Fault { hides_more: true, ..Fault::new("Run", message, title) }));
    faults
}
