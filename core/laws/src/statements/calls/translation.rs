//! Puts a body in the terms of a call: its object, its arguments, and names that are free there.

use jmlaw_syntax::VariableKind;

use super::call::{Call, Object};
use super::inputs::{Input, Inputs};
use crate::fields;
use crate::prelude::*;
use crate::statements::expression::Expression;
use crate::statements::locals::name_of;
use crate::statements::naming::{self, is_variable_named};
use crate::statements::null_checks::is_instance_member;
use crate::statements::order::may_fail_to_unbox;
use crate::statements::qualify_name::{is_found_on, object_of};
use crate::statements::retyping::Retyping;

pub(super) struct Translation<'c, 'p> {
    pub call: &'c Call<'p>,
    pub inputs: Inputs<'p>,
    /// For each input, the variable that holds it, if one does.
    pub variables: Vec<Option<String>>,
    /// The names of the variables that the caller gains from other calls, and from this one.
    taken: Vec<String>,
    declared: Vec<String>,
    /// What stands for the nodes that are replaced whole.
    replacements: Vec<(Site, Expression)>,
    /// All changes of the body.
    pub edits: Edits,
}

impl<'c, 'p> Translation<'c, 'p> {
    pub fn new(call: &'c Call<'p>, inputs: Inputs<'p>, taken: Vec<String>) -> Result<Self, Failure> {
        let (declared, variables, replacements, edits) = Default::default();
        let mut translation = Translation { call, inputs, variables, taken, declared, replacements, edits };
        for index in 0..translation.inputs.all.len() {
            let input = &translation.inputs.all[index];
            let name = input.needs_variable.as_ref().map(|_| translation.name_for(input));
            translation.declared.extend(name.clone());
            translation.variables.push(name);
        }
        translation.rename_locals()?;
        translation.rename_labels();
        for index in 0..translation.inputs.all.len() {
            translation.put_input(index);
        }
        if let Object::Enclosing(class) = call.object {
            call.uses_of_this().into_iter().for_each(|usage| translation.put_enclosing_object(usage, class));
        }
        translation.qualify_forward_references();
        translation.call_getters();
        Ok(translation)
    }

    /// An initialiser may not use the simple name of a field that its class declares later, as a method may.
    fn qualify_forward_references(&mut self) {
        let Call { at, body, callee, .. } = *self.call;
        for name in body.descendants().filter(|&name| is_forward_reference(name, at)) {
            if !name.stands_on_object_of(callee.class) {
                self.edits.qualify(name, Type::raw(callee.class));
            }
        }
    }

    /// The getter through which the caller can read a field that it may not use.
    fn getter_for(&self, usage: Cursor) -> Option<MethodId> {
        let (at, Some(Symbol::Field(field))) = (self.call.at, usage.symbol()) else { return None };
        let is_open = |member| at.can_access(member, Some(field.class));
        let is_closed = at.program.field(field).visibility == Visibility::Private && !is_open(Symbol::Field(field));
        let is_needed =
            is_closed && is_instance_member(usage) && !usage.is_written() && at.language() == Language::Java;
        let getters = if is_needed { fields::plain_getters(at.program, field) } else { Vec::new() };
        getters.into_iter().find(|&getter| getter != self.call.callee && is_open(Symbol::Method(getter)))
    }

    fn call_getters(&mut self) {
        for usage in self.call.body.descendants().filter(|it| matches!(it.node(), Node::Select { .. })) {
            if let Some(getter) = self.getter_for(usage) {
                self.edits.replace(usage.name_place(), code![Code::name(Symbol::Method(getter)), "()"]);
            }
        }
    }

    fn name_for(&self, input: &Input) -> String {
        let after_class = || self.fresh_name(&naming::stem_for_type(self.call.at.program, &self.call.this_type()));
        input.parameter.map_or_else(after_class, |parameter| self.free_name(parameter))
    }

