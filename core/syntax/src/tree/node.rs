//! The kinds of node. Java, JML and Javadoc references share them.

use thin_vec::ThinVec;

use super::{BinaryOp, Class, Clause, Declaration, Import, Method, Modifiers, NodeId, Nodes, Spec, SpecCase, UnaryOp};
use crate::{Name, Span};

/// A name as written. `name` has its Unicode escapes decoded.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Ident {
    pub name: Name,
    pub span: Span,
}

#[derive(Clone, Debug)]
pub enum Node {
    // Declarations
    /// The members of a compact source file stand in one `Class` of kind `Implicit`.
    Unit {
        package: Option<NodeId>,
        imports: Nodes,
        types: Nodes,
        module: Option<NodeId>,
    },
    Package {
        modifiers: Modifiers,
        name: NodeId,
    },
    Import(Import),
    Module {
        modifiers: Modifiers,
        name: Name,
        directives: Nodes,
    },
    /// `target` is a package or, after `uses` and `provides`, a type. `requires` has `module` instead.
    Directive {
        keyword: Ident,
        module: Option<Name>,
        target: Option<NodeId>,
        providers: Nodes,
    },
    Class(Box<Class>),
    Method(Box<Method>),
    Initializer {
        modifiers: Modifiers,
        spec: Option<NodeId>,
        body: Option<NodeId>,
    },
    /// Every variable of any kind is a `Variable` inside a `Declaration`.
    Declaration(Box<Declaration>),
    /// `dimensions` counts the brackets behind the name. An enum constant's `init` is a `New` without a type.
    Variable {
        name: Ident,
        dimensions: u8,
        init: Option<NodeId>,
    },
    TypeParameter {
        annotations: Nodes,
        name: Ident,
        bounds: Nodes,
    },
    Annotation {
        name: NodeId,
        elements: Nodes,
    },
    /// `name` is absent in `@A(x)`.
    Element {
        name: Option<Ident>,
        value: NodeId,
    },

    // Names: of a variable, a type or a package, as the context decides
    Name(Ident),
    Select {
        target: NodeId,
        name: Ident,
    },

    // Types
    PrimitiveType(Primitive),
    VoidType,
    /// `var`
    InferredType,
    /// `\bigint`, `\TYPE`: the name has its backslash.
    JmlType(Ident),
    /// A diamond has no arguments.
    GenericType {
        base: NodeId,
        arguments: Nodes,
    },
    ArrayType {
        element: NodeId,
    },
    Wildcard {
        bound: Option<NodeId>,
        is_super: bool,
    },
    UnionType(Nodes),
    IntersectionType(Nodes),
    /// Type annotations, and JML's `nullable` or `non_null`, on a type or a part of one.
    AnnotatedType {
        modifiers: Modifiers,
        ty: NodeId,
    },

    // Expressions
    Literal(Literal),
    This {
        qualifier: Option<NodeId>,
    },
    Super {
        qualifier: Option<NodeId>,
    },
    ClassLiteral {
        ty: NodeId,
    },
    Parenthesized(NodeId),
    /// `open` is the offset of the opening parenthesis.
    Call {
        target: Option<NodeId>,
        type_arguments: Nodes,
        name: Ident,
        open: u32,
        arguments: Nodes,
    },
    /// `this(...)` or `super(...)`, inside an `ExpressionStatement`.
    ConstructorCall {
        outer: Option<NodeId>,
        type_arguments: Nodes,
        is_super: bool,
        arguments: Nodes,
    },
    /// `body` is a `Class` of kind `Anonymous`.
    New {
        outer: Option<NodeId>,
        type_arguments: Nodes,
        ty: Option<NodeId>,
        arguments: Nodes,
        body: Option<NodeId>,
    },
    /// `dimensions` counts all brackets, with or without a size.
    NewArray {
        element: NodeId,
        sizes: Nodes,
        dimensions: u8,
        init: Option<NodeId>,
    },
    ArrayInit(Nodes),
    Index {
        array: NodeId,
        index: NodeId,
    },
    Unary {
        op: UnaryOp,
        operand: NodeId,
    },
    /// JML's chain `a <= b < c` is `Chain`, not nested `Binary`.
    Binary {
        op: BinaryOp,
        left: NodeId,
        right: NodeId,
    },
    /// `op` is present in a compound assignment.
    Assign {
        op: Option<BinaryOp>,
        target: NodeId,
        value: NodeId,
    },
    Conditional {
        condition: NodeId,
        then: NodeId,
        otherwise: NodeId,
    },
    /// `test` is a type, a `Declaration` of kind `Pattern`, or a `RecordPattern`.
    InstanceOf {
        operand: NodeId,
        test: NodeId,
    },
    /// A lone `_` among the components is a `Declaration` with no type.
    RecordPattern {
        ty: NodeId,
        components: Nodes,
    },
    Cast {
        ty: NodeId,
        operand: NodeId,
    },
    Lambda {
        parameters: Nodes,
        body: NodeId,
    },
    /// `name` is `new` in a constructor reference.
    MethodReference {
        target: NodeId,
        type_arguments: Nodes,
        name: Ident,
    },
    Switch {
        selector: NodeId,
        cases: Nodes,
        is_expression: bool,
    },
    /// One label with what follows it. An arrow's `body` is one statement; in a switch expression an
    /// `ExpressionStatement` there is the value.
    Case {
        labels: Nodes,
        is_default: bool,
        guard: Option<NodeId>,
        is_arrow: bool,
        body: Nodes,
    },

