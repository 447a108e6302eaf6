//! When two members, or two pieces of code, are equal: the same up to the names of parameters and locals, with
//! names that bind to the same declarations, and with equivalent contracts. Equal text alone is not enough.

use jmlaw_model::{Substitution, TypeVariable};
use jmlaw_prover::Prover;

use crate::hierarchy;
use crate::prelude::*;

/// Modifiers that change what a call does.
const BEHAVIOUR: Flags =
    Flags::STATIC.union(Flags::SYNCHRONIZED).union(Flags::NATIVE).union(Flags::VARARGS).union(Flags::MODEL);

/// Compares what stands in one class with what stands in another, which may be the same class. Every test takes the
/// first class's part first, and its failure points at the difference in the other.
pub(crate) struct Equality<'p> {
    program: &'p Program,
    classes: [ClassId; 2],
    /// Where one class extends the other, the type arguments that it gives.
    arguments: Substitution,
    pairs: Vec<(Symbol, Symbol)>,
}

/// A name without the qualifier that only spells where it is found.
struct Reference<'p> {
    /// The class whose `this` it is used on.
    object: Option<ClassId>,
    operands: Vec<Cursor<'p>>,
}

impl<'p> Equality<'p> {
    pub fn between(program: &'p Program, one: ClassId, other: ClassId) -> Equality<'p> {
        let mut equality = Equality { program, classes: [one, other], arguments: Vec::new(), pairs: Vec::new() };
        let given = |class, ancestor| program.substitution(&program.this_type(class), ancestor);
        for common in program.ancestors(one).into_iter().filter(|&it| one != other && program.is_subclass(other, it)) {
            if common == one || common == other {
                equality.arguments = given(if common == one { other } else { one }, common);
                break;
            }
            for ((_, ours), (_, theirs)) in given(one, common).into_iter().zip(given(other, common)) {
                if let (Type::Variable(ours), Type::Variable(theirs)) = (ours, theirs) {
                    equality.identify(Symbol::TypeVariable(ours), Symbol::TypeVariable(theirs));
                }
            }
        }
        equality
    }

    /// Takes two declarations for one, such as two fields that are about to be merged.
    pub fn identify(&mut self, one: Symbol, other: Symbol) {
        self.pairs.push((one, other));
    }

    /// Two methods, whatever their visibility, their `final` and their Javadoc.
    pub fn methods(&mut self, one: MethodId, other: MethodId) -> Result<(), Failure> {
        self.headers(one, other)?;
        self.annotations(Symbol::Method(one), Symbol::Method(other))?;
        self.bodies(one, other)?;
        self.contracts(one, other)
    }

    /// Compares all of two headers that matters to a call, and identifies the parameters.
    pub fn headers(&mut self, one: MethodId, other: MethodId) -> Result<(), Failure> {
        self.types_of(one, other)?;
        let [ours, theirs] = [one, other].map(|it| &self.program.signature(it).throws);
        let throws_alike = ours.iter().all(|a| theirs.iter().any(|b| self.types(a, b)))
            && theirs.iter().all(|b| ours.iter().any(|a| self.types(a, b)));
        if !throws_alike {
            return Err(self.differ_in(Symbol::Method(one), Symbol::Method(other), "`throws` clauses"));
        }
        self.modifiers(one, other)
    }

    pub fn modifiers(&self, one: MethodId, other: MethodId) -> Result<(), Failure> {
        let differing = (self.program.method(one).flags ^ self.program.method(other).flags) & BEHAVIOUR;
        let part = if differing.contains(Flags::SYNCHRONIZED) { "use of `synchronized`" } else { "modifiers" };
        if differing.is_empty() {
            Ok(())
        } else {
            Err(self.differ_in(Symbol::Method(one), Symbol::Method(other), part))
        }
    }

    /// Compares the names, the parameters and the results, and identifies the parameters.
    pub fn types_of(&mut self, one: MethodId, other: MethodId) -> Result<(), Failure> {
        let program = self.program;
        let variables = [one, other].map(|method| self.parameters_of(method));
        self.pairs.extend(variables[0].iter().copied().zip(variables[1].iter().copied()));
        self.identify(Symbol::Method(one), Symbol::Method(other));
        let ([ours, theirs], [a, b]) =
            ([one, other].map(|it| program.signature(it)), [one, other].map(|it| program.method(it)));
        let bounds = |method| {
            let count = program.method(method).type_parameters.len() as u16;
            (0..count).flat_map(|index| program.bounds(TypeVariable::OfMethod(method, index))).collect::<Vec<_>>()
        };
        let checks = [
            (a.name == b.name, "names"),
            (self.type_lists(&bounds(one), &bounds(other)), "type parameters"),
            (self.type_lists(&ours.parameters, &theirs.parameters), "parameter types"),
            (self.types(&ours.result, &theirs.result), "return types"),
        ];
        let difference = checks.into_iter().find(|(is_alike, _)| !is_alike);
        difference.map_or(Ok(()), |(_, part)| Err(self.differ_in(Symbol::Method(one), Symbol::Method(other), part)))
    }

    fn parameters_of(&self, method: MethodId) -> Vec<Symbol> {
        let info = self.program.method(method);
        let types =
            (0..info.type_parameters.len() as u16).map(|it| Symbol::TypeVariable(TypeVariable::OfMethod(method, it)));
        let values = info.site.into_iter().flat_map(|site| self.program.at(site).parameter_variables());
        types.chain(values.map(|variable| Symbol::Local(variable.site))).collect()
    }

    /// The annotations on two members and their parameters, but for those that only speak to the compiler.
    pub fn annotations(&mut self, one: Symbol, other: Symbol) -> Result<(), Failure> {
        let [ours, theirs] = [one, other].map(|symbol| lasting_annotations(self.program, symbol));
        let is_alike =
            ours.len() == theirs.len() && ours.iter().all(|&a| theirs.iter().any(|&b| self.code(a, b).is_ok()));
        if is_alike { Ok(()) } else { Err(self.differ_in(one, other, "annotations")) }
    }

    /// After [`Equality::headers`].
    pub fn bodies(&mut self, one: MethodId, other: MethodId) -> Result<(), Failure> {
        let body = |method| select::declaration(self.program, Symbol::Method(method)).map(hierarchy::body);
        match (body(one)?, body(other)?) {
            (Some(ours), Some(theirs)) => self.code(ours, theirs),
            (None, None) => Ok(()),
            _ => Err(self.differ_in(Symbol::Method(one), Symbol::Method(other), "bodies")),
        }
    }

    /// After [`Equality::headers`]. Inherited cases, purity and nullity count.
    pub fn contracts(&mut self, one: MethodId, other: MethodId) -> Result<(), Failure> {
        if !self.program.uses_jml() {
            return Ok(());
        }
        let mut prover = Prover::for_methods(self.program, &[one, other]);
        let members = self.pairs.iter().filter(|(it, _)| matches!(it, Symbol::Field(_) | Symbol::Method(_)));
        members.for_each(|&(ours, theirs)| prover.identify(ours, theirs));
        let verdict = prover.same_contract(one, other);
        if verdict.is_yes() {
            return Ok(());
        }
        Err(self.differ_in(Symbol::Method(one), Symbol::Method(other), &format!("contracts: {verdict}")))
    }

    /// Two expressions, statements, clauses or specification cases. Layout, comments and parentheses are free.
    pub fn code(&mut self, one: Cursor, other: Cursor) -> Result<(), Failure> {
        let (mut pending, mut compared) = (vec![(one, other)], Vec::new());
        while let Some((one, other)) = pending.pop() {
            let (one, other) = (one.without_parentheses(), other.without_parentheses());
            let (one, other) = (without_idle_cast(one, other), without_idle_cast(other, one));
            let (ours, theirs) = self.operands(one, other).ok_or_else(|| differ(one, other))?;
            self.pairs.extend(one.declared().zip(other.declared()));
            pending.extend(ours.into_iter().zip(theirs).rev());
            compared.push((one, other));
        }
        // Only now are all the declarations inside the code paired.
        compared.into_iter().try_for_each(|(one, other)| self.meanings(one, other))
    }

    /// What is left to compare below two nodes of the same form.
    fn operands<'c>(&self, one: Cursor<'c>, other: Cursor<'c>) -> Option<(Vec<Cursor<'c>>, Vec<Cursor<'c>>)> {
        if is_type_variable(one) || is_type_variable(other) {
            return Some((Vec::new(), Vec::new()));
        }
        if let (Some(ours), Some(theirs)) = (reference(one, other), reference(other, one)) {
            let is_alike =
                ours.operands.len() == theirs.operands.len() && ours.object.is_some() == theirs.object.is_some();
            return is_alike.then_some((ours.operands, theirs.operands));
        }
        let has_free_name = matches!(one.declared(), Some(Symbol::Local(_) | Symbol::TypeVariable(_)));
        let name = |node: Cursor| node.ident().map(|ident| ident.name);
        let is_alike = one.node().same_form(other.node())
            && (has_free_name || name(one) == name(other))
            && (!matches!(one.node(), Node::Informal) || one.text() == other.text());
        is_alike.then(|| (code_children(one), code_children(other)))
    }

