//! Which object an expression stands for, and where `this` goes.

use jmlaw_syntax::{BinaryOp, Literal, Node};

use super::Effect;
use super::library;
use super::walk::{Body, Walk};
use crate::{ClassId, Cursor, Flags, Receiver, Symbol};

/// How many variables are followed to their initialisers; they may name each other.
const ALIAS_LIMIT: usize = 8;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Object {
    /// The `this` of the code in question.
    This,
    /// Created while the code in question runs; with its exact class, if that is known.
    Fresh(Option<ClassId>),
    Other,
}

impl Object {
    pub fn is_fresh(self) -> bool {
        matches!(self, Object::Fresh(_))
    }
}

impl<'p> Walk<'p> {
    pub fn object_of(&self, expression: Cursor<'p>) -> Object {
        let mut at = expression;
        for _ in 0..ALIAS_LIMIT {
            at = without_conversions(at);
            let is_direct = at.site.file == expression.site.file && expression.span().contains(at.span());
            match (at.node(), at.symbol()) {
                (Node::This { .. } | Node::Super { .. }, _) if is_direct && self.is_own_this(at) => {
                    return self.frame.object;
                }
                (Node::New { .. }, _) => return Object::Fresh(at.created_class()),
                (Node::NewArray { .. } | Node::ArrayInit(_), _) => return Object::Fresh(None),
                (Node::Name(_) | Node::Select { .. }, Some(variable)) if self.is_set_while_running(at, variable) => {
                    let Some(value) = self.program.only_value(variable) else { break };
                    at = value;
                }
                _ => break,
            }
        }
        Object::Other
    }

    /// Whether the variable's initialiser ran as part of the code in question.
    fn is_set_while_running(&self, usage: Cursor<'p>, variable: Symbol) -> bool {
        match variable {
            Symbol::Local(site) => self.is_in_the_body(self.program.at(site)),
            Symbol::Field(field) => {
                let is_plain = !matches!(usage.node(), Node::Select { target, .. } if !is_this(usage.to(*target)));
                is_plain && self.location_of(field, self.receiver_object(usage)).is_none()
            }
            _ => false,
        }
    }

    /// The object that a use of an instance member goes to.
    pub fn receiver_object(&self, usage: Cursor<'p>) -> Object {
        match usage.receiver() {
            Some(Receiver::Written(target)) => self.object_of(self.program.at(target)),
            Some(Receiver::Enclosing(class)) if Some(class) == self.frame.body.class(self.program) => self.frame.object,
            _ => Object::Other,
        }
    }

    fn is_own_this(&self, keyword: Cursor) -> bool {
        self.frame.body.class(self.program).is_some_and(|class| keyword.stands_on_object_of(class))
    }

    pub fn visit_this(&mut self, this: Cursor<'p>) {
        let is_conversion = |outer: &Cursor| matches!(outer.node(), Node::Parenthesized(_) | Node::Cast { .. });
        let whole = this.ancestors().skip(1).take_while(is_conversion).last().unwrap_or(this);
        let stays = whole.parent().is_some_and(|user| match user.node() {
            Node::Call { target, .. } => *target == Some(whole.site.node),
            Node::Binary { op, .. } => matches!(op, BinaryOp::Equal | BinaryOp::NotEqual),
            Node::InstanceOf { test, .. } => {
                !matches!(user.to(*test).node(), Node::Declaration(_) | Node::RecordPattern { .. })
            }
            node => matches!(node, Node::Select { .. } | Node::Synchronized { .. }),
        });
        if !stays && self.is_own_this(this) {
            self.leak_this(this, "hands on `this`");
        }
    }

    pub fn leak_this(&mut self, at: Cursor, phrase: &str) {
        if self.frame.object == Object::This {
            self.record(at, Effect::LeakThis, || phrase.to_owned());
        }
    }

    /// Creating a lambda, a method reference or an anonymous class runs none of its code, but copies what that uses.
    pub fn capture(&mut self, closure: Cursor<'p>) {
        self.record(closure, Effect::Allocate, || "creates an object".to_owned());
        if closure.use_of_this().is_some() {
            self.leak_this(closure, "captures `this`");
        }
        if matches!(self.frame.body, Body::Code(_)) {
            for name in closure.descendants().filter(|node| matches!(node.node(), Node::Name(_))) {
                if let Some(Symbol::Local(variable)) = name.symbol() {
                    self.access_local(name, variable);
                }
            }
        }
    }
}

