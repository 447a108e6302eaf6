//! Every name means what it meant, on the same object, and every operator works on the same types.

use jmlaw_laws::general_provisos::{BINDINGS, OPERANDS};
use jmlaw_laws::{Failure, Rewrite, Step, Unmet};
use jmlaw_model::{ClassId, Cursor, Flags, MethodId, Program, Receiver, Symbol, Type, Unknown};
use jmlaw_syntax::{Language, Node};

use super::changes::{Changes, former_class};
use super::failure_at;
use super::parts::Part;
use super::reach::Reach;

#[derive(Default)]
pub(super) struct Findings {
    pub unmet: Vec<Unmet>,
    /// Virtual calls that now name another method of the same family: the old method, and the new.
    pub retargeted: Vec<(MethodId, MethodId)>,
}

struct Checker<'c> {
    rewrite: &'c Rewrite<'c>,
    changes: &'c Changes,
    reach: &'c Reach,
    findings: Findings,
}

pub(super) fn check(rewrite: &Rewrite, changes: &Changes, reach: &Reach, parts: &[Part]) -> Findings {
    let mut checker = Checker { rewrite, changes, reach, findings: Findings::default() };
    for part in parts {
        let (mut nodes, count) = (part.nodes.clone(), checker.findings.unmet.len());
        nodes.retain(|node| node.language() != Language::Javadoc);
        nodes.sort_by_key(|node| (node.name_place().span.start, node.span().len()));
        let mut lost: Vec<Cursor> = Vec::new();
        for &node in &nodes {
            // What is selected from a name that has lost its meaning is no finding of its own.
            if !lost.iter().any(|inner| node.span().contains(inner.span()))
                && let Err(failure) = checker.binding(node)
            {
                checker.findings.unmet.push(Unmet::of(BINDINGS, failure));
                lost.push(node);
            }
        }
        if checker.findings.unmet.len() == count {
            let failures = nodes.iter().filter_map(|&node| operands(rewrite, node).err());
            checker.findings.unmet.extend(failures.take(1).map(|failure| Unmet::of(OPERANDS, failure)));
        }
    }
    checker.findings
}

