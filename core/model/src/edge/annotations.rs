//! Annotations through which a framework or Lombok sees a declaration.

use jmlaw_syntax::{ImportKind, Name, Node};

use super::{Reliance, owner, property_name};
use crate::{ClassId, Cursor, Flags, Program, Symbol};

/// Packages of annotations that only compilers and checkers read.
const INERT_PACKAGES: &[&str] = &[
    "java.",
    "javax.annotation.concurrent.",
    "javax.annotation.meta.",
    "org.jmlspecs.",
    "org.jspecify.",
    "org.checkerframework.",
    "org.jetbrains.annotations.",
    "org.intellij.",
    "org.codehaus.mojo.animal_sniffer.",
    "edu.umd.cs.findbugs.",
    "net.jcip.",
    "com.google.errorprone.",
    "com.google.j2objc.",
    "com.google.common.annotations.",
    "jdk.internal.vm.annotation.",
    "lombok.",
];
const INERT_NAMES: &[&str] = &[
    "Nullable",
    "NonNull",
    "Nonnull",
    "CheckForNull",
    "CheckReturnValue",
    "ParametersAreNonnullByDefault",
    "VisibleForTesting",
    "Generated",
];
/// Packages of annotations that, on a class, map its fields and properties by their names.
const MAPPING_PACKAGES: &[&str] = &[
    "javax.persistence.",
    "jakarta.persistence.",
    "javax.xml.bind.",
    "jakarta.xml.bind.",
    "jakarta.json.",
    "com.fasterxml.jackson.",
    "org.springframework.data.",
    "org.springframework.boot.context.properties.",
];
/// Lombok's annotations that add no members.
const LOCAL_LOMBOK: &[&str] = &["NonNull", "SneakyThrows", "Synchronized", "Cleanup", "Generated"];

impl Program {
    /// Whether a framework may find the symbol through an annotation (`@Test`, `@Inject`, its class's `@Entity`), and
    /// so call it, set it or use its name.
    pub fn found_by_framework(&self, symbol: Symbol) -> Option<Reliance> {
        let is_mapped = match symbol {
            Symbol::Field(field) => !self.field(field).flags.contains(Flags::STATIC),
            Symbol::Method(method) => property_name(&self.method(method).name).is_some(),
            _ => false,
        };
        let own = self.annotations_on(symbol).into_iter().find(|it| it.is_read_at_run_time());
        let annotation = own.or_else(|| {
            let on_class = self.annotations_on(Symbol::Class(owner(symbol).filter(|_| is_mapped)?));
            on_class.into_iter().find(|it| it.is_from(MAPPING_PACKAGES))
        })?;
        let phrase = format!("a framework may find `{}` through `@{}`", self.show(symbol), annotation.simple_name());
        Some(Reliance::at(annotation.node, phrase))
    }

    /// Whether Lombok derives members, which jmlaw cannot see, from the symbol or in its place.
    pub fn used_by_lombok(&self, symbol: Symbol) -> Option<Reliance> {
        let class = owner(symbol)?;
        let mut bearers = vec![symbol, Symbol::Class(class)];
        if let Symbol::Method(method) = symbol {
            let name = self.method(method).name;
            let replaces_derived = matches!(name.as_str(), "<init>" | "equals" | "hashCode" | "toString" | "builder");
            match property_name(&name) {
                Some(property) => bearers.extend(self.find_field(class, Name::from(&property)).map(Symbol::Field)),
                None if replaces_derived => {}
                None => bearers.truncate(1),
            }
        }
        let mut annotations = bearers.into_iter().flat_map(|bearer| self.annotations_on(bearer));
        let annotation =
            annotations.find(|it| it.is_from(&["lombok."]) && !LOCAL_LOMBOK.contains(&it.simple_name()))?;
        let phrase =
            format!("Lombok's `@{}` derives members that depend on `{}`", annotation.simple_name(), self.show(symbol));
        Some(Reliance::at(annotation.node, phrase))
    }

    pub(super) fn is_framework_annotation(&self, node: Cursor) -> bool {
        Annotation::of(node).is_some_and(|annotation| annotation.is_read_at_run_time())
    }

    fn annotations_on(&self, symbol: Symbol) -> Vec<Annotation<'_>> {
        let Some(declaration) = self.site(symbol).map(|site| self.at(site)) else { return Vec::new() };
        let modifiers = declaration.ancestors().take(2).find_map(|it| it.node().modifiers());
        modifiers
            .into_iter()
            .flat_map(|it| &it.annotations)
            .filter_map(|&it| Annotation::of(declaration.to(it)))
            .collect()
    }
}

struct Annotation<'p> {
    node: Cursor<'p>,
    class: Option<ClassId>,
    /// The qualified name; where the class is not on the classpath, each that the imports allow.
    names: Vec<String>,
}

impl<'p> Annotation<'p> {
    fn of(node: Cursor<'p>) -> Option<Annotation<'p>> {
        let Node::Annotation { name, .. } = node.node() else { return None };
        let name = node.to(*name);
        let class = if let Some(Symbol::Class(class)) = name.symbol() { Some(class) } else { None };
        let names = match class.and_then(|class| node.program.qualified_name(class)) {
            Some(qualified) => vec![qualified],
            None => possible_names(name),
        };
        Some(Annotation { node, class, names })
    }

    fn simple_name(&self) -> &str {
        self.names.first().and_then(|name| name.rsplit('.').next()).unwrap_or_default()
    }

    fn is_from(&self, packages: &[&str]) -> bool {
        self.names.iter().any(|name| packages.iter().any(|package| name.starts_with(package)))
    }

    fn is_inert(&self) -> bool {
        self.is_from(INERT_PACKAGES) || INERT_NAMES.contains(&self.simple_name())
    }

    fn is_read_at_run_time(&self) -> bool {
        if self.is_inert() {
            return false;
        }
        let program = self.node.program;
        let Some(own) = self.class.filter(|&class| program.class(class).site.is_some()) else { return true };
        // One of the program's own is read through its class literal, or by a framework that knows a meta-annotation.
        let meta = program.annotations_on(Symbol::Class(own));
        let says_runtime = |it: Cursor| it.ident().is_some_and(|ident| ident.name == "RUNTIME");
        let is_retained =
            meta.iter().any(|it| it.simple_name() == "Retention" && it.node.descendants().any(says_runtime));
        let is_foreign =
            |it: &Annotation| !it.is_inert() && it.class.is_none_or(|class| program.class(class).site.is_none());
        let is_literal =
            |site| program.at(site).parent().is_some_and(|it| matches!(it.node(), Node::ClassLiteral { .. }));
        is_retained
            && (meta.iter().any(is_foreign)
                || program.uses(Symbol::Class(own)).map_or(true, |uses| uses.into_iter().any(is_literal)))
    }
}

fn possible_names(name: Cursor) -> Vec<String> {
    let written = name.text();
    let mut on_demand = vec![written.to_owned()];
    if written.contains('.') && written.starts_with(char::is_lowercase) {
        return on_demand;
    }
    for import in name.program.unit(name.site.file).children() {
        let Node::Import(declared) = import.node() else { continue };
        let imported = import.to(declared.name);
        match declared.kind {
            ImportKind::Single if imported.ident().is_some_and(|it| it.name == written) => {
                return vec![imported.text().to_owned()];
            }
            ImportKind::OnDemand if !imported.text().starts_with("java.") => {
                on_demand.push(format!("{}.{written}", imported.text()));
            }
            _ => {}
        }
    }
    on_demand
}