    // Statements. A condition is the expression inside the statement's own parentheses.
    Block(Nodes),
    Empty,
    ExpressionStatement(NodeId),
    If {
        condition: NodeId,
        then: NodeId,
        otherwise: Option<NodeId>,
    },
    /// A loop's `spec` holds the JML clauses before it, which see the loop's variables.
    While {
        spec: Nodes,
        condition: NodeId,
        body: NodeId,
    },
    DoWhile {
        spec: Nodes,
        body: NodeId,
        condition: NodeId,
    },
    /// `init` is one `Declaration` or bare expressions, and `update` is bare expressions.
    For {
        spec: Nodes,
        init: Nodes,
        condition: Option<NodeId>,
        update: Nodes,
        body: NodeId,
    },
    ForEach {
        spec: Nodes,
        variable: NodeId,
        source: NodeId,
        body: NodeId,
    },
    Labeled {
        label: Ident,
        body: NodeId,
    },
    Break(Option<Ident>),
    Continue(Option<Ident>),
    Return(Option<NodeId>),
    Yield(NodeId),
    Throw(NodeId),
    Assert {
        condition: NodeId,
        message: Option<NodeId>,
    },
    Synchronized {
        lock: NodeId,
        body: NodeId,
    },
    Try {
        resources: Nodes,
        body: NodeId,
        catches: Nodes,
        finally: Option<NodeId>,
    },
    Catch {
        parameter: NodeId,
        body: NodeId,
    },
    /// JML statements before a statement that stands alone, as the body of an `if` or a loop does.
    Specified {
        jml: Nodes,
        statement: NodeId,
    },

    // JML
    /// A class clause, a clause of a specification case, or a JML statement.
    Clause(Box<Clause>),
    Spec(Spec),
    SpecCase(Box<SpecCase>),
    /// `{| ... also ... |}`, among a case's clauses.
    SpecGroup {
        cases: Nodes,
    },
    /// `\result`, `\nothing`, `\old(e)`, `\type(T)`: the keyword has its backslash.
    Builtin {
        keyword: Ident,
        label: Option<Ident>,
        arguments: Nodes,
    },
    /// `\forall`, `\sum`, `\let` and the like, and set comprehension.
    Quantified {
        keyword: Ident,
        declarations: Nodes,
        range: Option<NodeId>,
        body: NodeId,
        triggers: Nodes,
    },
    Chain {
        operands: Nodes,
        ops: ThinVec<BinaryOp>,
    },
    /// `i..j`, `i..` or `*` as an index.
    Range {
        from: Option<NodeId>,
        to: Option<NodeId>,
    },
    /// `x.*`
    AllFields {
        target: NodeId,
    },
    Tuple(Nodes),
    /// `(* text *)`
    Informal,

    // Javadoc
    /// `Type`, `Type#member` or `#member(int, Type)` in a tag; in a JML clause, a method named by its signature.
    MemberLink {
        ty: Option<NodeId>,
        member: Option<Ident>,
        parameters: Option<Nodes>,
    },
    /// `@param name`, or `@param <T>`.
    ParamTag {
        name: Ident,
        is_type: bool,
    },
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Primitive {
    Boolean,
    Byte,
    Short,
    Char,
    Int,
    Long,
    Float,
    Double,
}

/// A literal's value, with escapes and a text block's indentation resolved.
#[derive(Clone, Debug, PartialEq)]
pub enum Literal {
    Null,
    Boolean(bool),
    /// Hexadecimal, octal and binary forms wrap as in Java; `2147483648` stays positive.
    Int(i128),
    Long(i128),
    Float(f32),
    Double(f64),
    Char(u16),
    String(Box<str>),
}

impl Primitive {
    pub fn keyword(self) -> &'static str {
        match self {
            Primitive::Boolean => "boolean",
            Primitive::Byte => "byte",
            Primitive::Short => "short",
            Primitive::Char => "char",
            Primitive::Int => "int",
            Primitive::Long => "long",
            Primitive::Float => "float",
            Primitive::Double => "double",
        }
    }
}
