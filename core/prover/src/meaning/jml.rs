//! JML's own expressions: `\old`, `\result`, quantifiers, model fields and locations.

use jmlaw_model::contracts::{FlatCase, Nullity};
use jmlaw_model::{Cursor, FieldId, Program, Symbol, Type};
use jmlaw_syntax::{ClauseKind, Node};

use super::calls::CALL_DEPTH_LIMIT;
use super::outside::is_open;
use super::values::Kind;
use super::{Evaluator, type_of};
use crate::Claim;
use crate::logic::{Function, Sort, Term};

pub(super) fn is_old(node: Cursor) -> bool {
    matches!(node.node(), Node::Builtin { keyword, label: None, .. }
        if keyword.name == "\\old" || keyword.name == "\\pre")
}

impl Evaluator<'_> {
    pub fn case_precondition(&mut self, program: &Program, case: &FlatCase) -> Claim {
        let arguments = Claim::total(self.non_null_arguments(program, case.method));
        arguments.and(&Claim::all(case.predicates(ClauseKind::Requires).into_iter().map(|it| self.claim(it))))
    }

    pub(super) fn builtin(&mut self, at: Cursor) -> Option<Term> {
        let Node::Builtin { keyword, arguments, .. } = at.node() else { return None };
        match arguments.as_slice() {
            [] if keyword.name == "\\result" => Some(self.frame.result.clone()),
            [operand] if is_old(at) => Some(self.on_entry(|evaluator| evaluator.value(at.to(*operand)))),
            [operand] if keyword.name == "\\nonnullelements" && matches!(type_of(at.to(*operand)), Type::Array(_)) => {
                let array = self.value(at.to(*operand));
                Some(self.holds_no_null(&array, &type_of(at.to(*operand))))
            }
            [operand] if keyword.name == "\\fresh" || keyword.name == "\\nonnullelements" => {
                let is_object = self.value(at.to(*operand)).as_boolean();
                Some(is_object.and(&self.uninterpreted(at, "value", Sort::Boolean)))
            }
            _ => None,
        }
    }

    /// What `non_null` says of a value of the type now: of an array of references, `\nonnullelements`.
    pub fn holds_no_null(&self, value: &Term, ty: &Type) -> Term {
        if !ty.is_array_of_references() {
            return value.as_boolean();
        }
        let elements = Function::new(
            format!("non-null elements in {:?}", self.heaps.since_elements_changed(self.state.heap)),
            Sort::Boolean,
        );
        value.as_boolean().and(&elements.approximate().of([value.clone()]))
    }

    /// The same, for the argument at this position on entry.
    pub fn argument_holds_no_null(&mut self, position: usize, ty: &Type) -> Term {
        self.in_heap(self.frame.entry, |it| it.holds_no_null(&it.frame.arguments[position], ty))
    }

    /// The value of a variable that an `old` clause declares.
    pub(super) fn old_variable(&mut self, variable: Cursor) -> Option<Term> {
        let Node::Variable { init: Some(init), .. } = variable.node() else { return None };
        let is_bound = variable.parent()?.parent()?.clause_kind()? == ClauseKind::Binding;
        (is_bound && self.call_depth <= CALL_DEPTH_LIMIT).then(|| {
            let (this, arguments) = (self.frame.this.clone(), self.frame.arguments.clone());
            let value = |evaluator: &mut Self| evaluator.value_as(variable.to(*init), &type_of(variable));
            self.on_entry(|evaluator| evaluator.in_frame(&this, &arguments, value))
        })
    }

    fn on_entry(&mut self, evaluate: impl FnOnce(&mut Self) -> Term) -> Term {
        let old = self.in_heap(self.frame.entry, |evaluator| evaluator.observe(evaluate));
        self.require(&old.defined);
        if old.defined.is_closed() {
            self.defined_on_entry = self.defined_on_entry.and(&old.defined);
        }
        old.value
    }

    pub(super) fn quantified(&mut self, at: Cursor) -> Option<Term> {
        let Node::Quantified { keyword, declarations, range, body, .. } = at.node() else { return None };
        let parts = declarations.iter().flat_map(|&declaration| at.to(declaration).children());
        let variables: Vec<_> = parts.filter(|part| matches!(part.node(), Node::Variable { .. })).collect();
        let is_existential = match keyword.name.as_str() {
            "\\let" => return self.let_expression(&variables, at.to(*body)),
            "\\forall" => false,
            "\\exists" => true,
            _ => return None,
        };
        let outer = self.quantifier_depth;
        let inner =
            u8::try_from(usize::from(outer) + variables.len()).ok().filter(|&it| it <= Term::MAX_QUANTIFIER_DEPTH)?;
        self.quantifier_depth = inner;
        let domain =
            Term::all(variables.iter().zip(outer..).map(|(&variable, level)| self.bind_to_level(variable, level)));
        let instance = self.observe(|evaluator| {
            let range = range.map_or(Term::truth(true), |range| evaluator.condition(at.to(range)));
            let holds = |it: &mut Self| it.condition(at.to(*body)).equals(&Term::truth(!is_existential));
            evaluator.branch(&range, holds, |_| Term::truth(true))
        });
        self.quantifier_depth = outer;
        let close = |term: &Term| (outer..inner).rfold(domain.implies(term), |body, level| Term::for_all(level, body));
        self.require(&close(&instance.defined));
        self.defined_on_entry = self.defined_on_entry.and(&instance.defined_on_entry);
        Some(close(&instance.value).equals(&Term::truth(!is_existential)))
    }

    /// Gives the condition under which the bound integer is a value of the variable's type.
    fn bind_to_level(&mut self, variable: Cursor, level: u8) -> Term {
        let (ty, bound) = (type_of(variable), Term::bound(level));
        let kind = Kind::of(&ty);
        self.bind(variable, if kind == Kind::Boolean { bound.as_boolean() } else { bound.clone() });
        let may_be_null = variable.program.nullity(Symbol::Local(variable.site)) == Some(Nullity::Nullable);
        match (kind, kind.sort()) {
            (_, Sort::Integer(Some(range))) => bound.within(range),
            (Kind::Reference | Kind::Other, _) if may_be_null => {
                bound.as_boolean().implies(&self.is_instance(&bound, &ty))
            }
            (Kind::Reference | Kind::Other, _) => self.is_instance(&bound, &ty),
            _ => Term::truth(true),
        }
    }

    fn let_expression(&mut self, variables: &[Cursor], body: Cursor) -> Option<Term> {
        for &variable in variables {
            let Node::Variable { init, .. } = variable.node() else { return None };
            let value = self.value_as(variable.to((*init)?), &type_of(variable));
            self.bind(variable, value);
        }
        Some(self.value(body))
    }

    /// Its definition, if all objects that the use may reach have the same one.
    pub(super) fn model_field(&mut self, name: Cursor, field: FieldId, object: &Term) -> Term {
        let program = name.program;
        let ty = program.erasure(program.field_type(field));
        let class = name.receiver_class().unwrap_or(field.class);
        let definition = program.represents(class, field).filter(|clause| {
            let shares =
                |it| !is_open(program, it) && program.represents(it, field).is_some_and(|it| it.site == clause.site);
            clause.clause_kind() == Some(ClauseKind::Represents)
                && program.class_and_subclasses(class).into_iter().all(shares)
        });
        match definition.and_then(Cursor::predicate).filter(|_| self.call_depth < CALL_DEPTH_LIMIT) {
            Some(definition) => self.in_frame(object, &[], |evaluator| evaluator.value_as(definition, &ty)),
            None => {
                let key = format!("{} in {:?}", self.key(program, Symbol::Field(field)), self.state.heap);
                let value = Function::new(key, Kind::of(&ty).sort()).of([object.clone()]);
                self.note_type(&value, &ty);
                if program.is_non_null(Symbol::Field(field)) && !self.unfolds_calls {
                    self.assume(value.as_boolean());
                }
                value
            }
        }
    }

    /// That an item of an `assignable` clause covers one arbitrary location, which is the same in all such questions.
    pub fn covers(&mut self, item: Cursor) -> Term {
        self.in_heap(self.frame.entry, |evaluator| {
            let Some(Symbol::Field(field)) = item.symbol() else {
                return evaluator.uninterpreted(item, "covers", Sort::Boolean);
            };
            let program = item.program;
            let object = evaluator.observe(|it| it.receiver(item).unwrap_or_else(|| it.unmodelled_value(item))).value;
            let related = program.ancestors(item.receiver_class().unwrap_or(field.class)).into_iter();
            let members = related.flat_map(|class| program.fields(class)).filter(|&it| program.is_in_group(it, field));
            let covers = |member| {
                Function::new(format!("covers {}", evaluator.key(program, Symbol::Field(member))), Sort::Boolean)
                    .of([object.clone()])
            };
            let (group, members) = (covers(field), Term::any(members.map(covers)));
            evaluator.assume(members.implies(&group));
            group
        })
    }
}
