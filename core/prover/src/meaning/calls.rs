//! Calls. In code, a short body that surely runs is executed. In a contract, a call is a function of its arguments
//! and the heap.

use jmlaw_model::{ClassId, Cursor, Flags, MethodId, Program, Receiver, Symbol, Type, Visibility};
use jmlaw_syntax::{Node, Primitive};

use super::outside::{is_open, may_throw};
use super::values::{Kind, LENGTHS, string_length, unboxed};
use super::{Evaluator, is_code, type_of};
use crate::logic::{Function, Sort, Term};

pub(super) const CALL_DEPTH_LIMIT: usize = 3;

/// A longer body, in bytes, is not executed.
const BODY_LIMIT: u32 = 1200;

/// The library's pure methods that take arguments and still cannot throw.
const TOTAL_QUERIES: [&str; 5] = ["equals", "contains", "containsKey", "containsValue", "indexOf"];

/// A call whose receiver and arguments are evaluated.
struct Call<'c> {
    at: Cursor<'c>,
    method: MethodId,
    object: Term,
    arguments: Vec<Term>,
}

impl Evaluator<'_> {
    pub(super) fn call(&mut self, at: Cursor, arguments: &[Cursor]) -> Option<Term> {
        let Symbol::Method(method) = at.symbol()? else { return None };
        if at.invocation()?.spreads_varargs {
            return None;
        }
        let object = self.unchecked_receiver(at)?;
        let call = Call { at, method, object, arguments: self.arguments(at.program, method, arguments) };
        self.reach_member(at, &call.object);
        if let Some(value) = self.known_library_call(&call) {
            return Some(value);
        }
        Some(if is_code(at) { self.call_in_code(&call) } else { self.call_in_contract(&call) })
    }

    pub fn arguments(&mut self, program: &Program, method: MethodId, arguments: &[Cursor]) -> Vec<Term> {
        let typed = arguments.iter().zip(&program.signature(method).parameters);
        typed.map(|(&argument, ty)| self.value_as(argument, &program.erasure(ty))).collect()
    }

    /// `new C(...)`
    pub(super) fn creation(&mut self, at: Cursor, arguments: &[Cursor]) -> Option<Term> {
        let Symbol::Method(constructor) = at.symbol()? else { return None };
        let wrapped = at.program.signature(constructor).parameters.as_slice();
        match (self.program.unboxed(&type_of(at)), wrapped, arguments) {
            (Some(primitive), [ty], [argument]) if *ty == Type::Primitive(primitive) => {
                let value = self.value_as(*argument, ty);
                Some(self.boxed(&value, primitive))
            }
            _ => None,
        }
    }

    pub fn precondition_of_call(
        &mut self,
        program: &Program,
        method: MethodId,
        object: &Term,
        arguments: &[Term],
    ) -> Term {
        self.in_frame(object, arguments, |evaluator| {
            Term::any(program.all_cases(method).iter().map(|case| evaluator.case_precondition(program, case).holds()))
        })
    }

    /// Boxes, the length of a string, the emptiness of a collection, and the simplest of `Math`.
    fn known_library_call(&mut self, call: &Call) -> Option<Term> {
        let program = call.at.program;
        let (class, signature) = (call.method.class, program.signature(call.method));
        let primitive = self.program.unboxed(&Type::raw(class));
        let bare = primitive.map(Type::Primitive);
        let is_integral = matches!(Kind::of(&signature.result), Kind::Integral(_));
        let (is_math, is_string) = (class.0 == "java/lang/Math" && is_integral, class.0 == "java/lang/String");
        match (program.method(call.method).name.as_str(), call.arguments.as_slice()) {
            ("valueOf", [value]) if signature.parameters.first() == bare.as_ref() => {
                Some(self.boxed(value, primitive?))
            }
            (name, []) if name.ends_with("Value") => {
                Some(self.cast(unboxed(&call.object, primitive?), &bare?, &signature.result))
            }
            ("equals", [other]) if bare.is_some() => {
                let is_same = unboxed(&call.object, primitive?).equals(&unboxed(other, primitive?));
                Some(self.is_instance(other, &Type::raw(class)).and(&is_same))
            }
            ("length", []) if is_string => Some(string_length(&call.object)),
            ("isEmpty", []) if is_string => Some(string_length(&call.object).equals(&Term::number(0))),
            ("isEmpty", [])
                if !is_code(call.at)
                    && let Some(size) = size_of_collection(program, class) =>
            {
                let size = self.call_in_contract(&Call {
                    method: size,
                    object: call.object.clone(),
                    arguments: Vec::new(),
                    ..*call
                });
                Some(size.equals(&Term::number(0)))
            }
            ("min", [a, b]) if is_math => Some(a.at_most(b).choose(a, b)),
            ("max", [a, b]) if is_math => Some(a.at_most(b).choose(b, a)),
            ("abs", [a]) if is_math => {
                let Kind::Integral(Some(range)) = Kind::of(&signature.result) else { return None };
                Some(a.within((range.0 + 1, -1)).choose(&a.negated(), a))
            }
            _ => None,
        }
    }

    fn call_in_code(&mut self, call: &Call) -> Term {
        let (program, before) = (call.at.program, self.state.heap);
        let body = self.sure_body(call);
        self.note_call(body.map_or(call.method, |(method, _)| method), &call.object);
        let result = match body {
            Some((_, declaration)) => self.in_frame(&call.object, &call.arguments, |it| it.run_body(declaration)),
            None => {
                self.state.is_this_hidden &= call.object != self.frame.this;
                self.forget_calls(call.at);
                self.may_throw();
                self.unknown_value(&type_of(call.at))
            }
        };
        if !program.is_helper(call.method) && before != self.state.heap {
            self.trust.calls.push((before, self.state.heap));
        }
        result
    }

    fn call_in_contract(&mut self, call: &Call) -> Term {
        let (program, method) = (call.at.program, call.method);
        let result = program.erasure(&program.signature(method).result);
        let is_library = program.class(method.class).site.is_none();
        let name = program.method(method).name.as_str();
        let is_string = method.class.0 == "java/lang/String";
        let is_value = |ty: &Type| ty.is_primitive() || *ty == Type::string();
        let is_immutable = is_string && (name == "equals" || program.signature(method).parameters.iter().all(is_value));
        let key = format!(
            "{} {:?} in {:?}",
            self.key(program, Symbol::Method(method)),
            is_super_call(call.at).then_some(method.class),
            (!is_immutable).then_some(self.state.heap)
        );
        let apply =
            |name: String, sort| Function::new(name, sort).of([&[call.object.clone()][..], &call.arguments].concat());
        let is_size = is_library && matches!(name, "size" | "length") && result == Type::Primitive(Primitive::Int);
        let value = apply(key.clone(), if is_size { LENGTHS } else { Kind::of(&result).sort() });
        let is_total = match is_library {
            true => {
                program.is_pure(method)
                    && (TOTAL_QUERIES.contains(&name) || (call.arguments.is_empty() && name != "get"))
            }
            false => !may_throw(program, method),
        };
        let returns = if is_total { Term::truth(true) } else { apply(format!("{key} returns"), Sort::Boolean) };
        let is_allowed = match self.call_depth < CALL_DEPTH_LIMIT {
            true => self.precondition_of_call(program, method, &call.object, &call.arguments),
            false => apply(format!("{key} is allowed"), Sort::Boolean),
        };
        self.require(&is_allowed.and(&returns));
        if is_string
            && is_total
            && name != "equals"
            && program.signature(method).parameters.first().is_some_and(|ty| !ty.is_primitive())
        {
            // A string cannot be searched for null.
            self.require(&call.arguments[0].as_boolean());
        }
        self.note_type(&value, &result);
        if program.is_non_null(Symbol::Method(method)) && !self.unfolds_calls {
            self.assume(value.as_boolean());
        }
        if let Some((_, declaration)) = self.sure_body(call).filter(|_| self.quantifier_depth == 0) {
            let run = self.observe(|it| it.in_frame(&call.object, &call.arguments, |it| it.run_body(declaration)));
            let gives = Term::truth(self.unfolds_calls).implies(&value.equals(&run.value));
            self.assume(run.defined.implies(&returns.and(&gives)));
        }
        value
    }

    /// The one method that the call can run, if it is short enough to execute.
    fn sure_body<'c>(&self, call: &Call<'c>) -> Option<(MethodId, Cursor<'c>)> {
        let program = call.at.program;
        program.class(call.method.class).site.filter(|_| self.call_depth < CALL_DEPTH_LIMIT)?;
        let info = program.method(call.method);
        let is_fixed = info.flags.intersects(Flags::STATIC | Flags::FINAL) || info.visibility == Visibility::Private;
        let method = if is_fixed || is_super_call(call.at) {
            call.method
        } else {
            let class = self.class_under_construction(&call.object).or(call.at.receiver_class())?;
            // A proxy implements an interface without a class in the sources, and replaces its default methods too.
            if program.class(class).is_interface() {
                return None;
            }
            let classes = program.class_and_subclasses(class);
            let method = program.dispatch(class, call.method);
            classes
                .into_iter()
                .all(|it| !is_open(program, it) && program.dispatch(it, call.method) == method)
                .then_some(method)?
        };
        let declaration = program.at(program.method(method).site?);
        let Node::Method(node) = declaration.node() else { return None };
        let body = declaration.to(node.body?);
        let is_plain = is_code(body) && !program.method(method).flags.contains(Flags::SYNCHRONIZED);
        (is_plain && body.span().len() <= BODY_LIMIT).then_some((method, declaration))
    }
}

/// The `size()` of one of the JDK's collections or maps.
fn size_of_collection(program: &Program, class: ClassId) -> Option<MethodId> {
    let is_a = |name| program.find_class(name).is_some_and(|root| program.is_subclass(class, root));
    let is_known =
        program.class(class).package == "java.util" && (is_a("java.util.Collection") || is_a("java.util.Map"));
    let sizes = is_known.then(|| program.find_methods(class, "size".into()))?;
    sizes.into_iter().find(|&size| program.signature(size).parameters.is_empty())
}

fn is_super_call(call: Cursor) -> bool {
    matches!(call.receiver(), Some(Receiver::Written(site))
        if matches!(call.program.at(site).node(), Node::Super { .. }))
}
