//! The source text of terms, for counterexamples.

use jmlaw_model::Cursor;
use rustc_hash::FxHashSet;

use super::values::{Kind, real_of_rank};
use super::{Evaluator, is_code};
use crate::logic::Term;

pub(crate) struct Label {
    pub term: Term,
    text: String,
    kind: Kind,
}

impl Label {
    pub fn show(&self, value: i128) -> String {
        let shown = match self.kind {
            Kind::Boolean => (value != 0).to_string(),
            Kind::Integral(_) => value.to_string(),
            Kind::Real => format!("{:?}", real_of_rank(value)),
            Kind::Reference | Kind::Other => if value == 0 { "null" } else { "not null" }.to_owned(),
        };
        format!("`{}` is {shown}", self.text)
    }
}

impl Evaluator<'_> {
    pub(super) fn label(&mut self, node: Cursor, term: &Term, kind: Kind) {
        if self.call_depth > 0 || !term.is_closed() || node.text().contains('\n') {
            return;
        }
        let is_old = !is_code(node) && node.ancestors().any(super::jml::is_old);
        let text = if is_old { format!("\\old({})", node.text()) } else { node.text().to_owned() };
        self.labels.retain(|label| label.text != text);
        if self.labels.iter().all(|label| label.term != *term || term.as_number().is_some()) {
            self.labels.push(Label { term: term.clone(), text, kind });
        }
    }

    /// Those whose terms the formula holds.
    pub fn labels_in(&self, formula: &Term) -> Vec<&Label> {
        let present: FxHashSet<_> = formula.subterms().into_iter().collect();
        self.labels.iter().filter(|label| present.contains(&label.term) || label.term.as_number().is_some()).collect()
    }
}
