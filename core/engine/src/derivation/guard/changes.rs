//! Which declarations a step adds, removes, moves or gives another header.

use jmlaw_laws::Rewrite;
use jmlaw_model::{ClassId, Cursor, FileId, Flags, Program, Symbol, Type};
use jmlaw_syntax::{Name, Node, Span};
use rayon::prelude::*;
use rustc_hash::FxHashMap;

pub(super) struct Changes {
    /// The classes and members of the old program that are gone, moved or have another header, in source order.
    pub altered: Vec<Symbol>,
    /// Those of the new program that are new, moved or have another header.
    pub arrived: Vec<Symbol>,
    /// What each declaration of the old program's changed files has become.
    images: FxHashMap<Symbol, Vec<Symbol>>,
}

impl Changes {
    pub fn of(rewrite: &Rewrite) -> Changes {
        let (before, after) = (rewrite.before, &rewrite.after);
        let compare = |file: &FileId| -> Vec<(Symbol, Option<Symbol>, bool)> {
            let pairs = declarations(after, *file).into_iter().map(|symbol| (symbol, rewrite.former_symbol(symbol)));
            pairs.map(|(new, old)| (new, old, old.is_some_and(|old| is_alike(rewrite, old, new)))).collect()
        };
        let compared: Vec<_> = rewrite.files.par_iter().flat_map_iter(compare).collect();
        let old: Vec<Symbol> = rewrite.files.iter().flat_map(|&file| declarations(before, file)).collect();
        let mut images: FxHashMap<Symbol, Vec<Symbol>> = old.iter().map(|&symbol| (symbol, Vec::new())).collect();
        let mut kept = rustc_hash::FxHashSet::default();
        for &(new, old, is_alike) in &compared {
            old.and_then(|old| images.get_mut(&old)).into_iter().for_each(|images| images.push(new));
            kept.extend(old.filter(|_| is_alike));
        }
        Changes {
            altered: old.into_iter().filter(|symbol| !kept.contains(symbol)).collect(),
            arrived: compared.into_iter().filter(|(_, _, is_alike)| !is_alike).map(|(new, _, _)| new).collect(),
            images,
        }
    }

    /// What a class or member of the old program is in the new one: nothing, itself, or its copies.
    pub fn images(&self, old: Symbol) -> Vec<Symbol> {
        self.images.get(&old).cloned().unwrap_or_else(|| vec![old])
    }

    pub fn class_image(&self, old: ClassId) -> Option<ClassId> {
        self.images(Symbol::Class(old))
            .into_iter()
            .find_map(|symbol| if let Symbol::Class(class) = symbol { Some(class) } else { None })
    }
}

fn declarations(program: &Program, file: FileId) -> Vec<Symbol> {
    let classes = if program.has_file(file) { program.classes_in(file) } else { Vec::new() };
    classes.into_iter().flat_map(|class| std::iter::once(Symbol::Class(class)).chain(program.members(class))).collect()
}

pub(super) fn former_class(rewrite: &Rewrite, class: ClassId) -> Option<ClassId> {
    if let Symbol::Class(former) = rewrite.former_symbol(Symbol::Class(class))? { Some(former) } else { None }
}

/// A type of the new program in the old one's terms. What the step introduces becomes unknown.
pub(super) fn former_type(rewrite: &Rewrite, ty: &Type) -> Type {
    let variable = |variable| match rewrite.former_symbol(Symbol::TypeVariable(variable)) {
        Some(Symbol::TypeVariable(former)) => Type::Variable(former),
        _ => Type::unknown("it is new"),
    };
    ty.map_names(&|class| former_class(rewrite, class).unwrap_or(ClassId(Name::default())), &variable)
}

/// The types in a declaration's header.
pub(super) fn header_types(program: &Program, symbol: Symbol) -> Vec<Type> {
    match symbol {
        Symbol::Class(class) => {
            let supertypes = program.supertypes(class);
            supertypes.superclass.into_iter().chain(supertypes.interfaces).collect()
        }
        Symbol::Field(field) => vec![program.field_type(field).clone()],
        Symbol::Method(method) => {
            let signature = program.signature(method);
            signature.parameters.iter().chain([&signature.result]).chain(&signature.throws).cloned().collect()
        }
        _ => Vec::new(),
    }
}

/// The node that has a symbol's modifiers.
fn declaring_node(program: &Program, symbol: Symbol) -> Option<Cursor<'_>> {
    let node = program.at(program.site(symbol)?);
    if matches!(node.node(), Node::Variable { .. }) { node.parent() } else { Some(node) }
}

fn is_alike(rewrite: &Rewrite, old: Symbol, new: Symbol) -> bool {
    let (before, after) = (rewrite.before, &rewrite.after);
    let is_constructor = after.flags(new).contains(Flags::CONSTRUCTOR);
    let stays = match (old, new) {
        (Symbol::Class(old), Symbol::Class(new)) => before.class(old).package == after.class(new).package,
        _ => true,
    };
    let words = |program, symbol| -> Vec<Name> {
        let modifiers = declaring_node(program, symbol).and_then(|node| node.node().modifiers());
        modifiers
            .into_iter()
            .flat_map(|modifiers| &modifiers.words)
            .filter(|it| it.is_jml)
            .map(|it| it.word.name)
            .collect()
    };
    let header = declaring_node(after, new).map(|node| match node.node() {
        Node::Class(class) => node.place_of(Span::new(node.span().start, class.body.start + 1)),
        Node::Method(method) => node.place_of(Span::new(
            node.span().start,
            method.body.map_or(node.span().end, |body| node.to(body).span().start + 1),
        )),
        _ => node.place(),
    });
    stays
        && (is_constructor || before.name(old) == after.name(new))
        && (before.visibility(old), before.flags(old)) == (after.visibility(new), after.flags(new))
        && before.owner(old) == after.owner(new).and_then(|class| former_class(rewrite, class))
        && words(before, old) == words(after, new)
        && (header.is_some_and(|header| rewrite.is_untouched(header))
            || has_same_types(rewrite, old, new) && is_constant(before, old) == is_constant(after, new))
}

fn has_same_types(rewrite: &Rewrite, old: Symbol, new: Symbol) -> bool {
    header_types(&rewrite.after, new).iter().map(|ty| former_type(rewrite, ty)).eq(header_types(rewrite.before, old))
}

/// Whether a class or member of the new program has another name, but the modifiers and types that it had.
pub(super) fn is_only_renamed(rewrite: &Rewrite, new: Symbol) -> bool {
    let (before, after) = (rewrite.before, &rewrite.after);
    rewrite.former_symbol(new).is_some_and(|old| {
        before.name(old) != after.name(new)
            && before.flags(old) == after.flags(new)
            && has_same_types(rewrite, old, new)
    })
}

/// Whether it is a field whose uses javac folds, which bears on their types too.
pub(super) fn is_constant(program: &Program, symbol: Symbol) -> bool {
    matches!(symbol, Symbol::Field(field) if program.is_constant_field(field))
}
