//! The derivation as text: each step, the laws of each rule, and each proviso with its verdict.

use jmlaw_laws::{Entry, general_provisos};

use super::{Report, statement};
use crate::derivation::Objection;
use crate::failure::Failure;
use crate::plan::{PlannedStep, inline_step};

pub(super) fn text(report: &Report) -> String {
    let mut text = Explanation { catalogue: jmlaw_laws::catalogue(), lines: Vec::new() };
    for step in &report.applied {
        text.add_heading(&step.planned);
        for (index, law) in step.laws.iter().enumerate() {
            if !step.planned.is_law {
                text.lines.push(format!("  {}. {}", index + 1, inline_step(&law.step)));
            }
            for proviso in &law.held {
                let prover = law.provers.iter().find(|(proved, _)| proved == proviso);
                text.add_held(&law.step.name, proviso, prover.map(|(_, prover)| *prover));
            }
            law.assumed.iter().for_each(|objection| text.add_objection("assumed", objection));
            law.notes.iter().for_each(|note| text.add_verdict("note", note));
        }
    }
    if let Some(Failure::Refused(refusal)) = &report.failure {
        text.add_heading(&refusal.planned);
        if !refusal.planned.is_law {
            text.lines.push(format!("  stops at {}", inline_step(&refusal.law)));
        }
        refusal.objections.iter().for_each(|objection| text.add_objection("fails", objection));
    }
    if !report.applied.is_empty() {
        text.add_general_provisos();
    }
    text.lines.iter().map(|line| format!("{line}\n")).collect()
}

struct Explanation {
    catalogue: Vec<Entry>,
    lines: Vec<String>,
}

impl Explanation {
    fn add_heading(&mut self, planned: &PlannedStep) {
        if !self.lines.is_empty() {
            self.lines.push(String::new());
        }
        let calls: String = planned.calls.iter().map(|call| format!("{} > ", call.rule)).collect();
        self.lines.push(format!("Step {}: {calls}{}", planned.number, inline_step(&planned.step)));
    }

    fn add_general_provisos(&mut self) {
        self.lines.extend([String::new(), "After each law, unless assumed above:".to_owned()]);
        general_provisos::ALL.iter().for_each(|proviso| self.add_held("", proviso.name, None));
    }

    fn add_held(&mut self, law: &str, proviso: &str, prover: Option<&str>) {
        let demand = statement(&self.catalogue, law, proviso).map(|demand| format!(": {demand}"));
        let by = prover.map(|prover| format!(" (by {prover})")).unwrap_or_default();
        self.add_verdict("holds", &format!("{proviso}{by}{}", demand.unwrap_or_default()));
    }

    fn add_objection(&mut self, verdict: &str, objection: &Objection) {
        self.add_verdict(verdict, &format!("{}: {}", objection.proviso, objection.why));
    }

    fn add_verdict(&mut self, verdict: &str, text: &str) {
        self.lines.push(format!("     {verdict:<8} {text}"));
    }
}