    fn meanings(&self, one: Cursor, other: Cursor) -> Result<(), Failure> {
        let known = |node: Cursor| node.binding().transpose().map_err(|reason| Failure::unknown(node, &reason));
        if let Some(class) = other.declared_class()
            && let Some(difference) = self.program.differs_from_a_copy(class)
        {
            let name = self.program.show(Symbol::Class(class));
            return Err(Failure::at(
                other.name_place(),
                format!("`{name}` {difference}, so no other class can stand for it"),
            ));
        }
        let object = |node, counterpart| reference(node, counterpart).and_then(|it| it.object);
        let spreads = |node: Cursor| node.invocation().is_some_and(|it| it.spreads_varargs);
        let is_alike = match (known(one)?, known(other)?, object(one, other).zip(object(other, one))) {
            _ if is_type_variable(one) || is_type_variable(other) => self.types(&one.ty(), &other.ty()),
            (.., Some((ours, theirs))) if !self.objects(ours, theirs) => false,
            (Some(Symbol::Class(ours)), Some(Symbol::Class(theirs)), _) if is_object(one) => self.objects(ours, theirs),
            (Some(ours), Some(theirs), _) => self.symbols(ours, theirs) || is_same_virtual_call(one, ours, theirs),
            (ours, theirs, _) => ours == theirs,
        };
        let checked = |node: Cursor| matches!(node.node(), Node::Cast { .. }).then(|| self.program.erasure(&node.ty()));
        let checks_alike = checked(one).zip(checked(other)).is_none_or(|(ours, theirs)| self.types(&ours, &theirs));
        if is_alike && checks_alike && spreads(one) == spreads(other) && operand_kinds(one) == operand_kinds(other) {
            return Ok(());
        }
        Err(match (one.symbol(), other.symbol()) {
            (Some(ours), Some(theirs)) if ours != theirs => {
                let [ours, theirs] = [one.program.show(ours), other.program.show(theirs)];
                Failure::at(other.name_place(), format!("this means `{theirs}`, and its counterpart means `{ours}`"))
            }
            _ => differ(one, other),
        })
    }

