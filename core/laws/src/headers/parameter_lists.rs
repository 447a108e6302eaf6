//! Every list that runs parallel to a method family's parameters: declarations, calls, lambdas and links.

use super::family::{self, Family};
use crate::prelude::*;

pub(super) const ARE_WRITTEN: &str =
    "The whole override family is in the sources, and every use of it spells its arguments.";

/// A method family with one of its parameters.
pub(super) struct Parameter {
    pub family: Family,
    /// From 0.
    pub position: usize,
}

pub(super) struct List<'p> {
    /// A `Method`, `Lambda`, `MemberLink`, or a kind of call.
    pub owner: Cursor<'p>,
    pub items: Vec<Cursor<'p>>,
}

impl Parameter {
    pub fn find(program: &Program, step: &Step) -> Result<Parameter, Rejection> {
        let family = Family::find(program, step)?;
        Ok(Parameter { position: select::parameter(program, step, "parameter", family.method)?, family })
    }

    pub fn types<'p>(&self, program: &'p Program) -> &'p [Type] {
        &program.signature(self.family.method).parameters
    }

    pub fn is_variadic(&self, program: &Program, position: usize) -> bool {
        let has_varargs = self.family.members.iter().any(|&it| program.method(it).flags.contains(Flags::VARARGS));
        has_varargs && position + 1 >= self.types(program).len()
    }

    /// The parameter's `Variable` in one member of the family.
    pub fn variable<'p>(&self, program: &'p Program, member: MethodId) -> Option<Cursor<'p>> {
        program.at(program.method(member).site?).parameter_variables().nth(self.position)
    }

    pub fn name(&self, program: &Program) -> String {
        self.variable(program, self.family.method)
            .and_then(Cursor::ident)
            .map(|it| it.name.to_string())
            .unwrap_or_default()
    }

    /// Innermost first, so that an edit of a list can carry those of the lists inside it.
    pub fn lists<'p>(&self, program: &'p Program) -> Result<Vec<List<'p>>, Failure> {
        let uses = self.family.uses(program)?.into_iter().filter(|it| !matches!(it.node(), Node::Method(_)));
        let owners = self.family.declarations(program).into_iter().chain(uses);
        let mut lists: Vec<List> = owners.filter_map(List::of).collect();
        lists.sort_by_key(|list| list.owner.span().len());
        Ok(lists)
    }

    pub fn calls<'p>(&self, program: &'p Program) -> Result<Vec<List<'p>>, Failure> {
        Ok(self.lists(program)?.into_iter().filter(List::is_call).collect())
    }

    pub fn lists_are_written(&self, program: &Program) -> Result<(), Failure> {
        self.family.is_ours(program)?;
        let symbol = Symbol::Method(self.family.method);
        let name = program.show(symbol);
        if family::is_canonical_constructor(program, self.family.method) {
            return Err(Failure::about(
                program,
                symbol,
                format!("the parameters of `{name}` are its record's components"),
            ));
        }
        for usage in
            self.family.uses(program)?.into_iter().filter(|&it| it.declared().is_some() || List::of(it).is_none())
        {
            let failure = |why: &str| Failure::at(usage.name_place(), format!("this uses `{name}` {why}"));
            match (usage.node(), usage.declared()) {
                (Node::MemberLink { .. } | Node::Select { .. }, _) => {}
                (_, Some(caller @ Symbol::Method(_))) => {
                    let step = Step::on_symbol("make-super-call-explicit", program, caller);
                    return Err(step.into_iter().fold(failure("through a silent `super()`"), Failure::prepare_with));
                }
                _ => {
                    let step = crate::statements::lambda_step(usage).filter(|_| self.family.has(usage.symbol()));
                    return Err(step.into_iter().fold(failure("without a list of arguments"), Failure::prepare_with));
                }
            }
        }
        Ok(())
    }

    /// `change` makes the new parameter types of a member out of its present ones.
    pub fn signature_is_free(&self, program: &Program, change: impl Fn(&mut Vec<Type>)) -> Result<(), Failure> {
        for &member in self.family.members.iter().filter(|&&it| program.method(it).site.is_some()) {
            let mut types = program.signature(member).parameters.clone();
            change(&mut types);
            if let Some(rival) = family::rival(program, &self.family, member, program.method(member).name, &types) {
                return Err(family::clash(program, member, rival));
            }
        }
        Ok(())
    }

    /// A step on the method as it will be when `change` has been made to its parameter types.
    pub fn step_after(&self, law: &str, program: &Program, change: impl Fn(&mut Vec<Type>)) -> Step {
        let (method, mut types) = (self.family.method, self.types(program).to_vec());
        change(&mut types);
        let spelling = select::signature_spelling(program, &program.name(Symbol::Method(method)), &types);
        Step::on_class(law, program, method.class).with("method", spelling)
    }
}

