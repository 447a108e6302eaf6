//! A class's direct supertypes without their type arguments.
//!
//! Finding them takes names, and names can be inherited, so the question can come round to itself even in a valid
//! program. A class that is asked again while its own answer is under way counts as having no parents, and no answer
//! that rests on that is kept, except the outermost.

use std::cell::{Cell, RefCell};

use jmlaw_syntax::{Class, ClassKind, Node};
use rustc_hash::FxHashSet;

use crate::memo::remember;
use crate::{ClassId, Cursor, Problem, ProblemKind, Program, Symbol, Type, Unknown};

#[derive(Clone, Default)]
pub(super) struct Parents {
    pub superclass: Option<Result<ClassId, Unknown>>,
    pub interfaces: Vec<Result<ClassId, Unknown>>,
}

impl Parents {
    pub(super) fn all(&self) -> impl DoubleEndedIterator<Item = &Result<ClassId, Unknown>> {
        self.superclass.iter().chain(&self.interfaces)
    }

    fn known(&self) -> impl DoubleEndedIterator<Item = ClassId> {
        self.all().flatten().copied()
    }
}

thread_local! {
    /// The classes whose parents are being sought, and the provisional answers found on the way.
    static PROVISIONAL: RefCell<Vec<(ClassId, Parents)>> = const { RefCell::new(Vec::new()) };
    static PROVISIONAL_ANSWERS: Cell<usize> = const { Cell::new(0) };
    static UNDER_WAY: RefCell<Vec<Symbol>> = const { RefCell::new(Vec::new()) };
}

/// How many provisional answers this thread has given. What is found while the number stands still may be kept.
pub(crate) fn provisional_answers() -> usize {
    PROVISIONAL_ANSWERS.get()
}

/// Runs when dropped, so that a panic leaves nothing behind on a pool's thread.
struct Finally<F: FnMut()>(F);

impl<F: FnMut()> Drop for Finally<F> {
    fn drop(&mut self) {
        (self.0)();
    }
}

/// Absent if this thread is already working out the header of the same class or type variable.
pub(crate) fn without_recursion<T>(subject: Symbol, compute: impl FnOnce() -> T) -> Option<T> {
    if UNDER_WAY.with_borrow(|under_way| under_way.contains(&subject)) {
        return None;
    }
    UNDER_WAY.with_borrow_mut(|under_way| under_way.push(subject));
    let _pop = Finally(|| UNDER_WAY.with_borrow_mut(|under_way| under_way.truncate(under_way.len() - 1)));
    Some(compute())
}

impl Program {
    /// The known direct supertypes, the superclass first. An interface does not have `Object`.
    pub fn direct_superclasses(&self, class: ClassId) -> impl DoubleEndedIterator<Item = ClassId> {
        self.parents(class).known()
    }

    /// The same, even where they form a cycle. This alone may be asked while a header is being resolved.
    pub(crate) fn written_superclasses(&self, class: ClassId) -> Vec<ClassId> {
        match self.entry(class).relations.written_parents.get() {
            Some(parents) => parents.known().collect(),
            None => self.written_parents(class).known().collect(),
        }
    }

    /// A parent that leads back to the class is unknown, so that every walk of the hierarchy ends.
    pub(super) fn parents(&self, class: ClassId) -> &Parents {
        remember(&self.entry(class).relations.parents, || {
            let mut parents = self.written_parents(class);
            for parent in parents.superclass.iter_mut().chain(&mut parents.interfaces) {
                if parent.as_ref().is_ok_and(|&parent| self.leads_to(parent, class)) {
                    *parent = Err(self.report_cycle(class));
                }
            }
            parents
        })
    }

    fn leads_to(&self, from: ClassId, goal: ClassId) -> bool {
        let (mut pending, mut seen) = (vec![from], FxHashSet::default());
        while let Some(class) = pending.pop() {
            if seen.insert(class) {
                pending.extend(self.written_superclasses(class));
            }
        }
        seen.contains(&goal)
    }

