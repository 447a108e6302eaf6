//! The pieces of code that a step picks, and the steps that pick what has become of them.

use jmlaw_syntax::{Fragment, Tree};

use crate::framework::Value;
use crate::prelude::*;

/// The keys of a law that takes nothing but the code.
pub(super) const KEYS: &[Key] = &[CLASS, METHOD.optional(), FIELD.optional(), CODE, OCCURRENCE];

/// One expression, or statements that follow each other. Never empty.
pub(super) type Piece<'p> = Vec<Cursor<'p>>;

/// What `code` and `occurrence` pick, and what the step's other keys say.
pub(super) struct Picked<Rest = ()> {
    pieces: Vec<Vec<Site>>,
    pub(super) rest: Rest,
}

/// Writes the change of one piece.
pub(super) type EditOne<Rest> = fn(&[Cursor], &Rest, &mut Edits) -> Result<(), Failure>;

impl Picked {
    /// Single nodes that pass the test. Among several occurrences, those that do not are left out.
    pub(super) fn nodes(
        program: &Program,
        step: &Step,
        kind: &str,
        test: fn(Cursor) -> bool,
    ) -> Result<Self, Rejection> {
        let sites = select::code(program, step)?;
        let fitting: Vec<Site> = sites.iter().copied().filter(|&site| test(program.at(site))).collect();
        match sites.first().map(|&site| program.at(site)) {
            Some(first) if fitting.is_empty() => Err(Failure::at(first.place(), format!("this is not {kind}")).into()),
            _ => Ok(Picked::of(fitting)),
        }
    }

    /// The same, but `code` may also be several statements.
    pub(super) fn runs(program: &Program, step: &Step) -> Result<Self, Rejection> {
        let block =
            jmlaw_syntax::parse_fragment(&format!("{{{}\n}}", select::text(step, "code")?), Fragment::Statement);
        let Some(block) = block.ok().filter(|block| block.children(block.root()).len() > 1) else {
            return Ok(Picked::of(select::code(program, step)?));
        };
        let holder = select::declaration(program, select::holder(program, step)?)?;
        let mut runs = matching_runs(holder, &block, &block.children(block.root()));
        let count = runs.len();
        match step.get("occurrence") {
            _ if count == 0 => {
                return Err(Rejection::bad_key("code", "these statements do not follow each other there"));
            }
            None if count == 1 => {}
            Some(Value::Text(all)) if all == "all" => {}
            Some(&Value::Position(position)) if (1..=count).contains(&position) => {
                runs = vec![runs.remove(position - 1)]
            }
            _ => return Err(Rejection::bad_key("code", format!("give `occurrence`, from 1 to {count}, or \"all\""))),
        }
        Ok(Picked { pieces: runs, rest: () })
    }

    pub(super) fn of(sites: Vec<Site>) -> Self {
        Picked { pieces: sites.into_iter().map(|site| vec![site]).collect(), rest: () }
    }

    pub(super) fn with<Rest>(self, rest: Rest) -> Picked<Rest> {
        Picked { pieces: self.pieces, rest }
    }
}

impl<Rest> Picked<Rest> {
    pub(super) fn pieces<'p>(&self, program: &'p Program) -> Vec<Piece<'p>> {
        self.pieces.iter().map(|piece| piece.iter().map(|&site| program.at(site)).collect()).collect()
    }

    /// The first node of each piece.
    pub(super) fn each<'p>(&self, program: &'p Program) -> impl Iterator<Item = Cursor<'p>> {
        self.pieces.iter().map(move |piece| program.at(piece[0]))
    }

    pub(super) fn edit(&self, program: &Program, edit_one: EditOne<Rest>) -> Result<Edits, Failure> {
        let mut edits = Edits::default();
        self.pieces(program).iter().try_for_each(|piece| edit_one(piece, &self.rest, &mut edits))?;
        Ok(edits)
    }

    /// `changed` gives what the edit of a piece replaces. See [`undo_each`].
    pub(super) fn undo(
        &self,
        program: &Program,
        edit_one: EditOne<Rest>,
        changed: fn(Piece) -> Piece,
        step: impl Fn(&[Cursor], &[Cursor]) -> Option<Step>,
    ) -> Vec<Step> {
        let change = |piece| {
            let (piece, mut edits): (Piece, _) = (piece, Edits::default());
            edit_one(&piece, &self.rest, &mut edits).ok().map(|()| (changed(piece), edits))
        };
        undo_each(program, self.pieces(program).into_iter().filter_map(change).collect(), step)
    }
}

/// A step for each piece of one file, made from the piece and what its edits put in its place. The steps run in source
/// order, so each is written for the program in which the earlier pieces are back already.
pub(super) fn undo_each(
    program: &Program,
    changes: Vec<(Piece, Edits)>,
    step: impl Fn(&[Cursor], &[Cursor]) -> Option<Step>,
) -> Vec<Step> {
    let (mut steps, mut edits, mut later) = (Vec::new(), Edits::default(), None);
    for (old, own) in changes.into_iter().rev() {
        edits.extend(own);
        let Ok(after) = trial(program, &edits) else { break };
        steps.extend(successors(later.as_ref().unwrap_or(program), &after, &old).and_then(|new| step(&old, &new)));
        later = Some(after);
    }
    steps.reverse();
    steps
}

/// For [`Picked::undo`], where the edit replaces just the piece.
pub(super) fn in_place(piece: Piece) -> Piece {
    piece
}

pub(super) fn trial(program: &Program, edits: &Edits) -> Result<Program, Failure> {
    edits.apply(program).map(|rewrite| rewrite.after).map_err(|why| Failure { spot: None, why, prepare: Vec::new() })
}

