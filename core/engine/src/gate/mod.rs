//! The OpenJML gate. It examines the plan's result and, to tell what is new, the program before.
//!
//! It never passes by default: what was not checked is either a finding or exit 3.

mod cache;
mod check;
mod dependencies;
mod esc;
mod examiner;
mod observation;
mod openjml;
mod outline;
mod rac;
mod regression;
mod revision;
mod selection;
mod side;
mod verdict;

use std::path::Path;

use jmlaw_model::{FileId, Program};

pub(crate) use observation::{Checked, Status};
pub(crate) use verdict::{Finding, Verdict};

use crate::VerifyOptions;
use crate::derivation::Derivation;
use crate::failure::{Failure, Problem};
use crate::plan::{FailOn, Mode, PlannedStep, VerifySettings};
use crate::project::Layout;
use crate::response::Observer;
use cache::Cache;
use examiner::Examiner;
use observation::Observations;
use openjml::OpenJml;
use rac::Exercise;
use regression::{Identity, Namer};
use selection::Shard;
use side::Side;

pub(crate) struct Gate<'a> {
    pub options: &'a VerifyOptions,
    pub settings: &'a VerifySettings,
    pub layout: &'a Layout,
    pub plan_folder: &'a Path,
    pub steps: &'a [PlannedStep],
    /// The user's sources.
    pub original: &'a Program,
    pub derivation: &'a Derivation,
}

impl<'a> Gate<'a> {
    pub fn run(&self, observer: Observer<'a>, warnings: &mut Vec<String>) -> Result<Verdict, Failure> {
        let shard = self.options.shard.as_deref().map_or(Ok(Shard::WHOLE), Shard::read)?;
        let examiner = self.examiner(observer)?;
        let at_revision = |name: &String| revision::program_at(name, self.original, self.layout);
        let revision = self.options.against.as_ref().map(at_revision).transpose()?;
        let fail_on = self.fail_on(warnings);

        let after = Side::write(self.derivation.program(), self.layout)?;
        let namer = Namer { program: after.program, history: Some((self.derivation, self.original)) };
        let Observations { faults, checked, cached_files } = match self.settings.mode {
            Mode::Rac => rac::examine(&examiner, &after, &self.exercises(&after, shard)?)?,
            _ => self.examine_files(&examiner, &after, &shard.of(selection::targets(&after, self.settings)?))?,
        };

        let mut is_old = vec![false; faults.len()];
        if fail_on == FailOn::Regression && faults.iter().any(|fault| !fault.hides_more) {
            let identities: Vec<Identity> = faults.iter().map(|fault| namer.identity(fault)).collect();
            let before = Side::write(revision.as_ref().unwrap_or(self.original), self.layout)?;
            let main = self.main_before(&after, &namer);
            is_old =
                regression::are_old(&identities, &self.faults_before(&examiner, &before, &identities, main, warnings)?);
        }
        let finding = |(fault, is_old): (observation::Fault, bool)| {
            let fails = fault.hides_more || !is_old;
            Finding::of(fault, fails, &namer, self.steps)
        };
        let findings = faults.into_iter().zip(is_old).map(finding).collect();
        Ok(Verdict { mode: self.settings.mode, fail_on, findings, checked, cached_files })
    }

