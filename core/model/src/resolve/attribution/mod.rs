//! One pass over a member, which records what each node means and what javac would reject.

mod calls;
mod contracts;
mod creation;
mod declarations;
mod expressions;
mod inference;
mod labels;
mod lambdas;
mod links;
mod names;
mod operands;
mod operators;
mod overloads;
mod references;
mod restrictions;
mod specificity;
mod statements;
mod switches;
mod written_types;

use jmlaw_syntax::Language;

pub(super) use written_types::may_be_type;

use super::{Answers, Receiver};
use crate::{ClassId, Cursor, MethodId, Problem, ProblemKind, Program, Symbol, Type, Unknown};
use names::Qualifier;
use operands::Operand;

pub(super) fn attribute(member: Cursor) -> Answers {
    let mut attribution = Attribution::new(member.program);
    attribution.member(member);
    attribution.answers
}

/// The classes whose members can be selected from what stands before a dot; absent if that is not known.
pub(super) fn receiver_classes(receiver: Cursor) -> Option<Vec<ClassId>> {
    let mut attribution = Attribution::new(receiver.program);
    let (Qualifier::Value(ty) | Qualifier::Super(ty) | Qualifier::Type(ty)) = attribution.qualifier(receiver) else {
        return None;
    };
    receiver.program.check_supertypes(&ty).ok()?;
    let class = |owner: Type| owner.class().or(matches!(owner, Type::Array(_)).then(ClassId::object));
    let owners =
        Some(attribution.member_owners(&ty)).filter(|it| !it.is_empty() && attribution.answers.problems.is_empty())?;
    owners.into_iter().map(class).collect()
}

struct Attribution<'p> {
    program: &'p Program,
    answers: Answers,
    /// The result type of the member, if it is a method.
    result: Option<Type>,
    /// The results of the lambdas being attributed, innermost last.
    returned: Vec<Vec<Operand<'p>>>,
    /// The same for switch expressions.
    yielded: Vec<Vec<Operand<'p>>>,
    /// How many inference variables have been made: each has its own number, so inferences can be joined.
    inference_variables: u32,
}

impl Attribution<'_> {
    fn new(program: &Program) -> Attribution<'_> {
        let answers = Answers::default();
        Attribution {
            program,
            answers,
            result: None,
            returned: Vec::new(),
            yielded: Vec::new(),
            inference_variables: 0,
        }
    }

    fn bind(&mut self, at: Cursor, symbol: Symbol) {
        self.answers.bindings.insert(at.site.node, Ok(symbol));
    }

    fn bind_member(&mut self, at: Cursor, member: Symbol, receiver: Receiver, through: Option<ClassId>) {
        self.bind(at, member);
        self.answers.receivers.insert(at.site.node, (receiver, through));
    }

    fn use_implicitly(&mut self, at: Cursor, method: Result<MethodId, Unknown>) {
        self.answers.implicit_uses.entry(at.site.node).or_default().push(method);
    }

    fn typed(&mut self, at: Cursor, ty: Type) -> Type {
        self.answers.types.insert(at.site.node, ty.clone());
        ty
    }

    /// Leaves the node without a meaning, for want of knowledge.
    fn give_up(&mut self, at: Cursor, reason: Unknown) -> Type {
        self.answers.bindings.insert(at.site.node, Err(reason.clone()));
        self.typed(at, Type::Unknown(reason))
    }

    /// Leaves the node without a meaning, because it has none.
    fn reject(&mut self, at: Cursor, kind: ProblemKind, message: String) -> Type {
        let reason = Unknown(message.as_str().into());
        self.report(at, kind, message);
        self.give_up(at, reason)
    }

    /// javac does not read Javadoc.
    fn report(&mut self, at: Cursor, kind: ProblemKind, message: String) {
        if at.language() != Language::Javadoc {
            self.answers.problems.push(Problem { site: at.site, kind, message });
        }
    }

    fn mistyped(&mut self, at: Cursor, message: String) -> Type {
        let ty = Type::unknown(message.as_str());
        self.report(at, ProblemKind::IncompatibleTypes, message);
        ty
    }

    fn report_inaccessible(&mut self, at: Cursor, symbol: Symbol) {
        let message = format!("`{}` is not accessible here", self.program.show(symbol));
        self.report(at, ProblemKind::Inaccessible(symbol), message);
    }

    fn report_no_instance(&mut self, at: Cursor, symbol: Symbol) {
        let message = format!("`{}` needs an object, and there is none here", self.program.show(symbol));
        self.report(at, ProblemKind::NoInstance, message);
    }

    fn show(&self, ty: &Type) -> String {
        self.program.show_type(ty)
    }
}
