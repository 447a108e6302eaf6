//! `new`, and the calls of one constructor by another (JLS 15.9, 8.8.7).

use jmlaw_syntax::{ClassKind, Language, Node};

use super::Attribution;
use super::operands::{Form, Operand};
use super::overloads::{Arguments, Candidate, Choice, Failure, Outcome};
use crate::{ClassId, ClassType, Cursor, Flags, MethodId, ProblemKind, Receiver, Symbol, Type, Unknown, Visibility};

/// How a constructor is reached.
#[derive(Clone, Copy)]
pub(super) struct Construction {
    pub infers_arguments: bool,
    /// By `super(...)` or an anonymous class, which may use a protected constructor from anywhere.
    pub is_for_subclass: bool,
}

impl<'p> Attribution<'p> {
    pub(super) fn creation(&mut self, at: Cursor<'p>) -> Form<'p> {
        let Node::New { outer, type_arguments, ty, arguments, body } = at.node() else {
            return Form::Value(Type::Void);
        };
        let created = match (outer, ty) {
            (Some(outer), Some(ty)) => self.inner_class_type(at.to(*outer), at.to(*ty)),
            (None, Some(ty)) => self.written_type(at.to(*ty)),
            (_, None) => at.enclosing_class().map_or(Type::Void, Type::raw),
        };
        let has_diamond = at.has_diamond();
        if let (Some(class), Some(_)) = (created.class(), ty) {
            self.require_instantiable(at, class, body.is_some());
            if outer.is_none() {
                self.require_outer_object(at, class, None);
            }
        }
        self.restrict_creation(at, &created, has_diamond);
        let (types, values) = (self.written_types(at, type_arguments), self.operands(at, arguments));
        let how = Construction { infers_arguments: has_diamond, is_for_subclass: body.is_some() };
        match self.construct(at, &created, how, &Arguments { types: &types, values: &values }) {
            Ok(choice) => self.invoke(at, choice),
            Err(unknown) => {
                let ty = if has_diamond { unknown } else { self.created_type(at, created) };
                Form::Value(self.typed(at, ty))
            }
        }
    }

    /// The type of a node that makes an object of type `ty`: for a `New` with a body, the anonymous class.
    pub(super) fn created_type(&self, at: Cursor<'p>, ty: Type) -> Type {
        let Node::New { body: Some(body), ty: Some(_), .. } = at.node() else { return ty };
        at.publish_anonymous_supertype(ty.clone());
        at.to(*body).declared_class().map_or(ty, Type::raw)
    }

    /// The type in `outer.new Inner<A>()`, whose name is that of a member of the outer object's class.
    fn inner_class_type(&mut self, outer: Cursor<'p>, ty: Cursor<'p>) -> Type {
        let program = self.program;
        let owner = self.expression(outer);
        let owner = self.member_owners(&owner).swap_remove(0);
        let (mut name, mut arguments) = (ty, Vec::new());
        loop {
            match name.node() {
                Node::AnnotatedType { modifiers, ty } => {
                    self.modifiers(name, modifiers);
                    name = name.to(*ty);
                }
                Node::GenericType { base, arguments: written } => {
                    arguments = self.written_types(name, written);
                    name = name.to(*base);
                }
                _ => break,
            }
        }
        let found = owner.class().zip(name.ident()).map(|(class, name)| program.find_member_class(class, name.name));
        let Some(Ok(Some(class))) = found else {
            let unknown =
                self.missing_member(name, &owner, format!("`{}` has no class `{}`", self.show(&owner), name.text()));
            return self.typed(ty, unknown);
        };
        self.bind(name, Symbol::Class(class));
        self.require_accessible_owner(name, &Type::raw(class));
        let outer = program.instance_outer(class).and_then(|outer| program.as_super(&owner, outer));
        let created = ClassType { class, arguments, outer: outer.filter(Type::is_parameterized) };
        let raw = self.typed(name, Type::raw(class));
        self.restrict_outer_object(name, &owner, &raw);
        self.typed(ty, Type::Class(created.into()))
    }

    pub(super) fn require_instantiable(&mut self, at: Cursor<'p>, class: ClassId, has_body: bool) {
        let info = self.program.class(class);
        let name = || self.program.show(Symbol::Class(class));
        let is_abstract = info.flags.contains(Flags::ABSTRACT) || self.program.is_interface_type(&Type::raw(class));
        if info.kind == ClassKind::Enum || is_abstract && !has_body {
            self.report(at, ProblemKind::Unimplemented, format!("`{}` cannot be instantiated", name()));
        }
    }

    /// An inner member class needs an object of the class around it. The object of `under_construction` is none.
    pub(super) fn require_outer_object(&mut self, at: Cursor<'p>, class: ClassId, under_construction: Option<ClassId>) {
        let program = self.program;
        let Some(outer) = program.instance_outer(class) else { return };
        let may_be_outer = |it: ClassId| program.is_subclass(it, outer) || program.check_ancestors(it).is_err();
        let mut scopes = at.scopes().filter(|scope| scope.class != under_construction && scope.has_instance());
        if !scopes.any(|scope| scope.class.is_some_and(may_be_outer)) {
            self.report_no_instance(at, Symbol::Class(class));
        }
    }

    pub(super) fn constructors(&self, at: Cursor<'p>, created: &Type, how: Construction) -> Vec<Candidate> {
        let program = self.program;
        let Type::Class(own) = created else { return Vec::new() };
        let class = if program.is_interface_type(created) { ClassId::object() } else { own.class };
        let (view, result) = match how.infers_arguments {
            true => (Some(own.substitution()), Outcome::Diamond(own.class)),
            false => (program.member_view(created, class), Outcome::Fixed(created.clone())),
        };
        let is_seen =
            |&method: &MethodId| !program.method(method).flags.contains(Flags::MODEL) || at.language() == Language::Jml;
        let constructors = program.methods_named(class, "<init>".into()).iter().copied().filter(is_seen);
        let candidate = |method| {
            let is_accessible = match program.method(method).visibility {
                Visibility::Protected => {
                    how.is_for_subclass || program.class(class).package == program.package(at.site.file)
                }
                _ => at.may_use(Symbol::Method(method), None),
            };
            Candidate { method, view: view.clone(), result: result.clone(), through: Some(own.class), is_accessible }
        };
        constructors.map(candidate).collect()
    }

    /// Chooses and binds the constructor. The error is the unknown type.
    fn construct(
        &mut self,
        at: Cursor<'p>,
        created: &Type,
        how: Construction,
        arguments: &Arguments<'_, 'p>,
    ) -> Result<Choice<'p>, Type> {
        let candidates = self.constructors(at, created, how);
        let choice = self.choose(&candidates, arguments).map_err(|failure| {
            let name = format!("new {}", self.show(&self.program.erasure(created)));
            self.fail(at, &name, created, failure, arguments.values)
        })?;
        let constructor = Symbol::Method(choice.candidate.method);
        self.bind_member(at, constructor, Receiver::Context, created.class());
        if !choice.candidate.is_accessible {
            self.report_inaccessible(at, constructor);
        }
        Ok(choice)
    }

