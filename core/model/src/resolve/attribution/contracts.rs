//! JML's clauses and its own expressions.

use jmlaw_syntax::{Clause, ClauseKind, Node, NodeId};

use super::Attribution;
use crate::{ClassId, Cursor, ProblemKind, Type};

impl<'p> Attribution<'p> {
    pub(super) fn clause(&mut self, at: Cursor<'p>, clause: &Clause) {
        use ClauseKind::{Assert, Assume, Axiom, Constraint, Ensures, Initially, Invariant, LoopInvariant, Requires};
        self.modifiers(at, &clause.modifiers);
        let mut first = Type::Void;
        for (position, argument) in clause.arguments.iter().map(|&argument| at.to(argument)).enumerate() {
            match (clause.kind, position, argument.node()) {
                (_, _, Node::Builtin { keyword, .. }) if keyword.name == "\\not_specified" => {}
                (Invariant | Constraint | Initially | Axiom | Requires | Ensures, 0, _)
                | (Assert | Assume | LoopInvariant, 0, _)
                | (ClauseKind::Signals | ClauseKind::RepresentsSuchThat, 1, _) => self.condition(argument),
                (ClauseKind::Represents, 0, _) => first = self.expression(argument),
                (ClauseKind::Represents, 1, _) => self.assign(argument, &first),
                (ClauseKind::Signals, 0, _) => {
                    let ty = self.declare(argument, None);
                    self.require_subtype(argument, &ty, "java/lang/Throwable");
                }
                (ClauseKind::SignalsOnly, _, node) if super::may_be_type(node) => {
                    let ty = self.written_type(argument);
                    self.require_subtype(argument, &ty, "java/lang/Throwable");
                }
                _ => self.statement(argument),
            }
        }
    }

    pub(super) fn jml_expression(&mut self, at: Cursor<'p>) -> Type {
        match at.node() {
            Node::Builtin { keyword, arguments, .. } => self.builtin(at, &keyword.name, arguments),
            Node::Quantified { keyword, declarations, range, body, triggers } => {
                let variables: Vec<_> = declarations.iter().map(|&it| self.declare(at.to(it), None)).collect();
                range.iter().for_each(|&range| self.condition(at.to(range)));
                self.statements(at, triggers);
                self.quantified(&keyword.name, at.to(*body), variables.first())
            }
            Node::Chain { operands, ops } => {
                let types: Vec<_> = operands.iter().map(|&operand| self.expression(at.to(operand))).collect();
                for (pair, &op) in types.windows(2).zip(ops) {
                    self.binary(at, op, pair[0].clone(), pair[1].clone());
                }
                Type::BOOLEAN
            }
            Node::Range { from, to } => {
                self.statements(at, from.iter().chain(to));
                jml("\\range")
            }
            Node::AllFields { target } => {
                self.member_qualifier(at.to(*target));
                jml("\\locset")
            }
            Node::Tuple(parts) | Node::ArrayInit(parts) => {
                self.statements(at, parts);
                Type::unknown("the type of a tuple is not known")
            }
            Node::Informal => Type::BOOLEAN,
            Node::Super { .. } => self.callee(at).owner,
            node if super::may_be_type(node) => self.written_type(at),
            _ => Type::unknown(format!("`{}` is no expression", at.text())),
        }
    }

    fn quantified(&mut self, keyword: &str, body: Cursor<'p>, variable: Option<&Type>) -> Type {
        if matches!(keyword, "\\sum" | "\\product" | "\\max" | "\\min" | "\\let") {
            return self.expression(body);
        }
        self.condition(body);
        match (keyword, variable) {
            ("\\forall" | "\\exists", _) => Type::BOOLEAN,
            ("\\num_of", _) => jml("\\bigint"),
            ("\\choose" | "\\choosex", Some(variable)) => variable.clone(),
            _ => Type::unknown(format!("the type of `{keyword}` is not known")),
        }
    }

    fn builtin(&mut self, at: Cursor<'p>, keyword: &str, arguments: &[NodeId]) -> Type {
        let mut types = Vec::new();
        for argument in arguments.iter().map(|&argument| at.to(argument)) {
            match (keyword, argument.node()) {
                ("\\key", _) => {}
                (_, Node::MemberLink { .. }) => self.link(argument),
                ("\\type", _) => types.push(self.written_type(argument)),
                ("\\is_initialized" | "\\static_invariant_for" | "\\invariant_for", _) => drop(self.callee(argument)),
                _ => types.push(self.expression(argument)),
            }
        }
        let unknown = || Type::unknown(format!("the type of `{keyword}` is not known"));
        match keyword.trim_start_matches('\\') {
            "result" => self.result.clone().filter(|result| *result != Type::Void).unwrap_or_else(|| {
                self.report(at, ProblemKind::Contract, "there is no `\\result` here".to_owned());
                unknown()
            }),
            "old" | "pre" | "past" | "lbl" | "lblpos" | "lblneg" | "java_math" | "safe_math" | "bigint_math"
            | "nowarn" | "nowarn_op" | "warn" | "warn_op" => types.into_iter().next().unwrap_or_else(unknown),
            "fresh"
            | "nonnullelements"
            | "not_modified"
            | "not_assigned"
            | "only_assigned"
            | "only_accessed"
            | "only_called"
            | "only_captured"
            | "invariant_for"
            | "static_invariant_for"
            | "is_initialized"
            | "same"
            | "not_specified"
            | "distinct"
            | "key"
            | "isarray" => Type::BOOLEAN,
            "typeof" | "type" | "elemtype" => jml("\\TYPE"),
            "erasure" => Type::generic(ClassId("java/lang/Class".into()), vec![Type::ANY]),
            "count" | "index" => Type::INT,
            "exception" => Type::named("java/lang/Exception"),
            "nothing" | "everything" | "strictly_nothing" => jml("\\locset"),
            _ => unknown(),
        }
    }
}

fn jml(name: &str) -> Type {
    Type::Jml(name.into())
}
