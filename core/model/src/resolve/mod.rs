//! Binds the names and types the expressions of bodies and contracts, as javac does.
//!
//! The unit of work is a member: any child of a class or of a file. A member is attributed when first asked about, each
//! of its expressions once. The members of a local or anonymous class are units of their own.

mod attribution;

mod constants;
mod listing;
mod locals;
mod lookup;
mod origins;
mod queries;
mod uses;

use std::cell::RefCell;
use std::sync::{Mutex, OnceLock, PoisonError};

use jmlaw_syntax::{Node, NodeId};
use rustc_hash::FxHashMap;

pub use listing::MemberUse;
pub(crate) use locals::Locals;
pub use queries::{Invocation, Receiver};
pub use uses::UnknownUse;

use crate::memo::Memo;
use crate::{ClassId, Cursor, Problem, Site, Symbol, Type, Unknown};

/// What has been worked out about one file.
#[derive(Default)]
pub(crate) struct FileAnswers {
    members: Memo<NodeId, Answers>,
    /// What anonymous classes extend, by their `New`. The member that holds one needs this before it is finished.
    created: Mutex<FxHashMap<NodeId, Type>>,
    problems: OnceLock<Vec<Problem>>,
    classes_searched: Memo<NodeId, Option<Vec<ClassId>>>,
}

/// What has been worked out about one member.
#[derive(Default)]
struct Answers {
    bindings: FxHashMap<NodeId, Result<Symbol, Unknown>>,
    /// With the class that the use goes through.
    receivers: FxHashMap<NodeId, (Receiver, Option<ClassId>)>,
    types: FxHashMap<NodeId, Type>,
    expected_types: FxHashMap<NodeId, Type>,
    invocations: FxHashMap<NodeId, Invocation>,
    implicit_uses: FxHashMap<NodeId, Vec<Result<crate::MethodId, Unknown>>>,
    /// The unresolved names that can only be those of types or packages.
    unresolved_types: Vec<NodeId>,
    problems: Vec<Problem>,
}

thread_local! {
    /// The members that this thread is attributing.
    static IN_PROGRESS: RefCell<Vec<Site>> = const { RefCell::new(Vec::new()) };
}

/// Takes a member off [`IN_PROGRESS`], even if attributing it panics.
struct InProgress;

impl Drop for InProgress {
    fn drop(&mut self) {
        IN_PROGRESS.with_borrow_mut(Vec::pop);
    }
}

impl<'p> Cursor<'p> {
    /// The member that holds the node: the nearest class, or child of a class or of the file.
    pub fn member(self) -> Cursor<'p> {
        self.surroundings().find(|node| node.is_member()).unwrap_or(self)
    }

    fn is_member(self) -> bool {
        matches!(self.node(), Node::Class(_))
            || self.parent().is_none_or(|parent| matches!(parent.node(), Node::Class(_) | Node::Unit { .. }))
    }

    fn file_answers(self) -> &'p FileAnswers {
        self.program.file_answers(self.site.file)
    }

    /// The answers of the node's member; absent while this thread is working them out. No thread waits for another:
    /// two may attribute one member, and the first to finish is kept.
    fn answers(self) -> Option<&'p Answers> {
        let member = self.member();
        let kept = &self.file_answers().members;
        kept.get(member.site.node)
            .or_else(|| member.attribute().map(|answers| kept.remember(member.site.node, || answers)))
    }

    fn attribute(self) -> Option<Answers> {
        if IN_PROGRESS.with_borrow(|members| members.contains(&self.site)) {
            return None;
        }
        IN_PROGRESS.with_borrow_mut(|members| members.push(self.site));
        let _in_progress = InProgress;
        Some(attribution::attribute(self))
    }

    /// For a `New` with a body and a diamond or an outer object: the type that the anonymous class extends or
    /// implements. Absent while it is being inferred.
    pub(crate) fn created_supertype(self) -> Option<Type> {
        let created = &self.file_answers().created;
        let published = || created.lock().unwrap_or_else(PoisonError::into_inner).get(&self.site.node).cloned();
        published().or_else(|| self.answers().and_then(|_| published()))
    }

    fn publish_anonymous_supertype(self, supertype: Type) {
        let mut created = self.file_answers().created.lock().unwrap_or_else(PoisonError::into_inner);
        created.entry(self.site.node).or_insert(supertype);
    }
}
