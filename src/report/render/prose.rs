//! Messages in plain text, cut into the pieces that LaTeX and HTML set in their own ways.

#[derive(Debug, PartialEq)]
pub(crate) enum Phrase<'a> {
    Plain(&'a str),
    /// What stood in backticks: an option, or the user's own text.
    Code(&'a str),
    /// Such as `1.4e-5`, `x^2` or `s + 1/3`, which only a terminal has to spell that way.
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
        while start < part.len() {
            let length = formula_length(&part[start..]);
            if length > 0 {
                phrases
                    .extend([Phrase::Plain(&part[done..start]), Phrase::Math(&part[start..start + length])]);
                done = start + length;
            }
            start = part[start + length..].find(' ').map_or(part.len(), |space| start + length + space + 1);
        }
        phrases.push(Phrase::Plain(&part[done..]));
    }
    phrases
}

/// The first word, without the punctuation after it.
fn first_word(text: &str) -> &str {
    let mut word = text.split(' ').next().unwrap_or_default().trim_end_matches(['.', ',', ';', ':']);
    while word.ends_with(')') && word.matches(')').count() > word.matches('(').count() {
        word = &word[..word.len() - 1];
    }
    word
}

/// Of the sum of terms, or the one word of mathematics, that `text` starts with. 0 if it starts with neither.
fn formula_length(text: &str) -> usize {
    let term = |from: usize| {
        let word = first_word(&text[from..]);
        let is_term = word.chars().all(|c| c.is_alphanumeric() || "^*/_.()".contains(c))
            && (word.chars().count() == 1 || word.contains(|c: char| c.is_ascii_digit() || c == '*'));
        is_term.then_some(from + word.len())
    };
    let next = |&end: &usize| {
        [" + ", " - "].iter().any(|sign| text[end..].starts_with(sign)).then(|| term(end + 3))?
    };
    let sum = std::iter::successors(term(0), next).skip(1).last();
    sum.or(Some(first_word(text)).filter(|word| is_math(word)).map(str::len)).unwrap_or(0)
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
        assert_eq!(
            phrases("is s^2 - 2/3*s + sqrt(2)), a - word"),
            [Plain("is "), Math("s^2 - 2/3*s + sqrt(2)"), Plain("), a - word")]
        );
        assert_eq!(phrases("a ` 1e5"), [Plain("a ` 1e5")]);
    }
}
