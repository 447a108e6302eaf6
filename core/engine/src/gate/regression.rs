//! Tells which faults were there before. They are compared by member and clause, never by line.

use jmlaw_model::{Cursor, Place, Program};
use jmlaw_syntax::{Node, Span};

use super::observation::{Fault, Subject, TIMEOUT};
use super::outline;
use crate::derivation::Derivation;

/// Names the members and clauses of one side as the user's own sources call them.
pub(super) struct Namer<'a> {
    pub program: &'a Program,
    /// How the program came from the user's sources, and those; absent if it is not rewritten.
    pub history: Option<(&'a Derivation, &'a Program)>,
}

/// What a fault is, apart from where it stands. A step may merge members and clauses, so each can have several names.
pub(super) struct Identity {
    kind: String,
    pub members: Vec<String>,
    subjects: Vec<String>,
    /// The code at its place, which only decides between faults that are otherwise alike.
    code: String,
    /// The code of its member in the user's sources.
    member_code: String,
    /// Its place in the user's sources. A step may copy code, and a fault with it.
    origin: Option<Place>,
}

impl<'a> Namer<'a> {
    pub fn identity(&self, fault: &Fault) -> Identity {
        let node = fault.place.map(|place| self.node(place));
        let proved = fault.proved.map(|site| self.program.at(site));
        let member = proved.or_else(|| outline::member_around(node?));
        let traced = fault.place.and_then(|place| self.original(place));

        // The failing code says best which of two merged methods a fault is from.
        let is_inside = node.and_then(outline::member_around).map(|it| it.site) == member.map(|it| it.site);
        let by_code = traced.and_then(outline::member_around).filter(|_| is_inside).map(outline::key);
        let members = by_code.into_iter().chain(member.map(|member| self.member_name(member))).collect();

        let subjects = match (&fault.subject, fault.place) {
            (Some(Subject::Library(line)), _) => vec![line.clone()],
            (Some(Subject::Source(place)), _) => self.subject_names(*place),
            (None, Some(place)) if !is_inside || node.and_then(outline::clause_around).is_some() => {
                self.subject_names(place)
            }
            (None, _) => vec![String::new()],
        };
        Identity {
            kind: kind_of(fault),
            members,
            subjects,
            code: code_of(traced.or(node)),
            member_code: code_of(member.map(|member| self.original_member(member))),
            origin: fault.place.and_then(|place| self.origin(place)),
        }
    }

    /// The member's name before the plan.
    pub fn member_name(&self, member: Cursor<'a>) -> String {
        outline::key(self.original_member(member))
    }

    /// The member itself, if a step made it.
    fn original_member(&self, member: Cursor<'a>) -> Cursor<'a> {
        let original = |anchor: Place| outline::member_around(self.original(anchor)?);
        self.anchors(member).into_iter().find_map(original).unwrap_or(member)
    }

    /// Places in a declaration to trace it by. Its name may be new, so its punctuation counts too.
    pub fn anchors(&self, member: Cursor<'_>) -> Vec<Place> {
        let punctuation = match member.node() {
            Node::Class(class) => vec![class.body],
            Node::Method(method) => {
                method.parameter_list.into_iter().chain(method.body.map(|it| member.to(it).span())).collect()
            }
            _ => member.children().map(Cursor::span).collect(),
        };
        let spans = std::iter::once(member.name_place().span).chain(punctuation);
        spans.map(|span| self.first_character(member.place_of(span))).collect()
    }

    pub fn origin(&self, place: Place) -> Option<Place> {
        self.history.map_or(Some(place), |(derivation, _)| derivation.origin(self.first_character(place)))
    }

    fn subject_names(&self, place: Place) -> Vec<String> {
        let Some(clause) = outline::clause_around(self.node(place)) else {
            return outline::member_around(self.node(place))
                .map(|member| self.member_name(member))
                .into_iter()
                .collect();
        };
        let parts = clause.descendants().map(Cursor::place).chain([place]);
        let originals = parts.filter_map(|part| outline::clause_around(self.original(part)?));
        originals.chain([clause]).map(outline::clause_key).collect()
    }

    fn original(&self, place: Place) -> Option<Cursor<'a>> {
        let origin = self.origin(place)?;
        Some(outline::node_at(
            self.history.map_or(self.program, |(_, original)| original),
            origin.file,
            origin.span.start,
        ))
    }

    fn node(&self, place: Place) -> Cursor<'a> {
        outline::node_at(self.program, place.file, place.span.start)
    }

    fn first_character(&self, place: Place) -> Place {
        let length = self.program.text(place).chars().next().map_or(0, char::len_utf8);
        Place { span: Span::new(place.span.start, place.span.start + length as u32), ..place }
    }
}

fn code_of(node: Option<Cursor<'_>>) -> String {
    node.map(|node| node.text().split_whitespace().collect()).unwrap_or_default()
}

/// A compiler's complaint has no kind of its own. Its first words stand for one, since names come later.
fn kind_of(fault: &Fault) -> String {
    if !matches!(fault.kind.as_str(), "Error" | "Warning") {
        return fault.kind.clone();
    }
    let plain = |word: &&str| word.chars().all(|letter| letter.is_ascii_lowercase());
    let head = fault.message.split([':', ';']).next().unwrap_or_default();
    format!("{} {}", fault.kind, head.split(' ').skip(2).filter(plain).take(6).collect::<Vec<_>>().join(" "))
}

impl Identity {
    fn is_like(&self, other: &Identity) -> bool {
        self.kind == other.kind && share(&self.members, &other.members) && share(&self.subjects, &other.subjects)
    }

    fn is_copy_of(&self, other: &Identity) -> bool {
        self.origin.is_some() && self.origin == other.origin && self.is_like(other)
    }

    /// Whether time runs out depends on the machine's load. So in a method that nobody edited, a time-out and a failed
    /// assertion are taken for the same finding.
    fn may_be(&self, other: &Identity) -> bool {
        let is_same_method = share(&self.members, &other.members) && self.member_code == other.member_code;
        is_same_method && (self.kind == TIMEOUT || other.kind == TIMEOUT)
    }
}

fn share(these: &[String], those: &[String]) -> bool {
    these.iter().any(|name| those.contains(name))
}

/// For each fault after, whether it was there before. One fault before excuses one fault after, and its copies.
pub(super) fn are_old(after: &[Identity], before: &[Identity]) -> Vec<bool> {
    let mut is_old: Vec<bool> = after.iter().map(|fault| before.iter().any(|old| fault.may_be(old))).collect();
    let mut unused: Vec<&Identity> = before.iter().collect();
    for needs_same_code in [true, false] {
        for (position, fault) in after.iter().enumerate() {
            let excuses = |old: &&Identity| fault.is_like(old) && (!needs_same_code || fault.code == old.code);
            is_old[position] = is_old[position]
                || unused.iter().position(excuses).map(|found| unused.remove(found)).is_some()
                || after.iter().zip(&is_old).any(|(other, &is_old)| is_old && fault.is_copy_of(other));
        }
    }
    is_old
}
