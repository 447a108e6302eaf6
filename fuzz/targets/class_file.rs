//! Any bytes, as a library's class or module, give a class or an unknown one.
#![no_main]

use jmlaw_model::{ClassFiles, ClassId, Program, Root, Symbol, World};

const NAME: &str = "Sample";

struct Library(Vec<u8>);

impl ClassFiles for Library {
    fn read(&self, binary_name: &str) -> Result<Option<Vec<u8>>, String> {
        Ok(binary_name.starts_with(NAME).then(|| self.0.clone()))
    }

    fn read_module(&self, _name: &str) -> Option<Vec<u8>> {
        Some(self.0.clone())
    }
}

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let world = World {
        roots: vec![Root { path: "src".into(), is_generated: false, sees: vec![0] }],
        class_files: Box::new(Library(bytes.to_vec())),
        foreign_files: Vec::new(),
        api: Vec::new(),
        jml: None,
        solver: None,
    };
    let (program, class) = (Program::new(world, Vec::new()), ClassId(NAME.into()));
    assert!(program.ancestors(class).contains(&ClassId::object()));
    for field in program.fields(class) {
        program.show_type(&program.erasure(program.field_type(field)));
    }
    for method in program.methods(class) {
        program.member_key(Symbol::Method(method));
        program.overridden(method);
    }
});
