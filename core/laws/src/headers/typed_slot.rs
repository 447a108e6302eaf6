//! What the laws on the types of fields, results and parameters share: the values that go in stay the same, and casts
//! give each read the type that it had.

use jmlaw_model::contracts::Nullity;
use jmlaw_syntax::{BinaryOp, ClauseKind, Literal, Primitive};

use crate::prelude::*;
use crate::statements::{Retyping, may_be_inferred, value_is_dropped, writable_type};

pub(super) const VALUES_FIT: &str = "Every value that it is given is the same value under the new type.";

/// Their methods only turn an object into text.
const TEXT_CLASSES: [&str; 4] =
    ["java/io/PrintStream", "java/io/PrintWriter", "java/lang/String", "java/lang/StringBuilder"];

/// A place that holds values, and the change of its type.
pub(super) struct TypedSlot {
    pub symbol: Symbol,
    pub old: Type,
    pub new: Type,
    /// The expressions whose values it is given.
    pub values: Vec<Site>,
    /// The expressions that stand for it: reads, and the targets of assignments.
    pub uses: Vec<Site>,
}

impl TypedSlot {
    /// `scope` is where the key `to` is read.
    pub fn new(step: &Step, symbol: Symbol, old: Type, scope: Cursor) -> Result<TypedSlot, Rejection> {
        let (program, new) = (scope.program, select::ty(step, "to", scope)?);
        let [from, to] = [&old, &new].map(|ty| program.show_type(ty));
        let obstacles = [
            (old == new, &*format!("already has the type `{to}`")),
            (
                !widens(program, &old, &new) && !widens(program, &new, &old),
                &format!("has the type `{from}`, and `{to}` is neither wider nor narrower"),
            ),
        ];
        super::unless(program, symbol, &obstacles, TypedSlot { symbol, old, new, values: Vec::new(), uses: Vec::new() })
    }

    /// Adds the uses of a variable, and the values that they assign.
    pub fn add_variable(&mut self, program: &Program, variable: Symbol) -> Result<(), Failure> {
        let is_code = |it: &Cursor| {
            it.language() != Language::Javadoc && !matches!(it.parent().map(Cursor::node), Some(Node::Import(_)))
        };
        for usage in uses(program, variable)?.into_iter().filter(is_code) {
            self.uses.push(usage.site);
            self.values.extend(given_value(usage).map(|value| value.site));
        }
        Ok(())
    }

    pub fn is_widening(&self, program: &Program) -> bool {
        widens(program, &self.old, &self.new)
    }

    pub fn values_fit(&self, program: &Program) -> Result<(), Failure> {
        let (name, to) = (program.show(self.symbol), program.show_type(&self.new));
        let narrower = if self.is_widening(program) { &self.old } else { &self.new };
        let is_numeric = narrower.is_primitive() || program.unboxed(narrower).is_some();
        for usage in self.uses.iter().map(|&site| program.at(site)) {
            let is_join =
                matches!(usage.parent().map(Cursor::node), Some(Node::Assign { op: Some(BinaryOp::Add), .. }))
                    && self.old == Type::string();
            let is_boxing = self.old.boxed() == self.new.boxed()
                && program.unboxed(&self.old).is_some_and(|it| it >= Primitive::Int);
            if usage.is_written() && usage.is_read() && !is_join && !is_boxing {
                return Err(Failure::at(
                    usage.place(),
                    format!("this computes with `{name}` in place, which would differ as `{to}`"),
                ));
            }
            let write = usage.with_parentheses().parent().filter(|_| usage.is_written() && is_numeric && !is_boxing);
            if let Some(write) = write.filter(|&write| !value_is_dropped(write) && write.language() == Language::Java) {
                let why = format!("the value of this assignment is used, and would be a `{to}`");
                let step = Step::on_code("split-assignment", write);
                return Err(step.into_iter().fold(Failure::at(write.place(), why), Failure::prepare_with));
            }
            if !self.old.is_primitive()
                && self.new.is_primitive()
                && usage.is_read()
                && !usage.is_written()
                && !ignores_identity(usage)
                && !self.values.contains(&usage.site)
            {
                return Err(Failure::at(
                    usage.place(),
                    format!("this uses `{name}` as an object, and would get a new one each time"),
                ));
            }
        }
        for value in self
            .values
            .iter()
            .map(|&site| program.at(site))
            .filter(|it| !self.uses.contains(&it.without_parentheses().site))
        {
            let ty = value.ty();
            let fits = match value.without_parentheses().node() {
                Node::ArrayInit(_) | Node::Lambda { .. } | Node::MethodReference { .. } => false,
                // Its branches are converted one by one.
                Node::Switch { .. } if is_numeric => false,
                _ if self.old.is_primitive() && self.new.is_primitive() => {
                    widens(program, &ty, narrower) || is_exact_constant(value, narrower)
                }
                _ if narrower.is_primitive() => ty == *narrower,
                _ if is_numeric => ty == Type::Null || ty.boxed() == *narrower,
                _ => {
                    self.is_widening(program)
                        || program.is_assignable(&ty, &self.new) == Ok(true)
                        || self.is_generic() && !may_be_inferred(value)
                }
            };
            if !fits {
                let why = format!(
                    "`{name}` is given this `{}`, which need not be the same value as `{to}`",
                    program.show_type(&ty)
                );
                return Err(Failure::at(value.place(), why));
            }
        }
        Ok(())
    }

