//! The names and calls in a typed command, found without a parser for its language.

use crate::syntax::grammar::{depth_change, split_outside_brackets};
use crate::syntax::text::is_digit;

pub(super) fn is_name_part(character: char) -> bool {
    character.is_alphanumeric() || character == '_'
}

/// Each name in `text`, with its offset. The `e` of `1e-5` and the `j` of `2j` are none.
pub(super) fn names(text: &str) -> impl Iterator<Item = (usize, &str)> {
    let mut at = 0;
    std::iter::from_fn(move || {
        loop {
            let start = at + text[at..].find(|c: char| c.is_alphabetic() || "_%".contains(c))?;
            let first = text[start..].chars().next()?.len_utf8();
            at = text[start + first..]
                .find(|c| !is_name_part(c))
                .map_or(text.len(), |length| start + first + length);
            let (name, follows_number) =
                (&text[start..at], text[..start].trim_end_matches('.').ends_with(is_digit));
            let is_suffix = name == "j"
                || ["e", "E", "i", "im", "b", "f", "L"]
                    .contains(&name.trim_end_matches(|c: char| c.is_ascii_digit() || c == 'j'));
            if !(follows_number && is_suffix) {
                return Some((start, name));
            }
        }
    })
}

/// The names of functions that `text` applies.
pub(super) fn functions(text: &str) -> impl Iterator<Item = &str> {
    names(text)
        .filter(|(at, name)| text[at + name.len()..].starts_with(['(', '[']) || text[..*at].ends_with(")."))
        .map(|(_, name)| name)
}

/// `qualifier.name(arguments)`, where the qualifier is a module or a value.
pub(super) struct Call<'t> {
    qualifier: &'t str,
    pub(super) name: &'t str,
    pub(super) arguments: &'t str,
    pub(super) is_method: bool,
}

impl<'t> Call<'t> {
    /// The call that is all of `text`. Brackets alone are a call with no name.
    pub(super) fn of(text: &'t str, has_value: impl Fn(&str) -> bool) -> Option<Self> {
        let mut depth = 0;
        let opens = |c: char| {
            depth += depth_change(c);
            depth == 0
        };
        let (head, arguments) = match text.ends_with([')', ']']) {
            true => {
                text.rfind(opens).map(|open| (text[..open].trim_end(), &text[open + 1..text.len() - 1]))?
            }
            false => (text, &text[text.len()..]),
        };
        let (before, name) = head.split_at(head.trim_end_matches(is_name_part).len());
        let qualifier = before.strip_suffix(['.', ':']).map(|qualifier| qualifier.trim_end_matches(':'));
        let is_method =
            qualifier.is_some_and(|path| has_value(path) || path.ends_with(')') && is_one_operand(path));
        let is_call = match qualifier {
            _ if is_method => !name.starts_with(is_digit),
            Some(path) => path.chars().all(|c| is_name_part(c) || c == '.') && head.len() < text.len(),
            None => {
                before.is_empty() && head.len() < text.len() && (!name.is_empty() || text.starts_with('('))
            }
        };
        is_call.then_some(Self { qualifier: qualifier.unwrap_or_default(), name, arguments, is_method })
    }

    /// What the call is applied to: the value before a method, or the first argument.
    pub(super) fn subject(&self) -> &'t str {
        if self.is_method { self.qualifier } else { split_outside_brackets(self.arguments, ",").0.trim() }
    }
}

pub(super) fn is_one_operand(text: &str) -> bool {
    split_outside_brackets(text, "+-*/^= ").1.is_empty()
}
