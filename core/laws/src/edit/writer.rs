//! Lays code out at its destination.

use jmlaw_model::{Cursor, FileId, Place, Program, Substitution};
use jmlaw_syntax::{Comment, Language, Literal, Node, Span};

use super::code::{Code, JmlComment, Piece};
use super::edits::Change;
use super::layout::{self, BLANKS, LINE_ENDS};
use super::provenance::{Origin, Segment};
use super::removal::settle;
use super::respell::Destination;

pub(super) struct Writer<'p> {
    pub program: &'p Program,
    pub text: String,
    pub segments: Vec<Segment>,
    pub destination: Destination<'p>,
    pub substitution: Substitution,
    line_break: &'static str,
    unit: &'p str,
    /// The JML comment that is open at the end of the text.
    comment: Option<JmlComment>,
    /// Where the text ends in a copied line comment, which must not swallow what comes next.
    remark_end: Option<usize>,
}

/// How the lines of one copy are shifted.
struct Shift<'p> {
    node: Cursor<'p>,
    from: &'p str,
    from_unit: &'p str,
    to: String,
    /// Inside them, every line moves alike or none does.
    text_blocks: Vec<Span>,
    /// For JML that leaves its comments behind: the column in which its lines start.
    jml_column: Option<usize>,
}

impl<'p> Writer<'p> {
    /// Takes its layout from the file `like`.
    pub fn new(program: &'p Program, like: FileId, unit: &'p str, destination: Destination<'p>) -> Writer<'p> {
        Writer {
            program,
            text: String::new(),
            segments: Vec::new(),
            destination,
            substitution: Vec::new(),
            line_break: layout::line_break(&program.source(like).text, 0),
            unit: layout::indentation_unit(program, like).unwrap_or(unit),
            comment: None,
            remark_end: None,
        }
    }

    /// Writes a whole file with its changes, and gives the spans of the text that they wrote.
    pub fn file(&mut self, file: FileId, changes: &[Change]) -> Result<Vec<Span>, String> {
        let text = &*self.program.source(file).text;
        let (mut position, mut written) = (0, Vec::new());
        for (span, code) in settle(self.program, file, changes, Span::from(0..text.len()))? {
            self.keep(Place { file, span: Span::new(position, span.start) });
            self.line_break = layout::line_break(text, span.start as usize);
            self.comment = self.comment_at(file, span.start);
            self.destination.enter(Place { file, span });
            let start = self.text.len();
            self.code(&code)?;
            written.push(Span::from(start..self.text.len()));
            position = span.end;
        }
        self.keep(Place { file, span: Span::new(position, text.len() as u32) });
        Ok(written)
    }

    pub fn code(&mut self, code: &Code) -> Result<(), String> {
        let mut base = self.indentation();
        for piece in &code.0 {
            match piece {
                Piece::Text(text) => self.lines(text, &base),
                Piece::Line { indentation, is_deeper } => {
                    self.comment = None;
                    base = format!("{indentation}{}", if *is_deeper { self.unit } else { "" });
                    self.new_line(&base);
                }
                Piece::Group(inner) => self.code(inner)?,
                Piece::Copy { node, span, changes } => {
                    let continues_comment = self.text.ends_with("@ ") && self.comment.is_none();
                    self.copy(self.program.at(*node), *span, changes, continues_comment)?;
                }
                Piece::Alias { node, text } => {
                    self.record(text, Origin::Alias(self.program.at(*node).name_place(), *node));
                }
                Piece::Name(symbol) => self.record(&self.program.name(*symbol), Origin::Reference(*symbol)),
                Piece::Type(ty) => {
                    self.leave_remark();
                    self.spell_type(&ty.substitute(&self.substitution))?;
                }
                Piece::Imported { owner, symbol, node } => self.spell_imported(owner, *symbol, *node)?,
                Piece::Substituting(substitution, inner) => {
                    let outer = std::mem::replace(&mut self.substitution, substitution.clone());
                    self.code(inner)?;
                    self.substitution = outer;
                }
                Piece::Jml { inner, .. } if self.comment.is_some() => self.code(inner)?,
                Piece::Jml { comment, inner } => {
                    self.leave_remark();
                    self.text += &format!("{}{}@ ", if comment.is_block { "/*" } else { "//" }, comment.keys);
                    self.comment = Some(comment.clone());
                    self.code(inner)?;
                    self.comment = None;
                    self.text += if comment.is_block { " @*/" } else { "" };
                }
            }
        }
        Ok(())
    }

    pub fn record(&mut self, text: &str, origin: Origin) {
        if !text.is_empty() && !text.starts_with(LINE_ENDS) {
            self.leave_remark();
        }
        let start = self.text.len();
        self.text += text;
        if !text.is_empty() {
            self.segments.push(Segment { span: Span::from(start..self.text.len()), origin, is_in_place: false });
        }
    }

    /// Starts a new line if this one ends in a line comment.
    fn leave_remark(&mut self) {
        if self.is_in_remark() {
            let comment = self.comment.take();
            self.new_line(&self.indentation());
            self.comment = comment;
        }
    }

    fn is_in_remark(&self) -> bool {
        self.remark_end == Some(self.text.len())
    }

    pub fn verbatim(&mut self, mut place: Place) {
        if self.is_in_remark() {
            place.span.start = place.span.end - self.program.text(place).trim_start_matches(BLANKS).len() as u32;
        }
        self.record(self.program.text(place), Origin::Copy(place));
    }

    fn keep(&mut self, place: Place) {
        let count = self.segments.len();
        self.verbatim(place);
        self.segments[count..].iter_mut().for_each(|segment| segment.is_in_place = true);
    }

    fn indentation(&self) -> String {
        layout::indentation(&self.text, self.text.len()).to_owned()
    }

    fn comment_at(&self, file: FileId, offset: u32) -> Option<JmlComment> {
        let comment = layout::jml_comment_at(self.program.tree(file), offset)?;
        let keys = self.program.text(Place { file, span: comment.keys }).to_owned();
        Some(JmlComment { is_block: comment.is_block, keys })
    }

    fn lines(&mut self, text: &str, base: &str) {
        for (index, line) in text.split('\n').enumerate() {
            let mut rest = if index == 0 { line } else { line.trim_start_matches('\t') };
            if index > 0 {
                self.new_line(base);
                self.text += &if self.comment.is_some() { "  " } else { self.unit }.repeat(line.len() - rest.len());
            } else if self.is_in_remark() {
                rest = rest.trim_start();
                if !rest.is_empty() {
                    self.leave_remark();
                }
            }
            self.text += rest;
        }
    }

    /// Inside a JML comment the new line continues it, and `indentation` does not count.
    fn new_line(&mut self, indentation: &str) {
        let (own, line) = (self.indentation(), self.text[layout::line_start(&self.text, self.text.len())..].trim());
        let margin = match &self.comment {
            None => indentation.to_owned(),
            Some(JmlComment { is_block: false, keys }) => format!("{own}//{keys}@ "),
            Some(_) if line.starts_with('@') => format!("{own}@ "),
            Some(_) if line.contains("/*") => format!("{own}  @ "),
            Some(_) => own,
        };
        let kept = self.segments.last().map_or(0, |segment| segment.span.end as usize);
        self.text.truncate(self.text.trim_end_matches(BLANKS).len().max(kept));
        self.text += self.line_break;
        self.text += &margin;
    }

    fn copy(&mut self, node: Cursor<'p>, span: Span, changes: &[Change], is_verbatim: bool) -> Result<(), String> {
        let (file, text) = (node.site.file, &*self.program.source(node.site.file).text);
        let mut changes = changes.to_vec();
        changes.extend(self.destination.respellings(node, span, &changes, &self.substitution));
        let is_text_block = |literal: &Cursor| {
            matches!(literal.node(), Node::Literal(Literal::String(_))) && literal.text().contains(LINE_ENDS)
        };
        let leaves_comment = !is_verbatim && layout::jml_comment_at(node.tree, span.start).is_some();
        let shift = Shift {
            node,
            from: layout::indentation(text, span.start as usize),
            from_unit: layout::indentation_unit(self.program, file).unwrap_or(self.unit),
            to: self.indentation(),
            text_blocks: node.descendants().filter(is_text_block).map(Cursor::span).collect(),
            jml_column: leaves_comment.then(|| jml_column(node, span.start)),
        };
        let (mut position, outer) = (span.start, self.comment.clone());
        for (changed, code) in settle(self.program, file, &changes, span)? {
            self.shifted(Span::new(position, changed.start), &shift);
            if !leaves_comment && outer.is_none() {
                self.comment = self.comment_at(file, changed.start);
            }
            self.destination.is_javadoc = node
                .tree
                .comments()
                .iter()
                .any(|comment| comment.language == Some(Language::Javadoc) && comment.span.overlaps(changed));
            self.code(&code)?;
            (self.comment, self.destination.is_javadoc) = (outer.clone(), false);
            position = changed.end;
        }
        self.shifted(Span::new(position, span.end), &shift);
        let is_open = |it: &Comment| {
            !it.is_block && span.start <= it.span.start && it.span.start < span.end && span.end <= it.span.end
        };
        if position < span.end && !leaves_comment && outer.is_none() && node.tree.comments().iter().any(is_open) {
            self.remark_end = Some(self.text.len());
        }
        Ok(())
    }

    fn shifted(&mut self, span: Span, shift: &Shift<'p>) {
        if let Some(column) = shift.jml_column {
            return self.jml_tokens(shift.node, span, column);
        }
        let text = &*self.program.source(shift.node.site.file).text;
        let (mut start, end) = (span.start as usize, span.end as usize);
        loop {
            self.verbatim(shift.node.place_of(Span::from(start..layout::line_end(text, start).min(end))));
            let Some(next) = layout::next_line_start(text, start).filter(|&next| next <= end) else { return };
            let own = &layout::indentation(text, next)[..layout::indentation(text, next).len().min(end - next)];
            let block = shift.text_blocks.iter().find(|block| block.overlaps(Span::from(next - 1..next)));
            let moves_alike = |block: &Span| {
                let lines = text[block.range()].split(LINE_ENDS).skip(1);
                lines.filter(|line| !line.trim().is_empty()).all(|line| line.starts_with(shift.from))
            };
            let indentation = match (own.strip_prefix(shift.from), block) {
                (Some(deeper), Some(block)) if moves_alike(block) => format!("{}{deeper}", shift.to),
                (Some(deeper), None) => format!("{}{}", shift.to, deeper.replace(shift.from_unit, self.unit)),
                _ => own.to_owned(),
            };
            self.new_line(&indentation);
            start = next + own.len();
        }
    }

    /// Copies JML without the marks of its comments.
    fn jml_tokens(&mut self, node: Cursor, span: Span, column: usize) {
        let text = &*self.program.source(node.site.file).text;
        let (mut position, indentation) = (span.start, self.indentation());
        let tokens = layout::jml_tokens_in(node.tree, span).iter();
        let tokens = tokens.map(|token| Span::new(token.start.max(span.start), token.end.min(span.end)));
        for token in tokens.chain([Span::empty(span.end)]) {
            let gap = &text[Span::new(position, token.start).range()];
            if gap.contains(LINE_ENDS) {
                for remark in gap.split(LINE_ENDS).filter_map(remark_in) {
                    self.text += &format!(" {remark}");
                }
                self.new_line(&indentation);
                let own = token.start as usize - layout::line_start(text, token.start as usize);
                self.text += &" ".repeat(own.saturating_sub(column));
            } else if gap.contains('@') {
                self.text += " ";
            } else {
                self.verbatim(node.place_of(Span::new(position, token.start)));
            }
            self.verbatim(node.place_of(token));
            position = token.end;
        }
    }
}

/// The column of the first JML token on a line.
fn jml_column(node: Cursor, offset: u32) -> usize {
    let start = layout::line_start(&node.program.source(node.site.file).text, offset as usize) as u32;
    let first = layout::jml_tokens_in(node.tree, Span::new(start, offset + 1)).first();
    first.map_or(offset, |token| token.start).saturating_sub(start) as usize
}

/// The plain `//` comment on a line of the layout between two JML tokens.
fn remark_in(line: &str) -> Option<&str> {
    let is_mark = |rest: &str| rest.starts_with('@') || (rest.starts_with(['+', '-']) && rest.contains('@'));
    let (start, _) = line.match_indices("//").find(|&(start, _)| !is_mark(&line[start + 2..]))?;
    Some(line[start..].trim_end().trim_end_matches("*/").trim_end_matches(['@', ' ']))
}
