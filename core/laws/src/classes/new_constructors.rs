//! Writes the constructors of a new class, which only hand their arguments to the superclass's.

use crate::class_specs::predicates::visibility_prefix;
use crate::hierarchy;
use crate::prelude::*;

/// The class that gets the constructors.
pub(super) struct Heir {
    pub name: Name,
    pub is_abstract: bool,
    pub visibility: Visibility,
}

/// One for each constructor in `chosen`. Without a choice: none if the default constructor will do, else one for each
/// that is not private.
pub(super) fn constructors(
    program: &Program,
    supertype: &Type,
    heir: &Heir,
    chosen: Option<Vec<String>>,
) -> Result<Vec<Code>, Rejection> {
    let Some(superclass) = supertype.class() else {
        return Err(Rejection::bad_key("extends", "only a class can be extended"));
    };
    let mut all = hierarchy::constructors(program, superclass);
    all.retain(|&constructor| chosen.is_some() || program.method(constructor).visibility != Visibility::Private);
    let is_plain = |&constructor: &MethodId| {
        let signature = program.signature(constructor);
        signature.parameters.is_empty() && signature.throws.is_empty() && program.written_cases(constructor).is_empty()
    };
    let choose = |text: &String| {
        let absent = || {
            Rejection::bad_key(
                "constructors",
                format!("`{}` has no constructor `{text}`", program.show(Symbol::Class(superclass))),
            )
        };
        select::choose(program, &all, "constructors", text)?.ok_or_else(absent)
    };
    let wanted: Vec<MethodId> = match &chosen {
        Some(texts) => texts.iter().map(choose).collect::<Result<_, _>>()?,
        None => all.iter().copied().filter(|_| !all.iter().any(is_plain)).collect(),
    };
    if wanted.iter().all(is_plain) {
        return Ok(Vec::new());
    }
    let substitution = program.substitution(supertype, superclass);
    Ok(wanted
        .into_iter()
        .map(|constructor| forward(program, constructor, heir).substituting(substitution.clone()))
        .collect())
}

fn forward(program: &Program, constructor: MethodId, heir: &Heir) -> Code {
    let own = program.method(constructor).visibility;
    let visibility = if heir.is_abstract && heir.visibility == Visibility::Public {
        Visibility::Protected
    } else {
        own.min(heir.visibility)
    };
    match program.method(constructor).site {
        Some(site) => copy_header(program.at(site), heir, visibility),
        None => write_header(program, constructor, heir, visibility),
    }
}

/// The contract comes along: the callers are to rely on it as they did.
fn copy_header(constructor: Cursor, heir: &Heir, visibility: Visibility) -> Code {
    let Node::Method(parts) = constructor.node() else { return Code::default() };
    let mut edits = Edits::default();
    edits.replace(constructor.name_place(), heir.name.as_str());
    parts.modifiers.annotations.iter().for_each(|&annotation| edits.remove(constructor.to(annotation).place()));
    if parts.spec.is_none() || constructor.node().modifiers().is_some_and(|it| it.has("public")) && heir.is_abstract {
        edits.set_visibility(constructor, visibility);
    }
    let arguments = constructor.parameter_variables().filter_map(Cursor::declared).map(Code::name);
    if let Some(body) = hierarchy::body(constructor) {
        edits.replace(body.place(), call(arguments));
    }
    let start = parts.spec.map(|spec| layout::with_whole_comments(constructor.tree, constructor.to(spec).span()));
    let span = layout::with_modifiers(constructor);
    Code::copy_span(constructor, start.map_or(span, |spec| span.cover(spec)), edits)
}

/// The names of the parameters that a constructor of the sources passes on to this one, if it passes only such.
fn names_in_a_call(program: &Program, constructor: MethodId) -> Option<Vec<String>> {
    let names = |call: Cursor| {
        let is_call = matches!(call.node(), Node::ConstructorCall { .. }) && !call.invocation()?.spreads_varargs;
        let name = |it: Cursor| matches!(it.symbol()?, Symbol::Local(_)).then(|| it.text().to_owned());
        let names: Vec<String> =
            call.invocation_arguments().into_iter().map(name).collect::<Option<_>>().filter(|_| is_call)?;
        names.iter().enumerate().all(|(index, name)| !names[..index].contains(name)).then_some(names)
    };
    uses(program, Symbol::Method(constructor)).ok()?.into_iter().find_map(names)
}

/// A class file has no names for the parameters, so each is called as in a caller, or after its type.
fn write_header(program: &Program, constructor: MethodId, heir: &Heir, visibility: Visibility) -> Code {
    let signature = program.signature(constructor);
    let stem = |ty: &Type| {
        let name = program.show_type(&program.erasure(ty)).rsplit('.').next().unwrap_or_default().replace("[]", "s");
        let lower: String = name.chars().take(1).flat_map(char::to_lowercase).chain(name.chars().skip(1)).collect();
        if jmlaw_syntax::is_identifier(&lower) { lower } else { "value".to_owned() }
    };
    let stems =
        names_in_a_call(program, constructor).unwrap_or_else(|| signature.parameters.iter().map(stem).collect());
    let is_shared = |stem: &String| stems.iter().filter(|other| *other == stem).count() > 1;
    let names: Vec<String> = stems
        .iter()
        .zip(1..)
        .map(|(stem, n)| if is_shared(stem) { format!("{stem}{n}") } else { stem.clone() })
        .collect();
    let is_varargs =
        |index: usize| program.method(constructor).flags.contains(Flags::VARARGS) && index + 1 == names.len();
    let parameters = signature.parameters.iter().zip(&names).enumerate().map(|(index, (ty, name))| {
        let is_nullable = program.uses_jml() && !ty.is_primitive();
        let nullable = if is_nullable { code![Code::jml_block(code!["nullable"]), " "] } else { Code::default() };
        match ty {
            Type::Array(element) if is_varargs(index) => code![nullable, Type::clone(element), "... ", name.as_str()],
            _ => code![nullable, ty.clone(), " ", name.as_str()],
        }
    });
    let keyword = visibility_prefix(visibility);
    let throws =
        code![if signature.throws.is_empty() { "" } else { " throws " }, Code::join(signature.throws.clone(), ", ")];
    let arguments = names.iter().map(|name| code![name.as_str()]);
    code![keyword, heir.name.as_str(), "(", Code::join(parameters, ", "), ")", throws, " ", call(arguments)]
}

fn call(arguments: impl Iterator<Item = Code>) -> Code {
    let arguments = Code::join(arguments, ", ");
    if arguments.is_empty() { arguments.block() } else { code!["super(", arguments, ");"].block() }
}
