//! The report on numbers: each one's continued fraction, and what it shows.

use crate::error::abridged;
use crate::number::{Fraction, Int};
use crate::report::document::{Document, Figure, Span, Tone, math, number, shortened, size, text};
use crate::report::style::Style;
use crate::report::{messages, plain};
use crate::solve::trace::NumberWorking;
use crate::solve::{Certainty, Jointly, NumberExplanation, Rationalized};

const EXPLAINED_VALUES: usize = 6;
const TABULATED_VALUES: usize = 200;

pub(super) fn tone(certainty: Certainty) -> Tone {
    match certainty {
        Certainty::Exact | Certainty::Unique | Certainty::Simplest => Tone::Good,
        Certainty::None => Tone::Bad,
        _ => Tone::Neutral,
    }
}

pub(crate) fn document(results: &[Rationalized], style: Style) -> Document<'_> {
    let weakest = results.iter().map(|result| result.certainty).max().unwrap_or(Certainty::Exact);
    let first = results.iter().find(|result| result.certainty == weakest);
    let verdict =
        format!("{}: {}", weakest.name(), first.map_or(String::new(), |own| messages::reason(own, style)));
    let verdict = messages::weakest_of(results.len(), verdict);
    let mut document = Document::new("From decimals to fractions", tone(weakest), verdict);
    let is_explained = results.iter().any(|result| result.explanation.is_some());
    let row = |result: &Rationalized| {
        let exact = if result.found().is_none() {
            text("")
        } else if is_explained {
            math(shortened(&plain::value(result), 120))
        } else {
            math(plain::value(result))
        };
        vec![text(abridged(&result.input(), 60)), exact, text(result.certainty.name())]
    };
    let shown = if is_explained { TABULATED_VALUES } else { usize::MAX };
    document.table(&["input", "exact", "status"], results.iter().take(shown).map(row));
    document.notes(results.iter().flat_map(|result| result.notes.iter()), style);
    results
        .iter()
        .filter_map(|result| result.jointly.as_deref().copied().filter(|_| is_explained))
        .take(1)
        .for_each(|own| explain_jointly(&mut document, own));
    let mut explained = results.iter().filter_map(|result| result.explanation.as_ref()).flatten();
    explained.by_ref().take(EXPLAINED_VALUES).for_each(|each| explain(&mut document, each));
    if explained.next().is_some() || results.len() > shown {
        document.say(&["The other numbers go the same way."]);
    }
    document
}

fn explain_jointly(document: &mut Document, jointly: Jointly) {
    document.heading("All the entries at once".to_string());
    if matches!(jointly, Jointly::InProportion(_)) {
        document.say(&[
            "Each entry is divided by the largest, which removes the unknown scale and leaves fractions.",
        ]);
    }
    document.say(&[
        "The search is for the least ",
        "q",
        " that makes every entry whole, to within its rounding. A random number does that with the probability ",
        "2*q*e",
        ", where ",
        "e",
        " is its error. Each further entry multiplies the chance by so much, and so a list needs fewer digits than one number would.",
    ]);
}

fn explain<'a>(document: &mut Document<'a>, each: &'a NumberExplanation) {
    document.heading(format!("The continued fraction of {}", abridged(&each.written, 40)));
    let answer = number(&each.answer);
    if !each.has_bound {
        let error = each.error.as_ref().map_or("0".into(), |error| size(error.to_float()));
        document.say(&match each.certainty {
            Certainty::Simplest => vec![
                "Of the fractions within ",
                &error,
                " of the value, ",
                &answer,
                " has the smallest denominator.",
            ],
            Certainty::Guess => vec![
                "The digits leave an uncertainty of ",
                &error,
                ". The simplest fraction within it is ",
                &answer,
                ", which is too simple to be there by chance, so it is the guess.",
            ],
            _ => vec![
                "No far simpler fraction rounds to these digits, so the value is taken as typed: ",
                &answer,
                ".",
            ],
        });
        document.say(&["No bound was given, so the working takes that denominator for ", "N", "."]);
    } else if let Some(error) = &each.error {
        document.say(&[
            "The error allowed is ",
            &size(error.to_float()),
            &format!(": {}.", messages::meaning(each.certainty, Style::default())),
        ]);
    }
    working(document, &each.working);
}

