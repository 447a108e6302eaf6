//! Carries a method's code and contract into a class above or below its own, and what must hold for that.

use jmlaw_model::{Substitution, TypeVariable};

use super::adaptation::{Adaptation, free_name};
use super::cases::{self, Guarding};
use super::facts::{code_of, declaration, name, parameters, super_of};
use crate::hierarchy;
use crate::prelude::*;

/// The edits and type arguments that make copies of a method's parts mean in another class what they meant.
pub(super) struct Transfer {
    pub edits: Edits,
    pub substitution: Substitution,
}

/// What the type variables of the method's class are in a class above or below it.
pub(super) fn substitution(program: &Program, method: MethodId, class: ClassId) -> Substitution {
    hierarchy::substitution_between(program, method.class, class)
}

impl Transfer {
    /// For a copy of the whole method in `class`.
    pub fn into_class(program: &Program, method: MethodId, class: ClassId) -> Transfer {
        Transfer::whole(&Adaptation { program, method, to: class, says_super: true })
    }

    /// The same, with a cast of `this` in place of `super` where that reaches the member too.
    pub fn without_super(program: &Program, method: MethodId, class: ClassId) -> Transfer {
        Transfer::whole(&Adaptation { program, method, to: class, says_super: false })
    }

    fn whole(adaptation: &Adaptation) -> Transfer {
        let (mut edits, substitution) =
            (adaptation.edits(), substitution(adaptation.program, adaptation.method, adaptation.to));
        adaptation.avoid_capture(&substitution, &mut edits);
        Transfer { edits, substitution }
    }

    /// For copies of the method's body or cases inside `host`, whose parameters they then name. `intent` is the
    /// law's own edits.
    pub fn between(
        program: &Program,
        method: MethodId,
        host: MethodId,
        intent: &mut Edits,
    ) -> Result<Transfer, Failure> {
        declaration(program, host)?;
        let edits = Adaptation { program, method, to: host.class, says_super: true }.edits();
        let mut transfer = Transfer { edits, substitution: substitution(program, method, host.class) };
        let variables = 0..program.method(method).type_parameters.len() as u16;
        let own = |index| (TypeVariable::OfMethod(method, index), Type::Variable(TypeVariable::OfMethod(host, index)));
        transfer.substitution.extend(variables.map(own));

        let pairs: Vec<(Cursor, Cursor)> =
            parameters(program, method).into_iter().zip(parameters(program, host)).collect();
        pairs.iter().for_each(|(old, new)| intent.redirect(Symbol::Local(old.site), Symbol::Local(new.site)));
        let spelling = |node: Cursor| node.ident().map(|ident| ident.name);
        let is_parameter = |name: Name| pairs.iter().any(|(_, new)| spelling(*new) == Some(name));
        for node in code_of(program, method).filter(|it| matches!(it.node(), Node::Name(_) | Node::Variable { .. })) {
            let (Some(old), Some(symbol)) = (spelling(node), node.declared().or_else(|| node.symbol())) else {
                continue;
            };
            match (pairs.iter().find(|(old, _)| symbol == Symbol::Local(old.site)), symbol) {
                (Some(&(_, new)), _) => spelling(new)
                    .filter(|&new| new != old)
                    .into_iter()
                    .for_each(|new| transfer.edits.rename(node, &new)),
                (None, Symbol::Local(_)) if is_parameter(old) => {
                    transfer.edits.rename(node, &free_name(program, method, old, is_parameter))
                }
                (None, Symbol::Field(field))
                    if is_parameter(old) && node.receiver() == Some(Receiver::Enclosing(method.class)) =>
                {
                    let is_static = program.field(field).flags.contains(Flags::STATIC);
                    transfer.edits.take_within(node.place());
                    transfer.edits.qualify(node, if is_static { code![Type::raw(field.class)] } else { code!["this"] });
                }
                _ => {}
            }
        }
        Ok(transfer)
    }

    pub fn case(&self, case: Option<Cursor>, guarding: Guarding) -> Code {
        cases::written(case, guarding, &self.edits).substituting(self.substitution.clone())
    }

    /// The statements of a block, or a statement, in braces.
    pub fn block(&self, statements: Cursor) -> Code {
        Code::copy_statements(statements, self.edits.clone()).block().substituting(self.substitution.clone())
    }

    pub fn without_javadoc(&self, declaration: Cursor) -> Code {
        let own = layout::with_modifiers(declaration);
        let span =
            cases::span(declaration).map_or(own, |it| layout::with_whole_comments(declaration.tree, it).cover(own));
        Code::copy_span(declaration, span, self.edits.clone()).substituting(self.substitution.clone())
    }

    pub fn member(&self, declaration: Cursor) -> Code {
        Code::copy_member(declaration, self.edits.clone()).substituting(self.substitution.clone())
    }
}

fn is_super_of(node: Cursor, class: ClassId) -> bool {
    matches!(node.node(), Node::Super { .. }) && node.symbol() == Some(Symbol::Class(class))
}

/// Whether the node is the `super` of a `super.a` whose field a copy in `class` reaches too.
fn keeps_its_field(node: Cursor, class: ClassId) -> bool {
    let (program, Node::Super { qualifier: None }) = (node.program, node.node()) else { return false };
    let Some(symbol @ Symbol::Field(field)) = node.parent().and_then(Cursor::symbol) else { return false };
    field.class == class
        || program.superclass(class).and_then(|above| program.find_field(above, program.name(symbol))) == Some(field)
}

