//! Whether a member says the same before and after it is reworded. Each side is resolved in its own program.

use jmlaw_model::TypeVariable;
use jmlaw_syntax::BinaryOp;

use super::plain::{self, Object};
use crate::headers::is_ignored_argument;
use crate::prelude::*;

/// The failure points into the old member.
pub(super) fn say_the_same(old: Cursor, new: Cursor) -> Result<(), Failure> {
    let declared = |member: Cursor| member.descendants().filter_map(Cursor::declared).collect::<Vec<_>>();
    Comparison { formers: declared(new).into_iter().zip(declared(old)).collect() }.nodes(old, new)
}

struct Comparison {
    /// Each declaration in the new member, with the one that it stands for. All others have the ids that they had.
    formers: Vec<(Symbol, Symbol)>,
}

impl Comparison {
    fn nodes(&self, old: Cursor, new: Cursor) -> Result<(), Failure> {
        let (old, new) = (plain::bare(old), plain::bare(new));
        if let Some(Err(reason)) = old.binding() {
            return Err(Failure::unknown(old, &reason));
        }
        let operands = self.operands(old, new).ok_or_else(|| differ(old, new))?;
        for (old, new) in operands {
            self.nodes(old, new).or_else(|failure| if are_both_ignored(old, new) { Ok(()) } else { Err(failure) })?;
        }
        let is_alike = self.bind_alike(old, new) && self.have_same_type(old, new) && self.declare_alike(old, new);
        if is_alike { Ok(()) } else { Err(differ(old, new)) }
    }

    /// What is left to compare below two nodes that agree in form.
    fn operands<'c>(&self, old: Cursor<'c>, new: Cursor<'c>) -> Option<Vec<(Cursor<'c>, Cursor<'c>)>> {
        let paired = |olds: Vec<Cursor<'c>>, news: Vec<Cursor<'c>>| {
            (olds.len() == news.len()).then(|| olds.into_iter().zip(news).collect::<Vec<_>>())
        };
        if let Some((old, new)) = plain::update(old).zip(plain::update(new)) {
            let operands = |it: &plain::Update<'c>| [it.target].into_iter().chain(it.value).collect();
            return paired(operands(&old), operands(&new)).filter(|_| old.op == new.op);
        }
        let (old_form, new_form) = (plain::form(old), plain::form(new));
        let name = |form: &Node| form.ident().map(|ident| ident.name);
        if old.language() != new.language() || (name(&old_form) != name(&new_form) && !has_free_name(old)) {
            return None;
        }
        if let Some(((old_object, olds), (new_object, news))) = plain::reference(old).zip(plain::reference(new)) {
            let objects = match (old_object, new_object) {
                (Object::None, Object::None) => None,
                (Object::Own(old), Object::Own(new)) if self.former_class(new) == old => None,
                (Object::Written(old), Object::Written(new)) => Some((old, new)),
                _ => return None,
            };
            return Some(objects.into_iter().chain(paired(olds, news)?).collect());
        }
        let code = |node: Cursor<'c>| node.children().filter(|it| it.language() != Language::Javadoc).collect();
        match (&old_form, &new_form) {
            (Node::This { .. }, Node::This { .. }) => Some(Vec::new()),
            (Node::Informal, _) if old.text() != new.text() => None,
            (Node::SpecCase(old), Node::SpecCase(new)) if old.also.is_some() != new.also.is_some() => None,
            _ => paired(code(old), code(new)).filter(|_| old_form.same_form(&new_form)),
        }
    }

    fn bind_alike(&self, old: Cursor, new: Cursor) -> bool {
        let invoked = |node: Cursor| node.invocation().map(|it| (it.spreads_varargs, it.signature.parameters));
        let former =
            |(spreads, types): (bool, Vec<Type>)| (spreads, types.iter().map(|it| self.former_type(it)).collect());
        let means_it = match (old.symbol(), new.binding().map(|it| it.map(|symbol| self.former(symbol)))) {
            (Some(Symbol::Method(one)), Some(Ok(Symbol::Method(other)))) if one != other => {
                let is_super = old.children().any(|target| matches!(target.node(), Node::Super { .. }));
                let is_related = old.program.overrides(one, other) || old.program.overrides(other, one);
                matches!(old.node(), Node::Call { .. }) && !is_super && is_related
            }
            (symbol, binding) => symbol.map(Ok) == binding,
        };
        means_it && invoked(old) == invoked(new).map(former)
    }

    /// Whether a string is a constant shows in its identity.
    fn have_same_type(&self, old: Cursor, new: Cursor) -> bool {
        let (was, is) = (old.ty(), self.former_type(&new.ty()));
        let may_join = matches!(old.node(), Node::Binary { op: BinaryOp::Add, .. }) && was == Type::string();
        (was == is || matches!((was, is), (Type::Unknown(_), Type::Unknown(_))))
            && (!may_join || old.constant().is_some() == new.constant().is_some())
    }

    fn declare_alike(&self, old: Cursor, new: Cursor) -> bool {
        let traits = |node: Cursor| {
            let (program, symbol) = (node.program, node.declared()?);
            let (flags, is_constant) = match symbol {
                Symbol::Field(field) => (program.field(field).flags, program.is_constant_field(field)),
                Symbol::Method(method) => (program.method(method).flags, false),
                _ => (Flags::empty(), false),
            };
            Some((program.visibility(symbol), flags, is_constant, program.nullity(symbol)))
        };
        old.declared() == new.declared().map(|it| self.former(it)) && traits(old) == traits(new)
    }

    fn former(&self, symbol: Symbol) -> Symbol {
        let method = |method: MethodId| MethodId { class: self.former_class(method.class), ..method };
        match symbol {
            Symbol::Field(field) => Symbol::Field(FieldId { class: self.former_class(field.class), ..field }),
            Symbol::Method(id) => Symbol::Method(method(id)),
            _ => self.formers.iter().find(|(new, _)| *new == symbol).map_or(symbol, |(_, old)| *old),
        }
    }

    fn former_class(&self, class: ClassId) -> ClassId {
        if let Symbol::Class(former) = self.former(Symbol::Class(class)) { former } else { class }
    }

    fn former_type(&self, ty: &Type) -> Type {
        let variable = |variable: TypeVariable| match self.former(Symbol::TypeVariable(variable)) {
            Symbol::TypeVariable(former) => Type::Variable(former),
            _ => Type::Variable(variable),
        };
        ty.map_names(&|class| self.former_class(class), &variable)
    }
}

/// Reflection and frameworks see the names of parameters, so those have a law of their own.
fn has_free_name(node: Cursor) -> bool {
    match node.declared().or(node.symbol()) {
        Some(Symbol::Local(site)) => node.program.at(site).parameter_position().is_none(),
        other => matches!(other, Some(Symbol::TypeVariable(_))),
    }
}

fn are_both_ignored(old: Cursor, new: Cursor) -> bool {
    is_ignored_argument(old) && is_ignored_argument(new)
}

fn differ(old: Cursor, new: Cursor) -> Failure {
    let [was, is] = [old, new].map(layout::one_line);
    let why = match [&was, &is].iter().all(|text| text.len() <= 60 && !text.contains('\n')) {
        true if was == is => format!("`{was}` would mean something else"),
        true => format!("`{is}` does not say what `{was}` says"),
        false => "the new text says something else here".to_owned(),
    };
    Failure::at(old.name_place(), why)
}
