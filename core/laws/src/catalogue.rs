//! The one registry of laws and rules.

use crate::framework::{AnyLaw, Entry, Rule};
use crate::{class_specs, classes, constructors, fields, headers, method_specs, methods, nullity, rules, statements};

const GROUPS: &[&[&dyn AnyLaw]] = &[
    classes::LAWS,
    fields::LAWS,
    methods::LAWS,
    headers::LAWS,
    nullity::LAWS,
    constructors::LAWS,
    statements::LAWS,
    class_specs::LAWS,
    method_specs::LAWS,
    crate::wording::LAWS,
];

fn laws() -> impl Iterator<Item = &'static dyn AnyLaw> {
    GROUPS.iter().copied().flatten().copied()
}

pub(crate) fn law(name: &str) -> Option<&'static dyn AnyLaw> {
    laws().find(|law| law.name() == name)
}

pub(crate) fn rule(name: &str) -> Option<&'static Rule> {
    rules::RULES.iter().find(|rule| rule.name == name)
}

/// Those of the provisos that a step of the law may assume.
pub(crate) fn assumable_in(name: &str, provisos: &[String]) -> Vec<String> {
    let Some(law) = law(name).filter(|_| !provisos.is_empty()) else { return Vec::new() };
    let open = law.entry().provisos.into_iter().chain(general_provisos::ALL.iter().copied());
    open.filter(|it| it.is_assumable && provisos.iter().any(|name| name == it.name))
        .map(|it| it.name.to_owned())
        .collect()
}

/// Every law and built-in rule. A law's provisos are its own, without [`general_provisos::ALL`].
pub fn catalogue() -> Vec<Entry> {
    laws().map(AnyLaw::entry).chain(rules::RULES.iter().map(Rule::entry)).collect()
}

/// What the guard checks after every law.
pub mod general_provisos {
    use crate::ProvisoEntry;

    const fn proviso(name: &'static str, is_assumable: bool, statement: &'static str) -> ProvisoEntry {
        ProvisoEntry { name, statement, is_assumable }
    }

    pub const EDITABLE: ProvisoEntry =
        proviso("sources-are-editable", false, "No generated source changes, and no two files get one path.");
    pub const BINDINGS: ProvisoEntry =
        proviso("names-keep-their-meaning", false, "Every name and call means what it meant, on the same object.");
    pub const OPERANDS: ProvisoEntry =
        proviso("operators-keep-their-meaning", false, "Every operator works on the types that it worked on.");
    pub const DISPATCH: ProvisoEntry =
        proviso("objects-keep-their-methods", false, "Every object runs the same body for each method.");
    pub const CLASSES: ProvisoEntry = proviso(
        "classes-keep-their-state",
        false,
        "No interface initialises at another moment, and no local class is copied, where that shows.",
    );
    pub const COMPILES: ProvisoEntry =
        proviso("result-compiles", false, "The result has nothing new that javac or OpenJML would reject.");
    pub const API: ProvisoEntry = proviso("api-is-kept", false, "A type listed in `api` offers all that it offered.");
    pub const PLATFORM: ProvisoEntry = proviso(
        "derived-members-are-kept",
        false,
        "No member that a tool derives from a declaration is lost or changed.",
    );
    pub const REFLECTION: ProvisoEntry = proviso(
        "not-used-by-reflection",
        true,
        "No string, resource or framework finds a changed declaration by its name.",
    );
    pub const OTHER_LANGUAGES: ProvisoEntry =
        proviso("not-used-by-other-languages", true, "No Kotlin, Groovy or Scala source names a changed declaration.");
    pub const SERIAL_FORM: ProvisoEntry =
        proviso("serial-form-is-kept", true, "Every `Serializable` class keeps its serial form.");

    pub const ALL: &[ProvisoEntry] = &[
        EDITABLE,
        BINDINGS,
        OPERANDS,
        DISPATCH,
        CLASSES,
        COMPILES,
        API,
        PLATFORM,
        REFLECTION,
        OTHER_LANGUAGES,
        SERIAL_FORM,
    ];
}

/// The candidate that the word is most likely a misspelling of.
pub fn nearest<'a>(word: &str, candidates: impl IntoIterator<Item = &'a str>) -> Option<&'a str> {
    let word = word.to_lowercase();
    let likeness = |candidate: &str| strsim::normalized_damerau_levenshtein(&word, &candidate.to_lowercase());
    let scored = candidates.into_iter().map(|candidate| (likeness(candidate), candidate));
    scored.filter(|(score, _)| *score >= 0.4).min_by(|a, b| b.0.total_cmp(&a.0)).map(|(_, candidate)| candidate)
}
