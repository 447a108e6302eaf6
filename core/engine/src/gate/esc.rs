//! The mode `esc`: one process proves the methods of one file, and every one of them must be accounted for.

use jmlaw_model::{Cursor, FileId, Place};

use super::check;
use super::examiner::{Answer, Examiner, Job, broke};
use super::observation::{Checked, Fault, NO_ANSWER, Observations, Status, TIMEOUT};
use super::openjml::{Outcome, Proof, Severity};
use super::outline::{self, Signature};
use super::side::Side;
use crate::derivation::Excerpt;
use crate::failure::{Failure, Problem};

pub(super) fn examine(examiner: &Examiner<'_>, side: &Side<'_>, targets: &[FileId]) -> Result<Observations, Failure> {
    let well_formed = check::examine(examiner, side, targets)?;
    let mut observations = Observations { faults: well_formed.faults, ..Observations::default() };
    if observations.is_incomplete() {
        return Ok(observations);
    }
    if let Some((file, error)) = side.program.syntax_errors().into_iter().find(|(file, _)| targets.contains(file)) {
        let problem = Problem::new(format!("jmlaw cannot list the methods to prove: {}", error.message));
        return Err(problem.at(Excerpt::of(side.program, Place { file, span: error.span })).into());
    }
    let files: Vec<FileId> =
        targets.iter().copied().filter(|&it| outline::classes(side.program, it).count() > 0).collect();
    let jobs: Vec<Job> = files.iter().map(|&file| job(examiner, side, file)).collect();
    for (&file, answer) in files.iter().zip(examiner.run_all(side, &jobs)?) {
        observations.cached_files += usize::from(answer.is_cached);
        // JML under the key `ESC` is first read here.
        let errors: Vec<_> =
            answer.transcript.messages.iter().filter(|it| it.severity == Severity::Error).cloned().collect();
        if errors.is_empty() {
            Account { side, file, answer: &answer, observations: &mut observations }.settle()?;
        } else {
            check::add_complaints(examiner, side, &errors, &mut observations);
        }
    }
    Ok(observations)
}

fn job(examiner: &Examiner<'_>, side: &Side<'_>, file: FileId) -> Job {
    // OpenJML would prove every source that it reads.
    let pattern = |class: String| format!("{}[.].*;", class.replace('.', "[.]").replace('$', "[$]"));
    let methods: String = outline::leading_names(side.program, file).into_iter().map(pattern).collect();
    let timeout = examiner.settings.timeout.as_secs().to_string();
    let options = ["--esc", "--progress", "--check-feasibility=basic", "--timeout", &timeout, "--method", &methods];
    let contracts = side.dependencies.to_prove(file).into_iter().map(|it| (it, side.dependencies.contract_digest(it)));
    Job {
        title: format!("proving {}", side.name(file)),
        options: options.map(String::from).into(),
        files: side.dependencies.to_compile(&[file]),
        inputs: contracts.chain([(file, side.dependencies.text_digest(file))]).collect(),
    }
}

/// Sets the proofs that OpenJML reports against the methods that one file has.
struct Account<'a, 'p> {
    side: &'a Side<'p>,
    file: FileId,
    answer: &'a Answer,
    observations: &'a mut Observations,
}

