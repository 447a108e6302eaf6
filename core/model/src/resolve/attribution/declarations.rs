//! Members, variables, annotations and imports.

use jmlaw_syntax::{ClassKind, Declaration, Import, ImportKind, Language, Method, Modifiers, Node};

use super::Attribution;
use crate::scopes::{NameRole, array_of};
use crate::{ClassId, Cursor, Flags, ProblemKind, Receiver, Symbol, Type};

impl<'p> Attribution<'p> {
    pub(super) fn member(&mut self, at: Cursor<'p>) {
        match at.node() {
            Node::Unit { .. } => {}
            Node::Package { modifiers, name } => {
                self.modifiers(at, modifiers);
                drop(self.type_name(at.to(*name), NameRole::Package));
            }
            Node::Import(import) => self.import(at, import),
            Node::Module { modifiers, directives, .. } => {
                self.modifiers(at, modifiers);
                directives.iter().for_each(|&directive| self.directive(at.to(directive)));
            }
            Node::Class(class) => {
                let declares_constructor = class.members.iter().map(|&member| at.to(member)).any(|member| {
                    member.language() == Language::Java
                        && matches!(member.node(), Node::Method(it) if it.result.is_none())
                });
                if let Some(id) =
                    at.declared_class().filter(|_| class.kind == ClassKind::Class && !declares_constructor)
                    && self.program.class(id).site == Some(at.site)
                {
                    self.implicit_super_call(at, id);
                }
            }
            Node::Method(method) => self.method(at, method),
            Node::Initializer { modifiers, spec, body } => {
                self.modifiers(at, modifiers);
                spec.iter().chain(body).for_each(|&part| self.statement(at.to(part)));
            }
            Node::TypeParameter { .. } => self.type_parameter(at),
            Node::Annotation { .. } => self.annotation(at),
            Node::MemberLink { .. } | Node::ParamTag { .. } => self.link(at),
            node if super::may_be_type(node) => drop(self.written_type(at)),
            _ => self.statement(at),
        }
    }

    fn method(&mut self, at: Cursor<'p>, method: &Method) {
        self.modifiers(at, &method.modifiers);
        self.restrict_method_of_diamond(at);
        method.type_parameters.iter().for_each(|&parameter| self.type_parameter(at.to(parameter)));
        let result = method.result.map(|result| self.written_type(at.to(result)));
        let result = result.map_or(Type::Void, |result| array_of(result, method.dimensions));
        self.result = Some(result.clone());
        method.receiver.iter().for_each(|&receiver| drop(self.written_type(at.to(receiver))));
        for &thrown in &method.throws {
            let ty = self.written_type(at.to(thrown));
            self.require_subtype(at.to(thrown), &ty, "java/lang/Throwable");
        }
        let parts = method.parameters.iter().chain(&method.spec).chain(&method.body);
        parts.for_each(|&part| self.statement(at.to(part)));
        if let Some(default) = method.default {
            self.element_value(at.to(default), &result);
        }
        if let (None, Some(_), Some(class)) = (method.result, method.body, at.enclosing_class())
            && self.program.class(class).kind == ClassKind::Class
            && at.explicit_constructor_call().is_none()
        {
            self.implicit_super_call(at, class);
        }
    }

    fn type_parameter(&mut self, at: Cursor<'p>) {
        let Node::TypeParameter { annotations, bounds, .. } = at.node() else { return };
        annotations.iter().for_each(|&annotation| self.annotation(at.to(annotation)));
        bounds.iter().for_each(|&bound| drop(self.written_type(at.to(bound))));
    }

    pub(super) fn modifiers(&mut self, at: Cursor<'p>, modifiers: &Modifiers) {
        modifiers.annotations.iter().for_each(|&annotation| self.annotation(at.to(annotation)));
        modifiers.doc.iter().for_each(|&link| self.link(at.to(link)));
    }

    /// Declares the variables, and gives the type of the last. One without a written type or a value has `implied`.
    pub(super) fn declare(&mut self, at: Cursor<'p>, implied: Option<&Type>) -> Type {
        let Node::Declaration(declaration) = at.node() else { return self.expression(at) };
        self.modifiers(at, &declaration.modifiers);
        let inferred = declaration.ty.filter(|&ty| matches!(at.tree.node(ty), Node::InferredType));
        let written = declaration.ty.filter(|_| inferred.is_none()).map(|ty| self.written_type(at.to(ty)));
        let mut last = written.clone();
        for &variable in &declaration.variables {
            last = Some(self.variable(at.to(variable), declaration, written.as_ref(), implied));
        }
        declaration.clauses.iter().for_each(|&clause| self.statement(at.to(clause)));
        let last = last.or(implied.cloned()).unwrap_or_else(Type::object);
        inferred.into_iter().fold(last, |ty, keyword| self.typed(at.to(keyword), ty))
    }

    fn variable(&mut self, at: Cursor<'p>, of: &Declaration, written: Option<&Type>, implied: Option<&Type>) -> Type {
        let Node::Variable { dimensions, init, .. } = at.node() else { return Type::Void };
        if at.language() == Language::Jml {
            self.require_new_name(at);
        }
        let declared = written.map(|written| array_of(array_of(written.clone(), *dimensions), of.is_varargs.into()));
        let ty = match (declared, init.map(|init| at.to(init))) {
            (Some(declared), Some(init)) => {
                self.typed(at, declared.clone());
                self.initializer(init, &declared);
                return declared;
            }
            (Some(declared), None) => declared,
            (None, Some(init)) => {
                let value = self.expression(init);
                match value {
                    Type::Null | Type::Void => {
                        self.mistyped(at, format!("`var` cannot take the type of `{}`", init.text()))
                    }
                    _ => self.program.without_captures(&value),
                }
            }
            (None, None) => implied.cloned().unwrap_or_else(|| Type::unknown("the variable has no type")),
        };
        self.typed(at, ty)
    }

