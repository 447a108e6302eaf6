//! Reads and rewrites the predicate of any clause: its conjuncts, and the guard `this instanceof C`.

use jmlaw_syntax::{BinaryOp, Primitive};

use crate::prelude::*;

/// Text for an expression, and how tightly it binds.
#[derive(Clone)]
pub(crate) struct Formula {
    code: Code,
    precedence: Precedence,
    /// JML does not let `==>` and `<==` stand together without parentheses.
    is_reverse_implication: bool,
}

impl Formula {
    pub fn new(code: Code, precedence: Precedence) -> Formula {
        Formula { code, precedence, is_reverse_implication: false }
    }

    pub fn copy(expression: Cursor) -> Formula {
        let inner = expression.without_parentheses();
        // A quantifier keeps its parentheses.
        let inner = if matches!(inner.node(), Node::Quantified { .. }) { inner.with_parentheses() } else { inner };
        Formula {
            code: Code::copy(inner),
            precedence: inner.tree.precedence(inner.site.node),
            is_reverse_implication: matches!(inner.node(), Node::Binary { op: BinaryOp::ImpliedBy, .. }),
        }
    }

    /// `this instanceof C`
    pub fn type_test(class: ClassId) -> Formula {
        Formula::new(code!["this instanceof ", Type::raw(class)], Precedence::Relation)
    }

    /// `true` if there are none.
    pub fn all(parts: impl IntoIterator<Item = Formula>) -> Formula {
        let all = parts.into_iter().reduce(|all, next| all.joined(" && ", next, Precedence::And));
        all.unwrap_or_else(|| Formula::new(code!["true"], Precedence::Primary))
    }

    pub fn or(self, other: Formula) -> Formula {
        // `a && b || c` is right, but reads badly.
        let clear =
            |it: Formula| it.operand(if it.precedence == Precedence::Or { Precedence::Or } else { Precedence::BitOr });
        Formula::new(code![clear(self), " || ", clear(other)], Precedence::Or)
    }

    pub fn implies(self, other: Formula) -> Formula {
        let least = if other.is_reverse_implication { Precedence::Or } else { Precedence::Implication };
        Formula::new(code![self.operand(Precedence::Or), " ==> ", other.operand(least)], Precedence::Implication)
    }

    pub fn old(self) -> Formula {
        Formula::new(code!["\\old(", self.code, ")"], Precedence::Primary)
    }

    fn joined(self, operator: &str, other: Formula, precedence: Precedence) -> Formula {
        Formula::new(code![self.operand(precedence), operator, other.operand(precedence)], precedence)
    }

    /// In parentheses if it binds less tightly than `required`.
    pub fn operand(&self, required: Precedence) -> Code {
        self.code.clone().parenthesized_if(self.precedence < required)
    }

    pub fn code(self) -> Code {
        self.code
    }
}

/// The class of `this instanceof C`.
pub(crate) fn tested_class(expression: Cursor) -> Option<ClassId> {
    let Node::InstanceOf { operand, test } = expression.without_parentheses().node() else { return None };
    let is_this = matches!(expression.to(*operand).without_parentheses().node(), Node::This { qualifier: None });
    let is_type = !matches!(expression.to(*test).node(), Node::Declaration(_) | Node::RecordPattern { .. });
    (is_this && is_type).then(|| expression.to(*test).ty().class())?
}

/// `this instanceof C ==> P`
pub(crate) struct Guarded<'p> {
    pub test: Cursor<'p>,
    pub class: ClassId,
    pub body: Cursor<'p>,
}

pub(crate) fn guarded(expression: Cursor<'_>) -> Option<Guarded<'_>> {
    let Node::Binary { op: BinaryOp::Implies, left, right } = expression.without_parentheses().node() else {
        return None;
    };
    let test = expression.to(*left);
    Some(Guarded { test, class: tested_class(test)?, body: expression.to(*right) })
}

pub(crate) fn has_a_name(program: &Program, class: ClassId) -> Result<(), Failure> {
    let why = "the class is anonymous, so no type test can name it";
    if program.class(class).name.is_empty() { Err(Failure::about(program, Symbol::Class(class), why)) } else { Ok(()) }
}

/// The conjuncts of the clauses' predicates, in order.
pub(crate) fn conjuncts_of<'p>(clauses: impl IntoIterator<Item = Cursor<'p>>) -> Vec<Cursor<'p>> {
    clauses.into_iter().filter_map(Cursor::predicate).flat_map(Cursor::conjuncts).collect()
}

pub(crate) fn is_same_text(one: Cursor, other: Cursor) -> bool {
    one.tree.same_syntax(one.site.node, other.tree, other.site.node)
}

/// The modifier with a space behind it; nothing for package visibility.
pub(crate) fn visibility_prefix(visibility: Visibility) -> String {
    if visibility == Visibility::Package { String::new() } else { format!("{} ", select::visibility_word(visibility)) }
}

/// The conjunction of the expressions, as a plan would give it.
pub(crate) fn conjunction_text(conjuncts: &[Cursor]) -> String {
    let text = |it: &Cursor| match it.tree.precedence(it.site.node) < Precedence::And {
        true => format!("({})", layout::one_line(*it)),
        false => layout::one_line(*it),
    };
    conjuncts.iter().map(text).collect::<Vec<_>>().join(" && ")
}

