//! Where OpenJML is, and whether it can be trusted to do as its arguments say.

use std::path::{Path, PathBuf};

use crate::failure::{Failure, Problem};
use crate::paths;

const HOW_TO_INSTALL: &str = "unzip a release from https://github.com/OpenJML/OpenJML/releases, and set OPENJML_HOME \
                              to its folder or pass `--openjml PATH`";

pub(in crate::gate) struct Installation {
    /// Real.
    pub launcher: PathBuf,
}

impl Installation {
    pub fn find(given: Option<&Path>) -> Result<Installation, Failure> {
        let home = std::env::var_os("OPENJML_HOME").filter(|home| !home.is_empty()).map(PathBuf::from);
        let (launcher, place) = match given.map(Path::to_owned).or(home) {
            Some(path) => {
                let launcher = if path.is_dir() { script(&path, "openjml") } else { path.clone() };
                (Some(launcher).filter(|launcher| launcher.is_file()), format!("at `{}`", path.display()))
            }
            None => {
                let search_path = std::env::var_os("PATH").unwrap_or_default();
                let mut launchers = std::env::split_paths(&search_path).map(|folder| script(&folder, "openjml"));
                (launchers.find(|launcher| launcher.is_file()), "in OPENJML_HOME or on the PATH".to_owned())
            }
        };
        let missing = || Problem::new(format!("there is no OpenJML {place}")).help(HOW_TO_INSTALL).broken();
        let installation = Installation { launcher: paths::real(&launcher.ok_or_else(missing)?) };
        installation.check_properties()?;
        Ok(installation)
    }

    /// The launcher of the JVM that has the runtime checker's classes.
    pub fn java(&self) -> Result<PathBuf, Failure> {
        let java = script(self.folder(), "openjml-java");
        if java.is_file() {
            return Ok(java);
        }
        Err(Problem::new(format!("the mode `rac` needs `{}`", java.display())).help(HOW_TO_INSTALL).broken())
    }

    /// The files and folders whose content may bear on a verdict.
    pub fn parts(&self) -> Vec<PathBuf> {
        let is_part = |path: &PathBuf| {
            let name = path.file_name().unwrap_or_default().to_string_lossy();
            let is_named = ["specs", "version-info.txt", "openjml.properties"].contains(&&*name);
            is_named || name.starts_with("Solvers-") || name.ends_with(".jar")
        };
        let entries = self.folder().read_dir().into_iter().flatten().flatten();
        let mut parts: Vec<PathBuf> = entries.map(|entry| entry.path()).filter(is_part).collect();
        parts.extend([self.launcher.clone(), self.folder().join("jdk/release")]);
        parts.sort();
        parts
    }

    fn folder(&self) -> &Path {
        self.launcher.parent().unwrap_or(&self.launcher)
    }

    /// OpenJML always reads this file, so all that it may say is where the solver is.
    fn check_properties(&self) -> Result<(), Failure> {
        let file = self.folder().join("openjml.properties");
        let bytes = std::fs::read(&file).unwrap_or_default();
        let text = String::from_utf8_lossy(&bytes);
        let settings = text.lines().map(str::trim).filter(|line| !line.is_empty() && !line.starts_with(['#', '!']));
        let mut keys = settings.filter_map(|line| line.split(['=', ':', ' ', '\t']).next());
        match keys.find(|key| !key.to_lowercase().contains("prover") && !key.ends_with(".exec")) {
            Some(key) => Err(Problem::new(format!("`{}` sets `{key}`, which may change the verdict", file.display()))
                .help("remove it there, and give the option as `arguments` under `[verify]`")
                .broken()),
            None => Ok(()),
        }
    }
}

fn script(folder: &Path, name: &str) -> PathBuf {
    folder.join(name).with_extension(if cfg!(windows) { "bat" } else { "" })
}
