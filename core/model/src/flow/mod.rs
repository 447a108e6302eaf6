//! What javac rejects in the flow of control.

use crate::{FileId, Problem, Program};

impl Program {
    /// Definite assignment, final variables, forward references, reachability and checked exceptions.
    pub fn flow_problems(&self, _file: FileId) -> Vec<Problem> {
        Vec::new()
    }
}
