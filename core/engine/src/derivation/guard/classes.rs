//! What an edit of members does to whole classes: when an interface initialises, and how many a local class is.

use jmlaw_laws::general_provisos::CLASSES;
use jmlaw_laws::{Failure, Rewrite, Unmet};
use jmlaw_model::{ClassId, Program, Symbol};

use super::changes::{Changes, former_class};

pub(super) fn check(rewrite: &Rewrite, changes: &Changes) -> Option<Unmet> {
    let files = rewrite.files.iter().filter(|&&file| rewrite.after.has_file(file));
    let mut classes = files.flat_map(|&file| rewrite.after.classes_in(file));
    classes.find_map(|class| {
        let (before, former) = (rewrite.before, former_class(rewrite, class)?);
        let why = copied(before, changes, former).or_else(|| initialised_otherwise(rewrite, former, class))?;
        Some(Unmet::of(CLASSES, Failure::about(before, Symbol::Class(former), why)))
    })
}

fn copied(before: &Program, changes: &Changes, class: ClassId) -> Option<String> {
    let difference = (changes.images(Symbol::Class(class)).len() > 1).then(|| before.differs_from_a_copy(class))??;
    Some(format!("`{}` {difference}, and the step copies it", before.show(Symbol::Class(class))))
}

fn initialised_otherwise(rewrite: &Rewrite, former: ClassId, class: ClassId) -> Option<String> {
    let (before, did) = (rewrite.before, rewrite.before.initialises_with_subclasses(former));
    let effect = (did != rewrite.after.initialises_with_subclasses(class))
        .then(|| before.observable_initialisation(former))??;
    let change = if did { "lose its last" } else { "get its first" };
    Some(format!(
        "`{}` would {change} instance method with a body, which makes it initialise with its classes, and {effect}",
        before.show(Symbol::Class(former))
    ))
}
