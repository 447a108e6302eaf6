//! An expression on its way to another place, with what decides its parentheses and casts there.

use jmlaw_model::Substitution;
use jmlaw_syntax::{BinaryOp, Literal, Primitive, UnaryOp};

use super::retyping::Retyping;
use super::type_arguments;
use crate::prelude::*;

#[derive(Clone)]
pub(super) struct Expression {
    pub code: Code,
    pub precedence: Precedence,
    pub ty: Type,
    form: Form,
    /// Whether it can stand as a statement.
    is_action: bool,
    /// The code with its type arguments, where it takes them from its place.
    explicit: Option<Code>,
}

#[derive(Clone, Copy, PartialEq)]
enum Form {
    /// A lambda or a method reference, which takes its type from its place.
    Function,
    /// A decimal `int`, which a suffix makes a wider number.
    Digits,
    Signed,
    Other,
}

impl Expression {
    pub fn new(code: Code, precedence: Precedence, ty: Type) -> Expression {
        Expression { code, precedence, ty, form: Form::Other, is_action: false, explicit: None }
    }

    /// A lambda.
    pub fn function(code: Code, ty: Type) -> Expression {
        Expression { form: Form::Function, ..Expression::new(code, Precedence::Assignment, ty) }
    }

    pub fn copy(node: Cursor) -> Expression {
        Expression::copy_with(node, Edits::default())
    }

    pub fn copy_with(node: Cursor, edits: Edits) -> Expression {
        let node = node.without_parentheses();
        let is_decimal = |text: &str| text == "0" || !text.starts_with('0');
        let form = match node.node() {
            Node::Lambda { .. } | Node::MethodReference { .. } => Form::Function,
            Node::Literal(Literal::Int(_)) if is_decimal(node.text()) => Form::Digits,
            _ if node.text().starts_with(['+', '-']) => Form::Signed,
            _ => Form::Other,
        };
        let is_action = match node.node() {
            Node::Unary { op, .. } => op.assigns(),
            other => matches!(other, Node::Call { .. } | Node::New { .. } | Node::Assign { .. }),
        };
        let precedence = node.tree.precedence(node.site.node);
        let explicit = type_arguments::written_out(node).map(|mut all| {
            all.extend(edits.clone());
            Code::copy_with(node, all)
        });
        Expression { code: Code::copy_with(node, edits), precedence, ty: node.ty(), form, is_action, explicit }
    }

    /// With these type variables replaced, and none that code around it replaces.
    pub fn substituting(self, view: &Substitution) -> Expression {
        let explicit = self.explicit.map(|code| code.substituting(view.clone()));
        Expression { code: self.code.substituting(view.clone()), ty: self.ty.substitute(view), explicit, ..self }
    }

    /// For a copy whose first operand has given way to `first`, and which so begins with the sign of that.
    pub fn beginning_with(self, first: &Expression) -> Expression {
        if first.form == Form::Signed { Expression { form: Form::Signed, ..self } } else { self }
    }

    pub fn is_function(&self) -> bool {
        self.form == Form::Function
    }

    /// Whether it does as a statement all that computing it as a `ty` does.
    pub fn can_be_statement(&self, ty: &Type) -> bool {
        self.is_action && (self.ty.is_primitive() || !ty.is_primitive())
    }

    /// In parentheses if it binds less tightly than `required`.
    pub fn operand(self, required: Precedence) -> Code {
        self.code.parenthesized_if(self.precedence < required)
    }

    pub fn cast(self, ty: &Type) -> Expression {
        let required = if self.form == Form::Signed { Precedence::Postfix } else { Precedence::Prefix };
        let operand = if self.form == Form::Function { self.code } else { self.operand(required) };
        // The type is in the terms of the destination already.
        let code = code!["(", code![ty.clone()].substituting(Vec::new()), ") ", operand];
        Expression::new(code, Precedence::Prefix, ty.clone())
    }

