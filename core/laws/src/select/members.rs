//! Keys that name fields, methods and parameters.

use jmlaw_model::{ClassId, Cursor, FieldId, Flags, MethodId, Program, Symbol, Type};

use super::classes::{class, spelling};
use super::{suggestion, values};
use crate::framework::{Failure, Rejection, Step};

/// The node that declares a symbol of the sources.
pub(crate) fn declaration(program: &Program, symbol: Symbol) -> Result<Cursor<'_>, Failure> {
    let absent =
        || Failure::about(program, symbol, format!("`{}` is not written in the sources", program.show(symbol)));
    program.site(symbol).map(|site| program.at(site)).ok_or_else(absent)
}

/// The symbol's declaration, and its twin in a `.jml` file.
pub(crate) fn declarations(program: &Program, symbol: Symbol) -> Vec<Cursor<'_>> {
    let site = program.site(symbol);
    site.into_iter()
        .chain(program.twin(symbol).filter(|&twin| Some(twin) != site))
        .map(|site| program.at(site))
        .collect()
}

/// The field that a key names in the step's `class`.
pub(crate) fn field(program: &Program, step: &Step, key: &'static str) -> Result<FieldId, Rejection> {
    field_named(program, class(program, step, "class")?, key, values::text(step, key)?)
}

pub(crate) fn field_named(
    program: &Program,
    class: ClassId,
    key: &'static str,
    name: &str,
) -> Result<FieldId, Rejection> {
    let (fields, name) = (program.fields(class), jmlaw_syntax::decode_escapes(name));
    fields.iter().copied().find(|&field| program.field(field).name == *name).ok_or_else(|| {
        let hint = match program.find_field(class, name.as_ref().into()) {
            Some(inherited) => declared_by(program, inherited.class),
            None => suggestion(&name, fields.iter().map(|&field| program.field(field).name.as_str())),
        };
        Rejection::bad_key(key, format!("`{}` declares no field `{name}`{hint}", spelling(program, class)))
    })
}

fn declared_by(program: &Program, class: ClassId) -> String {
    format!(
        "; it inherits one from `{}`, and `class` names the type that declares the member",
        spelling(program, class)
    )
}

/// The method or constructor that a key names in the step's `class`.
pub(crate) fn method(program: &Program, step: &Step, key: &'static str) -> Result<MethodId, Rejection> {
    method_named(program, class(program, step, "class")?, key, values::text(step, key)?)
}

pub(crate) fn method_named(
    program: &Program,
    class: ClassId,
    key: &'static str,
    text: &str,
) -> Result<MethodId, Rejection> {
    let methods = program.methods(class);
    let found = choose(program, &methods, key, text)?;
    found.ok_or_else(|| {
        let name = text.split('(').next().unwrap_or_default().trim();
        let spellings: Vec<String> = methods.iter().map(|&method| method_spelling(program, method)).collect();
        let overloads =
            overload_list(program, methods.iter().copied().filter(|&it| program.name(Symbol::Method(it)) == name));
        let hint = match program.find_methods(class, name.into()).first() {
            _ if !overloads.is_empty() => format!("; it has {overloads}"),
            Some(inherited) => declared_by(program, inherited.class),
            None => suggestion(name, spellings.iter().map(|it| it.split('(').next().unwrap_or_default())),
        };
        Rejection::bad_key(key, format!("`{}` declares no method `{text}`{hint}", spelling(program, class)))
    })
}

/// The one method among some that `m` or `m(int, String)` names. Where a method is named like its class, the
/// constructor is `new C(int)`.
pub(crate) fn choose(
    program: &Program,
    methods: &[MethodId],
    key: &'static str,
    text: &str,
) -> Result<Option<MethodId>, Rejection> {
    let text = jmlaw_syntax::decode_escapes(text);
    let malformed = || Rejection::bad_key(key, format!("`{text}` is no method: write `name` or `name(int, String)`"));
    let (name, written) = match text.split_once('(') {
        Some((name, rest)) => {
            (name.trim(), Some(parameter_types(rest.trim_end().strip_suffix(')').ok_or_else(malformed)?)))
        }
        None => (text.trim(), None),
    };
    let fits = |method: MethodId, fits_type: &dyn Fn(&Type, &str) -> bool| {
        let parameters = &program.signature(method).parameters;
        let agree = |written: &Vec<String>| {
            written.len() == parameters.len() && parameters.iter().zip(written).all(|(ty, it)| fits_type(ty, it))
        };
        written.as_ref().is_none_or(agree)
    };
    let is_constructor = |method: MethodId| program.method(method).flags.contains(Flags::CONSTRUCTOR);
    let is_named = |&method: &MethodId| match name.strip_prefix("new ") {
        Some(class) => is_constructor(method) && program.name(Symbol::Method(method)) == class.trim(),
        None => program.name(Symbol::Method(method)) == name,
    };
    let named = || methods.iter().copied().filter(is_named);
    let is_exact = |ty: &Type, written: &str| type_spelling(program, ty) == written;
    let is_close = |ty: &Type, written: &str| {
        let spellings = [type_spelling(program, ty), type_spelling(program, &program.erasure(ty))];
        spellings.iter().any(|full| format!(".{full}").ends_with(&format!(".{}", written.replace('$', "."))))
    };
    let mut found: Vec<MethodId> = named().filter(|&method| fits(method, &is_exact)).collect();
    if found.is_empty() {
        found = named().filter(|&method| fits(method, &is_close)).collect();
    }
    if found.is_empty() && written.is_some() {
        found = named()
            .filter(|&method| written.as_ref().is_some_and(|written| matches_source(program, method, written)))
            .collect();
    }
    if written.is_some() && !found.iter().all(|&method| is_constructor(method)) {
        found.retain(|&method| !is_constructor(method));
    }
    match found.as_slice() {
        [] | [_] => Ok(found.pop()),
        _ => Err(Rejection::bad_key(
            key,
            format!("`{text}` is overloaded: write {}", overload_list(program, found.into_iter())),
        )),
    }
}

