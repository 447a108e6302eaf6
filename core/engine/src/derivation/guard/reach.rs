//! The code that a step could affect: what it edits, and what names a declaration that it changes.

use jmlaw_laws::Rewrite;
use jmlaw_model::{ClassId, Cursor, FileId, Flags, Mention, Program, Symbol, Type, TypeVariable, Visibility};
use jmlaw_syntax::{ClassKind, Name};
use rayon::prelude::*;
use rustc_hash::{FxHashMap, FxHashSet};

use super::changes::{self, Changes, former_class};

#[derive(Default)]
pub(super) struct Reach {
    /// In the new program, in order.
    pub files: Vec<FileId>,
    /// The names whose meaning could change.
    pub names: FxHashSet<Name>,
    /// Those of them that code in other files could mean, each with the one package that can, if there is only one.
    pub far_names: FxHashMap<Name, Option<Name>>,
    /// The classes of the new program whose members or supertypes change, and all below them. In order.
    pub classes: Vec<ClassId>,
    /// The files that declare those classes.
    pub class_files: FxHashSet<FileId>,
    pub changes_constructors: bool,
    /// The same classes in the old program, if the step changes only their fields and methods.
    only_members_of: Option<FxHashSet<ClassId>>,
    /// The files whose every name could change its meaning.
    whole_files: FxHashSet<FileId>,
    is_everything: bool,
}

impl Reach {
    pub fn of(rewrite: &Rewrite, changes: &Changes) -> Reach {
        let (before, after) = (rewrite.before, &rewrite.after);
        let mut reach = Reach::default();
        // Each with whether classes in other files could notice.
        let mut changed: Vec<(ClassId, bool)> = Vec::new();
        for &old in &changes.altered {
            let is_far = reach.add(before, old);
            changed.extend(holder(before, old).and_then(|class| changes.class_image(class)).map(|it| (it, is_far)));
        }
        for &new in &changes.arrived {
            let is_far = reach.add(after, new);
            changed.extend(holder(after, new).map(|class| (class, is_far)));
            if let Symbol::Class(class) = new {
                changed.push((class, true));
                reach.add_class(rewrite, class);
            }
            reach.is_everything |= changes_other_constants(rewrite, new);
        }
        changed.sort();
        changed.dedup();
        let changes_classes = changes.altered.iter().chain(&changes.arrived).any(|it| matches!(it, Symbol::Class(_)));
        let mut changes_unnamed_uses = false;
        for &(class, _) in &changed {
            changes_unnamed_uses |= reach.add_lambdas(rewrite, class);
            // An annotation relies on the elements that it leaves out.
            if after.class(class).kind == ClassKind::Annotation {
                reach.add(after, Symbol::Class(class));
                changes_unnamed_uses = true;
            }
        }
        reach.add_sealed_families(rewrite, changes);
        let is_narrow = !changes_classes && !changes_unnamed_uses && !reach.changes_constructors;
        reach.add_classes(after, changed.into_iter().map(|(class, is_far)| (class, is_far || !is_narrow)).collect());
        if is_narrow {
            reach.only_members_of = reach.classes.iter().map(|&class| former_class(rewrite, class)).collect();
        }
        reach.find_files(rewrite);
        if reach.is_everything { reach.everything(rewrite) } else { reach }
    }

    pub fn everything(self, rewrite: &Rewrite) -> Reach {
        Reach { files: rewrite.after.files(), is_everything: true, only_members_of: None, ..self }
    }

    pub fn takes_whole(&self, file: FileId) -> bool {
        self.is_everything || self.whole_files.contains(&file)
    }

    /// Whether a node of the old program, with one of the `names`, could mean something else. A name that is not sought
    /// in a changed class can only if its receiver or an argument changes, and then so does another name of its member.
    pub fn may_rebind(&self, former: Cursor) -> bool {
        self.only_members_of.as_ref().is_none_or(|classes| former.may_look_into(|class| classes.contains(&class)))
    }

    /// Whether a declaration of the file could become illegal outside its affected parts. While no class's header
    /// changes, that needs a change to the file or to what it inherits; and if only members do, their names show where.
    pub fn may_change_declarations(&self, rewrite: &Rewrite, file: FileId, has_parts: bool) -> bool {
        rewrite.has_changed(file)
            || self.only_members_of.is_none() && self.class_files.contains(&file)
            || self.changes_constructors && has_parts
    }

    fn add_classes(&mut self, program: &Program, changed: Vec<(ClassId, bool)>) {
        let (far, near): (Vec<_>, Vec<_>) = changed.into_iter().partition(|&(_, is_far)| is_far);
        self.classes = program.classes_at_or_below(far.into_iter().map(|(class, _)| class).collect());
        for (class, _) in near {
            let neighbours = program.class(class).site.map(|site| program.classes_in(site.file)).unwrap_or_default();
            self.classes.extend(neighbours.into_iter().filter(|&neighbour| program.is_subclass(neighbour, class)));
        }
        self.classes.sort();
        self.classes.dedup();
        self.class_files = self.classes.iter().filter_map(|&class| Some(program.class(class).site?.file)).collect();
    }

