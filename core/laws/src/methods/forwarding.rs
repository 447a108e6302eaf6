//! Writes an override that only calls the inherited method, which may be a library's.

use jmlaw_model::contracts::Nullity;
use jmlaw_model::{Substitution, TypeVariable};

use super::facts;
use super::inheritance;
use crate::hierarchy;
use crate::prelude::*;

pub(super) fn to_super(program: &Program, inherited: MethodId, class: ClassId) -> Code {
    let (info, signature) = (program.method(inherited), program.member_signature(inherited, class));
    let names = parameter_names(program, inherited);
    let marks = nullity_marks(program, inherited, class);
    let parameter = |(index, ty): (usize, &Type)| match ty {
        Type::Array(element) if info.flags.contains(Flags::VARARGS) && index + 1 == names.len() => {
            code![marks[index].clone(), Type::clone(element), "... ", names[index].as_str()]
        }
        _ => code![marks[index].clone(), ty.clone(), " ", names[index].as_str()],
    };
    let (type_parameters, substitution) = type_parameters(program, inherited, class);
    let visibility = if info.visibility == Visibility::Package {
        String::new()
    } else {
        format!("{} ", select::visibility_word(info.visibility))
    };
    let header = code![
        visibility,
        if program.class(class).is_interface() { "default " } else { "" },
        marks[names.len()].clone(),
        type_parameters,
        signature.result.clone(),
        format!(" {}(", info.name),
        Code::join(signature.parameters.iter().enumerate().map(parameter), ", "),
        if signature.throws.is_empty() { ")" } else { ") throws " },
        Code::join(signature.throws.iter().cloned(), ", "),
    ];
    let through = program.direct_superclasses(class).find(|&it| program.is_subclass(it, inherited.class));
    let qualifier = through.filter(|&it| program.class(it).is_interface()).map(|it| code![Type::raw(it), "."]);
    let call = code![
        qualifier.unwrap_or_default(),
        "super.",
        Code::name(Symbol::Method(inherited)),
        "(",
        names.join(", "),
        ");"
    ];
    let body = code![if signature.result == Type::Void { "" } else { "return " }, call].block();
    code!["@Override\n", header.substituting(substitution), " ", body]
}

fn parameter_names(program: &Program, method: MethodId) -> Vec<String> {
    let written = facts::parameters(program, method).into_iter().filter_map(Cursor::ident);
    match (program.method(method).site, program.signature(method).parameters.len()) {
        (Some(_), _) => written.map(|ident| ident.name.to_string()).collect(),
        (None, 1) => vec!["value".to_owned()],
        (None, count) => (1..=count).map(|number| format!("value{number}")).collect(),
    }
}

/// For each parameter, then for the result: the modifier that gives it the inherited nullity in `class`.
fn nullity_marks(program: &Program, method: MethodId, class: ClassId) -> Vec<Code> {
    let signature = program.signature(method);
    let nullities = if program.method(method).site.is_some() {
        inheritance::nullities(program, method)
    } else {
        let of_library = |ty: &Type| (!ty.is_primitive() && *ty != Type::Void).then_some(Nullity::Nullable);
        let result = of_library(&signature.result).filter(|_| program.method(method).name != "toString");
        signature.parameters.iter().map(of_library).chain([result]).collect()
    };
    let mark = |nullity: Nullity| code![Code::jml_block(code![nullity.keyword()]), " "];
    nullities
        .into_iter()
        .map(|nullity| nullity.filter(|&it| it != program.default_nullity(class)).map(mark).unwrap_or_default())
        .collect()
}

/// `<T extends U> `, and what spells the override's own type variables, which no program knows yet.
fn type_parameters(program: &Program, method: MethodId, class: ClassId) -> (Code, Substitution) {
    let names = &program.method(method).type_parameters;
    let is_raw = !program.class(method.class).type_parameters.is_empty()
        && program.as_super(&program.this_type(class), method.class).is_none_or(|ty| ty.arguments().is_empty());
    if names.is_empty() || is_raw {
        return Default::default();
    }
    let free = |mut name: Name| {
        while program.class(class).type_parameters.contains(&name) {
            name = Name::from(&format!("{name}2"));
        }
        Type::Jml(name)
    };
    let own: Substitution =
        (0..).zip(names).map(|(index, &name)| (TypeVariable::OfMethod(method, index), free(name))).collect();
    let downwards = hierarchy::substitution_down(program, method.class, class);
    let declare = |(variable, spelling): &(TypeVariable, Type)| {
        let mut bounds: Vec<Type> =
            program.bounds(*variable).iter().map(|bound| bound.substitute(&downwards)).collect();
        if bounds == [Type::object()] {
            bounds.clear();
        }
        code![spelling.clone(), if bounds.is_empty() { "" } else { " extends " }, Code::join(bounds, " & ")]
    };
    (code!["<", Code::join(own.iter().map(declare), ", "), "> "], own)
}
