//! A `pure` class makes the classes inside it pure too.

use crate::prelude::*;

/// Keeps the purity of a class that goes into `host`, or to the top level. `node` is one of its declarations, and
/// `inside` edits the copy of that.
pub(super) fn keep(node: Cursor, class: ClassId, host: Option<ClassId>, inside: &mut Edits) -> Result<(), Failure> {
    let program = node.program;
    let is_marked = |class| program.jml_modifier(Symbol::Class(class), "pure").is_some();
    let is_pure = |class| program.class_and_outer_classes(class).any(is_marked);
    if let Some(host) = host.filter(|&host| is_pure(host)) {
        let methods = node.descendants().filter_map(Cursor::declared_class).flat_map(|it| program.methods(it));
        let impure = methods.into_iter().find(|&it| program.method(it).site.is_some() && !program.is_pure(it));
        return impure.map(Symbol::Method).map_or(Ok(()), |method| {
            let [name, host] = [method, Symbol::Class(host)].map(|it| program.show(it));
            Err(Failure::about(program, method, format!("`{name}` is not pure, and `{host}` is a pure class")))
        });
    }
    let holds_contract = program.specifying_declaration(Symbol::Class(class)).is_some_and(|it| it.site == node.site);
    if is_pure(class) && !is_marked(class) && holds_contract {
        inside.add_jml_modifier(node, "pure");
    }
    Ok(())
}
