//! Titles and remarks, which are skipped with a note.

use super::line::{Framing, Line, Wanted};
use super::table;
use crate::syntax::grammar::{Label, LabelKind, Role, is_wrapper, label, matched};

/// No sentence is longer, and a formula may be far longer.
const LONGEST_SENTENCE: usize = 2000;
/// A title is looked for in this many lines.
const MOST_TITLE_LINES: usize = 1000;
/// The captions of a table are looked for this far above its header.
const MOST_CAPTIONS: usize = 10;
/// What programs say in the middle of their output.
const MESSAGES: &[&str] =
    &["warning:", "Warning", "rat: replaced", "Elapsed time", "setring ", "cpu time", "memory used", "***"];

fn label_of<'t>(line: &'t Line) -> Option<(&'t str, Label<'t>)> {
    matched(label, line.trimmed())
}

/// Takes off the lines of words that a text starts with, unless there is nothing else.
pub(super) fn strip_title(lines: &mut Vec<Line>, framing: &mut Framing) {
    let is_title =
        |index: &usize| is_prose(lines[*index].trimmed()) && !table::starts_with_header(&lines[*index..]);
    let mut end = (0..lines.len().saturating_sub(1)).take_while(is_title).count();
    // `p =` shows where the problem starts, so the lines above it are a title unless they are plainly
    // formulas.
    let is_statement = |line: &Line| label_of(line).is_some_and(|(_, label)| label.kind != LabelKind::Colon);
    let is_above = |line: &&Line| {
        is_caption(line) || framing.wanted == Wanted::Polynomial && !is_statement(line) && !is_formula(line)
    };
    let worded = lines[end..].iter().take(MOST_TITLE_LINES).take_while(is_above).count();
    let first = lines.get(end + worded).filter(|line| is_statement(line)).and_then(label_of);
    if first.is_some_and(|own| framing.wanted != Wanted::Polynomial || own.1.role() == Role::Polynomial) {
        end += worded;
    }
    skip_title(lines, end, framing);
    strip_captions(lines, framing);
}

/// A spreadsheet may have a few lines of its own above the header, with empty cells after the words.
fn strip_captions(lines: &mut Vec<Line>, framing: &mut Framing) {
    let above = |line: &Line| {
        line.text.chars().all(|c| ",;\t\"".contains(c)) || is_caption(line) && !has_operator(&line.text)
    };
    let first = usize::from(framing.wanted == Wanted::Polynomial).min(lines.len());
    let count = lines[first..].iter().take(MOST_CAPTIONS).take_while(|line| above(line)).count();
    if let Some(count @ 1..) = (0..=count).find(|count| table::starts_with_header(&lines[first + count..])) {
        framing.skip("title", &lines[first].text);
        lines.drain(first..first + count);
    }
}

/// Makes a label of a word such as `Roots` that has a line to itself.
pub(super) fn mark_headings(lines: &mut [Line]) {
    for index in 0..lines.len().saturating_sub(1) {
        let word = lines[index].trimmed();
        let has_role = || is_word(word) && !word.ends_with(':') && Role::of(word) != Role::Unknown;
        if word.len() < LONGEST_SENTENCE && has_role() && !table::starts_with_header(&lines[index..]) {
            lines[index].text = format!("{}:", lines[index].text.trim_end()).into();
        }
    }
}

/// Takes off what a program prints before its first prompt.
pub(super) fn strip_banner(lines: &mut Vec<Line>, framing: &mut Framing) {
    let is_statement = |line: &Line| {
        line.text.contains('^') || label_of(line).is_some_and(|(_, label)| label.role() == Role::Polynomial)
    };
    let is_value =
        |line: &Line| is_statement(line) && !is_sentence(line.trimmed()) || table::is_row(line.trimmed());
    let starts_with_word =
        lines.first().is_some_and(|first| first.text.len() <= LONGEST_SENTENCE && words(&first.text) > 0);
    if starts_with_word && lines.iter().any(|line| is_prose(line.trimmed())) && !lines.iter().any(is_value) {
        skip_title(lines, lines.len(), framing);
    }
}

fn skip_title(lines: &mut Vec<Line>, count: usize, framing: &mut Framing) {
    match count {
        0 => {}
        1 => framing.skip("title", &lines[0].text),
        _ => framing.skip(&format!("{count} lines of the title"), &lines[0].text),
    }
    lines.drain(..count);
}