    fn examiner(&self, observer: Observer<'a>) -> Result<Examiner<'a>, Failure> {
        let base = &self.layout.base;
        let specs_path: Vec<_> = self.settings.specs_path.iter().map(|path| self.plan_folder.join(path)).collect();
        if let Some(missing) = specs_path.iter().find(|path| !path.exists()) {
            return Err(
                Problem::new(format!("`specs-path` names `{}`, which does not exist", missing.display())).into()
            );
        }
        let cache = self.options.cache.as_ref().map_or(self.plan_folder.join(".jmlaw/cache"), |it| base.join(it));
        Ok(Examiner {
            openjml: OpenJml::new(self.options.openjml.as_ref().map(|path| base.join(path)).as_deref(), self.settings)?,
            settings: self.settings,
            observer,
            cache: Cache { folder: cache },
            classpath: self.layout.classpath.iter().flat_map(|entry| jmlaw_classpath::expand_entry(entry)).collect(),
            specs_path,
            parallelism: self.options.jobs.unwrap_or_else(rayon::current_num_threads),
            surroundings: Default::default(),
        })
    }

    /// With no step and no revision, "before" is "after", and nothing could be a regression.
    fn fail_on(&self, warnings: &mut Vec<String>) -> FailOn {
        let can_differ = !self.steps.is_empty() || self.options.against.is_some();
        if !can_differ && self.settings.fail_on == Some(FailOn::Regression) {
            let advice = "compare with a revision (`--against REV`), or set `fail-on = \"any\"`";
            warnings.push(format!("the plan has no step to apply, so no finding can be a regression; {advice}"));
        }
        self.settings.fail_on.unwrap_or(if can_differ { FailOn::Regression } else { FailOn::Any })
    }

    fn examine_files(
        &self,
        examiner: &Examiner<'_>,
        side: &Side<'_>,
        files: &[FileId],
    ) -> Result<Observations, Failure> {
        if self.settings.mode == Mode::Esc {
            esc::examine(examiner, side, files)
        } else {
            check::examine(examiner, side, files)
        }
    }

    fn exercises(&self, side: &Side<'_>, shard: Shard) -> Result<Vec<Exercise>, Failure> {
        let unknown =
            |class| Problem::new(format!("`main` under `[verify]` is `{class}`, which the result does not have"));
        let main = self
            .settings
            .main
            .as_ref()
            .map(|class| Exercise::of_main(side, class).ok_or_else(|| Failure::from(unknown(class))));
        let main = main.transpose()?;
        if main.is_none() && self.tests(side, Shard::WHOLE).next().is_none() {
            let help = "set `main` under `[verify]`, or run the gate from Maven or Gradle in a project with tests";
            return Err(Problem::new("the mode `rac` has nothing to run").help(help).into());
        }
        Ok(shard.of(Vec::from_iter(main)).into_iter().chain(self.tests(side, shard)).collect())
    }

    fn tests(&self, side: &Side<'_>, shard: Shard) -> impl Iterator<Item = Exercise> {
        self.options.tests.iter().filter_map(move |run| Exercise::of_tests(side, run, shard))
    }

    /// The plan may have renamed the main class.
    fn main_before(&self, after: &Side<'a>, namer: &Namer<'a>) -> Option<String> {
        let main = self.settings.main.as_ref()?;
        let mut classes = outline::classes(after.program, rac::declaring_file(after, main)?);
        classes.find(|&class| outline::key(class) == *main).map(|class| namer.member_name(class))
    }

    /// Looks only at the classes that have a fault now.
    fn faults_before(
        &self,
        examiner: &Examiner<'_>,
        before: &Side<'_>,
        after: &[Identity],
        main: Option<String>,
        warnings: &mut Vec<String>,
    ) -> Result<Vec<Identity>, Failure> {
        let observations = if self.settings.mode == Mode::Rac {
            let main = main.and_then(|class| Exercise::of_main(before, &class));
            rac::examine(
                examiner,
                before,
                &main.into_iter().chain(self.tests(before, Shard::WHOLE)).collect::<Vec<_>>(),
            )?
        } else {
            let has_fault =
                |class: &String| after.iter().flat_map(|it| &it.members).any(|it| outline::is_within(it, class));
            let mut files = before.java_files(|_| true);
            files.retain(|&file| outline::top_level_names(before.program, file).iter().any(has_fault));
            self.examine_files(examiner, before, &files)?
        };
        if let Some(fault) = observations.faults.iter().find(|fault| fault.hides_more) {
            let cause = format!("{}: {}", fault.within, fault.message);
            warnings.push(format!(
                "the program before could not be checked in full, so old findings may count as new ({cause})"
            ));
        }
        let namer = Namer { program: before.program, history: None };
        Ok(observations.faults.iter().map(|fault| namer.identity(fault)).collect())
    }
}
