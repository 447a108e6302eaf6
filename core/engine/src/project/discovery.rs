//! Finds the source roots of a Maven or Gradle layout, without running the build.

use std::path::{Path, PathBuf};

use roxmltree::{Document, Node, ParsingOptions};
use walkdir::WalkDir;

use crate::failure::{Failure, Problem};
use crate::plan::canonical;
use crate::{SourceRoot, paths};

const GRADLE_SETTINGS: [&str; 2] = ["settings.gradle", "settings.gradle.kts"];

pub(super) fn source_roots(folder: &Path) -> Result<Vec<SourceRoot>, Failure> {
    let mut roots = Vec::new();
    if folder.join("pom.xml").is_file() {
        add_maven_module(folder, None, &mut Vec::new(), &mut roots)?;
    } else if is_gradle_build(folder) {
        roots.extend(gradle_projects(folder).flat_map(|project| source_sets(&project)).map(plain_root));
    } else {
        roots.extend(source_sets(folder).into_iter().map(plain_root));
    }
    if roots.is_empty() && folder.join("src").is_dir() {
        roots.push(plain_root(folder.join("src")));
    }
    Ok(roots)
}

/// The resources and other languages' sources that belong to `src/SET/java`.
pub(super) fn foreign_folders_beside(root: &Path) -> Vec<PathBuf> {
    let Some(sources) = source_set(root).and_then(Path::parent) else { return Vec::new() };
    let kinds = ["resources", "kotlin", "groovy", "scala", "webapp"];
    let folders = subfolders(sources).into_iter().flat_map(|set| kinds.map(|kind| set.join(kind)));
    folders.filter(|folder| folder.is_dir()).collect()
}

/// Whether its source set has a name such as `test`, `integrationTest` or `it`.
pub(super) fn is_test_root(root: &Path) -> bool {
    let name = source_set(root).and_then(Path::file_name);
    name.is_some_and(|name| canonical(&name.to_string_lossy()).split('-').any(|word| word == "test" || word == "it"))
}

/// `src/SET`, if the root is `src/SET/java`.
fn source_set(root: &Path) -> Option<&Path> {
    root.parent().filter(|set| root.ends_with("java") && set.parent().is_some_and(|sources| sources.ends_with("src")))
}

/// Each `src/SET/java` of a module, `main` first.
fn source_sets(module: &Path) -> Vec<PathBuf> {
    let mut sets = subfolders(&module.join("src"));
    if !sets.iter().any(|set| (set.ends_with("main") || set.ends_with("test")) && set.join("java").is_dir()) {
        // Then `src/x/java` is more likely a package.
        return Vec::new();
    }
    sets.sort_by_key(|set| !set.ends_with("main"));
    sets.into_iter().map(|set| set.join("java")).filter(|root| root.is_dir()).collect()
}

fn plain_root(path: PathBuf) -> SourceRoot {
    SourceRoot { path, ..SourceRoot::default() }
}

fn subfolders(folder: &Path) -> Vec<PathBuf> {
    let entries = WalkDir::new(folder).min_depth(1).max_depth(1).sort_by_file_name().into_iter().flatten();
    entries.map(|entry| entry.into_path()).filter(|path| path.is_dir()).collect()
}

fn is_gradle_build(folder: &Path) -> bool {
    GRADLE_SETTINGS.iter().any(|name| folder.join(name).is_file())
}

/// The settings are a program, so every folder that may be a project counts: to miss one would miss its uses.
fn gradle_projects(build: &Path) -> impl Iterator<Item = PathBuf> {
    let may_be_project = |entry: &walkdir::DirEntry| {
        let name = entry.file_name().to_string_lossy();
        let is_other = name.starts_with('.') || ["src", "build", "buildSrc", "node_modules"].contains(&&*name);
        entry.depth() == 0 || entry.file_type().is_dir() && !is_other && !is_gradle_build(entry.path())
    };
    WalkDir::new(build).sort_by_file_name().into_iter().filter_entry(may_be_project).flatten().map(|e| e.into_path())
}

fn add_maven_module(
    module: &Path,
    inherited_encoding: Option<&str>,
    seen: &mut Vec<PathBuf>,
    roots: &mut Vec<SourceRoot>,
) -> Result<(), Failure> {
    let named = paths::real(module);
    let pom = if named.is_file() { named } else { named.join("pom.xml") };
    let Some(module) = pom.parent().filter(|_| !seen.contains(&pom)) else { return Ok(()) };
    seen.push(pom.clone());

    let unreadable = |error: &dyn std::fmt::Display| {
        Problem::io("read", &pom, error).help("mend it, or name the sources with `--source DIR`")
    };
    let text = super::text::decode_leniently(&std::fs::read(&pom).map_err(|error| unreadable(&error))?);
    let options = ParsingOptions { allow_dtd: true, ..ParsingOptions::default() };
    let document = Document::parse_with_options(&text, options).map_err(|error| unreadable(&error))?;
    let project = document.root_element();
    let declared_encoding = texts(project, &["properties", "project.build.sourceEncoding"]).pop();
    let encoding = declared_encoding.filter(|name| !name.contains('$')).or(inherited_encoding);

    let mut folders: Vec<(PathBuf, bool)> = Vec::new();
    for (setting, is_test) in [("sourceDirectory", false), ("testSourceDirectory", true)] {
        for path in texts(project, &["build", setting]) {
            let folder = module.join(path.replace("${project.basedir}", ".").replace("${basedir}", "."));
            folders.extend(folder.is_dir().then(|| (paths::real(&folder), is_test)));
        }
    }
    for folder in source_sets(module) {
        if !folders.iter().any(|(known, _)| *known == folder) {
            folders.push((folder, false));
        }
    }
    let root = |path| SourceRoot { path, encoding: encoding.map(str::to_owned), ..SourceRoot::default() };
    roots.extend(folders.into_iter().map(|(path, test)| SourceRoot { test, ..root(path) }));
    for (name, test) in [("generated-sources", false), ("generated-test-sources", true)] {
        let folders = subfolders(&module.join("target").join(name)).into_iter();
        let filled = folders.filter(|folder| folder.read_dir().is_ok_and(|mut entries| entries.next().is_some()));
        roots.extend(filled.map(|path| SourceRoot { test, generated: true, ..root(path) }));
    }

    let mut children = texts(project, &["modules", "module"]);
    children.extend(texts(project, &["profiles", "profile", "modules", "module"]));
    let mut present = children.into_iter().map(|child| module.join(child)).filter(|child| child.exists());
    present.try_for_each(|child| add_maven_module(&child, encoding, seen, roots))
}

/// The texts of the elements at the end of a path of names.
fn texts<'x>(element: Node<'x, '_>, path: &[&str]) -> Vec<&'x str> {
    let Some((name, rest)) = path.split_first() else { return element.text().map(str::trim).into_iter().collect() };
    element.children().filter(|child| child.tag_name().name() == *name).flat_map(|child| texts(child, rest)).collect()
}
