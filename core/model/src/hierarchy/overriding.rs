//! Overriding and dispatch (JLS 8.4.8, 9.4.1).

use rustc_hash::{FxHashMap, FxHashSet};

use crate::{ClassId, Flags, MethodId, Program, Visibility};

impl Program {
    /// Whether calls of the method are dispatched on the object.
    pub fn is_virtual(&self, method: MethodId) -> bool {
        let info = self.method(method);
        info.visibility != Visibility::Private && !info.flags.intersects(Flags::STATIC | Flags::CONSTRUCTOR)
    }

    /// Whether a method that `class` declares could override or hide this one of a supertype.
    pub fn is_overridable_in(&self, method: MethodId, class: ClassId) -> bool {
        match self.method(method).visibility {
            Visibility::Private => false,
            Visibility::Package => self.class(method.class).package == self.class(class).package,
            Visibility::Protected => !self.class(class).is_interface(),
            Visibility::Public => true,
        }
    }

    /// The methods of its class's supertypes that the method overrides or implements, nearest first. A private method
    /// that stands in the way of one counts as overriding it, with weaker access.
    pub fn overridden(&self, method: MethodId) -> Vec<MethodId> {
        self.with_overridden(method, <[MethodId]>::to_vec)
    }

    pub fn overrides(&self, method: MethodId, other: MethodId) -> bool {
        self.with_overridden(method, |overridden| overridden.contains(&other))
    }

    fn with_overridden<T>(&self, method: MethodId, read: impl FnOnce(&[MethodId]) -> T) -> T {
        if self.creation_to_infer(method.class).is_some() {
            return read(&self.find_overridden(method));
        }
        read(self.entry(method.class).relations.overridden.remember(method, || self.find_overridden(method)))
    }

    fn find_overridden(&self, method: MethodId) -> Vec<MethodId> {
        let (class, info) = (method.class, self.method(method));
        if info.flags.intersects(Flags::STATIC | Flags::CONSTRUCTOR) {
            return Vec::new();
        }
        let mut through_others = FxHashSet::default();
        let is_overridden = |&other: &MethodId| {
            if through_others.contains(&other) {
                return true;
            }
            let is_direct = self.is_overridable_in(other, class) && self.is_subsignature(method, other, class);
            if is_direct {
                through_others.extend(self.overridden(other));
            }
            is_direct
        };
        let candidates = self.namesakes_above(class, info.name).filter(|&it| it.class != class && self.is_virtual(it));
        candidates.filter(is_overridden).collect()
    }

    /// Whether `class` inherits `method` from a superclass, and so implements the abstract or default `other` with it.
    pub(crate) fn implements_by_inheritance(&self, method: MethodId, other: MethodId, class: ClassId) -> bool {
        !self.class(method.class).is_interface()
            && self.method(other).flags.intersects(Flags::ABSTRACT | Flags::DEFAULT)
            && self.is_virtual(method)
            && self.is_inheritable(method, class)
            && self.is_inheritable(other, class)
            && self.is_subsignature(method, other, class)
    }

    /// The methods in the sources that override it, also by being inherited into a class that implements it.
    pub fn overriders(&self, method: MethodId) -> Vec<MethodId> {
        if !self.is_virtual(method) {
            return Vec::new();
        }
        let (mut overriders, mut seen) = (Vec::new(), FxHashSet::from_iter([method]));
        for class in self.class_and_subclasses(method.class).into_iter().skip(1) {
            let own = self.methods_named(class, self.method(method).name).iter().copied();
            let found = own.filter(|&it| self.overrides(it, method)).chain([self.dispatch(class, method)]);
            overriders.extend(found.filter(|&it| self.class(it.class).site.is_some() && seen.insert(it)));
        }
        overriders
    }

    /// The method and all that overriding connects it with, in either direction. Methods that a class inherits together
    /// under one signature are connected too. The search does not go down from a library's method.
    pub fn override_family(&self, method: MethodId) -> Vec<MethodId> {
        let (mut family, mut seen, mut next) = (vec![method], FxHashSet::from_iter([method]), 0);
        let mut outsiders: FxHashMap<ClassId, Vec<MethodId>> = FxHashMap::default();
        while let Some(&member) = family.get(next) {
            next += 1;
            family.extend(self.overridden(member).into_iter().filter(|&above| seen.insert(above)));
            if self.is_virtual(member) && (member == method || self.class(member.class).site.is_some()) {
                for class in self.class_and_subclasses(member.class).into_iter().skip(1) {
                    let name = self.method(member).name;
                    let others = outsiders.entry(class).or_insert_with(|| self.namesakes_above(class, name).collect());
                    others.retain(|other| !seen.contains(other));
                    family.extend(others.iter().filter(|&&it| self.meet_in(class, member, it) && seen.insert(it)));
                }
            }
        }
        family
    }

    /// Whether `other` overrides `method` in `class`, or is inherited there under the same signature.
    fn meet_in(&self, class: ClassId, method: MethodId, other: MethodId) -> bool {
        if other.class == class {
            return self.overrides(other, method);
        }
        self.is_virtual(other)
            && self.is_inheritable(method, class)
            && self.is_inheritable(other, class)
            && self.is_override_equivalent(method, other, class)
    }

    /// The method that a call of `method` runs on an object of exactly `class`; it may be abstract.
    pub fn dispatch(&self, class: ClassId, method: MethodId) -> MethodId {
        if !self.is_virtual(method) {
            return method;
        }
        let is_abstract = |it: MethodId| self.method(it).flags.contains(Flags::ABSTRACT);
        let runs_for_method = |it: MethodId| it == method || self.overrides(it, method);
        let namesakes = |of_interfaces: bool| {
            let all = self.namesakes_above(class, self.method(method).name);
            all.filter(move |&it| self.class(it.class).is_interface() == of_interfaces && self.is_virtual(it))
        };

        let is_class_choice = |&it: &MethodId| runs_for_method(it) || self.implements_by_inheritance(it, method, class);
        let mut class_choices = namesakes(false).filter(is_class_choice);
        if !self.class(class).is_interface()
            && let Some(nearest) = class_choices.next()
        {
            // Type arguments can give two methods of one class the same signature; then the concrete one runs.
            let concrete = || class_choices.find(|&it| it.class == nearest.class && !is_abstract(it));
            return is_abstract(nearest).then(concrete).flatten().unwrap_or(nearest);
        }
        let is_choice = |&it: &MethodId| runs_for_method(it) || self.is_override_equivalent(it, method, class);
        let choices: Vec<MethodId> = namesakes(true).filter(is_choice).collect();
        let most_specific =
            choices.iter().copied().filter(|&it| !choices.iter().any(|&other| self.overrides(other, it)));
        most_specific.min_by_key(|&it| (is_abstract(it), !runs_for_method(it))).unwrap_or(method)
    }
}
