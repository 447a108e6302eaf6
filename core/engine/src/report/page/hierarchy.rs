//! The classes that a plan changed, before and after it.

use jmlaw_model::{ClassId, FileId, Program, Symbol};
use jmlaw_syntax::ClauseKind;
use serde::Serialize;

use crate::derivation::changed_files;

const CLAUSES: [(ClauseKind, &str); 3] = [
    (ClauseKind::Invariant, "invariant"),
    (ClauseKind::Constraint, "constraint"),
    (ClauseKind::Initially, "initially"),
];

#[derive(Serialize)]
pub(crate) struct Hierarchies {
    before: Vec<Class>,
    after: Vec<Class>,
}

#[derive(Clone, PartialEq, Serialize)]
struct Class {
    #[serde(flatten)]
    name: Name,
    /// None for `Object`, which says nothing.
    superclass: Option<Name>,
    interfaces: Vec<String>,
    /// Fields, class clauses and methods, spelt so that one that moved reads the same in both classes.
    members: Vec<String>,
}

#[derive(Clone, PartialEq, Serialize)]
struct Name {
    id: String,
    name: String,
}

impl Hierarchies {
    /// Leaves out a class that changed only within its members.
    pub fn of(before: &Program, after: &Program) -> Hierarchies {
        let files = changed_files(before, after);
        let [old, new] = [before, after].map(|program| classes(program, &files));
        let unlike =
            |these: &[Class], those: &[Class]| these.iter().filter(|it| !those.contains(it)).cloned().collect();
        Hierarchies { before: unlike(&old, &new), after: unlike(&new, &old) }
    }
}

fn classes(program: &Program, files: &[FileId]) -> Vec<Class> {
    let present = files.iter().filter(|&&file| program.has_file(file));
    present.flat_map(|&file| program.classes_in(file)).filter_map(|class| describe(program, class)).collect()
}

/// Nothing for a local or anonymous class.
fn describe(program: &Program, class: ClassId) -> Option<Class> {
    let superclass = program.superclass(class).filter(|&parent| parent != ClassId::object());
    Some(Class {
        name: name(program, class)?,
        superclass: superclass.and_then(|parent| name(program, parent)),
        interfaces: program.supertypes(class).interfaces.iter().map(|ty| program.show_type(ty)).collect(),
        members: members(program, class),
    })
}

fn name(program: &Program, class: ClassId) -> Option<Name> {
    Some(Name { id: program.qualified_name(class)?, name: program.show(Symbol::Class(class)) })
}

fn members(program: &Program, class: ClassId) -> Vec<String> {
    let owner = format!("{}.", program.show(Symbol::Class(class)));
    let label = |symbol: Symbol| {
        let shown = program.site(symbol).map(|_| program.show(symbol))?;
        Some(shown.strip_prefix(&owner).unwrap_or(&shown).to_owned())
    };
    let fields = program.fields(class).into_iter().map(Symbol::Field).filter_map(label);
    let methods = program.methods(class).into_iter().map(Symbol::Method).filter_map(label);
    let clauses = CLAUSES.into_iter().flat_map(|(kind, keyword)| {
        let predicates = program.own_clauses(class, kind).into_iter().filter_map(|clause| clause.predicate());
        predicates.map(move |predicate| {
            let words = predicate.text().split_whitespace().filter(|&word| word != "@");
            format!("{keyword} {}", words.collect::<Vec<_>>().join(" "))
        })
    });
    fields.chain(clauses).chain(methods).collect()
}
