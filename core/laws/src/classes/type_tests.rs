//! How a running program can tell which supertypes an object has.

use jmlaw_model::TypeVariable;
use jmlaw_syntax::VariableKind;

use crate::prelude::*;

/// Code that checks at run time whether a value has a certain type.
struct Test<'p> {
    node: Cursor<'p>,
    /// What is known of the value beforehand.
    operand: Type,
    kind: Kind,
}

#[derive(PartialEq)]
enum Kind {
    OnObject,
    OnArray,
    /// A cast that javac adds.
    Unchecked,
    /// What an array does with a new element.
    Store,
}

impl<'p> Test<'p> {
    fn unchecked(node: Cursor<'p>) -> Test<'p> {
        Test { node, operand: Type::object(), kind: Kind::Unchecked }
    }

    /// Whether an object of `class` may get here, and is not known to be a `supertype`.
    fn may_see(&self, class: ClassId, supertype: ClassId, differences: &[(ClassId, ClassId)]) -> bool {
        let program = self.node.program;
        match program.erasure(&self.operand) {
            Type::Class(ty) => {
                // An object gets into a type that it has on one side only through a test for that type.
                !program.is_subclass(ty.class, supertype)
                    && !differences.contains(&(class, ty.class))
                    && (program.is_subclass(class, ty.class) || program.class(ty.class).is_interface())
            }
            ty => !matches!(ty, Type::Null | Type::Primitive(_)),
        }
    }
}

/// Each pair is a class, and a supertype that its objects gain or lose.
pub(super) fn no_type_test(program: &Program, differences: &[(ClassId, ClassId)]) -> Result<(), Failure> {
    let mut differences = differences.to_vec();
    differences.sort_by_key(|&(_, supertype)| program.qualified_name(supertype));
    for group in differences.chunk_by(|one, other| one.1 == other.1) {
        let supertype = group[0].1;
        let is_open = program.class(supertype).site.is_none() && !is_never_tested(program, supertype);
        let tests = if is_open { Vec::new() } else { tests_for(program, supertype)? };
        for &(class, _) in group {
            let [own, other] = [class, supertype].map(|class| program.show(Symbol::Class(class)));
            let has_objects = can_have_objects(program, class);
            if is_open && has_objects {
                let why = format!("a library may test whether a `{own}` is a `{other}`");
                return Err(Failure::about(program, Symbol::Class(class), why));
            }
            let is_met = |test: &&Test| has_objects || test.kind == Kind::OnArray && has_arrays(program, class);
            if let Some(test) = tests.iter().filter(|test| test.may_see(class, supertype, &differences)).find(is_met) {
                let why = match test.kind {
                    Kind::Store => {
                        format!("this array takes only objects of `{other}`, and a `{own}` may be put in it")
                    }
                    Kind::Unchecked => format!("javac casts what this gives to `{other}`, and it may be a `{own}`"),
                    _ => format!("this tests for `{other}`, and would give another answer for a `{own}`"),
                };
                return Err(Failure::at(test.node.place(), why));
            }
        }
    }
    Ok(())
}

fn can_have_objects(program: &Program, class: ClassId) -> bool {
    !program.class(class).flags.contains(Flags::ABSTRACT)
        || program.functional_method(class).is_some()
        || program.open_to_extension(class).is_some()
}

fn is_element_type(mention: Cursor) -> bool {
    mention.parent().is_some_and(|outer| matches!(outer.node(), Node::ArrayType { .. } | Node::NewArray { .. }))
}

pub(super) fn has_arrays(program: &Program, class: ClassId) -> bool {
    let creates = |mention: Cursor| {
        let mut code = mention.member().descendants();
        is_element_type(mention)
            && code.any(|node| {
                matches!(node.node(), Node::NewArray { .. } | Node::ArrayInit(_))
                    && node.ty().any(&mut |part| part.class() == Some(class))
            })
    };
    uses(program, Symbol::Class(class)).map_or(true, |mentions| mentions.into_iter().any(creates))
}

/// Libraries ask for these only by a parameter's type.
fn is_never_tested(program: &Program, library_type: ClassId) -> bool {
    let name = program.qualified_name(library_type).unwrap_or_default();
    name.starts_with("java.util.function.")
        || ["java.lang.Runnable", "java.util.concurrent.Callable", "java.util.Comparator"].contains(&name.as_str())
}

fn tests_for(program: &Program, class: ClassId) -> Result<Vec<Test<'_>>, Failure> {
    let mentions = uses(program, Symbol::Class(class))?;
    let mut tests: Vec<Test> = mentions.iter().flat_map(|&mention| written_tests(mention, class)).collect();
    let mut members: Vec<Cursor> = mentions.into_iter().map(Cursor::member).collect();
    members.dedup_by_key(|member| member.site);
    members.retain(|member| !matches!(member.node(), Node::Class(_)));
    let code = members.into_iter().flat_map(Cursor::descendants).filter(|node| node.language() == Language::Java);
    tests.extend(code.filter_map(|node| inferred_cast(node, class).or_else(|| widened_array(node, class))));
    Ok(tests)
}

