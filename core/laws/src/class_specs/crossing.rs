//! What a piece of a contract must not rely on if it is to stand in a class or in its superclass alike.

use jmlaw_model::Substitution;

use crate::hierarchy;
use crate::prelude::*;
use crate::statements::{cast_this_step, uses_that_need_cast};

/// Some JML, and the two classes that it moves between.
pub(crate) struct Crossing {
    pub text: Site,
    pub subclass: ClassId,
    pub superclass: ClassId,
    pub is_up: bool,
}

/// The target of a law that moves JML between two classes.
pub(crate) struct Moved<T> {
    pub what: T,
    pub crossing: Crossing,
}

impl Crossing {
    pub fn destination(&self) -> ClassId {
        if self.is_up { self.superclass } else { self.subclass }
    }

    /// The code with the type variables of the class that it goes to.
    pub fn translated(&self, program: &Program, code: Code) -> Code {
        code.substituting(self.substitution(program))
    }

    pub fn substitution(&self, program: &Program) -> Substitution {
        let source = if self.is_up { self.subclass } else { self.superclass };
        hierarchy::substitution_between(program, source, self.destination())
    }

    /// Each use of a class or member, with what it names.
    fn uses<'p>(&self, program: &'p Program) -> impl Iterator<Item = (Cursor<'p>, Symbol)> {
        let names = program.at(self.text).descendants().filter(|node| node.ident().is_some());
        names.filter_map(|node| Some((node, node.symbol()?)))
    }
}

pub(crate) const fn no_super<T>() -> Proviso<Moved<T>> {
    proviso("no-super", "What moves does not mention `super`.", |program, target: &Moved<T>| {
        let mention = program.at(target.crossing.text).descendants().find(|it| matches!(it.node(), Node::Super { .. }));
        let destination = program.show(Symbol::Class(target.crossing.destination()));
        mention.map_or(Ok(()), |it| {
            Err(Failure::at(it.place(), format!("`super` would name another class in `{destination}`")))
        })
    })
}

pub(crate) const fn no_model_field<T>() -> Proviso<Moved<T>> {
    proviso(
        "no-model-field-of-subclass",
        "What moves names no model field of the subclass.",
        |program, target: &Moved<T>| {
            let crossing = &target.crossing;
            let is_model =
                |field: FieldId| field.class == crossing.subclass && program.field(field).flags.contains(Flags::MODEL);
            crossing.uses(program).try_for_each(|(node, symbol)| match symbol {
                Symbol::Field(field) if is_model(field) => {
                    let [field_name, class] = [symbol, Symbol::Class(crossing.superclass)].map(|it| program.show(it));
                    let why = format!("`{field_name}` is a model field, which a contract of `{class}` cannot rely on");
                    Err(Failure::at(node.name_place(), why).prepare_with(Step::on_field(
                        "move-field-to-superclass",
                        program,
                        field,
                    )))
                }
                _ => Ok(()),
            })
        },
    )
}

pub(crate) const fn this_is_cast<T>() -> Proviso<Moved<T>> {
    proviso(
        "this-is-cast",
        "What moves reaches the subclass's members only through `((C) this)`.",
        |program, target: &Moved<T>| {
            let Crossing { text, subclass, superclass, .. } = target.crossing;
            let Some(&node) = uses_that_need_cast(program.at(text), subclass).first() else {
                return hierarchy::type_variables_can_rise(program.at(text), subclass, superclass);
            };
            let [below, above] = [subclass, superclass].map(|class| program.show(Symbol::Class(class)));
            let why = format!(
                "`{}` relies on the object being a `{below}`, which in `{above}` takes a cast",
                program.text(node.name_place())
            );
            Err(Failure { prepare: Vec::from_iter(cast_this_step(node)), ..Failure::at(node.name_place(), why) })
        },
    )
}

pub(crate) const fn names_are_accessible<T>() -> Proviso<Moved<T>> {
    proviso(
        "names-are-accessible",
        "The class that it moves to can access all that it names.",
        |program, target: &Moved<T>| {
            let destination = target.crossing.destination();
            let mut hidden: Vec<(Cursor, Symbol, Visibility)> = Vec::new();
            for (node, symbol) in target.crossing.uses(program) {
                let through = node.receiver_class().filter(|_| matches!(node.receiver(), Some(Receiver::Written(_))));
                let is_enough = |&visibility: &Visibility| {
                    program.is_accessible_as(symbol, visibility, destination, through.or(Some(destination)))
                };
                let is_member = matches!(symbol, Symbol::Class(_) | Symbol::Field(_) | Symbol::Method(_));
                if is_member && !is_enough(&program.spec_visibility(symbol)) && hidden.iter().all(|it| it.1 != symbol) {
                    let least = [Visibility::Package, Visibility::Protected].into_iter().find(is_enough);
                    hidden.push((node, symbol, least.unwrap_or(Visibility::Public)));
                }
            }
            let Some(&(node, symbol, _)) = hidden.first() else { return Ok(()) };
            let why =
                format!("`{}` cannot access `{}`", program.show(Symbol::Class(destination)), program.show(symbol));
            let prepare = hidden
                .iter()
                .filter_map(|&(_, symbol, least)| Step::change_visibility(program, symbol, least))
                .collect();
            Err(Failure { prepare, ..Failure::at(node.name_place(), why) })
        },
    )
}
