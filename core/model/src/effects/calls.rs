//! Follows calls and object creations to the bodies that they may run.

use jmlaw_syntax::{ClassKind, Name, Node};

use super::implicit::integer;
use super::library::{self, Behaviour};
use super::objects::Object;
use super::walk::{Body, Walk};
use super::{Effect, Location};
use crate::{ClassId, Cursor, FileId, Flags, Mention, MethodId, Program, Symbol, Type, Unknown, Visibility};

/// Past this many files that spell a library method's name, one is taken to override it.
const FILE_LIMIT: usize = 60;

impl<'p> Walk<'p> {
    /// A `Call`, `ConstructorCall` or `New`.
    pub fn visit_invocation(&mut self, at: Cursor<'p>) {
        let arguments = at.invocation_arguments();
        match (at.node(), at.binding()) {
            (Node::Call { target, .. }, Some(Ok(Symbol::Method(method)))) => {
                self.call(at, method, target.map(|target| at.to(target)), &arguments);
            }
            (Node::New { body, .. }, Some(Ok(Symbol::Method(constructor)))) => {
                self.create(at, constructor, body.is_some(), &arguments);
            }
            (_, Some(Ok(Symbol::Method(constructor)))) => self.run_body(at, constructor, self.frame.object, &arguments),
            (Node::Call { target: Some(array), .. }, Some(Ok(Symbol::ArrayMember))) => {
                self.dereference(at.to(*array));
                self.record(at, Effect::Allocate, || "copies an array".to_owned());
                self.record(at, Effect::Read(Location::Content), || "copies an array".to_owned());
            }
            (_, Some(Err(why))) => self.call_unknown(at, &why),
            _ => self.call_unknown(at, &Unknown("it names no method".into())),
        }
    }

    fn call_unknown(&mut self, at: Cursor, why: &Unknown) {
        self.run_unknown_code(at, self.frame.object, || format!("makes a call that is unknown because {}", why.0));
    }

    /// A record pattern's accessors, or a constructor's silent `super()`.
    pub fn call_implicitly(&mut self, at: Cursor<'p>) {
        let object = if matches!(at.node(), Node::RecordPattern { .. }) { Object::Other } else { self.frame.object };
        for callee in at.implicit_uses() {
            match callee {
                Ok(method) => self.run_body(at, method, object, &[]),
                Err(why) => self.call_unknown(at, &why),
            }
        }
    }

    fn call(&mut self, at: Cursor<'p>, method: MethodId, target: Option<Cursor<'p>>, arguments: &[Cursor<'p>]) {
        if self.program.method(method).flags.contains(Flags::STATIC) {
            self.initialise(at, method.class);
            return self.run_body(at, method, Object::Other, arguments);
        }
        target.into_iter().for_each(|target| self.dereference(target));
        let object = self.receiver_object(at);
        if target.is_some_and(|target| matches!(target.node(), Node::Super { .. })) {
            self.run_body(at, method, object, arguments);
        } else {
            self.dispatch(at, method, at.receiver_class(), object, arguments);
        }
        if !self.is_trusted(method) {
            self.keep_order(at, method);
        }
    }

    fn create(&mut self, at: Cursor<'p>, constructor: MethodId, is_anonymous: bool, arguments: &[Cursor<'p>]) {
        let class = at.created_class().unwrap_or(constructor.class);
        let object = Object::Fresh(Some(class));
        self.record(at, Effect::Allocate, || "creates an object".to_owned());
        self.initialise(at, class);
        self.run_body(at, constructor, object, arguments);
        if is_anonymous {
            self.capture(at);
            self.enter(at, Symbol::Class(class), Body::InstanceInitialisers(class), object);
        } else if at.enclosing_class().is_some_and(|around| at.stands_on_object_of(around)) {
            self.leak_this(at, "creates an inner object, which holds `this`");
        }
    }

