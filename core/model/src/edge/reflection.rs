//! Whether reflection may find a declaration, or show its name.
//!
//! Two searches meet: from each string that spells the name to the lookups that it reaches, and from each lookup in the
//! declaration's class to the names that it may be given. A lookup whose class and name both come from outside the
//! sources is not held against every declaration.

use jmlaw_syntax::{Literal, Name, Node};

use super::lookups::{Lookup, Scope, Sought};
use super::string_flow::{Destination, destinations, may_equal};
use super::{Reliance, find_word, own_class, property_name, string_constant};
use crate::{ClassId, Cursor, FileId, Mention, Program, Symbol, Type};

/// Past this many pairs of files, helpers in files that do not name a class are not searched for lookups in it.
const PAIR_LIMIT: usize = 500;
/// A file of more bytes than this does too many things for all of it to count as near a lookup.
const SMALL_FILE: u32 = 16_000;

impl Program {
    /// Whether a string or a resource may lead reflection to the symbol, or its class's members are listed.
    pub fn found_by_reflection(&self, symbol: Symbol) -> Option<Reliance> {
        let sought = Sought::of(self, symbol)?;
        self.named_in_string(symbol, sought)
            .or_else(|| (sought != Sought::Class).then(|| self.looked_up_in_class(symbol, sought))?)
            .or_else(|| self.named_in_resource(symbol))
    }

    fn named_in_string(&self, symbol: Symbol, sought: Sought) -> Option<Reliance> {
        let class = own_class(symbol)?;
        let name = self.name(symbol);
        let is_member = matches!(sought, Sought::Field | Sought::Method);
        let property = property_name(&name).filter(|_| sought == Sought::Method).map(|it| Name::from(&it));
        let words = if is_member { [name].into_iter().chain(property).collect() } else { self.words_for_class(class) };
        let (named, kind) = if is_member { (symbol, sought) } else { (Symbol::Class(class), Sought::Class) };
        let is_found = |string: Cursor, text: &str| match is_member {
            true if text == name.as_str() => self.reaches_lookup(string, named, kind),
            true => property.is_some_and(|it| it == text) && self.reaches_bean_lookup(string, symbol),
            false => {
                self.spells_class(text, class)
                    && (self.is_full_name(text, class) || self.reaches_lookup(string, named, kind))
            }
        };
        let files = self.files_with(if is_member { Mention::AsString } else { Mention::InString }, &words).into_iter();
        let mut nodes = files.flat_map(|file| self.unit(file).descendants());
        let string =
            nodes.find(|&it| matches!(it.node(), Node::Literal(Literal::String(text)) if is_found(it, text)))?;
        Some(Reliance::at(
            string,
            format!("reflection may use the string {} to find `{}`", string.text(), self.show(symbol)),
        ))
    }

    /// The words that a string with the class's name, or a member class's, holds. `$` is a letter to Java.
    fn words_for_class(&self, class: ClassId) -> Vec<Name> {
        let info = self.class(class);
        let classes = info.member_classes.iter().map(|&(_, member)| member).chain([class]);
        let binary = classes.filter_map(|it| it.0.rsplit('/').next().map(Name::from));
        binary.chain([info.name, Name::from(&format!("${}", info.name))]).filter(|word| !word.is_empty()).collect()
    }

    fn spells_class(&self, text: &str, class: ClassId) -> bool {
        let name = self.class(class).name;
        !text.contains(' ')
            && find_word(text, &name).is_some_and(|offset| !text[offset + name.len()..].starts_with('.'))
    }

    /// A name with its package is hardly ever meant as anything else.
    fn is_full_name(&self, text: &str, class: ClassId) -> bool {
        class.0.contains('/') && find_word(text, &class.0.replace('/', ".")) == Some(0)
    }

    fn reaches_lookup(&self, string: Cursor, symbol: Symbol, sought: Sought) -> bool {
        let may_find = |lookup: Lookup| {
            let fits = |name| match symbol {
                Symbol::Class(class) => {
                    string_constant(name).is_none_or(|it| find_word(&it, &class.0.replace('/', ".")) == Some(0))
                }
                _ => may_equal(name, &self.name(symbol)),
            };
            lookup.may_reach(symbol) && lookup.name.is_some_and(fits)
        };
        let mut is_stored = false;
        for destination in destinations(string) {
            match destination {
                Destination::Lookup(lookup) if may_find(lookup) => return true,
                Destination::Lookup(_) => {}
                Destination::Framework => return true,
                Destination::Stored => is_stored = true,
            }
        }
        let is_computed = |lookup: &Lookup| lookup.name.is_some_and(|name| name.constant().is_none());
        is_stored && {
            let words = Vec::from_iter(own_class(symbol).map(|class| self.class(class).name));
            let mut users = [self.files_with(Mention::InCode, &words), vec![string.site.file]].concat();
            users.sort();
            self.open_lookups(self.files_with_lookups_for(&users, &[], sought), sought)
                .filter(is_computed)
                .any(|lookup| may_find(lookup) && lookup.is_reflective())
        }
    }

    fn reaches_bean_lookup(&self, string: Cursor, accessor: Symbol) -> bool {
        destinations(string).into_iter().any(|destination| match destination {
            Destination::Lookup(lookup) => matches!(lookup.call.node(), Node::New { .. }) && lookup.may_reach(accessor),
            Destination::Framework => true,
            Destination::Stored => false,
        })
    }

