//! `abstract class B { T m() { S } }`  =  `abstract class B { abstract T m(); }`, where no object runs `S`

use jmlaw_syntax::Fragment;

use super::declared::self_contained_text;
use super::facts::{self, counterpart, name};
use super::transfer::{self, Transfer};
use super::{adaptation, erasure};
use crate::equality::Equality;
use crate::hierarchy;
use crate::prelude::*;

pub(super) const ABSTRACT: Law<MethodId> = Law {
    name: "make-method-abstract",
    inverse: "make-method-concrete",
    summary: "Removes a body that no object runs. The contract stays.",
    keys: &[CLASS, METHOD],
    find: find_concrete,
    provisos: &[
        proviso("class-is-abstract", "The class is abstract.", |program, method| {
            can_be_abstract_in(program, method.class)
        }),
        proviso(
            "body-is-never-run",
            "Every concrete subclass overrides the method, and none calls it through `super`.",
            is_never_run,
        ),
    ],
    edit: |program, &method| {
        let mut edits = Edits::default();
        for node in select::declarations(program, Symbol::Method(method)) {
            strip_body(node, method.class, &mut edits);
        }
        Ok(edits)
    },
    undo: |program, &method| {
        let body = facts::declaration(program, method).ok().and_then(hierarchy::body);
        let step = body.map(|it| Step::on_method(CONCRETE.name, program, method).with("body", self_contained_text(it)));
        let locks = program.method(method).flags.contains(Flags::SYNCHRONIZED);
        Vec::from_iter(step.map(|step| if locks { step.with("synchronized", true) } else { step }))
    },
};

pub(super) const CONCRETE: Law<Filling> = Law {
    name: "make-method-concrete",
    inverse: "make-method-abstract",
    summary: "Gives an abstract method a body: `body`, a copy of the override in the subclass `from`, or one that throws. With `synchronized`, the body runs under the object's lock.",
    keys: &[
        CLASS,
        METHOD,
        Key::text("body").optional(),
        Key::text("from").optional(),
        Key::required("synchronized", Shape::Flag).optional(),
    ],
    find: find_abstract,
    provisos: &[],
    edit: fill,
    undo: |program, it| vec![Step::on_method(ABSTRACT.name, program, it.method)],
};

pub(super) struct Filling {
    method: MethodId,
    body: Body,
    is_synchronized: bool,
}

enum Body {
    Typed(String),
    CopyOf(MethodId),
}

fn find_concrete(program: &Program, step: &Step) -> Result<MethodId, Rejection> {
    let method = facts::written_method(program, step)?;
    let flags = program.method(method).flags;
    let why = match () {
        () if flags.intersects(Flags::ABSTRACT | Flags::NATIVE) => "has no body",
        () if flags.contains(Flags::FINAL) || !program.is_virtual(method) => {
            "is final, static or private, so nothing can implement it"
        }
        () => return Ok(method),
    };
    Err(Failure::about(program, Symbol::Method(method), format!("`{}` {why}", name(program, method))).into())
}

/// The method that `method` names, which must be abstract.
pub(super) fn abstract_method(program: &Program, step: &Step) -> Result<MethodId, Rejection> {
    let method = facts::written_method(program, step)?;
    if program.method(method).flags.contains(Flags::ABSTRACT) {
        return Ok(method);
    }
    Err(Failure::about(program, Symbol::Method(method), format!("`{}` is not abstract", name(program, method))).into())
}

fn find_abstract(program: &Program, step: &Step) -> Result<Filling, Rejection> {
    let method = abstract_method(program, step)?;
    let body = match (select::optional_text(step, "body"), step.get("from")) {
        (Some(_), Some(_)) => return Err(Rejection::bad_key("from", "give `body` or `from`, not both")),
        (Some(text), None) => {
            let tree = select::fragment(step, "body", Fragment::Statement)?;
            let is_block = matches!(tree.node(tree.root()), Node::Block(_));
            is_block
                .then(|| Body::Typed(text.to_owned()))
                .ok_or_else(|| Rejection::bad_key("body", "a body stands in braces"))?
        }
        (None, Some(_)) => {
            let class = select::direct_subclass(program, step, "from", method.class)?;
            let lacks = || {
                Rejection::bad_key(
                    "from",
                    format!("`{}` does not declare the method", select::spelling(program, class)),
                )
            };
            let source = counterpart(program, method, class).ok_or_else(lacks)?;
            Equality::between(program, method.class, class).types_of(method, source)?;
            transfer::this_is_cast(program, source)?;
            adaptation::type_variables_can_rise(facts::declaration(program, source)?, class, method.class)?;
            erasure::is_kept(facts::declaration(program, source)?, source, method.class)?;
            Body::CopyOf(source)
        }
        (None, None) => Body::Typed("{\n\tthrow new UnsupportedOperationException();\n}".to_owned()),
    };
    let is_synchronized = select::flag(step, "synchronized") == Some(true);
    if is_synchronized && (step.get("from").is_some() || program.class(method.class).is_interface()) {
        return Err(Rejection::bad_key("synchronized", "this is not for a copied body, nor for an interface"));
    }
    Ok(Filling { method, body, is_synchronized })
}

