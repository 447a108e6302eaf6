//! What OpenJML's type check rejects or warns of, beyond names and types.

use jmlaw_syntax::{ClauseKind, Language, Node};

use crate::{Cursor, FileId, Flags, MethodId, Problem, ProblemKind, Program, Receiver, Symbol, Visibility};

/// Each gives the message for a node that breaks its rule.
const RULES: [fn(Cursor) -> Option<String>; 13] = [
    names_only_what_its_readers_see,
    invariant_is_as_visible_as_its_fields,
    calls_only_pure_methods,
    specification_stays_out_of_code,
    represents_a_model_field,
    represents_reads_its_group,
    group_is_a_visible_model_field,
    also_marks_an_override,
    specification_opens_with_no_group,
    case_is_no_wider_than_its_method,
    constructor_has_no_earlier_state,
    frame_does_not_cast_this,
    clause_knows_the_state,
];

impl Program {
    /// What OpenJML's type check rejects beyond names and types: visibility, purity, `also`.
    pub fn contract_problems(&self, file: FileId) -> Vec<Problem> {
        self.contract_problems_with(file, self.unit(file).descendants())
    }

    /// The same for the file's JML, and only some of its Java.
    pub fn contract_problems_with<'p>(&'p self, file: FileId, code: impl Iterator<Item = Cursor<'p>>) -> Vec<Problem> {
        let unit = self.unit(file);
        let all = (!unit.tree.jml_tokens().is_empty()).then(|| unit.descendants()).into_iter().flatten();
        let nodes = all
            .filter(|node| node.language() == Language::Jml)
            .chain(code.filter(|node| node.language() == Language::Java));
        let broken = nodes.flat_map(|node| RULES.iter().filter_map(move |rule| Some((node, rule(node)?))));
        let live = broken.filter(|(node, _)| self.uses_jml() && !is_replaced_by_twin(*node));
        live.map(|(node, message)| Problem { site: node.site, kind: ProblemKind::Contract, message }).collect()
    }
}

fn is_replaced_by_twin(node: Cursor) -> bool {
    let twin = node.enclosing_class().and_then(|class| node.program.twin(Symbol::Class(class)));
    node.language() == Language::Jml && twin.is_some_and(|twin| twin.file != node.site.file)
}

fn named_member(node: Cursor) -> Option<Symbol> {
    let is_use = matches!(node.node(), Node::Name(_) | Node::Select { .. } | Node::Call { .. });
    is_use.then(|| node.symbol())?.filter(|symbol| matches!(symbol, Symbol::Field(_) | Symbol::Method(_)))
}

/// The clause that holds a use of a member, and that member.
fn use_in_clause(node: Cursor) -> Option<(Cursor, Symbol)> {
    if node.language() != Language::Jml {
        return None;
    }
    let member = named_member(node)?;
    Some((node.ancestors().find(|outer| outer.clause().is_some())?, member))
}

fn word(visibility: Visibility) -> &'static str {
    match visibility {
        Visibility::Private => "private",
        Visibility::Package => "package",
        Visibility::Protected => "protected",
        Visibility::Public => "public",
    }
}

fn visibility_clash(clause: Cursor, member: Symbol, is_wrong: fn(&Visibility, &Visibility) -> bool) -> Option<String> {
    let (own, of_clause) = (clause.program.spec_visibility(member), clause.contract_visibility()?);
    let keyword = clause.clause()?.keyword.name;
    is_wrong(&own, &of_clause).then(|| {
        let name = clause.program.show(member);
        format!("a {} `{keyword}` clause names `{name}`, which has {} visibility", word(of_clause), word(own))
    })
}

fn names_only_what_its_readers_see(node: Cursor) -> Option<String> {
    let (clause, member) = use_in_clause(node)?;
    visibility_clash(clause, member, Visibility::lt)
}

fn invariant_is_as_visible_as_its_fields(node: Cursor) -> Option<String> {
    let (clause, member) = use_in_clause(node)?;
    let applies = matches!(clause.clause_kind()?, ClauseKind::Invariant | ClauseKind::Constraint)
        && matches!(member, Symbol::Field(_))
        && !node.program.flags(member).contains(Flags::FINAL);
    applies.then(|| visibility_clash(clause, member, Visibility::gt))?
}

fn calls_only_pure_methods(node: Cursor) -> Option<String> {
    let (clause, Symbol::Method(method)) = use_in_clause(node)? else { return None };
    let program = node.program;
    let is_exempt = clause.clause_kind() == Some(ClauseKind::Set) || program.class(method.class).site.is_none();
    (!is_exempt && !program.is_pure(method))
        .then(|| format!("a specification calls `{}`, which is not pure", program.show(Symbol::Method(method))))
}

fn specification_stays_out_of_code(node: Cursor) -> Option<String> {
    let member = (node.language() == Language::Java).then(|| named_member(node))??;
    node.program
        .flags(member)
        .intersects(Flags::MODEL | Flags::GHOST)
        .then(|| format!("code uses `{}`, which only specifications can see", node.program.show(member)))
}

fn represents_a_model_field(clause: Cursor) -> Option<String> {
    let (program, field) = (clause.program, clause.represented_field()?);
    let name = program.show(Symbol::Field(field));
    if !program.field(field).flags.contains(Flags::MODEL) {
        return Some(format!("`{name}` has a `represents` clause, but is no model field"));
    }
    if !matches!(clause.to(*clause.clause()?.arguments.first()?).node(), Node::Name(_)) {
        return Some(format!("OpenJML cannot read a `represents` clause that qualifies `{name}`"));
    }
    let first = program.own_represents(clause.enclosing_class()?, field)?;
    (first.site != clause.site).then(|| format!("`{name}` has two `represents` clauses in one class"))
}

