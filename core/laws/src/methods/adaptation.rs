//! The edits that keep the meaning of a method's names in a class above or below its own.

use jmlaw_model::Substitution;

use super::facts::code_of;
use crate::hierarchy;
use crate::prelude::*;

/// A method on its way to another class.
pub(super) struct Adaptation<'p> {
    pub program: &'p Program,
    pub method: MethodId,
    pub to: ClassId,
    /// Whether a hidden member is reached through `super` even where a cast of `this` would do.
    pub says_super: bool,
}

impl Adaptation<'_> {
    pub fn edits(&self) -> Edits {
        let (mut edits, is_downwards) = (Edits::default(), self.program.is_subclass(self.to, self.method.class));
        for node in code_of(self.program, self.method) {
            if let Some(name) = hierarchy::qualifier_of_object(node, self.method.class) {
                edits.replace(name.place(), Type::raw(self.to));
            } else if is_downwards {
                self.descend(node, &mut edits);
            } else {
                self.ascend(node, &mut edits);
            }
        }
        edits
    }

    fn ascend(&self, node: Cursor, edits: &mut Edits) {
        let class = self.method.class;
        match (node.node(), node.symbol()) {
            (Node::Select { target, .. }, Some(Symbol::Field(field)))
                if field.class == self.to && matches!(node.to(*target).node(), Node::Super { qualifier: None }) =>
            {
                edits.replace(node.to(*target).place(), "this");
            }
            // The cast that reached a field which the subclass hides.
            (Node::Select { target, name }, Some(field @ Symbol::Field(_)))
                if casts_this(node.to(*target).without_parentheses(), self.to)
                    && node.enclosing_class() == Some(class)
                    && matches!(node.lookup_variable(name.name), Ok(Some(hiding @ Symbol::Field(_)))
                        if hiding != field) =>
            {
                edits.replace(node.place_of(Span::new(node.span().start, name.span.start)), "");
            }
            (Node::Name(_), Some(Symbol::TypeVariable(variable))) if is_argument_of_own_cast(node, class) => {
                let passed = hierarchy::substitution_up(self.program, class, self.to);
                if variable.owner().0 == Symbol::Class(class) && passed.iter().all(|(other, _)| *other != variable) {
                    edits.replace(node.place(), "?");
                }
            }
            _ => {}
        }
    }

    fn descend(&self, node: Cursor, edits: &mut Edits) {
        let (program, class) = (self.program, self.method.class);
        if let Some(ty) = self.type_to_keep(node) {
            edits.prefix(node, code!["(", ty, ") "]);
        }
        match node.symbol() {
            Some(Symbol::Method(callee)) if self.is_outbid(node, callee) => {
                if !program.method(callee).flags.contains(Flags::STATIC) {
                    self.reach_above(node, true, edits);
                } else if node.receiver() == Some(Receiver::Enclosing(class)) {
                    edits.qualify(node, Type::raw(class));
                }
            }
            Some(member) if self.is_out_of_sight(member) => {
                self.reach_above(node, !self.says_super && program.is_accessible(member, self.to, Some(class)), edits);
            }
            _ => {}
        }
    }

    /// The cast that a name or `this` needs, where its narrower type in the subclass would be noticed.
    fn type_to_keep(&self, node: Cursor) -> Option<Type> {
        let (program, class) = (self.program, self.method.class);
        match node.node() {
            Node::This { .. } if node.symbol() == Some(Symbol::Class(class)) => {
                let new = program.this_type(self.to);
                (self.picks_overload(node, &new) || is_decided_by_type(node, &new)).then(|| program.this_type(class))
            }
            Node::Name(_) if matches!(node.symbol(), Some(Symbol::Local(_))) && !node.is_written() => {
                let old = Some(node.ty()).filter(|ty| matches!(ty, Type::Variable(_)))?;
                let new = old.substitute(&hierarchy::substitution_down(program, class, self.to));
                (self.picks_overload(node, &new) || is_decided_by_type(node, &new)).then(|| program.erasure(&old))
            }
            _ => None,
        }
    }

    /// Whether the value is an argument that, with its `new` type, would fit more overloads.
    fn picks_overload(&self, value: Cursor, new: &Type) -> bool {
        let (program, class, argument) = (self.program, self.method.class, value.with_parentheses());
        let Some(call) = argument.parent() else { return false };
        let (Node::Call { arguments, .. } | Node::New { arguments, .. }) = call.node() else { return false };
        let position = arguments.iter().position(|&it| it == argument.site.node);
        let (Some(position), Some(Symbol::Method(callee))) = (position, call.symbol()) else { return false };
        let through = call.receiver_class().map_or(callee.class, |it| if it == class { self.to } else { it });
        let name = program.method(callee).name;
        let overloads =
            [program.find_methods(through, name), program.methods_named(callee.class, name).to_vec()].concat();
        let mut others = overloads.into_iter().filter(|&it| it != callee && !program.overrides(it, callee));
        others.any(|overload| {
            let parameters = &program.signature(overload).parameters;
            let fits = |ty: &Type| program.is_subtype(&program.erasure(ty), &program.erasure(&parameters[position]));
            parameters.len() == arguments.len() && fits(new) == Ok(true) && fits(&value.ty()) != Ok(true)
        })
    }

    /// Whether the subclass adds an overload that fits the call.
    fn is_outbid(&self, call: Cursor, callee: MethodId) -> bool {
        let (program, Node::Call { arguments, name, .. }) = (self.program, call.node()) else { return false };
        let is_new = |&it: &MethodId| {
            !program.is_subclass(self.method.class, it.class) && !program.is_override_equivalent(it, callee, self.to)
        };
        let fits = |overload: MethodId| {
            let parameters = &program.signature(overload).parameters;
            let takes =
                |(&argument, ty)| program.is_assignable(&call.to(argument).ty(), &program.erasure(ty)) == Ok(true);
            parameters.len() == arguments.len() && arguments.iter().zip(parameters).all(takes)
        };
        callee != self.method && program.find_methods(self.to, name.name).into_iter().filter(is_new).any(fits)
    }

    /// Whether the subclass may use the instance member of a supertype, but does not inherit it.
    fn is_out_of_sight(&self, member: Symbol) -> bool {
        let program = self.program;
        let (flags, is_hidden) = match member {
            Symbol::Field(field) => {
                (program.field(field).flags, program.find_field(self.to, program.name(member)) != Some(field))
            }
            Symbol::Method(method) if method != self.method => (program.method(method).flags, false),
            _ => return false,
        };
        !flags.intersects(Flags::STATIC | Flags::CONSTRUCTOR)
            && (is_hidden || program.visibility(member) == Visibility::Private)
            && program.is_accessible(member, self.to, None)
    }

    /// Makes a use on the method's own object go through `super`, or through a cast.
    fn reach_above(&self, usage: Cursor, casts: bool, edits: &mut Edits) {
        let class = self.method.class;
        let outer = if usage.enclosing_class() == Some(class) { code![] } else { code![Type::raw(self.to), "."] };
        let object = if casts {
            code!["((", self.program.this_type(class), ") ", outer, "this)"]
        } else {
            code![outer, "super"]
        };
        match usage.receiver() {
            Some(Receiver::Enclosing(own)) if own == class => edits.qualify(usage, object),
            Some(Receiver::Written(site)) => {
                let target = self.program.at(site);
                if matches!(target.node(), Node::This { qualifier: None }) && target.enclosing_class() == Some(class) {
                    edits.replace(target.place(), object);
                }
            }
            _ => {}
        }
    }

    /// Renames the method's own type variables where they would capture the class's.
    pub fn avoid_capture(&self, substitution: &Substitution, edits: &mut Edits) {
        let program = self.program;
        let is_used =
            |variable| code_of(program, self.method).any(|it| it.symbol() == Some(Symbol::TypeVariable(variable)));
        let is_needed = |name: Name| {
            let mut has_name =
                |ty: &Type| matches!(ty, Type::Variable(it) if program.name(Symbol::TypeVariable(*it)) == name);
            substitution.iter().any(|(variable, ty)| ty.any(&mut has_name) && is_used(*variable))
        };
        let declared = code_of(program, self.method).filter(|node| matches!(node.node(), Node::TypeParameter { .. }));
        for (symbol, name) in declared
            .filter_map(|node| Some((node.declared()?, node.ident()?.name)))
            .filter(|(_, name)| is_needed(*name))
        {
            let free = free_name(program, self.method, name, is_needed);
            let nodes =
                select::declarations(program, Symbol::Method(self.method)).into_iter().flat_map(Cursor::descendants);
            nodes
                .filter(|node| node.declared().or_else(|| node.symbol()) == Some(symbol))
                .for_each(|node| edits.rename(node, &free));
        }
    }
}

