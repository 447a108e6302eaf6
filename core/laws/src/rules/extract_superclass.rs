//! Puts a new class above some classes, and moves what they have in common into it.

use jmlaw_syntax::ClauseKind;

use super::finish::finish;
use super::new_supertype::Header;
use super::pull_up_constructor_body::lift_common_start;
use super::pull_up_field::{self, Price};
use super::pull_up_method;
use super::shared_members::{Members, namesake};
use crate::class_specs::predicates::conjuncts_of;
use crate::classes::forwarding;
use crate::equality::Equality;
use crate::hierarchy;
use crate::prelude::*;

pub(super) const RULE: Rule = Rule {
    name: "extract-superclass",
    summary: "Puts a new class above some classes, and moves their equal members and invariants into it.",
    keys: &[
        Key::required("classes", Shape::List),
        Key::text("name"),
        Key::required("members", Shape::List).optional(),
        Key::required("abstract", Shape::Flag).optional(),
    ],
    expand,
};

/// By their names, which outlast the steps.
struct Extraction<'s> {
    step: &'s Step,
    classes: Vec<String>,
    name: &'s str,
}

fn expand(run: &mut Run, step: &Step) -> Result<(), Halt> {
    let (program, start) = (&*run.program(), run.length());
    let classes = siblings(program, step).map_err(|it| run.reject(step, it))?;
    let name = select::text(step, "name").map_err(|it| run.reject(step, it))?;
    let members = Members::of(program, step, &classes).map_err(|it| run.reject(step, it))?;
    let extraction =
        Extraction { step, name, classes: classes.iter().map(|&class| select::spelling(program, class)).collect() };

    // The classes' own type parameters are passed up only where a member needs them.
    let mut best: Result<(usize, Run), Halt> =
        Err(run.reject(step, Rejection::bad_key("classes", "the list is empty")));
    for header in Header::choices(program, &classes).map_err(|it| run.reject(step, it))? {
        let mut trial = run.clone();
        let moved = extraction
            .introduce(&mut trial, &classes, &header)
            .and_then(|()| extraction.lift_members(&mut trial, &members));
        best = match (best, moved) {
            (Ok(best), moved) if moved.as_ref().map_or(true, |&count| count <= best.0) => Ok(best),
            (_, moved) => moved.map(|count| (count, trial)),
        };
    }
    *run = best?.1;
    if program.uses_jml() {
        extraction.lift_contracts(run, program, classes[0]);
    }
    finish(run, program, start);
    Ok(())
}

fn siblings(program: &Program, step: &Step) -> Result<Vec<ClassId>, Rejection> {
    let classes = select::classes(program, step, "classes")?;
    for &class in &classes {
        let [name, first] = [class, classes[0]].map(|class| program.show(Symbol::Class(class)));
        let unfit = |why| Err(Failure::about(program, Symbol::Class(class), why).into());
        if program.class(class).kind != ClassKind::Class {
            return unfit(format!("`{name}` is no plain class, so it cannot get a superclass"));
        }
        if let Err(reason) = program.check_ancestors(class) {
            return unfit(format!("the supertypes of `{name}` are not all known, because {}", reason.0));
        }
        if program.superclass(class) != program.superclass(classes[0]) {
            return unfit(format!("`{name}` and `{first}` have different superclasses"));
        }
    }
    Ok(classes)
}

