//! The types that a file declares and extends at any depth, found from its tokens without parsing it.

use crate::Name;
use crate::lexer::{self, Dialect, Token, TokenKind};
use crate::names::intern;
use crate::source::Source;

#[derive(Debug, Default)]
pub struct TypeHeaders {
    /// Each with the named types around it: `Outer.Inner`.
    pub declared: Vec<Name>,
    /// The simple names of all written supertypes, those of anonymous classes too, among some other names.
    pub extended: Vec<Name>,
}

/// Absent if the text cannot be split into tokens.
pub fn scan_type_headers(text: &str) -> Option<TypeHeaders> {
    let source = Source::new(text);
    let mut tokens = lexer::lex(&source, Dialect::Java).ok()?.tokens;
    let mut headers = TypeHeaders::default();
    headers.read(&tokens);
    if tokens.iter().any(|token| token.is_jml) {
        // JML may stand inside a Java header, and hide its shape.
        tokens.retain(|token| !token.is_jml);
        headers.read(&tokens);
    }
    for names in [&mut headers.declared, &mut headers.extended] {
        names.sort();
        names.dedup();
    }
    Some(headers)
}

impl TypeHeaders {
    fn read(&mut self, tokens: &[Token]) {
        let mut parentheses = Vec::new();
        // The open types, each with the number of braces around it.
        let mut around: Vec<(&str, usize)> = Vec::new();
        let (mut braces, mut header_parentheses) = (0_usize, None);
        for (at, pair) in tokens.windows(2).enumerate() {
            let is_in_header = header_parentheses == Some(parentheses.len());
            match pair[0].text {
                "(" => parentheses.push(at),
                ")" => {
                    let open = parentheses.pop().filter(|_| pair[1].text == "{");
                    self.extended.extend(open.and_then(|open| name_before(&tokens[..open])).map(intern));
                }
                "{" if is_in_header => (braces, header_parentheses) = (braces + 1, None),
                "{" => braces += 1,
                "}" => {
                    braces = braces.saturating_sub(1);
                    around.pop_if(|open| open.1 == braces && header_parentheses.is_none());
                }
                _ if declares_type(&tokens[at..]) => {
                    around.push((pair[1].text, braces));
                    header_parentheses = Some(parentheses.len());
                    self.declared.push(intern(&around.iter().map(|open| open.0).collect::<Vec<_>>().join(".")));
                }
                "extends" | "implements" | "," | "." if is_in_header => {
                    let is_name = |token: &&Token| token.kind == TokenKind::Word;
                    // Behind an annotation, any name of the header may be the type.
                    let reach = if pair[1].text == "@" { usize::MAX } else { 1 };
                    let rest = tokens[at + 1..].iter().take(reach).take_while(|token| token.text != ";");
                    self.extended.extend(rest.filter(is_name).map(|token| intern(token.text)));
                }
                _ => {}
            }
        }
    }
}

fn declares_type(tokens: &[Token]) -> bool {
    match tokens {
        [keyword, name, next, ..] if name.kind == TokenKind::Word => match keyword.text {
            "class" | "interface" | "enum" => true,
            "record" => matches!(next.text, "(" | "<"),
            _ => false,
        },
        _ => false,
    }
}

/// The name that the tokens end with, not counting its type arguments.
fn name_before<'a>(tokens: &[Token<'a>]) -> Option<&'a str> {
    let mut depth = 0_usize;
    let name = tokens.iter().rev().take_while(|token| token.text != ";").find(|token| {
        let was_outside = depth == 0;
        match token.text {
            ">" | ">>" | ">>>" => depth += token.text.len(),
            "<" => depth = depth.saturating_sub(1),
            _ => {}
        }
        was_outside && depth == 0
    })?;
    (name.kind == TokenKind::Word).then_some(name.text)
}
