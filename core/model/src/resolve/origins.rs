//! Which classes a name is looked up in. Asking that is far cheaper than attributing the member around the name, and
//! rules out most namesakes of a field or method.

use jmlaw_syntax::{ImportKind, Language, Name, Node};

use super::attribution;
use crate::{ClassId, Cursor};

/// A longer receiver is attributed with its member, or a chain of calls would take quadratic time.
const LONGEST_RECEIVER: usize = 200;

impl Cursor<'_> {
    /// Whether the node's name may be sought among the fields or methods of a class that passes the test, or of one
    /// whose supertypes are not all known. A declaration's name is sought in the classes around it.
    pub fn may_look_into(self, test: impl Fn(ClassId) -> bool) -> bool {
        let is_suspect = |class: ClassId| test(class) || self.program.check_ancestors(class).is_err();
        let classes = self.file_answers().classes_searched.remember(self.site.node, || self.classes_searched());
        classes.as_ref().is_none_or(|classes| classes.iter().copied().any(is_suspect))
    }

    /// Absent if only the whole member's attribution can tell.
    fn classes_searched(self) -> Option<Vec<ClassId>> {
        let is_plain = !matches!(self.parent()?.node(), Node::Import(_) | Node::Case { .. });
        let name = self.ident().filter(|_| is_plain && self.language() != Language::Jml)?.name;
        let around = || self.surroundings().filter_map(Cursor::declared_class).collect();
        match *self.node() {
            Node::Method(_) | Node::Variable { .. } => Some(around()),
            Node::MemberLink { ty: Some(ty), .. } => Some(vec![self.to(ty).denoted_erasure().class()?]),
            Node::Name(_) | Node::Call { target: None, .. } | Node::MemberLink { .. } => {
                (!self.may_import_statically(name)).then(around)
            }
            Node::Select { target, .. }
            | Node::Call { target: Some(target), .. }
            | Node::MethodReference { target, .. } => {
                let receiver = self.to(target);
                let is_quick = receiver.span().len() as usize <= LONGEST_RECEIVER
                    && !receiver.descendants().any(|part| matches!(part.node(), Node::Class(_) | Node::Switch { .. }));
                is_quick.then(|| attribution::receiver_classes(receiver))?
            }
            _ => None,
        }
    }

    fn may_import_statically(self, name: Name) -> bool {
        [ImportKind::Static, ImportKind::StaticOnDemand]
            .into_iter()
            .any(|kind| self.imports(kind, name, Language::Java).next().is_some())
    }
}