/// Whether a line below the title says something about the values, and is none of them.
pub(super) fn is_remark(line: &str) -> bool {
    match matched(label, line) {
        Some((rest, label)) if label.role() == Role::Aside => {
            !rest.trim().is_empty() && !rest.contains(['^', ';', '=', '[', '{', '(']) && !rest.contains(", ")
        }
        _ if MESSAGES.iter().any(|start| line.starts_with(start)) => true,
        found => {
            let text = found.map_or(line, |(rest, _)| rest.trim());
            text.starts_with(char::is_alphabetic) && is_sentence(text) && !has_operator(text)
        }
    }
}

/// Whether `line` only sets other lines apart: a horizontal rule, an empty CSV row, or a Markdown fence.
pub(super) fn is_rule(line: &str) -> bool {
    line.len() >= 2 && line.bytes().all(|byte| byte == b',')
        || line.len() >= 3
            && line.chars().all(|c| "-=_─━|+:┼ ".contains(c))
            && line.matches(['-', '=', '_', '─', '━']).count() >= 3
        || line.starts_with("```")
}

fn has_operator(text: &str) -> bool {
    text.contains(['^', '*', '+', '=', '·', '²', '≈'])
}

/// Whether `text` has three or more letters, with a vowel or a capital first: `roots`, but not `xyz`.
fn is_word(text: &str) -> bool {
    let text = text.trim_matches([',', ':', '.', '!', '?', '"', '(', ')']);
    text.chars().count() >= 3
        && text.chars().all(|c| c.is_alphabetic() || c == '\'')
        && !is_wrapper(text)
        && (!text.is_ascii()
            || text.contains(['a', 'e', 'i', 'o', 'u'])
            || text.starts_with(char::is_uppercase))
}

/// A word of three letters may still be a product.
fn is_long_word(text: &str) -> bool {
    text.len() > 3 && is_word(text)
}

fn words(line: &str) -> usize {
    line.split([' ', '\t']).filter(|word| is_word(word)).count()
}

/// Whether `line` has two words or more, and is not a root with words such as `and` or `multiplicity`.
fn is_sentence(line: &str) -> bool {
    let is_counting = || {
        line.split([' ', '(', ')', ',']).any(|word| ["multiplicity", "double", "triple"].contains(&word))
            && !line.starts_with(|c: char| c.is_uppercase())
    };
    line.len() <= LONGEST_SENTENCE && words(&line.replace(" and ", " ")) >= 2 && !is_counting()
}

/// Whether `line` is words for people, and holds no value.
pub(super) fn is_prose(line: &str) -> bool {
    if table::is_frame(line) {
        return false;
    }
    if is_rule(line) || is_remark(line) {
        return true;
    }
    let is_statement = matched(label, line).is_some_and(|(rest, label)| {
        label.role() != Role::Unknown || label.kind != LabelKind::Colon || !rest.trim().is_empty()
    });
    let first = line.split([' ', '\t']).next().unwrap_or_default();
    is_word(first)
        && !is_statement
        && !has_operator(line)
        && (first.starts_with(char::is_uppercase) && !line.contains(['-', '['])
            || line.contains(' ') && !line.contains(['(', '[', '-', '/', '.']))
}

/// Whether `line` has words, and no label that says what its values are.
fn is_caption(line: &Line) -> bool {
    let has_role = label_of(line).is_some_and(|(_, label)| {
        label.kind != LabelKind::Colon || !matches!(label.role(), Role::Unknown | Role::Aside)
    });
    let has_long_word = || line.text.split([' ', '\t', ',', ';']).any(is_long_word);
    !has_role && line.text.len() <= LONGEST_SENTENCE && (is_prose(line.trimmed()) || has_long_word())
}

fn is_formula(line: &Line) -> bool {
    let text = line.trimmed();
    let has_word = text.len() <= LONGEST_SENTENCE
        && text.split(|c: char| !c.is_alphabetic() && c != '\\').any(is_long_word);
    label_of(line).is_some_and(|(_, label)| !matches!(label.role(), Role::Unknown | Role::Aside))
        || table::width(text) > Some(1)
        || !has_word && (has_operator(text) || text.contains(" - ") || text.contains('['))
}
