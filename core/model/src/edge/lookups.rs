//! The calls of the JDK that look a declaration up by name, list declarations, or tell a class's name.

use jmlaw_syntax::{ClassKind, Name, Node};
use memchr::memmem;

use super::string_flow::arguments_for;
use super::{own_class, string_constant};
use crate::{ClassId, Cursor, Flags, Program, Symbol, Type, Visibility};

/// How many variables are followed to their initialisers; they may name each other.
const ALIAS_LIMIT: usize = 8;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Sought {
    Class,
    /// The name of a class that is at hand.
    ClassName,
    Field,
    Method,
    Constructor,
}

/// Where a lookup gets its class or its name.
#[derive(Clone, Copy)]
enum Operand {
    Receiver,
    Argument(usize),
    LastArgument,
    Absent,
}

use Operand::{Absent, Argument, LastArgument, Receiver};

/// The names of methods or constructors, what they find, in which class, and under which name.
const TABLE: &[(&str, Sought, Operand, Operand)] = &[
    ("forName loadClass findClass", Sought::Class, Absent, Argument(0)),
    ("getName getSimpleName getCanonicalName getTypeName", Sought::ClassName, Receiver, Absent),
    ("getField getDeclaredField", Sought::Field, Receiver, Argument(0)),
    ("getFields getDeclaredFields getRecordComponents", Sought::Field, Receiver, Absent),
    ("findVarHandle findStaticVarHandle objectFieldOffset", Sought::Field, Argument(0), Argument(1)),
    ("findGetter findSetter findStaticGetter findStaticSetter", Sought::Field, Argument(0), Argument(1)),
    ("newUpdater", Sought::Field, Argument(0), LastArgument),
    ("ObjectStreamField", Sought::Field, Absent, Argument(0)),
    ("getMethod getDeclaredMethod", Sought::Method, Receiver, Argument(0)),
    ("getMethods getDeclaredMethods", Sought::Method, Receiver, Absent),
    ("getBeanInfo", Sought::Method, Argument(0), Absent),
    ("findVirtual findStatic findSpecial", Sought::Method, Argument(0), Argument(1)),
    ("PropertyDescriptor", Sought::Method, Argument(1), Argument(0)),
    ("newInstance getConstructor getConstructors", Sought::Constructor, Receiver, Absent),
    ("getDeclaredConstructor getDeclaredConstructors", Sought::Constructor, Receiver, Absent),
    ("findConstructor", Sought::Constructor, Argument(0), Absent),
];

const REFLECTIVE_CLASSES: &[&str] = &[
    "java/lang/Class",
    "java/lang/invoke/MethodHandles",
    "java/util/concurrent/atomic/",
    "java/beans/",
    "java/io/ObjectStreamField",
    "sun/misc/Unsafe",
    "jdk/internal/misc/Unsafe",
];

#[derive(Clone, Copy)]
pub(super) struct Lookup<'p> {
    pub call: Cursor<'p>,
    pub sought: Sought,
    class: Option<Cursor<'p>>,
    /// Absent where the call takes no name.
    pub name: Option<Cursor<'p>>,
}

/// What is known of the `Class` object that a lookup is made in.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Scope {
    Exactly(ClassId),
    AtOrBelow(ClassId),
    Unknown,
}

impl Sought {
    pub fn of(program: &Program, symbol: Symbol) -> Option<Sought> {
        match symbol {
            Symbol::Class(_) => Some(Sought::Class),
            Symbol::Field(_) => Some(Sought::Field),
            Symbol::Method(_) if program.flags(symbol).contains(Flags::CONSTRUCTOR) => Some(Sought::Constructor),
            Symbol::Method(_) => Some(Sought::Method),
            _ => None,
        }
    }

    /// A file that makes such a lookup spells one of these.
    pub fn words(self) -> Vec<Name> {
        TABLE.iter().filter(|row| row.1 == self).flat_map(|row| row.0.split(' ')).map(Name::from).collect()
    }

