//! What simple names of variables and methods mean at a node (JLS 6.5.6.1, 15.12.1).

use jmlaw_syntax::{ClassKind, Language, Name, Node, VariableKind};

use super::Receiver;
use crate::{ClassId, Cursor, FieldId, Flags, MethodId, Symbol, Unknown, Visibility};

/// A node around a use.
pub(super) struct Scope<'p> {
    pub node: Cursor<'p>,
    /// Present for a class whose members are in scope.
    pub class: Option<ClassId>,
    /// Whether a static declaration stands between the use and the node.
    pub is_static: bool,
    /// Whether the use is an argument of `this(...)` or `super(...)`, or precedes that, in a constructor of `class`.
    pub is_early: bool,
}

impl Scope<'_> {
    pub fn has_instance(&self) -> bool {
        !self.is_static && !self.is_early
    }
}

/// What a simple name finds, and where.
pub(super) struct Found<T> {
    pub what: T,
    /// Absent for a local variable.
    pub receiver: Option<Receiver>,
    pub has_instance: bool,
}

pub(super) enum Variable<'p> {
    Local(Cursor<'p>),
    /// More than one is an ambiguity.
    Fields(Vec<FieldId>),
}

impl<'p> Cursor<'p> {
    /// The node and those around it.
    pub(super) fn scopes(self) -> impl Iterator<Item = Scope<'p>> {
        let (mut is_static, mut is_early) = (false, false);
        let mut inner: Option<Cursor> = None;
        self.surroundings().map(move |node| {
            let child = inner.replace(node);
            let Node::Class(class) = node.node() else {
                is_early |= self.runs_before_super(node);
                return Scope { node, class: None, is_static, is_early: false };
            };
            let sees_members = child.is_none_or(|child| {
                class.body.contains(child.span())
                    || matches!(child.node(), Node::Declaration(_))
                    || child.language() != Language::Java
            });
            is_static |= child.is_some_and(|child| child.is_static_member(class.kind));
            let id = node.declared_class();
            let scope = Scope { node, class: id.filter(|_| sees_members), is_static, is_early };
            is_static |= id.is_some_and(|id| node.program.class(id).flags.contains(Flags::STATIC));
            is_early = false;
            scope
        })
    }

    /// A parameter in a `.jml` file is the one that it repeats; a component, in a compact constructor, is no field.
    pub(super) fn local_symbol(self) -> Symbol {
        self.declared().filter(|symbol| matches!(symbol, Symbol::Local(_))).unwrap_or(Symbol::Local(self.site))
    }

    /// Whether the node stands in `constructor`'s call of another constructor, or before that.
    fn runs_before_super(self, constructor: Cursor) -> bool {
        let Node::Method(method) = constructor.node() else { return false };
        let Some(body) = method.body.filter(|_| method.result.is_none()) else { return false };
        let start = self.span().start;
        start > self.to(body).span().start
            && constructor.explicit_constructor_call().is_some_and(|call| start < call.span().end)
    }

    fn is_static_member(self, owner: ClassKind) -> bool {
        let has = |word| self.node().modifiers().is_some_and(|modifiers| modifiers.has(word));
        match self.node() {
            Node::Declaration(field) if field.kind == VariableKind::EnumConstant => true,
            Node::Declaration(_) if matches!(owner, ClassKind::Interface | ClassKind::Annotation) => !has("instance"),
            _ => has("static"),
        }
    }

    /// Whether the node assigns a field of the object under construction, as it may before `super(...)`.
    pub(super) fn initializes_own_field(self) -> bool {
        !self.is_read()
            && self.scopes().find(|scope| scope.class.is_some()).is_some_and(|scope| scope.is_early && !scope.is_static)
    }

    /// Whether there is no `this` here.
    pub fn is_in_static_context(self) -> bool {
        self.scopes().find(|scope| scope.class.is_some()).is_none_or(|scope| !scope.has_instance())
    }

    /// What a simple name would mean as a variable here: a local or a field.
    pub fn lookup_variable(self, name: Name) -> Result<Option<Symbol>, Unknown> {
        match self.find_variable(name)?.map(|found| found.what) {
            None => Ok(None),
            Some(Variable::Local(variable)) => Ok(Some(variable.local_symbol())),
            Some(Variable::Fields(fields)) if fields.len() == 1 => Ok(Some(Symbol::Field(fields[0]))),
            Some(Variable::Fields(_)) => Err(Unknown(format!("`{name}` is ambiguous").into())),
        }
    }

    pub(super) fn find_variable(self, name: Name) -> Result<Option<Found<Variable<'p>>>, Unknown> {
        let may_be_local = self.locals().has(name);
        let mut inaccessible = None;
        for scope in self.scopes() {
            if may_be_local && let Some(variable) = self.locals_from(scope.node, name).next() {
                return Ok(Some(Found {
                    what: Variable::Local(variable),
                    receiver: None,
                    has_instance: !scope.is_static,
                }));
            }
            let Some(class) = scope.class else { continue };
            let fields = self.visible_fields(class, name);
            let is_member = fields.first().map(|&field| self.inherits(class, field));
            let receiver = Some(Receiver::Enclosing(class));
            let found = Found { what: Variable::Fields(fields), receiver, has_instance: scope.has_instance() };
            match is_member {
                Some(true) => return Ok(Some(found)),
                Some(false) => inaccessible = inaccessible.or(Some(found)),
                None => {}
            }
            self.program.check_ancestors(class)?;
        }
        let imported = Some(self.imported_fields(name)?).filter(|fields| !fields.is_empty());
        let receiver = Some(Receiver::Imported);
        Ok(imported.map(|it| Found { what: Variable::Fields(it), receiver, has_instance: false }).or(inaccessible))
    }

    /// A field that is not inherited obscures no type or package. Where there is neither, it explains the error.
    pub(super) fn yields_to_type(self, name: Name, found: &Found<Variable>) -> bool {
        let (Variable::Fields(fields), Some(Receiver::Enclosing(class))) = (&found.what, found.receiver) else {
            return false;
        };
        let mut longer = self.ancestors().skip(1).take_while(|it| matches!(it.node(), Node::Select { .. }));
        !self.inherits(class, fields[0])
            && (self.lookup_type(name) != Ok(None) || longer.any(|it| self.program.find_class(it.text()).is_some()))
    }

    /// The variables of that name that `scope` has in scope here. Java does not see those of JML, nor a `Declaration`
    /// its own.
    pub(crate) fn locals_from(self, scope: Cursor<'p>, name: Name) -> impl Iterator<Item = Cursor<'p>> {
        let variables = self.locals().in_scope(scope.site.node, name, self).map(move |it| self.to(it));
        variables.filter(move |variable| {
            (self.language() != Language::Java || variable.language() == Language::Java)
                && variable.parent().is_some_and(|declaration| declaration.site != self.site)
        })
    }

    /// Whether a field that `class` or a supertype declares counts as a member of `class` here.
    pub(super) fn inherits(self, class: ClassId, field: FieldId) -> bool {
        let program = self.program;
        field.class == class
            || match self.visibility_here(Symbol::Field(field), program.field(field).visibility) {
                Visibility::Private => false,
                Visibility::Package => program.is_handed_down(field.class, Visibility::Package, class),
                _ => true,
            }
    }

    fn visibility_here(self, symbol: Symbol, declared: Visibility) -> Visibility {
        if self.language() == Language::Jml { self.program.spec_visibility(symbol).max(declared) } else { declared }
    }

    fn sees(self, flags: Flags) -> bool {
        !flags.intersects(Flags::MODEL | Flags::GHOST) || self.language() == Language::Jml
    }

    /// The fields that the name could mean in the class. To Java, a model or ghost field hides nothing.
    pub(super) fn visible_fields(self, class: ClassId, name: Name) -> Vec<FieldId> {
        let program = self.program;
        let mut fields = program.field_candidates(class, name);
        let is_seen = |field: &FieldId| self.sees(program.field(*field).flags);
        if !fields.iter().all(is_seen) {
            let declared = program.ancestors(class).into_iter().flat_map(|ancestor| program.fields(ancestor));
            fields = declared.filter(|field| program.field(*field).name == name && is_seen(field)).take(1).collect();
        }
        fields
    }

    /// The methods of that name that are members of the class. To JML, `spec_public` ones are inherited.
    pub(super) fn visible_methods(self, class: ClassId, name: Name) -> Vec<MethodId> {
        let program = self.program;
        let mut methods = program.find_methods(class, name);
        methods.retain(|&method| self.sees(program.method(method).flags));
        if self.language() == Language::Jml {
            let mut widened = self.uninherited_methods(class, name, &methods);
            widened.retain(|&method| program.spec_visibility(Symbol::Method(method)) >= Visibility::Protected);
            methods.extend(widened);
        }
        methods
    }

    /// The methods of that name that supertypes keep to themselves.
    pub(super) fn uninherited_methods(self, class: ClassId, name: Name, members: &[MethodId]) -> Vec<MethodId> {
        let program = self.program;
        let is_kept = |&method: &MethodId| {
            let info = program.method(method);
            info.visibility <= Visibility::Package
                && self.sees(info.flags)
                && !members.iter().any(|&member| member == method || program.is_subsignature(member, method, class))
        };
        program.namesakes_above(class, name).filter(is_kept).collect()
    }

    /// The methods that a call by this simple name would choose from here.
    pub fn lookup_methods(self, name: Name) -> Result<Vec<MethodId>, Unknown> {
        Ok(self.find_methods(name)?.map(|found| found.what.concat()).unwrap_or_default())
    }

    /// The second group is tried if none of the first applies.
    pub(super) fn find_methods(self, name: Name) -> Result<Option<Found<[Vec<MethodId>; 2]>>, Unknown> {
        for scope in self.scopes() {
            let Some(class) = scope.class else { continue };
            let methods = self.visible_methods(class, name);
            if !methods.is_empty() {
                let receiver = Some(Receiver::Enclosing(class));
                return Ok(Some(Found { what: [methods, Vec::new()], receiver, has_instance: scope.has_instance() }));
            }
            self.program.check_ancestors(class)?;
        }
        let imported = Some(self.imported_methods(name)?).filter(|groups| groups.iter().any(|it| !it.is_empty()));
        Ok(imported.map(|what| Found { what, receiver: Some(Receiver::Imported), has_instance: false }))
    }

    /// Java's access rules; in JML, with the visibility that `spec_public` or `spec_protected` gives.
    pub(super) fn may_use(self, symbol: Symbol, through: Option<ClassId>) -> bool {
        let as_specified =
            |from| self.program.is_accessible_as(symbol, self.program.spec_visibility(symbol), from, through);
        self.can_access(symbol, through)
            || self.language() == Language::Jml && self.enclosing_class().is_some_and(as_specified)
    }
}
