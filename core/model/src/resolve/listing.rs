//! Lists the uses of fields and methods in a file, for comparison with javac.

use jmlaw_syntax::{Language, Node};

use super::Answers;
use crate::{ClassId, Cursor, FileId, MethodId, Place, Program, Symbol, Unknown};

/// A use of a field, or a call of or reference to a method, in Java code.
#[derive(Clone, Debug)]
pub struct MemberUse {
    /// Of the name.
    pub place: Place,
    pub target: Result<Symbol, Unknown>,
}

impl Program {
    /// The uses of fields and methods in the file's Java code, outside imports, in source order. What is worked out
    /// for this is not kept, so a whole large program can be listed.
    pub fn member_uses(&self, file: FileId) -> Vec<MemberUse> {
        let unit = self.unit(file);
        let mut uses = Vec::new();
        for member in unit.descendants().filter(|node| node.is_member()) {
            match unit.file_answers().members.get(member.site.node) {
                _ if matches!(member.node(), Node::Import(_)) || member.language() != Language::Java => {}
                Some(answers) => answers.list_member_uses(unit, &mut uses),
                None => member.attribute().iter().for_each(|answers| answers.list_member_uses(unit, &mut uses)),
            }
        }
        uses.sort_by_key(|found| found.place);
        uses
    }

    /// A method is listed with its erased parameter types, so one whose types are missing counts as unknown.
    fn listed_method(&self, method: MethodId, through: Option<ClassId>) -> Result<Symbol, Unknown> {
        let mut parameters = self.signature(method).parameters.iter().filter(|ty| ty.class().is_none());
        match parameters.find_map(|ty| self.erasure(ty).unknown_part()) {
            Some(reason) => Err(reason),
            None => Ok(Symbol::Method(through.map_or(method, |through| self.as_javac_names(method, through)))),
        }
    }

    /// Up to Java 17, javac names the method of `Object` where an interface inherits a redeclaration of it.
    fn as_javac_names(&self, method: MethodId, through: ClassId) -> MethodId {
        const JAVA_17: u8 = 61;
        let is_old_jdk = || {
            let object = self.world().class_files.read(&ClassId::object().0);
            matches!(object, Ok(Some(bytes)) if bytes.get(7).is_some_and(|&major_version| major_version <= JAVA_17))
        };
        let is_inherited = method.class != through && self.class(through).is_interface();
        let in_object = self.methods_named(ClassId::object(), self.method(method).name).iter().copied();
        let mut redeclared =
            in_object.filter(|&original| is_inherited && self.is_subsignature(method, original, through));
        redeclared.next().filter(|_| is_old_jdk()).unwrap_or(method)
    }
}

impl Answers {
    fn list_member_uses(&self, unit: Cursor, uses: &mut Vec<MemberUse>) {
        for (&node, target) in &self.bindings {
            let at = unit.to(node);
            let is_named = match at.node() {
                Node::MethodReference { name, .. } => name.name != "new",
                node => matches!(node, Node::Name(_) | Node::Select { .. } | Node::Call { .. }),
            };
            let target = match (target, self.receivers.get(&node)) {
                _ if !is_named || at.language() != Language::Java => continue,
                (Ok(Symbol::Method(method)), receiver) => {
                    unit.program.listed_method(*method, receiver.and_then(|it| it.1))
                }
                (Ok(Symbol::Field(_)), _) => target.clone(),
                (Err(_), _) if !self.unresolved_types.contains(&node) => target.clone(),
                _ => continue,
            };
            uses.push(MemberUse { place: at.name_place(), target });
        }
    }
}
