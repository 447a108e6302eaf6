//! Makes a field private, behind a getter and a setter.

use jmlaw_syntax::{ClauseKind, Primitive};

use crate::fields;
use crate::prelude::*;

pub(super) const RULE: Rule = Rule {
    name: "encapsulate-field",
    summary: "Gives a field a getter and a setter, has the code outside its class use them, and makes it private.",
    keys: &[CLASS, FIELD, Key::text("getter").optional(), Key::text("setter").optional()],
    expand,
};

/// What the accessors say in JML.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Contracts {
    None,
    /// They name the field, which specifications must therefore see.
    Full,
    /// The getter is also a helper, for code that reads while an invariant is broken.
    FullWithHelper,
}

struct Accessors<'p> {
    program: &'p Program,
    field: FieldId,
    getter: Name,
    /// A final field has none.
    setter: Option<Name>,
    /// The uses in code that a private field would not allow.
    outside: Vec<Cursor<'p>>,
}

fn expand(run: &mut Run, step: &Step) -> Result<(), Halt> {
    let program = run.program();
    let accessors = Accessors::find(&program, step).map_err(|rejection| run.reject(step, rejection))?;
    let mut take =
        |contracts| run.attempt(|run| accessors.steps(contracts).iter().try_for_each(|step| run.apply_prepared(step)));
    if !program.uses_jml() {
        return take(Contracts::None);
    }
    take(Contracts::Full)
        .or_else(|halt| take(Contracts::FullWithHelper).or_else(|_| take(Contracts::None)).map_err(|_| halt))
}

/// What follows `get`, `is` or `set`: `Size` for `size`, `MaxSize` for `MAX_SIZE`, `Open` for a boolean `isOpen`.
fn property_name(field: &str, is_boolean: bool) -> String {
    let capitalised = |word: &str| {
        let mut letters = word.chars();
        letters.next().into_iter().flat_map(char::to_uppercase).chain(letters).collect::<String>()
    };
    match field.strip_prefix("is").filter(|rest| is_boolean && rest.starts_with(char::is_uppercase)) {
        Some(rest) => rest.to_owned(),
        None if field.contains(char::is_lowercase) => capitalised(field),
        None => field.to_lowercase().split('_').map(capitalised).collect(),
    }
}