    /// A virtual call on an object of class `through` or below.
    pub fn dispatch(
        &mut self,
        at: Cursor<'p>,
        method: MethodId,
        through: Option<ClassId>,
        object: Object,
        arguments: &[Cursor<'p>],
    ) {
        if self.learns_nothing_from(object) {
            return;
        }
        let program = self.program;
        let through = through.filter(|&class| program.is_subclass(class, method.class)).unwrap_or(method.class);
        let info = program.method(method);
        if info.flags.contains(Flags::FINAL) || info.visibility == Visibility::Private || self.is_trusted(method) {
            return self.run_body(at, method, object, arguments);
        }
        if let Object::Fresh(Some(exact)) = object {
            return self.run_body(at, program.dispatch(exact, method), object, arguments);
        }
        let name = || program.show(Symbol::Method(method));
        let is_final = program.class(through).flags.contains(Flags::FINAL);
        if object == Object::This && !is_final {
            self.record(at, Effect::CallOverridable(method), || format!("calls the overridable `{}`", name()));
        }
        if program.class(through).site.is_none() {
            self.run_body(at, method, object, arguments);
            if !is_final
                && library::behaviour(program, method).is_some()
                && may_be_implemented(program, through, info.name)
            {
                self.run_unknown_code(at, object, || format!("calls `{}`, which the sources may override", name()));
            }
            return;
        }
        if !is_final && is_widely_implemented(program, through, info.name) {
            return self
                .run_unknown_code(at, object, || format!("calls `{}`, which many classes may override", name()));
        }
        for class in program.class_and_subclasses(through) {
            let body = program.dispatch(class, method);
            let flags = program.method(body).flags;
            if !flags.contains(Flags::FINAL) && program.open_to_extension(class).is_some() {
                self.run_unknown_code(at, object, || {
                    format!("calls `{}`, which users of the API may override", name())
                });
            } else if !flags.contains(Flags::ABSTRACT) {
                self.run_body(at, body, object, arguments);
            } else if !self.has_met_unknown_code(object) && may_have_no_class(program, class) {
                self.run_unknown_code(at, object, || format!("calls `{}`, which a lambda may implement", name()));
            }
        }
        if !self.has_met_unknown_code(object) && may_be_proxied(program, through) {
            self.run_unknown_code(at, object, || format!("calls `{}`, which a proxy may implement", name()));
        }
    }

    fn has_met_unknown_code(&self, object: Object) -> bool {
        self.has(Effect::Anything) && (object != Object::This || self.has(Effect::LeakThis))
    }

    fn is_trusted(&self, method: MethodId) -> bool {
        self.trusts_purity && self.program.is_pure(method)
    }

    fn run_body(&mut self, at: Cursor<'p>, method: MethodId, object: Object, arguments: &[Cursor<'p>]) {
        let program = self.program;
        if self.is_trusted(method) {
            return;
        }
        if program.class(method.class).site.is_some() {
            return self.enter(at, Symbol::Method(method), Body::Method(method), object);
        }
        let phrase = |what: &str| format!("calls `{}`, {what}", program.show(Symbol::Method(method)));
        let known = library::behaviour(program, method).filter(|&it| self.calls_nothing_back(it, arguments));
        let Some(behaviour) = known else {
            return self.run_unknown_code(at, object, || phrase("whose effects are unknown"));
        };
        let has_safe_size = behaviour.contains(Behaviour::TAKES_SIZE)
            && arguments.iter().all(|&size| integer(size).is_some_and(|size| size >= 0));
        let is_shared = !object.is_fresh();
        let effects = [
            (Behaviour::WRITES, is_shared, Effect::Write(Location::Content), "which changes the object"),
            (Behaviour::READS, is_shared, Effect::Read(Location::Content), "which reads the object"),
            (Behaviour::THROWS, !has_safe_size, Effect::Throw, "which may throw"),
            (Behaviour::ALLOCATES, true, Effect::Allocate, "which creates an object"),
        ];
        for (_, _, effect, what) in effects.into_iter().filter(|&(bit, applies, ..)| applies && behaviour.contains(bit))
        {
            self.record(at, effect, || phrase(what));
        }
        for &argument in arguments {
            if matches!(argument.ty(), Type::Array(_)) && !self.object_of(argument).is_fresh() {
                self.record(at, Effect::Read(Location::Content), || phrase("which reads an array"));
            }
            if behaviour.contains(Behaviour::PRINTS_ARGUMENTS) {
                self.convert_to_string(argument);
            } else if !behaviour.contains(Behaviour::TAKES_NULL) {
                self.dereference(argument);
            }
            if behaviour.contains(Behaviour::MAY_PRINT_ARGUMENTS) && self.is_enum(&argument.ty()) {
                self.convert_to_string(argument);
            }
        }
    }

    /// A library may call `equals`, `hashCode` or any other method of an object that it is given.
    fn calls_nothing_back(&self, behaviour: Behaviour, arguments: &[Cursor]) -> bool {
        let is_inert = |ty: Type| match &ty {
            Type::Array(element) => matches!(**element, Type::Primitive(_)),
            _ => library::is_plain_value(&ty) || self.is_enum(&ty),
        };
        behaviour.intersects(Behaviour::ONLY_HOLDS_ARGUMENTS | Behaviour::PRINTS_ARGUMENTS)
            || arguments.iter().all(|argument| is_inert(argument.ty()))
    }

    /// Of the methods that a library knows, an enum can override only `toString()`.
    fn is_enum(&self, ty: &Type) -> bool {
        ty.class().is_some_and(|it| self.program.class(it).kind == ClassKind::Enum)
    }

