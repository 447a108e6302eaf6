//! What well-known methods of the JDK do. Any other library method may do anything.

use crate::{ClassId, Flags, MethodId, Program, Type};

bitflags::bitflags! {
    /// With no flag, a method computes a value from immutable things, and throws only if an argument is null.
    #[derive(Clone, Copy, PartialEq, Eq)]
    pub(super) struct Behaviour: u16 {
        const THROWS = 1;
        /// The receiver's mutable state.
        const READS = 1 << 1;
        const WRITES = 1 << 2;
        const ALLOCATES = 1 << 3;
        const TAKES_NULL = 1 << 4;
        /// It calls no method of its arguments.
        const ONLY_HOLDS_ARGUMENTS = 1 << 5;
        /// It calls `toString()` on its arguments, and nothing else.
        const PRINTS_ARGUMENTS = 1 << 6;
        /// It throws only if an argument is a negative number.
        const TAKES_SIZE = 1 << 7;
        /// Whatever else it does with its arguments, it may call their `toString()`.
        const MAY_PRINT_ARGUMENTS = 1 << 8;
    }
}

const PURE: Behaviour = Behaviour::empty();
const THROWS: Behaviour = Behaviour::THROWS;
const READS: Behaviour = Behaviour::READS;
const CHANGES: Behaviour = READS.union(Behaviour::WRITES);
const CREATES: Behaviour = Behaviour::ALLOCATES;
const HOLDS: Behaviour = Behaviour::ONLY_HOLDS_ARGUMENTS;
const HOLDS_ANY: Behaviour = HOLDS.union(Behaviour::TAKES_NULL);
const PRINTS: Behaviour = Behaviour::PRINTS_ARGUMENTS;
const SIZED: Behaviour = THROWS.union(Behaviour::TAKES_SIZE);

const BOXES: &[&str] = &crate::types::BOXES;
const STRING: &[&str] = &["java/lang/String"];
pub(super) const BUILDERS: &[&str] =
    &["java/lang/StringBuilder", "java/lang/StringBuffer", "java/lang/AbstractStringBuilder"];
const MATH: &[&str] = &["java/lang/Math", "java/lang/StrictMath"];
const BIG_NUMBERS: &[&str] = &["java/math/BigInteger", "java/math/BigDecimal"];
const OBJECTS: &[&str] = &["java/util/Objects"];
const OPTIONAL: &[&str] = &["java/util/Optional"];
const IMMUTABLE_COLLECTIONS: &[&str] = &["java/util/List", "java/util/Set", "java/util/Map"];
const LISTS: &[&str] = &["java/util/ArrayList", "java/util/LinkedList"];
const HASHED: &[&str] =
    &["java/util/HashMap", "java/util/HashSet", "java/util/LinkedHashMap", "java/util/LinkedHashSet"];
const OTHER_COLLECTIONS: &[&str] = &[
    "java/util/Collection",
    "java/util/Queue",
    "java/util/Deque",
    "java/util/ArrayDeque",
    "java/util/TreeMap",
    "java/util/TreeSet",
    "java/util/IdentityHashMap",
    "java/util/WeakHashMap",
    "java/util/concurrent/ConcurrentHashMap",
    "java/util/concurrent/ConcurrentLinkedQueue",
    "java/util/concurrent/CopyOnWriteArrayList",
];
const COLLECTIONS: &[&[&str]] = &[IMMUTABLE_COLLECTIONS, LISTS, HASHED, OTHER_COLLECTIONS];
/// The classes of `java.util` that derive a collection's methods from the few that a subclass writes.
pub(super) const SKELETONS: [&str; 6] =
    ["AbstractCollection", "AbstractList", "AbstractSequentialList", "AbstractSet", "AbstractQueue", "AbstractMap"];
const ATOMICS: &[&str] = &[
    "java/util/concurrent/atomic/AtomicBoolean",
    "java/util/concurrent/atomic/AtomicInteger",
    "java/util/concurrent/atomic/AtomicLong",
    "java/util/concurrent/atomic/AtomicReference",
];