impl Extraction<'_> {
    fn introduce(&self, run: &mut Run, classes: &[ClassId], header: &Header) -> Result<(), Halt> {
        let program = &*run.program();
        let calls = classes
            .iter()
            .flat_map(|&class| hierarchy::constructors(program, class))
            .filter_map(|it| forwarding::called(program, it));
        let mut called: Vec<MethodId> =
            calls.map(|(callee, _)| callee).filter(|callee| !classes.contains(&callee.class)).collect();
        // Deserialization calls the one without parameters.
        let is_read_back = classes.iter().any(|&class| program.is_serialized(class));
        let plain = program.superclass(classes[0]).filter(|&it| is_read_back && !program.is_serialized(it));
        called.extend(plain.into_iter().flat_map(|it| hierarchy::constructors(program, it)).filter(|&it| {
            program.signature(it).parameters.is_empty() && program.method(it).visibility > Visibility::Private
        }));
        called.sort();
        called.dedup();
        let constructors: Vec<String> = called.into_iter().map(|it| select::method_spelling(program, it)).collect();
        let mut introduce = header
            .introduce(program, self.name, classes)
            .with("abstract", select::flag(self.step, "abstract").unwrap_or(true));
        if introduce.get("extends").is_some() {
            introduce = introduce.with("constructors", constructors);
        }
        run.apply_prepared(&introduce).map_err(|halt| halt.blaming("class", "name"))?;
        self.classes.iter().enumerate().try_for_each(|(index, class)| {
            run.apply_prepared(
                &Step::new("change-superclass")
                    .with("class", class.as_str())
                    .with("to", header.as_supertype(program, self.name, index)),
            )
        })
    }

    /// One member may be equal in all classes only once another has gone up. Gives how many went.
    fn lift_members(&self, run: &mut Run, members: &Members) -> Result<usize, Halt> {
        let mut waiting: Vec<&(&str, String)> = members.keys.iter().collect();
        loop {
            let (count, mut obstacle) = (waiting.len(), None);
            waiting.retain(|(key, member)| {
                let halt = run.attempt(|run| self.lift(run, key, member, members.are_listed)).err();
                let stays = halt.is_some();
                obstacle = obstacle.take().or(halt);
                stays
            });
            match obstacle {
                Some(_) if waiting.len() < count => {}
                Some(halt) if members.are_listed => return Err(halt),
                _ => return Ok(members.keys.len() - waiting.len()),
            }
        }
    }

    /// The classes' members that a `field` or `method` key names.
    fn declarations(&self, program: &Program, key: &str, member: &str) -> Vec<Symbol> {
        let classes = self.classes.iter().filter_map(|class| select::class_named(program, "classes", class).ok());
        let find = |class| match key {
            "field" => select::field_named(program, class, "members", member).map(Symbol::Field),
            _ => select::method_named(program, class, "members", member).map(Symbol::Method),
        };
        classes.filter_map(|class| find(class).ok()).collect()
    }

    fn lift(&self, run: &mut Run, key: &str, member: &str, is_listed: bool) -> Result<(), Halt> {
        let program = &*run.program();
        let all = self.declarations(program, key, member);
        let Some(&first) = all.first() else { return Ok(()) };
        if let Symbol::Method(first) = first {
            let others = self.classes.iter().filter_map(|class| select::class_named(program, "classes", class).ok());
            for other in others.filter(|&class| class != first.class) {
                let Some(twin) = namesake(program, first, other)
                    .or_else(|| select::method_named(program, other, "members", member).ok())
                else {
                    if is_listed {
                        continue;
                    }
                    return Err(run.reject(
                        self.step,
                        Failure::about(program, Symbol::Class(other), format!("this class has no equal of `{member}`")),
                    ));
                };
                Equality::between(program, first.class, other)
                    .methods(first, twin)
                    .map_err(|it| run.reject(self.step, it))?;
            }
        }
        match first {
            Symbol::Field(field) => {
                let step = Step::on_field("pull-up-field", program, field);
                pull_up_field::lift(run, &step, if is_listed { Price::Any } else { Price::None })?;
            }
            Symbol::Method(method) => pull_up_method::lift(run, &Step::on_method("pull-up-method", program, method))?,
            _ => {}
        }
        let left = self.declarations(run.current(), key, member).into_iter().next();
        let differs = |left| {
            Failure::about(
                run.current(),
                left,
                format!("`{}` is not equal to `{}`", run.current().show(left), program.show(first)),
            )
        };
        left.map_or(Ok(()), |left| Err(run.reject(self.step, differs(left))))
    }

    /// What cannot be shown to hold in the new class stays where it is.
    fn lift_contracts(&self, run: &mut Run, original: &Program, first: ClassId) {
        let program = &*run.program();
        let Ok(class) = select::class_named(program, "name", self.name) else { return };
        let fields: Vec<Name> = program.fields(class).into_iter().map(|field| program.field(field).name).collect();
        let sets_field = |statement: Cursor| {
            let is_set = |node: Cursor| {
                matches!(node.symbol(), Some(Symbol::Field(field))
                if node.is_written() && fields.contains(&node.program.field(field).name))
            };
            statement.descendants().any(is_set)
        };
        lift_common_start(run, self.name, &sets_field).ok();

        // An invariant may be defined only where another holds, so each is tried again after any has gone.
        while self.shared_invariants(run.current()).into_iter().any(|predicate| self.lift_invariant(run, &predicate)) {}
        for field in fields
            .iter()
            .filter_map(|&name| original.find_field(first, name))
            .filter(|&it| original.is_non_null(Symbol::Field(it)))
        {
            run.apply(
                &Step::new("make-field-non-null")
                    .with("class", self.name)
                    .with("field", original.field(field).name.as_str()),
            )
            .ok();
        }
    }

    /// The conjuncts of the first class's invariants that all the others have too.
    fn shared_invariants(&self, program: &Program) -> Vec<String> {
        let classes: Vec<ClassId> =
            self.classes.iter().filter_map(|class| select::class_named(program, "classes", class).ok()).collect();
        let conjuncts = |class| conjuncts_of(program.own_clauses(class, ClauseKind::Invariant)).into_iter();
        let is_in = |own: Cursor, other: ClassId| {
            conjuncts(other).any(|theirs| Equality::between(program, classes[0], other).code(own, theirs).is_ok())
        };
        conjuncts(classes[0])
            .filter(|&own| classes[1..].iter().all(|&other| is_in(own, other)))
            .map(layout::one_line)
            .collect()
    }

    fn lift_invariant(&self, run: &mut Run, predicate: &str) -> bool {
        run.apply(&Step::new("pull-up-invariant").with("class", self.classes[0].as_str()).with("invariant", predicate))
            .is_ok()
    }
}
