//! Keys that name a statement, an expression or a clause by its text.

use jmlaw_model::{Cursor, Program, Site, Symbol};
use jmlaw_syntax::{Fragment, Language, Node, Tree};

use super::{classes, members, suggestion, values};
use crate::edit::layout;
use crate::framework::{Rejection, Step, Value};

/// What holds the step's `code`: its `method`, else its `field`, else its whole `class`.
pub(crate) fn holder(program: &Program, step: &Step) -> Result<Symbol, Rejection> {
    Ok(match (step.get("method"), step.get("field")) {
        (Some(_), _) => Symbol::Method(members::method(program, step, "method")?),
        (None, Some(_)) => Symbol::Field(members::field(program, step, "field")?),
        (None, None) => Symbol::Class(classes::class(program, step, "class")?),
    })
}

/// The statements or expressions that `code` and `occurrence` name: one, unless `occurrence` is `"all"`.
pub(crate) fn code(program: &Program, step: &Step) -> Result<Vec<Site>, Rejection> {
    code_in(program, step, "code", holder(program, step)?, &[Fragment::Expression, Fragment::Statement])
}

/// The same for any key, in any declaration. The text is read as the first kind that it is found as.
pub(crate) fn code_in(
    program: &Program,
    step: &Step,
    key: &'static str,
    holder: Symbol,
    kinds: &[Fragment],
) -> Result<Vec<Site>, Rejection> {
    let text = values::text(step, key)?;
    let mut parses = kinds.iter().map(|&kind| values::fragment(step, key, kind));
    let first = parses.next().ok_or_else(|| Rejection::bad_key(key, "no text can stand here"))?;
    let is_statement = text.trim_end().ends_with([';', '}']);
    let pattern = first.or_else(|error| {
        parses.next().unwrap_or(Err(error.clone())).map_err(|later| if is_statement { later } else { error })
    })?;
    let mut found: Vec<Site> = matching(program, holder, &pattern).into_iter().map(|node| node.site).collect();
    // A `switch` and `{}` read as expressions and as statements.
    if found.is_empty()
        && let Some(Ok(other)) = parses.next()
    {
        found = matching(program, holder, &other).into_iter().map(|node| node.site).collect();
    }
    let (count, name) = (found.len(), program.show(holder));
    match (step.get("occurrence"), count) {
        (_, 0) => {
            let texts: Vec<String> =
                nodes(program, holder).filter(|it| it.text().len() < 4 * text.len()).map(layout::one_line).collect();
            Err(Rejection::bad_key(
                key,
                format!("`{name}` does not hold `{text}`{}", suggestion(text, texts.iter().map(String::as_str))),
            ))
        }
        (None, 1) => Ok(found),
        (Some(Value::Text(all)), _) if all == "all" => Ok(found),
        (Some(&Value::Position(position)), _) if (1..=count).contains(&position) => Ok(vec![found[position - 1]]),
        (Some(Value::Text(text)), _) if positions(text, count).is_some() => {
            Ok(positions(text, count).into_iter().flatten().map(|position| found[position - 1]).collect())
        }
        (given, _) => Err(Rejection::bad_key(
            if given.is_some() { "occurrence" } else { key },
            format!("`{text}` stands {count} times in `{name}`: give `occurrence`, from 1 to {count}, or \"all\""),
        )),
    }
}

/// `1, 3`: ascending positions up to `count`.
fn positions(text: &str, count: usize) -> Option<Vec<usize>> {
    let position = |word: &str| word.trim().parse().ok().filter(|it| (1..=count).contains(it));
    let positions: Vec<usize> = text.split(',').map(position).collect::<Option<_>>()?;
    positions.is_sorted_by(|one, next| one < next).then_some(positions)
}

/// In the declaration and in its twin in a `.jml` file, in source order.
fn nodes(program: &Program, holder: Symbol) -> impl Iterator<Item = Cursor<'_>> {
    let roots = members::declarations(program, holder).into_iter();
    roots.flat_map(|root| {
        let mut nodes: Vec<Cursor> = root.descendants().filter(|node| node.language() != Language::Javadoc).collect();
        nodes.sort_by_key(|node| node.span().start);
        nodes
    })
}

/// The nodes of a declaration that are the pattern's root as parsed, without their parentheses.
fn matching<'p>(program: &'p Program, holder: Symbol, pattern: &Tree) -> Vec<Cursor<'p>> {
    matching_node(program, holder, pattern, pattern.root())
}

pub(super) fn matching_node<'p>(
    program: &'p Program,
    holder: Symbol,
    tree: &Tree,
    pattern: jmlaw_syntax::NodeId,
) -> Vec<Cursor<'p>> {
    let is_match = |node: &Cursor| {
        !matches!(node.node(), Node::Parenthesized(_)) && node.tree.same_syntax(node.site.node, tree, pattern)
    };
    nodes(program, holder).filter(is_match).collect()
}
