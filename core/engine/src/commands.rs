//! What each command does, from the request to the report.

use std::path::{Path, PathBuf};

use crate::failure::{Failure, Problem};
use crate::output::{self, Change, Lock};
use crate::plan::Plan;
use crate::project::{Layout, PlanFile, Project};
use crate::report::{self, Ending, Report};
use crate::response::{Observer, catching_panics};
use crate::{Command, Format, Request, Response, paths, steps};

pub(crate) fn execute(request: &Request, observer: Observer<'_>) -> Response {
    let mut report = Report::default();
    let result = catching_panics(|| perform(request, observer, &mut report));
    report.failure = result.flatten().err();
    report.respond(request)
}

fn perform(request: &Request, observer: Observer<'_>, report: &mut Report) -> Result<(), Failure> {
    check_format(request)?;
    if let Command::Laws(name) = &request.command {
        report.product = Some(report::catalogue(name.as_deref(), request.format)?.into());
        return Ok(());
    }

    let Inputs { plan_file, plan, project, program, lock } = Inputs::read(request, report)?;
    let lock = (request.command == Command::ApplyInPlace).then_some(lock);
    report.skipped = plan.skipped;
    let derivation = steps::apply_all(&project, program, &plan.steps, observer, &mut report.applied)?;
    let changes = Change::all(&project, derivation.program())?;
    report.changed = changes.iter().map(|change| change.summary(&project)).collect();

    report.ending = match request.command {
        Command::Diff => {
            report.product = Some(output::patch(&project, &changes, &mut report.warnings));
            Ending::Checked
        }
        Command::Rewrite => Ending::Mirrored(output::mirror(request, &project, &changes)?),
        Command::ApplyInPlace => {
            output::write_in_place(&project, &plan_file, &plan, &changes, &mut report.warnings)?;
            drop(lock);
            Ending::Rewritten
        }
        Command::Verify | Command::Bindings => return Err(Problem::new("this command is not available").broken()),
        _ => Ending::Checked,
    };
    Ok(())
}

fn check_format(request: &Request) -> Result<(), Failure> {
    let message = match (request.format, &request.command) {
        (Format::Toml, command) if *command != Command::Explain => "only `explain` has the format `toml`",
        (Format::Junit, command) if *command != Command::Verify => "only `verify` has the format `junit`",
        (Format::Sarif, Command::Laws(_) | Command::Bindings) => "this command has the formats `human` and `json`",
        _ => return Ok(()),
    };
    Err(Problem::new(message).into())
}

/// All that a command reads before it applies a step.
struct Inputs {
    plan_file: PlanFile,
    plan: Plan,
    project: Project,
    program: jmlaw_model::Program,
    /// While it is held, no other run changes the plan or the sources.
    lock: Lock,
}

impl Inputs {
    fn read(request: &Request, report: &mut Report) -> Result<Inputs, Failure> {
        let base = paths::real(&request.base);
        let plan_path = base.join(request.plan.as_deref().unwrap_or(Path::new("refactoring.toml")));
        let folder: PathBuf = paths::real(plan_path.parent().unwrap_or(&base));

        let mut lock = Lock::new(request.command == Command::ApplyInPlace || output::has_journal(&folder));
        lock.add(&folder);
        report.warnings.extend(output::recover(&folder)?);

        let plan_file = PlanFile::read(request, &base, &plan_path, folder)?;
        let plan = Plan::read(&plan_file.document, &jmlaw_laws::catalogue())?;
        let layout = Layout::of(request, base, &plan_file.folder, &plan.project)?;
        lock.add_all(layout.roots.iter().map(|root| root.folder.as_path()));
        let (project, program) = Project::load(layout, &plan_file, &plan.project, &mut report.warnings)?;
        Ok(Inputs { plan_file, plan, project, program, lock })
    }
}
