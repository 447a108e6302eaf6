//! A method with all that overriding ties to it. Their names and parameters can only change together.

use crate::prelude::*;

pub(super) const IS_OURS: &str = "Every method that it overrides, or that overrides it, is written in the sources.";

pub(super) struct Family {
    /// The one that the step names.
    pub method: MethodId,
    /// That one too.
    pub members: Vec<MethodId>,
}

impl Family {
    pub fn find(program: &Program, step: &Step) -> Result<Family, Rejection> {
        let method = select::method(program, step, "method")?;
        select::declaration(program, Symbol::Method(method))?;
        Ok(Family { method, members: program.override_family(method) })
    }

    pub fn has(&self, symbol: Option<Symbol>) -> bool {
        matches!(symbol, Some(Symbol::Method(method)) if self.members.contains(&method))
    }

    pub fn is_ours(&self, program: &Program) -> Result<(), Failure> {
        if let Some(reliance) = program.overrides_library(self.method) {
            return Err(Failure::about(program, Symbol::Method(self.method), reliance.phrase));
        }
        for &member in &self.members {
            let symbol = Symbol::Method(member);
            if let Some(component) = accessed_component(program, member) {
                let [accessor, component] = [symbol, Symbol::Field(component)].map(|it| program.show(it));
                return Err(Failure::about(
                    program,
                    symbol,
                    format!("`{accessor}` is tied to the record component `{component}`"),
                ));
            }
            select::declaration(program, symbol)?;
        }
        Ok(())
    }

    /// The `Method` nodes, in Java and in `.jml` files.
    pub fn declarations<'p>(&self, program: &'p Program) -> Vec<Cursor<'p>> {
        self.members.iter().flat_map(|&member| select::declarations(program, Symbol::Method(member))).collect()
    }

    /// In source order, each once.
    pub fn uses<'p>(&self, program: &'p Program) -> Result<Vec<Cursor<'p>>, Failure> {
        Failure::unless_known(program, program.uses_of_family(&self.symbols()))
    }

    /// Without the lambdas and method references that implement a member.
    pub fn uses_by_name<'p>(&self, program: &'p Program) -> Result<Vec<Cursor<'p>>, Failure> {
        Failure::unless_known(program, program.uses_by_name(&self.symbols()))
    }

    fn symbols(&self) -> Vec<Symbol> {
        self.members.iter().copied().map(Symbol::Method).collect()
    }
}

pub(super) fn accessed_component(program: &Program, method: MethodId) -> Option<FieldId> {
    let mut components = program.components(method.class).into_iter();
    let name = program.method(method).name;
    components.find(|&it| program.field(it).name == name).filter(|_| program.signature(method).parameters.is_empty())
}

/// The first method that would override `method`, be overridden by it or clash with it, were it to have this name and
/// these parameters. The members of its family do not count.
pub(super) fn rival(
    program: &Program,
    family: &Family,
    method: MethodId,
    name: Name,
    parameters: &[Type],
) -> Option<MethodId> {
    let info = program.method(method);
    let is_alone = info.flags.contains(Flags::CONSTRUCTOR);
    let heirs = if is_alone || info.visibility == Visibility::Private {
        vec![method.class]
    } else {
        program.class_and_subclasses(method.class)
    };
    heirs.into_iter().find_map(|heir| {
        let substitution = program.substitution(&program.this_type(heir), method.class);
        let erased =
            |types: &[Type]| types.iter().map(|ty| program.erasure(&ty.substitute(&substitution))).collect::<Vec<_>>();
        let candidates = if is_alone { program.methods(heir) } else { program.find_methods(heir, name) };
        candidates.into_iter().filter(|it| program.method(*it).name == name && !family.members.contains(it)).find(
            |&other| {
                let only_hides =
                    other.class != method.class && (program.method(other).flags & info.flags).contains(Flags::STATIC);
                let is_out_of_reach = info.visibility == Visibility::Package
                    && program.is_subclass(other.class, method.class)
                    && program.class(other.class).package != program.class(method.class).package;
                !only_hides
                    && !is_out_of_reach
                    && erased(&program.member_signature(other, heir).parameters) == erased(parameters)
            },
        )
    })
}

pub(super) const SIGNATURE_IS_FREE: &str = "No other method of a related class has the new signature.";

pub(super) fn clash(program: &Program, method: MethodId, rival: MethodId) -> Failure {
    let [own, other] = [method, rival].map(|it| program.show(Symbol::Method(it)));
    let shown = if program.method(rival).site.is_some() { rival } else { method };
    Failure::about(program, Symbol::Method(shown), format!("`{own}` would get the signature of `{other}`"))
}

pub(super) fn is_canonical_constructor(program: &Program, method: MethodId) -> bool {
    let components = program.components(method.class).into_iter().map(|it| program.field_type(it));
    program.method(method).flags.contains(Flags::CONSTRUCTOR)
        && program.class(method.class).kind == ClassKind::Record
        && components.eq(&program.signature(method).parameters)
}

/// No variable of a `Method` or `Lambda` has the name. Those of the classes inside it may.
pub(super) fn variable_name_is_free(function: Cursor, name: Name) -> Result<(), Failure> {
    let is_rival = |it: &Cursor| {
        matches!(it.node(), Node::Variable { name: own, .. } if own.name == name)
            && it.enclosing_class() == function.enclosing_class()
    };
    let rival = function.descendants().find(is_rival);
    rival.map_or(Ok(()), |rival| Err(Failure::at(rival.name_place(), format!("there is a variable `{name}` already"))))
}