    fn objects(&self, one: ClassId, other: ClassId) -> bool {
        let [first, second] = self.classes;
        if one == first || other == second {
            return one == first && other == second;
        }
        let is_inside = |class: ClassId| self.program.class_and_outer_classes(class).any(|it| it == first);
        self.symbols(Symbol::Class(one), Symbol::Class(other))
            && (is_inside(one) || self.program.shares_enclosing_objects(first, second))
    }

    /// `one` may be of a trial version of the program, so nothing is asked about it.
    fn symbols(&self, one: Symbol, other: Symbol) -> bool {
        match (one, other) {
            (Symbol::Method(a), Symbol::Method(b)) if self.program.method(b).flags.contains(Flags::IMPLICIT) => {
                a.index == b.index && self.symbols(Symbol::Class(a.class), Symbol::Class(b.class))
            }
            _ => one == other || self.pairs.contains(&(one, other)),
        }
    }

    /// Whether two types are the same, with type variables read through a common superclass.
    pub fn types(&self, one: &Type, other: &Type) -> bool {
        let counterpart = |symbol| self.pairs.iter().find(|(_, theirs)| *theirs == symbol).map(|(ours, _)| *ours);
        let class =
            |class| if let Some(Symbol::Class(ours)) = counterpart(Symbol::Class(class)) { ours } else { class };
        let variable = |variable| match counterpart(Symbol::TypeVariable(variable)) {
            Some(Symbol::TypeVariable(ours)) => Type::Variable(ours),
            _ => Type::Variable(variable),
        };
        one.unknown_part().is_none()
            && one.substitute(&self.arguments) == other.map_names(&class, &variable).substitute(&self.arguments)
    }