    pub fn visit_method(&mut self, method: MethodId) {
        let program = self.program;
        let info = program.method(method);
        let Some(at) = info.site.or(program.class(method.class).site).map(|site| program.at(site)) else { return };
        let body = if let Node::Method(written) = at.node() { written.body.map(|body| at.to(body)) } else { None };
        if info.flags.contains(Flags::SYNCHRONIZED) && !self.frame.object.is_fresh() {
            self.record(at, Effect::Lock, || "is synchronized".to_owned());
        }
        if info.flags.contains(Flags::CONSTRUCTOR) {
            self.call_implicitly(at);
            if !at.delegates_to_this() {
                let class = method.class;
                self.enter(at, Symbol::Class(class), Body::InstanceInitialisers(class), self.frame.object);
            }
        } else if info.site.is_none() {
            self.visit_derived_method(at, method);
        } else if body.is_none() {
            self.run_unknown_code(at, self.frame.object, || "has no body in the sources".to_owned());
        }
        body.into_iter().for_each(|body| self.visit_all(body));
    }

    /// A method that the language declares for an enum or a record.
    fn visit_derived_method(&mut self, class: Cursor<'p>, method: MethodId) {
        let program = self.program;
        let info = program.method(method);
        let component = program.components(method.class).into_iter().find(|&it| program.field(it).name == info.name);
        match (component, info.name.as_str()) {
            (Some(field), name) => {
                if let Some(location) = self.location_of(field, self.frame.object) {
                    self.record(class, Effect::Read(location), || format!("reads `{name}`"));
                }
            }
            (None, "values") => self.record(class, Effect::Allocate, || "creates an array".to_owned()),
            (None, "valueOf") => self.record(class, Effect::Throw, || "may throw".to_owned()),
            (None, name) => self.record(class, Effect::Anything, || format!("calls `{name}` on each component")),
        }
    }
}

/// Whether a class of the sources, at or below the library class, may have a method of its own by this name, or
/// inherit one from a skeleton, as `AbstractList.isEmpty()` runs its `size()`.
pub(super) fn may_be_implemented(program: &Program, library_class: ClassId, name: Name) -> bool {
    let has_heir = |files: Vec<FileId>, test: &dyn Fn(ClassId) -> bool| {
        files.len() > FILE_LIMIT || {
            let classes = files.into_iter().flat_map(|file| program.classes_in(file)).filter(|&class| test(class));
            classes.flat_map(|it| program.class_and_subclasses(it)).any(|heir| program.is_subclass(heir, library_class))
        }
    };
    let declares = |class| !program.methods_named(class, name).is_empty();
    let extends_skeleton = |class| {
        program.superclass(class).is_some_and(|it| library::SKELETONS.contains(&program.class(it).name.as_str()))
    };
    has_heir(program.files_mentioning(&[name]), &declares)
        || library::is_collection(library_class)
            && has_heir(program.files_with(Mention::InCode, &library::SKELETONS.map(Name::from)), &extends_skeleton)
}

/// The platform's own types are open to everybody, also where their source is at hand.
fn is_widely_implemented(program: &Program, class: ClassId, method: Name) -> bool {
    let info = program.class(class);
    let is_open = info.is_interface() || info.flags.contains(Flags::ABSTRACT) || class == ClassId::object();
    library::is_in_jdk(class)
        && is_open
        && info.visibility == Visibility::Public
        && !info.flags.contains(Flags::SEALED)
        && program.files_mentioning(&[method]).len() > FILE_LIMIT
}

/// Whether the sources make proxies of the interface, or leave it to a framework to implement it.
fn may_be_proxied(program: &Program, class: ClassId) -> bool {
    let is_unimplemented = || {
        let is_bare = |it| program.class(it).is_interface() && !may_have_no_class(program, it);
        program.class_and_subclasses(class).into_iter().all(is_bare)
    };
    program.class(class).is_interface()
        && *program.effects.of_interfaces.remember(class, || is_unimplemented() || program.proxy_of(class).is_some())
}

/// Whether objects of the interface may come from a lambda, a method reference or the runtime.
fn may_have_no_class(program: &Program, interface: ClassId) -> bool {
    let is_function = |site| matches!(program.at(site).node(), Node::Lambda { .. } | Node::MethodReference { .. });
    let has_lambdas = |method| {
        program.method(method).site.is_none()
            || program.uses(Symbol::Method(method)).map_or(true, |uses| uses.into_iter().any(is_function))
    };
    match program.class(interface).kind {
        ClassKind::Annotation => true,
        ClassKind::Interface => program.functional_method(interface).is_some_and(has_lambdas),
        _ => false,
    }
}
