//! `instanceof`, and what the class hierarchy says of it.

use jmlaw_model::{ClassId, Flags, Program};
use jmlaw_syntax::Name;
use rustc_hash::FxHashSet;

use super::outside::is_open;
use crate::logic::{Function, Shape, Sort, Term};

const PREFIX: &str = "instanceof ";

/// The axioms grow with the square of the references, times the classes.
const FEW_REFERENCES: usize = 6;

/// False for null.
pub(super) fn is_instance(value: &Term, class: ClassId) -> Term {
    if class == ClassId::object() { value.as_boolean() } else { value.as_boolean().and(&type_test(value, class)) }
}

/// What it says of null is left open.
pub(super) fn type_test(value: &Term, class: ClassId) -> Term {
    Function::new(format!("{PREFIX}{}", class.0), Sort::Boolean).of([value.clone()])
}

pub(super) fn is_type_test(function: &Function) -> bool {
    function.name.starts_with(PREFIX)
}

/// Each object that the formula tests, with the class.
fn type_tests(formula: &Term) -> impl Iterator<Item = (&Term, ClassId)> {
    formula.subterms().into_iter().filter(|term| term.is_closed()).filter_map(|term| match term.shape() {
        Shape::Apply(function, arguments) => {
            Some((arguments.first()?, ClassId(Name::from(function.name.strip_prefix(PREFIX)?))))
        }
        _ => None,
    })
}

/// That the formula's references are null or of their declared classes. If it has many, only those that it tests.
pub(super) fn declared_types(formula: &Term, typed: &[(Term, ClassId)]) -> Term {
    let among = |terms: FxHashSet<&Term>| -> Vec<_> {
        typed.iter().filter(|it| it.0.is_closed() && terms.contains(&it.0)).collect()
    };
    let mut relevant = among(formula.subterms().into_iter().collect());
    if relevant.len() > FEW_REFERENCES {
        relevant = among(type_tests(formula).flat_map(|(object, _)| object.subterms()).collect());
    }
    Term::all(relevant.into_iter().map(|(value, class)| value.as_boolean().implies(&is_instance(value, *class))))
}

/// How the type tests of the formula depend on one another.
pub(super) fn axioms(program: &Program, formula: &Term) -> Term {
    let (mut objects, mut classes) = (Vec::new(), Vec::new());
    for (object, class) in type_tests(formula) {
        objects.extend(Some(object).filter(|object| !objects.contains(object)));
        classes.extend(Some(class).filter(|class| !classes.contains(class)));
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
