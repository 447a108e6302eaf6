//! `jmlaw verify`. Each scenario runs twice: on a recording of OpenJML's output, and on a real OpenJML.
//!
//!     cargo test -p jmlaw --test cli openjml -- --ignored                  # with the one in OPENJML_HOME
//!     JMLAW_BLESS=1 cargo test -p jmlaw --test cli openjml -- --ignored    # and record it anew

mod breakdowns;
mod scenarios;

use std::fs::{self, Permissions};
use std::os::unix::fs::{PermissionsExt, symlink};

use crate::workspace::{Answer, Workspace};

/// A project, with a stand-in for OpenJML in its folder `tool`.
pub struct Gated {
    pub workspace: Workspace,
}

impl Gated {
    /// The stand-in answers each start with the next part of the recording.
    pub fn replaying(recording: &str) -> Gated {
        let gated = Gated::with_launcher(include_str!("replay.sh"));
        gated.workspace.write("tool/recording", recording);
        gated
    }

    /// The stand-in starts the real OpenJML, and writes a recording.
    pub fn recording() -> Gated {
        let gated = Gated::with_launcher(include_str!("record.sh"));
        let home = std::env::var_os("OPENJML_HOME").expect("OPENJML_HOME names an OpenJML");
        symlink(fs::canonicalize(home).unwrap(), gated.workspace.path("tool/real")).unwrap();
        gated
    }

    pub fn with_launcher(script: &str) -> Gated {
        let workspace = Workspace::new(&[("tool/starts", "")]);
        for name in ["tool/openjml", "tool/openjml-java"] {
            workspace.write(name, script);
            fs::set_permissions(workspace.path(name), Permissions::from_mode(0o755)).unwrap();
        }
        Gated { workspace }
    }

    /// One process at a time, so that their order is that of the recording.
    pub fn verify(&self, options: &str) -> Answer {
        self.workspace.run(format!("verify --openjml tool --jobs 1 {options}").trim_end())
    }

    /// How often the prover has been started.
    pub fn proofs(&self) -> usize {
        self.workspace.read("tool/starts").matches("--esc").count()
    }
}
