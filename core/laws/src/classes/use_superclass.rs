//! `class C extends B { }  ... C ...`  =  `class C extends B { }  ... B ...`, where `C` adds nothing to `B`

use super::{files, forwarding, introspection, type_tests};
use crate::equality::lasting_annotations;
use crate::hierarchy;
use crate::prelude::*;

pub(super) const SUPERCLASS: Law<Exchange> = Law {
    name: "use-superclass",
    inverse: "use-subclass",
    summary: "Makes every mention of a class that adds nothing to its superclass name the superclass.",
    keys: &[CLASS],
    find: |program, step| {
        let (subclass, superclass) = pair(program, step)?;
        Ok(Exchange {
            subclass,
            superclass,
            mentions: mentions(program, subclass, subclass)?.iter().map(|it| it.site).collect(),
            is_up: true,
        })
    },
    provisos: &[
        proviso(
            "class-adds-nothing",
            "The class has no interface and no member, but for constructors that only forward.",
            adds_nothing,
        ),
        proviso(
            "classes-are-not-told-apart",
            "No type test, cast, array, printed name or `getClass()` tells its objects from the superclass's others.",
            not_told_apart,
        ),
    ],
    edit,
    undo: |program, it| {
        vec![Step::on_class("use-subclass", program, it.subclass).with("mentions", positions_afterwards(program, it))]
    },
};

pub(super) const SUBCLASS: Law<Exchange> = Law {
    name: "use-subclass",
    inverse: "use-superclass",
    summary: "Makes some mentions of a superclass, by their positions in the sources, name an unused class that adds nothing to it.",
    keys: &[CLASS, Key::required("mentions", Shape::List)],
    find: find_chosen,
    undo: |program, it| vec![Step::on_class("use-superclass", program, it.subclass)],
    ..SUPERCLASS
};

pub(super) struct Exchange {
    subclass: ClassId,
    superclass: ClassId,
    mentions: Vec<Site>,
    is_up: bool,
}

fn pair(program: &Program, step: &Step) -> Result<(ClassId, ClassId), Rejection> {
    let class = select::class(program, step, "class")?;
    let superclass = select::source_superclass(program, class)?;
    if program.class(class).kind != ClassKind::Class || program.class(superclass).flags.contains(Flags::SEALED) {
        return Err(Failure::about(
            program,
            Symbol::Class(class),
            "only a named class below one that is not sealed can stand for its superclass",
        )
        .into());
    }
    Ok((class, superclass))
}

/// The mentions of `class` outside `subclass` and outside single imports, by file path and position.
fn mentions(program: &Program, class: ClassId, subclass: ClassId) -> Result<Vec<Cursor<'_>>, Failure> {
    let own = files::declarations(program, subclass);
    let mut all = uses(program, Symbol::Class(class))?;
    all.retain(|&usage| {
        usage.ident().is_some()
            && files::import_of(usage).is_none()
            && !own.iter().any(|&node| files::is_inside(usage, node))
    });
    all.sort_by_key(|usage| (&program.source(usage.site.file).path, usage.site.file, usage.span()));
    Ok(all)
}

fn find_chosen(program: &Program, step: &Step) -> Result<Exchange, Rejection> {
    let (subclass, superclass) = pair(program, step)?;
    if let Some(usage) = mentions(program, subclass, subclass)?.first() {
        return Err(Failure::at(
            usage.place(),
            format!("`{}` is in use already", program.show(Symbol::Class(subclass))),
        )
        .into());
    }
    let all = mentions(program, superclass, subclass)?;
    let pick = |text: &String| {
        let mention = text.trim().parse::<usize>().ok().and_then(|position| all.get(position.wrapping_sub(1)));
        mention
            .map(|it| it.site)
            .ok_or_else(|| Rejection::bad_key("mentions", format!("`{text}` is no position from 1 to {}", all.len())))
    };
    let mut mentions: Vec<Site> =
        select::list(step, "mentions").unwrap_or_default().iter().map(pick).collect::<Result<_, _>>()?;
    mentions.sort();
    mentions.dedup();
    Ok(Exchange { subclass, superclass, mentions, is_up: false })
}

