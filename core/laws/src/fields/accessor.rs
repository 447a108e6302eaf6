//! What the laws on getters and on setters share.

use jmlaw_prover::{Claim, Prover, Verdict};

use super::facts;
use crate::hierarchy;
use crate::prelude::*;

/// Leaves alone the uses that a private field would still allow.
pub(super) const OUTSIDE: Key = Key::required("outside", Shape::Flag).optional();

pub(super) const NOT_OVERRIDDEN: Proviso<Accessor> =
    proviso("accessor-is-not-overridden", "Every call of the accessor runs this one body.", is_not_overridden);

pub(super) struct Accessor {
    pub field: FieldId,
    pub method: MethodId,
    key: &'static str,
    only_outside: bool,
}

impl Accessor {
    /// `key` is `getter` or `setter`.
    pub fn find(program: &Program, step: &Step, key: &'static str) -> Result<Accessor, Rejection> {
        let (field, method) = (facts::ordinary_field(program, step, "field")?, select::method(program, step, key)?);
        Ok(Accessor { field, method, key, only_outside: select::flag(step, "outside") == Some(true) })
    }

    pub fn getter(field: FieldId, method: MethodId) -> Accessor {
        Accessor { field, method, key: "getter", only_outside: false }
    }

    pub fn step(&self, law: &str, program: &Program) -> Vec<Step> {
        let step =
            Step::on_field(law, program, self.field).with(self.key, select::method_spelling(program, self.method));
        vec![if self.only_outside { step.with("outside", true) } else { step }]
    }

    /// The one statement of an accessor that takes no lock and is static exactly if the field is.
    pub fn statement<'p>(&self, program: &'p Program) -> Option<Cursor<'p>> {
        let method = program.method(self.method);
        let statements: Vec<Cursor> = hierarchy::body(program.at(method.site?))?.children().collect();
        let is_plain = !method.flags.contains(Flags::SYNCHRONIZED)
            && method.flags.contains(Flags::STATIC) == facts::is_static(program, self.field);
        if let [only] = statements[..] { is_plain.then_some(only) } else { None }
    }

    pub fn misfit(&self, program: &Program, duty: &str) -> Failure {
        let [method, field] =
            [Symbol::Method(self.method), Symbol::Field(self.field)].map(|symbol| program.show(symbol));
        Failure::about(
            program,
            Symbol::Method(self.method),
            format!("`{method}` does not just {duty} `{field}`, with the field's own type and without a lock"),
        )
    }

    /// The uses of the field or the accessor that the step is about: those in code outside the accessor.
    pub fn uses_in_code<'p>(&self, program: &'p Program, symbol: Symbol) -> Result<Vec<Cursor<'p>>, Failure> {
        let own = program.method(self.method).site;
        let is_elsewhere = |usage: &Cursor| {
            usage.ancestors().all(|outer| Some(outer.site) != own && !matches!(outer.node(), Node::Import(_)))
        };
        let mut uses = uses(program, symbol)?;
        uses.retain(|usage| {
            usage.language() == Language::Java
                && is_elsewhere(usage)
                && (!self.only_outside || is_outside(*usage, self.field))
        });
        Ok(uses)
    }

    /// The accessor's name, to stand in the place of the name of a use of the field.
    pub fn name_at(&self, usage: Cursor) -> Code {
        let program = usage.program;
        let found = usage.lookup_methods(program.method(self.method).name).unwrap_or_default();
        let name = Code::name(Symbol::Method(self.method));
        if matches!(usage.node(), Node::Select { .. }) || found.contains(&self.method) {
            return name;
        }
        code![facts::qualifier(usage, self.field.class, facts::is_static(program, self.field)), name]
    }

    /// Proves, of a use that becomes a call, what `claim` makes of the prover and the receiver.
    pub fn prove_at<'p>(
        &self,
        usage: Cursor<'p>,
        prover: Option<Prover<'p>>,
        what: &str,
        claim: impl FnOnce(&mut Prover<'p>, Option<Cursor<'p>>) -> Claim,
    ) -> Result<&'static str, Failure> {
        let program = usage.program;
        let receiver = match usage.receiver() {
            Some(Receiver::Written(site)) if !facts::is_own_field(usage, self.field) => Some(program.at(site)),
            _ => None,
        };
        let verdict = prover.map_or(Verdict::Unknown("it stands in no class".into()), |mut prover| {
            prover.assume_invariants();
            let claim = claim(&mut prover, receiver);
            prover.prove(&claim)
        });
        shown(
            verdict,
            usage.name_place(),
            &format!("{what} at a call of `{}` here", program.show(Symbol::Method(self.method))),
        )
    }

    /// That the invariants hold which a call in the place of the use demands and promises. A subclass's own are due
    /// too, but not yet in its constructors.
    pub fn invariants_hold<'p>(&self, usage: Cursor<'p>, prover: Option<Prover<'p>>) -> Result<&'static str, Failure> {
        let in_constructor = matches!(usage.member().node(), Node::Method(method) if method.result.is_none());
        let is_unfinished = in_constructor && facts::is_own_field(usage, self.field);
        let class = if is_unfinished { self.field.class } else { facts::object_class(usage, self.field) };
        let is_exempt = usage.program.is_helper(self.method);
        self.prove_at(usage, prover, "the invariants hold", |prover, receiver| {
            if is_exempt { Claim::all([]) } else { prover.invariants_hold(class, receiver) }
        })
    }
}

/// Whether the use would be illegal if the field were private.
pub(crate) fn is_outside(usage: Cursor, field: FieldId) -> bool {
    let program = usage.program;
    let top = |class| program.class_and_outer_classes(class).last();
    usage.enclosing_class().and_then(top) != top(field.class)
        || usage.receiver_class().is_some_and(|class| class != field.class)
}

pub(super) fn is_not_overridden(program: &Program, accessor: &Accessor) -> Result<(), Failure> {
    let symbol = Symbol::Method(accessor.method);
    if let Some(overrider) = program.overriders(accessor.method).first().map(|&method| Symbol::Method(method)) {
        return Err(Failure::about(
            program,
            overrider,
            format!("`{}` overrides `{}`", program.show(overrider), program.show(symbol)),
        ));
    }
    let Some(reliance) = program.has_unseen_overriders(accessor.method) else { return Ok(()) };
    Err(Failure::about(program, symbol, format!("`{}` may be overridden: {}", program.show(symbol), reliance.phrase)))
}
