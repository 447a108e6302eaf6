//! Names that the platform hands to code which never spelt them: on the stack, to a proxy, or in a `toString()`.

use jmlaw_syntax::{BinaryOp, ClassKind, Literal, Node};

use super::Reliance;
use super::reflection::is_in_throw;
use crate::{ClassId, Cursor, Mention, MethodId, Program, Symbol, Type};

impl Cursor<'_> {
    /// Whether the call answers with the method that it stands in.
    pub fn inspects_its_method(self) -> bool {
        let Node::Call { name, target: Some(target), .. } = *self.node() else { return false };
        let target = self.to(target).without_parentheses();
        let starts_here =
            || matches!(target.node(), Node::New { .. }) || target.ident().is_some_and(|it| it.name == "currentThread");
        match name.name.as_str() {
            "getStackTrace" => starts_here(),
            "getEnclosingMethod" => self.calls("java/lang/Class"),
            "walk" | "forEach" | "getCallerClass" => self.calls("java/lang/StackWalker"),
            _ => false,
        }
    }

    /// Whether the call answers with the rights of the class that it stands in.
    pub fn inspects_its_class(self) -> bool {
        self.ident().is_some_and(|it| it.name == "lookup") && self.calls("java/lang/invoke/MethodHandles")
    }

    fn calls(self, class: &str) -> bool {
        matches!(self.symbol(), Some(Symbol::Method(method)) if method.class.0 == class)
    }

    /// Whether the value is joined to a string or printed.
    fn becomes_text(self) -> bool {
        self.with_parentheses().parent().is_some_and(|user| match user.node() {
            Node::Binary { op: BinaryOp::Add, .. } => true,
            Node::Call { name, .. } => ["toString", "print", "println", "append"].contains(&name.name.as_str()),
            _ => false,
        })
    }
}

impl Program {
    pub(super) fn is_told_its_name(&self, symbol: Symbol) -> Option<Reliance> {
        let (node, how) = match symbol {
            Symbol::Method(method) => {
                match self.at(self.method(method).site?).descendants().find(|it| it.inspects_its_method()) {
                    Some(call) => (call, "this call"),
                    None => (self.proxy_asking_for(method)?, "the handler of a proxy"),
                }
            }
            Symbol::Class(class) => (self.text_with_name_of(class)?, "the text of this value"),
            _ => return None,
        };
        Some(Reliance::at(node, format!("{how} may show the name of `{}`", self.show(symbol))))
    }

    /// A `Method.getName()` in a file with proxies, which also cites the method's interface or quotes its name.
    fn proxy_asking_for(&self, method: MethodId) -> Option<Cursor<'_>> {
        let is_about_it = |node: Cursor| match node.node() {
            Node::ClassLiteral { ty } => node.to(*ty).ty().class().is_some_and(|it| self.is_subclass(it, method.class)),
            Node::Literal(Literal::String(text)) => **text == *self.method(method).name,
            _ => false,
        };
        let asks = |call: &Cursor| {
            call.ident().is_some_and(|it| it.name == "getName") && call.calls("java/lang/reflect/Method")
        };
        let words = ["newProxyInstance".into(), "InvocationHandler".into()];
        let files = (self.class(method.class).kind == ClassKind::Interface)
            .then(|| self.files_with(Mention::InCode, &words))?;
        let units = files.into_iter().map(|file| self.unit(file));
        units.filter(|unit| unit.descendants().any(is_about_it)).flat_map(Cursor::descendants).find(asks)
    }

    /// The class's `Class` as text, or an object of it whose `toString()` is the platform's and always the same.
    /// Only the members that name the class are searched, and the class itself.
    fn text_with_name_of(&self, class: ClassId) -> Option<Cursor<'_>> {
        let has_hash = self.methods_named(class, "hashCode".into()).iter().any(|&it| self.method(it).site.is_some());
        let inherits_text =
            || self.find_methods(class, "toString".into()).iter().all(|it| it.class == ClassId::object());
        let is_annotation = self.class(class).kind == ClassKind::Annotation;
        let objects_show_it = is_annotation || has_hash && inherits_text();
        let shows_it = |ty: Type| match ty.class() {
            Some(own) if own.0 == "java/lang/Class" => ty.any(&mut |part| part.class() == Some(class)),
            own => objects_show_it && own == Some(class),
        };
        let name = self.class(class).name;
        let may_be_it = |node: &Cursor| {
            let asks_for_class = matches!(node.node(), Node::ClassLiteral { .. })
                || node.ident().is_some_and(|it| it.name == "getClass");
            (objects_show_it || asks_for_class)
                && node.becomes_text()
                && (node.member().text().contains(name.as_str()) || node.enclosing_class() == Some(class))
        };
        let files = self.files_with(Mention::InCode, &[name]).into_iter();
        let mut values = files.flat_map(|file| self.unit(file).descendants()).filter(may_be_it);
        values.find(|&value| !is_in_throw(value) && shows_it(value.ty()))
    }
}