fn positions_afterwards(program: &Program, exchange: &Exchange) -> Vec<String> {
    let Some(trial) = edit(program, exchange).ok().and_then(|edits| edits.apply(program).ok()) else {
        return Vec::new();
    };
    let all = mentions(&trial.after, exchange.superclass, exchange.subclass).unwrap_or_default();
    (1..)
        .zip(all)
        .filter(|&(_, mention)| trial.former(mention).is_none())
        .map(|(position, _): (usize, _)| position.to_string())
        .collect()
}

fn adds_nothing(program: &Program, exchange: &Exchange) -> Result<(), Failure> {
    let name = program.show(Symbol::Class(exchange.subclass));
    for node in files::declarations(program, exchange.subclass) {
        let Node::Class(class) = node.node() else { continue };
        let forwards = |part: &Cursor| {
            matches!(part.declared(), Some(Symbol::Method(method))
            if forwarding::target(program, method).is_some())
        };
        if let Some(part) =
            class.interfaces.iter().chain(&class.members).map(|&id| node.to(id)).find(|part| !forwards(part))
        {
            let why = match part.node() {
                Node::Initializer { .. } => format!("`{name}` has an initialiser block"),
                _ => format!("`{name}` has this, and its superclass does not"),
            };
            return Err(Failure::at(part.name_place(), why));
        }
    }
    Ok(())
}

fn not_told_apart(program: &Program, exchange: &Exchange) -> Result<(), Failure> {
    if !exchange.is_up {
        let trial = edit(program, exchange)?
            .apply(program)
            .map_err(|why| Failure::about(program, Symbol::Class(exchange.subclass), why))?;
        let back = Exchange { mentions: Vec::new(), is_up: true, ..*exchange };
        return not_told_apart(&trial.after, &back)
            .map_err(|failure| Failure::about(program, Symbol::Class(exchange.subclass), failure.why));
    }
    let (subclass, superclass) = (exchange.subclass, exchange.superclass);
    let is_created = |class: ClassId| {
        let mentions = uses(program, Symbol::Class(class)).into_iter().flatten().flat_map(|it| it.ancestors().take(3));
        program.is_api(class)
            || program.found_by_reflection(Symbol::Class(class)).is_some()
            || mentions.into_iter().any(|outer| match outer.node() {
                Node::New { .. } => outer.created_class() == Some(class),
                node => matches!(node, Node::MethodReference { .. } | Node::ClassLiteral { .. }),
            })
    };
    let others = program.class_and_subclasses(superclass).into_iter().filter(|&it| !program.is_subclass(it, subclass));
    let others: Vec<(ClassId, ClassId)> = others
        .filter(|&it| it != superclass || is_created(it) || type_tests::has_arrays(program, it))
        .map(|it| (it, subclass))
        .collect();
    type_tests::no_type_test(program, &others)?;
    for class in program.direct_subclasses(subclass).into_iter().chain([subclass]) {
        introspection::superclass_is_not_asked_for(program, class)?;
    }
    if [subclass, superclass].into_iter().any(|it| !lasting_annotations(program, Symbol::Class(it)).is_empty()) {
        introspection::annotations_are_not_asked_for(program, subclass)?;
    }
    if !is_created(subclass) {
        return Ok(());
    }
    if let Some(reliance) = program.name_is_printed(Symbol::Class(subclass)) {
        let failure = Failure::about(program, Symbol::Class(subclass), reliance.phrase);
        return Err(match reliance.evidence {
            jmlaw_model::edge::Evidence::Source(place) => Failure::at(place, failure.why),
            _ => failure,
        });
    }
    class_is_not_asked_for(program, subclass, is_created(superclass))
}

