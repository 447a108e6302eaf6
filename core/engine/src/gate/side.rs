//! One version of the program, before or after, written out for OpenJML.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};

use jmlaw_model::{FileId, Place, Program};
use jmlaw_syntax::{FileKind, Span};
use rustc_hash::FxHashMap;
use tempfile::TempDir;

use super::dependencies::Dependencies;
use super::openjml::SourceLine;
use crate::failure::{Failure, Problem};
use crate::paths;
use crate::position::Lines;
use crate::project::Layout;

/// Begins the path of every source, so that one can be found in a line of a program's output.
const SOURCES: &str = "jmlaw-src";

pub(super) struct Side<'a> {
    pub program: &'a Program,
    pub layout: &'a Layout,
    pub dependencies: Dependencies<'a>,
    /// Relative to the folder, and the same on both sides for a file that did not move.
    paths: FxHashMap<FileId, String>,
    files: FxHashMap<String, FileId>,
    folder: TempDir,
}

impl<'a> Side<'a> {
    pub fn write(program: &'a Program, layout: &'a Layout) -> Result<Side<'a>, Failure> {
        let unwritable = |error: std::io::Error| Problem::io("write in", &std::env::temp_dir(), &error).broken();
        let folder = tempfile::Builder::new().prefix("jmlaw-").tempdir().map_err(unwritable)?;
        // Some versions of OpenJML crash on a module's declaration.
        let files =
            program.files().into_iter().filter(|&file| !program.source(file).path.ends_with("module-info.java"));
        let paths: FxHashMap<FileId, String> = files.map(|file| (file, scratch_path(program, file))).collect();
        for (&file, path) in &paths {
            let path = folder.path().join(path);
            path.parent().map_or(Ok(()), std::fs::create_dir_all).map_err(unwritable)?;
            std::fs::write(path, text_for_openjml(program, file)).map_err(unwritable)?;
        }
        Ok(Side {
            dependencies: Dependencies::new(program, layout, paths.keys().copied()),
            files: paths.iter().map(|(&file, path)| (path.clone(), file)).collect(),
            program,
            layout,
            paths,
            folder,
        })
    }

    pub fn folder(&self) -> &Path {
        self.folder.path()
    }

    pub fn path(&self, file: FileId) -> &str {
        &self.paths[&file]
    }

    /// What messages call the file.
    pub fn name(&self, file: FileId) -> String {
        let source = self.program.source(file);
        paths::with_slashes(&self.layout.roots[source.root].name.join(&source.path))
    }

    pub fn file_named(&self, printed: &str) -> Option<FileId> {
        printed.rmatch_indices(SOURCES).find_map(|(start, _)| self.files.get(&printed[start..]).copied())
    }

    /// The `.java` files of the roots at these positions, in the order of their paths.
    pub fn java_files(&self, is_wanted: impl Fn(usize) -> bool) -> Vec<FileId> {
        let is_java = |file: &FileId| self.program.source(*file).kind() == FileKind::Java;
        let mut files: Vec<FileId> = self.paths.keys().copied().filter(is_java).collect();
        files.retain(|&file| is_wanted(self.program.source(file).root));
        files.sort_by_key(|&file| self.path(file));
        files
    }

    /// The `.java` files among them, to name to OpenJML. It looks for `.jml` files by itself.
    pub fn arguments(&self, files: &BTreeSet<FileId>) -> Vec<&str> {
        let mut paths: Vec<&str> =
            files.iter().map(|&file| self.path(file)).filter(|it| it.ends_with(".java")).collect();
        paths.sort_unstable();
        paths
    }

    /// The roots that hold the files.
    pub fn specs_path(&self, files: &BTreeSet<FileId>) -> Vec<PathBuf> {
        let roots: BTreeSet<usize> = files.iter().map(|&file| self.program.source(file).root).collect();
        roots.into_iter().map(|root| Path::new(SOURCES).join(root.to_string())).collect()
    }

    /// The character at the caret or, without one, the first of the line. Nothing in a library.
    pub fn place(&self, at: &SourceLine) -> Option<Place> {
        let file = self.file_named(&at.file)?;
        let text = &self.program.source(file).text;
        let range = Lines::of(text).range(at.line);
        let line = &text[range.clone()];
        let mut units = 0;
        let mut characters = line.char_indices().filter(|(_, character)| {
            units += character.len_utf16();
            at.caret.map_or(!matches!(character, ' ' | '\t' | '/' | '*' | '@'), |caret| units > caret)
        });
        let (start, length) = characters.next().map_or((line.len(), 0), |(start, it)| (start, it.len_utf8()));
        Some(Place { file, span: Span::from(range.start + start..range.start + start + length) })
    }
}

/// OpenJML looks for a `.jml` file in the folder of its package.
fn scratch_path(program: &Program, file: FileId) -> String {
    let source = program.source(file);
    let path = match source.kind() {
        FileKind::Java => source.path.clone(),
        FileKind::Specification => {
            PathBuf::from(program.package(file).replace('.', "/")).join(source.path.file_name().unwrap_or_default())
        }
    };
    format!("{SOURCES}/{}/{}", source.root, paths::with_slashes(&path))
}

/// OpenJML either misses `//@ensures` or takes `//@Override` for JML. So it is told to read both, and each comment that
/// is no JML loses its `@`. No offset changes.
fn text_for_openjml(program: &Program, file: FileId) -> String {
    let mut text = program.source(file).text.to_string();
    if text.contains("//@") || text.contains("/*@") {
        for comment in program.tree(file).comments().iter().filter(|comment| comment.language.is_none()) {
            let mark = comment.span.range().start + 2;
            if text.as_bytes().get(mark) == Some(&b'@') {
                text.replace_range(mark..=mark, " ");
            }
        }
    }
    text
}
