//! What a collection does to keep its order: it runs a comparator, or notes each access.

use jmlaw_syntax::{Literal, Name, Node};

use super::calls::may_be_implemented;
use super::walk::Walk;
use super::{Effect, Location, library};
use crate::{ClassId, Cursor, Flags, Mention, MethodId, Program, Receiver, Symbol};

const QUEUES: [&str; 3] = ["PriorityQueue", "PriorityBlockingQueue", "DelayQueue"];
const SORTED: [&str; 6] =
    ["TreeSet", "TreeMap", "ConcurrentSkipListSet", "ConcurrentSkipListMap", "PriorityQueue", "PriorityBlockingQueue"];

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Order {
    ByComparator,
    ByAccess,
}

impl<'p> Walk<'p> {
    /// Adds to a call of an instance method what the table of library methods cannot know.
    pub fn keep_order(&mut self, call: Cursor<'p>, method: MethodId) {
        let (program, object) = (self.program, self.receiver_object(call));
        let name = program.method(method).name.as_str();
        if !library::is_collection(method.class)
            || ["size", "isEmpty", "clear"].contains(&name)
            || self.learns_nothing_from(object)
        {
            return;
        }
        let creation = creation_of_receiver(call);
        let class = creation.and_then(Cursor::created_class).or(call.receiver_class()).unwrap_or(method.class);
        let plain_creation = creation.filter(|_| program.class(class).site.is_none());
        let has = |order| match plain_creation {
            Some(creation) => sets_order(creation, order),
            None => *program.effects.of_collections.remember((class, order), || may_have_order(program, class, order)),
        };
        let phrase = |what: &str| format!("calls `{}`, which may {what}", program.show(Symbol::Method(method)));
        let takes_head = || {
            name == "remove"
                && call.invocation_arguments().is_empty()
                && !library::is_plain_value(&call.ty())
                && (class == method.class && program.class(class).is_interface()
                    || QUEUES.contains(&program.class(class).name.as_str()))
                && !program.files_with(Mention::InCode, &QUEUES.map(Name::from)).is_empty()
        };
        if has(Order::ByComparator) || takes_head() {
            self.run_unknown_code(call, object, || phrase("run the code that compares the elements"));
        } else if name == "put"
            && plain_creation.is_none()
            && may_be_implemented(program, class, "removeEldestEntry".into())
        {
            self.run_unknown_code(call, object, || phrase("run `removeEldestEntry`"));
        } else if name.starts_with("get") && !object.is_fresh() && has(Order::ByAccess) {
            self.record(call, Effect::Write(Location::Content), || phrase("reorder a map that is kept by access"));
        }
    }
}

/// The `new` that made the call's object, if that is known.
fn creation_of_receiver(call: Cursor) -> Option<Cursor> {
    let Receiver::Written(target) = call.receiver()? else { return None };
    let target = call.program.at(target).without_parentheses();
    let value = target.symbol().and_then(|it| call.program.only_value(it)).unwrap_or(target);
    matches!(value.node(), Node::New { .. }).then_some(value)
}

/// Whether the sources make a collection with this order that may be, or be seen as, an object of the class.
fn may_have_order(program: &Program, class: ClassId, order: Order) -> bool {
    let (words, arity): (&[&str], _) = if order == Order::ByAccess { (&["LinkedHashMap"], 3) } else { (&SORTED, 1) };
    let is_view = order == Order::ByComparator
        && ["java/util/Collection", "java/util/Set", "java/util/SortedSet", "java/util/NavigableSet"]
            .contains(&class.0.as_str());
    let is_spelt = |node: &Cursor| match node.node() {
        Node::New { ty: Some(ty), arguments, .. } => {
            arguments.len() >= arity && words.iter().any(|word| node.to(*ty).text().contains(word))
        }
        Node::ConstructorCall { arguments, .. } => arguments.len() >= arity,
        _ => false,
    };
    let may_be_it = |creation: Cursor| {
        let made = creation.created_class().or(creation.enclosing_class());
        is_view || made.is_some_and(|it| program.is_subclass(it, class) || program.is_subclass(class, it))
    };
    let files = program.files_with(Mention::InCode, &Vec::from_iter(words.iter().map(|&it| Name::from(it))));
    let is_list = program.is_subclass(class, ClassId("java/util/List".into()));
    let mut creations = files.into_iter().flat_map(|file| program.unit(file).descendants()).filter(is_spelt);
    !is_list && creations.any(|it| sets_order(it, order) && may_be_it(it))
}

/// Of a `New` or a `ConstructorCall`.
fn sets_order(creation: Cursor, order: Order) -> bool {
    let (program, Some(Symbol::Method(constructor))) = (creation.program, creation.symbol()) else { return false };
    let (class, arguments) = (program.class(constructor.class).name, creation.invocation_arguments());
    let brings_order = |argument: &Cursor| {
        let is_sorted = |name: &str| name == "Comparator" || name.starts_with("Sorted") || SORTED.contains(&name);
        let class = program.erasure(&argument.ty()).class();
        class.is_some_and(|it| program.ancestors(it).into_iter().any(|it| is_sorted(&program.class(it).name)))
    };
    match order {
        Order::ByAccess => {
            class == "LinkedHashMap"
                && arguments.get(2).is_some_and(|it| it.constant() != Some(Literal::Boolean(false)))
        }
        Order::ByComparator => {
            SORTED.contains(&class.as_str()) && arguments.iter().any(|it| brings_order(it) && !is_standard(*it))
        }
    }
}

/// `Comparator.reverseOrder()`, `String.CASE_INSENSITIVE_ORDER` and the like.
fn is_standard(comparator: Cursor) -> bool {
    matches!(comparator.node(), Node::Name(_) | Node::Select { .. } | Node::Call { .. })
        && comparator.invocation_arguments().is_empty()
        && comparator.symbol().is_some_and(|it| {
            it.declaring_class().is_some_and(library::is_in_jdk) && comparator.program.flags(it).contains(Flags::STATIC)
        })
}
