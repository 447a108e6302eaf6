//! What comes of a step.

use std::path::PathBuf;
use std::sync::Arc;

use jmlaw_laws::Step;
use jmlaw_model::{Place, Program, Source};
use jmlaw_syntax::Span;

/// A piece of a file, to show. It is in the user's own text wherever the piece stood there.
#[derive(Clone, Debug)]
pub struct Excerpt {
    pub path: PathBuf,
    /// The whole file.
    pub text: Arc<str>,
    pub span: Span,
    /// Whether an earlier step wrote the piece, so that `text` is not what the user's file holds.
    pub is_rewritten: bool,
}

impl Excerpt {
    pub(crate) fn of(program: &Program, place: Place) -> Excerpt {
        FileText::of(program, program.source(place.file)).excerpt(place.span)
    }
}

/// One version of a file.
#[derive(Clone, Debug)]
pub struct FileText {
    pub path: PathBuf,
    pub text: Arc<str>,
}

impl FileText {
    /// The source may be that of any version of the program.
    pub(super) fn of(program: &Program, source: &Source) -> FileText {
        FileText { path: program.world().roots[source.root].path.join(&source.path), text: source.text.clone() }
    }

    pub(super) fn excerpt(self, span: Span) -> Excerpt {
        Excerpt { path: self.path, text: self.text, span, is_rewritten: false }
    }
}

/// One law that was applied.
#[derive(Clone, Debug)]
pub struct AppliedLaw {
    pub step: Step,
    /// The provisos that hold.
    pub held: Vec<&'static str>,
    /// Those of them that are logic, each with the prover that decided it.
    pub provers: Vec<(&'static str, &'static str)>,
    /// The provisos that were not shown to hold, and that the user vouches for.
    pub assumed: Vec<Objection>,
    /// What the user should know, such as a new proof obligation.
    pub notes: Vec<String>,
    /// The steps that, run on its result, take it back.
    pub undo: Vec<Step>,
    /// Each file that it touched, before and after; a new or deleted file lacks one.
    pub changes: Vec<[Option<FileText>; 2]>,
}

/// A proviso that does not hold, or cannot be shown to.
#[derive(Clone, Debug)]
pub struct Objection {
    pub proviso: &'static str,
    pub why: String,
    pub excerpt: Option<Excerpt>,
    /// The steps that would remove it.
    pub prepare: Vec<Step>,
    pub is_assumable: bool,
}

/// Why a step was not applied.
#[derive(Clone, Debug)]
pub enum Stop {
    /// `law` is the step itself or, for a rule, the law or rule in it that was refused.
    Refused { law: Step, objections: Vec<Objection> },
    /// The value of `key` names nothing, or is malformed. `message` includes the nearest name.
    BadKey { key: &'static str, message: String },
    /// A source that the step needs does not parse.
    BadSource { message: String, excerpt: Excerpt },
    /// A fault of jmlaw's own.
    Internal(String),
}