    /// A variable of JML may not hide another of the same method. Those of Java are checked with the declarations.
    fn require_new_name(&mut self, variable: Cursor<'p>) {
        let Some(name) = variable.ident().map(|name| name.name) else { return };
        let scopes = variable.surroundings().take_while(|outer| !matches!(outer.node(), Node::Class(_)));
        let mut rivals = scopes.flat_map(|scope| variable.locals_from(scope, name));
        let is_parameter = || variable.parameter_position().is_some();
        if rivals.any(|rival| rival.site != variable.site && (rival.span() < variable.span() || !is_parameter())) {
            self.report(variable, ProblemKind::Duplicate, format!("the variable `{name}` is declared twice"));
        }
    }

    pub(super) fn initializer(&mut self, at: Cursor<'p>, ty: &Type) {
        let Node::ArrayInit(elements) = at.node() else { return self.assign(at, ty) };
        let element = match ty {
            Type::Array(element) => Type::clone(element),
            Type::Unknown(_) => ty.clone(),
            _ => self.mistyped(at, format!("`{}` is no array type", self.show(ty))),
        };
        self.typed(at, ty.clone());
        elements.iter().for_each(|&value| self.initializer(at.to(value), &element));
    }

    fn annotation(&mut self, at: Cursor<'p>) {
        let Node::Annotation { name, elements } = at.node() else { return };
        let ty = self.written_type(at.to(*name));
        self.typed(at, ty.clone());
        for element in elements.iter().map(|&element| at.to(element)) {
            let Node::Element { name, value } = element.node() else { continue };
            let name = name.map_or_else(|| "value".into(), |name| name.name);
            let method = ty.class().and_then(|class| self.program.find_methods(class, name).first().copied());
            let expected = match (method, self.program.check_supertypes(&ty)) {
                (Some(method), _) => {
                    self.bind_member(element, Symbol::Method(method), Receiver::Context, ty.class());
                    self.program.signature(method).result.clone()
                }
                (None, Err(reason)) => self.give_up(element, reason),
                (None, Ok(())) => {
                    self.reject(element, ProblemKind::Unresolved, format!("`{}` has no `{name}`", self.show(&ty)))
                }
            };
            self.element_value(at.to(*value), &expected);
        }
    }

    fn element_value(&mut self, at: Cursor<'p>, expected: &Type) {
        let element = match expected {
            Type::Array(element) => element,
            _ => expected,
        };
        match at.node() {
            Node::Annotation { .. } => self.annotation(at),
            Node::ArrayInit(values) => values.iter().for_each(|&value| self.element_value(at.to(value), element)),
            _ => {
                self.assign(at, element);
                if element.is_primitive() || *element == Type::string() {
                    self.require_constant(at);
                }
            }
        }
    }

    pub(super) fn require_constant(&mut self, at: Cursor<'p>) {
        let is_known = |part: Cursor| !matches!(self.answers.types.get(&part.site.node), Some(Type::Unknown(_)));
        if at.constant().is_none() && at.descendants().all(is_known) {
            self.mistyped(at, format!("`{}` is not a constant", at.text()));
        }
    }

    fn directive(&mut self, at: Cursor<'p>) {
        let Node::Directive { keyword, target, providers, .. } = at.node() else { return };
        let names_types = matches!(keyword.name.as_str(), "uses" | "provides");
        let role = if names_types { NameRole::Type } else { NameRole::Package };
        target.iter().chain(providers).for_each(|&name| drop(self.type_name(at.to(name), role)));
    }

    fn import(&mut self, at: Cursor<'p>, import: &Import) {
        let name = at.to(import.name);
        match (import.kind, name.node()) {
            (ImportKind::Module, _) => {}
            (ImportKind::OnDemand, _) => drop(self.type_name(name, NameRole::PackageOrType)),
            (ImportKind::Static, Node::Select { target, .. }) => match self.type_name(at.to(*target), NameRole::Type) {
                Ok(Symbol::Class(class)) => self.static_import(name, class),
                Ok(_) => {}
                Err(reason) => drop(self.give_up(name, reason)),
            },
            _ => drop(self.type_name(name, NameRole::Type)),
        }
    }

    fn static_import(&mut self, at: Cursor<'p>, class: ClassId) {
        let program = self.program;
        let Some(name) = at.ident().map(|name| name.name) else { return };
        let fields = at.visible_fields(class, name).into_iter();
        let fields = fields.filter(|&it| program.field(it).flags.contains(Flags::STATIC)).map(Symbol::Field);
        let methods = at.visible_methods(class, name).into_iter();
        let methods = methods.filter(|&it| program.method(it).flags.contains(Flags::STATIC)).map(Symbol::Method);
        let nested = program.find_member_class(class, name).ok().flatten().map(Symbol::Class);
        let (accessible, hidden): (Vec<_>, Vec<_>) =
            fields.chain(nested).chain(methods).partition(|&member| at.may_use(member, None));
        let Some(&first) = accessible.first().or(hidden.first()) else {
            let message = format!("`{}` has no static member `{name}`", program.show(Symbol::Class(class)));
            return drop(self.missing_member(at, &Type::raw(class), message));
        };
        self.bind_member(at, first, Receiver::Context, Some(class));
        if accessible.is_empty() {
            self.report_inaccessible(at, first);
        }
        for member in accessible.into_iter().skip(1) {
            if let Symbol::Method(method) = member {
                self.use_implicitly(at, Ok(method));
            }
        }
    }
}
