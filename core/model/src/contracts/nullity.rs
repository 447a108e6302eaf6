//! Whether a field, a parameter, a local or a method's result may be null.

use jmlaw_syntax::{Node, VariableKind};

use crate::{ClassId, Cursor, Flags, Place, Program, Symbol, Type};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Nullity {
    NonNull,
    Nullable,
}

impl Nullity {
    pub fn keyword(self) -> &'static str {
        match self {
            Nullity::NonNull => "non_null",
            Nullity::Nullable => "nullable",
        }
    }

    /// The modifier that makes it a class's default.
    pub fn default_keyword(self) -> &'static str {
        match self {
            Nullity::NonNull => "non_null_by_default",
            Nullity::Nullable => "nullable_by_default",
        }
    }

    fn find(locate: impl Fn(Nullity) -> Option<Place>) -> Option<(Nullity, Place)> {
        [Nullity::NonNull, Nullity::Nullable].into_iter().find_map(|nullity| Some((nullity, locate(nullity)?)))
    }
}

impl Program {
    /// The nullity of a variable or of a method's result; absent where that is no reference. Without JML, and in a
    /// library, nothing is promised.
    pub fn nullity(&self, symbol: Symbol) -> Option<Nullity> {
        if !self.holds_reference(symbol) {
            return None;
        }
        let Some(site) = self.site(symbol).filter(|_| self.uses_jml()) else { return Some(Nullity::Nullable) };
        let declaration = self.at(site);
        Some(match self.written_nullity(symbol) {
            Some((written, _)) => written,
            None if declaration.takes_default_nullity() => declaration.default_nullity(),
            None => Nullity::Nullable,
        })
    }

    pub fn is_non_null(&self, symbol: Symbol) -> bool {
        self.nullity(symbol) == Some(Nullity::NonNull)
    }

    /// The `nullable` or `non_null` that the declaration itself has, as a keyword or an annotation.
    pub fn written_nullity(&self, symbol: Symbol) -> Option<(Nullity, Place)> {
        Nullity::find(|nullity| self.jml_modifier(symbol, nullity.keyword()))
    }

    /// The `nullable_by_default` or `non_null_by_default` that the class itself has.
    pub fn written_default_nullity(&self, class: ClassId) -> Option<(Nullity, Place)> {
        Nullity::find(|nullity| self.jml_modifier(Symbol::Class(class), nullity.default_keyword()))
    }

    /// What an unmarked member of the class gets. The default is lexical, not inherited.
    pub fn default_nullity(&self, class: ClassId) -> Nullity {
        if !self.uses_jml() {
            return Nullity::Nullable;
        }
        let written = self.class_and_outer_classes(class).find_map(|class| self.written_default_nullity(class));
        written.map_or(Nullity::NonNull, |(nullity, _)| nullity)
    }

    fn holds_reference(&self, symbol: Symbol) -> bool {
        let is_reference = |ty: &Type| !matches!(ty, Type::Primitive(_) | Type::Void | Type::Jml(_));
        match symbol {
            Symbol::Field(field) => is_reference(self.field_type(field)),
            Symbol::Method(method) => {
                !self.method(method).flags.contains(Flags::CONSTRUCTOR) && is_reference(&self.signature(method).result)
            }
            Symbol::Local(site) => is_reference(&self.at(site).ty()),
            _ => false,
        }
    }
}

impl Cursor<'_> {
    /// What an unmarked declaration gets here.
    pub fn default_nullity(self) -> Nullity {
        let mut around = self.ancestors().take_while(|outer| !matches!(outer.node(), Node::Class(_)));
        let method = around.find(|outer| matches!(outer.node(), Node::Method(_))).and_then(Cursor::declared);
        let program = self.program;
        let of_method = Nullity::find(|nullity| program.jml_modifier(method?, nullity.default_keyword()));
        match (of_method, self.enclosing_class()) {
            (Some((nullity, _)), _) => nullity,
            (None, Some(class)) => program.default_nullity(class),
            (None, None) => Nullity::Nullable,
        }
    }

    /// Nothing checks what a lambda is passed.
    fn takes_default_nullity(self) -> bool {
        let declaration = self.parent().map(Cursor::node);
        !matches!(declaration, Some(Node::Declaration(it)) if it.kind == VariableKind::LambdaParameter)
    }
}