    /// The variable's own name, unless the caller uses that.
    fn free_name(&self, variable: Cursor) -> String {
        let name = name_of(variable);
        if self.is_used_by_caller(name) { self.fresh_name(&name) } else { name.to_string() }
    }

    /// A name that neither the caller nor the body uses.
    fn fresh_name(&self, stem: &str) -> String {
        naming::numbered(stem, |name| {
            self.is_used_by_caller(name) || self.call.method.descendants().any(|it| is_variable_named(it, name))
        })
    }

    /// A fresh name for one more variable.
    pub fn declare(&mut self, stem: &str) -> String {
        let name = self.fresh_name(stem);
        self.declared.push(name.clone());
        name
    }

    /// With those of the body that keep their names, and may stay in scope behind it.
    pub fn new_variables(self) -> Vec<String> {
        let outlives_its_statement = |variable: &Cursor| match variable.parent().map(|it| (it, it.node())) {
            Some((declaration, Node::Declaration(parts))) => {
                parts.kind == VariableKind::Pattern || self.call.statements.iter().any(|it| it.site == declaration.site)
            }
            _ => false,
        };
        let variables = self.call.body.descendants().filter(|it| matches!(it.node(), Node::Variable { .. }));
        variables.filter(outlives_its_statement).map(|it| name_of(it).to_string()).chain(self.declared).collect()
    }

    fn is_gained(&self, name: Name) -> bool {
        self.taken.iter().chain(&self.declared).any(|it| *it == *name)
    }

    fn is_used_by_caller(&self, name: Name) -> bool {
        self.is_gained(name) || naming::is_in_use(self.call.at, name)
    }

    fn rename_locals(&mut self) -> Result<(), Failure> {
        let call = self.call;
        for variable in call.body.descendants().filter(|it| matches!(it.declared(), Some(Symbol::Local(_)))) {
            let name = self.free_name(variable);
            if name != *name_of(variable) && name_of(variable) != "_" {
                for node in uses(variable.program, Symbol::Local(variable.site))?.into_iter().chain([variable]) {
                    self.edits.rename(node, &name);
                }
                self.declared.push(name);
            }
        }
        Ok(())
    }

    /// A label that stands neither around the call nor in the body.
    pub fn free_label(&self, stem: &str) -> String {
        naming::numbered(stem, |name| {
            self.call.at.ancestors().chain(self.call.body.descendants()).any(|it| is_labelled(it, name))
        })
    }

    fn rename_labels(&mut self) {
        for node in self.call.body.descendants() {
            if let Node::Labeled { label, .. } | Node::Break(Some(label)) | Node::Continue(Some(label)) = node.node()
                && self.call.at.ancestors().any(|it| is_labelled(it, label.name))
            {
                let name = self.free_label(&label.name);
                self.edits.replace(node.place_of(label.span), name);
            }
        }
    }

    pub fn held(&self, index: usize) -> Expression {
        let input = &self.inputs.all[index];
        let variable =
            |name: &String| Expression::new(code![name.as_str()], Precedence::Primary, self.variable_type(input));
        self.variables[index].as_ref().map_or_else(|| input.value(), variable)
    }

    /// The object keeps its own type, through which the caller may use its protected members.
    pub fn variable_type(&self, input: &Input) -> Type {
        let own = input.value().ty;
        let is_writable = own.class().is_some() && self.call.at.program.denotable(&own).as_ref() == Some(&own);
        if input.parameter.is_none() && is_writable { own } else { input.ty.clone() }
    }

    fn put_input(&mut self, index: usize) {
        let (value, input) = (self.held(index), &self.inputs.all[index]);
        let (ty, is_object) = (input.ty.clone(), input.parameter.is_none());
        for usage in input.uses.clone() {
            if is_object && !matches!(usage.node(), Node::This { .. }) {
                self.put_receiver(usage, value.clone());
            } else {
                self.put(usage, value.clone(), &ty);
            }
        }
    }

