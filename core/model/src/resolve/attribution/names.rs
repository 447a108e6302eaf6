//! Names in expressions, field accesses, `this` and `super` (JLS 6.5, 15.8, 15.11).

use jmlaw_syntax::{Language, Name, Node, NodeId};

use super::Attribution;
use crate::resolve::lookup::Variable;
use crate::scopes::NameRole;
use crate::{ClassId, Cursor, FieldId, Flags, ProblemKind, Receiver, Symbol, Type, Unknown};

/// What stands before a dot.
pub(super) enum Qualifier {
    Value(Type),
    /// The supertype that `super` or `I.super` selects from.
    Super(Type),
    Type(Type),
    Package,
}

impl<'p> Attribution<'p> {
    /// The type of a `Name` or `Select` that must be a variable.
    pub(super) fn variable_use(&mut self, at: Cursor<'p>) -> Type {
        match self.name(at, false) {
            Qualifier::Value(ty) => ty,
            _ => self.unresolved_variable(at),
        }
    }

    fn unresolved_variable(&mut self, at: Cursor<'p>) -> Type {
        let message = format!("there is no variable `{}` here", at.text());
        match at.text() {
            // OpenJML's specification of `Object` declares these.
            "objectState" | "owner" | "privateState" if at.language() == Language::Jml => {
                self.missing_member(at, &Type::object(), message)
            }
            _ => self.reject(at, ProblemKind::Unresolved, message),
        }
    }

    pub(super) fn qualifier(&mut self, at: Cursor<'p>) -> Qualifier {
        match at.node() {
            Node::Name(_) | Node::Select { .. } => self.name(at, true),
            Node::Super { qualifier } => Qualifier::Super(self.super_type(at, *qualifier)),
            node if super::may_be_type(node) => Qualifier::Type(self.written_type(at)),
            _ => Qualifier::Value(self.expression(at)),
        }
    }

    /// A qualifier that must have members: anything but a package.
    pub(super) fn member_qualifier(&mut self, at: Cursor<'p>) -> Qualifier {
        match self.qualifier(at) {
            Qualifier::Package => {
                let message = format!("there is no variable or type `{}` here", at.text());
                Qualifier::Value(self.reject(at, ProblemKind::Unresolved, message))
            }
            other => other,
        }
    }

    fn name(&mut self, at: Cursor<'p>, may_be_type: bool) -> Qualifier {
        let variable = match at.node() {
            Node::Name(name) => self.simple_variable(at, name.name, may_be_type),
            Node::Select { target, name } => self.selected_field(at, at.to(*target), name.name, may_be_type),
            _ => None,
        };
        match variable {
            Some(ty) => Qualifier::Value(self.typed(at, ty)),
            None if !may_be_type => Qualifier::Package,
            None => match self.last_type_name(at, NameRole::PackageOrType) {
                Ok(Symbol::Package(_)) => Qualifier::Package,
                Ok(_) => Qualifier::Type(at.denoted_type()),
                Err(reason) => Qualifier::Value(self.give_up(at, reason)),
            },
        }
    }

    fn simple_variable(&mut self, at: Cursor<'p>, name: Name, may_be_type: bool) -> Option<Type> {
        let found = match at.find_variable(name) {
            Ok(found) => found.filter(|it| !may_be_type || !at.yields_to_type(name, it))?,
            Err(reason) => return Some(self.give_up(at, reason)),
        };
        let fields = match found.what {
            Variable::Fields(fields) => fields,
            Variable::Local(variable) => {
                self.bind(at, variable.local_symbol());
                if !found.has_instance && at.constant().is_none() {
                    self.report_no_instance(at, Symbol::Local(variable.site));
                }
                return Some(self.answers.types.get(&variable.site.node).cloned().unwrap_or_else(|| variable.ty()));
            }
        };
        let receiver = found.receiver.unwrap_or(Receiver::Context);
        let owner = match receiver {
            Receiver::Enclosing(class) => self.program.this_type(class),
            _ => Type::raw(fields[0].class),
        };
        Some(self.field_use(at, &fields, &owner, receiver, found.has_instance))
    }

    /// Absent if the name is left to be a type or a package.
    fn selected_field(&mut self, at: Cursor<'p>, target: Cursor<'p>, name: Name, may_be_type: bool) -> Option<Type> {
        let qualifier = if may_be_type { self.qualifier(target) } else { self.member_qualifier(target) };
        let (ty, has_instance) = match qualifier {
            Qualifier::Package => return None,
            Qualifier::Value(ty) | Qualifier::Super(ty) => (ty, true),
            Qualifier::Type(ty) => (ty, false),
        };
        for owner in self.member_owners(&ty) {
            if has_instance && name == "length" && matches!(owner, Type::Array(_)) {
                self.bind_member(at, Symbol::ArrayMember, Receiver::Written(target.site), None);
                return Some(Type::INT);
            }
            let fields = owner.class().map(|class| at.visible_fields(class, name)).unwrap_or_default();
            if !fields.is_empty() {
                self.restrict_member_of_variable(at, &ty, Symbol::Field(fields[0]));
                return Some(self.field_use(at, &fields, &owner, Receiver::Written(target.site), has_instance));
            }
        }
        let is_left_to_be_a_type = may_be_type
            && !has_instance
            && ty.class().is_some_and(|class| !matches!(self.program.find_member_class(class, name), Ok(None)));
        (!is_left_to_be_a_type).then(|| {
            let message = format!("`{}` has no field `{name}`", self.show(&ty));
            self.missing_member(at, &ty, message)
        })
    }