impl<'p> List<'p> {
    fn of(owner: Cursor<'p>) -> Option<List<'p>> {
        let ids = match owner.node() {
            Node::Method(method) if method.parameter_list.is_some() => &method.parameters,
            Node::Lambda { parameters, .. } | Node::MemberLink { parameters: Some(parameters), .. } => parameters,
            Node::Call { arguments, .. } | Node::New { arguments, .. } | Node::ConstructorCall { arguments, .. } => {
                arguments
            }
            _ => return None,
        };
        Some(List { owner, items: ids.iter().map(|&id| owner.to(id)).collect() })
    }

    pub fn is_call(&self) -> bool {
        matches!(self.owner.node(), Node::Call { .. } | Node::New { .. } | Node::ConstructorCall { .. })
    }

    /// The text of an item: with its JML modifiers and block comments, or a link's type with its brackets.
    pub fn extent(&self, position: usize) -> Option<Place> {
        let item = *self.items.get(position)?;
        let (text, span) = (&*item.program.source(item.site.file).text, layout::with_modifiers(item));
        let is_link = matches!(self.owner.node(), Node::MemberLink { .. });
        if !is_link && !self.is_bare() {
            return Some(item.place_of(with_remarks(text, span)));
        }
        let tail = text[span.end as usize..].find([',', ')']).filter(|_| is_link).unwrap_or(0);
        Some(item.place_of(Span::new(span.start, span.end + tail as u32)))
    }

    /// Removes the items from `first` to `last`, with a comma.
    pub fn remove(&self, edits: &mut Edits, first: usize, last: usize) {
        let (Some(from), Some(to)) = (self.extent(first), self.extent(last)) else { return };
        let span = match (self.extent(last + 1), first.checked_sub(1).and_then(|it| self.extent(it))) {
            (Some(next), _) => Span::new(from.span.start, next.span.start),
            (None, Some(previous)) => Span::new(previous.span.end, to.span.end),
            (None, None) => from.span.cover(to.span),
        };
        let place = self.owner.place_of(span);
        edits.take_within(place);
        edits.replace(place, if self.is_bare() { "()" } else { "" });
    }

    pub fn insert(&self, edits: &mut Edits, position: usize, item: Code) {
        let file = self.owner.site.file;
        let (open, close) = if self.is_bare() { ("(", ")") } else { ("", "") };
        match (self.extent(position), self.items.len().checked_sub(1).and_then(|last| self.extent(last))) {
            (Some(next), last) => {
                edits.insert(file, next.span.start, code![open, item, ", "]);
                last.into_iter().for_each(|last| edits.insert(file, last.span.end, close));
            }
            (None, Some(last)) => {
                self.extent(0).into_iter().for_each(|first| edits.insert(file, first.span.start, open));
                edits.insert(file, last.span.end, code![", ", item, close]);
            }
            (None, None) => match self.closing_parenthesis() {
                Some(offset) => edits.insert(file, offset, item),
                None => edits.insert(
                    file,
                    self.owner.parent().unwrap_or(self.owner).name_place().span.end,
                    code!["(", item, ")"],
                ),
            },
        }
    }

    /// A lambda's only parameter may stand without parentheses.
    fn is_bare(&self) -> bool {
        matches!(self.owner.node(), Node::Lambda { .. }) && !self.owner.text().starts_with('(')
    }

    /// Of an empty list. An enum constant may have none.
    fn closing_parenthesis(&self) -> Option<u32> {
        let (owner, span) = (self.owner, self.owner.span());
        let end = match owner.node() {
            Node::Method(method) => method.parameter_list?.end,
            Node::New { body: Some(body), .. } | Node::Lambda { body, .. } => owner.to(*body).span().start,
            _ => span.end,
        };
        let head = owner.program.text(owner.place_of(Span::new(span.start, end.max(span.start))));
        head.rfind(')').map(|offset| span.start + offset as u32)
    }
}

/// A block comment between an item and its comma or parenthesis, on its line, speaks of the item: `/* size= */ 3`.
fn with_remarks(text: &str, span: Span) -> Span {
    let (start, end) = (span.start as usize, span.end as usize);
    let (before, after) = (&text[layout::line_start(text, start)..start], &text[end..layout::line_end(text, end)]);
    let leading = before.trim_end().strip_suffix("*/").and_then(|it| it.rsplit_once("/*")).map(|(head, _)| head);
    let leading = leading.filter(|head| head.trim().is_empty() || head.trim_end().ends_with(['(', ',']));
    let trailing = after.trim_start().strip_prefix("/*").and_then(|it| it.split_once("*/")).map(|(_, tail)| tail);
    let trailing = trailing.filter(|tail| tail.trim_start().starts_with([',', ')']));

    let start = start - leading.map_or(0, |head| before.len() - head.len());
    Span::from(start..end + trailing.map_or(0, |tail| after.len() - tail.len()))
}