    pub(super) fn constructor_call(&mut self, at: Cursor<'p>) -> Type {
        let program = self.program;
        let (Node::ConstructorCall { outer, type_arguments, is_super, arguments }, Some(class)) =
            (at.node(), at.enclosing_class())
        else {
            return Type::Void;
        };
        let mut created = match is_super {
            true => program.supertypes(class).superclass.unwrap_or_else(Type::object),
            false => program.this_type(class),
        };
        match (outer, created.class()) {
            (Some(outer), _) => {
                let owner = self.expression(at.to(*outer));
                self.restrict_outer_object(at, &owner, &created);
                created = self.within_outer(created, &owner);
            }
            (None, Some(superclass)) if *is_super => self.require_outer_object(at, superclass, Some(class)),
            _ => {}
        }
        let (types, values) = (self.written_types(at, type_arguments), self.operands(at, arguments));
        let how = Construction { infers_arguments: false, is_for_subclass: true };
        if let Ok(choice) = self.construct(at, &created, how, &Arguments { types: &types, values: &values }) {
            let form = self.invoke(at, choice);
            self.standalone(&Operand { at, form });
        }
        Type::Void
    }

    /// The type of an inner class as a member of `owner`.
    fn within_outer(&self, inner: Type, owner: &Type) -> Type {
        let Type::Class(own) = &inner else { return inner };
        let outer = self.program.instance_outer(own.class).and_then(|outer| self.program.as_super(owner, outer));
        Type::Class(ClassType { outer: outer.filter(Type::is_parameterized), ..ClassType::clone(own) }.into())
    }

    /// The `super()` of a constructor that calls no other, or of a class that declares none.
    pub(super) fn implicit_super_call(&mut self, at: Cursor<'p>, class: ClassId) {
        let program = self.program;
        let Some(superclass) = program.supertypes(class).superclass else { return };
        let candidates =
            self.constructors(at, &superclass, Construction { infers_arguments: false, is_for_subclass: true });
        let constructor = match self.choose(&candidates, &Arguments { types: &[], values: &[] }) {
            Ok(choice) => {
                if !choice.candidate.is_accessible {
                    self.report_inaccessible(at, Symbol::Method(choice.candidate.method));
                }
                self.require_outer_object(at, choice.candidate.method.class, Some(class));
                Ok(choice.candidate.method)
            }
            Err(failure) => Err(match program.check_supertypes(&superclass) {
                Err(reason) if candidates.is_empty() => reason,
                _ => {
                    let kind = if matches!(failure, Failure::Ambiguous(..)) {
                        ProblemKind::Ambiguous
                    } else {
                        ProblemKind::Unresolved
                    };
                    let message =
                        format!("no one constructor of `{}` fits the implicit `super()`", self.show(&superclass));
                    self.report(at, kind, message.clone());
                    Unknown(message.into())
                }
            }),
        };
        self.use_implicitly(at, constructor);
    }
}
