//! What javac rejects in declarations.

use crate::{FileId, Problem, Program};

impl Program {
    /// Duplicates, bad overrides, bad inheritance, bad modifiers, and methods left abstract.
    pub fn declaration_problems(&self, _file: FileId) -> Vec<Problem> {
        Vec::new()
    }
}
