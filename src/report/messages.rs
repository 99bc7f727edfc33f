//! The verdict and the notes that go beside a bare answer, in a few lines however long the input.

use super::answer;
use super::style::Style;
use crate::error::abridged;
use crate::note::{Note, Setting};
use crate::solve::{Certainty, Method, Rationalized, Recovery};

const SHOWN_NOTES: usize = 5;
const NOTE_WIDTH: usize = 150;

pub(crate) fn counted(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}

/// One line that starts with the status.
pub(crate) fn verdict(result: &Recovery) -> String {
    let factors = match &result.outcome {
        Ok(factorization) => factorization.factors(),
        Err(failure) => return format!("failed: {}", failure.reason),
    };
    let mut methods: Vec<Method> = factors.iter().map(|factor| factor.method).collect();
    methods.sort_unstable();
    methods.dedup();
    let mut details: Vec<String> = vec![counted(factors.len(), "factor")];
    if !factors.is_empty() {
        details[0] +=
            &format!(" by {}", methods.into_iter().map(Method::name).collect::<Vec<_>>().join(", "));
        details.extend(
            factors.iter().all(|factor| factor.irreducible == Some(true)).then(|| "irreducible".into()),
        );
    }
    let product =
        if result.is_guessed { "the product equals the guessed polynomial" } else { "the product is exact" };
    format!("{}: {product} ({})", result.status().name(), details.join("; "))
}

pub(crate) fn shown_notes<'a>(notes: impl Iterator<Item = Note<'a>>, style: Style) -> Vec<String> {
    let mut notes =
        notes.map(|note| style.spelled(&abridged(note.text, NOTE_WIDTH), note.setting).into_owned());
    let mut shown: Vec<String> = notes.by_ref().take(SHOWN_NOTES).collect();
    if let more @ 1.. = notes.count() {
        shown.push(format!("and {more} more, which the JSON form lists"));
    }
    shown
}

fn note_lines<'a>(notes: impl Iterator<Item = Note<'a>>, style: Style) -> String {
    shown_notes(notes, style).into_iter().map(|note| format!("note: {note}\n")).collect()
}

pub(crate) fn recovery(result: &Recovery, style: Style) -> String {
    let mut text = verdict(result) + "\n";
    if let Some(failure) = result.failure() {
        text += &format!("help: {}\n", style.spelled(&failure.help, failure.setting));
    }
    text += &note_lines(result.notes.iter(), style);
    if let Some(polynomial) = &result.as_read {
        text += &format!("note: the polynomial used is {}\n", abridged(&polynomial.ends(), NOTE_WIDTH));
    }
    text
}

pub(crate) fn meaning(certainty: Certainty, style: Style) -> String {
    let text = match certainty {
        Certainty::Exact => "taken as typed",
        Certainty::Unique => "no other fraction under the bound can be meant",
        Certainty::Simplest => "the simplest fraction within the error",
        Certainty::Nearest => "the nearest under the bound, but too far off to be the only candidate",
        Certainty::Convergent => "from Algorithm 1; another fraction under the bound is nearer",
        Certainty::Guess => "far simpler than the decimal, but not proved; it can be taken as typed",
        Certainty::Ambiguous => "another fraction under the bound is within the error too",
        Certainty::None => "no fraction under the bound is within the error",
    };
    style.spelled(text, (certainty == Certainty::Guess).then_some(Setting::Exact)).into_owned()
}

pub(crate) fn rationalized(result: &Rationalized, style: Style) -> String {
    let subject = match result.certainty {
        // Writing out a long answer a second time would take as long as finding it.
        _ if result.input.len() > NOTE_WIDTH => abridged(&result.input, 40),
        Certainty::None => abridged(&result.input, 40),
        _ => format!("{} -> {}", abridged(&result.input, 30), abridged(&answer::value(result), 30)),
    };
    format!(
        "{}: {subject} ({})\n{}",
        result.certainty.name(),
        meaning(result.certainty, style),
        note_lines(result.notes.iter(), style)
    )
}
