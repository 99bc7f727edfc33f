//! Text above the problem that is no part of it.

use std::borrow::Cow;

use super::transcript::TYPED;
use crate::error::abridged;
use crate::syntax::grammar::label;
use crate::syntax::grammar::label::Role;
use crate::syntax::grammar::token::matched;
use crate::syntax::source::Line;

/// Blanks the title, and returns a note that says so.
pub(crate) fn strip(lines: &mut [Line], wants_polynomial: bool) -> Option<String> {
    let last = lines.iter().rposition(|line| !line.trim().is_empty())?;
    let is_skipped = |line: &&Line| line.trim().is_empty() || is_prose(line.trim());
    let mut end = lines[..last].iter().take_while(is_skipped).count();
    let role = |line: &Line| match line.strip_prefix(TYPED) {
        Some(_) => Some(Role::Unknown),
        // `Date: today` is not a statement.
        None => {
            matched(label::label, line.trim_start()).filter(|(_, l)| !l.is_heading()).map(|(_, l)| l.role())
        }
    };
    if let Some((first, role)) =
        lines.iter().enumerate().skip(end).find_map(|(i, line)| Some((i, role(line)?)))
    {
        let above = lines[end..first].join(" ");
        let is_open = above.matches(['(', '[', '{']).count() > above.matches([')', ']', '}']).count();
        if wants_polynomial && role == Role::Polynomial || !is_open && !is_formula(&above) {
            end = first;
        }
    }
    let title = lines[..end].iter().map(|line| line.trim()).find(|line| !line.is_empty())?;
    let note = format!("skipped the title \"{}\"", abridged(title, 50));
    lines[..end].fill(Cow::default());
    Some(note)
}

fn has_two_words_in_a_row(text: &str) -> bool {
    let is_word = |word: &str| {
        word.len() >= 3 && word.trim_end_matches([',', ':', '.']).chars().all(char::is_alphabetic)
    };
    let words = text.split_whitespace().map(is_word);
    words.clone().zip(words.skip(1)).any(|(first, second)| first && second)
}

/// Whether the trimmed line is words, or their underline.
fn is_prose(line: &str) -> bool {
    if line.len() >= 3 && line.bytes().all(|byte| byte == b'-') {
        return true;
    }
    let first_word = line.chars().take_while(|c| c.is_alphabetic()).count();
    let is_statement = matched(label::label, line).is_some_and(|(_, label)| !label.is_heading());
    if first_word == 0
        || is_statement
        || line.starts_with("Column")
        || line.contains(['^', '*', '+', '=', '[', '{', '·'])
    {
        return false;
    }
    let is_capitalized_word = first_word >= 3 && line.starts_with(char::is_uppercase);
    has_two_words_in_a_row(line)
        || is_capitalized_word && !line.contains(['(', '-'])
        || first_word >= 3 && line.contains(' ') && !line.contains(['(', '-', '/', '.'])
}

fn is_formula(text: &str) -> bool {
    let has_long_word = || text.split(|c: char| !c.is_alphabetic()).any(|word| word.chars().count() >= 4);
    let has_operator = text.contains(['^', '*', '[', '²', '³', '·']);
    !has_two_words_in_a_row(text) && (has_operator || !has_long_word() && text.contains(['+', '-', '.', '(']))
}
