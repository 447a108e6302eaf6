//! What the laws about `if` and `?:` share.

use jmlaw_syntax::{Fragment, VariableKind};

use super::expression::Expression;
use super::naming::is_spelt_after;
use super::pieces::{
    Picked, copy_of, holds_statements, is_statement, place_of, statements_of, step_on, successors, trial,
};
use crate::prelude::*;

pub(super) const CONDITION: Key = Key::text("condition");

/// An `if` statement or a conditional expression.
#[derive(Clone, Copy)]
pub(super) struct Branches<'p> {
    pub whole: Cursor<'p>,
    pub condition: Cursor<'p>,
    pub then: Cursor<'p>,
    pub otherwise: Option<Cursor<'p>>,
}

impl<'p> Branches<'p> {
    pub fn of(whole: Cursor<'p>) -> Result<Branches<'p>, Failure> {
        let (condition, then, otherwise) = match *whole.node() {
            Node::If { condition, then, otherwise } => (condition, then, otherwise),
            Node::Conditional { condition, then, otherwise } => (condition, then, Some(otherwise)),
            _ => return Err(Failure::at(whole.place(), "this is not an `if` or a `?:`")),
        };
        Ok(Branches {
            whole,
            condition: whole.to(condition),
            then: whole.to(then),
            otherwise: otherwise.map(|it| whole.to(it)),
        })
    }

    /// Puts one branch in the place of the whole.
    pub fn keep(self, branch: Option<Cursor>, edits: &mut Edits) {
        let whole = self.whole;
        let statements = branch.map(statements_of).unwrap_or_default();
        match (whole.node(), branch) {
            (Node::Conditional { .. }, Some(branch)) => {
                Expression::copy(branch).fitted(whole, &whole.ty(), &Vec::new()).replace(whole, edits);
            }
            (_, Some(branch)) if would_clash(&statements, whole) || is_else_if(whole, branch) => {
                edits.replace(whole.place(), branch)
            }
            (_, Some(branch)) => edits.replace_statement(whole, vec![Code::copy_statements(branch, Edits::default())]),
            (_, None) => match whole.parent().map(Branches::of) {
                Some(Ok(outer)) if outer.then.site != whole.site && matches!(outer.then.node(), Node::Block(_)) => {
                    edits.replace(whole.place_of(Span::new(outer.then.span().end, whole.span().end)), "");
                }
                _ => edits.replace_statement(whole, Vec::new()),
            },
        }
    }
}

fn is_else_if(whole: Cursor, branch: Cursor) -> bool {
    let is_else = matches!(whole.parent().map(Cursor::node), Some(Node::If { otherwise, .. })
        if *otherwise == Some(whole.site.node));
    is_else && matches!(branch.node(), Node::If { .. })
}

/// Whether the statements, out of their braces, would declare a name that the code behind `place` spells.
fn would_clash(statements: &[Cursor], place: Cursor) -> bool {
    let leaks = |declared: &Cursor| match declared.parent().map(|it| (it, it.node())) {
        Some((declaration, Node::Declaration(parts))) => {
            parts.kind == VariableKind::Pattern || statements.iter().any(|it| it.site == declaration.site)
        }
        _ => matches!(declared.node(), Node::Class(_)),
    };
    let declared = statements.iter().flat_map(|it| it.descendants()).filter(|it| it.declared().is_some()).filter(leaks);
    declared.filter_map(Cursor::ident).any(|ident| is_spelt_after(place, ident.name))
}

pub(super) fn find_branches(program: &Program, step: &Step) -> Result<Picked, Rejection> {
    Picked::nodes(program, step, "an `if` or a `?:`", |it| Branches::of(it).is_ok())
}

/// The text of the step's `condition`.
pub(super) fn condition_text(step: &Step) -> Result<String, Rejection> {
    select::fragment(step, "condition", Fragment::Expression)?;
    Ok(select::text(step, "condition")?.trim().to_owned())
}

/// Puts `if (condition) { then } else { otherwise }`, or the `?:`, in the place of the piece. A block keeps its braces.
pub(super) fn branch(piece: &[Cursor], condition: &str, then: Code, otherwise: Option<Code>, edits: &mut Edits) {
    let first = piece[0];
    if !is_statement(first) {
        let condition = typed_operand(condition, Precedence::Equivalence);
        let code = code![condition, " ? ", then, " : ", otherwise.unwrap_or_default()];
        return Expression::new(code, Precedence::Conditional, first.ty()).replace(first, edits);
    }
    let test = if_statement(Code::typed(condition), then, otherwise.map(Code::block));
    match piece {
        [block] if is_body(*block) => edits.replace(block.place(), test.block()),
        [statement] if statement.language() == Language::Java => edits.replace_statement(*statement, vec![test]),
        _ => edits.replace(place_of(piece), test),
    }
}

/// An expression from a plan, in parentheses if it binds less tightly than `required`.
pub(super) fn typed_operand(text: &str, required: Precedence) -> Code {
    let tree = jmlaw_syntax::parse_fragment(text, Fragment::Expression);
    Code::typed(text).parenthesized_if(tree.is_ok_and(|it| it.precedence(it.root()) < required))
}

/// The braces line up with the `if`, also behind a condition of several lines.
pub(super) fn if_statement(condition: Code, then: Code, otherwise: Option<Code>) -> Code {
    let opening = if then.is_empty() { ") {" } else { ") {\n\t" };
    code!["if (", condition, opening, then, "\n}", otherwise.map(|it| code![" else ", it]).unwrap_or_default()]
}

/// A block that cannot give way to another kind of statement.
fn is_body(node: Cursor) -> bool {
    matches!(node.node(), Node::Block(_)) && !node.parent().is_some_and(holds_statements)
}

/// A copy of the piece for a branch.
pub(super) fn content(piece: &[Cursor]) -> Code {
    match piece {
        [block] if matches!(block.node(), Node::Block(_)) => Code::copy_statements(*block, Edits::default()),
        [expression] if !is_statement(*expression) => Code::operand(*expression, Precedence::Conditional),
        _ => copy_of(piece, Edits::default()),
    }
}

/// The `if` or `?:` among what [`branch`] wrote.
pub(super) fn written_test<'a>(new: &[Cursor<'a>]) -> Option<Branches<'a>> {
    Branches::of(*statements_of(*new.first()?).first()?).ok()
}

/// Checks the test that the edits write in the place of the piece. A failure is shown at the piece.
pub(super) fn check_written<T>(
    piece: &[Cursor],
    edits: &Edits,
    check: impl FnOnce(Branches) -> Result<T, Failure>,
) -> Result<T, Failure> {
    let program = piece[0].program;
    let after = trial(program, edits)?;
    let test = successors(program, &after, piece).and_then(|new| written_test(&new));
    let test = test.ok_or_else(|| Failure::at(place_of(piece), "no test can stand here"))?;
    check(test).map_err(|failure| Failure::at(place_of(piece), failure.why))
}

/// The step that puts the test back around what was kept of it.
pub(super) fn restoring_step(law: &str, old: Cursor, new: &[Cursor]) -> Option<Step> {
    Some(step_on(law, new)?.with("condition", layout::one_line(Branches::of(old).ok()?.condition)))
}
