//! Every object runs the same body for each method.

use jmlaw_laws::general_provisos::DISPATCH;
use jmlaw_laws::{Failure, Rewrite, Unmet};
use jmlaw_model::{ClassId, Flags, MethodId, Symbol, Visibility};
use rayon::prelude::*;

use super::changes::former_class;
use super::reach::Reach;

/// `retargeted` are the calls that name another method than they did: the old method, and the new.
pub(super) fn check(rewrite: &Rewrite, reach: &Reach, retargeted: &[(MethodId, MethodId)]) -> Vec<Unmet> {
    let mut retargeted = retargeted.to_vec();
    retargeted.sort();
    retargeted.dedup();
    let failures = reach.classes.par_iter().filter_map(|&class| check_class(rewrite, reach, class, &retargeted).err());
    failures.map(|failure| Unmet::of(DISPATCH, failure)).collect()
}

fn former_method(rewrite: &Rewrite, method: MethodId) -> Option<MethodId> {
    if let Symbol::Method(former) = rewrite.former_symbol(Symbol::Method(method))? { Some(former) } else { None }
}

fn check_class(
    rewrite: &Rewrite,
    reach: &Reach,
    class: ClassId,
    retargeted: &[(MethodId, MethodId)],
) -> Result<(), Failure> {
    let (before, after) = (rewrite.before, &rewrite.after);
    let Some(former) = former_class(rewrite, class).filter(|&former| can_have_objects(rewrite, former)) else {
        return Ok(());
    };
    let is_virtual = |method: &MethodId| {
        let info = after.method(*method);
        reach.names.contains(&info.name) && !info.flags.intersects(Flags::STATIC | Flags::CONSTRUCTOR)
    };
    let methods = after.ancestors(class).into_iter().flat_map(|ancestor| after.methods(ancestor)).filter(is_virtual);
    let pairs = methods.filter_map(|new| Some((former_method(rewrite, new)?, new))).chain(retargeted.iter().copied());
    for (old, new) in
        pairs.filter(|(old, new)| before.is_subclass(former, old.class) && after.is_subclass(class, new.class))
    {
        let is_private = |visibility| visibility == Visibility::Private;
        let ran = if is_private(before.method(old).visibility) { old } else { before.dispatch(former, old) };
        let runs = if is_private(after.method(new).visibility) { new } else { after.dispatch(class, new) };
        let is_same = former_method(rewrite, runs).is_some_and(|body| {
            body == ran || rewrite.intent.redirects.contains(&(Symbol::Method(ran), Symbol::Method(body)))
        });
        if !is_same
            && !before.method(ran).flags.contains(Flags::ABSTRACT)
            && !rewrite.intent.redispatched.contains(&ran)
        {
            let [ran_name, runs_name] = [before.show(Symbol::Method(ran)), after.show(Symbol::Method(runs))];
            let [ran_kind, runs_kind] =
                [before.method(ran), after.method(runs)].map(|it| match it.flags.contains(Flags::IMPLICIT) {
                    _ if ran_name != runs_name => "",
                    true => "the implicit ",
                    false => "the written ",
                });
            let why = format!(
                "an object of `{}` runs {ran_kind}`{ran_name}`, and would run {runs_kind}`{runs_name}` in its place",
                before.show(Symbol::Class(former))
            );
            let culprit =
                former_method(rewrite, runs).filter(|body| body.class == former && before.method(*body).site.is_some());
            return Err(Failure::about(before, culprit.map_or(Symbol::Class(former), Symbol::Method), why));
        }
    }
    Ok(())
}

/// Objects of an abstract type come from lambdas, and from subclasses that jmlaw cannot see.
fn can_have_objects(rewrite: &Rewrite, class: ClassId) -> bool {
    let program = rewrite.before;
    !program.class(class).flags.contains(Flags::ABSTRACT)
        || program.functional_method(class).is_some()
        || program.open_to_extension(class).is_some()
}