    /// A lookup that is known to be made in the symbol's class, or in one related to it.
    pub(super) fn looked_up_in_class(&self, symbol: Symbol, sought: Sought) -> Option<Reliance> {
        let class = own_class(symbol)?;
        // Every class is an `Object`, also where that is among the sources.
        let is_telling = |class: ClassId| self.class(class).site.is_some() && class != ClassId::object();
        let naming_class = self.files_mentioning(&[self.class(class).name]);
        let above = self.ancestors(class).into_iter().skip(1).filter(|&it| is_telling(it));
        let files = self.files_with_lookups_for(
            &naming_class,
            &above.map(|it| self.class(it).name).collect::<Vec<_>>(),
            sought,
        );
        let name = self.name(symbol);
        let is_definite = |scope: Scope| match scope {
            Scope::Exactly(_) => true,
            Scope::AtOrBelow(upper) => is_telling(upper),
            Scope::Unknown => false,
        };
        let is_aimed = |lookup: &Lookup| {
            // Of the many objects that `Object` may hold, a lookup is taken to meet those of the classes named near it.
            let is_handled = || {
                let is_named = |node: Cursor| node.ident().is_some_and(|it| it.name == self.class(class).name);
                let is_untyped = lookup.scope() == Scope::Unknown;
                let mut nodes = neighbourhood(lookup.call).into_iter().flat_map(Cursor::descendants);
                nodes.any(|node| if is_untyped { creates_or_cites(node, class) } else { is_named(node) })
            };
            let names_class = naming_class.binary_search(&lookup.call.site.file).is_ok();
            let is_nearby = || lookup.name.is_none() && names_class && is_handled();
            let is_passed =
                || lookup.scopes_of_callers().into_iter().any(|it| is_definite(it) && lookup.may_reach_in(it, symbol));
            is_definite(lookup.scope()) || !is_in_throw(lookup.call) && (is_nearby() || is_passed())
        };
        let fits = |it: &Lookup| !names_a_logger(it.call) && it.name.is_none_or(|given| may_equal(given, &name));
        let lookup = self
            .open_lookups(files, sought)
            .find(|it| it.may_reach(symbol) && it.is_reflective() && is_aimed(it) && fits(it))?;
        let verb = if sought == Sought::ClassName { "show the name of" } else { "find" };
        Some(Reliance::at(lookup.call, format!("this reflective call may {verb} `{}`", self.show(symbol))))
    }

    /// The files that may look into a class: its `users`, the helpers that they name, and those that ask an object of
    /// one of its `supertypes` for its class.
    fn files_with_lookups_for(&self, users: &[FileId], supertypes: &[Name], sought: Sought) -> Vec<FileId> {
        let mut files = self.files_with(Mention::InCode, &sought.words());
        let follows_calls = users.len() * files.len() <= PAIR_LIMIT;
        let is_helper = |file: FileId| {
            let class = self.source(file).path.file_stem().and_then(|stem| stem.to_str()).unwrap_or_default();
            follows_calls && !self.those_with(users, Mention::InCode, &[class.into()]).is_empty()
        };
        let naming_supertype = self.files_with(Mention::InCode, supertypes);
        let asking = self.files_with(Mention::InCode, &["getClass".into()]);
        let asks_for_class =
            |file| naming_supertype.binary_search(&file).is_ok() && asking.binary_search(&file).is_ok();
        files.retain(|&file| users.binary_search(&file).is_ok() || asks_for_class(file) || is_helper(file));
        files
    }

    /// What is spelt like a lookup, but for one that is given a plain literal: that is found from the string.
    fn open_lookups(&self, files: Vec<FileId>, sought: Sought) -> impl Iterator<Item = Lookup<'_>> {
        let files = files.into_iter().filter(move |&file| sought.may_be_open_in(&self.source(file).text));
        let words = sought.words();
        let calls = move |file| {
            let unit = self.unit(file);
            let named = unit.tree.names().iter().filter(|it| words.contains(&it.0)).map(|it| unit.to(it.1));
            named
                .filter_map(|name| {
                    name.ancestors().find(|it| matches!(it.node(), Node::Call { .. } | Node::New { .. }))
                })
                .collect::<Vec<_>>()
        };
        files.flat_map(calls).filter_map(move |call| Lookup::open_at(call, sought))
    }
}

/// The node's file, or in a large one its member and the members there that name that.
fn neighbourhood(node: Cursor<'_>) -> Vec<Cursor<'_>> {
    let (unit, member) = (node.program.unit(node.site.file), node.member());
    if unit.span().len() <= SMALL_FILE {
        return vec![unit];
    }
    let name = member.ident().map(|it| it.name);
    let mentions = unit.tree.names().iter().filter(|it| Some(it.0) == name).map(|it| unit.to(it.1).member());
    mentions.filter(|it| !matches!(it.node(), Node::Class(_))).chain([member]).collect()
}

/// Whether the node is a `new` or a class literal of the class or of one below it.
fn creates_or_cites(node: Cursor, class: ClassId) -> bool {
    let is_below = |ty: Type| ty.class().is_some_and(|named| node.program.is_subclass(named, class));
    match node.node() {
        Node::New { ty: Some(ty), outer: Some(_), .. } => is_below(node.to(*ty).ty()),
        Node::New { ty: Some(ty), .. } | Node::ClassLiteral { ty } => is_below(node.to(*ty).denoted_erasure()),
        _ => false,
    }
}

pub(super) fn is_in_throw(node: Cursor) -> bool {
    node.ancestors().any(|outer| matches!(outer.node(), Node::Throw(_)))
}

/// A logger is meant to follow its class's name.
fn names_a_logger(call: Cursor) -> bool {
    call.parent().and_then(Cursor::ident).is_some_and(|callee| callee.name == "getLogger")
}