/// For parameter types that cannot be resolved: whether the source spells them so.
fn matches_source(program: &Program, method: MethodId, written: &[String]) -> bool {
    let own = written_types(program, method);
    own.len() == written.len()
        && own.iter().zip(written).all(|(own, other)| own.rsplit('.').next() == other.rsplit('.').next())
}

fn written_types(program: &Program, method: MethodId) -> Vec<String> {
    let variables = program.method(method).site.into_iter().flat_map(|site| program.at(site).parameter_variables());
    let types = variables.filter_map(Cursor::parent).filter_map(|declaration| match declaration.node() {
        jmlaw_syntax::Node::Declaration(parts) => {
            Some(format!("{}{}", declaration.to(parts.ty?).text(), if parts.is_varargs { "[]" } else { "" }))
        }
        _ => None,
    });
    types.flat_map(|text| parameter_types(&text)).collect()
}

/// Without type arguments, spaces or parameter names, and with `[]` for `...`.
fn parameter_types(list: &str) -> Vec<String> {
    let mut depth = 0;
    let is_outside = |character: &char| {
        depth += i32::from(*character == '<') - i32::from(*character == '>');
        depth == 0 && *character != '>'
    };
    let plain = list.chars().filter(is_outside).collect::<String>().replace("...", "[] ");
    let ty = |parameter: &str| {
        let words: Vec<&str> = parameter.split_whitespace().filter(|word| *word != "final").collect();
        let has_name = words.len() > 1 && words.last().is_some_and(|last| jmlaw_syntax::is_identifier(last));
        words[..words.len() - usize::from(has_name)].concat()
    };
    plain.split(',').map(ty).filter(|ty| !ty.is_empty()).collect()
}

fn overload_list(program: &Program, methods: impl Iterator<Item = MethodId>) -> String {
    methods.map(|method| format!("`{}`", method_spelling(program, method))).collect::<Vec<_>>().join(" or ")
}

fn type_spelling(program: &Program, ty: &Type) -> String {
    match ty {
        Type::Class(class) => {
            program.qualified_name(class.class).unwrap_or_else(|| program.class(class.class).name.to_string())
        }
        Type::Array(element) => format!("{}[]", type_spelling(program, element)),
        _ => program.show_type(ty),
    }
}

/// `name(int, a.b.C)`: how a plan names a method with these parameters, whatever overloads it has or gets.
pub(crate) fn signature_spelling(program: &Program, name: &str, parameters: &[Type]) -> String {
    let spell = |ty: &Type| type_spelling(program, &program.erasure(ty));
    let short = |full: String| {
        full.strip_prefix("java.lang.").filter(|rest| !rest.contains('.')).map_or(full.clone(), str::to_owned)
    };
    format!("{name}({})", parameters.iter().map(spell).map(short).collect::<Vec<_>>().join(", "))
}

pub(crate) fn method_spelling(program: &Program, method: MethodId) -> String {
    let (name, parameters) = (program.name(Symbol::Method(method)), &program.signature(method).parameters);
    let has_namesake = program.method(method).flags.contains(Flags::CONSTRUCTOR)
        && !program.methods_named(method.class, name).is_empty();
    let name = if has_namesake { format!("new {name}") } else { name.to_string() };
    if parameters.iter().any(|ty| program.erasure(ty).unknown_part().is_some()) {
        return format!("{name}({})", written_types(program, method).join(", "));
    }
    signature_spelling(program, &name, parameters)
}

/// The position, from 0, of the parameter of `method` that a key names.
pub(crate) fn parameter(
    program: &Program,
    step: &Step,
    key: &'static str,
    method: MethodId,
) -> Result<usize, Rejection> {
    let name = values::text(step, key)?;
    let variables = declaration(program, Symbol::Method(method))?.parameter_variables();
    let names: Vec<&str> = variables.into_iter().filter_map(Cursor::ident).map(|ident| ident.name.as_str()).collect();
    names.iter().position(|other| *other == name).ok_or_else(|| {
        let hint = suggestion(name, names.iter().copied());
        Rejection::bad_key(key, format!("`{}` has no parameter `{name}`{hint}", program.show(Symbol::Method(method))))
    })
}

/// Where the symbol's JML stands.
pub(crate) fn specifying_declaration(program: &Program, symbol: Symbol) -> Result<Cursor<'_>, Failure> {
    let why = || format!("the `.jml` file of its class does not declare `{}`", program.show(symbol));
    program.specifying_declaration(symbol).ok_or_else(|| Failure::about(program, symbol, why()))
}