    fn put(&mut self, usage: Cursor, value: Expression, ty: &Type) {
        let value = if usage.is_written() { value } else { value.fitted(usage, ty, &self.call.view) };
        self.replacements.push((usage.site, value.clone()));
        value.replace(usage, &mut self.edits);
    }

    /// Writes the object before the simple name of one of its members.
    fn put_receiver(&mut self, usage: Cursor, object: Expression) {
        if let Some(getter) = self.getter_for(usage) {
            let call = code![object.operand(Precedence::Primary), ".", Code::name(Symbol::Method(getter)), "()"];
            return self.edits.replace(usage.name_place(), call);
        }
        let object = if self.needs_cast(usage, &object.ty) {
            object.converted(usage.program, &self.call.this_type())
        } else {
            object
        };
        self.edits.qualify(usage, object.operand(Precedence::Primary));
    }

    fn needs_cast(&self, usage: Cursor, object: &Type) -> bool {
        let old = self.call.this_type();
        object.class() != old.class()
            && Retyping { old: &old, new: object, view: &self.call.view }.changes_member(usage)
    }

    fn put_enclosing_object(&mut self, usage: Cursor, class: ClassId) {
        let at = self.call.at;
        let is_in_inner_class = usage.enclosing_class() != Some(self.call.callee.class);
        let mut object = object_of(at, class);
        if is_in_inner_class {
            object.code = code![Type::raw(class), ".this"];
        }
        let is_shadowed = || self.is_gained(name_of(usage)) && matches!(usage.node(), Node::Name(_));
        match usage.node() {
            Node::This { .. } if class == self.call.callee.class && at.enclosing_class() == Some(class) => {}
            Node::This { .. } => self.put(usage, object, &self.call.this_type()),
            Node::Name(_) | Node::Call { .. }
                if !is_found_on(usage, at, class)
                    || is_shadowed()
                    || is_forward_reference(usage, at)
                    || self.needs_cast(usage, &object.ty) =>
            {
                self.put_receiver(usage, object);
            }
            _ => {}
        }
    }

    /// An expression of the body, as it reads at the call.
    pub fn write(&self, node: Cursor) -> Expression {
        let node = node.without_parentheses();
        if let Some((_, replacement)) = self.replacements.iter().find(|it| it.0 == node.site) {
            return replacement.clone();
        }
        let copy = Expression::copy_with(node, self.edits.clone()).substituting(&self.call.view);
        let is_first = |site| node.program.at(site).with_parentheses().span().start == node.span().start;
        match self.replacements.iter().find(|it| is_first(it.0)) {
            Some((_, first)) => copy.beginning_with(first),
            None => copy,
        }
    }

    /// Whether evaluating an expression of the body does something, with the arguments that now stand in it.
    pub fn acts(&self, value: Cursor) -> bool {
        let holds = |input: &Input| input.uses.iter().any(|usage| value.span().contains(usage.span()));
        let may_find_null =
            |input: &Input| input.parameter.is_none() && !self.inputs.needs_null_check && input.may_be_unset();
        value.effects().observable().is_some()
            || may_fail_to_unbox(value, &self.call.signature.result)
            || self.inputs.all.iter().any(|it| holds(it) && (it.acts() || may_find_null(it)))
    }
}

/// Whether the name means a field that is not yet declared at the place, which is in an initialiser of its class.
fn is_forward_reference(name: Cursor, place: Cursor) -> bool {
    let (Node::Name(_), Some(Symbol::Field(field))) = (name.node(), name.symbol()) else { return false };
    let mut around = place.ancestors().take_while(|it| !matches!(it.node(), Node::Class(_)));
    place.enclosing_class() == Some(field.class)
        && !around.any(|it| matches!(it.node(), Node::Method(_)))
        && place.program.field(field).site.is_some_and(|site| place.program.at(site).span().end > place.span().start)
}

fn is_labelled(statement: Cursor, name: Name) -> bool {
    matches!(statement.node(), Node::Labeled { label, .. } if label.name == name)
}
