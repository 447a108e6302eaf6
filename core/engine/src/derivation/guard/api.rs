//! A type listed in `api` offers all that it offered, and asks nothing new of its subclasses.

use jmlaw_laws::{Failure, Rewrite};
use jmlaw_model::{ClassId, Flags, Program, Symbol, Type, Visibility};
use jmlaw_syntax::ClassKind;

use super::changes::{self, Changes};

pub(super) fn check(rewrite: &Rewrite, changes: &Changes) -> Result<(), Failure> {
    let (before, after) = (rewrite.before, &rewrite.after);
    if before.world().api.is_empty() {
        return Ok(());
    }
    let class_of =
        |program: &Program, symbol| if let Symbol::Class(class) = symbol { Some(class) } else { program.owner(symbol) };
    let altered = changes.altered.iter().flat_map(|&old| [class_of(before, old), before.owner(old)]).flatten();
    let arrived = changes.arrived.iter().filter_map(|&new| changes::former_class(rewrite, class_of(after, new)?));
    let edited = rewrite.files.iter().filter(|&&file| before.has_file(file)).flat_map(|&file| before.classes_in(file));
    let sealed = edited.filter(|&class| before.class(class).flags.contains(Flags::SEALED));
    let mut classes: Vec<ClassId> =
        altered.chain(arrived).flat_map(|class| before.class_and_subclasses(class)).chain(sealed).collect();
    classes.sort_by_key(|class| class.0.as_str());
    classes.dedup();
    classes.into_iter().filter(|&class| before.is_api(class)).try_for_each(|class| check_class(rewrite, class))
}

/// Classes are identified by their full names, so a renamed one is missing.
fn check_class(rewrite: &Rewrite, class: ClassId) -> Result<(), Failure> {
    let (before, after) = (rewrite.before, &rewrite.after);
    let name = before.show(Symbol::Class(class));
    let refuse = |symbol: Symbol, what: String| {
        let shown = if before.site(symbol).is_some() { symbol } else { Symbol::Class(class) };
        Err(Failure::about(before, shown, format!("`{name}` is listed in `api`, and {what}")))
    };
    if !after.is_api(class) || after.class(class).visibility < before.class(class).visibility {
        return refuse(Symbol::Class(class), "outside code would no longer find it".to_owned());
    }
    let permitted = before.permitted_subclasses(class);
    let is_new_case = |&new: &ClassId| changes::former_class(rewrite, new).is_none_or(|old| !permitted.contains(&old));
    if before.class(class).kind != ClassKind::Enum && after.permitted_subclasses(class).iter().any(is_new_case) {
        return refuse(Symbol::Class(class), "a switch outside would not cover its new subclass".to_owned());
    }
    let is_open = before.open_to_extension(class).is_some();
    let (had, has) = (offers(before, class, is_open), offers(after, class, is_open));
    if let Some(lost) = had.iter().find(|old| !has.iter().any(|new| new.serves_for(old, is_open))) {
        return refuse(lost.symbol, format!("would no longer offer `{}` as it does now", before.show(lost.symbol)));
    }
    let is_constructible =
        had.iter().any(|it| it.flags.contains(Flags::CONSTRUCTOR) && it.visibility == Visibility::Public);
    if is_constructible && (after.class(class).flags - before.class(class).flags).contains(Flags::ABSTRACT) {
        return refuse(Symbol::Class(class), "outside code may create objects of it".to_owned());
    }
    if is_open && after.open_to_extension(class).is_none() {
        return refuse(Symbol::Class(class), "outside code may extend it".to_owned());
    }
    let is_new_duty =
        |new: &&Offer| is_open && new.is_duty() && !had.iter().any(|old| old.is_duty() && old.key == new.key);
    has.iter().find(is_new_duty).map_or(Ok(()), |duty| {
        refuse(
            Symbol::Class(class),
            format!("its subclasses outside would have to implement `{}`", after.show(duty.symbol)),
        )
    })
}

/// A member or supertype as outside code sees it, wherever it is declared.
struct Offer {
    symbol: Symbol,
    /// Its name and types.
    key: String,
    visibility: Visibility,
    flags: Flags,
}

impl Offer {
    fn is_duty(&self) -> bool {
        matches!(self.symbol, Symbol::Method(_)) && self.flags.contains(Flags::ABSTRACT)
    }

    fn serves_for(&self, old: &Offer, is_open: bool) -> bool {
        let is_overridable = is_open
            && matches!(old.symbol, Symbol::Method(_))
            && !old.flags.intersects(Flags::FINAL | Flags::STATIC | Flags::CONSTRUCTOR);
        let needs_non_final = is_overridable || matches!(old.symbol, Symbol::Field(_));
        self.key == old.key
            && if is_overridable { self.visibility == old.visibility } else { self.visibility >= old.visibility }
            && !(self.flags ^ old.flags).intersects(Flags::STATIC | Flags::VARARGS)
            && !(needs_non_final && (self.flags - old.flags).contains(Flags::FINAL))
    }
}

fn offers(program: &Program, class: ClassId, is_open: bool) -> Vec<Offer> {
    let ancestors = program.ancestors(class);
    let is_member = |&symbol: &Symbol| match symbol {
        Symbol::Field(field) => program.find_field(class, program.field(field).name) == Some(field),
        Symbol::Method(method) if program.method(method).flags.contains(Flags::CONSTRUCTOR) => method.class == class,
        Symbol::Method(method) => program.find_methods(class, program.method(method).name).contains(&method),
        _ => false,
    };
    let members = ancestors.iter().flat_map(|&it| program.members(it)).filter(is_member);
    let nested = ancestors.iter().flat_map(|&it| program.class(it).member_classes.iter().map(|&(_, nested)| nested));
    let least = if is_open { Visibility::Protected } else { Visibility::Public };
    let offer = |symbol: Symbol| {
        let (visibility, flags) = (program.visibility(symbol), program.flags(symbol));
        (visibility >= least).then(|| Offer { symbol, key: key(program, class, symbol), visibility, flags })
    };
    members.chain(nested.chain(ancestors.iter().copied()).map(Symbol::Class)).filter_map(offer).collect()
}

fn key(program: &Program, class: ClassId, symbol: Symbol) -> String {
    let this = program.this_type(class);
    let (name, types) = match symbol {
        Symbol::Field(field) => (program.field(field).name, vec![program.field_type_in(&this, field)]),
        Symbol::Method(method) => {
            let signature = program.member_signature(method, class);
            let checked = signature.throws.iter().filter(|ty| program.is_checked_exception(ty)).cloned().collect();
            (
                program.method(method).name,
                [vec![signature.result.clone()], signature.parameters.clone(), vec![Type::Void], checked].concat(),
            )
        }
        Symbol::Class(other) => (other.0, program.as_super(&this, other).into_iter().collect()),
        _ => return String::new(),
    };
    let spell = |ty: &Type| format!(" {} {:?}", program.show_type(ty), program.erasure(ty).class());
    types.iter().map(spell).fold(name.to_string(), |key, ty| key + &ty)
}