/// The tests that a mention of `class`, or of a type variable that it bounds, is part of.
fn written_tests(mention: Cursor<'_>, class: ClassId) -> Vec<Test<'_>> {
    let is_wrapper = |outer: &Cursor| match outer.node() {
        Node::GenericType { base, .. } => outer.to(*base).span().contains(mention.span()),
        Node::RecordPattern { ty, .. } => outer.to(*ty).span().contains(mention.span()),
        Node::ArrayType { .. } | Node::AnnotatedType { .. } | Node::UnionType(_) | Node::IntersectionType(_) => true,
        Node::Declaration(parts) => matches!(parts.kind, VariableKind::Pattern | VariableKind::Caught),
        _ => false,
    };
    let Some(node) = mention.ancestors().skip(1).find(|outer| !is_wrapper(outer)) else { return Vec::new() };
    let holds_mention = |part| node.to(part).span().contains(mention.span());
    let operand = match node.node() {
        Node::InstanceOf { operand, .. } | Node::Cast { operand, .. } => {
            (!holds_mention(*operand)).then(|| node.to(*operand).ty())
        }
        Node::RecordPattern { components, .. } => {
            let position = components.iter().position(|&it| holds_mention(it));
            let accessor = position.and_then(|it| node.implicit_uses().into_iter().nth(it)?.ok());
            Some(accessor.map_or_else(Type::object, |it| node.program.signature(it).result.clone()))
        }
        Node::Catch { .. } | Node::Case { .. } | Node::Builtin { .. } => Some(Type::object()),
        Node::ClassLiteral { .. } => {
            let is_only_described = node.parent().and_then(Cursor::ident).is_some_and(|it| it.name.starts_with("get"));
            (!is_only_described).then(Type::object)
        }
        Node::TypeParameter { .. } => {
            let scope = node.parent().into_iter().flat_map(Cursor::descendants);
            let is_use = |it: &Cursor| it.span().start > node.span().end && it.symbol() == node.declared();
            return scope.filter(is_use).flat_map(|variable| written_tests(variable, class)).collect();
        }
        _ => return unchecked_cast(mention, class).into_iter().collect(),
    };
    let kind = if is_element_type(mention) { Kind::OnArray } else { Kind::OnObject };
    operand.map(|operand| Test { node, operand, kind }).into_iter().collect()
}

/// `(List<C>) value`: javac tests each element that is then read.
fn unchecked_cast(mention: Cursor<'_>, class: ClassId) -> Option<Test<'_>> {
    let brings_class = |outer: &Cursor| {
        matches!(*outer.node(), Node::Cast { ty, operand }
            if outer.to(ty).span().contains(mention.span())
                && !outer.to(operand).ty().any(&mut |part| part.class() == Some(class)))
    };
    mention.ancestors().find(brings_class).map(Test::unchecked)
}

/// `C c = get()` with `<T> T get()`: javac casts the result, which no argument vouches for.
fn inferred_cast(call: Cursor<'_>, class: ClassId) -> Option<Test<'_>> {
    let (Node::Call { .. }, Some(Symbol::Method(callee))) = (call.node(), call.symbol()) else { return None };
    let signature = call.program.signature(callee);
    let is_free = matches!(signature.result, Type::Variable(TypeVariable::OfMethod(..)))
        && !signature.parameters.iter().any(|ty| ty.any(&mut |part| *part == signature.result));
    (is_free && call.ty().class() == Some(class)).then(|| Test::unchecked(call))
}

/// An array of the class tests what is stored in it, also where it is seen as an array of a wider type.
fn widened_array(node: Cursor<'_>, class: ClassId) -> Option<Test<'_>> {
    let program = node.program;
    let is_array = matches!(node.node(), Node::NewArray { .. } | Node::Name(_))
        && program.erasure(&node.ty()) == Type::array(Type::raw(class));
    let Type::Array(element) = is_array.then(|| node.expected_type())?? else { return None };
    let stores = |code: Cursor| code.descendants().any(|it| matches!(it.node(), Node::Index { .. }) && it.is_written());
    let user = node.parent()?;
    let may_be_filled = matches!(user.node(), Node::Variable { .. } | Node::Assign { .. })
        || user.symbol().and_then(|callee| program.site(callee)).is_some_and(|site| stores(program.at(site)));
    may_be_filled.then(|| Test { node, operand: Type::clone(&element), kind: Kind::Store })
}
