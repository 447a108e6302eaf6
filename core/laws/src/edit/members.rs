//! Adds, removes and copies the members of a class.

use jmlaw_model::{Cursor, Site};
use jmlaw_syntax::{ClassKind, Node, Span, VariableKind};

use super::code::{Code, code};
use super::edits::Edits;
use super::layout;

/// Where a careful person would put a new member.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Slot {
    /// Behind the last field that stands before any method, else behind the last field.
    Field,
    /// Behind the last class clause, else where a field would go.
    Clause,
    Constructor,
    Method,
    /// Before all members but enum constants.
    First,
    Last,
    /// Behind a member, apart from it as a member of that kind would be.
    After(Site),
}

fn is_variable(member: Cursor, kind: VariableKind) -> bool {
    matches!(member.node(), Node::Declaration(declaration) if declaration.kind == kind)
}

fn is_constructor(member: Cursor) -> bool {
    matches!(member.node(), Node::Method(method) if method.result.is_none())
}

fn is_spacious(member: Cursor) -> bool {
    matches!(member.node(), Node::Method(_) | Node::Class(_) | Node::Initializer { .. })
}

fn predecessor<'p>(members: &[Cursor<'p>], slot: Slot) -> Option<Cursor<'p>> {
    let last = |test: fn(Cursor) -> bool| members.iter().copied().rfind(|&member| test(member));
    let is_field = |member: Cursor| is_variable(member, VariableKind::Field);
    let head =
        &members[..members.iter().position(|member| matches!(member.node(), Node::Method(_))).unwrap_or(members.len())];
    let last_in_head = head.iter().copied().rfind(|&member| !matches!(member.node(), Node::Class(_)));
    let field = head.iter().copied().rfind(|&member| is_field(member)).or_else(|| last(is_field));
    match slot {
        Slot::Field => field,
        Slot::Clause => last(|member| matches!(member.node(), Node::Clause(_))).or(field),
        Slot::Constructor => last(is_constructor).or(last_in_head),
        Slot::Method => last(|member| matches!(member.node(), Node::Method(_))).or(last_in_head),
        Slot::First => None,
        Slot::Last => members.last().copied(),
        Slot::After(site) => members.iter().copied().find(|member| member.site == site),
    }
}

impl Edits {
    /// `class` is a `Class` node. JML comes in its comment, as [`Code::jml`] and [`Code::copy_whole`] give it.
    pub fn insert_member(&mut self, class: Cursor, slot: Slot, member: Code) {
        let Node::Class(declaration) = class.node() else { return };
        let (program, file) = (class.program, class.site.file);
        let text = &*program.source(file).text;
        let (constants, members): (Vec<Cursor>, Vec<Cursor>) = declaration
            .members
            .iter()
            .map(|&id| class.to(id))
            .partition(|&it| is_variable(it, VariableKind::EnumConstant));
        let is_spacious_slot = match slot {
            Slot::Field | Slot::Clause | Slot::First => false,
            Slot::After(site) => is_spacious(program.at(site)),
            Slot::Constructor | Slot::Method | Slot::Last => true,
        };
        let whole = |member: Cursor| layout::with_whole_comments(class.tree, member.extent().span);
        match (predecessor(&members, slot), members.first()) {
            (Some(previous), _) => {
                let Span { start, end } = whole(previous);
                let is_last = layout::ends_line(text, end as usize);
                if !is_last && member.fits_in_line(program) {
                    return self.insert(file, end, code![" ", member]);
                }
                let is_commented = slot != Slot::Clause && !member.fits_in_line(program);
                let is_apart = is_spacious_slot || is_spacious(previous) || is_commented;
                let indentation = layout::indentation(text, start as usize);
                let is_first = layout::starts_line(text, start as usize);
                let line = || if is_first { Code::line(indentation) } else { Code::indented_line(indentation) };
                let behind = if is_last { Code::default() } else { Code::line(indentation) };
                let end = if is_last { layout::line_end(text, end as usize) as u32 } else { end };
                self.insert(file, end, code![if is_apart { line() } else { Code::default() }, line(), member, behind]);
            }
            (None, Some(&first)) => {
                let start = whole(first).start;
                let is_apart = layout::starts_line(text, start as usize) && (is_spacious_slot || is_spacious(first));
                self.insert_line_before(
                    class,
                    start,
                    code![member, if is_apart { Code::line("") } else { Code::default() }],
                );
            }
            (None, None) if declaration.kind == ClassKind::Enum => {
                self.follow_constants(class, declaration.body, &constants, member)
            }
            (None, None) => self.fill_braces(class, declaration.body, member),
        }
    }

