//! Puts a formula to z3, in SMT-LIB.

use std::fmt::Write;

use jmlaw_model::SmtSolver;
use rustc_hash::FxHashMap;

use super::search::{Search, UNMODELLED};
use super::term::{Function, Shape, Sort, Term};

/// A bound on z3's work that, unlike a time limit, gives the same answer on every machine.
const RESOURCE_LIMIT: u32 = 5_000_000;

/// Java's quotient rounds towards zero, and SMT-LIB's so that the remainder is not negative.
const QUOTIENT: &str = "(define-fun quotient ((a Int) (b Int)) Int (ite (>= a 0) (div a b) (- (div (- a) b))))";

/// Absent if z3 cannot be run.
pub(crate) fn ask(solver: &dyn SmtSolver, formula: &Term, watched: &[Term]) -> Option<Search> {
    let mut script = Script::default();
    formula.subterms().into_iter().for_each(|term| script.add(term));
    let shown = |term: &Term| script.names.get(term).map(|name| format!("(eval {name} :completion true)\n"));
    let questions: String = watched.iter().filter_map(shown).collect();
    let (text, goal) = (&script.text, &script.names[formula]);
    let answer = solver.run(&format!(
        "(set-option :rlimit {RESOURCE_LIMIT})\n{QUOTIENT}\n{text}(assert {goal})\n(check-sat)\n{questions}"
    ))?;
    let mut lines = answer.lines();
    Some(match lines.next() {
        Some("unsat") => Search::Impossible,
        Some("sat") if script.functions.keys().any(|function| function.is_approximate) => Search::Undecided(UNMODELLED),
        Some("sat") => {
            let value = |term| script.names.get(term).and_then(|_| read_value(lines.next()?));
            Search::Found(watched.iter().map(value).collect())
        }
        _ => Search::Undecided("z3 found no answer within its limits"),
    })
}

#[derive(Default)]
struct Script {
    text: String,
    /// A closed term has a name; one under a quantifier is written out.
    names: FxHashMap<Term, String>,
    functions: FxHashMap<Function, String>,
}

impl Script {
    /// Its operands must have been added.
    fn add(&mut self, term: &Term) {
        let operands: String = term.shape().operands().iter().map(|&it| format!(" {}", self.names[it])).collect();
        let written = match term.shape() {
            Shape::Truth(value) => value.to_string(),
            Shape::Number(value) => number(*value),
            Shape::Bound(level) => format!("b{level}"),
            Shape::Not(_) => format!("(not{operands})"),
            Shape::And(..) => format!("(and{operands})"),
            Shape::AtMost(..) => format!("(<={operands})"),
            Shape::ForAll(level, _) => format!("(forall ((b{level} Int)){operands})"),
            Shape::Sum(..) => format!("(+{operands})"),
            Shape::Product(..) => format!("(*{operands})"),
            Shape::Floor(_, divisor) => format!("(div{operands} {divisor})"),
            Shape::Quotient(..) => format!("(quotient{operands})"),
            Shape::Choice(..) => format!("(ite{operands})"),
            Shape::Apply(function, arguments) if arguments.is_empty() => self.declare(function, 0),
            Shape::Apply(function, arguments) => format!("({}{operands})", self.declare(function, arguments.len())),
        };
        if !term.is_closed() {
            self.names.insert(term.clone(), written);
            return;
        }
        let name = format!("t{}", self.names.len());
        let _ = writeln!(self.text, "(define-fun {name} () {} {written})", sort(term.is_boolean()));
        if let Shape::Apply(Function { sort: Sort::Integer(Some((least, greatest))), .. }, _) = term.shape() {
            let _ = writeln!(self.text, "(assert (<= {} {name} {}))", number(*least), number(*greatest));
        }
        self.names.insert(term.clone(), name);
    }

    fn declare(&mut self, function: &Function, arity: usize) -> String {
        let fresh = format!("f{}", self.functions.len());
        let declare = || {
            let _ = writeln!(
                self.text,
                "(declare-fun {fresh} ({}) {})",
                "Int ".repeat(arity),
                sort(function.sort == Sort::Boolean)
            );
            fresh
        };
        self.functions.entry(function.clone()).or_insert_with(declare).clone()
    }
}

fn sort(is_boolean: bool) -> &'static str {
    if is_boolean { "Bool" } else { "Int" }
}

fn number(value: i128) -> String {
    if value < 0 { format!("(- {})", value.unsigned_abs()) } else { value.to_string() }
}

fn read_value(line: &str) -> Option<i128> {
    line.parse::<bool>().map(i128::from).or_else(|_| line.replace(['(', ')', ' '], "").parse()).ok()
}
