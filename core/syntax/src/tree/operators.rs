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
    pub(crate) fn prefix(symbol: &str) -> Option<UnaryOp> {
        Some(match symbol {
            "+" => UnaryOp::Plus,
            "-" => UnaryOp::Minus,
            "!" => UnaryOp::Not,
            "~" => UnaryOp::Complement,
            "++" => UnaryOp::PreIncrement,
            "--" => UnaryOp::PreDecrement,
            _ => return None,
        })
    }

    pub(crate) fn postfix(symbol: &str) -> Option<UnaryOp> {
        match symbol {
            "++" => Some(UnaryOp::PostIncrement),
            "--" => Some(UnaryOp::PostDecrement),
            _ => None,
        }
    }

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
    pub(crate) fn from_symbol(symbol: &str) -> Option<BinaryOp> {
        use BinaryOp::*;
        #[rustfmt::skip]
        const ALL: [BinaryOp; 29] = [
            Add, Equal, And, NotEqual, Subtract, Less, Or, Greater, LessEqual, GreaterEqual, Multiply, Divide,
            Remainder, BitAnd, BitOr, BitXor, ShiftLeft, ShiftRight, ShiftRightUnsigned, Implies, ImpliedBy, Equivalent,
            Inequivalent, Subtype, Order("<:="), Order("<#"), Order("<#="), Order("<<<"), Order("<<<="),
        ];
        ALL.into_iter().find(|op| op.symbol() == symbol)
    }

    /// The operator of a compound assignment such as `+=`.
    pub(crate) fn from_assignment(symbol: &str) -> Option<BinaryOp> {
        let op = BinaryOp::from_symbol(symbol.strip_suffix('=')?)?;
        let is_bitwise = matches!(op, BinaryOp::BitOr | BinaryOp::BitXor | BinaryOp::BitAnd);
        (is_bitwise || op.precedence() >= Precedence::Shift).then_some(op)
    }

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
