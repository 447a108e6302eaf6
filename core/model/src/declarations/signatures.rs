//! The types that declarations give to fields, methods and type variables.

use jmlaw_syntax::{ClassKind, Literal, Method, Node, Primitive};

use crate::hierarchy::without_recursion;
use crate::memo::remember;
use crate::scopes::array_of;
use crate::{ClassId, Cursor, FieldId, Flags, MethodId, Program, Signature, Symbol, Type, TypeVariable, Unknown};

impl Program {
    /// Whether a call of the method can have so many arguments.
    pub(crate) fn accepts_arity(&self, method: MethodId, count: usize) -> bool {
        let declared = self.signature(method).parameters.len();
        count == declared || self.method(method).flags.contains(Flags::VARARGS) && count + 1 >= declared
    }

    pub fn field_type(&self, field: FieldId) -> &Type {
        let (entry, index) = (self.entry(field.class), field.index as usize);
        if let Some(ty) = entry.library().and_then(|library| library.field_types.get(index)) {
            return ty;
        }
        remember(&entry.field_types[index], || {
            self.field(field).site.and_then(|site| self.at(site).written_type()).unwrap_or_else(unwritten)
        })
    }

    /// The value that a library's class file records for a constant field.
    pub(crate) fn library_constant(&self, field: FieldId) -> Option<Literal> {
        self.entry(field.class).library()?.field_constants.get(field.index as usize)?.clone()
    }

    /// A constructor's result is `void`.
    pub fn signature(&self, method: MethodId) -> &Signature {
        let (entry, index) = (self.entry(method.class), method.index as usize);
        if let Some(signature) = entry.library().and_then(|library| library.signatures.get(index)) {
            return signature;
        }
        remember(&entry.signatures[index], || match self.method_node(method) {
            Some((at, node)) => self.written_signature(method.class, at, node),
            None => self.implicit_signature(method),
        })
    }

    fn written_signature(&self, class: ClassId, at: Cursor, method: &Method) -> Signature {
        let parameter_type = |&parameter| match at.tree.node(parameter) {
            Node::Declaration(declaration) => at.to(*declaration.variables.first()?).written_type(),
            _ => None,
        };
        let parameters = match method.parameter_list {
            Some(_) => method.parameters.iter().map(|it| parameter_type(it).unwrap_or_else(unwritten)).collect(),
            None => self.component_types(class),
        };
        let result = method.result.map_or(Type::Void, |result| at.to(result).denoted_type());
        let throws = method.throws.iter().map(|&thrown| at.to(thrown).denoted_type()).collect();
        Signature { parameters, result: array_of(result, method.dimensions), throws }
    }

    fn implicit_signature(&self, method: MethodId) -> Signature {
        let (class, info) = (method.class, self.method(method));
        let component = self.components(class).into_iter().find(|&field| self.field(field).name == info.name);
        let (parameters, result) = match (self.class(class).kind, info.name.as_str(), component) {
            _ if info.flags.contains(Flags::CONSTRUCTOR) => (self.component_types(class), Type::Void),
            (ClassKind::Enum, "values", _) => (vec![], array_of(Type::raw(class), 1)),
            (ClassKind::Enum, _, _) => (vec![Type::string()], Type::raw(class)),
            (_, _, Some(field)) if !info.flags.contains(Flags::FINAL) => (vec![], self.field_type(field).clone()),
            (_, "toString", _) => (vec![], Type::string()),
            (_, "hashCode", _) => (vec![], Type::Primitive(Primitive::Int)),
            _ => (vec![Type::object()], Type::Primitive(Primitive::Boolean)),
        };
        Signature { parameters, result, throws: Vec::new() }
    }

    fn component_types(&self, record: ClassId) -> Vec<Type> {
        self.components(record).into_iter().map(|field| self.field_type(field).clone()).collect()
    }

    /// Never empty: a variable without bounds has `Object`. One that is its own bound has an unknown one.
    pub fn bounds(&self, variable: TypeVariable) -> Vec<Type> {
        let (TypeVariable::OfClass(class, _) | TypeVariable::OfMethod(MethodId { class, .. }, _)) = variable;
        let known = &self.entry(class).relations.bounds;
        let compute = || {
            let bounds = self.written_bounds(variable);
            if self.leads_back_to(variable, &bounds) { self.cyclic_bound(variable) } else { bounds }
        };
        let bounds = known
            .get(variable)
            .or_else(|| without_recursion(Symbol::TypeVariable(variable), || known.remember(variable, compute)));
        bounds.cloned().unwrap_or_else(|| self.cyclic_bound(variable))
    }

    fn cyclic_bound(&self, variable: TypeVariable) -> Vec<Type> {
        let reason = format!("`{}` is its own bound", self.name(Symbol::TypeVariable(variable)));
        vec![Type::Unknown(Unknown(reason.into()))]
    }

    fn leads_back_to(&self, variable: TypeVariable, bounds: &[Type]) -> bool {
        let (mut passed, mut bound) = (Vec::new(), bounds.first().cloned());
        while let Some(Type::Variable(next)) = bound
            && !passed.contains(&next)
        {
            passed.push(next);
            bound = self.written_bounds(next).into_iter().next();
        }
        passed.contains(&variable)
    }

    fn written_bounds(&self, variable: TypeVariable) -> Vec<Type> {
        let bounds = match self.site(Symbol::TypeVariable(variable)).map(|site| self.at(site)) {
            Some(at) => match at.node() {
                Node::TypeParameter { bounds, .. } => bounds.iter().map(|&it| at.to(it).denoted_type()).collect(),
                _ => Vec::new(),
            },
            None => self.library_bounds(variable).cloned().unwrap_or_default(),
        };
        if bounds.is_empty() { vec![Type::object()] } else { bounds }
    }

    fn library_bounds(&self, variable: TypeVariable) -> Option<&Vec<Type>> {
        match variable {
            TypeVariable::OfClass(class, index) => self.entry(class).library()?.bounds.get(usize::from(index)),
            TypeVariable::OfMethod(method, index) => {
                self.entry(method.class).library()?.method_bounds.get(method.index as usize)?.get(usize::from(index))
            }
        }
    }
}

fn unwritten() -> Type {
    Type::Unknown(Unknown("its type is not written".into()))
}
