//! The specification case that a step names, and how cases are added and removed with their `also`.

use jmlaw_model::contracts::Behavior;
use jmlaw_syntax::ClauseKind;

use crate::prelude::*;

pub(super) const CASE: Key = Key::required("case", Shape::Position);
pub(super) const POSITION: Key = Key::required("position", Shape::Position).optional();

/// What a method has that overrides nothing and states no case.
pub(super) const DEFAULT_CASE: &str = "requires true;";

/// A top-level case.
#[derive(Clone, Copy)]
pub(super) struct Case {
    pub method: MethodId,
    /// From 1.
    pub position: usize,
    pub site: Site,
}

impl Case {
    pub fn find(program: &Program, step: &Step) -> Result<Case, Rejection> {
        Case::find_by(program, step, "case")
    }

    /// For a law that changes only the inside of the case, which may then stand under keys as a whole.
    pub fn find_alone(program: &Program, step: &Step) -> Result<Case, Rejection> {
        let case = Case::of(program, select::method(program, step, "method")?, step, "case")?;
        let node = program.at(case.site);
        check_form(node, node.keys())?;
        Ok(case)
    }

    pub fn find_by(program: &Program, step: &Step, key: &'static str) -> Result<Case, Rejection> {
        Case::of(program, specified_method(program, step)?, step, key)
    }

    fn of(program: &Program, method: MethodId, step: &Step, key: &'static str) -> Result<Case, Rejection> {
        let (cases, position) = (program.written_cases(method), select::position(step, key).unwrap_or(0));
        let case = cases.get(position.wrapping_sub(1)).ok_or_else(|| {
            let name = program.show(Symbol::Method(method));
            Rejection::bad_key(
                key,
                format!("`{name}` states {} specification cases, so no number {position}", cases.len()),
            )
        })?;
        Ok(Case { method, position, site: case.site })
    }

    pub fn step(&self, law: &str, program: &Program) -> Step {
        Step::on_method(law, program, self.method).with("case", self.position)
    }

    /// The step that writes this case anew, at its position.
    pub fn reintroduction(&self, program: &Program) -> Step {
        let step = Step::on_method("introduce-spec-case", program, self.method);
        step.with("declaration", layout::one_line(program.at(self.site))).with("position", self.position)
    }

    /// The steps that put this case back in the place of the `count` cases that stand for it.
    pub fn restoration(&self, program: &Program, count: usize) -> Vec<Step> {
        let eliminate = self.step("eliminate-spec-case", program).with("case", self.position + 1);
        [vec![self.reintroduction(program)], vec![eliminate; count]].concat()
    }
}

/// The step's method, if its cases can be rearranged.
pub(super) fn specified_method(program: &Program, step: &Step) -> Result<MethodId, Rejection> {
    let method = select::method(program, step, "method")?;
    program.written_cases(method).into_iter().try_for_each(|case| check_form(case, ""))?;
    Ok(method)
}

/// The case is of a known kind, and all its clauses stand under these keys.
fn check_form(case: Cursor, expected: &str) -> Result<(), Failure> {
    if case.behavior() == Behavior::Other {
        return Err(Failure::at(case.place(), "the laws do not know this kind of specification case"));
    }
    let is_placeholder = |it: &Cursor| matches!(it.text(), "\\same" | "\\not_specified");
    if let Some(word) = case.descendants().filter(is_requires).filter_map(Cursor::predicate).find(is_placeholder) {
        return Err(Failure::at(word.place(), "this precondition is no predicate; write out what it stands for"));
    }
    let odd = case.descendants().find(|&it| it.clause().is_some() && it.keys() != expected);
    let why = "which clauses count here depends on the keys of their comments, so the cases cannot be rearranged";
    odd.map_or(Ok(()), |clause| Err(Failure::at(clause.place(), why)))
}

/// Where the step puts a case among those that the method states, from 1; by default behind them.
pub(super) fn new_position(program: &Program, step: &Step, method: MethodId) -> Result<usize, Rejection> {
    let behind = program.written_cases(method).len() + 1;
    let position = Some(select::position(step, "position").unwrap_or(behind)).filter(|it| (1..=behind).contains(it));
    position.ok_or_else(|| Rejection::bad_key("position", format!("the position must be from 1 to {behind}")))
}

