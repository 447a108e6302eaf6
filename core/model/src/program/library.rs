//! The classes and modules of the JDK and the classpath, each read once for all versions of a program.

use std::sync::Arc;

use jmlaw_syntax::Name;

use crate::class_file::{self, LibraryClass};
use crate::memo::Memo;
use crate::{ClassId, Program, TypeVariable, Unknown};

/// A class that is absent is `Ok(None)`; one that is damaged is an error.
type Loaded = Result<Option<Arc<LibraryClass>>, Unknown>;

#[derive(Default)]
pub(super) struct Library {
    classes: Memo<ClassId, Loaded>,
    exports: Memo<Name, Vec<Name>>,
    /// By package and simple name. Spelling a binary name is slow.
    names: Memo<(Name, Name), ClassId>,
}

impl Program {
    /// [`ClassId::top_level`], kept.
    pub(crate) fn top_level_class(&self, package: Name, name: Name) -> ClassId {
        *self.shared.library.names.remember((package, name), || ClassId::top_level(package, name))
    }

    pub(crate) fn library_class(&self, class: ClassId) -> &Loaded {
        self.shared.library.classes.remember(class, || {
            self.read_library_class(class).map_err(|cause| {
                Unknown(format!("the class file of `{}` cannot be read: {cause}", class.0.replace('/', ".")).into())
            })
        })
    }

    /// Why the class's file cannot be read, if an attempt has failed.
    pub(crate) fn damage(&self, class: ClassId) -> Option<Unknown> {
        self.shared.library.classes.get(class)?.as_ref().err()?;
        self.entry(class).absence().cloned()
    }

    fn read_library_class(&self, class: ClassId) -> Result<Option<Arc<LibraryClass>>, String> {
        let Some(bytes) = self.world().class_files.read(&class.0)? else { return Ok(None) };
        let read = class_file::read_class(&bytes, &|outer, name| self.outer_variable(class, outer, name))?;

        if read.id != class {
            return Err(format!("it holds the class `{}`", read.id.0.replace('/', ".")));
        }
        Ok(Some(Arc::new(read)))
    }

    fn outer_variable(&self, inner: ClassId, outer: ClassId, name: Name) -> Option<TypeVariable> {
        let info = &may_enclose(outer, inner).then(|| self.library_class(outer))?.as_ref().ok()?.as_ref()?.info;
        match info.type_parameters.iter().position(|&parameter| parameter == name) {
            Some(index) => Some(TypeVariable::OfClass(outer, index as u16)),
            None => self.outer_variable(outer, info.outer?, name),
        }
    }

    /// The packages that `import module` brings in: its exports, and those of the modules it requires transitively.
    pub(crate) fn module_packages(&self, module: Name) -> &[Name] {
        self.shared.library.exports.remember(module, || {
            let (mut modules, mut packages, mut next) = (vec![module], Vec::new(), 0);
            while let Some(name) = modules.get(next) {
                next += 1;
                let bytes = self.world().class_files.read_module(name);
                let Some(read) = bytes.and_then(|bytes| class_file::read_module(&bytes).ok()) else { continue };
                packages.extend(read.exports);
                for required in read.requires_transitive {
                    if !modules.contains(&required) {
                        modules.push(required);
                    }
                }
            }
            packages
        })
    }
}

/// Holds for all that compilers write, and keeps a damaged file from making a class its own outer class.
fn may_enclose(outer: ClassId, inner: ClassId) -> bool {
    outer.0.len() < inner.0.len()
}
