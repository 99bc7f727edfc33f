//! The verdict and the notes that go beside a bare answer, in a few lines however long the input.

use super::answer;
use crate::error::abridged;
use crate::solve::{Certainty, Method, Rationalized, Recovery, Status};

const SHOWN_NOTES: usize = 5;
const NOTE_WIDTH: usize = 150;

pub(crate) fn counted(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}

pub(crate) fn status_name(status: Status) -> &'static str {
    match status {
        Status::Verified => "verified",
        Status::Incomplete => "incomplete",
        Status::Failed => "failed",
    }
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
    let product = if result.guessed.is_some() {
        "the product equals the guessed polynomial"
    } else {
        "the product is exact"
    };
    format!("{}: {product} ({})", status_name(result.status()), details.join("; "))
}

pub(crate) fn shown_notes(notes: &[String]) -> Vec<String> {
    let mut shown: Vec<String> =
        notes.iter().take(SHOWN_NOTES).map(|note| abridged(note, NOTE_WIDTH)).collect();
    if notes.len() > SHOWN_NOTES {
        shown.push(format!("and {} more; `--format json` lists them all", notes.len() - SHOWN_NOTES));
    }
    shown
}

fn note_lines(notes: &[String]) -> String {
    shown_notes(notes).into_iter().map(|note| format!("note: {note}\n")).collect()
}

pub(crate) fn recovery(result: &Recovery) -> String {
    let mut text = verdict(result) + "\n";
    if let Some(failure) = result.failure() {
        text += &format!("help: {}\n", failure.help);
    }
    text += &note_lines(&result.notes);
    if let Some(polynomial) = &result.guessed {
        text += &format!("note: the polynomial used is {}\n", abridged(&polynomial.to_string(), NOTE_WIDTH));
    }
    text
}

pub(crate) fn meaning(certainty: Certainty) -> &'static str {
    match certainty {
        Certainty::Exact => "taken as typed",
        Certainty::Unique => "no other fraction under the bound can be meant",
        Certainty::Simplest => "the simplest fraction within the error",
        Certainty::Nearest => "the nearest under the bound, but too far off to be the only candidate",
        Certainty::Convergent => "from Algorithm 1; another fraction under the bound is nearer",
        Certainty::Guess => "far simpler than the decimal, but not proved; `--error 0` takes it as typed",
        Certainty::Ambiguous => "another fraction under the bound is within the error too",
        Certainty::None => "no fraction under the bound is within the error",
    }
}

pub(crate) fn rationalized(result: &Rationalized) -> String {
    let subject = match result.certainty {
        // Writing out a long answer a second time would take as long as finding it.
        _ if result.input.len() > NOTE_WIDTH => abridged(&result.input, 40),
        Certainty::None => abridged(&result.input, 40),
        _ => format!("{} -> {}", abridged(&result.input, 30), abridged(&answer::value(result), 30)),
    };
    format!(
        "{}: {subject} ({})\n{}",
        result.certainty.name(),
        meaning(result.certainty),
        note_lines(&result.notes)
    )
}
