//! The code that a step could affect: what it edits, and what names a declaration that it changes.

use jmlaw_laws::Rewrite;
use jmlaw_model::{ClassId, Cursor, FileId, Flags, Program, Symbol, Visibility};
use jmlaw_syntax::{ImportKind, Name, Node, Span};
use rayon::prelude::*;
use rustc_hash::FxHashSet;

use super::changes::{self, Changes, former_class};

#[derive(Default)]
pub(super) struct Reach {
    /// In the new program, in order.
    pub files: Vec<FileId>,
    /// The names whose meaning could change.
    pub names: FxHashSet<Name>,
    /// The classes of the new program whose members or supertypes change, and all below them.
    pub classes: Vec<ClassId>,
    /// The files that declare those classes.
    class_files: FxHashSet<FileId>,
    /// Those of the names that code in other files could mean.
    far_names: FxHashSet<Name>,
    /// The edited files whose every name could change its meaning.
    whole_files: FxHashSet<FileId>,
    changes_constructors: bool,
    is_everything: bool,
}

/// A member of a named class, that class's header, or what stands before the classes of a file.
pub(super) struct Part<'p> {
    pub root: Cursor<'p>,
    pub nodes: Vec<Cursor<'p>>,
}

impl Reach {
    pub fn of(rewrite: &Rewrite, changes: &Changes) -> Reach {
        let (before, after) = (rewrite.before, &rewrite.after);
        let mut reach = Reach::default();
        let mut changed: Vec<ClassId> = Vec::new();
        for &old in &changes.altered {
            let owner = reach.add(before, old);
            changed.extend(owner.and_then(|class| changes.class_image(class)));
        }
        for &new in &changes.arrived {
            changed.extend(reach.add(after, new));
            if let Symbol::Class(class) = new {
                changed.push(class);
                reach.add_class(rewrite, class);
            }
        }
        changed.sort();
        changed.dedup();
        for class in changed {
            reach.add_lambdas(rewrite, class);
            reach.classes.extend(after.class_and_subclasses(class));
        }
        reach.classes.sort();
        reach.classes.dedup();

        let mut words: Vec<Name> = reach.far_names.iter().copied().collect();
        for (method, keyword) in [("close", "try"), ("iterator", "for")] {
            words.extend(reach.far_names.contains(&Name::from(method)).then(|| Name::from(keyword)));
        }
        reach.files = after.files_mentioning(&words);
        reach.files.extend(rewrite.files.iter().filter(|&&file| after.has_file(file)));
        reach.class_files =
            reach.classes.iter().filter_map(|&class| after.class(class).site).map(|site| site.file).collect();
        reach.files.extend(&reach.class_files);
        reach.files.sort();
        reach.files.dedup();
        if reach.is_everything { reach.everything(rewrite) } else { reach }
    }

    pub fn everything(self, rewrite: &Rewrite) -> Reach {
        Reach { files: rewrite.after.files(), is_everything: true, ..self }
    }

    /// Whether a declaration of the file could become illegal outside its affected `parts`. While no class's header
    /// changes, that needs a change to the file or to what it inherits.
    pub fn may_change_declarations(&self, rewrite: &Rewrite, file: FileId, parts: &[Part]) -> bool {
        rewrite.has_changed(file) || self.class_files.contains(&file) || self.changes_constructors && !parts.is_empty()
    }

    fn add_name(&mut self, name: Name) {
        if !name.is_empty() {
            self.names.insert(name);
            self.far_names.insert(name);
        }
    }

    /// Gives the class whose members, for others, are not what they were.
    fn add(&mut self, program: &Program, symbol: Symbol) -> Option<ClassId> {
        let (name, (visibility, flags)) = (program.name(symbol), changes::modifiers(program, symbol));
        let owner = changes::owner(program, symbol).filter(|_| !flags.contains(Flags::LOCAL));
        self.changes_constructors |= flags.contains(Flags::CONSTRUCTOR);
        let has_name = |class: ClassId| {
            changes::members(program, class).any(|member| program.name(member) == name)
                || program.class(class).member_classes.iter().any(|(member, _)| *member == name)
        };
        let hides = |owner: ClassId| program.ancestors(owner).into_iter().skip(1).any(has_name);
        if (visibility == Visibility::Private && !owner.is_some_and(hides)) || flags.contains(Flags::LOCAL) {
            self.names.extend(Some(name).filter(|name| !name.is_empty()));
        } else {
            self.add_name(name);
        }
        owner
    }