    fn report_cycle(&self, class: ClassId) -> Unknown {
        let message = format!("`{}` inherits from itself: the inheritance is cyclic", self.class(class).name);
        if let Some(site) = self.class(class).site {
            self.note_defect(Problem { site, kind: ProblemKind::BadInheritance, message: message.clone() });
        }
        Unknown(message.into())
    }

    fn written_parents(&self, class: ClassId) -> Parents {
        let entry = self.entry(class);
        let kept = &entry.relations.written_parents;
        match (kept.get(), self.class_node(class)) {
            (Some(parents), _) => parents.clone(),
            (None, Some((at, node))) if node.kind == ClassKind::Anonymous => {
                remember(kept, || self.anonymous_parents(at)).clone()
            }
            (None, Some((at, node))) => self.seek_parents(class, at, node),
            (None, None) => remember(kept, || match entry.library() {
                Some(library) => Parents {
                    superclass: library.supertypes.superclass.as_ref().map(class_of),
                    interfaces: library.supertypes.interfaces.iter().map(class_of).collect(),
                },
                None => Parents { superclass: entry.absence().cloned().map(Err), interfaces: Vec::new() },
            })
            .clone(),
        }
    }

    fn seek_parents(&self, class: ClassId, at: Cursor, node: &Class) -> Parents {
        let provisional = PROVISIONAL.with_borrow(|answers| answers.iter().find(|it| it.0 == class).cloned());
        if let Some((_, parents)) = provisional {
            PROVISIONAL_ANSWERS.set(provisional_answers() + 1);
            return parents;
        }
        let position = PROVISIONAL.with_borrow(Vec::len);
        PROVISIONAL.with_borrow_mut(|answers| answers.push((class, Parents::default())));
        let _forget = (position == 0).then(|| Finally(|| PROVISIONAL.with_borrow_mut(Vec::clear)));
        let given_before = provisional_answers();
        let parents = parents_in_header(class, at, node);
        if position == 0 || provisional_answers() == given_before {
            return remember(&self.entry(class).relations.written_parents, || parents).clone();
        }
        PROVISIONAL.with_borrow_mut(|answers| answers[position].1 = parents.clone());
        parents
    }

    fn anonymous_parents(&self, body: Cursor) -> Parents {
        match body.parent().map_or_else(|| Err(no_class()), created_class) {
            Ok(parent) if self.class(parent).is_interface() => {
                Parents { superclass: Some(Ok(ClassId::object())), interfaces: vec![Ok(parent)] }
            }
            parent => Parents { superclass: Some(parent), interfaces: Vec::new() },
        }
    }
}

/// The class or interface that a `New` with a body extends.
fn created_class(new: Cursor) -> Result<ClassId, Unknown> {
    match *new.node() {
        Node::New { outer: None, ty: Some(ty), .. } => class_of(&new.to(ty).denoted_erasure()),
        Node::New { outer: Some(_), .. } => class_of(&new.created_supertype().ok_or_else(no_class)?),
        _ => new.enclosing_class().ok_or_else(no_class),
    }
}

fn parents_in_header(class: ClassId, at: Cursor, node: &Class) -> Parents {
    let written = |&ty| class_of(&at.to(ty).denoted_erasure());
    let implied = |name: &str| Ok(ClassId(name.into()));
    let mut interfaces: Vec<_> = node.interfaces.iter().map(written).collect();
    interfaces.extend((node.kind == ClassKind::Annotation).then(|| implied("java/lang/annotation/Annotation")));
    let superclass = match node.kind {
        ClassKind::Interface | ClassKind::Annotation => None,
        ClassKind::Enum => Some(implied("java/lang/Enum")),
        ClassKind::Record => Some(implied("java/lang/Record")),
        _ => node.superclass.as_ref().map(written).or((class != ClassId::object()).then(|| Ok(ClassId::object()))),
    };
    Parents { superclass, interfaces }
}

fn class_of(ty: &Type) -> Result<ClassId, Unknown> {
    match ty {
        Type::Class(ty) => Ok(ty.class),
        Type::Unknown(reason) => Err(reason.clone()),
        _ => Err(no_class()),
    }
}

fn no_class() -> Unknown {
    Unknown("a supertype is not a class or an interface".into())
}