impl<'p> Account<'_, 'p> {
    fn settle(mut self) -> Result<(), Failure> {
        let Answer { run, transcript, .. } = self.answer;
        let mut open = outline::provable_methods(self.side.program, self.file);
        let is_asked_for = |proof: &&Proof| !matches!(&proof.outcome, Outcome::Skipped(why) if why.contains("-method"));
        for proof in transcript.proofs.iter().filter(is_asked_for) {
            if let Some(member) = self.claim(proof, &mut open) {
                self.add_proof(proof, member);
            } else if self.is_own(proof) && !matches!(proof.outcome, Outcome::Proved | Outcome::Skipped(_)) {
                return Err(self.unreadable(&format!("failed on `{}`, which jmlaw cannot find", proof.signature)));
            }
        }
        if run.exit_code.is_none() {
            open.into_iter().for_each(|method| self.add_cut_short(method));
            return Ok(());
        }
        let is_unfinished = transcript.proofs.iter().any(|proof| proof.outcome == Outcome::Unfinished);
        let is_astray = transcript.messages.iter().any(|message| message.severity == Severity::Verify);
        match open.first() {
            Some(&method) => Err(self.unreadable(&format!("gave no result for `{}`", outline::key(method)))),
            None if is_unfinished || is_astray || transcript.total_methods.is_none() => {
                Err(self.unreadable("gave output that jmlaw cannot read"))
            }
            None => Ok(()),
        }
    }

    fn unreadable(&self, what: &str) -> Failure {
        let what = format!("{what} while proving {}", self.side.name(self.file));
        broke(&what, &self.answer.run).help("leave the class out with `exclude` under `[verify]`").broken()
    }

    fn is_own(&self, proof: &Proof) -> bool {
        let names = outline::top_level_names(self.side.program, self.file);
        names.iter().any(|class| outline::is_within(&proof.signature, class))
    }

    /// The method that the proof is of, which is then no longer open; or the class, for an implicit constructor.
    fn claim(&self, proof: &Proof, open: &mut Vec<Cursor<'p>>) -> Option<Cursor<'p>> {
        let names = outline::leading_names(self.side.program, self.file);
        names.iter().find(|class| outline::is_within(&proof.signature, class))?;
        let signature = Signature::read(&proof.signature);
        let failure = proof.messages.iter().find_map(|message| self.side.place(message.place.as_ref()?));
        let fit = |member: Cursor<'_>| {
            let holds_failure = failure.is_some_and(|at| at.file == self.file && member.span().contains(at.span));
            Some((signature.fit(member)?, holds_failure))
        };
        let fitting = open.iter().enumerate().filter_map(|(position, &method)| Some((fit(method)?, position)));
        match fitting.rev().max_by_key(|(fit, _)| *fit) {
            Some((_, position)) => Some(open.remove(position)),
            None => {
                outline::classes(self.side.program, self.file).filter(|&it| fit(it).is_some()).max_by_key(|&it| fit(it))
            }
        }
    }

    fn add_proof(&mut self, proof: &Proof, member: Cursor<'_>) {
        let name = proof.signature.clone();
        let counts = |fault: &Fault| fault.kind != "Warning";
        let mut faults: Vec<Fault> =
            proof.messages.iter().map(|it| Fault::of(self.side, it, &name)).filter(counts).collect();
        let (status, unexplained) = match &proof.outcome {
            Outcome::Unfinished => return self.add_cut_short(member),
            Outcome::Skipped(reason) => (Status::Skipped(reason.clone()), None),
            Outcome::Proved if faults.is_empty() => (Status::Passed, None),
            Outcome::TimedOut => (Status::TimedOut, Some((TIMEOUT, NO_ANSWER))),
            Outcome::Infeasible => (Status::Failed, Some(("Infeasible", "its assumptions contradict one another"))),
            _ => (Status::Failed, Some(("NotProved", "OpenJML cannot prove it"))),
        };
        if faults.is_empty() {
            faults.extend(unexplained.map(|(kind, message)| Fault::new(kind, message, &name)));
        }
        for fault in faults {
            let place = fault.place.or(Some(member.name_place()));
            self.observations.add_fault(Fault { proved: Some(member.site), place, ..fault });
        }
        self.observations.checked.push(Checked { name, status });
    }

    fn add_cut_short(&mut self, member: Cursor<'_>) {
        let name = outline::key(member);
        let fault = Fault::new(TIMEOUT, "`deadline` under `[verify]` ended OpenJML before it was proved", &name);
        let place = Some(member.name_place());
        self.observations.add_fault(Fault { proved: Some(member.site), place, hides_more: true, ..fault });
        self.observations.checked.push(Checked { name, status: Status::TimedOut });
    }
}