impl Checker<'_> {
    fn binding(&mut self, node: Cursor) -> Result<(), Failure> {
        let (binding, implicit) = (node.binding(), node.implicit_uses());
        if binding.is_none() && implicit.is_empty() {
            return Ok(());
        }
        let Some(former) = self.rewrite.former(node) else { return self.new_name(node, binding) };
        if self.rewrite.intent.rebound.contains(&former.site) || is_imported_name(node) {
            return Ok(());
        }
        for (old, new) in former.implicit_uses().into_iter().zip(implicit) {
            self.compare(former, node, old.map(Symbol::Method), new.map(Symbol::Method))?;
        }
        if let (Some(old), Some(new)) = (former.implicit_outer_object(), node.implicit_outer_object()) {
            self.same_object(former, old, node, new)?;
        }
        let (Some(old), Some(new)) = (former.binding(), binding) else { return Ok(()) };
        if let (Node::This { .. } | Node::Super { .. }, Ok(Symbol::Class(old)), Ok(Symbol::Class(new))) =
            (node.node(), &old, &new)
        {
            return self.same_object(former, *old, node, *new);
        }
        self.compare(former, node, old, new.clone())?;
        let is_static = new.is_ok_and(|symbol| node.program.flags(symbol).contains(Flags::STATIC));
        if let (false, Some(Receiver::Enclosing(old)), Some(Receiver::Enclosing(new))) =
            (is_static, former.receiver(), node.receiver())
        {
            self.same_object(former, old, node, new)?;
        }
        match (former.invocation(), node.invocation()) {
            (Some(old), Some(new))
                if old.spreads_varargs != new.spreads_varargs
                    && old.signature.parameters.len() == new.signature.parameters.len() =>
            {
                Err(Failure::at(
                    former.name_place(),
                    "the last argument would no longer be passed as it is now, as an array or inside one",
                ))
            }
            _ => Ok(()),
        }
    }

    fn new_name(&self, node: Cursor, binding: Option<Result<Symbol, Unknown>>) -> Result<(), Failure> {
        let name = node.ident().map_or(node.text(), |ident| ident.name.as_str());
        let why = match (binding, self.rewrite.meant_symbol(node)) {
            (Some(Err(reason)), _) => {
                format!("the new code names `{name}`, which cannot be resolved, because {}", reason.0)
            }
            (Some(Ok(symbol)), Some(meant))
                if !self.stands_for(symbol, meant) && !self.calls_same_family(node, meant, symbol) =>
            {
                format!(
                    "the new code needs `{}`, but there `{name}` means {}",
                    self.rewrite.before.show(meant),
                    describe(node.program, symbol)
                )
            }
            _ => return Ok(()),
        };
        Err(failure_at(self.rewrite, node, why))
    }

    fn compare(
        &mut self,
        former: Cursor,
        node: Cursor,
        old: Result<Symbol, Unknown>,
        new: Result<Symbol, Unknown>,
    ) -> Result<(), Failure> {
        let (before, after) = (self.rewrite.before, &self.rewrite.after);
        let subject = former
            .ident()
            .filter(|it| !it.name.is_empty())
            .map_or("this".to_owned(), |ident| format!("`{}`", ident.name));
        let (old, why) = match (old, new) {
            (Ok(old), Ok(new)) if self.stands_for(new, old) => return Ok(()),
            (Ok(old @ Symbol::Method(from)), Ok(new @ Symbol::Method(to)))
                if self.calls_same_family(node, old, new) =>
            {
                self.findings.retargeted.push((from, to));
                return Ok(());
            }
            (Ok(old), Ok(new)) => {
                (old, format!("{subject} means {}, and would mean {}", describe(before, old), describe(after, new)))
            }
            (Ok(old @ Symbol::TypeVariable(_)), Err(_)) => {
                (old, format!("{subject} means {}, which would be out of scope", describe(before, old)))
            }
            (Ok(old), Err(_)) if self.closed_image(node, old).is_some() => {
                (old, format!("after the step, `{}` is not accessible here", before.show(old)))
            }
            (Ok(old), Err(reason)) => {
                (old, format!("{subject} means {}, and would no longer: {}", describe(before, old), reason.0))
            }
            (Err(_), Err(_)) if !self.unknown_matters(former, node) => return Ok(()),
            (Err(reason), _) => return Err(Failure::unknown(former, &reason)),
        };
        let failure = Failure::at(former.name_place(), why);
        Err(match self.closed_image(node, old).and_then(|image| super::problems::opening(self.rewrite, node, image)) {
            Some(step) => failure.prepare_with(step),
            None => self.with_qualifier(failure, former, old),
        })
    }

    /// What a declaration has become, if the node may no longer use it. It then gives way to a namesake silently.
    fn closed_image(&self, node: Cursor, old: Symbol) -> Option<Symbol> {
        self.changes.images(old).into_iter().find(|&image| !node.can_access(image, node.receiver_class()))
    }

    /// A simple name that is captured can be saved by a qualifier, as long as its declaration stays.
    fn with_qualifier(&self, failure: Failure, former: Cursor, old: Symbol) -> Failure {
        let is_simple = matches!(former.receiver(), Some(Receiver::Enclosing(_) | Receiver::Imported))
            || matches!((former.node(), old), (Node::Name(_), Symbol::Class(_)));
        // In `this.a`, the qualifier becomes `super`.
        let is_on_this = matches!((former.receiver(), old), (Some(Receiver::Written(site)), Symbol::Field(field))
            if former.program.at(site).text() == "this" && former.enclosing_class() != Some(field.class));
        let step = ((is_simple || is_on_this) && !self.changes.images(old).is_empty())
            .then(|| Step::on_code("qualify-name", former));
        step.flatten().into_iter().fold(failure, Failure::prepare_with)
    }

    /// Whether a symbol of the new program is what one of the old has become, or was redirected to.
    fn stands_for(&self, new: Symbol, old: Symbol) -> bool {
        let former = self.rewrite.former_symbol(new);
        former.is_some_and(|former| former == old || self.rewrite.intent.redirects.contains(&(old, former)))
            || match (old, new) {
                (Symbol::Method(old), Symbol::Method(new)) => self.replaces_implicit(old, new),
                // The class behind the package's name is checked in its turn.
                (Symbol::Package(_), Symbol::Package(_)) => true,
                _ => false,
            }
    }

    /// A default constructor, or an anonymous class's, and the one that takes its place.
    fn replaces_implicit(&self, old: MethodId, new: MethodId) -> bool {
        let (before, after) = (self.rewrite.before, &self.rewrite.after);
        let flags = [before.method(old).flags, after.method(new).flags];
        flags.iter().all(|flags| flags.contains(Flags::CONSTRUCTOR))
            && flags.iter().any(|flags| flags.contains(Flags::IMPLICIT))
            && before.signature(old).parameters.len() == after.signature(new).parameters.len()
            && self.stands_for(Symbol::Class(new.class), Symbol::Class(old.class))
    }

    /// Whether the call is virtual, and one of the methods overrides the other.
    fn calls_same_family(&self, call: Cursor, old: Symbol, new: Symbol) -> bool {
        let (before, after) = (self.rewrite.before, &self.rewrite.after);
        let (Symbol::Method(from), Symbol::Method(to)) = (old, new) else { return false };
        let is_super = matches!(call.receiver(), Some(Receiver::Written(site))
            if matches!(after.at(site).node(), Node::Super { .. }));
        let above_old = || std::iter::once(from).chain(before.overridden(from)).map(Symbol::Method);
        let mut above_new = std::iter::once(to).chain(after.overridden(to)).map(Symbol::Method);
        !is_super && above_new.any(|new| above_old().any(|old| self.stands_for(new, old)))
    }

    fn unknown_matters(&self, former: Cursor, node: Cursor) -> bool {
        let has_moved =
            former.enclosing_class() != node.enclosing_class().and_then(|class| former_class(self.rewrite, class));
        let Some(name) = node.ident().map(|ident| ident.name) else { return has_moved };
        let is_in_doubt = |program: &Program, symbols: &[Symbol]| {
            symbols.iter().any(|&symbol| program.name(symbol) == name && program.uses(symbol).is_err())
        };
        has_moved
            || (self.reach.names.contains(&name)
                && (is_in_doubt(self.rewrite.before, &self.changes.altered)
                    || is_in_doubt(node.program, &self.changes.arrived)))
    }

    /// Code that moves to another class takes that class's `this` for its own, and keeps the enclosing objects.
    fn same_object(&self, former: Cursor, old: ClassId, node: Cursor, new: ClassId) -> Result<(), Failure> {
        let (before, after) = (self.rewrite.before, &self.rewrite.after);
        let around = |node: Cursor| -> Vec<ClassId> {
            std::iter::successors(node.enclosing_class(), |&class| node.program.class(class).outer).collect()
        };
        let (was, is) = (around(former), around(node));
        let is_same = |new: ClassId, old: ClassId| former_class(self.rewrite, new) == Some(old);
        let taken_along = was.iter().zip(&is).take_while(|&(&old, &new)| is_same(new, old)).count();
        let holds = match (was.iter().position(|&class| class == old), is.iter().position(|&class| class == new)) {
            (Some(from), Some(to)) if from == taken_along && to == taken_along => true,
            (Some(from), Some(to)) if from == taken_along && to > taken_along => {
                is_same(new, old) && !after.is_subclass(is[taken_along], new)
            }
            (Some(from), Some(to)) if from > taken_along && to == taken_along => {
                is_same(new, old) && !before.is_subclass(was[taken_along], old)
            }
            (Some(from), Some(to)) if from > taken_along && to > taken_along => {
                let host = former_class(self.rewrite, is[taken_along]);
                is_same(new, old) && host.is_none_or(|host| before.shares_enclosing_objects(was[taken_along], host))
            }
            _ => is_same(new, old),
        };
        if holds {
            return Ok(());
        }
        let [old_name, new_name] = [before.show(Symbol::Class(old)), after.show(Symbol::Class(new))];
        let why = format!(
            "`{}` uses the enclosing `{old_name}`, and would use another object, of `{new_name}`",
            before.text(former.name_place())
        );
        let failure = Failure::at(former.name_place(), why);
        Err(former.symbol().map_or(failure.clone(), |symbol| self.with_qualifier(failure, former, symbol)))
    }
}

