//! The classes that one file declares, and the nodes that declare them and their members.

use std::sync::Arc;

use jmlaw_syntax::{Class, ClassKind, Name, Node, NodeId};
use rustc_hash::FxHashMap;

use super::{members, modifiers};
use crate::memo::remember;
use crate::{ClassId, ClassInfo, Cursor, FieldId, FileId, Flags, MethodId, Program, Symbol};

#[derive(Default)]
pub(crate) struct Outline {
    /// Outer ones first.
    order: Vec<ClassId>,
    infos: FxHashMap<ClassId, Arc<ClassInfo>>,
    declared: FxHashMap<NodeId, Symbol>,
    /// The `Class` nodes of top-level and local classes, by the node that holds them and their name.
    free_standing: FxHashMap<(NodeId, Name), NodeId>,
}

impl Program {
    pub(crate) fn outline(&self, id: FileId) -> &Outline {
        remember::<Arc<Outline>>(&self.file_caches(id).outline, || {
            let file = self.file(id);
            let is_first = |&name: &Name| self.declarers(file.package, name, file.source.kind()).next() == Some(id);
            let owned: Vec<Name> = file.top_level_types().iter().copied().filter(is_first).collect();
            let read = || Arc::new(Outline::read(self.unit(id), &owned));
            if owned == file.top_level_types() { file.outline.get_or_init(read).clone() } else { read() }
        })
    }
}

/// The file that a local, anonymous or duplicate class has in its name.
pub(super) fn file_in_name(class: ClassId) -> Option<FileId> {
    let (_, site) = class.0.split_once('@')?;
    site.split_once(':')?.0.parse().ok().map(FileId)
}

impl ClassId {
    /// The binary name of a top-level class; the package has dots.
    pub(crate) fn top_level(package: Name, name: Name) -> ClassId {
        ClassId(if package.is_empty() { name } else { format!("{}/{name}", package.replace('.', "/")).into() })
    }
}

impl Outline {
    pub(crate) fn classes(&self) -> impl Iterator<Item = ClassId> {
        self.order.iter().copied()
    }

    pub(crate) fn class(&self, class: ClassId) -> Option<&Arc<ClassInfo>> {
        self.infos.get(&class)
    }

    /// A member's index counts those of this file alone.
    pub(super) fn declared(&self, node: NodeId) -> Option<Symbol> {
        self.declared.get(&node).copied()
    }

    /// The first class of that name directly in a unit, a block or a case.
    pub(crate) fn class_directly_in(&self, holder: NodeId, name: Name) -> Option<NodeId> {
        self.free_standing.get(&(holder, name)).copied()
    }

    /// `owned` are the top-level names that no earlier file takes.
    fn read(unit: Cursor, owned: &[Name]) -> Outline {
        let mut outline = Outline::default();
        for at in unit.descendants() {
            if let (Node::Class(class), Some(holder)) = (at.node(), at.parent()) {
                outline.add(at, class, holder, owned);
            }
        }
        outline
    }

    fn add(&mut self, at: Cursor, class: &Class, holder: Cursor, owned: &[Name]) {
        let outer = holder.ancestors().find_map(|around| match self.declared(around.site.node) {
            Some(Symbol::Class(outer)) => Some(outer),
            _ => None,
        });
        let (name, package) = (class.name.name, at.program.package(at.site.file));
        let is_member = matches!(holder.node(), Node::Class(_));
        let binary_name = match outer {
            Some(outer) => is_member.then(|| ClassId(format!("{}${name}", outer.0).into())),
            None => owned.contains(&name).then(|| ClassId::top_level(package, name)),
        };
        let id = binary_name.filter(|id| !self.infos.contains_key(id)).unwrap_or_else(|| {
            ClassId::top_level(package, format!("{name}@{}:{}", at.site.file.0, at.site.node.0).into())
        });

        let owner = outer.filter(|_| is_member).and_then(|outer| self.infos.get_mut(&outer));
        let (visibility, mut flags) = modifiers::of_class(at, class, owner.as_ref().map(|owner| owner.as_ref()));
        flags.set(Flags::LOCAL, outer.is_some() && !is_member);
        if let Some(owner) = owner {
            Arc::make_mut(owner).member_classes.push((name, id));
        } else if class.kind != ClassKind::Anonymous {
            self.free_standing.entry((holder.site.node, name)).or_insert(at.site.node);
        }
        let mut info = ClassInfo {
            name,
            package,
            kind: class.kind,
            visibility,
            flags,
            outer,
            site: Some(at.site),
            type_parameters: members::names(at, &class.type_parameters),
            fields: Vec::new(),
            methods: Vec::new(),
            member_classes: Vec::new(),
        };
        members::read(at, class, &mut info);
        self.record(id, at.site.node, info);
    }

    fn record(&mut self, class: ClassId, node: NodeId, info: ClassInfo) {
        let fields = (0..).zip(&info.fields).map(|(index, it)| (it.site, Symbol::Field(FieldId { class, index })));
        let methods = (0..).zip(&info.methods).map(|(index, it)| (it.site, Symbol::Method(MethodId { class, index })));
        self.declared.extend(fields.chain(methods).filter_map(|(site, symbol)| Some((site?.node, symbol))));
        self.declared.insert(node, Symbol::Class(class));
        self.order.push(class);
        self.infos.insert(class, Arc::new(info));
    }
}
