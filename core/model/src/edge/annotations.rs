//! Annotations through which a framework sees a declaration.

use jmlaw_syntax::{ImportKind, Node};

use super::{Reliance, find_word, own_class, property_name, string_constant};
use crate::{ClassId, Cursor, Flags, Mention, MethodId, Program, Site, Symbol};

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

impl Program {
    /// Whether a framework may find the symbol through an annotation (`@Test`, `@Inject`, its class's `@Entity`), and
    /// so call it, set it or use its name.
    pub fn found_by_framework(&self, symbol: Symbol) -> Option<Reliance> {
        let is_mapped = match symbol {
            Symbol::Field(field) => !self.field(field).flags.contains(Flags::STATIC),
            Symbol::Method(method) if self.method(method).flags.contains(Flags::CONSTRUCTOR) => {
                self.signature(method).parameters.is_empty()
            }
            Symbol::Method(method) => property_name(&self.method(method).name).is_some(),
            _ => false,
        };
        let own = self.annotations_on(symbol).into_iter().find(|it| it.is_read_at_run_time());
        let annotation = own.or_else(|| {
            let on_class = self.annotations_on(Symbol::Class(own_class(symbol).filter(|_| is_mapped)?));
            on_class.into_iter().find(|it| it.is_from(MAPPING_PACKAGES))
        });
        let annotation =
            annotation.or_else(|| self.mapped_through_a_field(symbol)).or_else(|| self.method_source_for(symbol));
        Some(annotation?.finds(symbol))
    }

    /// An enum constant is stored or sent under its name where a mapped field holds it.
    fn mapped_through_a_field(&self, constant: Symbol) -> Option<Annotation<'_>> {
        let class = self.enum_of(constant).filter(|_| matches!(constant, Symbol::Field(_)))?;
        let holders = self.fields_holding(class).filter(|&it| !self.field(it).flags.contains(Flags::STATIC));
        let bearers = holders.flat_map(|it| [Symbol::Field(it), Symbol::Class(it.class)]);
        bearers.flat_map(|it| self.annotations_on(it)).find(|it| it.is_from(MAPPING_PACKAGES))
    }

    /// JUnit's `@MethodSource` names a method as `Class#method`, or else takes the namesake of its test.
    fn method_source_for(&self, symbol: Symbol) -> Option<Annotation<'_>> {
        let Symbol::Method(method) = symbol else { return None };
        let name = self.method(method).name;
        let names_it = |source: &Annotation| match source.strings().as_slice() {
            [] => source.node.parent().and_then(Cursor::declared).is_some_and(|test| {
                self.name(test) == name && own_class(test).is_some_and(|class| self.is_subclass(class, method.class))
            }),
            texts => {
                texts.iter().any(|text| find_word(text, &format!("{}#{name}", self.class(method.class).name)).is_some())
            }
        };
        self.annotations_named("MethodSource").find(names_it)
    }

    /// Whether a framework may go by the name of the parameter: it is annotated and given no other name, or a string
    /// in an annotation of its method spells it.
    pub fn parameter_found_by_framework(&self, method: MethodId, parameter: Site) -> Option<Reliance> {
        let (symbol, name) = (Symbol::Local(parameter), self.name(Symbol::Local(parameter)));
        let own = self.annotations_at(self.at(parameter));
        if own.iter().any(|it| it.is_read_at_run_time() && !it.strings().is_empty() && !it.has_element("defaultValue"))
        {
            return None;
        }
        let spells_it = |it: &Annotation| {
            it.simple_name() == "JsonCreator" || it.strings().iter().any(|text| is_placeholder_in(text, &name))
        };
        let on_method = self.annotations_on(Symbol::Method(method)).into_iter().filter(spells_it);
        let annotation = own.into_iter().chain(on_method).find(|it| it.is_read_at_run_time())?;
        Some(annotation.finds(symbol))
    }

    pub(super) fn is_framework_annotation(&self, node: Cursor) -> bool {
        Annotation::of(node).is_some_and(|annotation| annotation.is_read_at_run_time())
    }

    /// Every use in the sources of an annotation with this simple name.
    pub(super) fn annotations_named(&self, name: &'static str) -> impl Iterator<Item = Annotation<'_>> {
        let files = self.files_with(Mention::InCode, &[name.into()]).into_iter();
        let nodes = files.flat_map(|file| self.unit(file).descendants());
        nodes.filter_map(Annotation::of).filter(move |it| it.simple_name() == name)
    }

    pub(super) fn annotations_on(&self, symbol: Symbol) -> Vec<Annotation<'_>> {
        self.site(symbol).map_or(Vec::new(), |site| self.annotations_at(self.at(site)))
    }

    fn annotations_at<'p>(&self, declaration: Cursor<'p>) -> Vec<Annotation<'p>> {
        let modifiers = declaration.ancestors().take(2).find_map(|it| it.node().modifiers());
        modifiers
            .into_iter()
            .flat_map(|it| &it.annotations)
            .filter_map(|&it| Annotation::of(declaration.to(it)))
            .collect()
    }
}

pub(super) struct Annotation<'p> {
    pub node: Cursor<'p>,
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

    fn finds(&self, symbol: Symbol) -> Reliance {
        let name = self.node.program.show(symbol);
        Reliance::at(self.node, format!("a framework may find `{name}` through `@{}`", self.simple_name()))
    }

    pub fn strings(&self) -> Vec<Box<str>> {
        let values = self.node.children().skip(1).flat_map(Cursor::descendants);
        values
            .filter(|it| !matches!(it.node(), Node::Element { .. } | Node::ArrayInit(_)))
            .filter_map(string_constant)
            .collect()
    }

    fn has_element(&self, name: &str) -> bool {
        self.node.children().any(|it| matches!(it.node(), Node::Element { name: Some(own), .. } if own.name == name))
    }

    pub fn simple_name(&self) -> &str {
        self.names.first().and_then(|name| name.rsplit('.').next()).unwrap_or_default()
    }

    pub fn is_from(&self, packages: &[&str]) -> bool {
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

/// As in a path's `{id}`, a query's `:id`, or an expression's `#id`.
fn is_placeholder_in(text: &str, name: &str) -> bool {
    text.split(['{', ':', '#']).skip(1).any(|rest| find_word(rest, name) == Some(0))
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
