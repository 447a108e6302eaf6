//! What a record's components ask of its constructors and accessors (JLS 8.10).

use jmlaw_syntax::{Class, ClassKind, Method};

use super::Checker;
use super::members::constructor_call;
use crate::hierarchy::same_type;
use crate::{ClassId, Cursor, FieldId, Flags, MethodId, ProblemKind, Visibility};

const RESERVED_COMPONENT_NAMES: [&str; 8] =
    ["clone", "finalize", "getClass", "hashCode", "notify", "notifyAll", "toString", "wait"];

impl Checker<'_> {
    pub(super) fn check_record(&mut self, at: Cursor, node: &Class, record: ClassId) {
        let program = self.program;
        if node.kind != ClassKind::Record {
            return;
        }
        let components = program.components(record);
        for field in components.iter().map(|&component| program.field(component)) {
            if RESERVED_COMPONENT_NAMES.contains(&field.name.as_str()) {
                let message = format!("Java does not allow `{}` as the name of a component", field.name);
                self.report(field.site.unwrap_or(at.site), ProblemKind::Duplicate, message);
            }
        }
        for method in program.methods(record) {
            let Some((written, node)) = program.method_node(method) else {
                self.check_overrides(at, method);
                continue;
            };
            let fault = match node.result {
                Some(_) => self.accessor_fault(method, node),
                None => self.constructor_fault(written, method, node, &components),
            };
            if let Some(fault) = fault {
                self.report(written.site, ProblemKind::BadOverride, format!("`{}` {fault}", self.method_name(method)));
            }
        }
    }

    /// The component that a method is the accessor of.
    pub(super) fn accessed_component(&self, method: MethodId) -> Option<FieldId> {
        let program = self.program;
        let mut components = program.components(method.class).into_iter();
        let component = components.find(|&field| program.field(field).name == program.method(method).name)?;
        program.signature(method).parameters.is_empty().then_some(component)
    }

    fn accessor_fault(&self, method: MethodId, node: &Method) -> Option<&'static str> {
        let (program, component) = (self.program, self.accessed_component(method)?);
        let info = program.method(method);
        let is_proper = info.visibility == Visibility::Public
            && !info.flags.contains(Flags::STATIC)
            && node.type_parameters.is_empty()
            && node.throws.is_empty()
            && same_type(&program.signature(method).result, program.field_type(component));
        (!is_proper).then_some("is an accessor, and so must be a plain public method with its component's type")
    }

    fn constructor_fault(
        &self,
        at: Cursor,
        constructor: MethodId,
        node: &Method,
        components: &[FieldId],
    ) -> Option<&'static str> {
        let program = self.program;
        let types = &program.signature(constructor).parameters;
        let pairs = || types.iter().zip(components).map(|(ty, &component)| (ty, program.field_type(component)));
        let call = constructor_call(program, constructor);
        let is_canonical = types.len() == components.len()
            && pairs().all(|(one, other)| same_type(&program.erasure(one), &program.erasure(other)));
        if !is_canonical {
            return call
                .is_none_or(|(_, is_super)| is_super)
                .then_some("is not canonical, and so must call `this(...)`");
        }
        let names = at.parameter_variables().filter_map(Cursor::ident);
        let has_their_names = names.zip(components).all(|(ident, &it)| ident.name == program.field(it).name);
        if !has_their_names || !pairs().all(|(one, other)| same_type(one, other)) {
            Some("is canonical, and so its parameters must repeat the components")
        } else if program.method(constructor).visibility < program.class(constructor.class).visibility {
            Some("is canonical, and so must be as visible as its record")
        } else if call.is_some() || !node.throws.is_empty() || !node.type_parameters.is_empty() {
            Some("is canonical, and so cannot be generic, throw, or call another constructor")
        } else {
            None
        }
    }
}
