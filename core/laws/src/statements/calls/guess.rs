//! Guesses the call that some code could be the body of. Whether it is, is checked by inlining it.

use super::call::target_of;
use crate::hierarchy;
use crate::prelude::*;
use crate::statements::pieces::{is_statement, statements_of};

#[derive(Default)]
struct Guess<'p> {
    object: Option<Cursor<'p>>,
    arguments: Vec<(Site, Cursor<'p>)>,
}

/// The text that would stand for the piece: the call, or a statement that makes it.
pub(super) fn call_for(piece: &[Cursor], callee: MethodId, is_super: bool) -> Result<String, Failure> {
    let (first, program) = (piece[0], piece[0].program);
    let (method, name) = (select::declaration(program, Symbol::Method(callee))?, program.show(Symbol::Method(callee)));
    let body = hierarchy::body(method).map(statements_of).unwrap_or_default();
    let is_block = matches!(piece, [block] if matches!(block.node(), Node::Block(_)));
    let code = if is_block { statements_of(first) } else { piece.to_vec() };
    let pattern = match body.as_slice() {
        [only] if !is_statement(first) => only.children().collect(),
        _ => body,
    };
    let mut guess = Guess::default();
    pattern.iter().zip(&code).for_each(|(&pattern, &code)| guess.compare(pattern, code, callee.class));

    let argument = |parameter: Cursor| {
        let found = guess.arguments.iter().find(|it| it.0 == parameter.site).map(|it| layout::one_line(it.1));
        let why = format!(
            "this code does not show the argument for `{}` of `{name}`; give the call as `to`",
            parameter.text()
        );
        found.ok_or_else(|| Failure::at(first.place(), why))
    };
    let arguments = method.parameter_variables().map(argument).collect::<Result<Vec<_>, _>>()?.join(", ");
    let simple = program.method(callee).name;
    let is_in_scope =
        first.lookup_methods(simple).is_ok_and(|it| it.iter().any(|&it| it == callee || program.overrides(it, callee)));
    let qualifier = match guess.object {
        _ if is_super => "super.".to_owned(),
        Some(object) if !matches!(object.node(), Node::This { .. }) => format!("{}.", layout::one_line(object)),
        _ if is_in_scope => String::new(),
        _ => format!("{}.", type_path(program, callee.class)),
    };
    let call = format!("{qualifier}{simple}({arguments})");
    let returns =
        program.signature(callee).result != Type::Void && code.last().is_some_and(|last| !last.can_complete_normally());
    let statement = format!("{}{call};", if returns { "return " } else { "" });
    Ok(match is_statement(first) {
        true if is_block => format!("{{\n\t{statement}\n}}"),
        true => statement,
        false => call,
    })
}

/// `Outer.Inner`
fn type_path(program: &Program, class: ClassId) -> String {
    let mut names: Vec<&str> =
        program.class_and_outer_classes(class).map(|it| program.class(it).name.as_str()).collect();
    names.reverse();
    names.join(".")
}

impl<'p> Guess<'p> {
    fn compare(&mut self, pattern: Cursor, code: Cursor<'p>, owner: ClassId) {
        let (pattern, bare) = (pattern.without_parentheses(), code.without_parentheses());
        let (mut ours, mut theirs): (Vec<Cursor>, Vec<Cursor>) =
            (pattern.children().collect(), bare.children().collect());
        match (pattern.node(), pattern.symbol()) {
            (Node::Name(_), Some(Symbol::Local(variable))) => return self.arguments.push((variable, bare)),
            (Node::This { .. }, _) => self.object = self.object.or(Some(code)),
            _ if has_qualifier(bare) && !has_qualifier(pattern) => {
                let qualifier = theirs.remove(0);
                self.object = self.object.or(pattern.stands_on_object_of(owner).then_some(qualifier));
            }
            _ if has_qualifier(pattern) && !has_qualifier(bare) => drop(ours.remove(0)),
            _ => {}
        }
        ours.into_iter().zip(theirs).for_each(|(pattern, code)| self.compare(pattern, code, owner));
    }
}

fn has_qualifier(node: Cursor) -> bool {
    matches!(node.node(), Node::Select { .. }) || target_of(node).is_some()
}
