//! What each command does, from the request to the report.

use std::fs::File;
use std::io::Write;
use std::path::{Path, PathBuf};

use crate::failure::{Failure, Problem, catching_panics};
use crate::gate::Gate;
use crate::output::{self, Change, Lock};
use crate::plan::{self, Plan};
use crate::project::{Layout, PlanFile, Project};
use crate::report::{self, Ending, Hierarchies, Report};
use crate::response::Observer;
use crate::{Command, Format, Request, Response, bindings, invert, paths, steps, suggest};

pub(crate) fn execute(request: &Request, observer: Observer<'_>) -> Response {
    let mut report = Report::default();
    let result = catching_panics(|| Call::new(request, observer, &mut report).perform());
    report.failure = result.flatten().err();
    report.respond(request)
}

struct Call<'a> {
    request: &'a Request,
    observer: Observer<'a>,
    report: &'a mut Report,
    /// Real.
    base: PathBuf,
    /// While it is held, no other run changes the plan or the sources.
    lock: Option<Lock>,
}

impl<'a> Call<'a> {
    fn new(request: &'a Request, observer: Observer<'a>, report: &'a mut Report) -> Call<'a> {
        Call { request, observer, report, base: paths::real(&request.base), lock: None }
    }

    fn perform(mut self) -> Result<(), Failure> {
        check_format(self.request)?;
        match &self.request.command {
            Command::Laws(name) => self.deliver(report::catalogue(name.as_deref(), self.request.format)?),
            Command::Schema => self.deliver(report::pretty(&plan::schema(&jmlaw_laws::catalogue()))),
            Command::Init => self.write_first_plan(),
            Command::Bindings => self.list_bindings(),
            Command::Suggest => self.suggest(),
            _ => self.run_plan(),
        }
    }

    fn deliver(&mut self, product: impl Into<Vec<u8>>) -> Result<(), Failure> {
        self.report.product = Some(product.into());
        Ok(())
    }

    fn write_first_plan(&mut self) -> Result<(), Failure> {
        let (path, name) = (self.plan_path(), paths::shown(&self.base, &self.plan_path()));
        let written = File::create_new(path).and_then(|mut file| file.write_all(plan::FIRST_PLAN.as_bytes()));
        written.map_err(|error| Problem::io("create", &name, &error))?;
        self.report.ending = Ending::Started(name);
        Ok(())
    }

    fn list_bindings(&mut self) -> Result<(), Failure> {
        let (plan_file, plan) = self.read_plan()?;
        let (project, program) = self.load(&plan_file, &plan)?;
        let (listing, result) = bindings::list(&project, &program, self.request.format);
        self.deliver(listing).and(result)
    }

    fn suggest(&mut self) -> Result<(), Failure> {
        let (plan_file, plan) = self.read_plan()?;
        let (project, program) = self.load(&plan_file, &plan)?;
        let steps = suggest::steps(&project, &program, self.observer, &mut self.report.warnings)?;
        self.report.ending = Ending::Suggested(steps.len());
        self.deliver(plan.preamble + &steps.join("\n"))
    }

    fn run_plan(&mut self) -> Result<(), Failure> {
        let Request { command, verify, .. } = self.request;
        let (plan_file, plan) = self.read_plan()?;
        if *command == Command::Verify && verify.only_if_planned && plan.verify.is_none() {
            self.report.ending = Ending::Ungated;
            return Ok(());
        }
        let (project, original) = self.load(&plan_file, &plan)?;
        self.report.skipped = plan.skipped;
        let start = steps::start(&original, *command == Command::Invert);
        let derivation = steps::apply_all(&project, start, &plan.steps, self.observer, &mut self.report.applied)?;
        let changes = Change::all(&project, derivation.program())?;
        self.report.changed = changes.iter().map(|change| change.summary(&project)).collect();

        let report = &mut *self.report;
        report.ending = Ending::Checked;
        if self.request.reports.iter().any(|file| file.format == Format::Html) {
            report.hierarchies = Some(Hierarchies::of(&original, derivation.program()));
        }
        match command {
            Command::Diff => report.product = Some(output::patch(&project, &changes, &mut report.warnings)),
            Command::Explain if self.request.format == Format::Toml => {
                let laws = report.laws().map(|(_, law)| &law.step);
                report.product = Some((plan.preamble + &plan::plan_text(laws)).into());
            }
            Command::Invert => {
                let undoing = invert::steps(&project, &original, derivation, &report.applied, &mut report.warnings)?;
                report.product = Some((plan.preamble + &plan::plan_text(&undoing)).into());
            }
            Command::Rewrite => report.ending = Ending::Mirrored(output::mirror(self.request, &project, &changes)?),
            Command::ApplyInPlace => {
                output::write_in_place(&project, &plan_file, &plan, &changes, &mut report.warnings)?;
                report.ending = Ending::Rewritten;
            }
            Command::Verify => {
                let gate = Gate {
                    options: verify,
                    settings: &plan.verify.unwrap_or_default(),
                    layout: &project.layout,
                    plan_folder: &plan_file.folder,
                    steps: &plan.steps,
                    original: &original,
                    derivation: &derivation,
                };
                report.verdict = Some(gate.run(self.observer, &mut report.warnings)?);
            }
            _ => {}
        }
        Ok(())
    }

    fn plan_path(&self) -> PathBuf {
        self.base.join(self.request.plan.as_deref().unwrap_or(Path::new("refactoring.toml")))
    }

    /// First makes the tree whole, if an earlier run was cut short.
    fn read_plan(&mut self) -> Result<(PlanFile, Plan), Failure> {
        let path = self.plan_path();
        let folder = paths::real(path.parent().unwrap_or(&self.base));
        let writes = self.request.command == Command::ApplyInPlace || output::has_journal(&folder);
        self.lock.insert(Lock::new(writes)).add(&folder);
        self.report.warnings.extend(output::recover(&folder)?);

        let plan_file = PlanFile::read(self.request, &self.base, &path, folder)?;
        let plan = Plan::read(&plan_file.document, &jmlaw_laws::catalogue())?;
        Ok((plan_file, plan))
    }

    fn load(&mut self, plan_file: &PlanFile, plan: &Plan) -> Result<(Project, jmlaw_model::Program), Failure> {
        let layout = Layout::of(self.request, self.base.clone(), &plan_file.folder, &plan.project)?;
        self.lock.iter_mut().for_each(|lock| lock.add_all(layout.roots.iter().map(|root| root.folder.as_path())));
        let loaded = Project::load(layout, plan_file, &plan.project, &mut self.report.warnings);
        self.lock.take_if(|_| self.request.command != Command::ApplyInPlace);
        loaded
    }
}

fn check_format(request: &Request) -> Result<(), Failure> {
    let message = match (request.format, &request.command) {
        (Format::Toml, Command::Explain | Command::Invert | Command::Suggest) => return Ok(()),
        (Format::Toml, _) => "only `explain`, `invert` and `suggest` have the format `toml`",
        (Format::Junit, command) if *command != Command::Verify => "only `verify` has the format `junit`",
        (Format::Sarif, command) if command.is_listing() => "this command has the formats `human` and `json`",
        _ => return Ok(()),
    };
    Err(Problem::new(message).into())
}
