//! JML's words. None is reserved: each is a keyword only where the parser looks for one.

use crate::ClauseKind;

/// Where a clause may stand.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Place {
    Class,
    /// Behind a field.
    Field,
    Case,
    /// In a specification case, or before a loop.
    CaseOrLoop,
    Loop,
    Statement,
}

/// What follows a clause's keyword.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Shape {
    /// One expression, which may have a name before it.
    Predicate,
    /// A predicate, then what the given word or symbol brings in.
    PredicateThen(&'static str),
    /// Expressions or locations, then what the given word or symbol brings in.
    ListThen(&'static str),
    List,
    /// A list that may be empty.
    OptionalList,
    Types,
    Methods,
    Constraint,
    Represents,
    Signals,
    Binding,
    Statement,
    /// Blocks with `or` between them.
    Alternatives,
    /// Words that refer to nothing.
    Words,
    /// The keyword stands alone.
    Nothing,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct ClauseSyntax {
    pub kind: ClauseKind,
    pub place: Place,
    pub shape: Shape,
}

pub(crate) fn clause(word: &str) -> Option<ClauseSyntax> {
    use ClauseKind as Kind;
    let (kind, place, shape) = match canonical(word).0 {
        "invariant" => (Kind::Invariant, Place::Class, Shape::Predicate),
        "constraint" => (Kind::Constraint, Place::Class, Shape::Constraint),
        "initially" => (Kind::Initially, Place::Class, Shape::Predicate),
        "axiom" => (Kind::Axiom, Place::Class, Shape::Predicate),
        "represents" => (Kind::Represents, Place::Class, Shape::Represents),
        "readable" | "writable" => (Kind::Other, Place::Class, Shape::ListThen("if")),
        "monitors_for" => (Kind::Other, Place::Class, Shape::Represents),
        "in" => (Kind::In, Place::Field, Shape::List),
        "maps" => (Kind::Maps, Place::Field, Shape::ListThen("\\into")),

        "requires" => (Kind::Requires, Place::Case, Shape::PredicateThen("else")),
        "recommends" => (Kind::Other, Place::Case, Shape::PredicateThen("else")),
        "ensures" => (Kind::Ensures, Place::Case, Shape::Predicate),
        "signals" => (Kind::Signals, Place::Case, Shape::Signals),
        "signals_only" => (Kind::SignalsOnly, Place::Case, Shape::Types),
        "assignable" => (Kind::Assignable, Place::CaseOrLoop, Shape::List),
        "accessible" => (Kind::Accessible, Place::Case, Shape::List),
        "old" | "forall" => (Kind::Binding, Place::Case, Shape::Binding),
        "diverges" | "when" | "returns" | "continues" | "breaks" => (Kind::Other, Place::Case, Shape::Predicate),
        "measured_by" | "duration" | "working_space" => (Kind::Other, Place::Case, Shape::ListThen("if")),
        "captures" | "invariants" => (Kind::Other, Place::Case, Shape::List),
        "callable" => (Kind::Other, Place::Case, Shape::Methods),
        "behaviors" => (Kind::Other, Place::Case, Shape::Words),
        "model_program" => (Kind::Other, Place::Case, Shape::Statement),

        "loop_invariant" => (Kind::LoopInvariant, Place::Loop, Shape::Predicate),
        "loop_assignable" => (Kind::Assignable, Place::Loop, Shape::List),
        "decreases" => (Kind::Decreases, Place::CaseOrLoop, Shape::List),

        "assert" => (Kind::Assert, Place::Statement, Shape::PredicateThen(":")),
        "assume" => (Kind::Assume, Place::Statement, Shape::PredicateThen(":")),
        "check" => (Kind::Other, Place::Statement, Shape::PredicateThen(":")),
        "set" => (Kind::Set, Place::Statement, Shape::Statement),
        "debug" => (Kind::Other, Place::Statement, Shape::Statement),
        "hence_by" | "use" | "comment" | "havoc" => (Kind::Other, Place::Statement, Shape::List),
        "show" | "print" | "split" | "reachable" | "unreachable" | "halt" | "inlined_loop" => {
            (Kind::Other, Place::Statement, Shape::OptionalList)
        }
        "choose" | "choose_if" => (Kind::Other, Place::Statement, Shape::Alternatives),
        "begin" | "end" => (Kind::Other, Place::Statement, Shape::Nothing),
        _ => return None,
    };
    Some(ClauseSyntax { kind, place, shape })
}

/// The usual spelling of a keyword, and whether it had `_redundantly` behind it.
pub(crate) fn canonical(word: &str) -> (&str, bool) {
    let stem = word.strip_suffix("_redundantly");
    let usual = match stem.unwrap_or(word) {
        "pre" => "requires",
        "post" => "ensures",
        "exsures" | "throws" => "signals",
        "throws_only" => "signals_only",
        "modifies" | "modifiable" | "assigns" | "writes" => "assignable",
        "reads" => "accessible",
        "maintaining" | "maintains" => "loop_invariant",
        "decreasing" | "loop_decreases" | "loop_variant" => "decreases",
        "loop_modifies" | "loop_assigns" | "loop_writes" => "loop_assignable",
        "inline_loop" => "inlined_loop",
        "behaviour" => "behavior",
        "behaviours" => "behaviors",
        "normal_behaviour" => "normal_behavior",
        "exceptional_behaviour" => "exceptional_behavior",
        "abrupt_behaviour" => "abrupt_behavior",
        "feasible_behaviour" => "feasible_behavior",
        "skip_esc" => "skipesc",
        "skip_rac" => "skiprac",
        other => other,
    };
    (usual, stem.is_some())
}

/// Whether the word opens a heavyweight case.
pub(crate) fn is_behavior(word: &str) -> bool {
    let word = canonical(word).0;
    matches!(word, "behavior" | "normal_behavior" | "exceptional_behavior" | "abrupt_behavior" | "feasible_behavior")
        || matches!(word, "example" | "normal_example" | "exceptional_example")
}

/// Whether the cases behind the word add nothing to a specification's meaning.
pub(crate) fn opens_redundant_cases(word: &str) -> bool {
    matches!(word, "implies_that" | "for_example")
}

/// Whether the word opens a note to the checker about one line of code, which may stand anywhere.
pub(crate) fn is_line_annotation(word: &str) -> bool {
    matches!(word, "allow" | "forbid" | "ignore" | "nowarn")
}

pub(crate) fn is_initializer(word: &str) -> bool {
    matches!(word, "initializer" | "static_initializer")
}

#[rustfmt::skip]
pub(crate) fn is_java_modifier(word: &str) -> bool {
    matches!(
        word,
        "public" | "protected" | "private" | "static" | "final" | "abstract" | "native" | "synchronized"
            | "transient" | "volatile" | "strictfp" | "default"
    )
}

#[rustfmt::skip]
pub(crate) fn is_jml_modifier(word: &str) -> bool {
    is_type_modifier(word) || matches!(
        canonical(word).0,
        "pure" | "spec_pure" | "strictly_pure" | "no_state" | "heap_free" | "two_state" | "function" | "helper"
            | "model" | "ghost" | "instance" | "spec_public" | "spec_protected" | "nullable_by_default"
            | "non_null_by_default" | "monitored" | "uninitialized" | "captured" | "extract" | "inline" | "immutable"
            | "peer" | "rep" | "readonly" | "query" | "secret" | "code" | "code_java_math" | "code_safe_math"
            | "code_bigint_math" | "spec_java_math" | "spec_safe_math" | "spec_bigint_math" | "skipesc" | "skiprac"
    )
}

/// The modifiers that may stand inside a type.
pub(crate) fn is_type_modifier(word: &str) -> bool {
    matches!(word, "nullable" | "non_null" | "non_null_elements" | "\\peer" | "\\rep" | "\\readonly")
}

/// Whether a clause, a specification or a declaration in JML can start with the word.
pub(crate) fn starts_jml(word: &str) -> bool {
    // `//@throws E` is far more often a Javadoc tag that was commented out.
    clause(word).is_some() && word != "throws"
        || is_jml_modifier(word)
        || is_java_modifier(word)
        || is_behavior(word)
        || opens_redundant_cases(word)
        || is_initializer(word)
        || matches!(word, "also" | "refining")
}

#[rustfmt::skip]
pub(crate) fn is_jml_type(word: &str) -> bool {
    matches!(
        word,
        "\\bigint" | "\\real" | "\\TYPE" | "\\string" | "\\seq" | "\\set" | "\\map" | "\\array" | "\\range"
            | "\\datagroup" | "\\locset" | "\\intset" | "\\intmap"
    )
}

#[rustfmt::skip]
pub(crate) fn is_quantifier(word: &str) -> bool {
    matches!(
        word,
        "\\forall" | "\\exists" | "\\sum" | "\\product" | "\\max" | "\\min" | "\\num_of" | "\\choose" | "\\choosex"
            | "\\let"
    )
}
