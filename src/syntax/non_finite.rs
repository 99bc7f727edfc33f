//! NaN and infinity among the approximations.
//!
//! To the frames they look like words, so a row of them may pass for a title, and `-1.#IND` for -1 and a comment.
//! So the text is read twice, with other numbers in their place each time. Whatever changes holds one.

use std::ops::Range;

use super::grammar::{MISSING, NOT_FINITE};
use super::source::Source;
use super::text::is_among_in_any_case;
use crate::problem::{Approximation, Problem};

/// Further words for such a number. Unlike those of the grammar, they may also be the names of variables.
const AMBIGUOUS: &str = "qnan snan infty oo na";
/// The first letters of all these words, which spare a batch from looking up its keys.
const INITIALS: &[u8] = b"cinoqsuz";
/// What may stand before a word, as part of its name.
const PREFIXES: [&str; 6] = ["np.", "numpy.", "math.", "\\", "%", "Double."];

/// The problem without the inputs that are not finite, and with their numbers. `None` if no such word is an
/// approximation, or if one is in the polynomial. `read` takes sources with no such words.
pub(super) fn read_marked<'a>(
    sources: &[Source<'a>],
    read: impl Fn(&[Source]) -> Option<Problem>,
) -> Option<Problem> {
    let places: Vec<_> = sources.iter().map(|source| places(&source.text)).collect();
    if places.iter().all(Vec::is_empty) {
        return None;
    }
    let read_with = |stand_in: fn(usize) -> f64| {
        let replace = |(source, places): (&Source<'a>, &Vec<Range<usize>>)| {
            let (mut text, mut done) = (String::new(), 0);
            for (index, place) in places.iter().enumerate() {
                // The same width keeps the columns of a table.
                let decimals = source.text[place.clone()].chars().count().clamp(3, 8) - 2;
                text += &format!("{}{:.decimals$}", &source.text[done..place.start], stand_in(index));
                done = place.end;
            }
            let mut replaced = source.clone();
            replaced.text = (text + &source.text[done..]).into();
            replaced
        };
        read(&sources.iter().zip(&places).map(replace).collect::<Vec<_>>())
    };
    // In the second reading neighbours differ, so that they cannot cancel.
    let (mut problem, other) = (read_with(|_| 7.5)?, read_with(|index| 8.1 + (index % 9) as f64 / 10.0)?);
    if problem.polynomial != other.polynomial {
        return None;
    }
    for (own, others) in
        [(&mut problem.approximations, &other.approximations), (&mut problem.constants, &other.constants)]
    {
        let mut others = others.iter();
        own.retain(|each| {
            let is_same = |other: &Approximation| {
                other.numerator == each.numerator && other.denominator == each.denominator
            };
            let is_finite = others.next().is_some_and(is_same);
            problem.not_finite.extend((!is_finite).then_some(each.number.max(1)));
            is_finite
        });
    }
    problem.not_finite.sort_unstable();
    problem.not_finite.dedup();
    (!problem.not_finite.is_empty()).then_some(problem)
}

/// Where `text` has a word for a number that is not finite, in order and without its sign or imaginary unit.
fn places(text: &str) -> Vec<Range<usize>> {
    let (bytes, mut places, mut done) = (text.as_bytes(), Vec::new(), 0);
    // Each word has one of these letters, and most texts have none.
    for hit in memchr::memchr3_iter(b'n', b'N', b'o', bytes) {
        if hit < done {
            continue;
        }
        let start = text[..hit].trim_end_matches(|c: char| c.is_alphanumeric() || c == '_').len();
        done = text.len() - text[hit..].trim_start_matches(|c: char| c.is_alphanumeric() || c == '_').len();
        let may_be_one = done - start > 1 && INITIALS.contains(&bytes[start].to_ascii_lowercase());
        places.extend(may_be_one.then(|| place(text, start..done)).flatten());
    }
    places.extend(memchr::memmem::find_iter(bytes, "∞").map(|start| start..start + "∞".len()));
    places.sort_by_key(|place| place.start);
    places.dedup_by(|next, before| next.start < before.end);
    places
}

/// The place of the number that the `word` of `text` belongs to, if that is not finite.
fn place(text: &str, word: Range<usize>) -> Option<Range<usize>> {
    let (before, whole) = (&text[..word.start], &text[word.clone()]);
    let mut stems = ["", "i", "j", "im"].into_iter().filter_map(|unit| whole.strip_suffix(unit));
    let stem = stems.find(|stem| {
        // Julia adds the width, as in `NaN32`, and Windows pads `1.#IND00`.
        let name = ["16", "32", "64"].iter().find_map(|width| stem.strip_suffix(width)).unwrap_or(stem);
        // Outside a list, `null` only means that a field is absent.
        let is_listed = before.trim_end().trim_end_matches('-').ends_with(['[', ',']);
        let is_in = |list| is_among_in_any_case(list, name);
        match before.ends_with("1.#") {
            true => is_among_in_any_case("inf ind qnan snan", stem.trim_end_matches(['0', 'e'])),
            false => is_in(NOT_FINITE) || is_in(AMBIGUOUS) || is_listed && is_in(MISSING),
        }
    })?;
    let prefix = PREFIXES.iter().chain(&["1.#"]).find(|prefix| before.ends_with(**prefix));
    let end = word.start + stem.len();
    let suffix = ["(ind)", "(snan)", "+000"].into_iter().find(|suffix| text[end..].starts_with(suffix));
    Some(word.start - prefix.map_or(0, |prefix| prefix.len())..end + suffix.map_or(0, str::len))
}