    /// With a suffix or a cast, so that it has the type.
    pub fn converted(self, program: &Program, ty: &Type) -> Expression {
        match (self.form, ty) {
            (Form::Digits, Type::Primitive(Primitive::Long)) => {
                Expression::new(code![self.code, "L"], self.precedence, ty.clone())
            }
            (Form::Digits, Type::Primitive(Primitive::Double)) => {
                Expression::new(code![self.code, ".0"], self.precedence, ty.clone())
            }
            (Form::Function, _) => Expression { precedence: Precedence::Assignment, ..self.cast(ty) },
            // An assignment narrows a constant before it boxes it, and a cast does not.
            (_, Type::Class(_))
                if self.ty.is_primitive() && program.unboxed(ty).is_some() && self.ty.boxed() != *ty =>
            {
                let primitive = program.unboxed(ty).map_or(ty.clone(), Type::Primitive);
                self.cast(&primitive).cast(ty)
            }
            _ => self.cast(&writable_type(program, ty)),
        }
    }

    /// Converted to `ty`, which the node at `place` has, if that place would notice the difference. `view` translates
    /// the type variables of the code around the place.
    pub fn fitted(self, place: Cursor, ty: &Type, view: &Substitution) -> Expression {
        let retyping = Retyping { old: ty, new: &self.ty, view };
        let is_needed =
            if self.form == Form::Function { !retyping.is_target_of(place) } else { retyping.matters(place) };
        let infers = !is_needed && retyping.expected(place.with_parentheses()).is_some();
        let value = match self.explicit {
            Some(code) if !infers => Expression { code, explicit: None, ..self },
            _ => self,
        };
        if is_needed { value.converted(place.program, ty) } else { value }
    }

    /// Takes the place of a node, and of parentheses around it that it does not need.
    pub fn replace(self, node: Cursor, edits: &mut Edits) {
        let node = node.with_parentheses();
        let text = &node.program.source(node.site.file).text;
        let (before, behind) = (&text[..node.span().start as usize], &text[node.span().end as usize..]);
        let required = match node.parent().map(Cursor::node) {
            _ if self.form == Form::Signed && before.ends_with(['+', '-']) => Precedence::Primary,
            Some(Node::Cast { .. }) if self.form != Form::Signed => Precedence::Prefix,
            _ => node.tree.required_precedence(node.site.node),
        };
        let [left, right] = [before.ends_with(char::is_alphanumeric), behind.starts_with(char::is_alphanumeric)]
            .map(|meets_word| if meets_word { " " } else { "" });
        edits.replace(node.place(), code![left, self.operand(required), right]);
    }
}

/// The type as source can write it, or else its erasure.
pub(crate) fn writable_type(program: &Program, ty: &Type) -> Type {
    program.denotable(ty).unwrap_or_else(|| program.erasure(ty))
}

/// The opposite of a condition, whose parts `write` gives.
pub(super) fn negation(condition: Cursor, write: &dyn Fn(Cursor) -> Expression) -> Code {
    let condition = condition.without_parentheses();
    // Where a NaN may be compared, "not less" is not "at least".
    let is_ordered = |operand| {
        let primitive = condition.program.unboxed(&condition.to(operand).ty());
        primitive.is_some_and(|it| !matches!(it, Primitive::Float | Primitive::Double))
    };
    match *condition.node() {
        Node::Unary { op: UnaryOp::Not, operand } => write(condition.to(operand)).code,
        Node::Binary { op, left, right } => match opposite(op, is_ordered(left) && is_ordered(right)) {
            Some(opposite) => {
                let [left, right] =
                    [left, right].map(|it| write(condition.to(it)).operand(condition.tree.required_precedence(it)));
                code![left, format!(" {} ", opposite.symbol()), right]
            }
            None => code!["!(", write(condition).code, ")"],
        },
        _ => code!["!", write(condition).operand(Precedence::Prefix)],
    }
}

fn opposite(op: BinaryOp, is_ordered: bool) -> Option<BinaryOp> {
    use BinaryOp::{Equal, Greater, GreaterEqual, Less, LessEqual, NotEqual};
    let pairs = [(Equal, NotEqual), (Less, GreaterEqual), (Greater, LessEqual)];
    let pairs = &pairs[..if is_ordered { 3 } else { 1 }];
    pairs.iter().flat_map(|&(a, b)| [(a, b), (b, a)]).find(|pair| pair.0 == op).map(|pair| pair.1)
}
