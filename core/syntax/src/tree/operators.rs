//! Operators, and how tightly they bind.

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum UnaryOp {
    Plus,
    Minus,
    Not,
    Complement,
    PreIncrement,
    PreDecrement,
    PostIncrement,
    PostDecrement,
}

impl UnaryOp {
    pub fn assigns(self) -> bool {
        !matches!(self, UnaryOp::Plus | UnaryOp::Minus | UnaryOp::Not | UnaryOp::Complement)
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum BinaryOp {
    Equivalent,
    Inequivalent,
    Implies,
    ImpliedBy,
    Or,
    And,
    BitOr,
    BitXor,
    BitAnd,
    Equal,
    NotEqual,
    Less,
    LessEqual,
    Greater,
    GreaterEqual,
    Subtype,
    /// JML's orders on locks, types and well-founded values other than `<:`, as spelt.
    Order(&'static str),
    ShiftLeft,
    ShiftRight,
    ShiftRightUnsigned,
    Add,
    Subtract,
    Multiply,
    Divide,
    Remainder,
}

/// From loosest to tightest.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Precedence {
    /// Also a lambda, and a quantifier without parentheses.
    Assignment,
    Conditional,
    Equivalence,
    Implication,
    Or,
    And,
    BitOr,
    BitXor,
    BitAnd,
    Equality,
    Relation,
    Shift,
    Additive,
    Multiplicative,
    /// Also a cast and a switch expression.
    Prefix,
    /// Also an array creation, which cannot be indexed.
    Postfix,
    Primary,
}

impl BinaryOp {
    pub fn symbol(self) -> &'static str {
        self.describe().0
    }

    pub fn precedence(self) -> Precedence {
        self.describe().1
    }

    fn describe(self) -> (&'static str, Precedence) {
        match self {
            BinaryOp::Equivalent => ("<==>", Precedence::Equivalence),
            BinaryOp::Inequivalent => ("<=!=>", Precedence::Equivalence),
            BinaryOp::Implies => ("==>", Precedence::Implication),
            BinaryOp::ImpliedBy => ("<==", Precedence::Implication),
            BinaryOp::Or => ("||", Precedence::Or),
            BinaryOp::And => ("&&", Precedence::And),
            BinaryOp::BitOr => ("|", Precedence::BitOr),
            BinaryOp::BitXor => ("^", Precedence::BitXor),
            BinaryOp::BitAnd => ("&", Precedence::BitAnd),
            BinaryOp::Equal => ("==", Precedence::Equality),
            BinaryOp::NotEqual => ("!=", Precedence::Equality),
            BinaryOp::Less => ("<", Precedence::Relation),
            BinaryOp::LessEqual => ("<=", Precedence::Relation),
            BinaryOp::Greater => (">", Precedence::Relation),
            BinaryOp::GreaterEqual => (">=", Precedence::Relation),
            BinaryOp::Subtype => ("<:", Precedence::Relation),
            BinaryOp::Order(symbol) => (symbol, Precedence::Relation),
            BinaryOp::ShiftLeft => ("<<", Precedence::Shift),
            BinaryOp::ShiftRight => (">>", Precedence::Shift),
            BinaryOp::ShiftRightUnsigned => (">>>", Precedence::Shift),
            BinaryOp::Add => ("+", Precedence::Additive),
            BinaryOp::Subtract => ("-", Precedence::Additive),
            BinaryOp::Multiply => ("*", Precedence::Multiplicative),
            BinaryOp::Divide => ("/", Precedence::Multiplicative),
            BinaryOp::Remainder => ("%", Precedence::Multiplicative),
        }
    }
}
