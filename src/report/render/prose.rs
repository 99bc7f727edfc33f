//! Messages in plain text, cut into the pieces that LaTeX and HTML set in their own ways.

#[derive(Debug, PartialEq)]
pub(crate) enum Phrase<'a> {
    Plain(&'a str),
    /// What stood in backticks: an option, or the user's own text.
    Code(&'a str),
    /// A word such as `1.4e-5` or `x^2`, which only a terminal has to spell that way.
    Math(&'a str),
}

pub(crate) fn phrases(text: &str) -> Vec<Phrase<'_>> {
    if text.matches('`').count() % 2 == 1 {
        return vec![Phrase::Plain(text)];
    }
    let mut phrases = Vec::new();
    for (index, part) in text.split('`').enumerate() {
        if index % 2 == 1 {
            phrases.push(Phrase::Code(part));
            continue;
        }
        let (mut done, mut start) = (0, 0);
        for word in part.split_inclusive(' ') {
            let bare = word.trim_end_matches([' ', '.', ',', ';', ':', ')']);
            if is_math(bare) {
                phrases.extend([Phrase::Plain(&part[done..start]), Phrase::Math(bare)]);
                done = start + bare.len();
            }
            start += word.len();
        }
        phrases.push(Phrase::Plain(&part[done..]));
    }
    phrases
}

fn is_math(word: &str) -> bool {
    let is_scientific = word.starts_with(|c: char| c.is_ascii_digit())
        && word
            .split_once('e')
            .is_some_and(|(digits, power)| digits.parse::<f64>().is_ok() && power.parse::<i64>().is_ok());
    let is_monomial = word.starts_with(char::is_alphabetic)
        && word.contains('^')
        && word.ends_with(char::is_alphanumeric)
        && word.chars().all(|c| c.is_alphanumeric() || "^*_".contains(c));
    is_scientific || is_monomial
}

#[cfg(test)]
mod tests {
    use super::Phrase::{Code, Math, Plain};
    use super::phrases;

    #[test]
    fn only_whole_words_outside_backticks_are_formulas() {
        assert_eq!(
            phrases("is 1.4e-5 in x^2*y, not `2e3` or 1e5.txt"),
            [
                Plain("is "),
                Math("1.4e-5"),
                Plain(" in "),
                Math("x^2*y"),
                Plain(", not "),
                Code("2e3"),
                Plain(" or 1e5.txt")
            ]
        );
        assert_eq!(phrases("a ` 1e5"), [Plain("a ` 1e5")]);
    }
}