/// The table of convergents, where Algorithm 1 stops, the radii, and the pictures.
pub(super) fn working<'a>(document: &mut Document<'a>, working: &'a NumberWorking) {
    document.say(&["Each step takes off the whole part, which is the quotient, and turns the rest upside down. Stopping \
        there gives a fraction, the convergent. A large quotient means that the convergent before it is very close."]);
    convergent_table(document, working);
    stopping_place(document, working);
    radius_table(document, working);
    document.figure(Figure::Convergents(working));
    document.figure(Figure::Errors(working));
}

fn convergent_table(document: &mut Document, working: &NumberWorking) {
    let mut rows: Vec<(Tone, Vec<Span>)> = Vec::new();
    for (at, row) in working.rows.iter().enumerate() {
        if at > 0 && working.rows[at - 1].index + 1 < row.index {
            rows.push((Tone::Neutral, ["...", "", "", "", ""].map(text).into()));
        }
        let (tone, remark) = match row.convergent.denominator > working.bound {
            true => (Tone::Neutral, "denominator above N"),
            false if row.convergent == working.convergent.0 => (Tone::Good, "Algorithm 1"),
            false => (Tone::Neutral, ""),
        };
        let quotient = number(&row.quotient.clone().into());
        rows.push((
            tone,
            vec![
                text(row.index),
                math(quotient),
                math(number(&row.convergent)),
                math(size(row.error)),
                text(remark),
            ],
        ));
    }
    document.toned_table(&["step", "quotient", "convergent", "error", ""], rows);
}

fn stopping_place(document: &mut Document, working: &NumberWorking) {
    let ((convergent, convergent_error), (nearest, nearest_error)) = (&working.convergent, &working.nearest);
    let (result, bound) = (number(convergent), format!("N = {}", number(&working.bound.clone().into())));
    match working.rows.last().map(|row| &row.convergent.denominator).filter(|next| **next > working.bound) {
        Some(next) => {
            let next = number(&Fraction::from(next.clone()));
            document.say(&[
                "Algorithm 1 stops at ",
                &result,
                ", because the next denominator, ",
                &next,
                ", is past ",
                &bound,
                ".",
            ]);
        }
        None if convergent_error.is_zero() => document.say(&[
            "Algorithm 1 stops at ",
            &result,
            ": the remainder is zero before any denominator passes ",
            &bound,
            ".",
        ]),
        None => document.say(&[
            "Algorithm 1 goes on beyond this table, to ",
            &result,
            ", the last convergent under ",
            &bound,
            ".",
        ]),
    }
    if convergent != nearest {
        // In the paper's counterexample the two errors agree to many digits.
        let errors = |digits| [nearest_error, convergent_error].map(|error| error.abs().to_decimal(digits));
        let [near, far] = (2..16).map(errors).find(|[near, far]| near != far).unwrap_or_else(|| errors(2));
        let nearest = number(nearest);
        let why = ". It is a semiconvergent, which comes from lowering the next quotient until the denominator fits \
                   under the bound. Algorithm 1 never lowers a quotient, and so steps over it, which is \
                   why its radius is half the limit.";
        document.say(&["But ", &nearest, " is nearer: its error is ", &near, ", against ", &far, why]);
    }
}

fn radius_table(document: &mut Document, working: &NumberWorking) {
    let (nearest, nearest_error) = &working.nearest;
    document.say(&[
        "The nearest fraction with a denominator within the bound, ",
        &number(nearest),
        ", is ",
        &size(nearest_error.abs()),
        " away. A radius is the largest error for which a rule is sure to find the right fraction, and no rule can pass the limit:",
    ]);
    let names = [
        ("earlier paper", "1/((2*N + 2)*N*(N - 1))"),
        ("Algorithm 1", "1/(4*N*(N - 1))"),
        ("limit", "1/(2*N*(N - 1))"),
    ];
    let row = |((name, formula), (radius, is_inside)): ((&str, &str), &(Fraction, bool))| {
        // At N = 1 the formulas divide by zero.
        let formula = if working.bound == Int::ONE { "" } else { formula };
        let side = if *is_inside { "inside" } else { "outside" };
        vec![text(name), math(formula), math(number(radius)), math(size(radius.to_float())), text(side)]
    };
    document.table(
        &["radius", "formula", "exactly", "about", ""],
        names.into_iter().zip(&working.radii).map(row),
    );
}
