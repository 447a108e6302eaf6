//! The fields and array elements of all objects, as a history of changes.

use std::rc::Rc;

use jmlaw_model::ClassId;
use rustc_hash::FxHashMap;

use crate::logic::{Function, Sort, Term};

/// The key of every array's elements.
pub(super) const ELEMENTS: &str = "[]";

/// A position in [`Heaps`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) struct Heap(usize);

/// A field of one object, a static field, or an element of an array.
#[derive(Clone, PartialEq, Eq, Hash)]
pub(super) struct Location {
    pub key: Rc<str>,
    pub sort: Sort,
    pub is_final: bool,
    /// What it holds is null or an instance of this class.
    pub class: Option<ClassId>,
    /// Nothing, the object, or the array and the index.
    pub address: Vec<Term>,
}

/// Which locations may have changed.
#[derive(Clone)]
pub(super) enum Extent {
    /// All that are not final, but for the fields of one object.
    AllBut(Option<Term>),
    Keys(Vec<Rc<str>>),
}

#[derive(Clone)]
enum Change {
    Arbitrary,
    Later(Heap),
    /// The object's fields get their default values.
    Allocate(Heap, Term),
    Write(Heap, Location, Term),
    Forget(Heap, Extent),
    Join(Term, Heap, Heap),
}

#[derive(Default)]
pub(super) struct Heaps {
    changes: Vec<Change>,
    reads: FxHashMap<(Heap, Location), Term>,
    /// The unknown references, with their declared classes.
    pub typed: Vec<(Term, ClassId)>,
}

impl Heaps {
    fn add(&mut self, change: Change) -> Heap {
        self.changes.push(change);
        Heap(self.changes.len() - 1)
    }

    pub fn arbitrary(&mut self) -> Heap {
        self.add(Change::Arbitrary)
    }

    /// Only final fields are as they were.
    pub fn later(&mut self, before: Heap) -> Heap {
        self.add(Change::Later(before))
    }

    pub fn allocate(&mut self, before: Heap, object: Term) -> Heap {
        self.add(Change::Allocate(before, object))
    }

    pub fn write(&mut self, before: Heap, location: Location, value: Term) -> Heap {
        self.add(Change::Write(before, location, value))
    }

    pub fn forget(&mut self, before: Heap, extent: Extent) -> Heap {
        match extent {
            Extent::Keys(keys) if keys.is_empty() => before,
            extent => self.add(Change::Forget(before, extent)),
        }
    }

    pub fn join(&mut self, condition: &Term, then: Heap, otherwise: Heap) -> Heap {
        if then == otherwise { then } else { self.add(Change::Join(condition.clone(), then, otherwise)) }
    }

    /// The earliest heap whose arrays are all as they are in this one.
    pub fn since_elements_changed(&self, mut heap: Heap) -> Heap {
        loop {
            heap = match &self.changes[heap.0] {
                Change::Allocate(before, _) => *before,
                Change::Write(before, written, _) if &*written.key != ELEMENTS => *before,
                Change::Forget(before, Extent::Keys(keys)) if keys.iter().all(|key| &**key != ELEMENTS) => *before,
                _ => return heap,
            };
        }
    }

    pub fn read(&mut self, heap: Heap, location: &Location) -> Term {
        if let Some(known) = self.reads.get(&(heap, location.clone())) {
            return known.clone();
        }
        let function = Function::new(format!("{} in {heap:?}", location.key), location.sort);
        let belongs_to = |object: &Term| match location.address.as_slice() {
            [own] => own.equals(object),
            _ => Term::truth(false),
        };
        let value = match self.changes[heap.0].clone() {
            Change::Later(before) | Change::Forget(before, Extent::AllBut(_)) if location.is_final => {
                self.read(before, location)
            }
            Change::Arbitrary | Change::Later(_) => self.unknown(function, location),
            Change::Allocate(before, object) => {
                let default = if location.sort == Sort::Boolean { Term::truth(false) } else { Term::null() };
                belongs_to(&object).choose(&default, &self.read(before, location))
            }
            Change::Write(before, written, value) if written.key == location.key && written.sort == location.sort => {
                let is_same = Term::all(written.address.iter().zip(&location.address).map(|(a, b)| a.equals(b)));
                is_same.choose(&value, &self.read(before, location))
            }
            Change::Forget(before, Extent::AllBut(Some(spared))) => {
                let is_spared = belongs_to(&spared);
                is_spared.choose(&self.read(before, location), &self.unknown(function.approximate(), location))
            }
            Change::Forget(before, Extent::Keys(keys)) if !keys.contains(&location.key) => self.read(before, location),
            Change::Forget(..) => self.unknown(function.approximate(), location),
            Change::Write(before, ..) => self.read(before, location),
            Change::Join(condition, then, otherwise) => {
                condition.choose(&self.read(then, location), &self.read(otherwise, location))
            }
        };
        self.reads.insert((heap, location.clone()), value.clone());
        value
    }

    fn unknown(&mut self, function: Function, location: &Location) -> Term {
        let value = function.of(location.address.clone());
        if let Some(class) = location.class.filter(|_| value.is_closed()) {
            self.typed.push((value.clone(), class));
        }
        value
    }
}
