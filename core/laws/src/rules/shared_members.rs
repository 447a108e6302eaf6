//! The members that `extract-superclass` tries to move.

use crate::equality::Equality;
use crate::prelude::*;

/// The members to move, fields first: each as the key `field` or `method`, and its value.
pub(super) struct Members {
    pub keys: Vec<(&'static str, String)>,
    /// Whether the user named them, so that each must go.
    pub are_listed: bool,
}

impl Members {
    pub fn of(program: &Program, step: &Step, classes: &[ClassId]) -> Result<Members, Rejection> {
        let listed = select::list(step, "members");
        let mut keys = match &listed {
            Some(texts) => texts.iter().map(|text| listed_member(program, classes, text)).collect::<Result<_, _>>()?,
            None => classes.first().map_or(Vec::new(), |&first| candidates(program, first, &classes[1..])),
        };
        keys.sort_by_key(|(key, _)| *key);
        Ok(Members { keys, are_listed: listed.is_some() })
    }
}

fn listed_member(program: &Program, classes: &[ClassId], text: &str) -> Result<(&'static str, String), Rejection> {
    if classes.iter().any(|&class| select::field_named(program, class, "members", text).is_ok()) {
        return Ok(("field", text.to_owned()));
    }
    let mut methods: Vec<_> =
        classes.iter().map(|&class| select::method_named(program, class, "members", text)).collect();
    methods.sort_by_key(Result::is_err);
    let method = methods.into_iter().next().ok_or_else(|| Rejection::bad_key("classes", "the list is empty"))??;
    Ok(("method", select::method_spelling(program, method)))
}

/// The members of the first class that every other class has a namesake of.
fn candidates(program: &Program, first: ClassId, others: &[ClassId]) -> Vec<(&'static str, String)> {
    let has_field =
        |class: ClassId, name: Name| program.fields(class).into_iter().any(|field| program.field(field).name == name);
    let fields = program.fields(first).into_iter().map(|field| program.field(field).name);
    let fields =
        fields.filter(|&name| name != "serialVersionUID" && others.iter().all(|&other| has_field(other, name)));
    let is_shared = |&method: &MethodId| {
        let info = program.method(method);
        let has_namesake = |&other: &ClassId| !program.methods_named(other, info.name).is_empty();
        !info.flags.intersects(Flags::CONSTRUCTOR | Flags::IMPLICIT) && others.iter().all(has_namesake)
    };
    let methods = program
        .methods(first)
        .into_iter()
        .filter(is_shared)
        .map(|method| ("method", select::method_spelling(program, method)));
    fields.map(|name| ("field", name.to_string())).chain(methods).collect()
}

/// The method of a sibling class with the same header.
pub(super) fn namesake(program: &Program, method: MethodId, class: ClassId) -> Option<MethodId> {
    let mut named = program.methods_named(class, program.method(method).name).iter().copied();
    named.find(|&other| Equality::between(program, method.class, class).headers(method, other).is_ok())
}