/// The list with `new` in the place of the first conjunct that lies in `old`, and without the others that do.
pub(crate) fn replacing<'p>(conjuncts: &[Cursor<'p>], old: Cursor, new: &[Cursor<'p>]) -> Vec<Cursor<'p>> {
    let is_old = |it: &Cursor| it.site.file == old.site.file && old.span().contains(it.span());
    let first = conjuncts.iter().position(is_old).unwrap_or(conjuncts.len());
    conjuncts[..first]
        .iter()
        .chain(new)
        .copied()
        .chain(conjuncts[first..].iter().copied().filter(|it| !is_old(it)))
        .collect()
}

/// The modifier that bounds the integers of contracts at the node, if one does.
pub(crate) fn arithmetic_mode(node: Cursor) -> Option<&'static str> {
    let modes = ["spec_java_math", "spec_safe_math", "spec_bigint_math"];
    let around = node.ancestors().filter(|it| matches!(it.node(), Node::Method(_) | Node::Class(_)));
    let written = |symbol| modes.into_iter().find(|mode| node.program.jml_modifier(symbol, mode).is_some());
    around.filter_map(Cursor::declared).find_map(written).filter(|&mode| mode != "spec_bigint_math")
}

/// A piece of a contract computes at the destination what it computes where it stands.
pub(crate) fn same_arithmetic(text: Cursor, destination: Cursor) -> Result<(), Failure> {
    let [here, there] = [text, destination].map(|it| arithmetic_mode(it).unwrap_or("spec_bigint_math"));
    let computes = |node: &Cursor| {
        matches!(node.node(), Node::Binary { .. } | Node::Unary { .. })
            && matches!(node.ty(), Type::Primitive(Primitive::Int | Primitive::Long))
    };
    text.descendants().filter(|_| here != there).find(computes).map_or(Ok(()), |node| {
        Err(Failure::at(node.place(), format!("this is computed under `{here}`, and would be under `{there}`")))
    })
}

/// Whether the clause counts wherever `other` does, and is no mere remark.
pub(crate) fn can_support(clause: Cursor, other: Cursor) -> bool {
    (std::ptr::eq(clause.tree, other.tree) && clause.site == other.site)
        || (!clause.is_remark() && (clause.keys().is_empty() || clause.keys() == other.keys()))
}

/// Whether the two clauses differ in nothing but their predicates.
pub(crate) fn are_alike(clause: Cursor, other: Cursor) -> bool {
    let form = |it: Cursor| {
        let extras = it.clause().map(|it| (it.kind, it.arguments.len()));
        (extras, it.is_remark(), it.contract_visibility(), it.is_static_clause(), it.keys().to_owned())
    };
    let mut extras = clause.children().zip(other.children()).filter(|_| clause.has_else()).skip(1);
    form(clause) == form(other) && extras.all(|(ours, theirs)| is_same_text(ours, theirs))
}

/// A copy of the clause with another predicate, in a comment if it needs one.
pub(crate) fn clause_with(clause: Cursor, predicate: Formula) -> Code {
    let mut edits = Edits::default();
    if let Some(old) = clause.predicate() {
        edits.replace_predicate(old, predicate.code());
    }
    Code::jml_like(clause, Code::copy_with(clause, edits))
}

/// What stands for a conjunct, or for a conjunction of some; nothing if it goes.
pub(crate) type Change = (Site, Option<Formula>);

impl Edits {
    /// Keeps the new text apart from the keyword of `requires(p);`.
    pub fn replace_predicate(&mut self, old: Cursor, new: Code) {
        let before = &old.program.source(old.site.file).text[..old.span().start as usize];
        self.replace(old.place(), if before.ends_with(char::is_alphabetic) { code![" ", new] } else { new });
    }

    /// Changes conjuncts of a clause. A clause that is left without any goes.
    pub fn change_conjuncts(&mut self, clause: Cursor, changes: &[Change]) {
        let Some(predicate) = clause.predicate().filter(|&predicate| is_changed(predicate, changes)) else { return };
        match rebuilt(predicate, changes) {
            Some(formula) => self.replace_predicate(predicate, formula.code()),
            None => self.remove(clause.extent()),
        }
    }

    /// Gives each of the formulas a clause of its own, like this one and in its place.
    pub fn spread_clause(&mut self, clause: Cursor, formulas: Vec<Formula>) {
        let mut formulas = formulas.into_iter();
        if let Some((old, first)) = clause.predicate().zip(formulas.next()) {
            self.replace_predicate(old, first.code());
        }
        self.insert_after(clause, Code::join(formulas.map(|formula| clause_with(clause, formula)), "\n"));
    }
}

fn is_changed(expression: Cursor, changes: &[Change]) -> bool {
    expression.descendants().any(|inner| changes.iter().any(|(site, _)| *site == inner.site))
}

fn rebuilt(expression: Cursor, changes: &[Change]) -> Option<Formula> {
    let inner = expression.without_parentheses();
    if let Some((_, change)) = changes.iter().find(|(site, _)| *site == inner.site) {
        return change.clone();
    }
    let (Node::Binary { left, right, .. }, true) = (inner.node(), is_changed(inner, changes)) else {
        return Some(Formula::copy(expression));
    };
    let sides = [inner.to(*left), inner.to(*right)];
    match sides.map(|side| rebuilt(side, changes)) {
        [Some(left), Some(right)] => {
            let mut edits = Edits::default();
            for (side, new) in sides.into_iter().zip([left, right]).filter(|(side, _)| is_changed(*side, changes)) {
                edits.replace(side.place(), new.operand(Precedence::And));
            }
            Some(Formula::new(Code::copy_with(inner, edits), Precedence::And))
        }
        [left, right] => left.or(right),
    }
}
