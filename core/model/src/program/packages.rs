//! Which file declares which top-level type. A package is scanned when a name is first sought in it.

use std::sync::{Arc, OnceLock};

use jmlaw_syntax::{FileKind, Name};
use rustc_hash::FxHashMap;

use crate::{FileId, Program};

#[derive(Clone, Default)]
pub(super) struct Packages(FxHashMap<Name, Arc<Package>>);

#[derive(Clone, Default)]
struct Package {
    /// In order.
    files: Vec<FileId>,
    declarers: OnceLock<FxHashMap<Name, Vec<FileId>>>,
}

impl Packages {
    pub(super) fn add(&mut self, package: Name, file: FileId) {
        let files = self.files_to_change(package);
        files.insert(files.partition_point(|&other| other < file), file);
    }

    pub(super) fn remove(&mut self, package: Name, file: FileId) {
        self.files_to_change(package).retain(|&other| other != file);
    }

    fn files_to_change(&mut self, package: Name) -> &mut Vec<FileId> {
        let package = Arc::make_mut(self.0.entry(package).or_default());
        package.declarers.take();
        &mut package.files
    }
}

impl Program {
    /// The source files of a package (with dots), in order.
    pub fn files_in_package(&self, package: Name) -> &[FileId] {
        self.packages.0.get(&package).map_or(&[], |package| &package.files)
    }

    /// The files of one kind that declare a top-level type, in order. The first one's class has the binary name.
    pub(crate) fn declarers(&self, package: Name, name: Name, kind: FileKind) -> impl Iterator<Item = FileId> {
        let package = self.packages.0.get(&package);
        let files = package.and_then(|package| package.declarers.get_or_init(|| self.scan(&package.files)).get(&name));
        files.into_iter().flatten().copied().filter(move |&file| self.source(file).kind() == kind)
    }

    fn scan(&self, files: &[FileId]) -> FxHashMap<Name, Vec<FileId>> {
        let mut declarers: FxHashMap<Name, Vec<FileId>> = FxHashMap::default();
        for &file in files {
            for &name in self.file(file).top_level_types() {
                declarers.entry(name).or_default().push(file);
            }
        }
        declarers
    }
}
