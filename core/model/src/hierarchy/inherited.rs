//! The members that a class has, declared or inherited.

use jmlaw_syntax::{ClassKind, Name};
use rustc_hash::FxHashSet;

use crate::declarations::missing_type;
use crate::memo::remember;
use crate::scopes::NameError;
use crate::{ClassId, FieldId, Flags, MethodId, Program, Visibility};

/// The nearest declarations of a name, on every path up from a class.
pub(crate) struct Nearest<T> {
    /// More than one is an ambiguity.
    pub members: Vec<T>,
    /// One that a supertype declares but does not hand down.
    pub withheld: Option<T>,
}

impl Program {
    /// The field that `class` declares or inherits under the name.
    pub fn find_field(&self, class: ClassId, name: Name) -> Option<FieldId> {
        self.nearest_fields(class, name).members.first().copied()
    }

    /// Every field that `class` declares or inherits under the name: more than one is an ambiguity. As in javac, if
    /// there is none, then one that a supertype declares but does not hand down, and so is inaccessible.
    pub(crate) fn field_candidates(&self, class: ClassId, name: Name) -> Vec<FieldId> {
        let nearest = self.nearest_fields(class, name);
        if nearest.members.is_empty() { Vec::from_iter(nearest.withheld) } else { nearest.members }
    }

    pub(crate) fn nearest_fields(&self, class: ClassId, name: Name) -> Nearest<FieldId> {
        self.nearest(class, |class| {
            let (index, field) = (0..).zip(&self.class(class).fields).find(|(_, field)| field.name == name)?;
            Some((FieldId { class, index }, field.visibility))
        })
    }

    pub(crate) fn nearest_member_classes(&self, class: ClassId, name: Name) -> Nearest<ClassId> {
        self.nearest(class, |class| self.declared_member_class(class, name).map(|it| (it, self.class(it).visibility)))
    }

    /// The member class that `class` declares or inherits under the name, accessible or not.
    pub(crate) fn find_member_class(&self, class: ClassId, name: Name) -> Result<Option<ClassId>, NameError> {
        let nearest = self.nearest_member_classes(class, name);
        Ok(self.only_class(&nearest.members)?.or(nearest.withheld))
    }

    /// The same, where there must be one.
    pub(crate) fn member_class(&self, class: ClassId, name: Name) -> Result<ClassId, NameError> {
        self.find_member_class(class, name)?.ok_or_else(|| {
            let missing = || missing_type(&format!("{}.{name}", self.class(class).name));
            NameError::unresolved(self.entry(class).absence().cloned().unwrap_or_else(missing))
        })
    }

    fn nearest<T: PartialEq>(
        &self,
        start: ClassId,
        declared: impl Fn(ClassId) -> Option<(T, Visibility)>,
    ) -> Nearest<T> {
        let package = self.class(start).package;
        let mut nearest = Nearest { members: Vec::new(), withheld: None };
        if self.known_lineage(start).is_some_and(|lineage| lineage.iter().all(|&class| declared(class).is_none())) {
            return nearest;
        }
        let (mut pending, mut seen) = (vec![(start, true)], FxHashSet::default());
        while let Some((class, came_within_package)) = pending.pop() {
            let is_within_package = came_within_package && self.class(class).package == package;
            let Some((member, visibility)) = declared(class) else {
                let parents = self.written_superclasses(class).into_iter().rev().map(|it| (it, is_within_package));
                pending.extend(parents.filter(|&step| seen.insert(step)));
                continue;
            };
            let least = if is_within_package { Visibility::Package } else { Visibility::Protected };
            if class != start && visibility < least {
                nearest.withheld.get_or_insert(member);
            } else if !nearest.members.contains(&member) {
                nearest.members.push(member);
            }
        }
        nearest
    }

