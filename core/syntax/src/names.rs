//! What Java takes as a name.

use crate::{Name, Primitive};

/// Whether Java takes the text as a name: not a keyword or a literal.
pub fn is_identifier(text: &str) -> bool {
    text.starts_with(starts_name)
        && text.chars().all(|character| continues_name(character) && !is_ignorable(character))
        && !is_reserved(text)
        && text != "_"
}

#[rustfmt::skip]
pub(crate) fn is_reserved(word: &str) -> bool {
    matches!(
        word,
        "abstract" | "assert" | "boolean" | "break" | "byte" | "case" | "catch" | "char" | "class" | "const"
            | "continue" | "default" | "do" | "double" | "else" | "enum" | "extends" | "false" | "final" | "finally"
            | "float" | "for" | "goto" | "if" | "implements" | "import" | "instanceof" | "int" | "interface" | "long"
            | "native" | "new" | "null" | "package" | "private" | "protected" | "public" | "return" | "short"
            | "static" | "strictfp" | "super" | "switch" | "synchronized" | "this" | "throw" | "throws" | "transient"
            | "true" | "try" | "void" | "volatile" | "while"
    )
}

pub(crate) fn primitive(word: &str) -> Option<Primitive> {
    use Primitive::*;
    [Int, Boolean, Long, Char, Byte, Double, Float, Short].into_iter().find(|primitive| primitive.keyword() == word)
}

pub(crate) fn starts_name(character: char) -> bool {
    let is_currency = matches!(character, '$' | '¢'..='¥' | '֏' | '؋' | '৲' | '৳' | '฿' | '៛' | '₠'..='\u{20c0}');
    let is_wide_currency = matches!(character, '﷼' | '﹩' | '＄' | '￠' | '￡' | '￥' | '￦');
    let is_connector = matches!(character, '_' | '‿' | '⁀' | '⁔' | '︳' | '︴' | '﹍'..='﹏' | '＿');
    unicode_ident::is_xid_start(character) || is_currency || is_wide_currency || is_connector
}

fn continues_name(character: char) -> bool {
    unicode_ident::is_xid_continue(character) || starts_name(character) || is_ignorable(character)
}

/// Control and format characters, which may stand in a name and are no part of it.
fn is_ignorable(character: char) -> bool {
    matches!(character, '\0'..='\u{8}' | '\u{e}'..='\u{1b}' | '\u{7f}'..='\u{9f}' | '\u{ad}' | '\u{feff}')
        || matches!(character, '\u{200b}'..='\u{200f}' | '\u{202a}'..='\u{202e}' | '\u{2060}'..='\u{2064}')
}

/// The name or keyword that the text starts with; empty if there is none.
pub(crate) fn leading_word(text: &str) -> &str {
    let ascii = text.bytes().take_while(|&byte| byte.is_ascii_alphanumeric() || byte == b'_').count();
    if text.as_bytes().get(ascii).is_none_or(|&next| matches!(next, b' '..=b'~' | b'\n') && next != b'$') {
        return if text.starts_with(|first: char| first.is_ascii_digit()) { "" } else { &text[..ascii] };
    }
    let length = ascii + text[ascii..].find(|character| !continues_name(character)).unwrap_or(text.len() - ascii);
    if text.starts_with(starts_name) { &text[..length] } else { "" }
}

pub(crate) fn intern(word: &str) -> Name {
    if word.bytes().all(|byte| byte.is_ascii_graphic()) {
        Name::from(word)
    } else {
        Name::from(&word.replace(is_ignorable, ""))
    }
}