    fn find_files(&mut self, rewrite: &Rewrite) {
        let after = &rewrite.after;
        let mut by_package: FxHashMap<Option<Name>, Vec<Name>> = FxHashMap::default();
        for (&name, &package) in &self.far_names {
            let keyword = [("close", "try"), ("iterator", "for")].into_iter().find(|&(method, _)| name == method);
            by_package.entry(package).or_default().extend(keyword.map(|it| Name::from(it.1)).into_iter().chain([name]));
        }
        for (package, words) in by_package {
            self.files.extend(match package {
                Some(package) => after.those_with(after.files_in_package(package), Mention::InCode, &words),
                None => after.files_with(Mention::InCode, &words),
            });
        }
        self.files.extend(rewrite.files.iter().filter(|&&file| after.has_file(file)).chain(&self.class_files));
        self.files.extend(self.whole_files.iter().filter(|&&file| after.has_file(file)));
        self.files.sort();
        self.files.dedup();
    }

    fn add_name(&mut self, name: Name, package: Option<Name>) {
        if !name.is_empty() {
            self.names.insert(name);
            self.far_names
                .entry(name)
                .and_modify(|known| *known = package.filter(|_| *known == package))
                .or_insert(package);
        }
    }

    /// Whether code in other files could notice the declaration.
    fn add(&mut self, program: &Program, symbol: Symbol) -> bool {
        let (name, flags) = (program.name(symbol), program.flags(symbol));
        self.changes_constructors |= flags.contains(Flags::CONSTRUCTOR);
        let nests = |class: ClassId| program.class(class).member_classes.iter().any(|(member, _)| *member == name);
        let has_name = |class: ClassId| {
            nests(class)
                || !program.methods_named(class, name).is_empty()
                || program.class(class).fields.iter().any(|it| it.name == name)
        };
        let hides = |owner: ClassId| {
            program.ancestors(owner).into_iter().skip(1).any(has_name)
                || matches!(symbol, Symbol::Field(_)) && nests(owner)
        };
        let owner = holder(program, symbol);
        let visibility = program.visibility(symbol).max(program.spec_visibility(symbol));
        let is_plain = visibility <= Visibility::Package && !owner.is_some_and(hides);
        if flags.contains(Flags::LOCAL) || is_plain && visibility == Visibility::Private {
            self.names.extend(Some(name).filter(|name| !name.is_empty()));
            return false;
        }
        let package = symbol.declaring_class().filter(|_| is_plain).map(|class| program.class(class).package);
        self.add_name(name, package);
        true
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
        }
        if old.visibility > new.visibility {
            self.add_members(after, class);
            self.add_carriers(after, &[class]);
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
            self.add(program, Symbol::Class(supertype));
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

    /// Which switches are complete, and which casts possible, depends on every class below a sealed type.
    fn add_sealed_families(&mut self, rewrite: &Rewrite, changes: &Changes) {
        let renamed: Vec<Symbol> =
            changes.arrived.iter().copied().filter(|&it| changes::is_only_renamed(rewrite, it)).collect();
        let were_renamed: Vec<Symbol> = renamed.iter().filter_map(|&it| rewrite.former_symbol(it)).collect();
        for (program, symbols, renamed) in
            [(rewrite.before, &changes.altered, were_renamed), (&rewrite.after, &changes.arrived, renamed)]
        {
            let symbols = symbols.iter().filter(|it| !renamed.contains(it));
            let classes = symbols.filter_map(|it| if let Symbol::Class(class) = it { Some(*class) } else { None });
            let is_sealed = |&it: &ClassId| {
                program.class(it).flags.contains(Flags::SEALED) && program.class(it).kind != ClassKind::Enum
            };
            for sealed in classes.flat_map(|class| program.ancestors(class)).filter(is_sealed) {
                self.add_carriers(program, &program.class_and_subclasses(sealed));
            }
        }
    }

    fn add_members(&mut self, program: &Program, class: ClassId) {
        for member in members_and_classes(program, class) {
            self.add(program, member);
        }
    }

    /// Such members are inherited only through classes of their own package.
    fn add_package_members(&mut self, program: &Program, class: ClassId) {
        for ancestor in program.ancestors(class).into_iter().filter(|&it| program.class(it).site.is_some()) {
            for member in
                members_and_classes(program, ancestor).filter(|&it| program.visibility(it) == Visibility::Package)
            {
                self.add(program, member);
            }
        }
    }

    /// The classes, and the declarations through which code gets their objects without naming them.
    fn add_carriers(&mut self, program: &Program, classes: &[ClassId]) {
        let (mut seen, mut fresh): (FxHashSet<ClassId>, _) = (classes.iter().copied().collect(), classes.to_vec());
        while !fresh.is_empty() {
            let carriers = mentioning_members(program, &fresh);
            for symbol in fresh.iter().map(|&class| Symbol::Class(class)).chain(carriers.iter().copied()) {
                self.add(program, symbol);
            }
            // In such a class, and below it, a type variable or an inherited member may stand for one of them.
            let generic =
                carriers.iter().filter_map(|it| if let Symbol::Class(class) = it { Some(*class) } else { None });
            let mut next = program.classes_at_or_below(generic.filter(|it| !seen.contains(it)).collect());
            self.whole_files.extend(next.iter().filter_map(|&class| Some(program.class(class).site?.file)));
            // A lambda and a record pattern use a member without its name.
            let unnamed = carriers.iter().filter_map(|&symbol| match symbol {
                Symbol::Method(it) if program.functional_method(it.class) == Some(it) => Some(it.class),
                Symbol::Field(it) if program.class(it.class).kind == ClassKind::Record => Some(it.class),
                _ => None,
            });
            let below = program.classes_at_or_below(unnamed.filter(|it| !seen.contains(it)).collect());
            next.extend(below.into_iter().filter(|&it| program.class(it).kind != ClassKind::Class));
            next.retain(|&class| seen.insert(class));
            fresh = next;
        }
    }

    /// A lambda implements a method without naming it. Gives whether any could be affected.
    fn add_lambdas(&mut self, rewrite: &Rewrite, class: ClassId) -> bool {
        let (before, after) = (rewrite.before, &rewrite.after);
        let Some(former) = former_class(rewrite, class).filter(|&it| before.class(it).kind == ClassKind::Interface)
        else {
            return false;
        };
        let mut is_affected = false;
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
                is_affected = true;
            }
        }
        is_affected
    }
}

