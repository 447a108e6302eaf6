//! The changes of one law to a program's text, and what it means by them.

use std::path::PathBuf;

use jmlaw_model::{Cursor, FileId, MethodId, Place, Site, Symbol};
use jmlaw_syntax::{Name, Precedence, Span};

use super::code::{Code, Part, code};

/// Replacements may not overlap. Insertions at one place keep their order.
#[derive(Clone, Debug, Default)]
pub(crate) struct Edits {
    pub(super) changes: Vec<Change>,
    pub(super) new_files: Vec<NewFile>,
    /// A new path, or none for a file that goes.
    pub(super) paths: Vec<(FileId, Option<PathBuf>)>,
    pub(super) imports: Vec<(FileId, String)>,
    pub(super) intent: Intent,
    pub notes: Vec<String>,
}

#[derive(Clone, Debug)]
pub(super) struct Change {
    pub place: Place,
    /// Absent for a removal, which takes the layout around it along.
    pub code: Option<Code>,
}

#[derive(Clone, Debug)]
pub(super) struct NewFile {
    pub like: FileId,
    pub path: PathBuf,
    pub package: Name,
    pub code: Code,
}

/// The differences that a law declares to the guard. A declaration that is copied or aliased needs none: the guard
/// follows it. All ids are those of the program before the step.
#[derive(Clone, Debug, Default)]
pub struct Intent {
    /// What bound or dispatched to the first may now bind or dispatch to the second.
    pub redirects: Vec<(Symbol, Symbol)>,
    /// Nodes whose binding, receiver or operand types the law answers for.
    pub rebound: Vec<Site>,
    /// Methods in whose place an object may now run another body.
    pub redispatched: Vec<MethodId>,
}

impl Edits {
    pub fn replace(&mut self, place: Place, code: impl Part) {
        self.changes.push(Change { place, code: Some(code![code]) });
    }

    pub fn insert(&mut self, file: FileId, offset: u32, code: impl Part) {
        self.replace(Place { file, span: Span::empty(offset) }, code);
    }

    pub fn prefix(&mut self, node: Cursor, code: impl Part) {
        self.insert(node.site.file, node.span().start, code);
    }

    pub fn suffix(&mut self, node: Cursor, code: impl Part) {
        self.insert(node.site.file, node.span().end, code);
    }

    /// Takes along the space behind the text, the lines that it leaves blank, and a JML comment that it leaves empty.
    /// To drop exactly the text, replace it with `""`.
    pub fn remove(&mut self, place: Place) {
        self.changes.push(Change { place, code: None });
    }

    /// Removes nodes from a list with commas, such as arguments or declarators.
    pub fn remove_from_list(&mut self, list: &[Cursor], is_removed: impl Fn(Cursor) -> bool) {
        let last_kept = list.iter().rposition(|&item| !is_removed(item));
        for (index, &item) in list.iter().enumerate().filter(|&(_, &item)| is_removed(item)) {
            let own = super::layout::with_modifiers(item);
            let span = match (last_kept, list.get(index + 1)) {
                (Some(kept), _) if kept < index => Span::new(list[index - 1].span().end, own.end),
                (_, Some(&next)) => Span::new(own.start, super::layout::with_modifiers(next).start),
                (_, None) => own,
            };
            self.replace(item.place_of(span), "");
        }
    }

    /// Puts an expression that binds as tightly as `precedence` in the place of another, in parentheses if need be.
    pub fn replace_expression(&mut self, old: Cursor, new: Code, precedence: Precedence) {
        self.replace(old.place(), new.parenthesized_if(precedence < old.tree.required_precedence(old.site.node)));
    }

    /// Spells the name of a use or a declaration anew.
    pub fn rename(&mut self, node: Cursor, name: &str) {
        self.replace(node.name_place(), Code::alias(node, name));
    }

    /// Writes `qualifier.` before a simple name or an unqualified call.
    pub fn qualify(&mut self, node: Cursor, qualifier: impl Part) {
        let name = node.program.text(node.name_place());
        self.replace(node.name_place(), code![qualifier, ".", Code::alias(node, name)]);
    }

    /// A file in the source root of `like`, with its header comment and its layout. The imports are worked out.
    pub fn create_file(&mut self, like: FileId, path: PathBuf, package: Name, code: Code) {
        self.new_files.push(NewFile { like, path, package, code });
    }

    pub fn move_file(&mut self, file: FileId, path: PathBuf) {
        self.paths.push((file, Some(path)));
    }

    pub fn delete_file(&mut self, file: FileId) {
        self.paths.push((file, None));
    }

    /// `name` is `a.b.C`, or `static a.b.C.m`. Types in [`Code`] are imported without this.
    pub fn import(&mut self, file: FileId, name: String) {
        self.imports.push((file, name));
    }

    /// See [`Intent::redirects`].
    pub fn redirect(&mut self, from: Symbol, to: Symbol) {
        self.intent.redirects.push((from, to));
    }

    /// See [`Intent::rebound`].
    pub fn rebind(&mut self, node: Cursor) {
        self.intent.rebound.push(node.site);
    }

    /// See [`Intent::redispatched`].
    pub fn redispatch(&mut self, method: MethodId) {
        self.intent.redispatched.push(method);
    }

    /// Something that the report tells the user.
    pub fn note(&mut self, note: impl Into<String>) {
        self.notes.push(note.into());
    }

    pub fn extend(&mut self, other: Edits) {
        self.changes.extend(other.changes);
        self.new_files.extend(other.new_files);
        self.paths.extend(other.paths);
        self.imports.extend(other.imports);
        self.intent.redirects.extend(other.intent.redirects);
        self.intent.rebound.extend(other.intent.rebound);
        self.intent.redispatched.extend(other.intent.redispatched);
        self.notes.extend(other.notes);
    }

    /// Takes out the changes that lie in a place, for a copy of that place to carry.
    pub fn take_within(&mut self, place: Place) -> Edits {
        let is_inside = |change: &mut Change| change.place.file == place.file && place.span.contains(change.place.span);
        Edits { changes: self.changes.extract_if(.., is_inside).collect(), ..Edits::default() }
    }
}
