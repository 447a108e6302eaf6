//! Steps that name a given class, member or piece of code.

use jmlaw_model::{ClassId, Cursor, FieldId, MethodId, Program, Symbol, Visibility};

use super::{classes, code, members, ties};
use crate::edit::{layout, visibility_word};
use crate::framework::Step;

impl Step {
    pub fn on_class(law: &str, program: &Program, class: ClassId) -> Step {
        Step::new(law).with("class", classes::spelling(program, class))
    }

    pub fn on_field(law: &str, program: &Program, field: FieldId) -> Step {
        Step::on_class(law, program, field.class).with("field", program.field(field).name.as_str())
    }

    pub fn on_method(law: &str, program: &Program, method: MethodId) -> Step {
        Step::on_class(law, program, method.class).with("method", members::method_spelling(program, method))
    }

    /// Nothing for a symbol that is no class or member.
    pub fn on_symbol(law: &str, program: &Program, symbol: Symbol) -> Option<Step> {
        match symbol {
            Symbol::Class(class) => Some(Step::on_class(law, program, class)),
            Symbol::Field(field) => Some(Step::on_field(law, program, field)),
            Symbol::Method(method) => Some(Step::on_method(law, program, method)),
            _ => None,
        }
    }

    /// With `class`, the `method` or `field` that holds the node if one does, `code` and, where needed, `occurrence`.
    pub fn on_code(law: &str, node: Cursor) -> Option<Step> {
        let (program, node) = (node.program, node.without_parentheses());
        let has_name = |symbol: &Symbol| match *symbol {
            Symbol::Class(class) | Symbol::Field(FieldId { class, .. }) | Symbol::Method(MethodId { class, .. }) => {
                classes::named_around(program, class) == class
            }
            _ => false,
        };
        let holder = node.ancestors().skip(1).filter_map(Cursor::declared).find(has_name)?;
        let step = Step::on_symbol(law, program, holder)?.with("code", layout::one_line(node));
        let equal = code::matching_node(program, holder, node.tree, node.site.node);
        let position = equal.iter().position(|other| other.site == node.site)?;
        Some(if equal.len() > 1 { step.with("occurrence", position + 1) } else { step })
    }

    /// Steps that bring back calls which the program made before: those are as allowed as they were.
    pub(crate) fn restoring_calls(steps: Vec<Step>) -> Vec<Step> {
        steps.into_iter().map(|step| Step { assume: vec!["calls-are-allowed".to_owned()], ..step }).collect()
    }

    pub fn change_visibility(program: &Program, symbol: Symbol, to: Visibility) -> Option<Step> {
        let law = match symbol {
            Symbol::Class(_) => "change-class-visibility",
            Symbol::Field(_) => "change-field-visibility",
            _ => "change-method-visibility",
        };
        program.site(symbol)?;
        let step = Step::on_symbol(law, program, symbol)?.with("to", visibility_word(to));
        let tied = if let Symbol::Field(field) = symbol { ties::tied_fields(program, field) } else { Vec::new() };
        let names: Vec<String> = tied.into_iter().map(|field| program.field(field).name.to_string()).collect();
        Some(if names.is_empty() { step } else { step.with("with", crate::Value::List(names)) })
    }
}