fn represents_reads_its_group(node: Cursor) -> Option<String> {
    let (clause, Symbol::Field(read)) = use_in_clause(node)? else { return None };
    let (program, group) = (node.program, clause.represented_field()?);
    let is_exempt = !matches!(node.node(), Node::Name(_)) || program.is_in_group(read, group);
    (!is_exempt).then(|| {
        let [read, group] = [read, group].map(|field| program.show(Symbol::Field(field)));
        format!("the definition of `{group}` reads `{read}`, which is not `in` it")
    })
}

fn group_is_a_visible_model_field(node: Cursor) -> Option<String> {
    let (clause, group) = use_in_clause(node).filter(|(clause, _)| clause.clause_kind() == Some(ClauseKind::In))?;
    let program = node.program;
    if !program.flags(group).contains(Flags::MODEL) {
        return Some(format!("`{}` is used as a data group, but is no model field", program.show(group)));
    }
    let mut members = clause.parent()?.children().filter_map(Cursor::declared);
    let is_wider = |member: &Symbol| {
        matches!(member, Symbol::Field(field)
        if program.field(*field).visibility > program.spec_visibility(group))
    };
    let member = members.find(is_wider)?;
    Some(format!("`{}` is more visible than its data group `{}`", program.show(member), program.show(group)))
}

/// The method of a top-level case.
fn specified_method(case: Cursor) -> Option<MethodId> {
    let spec = case.parent().filter(|spec| matches!(spec.node(), Node::Spec(_)))?;
    match spec.parent()?.declared()? {
        Symbol::Method(method) => Some(method),
        _ => None,
    }
}

fn also_marks_an_override(case: Cursor) -> Option<String> {
    let Node::SpecCase(node) = case.node() else { return None };
    let (program, method) = (case.program, specified_method(case)?);
    if program.written_cases(method).first()?.site != case.site || program.check_ancestors(method.class).is_err() {
        return None;
    }
    let name = program.show(Symbol::Method(method));
    match (node.also.is_some(), program.overridden(method).is_empty()) {
        (false, false) => {
            Some(format!("`{name}` overrides a method, but its specification does not begin with `also`"))
        }
        (true, true) => Some(format!("`{name}` overrides nothing, but its specification begins with `also`")),
        _ => None,
    }
}

fn specification_opens_with_no_group(case: Cursor) -> Option<String> {
    let Node::SpecCase(node) = case.node() else { return None };
    let is_bare = node.also.is_none() && node.behavior.is_none() && specified_method(case).is_some();
    (is_bare && matches!(case.to(*node.clauses.first()?).node(), Node::SpecGroup { .. }))
        .then(|| "OpenJML cannot read a specification that begins with `{|`".to_owned())
}

fn case_is_no_wider_than_its_method(case: Cursor) -> Option<String> {
    let method = Symbol::Method(matches!(case.node(), Node::SpecCase(_)).then(|| specified_method(case))??);
    let (of_case, of_method) = (case.contract_visibility()?, case.program.spec_visibility(method));
    (of_case > of_method).then(|| {
        format!("`{}` has {} visibility, but a {} case", case.program.show(method), word(of_method), word(of_case))
    })
}

fn constructor_has_no_earlier_state(node: Cursor) -> Option<String> {
    let (clause, member) = use_in_clause(node)?;
    let (program, method) = (node.program, clause.ancestors().find_map(specified_method)?);
    let is_old = |outer: Cursor| matches!(outer.node(), Node::Builtin { keyword, .. } if keyword.name == "\\old");
    let is_before = clause.clause_kind() == Some(ClauseKind::Requires) || node.ancestors().any(is_old);
    let is_on_this = match node.receiver()? {
        Receiver::Enclosing(class) => class == method.class,
        Receiver::Written(site) => matches!(program.at(site).node(), Node::This { qualifier: None }),
        Receiver::Imported | Receiver::Context => false,
    };
    let is_wrong = program.method(method).flags.contains(Flags::CONSTRUCTOR)
        && is_before
        && is_on_this
        && !program.flags(member).contains(Flags::STATIC);
    is_wrong.then(|| format!("a constructor's contract uses `{}` before the object exists", program.show(member)))
}

fn frame_does_not_cast_this(this: Cursor) -> Option<String> {
    let Node::This { .. } = this.node() else { return None };
    let is_in_frame =
        matches!(this.ancestors().find_map(Cursor::clause_kind)?, ClauseKind::Assignable | ClauseKind::Accessible);
    let is_wrapped = matches!(this.parent()?.node(), Node::Cast { .. } | Node::Parenthesized(_));
    (is_in_frame && is_wrapped).then(|| "OpenJML cannot read a cast of `this` in a list of locations".to_owned())
}

/// A precondition or an invariant speaks of one state, and only a normal return has a result.
fn clause_knows_the_state(node: Cursor) -> Option<String> {
    use ClauseKind::{Constraint, Initially, Invariant, Represents, Requires, Signals};
    let Node::Builtin { keyword, label: None, .. } = node.node() else { return None };
    let clause = node.ancestors().find_map(Cursor::clause)?;
    let is_wrong = match (keyword.name.as_str(), clause.kind) {
        ("\\old" | "\\result", Invariant | Initially | Represents) | ("\\result", Requires | Constraint | Signals) => {
            true
        }
        // The specification of a statement may look back to the method's entry.
        ("\\old", Requires) => node.ancestors().any(|outer| specified_method(outer).is_some()),
        _ => false,
    };
    is_wrong.then(|| format!("a `{}` clause has no `{}`", clause.keyword.name, keyword.name))
}
