//! A node together with its program: the way to read code.
#![expect(unused_variables)]

use jmlaw_syntax::{Ident, Language, Name, Node, NodeId, Span, Tree};

use crate::{ClassId, FileId, MethodId, Place, Program, Signature, Site, Symbol, Type, Unknown};

#[derive(Clone, Copy)]
pub struct Cursor<'p> {
    pub program: &'p Program,
    pub tree: &'p Tree,
    pub site: Site,
}

impl Program {
    pub fn at(&self, site: Site) -> Cursor<'_> {
        Cursor { program: self, tree: self.tree(site.file), site }
    }

    pub fn unit(&self, file: FileId) -> Cursor<'_> {
        self.at(Site { file, node: self.tree(file).root() })
    }
}

impl<'p> Cursor<'p> {
    pub fn node(self) -> &'p Node {
        self.tree.node(self.site.node)
    }

    /// Another node of the same file.
    pub fn to(self, node: NodeId) -> Cursor<'p> {
        Cursor { site: Site { node, ..self.site }, ..self }
    }

    pub fn span(self) -> Span {
        self.tree.span(self.site.node)
    }

    pub fn place(self) -> Place {
        self.place_of(self.span())
    }

    /// A span of the same file.
    pub fn place_of(self, span: Span) -> Place {
        Place { file: self.site.file, span }
    }

    /// The place of the node's name, or of the node if it has none.
    pub fn name_place(self) -> Place {
        self.place_of(self.ident().map_or(self.span(), |ident| ident.span))
    }

    /// With the comments and JML that belong to the node.
    pub fn extent(self) -> Place {
        self.place_of(self.tree.extent(self.site.node))
    }

    pub fn text(self) -> &'p str {
        self.program.text(self.place())
    }

    pub fn ident(self) -> Option<Ident> {
        self.node().ident()
    }

    pub fn language(self) -> Language {
        self.tree.language(self.site.node)
    }

    pub fn parent(self) -> Option<Cursor<'p>> {
        self.tree.parent(self.site.node).map(|parent| self.to(parent))
    }

    /// The node, then the nodes around it.
    pub fn ancestors(self) -> impl Iterator<Item = Cursor<'p>> {
        std::iter::successors(Some(self), |cursor| cursor.parent())
    }

    pub fn children(self) -> impl Iterator<Item = Cursor<'p>> {
        self.tree.children(self.site.node).into_iter().map(move |child| self.to(child))
    }

    /// The node, then all below it.
    pub fn descendants(self) -> impl Iterator<Item = Cursor<'p>> {
        self.tree.descendants(self.site.node).map(move |node| self.to(node))
    }

    pub fn without_parentheses(self) -> Cursor<'p> {
        match self.node() {
            Node::Parenthesized(inner) => self.to(*inner).without_parentheses(),
            _ => self,
        }
    }

    /// The outermost parentheses around the node, or the node.
    pub fn with_parentheses(self) -> Cursor<'p> {
        let parentheses = self.ancestors().skip(1).take_while(|outer| matches!(outer.node(), Node::Parenthesized(_)));
        parentheses.last().unwrap_or(self)
    }
}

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

/// How a call, `new`, constructor call or method reference was resolved.
#[derive(Clone, Debug)]
pub struct Invocation {
    /// With the type arguments put in. For a lambda, its function type.
    pub signature: Signature,
    /// Whether the last arguments are collected into an array.
    pub spreads_varargs: bool,
}

/// Something that javac or OpenJML would reject.
#[derive(Clone, Debug)]
pub struct Problem {
    pub site: Site,
    pub kind: ProblemKind,
    /// What is wrong, in the present tense.
    pub message: String,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum ProblemKind {
    Unresolved,
    Ambiguous,
    /// The use still binds to the symbol.
    Inaccessible(Symbol),
    /// An instance member, `this` or a class's type variable where there is no object for it.
    NoInstance,
    IncompatibleTypes,
    Duplicate,
    Unimplemented,
    /// The overriding method is less visible than this one.
    WeakerAccess {
        method: MethodId,
        overridden: MethodId,
    },
    BadOverride,
    /// `@Override` on a method that overrides nothing.
    OverridesNothing(MethodId),
    BadInheritance,
    BadModifier,
    Unassigned,
    FinalAssigned,
    ForwardReference,
    UnhandledException,
    Unreachable,
    /// A rule of JML.
    Contract,
}

impl<'p> Cursor<'p> {
    /// What the node names: for `Name`, `Select`, `Call`, `MethodReference`, `Element`, `ParamTag` and a `MemberLink`
    /// with a member. For `New` and `ConstructorCall` the constructor (for an anonymous class, its superclass's); for
    /// `This` and `Super` the class whose object it is; for `Lambda` the method that it implements. In a static
    /// import, the first member of that name, with the others in [`Cursor::implicit_uses`].
    pub fn binding(self) -> Option<Result<Symbol, Unknown>> {
        todo!()
    }
    /// The binding, where it is known.
    pub fn symbol(self) -> Option<Symbol> {
        self.binding()?.ok()
    }
    /// Present for a use of a field or method.
    pub fn receiver(self) -> Option<Receiver> {
        todo!()
    }
    /// The class of the object or type that a use of a member goes through.
    pub fn receiver_class(self) -> Option<ClassId> {
        todo!()
    }
    /// What the node uses without naming it: `iterator()` on a `ForEach`, `close()` on a resource, a `RecordPattern`'s
    /// accessors, the method that a `MethodReference` implements, and the implicit `super()` on a constructor or on a
    /// `Class` that declares none.
    pub fn implicit_uses(self) -> Vec<Result<MethodId, Unknown>> {
        todo!()
    }
    /// The type of an expression, a type or a `Variable`.
    pub fn ty(self) -> Type {
        todo!()
    }
    /// The type that an assignment, an initialiser, an argument, a `return` or a cast converts the expression to.
    pub fn expected_type(self) -> Option<Type> {
        todo!()
    }
    pub fn invocation(self) -> Option<Invocation> {
        todo!()
    }
    /// The value of a constant expression.
    pub fn constant(self) -> Option<jmlaw_syntax::Literal> {
        todo!()
    }
    /// Whether there is no `this` here.
    pub fn is_in_static_context(self) -> bool {
        todo!()
    }
    /// What a simple name would mean as a variable here: a local or a field.
    pub fn lookup_variable(self, name: Name) -> Result<Option<Symbol>, Unknown> {
        todo!()
    }
    /// The methods that a call by this simple name would choose from here.
    pub fn lookup_methods(self, name: Name) -> Result<Vec<MethodId>, Unknown> {
        todo!()
    }
}

/// A use that may be of the symbol in question, but cannot be resolved.
#[derive(Clone, Debug)]
pub struct UnknownUse {
    pub site: Site,
    pub reason: Unknown,
}

impl Program {
    /// Every node that binds to the symbol or uses it implicitly, in code, contracts and Javadoc, in source order.
    pub fn uses(&self, symbol: Symbol) -> Result<Vec<Site>, UnknownUse> {
        todo!()
    }
    /// The problems that resolving and typing the file finds.
    pub fn typing_problems(&self, file: FileId) -> &[Problem] {
        todo!()
    }
}
