//! Spells types and static members so that they mean at the destination what they meant.

use std::collections::BTreeSet;

use jmlaw_model::contracts::Nullity;
use jmlaw_model::{ClassId, Cursor, Flags, Place, Program, Receiver, Site, Substitution, Symbol, Type, Visibility};
use jmlaw_syntax::{Language, Name, Node, Span, VariableKind};

use super::code::{Code, Piece, code};
use super::edits::{Change, Edits};
use super::provenance::Origin;
use super::writer::Writer;

const NULLABLE_KINDS: [VariableKind; 4] =
    [VariableKind::Field, VariableKind::Component, VariableKind::Parameter, VariableKind::Local];

/// The place that code is written to, as the program before the step has it.
pub(super) struct Destination<'p> {
    program: &'p Program,
    package: Name,
    /// The text that is being replaced; absent in a new file.
    place: Option<Place>,
    /// What the step removes or replaces. A declaration in there moves too, so its name needs no help.
    leaving: &'p [Place],
    pub is_javadoc: bool,
    /// Each as it stands behind `import`.
    pub imports: BTreeSet<String>,
}

/// What a simple name means at the destination, held against what it should mean.
#[derive(PartialEq)]
enum Meaning {
    Same,
    Nothing,
    Other,
}

impl<'p> Destination<'p> {
    pub fn new(program: &'p Program, package: Name, leaving: &'p [Place]) -> Destination<'p> {
        Destination { program, package, place: None, leaving, is_javadoc: false, imports: BTreeSet::new() }
    }

    pub fn enter(&mut self, place: Place) {
        let comments = self.program.tree(place.file).comments().iter();
        let mut around =
            comments.filter(|comment| comment.span.start < place.span.start && place.span.end < comment.span.end);
        self.is_javadoc = around.any(|comment| comment.language == Some(Language::Javadoc));
        self.place = Some(place);
    }

    fn scope(&self) -> Option<Cursor<'p>> {
        let Place { file, span } = self.place?;
        let spans = |node: &Cursor| node.span().start <= span.start && span.start < node.span().end;
        // A member's specification stands before its span. What is put at the very start of that is no part of it.
        let specifies =
            |node: Cursor| matches!(node.node(), Node::Spec(_)) && spans(&node) && node.span().start < span.start;
        let holds = |node: &Cursor| spans(node) || node.children().any(specifies);
        let innermost =
            std::iter::successors(Some(self.program.unit(file)), |node| node.children().find(holds)).last()?;
        match innermost.node() {
            Node::Class(class) if span.start <= class.body.start => innermost.parent(),
            _ => Some(innermost),
        }
    }

    fn meaning(&self, symbol: Symbol) -> Meaning {
        let name = self.program.name(symbol);
        let found = match (self.scope(), symbol) {
            (Some(scope), Symbol::Method(_)) => {
                scope.lookup_methods(name).map(|methods| methods.into_iter().map(Symbol::Method).collect())
            }
            (Some(scope), Symbol::Field(_)) => scope.lookup_variable(name).map(Vec::from_iter),
            // Before a dot, a variable of that name would be meant.
            (Some(scope), Symbol::Class(class))
                if self.program.class(class).outer.is_none() && matches!(scope.lookup_variable(name), Ok(Some(_))) =>
            {
                return Meaning::Other;
            }
            (Some(scope), _) => scope.lookup_type(name).map(Vec::from_iter),
            (None, Symbol::Class(_)) => {
                let in_package =
                    |package: &str| self.program.find_class(format!("{package}.{name}").trim_start_matches('.'));
                Ok(Vec::from_iter(in_package(&self.package).or_else(|| in_package("java.lang")).map(Symbol::Class)))
            }
            (None, _) => Ok(Vec::new()),
        };
        let overrides = |other: &Symbol| match (*other, symbol) {
            (Symbol::Method(other), Symbol::Method(method)) => self.program.overridden(other).contains(&method),
            _ => false,
        };
        match found {
            Ok(found) if found.contains(&symbol) || found.iter().any(overrides) => Meaning::Same,
            Ok(found) if found.is_empty() => Meaning::Nothing,
            _ => Meaning::Other,
        }
    }

    /// Whether the import could be added, or was there.
    fn import(&mut self, import: String) -> bool {
        let simple = import.rsplit('.').next();
        let clashes = self.imports.iter().any(|other| *other != import && other.rsplit('.').next() == simple);
        let is_possible = !clashes && !self.is_javadoc && import.contains('.');
        if is_possible {
            self.imports.insert(import);
        }
        is_possible
    }

    /// The changes that a copy needs beyond its own.
    pub fn respellings(&self, node: Cursor, span: Span, own: &[Change], substitution: &Substitution) -> Vec<Change> {
        let stays = self.place.is_some_and(|place| place.file == node.site.file && place.span.contains(span));
        if stays && substitution.is_empty() {
            return Vec::new();
        }
        let is_free = |name: &Cursor| {
            let at = name.name_place().span;
            span.contains(at)
                && !own.iter().any(|change| !change.place.span.is_empty() && change.place.span.overlaps(at))
        };
        let names = node.descendants().filter(|name| {
            matches!(name.node(), Node::Name(_) | Node::Call { target: None, .. } | Node::MemberLink { ty: None, .. })
        });
        let respell = |name| self.respelling(name, node.place_of(span), substitution);
        let mut edits = Edits { changes: names.filter(is_free).filter_map(respell).collect(), ..Edits::default() };
        if self.program.uses_jml() {
            node.descendants()
                .filter(|inner| span.contains(inner.span()))
                .for_each(|inner| self.keep_nullity(inner, span, own, &mut edits));
        }
        edits.changes
    }

    /// Writes the nullity of a declaration that had it from a default which does not hold at the destination.
    fn keep_nullity(&self, node: Cursor, copied: Span, own: &[Change], edits: &mut Edits) {
        let program = self.program;
        let (declaration, symbol) = match node.node() {
            Node::Method(_) => (node, node.declared()),
            Node::Declaration(parts) if parts.ty.is_some() && NULLABLE_KINDS.contains(&parts.kind) => {
                (node, parts.variables.first().and_then(|&variable| node.to(variable).declared()))
            }
            _ => return,
        };
        let Some((symbol, nullity)) = symbol.and_then(|symbol| Some((symbol, program.nullity(symbol)?))) else {
            return;
        };
        let sets_default = |outer: Cursor| {
            matches!(outer.declared(), Some(Symbol::Class(class))
            if program.written_default_nullity(class).is_some())
        };
        let is_replaced =
            own.iter().any(|change| !change.place.span.is_empty() && change.place.span.contains(declaration.span()));
        let there = self.host().map_or(Nullity::NonNull, |class| program.default_nullity(class));
        if nullity != there
            && nullity == node.default_nullity()
            && !is_replaced
            && program.written_nullity(symbol).is_none()
            && !node.ancestors().take_while(|outer| copied.contains(outer.span())).any(sets_default)
        {
            edits.add_nullity(declaration, nullity);
        }
    }

    fn host(&self) -> Option<ClassId> {
        let scope = self.scope()?;
        if let Some(Symbol::Class(class)) = scope.declared() { Some(class) } else { scope.enclosing_class() }
    }

    fn respelling(&self, name: Cursor, copied: Place, substitution: &Substitution) -> Option<Change> {
        let (program, symbol) = (self.program, name.symbol()?);
        let declared_at = program.site(symbol).map(|site| program.at(site).name_place());
        let holds = |outer: &Place| declared_at.is_some_and(|at| at.file == outer.file && outer.span.contains(at.span));
        let code = match symbol {
            Symbol::TypeVariable(variable) if substitution.iter().any(|(from, _)| *from == variable) => {
                code![Type::Variable(variable)]
            }
            _ if holds(&copied) || self.leaving.iter().any(holds) => return None,
            Symbol::Class(_) if is_behind_outer_object(name) => return None,
            Symbol::Class(class) if self.meaning(symbol) != Meaning::Same => match program.class(class).outer {
                Some(outer) if is_imported(name) => imported(outer, symbol, name),
                _ => code![Type::raw(class)],
            },
            Symbol::Field(field) => return self.member(name, field.class, program.field(field).flags),
            Symbol::Method(method) => return self.member(name, method.class, program.method(method).flags),
            _ => return None,
        };
        Some(Change { place: name.place(), code: Some(code) })
    }

    fn member(&self, name: Cursor, class: ClassId, flags: Flags) -> Option<Change> {
        let symbol = name.symbol()?;
        if matches!(name.node(), Node::MemberLink { .. }) {
            let is_in_reach = self.host().is_some_and(|host| self.program.is_subclass(host, class));
            let code = code![Type::raw(class), "#", Code::alias(name, self.program.text(name.name_place()))];
            let place = name.place_of(Span::new(name.span().start, name.name_place().span.end));
            return (!is_in_reach && name.language() == Language::Javadoc)
                .then_some(Change { place, code: Some(code) });
        }
        if !flags.contains(Flags::STATIC) || self.meaning(symbol) == Meaning::Same {
            return None;
        }
        let code = match name.receiver()? {
            Receiver::Imported => imported(class, symbol, name),
            Receiver::Enclosing(through) => {
                let is_open = self.program.class(class).visibility == Visibility::Public;
                qualified(
                    if is_open || self.program.class(class).package == self.package { class } else { through },
                    name,
                )
            }
            Receiver::Written(_) | Receiver::Context => return None,
        };
        Some(Change { place: name.name_place(), code: Some(code) })
    }
}

