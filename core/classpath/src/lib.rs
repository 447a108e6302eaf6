//! Finds the bytes of library classes in the JDK, jars and folders. It reads on demand and never writes.
#![expect(unused_variables)]

use std::path::{Path, PathBuf};

pub struct ClassPath {}

impl ClassPath {
    /// `release` is javac's `--release`; if absent, the JDK's own.
    pub fn open(java_home: &Path, release: Option<u32>, entries: &[PathBuf]) -> Result<ClassPath, String> {
        todo!()
    }
    /// The bytes of the class with this binary name (`a/b/Outer$Inner`), or why they cannot be read.
    pub fn read(&self, binary_name: &str) -> Result<Option<Vec<u8>>, String> {
        todo!()
    }
    /// The bytes of a named module's `module-info.class`.
    pub fn read_module(&self, name: &str) -> Option<Vec<u8>> {
        todo!()
    }
}

/// `JAVA_HOME`, else the JDK of the `javac` on the `PATH`.
pub fn find_java_home() -> Option<PathBuf> {
    todo!()
}
