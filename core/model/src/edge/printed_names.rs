//! Names that become text at run time: an enum constant's, and those in a record's or exception's `toString()`.

use jmlaw_syntax::{BinaryOp, ClassKind, Name, Node};
use rustc_hash::FxHashSet;

use super::Reliance;
use super::lookups::Sought;
use super::string_flow::may_equal;
use crate::{ClassId, Cursor, FileId, Flags, Mention, MethodId, Program, Symbol, Type};

impl Program {
    /// Whether the program may print or parse the name of this enum constant, record component, method or class.
    /// A value that is handed to code which does not know its class counts as printed.
    pub fn name_is_printed(&self, symbol: Symbol) -> Option<Reliance> {
        let asked_for =
            || matches!(symbol, Symbol::Class(_)).then(|| self.looked_up_in_class(symbol, Sought::ClassName))?;
        self.shown_by_a_value(symbol).or_else(asked_for).or_else(|| self.is_told_its_name(symbol))
    }

    fn shown_by_a_value(&self, symbol: Symbol) -> Option<Reliance> {
        let (class, is_constant) = match symbol {
            Symbol::Field(field) if self.field(field).flags.contains(Flags::ENUM_CONSTANT) => (field.class, true),
            Symbol::Field(field) if self.components(field.class).contains(&field) => (field.class, false),
            Symbol::Class(class) if self.class(class).kind == ClassKind::Record => (class, false),
            Symbol::Class(class) if self.descends_from(class, "java/lang/Throwable") => (class, false),
            _ => return None,
        };
        let search =
            Search { program: self, symbol, class, is_constant, prints_name: !self.has_written_to_string(class) };
        if !search.prints_name && !is_constant {
            return None;
        }
        let mut nodes = self
            .files_handling(class, &|ty| search.carries(ty))
            .into_iter()
            .flat_map(|file| self.unit(file).descendants());
        let node = nodes.find(|&node| search.reveals(node))?;
        Some(Reliance::at(
            node,
            format!("the name of `{}` may be turned into text, or read from it", self.show(symbol)),
        ))
    }

    /// The files that name the class, or a member through which its values can be had: one whose type `carries` them.
    pub fn files_handling(&self, class: ClassId, carries: &dyn Fn(&Type) -> bool) -> Vec<FileId> {
        let name = self.class(class).name;
        let mut words = FxHashSet::from_iter([name]);
        for class in self.files_with(Mention::InCode, &[name]).into_iter().flat_map(|file| self.classes_in(file)) {
            let fields = self.fields(class).into_iter().filter(|&it| carries(self.field_type(it)));
            words.extend(fields.map(|it| self.field(it).name));
            let methods = self.methods(class).into_iter().filter(|&it| carries(&self.signature(it).result));
            words.extend(methods.filter(|&it| self.method(it).site.is_some()).map(|it| self.method(it).name));
        }
        self.files_with(Mention::InCode, &words.into_iter().collect::<Vec<Name>>())
    }

    fn has_written_to_string(&self, class: ClassId) -> bool {
        let methods = self.find_methods(class, "toString".into());
        methods.into_iter().any(|it| self.method(it).site.is_some() && self.signature(it).parameters.is_empty())
    }
}

struct Search<'p> {
    program: &'p Program,
    symbol: Symbol,
    class: ClassId,
    is_constant: bool,
    /// Whether the class's `toString()` is the one that the platform supplies.
    prints_name: bool,
}

impl Search<'_> {
    /// Whether printing a value of the type may print one of the class.
    fn carries(&self, ty: &Type) -> bool {
        let program = self.program;
        let mentions = |ty: &Type| ty.any(&mut |part| part.class() == Some(self.class));
        let is_holding_record = |class: ClassId| {
            program.class(class).kind == ClassKind::Record
                && !program.has_written_to_string(class)
                && program.components(class).into_iter().any(|component| mentions(program.field_type(component)))
        };
        mentions(ty) || ty.any(&mut |part| part.class().is_some_and(is_holding_record))
    }

    fn may_hold_it(&self, value: Cursor) -> bool {
        let is_other_constant = matches!(value.symbol(), Some(Symbol::Field(field))
            if self.is_constant && Symbol::Field(field) != self.symbol
                && self.program.field(field).flags.contains(Flags::ENUM_CONSTANT));
        !is_other_constant && self.carries(&value.ty())
    }

    fn reveals(&self, node: Cursor) -> bool {
        match node.node() {
            Node::Binary { op: BinaryOp::Add, .. } | Node::Assign { op: Some(BinaryOp::Add), .. } => {
                self.prints_name && node.children().any(|operand| self.may_hold_it(operand))
            }
            Node::Variable { init: Some(value), .. } | Node::Assign { value, .. } | Node::Return(Some(value)) => {
                self.is_widened(node.to(*value))
            }
            Node::Cast { operand, .. } => self.is_widened(node.to(*operand)),
            Node::ArrayInit(_) => node.children().any(|element| self.is_widened(element)),
            Node::Call { .. } | Node::MethodReference { .. } | Node::New { .. } | Node::ConstructorCall { .. } => {
                matches!(node.symbol(), Some(Symbol::Method(callee)) if self.call_reveals(node, callee))
            }
            _ => false,
        }
    }

    /// Whether the value is converted to a type under which it is no longer followed.
    fn is_widened(&self, value: Cursor) -> bool {
        let is_followed = |ty: Type| {
            self.carries(&ty) || ty.class().is_some_and(|it| self.program.descends_from(it, "java/lang/Throwable"))
        };
        self.may_hold_it(value) && !value.expected_type().is_none_or(is_followed)
    }

    fn call_reveals(&self, call: Cursor, callee: MethodId) -> bool {
        let program = self.program;
        let (name, is_written) = (program.method(callee).name, program.method(callee).site.is_some());
        let arguments = call.invocation_arguments();
        let is_on_it = || match call.node() {
            Node::Call { target: Some(target), .. } | Node::MethodReference { target, .. } => {
                self.may_hold_it(call.to(*target))
                    || call.receiver_class() == Some(self.class)
                        && call.to(*target).symbol().is_none_or(|it| matches!(it, Symbol::Class(_)))
            }
            _ => call.receiver_class() == Some(self.class),
        };
        match name.as_str() {
            "name" if callee.class.0 == "java/lang/Enum" => is_on_it(),
            "toString" | "printStackTrace" if !is_written && arguments.is_empty() => is_on_it(),
            "valueOf" if self.is_constant && callee.class == self.class && !is_written => {
                arguments.first().is_none_or(|&text| may_equal(text, &program.name(self.symbol)))
            }
            "equals" | "compareTo" => false,
            _ if callee.class.0.starts_with("java/util/") && !matches!(name.as_str(), "toString" | "format") => false,
            _ if !self.prints_name && callee.class.0.starts_with("java/") && name != "valueOf" => false,
            // `stream.map(String::valueOf)` and `list.forEach(System.out::println)` print the elements.
            _ if matches!(call.node(), Node::MethodReference { .. }) => {
                let takes_anything = !program.signature(callee).parameters.iter().all(|it| self.carries(it));
                let is_fed = |ty: Type| self.carries(&ty);
                takes_anything && call.expected_type().is_some_and(is_fed)
            }
            _ => arguments.iter().enumerate().any(|(position, &argument)| {
                let declared = &program.signature(callee).parameters;
                let is_generic = declared
                    .get(position)
                    .or(declared.last())
                    .is_some_and(|it| it.any(&mut |part| matches!(part, Type::Variable(_))));
                self.is_widened(argument) || is_generic && self.may_hold_it(argument)
            }),
        }
    }
}