    /// A class with another header can change the meaning of code that does not name it.
    fn add_class(&mut self, rewrite: &Rewrite, class: ClassId) {
        let (before, after) = (rewrite.before, &rewrite.after);
        let Some(former) = former_class(rewrite, class) else { return };
        let (old, new) = (before.class(former), after.class(class));
        self.changes_constructors = true;
        if old.package != new.package || old.outer != new.outer.and_then(|outer| former_class(rewrite, outer)) {
            self.whole_files.extend(new.site.map(|site| site.file));
            self.add_members(after, class);
            self.add_package_members(after, class);
        } else if old.visibility > new.visibility {
            self.add_members(after, class);
        }

        let (had, has) = (before.ancestors(former), after.ancestors(class));
        let kept: Vec<ClassId> = has.iter().filter_map(|&ancestor| former_class(rewrite, ancestor)).collect();
        let gained = has
            .iter()
            .filter(|&&it| former_class(rewrite, it).is_none_or(|it| !had.contains(&it)))
            .map(|&it| (after, it));
        let differing: Vec<_> =
            gained.chain(had.iter().filter(|it| !kept.contains(it)).map(|&it| (before, it))).collect();
        for &(program, supertype) in &differing {
            self.add_members(program, supertype);
            // Any expression of the class could now fit another overload, unless no code can ask for the supertype.
            self.is_everything |=
                program.class(supertype).site.is_none() || !mentioning_members(program, &[supertype]).is_empty();
        }
        if !differing.is_empty() {
            self.add_package_members(after, class);
            self.add_carriers(after, &after.class_and_subclasses(class));
        }
    }

    fn add_members(&mut self, program: &Program, class: ClassId) {
        let nested = program.class(class).member_classes.iter().map(|&(_, nested)| Symbol::Class(nested));
        for member in changes::members(program, class).chain(nested) {
            self.add(program, member);
        }
    }

    /// Such members are inherited only through classes of their own package.
    fn add_package_members(&mut self, program: &Program, class: ClassId) {
        for ancestor in program.ancestors(class).into_iter().filter(|&it| program.class(it).site.is_some()) {
            let nested = program.class(ancestor).member_classes.iter().map(|&(_, nested)| Symbol::Class(nested));
            for member in changes::members(program, ancestor)
                .chain(nested)
                .filter(|&it| program.visibility(it) == Visibility::Package)
            {
                self.add(program, member);
            }
        }
    }

    /// The classes, and the members through which code gets their objects without naming them.
    fn add_carriers(&mut self, program: &Program, classes: &[ClassId]) {
        let named = classes.iter().map(|&class| Symbol::Class(class));
        for symbol in named.chain(mentioning_members(program, classes)) {
            self.add(program, symbol);
        }
    }

    /// A lambda implements a method without naming it.
    fn add_lambdas(&mut self, rewrite: &Rewrite, class: ClassId) {
        let (before, after) = (rewrite.before, &rewrite.after);
        let Some(former) =
            former_class(rewrite, class).filter(|&it| before.class(it).kind == jmlaw_syntax::ClassKind::Interface)
        else {
            return;
        };
        for interface in before.class_and_subclasses(former) {
            let Some(old) = before.functional_method(interface) else { continue };
            let new =
                if interface == former { after.functional_method(class) } else { after.functional_method(interface) };
            let types = |new| {
                changes::header_types(after, Symbol::Method(new))
                    .iter()
                    .map(|ty| changes::former_type(rewrite, ty))
                    .collect()
            };
            if new.map(types) != Some(changes::header_types(before, Symbol::Method(old))) {
                self.add_carriers(before, &[interface]);
            }
        }
    }