fn imported(owner: ClassId, symbol: Symbol, name: Cursor) -> Code {
    Code(vec![Piece::Imported { owner: Type::raw(owner), symbol, node: name.site }])
}

fn qualified(owner: ClassId, name: Cursor) -> Code {
    code![Type::raw(owner), ".", Code::alias(name, name.program.text(name.name_place()))]
}

fn is_imported(name: Cursor) -> bool {
    let imports = name.program.unit(name.site.file).children();
    let mut imported = imports
        .filter_map(|node| if let Node::Import(import) = node.node() { node.to(import.name).ident() } else { None });
    imported.any(|last| Some(last.name) == name.ident().map(|ident| ident.name))
}

/// The `Inner` of `outer.new Inner()`, which must stay a simple name.
fn is_behind_outer_object(name: Cursor) -> bool {
    let ty = name
        .parent()
        .filter(|parent| matches!(parent.node(), Node::GenericType { base, .. } if *base == name.site.node));
    let ty = ty.unwrap_or(name);
    ty.parent()
        .is_some_and(|new| matches!(new.node(), Node::New { outer: Some(_), ty: Some(of), .. } if *of == ty.site.node))
}

impl Writer<'_> {
    pub(super) fn spell_imported(&mut self, owner: &Type, symbol: Symbol, node: Site) -> Result<(), String> {
        let (name, class) = (self.program.at(node), owner.class().ok_or("only a class has members")?);
        let keyword = if matches!(symbol, Symbol::Class(_)) { "" } else { "static " };
        let path = self.program.qualified_name(class).filter(|_| !self.program.class(class).package.is_empty());
        let import = path.map(|path| format!("{keyword}{path}.{}", self.program.name(symbol)));
        if self.destination.meaning(symbol) == Meaning::Nothing && import.is_some_and(|it| self.destination.import(it))
        {
            self.verbatim(name.name_place());
            return Ok(());
        }
        self.code(&qualified(class, name))
    }

    pub(super) fn spell_type(&mut self, ty: &Type) -> Result<(), String> {
        match ty {
            Type::Primitive(primitive) => self.text += primitive.keyword(),
            Type::Void => self.text += "void",
            Type::Jml(name) => self.text += name,
            Type::Variable(variable) => self.code(&Code::name(Symbol::TypeVariable(*variable)))?,
            Type::Array(element) => {
                self.spell_type(element)?;
                self.text += "[]";
            }
            Type::Wildcard { bound: None, .. } => self.text += "?",
            Type::Wildcard { bound: Some(bound), is_super } => {
                self.text += if *is_super { "? super " } else { "? extends " };
                self.spell_type(bound)?;
            }
            Type::Intersection(parts) => self.spell_types(parts, " & ")?,
            Type::Class(class) => {
                self.spell_class(class.class, class.outer.as_ref())?;
                if !class.arguments.is_empty() {
                    self.text += "<";
                    self.spell_types(&class.arguments, ", ")?;
                    self.text += ">";
                }
            }
            _ => return Err(format!("the type `{}` cannot be written in source", self.program.show_type(ty))),
        }
        Ok(())
    }

    fn spell_types(&mut self, types: &[Type], separator: &str) -> Result<(), String> {
        for (index, ty) in types.iter().enumerate() {
            self.text += if index == 0 { "" } else { separator };
            self.spell_type(ty)?;
        }
        Ok(())
    }

    fn spell_class(&mut self, class: ClassId, outer_type: Option<&Type>) -> Result<(), String> {
        let (info, symbol) = (self.program.class(class), Symbol::Class(class));
        if info.name.is_empty() {
            return Err("an anonymous class cannot be named".to_owned());
        }
        match (self.destination.meaning(symbol), info.outer) {
            (Meaning::Same, _) => {}
            _ if info.flags.contains(Flags::LOCAL) => {}
            (_, Some(outer)) => {
                self.spell_type(outer_type.unwrap_or(&Type::raw(outer)))?;
                self.text += ".";
            }
            _ if info.package.is_empty() => {}
            (Meaning::Nothing, None) if self.destination.import(format!("{}.{}", info.package, info.name)) => {}
            (_, None) => self.text += &format!("{}.", info.package),
        }
        self.record(&info.name, Origin::Reference(symbol));
        Ok(())
    }
}
