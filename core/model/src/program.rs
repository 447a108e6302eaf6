//! A program: its files at one moment, and all that has been worked out about them.
#![expect(unused_variables)]

use std::path::PathBuf;
use std::sync::Arc;

use jmlaw_syntax::{Name, SyntaxError, Tree};

use crate::{FileId, Place};

/// A `.java` or `.jml` file.
#[derive(Clone, Debug)]
pub struct Source {
    /// A position in [`World::roots`].
    pub root: usize,
    /// Relative to the root.
    pub path: PathBuf,
    pub text: Arc<str>,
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

/// What no step changes.
pub struct World {
    pub roots: Vec<Root>,
    pub class_files: Box<dyn ClassFiles>,
    pub foreign_files: Vec<ForeignFile>,
    /// Patterns of the types that code outside the build uses: `a.b.C`, or `a.b.*` for a package and all below it.
    pub api: Vec<String>,
    /// Whether JML's defaults hold; if absent, they do where any source has JML.
    pub jml: Option<bool>,
}

/// Immutable, and shared between threads. Files are parsed and resolved when first asked about.
pub struct Program {}

impl Program {
    pub fn new(world: World, sources: Vec<Source>) -> Program {
        todo!()
    }
    /// The program with some files replaced, removed (`None`) or, from [`Program::next_file_id`] on, added. The trees of
    /// the other files and the library's classes are shared.
    pub fn with_files(&self, changes: Vec<(FileId, Option<Source>)>) -> Program {
        todo!()
    }
    pub fn next_file_id(&self) -> FileId {
        todo!()
    }
    pub fn world(&self) -> &World {
        todo!()
    }
    /// Whether JML's defaults hold. No step changes the answer.
    pub fn uses_jml(&self) -> bool {
        todo!()
    }
    pub fn files(&self) -> Vec<FileId> {
        todo!()
    }
    pub fn has_file(&self, file: FileId) -> bool {
        todo!()
    }
    pub fn source(&self, file: FileId) -> &Source {
        todo!()
    }
    pub fn text(&self, place: Place) -> &str {
        todo!()
    }
    /// With dots.
    pub fn package(&self, file: FileId) -> Name {
        todo!()
    }
    /// A file that does not parse has an empty tree, and is listed by [`Program::syntax_errors`] from then on.
    pub fn tree(&self, file: FileId) -> &Tree {
        todo!()
    }
    /// The errors of the files whose trees were asked for.
    pub fn syntax_errors(&self) -> Vec<(FileId, SyntaxError)> {
        todo!()
    }
    /// The files in which one of the words stands whole, found without parsing.
    pub fn files_mentioning(&self, words: &[Name]) -> Vec<FileId> {
        todo!()
    }
}