    /// Whether a member of `owner` with that visibility reaches its subclass `class`, unless something hides it.
    pub(crate) fn is_handed_down(&self, owner: ClassId, visibility: Visibility, class: ClassId) -> bool {
        match visibility {
            Visibility::Private => class == owner,
            Visibility::Package => {
                let mut between = self.lineage(class).iter().take_while(|&&it| it != owner);
                between.all(|&it| self.class(it).package == self.class(owner).package)
            }
            Visibility::Protected | Visibility::Public => true,
        }
    }

    /// Whether the method of a supertype is a member of `class`, unless something overrides or hides it.
    pub(crate) fn is_inheritable(&self, method: MethodId, class: ClassId) -> bool {
        let info = self.method(method);
        let is_withheld = info.flags.contains(Flags::CONSTRUCTOR)
            || (info.flags.contains(Flags::STATIC) && self.class(method.class).is_interface())
            || (self.class(class).is_interface() && info.visibility != Visibility::Public);
        method.class == class || (!is_withheld && self.is_handed_down(method.class, info.visibility, class))
    }

    /// The methods of that name in the class and all its supertypes, nearest first.
    pub(crate) fn namesakes_above(&self, class: ClassId, name: Name) -> impl Iterator<Item = MethodId> {
        self.lineage(class).iter().flat_map(move |&ancestor| self.methods_named(ancestor, name)).copied()
    }

    /// The methods that `class` declares or inherits under the name. An interface has the public ones of `Object`.
    pub fn find_methods(&self, class: ClassId, name: Name) -> Vec<MethodId> {
        let find = || {
            let mut members: Vec<MethodId> = Vec::new();
            for method in self.namesakes_above(class, name).filter(|&it| self.is_inheritable(it, class)) {
                if !members.iter().any(|&nearer| self.displaces(nearer, method, class)) {
                    members.push(method);
                }
            }
            members
        };
        if self.creation_to_infer(class).is_some() {
            return find();
        }
        self.entry(class).relations.methods.remember(name, find).clone()
    }

    /// Whether `class`, which has `nearer`, does not inherit `method` for that reason.
    fn displaces(&self, nearer: MethodId, method: MethodId, class: ClassId) -> bool {
        if nearer.class == method.class {
            return false;
        }
        let flags = self.method(nearer).flags;
        if (flags | self.method(method).flags).contains(Flags::STATIC) {
            return self.is_subclass(nearer.class, method.class) && self.is_subsignature(nearer, method, nearer.class);
        }
        self.overrides(nearer, method)
            || (!flags.contains(Flags::ABSTRACT) && self.implements_by_inheritance(nearer, method, class))
    }

    /// The distinct names of the abstract and default methods in a class and its supertypes.
    fn names_to_implement(&self, class: ClassId) -> Vec<Name> {
        let methods = self.lineage(class).iter().flat_map(|&ancestor| &self.class(ancestor).methods);
        let mut seen = FxHashSet::default();
        let open = methods.filter(|method| method.flags.intersects(Flags::ABSTRACT | Flags::DEFAULT));
        open.map(|method| method.name).filter(|&name| seen.insert(name)).collect()
    }

    /// The one abstract method of a functional interface.
    pub fn functional_method(&self, interface: ClassId) -> Option<MethodId> {
        *remember(&self.entry(interface).relations.functional_method, || {
            let info = self.class(interface);
            if info.kind != ClassKind::Interface || info.flags.contains(Flags::SEALED) {
                return None;
            }
            let members =
                self.names_to_implement(interface).into_iter().flat_map(|it| self.find_methods(interface, it));
            let methods: Vec<MethodId> = members.filter(|&method| self.is_left_to_a_lambda(method)).collect();
            let covers = |one, other| {
                one == other
                    || (self.is_subsignature(one, other, interface) && self.can_return_for(one, other, interface))
            };
            methods.iter().copied().find(|&one| methods.iter().all(|&other| covers(one, other)))
        })
    }

    fn is_left_to_a_lambda(&self, method: MethodId) -> bool {
        self.method(method).flags & (Flags::ABSTRACT | Flags::MODEL) == Flags::ABSTRACT
            && self.overridden(method).iter().all(|it| it.class != ClassId::object())
    }
}