    /// Whether the text may hold an open lookup: one that is given no name, or a name that is not a plain literal.
    /// This spares parsing most files that use reflection.
    pub fn may_be_open_in(self, text: &str) -> bool {
        let is_open = |rest: &str, takes_name: bool| {
            let Some(arguments) = rest.trim_start().strip_prefix('(') else { return false };
            let arguments = arguments.split(')').next().unwrap_or_default();
            let is_literal = arguments.contains('"') && !arguments.contains(['+', '?', '(']);
            !takes_name || !is_literal && !arguments.trim().is_empty()
        };
        TABLE.iter().filter(|row| row.1 == self).any(|&(words, _, _, name)| {
            let mut ends = words
                .split(' ')
                .flat_map(|word| memmem::find_iter(text.as_bytes(), word).map(|start| start + word.len()));
            ends.any(|end| is_open(&text[end..], !matches!(name, Absent)))
        })
    }
}

impl<'p> Lookup<'p> {
    pub fn at(call: Cursor<'p>) -> Option<Lookup<'p>> {
        Lookup::spelt_at(call).filter(|lookup| lookup.is_reflective())
    }

    /// A call that is spelt like a lookup of this, and is not given a plain literal.
    pub fn open_at(call: Cursor<'p>, sought: Sought) -> Option<Lookup<'p>> {
        let is_literal = |name: Cursor| matches!(name.node(), Node::Literal(_));
        let is_open = |it: &Lookup| it.sought == sought && !it.name.is_some_and(is_literal);
        let inherits_lookups = |class| call.program.lineage(class).iter().copied().any(has_lookups);
        Lookup::spelt_at(call).filter(|it| is_open(it) && call.may_look_into(inherits_lookups))
    }

    /// A call that cannot be resolved may be.
    pub fn is_reflective(self) -> bool {
        self.call.symbol().and_then(Symbol::declaring_class).is_none_or(has_lookups)
    }

    fn spelt_at(call: Cursor<'p>) -> Option<Lookup<'p>> {
        let (word, target) = match call.node() {
            Node::Call { name, target, .. } => (name.name, *target),
            Node::New { ty: Some(ty), .. } => (call.to(*ty).ident()?.name, None),
            _ => return None,
        };
        let &(_, sought, class, name) = TABLE.iter().find(|row| row.0.split(' ').any(|it| word == it))?;
        let arguments = call.invocation_arguments();
        let operand = |operand| match operand {
            Receiver => target.map(|target| call.to(target)),
            Argument(position) => arguments.get(position).copied(),
            LastArgument => arguments.last().copied(),
            Absent => None,
        };
        if !matches!(name, Absent) && operand(name).is_none() {
            return None;
        }
        Some(Lookup { call, sought, class: operand(class), name: operand(name) })
    }

    pub fn scope(self) -> Scope {
        self.class.map_or(Scope::Unknown, scope_of)
    }

    /// Where the class, or the object whose class it is, comes from a parameter: what the callers pass.
    pub fn scopes_of_callers(self) -> Vec<Scope> {
        let passed = |value: Cursor<'p>| {
            let value = origin(value);
            let (holder, is_object) = match value.node() {
                Node::Call { name, target: Some(object), .. } if name.name == "getClass" => (value.to(*object), true),
                _ => (value, false),
            };
            let Some(Symbol::Local(parameter)) = holder.symbol() else { return Vec::new() };
            let arguments = arguments_for(value.program, parameter).unwrap_or_default().into_iter();
            arguments.map(|argument| (argument, is_object)).collect()
        };
        let direct = self.class.map(passed).unwrap_or_default();
        let further = direct.iter().flat_map(|&(argument, is_object)| {
            passed(argument).into_iter().map(move |(outer, is_outer_object)| (outer, is_object || is_outer_object))
        });
        let scope = |(value, is_object): (Cursor, bool)| match value.program.erasure(&value.ty()).class() {
            Some(class) if is_object => Scope::AtOrBelow(class),
            _ => scope_of(value),
        };
        direct.iter().copied().chain(further).map(scope).collect()
    }

    /// Whether the class that it looks in may have the symbol, whatever the name.
    pub fn may_reach(self, symbol: Symbol) -> bool {
        self.may_reach_in(self.scope(), symbol)
    }

    pub fn may_reach_in(self, scope: Scope, symbol: Symbol) -> bool {
        let program = self.call.program;
        let kind = if self.sought == Sought::ClassName { Sought::Class } else { self.sought };
        let Some(declaring) = own_class(symbol).filter(|_| Sought::of(program, symbol) == Some(kind)) else {
            return false;
        };
        let word = self.call.ident().map(|ident| ident.name).unwrap_or_default();
        let is_public = match symbol {
            Symbol::Field(field) => program.field(field).visibility == Visibility::Public,
            Symbol::Method(method) => program.method(method).visibility == Visibility::Public,
            _ => true,
        };
        if !is_public && ["getField", "getMethod", "getBeanInfo"].iter().any(|it| word.starts_with(it)) {
            return false;
        }
        if word == "getRecordComponents" && program.class(declaring).kind != ClassKind::Record {
            return false;
        }
        let sees_inherited = matches!(self.sought, Sought::Field | Sought::Method) && !word.contains("Declared");
        match scope {
            Scope::Exactly(class) => class == declaring || sees_inherited && program.is_subclass(class, declaring),
            Scope::AtOrBelow(class) => {
                program.is_subclass(declaring, class) || sees_inherited && program.is_subclass(class, declaring)
            }
            Scope::Unknown => self.class.and_then(bound_of).is_none_or(|bound| {
                let mut holders =
                    if sees_inherited { program.class_and_subclasses(declaring) } else { vec![declaring] }.into_iter();
                holders.any(|class| program.is_subclass(class, bound))
            }),
        }
    }
}

fn has_lookups(class: ClassId) -> bool {
    REFLECTIVE_CLASSES.iter().any(|prefix| class.0.starts_with(prefix))
}

/// The expression, or the only value of the variable that it names.
fn origin(expression: Cursor<'_>) -> Cursor<'_> {
    let values = std::iter::successors(Some(expression), |it| {
        // Asking for the symbol of any other expression would resolve its whole member for nothing.
        matches!(it.node(), Node::Name(_) | Node::Select { .. }).then(|| it.program.only_value(it.symbol()?))?
    });
    values.take(ALIAS_LIMIT).last().unwrap_or(expression).without_parentheses()
}

/// The `B` of a `Class<? extends B>`, unless that is `Object`.
fn bound_of(class_object: Cursor) -> Option<ClassId> {
    let ty = Some(class_object.ty()).filter(|ty| ty.class().is_some_and(|it| it.0 == "java/lang/Class"))?;
    let upper = match ty.arguments().first()? {
        Type::Wildcard { is_super: true, .. } => return None,
        Type::Wildcard { bound, .. } => bound.as_deref()?,
        exact => exact,
    };
    class_object.program.erasure(upper).class().filter(|&bound| bound != ClassId::object())
}

fn scope_of(class_object: Cursor) -> Scope {
    let program = class_object.program;
    let at = origin(class_object);
    let class_of = |ty: &Type| program.erasure(ty).class();
    let scope = match at.node() {
        Node::ClassLiteral { ty } => class_of(&at.to(*ty).denoted_erasure()).map(Scope::Exactly),
        Node::Call { name, target, .. } if name.name == "getClass" => {
            target.map_or(at.enclosing_class(), |target| class_of(&at.to(target).ty())).map(Scope::AtOrBelow)
        }
        Node::Call { name, arguments, .. } if name.name == "forName" => {
            let name = arguments.first().and_then(|&name| string_constant(at.to(name)));
            name.map(|name| Scope::Exactly(ClassId(Name::from(&name.replace('.', "/")))))
        }
        _ => None,
    };
    scope.unwrap_or(Scope::Unknown)
}
