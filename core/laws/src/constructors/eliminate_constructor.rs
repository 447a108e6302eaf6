//! `class C { C(...) { ... } }`  =  `class C { }`, for a constructor that is unused, or the same as the default one

use jmlaw_syntax::Fragment;

use crate::classes::forwarding;
use crate::hierarchy;
use crate::prelude::*;

pub(super) const ELIMINATE: Law<MethodId> = Law {
    name: "eliminate-constructor",
    inverse: "introduce-constructor",
    summary: "Removes a constructor that is unused, or the same as the default one.",
    keys: &[CLASS, METHOD],
    find: |program, step| {
        let constructor = super::constructor(program, step)?;
        select::declaration(program, Symbol::Method(constructor))?;
        Ok(constructor)
    },
    provisos: &[proviso(
        "unused-or-default",
        "Nothing calls it, or the default constructor takes its place and does the same.",
        can_go,
    )],
    edit: |program, constructor| {
        let (symbol, mut edits) = (Symbol::Method(*constructor), Edits::default());
        select::declarations(program, symbol).into_iter().for_each(|node| edits.remove_member(node));
        Ok(edits)
    },
    undo: |program, constructor| {
        let text = program.method(*constructor).site.map(|site| layout::text_for_plan(program.at(site)));
        vec![
            Step::on_class("introduce-constructor", program, constructor.class)
                .with("declaration", text.unwrap_or_default()),
        ]
    },
};

pub(super) const INTRODUCE: Law<NewConstructor> = Law {
    name: "introduce-constructor",
    inverse: "eliminate-constructor",
    summary: "Adds a constructor that is unused, or the same as the default one.",
    keys: &[CLASS, Key::text("declaration")],
    find,
    provisos: &[proviso(
        "unused-or-default",
        "The default constructor, if it is called, gives way to one that does the same.",
        can_come,
    )],
    edit: |_, new| Ok(new.edits.clone()),
    undo: |program, new| {
        vec![Step::on_class("eliminate-constructor", program, new.class).with("method", new.spelling.as_str())]
    },
};

pub(super) struct NewConstructor {
    class: ClassId,
    edits: Edits,
    spelling: String,
    is_like_default: bool,
}

fn find(program: &Program, step: &Step) -> Result<NewConstructor, Rejection> {
    let class = select::class(program, step, "class")?;
    let (tree, name) = (select::fragment(step, "declaration", Fragment::Member)?, program.class(class).name);
    let malformed = || Rejection::bad_key("declaration", format!("the text must declare a constructor of `{name}`"));
    if !matches!(tree.node(tree.root()), Node::Method(method) if method.result.is_none() && method.name.name == name) {
        return Err(malformed());
    }
    let mut edits = Edits::default();
    edits.insert_member(
        select::class_node(program, class)?,
        Slot::Constructor,
        Code::typed(select::text(step, "declaration")?),
    );
    let trial = edits.apply(program).map_err(|why| Rejection::bad_key("declaration", why))?;
    let Some(Symbol::Method(new)) = trial.written_nodes().find_map(Cursor::declared) else { return Err(malformed()) };
    let (spelling, is_like_default) = (select::method_spelling(&trial.after, new), is_like_default(&trial.after, new));
    Ok(NewConstructor { class, edits, spelling, is_like_default })
}

pub(super) fn is_like_default(program: &Program, constructor: MethodId) -> bool {
    let Some(node) = program.method(constructor).site.map(|site| program.at(site)) else { return true };
    let only_calls_super = |call: Cursor| {
        matches!(call.node(), Node::ConstructorCall { is_super: true, outer: None, arguments, .. }
        if arguments.is_empty())
    };
    program.signature(constructor).parameters.is_empty()
        && forwarding::own_statements(node).is_empty()
        && node.explicit_constructor_call().is_none_or(only_calls_super)
        && hierarchy::body(node).is_some_and(|body| body.children().count() <= 1)
        && program.written_cases(constructor).is_empty()
}

fn first_call(program: &Program, constructor: MethodId) -> Result<Option<Cursor<'_>>, Failure> {
    let is_inside =
        |usage: &Cursor| usage.ancestors().any(|outer| Some(outer.site) == program.method(constructor).site);
    Ok(uses(program, Symbol::Method(constructor))?
        .into_iter()
        .find(|usage| usage.language() != Language::Javadoc && !is_inside(usage)))
}

fn called_here(call: Cursor, constructor: MethodId, consequence: &str) -> Failure {
    let (program, caller) = (call.program, call.declared_class().or(call.enclosing_class()));
    let caller = caller.map_or(String::new(), |class| format!(" by `{}`", program.show(Symbol::Class(class))));
    Failure::at(
        call.name_place(),
        format!("`{}` is called here{caller}, and {consequence}", program.show(Symbol::Method(constructor))),
    )
}

fn can_go(program: &Program, constructor: &MethodId) -> Result<(), Failure> {
    let is_alone = hierarchy::constructors(program, constructor.class).len() == 1;
    match first_call(program, *constructor)? {
        Some(call) if !is_like_default(program, *constructor) => {
            Err(called_here(call, *constructor, "the default constructor would not do the same"))
        }
        Some(call) if !is_alone => {
            Err(called_here(call, *constructor, "beside another constructor Java supplies no default one"))
        }
        _ => Ok(()),
    }
}

fn can_come(program: &Program, new: &NewConstructor) -> Result<(), Failure> {
    let default = hierarchy::constructors(program, new.class)
        .into_iter()
        .find(|&it| program.method(it).flags.contains(Flags::IMPLICIT));
    let stays = |default: &MethodId| {
        program.class(new.class).kind == ClassKind::Record && select::method_spelling(program, *default) != new.spelling
    };
    let Some(default) = default.filter(|default| !new.is_like_default && !stays(default)) else { return Ok(()) };
    first_call(program, default)?.map_or(Ok(()), |call| {
        Err(called_here(call, default, "the new constructor would take its place without doing the same"))
    })
}
