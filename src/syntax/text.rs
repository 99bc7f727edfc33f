//! Small tests on text that the frames, the grammar and the meanings share.

/// Text with one of these characters may be a list of coefficients, and so may be read in either order.
pub(super) const LIST_MARKS: &[char] = &['[', ','];

/// A pattern for the methods of `str`, which `char::is_ascii_digit` cannot be because it takes a reference.
#[inline]
pub(super) fn is_digit(character: char) -> bool {
    character.is_ascii_digit()
}

/// The byte offset of `slice`, which must be a part of `text`.
#[inline]
pub(super) fn offset_in(text: &str, slice: &str) -> usize {
    slice.as_ptr() as usize - text.as_ptr() as usize
}

/// Whether `word` is in `list`, whose words are separated by single spaces.
pub(super) fn is_among(list: &str, word: &str) -> bool {
    !word.is_empty() && list.split(' ').any(|each| each == word)
}

pub(super) fn is_among_in_any_case(list: &str, word: &str) -> bool {
    list.split(' ').any(|each| each.eq_ignore_ascii_case(word))
}

/// The runs of letters in `text`, with an empty one wherever two other characters meet or one is at an end.
pub(super) fn letter_runs(text: &str) -> impl DoubleEndedIterator<Item = &str> {
    text.split(|c: char| !c.is_alphabetic())
}

/// A name and the digits at its end: `x` and `12` for `x12`.
pub(super) fn split_digits(name: &str) -> (&str, &str) {
    name.split_at(name.trim_end_matches(is_digit).len())
}

/// Whether some word occurs twice. Takes quadratic time, so callers pass few words.
pub(super) fn has_repeat(words: &[&str]) -> bool {
    (1..words.len()).any(|index| words[..index].contains(&words[index]))
}

/// Whether more must follow `line`.
pub(super) fn ends_in_operator(line: &str) -> bool {
    line.ends_with(['+', '-', '*', '/', '^', '·', '=', '≈', '±', '→', ',', '∨'])
        || ["->", "||", " or", " and"].iter().any(|end| line.ends_with(end))
}
