//! What javac rejects in declarations.
//!
//! Where a supertype is unknown, a problem that it might dispel is reported all the same: the guard minds only those
//! that a step adds.

mod annotations;
mod duplicates;
mod inherited;
mod locals;
mod members;
mod modifiers;
mod overrides;
mod records;
mod sealed;
mod supertypes;
mod twins;

use jmlaw_syntax::{FileKind, Language, Node};

use crate::{ClassId, Cursor, FileId, MethodId, Problem, ProblemKind, Program, Site, Symbol};

impl Program {
    /// Duplicates, bad overrides, bad inheritance, bad modifiers, and methods left abstract.
    pub fn declaration_problems(&self, file: FileId) -> Vec<Problem> {
        self.declaration_problems_at(file, self.unit(file).descendants())
    }

    /// The same, for some nodes of the file.
    pub fn declaration_problems_at<'p>(
        &'p self,
        file: FileId,
        nodes: impl Iterator<Item = Cursor<'p>>,
    ) -> Vec<Problem> {
        let mut checker = Checker { program: self, file, problems: Vec::new() };
        let is_java = self.source(file).kind() == FileKind::Java;
        for at in nodes {
            if is_java {
                checker.check_java(at);
            } else {
                checker.check_specification(at);
            }
        }
        checker.problems
    }
}

struct Checker<'p> {
    program: &'p Program,
    file: FileId,
    problems: Vec<Problem>,
}

impl<'p> Checker<'p> {
    fn check_java(&mut self, at: Cursor<'p>) {
        if at.language() == Language::Java {
            self.check_modifiers(at);
        }
        match (at.node(), at.declared()) {
            (Node::Unit { .. }, _) => self.check_file_names(at),
            (Node::Class(node), Some(Symbol::Class(class))) => {
                self.check_class_name(at, class);
                self.check_member_names(class);
                self.check_supertypes(at, node, class);
                self.check_sealing(at, node, class);
                self.check_inherited_methods(at, node, class);
                self.check_record(at, node, class);
                self.check_constructor_calls(class);
            }
            (Node::Method(node), Some(Symbol::Method(method))) => {
                self.check_method(at, node, method);
                self.check_overrides(at, method);
            }
            (Node::Variable { .. }, Some(Symbol::Field(field))) => self.check_field(at, field),
            (Node::Variable { .. }, _) => self.check_local_name(at),
            (Node::TypeParameter { .. }, Some(Symbol::TypeVariable(variable))) => {
                self.check_type_parameter(at, variable)
            }
            (Node::Initializer { .. }, _) => self.check_initializer(at),
            (Node::Labeled { .. }, _) => self.check_label(at),
            (Node::Annotation { name, .. }, _) => self.check_annotation(at, at.to(*name)),
            _ => {}
        }
    }

    /// A problem that lies in another file is left to the check of that file.
    fn report(&mut self, site: Site, kind: ProblemKind, message: String) {
        if site.file == self.file {
            self.problems.push(Problem { site, kind, message });
        }
    }

    fn class_name(&self, class: ClassId) -> String {
        self.program.show(Symbol::Class(class))
    }

    fn method_name(&self, method: MethodId) -> String {
        self.program.show(Symbol::Method(method))
    }
}
