//! Small questions about the part that a node plays in the flow of control and data.

use jmlaw_syntax::{Language, Literal, Node, VariableKind};

use crate::{Cursor, Flags, Program, Symbol, Type};

impl<'p> Cursor<'p> {
    /// Whether the expression is the target of an assignment, an increment or a decrement.
    pub fn is_written(self) -> bool {
        let whole = self.with_parentheses();
        whole.parent().is_some_and(|parent| match parent.node() {
            Node::Assign { target, .. } => *target == whole.site.node,
            Node::Unary { op, .. } => op.assigns(),
            _ => false,
        })
    }

    /// Whether the expression's value is used: it is not the target of a plain assignment.
    pub fn is_read(self) -> bool {
        let whole = self.with_parentheses();
        !matches!(whole.parent().map(Cursor::node), Some(Node::Assign { op: None, target, .. })
            if *target == whole.site.node)
    }

    /// The children that javac sees.
    pub(super) fn java_children(self) -> impl Iterator<Item = Cursor<'p>> {
        self.children().filter(|child| child.language() == Language::Java)
    }

    pub(super) fn boolean_constant(self) -> Option<bool> {
        if let Literal::Boolean(value) = self.constant()? { Some(value) } else { None }
    }

    pub(super) fn is_constructor(self) -> bool {
        matches!(self.node(), Node::Method(method) if method.result.is_none())
    }

    /// The member of the innermost class that holds the node.
    pub(super) fn holding_member(self) -> Option<Cursor<'p>> {
        self.ancestors().find(|it| it.parent().is_some_and(|parent| matches!(parent.node(), Node::Class(_))))
    }

    /// For an `Initializer` or a field's `Declaration`, whether it is static.
    pub(super) fn initialises_statically(self) -> Option<bool> {
        match self.node() {
            Node::Initializer { modifiers, .. } => Some(modifiers.has("static")),
            Node::Declaration(declaration) => match self.to(*declaration.variables.first()?).declared()? {
                Symbol::Field(field) => Some(self.program.field(field).flags.contains(Flags::STATIC)),
                _ => None,
            },
            _ => None,
        }
    }

    /// Of a `Call`, `New` or `ConstructorCall`.
    pub fn invocation_arguments(self) -> Vec<Cursor<'p>> {
        match self.node() {
            Node::Call { arguments, .. } | Node::New { arguments, .. } | Node::ConstructorCall { arguments, .. } => {
                arguments.iter().map(|&argument| self.to(argument)).collect()
            }
            _ => Vec::new(),
        }
    }

    /// What a jump leaves or repeats: a loop, a `Switch` or a `Labeled`; for `return`, a `Method` or `Lambda`.
    pub fn jump_target(self) -> Option<Cursor<'p>> {
        let mut around = self.ancestors().skip(1);
        let labelled = |outer: &Cursor, name| matches!(outer.node(), Node::Labeled { label, .. } if label.name == name);
        match self.node() {
            Node::Return(_) => around.find(|it| matches!(it.node(), Node::Method(_) | Node::Lambda { .. })),
            Node::Yield(_) => around.find(|it| matches!(it.node(), Node::Switch { is_expression: true, .. })),
            Node::Break(None) => around.find(|it| it.is_loop() || matches!(it.node(), Node::Switch { .. })),
            Node::Break(Some(label)) => around.find(|it| labelled(it, label.name)),
            Node::Continue(None) => around.find(|it| it.is_loop()),
            Node::Continue(Some(label)) => {
                around.find(|it| labelled(it, label.name))?.descendants().find(|it| it.is_loop())
            }
            _ => None,
        }
    }

    pub(crate) fn is_loop(self) -> bool {
        matches!(self.node(), Node::While { .. } | Node::DoWhile { .. } | Node::For { .. } | Node::ForEach { .. })
    }

    /// The `this(...)` or `super(...)` that a constructor's `Method` has in its body.
    pub fn explicit_constructor_call(self) -> Option<Cursor<'p>> {
        let Node::Method(method) = self.node() else { return None };
        let statements =
            self.to(method.body?).children().filter(|it| matches!(it.node(), Node::ExpressionStatement(_)));
        statements.flat_map(Cursor::children).find(|it| matches!(it.node(), Node::ConstructorCall { .. }))
    }

    /// Whether a constructor's `Method` calls `this(...)`.
    pub fn delegates_to_this(self) -> bool {
        matches!(
            self.explicit_constructor_call().map(Cursor::node),
            Some(Node::ConstructorCall { is_super: false, .. })
        )
    }

    /// The initialiser of a `Variable`.
    pub fn initial_value(self) -> Option<Cursor<'p>> {
        if let Node::Variable { init, .. } = self.node() { init.map(|init| self.to(init)) } else { None }
    }

    /// Whether a `Variable` has the type and the initialiser of a constant.
    pub fn has_constant_value(self) -> bool {
        let fits =
            |ty: Type| matches!(ty, Type::Primitive(_)) || ty.class().is_some_and(|it| it.0 == "java/lang/String");
        self.initial_value().is_some_and(|value| fits(self.ty()) && value.constant().is_some())
    }

    pub(crate) fn variable_kind(self) -> Option<VariableKind> {
        if let Node::Declaration(declaration) = self.parent()?.node() { Some(declaration.kind) } else { None }
    }

    /// The names that use a local `Variable`.
    pub(crate) fn local_uses(self) -> impl Iterator<Item = Cursor<'p>> {
        let is_scope =
            |it: &Cursor| matches!(it.node(), Node::Block(_) | Node::Method(_) | Node::Lambda { .. } | Node::Class(_));
        let name = self.ident().map(|ident| ident.name);
        self.ancestors().find(is_scope).into_iter().flat_map(Cursor::descendants).filter(move |it| {
            matches!(it.node(), Node::Name(ident) if Some(ident.name) == name)
                && it.symbol() == Some(Symbol::Local(self.site))
        })
    }
}

impl Program {
    /// The initialiser of a final field, or of a local that nothing else assigns.
    pub fn only_value(&self, variable: Symbol) -> Option<Cursor<'_>> {
        match variable {
            Symbol::Field(field) if self.field(field).flags.contains(Flags::FINAL) => {
                self.at(self.field(field).site?).initial_value()
            }
            Symbol::Local(site) => {
                self.at(site).initial_value().filter(|_| !self.at(site).local_uses().any(Cursor::is_written))
            }
            _ => None,
        }
    }
}
