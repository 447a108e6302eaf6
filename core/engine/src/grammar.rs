//! Plurals and articles in messages.

/// `1 file`, `2 files`.
pub(crate) fn counted(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}

/// The sentence with "an" before each name in backticks that is spoken with a vowel first. Messages are written
/// with "a", since only the name tells.
pub(crate) fn fit_articles(sentence: &str) -> String {
    let mut parts: Vec<String> = sentence.split('`').map(str::to_owned).collect();
    for name in (1..parts.len()).step_by(2) {
        if (parts[name - 1] == "a " || parts[name - 1].ends_with(" a ")) && starts_with_vowel(&parts[name]) {
            parts[name - 1].pop();
            parts[name - 1].push_str("n ");
        }
    }
    parts.join("`")
}

fn starts_with_vowel(name: &str) -> bool {
    let is_spelt_out = name.starts_with(char::is_uppercase) && !name.chars().nth(1).is_some_and(char::is_lowercase);
    if is_spelt_out {
        return name.starts_with(|letter| "AEFHILMNORSX".contains(letter));
    }
    let word = name.to_lowercase();
    word.starts_with(['a', 'e', 'i', 'o'])
        || word.starts_with("up")
        || word.starts_with("un") && !word.starts_with("uni")
}

#[test]
fn the_article_follows_the_sound() {
    assert_eq!(
        fit_articles("a `Item` is a `User`, a `T`, a `S` or `x + a `"),
        "an `Item` is a `User`, a `T`, an `S` or `x + a `"
    );
}