/// Groups of classes, the names of methods that they declare, and what all overloads of those do at worst.
const TABLE: &[(&[&[&str]], &str, Behaviour)] = &[
    (&[&["java/lang/Object", "java/lang/Record", "java/lang/Number"]], "<init> getClass", PURE),
    (&[&["java/lang/Enum"]], "<init> name ordinal toString equals hashCode getDeclaringClass", HOLDS_ANY),
    (&[&["java/lang/Enum"]], "compareTo", HOLDS),
    (&[&["java/lang/Class"]], "getName getSimpleName isInstance isArray isInterface isPrimitive", HOLDS_ANY),
    (&[BOXES, STRING, BIG_NUMBERS], "equals", HOLDS_ANY),
    (&[BOXES, STRING, BIG_NUMBERS], "hashCode compareTo", PURE),
    (
        &[BOXES, BIG_NUMBERS],
        "booleanValue byteValue shortValue charValue intValue longValue floatValue doubleValue",
        PURE,
    ),
    (&[BOXES, BIG_NUMBERS], "signum min max", PURE),
    (&[BOXES], "compare sum bitCount numberOfLeadingZeros numberOfTrailingZeros highestOneBit rotateLeft", PURE),
    (&[BOXES], "isNaN isInfinite isFinite doubleToLongBits floatToIntBits longBitsToDouble intBitsToFloat", PURE),
    (&[BOXES], "isDigit isLetter isLetterOrDigit isWhitespace isUpperCase isLowerCase toUpperCase toLowerCase", PURE),
    (&[BOXES, BIG_NUMBERS], "<init> valueOf toString toHexString toBinaryString", CREATES),
    (&[BOXES], "parseBoolean parseByte parseShort parseInt parseLong parseFloat parseDouble", THROWS),
    (&[BIG_NUMBERS], "add subtract multiply negate abs", CREATES),
    (&[BIG_NUMBERS], "divide remainder mod pow setScale", CREATES.union(THROWS)),
    (&[STRING], "length isEmpty isBlank toString startsWith endsWith contains equalsIgnoreCase intern", PURE),
    (&[STRING], "indexOf lastIndexOf", PURE),
    (&[STRING], "trim strip concat replace toCharArray", CREATES),
    (&[STRING], "toUpperCase toLowerCase", CREATES.union(READS)),
    (&[STRING], "charAt codePointAt matches", THROWS),
    (&[STRING], "<init> substring repeat split join format formatted replaceAll", CREATES.union(THROWS)),
    (&[STRING], "valueOf", CREATES.union(PRINTS)),
    (&[BUILDERS], "<init>", SIZED),
    (&[BUILDERS], "append", CHANGES.union(PRINTS)),
    (&[BUILDERS], "length toString", READS.union(CREATES)),
    (&[MATH], "abs min max signum sqrt cbrt pow exp log log10 floor ceil round rint hypot", PURE),
    (&[MATH], "sin cos tan asin acos atan atan2 toRadians toDegrees", PURE),
    (&[MATH], "floorDiv floorMod addExact subtractExact multiplyExact negateExact toIntExact", THROWS),
    (&[OBJECTS], "isNull nonNull", HOLDS_ANY),
    (&[OBJECTS], "equals hash hashCode", Behaviour::TAKES_NULL),
    (&[OBJECTS], "requireNonNull", HOLDS),
    (&[OPTIONAL], "empty isPresent isEmpty orElse", HOLDS_ANY),
    (&[OPTIONAL], "of", HOLDS.union(CREATES)),
    (&[OPTIONAL], "ofNullable", HOLDS_ANY.union(CREATES)),
    (&[OPTIONAL], "get", THROWS),
    (&[&["java/util/Collections"]], "emptyList emptySet emptyMap", PURE),
    (&[&["java/util/Collections"]], "singleton singletonList singletonMap", HOLDS_ANY.union(CREATES)),
    (&[&["java/util/Collections"]], "unmodifiableList unmodifiableSet unmodifiableMap", HOLDS.union(CREATES)),
    (&[&["java/util/Arrays"]], "asList", HOLDS.union(CREATES)),
    (&[&["java/util/Arrays"]], "copyOf copyOfRange", HOLDS.union(CREATES).union(THROWS)),
    (&[&["java/util/Arrays"]], "equals hashCode toString", CREATES),
    (&[&["java/util/List"]], "of", HOLDS.union(CREATES)),
    (&[IMMUTABLE_COLLECTIONS], "of", CREATES.union(THROWS)),
    (COLLECTIONS, "<init>", SIZED),
    (COLLECTIONS, "size isEmpty", READS),
    (&[LISTS], "add", CHANGES.union(HOLDS_ANY)),
    (&[HASHED], "add put", CHANGES.union(Behaviour::TAKES_NULL)),
    (COLLECTIONS, "contains containsKey indexOf", READS),
    (COLLECTIONS, "get getOrDefault", READS.union(THROWS)),
    (COLLECTIONS, "add put set remove clear", CHANGES.union(THROWS)),
    (&[ATOMICS], "<init>", HOLDS_ANY),
    (&[ATOMICS], "get", READS),
    (&[ATOMICS], "set incrementAndGet getAndIncrement decrementAndGet addAndGet", CHANGES.union(HOLDS_ANY)),
    (&[&["java/util/concurrent/locks/ReentrantLock"]], "<init>", PURE),
    (&[&["java/util/regex/Pattern"]], "compile", CREATES.union(THROWS)),
];

