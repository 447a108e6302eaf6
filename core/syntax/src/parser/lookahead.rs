//! Looks ahead, without building anything, where the first token does not tell which rule applies.
//!
//! A `skip_` function takes the index of a token, and returns the index behind what it skips.

use super::Parser;
use crate::keywords::{self, is_java_modifier, is_jml_modifier, is_jml_type, is_type_modifier};
use crate::lexer::TokenKind;
use crate::names::primitive;

impl Parser<'_> {
    /// How many tokens the modifier at the index has: none, one, or the three of `non-sealed`.
    pub(super) fn modifier_length(&self, index: usize) -> usize {
        let (token, next) = (self.raw_at(index), self.raw_at(index + 1));
        let leads_on = match next.kind {
            TokenKind::Symbol => matches!(next.text, "@" | "<" | "{|" | "?") || next.is_jml != token.is_jml,
            _ => next.text != "instanceof",
        };
        match token.text {
            _ if self.in_jml && !token.is_jml => 0,
            "synchronized" | "default" => usize::from(!matches!(next.text, "(" | ":" | "->")),
            word if token.kind == TokenKind::Reserved => usize::from(is_java_modifier(word)),
            "non" if next.text == "-" && self.raw_at(index + 2).text == "sealed" && self.leads_to_class(index + 3) => 3,
            "sealed" => usize::from(self.leads_to_class(index + 1)),
            word => usize::from(token.is_jml && leads_on && is_jml_modifier(word)),
        }
    }

    fn leads_to_class(&self, index: usize) -> bool {
        let token = self.raw_at(index);
        matches!(token.text, "class" | "interface" | "@")
            || is_java_modifier(token.text)
            || token.is_jml && is_jml_modifier(token.text)
    }

    pub(super) fn is_annotation_at(&self, index: usize) -> bool {
        let token = self.raw_at(index);
        token.text == "@" && (token.is_jml || !self.in_jml) && self.raw_at(index + 1).kind == TokenKind::Word
    }

    fn skip_annotation(&self, mut index: usize) -> usize {
        index += 2;
        while self.raw_at(index).text == "." {
            index += 2;
        }
        let mut depth = 0;
        while self.raw_at(index).kind != TokenKind::End && (depth > 0 || self.raw_at(index).text == "(") {
            depth += i32::from(self.raw_at(index).text == "(") - i32::from(self.raw_at(index).text == ")");
            index += 1;
        }
        index
    }

    pub(super) fn skip_modifiers(&self, mut index: usize) -> usize {
        loop {
            index = match self.modifier_length(index) {
                0 if self.is_annotation_at(index) => self.skip_annotation(index),
                0 => return index,
                length => index + length,
            }
        }
    }

    /// Skips the annotations and modifiers that may stand before an array's brackets.
    pub(super) fn skip_bracket_modifiers(&self, mut index: usize) -> usize {
        loop {
            index = match self.raw_at(index) {
                token if token.is_jml && is_type_modifier(token.text) => index + 1,
                _ if self.is_annotation_at(index) => self.skip_annotation(index),
                _ => return index,
            }
        }
    }

    pub(super) fn skip_brackets(&self, index: usize) -> Option<usize> {
        let open = self.skip_bracket_modifiers(index);
        (self.text_at(open) == "[" && self.text_at(open + 1) == "]").then_some(open + 2)
    }

    pub(super) fn starts_type(&self, index: usize) -> bool {
        let token = self.token_at(index);
        match token.kind {
            TokenKind::Word => true,
            TokenKind::Reserved => token.text == "void" || primitive(token.text).is_some(),
            _ => is_jml_type(token.text),
        }
    }

    /// The index of the name that continues a qualified type at the index.
    pub(super) fn next_part_of_type(&self, index: usize) -> Option<usize> {
        let name = (self.text_at(index) == ".").then(|| self.skip_bracket_modifiers(index + 1))?;
        self.is_word_at(name).then_some(name)
    }

    pub(super) fn skip_type(&self, index: usize) -> Option<usize> {
        let mut index = self.starts_type(index).then_some(index + 1)?;
        loop {
            if self.text_at(index) == "<" {
                index = self.skip_type_arguments(index)?;
            }
            match self.next_part_of_type(index) {
                Some(name) => index = name + 1,
                None => return std::iter::successors(Some(index), |&index| self.skip_brackets(index)).last(),
            }
        }
    }

    fn skip_type_arguments(&self, mut index: usize) -> Option<usize> {
        let mut depth = 0usize;
        loop {
            index = self.skip_modifiers(index);
            match self.text_at(index) {
                "<" => depth += 1,
                closing @ (">" | ">>" | ">>>") => depth = depth.checked_sub(closing.len())?,
                "." | "," | "?" | "[" | "]" | "extends" | "super" => {}
                _ if self.starts_type(index) => {}
                _ => return None,
            }
            index += 1;
            if depth == 0 {
                return Some(index);
            }
        }
    }

    /// Whether a type and then a name stand at the index, perhaps behind modifiers.
    pub(super) fn is_variable_at(&self, index: usize) -> bool {
        self.skip_type(self.skip_modifiers(index)).is_some_and(|name| self.is_word_at(name))
    }

    pub(super) fn at_pattern(&self) -> bool {
        let behind = self.skip_type(self.skip_modifiers(self.next));
        behind.is_some_and(|behind| self.is_word_at(behind) || self.text_at(behind) == "(")
    }

    /// Whether a type comes next that is the head of `T.class` or `T::m`, and that no expression could be.
    pub(super) fn at_type_as_operand(&self) -> bool {
        self.skip_type(self.next).is_some_and(|behind| match self.text_at(behind) {
            "::" => matches!(self.text_at(behind - 1), "]" | ">" | ">>" | ">>>"),
            "." => self.text_at(behind + 1) == "class",
            _ => false,
        })
    }

    pub(super) fn at_lambda(&self) -> bool {
        if self.in_case_label || !self.at("(") {
            return !self.in_case_label && self.is_word_at(self.next) && self.peek(1) == "->";
        }
        let mut index = self.next + 1;
        while self.is_word_at(index) && matches!(self.text_at(index + 1), "," | ")") {
            index += if self.text_at(index + 1) == "," { 2 } else { 1 };
        }
        if self.text_at(index) == ")" {
            return self.text_at(index + 1) == "->";
        }
        let behind = self.skip_type(self.skip_modifiers(self.next + 1));
        behind.is_some_and(|at| self.is_word_at(at) || self.text_at(self.skip_bracket_modifiers(at)) == "...")
    }

    pub(super) fn at_cast(&self) -> bool {
        self.at("(")
            && self.skip_cast_type().is_some_and(|close| {
                let operand = self.token_at(close + 1);
                let is_numeric = primitive(self.text_at(close - 1)).is_some() || is_jml_type(self.text_at(close - 1));
                match operand.kind {
                    TokenKind::Word | TokenKind::Literal | TokenKind::Informal => true,
                    TokenKind::Backslashed => !matches!(operand.text, "\\into" | "\\such_that"),
                    TokenKind::Reserved => {
                        matches!(operand.text, "this" | "super" | "new" | "switch") || self.starts_type(close + 1)
                    }
                    _ => matches!(operand.text, "(" | "!" | "~") || is_numeric,
                }
            })
    }

    fn skip_cast_type(&self) -> Option<usize> {
        let mut index = self.next;
        loop {
            index = self.skip_type(self.skip_modifiers(index + 1))?;
            if self.text_at(index) != "&" {
                return (self.text_at(index) == ")").then_some(index);
            }
        }
    }

    pub(super) fn is_class_at(&self, index: usize) -> bool {
        match self.text_at(index) {
            "class" | "interface" | "enum" => true,
            "@" => self.text_at(index + 1) == "interface",
            "record" => self.is_word_at(index + 1) && matches!(self.text_at(index + 2), "(" | "<"),
            _ => false,
        }
    }

    /// Whether the JML word at the index is used as a name, as in `set.add(x)` or `model = 1`.
    pub(super) fn is_used_as_name(&self, index: usize) -> bool {
        let next = self.raw_at(index + 1);
        let may_follow_keyword =
            matches!(next.text, "(" | "!" | "~" | "-" | "+" | "++" | "--" | ";" | "{" | "{|" | "@");
        let is_all_locations = next.text == "*" && self.raw_at(index + 2).text == ";";
        next.is_jml
            && (next.kind == TokenKind::Symbol && !may_follow_keyword && !is_all_locations || next.text == "instanceof")
    }

    /// The syntax of the clause whose keyword stands at the index.
    pub(super) fn clause_at(&self, index: usize) -> Option<keywords::ClauseSyntax> {
        let token = self.raw_at(index);
        token.is_jml.then(|| keywords::clause(token.text))?.filter(|_| !self.is_used_as_name(index))
    }
}
