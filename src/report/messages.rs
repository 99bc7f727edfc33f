//! The verdict and the notes that go beside a bare answer, in a few lines however long the input.

use super::plain;
use super::style::Style;
use crate::error::abridged;
use crate::note::{Note, Setting};
use crate::poly::Notation;
use crate::solve::{
    Cancellation, Certainty, Identified, Jointly, Method, NearFactorization, PartialFractions, Rationalized,
    Recovery, Status,
};

const SHOWN_NOTES: usize = 5;
const NOTE_WIDTH: usize = 150;
const NUMBERS_WITH_CANDIDATES: usize = 4;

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
    methods.sort_by(Ord::cmp);
    methods.dedup();
    let mut details: Vec<String> = vec![counted(factors.len(), "factor")];
    if !factors.is_empty() {
        details[0] +=
            &format!(" by {}", methods.into_iter().map(Method::name).collect::<Vec<_>>().join(", "));
        details.extend(factors.iter().all(|factor| factor.irreducible == Some(true)).then(|| {
            match &result.extension {
                Some(extension) => format!("irreducible over {}", abridged(&extension.name(), 60)),
                None => "irreducible".into(),
            }
        }));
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

/// The line for the input as it was read, if that took more than plain syntax.
fn used_line(noun: &str, input: Option<&str>) -> String {
    input.map_or(String::new(), |input| format!("note: the {noun} used is {}\n", abridged(input, NOTE_WIDTH)))
}

/// The verdict on `count` values, given that on the weakest.
pub(crate) fn weakest_of(count: usize, verdict: String) -> String {
    if count == 1 { verdict } else { format!("{}; the weakest is {verdict}", counted(count, "value")) }
}

pub(crate) fn recovery(result: &Recovery, style: Style) -> String {
    let mut text = verdict(result) + "\n";
    if let Some(failure) = result.failure() {
        text += &format!("help: {}\n", style.spelled(&failure.help, failure.setting));
    }
    let used = result.as_read.as_ref().map(|polynomial| polynomial.in_radicals().ends());
    text + &note_lines(result.notes.iter(), style) + &used_line("polynomial", used.as_deref())
}

pub(crate) const NEAR_HELP: &str =
    "check that they belong to this polynomial, or use `factor`, which needs none";

/// One in how many, for the natural logarithm of a chance. Rounded down, since it is an estimate.
pub(crate) fn odds(chance: f64) -> String {
    match (-chance * std::f64::consts::LOG10_E).max(0.0) as u64 {
        power @ 0..3 => 10u64.pow(power as u32).to_string(),
        power @ 3..6 => format!("{},000", 10u64.pow(power as u32 - 3)),
        power => format!("1e{power}"),
    }
}

/// The end of a verdict, if digits were rounded to make anything exact.
fn evidence(status: Status, chance: Option<f64>) -> String {
    let fit = if status == Status::Numerical { "the exact parts" } else { "this well" };
    chance.map_or(String::new(), |chance| {
        format!("; random digits would fit {fit} about once in {}", odds(chance))
    })
}

/// One line that starts with the status.
pub(crate) fn near_verdict(result: &NearFactorization) -> String {
    let distance = format!("{:.0e} from the polynomial", result.backward_error);
    let inexact = result.factors.iter().filter(|factor| !factor.is_exact()).count();
    let what = match (result.status(), &result.failure) {
        (_, Some(reason)) => return format!("failed: {reason}"),
        (Status::Verified, _) => "the product is the polynomial as typed".into(),
        (Status::Near, _) => format!("the exact product is {distance}"),
        _ => {
            let factors = counted(inexact, "factor") + if inexact == 1 { " stays" } else { " stay" };
            let product = if result.is_equal { "the polynomial as typed" } else { &distance };
            format!("{factors} in decimals, and the product is {product}")
        }
    };
    format!("{}: {what}{}", result.status().name(), evidence(result.status(), result.chance))
}

pub(crate) fn near(result: &NearFactorization, style: Style) -> String {
    let mut text = near_verdict(result) + "\n";
    text.extend(result.failure.iter().map(|_| format!("help: {NEAR_HELP}\n")));
    text + &note_lines(result.notes.iter(), style) + &used_line("polynomial", result.as_read.as_deref())
}

/// One line that starts with the status.
pub(crate) fn quotient_verdict(result: &Cancellation) -> String {
    let common = result.common();
    let cancelled = match common.polynomial.degree() {
        0 => "nothing cancels".into(),
        degree if common.polynomial.primitive.len() > 6 => format!("cancelled a factor of degree {degree}"),
        _ => format!("cancelled {}", abridged(&common.text(Notation::PROSE), 70)),
    };
    let distance = match result.is_equal {
        true => "both polynomials multiply back as typed".into(),
        false => format!("both polynomials multiply back to within {:.0e}", result.backward_error),
    };
    format!(
        "{}: {cancelled}, and {distance}{}",
        result.status().name(),
        evidence(result.status(), result.chance)
    )
}

pub(crate) fn quotient(result: &Cancellation, style: Style) -> String {
    let used = used_line("quotient", result.as_read.as_deref());
    quotient_verdict(result) + "\n" + &note_lines(result.notes.iter(), style) + &used
}

/// One line that starts with the status.
pub(crate) fn apart_verdict(result: &PartialFractions) -> String {
    let terms =
        if result.status() == Status::Numerical { "the terms are in decimals, and" } else { "the terms" };
    let sum = match result.backward_error {
        0.0 => "the quotient as typed".into(),
        error => format!("within {error:.0e} of the quotient"),
    };
    format!("{}: {terms} add up to {sum}{}", result.status().name(), evidence(result.status(), result.chance))
}

pub(crate) fn apart(result: &PartialFractions, style: Style) -> String {
    let used = used_line("quotient", result.lowest.as_read.as_deref());
    apart_verdict(result) + "\n" + &note_lines(result.notes.iter(), style) + &used
}

pub(crate) fn meaning(certainty: Certainty, style: Style) -> String {
    let text = match certainty {
        Certainty::Exact => "taken as typed",
        Certainty::Unique => "no other fraction under the bound can be so near",
        Certainty::Simplest => "the simplest fraction within the error",
        Certainty::Nearest => "the nearest under the bound, but too far off to be the only candidate",
        Certainty::Convergent => "from Algorithm 1; another fraction under the bound is nearer",
        Certainty::Guess => "far simpler than the decimal, but not proved; it can be taken as typed",
        Certainty::Ambiguous => "another fraction under the bound is within the error too",
        Certainty::None => "no fraction under the bound is within the error",
    };
    style.spelled(text, (certainty == Certainty::Guess).then_some(Setting::Exact)).into_owned()
}

/// The same for one result.
pub(crate) fn reason(result: &Rationalized, style: Style) -> String {
    let luck =
        |chance| format!("not proved; random digits would fit this well about once in {}", odds(chance));
    match result.jointly.as_deref().copied() {
        Some(Jointly::OverOneDenominator(chance)) => format!("over one denominator, {}", luck(chance)),
        Some(Jointly::InProportion(Some(chance))) => format!("in the same ratios, {}", luck(chance)),
        Some(_) if result.found().is_none() => {
            "no whole numbers have these ratios more nearly than luck would".into()
        }
        Some(_) if result.certainty == Certainty::Simplest => {
            "the smallest whole numbers in these ratios, within the error".into()
        }
        Some(_) if result.certainty == Certainty::Guess => "in the ratios as typed, but for noise".into(),
        Some(_) => "in exactly the same ratios".into(),
        None => meaning(result.certainty, style),
    }
}

pub(crate) fn rationalized(result: &Rationalized, style: Style) -> String {
    let subject = match result.certainty {
        // Writing out a long answer a second time would take as long as finding it.
        _ if result.input().len() > NOTE_WIDTH => abridged(&result.input(), 40),
        Certainty::None => abridged(&result.input(), 40),
        _ => format!("{} -> {}", abridged(&result.input(), 30), abridged(&plain::value(result), 30)),
    };
    format!(
        "{}: {subject} ({})\n{}",
        result.certainty.name(),
        reason(result, style),
        note_lines(result.notes.iter(), style)
    )
}

/// One line that starts with the status.
pub(crate) fn identified_verdict(result: &Identified) -> String {
    let missed = || result.numbers().iter().filter(|number| number.exact.is_none());
    let (status, answer) =
        (result.certainty().name(), abridged(&plain::identified(result, Notation::PROSE), 30));
    // Cut in the middle, a list would read as one long number.
    let subject = match result.numbers().len() {
        count @ 2.. if result.input.len() > 30 => format!("{count} numbers -> {answer}"),
        _ => format!("{} -> {answer}", abridged(&result.input, 30)),
    };
    match (missed().next(), result.log_chance()) {
        (Some(first), _) => {
            let more = Some(missed().count() - 1)
                .filter(|&more| more > 0)
                .map_or(String::new(), |more| format!(" and {more} more"));
            format!(
                "{status}: {}{more} (no simple form fits better than it would fit random digits)",
                abridged(&first.input, 40)
            )
        }
        (_, Some(chance)) => format!(
            "{status}: {subject} (not proved; random digits would fit this well about once in {})",
            odds(chance)
        ),
        _ if result.numbers().iter().any(|number| number.had_dust) => {
            format!("{status}: {subject} (as typed, but for noise)")
        }
        _ => format!("{status}: {subject} (taken as typed)"),
    }
}

/// How often random digits fit as well as a candidate, in percent.
pub(crate) fn luck(chance: f64) -> String {
    match 100.0 * chance {
        percent @ ..0.95 => format!("{percent:.1}%"),
        percent => format!("{percent:.0}%"),
    }
}

pub(crate) fn identified(result: &Identified, style: Style) -> String {
    let mut seen = std::collections::BTreeSet::new();
    let open = result
        .numbers()
        .iter()
        .filter(|number| !number.candidates.is_empty() && seen.insert(&number.input))
        .take(NUMBERS_WITH_CANDIDATES);
    let lines = open.map(|number| {
        let texts =
            number.candidates.iter().map(|own| format!("{} (chance {})", own.exact, luck(own.chance)));
        format!(
            "candidates for {}, not answers: {}\n",
            abridged(&number.input, 30),
            Vec::from_iter(texts).join("; ")
        )
    });
    identified_verdict(result) + "\n" + &String::from_iter(lines) + &note_lines(result.notes.iter(), style)
}
