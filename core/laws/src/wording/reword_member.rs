//! `T m() { x += a; }`  =  `p.T m() { this.x = this.x + a; }`: a member, and the same member in other words.

use jmlaw_syntax::{Fragment, Tree};

use super::{comparison, whole_member};
use crate::prelude::*;
use crate::statements::missing_import;

pub(super) const LAW: Law<Rewording> = Law {
    name: "reword-member",
    inverse: "reword-member",
    summary: "Gives a field or method a text that says the same in other words. `invert` ends with such steps.",
    keys: &[CLASS, METHOD.optional(), FIELD.optional(), Key::text("declaration")],
    find,
    provisos: &[proviso(
        "says-the-same",
        "The texts differ only in comments, parentheses, braces, qualifiers, escapes, the names of locals, casts and \
         modifiers that change nothing, `x += a` for `x = x + a`, `new T[]` before `{`, and arguments that nothing reads.",
        says_the_same,
    )],
    edit: |_, rewording| Ok(rewording.edits.clone()),
    undo: |program, rewording| Vec::from_iter(step(program, rewording.member, program.at(rewording.site))),
};

pub(super) struct Rewording {
    member: Symbol,
    /// Its whole declaration.
    site: Site,
    edits: Edits,
}

/// The step that gives a member the text of a declaration, which may be one of another program.
pub(super) fn step(program: &Program, member: Symbol, declaration: Cursor) -> Option<Step> {
    Some(Step::on_symbol(LAW.name, program, member)?.with("declaration", layout::text_for_plan(declaration)))
}

/// The same, if it applies.
pub(crate) fn checked_step(program: &Program, member: Symbol, declaration: Cursor) -> Option<Step> {
    step(program, member, declaration)
        .filter(|step| find(program, step).is_ok_and(|it| says_the_same(program, &it).is_ok()))
}

fn find(program: &Program, step: &Step) -> Result<Rewording, Rejection> {
    let member = select::holder(program, step)?;
    if matches!(member, Symbol::Class(_)) {
        return Err(Rejection::bad_key("class", "give the `method` or the `field` that gets the new text"));
    }
    let old = whole_member(program, member)?;
    let extent = old.extent();
    if program.twin(member).is_some() || layout::with_whole_comments(old.tree, extent.span) != extent.span {
        let why = format!("the JML of `{}` does not stand in comments of its own", program.show(member));
        return Err(Failure::about(program, member, why).into());
    }
    let text = layout::dedent(select::text(step, "declaration")?);
    let tree = select::fragment(&step.clone().with("declaration", text.as_str()), "declaration", Fragment::Member)?;
    let mut edits = Edits::default();
    edits.replace(extent, new_text(old, &text, &tree)?);
    imports(old, &tree).into_iter().for_each(|name| edits.import(old.site.file, name));
    Ok(Rewording { member, site: old.site, edits })
}

/// The names that it declares stand for the old ones.
fn new_text(old: Cursor, text: &str, tree: &Tree) -> Result<Code, Rejection> {
    let named = |tree: &Tree, id| match tree.node(id) {
        Node::Declaration(declaration) => declaration.variables.to_vec(),
        _ => vec![id],
    };
    let olds: Vec<Cursor> = named(old.tree, old.site.node).into_iter().map(|id| old.to(id)).collect();
    let news: Vec<_> = named(tree, tree.root()).into_iter().filter_map(|id| tree.node(id).ident()).collect();
    if !olds.iter().filter_map(|it| it.ident()).map(|it| it.name).eq(news.iter().map(|it| it.name)) {
        return Err(Rejection::bad_key(
            "declaration",
            "the text must declare the same names as the one that it replaces",
        ));
    }
    let (mut code, mut written) = (Code::default(), 0);
    for (old, new) in olds.into_iter().zip(news) {
        code = code.then(&text[written..new.span.start as usize]).then(Code::alias(old, &text[new.span.range()]));
        written = new.span.end as usize;
    }
    let ends_in_comment = tree.comments().last().is_some_and(|it| !it.is_block && it.span.end as usize >= text.len());
    let is_last = layout::ends_line(&old.program.source(old.site.file).text, old.extent().span.end as usize);
    Ok(code.then(&text[written..]).then(if ends_in_comment && !is_last { "\n" } else { "" }))
}

/// For the types and static members that the old text uses, and the new one names by a simple name.
fn imports(old: Cursor, tree: &Tree) -> Vec<String> {
    let simple_name = |id| match tree.node(id) {
        Node::Name(name) | Node::Call { target: None, name, .. } => Some(name.name),
        _ => None,
    };
    let (program, mut imports) = (old.program, Vec::new());
    let simple: Vec<Name> = tree.descendants(tree.root()).filter_map(simple_name).collect();
    for (node, symbol) in old.descendants().filter_map(|node| Some((node, node.symbol()?))) {
        let (Symbol::Class(class) | Symbol::Field(FieldId { class, .. }) | Symbol::Method(MethodId { class, .. })) =
            symbol
        else {
            continue;
        };
        let is_missing = |&it: &ClassId| {
            let name = program.class(it).name;
            simple.contains(&name) && node.lookup_type(name) == Ok(None)
        };
        imports.extend(
            program.class_and_outer_classes(class).filter(is_missing).filter_map(|it| program.qualified_name(it)),
        );
        let is_type = |target: Cursor| target.ident().is_some() && matches!(target.symbol(), Some(Symbol::Class(_)));
        let is_behind_type = matches!(node.receiver(), Some(Receiver::Written(target)) if is_type(program.at(target)));
        imports
            .extend((is_behind_type && simple.contains(&program.name(symbol))).then(|| missing_import(node)).flatten());
    }
    imports
}

fn says_the_same(program: &Program, rewording: &Rewording) -> Result<(), Failure> {
    let old = program.at(rewording.site);
    let fault = |why: &str| Failure::about(program, rewording.member, why);
    let after = rewording.edits.apply(program).map_err(|why| fault(&why))?.after;
    let new = counterpart(old, &after).ok_or_else(|| fault("the new text would not be read as this one member"))?;
    let has_keys = |member: Cursor| {
        let mut comments = member.tree.comments().iter().filter(|it| member.extent().span.overlaps(it.span));
        comments.any(|comment| !comment.keys.is_empty())
    };
    if has_keys(old) || has_keys(new) {
        return Err(fault("which JML counts here depends on the keys of its comments"));
    }
    comparison::say_the_same(old, new)
}

/// The member at the same position of the same class, if that has as many members.
fn counterpart<'p>(old: Cursor, after: &'p Program) -> Option<Cursor<'p>> {
    let class = old.enclosing_class().filter(|it| after.classes_in(old.site.file).contains(it))?;
    let members = |node: Cursor| if let Node::Class(class) = node.node() { class.members.to_vec() } else { Vec::new() };
    let (olds, node) = (members(old.parent()?), select::class_node(after, class).ok()?);
    let news = Some(members(node)).filter(|it| it.len() == olds.len())?;
    Some(node.to(news[olds.iter().position(|&it| it == old.site.node)?]))
}