    fn type_lists(&self, ones: &[Type], others: &[Type]) -> bool {
        ones.len() == others.len() && ones.iter().zip(others).all(|(one, other)| self.types(one, other))
    }

    fn differ_in(&self, one: Symbol, other: Symbol, part: &str) -> Failure {
        let [ours, theirs] = [one, other].map(|symbol| self.program.show(symbol));
        Failure::about(self.program, other, format!("`{ours}` and `{theirs}` differ in their {part}"))
    }
}

fn differ(one: Cursor, other: Cursor) -> Failure {
    let [ours, theirs] = [one, other].map(layout::one_line);
    let is_short = |text: &str| text.len() <= 60 && !text.contains('\n');
    let why = if is_short(&ours) && is_short(&theirs) && ours != theirs {
        format!("`{theirs}` stands here, and `{ours}` in its counterpart")
    } else {
        "this differs from its counterpart".to_owned()
    };
    Failure::at(other.place(), why)
}

/// The `this` or variable inside a cast that cannot fail, and only gives it the type that its uncast counterpart has.
fn without_idle_cast<'c>(node: Cursor<'c>, counterpart: Cursor) -> Cursor<'c> {
    let (program, &Node::Cast { operand, .. }) = (node.program, node.node()) else { return node };
    let (operand, ty) = (node.to(operand).without_parentheses(), node.ty());
    let is_idle = (is_object(operand) || matches!(operand.symbol(), Some(Symbol::Local(_))))
        && !matches!(counterpart.node(), Node::Cast { .. })
        && !ty.is_primitive()
        && program.is_subtype(&operand.ty(), &ty) == Ok(true)
        && (ty == operand.ty() || ty == program.erasure(&counterpart.ty()));
    if is_idle { operand } else { node }
}