    /// Then each use sees another type, and the guard checks what it is given.
    fn is_generic(&self) -> bool {
        self.new.any(&mut |part| matches!(part, Type::Variable(_)))
    }

    /// Casts the reads that would notice the new type, and drops the casts to it.
    pub fn cast_reads(&self, program: &Program) -> Edits {
        let mut edits = Edits::default();
        // A number and its box compute alike in place.
        let updated = self.uses.iter().map(|&site| program.at(site)).filter(|it| it.is_written() && it.is_read());
        let updates = updated.filter_map(|it| it.with_parentheses().parent()).filter(|&it| value_is_dropped(it));
        updates.filter(|_| self.old.boxed() == self.new.boxed()).for_each(|update| edits.rebind(update));
        let reads = self.uses.iter().map(|&site| program.at(site)).filter(|&it| !it.is_written() && !is_location(it));
        for read in reads.filter(|read| !self.values.contains(&read.with_parentheses().site)) {
            let (old, new) = (read.ty(), self.new_type_at(read));
            let retyping = Retyping { old: &old, new: &new, view: &Vec::new() };
            let cast = read.with_parentheses().parent().filter(|it| matches!(it.node(), Node::Cast { .. }));
            match cast {
                Some(cast) if cast.ty() == new => drop_cast(&mut edits, cast, read),
                _ if self.is_read_alike(read, &retyping) => {
                    let notices = |it: &Cursor| {
                        is_operator(*it) || matches!(it.node(), Node::Conditional { .. }) || only_prints(*it)
                    };
                    read.with_parentheses().parent().filter(notices).into_iter().for_each(|user| edits.rebind(user));
                }
                _ if retyping.matters(read) => {
                    let needs_parentheses = Precedence::Prefix < read.tree.required_precedence(read.site.node);
                    let (open, close) = if needs_parentheses { ("(", ")") } else { ("", "") };
                    edits.prefix(read, code![open, "(", writable_type(program, &old), ") "]);
                    edits.suffix(read, close);
                }
                _ => {}
            }
        }
        edits
    }

    /// Whether the place sees only a number or a truth value, and makes the same of it under both types.
    fn is_read_alike(&self, read: Cursor, retyping: &Retyping) -> bool {
        let (program, whole) = (read.program, read.with_parentheses());
        let (Some(old), Some(new), Some(parent)) =
            (program.unboxed(retyping.old), program.unboxed(retyping.new), whole.parent())
        else {
            return false;
        };
        let is_whole = |it| matches!(it, Primitive::Byte | Primitive::Short | Primitive::Int | Primitive::Long);
        if old != new && !(is_whole(old) && is_whole(new)) || read.language() != Language::Java {
            return false;
        }
        let computes_alike = (old == Primitive::Long) == (new == Primitive::Long);
        let is_other_number =
            |it: Cursor| it.ty().is_primitive() && !self.uses.contains(&it.without_parentheses().site);
        match *parent.node() {
            Node::Binary { op: BinaryOp::Equal | BinaryOp::NotEqual, .. } => {
                retyping.new.is_primitive() || parent.children().any(is_other_number)
            }
            Node::Binary { .. } => {
                computes_alike || parent.ty() == Type::string() || parent.ty() == Type::Primitive(Primitive::Boolean)
            }
            Node::Unary { .. } | Node::Index { .. } | Node::NewArray { .. } | Node::Assign { op: Some(_), .. } => {
                computes_alike
            }
            Node::Conditional { condition, .. } => {
                condition == whole.site.node || old == new && parent.children().skip(1).any(is_other_number)
            }
            Node::Call { .. }
                if old == new && only_prints(parent) && parent.receiver() != Some(Receiver::Written(whole.site)) =>
            {
                true
            }
            Node::Switch { .. } => old == new,
            Node::If { .. } | Node::While { .. } | Node::DoWhile { .. } | Node::For { .. } => true,
            Node::Cast { .. } => {
                parent.ty().is_primitive() && program.is_castable(retyping.new, &parent.ty()) == Ok(true)
            }
            _ => retyping.passes_as_before(read, |expected| expected.is_primitive() || old == new),
        }
    }

