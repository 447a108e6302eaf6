//! A program: its files at one moment, and all that has been worked out about them.

mod file;
mod library;
mod packages;
mod word_filter;
mod words;
mod world;

use std::sync::{Arc, Mutex, OnceLock};

use jmlaw_syntax::{FileKind, Name, SyntaxError, Tree};

pub use words::Mention;
pub use world::{ClassFiles, ForeignFile, Root, SmtSolver, Source, World};

use self::file::File;
use self::library::Library;
use self::packages::Packages;
use self::words::WordIndex;
use crate::declarations::{ClassEntry, Outline};
use crate::effects::KnownEffects;
use crate::memo::Memo;
use crate::resolve::FileAnswers;
use crate::scopes::FileScope;
use crate::{ClassId, FileId, Place, Problem};

/// Immutable, and shared between threads. Files are parsed and resolved when first asked about.
pub struct Program {
    shared: Arc<Shared>,
    /// By [`FileId`]; a removed file leaves a gap.
    files: Vec<Option<Arc<File>>>,
    /// The files that differ from those of the first version, in order.
    changed: Vec<FileId>,
    /// For each word asked, those of them that spell it.
    changed_with: Memo<(Name, Mention), Vec<FileId>>,
    packages: Packages,
    caches: Vec<OnceLock<Box<FileCaches>>>,
    pub(crate) classes: Memo<ClassId, ClassEntry>,
    pub(crate) effects: KnownEffects,
    defects: Mutex<Vec<Problem>>,
}

/// What all versions of a program have in common.
struct Shared {
    world: World,
    library: Library,
    first_sources: Vec<Source>,
    words: WordIndex,
    uses_jml: OnceLock<bool>,
}

/// What is known of one file that an edit of another file could change.
#[derive(Default)]
pub(crate) struct FileCaches {
    pub outline: OnceLock<Arc<Outline>>,
    pub scope: FileScope,
    answers: FileAnswers,
}

impl Program {
    pub fn new(world: World, sources: Vec<Source>) -> Program {
        let files: Vec<_> = sources.iter().map(|source| Some(Arc::new(File::new(source.clone())))).collect();
        let mut packages = Packages::default();
        for (id, file) in (0..).zip(files.iter().flatten()) {
            packages.add(file.package, FileId(id));
        }
        let words = WordIndex::new(sources.len());
        let shared =
            Shared { world, library: Library::default(), first_sources: sources, words, uses_jml: OnceLock::new() };
        Program::assemble(Arc::new(shared), files, Vec::new(), packages)
    }

    /// The program with some files replaced, removed (`None`) or, from [`Program::next_file_id`] on, added. The trees
    /// of the other files and the library's classes are shared.
    pub fn with_files(&self, changes: Vec<(FileId, Option<Source>)>) -> Program {
        let (mut files, mut changed, mut packages) = (self.files.clone(), self.changed.clone(), self.packages.clone());
        for (id, source) in changes {
            let index = id.0 as usize;
            files.resize(files.len().max(index + 1), None);
            if let Some(old) = files[index].take() {
                packages.remove(old.package, id);
            }
            if let Some(new) = source.map(File::new) {
                packages.add(new.package, id);
                files[index] = Some(Arc::new(new));
            }
            changed.push(id);
        }
        changed.sort();
        changed.dedup();
        Program::assemble(self.shared.clone(), files, changed, packages)
    }

    fn assemble(shared: Arc<Shared>, files: Vec<Option<Arc<File>>>, changed: Vec<FileId>, packages: Packages) -> Self {
        let caches = files.iter().map(|_| OnceLock::new()).collect();
        Program {
            shared,
            files,
            changed,
            changed_with: Memo::default(),
            packages,
            caches,
            classes: Memo::default(),
            effects: KnownEffects::default(),
            defects: Mutex::default(),
        }
    }

    pub fn next_file_id(&self) -> FileId {
        FileId(self.files.len() as u32)
    }

    pub fn world(&self) -> &World {
        &self.shared.world
    }

    /// Whether JML's defaults hold. No step changes the answer.
    pub fn uses_jml(&self) -> bool {
        let has_jml =
            |source: &Source| source.kind() == FileKind::Specification || jmlaw_syntax::scan_for_jml(&source.text);
        let detect = || self.shared.first_sources.iter().any(has_jml);
        self.world().jml.unwrap_or_else(|| *self.shared.uses_jml.get_or_init(detect))
    }

    pub fn files(&self) -> Vec<FileId> {
        (0..self.next_file_id().0).map(FileId).filter(|&file| self.has_file(file)).collect()
    }

    pub fn has_file(&self, file: FileId) -> bool {
        matches!(self.files.get(file.0 as usize), Some(Some(_)))
    }

    pub fn source(&self, file: FileId) -> &Source {
        &self.file(file).source
    }

    pub fn text(&self, place: Place) -> &str {
        &self.source(place.file).text[place.span.range()]
    }

    /// With dots.
    pub fn package(&self, file: FileId) -> Name {
        self.file(file).package
    }

    /// A file that does not parse has an empty tree, and is listed by [`Program::syntax_errors`] from then on.
    pub fn tree(&self, file: FileId) -> &Tree {
        self.file(file).tree()
    }

    /// The errors of the files whose trees were asked for.
    pub fn syntax_errors(&self) -> Vec<(FileId, SyntaxError)> {
        self.files().into_iter().filter_map(|id| Some((id, self.file(id).known_syntax_error()?.clone()))).collect()
    }

    /// Whether code in `from` can name the classes of `file`.
    pub fn sees(&self, from: FileId, file: FileId) -> bool {
        let (from, root) = (self.source(from).root, self.source(file).root);
        from == root || self.world().roots[from].sees.contains(&root)
    }

    /// The duplicate classes and cyclic inheritance that questions about this version have met, in source order.
    pub fn defects(&self) -> Vec<Problem> {
        let mut defects = self.defects.lock().map(|defects| defects.clone()).unwrap_or_default();
        defects.sort_by_key(|defect| defect.site);
        defects.dedup_by_key(|defect| defect.site);
        defects
    }

    pub(crate) fn note_defect(&self, defect: Problem) {
        if let Ok(mut defects) = self.defects.lock() {
            defects.push(defect);
        }
    }

    pub(crate) fn file(&self, file: FileId) -> &File {
        self.files[file.0 as usize].as_ref().expect("the file is part of this version of the program")
    }

    pub(crate) fn file_caches(&self, file: FileId) -> &FileCaches {
        self.caches[file.0 as usize].get_or_init(Box::default)
    }

    /// The resolver's cache for the file, empty in each new version of the program.
    pub(crate) fn file_answers(&self, file: FileId) -> &FileAnswers {
        &self.file_caches(file).answers
    }
}