pub(super) fn can_be_abstract_in(program: &Program, class: ClassId) -> Result<(), Failure> {
    let info = program.class(class);
    if info.flags.contains(Flags::ABSTRACT) || info.is_interface() || info.kind == ClassKind::Enum {
        return Ok(());
    }
    let why = format!("`{}` is not abstract, so it cannot have an abstract method", program.show(Symbol::Class(class)));
    Err(Failure::about(program, Symbol::Class(class), why).prepare_with(Step::on_class(
        "make-class-abstract",
        program,
        class,
    )))
}

fn is_never_run(program: &Program, &method: &MethodId) -> Result<(), Failure> {
    let own = name(program, method);
    if let Some(&(call, _)) = facts::super_uses(program, method)?.first() {
        return Err(Failure::at(call.name_place(), format!("`{own}` is called here through `super`")));
    }
    let runs_it = |&class: &ClassId| {
        !program.class(class).flags.contains(Flags::ABSTRACT) && program.dispatch(class, method) == method
    };
    if let Some(class) = program.class_and_subclasses(method.class).into_iter().skip(1).find(runs_it) {
        let why = format!("an object of `{}` runs the body of `{own}`", program.show(Symbol::Class(class)));
        return Err(Failure::about(program, Symbol::Class(class), why));
    }
    program.has_unseen_subclasses(method.class).map_or(Ok(()), |_| {
        Err(Failure::about(
            program,
            Symbol::Method(method),
            format!("a subclass outside the build may run the body of `{own}`"),
        ))
    })
}

/// Makes a `Method` an abstract one of `class`.
pub(super) fn strip_body(node: Cursor, class: ClassId, edits: &mut Edits) {
    let has = |word| node.node().modifiers().is_some_and(|it| it.has(word));
    for word in ["default", "final", "synchronized", "strictfp", "native"] {
        edits.remove_modifier(node, word);
    }
    if !node.program.class(class).is_interface() && !has("abstract") {
        edits.add_modifier(node, "abstract");
    }
    if let Some(body) = hierarchy::body(node) {
        let header = layout::trimmed(node.program, node.place_of(Span::new(node.span().start, body.span().start)));
        let follows_comment = node.tree.comments().iter().any(|comment| comment.span.end == header.end);
        edits.take_within(body.place());
        edits.replace(
            node.place_of(Span::new(if follows_comment { body.span().start } else { header.end }, body.span().end)),
            ";",
        );
    }
}

fn fill(program: &Program, it: &Filling) -> Result<Edits, Failure> {
    let (mut edits, node) = (Edits::default(), facts::declaration(program, it.method)?);
    let body = match it.body {
        Body::Typed(ref text) => Code::typed(text),
        Body::CopyOf(source) => {
            let lacks =
                || Failure::about(program, Symbol::Method(source), format!("`{}` has no body", name(program, source)));
            let body = hierarchy::body(facts::declaration(program, source)?).ok_or_else(lacks)?;
            Transfer::between(program, source, it.method, &mut edits)?.block(body)
        }
    };
    for declaration in select::declarations(program, Symbol::Method(it.method)) {
        if program.class(it.method.class).is_interface() {
            edits.replace_modifier(declaration, "abstract", "default");
        } else if it.is_synchronized {
            edits.replace_modifier(declaration, "abstract", "synchronized");
        } else {
            edits.remove_modifier(declaration, "abstract");
        }
    }
    if let Body::CopyOf(source) = it.body {
        carry_modifiers(facts::declaration(program, source)?, node, &mut edits);
    }
    edits.replace(node.place_of(Span::new(node.span().end - 1, node.span().end)), code![" ", body]);
    Ok(edits)
}

/// `synchronized` and `@SuppressWarnings` belong to the body, and go where it goes.
fn carry_modifiers(source: Cursor, target: Cursor, edits: &mut Edits) {
    let word = |node: Cursor, word| node.node().modifiers()?.find(word).map(|it| node.place_of(it.word.span));
    if let (Some(_), Some(place)) = (word(source, "synchronized"), word(target, "abstract")) {
        edits.take_within(place);
        edits.replace(place, "synchronized");
    }
    if let [Some(annotation), None] = [source, target].map(|it| crate::headers::annotation(it, "SuppressWarnings")) {
        edits.insert_above(target, Code::copy(annotation));
    }
}
