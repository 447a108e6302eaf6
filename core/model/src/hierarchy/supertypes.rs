//! What lies above a class.

use jmlaw_syntax::{Class, ClassKind, Node, NodeId};
use rustc_hash::FxHashSet;

use super::without_recursion;
use crate::memo::remember;
use crate::{ClassId, Cursor, Program, Supertypes, Symbol, Type, Unknown};

impl Program {
    pub fn supertypes(&self, class: ClassId) -> Supertypes {
        let kept = &self.entry(class).relations.supertypes;
        if let Some(supertypes) = kept.get() {
            return supertypes.clone();
        }
        if let Some(new) = self.creation_to_infer(class) {
            return self.with_arguments(class, &Vec::from_iter(new.created_supertype()));
        }
        let compute = || remember(kept, || self.with_arguments(class, &self.written_supertypes(class))).clone();
        without_recursion(Symbol::Class(class), compute).unwrap_or_else(|| self.with_arguments(class, &[]))
    }

    /// The `New` of an anonymous class whose supertype's arguments only the resolver can tell. What follows from them
    /// is not kept, since the resolver may ask before it knows.
    pub(super) fn creation_to_infer(&self, class: ClassId) -> Option<Cursor<'_>> {
        let info = self.class(class);
        let new = self.at(info.site.filter(|_| info.kind == ClassKind::Anonymous)?).parent()?;
        (matches!(new.node(), Node::New { outer: Some(_), .. }) || new.has_diamond()).then_some(new)
    }

    /// The class's parents, each with the type arguments that it has among `written`.
    fn with_arguments(&self, class: ClassId, written: &[Type]) -> Supertypes {
        let as_written = |parent: &Result<ClassId, Unknown>| match parent {
            Ok(parent) => match self.entry(*parent).absence() {
                Some(reason) => Type::Unknown(reason.clone()),
                None => written.iter().find(|it| it.class() == Some(*parent)).cloned().unwrap_or(Type::raw(*parent)),
            },
            Err(reason) => Type::Unknown(reason.clone()),
        };
        let parents = self.parents(class);
        Supertypes {
            superclass: parents.superclass.as_ref().map(as_written),
            interfaces: parents.interfaces.iter().map(as_written).collect(),
        }
    }

    fn written_supertypes(&self, class: ClassId) -> Vec<Type> {
        let Some((at, node)) = self.class_node(class) else {
            let supertypes = self.entry(class).library().map(|library| &library.supertypes);
            return supertypes.iter().flat_map(|it| it.superclass.iter().chain(&it.interfaces)).cloned().collect();
        };
        let mut written: Vec<Type> = supertype_nodes(at, node).map(|ty| at.to(ty).denoted_type()).collect();
        if node.kind == ClassKind::Enum {
            written.push(Type::generic(ClassId("java/lang/Enum".into()), vec![Type::raw(class)]));
        }
        written
    }

    pub fn superclass(&self, class: ClassId) -> Option<ClassId> {
        self.parents(class).superclass.as_ref()?.as_ref().ok().copied()
    }

    /// The class and all its known supertypes: the superclasses first, nearest first, then the interfaces, each before
    /// those that it extends. `Object` is always among them; for an interface it is the last.
    pub fn ancestors(&self, class: ClassId) -> Vec<ClassId> {
        self.lineage(class).to_vec()
    }

    /// [`Program::ancestors`], lent.
    pub(crate) fn lineage(&self, class: ClassId) -> &[ClassId] {
        remember::<Vec<_>>(&self.entry(class).relations.ancestors, || {
            let mut lineage: Vec<ClassId> = std::iter::successors(Some(class), |&it| self.superclass(it)).collect();
            let (mut seen, mut above_first) = (FxHashSet::from_iter(lineage.iter().copied()), Vec::new());
            for &superclass in lineage.iter().rev() {
                self.list_above(superclass, &mut seen, &mut above_first);
            }
            let lacks_object = !seen.contains(&ClassId::object());
            let object_position = lineage.len() + if self.class(class).is_interface() { above_first.len() } else { 0 };
            lineage.extend(above_first.into_iter().rev());
            if lacks_object {
                lineage.insert(object_position, ClassId::object());
            }
            lineage
        })
    }

    /// The same, if it has been worked out. This may be asked while a header is being resolved.
    pub(super) fn known_lineage(&self, class: ClassId) -> Option<&[ClassId]> {
        self.entry(class).relations.ancestors.get().map(Vec::as_slice)
    }

    fn list_above(&self, class: ClassId, seen: &mut FxHashSet<ClassId>, above_first: &mut Vec<ClassId>) {
        for parent in self.direct_superclasses(class).rev() {
            if seen.insert(parent) {
                self.list_above(parent, seen, above_first);
                above_first.push(parent);
            }
        }
    }

    /// Whether every supertype of the class is known.
    pub fn check_ancestors(&self, class: ClassId) -> Result<(), Unknown> {
        let mut parents = self.lineage(class).iter().flat_map(|&ancestor| self.parents(ancestor).all());
        parents.find_map(|parent| parent.as_ref().err()).map_or(Ok(()), |reason| Err(reason.clone()))
    }

    /// Reflexive, and through interfaces too.
    pub fn is_subclass(&self, class: ClassId, of: ClassId) -> bool {
        class == of || self.lineage(class).contains(&of)
    }
}

pub(super) fn supertype_nodes(at: Cursor, class: &Class) -> impl Iterator<Item = NodeId> {
    let created = match at.parent().map(Cursor::node) {
        Some(Node::New { ty, .. }) => *ty,
        _ => None,
    };
    created.into_iter().chain(class.superclass).chain(class.interfaces.iter().copied())
}
