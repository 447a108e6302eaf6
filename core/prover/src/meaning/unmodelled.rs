//! What the evaluator does not model. In code it forgets what may have changed; in a contract it knows only that the
//! same text, reading the same values, gives the same result.

use std::fmt::Write;

use jmlaw_model::{Cursor, Flags, MethodId, Receiver, Symbol, Type};
use jmlaw_syntax::{BinaryOp, Node};

use super::heap::{ELEMENTS, Extent};
use super::jml::is_old;
use super::operators::wraps;
use super::outside::{may_initialise, written_fields};
use super::statements::result_type;
use super::values::{Kind, array_length};
use super::{Evaluator, is_code, is_shallow, type_of};
use crate::logic::{Function, Sort, Term};

impl Evaluator<'_> {
    pub(super) fn unmodelled_value(&mut self, expression: Cursor) -> Term {
        let ty = type_of(expression);
        let value = if is_code(expression) {
            self.execute_unmodelled(expression);
            if makes_object(expression) { self.any_value(&ty) } else { self.unknown_value(&ty) }
        } else {
            let is_defined = self.uninterpreted(expression, "defined", Sort::Boolean);
            self.require(&is_defined);
            self.evaluate_olds(expression);
            // A `\sum` may lie outside the range of its type, as `a + b` may.
            let is_unbounded = matches!(Kind::of(&ty), Kind::Integral(_))
                && matches!(expression.node(), Node::Quantified { .. })
                && !wraps(expression);
            self.uninterpreted(
                expression,
                "value",
                if is_unbounded { Sort::Integer(None) } else { Kind::of(&ty).sort() },
            )
        };
        if makes_object(expression) {
            self.assume(value.as_boolean());
        }
        let listed = match expression.node() {
            Node::NewArray { init: Some(init), .. } => expression.to(*init),
            _ => expression,
        };
        if let Node::ArrayInit(elements) = listed.node() {
            self.assume(array_length(&value).equals(&Term::number(elements.len() as i128)));
            if listed.children().all(Cursor::is_never_null) {
                self.assume(self.holds_no_null(&value, &ty));
            }
        }
        value
    }

    /// Each `\old` is evaluated on entry, unless it uses a variable that the expression binds.
    fn evaluate_olds(&mut self, root: Cursor) {
        let is_bound = |it: Cursor| matches!(it.symbol(), Some(Symbol::Local(site)) if site.file == root.site.file && root.span().contains(it.to(site.node).span()));
        for old in
            root.descendants().skip(1).filter(|&it| is_old(it) && is_shallow(it) && !it.descendants().any(is_bound))
        {
            self.value(old);
        }
    }

    /// A value that the code determines in a way that the evaluator does not follow.
    pub(super) fn unknown_value(&mut self, ty: &Type) -> Term {
        let value = self.fresh(Kind::of(ty).sort()).approximate().of([]);
        if *ty != Type::Void {
            self.note_type(&value, ty);
        }
        value
    }

    /// A function, named by the node's text and bindings, of the heaps and the variables that it reads.
    pub fn uninterpreted(&mut self, root: Cursor, aspect: &str, sort: Sort) -> Term {
        let mut name = format!("{aspect} in {:?} from {:?}:", self.state.heap, self.frame.entry);
        let mut arguments = vec![self.frame.this.clone()];
        let bound: Vec<_> =
            root.descendants().filter(|it| matches!(it.node(), Node::Variable { .. })).map(|it| it.site).collect();
        for node in
            root.descendants().filter(|&it| !matches!(it.node(), Node::Parenthesized(_)) && !is_plain_receiver(it))
        {
            let meaning = match (node.node(), node.symbol()) {
                (_, Some(Symbol::Local(site))) if !bound.contains(&site) => {
                    arguments.push(self.local(node, site));
                    "argument".to_owned()
                }
                (_, Some(Symbol::Local(site))) => format!("bound {:?}", bound.iter().position(|it| *it == site)),
                (Node::Variable { dimensions, .. }, _) => format!("variable {dimensions}"),
                (Node::Literal(literal), _) => format!("{literal:?}"),
                (Node::This { qualifier: None }, _) => "this".to_owned(),
                // `this.a` is `a`.
                (Node::Select { .. } | Node::Call { .. }, Some(symbol)) if node.children().any(is_plain_receiver) => {
                    let _ = write!(name, " ({}/{})", self.key(node.program, symbol), node.children().count() - 1);
                    continue;
                }
                (Node::Name(_) | Node::Select { .. } | Node::Call { .. }, Some(symbol)) => {
                    self.key(node.program, symbol)
                }
                _ => own_text(node),
            };
            let _ = write!(name, " ({meaning}/{})", node.children().count());
        }
        Function::new(name, sort).approximate().of(arguments)
    }

    pub(super) fn execute_unmodelled(&mut self, node: Cursor) {
        self.skip(node);
        let Some(inner) = node.children().find(|&child| self.holds_watch(child)).filter(|_| is_shallow(node)) else {
            return;
        };
        if let Node::Lambda { .. } = node.node() {
            // Its body runs at any later time.
            self.state.heap = self.heaps.arbitrary();
        }
        match inner.node() {
            Node::Binary { .. } | Node::Conditional { .. } | Node::Parenthesized(_) | Node::Call { .. } => {
                drop(self.value(inner))
            }
            _ => self.execute(inner),
        }
    }

    /// Goes past code that may have any of its effects, throw, or return.
    pub(super) fn skip(&mut self, code: Cursor) {
        self.forget_effects(code);
        if let Some(statement) = running_parts(code).find(|inner| matches!(inner.node(), Node::Return(_))) {
            let (returns, value) = (self.fresh(Sort::Boolean).of([]), self.unknown_value(&result_type(statement)));
            let mut exit = self.state.clone();
            exit.reach = exit.reach.and(&returns);
            self.frame.exits.push((exit, value));
            self.require(&returns.not());
        }
        self.may_throw();
    }

    pub(super) fn forget_effects(&mut self, code: Cursor) {
        let mut keys = Vec::new();
        for target in running_parts(code).filter_map(assigned) {
            match target.symbol() {
                Some(Symbol::Local(site)) => {
                    let value = self.unknown_value(&type_of(target));
                    self.state.locals.insert(site, value);
                }
                Some(field) => keys.push(self.key(code.program, field).into()),
                None if matches!(target.node(), Node::Index { .. }) => keys.push(ELEMENTS.into()),
                None => self.state.heap = self.heaps.arbitrary(),
            }
        }
        // Variables that the code declares get their values anew.
        for variable in code.descendants().filter(|inner| matches!(inner.node(), Node::Variable { .. })) {
            let value = self.unknown_value(&type_of(variable));
            self.bind(variable, value);
        }
        self.state.heap = self.heaps.forget(self.state.heap, Extent::Keys(keys));
        self.state.is_this_hidden &= !code.descendants().any(may_hand_out_this);
        if running_parts(code).any(runs_other_code) {
            let before = self.state.heap;
            self.forget_calls(code);
            let is_helper =
                |it: Cursor| matches!(it.symbol(), Some(Symbol::Method(method)) if it.program.is_helper(method));
            if before != self.state.heap && !code.descendants().any(is_helper) {
                self.trust.calls.push((before, self.state.heap));
            }
        }
        for method in running_parts(code).filter_map(method_called_on_this) {
            self.note_call(method, &self.frame.this.clone());
        }
    }

    /// Forgets what the methods that the code calls may assign.
    pub(super) fn forget_calls(&mut self, code: Cursor) {
        let key = |field| self.key(code.program, Symbol::Field(field)).into();
        let extent = match written_fields(code) {
            Some(fields) if fields.is_empty() || !self.state.is_this_hidden => {
                Extent::Keys(fields.into_iter().map(key).collect())
            }
            _ => Extent::AllBut(self.hidden_object()),
        };
        self.state.heap = self.heaps.forget(self.state.heap, extent);
    }
}