    fn follow_constants(&mut self, class: Cursor, body: Span, constants: &[Cursor], member: Code) {
        let mut end = constants.last().map_or(body.start + 1, |constant| constant.span().end);
        let is_code = |&(offset, _): &(u32, char)| {
            !class.tree.comments().iter().any(|it| it.span.overlaps(Span::new(offset, offset + 1)))
        };
        let rest = class.program.text(class.place_of(Span::new(end, body.end))).char_indices();
        let marks: Vec<(u32, char)> = rest.map(|(index, mark)| (end + index as u32, mark)).filter(is_code).collect();
        if marks.iter().all(|&(_, mark)| mark != ';') {
            end = marks.iter().find(|&&(_, mark)| mark == ',').map_or(end, |&(offset, _)| offset + 1);
            self.insert(class.site.file, end, ";");
        }
        self.fill_braces(class, body, code!["\n", member]);
    }

    /// Removes a member with its comments and JML. Of several variables in one declaration, `Variable` takes only its
    /// own.
    pub fn remove_member(&mut self, member: Cursor) {
        let Some((declaration, variables)) = declarators(member) else { return self.remove(member.extent()) };
        if variables.len() == 1 {
            self.remove(declaration.extent());
        } else {
            self.remove_from_list(&variables, |other| other.site == member.site);
        }
    }

    /// Applies edits of a variable's modifiers or type to it alone: it first gets a declaration of its own, in its
    /// place.
    pub fn edit_own_declaration(&mut self, variable: Cursor, edits: Edits) {
        let Some((declaration, variables)) = declarators(variable).filter(|(_, all)| all.len() > 1) else {
            return self.extend(edits);
        };
        let own = variables.iter().position(|other| other.site == variable.site).unwrap_or(0);
        let span = layout::with_modifiers(declaration);
        let others = self.take_within(declaration.place_of(span));
        let groups = [
            (&variables[..own], Edits::default()),
            (&variables[own..=own], edits),
            (&variables[own + 1..], Edits::default()),
        ];
        let parts = groups.into_iter().filter(|(group, _)| !group.is_empty()).map(|(group, mut edits)| {
            edits.extend(others.clone());
            copy_declarators(declaration, &variables, group, edits)
        });
        let text = &*variable.program.source(variable.site.file).text;
        let shares_line =
            !layout::starts_line(text, span.start as usize) && variable.language() == jmlaw_syntax::Language::Java;
        self.replace(declaration.place_of(span), Code::join(parts, if shares_line { " " } else { "\n" }));
    }
}

impl Code {
    /// A copy of a member with its comments and JML. A `Variable` gets a declaration of its own.
    pub fn copy_member(member: Cursor, edits: Edits) -> Code {
        match declarators(member) {
            None => Code::copy_whole(member, edits),
            Some((declaration, variables)) if variables.len() == 1 => Code::copy_whole(declaration, edits),
            Some((declaration, variables)) => {
                let copy = copy_declarators(declaration, &variables, &[member], edits);
                if member.language() == jmlaw_syntax::Language::Jml { Code::jml_like(member, copy) } else { copy }
            }
        }
    }
}

/// For a `Variable`, its declaration and all the variables of that.
fn declarators(variable: Cursor<'_>) -> Option<(Cursor<'_>, Vec<Cursor<'_>>)> {
    let declaration = variable.parent().filter(|_| matches!(variable.node(), Node::Variable { .. }))?;
    let Node::Declaration(parts) = declaration.node() else { return None };
    Some((declaration, parts.variables.iter().map(|&id| variable.to(id)).collect()))
}

fn copy_declarators(declaration: Cursor, all: &[Cursor], kept: &[Cursor], mut edits: Edits) -> Code {
    let is_dropped = |variable: Cursor| kept.iter().all(|other| other.site != variable.site);
    for &dropped in all.iter().filter(|&&variable| is_dropped(variable)) {
        edits.take_within(dropped.place());
    }
    edits.remove_from_list(all, is_dropped);
    let Node::Declaration(parts) = declaration.node() else { return Code::default() };
    let clauses = parts.clauses.iter().map(|&id| declaration.to(id)).filter(|_| kept.len() < all.len());
    let copy = Code::copy_span(declaration, layout::with_modifiers(declaration), edits);
    let is_last = all.last().is_some_and(|&last| !is_dropped(last));
    // The `in` and `maps` clauses stay behind the last declaration, and the others need their own.
    clauses.filter(|_| !is_last).fold(copy, |code, clause| code![code, " ", Code::jml_block(Code::copy(clause))])
}
