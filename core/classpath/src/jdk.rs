//! Finds a JDK, and the classes that it offers for one release.

use std::path::{Path, PathBuf};
use std::{env, fs};

use crate::Found;
use crate::entries::{Entries, jars_in};
use crate::image::Image;
use crate::older_release::OlderRelease;

pub(crate) enum Jdk {
    Modular {
        release: u32,
        image: Image,
        older: Option<OlderRelease>,
    },
    /// JDK 8 keeps its classes in `rt.jar` and the jars beside it.
    Jars(Entries),
}

const LAST_RELEASE_WITHOUT_MODULES: u32 = 8;

impl Jdk {
    pub fn open(home: &Path, release: Option<u32>) -> Result<Jdk, String> {
        let modules = home.join("lib/modules");
        if !modules.is_file() {
            return Jdk::open_jars(home);
        }
        let image = Image::open(&modules)?;
        let own = own_release(&image).ok_or_else(|| no_jdk(home))?;
        let release = release.unwrap_or(own);
        if release == own {
            return Ok(Jdk::Modular { release, image, older: None });
        }
        let older = OlderRelease::open(&home.join("lib/ct.sym"), release)?.ok_or_else(|| {
            format!("JDK {own} at `{}` cannot compile for release {release}; name a JDK that can", home.display())
        })?;
        Ok(Jdk::Modular { release, image, older: Some(older) })
    }

    fn open_jars(home: &Path) -> Result<Jdk, String> {
        let lib = ["jre/lib", "lib"].into_iter().map(|lib| home.join(lib)).find(|lib| lib.join("rt.jar").is_file());
        let lib = lib.ok_or_else(|| no_jdk(home))?;
        let jars = [vec![lib.join("rt.jar")], jars_in(&lib), jars_in(&lib.join("ext"))].concat();
        Ok(Jdk::Jars(Entries::new(&jars, LAST_RELEASE_WITHOUT_MODULES)))
    }

    pub fn release(&self) -> u32 {
        match self {
            Jdk::Modular { release, .. } => *release,
            Jdk::Jars(_) => LAST_RELEASE_WITHOUT_MODULES,
        }
    }

    pub fn read_class(&self, binary_name: &str) -> Found {
        match self {
            Jdk::Jars(jars) => jars.read(&format!("{binary_name}.class")),
            Jdk::Modular { image, older: None, .. } => image.read_class(binary_name),
            Jdk::Modular { image, older: Some(older), .. } => match older.read(binary_name)? {
                // `ct.sym` omits internals such as `sun.misc.Unsafe`, which a build with `-source` can still use.
                None if !binary_name.starts_with("java") => image.read_class(binary_name),
                found => Ok(found),
            },
        }
    }

    pub fn read_module(&self, name: &str) -> Found {
        match self {
            Jdk::Jars(_) => Ok(None),
            Jdk::Modular { image, older: None, .. } => image.read(&format!("/{name}/module-info.class")),
            Jdk::Modular { older: Some(older), .. } => older.read(&format!("{name}/module-info")),
        }
    }
}

/// A class file's major version is its release plus 44.
fn own_release(image: &Image) -> Option<u32> {
    let descriptor = image.read("/java.base/module-info.class").ok()??;
    u32::from(u16::from_be_bytes(*descriptor.get(6..)?.first_chunk()?)).checked_sub(44)
}

fn no_jdk(home: &Path) -> String {
    format!("`{}` is not a JDK: it has no readable `lib/modules` and no `rt.jar`", home.display())
}

/// `JAVA_HOME`, else the JDK of the `javac` on the `PATH`.
pub fn find_java_home() -> Option<PathBuf> {
    if let Some(home) = env::var_os("JAVA_HOME").filter(|home| !home.is_empty()) {
        return Some(home.into());
    }
    let javac = format!("javac{}", env::consts::EXE_SUFFIX);
    let real = env::split_paths(&env::var_os("PATH")?).find_map(|folder| fs::canonicalize(folder.join(&javac)).ok())?;
    Some(real.parent()?.parent()?.to_owned())
}
