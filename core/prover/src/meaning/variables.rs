//! Reading and assigning locals, fields and array elements.

use jmlaw_model::{ClassId, Cursor, FieldId, Flags, Program, Receiver, Site, Symbol, Type};
use jmlaw_syntax::Node;

use super::heap::{ELEMENTS, Extent, Location};
use super::outside::{is_read_too_early, may_initialise};
use super::values::{Kind, array_length};
use super::{Evaluator, hierarchy, is_code, type_of};
use crate::logic::{Function, Sort, Term};

/// What an assignment writes to.
pub(super) enum Target {
    Local(Site),
    Heap(Location),
}

impl Evaluator<'_> {
    /// Gives the variable that a `Variable` node declares a value.
    pub fn bind(&mut self, variable: Cursor, value: Term) {
        self.state.locals.insert(variable.site, value);
    }

    /// The value of a `Name` or `Select`, if it is a variable.
    pub(super) fn variable(&mut self, name: Cursor) -> Option<Term> {
        let program = name.program;
        match (name.symbol()?, name.node()) {
            (Symbol::Local(site), _) => Some(self.local(name, site)),
            (Symbol::ArrayMember, Node::Select { target, .. }) => {
                let array = self.value(name.to(*target));
                self.require_object(&array);
                Some(array_length(&array))
            }
            (Symbol::Field(field), _) => {
                let (object, flags) = (self.receiver(name)?, program.field(field).flags);
                Some(match name.constant() {
                    Some(constant) => self.literal(&constant),
                    None if flags.contains(Flags::MODEL) => self.model_field(name, field, &object),
                    None if flags.contains(Flags::VOLATILE) && is_code(name) => self.any_value(&type_of(name)),
                    None => self.read_field(program, field, object),
                })
            }
            _ => None,
        }
    }

    pub(super) fn local(&mut self, user: Cursor, site: Site) -> Term {
        let variable = user.program.at(site);
        if let Some(value) = self.state.locals.get(&site) {
            return value.clone();
        }
        let member = user.ancestors().find(|outer| matches!(outer.node(), Node::Method(_) | Node::Class(_)));
        let own =
            variable.parameter_position().filter(|it| member.and_then(Cursor::declared) == Some(Symbol::Method(it.0)));
        if let Some(argument) = own.and_then(|(_, position)| self.frame.arguments.get(position)) {
            return argument.clone();
        }
        self.old_variable(variable).unwrap_or_else(|| {
            // A captured variable is a part of the object that captures it.
            let ty = type_of(variable);
            let name = format!("local {} of {:?}", user.program.name(Symbol::Local(site)), variable.enclosing_class());
            let name = if is_code(variable) { format!("{name} at {site:?}") } else { name };
            let value = Function::new(name, Kind::of(&ty).sort()).of([self.frame.this.clone()]);
            self.note_type(&value, &ty);
            value
        })
    }

    /// The object that a use of a field or method goes through; null for a static member.
    pub(super) fn receiver(&mut self, member: Cursor) -> Option<Term> {
        let object = self.unchecked_receiver(member)?;
        self.reach_member(member, &object);
        Some(object)
    }

    /// Java looks at the object only once it has the arguments, or the value to assign.
    pub(super) fn unchecked_receiver(&mut self, member: Cursor) -> Option<Term> {
        let is_static = is_static(member)?;
        match member.receiver()? {
            Receiver::Written(site) if is_static => {
                let is_name = |node: Cursor| matches!(node.node(), Node::Name(_) | Node::Select { .. });
                member.program.at(site).descendants().all(is_name).then(Term::null)
            }
            _ if is_static => Some(Term::null()),
            Receiver::Enclosing(class) => Some(self.enclosing_object(member, class)),
            Receiver::Written(site) => Some(self.object(member.program.at(site))),
            Receiver::Imported | Receiver::Context => None,
        }
    }

    /// A static member initialises its class, and any other needs an object.
    pub(super) fn reach_member(&mut self, member: Cursor, object: &Term) {
        if may_initialise(member) {
            self.state.heap = self.heaps.forget(self.state.heap, Extent::AllBut(self.hidden_object()));
            self.may_throw();
        } else if is_static(member) == Some(false) && matches!(member.receiver(), Some(Receiver::Written(_))) {
            self.require_object(object);
        }
    }

    fn require_object(&mut self, object: &Term) {
        if *object != self.frame.this {
            self.require(&object.as_boolean());
        }
    }

    /// The value before a dot. Using `this` so does not hand it out.
    fn object(&mut self, expression: Cursor) -> Term {
        match (expression.without_parentheses().node(), expression.without_parentheses().symbol()) {
            (Node::Super { .. }, _) if expression.children().next().is_none() => self.frame.this.clone(),
            (Node::This { .. } | Node::Super { .. }, Some(Symbol::Class(class))) => {
                self.enclosing_object(expression, class)
            }
            _ => self.value(expression),
        }
    }

    /// `C.this`
    pub(super) fn enclosing_object(&mut self, node: Cursor, class: ClassId) -> Term {
        if node.enclosing_class() == Some(class) {
            return self.frame.this.clone();
        }
        let name = format!("{} around {:?}", class.0, node.enclosing_class());
        let outer = Function::new(name, Sort::Integer(None)).of([self.frame.this.clone()]);
        self.assume(hierarchy::is_instance(&outer, class));
        outer
    }

    pub(super) fn field_location(&self, program: &Program, field: FieldId, object: Term) -> Location {
        let flags = program.field(field).flags;
        Location {
            key: self.key(program, Symbol::Field(field)).into(),
            sort: Kind::of(program.field_type(field)).sort(),
            // `System.setOut` and the like assign final fields.
            is_final: flags.contains(Flags::FINAL) && field.class.0 != "java/lang/System",
            class: program.erasure(program.field_type(field)).class(),
            address: if flags.contains(Flags::STATIC) { Vec::new() } else { vec![object] },
        }
    }

    pub fn read_field(&mut self, program: &Program, field: FieldId, object: Term) -> Term {
        let location = self.field_location(program, field, object);
        let value = self.heaps.read(self.state.heap, &location);
        if program.field(field).flags.contains(Flags::ENUM_CONSTANT) {
            if is_read_too_early(program, field) {
                return value;
            }
            let ordinal = Function::new("ordinal", Sort::Integer(None)).of([value.clone()]);
            self.assume(value.as_boolean().and(&ordinal.equals(&Term::number(field.index.into()))));
        } else if program.is_non_null(Symbol::Field(field)) {
            self.note_non_null(location);
        }
        value
    }

    pub(super) fn target(&mut self, expression: Cursor) -> Option<Target> {
        let target = self.unchecked_target(expression)?;
        self.reach_target(expression, &target);
        Some(target)
    }

    pub(super) fn reach_target(&mut self, expression: Cursor, target: &Target) {
        let Target::Heap(location) = target else { return };
        match location.address.as_slice() {
            [array, index] => {
                self.require_object(array);
                self.require(&Term::number(0).at_most(index).and(&index.less(&array_length(array))));
            }
            address => self.reach_member(expression.without_parentheses(), address.first().unwrap_or(&Term::null())),
        }
    }

    pub(super) fn unchecked_target(&mut self, expression: Cursor) -> Option<Target> {
        let expression = expression.without_parentheses();
        match (expression.node(), expression.symbol()) {
            (Node::Index { array, index }, _) => {
                let (array, index) = (expression.to(*array), expression.to(*index));
                if !matches!(type_of(array), Type::Array(_)) || matches!(index.node(), Node::Range { .. }) {
                    return None;
                }
                let address = vec![self.value(array), self.bare_value(index)];
                let (sort, class) = (Kind::of(&type_of(expression)).sort(), type_of(expression).class());
                Some(Target::Heap(Location { key: ELEMENTS.into(), sort, is_final: false, class, address }))
            }
            (_, Some(Symbol::Local(site))) => Some(Target::Local(site)),
            (_, Some(Symbol::Field(field))) => {
                let object = self.unchecked_receiver(expression)?;
                Some(Target::Heap(self.field_location(expression.program, field, object)))
            }
            _ => None,
        }
    }

    pub(super) fn load(&mut self, user: Cursor, target: &Target) -> Term {
        match target {
            Target::Local(site) => self.local(user, *site),
            Target::Heap(location) => self.heaps.read(self.state.heap, location),
        }
    }

    pub(super) fn store(&mut self, target: Target, value: Term) {
        match target {
            Target::Local(site) => drop(self.state.locals.insert(site, value)),
            Target::Heap(location) => {
                // An array of references checks the class of what is stored.
                if &*location.key == ELEMENTS && location.sort == Kind::Reference.sort() {
                    self.may_throw();
                }
                self.state.heap = self.heaps.write(self.state.heap, location, value);
            }
        }
    }
}

/// Absent if the node names no field or method.
fn is_static(member: Cursor) -> Option<bool> {
    let symbol = member.symbol().filter(|it| matches!(it, Symbol::Field(_) | Symbol::Method(_)))?;
    Some(member.program.flags(symbol).contains(Flags::STATIC))
}