/// Whether the value is tested or cast, and javac would reject that for its `new` type: as impossible, or as a pattern
/// that always matches.
fn is_decided_by_type(value: Cursor, new: &Type) -> bool {
    let (program, whole) = (value.program, value.with_parentheses());
    let (tested, is_pattern) = match whole.parent().map(Cursor::node) {
        Some(&Node::InstanceOf { test, .. }) => match value.to(test).node() {
            Node::Declaration(_) => (value.to(test).children().next(), true),
            _ => (Some(value.to(test)), false),
        },
        Some(&Node::Cast { ty, .. }) => (Some(value.to(ty)), false),
        _ => return false,
    };
    tested.map(Cursor::ty).is_some_and(|ty| {
        program.is_castable(new, &ty) == Ok(false) || (is_pattern && program.is_subtype(new, &ty) == Ok(true))
    })
}

/// `name` with the first number that makes it no name of the method, and none that `is_taken`.
pub(super) fn free_name(program: &Program, method: MethodId, name: Name, is_taken: impl Fn(Name) -> bool) -> Name {
    let is_free = |&name: &Name| {
        !is_taken(name) && code_of(program, method).all(|it| it.ident().is_none_or(|it| it.name != name))
    };
    (2..).map(|number| Name::from(&format!("{name}{number}"))).find(is_free).unwrap_or(name)
}

/// Whether the node is `(C) this`.
pub(super) fn casts_this(node: Cursor, class: ClassId) -> bool {
    matches!(node.node(), Node::Cast { operand, .. }
        if matches!(node.to(*operand).without_parentheses().node(), Node::This { .. }))
        && node.ty().class() == Some(class)
}

pub(super) fn casts_its_object(program: &Program, method: MethodId) -> bool {
    code_of(program, method).any(|node| casts_this(node, method.class))
}

/// The `X` of `(C<X>) this`, for which a wildcard can stand.
fn is_argument_of_own_cast(node: Cursor, class: ClassId) -> bool {
    node.parent()
        .filter(|ty| matches!(ty.node(), Node::GenericType { .. }))
        .and_then(Cursor::parent)
        .is_some_and(|cast| casts_this(cast, class))
}

/// The code names no type variable of its class that `superclass` lacks, but in casts of `this`.
pub(super) fn type_variables_can_rise(code: Cursor, class: ClassId, superclass: ClassId) -> Result<(), Failure> {
    let mut names = code
        .descendants()
        .filter(|&node| matches!(node.node(), Node::Name(_)) && !is_argument_of_own_cast(node, class));
    names.try_for_each(|name| hierarchy::type_variables_can_rise(name, class, superclass))
}