/// The nodes that run when the code does: not the members of classes, nor the insides of lambdas.
fn running_parts(code: Cursor<'_>) -> impl Iterator<Item = Cursor<'_>> {
    let mut pending = vec![code];
    std::iter::from_fn(move || {
        let next = pending.pop()?;
        if !matches!(next.node(), Node::Class(_) | Node::Lambda { .. }) {
            pending.extend(next.children());
        }
        Some(next)
    })
}

/// Whether the node is the `this` of `this.a` or `this.m()`.
fn is_plain_receiver(node: Cursor) -> bool {
    matches!(node.node(), Node::This { qualifier: None })
        && node.parent().is_some_and(|it| it.symbol().is_some() && it.receiver() == Some(Receiver::Written(node.site)))
}

fn assigned(node: Cursor) -> Option<Cursor> {
    match node.node() {
        Node::Assign { target, .. } => Some(node.to(*target).without_parentheses()),
        Node::Unary { op, operand } if op.assigns() => Some(node.to(*operand).without_parentheses()),
        _ => None,
    }
}

fn runs_other_code(node: Cursor) -> bool {
    let has_own_text = |ty: Type| ty.is_primitive() || ty == Type::string();
    match node.node() {
        Node::Call { .. } => is_code(node),
        Node::Name(_) | Node::Select { .. } => may_initialise(node),
        Node::New { .. } | Node::ConstructorCall { .. } | Node::Synchronized { .. } | Node::RecordPattern { .. } => {
            true
        }
        Node::Binary { op: BinaryOp::Add, .. } | Node::Assign { op: Some(BinaryOp::Add), .. } => {
            !node.children().all(|operand| has_own_text(type_of(operand)))
        }
        Node::Try { resources, .. } => !resources.is_empty(),
        Node::ForEach { source, .. } => !matches!(type_of(node.to(*source)), Type::Array(_)),
        _ => false,
    }
}

fn method_called_on_this(node: Cursor) -> Option<MethodId> {
    let (Node::Call { .. }, Some(Symbol::Method(method))) = (node.node(), node.symbol()) else { return None };
    let is_this = |it: Cursor| matches!(it.without_parentheses().node(), Node::This { .. } | Node::Super { .. });
    let is_on_this = match node.receiver()? {
        Receiver::Written(site) => is_this(node.program.at(site)),
        other => matches!(other, Receiver::Enclosing(class) if node.enclosing_class() == Some(class)),
    };
    (is_on_this && is_code(node) && !node.program.method(method).flags.contains(Flags::STATIC)).then_some(method)
}

fn may_hand_out_this(node: Cursor) -> bool {
    let program = node.program;
    match (node.node(), node.symbol()) {
        (Node::This { .. } | Node::Super { .. }, _) => {
            !node.parent().is_some_and(|parent| matches!(parent.node(), Node::Select { .. }))
        }
        (Node::Call { target: None, .. }, Some(Symbol::Method(method))) => {
            !program.method(method).flags.contains(Flags::STATIC)
        }
        (Node::New { body: None, .. }, Some(Symbol::Method(constructor))) => {
            let class = program.class(constructor.class);
            class.outer.is_some() && !class.flags.contains(Flags::STATIC)
        }
        (
            Node::Call { target: None, .. } | Node::New { .. } | Node::Lambda { .. } | Node::MethodReference { .. },
            _,
        ) => true,
        _ => false,
    }
}

fn makes_object(expression: Cursor) -> bool {
    match expression.node() {
        Node::New { .. } | Node::NewArray { .. } | Node::ArrayInit(_) | Node::ClassLiteral { .. } => true,
        Node::Lambda { .. } | Node::MethodReference { .. } => true,
        Node::Binary { op: BinaryOp::Add, .. } => type_of(expression) == Type::string(),
        _ => false,
    }
}

/// The node's text without its children and its layout.
fn own_text(node: Cursor) -> String {
    let (text, start) = (node.text(), node.span().start);
    let children: Vec<_> = node.children().map(Cursor::span).collect();
    let is_own = |offset: u32| !children.iter().any(|child| child.start <= offset && offset < child.end);
    let own = text.char_indices().filter(|&(offset, _)| is_own(start + offset as u32)).map(|(_, letter)| letter);
    own.filter(|letter| !letter.is_whitespace() && *letter != '@').collect()
}