/// A field that starts or ceases to be a constant may take along the final fields that are computed from it.
fn changes_other_constants(rewrite: &Rewrite, new: Symbol) -> bool {
    let (before, after) = (rewrite.before, &rewrite.after);
    let gives_a_final_field = |site| {
        let declared = after.at(site).ancestors().filter_map(Cursor::declared).next();
        declared.is_some_and(|it| matches!(it, Symbol::Field(_)) && after.flags(it).contains(Flags::FINAL))
    };
    rewrite.former_symbol(new).is_some_and(|old| changes::is_constant(before, old) != changes::is_constant(after, new))
        && after.uses(new).ok().is_none_or(|uses| uses.into_iter().any(gives_a_final_field))
}

fn members_and_classes(program: &Program, class: ClassId) -> impl Iterator<Item = Symbol> {
    let nested = program.class(class).member_classes.iter().map(|&(_, nested)| Symbol::Class(nested));
    program.members(class).chain(nested)
}

/// The class whose members, for others, change with the declaration.
fn holder(program: &Program, symbol: Symbol) -> Option<ClassId> {
    program.owner(symbol).filter(|_| !program.flags(symbol).contains(Flags::LOCAL))
}

/// The fields and methods with one of the classes in their header, and the classes with one in a type argument or bound.
fn mentioning_members(program: &Program, classes: &[ClassId]) -> Vec<Symbol> {
    let names: Vec<Name> =
        classes.iter().map(|&class| program.class(class).name).filter(|name| !name.is_empty()).collect();
    let mentions = |ty: &Type| ty.any(&mut |part| part.class().is_some_and(|class| classes.contains(&class)));
    let is_bounded = |symbol| {
        let variables: Vec<TypeVariable> = match symbol {
            Symbol::Class(it) => (0..program.class(it).type_parameters.len() as u16)
                .map(|index| TypeVariable::OfClass(it, index))
                .collect(),
            Symbol::Method(it) => (0..program.method(it).type_parameters.len() as u16)
                .map(|index| TypeVariable::OfMethod(it, index))
                .collect(),
            _ => Vec::new(),
        };
        variables.into_iter().any(|variable| program.bounds(variable).iter().any(mentions))
    };
    let in_class = |class: ClassId| {
        let supertypes = changes::header_types(program, Symbol::Class(class));
        let carries = supertypes.iter().flat_map(|ty| ty.arguments()).any(mentions) || is_bounded(Symbol::Class(class));
        let members = program
            .members(class)
            .filter(move |&it| changes::header_types(program, it).iter().any(mentions) || is_bounded(it));
        members.chain(carries.then_some(Symbol::Class(class)))
    };
    program
        .files_with(Mention::InCode, &names)
        .into_par_iter()
        .flat_map_iter(|file| program.classes_in(file).into_iter().flat_map(in_class))
        .collect()
}
