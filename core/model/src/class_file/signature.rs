//! Descriptors and generic signatures (JVMS 4.3 and 4.7.9.1).

use std::sync::Arc;

use jmlaw_syntax::{Name, Primitive};

use crate::{ClassId, ClassType, Signature, Type};

/// Far above real code, and far below what the stack holds.
const NESTING_LIMIT: usize = 300;

/// Every read answers `None` where the text is malformed.
pub(super) struct Parser<'t> {
    rest: &'t str,
    variable: &'t dyn Fn(Name) -> Type,
    depth: usize,
}

/// The names of the type parameters at the head of a signature. Their bounds may mention any of them.
pub(super) fn type_parameter_names(signature: &str) -> Option<Vec<Name>> {
    let parameters = Parser::new(signature, &|_| Type::Null).type_parameters()?;
    Some(parameters.into_iter().map(|(name, _)| name).collect())
}

impl<'t> Parser<'t> {
    /// `variable` says what the name of a type variable means.
    pub fn new(text: &'t str, variable: &'t dyn Fn(Name) -> Type) -> Parser<'t> {
        Parser { rest: text, variable, depth: 0 }
    }

    /// The bounds of each type parameter.
    pub fn bounds(&mut self) -> Option<Vec<Vec<Type>>> {
        Some(self.type_parameters()?.into_iter().map(|(_, bounds)| bounds).collect())
    }

    fn type_parameters(&mut self) -> Option<Vec<(Name, Vec<Type>)>> {
        if self.eat('<') { self.until('>', Parser::type_parameter) } else { Some(Vec::new()) }
    }

    fn type_parameter(&mut self) -> Option<(Name, Vec<Type>)> {
        let name = Name::from(self.word(&[':'])?);
        let mut bounds = Vec::new();
        while self.eat(':') {
            if !self.rest.starts_with(':') {
                bounds.push(self.ty()?);
            }
        }
        Some((name, bounds))
    }

    pub fn method(&mut self) -> Option<Signature> {
        self.eat('(').then_some(())?;
        Some(Signature {
            parameters: self.until(')', Parser::ty)?,
            result: self.ty()?,
            throws: self.remaining_types()?,
        })
    }

    /// A class's supertypes, or what a method throws.
    pub fn remaining_types(&mut self) -> Option<Vec<Type>> {
        let mut types = Vec::new();
        while !self.rest.is_empty() {
            self.eat('^');
            types.push(self.ty()?);
        }
        Some(types)
    }

    pub fn ty(&mut self) -> Option<Type> {
        self.depth += 1;
        (self.depth <= NESTING_LIMIT).then_some(())?;
        let (tag, rest) = self.rest.split_at_checked(1)?;
        self.rest = rest;
        let ty = match tag {
            "Z" => Type::Primitive(Primitive::Boolean),
            "B" => Type::Primitive(Primitive::Byte),
            "S" => Type::Primitive(Primitive::Short),
            "C" => Type::Primitive(Primitive::Char),
            "I" => Type::Primitive(Primitive::Int),
            "J" => Type::Primitive(Primitive::Long),
            "F" => Type::Primitive(Primitive::Float),
            "D" => Type::Primitive(Primitive::Double),
            "V" => Type::Void,
            "[" => Type::Array(Arc::new(self.ty()?)),
            "*" => Type::Wildcard { bound: None, is_super: false },
            "+" | "-" => Type::Wildcard { bound: Some(Arc::new(self.ty()?)), is_super: tag == "-" },
            "L" => self.class_type()?,
            "T" => {
                let name = Name::from(self.word(&[';'])?);
                self.eat(';');
                (self.variable)(name)
            }
            _ => return None,
        };
        self.depth -= 1;
        Some(ty)
    }

    fn class_type(&mut self) -> Option<Type> {
        const ENDS: [char; 3] = ['<', '.', ';'];
        let mut name = Name::from(self.word(&ENDS)?);
        let mut outer = None;
        for _ in 0..NESTING_LIMIT {
            let arguments = if self.eat('<') { self.until('>', Parser::ty)? } else { Vec::new() };
            let is_generic = !arguments.is_empty() || outer.is_some();
            let ty = Type::Class(Arc::new(ClassType { class: ClassId(name), arguments, outer }));
            if !self.eat('.') {
                return self.eat(';').then_some(ty);
            }
            name = Name::from(&format!("{name}${}", self.word(&ENDS)?));
            outer = is_generic.then_some(ty);
        }
        None
    }

    fn until<T>(&mut self, end: char, item: fn(&mut Self) -> Option<T>) -> Option<Vec<T>> {
        let mut items = Vec::new();
        while !self.eat(end) {
            items.push(item(self)?);
        }
        Some(items)
    }

    fn word(&mut self, ends: &[char]) -> Option<&'t str> {
        let (word, rest) = self.rest.split_at(self.rest.find(ends)?);
        self.rest = rest;
        Some(word)
    }

    fn eat(&mut self, expected: char) -> bool {
        self.rest.strip_prefix(expected).map(|rest| self.rest = rest).is_some()
    }
}
