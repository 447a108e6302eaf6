//! Takes back the casts and qualifiers that a rule needed on its way, and no longer does.

use crate::prelude::*;

/// Only what the laws after the first `length` wrote is touched, and only where a law allows it.
pub(crate) fn tidy(run: &mut Run, length: usize) {
    let mut kept = 0;
    while let Some(step) = leftovers(run, length).into_iter().nth(kept) {
        if run.apply(&step).is_err() {
            kept += 1;
        }
    }
}

/// The steps that would take back each cast and qualifier that the laws after the first `length` wrote.
pub fn leftovers(run: &Run, length: usize) -> Vec<Step> {
    let program = run.current();
    let is_written = |node: Cursor| {
        run.origin(node.place_of(Span::new(node.span().start, node.span().start + 1)), length, run.length()).is_none()
    };
    let is_old_name = |node: Cursor| run.origin(node.name_place(), length, run.length()).is_some();
    let leftover = |node: Cursor| match node.node() {
        // `eliminate-cast` would leave `this.new N()`.
        Node::Cast { .. } if is_written(node) && encloses_new_object(node) => {
            Some(Step { name: "uncast-this".to_owned(), ..crate::statements::cast_this_step(node)? })
        }
        Node::Cast { ty, operand } => {
            let is_idle = || is_written(node.to(*ty)) && node.ty() == node.to(*operand).ty();
            (is_written(node) || is_idle()).then(|| Step::on_code("eliminate-cast", node))?
        }
        Node::Select { target, .. } | Node::Call { target: Some(target), .. } if is_old_name(node) => {
            let target = node.to(*target);
            let is_qualifier = || {
                matches!(target.node(), Node::This { .. } | Node::Super { .. })
                    || matches!(target.symbol(), Some(Symbol::Class(_)))
            };
            let dot = node.place_of(Span::new(node.name_place().span.start - 1, node.name_place().span.start));
            let former = run.origin(target.place(), length, run.length());
            let was_super = target.text() == "this" && former.is_some_and(|it| it.span.len() != target.span().len());
            let is_new = was_super || run.origin(dot, length, run.length()).is_none();
            (is_new && is_qualifier()).then(|| Step::on_code("unqualify-name", node))?
        }
        _ => None,
    };
    let nodes = run.files_changed_since(length).into_iter().flat_map(|file| program.unit(file).children());
    let classes = nodes.filter(|node| matches!(node.node(), Node::Class(_)));
    classes
        .flat_map(Cursor::descendants)
        .filter(|node| node.language() != Language::Javadoc)
        .filter_map(leftover)
        .collect()
}

/// Whether the cast is the `((C) this)` of `((C) this).new N()`.
fn encloses_new_object(cast: Cursor) -> bool {
    let whole = cast.with_parentheses();
    whole.parent().is_some_and(|it| matches!(it.node(), Node::New { outer, .. } if *outer == Some(whole.site.node)))
}