    /// With the type arguments of the use's receiver.
    fn new_type_at(&self, read: Cursor) -> Type {
        let program = read.program;
        let receiver = match read.receiver() {
            Some(Receiver::Written(target)) => Some(program.at(target).ty()),
            Some(Receiver::Enclosing(class)) => Some(program.this_type(class)),
            _ => None,
        };
        match (self.symbol, receiver) {
            (Symbol::Field(FieldId { class, .. }) | Symbol::Method(MethodId { class, .. }), Some(receiver)) => {
                self.new.substitute(&program.substitution(&receiver, class))
            }
            _ => self.new.clone(),
        }
    }

    /// The text for the type at `span`. It takes the nullity along where the old modifier would no longer say it.
    fn new_type_with_nullity(&self, declaration: Cursor, edits: &mut Edits, span: Span) -> Code {
        let program = declaration.program;
        let is_specifying = |&symbol: &Symbol| {
            program.uses_jml() && program.specifying_declaration(symbol).is_some_and(|it| it.site == declaration.site)
        };
        let Some(symbol) = declaration.declared().filter(is_specifying) else { return code![self.new.clone()] };
        let is_of_primitives = self.new.any(&mut |part| part.is_primitive()) && self.new.class().is_none();
        let kept = match program.written_nullity(symbol) {
            // It stands before brackets, which go.
            Some((nullity, place)) if span.contains(place.span) || place.span > declaration.name_place().span => {
                Some(nullity)
            }
            Some((nullity, place)) if is_of_primitives && place.span.end <= span.start => {
                edits.remove(place);
                Some(nullity)
            }
            // A parameter gets a `requires` clause instead.
            None if self.old.is_primitive() && !matches!(symbol, Symbol::Local(_)) => {
                (declaration.default_nullity() == Nullity::Nullable).then_some(Nullity::NonNull)
            }
            _ => None,
        };
        kept.filter(|_| !self.new.is_primitive())
            .map_or_else(|| code![self.new.clone()], |it| crate::nullity::marked_type(&self.new, it))
    }

    /// Writes the new type into a `Variable`'s declaration or a `Method`.
    pub fn rewrite(&self, declaration: Cursor, edits: &mut Edits) {
        let (ty, brackets_from, dimensions) = match (declaration.node(), declaration.parent().map(Cursor::node)) {
            (Node::Method(method), _) => {
                (method.result, method.parameter_list.map_or(0, |it| it.end), method.dimensions)
            }
            (Node::Variable { name, dimensions, .. }, Some(Node::Declaration(parts))) => {
                (parts.ty, name.span.end, *dimensions)
            }
            _ => return,
        };
        let mut own = Edits::default();
        if let Some(ty) = ty.map(|ty| declaration.to(ty)) {
            let bare = if let Node::AnnotatedType { ty: inner, .. } = ty.node() { ty.to(*inner) } else { ty };
            let new = self.new_type_with_nullity(declaration, &mut own, bare.span());
            own.replace(bare.place(), new);
        }
        if dimensions > 0 {
            let end = layout::brackets_end(declaration, brackets_from, dimensions);
            own.replace(declaration.place_of(Span::new(brackets_from, end)), "");
        }
        edits.edit_own_declaration(declaration, own);
    }
}

