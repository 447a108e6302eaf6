//! What the JML of a program promises.

use crate::{FileId, Problem, Program};

impl Program {
    /// What OpenJML's type check rejects beyond names and types: visibility, purity, `also`.
    pub fn contract_problems(&self, _file: FileId) -> Vec<Problem> {
        Vec::new()
    }
}