    /// The parts of a file of the new program that must be checked.
    pub fn parts<'p>(&self, rewrite: &'p Rewrite, file: FileId) -> Vec<Part<'p>> {
        let unit = rewrite.after.unit(file);
        let is_edited = rewrite.has_changed(file);
        let imports = if is_edited { changed_imports(rewrite, file) } else { Vec::new() };
        let is_whole = self.is_everything || self.whole_files.contains(&file) || imports.contains(&None);
        let names = if is_edited { &self.names } else { &self.far_names };
        let has = |name: &str| names.contains(&Name::from(name));
        let is_affected = |node: &Cursor| match node.node() {
            Node::ConstructorCall { .. } | Node::New { ty: None, .. } => self.changes_constructors,
            Node::Method(method) if method.result.is_none() && self.changes_constructors => true,
            Node::Class(_)
                if matches!(node.declared(), Some(Symbol::Class(class))
                if self.classes.contains(&class)) =>
            {
                true
            }
            Node::Try { resources, .. } => !resources.is_empty() && has("close"),
            Node::ForEach { .. } => has("iterator"),
            _ => node.ident().is_some_and(|ident| names.contains(&ident.name) || imports.contains(&Some(ident.name))),
        };
        let mut parts = Vec::new();
        unit.children().for_each(|child| split(child, &mut parts));
        parts.retain(|part| {
            let own = match part.root.node() {
                Node::Class(class) => part.root.place_of(Span::new(part.root.span().start, class.body.start + 1)),
                _ => part.root.extent(),
            };
            is_whole || (is_edited && !rewrite.is_untouched(own)) || part.nodes.iter().any(is_affected)
        });
        parts
    }
}

fn split<'p>(root: Cursor<'p>, parts: &mut Vec<Part<'p>>) {
    let Node::Class(class) = root.node() else { return parts.push(Part { root, nodes: root.descendants().collect() }) };
    let header = root.children().filter(|child| !class.members.contains(&child.site.node));
    parts.push(Part { root, nodes: std::iter::once(root).chain(header.flat_map(Cursor::descendants)).collect() });
    class.members.iter().for_each(|&member| split(root.to(member), parts));
}

/// The names that a file imports only before or only after the step; `None` for an import on demand.
fn changed_imports(rewrite: &Rewrite, file: FileId) -> Vec<Option<Name>> {
    let imports = |program: &'_ Program| -> Vec<(String, Option<Name>)> {
        let nodes = program.has_file(file).then(|| program.unit(file).children()).into_iter().flatten();
        let describe = |node: Cursor| {
            let Node::Import(import) = node.node() else { return None };
            let name =
                node.to(import.name).ident().filter(|_| matches!(import.kind, ImportKind::Single | ImportKind::Static));
            Some((node.text().to_owned(), name.map(|ident| ident.name)))
        };
        nodes.filter_map(describe).collect()
    };
    let (old, new) = (imports(rewrite.before), imports(&rewrite.after));
    old.iter()
        .chain(&new)
        .filter(|import| !old.contains(import) || !new.contains(import))
        .map(|(_, name)| *name)
        .collect()
}

/// The fields and methods with one of the classes in their header, and the classes with one among their type arguments.
fn mentioning_members(program: &Program, classes: &[ClassId]) -> Vec<Symbol> {
    let names: Vec<Name> =
        classes.iter().map(|&class| program.class(class).name).filter(|name| !name.is_empty()).collect();
    let mentions =
        |ty: &jmlaw_model::Type| ty.any(&mut |part| part.class().is_some_and(|class| classes.contains(&class)));
    let in_class = |class: ClassId| {
        let supertypes = changes::header_types(program, Symbol::Class(class));
        let carries = supertypes.iter().flat_map(|ty| ty.arguments()).any(mentions);
        let members =
            changes::members(program, class).filter(move |&it| changes::header_types(program, it).iter().any(mentions));
        members.chain(carries.then_some(Symbol::Class(class)))
    };
    program
        .files_mentioning(&names)
        .into_par_iter()
        .flat_map_iter(|file| program.classes_in(file).into_iter().flat_map(in_class))
        .collect()
}
