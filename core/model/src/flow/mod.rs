//! What javac rejects in the flow of control. JML is left alone.

mod assignment;
mod exceptions;
mod forward_references;
mod reachability;
mod shapes;
mod state;
mod switches;
mod variables;

use jmlaw_syntax::{Language, Node};

use crate::{Cursor, FileId, Problem, ProblemKind, Program, Site};

impl Program {
    /// Definite assignment, final variables, forward references, reachability, checked exceptions and switches.
    pub fn flow_problems(&self, file: FileId) -> Vec<Problem> {
        if self.source(file).kind() != jmlaw_syntax::FileKind::Java {
            return Vec::new();
        }
        let mut problems = Problems::default();
        let unit = self.unit(file);
        unit.children().for_each(|class| variables::check_whole_class(class, &mut problems));
        check_each_node(unit, &mut problems);
        problems.0
    }

    /// The problems of one member of a class that is not local. For a `Class`, those of the class as a whole: its
    /// blank finals and its default constructor.
    pub fn flow_problems_in(&self, site: Site) -> Vec<Problem> {
        let member = self.at(site);
        let mut problems = Problems::default();
        if self.source(site.file).kind() == jmlaw_syntax::FileKind::Java && member.language() == Language::Java {
            variables::check_member(member, &mut problems);
            match member.node() {
                Node::Class(_) => exceptions::check(member, &mut problems),
                _ => check_each_node(member, &mut problems),
            }
        }
        problems.0
    }
}

fn check_each_node(root: Cursor, problems: &mut Problems) {
    for node in root.descendants().filter(|node| node.language() == Language::Java) {
        exceptions::check(node, problems);
        forward_references::check(node, problems);
        reachability::check(node, problems);
        switches::check(node, problems);
    }
}

#[derive(Default)]
struct Problems(Vec<Problem>);

impl Problems {
    /// A loop's body may be looked at twice, so repeats are dropped.
    fn report(&mut self, at: Cursor, kind: ProblemKind, message: String) {
        if !self.0.iter().any(|known| known.site == at.site && known.message == message) {
            self.0.push(Problem { site: at.site, kind, message });
        }
    }
}
