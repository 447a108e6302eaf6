//! Checked exceptions: what code throws, and whether it is caught or declared (JLS 11.2).

use jmlaw_syntax::{ClassKind, Name, Node, NodeId, VariableKind};

use super::Problems;
use crate::{ClassId, Cursor, Flags, MethodId, ProblemKind, Program, Site, Symbol, Type};

impl Program {
    /// Whether the type is known to be a checked exception.
    pub fn is_checked_exception(&self, ty: &Type) -> bool {
        let Some(class) = self.erasure(ty).class() else { return false };
        let is_below = |name: &str| self.is_subclass(class, ClassId(Name::from(name)));
        is_below("java/lang/Throwable") && !is_below("java/lang/RuntimeException") && !is_below("java/lang/Error")
    }

    /// Where a type is unknown, it may.
    fn may_cover(&self, handler: &Type, thrown: &Type) -> bool {
        self.is_subtype(thrown, handler) != Ok(false)
    }
}

impl<'p> Cursor<'p> {
    /// The checked exceptions that running the node can throw, each with the node that throws it. A call that cannot be
    /// resolved throws `Type::Unknown`. For a `Method`, those of its body.
    pub fn checked_exceptions(self) -> Vec<(Site, Type)> {
        let mut thrown = Vec::new();
        let mut pending = vec![self];
        while let Some(at) = pending.pop() {
            let own = at.own_exceptions().into_iter();
            let counts = |ty: &Type| matches!(ty, Type::Unknown(_)) || self.program.is_checked_exception(ty);
            thrown.extend(own.filter(counts).map(|ty| (at.site, ty)));
            match at.node() {
                Node::Try { catches, finally, .. } => {
                    pending.extend(finally.map(|it| at.to(it)));
                    if finally.is_none_or(|it| at.to(it).can_complete_normally()) {
                        pending.extend(catches.iter().map(|&it| at.to(it)));
                        thrown.extend(at.uncaught(catches));
                    }
                }
                Node::Class(class) if class.kind == ClassKind::Anonymous => {
                    pending.extend(at.java_children().filter(|it| it.initialises_statically() == Some(false)));
                }
                Node::Class(_) | Node::Lambda { .. } => {}
                _ => pending.extend(at.java_children()),
            }
        }
        thrown
    }

    /// Leaving out what its children throw.
    fn own_exceptions(self) -> Vec<Type> {
        match self.node() {
            Node::Call { .. } | Node::New { .. } | Node::ConstructorCall { .. } => {
                match (self.binding(), self.invocation()) {
                    (Some(Err(why)), _) => vec![Type::Unknown(why)],
                    (_, invocation) => invocation.map(|it| it.signature.throws).unwrap_or_default(),
                }
            }
            Node::Throw(value) => self.to(*value).rethrown().unwrap_or_else(|| vec![self.to(*value).ty()]),
            Node::Method(_) => self.implicit_exceptions(self.enclosing_class().map(|it| self.program.this_type(it))),
            _ => Vec::new(),
        }
    }

    /// Those of a silent `super()` or `close()`, called on a value of type `receiver`.
    fn implicit_exceptions(self, receiver: Option<Type>) -> Vec<Type> {
        let program = self.program;
        let of = |method: MethodId| {
            let substitution = receiver.as_ref().map(|it| program.substitution(it, method.class)).unwrap_or_default();
            program.signature(method).throws.iter().map(|ty| ty.substitute(&substitution)).collect()
        };
        self.implicit_uses()
            .into_iter()
            .flat_map(|callee| callee.map_or_else(|why| vec![Type::Unknown(why)], of))
            .collect()
    }

    /// What the resources and the block of a `Try` throw past these of its catch clauses.
    fn uncaught(self, catches: &[NodeId]) -> Vec<(Site, Type)> {
        let Node::Try { resources, body, .. } = self.node() else { return Vec::new() };
        let program = self.program;
        let mut thrown = self.to(*body).checked_exceptions();
        for resource in resources.iter().map(|&it| self.to(it)) {
            thrown.extend(resource.checked_exceptions());
            let value = resource.children().find(|it| matches!(it.node(), Node::Variable { .. })).unwrap_or(resource);
            let holders = [resource, value].map(|it| it.implicit_exceptions(Some(value.ty())));
            thrown.extend(holders.into_iter().flatten().map(|ty| (resource.site, ty)));
        }
        let caught: Vec<Type> = catches.iter().flat_map(|&it| self.to(it).caught_types()).collect();
        thrown.retain(|(_, ty)| {
            matches!(ty, Type::Unknown(_))
                || program.is_checked_exception(ty) && !caught.iter().any(|it| program.may_cover(it, ty))
        });
        thrown
    }

    /// Of a `Catch`.
    fn caught_types(self) -> Vec<Type> {
        let Node::Catch { parameter, .. } = self.node() else { return Vec::new() };
        let Node::Declaration(declaration) = self.to(*parameter).node() else { return Vec::new() };
        match declaration.ty.map(|ty| self.to(ty)) {
            Some(union) if matches!(union.node(), Node::UnionType(_)) => union.children().map(Cursor::ty).collect(),
            ty => ty.map(Cursor::ty).into_iter().collect(),
        }
    }

