//! What a cursor can be asked about its node.

use jmlaw_syntax::Node;

use crate::memo::remember;
use crate::{
    ClassId, Cursor, FileId, Flags, MethodId, Problem, Program, Signature, Site, Symbol, Type, Unknown, Visibility,
};

/// How a use of a member finds its object or class.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Receiver {
    /// A simple name, found as a member of this enclosing class.
    Enclosing(ClassId),
    /// A simple name, found through a static import.
    Imported,
    /// Behind an expression, a type or `super`.
    Written(Site),
    /// A case label, an annotation's element, an import, a constructor.
    Context,
}

/// How a call, `new`, constructor call, method reference or lambda was resolved.
#[derive(Clone, Debug)]
pub struct Invocation {
    /// With the type arguments put in. For a lambda, its function type.
    pub signature: Signature,
    /// Whether the last arguments are collected into an array.
    pub spreads_varargs: bool,
}

impl Cursor<'_> {
    /// What the node names: for `Name`, `Select`, `Call`, `MethodReference`, `Element`, `ParamTag` and a `MemberLink`
    /// with a member. For `New` and `ConstructorCall` the constructor (for an anonymous class, its superclass's); for
    /// `This` and `Super` the class whose object it is; for `Lambda` the method that it implements. In a static
    /// import, the first member of that name, with the other methods in [`Cursor::implicit_uses`].
    pub fn binding(self) -> Option<Result<Symbol, Unknown>> {
        use Node::{Call, ConstructorCall, Element, Lambda, MemberLink, MethodReference, Name, New, ParamTag};
        match self.node() {
            Name(_) | Node::Select { .. } | Call { .. } | MethodReference { .. } | Element { .. } => {}
            ParamTag { .. } | MemberLink { .. } | New { .. } | ConstructorCall { .. } | Lambda { .. } => {}
            Node::This { .. } | Node::Super { .. } => {}
            _ => return None,
        }
        self.answers()?.bindings.get(&self.site.node).cloned()
    }

    /// The binding, where it is known.
    pub fn symbol(self) -> Option<Symbol> {
        self.binding()?.ok()
    }

    /// Present for a use of a field or method.
    pub fn receiver(self) -> Option<Receiver> {
        Some(self.answers()?.receivers.get(&self.site.node)?.0)
    }

    /// The class of the object or type that a use of a member goes through.
    pub fn receiver_class(self) -> Option<ClassId> {
        self.answers()?.receivers.get(&self.site.node)?.1
    }

    /// What the node uses without naming it: `iterator()` on a `ForEach`, `close()` on a resource, a `RecordPattern`'s
    /// accessors, the method that a `MethodReference` implements, and the implicit `super()` on a constructor or on a
    /// `Class` that declares none.
    pub fn implicit_uses(self) -> Vec<Result<MethodId, Unknown>> {
        self.answers().and_then(|answers| answers.implicit_uses.get(&self.site.node)).cloned().unwrap_or_default()
    }

    /// The enclosing class whose object a call of an inner class's constructor passes without naming it.
    pub fn implicit_outer_object(self) -> Option<ClassId> {
        let program = self.program;
        let (callee, under_construction) = match self.node() {
            Node::New { outer: None, .. } | Node::MethodReference { .. } => (self.symbol()?, None),
            Node::ConstructorCall { outer: None, is_super: true, .. } => (self.symbol()?, self.enclosing_class()),
            Node::Method(_) | Node::Class(_) => {
                let callee = Symbol::Method(self.implicit_uses().pop()?.ok()?);
                (callee, self.declared_class().or(self.enclosing_class()))
            }
            _ => return None,
        };
        let inner = callee.declaring_class().filter(|_| program.flags(callee).contains(Flags::CONSTRUCTOR))?;
        let (outer, is_inherited) =
            (program.instance_outer(inner)?, program.class(inner).visibility > Visibility::Private);
        let mut around = program.class_and_outer_classes(self.enclosing_class()?);
        around.find(|&it| {
            Some(it) != under_construction && (it == outer || is_inherited && program.is_subclass(it, outer))
        })
    }

    /// The type of an expression, a type or a `Variable`, before capture. A conditional, a switch or a lambda that
    /// takes its type from its context has that type.
    pub fn ty(self) -> Type {
        if let Node::Variable { .. } = self.node()
            && let Some(written) = self.written_type()
        {
            return written;
        }
        let recorded = self.answers().and_then(|answers| answers.types.get(&self.site.node));
        recorded.cloned().unwrap_or_else(|| match self.node() {
            Node::Name(_) | Node::Select { .. } if matches!(self.symbol(), Some(Symbol::Package(_))) => self.no_type(),
            node if super::attribution::may_be_type(node) => self.denoted_type(),
            _ => self.no_type(),
        })
    }

    fn no_type(self) -> Type {
        Type::unknown(format!("`{}` has no type", self.text()))
    }

    /// The type that an assignment, an initialiser, an argument, a `return` or a cast converts the expression to.
    pub fn expected_type(self) -> Option<Type> {
        self.answers()?.expected_types.get(&self.with_parentheses().site.node).cloned()
    }

    pub fn invocation(self) -> Option<Invocation> {
        self.answers()?.invocations.get(&self.site.node).cloned()
    }
}

impl Program {
    /// The problems that resolving and typing the file finds.
    pub fn typing_problems(&self, file: FileId) -> &[Problem] {
        remember::<Vec<_>>(&self.file_answers(file).problems, || problems_of(self.unit(file).descendants()))
    }

    /// The problems in the member that holds the site, and in the classes inside that. For a class, those of its header
    /// and its default constructor.
    pub fn typing_problems_in(&self, site: Site) -> Vec<Problem> {
        let member = self.at(site).member();
        match member.node() {
            Node::Class(class) => {
                problems_of(member.children().filter(|it| !class.members.contains(&it.site.node)).chain([member]))
            }
            _ => problems_of(member.descendants()),
        }
    }
}

/// The problems of those nodes that are members, in source order.
fn problems_of<'p>(nodes: impl Iterator<Item = Cursor<'p>>) -> Vec<Problem> {
    let members = nodes.filter(|node| node.is_member()).filter_map(|member| Some((member, member.answers()?)));
    let mut problems: Vec<_> = members
        .flat_map(|(member, answers)| answers.problems.iter().map(move |it| (member.to(it.site.node).span(), it)))
        .collect();
    problems.sort_by_key(|(span, _)| *span);
    problems.into_iter().map(|(_, problem)| problem.clone()).collect()
}
