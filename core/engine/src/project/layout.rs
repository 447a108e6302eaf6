//! Settles the source roots and options from the request, the plan and the defaults, in that order.

use std::path::{Path, PathBuf};

use jmlaw_syntax::encoding::Encoding;

use super::discovery;
use crate::failure::{Failure, Problem};
use crate::plan::ProjectSettings;
use crate::{Request, SourceRoot, paths};

/// All paths are absolute, and folders are real.
#[derive(Clone)]
pub(crate) struct Layout {
    pub base: PathBuf,
    pub roots: Vec<Root>,
    pub foreign: Vec<PathBuf>,
    pub classpath: Vec<PathBuf>,
    pub release: Option<u32>,
    pub java_home: Option<PathBuf>,
}

#[derive(Clone)]
pub(crate) struct Root {
    pub folder: PathBuf,
    /// What messages call it.
    pub name: PathBuf,
    pub out: Option<PathBuf>,
    pub is_generated: bool,
    pub is_test: bool,
    pub encoding: Encoding,
    /// The positions of the roots that it is compiled with or against, its own included.
    pub sees: Vec<usize>,
}

impl Root {
    pub(super) fn for_model(&self) -> jmlaw_model::Root {
        jmlaw_model::Root { path: self.name.clone(), is_generated: self.is_generated, sees: self.sees.clone() }
    }
}

impl Layout {
    pub fn of(request: &Request, base: PathBuf, plan_folder: &Path, plan: &ProjectSettings) -> Result<Layout, Failure> {
        let encoding = request.encoding.as_deref().or(plan.encoding.as_deref());
        let given = match (&request.roots[..], &plan.sources[..]) {
            ([], []) => default_roots(plan_folder, encoding.is_some())?,
            ([], _) => planned_roots(plan_folder, plan)?,
            (roots, _) => roots.to_vec(),
        };
        let root = |(position, root): (usize, &SourceRoot)| {
            let folder = paths::real(&base.join(&root.path));
            let is_seen = |other: &usize| *other == position || root.sees.as_ref().is_none_or(|s| s.contains(other));
            Ok::<_, Failure>(Root {
                name: paths::shown(&base, &folder),
                out: root.out.as_ref().map(|out| paths::real(&base.join(out))),
                is_generated: root.generated,
                is_test: root.test || discovery::is_test_root(&folder),
                encoding: encoding_named(root.encoding.as_deref().or(encoding))?,
                sees: (0..given.len()).filter(is_seen).collect(),
                folder,
            })
        };
        let roots: Vec<Root> = given.iter().enumerate().map(root).collect::<Result<_, _>>()?;

        let both = |requested: &[PathBuf], planned: &[PathBuf]| -> Vec<PathBuf> {
            let requested = requested.iter().map(|path| base.join(path));
            requested.chain(planned.iter().map(|path| plan_folder.join(path))).collect()
        };
        let mut foreign = both(&request.foreign, &plan.resources);
        foreign.extend(roots.iter().flat_map(|root| discovery::foreign_folders_beside(&root.folder)));
        Ok(Layout {
            foreign: foreign.iter().map(|folder| paths::real(folder)).collect(),
            classpath: both(&request.classpath, &plan.classpath),
            release: request.release.or(plan.release),
            java_home: request.java_home.as_ref().map(|home| base.join(home)),
            roots,
            base,
        })
    }
}

fn planned_roots(plan_folder: &Path, plan: &ProjectSettings) -> Result<Vec<SourceRoot>, Failure> {
    let mut roots = Vec::new();
    for (path, place) in &plan.sources {
        if !plan_folder.join(path).is_dir() {
            let problem = Problem::new(format!("there is no folder `{}`", path.display()));
            return Err(problem.at(place.clone()).help("the path is relative to the plan").into());
        }
        roots.push(SourceRoot { path: plan_folder.join(path), ..SourceRoot::default() });
    }
    Ok(roots)
}

fn default_roots(plan_folder: &Path, has_own_encoding: bool) -> Result<Vec<SourceRoot>, Failure> {
    let mut roots = discovery::source_roots(plan_folder)?;
    if roots.is_empty() {
        let problem = Problem::new(format!("there is no `src/main/java` or `src` in `{}`", plan_folder.display()));
        return Err(problem.help("name the sources with `--source DIR`, or as `sources` under `[project]`").into());
    }
    if has_own_encoding {
        roots.iter_mut().for_each(|root| root.encoding = None);
    }
    Ok(roots)
}

fn encoding_named(name: Option<&str>) -> Result<Encoding, Failure> {
    let name = name.unwrap_or("UTF-8");
    Encoding::for_label(name).ok_or_else(|| {
        let problem = Problem::new(format!("jmlaw does not know the encoding `{name}`"));
        problem.help("use a name such as UTF-8, UTF-16, ISO-8859-1, windows-1252 or Shift_JIS").into()
    })
}