/// An import is there for other names, and they are checked.
fn is_imported_name(node: Cursor) -> bool {
    node.parent().is_some_and(|parent| matches!(parent.node(), Node::Import(_)))
}

fn describe(program: &Program, symbol: Symbol) -> String {
    let kind = match symbol {
        Symbol::Package(_) => "the package",
        Symbol::Class(class) if let Some(name) = program.qualified_name(class) => return format!("the type `{name}`"),
        Symbol::Class(_) => "the type",
        Symbol::TypeVariable(variable) => {
            return format!("the type variable `{}` of `{}`", program.show(symbol), program.show(variable.owner().0));
        }
        Symbol::Field(_) => "the field",
        Symbol::Method(method) if program.method(method).flags.contains(Flags::CONSTRUCTOR) => "the constructor",
        Symbol::Method(_) => "the method",
        Symbol::Local(_) => "the variable",
        Symbol::ArrayMember => return "a member of an array".to_owned(),
    };
    format!("{kind} `{}`", program.show(symbol))
}

/// What an operator does depends on which operands are primitive, boxed or strings.
fn operands(rewrite: &Rewrite, node: Cursor) -> Result<(), Failure> {
    let is_operator = matches!(
        node.node(),
        Node::Binary { .. } | Node::Unary { .. } | Node::Assign { op: Some(_), .. } | Node::Conditional { .. }
    );
    // A `var` takes its type from its value.
    let is_inferred = || {
        matches!(node.node(), Node::Variable { init: Some(_), .. })
            && node.parent().is_some_and(|it| it.children().any(|ty| matches!(ty.node(), Node::InferredType)))
    };
    let former =
        ((is_operator || is_inferred()) && node.language() == Language::Java).then(|| rewrite.former(node)).flatten();
    let Some(former) = former.filter(|former| !rewrite.intent.rebound.contains(&former.site)) else { return Ok(()) };
    let kind = |operand: Cursor| match operand.ty() {
        Type::Unknown(_) | Type::Null => None,
        Type::Primitive(primitive) => Some((Some(primitive), false)),
        ty => Some((operand.program.unboxed(&ty), true)),
    };
    // Joined to a string or compared, a value is the same under a wider reference type.
    let is_conditional = matches!(node.node(), Node::Conditional { .. });
    let differ = |&(old, new): &(Cursor, Cursor)| match (kind(old), kind(new)) {
        (Some((_, true)), Some((_, true))) if !is_conditional => false,
        (old, new) => old.zip(new).is_some_and(|(old, new)| old != new),
    };
    let pairs = former.children().zip(node.children()).skip(usize::from(is_conditional || !is_operator));
    pairs.chain([(former, node)]).find(differ).map_or(Ok(()), |(old, new)| {
        let [was, is] = [old, new].map(|operand| operand.program.show_type(&operand.ty()));
        Err(Failure::at(old.place(), format!("this operand is of type `{was}`, and would be of type `{is}`")))
    })
}