    /// A catch parameter that nothing assigns throws only what can arrive at its clause.
    fn rethrown(self) -> Option<Vec<Type>> {
        let program = self.program;
        let Symbol::Local(site) = self.without_parentheses().symbol()? else { return None };
        let parameter = program.at(site);
        if parameter.variable_kind() != Some(VariableKind::Caught) || parameter.local_uses().any(Cursor::is_written) {
            return None;
        }
        let (catch, statement) = (parameter.ancestors().nth(2)?, parameter.ancestors().nth(3)?);
        let Node::Try { catches, .. } = statement.node() else { return None };
        let earlier = &catches[..catches.iter().position(|&it| it == catch.site.node)?];
        let caught = catch.caught_types();
        let narrowed = |(_, thrown): (Site, Type)| {
            let narrower = |caught: &Type| match program.may_cover(caught, &thrown) {
                true => Some(thrown.clone()),
                false => program.may_cover(&thrown, caught).then(|| caught.clone()),
            };
            caught.iter().filter_map(narrower).collect::<Vec<_>>()
        };
        Some(statement.uncaught(earlier).into_iter().flat_map(narrowed).collect())
    }
}

pub(super) fn check(at: Cursor, problems: &mut Problems) {
    let program = at.program;
    let own = |types: Vec<Type>| types.into_iter().map(|ty| (at.site, ty)).collect::<Vec<_>>();
    match (at.node(), at.declared()) {
        (Node::Method(_), Some(Symbol::Method(method))) => {
            require_declared(at, at.checked_exceptions(), &program.signature(method).throws, problems);
        }
        (Node::Class(class), Some(Symbol::Class(id))) if class.kind != ClassKind::Anonymous => {
            require_declared(at, own(at.implicit_exceptions(Some(program.this_type(id)))), &[], problems);
        }
        (Node::Lambda { body, .. }, _) => {
            if let Some(allowed) = allowed_in_function(at) {
                require_declared(at, at.to(*body).checked_exceptions(), &allowed, problems);
            }
        }
        (Node::MethodReference { .. }, _) => {
            if let (Some(allowed), Some(invocation)) = (allowed_in_function(at), at.invocation()) {
                require_declared(at, own(invocation.signature.throws), &allowed, problems);
            }
        }
        (Node::Initializer { .. } | Node::Declaration(_), _) => check_initialiser(at, problems),
        (Node::Try { catches, .. }, _) if !catches.is_empty() => check_catches(at, catches, problems),
        _ => {}
    }
}

/// Absent where it is unknown, or inferred from the function itself.
fn allowed_in_function(function: Cursor) -> Option<Vec<Type>> {
    let method = match function.node() {
        Node::Lambda { .. } => {
            function.symbol().and_then(|it| if let Symbol::Method(it) = it { Some(it) } else { None })
        }
        _ => function.implicit_uses().into_iter().flatten().next(),
    };
    let declared = &function.program.signature(method?).throws;
    declared.iter().all(|ty| matches!(ty, Type::Class(_))).then(|| declared.clone())
}

/// An instance initialiser may throw what every constructor declares; in an anonymous class, anything.
fn check_initialiser(at: Cursor, problems: &mut Problems) {
    let program = at.program;
    let (Some(is_static), Some(class)) = (at.initialises_statically(), at.enclosing_class()) else { return };
    if is_static {
        return require_declared(at, at.checked_exceptions(), &[], problems);
    }
    let thrown = at.checked_exceptions();
    if program.class(class).kind != ClassKind::Anonymous && !thrown.is_empty() {
        let runs_it = |it: &MethodId| {
            let info = program.method(*it);
            info.flags.contains(Flags::CONSTRUCTOR)
                && !info.site.is_some_and(|site| program.at(site).delegates_to_this())
        };
        for constructor in program.methods(class).into_iter().filter(runs_it) {
            require_declared(at, thrown.clone(), &program.signature(constructor).throws, problems);
        }
    }
}

fn require_declared(holder: Cursor, thrown: Vec<(Site, Type)>, declared: &[Type], problems: &mut Problems) {
    let program = holder.program;
    for (site, ty) in thrown {
        if program.is_checked_exception(&ty) && !declared.iter().any(|it| program.may_cover(it, &ty)) {
            let message = format!("`{}` is thrown here, but neither caught nor declared", program.show_type(&ty));
            problems.report(program.at(site), ProblemKind::UnhandledException, message);
        }
    }
}

fn check_catches(statement: Cursor, catches: &[NodeId], problems: &mut Problems) {
    let program = statement.program;
    let thrown = statement.uncaught(&[]);
    let mut earlier: Vec<Type> = Vec::new();
    for catch in catches.iter().map(|&it| statement.to(it)) {
        let alternatives = catch.caught_types();
        for (position, caught) in alternatives.iter().enumerate() {
            let also_catches_unchecked =
                caught.class().is_some_and(|it| it.0 == "java/lang/Exception" || it.0 == "java/lang/Throwable");
            let is_related = |(_, ty): &(Site, Type)| program.may_cover(caught, ty) || program.may_cover(ty, caught);
            let others = alternatives.iter().enumerate().filter(|&(other, _)| other != position).map(|(_, ty)| ty);
            let why = if others.chain(&earlier).any(|it| program.is_subtype(caught, it) == Ok(true)) {
                "is already caught"
            } else if program.is_checked_exception(caught) && !also_catches_unchecked && !thrown.iter().any(is_related)
            {
                "is caught, but the `try` block never throws it"
            } else {
                continue;
            };
            problems.report(catch, ProblemKind::Unreachable, format!("`{}` {why}", program.show_type(caught)));
        }
        earlier.extend(alternatives);
    }
}
