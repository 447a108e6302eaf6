//! Programs made from one text, in which a line `=== a/B.java` starts each file.

use std::path::PathBuf;
use std::sync::LazyLock;

use jmlaw_classpath::ClassPath;
use jmlaw_model::{ClassFiles, ClassId, Cursor, MethodId, Program, Root, Source, Symbol, World};

/// The classes of the JDK that runs the tests.
pub struct Jdk;

static JDK: LazyLock<ClassPath> = LazyLock::new(|| ClassPath::open(&java_home(), None, &[]).unwrap());

impl ClassFiles for Jdk {
    fn read(&self, binary_name: &str) -> Result<Option<Vec<u8>>, String> {
        JDK.read(binary_name)
    }

    fn read_module(&self, name: &str) -> Option<Vec<u8>> {
        JDK.read_module(name)
    }
}

pub fn java_home() -> PathBuf {
    jmlaw_classpath::find_java_home().expect("the tests need a JDK")
}

/// A text without a `===` line is the file `T.java`.
pub fn sources(text: &str) -> Vec<Source> {
    let source = |path: &str, text: &str| Source { root: 0, path: path.trim().into(), text: text.into() };
    if !text.contains("=== ") {
        return vec![source("T.java", text)];
    }
    let files = text.split("=== ").skip(1).map(|file| file.split_once('\n').unwrap());
    files.map(|(path, text)| source(path, text)).collect()
}

/// One source root, and the JDK.
pub fn world() -> World {
    let roots = vec![Root { path: "src".into(), is_generated: false, sees: vec![0] }];
    World { roots, class_files: Box::new(Jdk), foreign_files: Vec::new(), api: Vec::new(), jml: None, solver: None }
}

pub fn program(text: &str) -> Program {
    Program::new(world(), sources(text))
}

/// By its simple or qualified name.
pub fn class(program: &Program, name: &str) -> ClassId {
    let in_sources = || program.source_classes_named(name).first().copied();
    program.find_class(name).or_else(in_sources).unwrap_or_else(|| panic!("there is no class {name}"))
}

/// By the text that [`Program::show`] gives: `B.m(int)`.
pub fn method(program: &Program, shown: &str) -> MethodId {
    let classes = program.files().into_iter().flat_map(|file| program.classes_in(file));
    let mut methods = classes.flat_map(|class| program.methods(class));
    methods.find(|&it| program.show(Symbol::Method(it)) == shown).unwrap_or_else(|| panic!("there is no {shown}"))
}

/// The outermost node that starts straight behind the first `marker`, such as `/*here*/`.
pub fn behind<'p>(program: &'p Program, marker: &str) -> Cursor<'p> {
    let find = |file| {
        let start = program.source(file).text.find(marker)? + marker.len();
        program.unit(file).descendants().skip(1).find(|at| at.span().start as usize == start)
    };
    program.files().into_iter().find_map(find).unwrap_or_else(|| panic!("no node is behind {marker}"))
}
