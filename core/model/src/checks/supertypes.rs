//! What a class may extend and implement, and what may bound a type variable.

use jmlaw_syntax::{Class, ClassKind, Node, NodeId};
use rustc_hash::{FxHashMap, FxHashSet};

use super::Checker;
use crate::hierarchy::same_type;
use crate::scopes::NameRole;
use crate::{ClassId, Cursor, Flags, ProblemKind, Site, Symbol, Type, TypeVariable};

impl Checker<'_> {
    pub(super) fn check_supertypes(&mut self, at: Cursor, node: &Class, class: ClassId) {
        let program = self.program;
        if self.depends_on_itself(class) {
            return self.report_inheritance(at.site, class, "inherits from itself: the inheritance is cyclic");
        }
        if let Some(superclass) = node.superclass {
            self.check_supertype(at.to(superclass), class, false);
        }
        self.check_interfaces(at, &node.interfaces, class);
        if let Some(superclass) = program.superclass(class).filter(|_| node.kind == ClassKind::Anonymous) {
            let is_constant = matches!(at.parent().map(Cursor::node), Some(Node::New { ty: None, .. }));
            if let Some(fault) = self.bar_to_extending(superclass).filter(|_| !is_constant) {
                self.report_inheritance(at.site, class, &fault);
            }
        }
        let is_generic = program.class_and_outer_classes(class).try_fold((), |(), it| {
            let info = program.class(it);
            let is_inner = !info.flags.contains(Flags::STATIC) && !self.is_declared_statically(it);
            if !info.type_parameters.is_empty() { Err(true) } else { is_inner.then_some(()).ok_or(false) }
        });
        if is_generic == Err(true) && program.is_subclass(class, ClassId("java/lang/Throwable".into())) {
            self.report_inheritance(at.site, class, "is generic, and so cannot extend `Throwable`");
        }
        let supertypes = program.supertypes(class);
        self.check_type_arguments_agree(
            at.site,
            supertypes.superclass.into_iter().chain(supertypes.interfaces).collect(),
        );
    }

    /// Whether a local class stands in a static method, field or initialiser.
    fn is_declared_statically(&self, class: ClassId) -> bool {
        let info = self.program.class(class);
        let holder = info.site.and_then(|site| self.program.at(site).parent());
        info.flags.contains(Flags::LOCAL) && holder.is_some_and(Cursor::is_in_static_context)
    }

    fn report_inheritance(&mut self, site: Site, class: ClassId, fault: &str) {
        self.report(site, ProblemKind::BadInheritance, format!("`{}` {fault}", self.class_name(class)));
    }

    /// A class depends on its supertypes, on the classes around those, and on the classes that qualify their names.
    fn depends_on_itself(&self, class: ClassId) -> bool {
        let program = self.program;
        let (mut pending, mut seen) = (self.header_dependencies(class), FxHashSet::default());
        while let Some(next) = pending.pop() {
            let info = program.class(next);
            if info.site.is_some() && seen.insert(next) {
                pending.extend(self.header_dependencies(next));
                pending.extend(info.outer.filter(|_| !info.flags.contains(Flags::LOCAL)));
            }
        }
        seen.contains(&class)
    }

    fn header_dependencies(&self, class: ClassId) -> Vec<ClassId> {
        let Some((at, node)) = self.program.class_node(class) else { return Vec::new() };
        let qualifier = |name: &Cursor<'_>| match *name.node() {
            Node::Select { target, .. } => Some(at.to(target).type_head()),
            _ => None,
        };
        let written = node.superclass.iter().chain(&node.interfaces).map(|&ty| at.to(ty).type_head());
        let names = written.flat_map(|name| std::iter::successors(Some(name), qualifier));
        let class_named = |name: Cursor| match name.type_name(NameRole::PackageOrType) {
            Ok(Symbol::Class(class)) => Some(class),
            _ => None,
        };
        names.filter_map(class_named).collect()
    }

    fn check_interfaces(&mut self, at: Cursor, interfaces: &[NodeId], class: ClassId) {
        let mut seen = FxHashSet::default();
        for interface in interfaces.iter().map(|&interface| at.to(interface)) {
            self.check_supertype(interface, class, true);
            if interface.denoted_erasure().class().is_some_and(|named| !seen.insert(named)) {
                self.report_inheritance(interface.site, class, &format!("names `{}` twice", interface.text()));
            }
        }
    }

    fn check_supertype(&mut self, written: Cursor, class: ClassId, must_be_interface: bool) {
        let (ty, text) = (written.denoted_type(), written.text());
        let fault = match ty.class() {
            _ if matches!(ty, Type::Unknown(_)) => None,
            None => Some(format!("cannot extend `{text}`, which is no class or interface")),
            Some(_) if ty.arguments().iter().any(Type::is_wildcard) => {
                Some(format!("cannot extend the wildcard in `{text}`"))
            }
            Some(parent) => match (self.program.class(parent).is_interface(), must_be_interface) {
                (true, true) => None,
                (true, false) => Some(format!("cannot have the interface `{text}` as its superclass")),
                (false, true) => Some(format!("cannot have the class `{text}` as an interface")),
                (false, false) => self.bar_to_extending(parent),
            },
        };
        if let Some(fault) = fault {
            self.report_inheritance(written.site, class, &fault);
        }
    }

    fn bar_to_extending(&self, superclass: ClassId) -> Option<String> {
        let info = self.program.class(superclass);
        let is_reserved =
            info.kind == ClassKind::Enum || ["java/lang/Enum", "java/lang/Record"].contains(&&*superclass.0);
        let why = if info.flags.contains(Flags::FINAL) {
            "is final"
        } else {
            is_reserved.then_some("only Java may extend")?
        };
        Some(format!("cannot extend `{}`, which {why}", self.class_name(superclass)))
    }

    /// A generic interface that is reached along several paths must have the same arguments on each.
    fn check_type_arguments_agree(&mut self, site: Site, supertypes: Vec<Type>) {
        let program = self.program;
        if supertypes.len() < 2 {
            return;
        }
        let mut first_seen: FxHashMap<ClassId, Type> = FxHashMap::default();
        for supertype in &supertypes {
            let ancestors = supertype.class().into_iter().flat_map(|class| program.lineage(class));
            for &generic in ancestors.filter(|&&it| program.takes_type_arguments(it)) {
                let Some(view) = program.as_super(supertype, generic) else { continue };
                let first = first_seen.entry(generic).or_insert_with(|| view.clone());
                if !same_type(first, &view) {
                    let (first, second) = (program.show_type(first), program.show_type(&view));
                    let message = format!("both `{first}` and `{second}` are inherited");
                    self.report(site, ProblemKind::BadInheritance, message);
                }
            }
        }
    }

    pub(super) fn check_type_parameter(&mut self, at: Cursor, variable: TypeVariable) {
        self.check_type_parameter_name(at);
        let Node::TypeParameter { name, bounds: written, .. } = at.node() else { return };
        let (program, bounds) = (self.program, self.program.bounds(variable));
        let is_known = |ty: &Type| !matches!(ty, Type::Unknown(_));
        let is_cyclic = !is_known(&bounds[0]) && written.first().is_some_and(|&it| is_known(&at.to(it).denoted_type()));
        let fault = match &bounds[0] {
            _ if is_cyclic => "is its own bound",
            Type::Primitive(_) | Type::Array(_) => "can be bounded only by a class, an interface or a type variable",
            Type::Variable(_) if bounds.len() > 1 => "is bounded by a type variable, and so can have no other bound",
            _ if bounds[1..].iter().any(|bound| is_known(bound) && !program.is_interface_type(bound)) => {
                "can have only interfaces after its first bound"
            }
            _ => return self.check_type_arguments_agree(at.site, bounds),
        };
        self.report(at.site, ProblemKind::BadInheritance, format!("`{}` {fault}", name.name));
    }
}
