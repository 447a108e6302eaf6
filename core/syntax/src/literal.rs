//! The values of Java's literals. An error is the reason why the text is none.

use crate::Literal;
use crate::source::escaped_unit;

type Value<T = Literal> = Result<T, &'static str>;

const MALFORMED_NUMBER: &str = "this number is malformed";

/// The value of a number, a character, a string, a text block, `true`, `false` or `null`.
pub(crate) fn value(text: &str) -> Value {
    match text {
        "null" => Ok(Literal::Null),
        "true" | "false" => Ok(Literal::Boolean(text == "true")),
        _ if text.starts_with("\"\"\"") => text_block(between(text, "\"\"\"")?),
        _ if text.starts_with('"') => string(between(text, "\"")?),
        _ if text.starts_with('\'') => match unescape(between(text, "'")?)?[..] {
            [unit] => Ok(Literal::Char(unit)),
            _ => Err("a character literal holds exactly one character"),
        },
        _ => number(&text.replace('_', "").to_ascii_lowercase()),
    }
}

fn between<'a>(text: &'a str, quote: &str) -> Value<&'a str> {
    text[quote.len()..].strip_suffix(quote).ok_or("this literal is not closed")
}

fn number(text: &str) -> Value {
    match (text.strip_prefix("0x"), text.strip_prefix("0b")) {
        (Some(digits), _) if digits.contains('p') => float(digits, hexadecimal_float),
        (Some(digits), _) => integer(digits, 16),
        (_, Some(digits)) => integer(digits, 2),
        _ if text.contains(['.', 'e', 'f', 'd']) => match text.strip_suffix('f') {
            // Going through a double would round twice.
            Some(digits) => digits.parse().map(Literal::Float).map_err(|_| MALFORMED_NUMBER),
            None => float(text, |digits| digits.parse().ok()),
        },
        _ => integer(text, if text.starts_with('0') { 8 } else { 10 }),
    }
}

fn integer(text: &str, radix: u32) -> Value {
    let digits = text.strip_suffix('l');
    let value = i128::from_str_radix(digits.unwrap_or(text), radix).map_err(|error| match error.kind() {
        std::num::IntErrorKind::PosOverflow => "this number is too large",
        _ => MALFORMED_NUMBER,
    })?;
    let wraps = radix != 10;
    Ok(match (digits, u64::try_from(value), u32::try_from(value)) {
        (Some(_), Ok(bits), _) if wraps => Literal::Long(bits.cast_signed().into()),
        (Some(_), ..) => Literal::Long(value),
        (None, _, Ok(bits)) if wraps => Literal::Int(bits.cast_signed().into()),
        (None, ..) => Literal::Int(value),
    })
}

fn float(text: &str, read: impl Fn(&str) -> Option<f64>) -> Value {
    let value = read(text.strip_suffix(['f', 'd']).unwrap_or(text)).ok_or(MALFORMED_NUMBER)?;
    Ok(if text.ends_with('f') { Literal::Float(value as f32) } else { Literal::Double(value) })
}

fn hexadecimal_float(text: &str) -> Option<f64> {
    let (digits, exponent) = text.split_once('p')?;
    let (whole, fraction) = digits.split_once('.').unwrap_or((digits, ""));
    let mut exponent = exponent.parse::<i64>().ok()?.saturating_sub(4 * fraction.len() as i64);
    let mut mantissa = 0u128;
    for digit in whole.chars().chain(fraction.chars()) {
        let digit = u128::from(digit.to_digit(16)?);
        if mantissa >> 120 == 0 {
            mantissa = mantissa << 4 | digit;
        } else {
            // Digits this far down matter only for the direction of rounding.
            mantissa |= u128::from(digit != 0);
            exponent = exponent.saturating_add(4);
        }
    }
    // In two halves, since the whole power may be out of range where the product is not.
    let exponent = exponent.clamp(-2000, 2000) as i32;
    Some(mantissa as f64 * 2f64.powi(exponent / 2) * 2f64.powi(exponent - exponent / 2))
}

fn text_block(content: &str) -> Value {
    let content = content.replace("\r\n", "\n").replace('\r', "\n");
    let lines: Vec<&str> = match content.split_once('\n') {
        Some((first, rest)) if first.trim_ascii().is_empty() => rest.split('\n').collect(),
        _ => return Err("a text block starts on the line after its opening quotes"),
    };
    let is_blank =
        |character: char| character.is_whitespace() && !matches!(character, '\u{a0}' | '\u{2007}' | '\u{202f}');
    let counted = lines.iter().enumerate().filter(|(at, line)| at + 1 == lines.len() || !line.chars().all(is_blank));
    let indent = counted.map(|(_, line)| line.chars().take_while(|&c| is_blank(c)).count()).min().unwrap_or(0);
    let strip = |line: &&str| line.trim_end_matches(is_blank).chars().skip(indent).collect::<String>();
    string(&lines.iter().map(strip).collect::<Vec<_>>().join("\n"))
}

fn string(content: &str) -> Value {
    if !content.contains('\\') {
        return Ok(Literal::String(content.into()));
    }
    // Half a surrogate pair is no `char`. A private-use character stands in, so that unequal strings stay unequal.
    let stand_in = |half: u16| char::from_u32(0x10_0000 + u32::from(half)).unwrap_or(char::REPLACEMENT_CHARACTER);
    let characters = char::decode_utf16(unescape(content)?);
    Ok(Literal::String(characters.map(|c| c.unwrap_or_else(|half| stand_in(half.unpaired_surrogate()))).collect()))
}

fn unescape(mut text: &str) -> Value<Vec<u16>> {
    let mut units = Vec::new();
    while let Some(at) = text.find('\\') {
        units.extend(text[..at].encode_utf16());
        let (unit, length) = escape(&text[at..]).ok_or("this literal has an escape that Java does not know")?;
        units.extend(unit);
        text = &text[at + length..];
    }
    units.extend(text.encode_utf16());
    Ok(units)
}

/// The unit that an escape stands for, which is none for a joined line, and the escape's length.
fn escape(text: &str) -> Option<(Option<u16>, usize)> {
    let byte = match *text.as_bytes().get(1)? {
        b'\n' => return Some((None, 2)),
        b'u' => return escaped_unit(text).map(|(unit, length)| (Some(unit), length)),
        first @ b'0'..=b'7' => {
            let most = if first <= b'3' { 3 } else { 2 };
            let length = text[1..].bytes().take(most).take_while(|byte| matches!(byte, b'0'..=b'7')).count();
            return Some((u16::from_str_radix(&text[1..=length], 8).ok(), length + 1));
        }
        b'b' => 8,
        b'f' => 12,
        b'n' => b'\n',
        b'r' => b'\r',
        b's' => b' ',
        b't' => b'\t',
        same @ (b'"' | b'\'' | b'\\') => same,
        _ => return None,
    };
    Some((Some(byte.into()), 2))
}