/// A case's clauses and groups.
pub(super) fn parts(case: Cursor<'_>) -> Vec<Cursor<'_>> {
    let Node::SpecCase(node) = case.node() else { return Vec::new() };
    node.clauses.iter().map(|&part| case.to(part)).collect()
}

pub(super) fn is_requires(part: &Cursor) -> bool {
    part.clause_kind() == Some(ClauseKind::Requires)
}

pub(super) fn is_group(part: &Cursor) -> bool {
    matches!(part.node(), Node::SpecGroup { .. })
}

/// Whether the two cases begin with the same kind of `behavior`, and the same visibility.
pub(super) fn have_same_heading(case: Cursor, other: Cursor) -> bool {
    let heading = |it: Cursor| (it.behavior(), it.contract_visibility(), it.is_code_case());
    heading(case) == heading(other)
}

/// A case with the heading of this one, and these lines.
pub(super) fn headed_like(case: Cursor, lines: Vec<Code>) -> Code {
    let lines = if lines.is_empty() { vec![code![DEFAULT_CASE]] } else { lines };
    match case.node() {
        Node::SpecCase(node) if let Some(keyword) = node.behavior => {
            code![
                Code::copy_span(case, Span::new(case.span().start, keyword.span.end), Edits::default()),
                "\n\t",
                Code::join(lines, "\n\t")
            ]
        }
        _ => Code::join(lines, "\n"),
    }
}

fn remark(part: Cursor) -> Span {
    layout::remark_behind(&part.program.source(part.site.file).text, part.span().end)
}

/// A line for [`Edits::replace_case`], with the comments that stood behind the clauses that it comes from.
pub(super) fn with_remark<'p>(line: Code, sources: impl IntoIterator<Item = Cursor<'p>>) -> Code {
    sources.into_iter().fold(line, |line, it| line.then(it.program.text(it.place_of(remark(it)))))
}

pub(super) fn remarked(part: Cursor) -> Code {
    with_remark(Code::copy(part), [part])
}

pub(crate) fn has_default_case(program: &Program, method: MethodId) -> bool {
    program.own_cases(method).iter().any(|case| case.written.is_none())
}

impl Edits {
    /// A case may begin in one kind of comment and end in another, so the new text goes where its first token was.
    pub(super) fn replace_case(&mut self, case: Cursor, new: Code) {
        let Span { start, end } = case.span();
        let [first, last] = [start, end - 1].map(|at| layout::jml_comment_at(case.tree, at));
        let end = remark(case).end;
        // The new text may end in a comment, which must not swallow the rest of the line.
        let has_remarks = case.parent().into_iter().flat_map(Cursor::descendants).any(|it| !remark(it).is_empty());
        let is_followed = !layout::ends_line(&case.program.source(case.site.file).text, end as usize);
        let new = if has_remarks && is_followed { code![new, "\n"] } else { new };
        if first.zip(last).is_some_and(|(first, last)| first.is_block == last.is_block) {
            return self.replace(case.place_of(Span::new(start, end)), new);
        }
        let tokens = case.tree.jml_tokens();
        let token = tokens[tokens.partition_point(|token| token.start < start)];
        self.replace(case.place_of(token), new);
        self.remove(case.place_of(Span::new(token.end, end)));
    }

    /// Puts a case before the one at `position`, from 1, or behind the last. A default case is written out, so that
    /// it stays.
    pub(super) fn insert_case(
        &mut self,
        program: &Program,
        method: MethodId,
        position: usize,
        case: Code,
    ) -> Result<(), Failure> {
        let cases = program.written_cases(method);
        match (cases.get(position - 1), cases.last()) {
            (Some(&next), _) => self.prefix(next, code![case, "\nalso\n"]),
            (None, Some(&last)) => self.suffix(last, code!["\nalso\n", case]),
            (None, None) => {
                let symbol = Symbol::Method(method);
                let absent = || {
                    Failure::about(
                        program,
                        symbol,
                        format!("`{}` is not declared where its class's JML is", program.show(symbol)),
                    )
                };
                let declaration = program.specifying_declaration(symbol).ok_or_else(absent)?;
                let default =
                    if has_default_case(program, method) { format!("{DEFAULT_CASE}\n") } else { String::new() };
                let start = layout::with_modifiers(declaration).start;
                self.insert(declaration.site.file, start, code![Code::jml(code![default, "also\n", case]), "\n"]);
            }
        }
        Ok(())
    }

    /// Removes a case with one `also`. If it is the first, and that of no override, the `also` is the next case's.
    pub(super) fn remove_case(&mut self, program: &Program, case: &Case) {
        let also = |case: &Cursor| if let Node::SpecCase(node) = case.node() { node.also } else { None };
        let (node, cases) = (program.at(case.site), program.written_cases(case.method));
        let also = also(&node).or_else(|| cases.get(case.position).and_then(also));
        self.remove(node.place_of(also.map_or(node.span(), |also| also.cover(node.span()))));
    }
}
