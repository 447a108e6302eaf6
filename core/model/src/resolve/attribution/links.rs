//! Javadoc's references, and the methods that JML names by their signatures.

use jmlaw_syntax::{Name, Node, NodeId};

use super::Attribution;
use crate::scopes::NameRole;
use crate::{ClassId, Cursor, Flags, MethodId, ProblemKind, Receiver, Symbol, Type};

impl<'p> Attribution<'p> {
    pub(super) fn link(&mut self, at: Cursor<'p>) {
        match at.node() {
            Node::ParamTag { name, is_type } => match documented_parameter(at, name.name, *is_type) {
                Some(parameter) => self.bind(at, parameter),
                None => {
                    drop(self.reject(at, ProblemKind::Unresolved, format!("there is no parameter `{}`", name.name)))
                }
            },
            Node::MemberLink { ty: Some(ty), member: None, .. } => match at.tree.node(*ty) {
                Node::Name(_) | Node::Select { .. } => drop(self.type_name(at.to(*ty), NameRole::PackageOrType)),
                _ => drop(self.written_type(at.to(*ty))),
            },
            Node::MemberLink { ty, member: Some(member), parameters } => {
                self.member_link(at, ty.map(|ty| at.to(ty)), member.name, parameters.as_deref());
            }
            _ => {}
        }
    }

    fn member_link(&mut self, at: Cursor<'p>, ty: Option<Cursor<'p>>, name: Name, parameters: Option<&[NodeId]>) {
        let program = self.program;
        let owner = ty.map(|ty| match ty.language() {
            jmlaw_syntax::Language::Javadoc => self.written_type(ty),
            _ => self.callee(ty).owner,
        });
        let parameters = parameters.map(|parameters| self.written_types(at, parameters));
        let classes: Vec<_> = match &owner {
            Some(owner) => program.erasure(owner).class().into_iter().collect(),
            None => at.scopes().filter_map(|scope| scope.class).collect(),
        };
        let found = classes
            .iter()
            .find_map(|&class| Some((class, self.linked_member(at, class, name, parameters.as_deref())?)));
        match found {
            Some((class, member)) => {
                let receiver = ty.map_or(Receiver::Enclosing(class), |ty| Receiver::Written(ty.site));
                self.bind_member(at, member, receiver, Some(class));
            }
            None => {
                let owner = owner.or(classes.first().copied().map(Type::raw)).unwrap_or_else(Type::object);
                self.missing_member(at, &owner, format!("`{}` has no such member `{name}`", self.show(&owner)));
            }
        }
    }

    /// Without parameters, a field comes before a method, and the first method before its overloads.
    fn linked_member(&self, at: Cursor<'p>, class: ClassId, name: Name, parameters: Option<&[Type]>) -> Option<Symbol> {
        let program = self.program;
        if let (None, Some(&field)) = (parameters, at.visible_fields(class, name).first()) {
            return Some(Symbol::Field(field));
        }
        let mut methods = at.visible_methods(class, name);
        methods.extend(at.uninherited_methods(class, name, &methods));
        if name == program.class(class).name {
            methods.extend(
                program.methods(class).into_iter().filter(|&it| program.method(it).flags.contains(Flags::CONSTRUCTOR)),
            );
        }
        let erased = |types: &[Type]| types.iter().map(|ty| program.erasure(ty)).collect::<Vec<_>>();
        let matches = |&method: &MethodId| {
            parameters.is_none_or(|written| {
                let inherited = program.signature_in(&program.this_type(class), method);
                [&program.signature(method).parameters, &inherited.parameters].into_iter().any(|declared| {
                    // A link may name the method's own type variables, which are not in scope where it stands.
                    let is_same = |(written, (erased, declared)): (&Type, (Type, &Type))| match written {
                        Type::Unknown(_) => {
                            declared.any(&mut |part| matches!(part, Type::Variable(_) | Type::Unknown(_)))
                        }
                        _ => program.erasure(written) == erased,
                    };
                    written.len() == declared.len()
                        && written.iter().zip(erased(declared).into_iter().zip(declared)).all(is_same)
                })
            })
        };
        methods.into_iter().find(matches).map(Symbol::Method)
    }
}

/// The parameter, record component or type parameter that `@param` describes.
fn documented_parameter(tag: Cursor, name: Name, is_type: bool) -> Option<Symbol> {
    let mut owner = tag.parent()?;
    // A compact constructor's parameters are the record's components.
    if matches!(owner.node(), Node::Method(method) if method.parameter_list.is_none()) && !is_type {
        owner = owner.parent()?;
    }
    let declared = owner.children().flat_map(|child| match child.node() {
        Node::TypeParameter { .. } if is_type => vec![child],
        Node::Declaration(it) if !is_type && it.kind != jmlaw_syntax::VariableKind::Field => {
            it.variables.iter().map(|&variable| tag.to(variable)).collect()
        }
        _ => Vec::new(),
    });
    declared.into_iter().find(|parameter| parameter.ident().is_some_and(|it| it.name == name))?.declared()
}
