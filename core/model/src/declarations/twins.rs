//! Pairs the declarations of a `.jml` file with those that they repeat.

use jmlaw_syntax::{FileKind, Method, Name, Node, NodeId};

use super::same_missing_type;
use crate::{ClassId, ClassInfo, Cursor, FieldId, Flags, MethodId, Program, Site, Symbol, Type, TypeVariable};

/// The class with the model and ghost members of its twin added.
pub(super) fn merge(original: &ClassInfo, twin: &ClassInfo) -> ClassInfo {
    let mut merged = original.clone();
    let is_jml = |flags: Flags| flags.intersects(Flags::MODEL | Flags::GHOST);
    let is_new = |name: Name| original.fields.iter().all(|field| field.name != name);
    merged.fields.extend(twin.fields.iter().filter(|field| is_jml(field.flags) && is_new(field.name)).cloned());
    merged.methods.extend(twin.methods.iter().filter(|method| is_jml(method.flags)).cloned());
    let is_new = |name: Name| original.member_classes.iter().all(|member| member.0 != name);
    merged.member_classes.extend(twin.member_classes.iter().filter(|member| is_new(member.0)));
    merged
}

impl Program {
    /// The node that repeats the declaration in a `.jml` file.
    pub fn twin(&self, symbol: Symbol) -> Option<Site> {
        let repeats = |site: &Site| self.at(*site).declared() == Some(symbol);
        let twin_of = |class: ClassId| self.entry(class).twin.as_deref();
        let twin = match symbol {
            Symbol::Class(class) => twin_of(class)?.site,
            Symbol::Field(field) => twin_of(field.class)?.fields.iter().filter_map(|it| it.site).find(repeats),
            Symbol::Method(method) => {
                let namesakes = twin_of(method.class)?.methods.iter().filter(|it| it.name == self.method(method).name);
                namesakes.filter_map(|it| it.site).find(repeats)
            }
            Symbol::TypeVariable(variable) => {
                let (owner, index) = variable.owner();
                Some(self.at(self.twin(owner)?).type_parameter(index)?.site)
            }
            Symbol::Local(site) => {
                let (method, index) = self.at(site).parameter_position()?;
                self.at(self.twin(Symbol::Method(method))?)
                    .parameter_variables()
                    .nth(index)
                    .map(|it| it.site)
                    .filter(repeats)
            }
            Symbol::Package(_) | Symbol::ArrayMember => None,
        };
        twin.filter(|&twin| Some(twin) != self.site(symbol))
    }
}

impl Cursor<'_> {
    /// What the node declares, given what it would declare if its file stood alone.
    pub(super) fn original_of(self, written: Symbol) -> Option<Symbol> {
        let program = self.program;
        if matches!(written, Symbol::Class(_)) || program.source(self.site.file).kind() == FileKind::Java {
            return Some(written);
        }
        match (written, self.node()) {
            (Symbol::Field(FieldId { class, .. }), Node::Variable { name, .. }) => program
                .fields(class)
                .into_iter()
                .find(|&field| program.field(field).name == name.name)
                .map(Symbol::Field),
            (Symbol::Method(MethodId { class, .. }), Node::Method(node)) => {
                self.repeated_method(node, class).map(Symbol::Method)
            }
            _ => Some(self.repeated_parameter().map_or(written, Symbol::Local)),
        }
    }

    fn repeated_method(self, node: &Method, class: ClassId) -> Option<MethodId> {
        let program = self.program;
        let namesakes =
            program.methods_named(class, if node.result.is_some() { node.name.name } else { "<init>".into() });
        let is_declared_here = |method: &MethodId| program.method(*method).site == Some(self.site);
        let is_repeated = |method: &MethodId| {
            let info = program.method(*method);
            if info.site.is_some_and(|site| site.file == self.site.file) {
                return false;
            }
            let types = &program.signature(*method).parameters;
            let written = match (node.parameter_list, self.parent().map(Cursor::node)) {
                (None, Some(Node::Class(record))) => &record.components,
                _ => &node.parameters,
            };
            info.type_parameters.len() == node.type_parameters.len()
                && types.len() == written.len()
                && types.iter().zip(written).all(|(ty, &it)| self.repeats_type(it, ty) == Some(true))
        };
        namesakes.iter().copied().find(is_declared_here).or_else(|| namesakes.iter().copied().find(is_repeated))
    }

    /// Whether a parameter of this method has the type, up to type arguments. The method's own type variables are
    /// matched by position, since what they mean depends on the answer.
    fn repeats_type(self, parameter: NodeId, mut ty: &Type) -> Option<bool> {
        let (element, dimensions) = self.to(parameter).parameter_element_type()?;
        for _ in 0..dimensions {
            let Type::Array(inner) = ty else { return None };
            ty = inner;
        }
        let own_variables = super::members::names(self, self.type_parameter_nodes());
        if let Node::Name(ident) = element.node()
            && let Some(position) = own_variables.iter().position(|&name| name == ident.name)
        {
            return Some(matches!(ty, Type::Variable(TypeVariable::OfMethod(_, at)) if usize::from(*at) == position));
        }
        Some(match (&element.denoted_erasure(), ty) {
            (Type::Class(written), Type::Class(declared)) => written.class == declared.class,
            (Type::Unknown(written), Type::Unknown(declared)) => same_missing_type(written, declared),
            (written, declared) => written == declared,
        })
    }

    fn repeated_parameter(self) -> Option<Site> {
        let (method, index) = self.parameter_position()?;
        let original = self.program.method_node(method)?.0.parameter_variables().nth(index)?;
        (original.ident()?.name == self.ident()?.name).then_some(original.site)
    }
}