/// Whether every value of the first type is one of the second, and can be cast back.
fn widens(program: &Program, from: &Type, to: &Type) -> bool {
    use Primitive::{Double, Float, Int, Long};
    match (from, to) {
        (Type::Primitive(Int | Long), Type::Primitive(Float)) | (Type::Primitive(Long), Type::Primitive(Double)) => {
            false
        }
        (Type::Void, _) | (_, Type::Void) => false,
        (Type::Primitive(_), Type::Primitive(_)) => program.is_assignable(from, to) == Ok(true),
        (_, Type::Primitive(_)) => false,
        _ => program.is_subtype(&from.boxed(), to) == Ok(true),
    }
}

/// Whether the value is an `int` constant that the type holds without loss, as in `byte b = 1;`.
fn is_exact_constant(value: Cursor, ty: &Type) -> bool {
    let range = match ty {
        Type::Primitive(Primitive::Byte) => i8::MIN.into()..=i8::MAX.into(),
        Type::Primitive(Primitive::Short) => i16::MIN.into()..=i16::MAX.into(),
        Type::Primitive(Primitive::Char) => 0..=u16::MAX.into(),
        Type::Primitive(Primitive::Float) => -(1 << f32::MANTISSA_DIGITS)..=1 << f32::MANTISSA_DIGITS,
        _ => return false,
    };
    matches!(value.constant(), Some(Literal::Int(number)) if range.contains(&number))
}

/// What a plain assignment, or a `represents` clause, gives to the use.
fn given_value(usage: Cursor<'_>) -> Option<Cursor<'_>> {
    let whole = usage.with_parentheses();
    let parent = whole.parent()?;
    match parent.node() {
        Node::Assign { op: None, target, value } if *target == whole.site.node => Some(parent.to(*value)),
        _ if parent.clause_kind() == Some(ClauseKind::Represents) && is_location(usage) => parent.predicate(),
        _ => None,
    }
}

/// Whether a clause names the variable itself, not its value.
fn is_location(usage: Cursor) -> bool {
    usage
        .parent()
        .is_some_and(|clause| clause.clause().is_some() && clause.predicate().is_none_or(|it| it.site != usage.site))
}

fn is_operator(node: Cursor) -> bool {
    matches!(node.node(), Node::Binary { .. } | Node::Unary { .. } | Node::Assign { op: Some(_), .. })
}

/// Whether the node calls a method whose overloads all make the same text of a number and of its box.
fn only_prints(call: Cursor) -> bool {
    let (Node::Call { arguments, name, .. }, Some(Symbol::Method(method))) = (call.node(), call.symbol()) else {
        return false;
    };
    arguments.len() == 1
        && ["print", "println", "append", "valueOf"].contains(&name.name.as_str())
        && TEXT_CLASSES.contains(&method.class.0.as_str())
        && call.program.direct_subclasses(method.class).is_empty()
}

/// Whether the place cannot tell one box from another of the same value.
fn ignores_identity(read: Cursor) -> bool {
    let only_looks = |parent: Cursor| match (parent.node(), parent.symbol()) {
        (Node::Call { .. }, Some(Symbol::Method(method))) => {
            let is_own = Some(method.class) == read.ty().class();
            is_own || TEXT_CLASSES.contains(&method.class.0.as_str())
        }
        (Node::ExpressionStatement(_), _) => read.expected_type().is_none(),
        // The test that widening wrote into the contract.
        (Node::InstanceOf { .. }, _) => parent.language() == Language::Jml,
        (Node::Binary { op: BinaryOp::Equal | BinaryOp::NotEqual, .. }, _) => false,
        (node, _) => is_operator(parent) || matches!(node, Node::Switch { .. }),
    };
    read.is_unboxed() || read.with_parentheses().parent().is_some_and(only_looks)
}

fn drop_cast(edits: &mut Edits, cast: Cursor, operand: Cursor) {
    let (outer, inner) = (cast.with_parentheses().span(), operand.span());
    let before = &cast.program.source(cast.site.file).text[..outer.start as usize];
    edits.replace(
        cast.place_of(Span::new(outer.start, inner.start)),
        if before.ends_with(char::is_alphanumeric) { " " } else { "" },
    );
    edits.replace(cast.place_of(Span::new(inner.end, outer.end)), "");
}
