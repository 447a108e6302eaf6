//! Hands the JDK and the classpath to the model.

use std::sync::{Arc, OnceLock};

use jmlaw_classpath::ClassPath;
use jmlaw_model::ClassFiles;

use super::Layout;
use crate::failure::{Failure, Problem};

pub(super) struct Libraries {
    class_path: ClassPath,
    fault: Arc<OnceLock<String>>,
}

impl Libraries {
    pub fn open(layout: &Layout) -> Result<Libraries, Failure> {
        const HELP: &str = "install a JDK, and set JAVA_HOME or pass `--java-home DIR`";
        let home = layout.java_home.clone().or_else(jmlaw_classpath::find_java_home);
        let home = home.ok_or_else(|| Problem::new("no JDK was found").help(HELP).broken())?;
        let class_path = ClassPath::open(&home, layout.release, &layout.classpath).map_err(|message| {
            let is_as_asked = layout.java_home.is_some() || layout.release.is_some();
            if is_as_asked { Problem::new(message).into() } else { Problem::new(message).help(HELP).broken() }
        })?;
        Ok(Libraries { class_path, fault: Arc::default() })
    }

    /// Gets the first error in reading a class. Jars are opened on demand, so that may be during any step.
    pub fn fault(&self) -> Arc<OnceLock<String>> {
        self.fault.clone()
    }
}

impl ClassFiles for Libraries {
    fn read(&self, binary_name: &str) -> Result<Option<Vec<u8>>, String> {
        self.class_path.read(binary_name).inspect_err(|fault| _ = self.fault.set(fault.clone()))
    }

    fn read_module(&self, name: &str) -> Option<Vec<u8>> {
        self.class_path.read_module(name)
    }
}
