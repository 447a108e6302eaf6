//! Names that become text at run time: an enum constant's, and those in a record's or exception's `toString()`.

use jmlaw_syntax::{BinaryOp, ClassKind, Name, Node};
use rustc_hash::FxHashSet;

use super::Reliance;
use super::lookups::Sought;
use super::string_flow::{is_switch_expression, may_equal};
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
        let prints_name = !self.has_written_to_string(class);
        if !prints_name && !is_constant {
            return None;
        }
        let search =
            Search { program: self, symbol, class, carriers: self.printed_with(class), is_constant, prints_name };
        let mut files: Vec<FileId> =
            search.carriers.iter().flat_map(|&it| self.files_handling(it, &|ty| search.carries(ty))).collect();
        files.sort();
        files.dedup();
        let mut nodes = files.into_iter().flat_map(|file| self.unit(file).descendants());
        // An interface's `name()` is implemented by that of `Enum`.
        let offered = || {
            let mut methods = self.ancestors(class).into_iter().flat_map(|it| self.methods_named(it, "name".into()));
            methods.find_map(|&it| self.method(it).site.filter(|_| is_constant && self.class(it.class).is_interface()))
        };
        let node = nodes.find(|&node| search.reveals(node)).or_else(|| Some(self.at(offered()?)))?;
        Some(Reliance::at(
            node,
            format!("the name of `{}` may be turned into text, or read from it", self.show(symbol)),
        ))
    }

    /// The class, and the records that print a value of it as part of their own text.
    fn printed_with(&self, class: ClassId) -> Vec<ClassId> {
        let mut classes = vec![class];
        for index in 0.. {
            let Some(&held) = classes.get(index) else { break };
            for field in self.fields_holding(held).filter(|it| self.components(it.class).contains(it)) {
                if !classes.contains(&field.class) && !self.has_written_to_string(field.class) {
                    classes.push(field.class);
                }
            }
        }
        classes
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
    carriers: Vec<ClassId>,
    is_constant: bool,
    /// Whether the class's `toString()` is the one that the platform supplies.
    prints_name: bool,
}

impl Search<'_> {
    /// Whether printing a value of the type may print one of the class.
    fn carries(&self, ty: &Type) -> bool {
        ty.any(&mut |part| part.class().is_some_and(|class| self.carriers.contains(&class)))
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
            Node::Conditional { then, otherwise, .. } => {
                [then, otherwise].into_iter().any(|&it| self.is_lost(node.to(it), || Some(node.ty())))
            }
            Node::Yield(value) => self.is_lost(node.to(*value), || node.jump_target().map(Cursor::ty)),
            Node::ExpressionStatement(value) => {
                let switch = node.ancestors().nth(2).filter(|&it| is_switch_expression(it));
                switch.is_some_and(|switch| self.is_lost(node.to(*value), || Some(switch.ty())))
            }
            Node::Lambda { body, .. } if !matches!(node.to(*body).node(), Node::Block(_)) => {
                let result = || node.invocation().map(|it| it.signature.result).filter(|ty| *ty != Type::Void);
                self.is_lost(node.to(*body), result)
            }
            Node::ForEach { variable, source, .. } => {
                let Node::Declaration(declaration) = node.to(*variable).node() else { return false };
                let element = || declaration.ty.map(|ty| node.to(ty)).filter(|it| it.text() != "var").map(Cursor::ty);
                self.is_lost(node.to(*source), element)
            }
            Node::Assert { message: Some(message), .. } => self.prints_name && self.may_hold_it(node.to(*message)),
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
        self.is_lost(value, || value.expected_type())
    }

    fn is_lost(&self, value: Cursor, target: impl FnOnce() -> Option<Type>) -> bool {
        let is_followed = |ty: Type| {
            self.carries(&ty) || ty.class().is_some_and(|it| self.program.descends_from(it, "java/lang/Throwable"))
        };
        self.may_hold_it(value) && !target().is_none_or(is_followed)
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
        let is_fed = || {
            matches!(call.node(), Node::MethodReference { .. })
                && call.expected_type().is_some_and(|it| self.carries(&it))
        };
        let is_generic = |position: usize| {
            let declared = &program.signature(callee).parameters;
            declared
                .get(position)
                .or(declared.last())
                .is_some_and(|it| it.any(&mut |part| matches!(part, Type::Variable(_))))
        };
        let is_container = callee.class.0.starts_with("java/util/")
            && !callee.class.0.starts_with("java/util/logging/")
            && !matches!(name.as_str(), "toString" | "deepToString" | "format");
        match name.as_str() {
            "name" if callee.class.0 == "java/lang/Enum" => is_on_it() || is_fed(),
            "toString" | "printStackTrace" if !is_written && arguments.is_empty() => {
                is_on_it() || self.prints_name && is_fed()
            }
            "valueOf" if self.is_constant && callee.class == self.class && !is_written => {
                arguments.first().is_none_or(|&text| may_equal(text, &program.name(self.symbol)))
            }
            "equals" | "compareTo" => false,
            _ if is_container => {
                arguments.iter().enumerate().any(|(position, &it)| is_generic(position) && self.is_widened(it))
            }
            _ if !self.prints_name && callee.class.0.starts_with("java/") && name != "valueOf" => false,
            // `stream.map(String::valueOf)` and `list.forEach(System.out::println)` print the elements.
            _ if matches!(call.node(), Node::MethodReference { .. }) => {
                let takes_anything = !program.signature(callee).parameters.iter().all(|it| self.carries(it));
                takes_anything && is_fed()
            }
            _ => arguments.iter().enumerate().any(|(position, &argument)| {
                self.is_widened(argument) || is_generic(position) && self.may_hold_it(argument)
            }),
        }
    }
}
