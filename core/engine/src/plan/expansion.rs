//! Expands the user's rules into laws and built-in rules.

use jmlaw_laws::{Entry, Value};
use jmlaw_syntax::Span;

use super::checking::{self, Flaw, flaw};
use super::table::canonical;
use super::written::{Argument, UserRule, WrittenStep};
use super::{Call, Document, PlannedStep};
use crate::failure::{Failure, Problem};
use crate::limits;

/// The steps that are not marked `applied`. Rules that no step uses are checked too.
pub(super) fn expand(
    document: &Document,
    catalogue: &[Entry],
    rules: &[UserRule],
    written: &[WrittenStep],
) -> Result<Vec<PlannedStep>, Failure> {
    let mut expansion =
        Expansion { document, catalogue, rules, calls: Vec::new(), steps: Vec::new(), number: 0, expanded: 0 };
    match expansion.add_plan(written) {
        Ok(()) => Ok(expansion.steps),
        Err((problem, span)) => Err(problem.at(document.excerpt(span)).within(&expansion.calls).into()),
    }
}

struct Expansion<'a> {
    document: &'a Document,
    catalogue: &'a [Entry],
    rules: &'a [UserRule],
    /// After an error, the calls that led to it.
    calls: Vec<Call>,
    steps: Vec<PlannedStep>,
    /// The position of the `[[step]]` being expanded.
    number: usize,
    /// Steps and calls so far.
    expanded: usize,
}

impl<'a> Expansion<'a> {
    fn add_plan(&mut self, written: &[WrittenStep]) -> Result<(), Flaw> {
        if let Some(rule) = self.rules.iter().find(|rule| self.catalogue.iter().any(|entry| entry.name == rule.name)) {
            let problem = Problem::new(format!("`{}` is already a name of the catalogue", rule.name));
            return flaw(problem.help("give your rule another name"), rule.name_span);
        }
        for (index, step) in written.iter().enumerate().filter(|(_, step)| !step.is_applied) {
            self.number = index + 1;
            self.add(step)?;
        }
        let mut checked = Vec::new();
        self.rules.iter().try_for_each(|rule| self.check_definition(rule, &mut checked))
    }

    fn add(&mut self, written: &WrittenStep) -> Result<(), Flaw> {
        self.expanded += 1;
        if self.expanded > limits::STEPS {
            let message = format!("the plan expands to more than {} steps", limits::STEPS);
            return flaw(Problem::new(message).help("split it into several plans"), written.name_span);
        }
        match self.user_rule(written) {
            Some(rule) => self.add_call(rule, written),
            None => self.add_entry(written),
        }
    }

    fn add_entry(&mut self, written: &WrittenStep) -> Result<(), Flaw> {
        let entry = self.entry(written)?;
        let mut step = checking::shaped_step(written, entry)?;
        if !written.assume.is_empty() {
            step.assume = checking::check_assumed(written, &checking::provisos_met(self.catalogue, entry))?;
        }
        self.steps.push(PlannedStep {
            step,
            is_law: entry.is_law(),
            number: self.number,
            place: self.document.excerpt(written.name_span),
            calls: self.calls.clone(),
            value_spans: written.arguments.iter().map(|argument| (argument.key.clone(), argument.span)).collect(),
        });
        Ok(())
    }

    fn add_call(&mut self, rule: &UserRule, call: &WrittenStep) -> Result<(), Flaw> {
        let first = self.steps.len();
        self.enter(rule, call)?;
        for step in &rule.steps {
            self.add(&Substitution { rule, arguments: &call.arguments }.step(step)?)?;
        }
        self.calls.pop();
        if call.assume.is_empty() { Ok(()) } else { self.pass_on_assumed(call, first) }
    }

    /// What a call assumes goes to each of its steps, from `first` on, that may meet the proviso.
    fn pass_on_assumed(&mut self, call: &WrittenStep, first: usize) -> Result<(), Flaw> {
        let catalogue = self.catalogue;
        let provisos = |planned: &PlannedStep| {
            let entry = catalogue.iter().find(|entry| entry.name == planned.step.name);
            entry.map(|entry| checking::provisos_met(catalogue, entry)).unwrap_or_default()
        };
        let assumed =
            checking::check_assumed(call, &self.steps[first..].iter().flat_map(provisos).collect::<Vec<_>>())?;
        for planned in &mut self.steps[first..] {
            let met = provisos(planned);
            for name in &assumed {
                if met.contains(&(name, true)) && !planned.step.assume.contains(name) {
                    planned.step.assume.push(name.clone());
                }
            }
        }
        Ok(())
    }

