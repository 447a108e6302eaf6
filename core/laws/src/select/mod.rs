//! From the keys of a step to what they name, and back.

mod classes;
mod code;
mod members;
mod steps;
mod ties;
mod types;
mod values;

pub(crate) use classes::{class, class_named, class_node, classes, direct_subclass, source_superclass, spelling};
pub(crate) use code::{code, code_in, holder};
pub(crate) use members::{
    choose, declaration, declarations, field, field_named, method, method_named, method_spelling, parameter,
    signature_spelling, specifying_declaration,
};
pub(crate) use ties::{clauses_naming, is_class_promise, tied_fields};
pub(crate) use types::{TypeReader, ty, type_text};
pub(crate) use values::{flag, fragment, identifier, list, optional_text, position, text, visibility};

pub(crate) use crate::edit::visibility_word;

use crate::framework::{Key, Shape};

pub(crate) const CLASS: Key = Key::text("class");
pub(crate) const FIELD: Key = Key::text("field");
pub(crate) const METHOD: Key = Key::text("method");
pub(crate) const TO: Key = Key::text("to");
pub(crate) const CODE: Key = Key::text("code");
pub(crate) const OCCURRENCE: Key = Key::required("occurrence", Shape::TextOrPosition).optional();

/// The end of a message that offers the nearest name.
pub(crate) fn suggestion<'a>(word: &str, candidates: impl IntoIterator<Item = &'a str>) -> String {
    crate::nearest(word, candidates).map_or(String::new(), |name| format!("; did you mean `{name}`?"))
}
