//! The catalogue: one file a law, one file a rule. This crate does no I/O.

mod catalogue;
mod class_specs;
mod classes;
mod constructors;
mod edit;
mod equality;
mod fields;
mod framework;
mod headers;
mod hierarchy;
mod method_specs;
mod methods;
mod nullity;
mod rules;
mod select;
mod statements;
mod suggestions;
mod wording;

pub use catalogue::{catalogue, general_provisos, nearest};
pub use edit::{Intent, Rewrite};
pub use framework::{
    Applied, Cause, Entry, Failure, Guard, Halt, Key, ProvisoEntry, Run, Shape, Spot, Step, Unmet, Value,
};
pub use rules::tidy::leftovers;
pub use suggestions::{Suggestion, suggestions};
pub use wording::Restoration;

/// What the file of a law or rule needs.
mod prelude {
    pub(crate) use jmlaw_model::{
        ClassId, Cursor, FieldId, Flags, MethodId, Place, Program, Receiver, Site, Symbol, Type, Visibility,
    };
    pub(crate) use jmlaw_syntax::{ClassKind, Language, Name, Node, Precedence, Span};

    pub(crate) use crate::edit::{Code, Edits, Slot, code, layout};
    pub(crate) use crate::framework::{
        AnyLaw, Failure, Halt, Key, Law, Proviso, Rejection, Rule, Run, Shape, Step, proved, proviso, shown, uses,
    };
    pub(crate) use crate::select::{self, CLASS, CODE, FIELD, METHOD, OCCURRENCE, TO};
}