    fn enter(&mut self, rule: &UserRule, call: &WrittenStep) -> Result<(), Flaw> {
        if self.calls.iter().any(|outer| outer.rule == rule.name) {
            let chain: Vec<&str> = self.calls.iter().map(|outer| &*outer.rule).chain([&*rule.name]).collect();
            let message = format!("the rule `{}` calls itself: {}", rule.name, chain.join(" -> "));
            return flaw(Problem::new(message), call.name_span);
        }
        if self.calls.len() >= limits::CALL_DEPTH {
            let message = format!("rules call one another more than {} deep", limits::CALL_DEPTH);
            return flaw(Problem::new(message), call.name_span);
        }
        let keys: Vec<String> = rule.parameters.iter().map(|parameter| canonical(parameter)).collect();
        checking::check_keys(call, &keys.iter().map(|key| (key.as_str(), true)).collect::<Vec<_>>())?;
        self.calls.push(Call { rule: rule.name.clone(), place: self.document.excerpt(call.name_span) });
        Ok(())
    }

    /// Checks what can be checked without arguments: names, keys, and that no rule calls itself.
    fn check_definition(&mut self, rule: &'a UserRule, checked: &mut Vec<&'a str>) -> Result<(), Flaw> {
        if checked.contains(&rule.name.as_str()) {
            return Ok(());
        }
        for step in rule.steps.iter().filter(|step| !step.name.contains('{')) {
            if let Some(callee) = self.user_rule(step) {
                self.enter(callee, step)?;
                self.check_definition(callee, checked)?;
                self.calls.pop();
            } else {
                self.entry(step)?;
            }
        }
        checked.push(&rule.name);
        Ok(())
    }

    fn user_rule(&self, written: &WrittenStep) -> Option<&'a UserRule> {
        let name = canonical(&written.name);
        self.rules.iter().find(|rule| !written.is_law && rule.name == name)
    }

    fn entry(&self, written: &WrittenStep) -> Result<&'a Entry, Flaw> {
        let rule_names: Vec<&str> = self.rules.iter().map(|rule| rule.name.as_str()).collect();
        let entry = checking::find_entry(self.catalogue, &rule_names, written)?;
        checking::check_keys_of_entry(written, entry)?;
        Ok(entry)
    }
}

/// Puts a call's arguments in place of `{parameter}`.
struct Substitution<'a> {
    rule: &'a UserRule,
    arguments: &'a [Argument],
}

impl Substitution<'_> {
    fn step(&self, step: &WrittenStep) -> Result<WrittenStep, Flaw> {
        let mut assume = Vec::new();
        for (name, span) in &step.assume {
            assume.extend(self.list(std::slice::from_ref(name), *span)?.into_iter().map(|name| (name, *span)));
        }
        Ok(WrittenStep {
            name: self.text(&step.name, step.name_span)?,
            arguments: step.arguments.iter().map(|argument| self.argument(argument)).collect::<Result<_, _>>()?,
            assume,
            ..*step
        })
    }

    /// A value that is one parameter and nothing else takes the argument's shape, and its place in messages.
    fn argument(&self, argument: &Argument) -> Result<Argument, Flaw> {
        let (value, span) = match &argument.value {
            Value::Text(text) => match self.whole(text) {
                Some(given) => (given.value.clone(), given.span),
                None => (Value::Text(self.text(text, argument.span)?), argument.span),
            },
            Value::List(list) => (Value::List(self.list(list, argument.span)?), argument.span),
            other => (other.clone(), argument.span),
        };
        Ok(Argument { key: argument.key.clone(), key_span: argument.key_span, value, span })
    }

    fn list(&self, list: &[String], span: Span) -> Result<Vec<String>, Flaw> {
        let mut result = Vec::new();
        for element in list {
            match self.whole(element).map(|given| &given.value) {
                Some(Value::List(given)) => result.extend_from_slice(given),
                _ => result.push(self.text(element, span)?),
            }
            check_size(result.iter().map(|element| element.len() + 1).sum(), span)?;
        }
        Ok(result)
    }

    fn text(&self, text: &str, span: Span) -> Result<String, Flaw> {
        let mut pieces = text.split('{');
        let mut result = pieces.next().unwrap_or_default().to_owned();
        for piece in pieces {
            match piece.split_once('}').and_then(|(name, rest)| Some((self.named(name)?, rest))) {
                Some((given, rest)) => result.extend([&given.value.to_string(), rest]),
                None => result.extend(["{", piece]),
            }
            check_size(result.len(), span)?;
        }
        Ok(result)
    }

    fn whole(&self, text: &str) -> Option<&Argument> {
        self.named(text.strip_prefix('{')?.strip_suffix('}')?)
    }

    fn named(&self, name: &str) -> Option<&Argument> {
        let key = canonical(self.rule.parameters.iter().find(|parameter| *parameter == name)?);
        self.arguments.iter().find(|argument| argument.key == key)
    }
}

fn check_size(size: usize, span: Span) -> Result<(), Flaw> {
    if size <= limits::VALUE_SIZE {
        return Ok(());
    }
    flaw(Problem::new(format!("the value expands to more than {} bytes", limits::VALUE_SIZE)), span)
}
