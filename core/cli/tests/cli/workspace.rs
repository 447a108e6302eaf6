//! A project in a temporary folder, and what jmlaw answers in it.

use std::collections::BTreeMap;
use std::fs;
use std::path::{Path, PathBuf};
use std::process::{Command, Output};

use tempfile::TempDir;
use walkdir::WalkDir;

pub const JAR: &str = "class Jar {\n    int n;\n}\n";
pub const RENAMED_JAR: &str = "class Jar {\n    int count;\n}\n";
pub const SHELF: &str = "class Shelf {\n    int total(Jar jar) {\n        return jar.n;\n    }\n}\n";
pub const RENAME: &str = "[[step]]\nlaw = \"rename-field\"\nclass = \"Jar\"\nfield = \"n\"\nto = \"count\"\n";
pub const PLAN: &str = "refactoring.toml";

pub struct Workspace(TempDir);

impl Workspace {
    pub fn new(files: &[(&str, &str)]) -> Workspace {
        let workspace = Workspace(tempfile::Builder::new().prefix("jmlaw tést ").tempdir().unwrap());
        files.iter().for_each(|(name, text)| workspace.write(name, text));
        workspace
    }

    /// Two classes, and a plan that renames a field that both name.
    pub fn of_jars() -> Workspace {
        Workspace::new(&[("src/Jar.java", JAR), ("src/Shelf.java", SHELF), (PLAN, RENAME)])
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    pub fn write(&self, name: &str, content: impl AsRef<[u8]>) {
        fs::create_dir_all(self.path(name).parent().unwrap()).unwrap();
        fs::write(self.path(name), content).unwrap();
    }

    pub fn read(&self, name: &str) -> String {
        fs::read_to_string(self.path(name)).unwrap()
    }

    pub fn edit(&self, name: &str, old: &str, new: &str) {
        assert!(self.read(name).contains(old), "{name} lacks `{old}`");
        self.write(name, self.read(name).replace(old, new));
    }

    /// Every file below a folder.
    pub fn snapshot(&self, folder: &str) -> BTreeMap<PathBuf, Vec<u8>> {
        let top = self.path(folder);
        let files = WalkDir::new(&top).into_iter().map(Result::unwrap).filter(|entry| entry.file_type().is_file());
        files.map(|file| (file.path().strip_prefix(&top).unwrap().to_owned(), fs::read(file.path()).unwrap())).collect()
    }

    /// The arguments are separated by spaces.
    pub fn command(&self, arguments: &str) -> Command {
        let mut command = Command::new(env!("CARGO_BIN_EXE_jmlaw"));
        command.current_dir(&self.0).args(arguments.split(' '));
        command
    }

    pub fn run(&self, arguments: &str) -> Answer {
        Answer::of(&mut self.command(arguments))
    }

    /// Starts a repository whose one commit holds `src`.
    pub fn commit_sources(&self) {
        ["init -q", "add src", "commit -q -m First"].into_iter().for_each(|command| self.git(command));
    }

    pub fn git(&self, arguments: &str) {
        let mut git = Command::new("git");
        git.env("GIT_CONFIG_GLOBAL", "/dev/null").args(["-c", "user.name=Test", "-c", "user.email=test@example.com"]);
        Answer::of(git.current_dir(&self.0).args(arguments.split(' '))).exits(0);
    }
}

pub struct Answer(pub Output);

impl Answer {
    pub fn of(command: &mut Command) -> Answer {
        Answer(command.output().unwrap())
    }

    pub fn output(&self) -> String {
        String::from_utf8_lossy(&self.0.stdout).into_owned()
    }

    pub fn message(&self) -> String {
        String::from_utf8_lossy(&self.0.stderr).into_owned()
    }

    pub fn json(&self) -> serde_json::Value {
        serde_json::from_slice(&self.0.stdout).unwrap()
    }

    #[track_caller]
    pub fn exits(&self, code: i32) -> &Answer {
        assert_eq!(self.0.status.code(), Some(code), "{}{}", self.output(), self.message());
        self
    }

    #[track_caller]
    pub fn says(&self, words: &str) -> &Answer {
        assert!(self.message().contains(words), "`{words}` is not in:\n{}", self.message());
        self
    }
}

pub fn in_repository(path: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("../..").join(path)
}

/// Whether tests are to write their expected files anew.
pub fn is_blessing() -> bool {
    std::env::var_os("JMLAW_BLESS").is_some()
}