/// The node that is reached in another version of the program by the same path from the top of the file.
pub(super) fn counterpart<'a>(other: &'a Program, node: Cursor) -> Option<Cursor<'a>> {
    let is_counted = |child: &Cursor| !matches!(child.node(), Node::Import(_));
    let position = |child: Cursor| child.parent()?.children().filter(is_counted).position(|it| it.site == child.site);
    let path: Vec<usize> = node.ancestors().map_while(position).collect();
    path.iter().rev().try_fold(other.unit(node.site.file), |parent, &at| parent.children().filter(is_counted).nth(at))
}

/// What stands in `after` where the piece stood in `before`. Empty for statements that are gone.
pub(super) fn successors<'a>(before: &Program, after: &'a Program, piece: &[Cursor]) -> Option<Piece<'a>> {
    let first = piece[0].with_parentheses();
    let parent = first.parent()?;
    if !holds_statements(parent) {
        return Some(vec![counterpart(after, first)?.without_parentheses()]);
    }
    let start = parent.children().position(|child| child.site == first.site)?;
    let (old, new) = (counterpart(before, parent)?, counterpart(after, parent)?);
    let count = (new.children().count() + piece.len()).saturating_sub(old.children().count());
    Some(new.children().skip(start).take(count).collect())
}

pub(super) fn holds_statements(node: Cursor) -> bool {
    matches!(node.node(), Node::Block(_) | Node::Case { is_arrow: false, .. })
}

pub(super) fn following_statements(statement: Cursor) -> Vec<Cursor> {
    let siblings = statement.parent().filter(|&parent| holds_statements(parent)).into_iter().flat_map(Cursor::children);
    siblings.skip_while(|sibling| sibling.site != statement.site).skip(1).collect()
}

/// The statements in a block, or a statement that is no block.
pub(super) fn statements_of(body: Cursor) -> Vec<Cursor> {
    if matches!(body.node(), Node::Block(_)) { body.children().collect() } else { vec![body] }
}

/// From the start of the first node to the end of the last, with the JML comments that they stand in.
pub(super) fn place_of(piece: &[Cursor]) -> Place {
    let span = piece[0].span().cover(piece[piece.len() - 1].span());
    piece[0].place_of(if is_statement(piece[0]) { layout::with_whole_comments(piece[0].tree, span) } else { span })
}

/// As a plan would give it.
pub(super) fn text_of(piece: &[Cursor]) -> String {
    match piece {
        [expression] if !is_statement(*expression) => layout::one_line(*expression),
        _ => {
            let (place, text) = (place_of(piece), &piece[0].program.source(piece[0].site.file).text);
            let margin = format!("\n{}", layout::indentation(text, place.span.start as usize));
            text[place.span.range()].replace(&margin, "\n")
        }
    }
}

/// A copy of statements with the comments between them.
pub(super) fn copy_of(piece: &[Cursor], edits: Edits) -> Code {
    Code::copy_span(piece[0].parent().unwrap_or(piece[0]), place_of(piece).span, edits)
}

/// The same, with the comments of the first and the last too. There may be no statement.
pub(super) fn copy_with_comments(statements: &[Cursor], edits: Edits) -> Code {
    let span = statements.iter().map(|statement| statement.extent().span).reduce(Span::cover);
    span.map(|span| Code::copy_span(statements[0].parent().unwrap_or(statements[0]), span, edits)).unwrap_or_default()
}

pub(super) fn is_statement(node: Cursor) -> bool {
    let Some(parent) = node.parent() else { return false };
    let id = node.site.node;
    match parent.node() {
        Node::Block(_) | Node::Labeled { .. } | Node::Specified { .. } => true,
        Node::Case { body, .. } => body.contains(&id),
        Node::If { condition, .. } => *condition != id,
        Node::While { body, .. } | Node::DoWhile { body, .. } | Node::For { body, .. } | Node::ForEach { body, .. } => {
            *body == id
        }
        _ => matches!(node.node(), Node::Block(_)),
    }
}

/// The step of a law whose `code` is the piece.
pub(super) fn step_on(law: &str, piece: &[Cursor]) -> Option<Step> {
    let mut step = Step::on_code(law, *piece.first()?)?;
    if piece.len() == 1 {
        return Some(step);
    }
    let program = piece[0].program;
    let holder = select::declaration(program, select::holder(program, &step).ok()?).ok()?;
    let runs = matching_runs(holder, holder.tree, &Vec::from_iter(piece.iter().map(|it| it.site.node)));
    let position = runs.iter().position(|run| run[0] == piece[0].site)?;
    step.keys.retain(|(key, _)| key != "code" && key != "occurrence");
    let step = step.with("code", text_of(piece));
    Some(if runs.len() > 1 { step.with("occurrence", position + 1) } else { step })
}

fn matching_runs(holder: Cursor, tree: &Tree, statements: &[jmlaw_syntax::NodeId]) -> Vec<Vec<Site>> {
    let mut runs: Vec<Vec<Cursor>> = Vec::new();
    for block in holder.descendants().filter(|&node| holds_statements(node)) {
        let children: Vec<Cursor> = block.children().collect();
        let is_match =
            |run: &&[Cursor]| run.iter().zip(statements).all(|(it, &id)| it.tree.same_syntax(it.site.node, tree, id));
        runs.extend(children.windows(statements.len()).filter(is_match).map(<[Cursor]>::to_vec));
    }
    runs.sort_by_key(|run| run[0].span().start);
    runs.into_iter().map(|run| run.into_iter().map(|it| it.site).collect()).collect()
}