pub(super) fn behaviour(program: &Program, method: MethodId) -> Option<Behaviour> {
    let name = program.method(method).name.as_str();
    if name == "<init>"
        && is_in_jdk(method.class)
        && program.is_subclass(method.class, ClassId("java/lang/Throwable".into()))
    {
        return Some(Behaviour::TAKES_NULL | Behaviour::MAY_PRINT_ARGUMENTS);
    }
    let row =
        TABLE.iter().find(|(groups, names, _)| is_among(groups, method.class) && names.split(' ').any(|it| it == name));
    row.map(|&(_, _, behaviour)| adjust_for_overload(program, method, behaviour))
}

/// The overloads that do more, or less, than their namesakes.
fn adjust_for_overload(program: &Program, method: MethodId, behaviour: Behaviour) -> Behaviour {
    let parameters = &program.signature(method).parameters;
    let takes_objects = parameters.iter().any(|it| !matches!(it, Type::Primitive(_)));
    let takes_floats =
        || parameters.iter().any(|it| matches!(it, Type::Primitive(it) if *it >= jmlaw_syntax::Primitive::Float));
    let is_number = is_among(&[BOXES, BIG_NUMBERS], method.class);
    match (program.method(method).name.as_str(), parameters.len()) {
        ("<init>" | "valueOf", _) if is_number && takes_objects => behaviour | THROWS,
        ("<init>" | "valueOf", _) if is_among(&[BIG_NUMBERS], method.class) && takes_floats() => behaviour | THROWS,
        ("toString", 1) if method.class.0 == "java/lang/Character" => behaviour | THROWS,
        ("<init>", 1) if is_among(&[BUILDERS], method.class) && takes_objects => PURE,
        ("<init>", 1) if is_among(&[STRING], method.class) => CREATES,
        ("add" | "requireNonNull", 2) | ("append" | "valueOf" | "indexOf", 3..) => (behaviour | THROWS) - HOLDS,
        ("equals", 3..) => behaviour | THROWS,
        ("format" | "formatted", _) => behaviour | Behaviour::MAY_PRINT_ARGUMENTS,
        ("of", 0) => PURE,
        _ => behaviour,
    }
}

pub(super) fn never_returns_null(program: &Program, method: MethodId) -> bool {
    let is_factory = program.method(method).flags.contains(Flags::STATIC) && !is_among(&[OBJECTS], method.class);
    (is_factory || is_among(&[BOXES, STRING, BUILDERS, BIG_NUMBERS], method.class))
        && behaviour(program, method).is_some()
}

fn is_among(groups: &[&[&str]], class: ClassId) -> bool {
    groups.iter().any(|group| group.contains(&class.0.as_str()))
}

pub(super) fn is_in_jdk(class: ClassId) -> bool {
    class.0.starts_with("java/") || class.0.starts_with("javax/")
}

pub(super) fn is_collection(class: ClassId) -> bool {
    is_among(COLLECTIONS, class)
}

pub(super) fn is_box(ty: &Type) -> bool {
    ty.class().is_some_and(|class| is_among(&[BOXES], class))
}

/// An immutable value whose methods run none of the program's code.
pub(super) fn is_plain_value(ty: &Type) -> bool {
    matches!(ty, Type::Primitive(_) | Type::Null)
        || ty.class().is_some_and(|it| is_among(&[BOXES, STRING, BIG_NUMBERS], it))
}
