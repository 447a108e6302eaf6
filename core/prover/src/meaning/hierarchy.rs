//! `instanceof`, and what the class hierarchy says of it.

use jmlaw_model::{ClassId, Flags, Program};
use jmlaw_syntax::Name;

use super::outside::is_open;
use crate::logic::{Function, Shape, Sort, Term};

const PREFIX: &str = "instanceof ";

/// False for null.
pub(super) fn is_instance(value: &Term, class: ClassId) -> Term {
    if class == ClassId::object() { value.as_boolean() } else { value.as_boolean().and(&type_test(value, class)) }
}

pub(super) fn is_null_or_instance(value: &Term, class: ClassId) -> Term {
    value.as_boolean().implies(&is_instance(value, class))
}

/// What it says of null is left open.
pub(super) fn type_test(value: &Term, class: ClassId) -> Term {
    Function::new(format!("{PREFIX}{}", class.0), Sort::Boolean).of([value.clone()])
}

/// How the type tests of the formula depend on one another.
pub(super) fn axioms(program: &Program, formula: &Term) -> Term {
    let (mut objects, mut classes) = (Vec::new(), Vec::new());
    for term in formula.subterms().into_iter().filter(|term| term.is_closed()) {
        let Shape::Apply(function, arguments) = term.shape() else { continue };
        let Some(class) = function.name.strip_prefix(PREFIX).map(|name| ClassId(Name::from(name))) else { continue };
        if !classes.contains(&class) {
            classes.push(class);
        }
        if !objects.contains(&&arguments[0]) {
            objects.push(&arguments[0]);
        }
    }
    let rules: Vec<_> = classes.iter().map(|&class| Rule::of(program, class, &classes)).collect();
    Term::all(objects.into_iter().flat_map(|object| rules.iter().map(|rule| rule.about(object, &classes))))
}

/// For each of the tested classes, whether an object is an instance; absent where that is not known.
type Profile = Vec<Option<bool>>;

/// An instance of the class has one of the profiles.
struct Rule {
    class: ClassId,
    profiles: Vec<Profile>,
}

impl Rule {
    fn of(program: &Program, class: ClassId, tested: &[ClassId]) -> Rule {
        let info = program.class(class);
        // Lambdas and proxies implement interfaces without a class in the sources.
        let is_listed = info.site.is_some() && !info.is_interface();
        let mut members = if is_listed { program.class_and_subclasses(class) } else { Vec::new() };
        members.retain(|&member| is_open(program, member) || !program.class(member).flags.contains(Flags::ABSTRACT));
        let is_extensible = |member| !program.class(member).flags.contains(Flags::FINAL);
        let mut profiles: Vec<_> = members
            .iter()
            .map(|&member| profile(program, member, is_open(program, member) && is_extensible(member), tested))
            .collect();
        if profiles.is_empty() {
            profiles.push(profile(program, class, is_extensible(class), tested));
        }
        profiles.sort_unstable();
        profiles.dedup();
        Rule { class, profiles }
    }

    fn about(&self, object: &Term, tested: &[ClassId]) -> Term {
        let matches = |profile: &Profile| {
            let answer = |(&class, answer): (&ClassId, &Option<bool>)| {
                Some(type_test(object, class).equals(&Term::truth((*answer)?)))
            };
            Term::all(tested.iter().zip(profile).filter_map(answer))
        };
        type_test(object, self.class).implies(&Term::any(self.profiles.iter().map(matches)))
    }
}

/// Of an object of exactly the class or, `with_subclasses`, of any class that could be written below it.
fn profile(program: &Program, class: ClassId, with_subclasses: bool, tested: &[ClassId]) -> Profile {
    let is_known = |class| program.check_ancestors(class).is_ok();
    let answer = |&other: &ClassId| {
        if program.is_subclass(class, other) {
            return Some(true);
        }
        let may_meet = program.class(class).is_interface()
            || program.class(other).is_interface()
            || program.is_subclass(other, class)
            || !is_known(other);
        (is_known(class) && !(with_subclasses && may_meet)).then_some(false)
    };
    tested.iter().map(answer).collect()
}