    /// The class and array types in which the members of a type are looked for.
    pub(super) fn member_owners(&self, ty: &Type) -> Vec<Type> {
        match ty {
            Type::Class(_) => vec![ty.capture()],
            _ => self.program.upper_bounds(ty).iter().map(Type::capture).collect(),
        }
    }

    /// A member is missing for certain only if all supertypes are known.
    pub(super) fn missing_member(&mut self, at: Cursor<'p>, owner: &Type, message: String) -> Type {
        match self.program.check_supertypes(owner) {
            Err(reason) => self.give_up(at, reason),
            Ok(()) if at.language() == Language::Jml && self.has_unseen_model(owner) => self.give_up(
                at,
                Unknown(format!("the specification of `{}` is not in the sources", self.show(owner)).into()),
            ),
            Ok(()) => self.reject(at, ProblemKind::Unresolved, message),
        }
    }

    /// Whether OpenJML may know model members of the type from specifications of its own.
    pub(super) fn has_unseen_model(&self, ty: &Type) -> bool {
        let is_foreign = |class| {
            self.program.class(class).site.is_none() || self.program.class(class).package == "org.jmlspecs.lang"
        };
        matches!(ty, Type::Jml(_) | Type::Array(_)) || ty.class().is_some_and(is_foreign)
    }

    fn field_use(
        &mut self,
        at: Cursor<'p>,
        fields: &[FieldId],
        owner: &Type,
        receiver: Receiver,
        has_instance: bool,
    ) -> Type {
        let program = self.program;
        let (field, symbol) = (fields[0], Symbol::Field(fields[0]));
        if let Some(&rival) = fields.get(1) {
            let (one, other) = (program.show(symbol), program.show(Symbol::Field(rival)));
            return self.reject(at, ProblemKind::Ambiguous, format!("the name means both `{one}` and `{other}`"));
        }
        self.bind_member(at, symbol, receiver, owner.class());
        let is_member = owner.class().is_none_or(|class| at.inherits(class, field));
        if !is_member || !at.may_use(symbol, access_path(at, receiver, owner)) {
            self.report_inaccessible(at, symbol);
        } else if let Receiver::Written(_) = receiver {
            self.require_accessible_owner(at, owner);
        }
        if program.field(field).flags.contains(Flags::STATIC) {
            self.restrict_static_field_of_enum(at, field);
        } else if !(has_instance || at.enclosing_class() == Some(field.class) && at.initializes_own_field()) {
            self.report_no_instance(at, symbol);
        }
        program.field_type_in(owner, field)
    }

    /// The members of a class that cannot be used cannot be used either.
    pub(super) fn require_accessible_owner(&mut self, at: Cursor<'p>, owner: &Type) {
        if let Some(class) = owner.class().map(Symbol::Class)
            && !at.may_use(class, None)
        {
            self.report_inaccessible(at, class);
        }
    }

    pub(super) fn this(&mut self, at: Cursor<'p>, qualifier: Option<NodeId>) -> Type {
        match qualifier.map(|qualifier| self.written_type(at.to(qualifier))) {
            Some(Type::Unknown(reason)) => self.give_up(at, reason),
            named => self.enclosing_object(at, named.and_then(|ty| ty.class())),
        }
    }

    /// The object of the enclosing class `wanted`, or else of the innermost.
    fn enclosing_object(&mut self, at: Cursor<'p>, wanted: Option<ClassId>) -> Type {
        let found = at.scopes().find_map(|scope| {
            scope.class.filter(|&class| wanted.is_none_or(|it| it == class)).map(|class| (class, scope.has_instance()))
        });
        let Some((class, has_instance)) = found else {
            return self.reject(at, ProblemKind::NoInstance, format!("there is no `{}` here", at.text()));
        };
        self.bind(at, Symbol::Class(class));
        if !has_instance && !at.parent().is_some_and(Cursor::initializes_own_field) {
            self.report(at, ProblemKind::NoInstance, format!("there is no `{}` in a static context", at.text()));
        }
        self.typed(at, self.program.this_type(class))
    }

    fn super_type(&mut self, at: Cursor<'p>, qualifier: Option<NodeId>) -> Type {
        let program = self.program;
        let named = qualifier.map(|qualifier| self.written_type(at.to(qualifier)));
        if let Some(Type::Unknown(reason)) = named {
            return self.give_up(at, reason);
        }
        let interface = named.as_ref().filter(|ty| program.is_interface_type(ty)).and_then(Type::class);
        let object = self.enclosing_object(at, named.and_then(|ty| ty.class()).filter(|_| interface.is_none()));
        let Some(class) = object.class() else { return object };
        let supertypes = program.supertypes(class);
        let supertype = match interface {
            Some(_) => supertypes.interfaces.into_iter().find(|direct| direct.class() == interface),
            None => supertypes.superclass,
        };
        let supertype = supertype.unwrap_or_else(|| {
            let message = format!("`{}` is no direct supertype of `{}`", at.text(), self.show(&object));
            self.report(at, ProblemKind::Unresolved, message.clone());
            Type::unknown(message)
        });
        self.typed(at, supertype)
    }
}

/// The class that counts for access to a protected member. Through `super`, the object is the code's own.
pub(super) fn access_path(at: Cursor, receiver: Receiver, owner: &Type) -> Option<ClassId> {
    match receiver {
        Receiver::Written(site) if !matches!(at.tree.node(site.node), Node::Super { .. }) => {
            Some(owner.class().unwrap_or_else(ClassId::object))
        }
        _ => None,
    }
}