fn code_children(node: Cursor<'_>) -> Vec<Cursor<'_>> {
    node.children().filter(|child| child.language() != Language::Javadoc).collect()
}

fn is_type_variable(node: Cursor) -> bool {
    matches!(node.node(), Node::Name(_)) && matches!(node.symbol(), Some(Symbol::TypeVariable(_)))
}

fn is_object(node: Cursor) -> bool {
    matches!(node.node(), Node::This { .. } | Node::Super { .. })
}

/// The `this` of `((B) this)`, where the cast cannot fail.
fn this_under_upcast(target: Cursor<'_>) -> Option<Cursor<'_>> {
    let cast = target.without_parentheses();
    let Node::Cast { operand, .. } = *cast.node() else { return None };
    let this = Some(cast.to(operand).without_parentheses()).filter(|it| matches!(it.node(), Node::This { .. }))?;
    (cast.program.is_subtype(&this.ty(), &cast.ty()) == Ok(true)).then_some(this)
}

/// Makes `a` and `this.a`, `max` and `Math.max`, and `List` and `java.util.List` look alike.
/// Two casts are compared as they stand, since one that cannot fail in a subclass can in its superclass.
fn reference<'c>(node: Cursor<'c>, counterpart: Cursor) -> Option<Reference<'c>> {
    let is_cast = |it: Cursor| matches!(it.without_parentheses().node(), Node::Cast { .. });
    let faces_cast =
        matches!(counterpart.receiver(), Some(Receiver::Written(it)) if is_cast(counterpart.program.at(it)));
    let target = match node.node() {
        Node::Name(_) | Node::Call { target: None, .. } => None,
        Node::Select { target, .. } | Node::Call { target: Some(target), .. } => {
            Some(this_under_upcast(node.to(*target)).filter(|_| !faces_cast).unwrap_or(node.to(*target)))
        }
        Node::This { .. } => return Some(Reference { object: None, operands: Vec::new() }),
        _ => return None,
    };
    let is_static = node.symbol().is_none_or(|it| hierarchy::needs_no_object(node.program, it));
    let mut operands = code_children(node);
    let object = match (target.map(|it| (it.node(), it.symbol())), node.receiver()) {
        (None, Some(Receiver::Enclosing(class))) => Some(class),
        (Some((object @ (Node::This { .. } | Node::Super { .. }), Some(Symbol::Class(class)))), _)
            if matches!(object, Node::This { .. }) || matches!(node.node(), Node::Select { .. }) =>
        {
            operands.remove(0);
            Some(class)
        }
        (Some((Node::Name(_) | Node::Select { .. }, Some(Symbol::Class(_) | Symbol::Package(_)))), _) => {
            operands.remove(0);
            None
        }
        _ => None,
    };
    Some(Reference { object: object.filter(|_| !is_static), operands })
}

/// Whether a call is dispatched on its object, and both methods are or override one method.
fn is_same_virtual_call(call: Cursor, one: Symbol, other: Symbol) -> bool {
    let (program, Symbol::Method(one), Symbol::Method(other)) = (call.program, one, other) else { return false };
    let is_super = call.children().next().is_some_and(|target| matches!(target.node(), Node::Super { .. }));
    let mut above = std::iter::once(one).chain(program.overridden(one));
    !is_super && above.any(|root| root == other || program.overrides(other, root))
}

/// What an operator does depends on which of its operands are numbers.
fn operand_kinds(node: Cursor) -> Vec<Option<jmlaw_syntax::Primitive>> {
    match node.node() {
        Node::Binary { .. } | Node::Unary { .. } | Node::Assign { op: Some(_), .. } | Node::Conditional { .. } => {
            node.children().map(|operand| node.program.unboxed(&operand.ty())).collect()
        }
        _ => Vec::new(),
    }
}

/// The annotations of a member and its parameters that a tool or a framework may read.
pub(crate) fn lasting_annotations(program: &Program, member: Symbol) -> Vec<Cursor<'_>> {
    let declared = program.site(member).map(|site| program.at(site));
    let nodes = declared.into_iter().flat_map(|node| std::iter::once(node).chain(node.parameter_variables()));
    let holders =
        nodes.filter_map(|node| if matches!(node.node(), Node::Variable { .. }) { node.parent() } else { Some(node) });
    let lasts = |annotation: &Cursor| match annotation.node() {
        Node::Annotation { name, .. } => {
            annotation.to(*name).ident().is_none_or(|it| !["Override", "SuppressWarnings"].contains(&it.name.as_str()))
        }
        _ => false,
    };
    holders.flat_map(Cursor::children).filter(lasts).collect()
}