impl<'p> Cursor<'p> {
    /// The first node in this code that needs the current object of the enclosing class, by keyword or silently.
    /// Lambdas and classes inside the code count; the objects of classes further out do not.
    pub fn use_of_this(self) -> Option<Cursor<'p>> {
        let class = self.enclosing_class()?;
        self.descendants().find(|node| node.stands_on_object_of(class))
    }

    /// Whether the node itself needs the current object of this class, which encloses it.
    pub fn stands_on_object_of(self, class: ClassId) -> bool {
        let program = self.program;
        let is_instance = |flags: Flags| !flags.contains(Flags::STATIC);
        match self.node() {
            Node::This { .. } => self.symbol() == Some(Symbol::Class(class)),
            Node::Super { .. } => match self.symbol() {
                Some(Symbol::Class(named)) if named == class => true,
                Some(Symbol::Class(named)) => {
                    self.enclosing_class() == Some(class) && program.is_subclass(class, named)
                }
                _ => self.enclosing_class() == Some(class),
            },
            Node::Name(_) | Node::Call { target: None, .. } => {
                self.receiver() == Some(Receiver::Enclosing(class))
                    && match self.symbol() {
                        Some(Symbol::Field(field)) => is_instance(program.field(field).flags),
                        Some(Symbol::Method(method)) => is_instance(program.method(method).flags),
                        _ => false,
                    }
            }
            Node::New { outer: None, .. } | Node::MethodReference { .. } => {
                let Some(Symbol::Method(constructor)) = self.symbol() else { return false };
                let created = program.class(constructor.class);
                program.method(constructor).flags.contains(Flags::CONSTRUCTOR)
                    && is_instance(created.flags)
                    && created.outer.is_some_and(|outer| program.is_subclass(class, outer))
                    && !self.is_in_static_context()
            }
            _ => false,
        }
    }

    /// The exact class of the object that a `New` creates.
    pub fn created_class(self) -> Option<ClassId> {
        let Node::New { body, .. } = self.node() else { return None };
        match body.map_or_else(|| self.symbol(), |body| self.to(body).declared())? {
            Symbol::Class(anonymous) => Some(anonymous),
            Symbol::Method(constructor) => Some(constructor.class),
            _ => None,
        }
    }

    /// Whether the expression's form shows that it is not null. Contracts are not trusted, since nothing enforces them.
    pub fn is_never_null(self) -> bool {
        let mut at = self;
        for _ in 0..ALIAS_LIMIT {
            at = without_conversions(at);
            if at.ty().is_primitive() {
                return true;
            }
            at = match (at.node(), at.symbol()) {
                (Node::Literal(literal), _) => return *literal != Literal::Null,
                (Node::Call { .. }, Some(Symbol::Method(method))) => {
                    return library::never_returns_null(at.program, method);
                }
                (Node::Name(_) | Node::Select { .. }, Some(Symbol::Field(field)))
                    if at.program.field(field).site.is_none() =>
                {
                    return library::is_in_jdk(field.class)
                        && at.program.field(field).flags.contains(Flags::STATIC | Flags::FINAL);
                }
                (Node::Name(_) | Node::Select { .. }, Some(variable)) => match at.program.only_value(variable) {
                    Some(value) => value,
                    None => return false,
                },
                (node, _) => return creates_or_is_an_object(node),
            };
        }
        false
    }
}

fn creates_or_is_an_object(node: &Node) -> bool {
    matches!(
        node,
        Node::This { .. }
            | Node::Super { .. }
            | Node::New { .. }
            | Node::NewArray { .. }
            | Node::ArrayInit(_)
            | Node::ClassLiteral { .. }
            | Node::Lambda { .. }
            | Node::MethodReference { .. }
            | Node::Binary { .. }
    )
}

fn is_this(expression: Cursor) -> bool {
    matches!(without_conversions(expression).node(), Node::This { .. })
}

/// Parentheses, casts and `StringBuilder.append` give the object that they are given.
fn without_conversions(mut expression: Cursor) -> Cursor {
    loop {
        expression = match expression.node() {
            Node::Parenthesized(operand) | Node::Cast { operand, .. } => expression.to(*operand),
            Node::Call { target: Some(target), name, .. } if name.name == "append" && is_on_builder(expression) => {
                expression.to(*target)
            }
            _ => return expression,
        };
    }
}

fn is_on_builder(call: Cursor) -> bool {
    matches!(call.symbol(), Some(Symbol::Method(method)) if library::BUILDERS.contains(&method.class.0.as_str()))
}