/// The code does not say `super` of `class`, but before a field that it reaches in `to` as well.
pub(super) fn lacks_super<'p>(
    code: impl IntoIterator<Item = Cursor<'p>>,
    class: ClassId,
    to: ClassId,
) -> Result<(), Failure> {
    let is_lost = |&node: &Cursor| is_super_of(node, class) && !keeps_its_field(node, to);
    code.into_iter().flat_map(Cursor::descendants).find(is_lost).map_or(Ok(()), |node| {
        let failure = Failure::at(node.place(), "`super` would name another class where this code goes");
        Err(node.parent().into_iter().fold(failure, inlining_super))
    })
}

/// Where the use is a call through `super`, inlining it removes the failure.
pub(super) fn inlining_super(failure: Failure, usage: Cursor) -> Failure {
    let is_call = matches!(usage.node(), Node::Call { .. }) && usage.language() == Language::Java;
    let inline = (is_call && super_of(usage).is_some()).then(|| Step::on_code("inline-super-call", usage));
    inline.flatten().into_iter().fold(failure, Failure::prepare_with)
}

/// The method reaches the members of its class only through a cast, so that it can stand in the superclass.
pub(super) fn this_is_cast(program: &Program, method: MethodId) -> Result<(), Failure> {
    let nodes = select::declarations(program, Symbol::Method(method)).into_iter();
    let mut uncast = nodes.flat_map(|node| crate::statements::uses_that_need_cast(node, method.class));
    let is_own_call = |usage: &Cursor| {
        let member = if matches!(usage.node(), Node::This { .. }) {
            usage.parent().filter(|it| it.receiver() == Some(Receiver::Written(usage.site)))
        } else {
            Some(*usage)
        };
        member.and_then(Cursor::symbol) == Some(Symbol::Method(method))
    };
    uncast.find(|usage| !is_own_call(usage)).map_or(Ok(()), |usage| {
        let (text, class) = (program.text(usage.name_place()), program.show(Symbol::Class(method.class)));
        let why = format!("`{text}` needs `this` to be a `{class}`, and there is no cast that says so");
        Err(Failure::at(usage.name_place(), why).prepare_with(Step::on_method("cast-this", program, method)))
    })
}

/// Either both classes have a `.jml` file, or the method's contract does not depend on one.
pub(super) fn specification_files_agree(program: &Program, method: MethodId, class: ClassId) -> Result<(), Failure> {
    let has_file = |class| program.twin(Symbol::Class(class)).is_some();
    let has_twin = program.twin(Symbol::Method(method)).is_some();
    let has_jml = |node: Cursor| {
        node.language() == Language::Jml
            || node.node().modifiers().is_some_and(|it| it.words.iter().any(|it| it.is_jml))
    };
    let [own, other] = [method.class, class].map(|class| program.show(Symbol::Class(class)));
    let why = match (has_file(method.class), has_file(class)) {
        (true, false) if has_twin || code_of(program, method).any(has_jml) => {
            format!("`{own}` has a `.jml` file, and `{other}` has none")
        }
        (false, true) if code_of(program, method).any(has_jml) => {
            format!("`{other}` has a `.jml` file, which would replace it")
        }
        _ => return Ok(()),
    };
    Err(Failure::about(
        program,
        Symbol::Method(method),
        format!("the contract of `{}` cannot follow it: {why}", name(program, method)),
    ))
}

/// Writes a copy of the method into `class`, and one of its twin into the `.jml` file of that.
pub(super) fn copy_into(
    program: &Program,
    method: MethodId,
    class: ClassId,
    mut transfer: Transfer,
    edits: &mut Edits,
) -> Result<(), Failure> {
    let is_pure_class = |class| {
        program.class_and_outer_classes(class).any(|it| program.jml_modifier(Symbol::Class(it), "pure").is_some())
    };
    let is_marked = program.written_purity(method).is_some();
    if is_pure_class(class) && !program.is_pure(method) {
        let why = format!(
            "`{}` is not pure, and `{}` is a pure class",
            name(program, method),
            program.show(Symbol::Class(class))
        );
        return Err(Failure::about(program, Symbol::Method(method), why));
    }
    if is_pure_class(method.class) && !is_pure_class(class) && !is_marked {
        transfer.edits.add_jml_modifier(cases::holder(program, method)?, "pure");
    }
    for (node, host) in select::declarations(program, Symbol::Method(method))
        .into_iter()
        .zip(select::declarations(program, Symbol::Class(class)))
    {
        edits.insert_member(host, Slot::Method, transfer.member(node));
    }
    Ok(())
}

/// Points the Javadoc links that would no longer find the method at the first of the classes that have it.
pub(super) fn relink(
    program: &Program,
    method: MethodId,
    classes: &[ClassId],
    edits: &mut Edits,
) -> Result<(), Failure> {
    let first = classes
        .iter()
        .find(|&&class| program.qualified_name(class).is_some())
        .filter(|_| program.overridden(method).is_empty());
    first.map_or(Ok(()), |&class| hierarchy::relink(program, Symbol::Method(method), class, edits))
}

pub(super) fn remove(program: &Program, method: MethodId, edits: &mut Edits) {
    select::declarations(program, Symbol::Method(method)).into_iter().for_each(|node| edits.remove_member(node));
}

/// A step on the method as `class` will declare it.
pub(crate) fn step_in(law: &str, program: &Program, method: MethodId, class: ClassId) -> Step {
    let substitution = substitution(program, method, class);
    let parameters = program.signature(method).map(|ty| ty.substitute(&substitution)).parameters;
    let spelling = if substitution.is_empty() {
        select::method_spelling(program, method)
    } else {
        select::signature_spelling(program, &program.method(method).name, &parameters)
    };
    Step::on_class(law, program, class).with("method", spelling)
}