/// Under a library type an object may be anything, so there only a comparison of two classes counts, and only if the
/// superclass has objects of its own.
fn class_is_not_asked_for(program: &Program, subclass: ClassId, superclass_has_objects: bool) -> Result<(), Failure> {
    let asked = |call: Cursor| match call.node() {
        Node::Call { name, arguments, .. } if name.name == "getClass" && arguments.is_empty() => {
            call.receiver_class().filter(|&class| program.is_subclass(subclass, class))
        }
        _ => None,
    };
    let may_be_superclass = |value: Cursor| match value.node() {
        Node::ClassLiteral { ty } => value.to(*ty).ty().class() == program.superclass(subclass),
        _ => asked(value).is_some(),
    };
    let is_compared = |call: Cursor| {
        let comparison = call.with_parentheses().parent();
        let operands = comparison.filter(|it| matches!(it.node(), Node::Binary { .. } | Node::Call { .. }));
        operands
            .is_some_and(|it| it.children().filter(|side| may_be_superclass(side.without_parentheses())).count() == 2)
    };
    let asks_for_class = |call: &Cursor| {
        asked(*call)
            .is_some_and(|class| program.class(class).site.is_some() || (superclass_has_objects && is_compared(*call)))
    };
    let files = program.files_mentioning(&["getClass".into()]).into_iter();
    files.flat_map(|file| program.unit(file).descendants()).find(asks_for_class).map_or(Ok(()), |call| {
        Err(Failure::at(
            call.place(),
            format!("this would give another class for an object of `{}`", program.show(Symbol::Class(subclass))),
        ))
    })
}

fn links_to_constructor(node: Cursor) -> bool {
    matches!(node.node(), Node::MemberLink { .. })
        && node.symbol().is_some_and(|member| node.program.flags(member).contains(Flags::CONSTRUCTOR))
}

fn edit(program: &Program, exchange: &Exchange) -> Result<Edits, Failure> {
    let (subclass, superclass, mut edits) = (exchange.subclass, exchange.superclass, Edits::default());
    let to = if exchange.is_up { superclass } else { subclass };
    let passed = hierarchy::substitution_down(program, superclass, subclass).into_iter().map(|(_, ty)| ty);
    let keeps_arguments = passed.eq(program.this_type(subclass).arguments().iter().cloned());
    for mention in exchange.mentions.iter().map(|&site| program.at(site)) {
        let generic = mention
            .parent()
            .filter(|it| matches!(it.node(), Node::GenericType { base, .. } if *base == mention.site.node));
        let whole = generic.unwrap_or(mention);
        if let Some(link) = mention.parent().filter(|&it| links_to_constructor(it)) {
            edits.replace(link.name_place(), program.class(to).name.as_str());
        }
        let is_raw = whole.parent().is_some_and(|parent| {
            matches!(
                parent.node(),
                Node::Select { .. }
                    | Node::Call { .. }
                    | Node::ClassLiteral { .. }
                    | Node::InstanceOf { .. }
                    | Node::NewArray { .. }
            )
        });
        let is_diamond = generic.is_some_and(|it| it.children().count() == 1);
        match program.as_super(&whole.ty(), superclass) {
            _ if files::import_around(mention).is_some() => {
                edits.replace(mention.place(), select::spelling(program, to))
            }
            _ if keeps_arguments || mention.language() == Language::Javadoc => {
                edits.replace(mention.place(), Type::raw(to))
            }
            _ if !exchange.is_up && !program.class(subclass).type_parameters.is_empty() => {
                edits.replace(mention.place(), Type::raw(to))
            }
            _ if is_diamond && exchange.is_up && !program.class(superclass).type_parameters.is_empty() => {
                edits.replace(mention.place(), Type::raw(to))
            }
            Some(ty) if exchange.is_up && !is_raw && !is_diamond => edits.replace(whole.place(), ty),
            _ => edits.replace(whole.place(), Type::raw(to)),
        }
    }
    for own in hierarchy::constructors(program, subclass) {
        let (Some(above), own) = (forwarding::target(program, own).map(Symbol::Method), Symbol::Method(own)) else {
            continue;
        };
        if exchange.is_up { edits.redirect(own, above) } else { edits.redirect(above, own) }
    }
    Ok(edits)
}
