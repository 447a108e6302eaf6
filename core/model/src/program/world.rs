//! What a program is made from.

use std::path::PathBuf;
use std::sync::Arc;

use jmlaw_syntax::FileKind;

/// A `.java` or `.jml` file.
#[derive(Clone, Debug)]
pub struct Source {
    /// A position in [`World::roots`].
    pub root: usize,
    /// Relative to the root.
    pub path: PathBuf,
    pub text: Arc<str>,
}

impl Source {
    pub fn kind(&self) -> FileKind {
        let is_specification = self.path.extension().is_some_and(|extension| extension == "jml");
        if is_specification { FileKind::Specification } else { FileKind::Java }
    }
}

#[derive(Clone, Debug)]
pub struct Root {
    /// As the user would write it; for messages.
    pub path: PathBuf,
    /// A generated root is read but never edited.
    pub is_generated: bool,
    /// The roots whose classes this one's code can name, itself included.
    pub sees: Vec<usize>,
}

/// A text file of the build that is not Java: a resource, or a source in another JVM language.
#[derive(Clone, Debug)]
pub struct ForeignFile {
    /// For messages.
    pub path: PathBuf,
    pub text: Arc<str>,
}

/// Where library classes come from: the JDK and the classpath.
pub trait ClassFiles: Send + Sync {
    /// The bytes of the class with this binary name (`a/b/Outer$Inner`), or why they cannot be read.
    fn read(&self, binary_name: &str) -> Result<Option<Vec<u8>>, String>;
    /// The bytes of a named module's `module-info.class`.
    fn read_module(&self, name: &str) -> Option<Vec<u8>>;
}

/// A program that the prover can ask what it cannot decide itself.
pub trait SmtSolver: Send + Sync {
    /// What the solver prints for an SMT-LIB script; nothing if it cannot be run.
    fn run(&self, script: &str) -> Option<String>;
}

/// What no step changes.
pub struct World {
    pub roots: Vec<Root>,
    pub class_files: Box<dyn ClassFiles>,
    pub foreign_files: Vec<ForeignFile>,
    /// Patterns of the types that code outside the build uses: `a.b.C`, or `a.b.*` for a package and all below it.
    pub api: Vec<String>,
    /// Whether JML's defaults hold; if absent, they do where any source has JML.
    pub jml: Option<bool>,
    pub solver: Option<Box<dyn SmtSolver>>,
}
