//! Code that gets other type arguments must check at run time what it checked.

use super::transfer;
use crate::prelude::*;

pub(super) const NAME: &str = "run-time-checks-are-kept";
pub(super) const STATEMENT: &str =
    "No cast, and no use of an array, checks another class once the type variables are replaced.";

/// `code` is a part of the method, and goes to `class`.
pub(super) fn is_kept(code: Cursor, method: MethodId, class: ClassId) -> Result<(), Failure> {
    let program = code.program;
    let substitution = transfer::substitution(program, method, class);
    // A `T[]` is often an `Object[]`, and javac checks it wherever it is read as more than that.
    let is_checked = |node: &Cursor| match node.node() {
        Node::Cast { operand, .. } => !matches!(node.to(*operand).ty(), Type::Null),
        Node::Name(_) | Node::Select { .. } | Node::Call { .. } => {
            matches!(node.symbol(), Some(Symbol::Field(_) | Symbol::Method(_))) && matches!(node.ty(), Type::Array(_))
        }
        _ => false,
    };
    let mut checked = code
        .descendants()
        .filter(|node| !substitution.is_empty() && node.language() == Language::Java)
        .filter(is_checked);
    checked.try_for_each(|node| {
        let [old, new] = [node.ty(), node.ty().substitute(&substitution)].map(|ty| program.erasure(&ty));
        if old == new {
            return Ok(());
        }
        let [old, new] = [old, new].map(|ty| program.show_type(&ty));
        Err(Failure::at(
            node.place(),
            format!("at run time this is checked to be `{old}`, and would be checked to be `{new}`"),
        ))
    })
}