impl<'p> Accessors<'p> {
    fn find(program: &'p Program, step: &Step) -> Result<Accessors<'p>, Rejection> {
        let field = fields::ordinary_field(program, step, "field")?;
        let info = program.field(field);
        if program.class(field.class).is_interface() || info.flags.intersects(Flags::MODEL | Flags::GHOST) {
            return Err(fields::about(
                program,
                field,
                "is a field of an interface or of JML, so it cannot be hidden behind methods",
            )
            .into());
        }
        let is_boolean = *program.field_type(field) == Type::Primitive(Primitive::Boolean);
        let property = property_name(&info.name, is_boolean);
        let named = |key, prefix| {
            step.get(key).map_or(Ok(Name::from(&format!("{prefix}{property}"))), |_| select::identifier(step, key))
        };
        let getter = named("getter", if is_boolean { "is" } else { "get" })?;
        let setter = Some(named("setter", "set")?).filter(|_| !info.flags.contains(Flags::FINAL));
        let mut outside = fields::outside_uses(program, field)?;
        outside.retain(|&usage| usage.language() == Language::Java && fields::is_outside(usage, field));
        let accessors = Accessors { program, field, getter, setter, outside };
        if accessors.steps(Contracts::None).is_empty() {
            return Err(fields::about(program, field, "is private and has its accessors already").into());
        }
        Ok(accessors)
    }

    fn steps(&self, contracts: Contracts) -> Vec<Step> {
        let (program, symbol) = (self.program, Symbol::Field(self.field));
        let on_field = |law| Step::on_field(law, program, self.field);
        let mut steps = Vec::new();
        if contracts != Contracts::None && program.jml_modifier(symbol, "spec_public").is_none() {
            // An invariant has one visibility, so the other fields that it names become public to contracts too.
            let is_public = program.spec_visibility(symbol) == Visibility::Public;
            let tied = select::tied_fields(program, self.field).into_iter().filter(|_| !is_public);
            let names: Vec<String> = tied.map(|field| program.field(field).name.to_string()).collect();
            let step = on_field("make-field-spec-public");
            steps.push(if names.is_empty() { step } else { step.with("with", names) });
        }
        let ty = std::slice::from_ref(program.field_type(self.field));
        let introduce = |text| Step::on_class("introduce-method", program, self.field.class).with("declaration", text);
        if !self.declares(self.getter, &[]) {
            steps.push(introduce(self.getter_text(contracts)));
        }
        if let Some(setter) = self.setter.filter(|&setter| !self.declares(setter, ty)) {
            steps.push(introduce(self.setter_text(setter, contracts)));
        }
        let redirect = |law, key, name: Name, parameters| {
            on_field(law).with(key, select::signature_spelling(program, &name, parameters)).with("outside", true)
        };
        // The setter comes first, since it turns `a += 1` into a write and a read.
        if let Some(setter) = self.setter.filter(|_| self.outside.iter().any(|usage| usage.is_written())) {
            steps.push(redirect("write-through-setter", "setter", setter, ty));
        }
        if self.outside.iter().any(|usage| usage.is_read()) {
            steps.push(redirect("read-through-getter", "getter", self.getter, &[]));
        }
        if program.field(self.field).visibility != Visibility::Private {
            steps.push(on_field("change-field-visibility").with("to", "private"));
        }
        steps
    }

    fn declares(&self, name: Name, parameters: &[Type]) -> bool {
        let erased = |types: &[Type]| types.iter().map(|ty| self.program.erasure(ty)).collect::<Vec<_>>();
        let mut namesakes = self.program.methods_named(self.field.class, name).iter();
        namesakes.any(|&method| erased(&self.program.signature(method).parameters) == erased(parameters))
    }

    /// An accessor is as visible as the field was, or a method that it implements; those of a private field are public.
    fn modifiers(&self, name: Name, parameters: usize) -> String {
        let program = self.program;
        let inherited = program.find_methods(self.field.class, name).into_iter();
        let inherited = inherited
            .filter(|&it| it.class != self.field.class && program.signature(it).parameters.len() == parameters);
        let own = Some(program.field(self.field).visibility)
            .filter(|&it| it != Visibility::Private)
            .unwrap_or(Visibility::Public);
        let visibility = match inherited.map(|it| program.method(it).visibility).fold(own, Visibility::max) {
            Visibility::Package => "",
            Visibility::Protected => "protected ",
            Visibility::Private | Visibility::Public => "public ",
        };
        format!("{visibility}{}", if fields::is_static(self.program, self.field) { "static " } else { "" })
    }

    /// The type as the declaration spells it, with the given JML modifiers and the field's nullity.
    fn type_text(&self, mut words: Vec<&str>) -> String {
        let jml =
            |words: &[&str]| if words.is_empty() { String::new() } else { format!("/*@ {} @*/ ", words.join(" ")) };
        let Ok(variable) = fields::variable(self.program, self.field) else { return String::new() };
        let (Node::Declaration(parts), Node::Variable { dimensions, .. }) =
            (fields::declaration_of(variable).node(), variable.node())
        else {
            return String::new();
        };
        let ty = parts.ty.map_or(variable, |ty| variable.to(ty));
        let mut brackets = "[]".repeat(usize::from(*dimensions));
        match self.program.written_nullity(Symbol::Field(self.field)) {
            Some((nullity, place)) if variable.span().contains(place.span) => {
                brackets.insert_str(0, &format!(" {}", jml(&[nullity.keyword()])))
            }
            Some((nullity, place)) if !ty.span().contains(place.span) => words.push(nullity.keyword()),
            _ => {}
        }
        format!("{}{}{brackets}", jml(&words), ty.text())
    }

    /// NaN is not equal to itself.
    fn is_comparable(&self) -> bool {
        !matches!(self.program.field_type(self.field), Type::Primitive(Primitive::Float | Primitive::Double))
    }

    fn getter_text(&self, contracts: Contracts) -> String {
        let name = self.program.field(self.field).name;
        let words = match contracts {
            Contracts::FullWithHelper => vec!["pure", "helper"],
            _ if self.program.uses_jml() => vec!["pure"],
            _ => Vec::new(),
        };
        let spec = if contracts != Contracts::None && self.is_comparable() {
            format!("//@ ensures \\result == {name};\n")
        } else {
            String::new()
        };
        format!(
            "{spec}{}{} {}() {{\n\treturn {name};\n}}",
            self.modifiers(self.getter, 0),
            self.type_text(words),
            self.getter
        )
    }

    fn setter_text(&self, setter: Name, contracts: Contracts) -> String {
        let name = self.program.field(self.field).name;
        let owner = if fields::is_static(self.program, self.field) {
            self.program.class(self.field.class).name.as_str()
        } else {
            "this"
        };
        let mut clauses = Vec::new();
        if contracts != Contracts::None {
            clauses.extend(
                self.invariants_on_field()
                    .into_iter()
                    .map(|predicate| format!("requires {}", layout::one_line(predicate))),
            );
            clauses.push(format!("assignable {owner}.{name}"));
            clauses.extend(self.is_comparable().then(|| format!("ensures {owner}.{name} == {name}")));
        }
        let spec: String = clauses.iter().map(|clause| format!("//@ {clause};\n")).collect();
        format!(
            "{spec}{}void {setter}({} {name}) {{\n\t{owner}.{name} = {name};\n}}",
            self.modifiers(setter, 1),
            self.type_text(Vec::new())
        )
    }

    /// The invariants that the setter could break. Its parameter has the field's name, so there they speak of that.
    fn invariants_on_field(&self) -> Vec<Cursor<'p>> {
        let invariants = self.program.own_clauses(self.field.class, ClauseKind::Invariant).into_iter();
        let is_static = fields::is_static(self.program, self.field);
        let conjuncts = invariants
            .filter(|it| !is_static || it.is_static_clause())
            .filter_map(Cursor::predicate)
            .flat_map(Cursor::conjuncts);
        let names_it_plainly = |conjunct: &Cursor| {
            let uses: Vec<Cursor> =
                conjunct.descendants().filter(|node| node.symbol() == Some(Symbol::Field(self.field))).collect();
            !uses.is_empty() && uses.iter().all(|usage| matches!(usage.node(), Node::Name(_)))
        };
        conjuncts.filter(names_it_plainly).collect()
    }
}
