//! Finds and decodes the plan.

use std::io::ErrorKind;
use std::path::{Path, PathBuf};

use jmlaw_syntax::encoding::Encoding;

use super::text;
use crate::failure::{Failure, Problem};
use crate::plan::Document;
use crate::{Command, Request, paths};

pub(crate) struct PlanFile {
    pub document: Document,
    /// Real; absent if the plan is no file of its own.
    pub path: Option<PathBuf>,
    /// Real. The plan's relative paths start here.
    pub folder: PathBuf,
    pub encoding: Encoding,
}

impl PlanFile {
    pub fn read(request: &Request, base: &Path, path: &Path, folder: PathBuf) -> Result<PlanFile, Failure> {
        let name = paths::shown(base, path);
        let unsaved = |name: PathBuf, text: &str| PlanFile {
            document: Document { name, text: text.into() },
            path: None,
            folder: folder.clone(),
            encoding: Encoding::UTF_8,
        };
        if let Some(given) = &request.plan_text {
            return Ok(unsaved(PathBuf::from(&given.origin), &given.text));
        }
        let is_optional =
            request.plan.is_none() && matches!(request.command, Command::Bindings | Command::Suggest | Command::Verify);
        let bytes = match text::read(path) {
            Ok((bytes, _)) => bytes,
            Err(error) if error.kind() != ErrorKind::NotFound => return Err(Problem::io("read", &name, &error).into()),
            Err(_) if is_optional => return Ok(unsaved(name, "")),
            Err(_) => {
                let problem = Problem::new(format!("there is no plan `{}`", name.display()));
                return Err(problem.help("`jmlaw init` writes a first one, and `--plan FILE` names another").into());
            }
        };
        let decoded = text::unmarked_utf16(&bytes).unwrap_or(Encoding::UTF_8).decode(&bytes).map_err(|error| {
            Problem::new(format!("{}:{}: {}", name.display(), error.line, error.cause)).help("save the plan as UTF-8")
        })?;
        let document = Document { name, text: decoded.text.into_owned().into() };
        Ok(PlanFile { document, path: Some(paths::real(path)), folder, encoding: decoded.encoding })
    }
}
