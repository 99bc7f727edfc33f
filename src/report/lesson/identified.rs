//! The report on identified numbers: each answer, and the forms that were tried for it.

use super::tables::generator_table;
use crate::error::abridged;
use crate::poly::{Notation, Polynomial};
use crate::report::document::{Document, Figure, Tone, math, shortened, text};
use crate::report::messages::{self, odds};
use crate::report::plain;
use crate::report::style::Style;
use crate::solve::{Certainty, Family, Identified, IdentifiedNumber, Try};

const EXPLAINED_NUMBERS: usize = 4;
/// The first tries and the last two say enough.
const SHOWN_TRIES: usize = 10;

pub(crate) fn document(results: &[Identified], style: Style) -> Document<'_> {
    let weakest = results.iter().max_by_key(|result| result.certainty());
    let tone = weakest.map_or(Tone::Neutral, |result| super::number::tone(result.certainty()));
    let verdict =
        messages::weakest_of(results.len(), weakest.map_or(String::new(), messages::identified_verdict));
    let mut document = Document::new("From decimals to exact numbers", tone, verdict);
    for result in results {
        if result.polynomial().is_some() || result.is_expression() {
            document.formula(&plain::identified(result, Notation::PROSE));
        }
    }
    let numbers = || results.iter().flat_map(Identified::numbers);
    let row = |number: &IdentifiedNumber| {
        let cell = |value: Option<&Polynomial>| {
            value.map_or(text("-"), |value| math(shortened(&value.in_radicals().to_string(), 200)))
        };
        let chance = match (number.log_chance, number.certainty()) {
            (Some(chance), _) => format!("1 in {}", odds(chance)),
            (_, Certainty::Exact) => "as typed".into(),
            _ => "no match".into(),
        };
        let cells = [cell(number.exact.as_ref()), cell(number.minimal_polynomial.as_ref()), text(chance)];
        [text(abridged(&number.input, 44))].into_iter().chain(cells).collect()
    };
    document.table(&["input", "exact", "minimal polynomial", "chance"], numbers().map(row));
    let candidates = numbers().flat_map(|number| number.candidates.iter().map(move |own| (number, own)));
    let rows = Vec::from_iter(candidates.map(|(number, own)| {
        vec![text(abridged(&number.input, 44)), math(own.exact.to_string()), text(messages::luck(own.chance))]
    }));
    if !rows.is_empty() {
        document.say(&["These forms fit the digits, but so often by luck that none is an answer. More digits would tell."]);
        document.table(&["input", "candidate", "chance"], rows);
    }
    results.iter().for_each(|result| generator_table(&mut document, result.generators()));
    document.notes(results.iter().flat_map(|result| result.notes.iter()), style);
    if results.iter().any(|result| result.is_explained) {
        document.say(&[
            "Continued fractions give the simplest fraction near the number, near each of its powers, and near its \
             quotient by each constant. Lattice reduction gives the shortest polynomial of each degree with a root \
             there, and the shortest relation with constants or their logarithms. Some such form fits any digits at all. So a form \
             is accepted only if it is far shorter than the digits: random digits must match one as simple, of \
             any kind, less than once in 1,000.",
        ]);
        numbers()
            .filter(|number| !number.tries.is_empty())
            .take(EXPLAINED_NUMBERS)
            .for_each(|number| tries(&mut document, number));
    }
    document
}

fn tries(document: &mut Document, number: &IdentifiedNumber) {
    document.heading(format!("The forms tried for {}", abridged(&number.input, 44)));
    let (tries, last) = (&number.tries, number.tries.len() - 1);
    let is_answer = |chance: f64| number.log_chance.is_some_and(|own| own == chance);
    let row = |(index, Try { family, length, chance }): (usize, &Try)| {
        let tone = if is_answer(*chance) { Tone::Good } else { Tone::Neutral };
        let chance = if *chance > -std::f64::consts::LN_10 {
            "likely".into()
        } else {
            format!("1 in {}", odds(*chance))
        };
        (tone, vec![text(index + 1), text(name(*family)), text(length.floor() + 1.0), text(chance)])
    };
    let is_shown = |index: usize| is_answer(tries[index].chance) || index < SHOWN_TRIES || index + 2 > last;
    let rows = tries.iter().enumerate().filter_map(|each @ (index, _)| match is_shown(index) {
        true => Some(row(each)),
        false => is_shown(index - 1).then(|| (Tone::Neutral, ["...", "", "", ""].map(text).into())),
    });
    document.toned_table(&["try", "form", "digits in its integers", "chance"], rows);
    if tries.len() > 2 {
        let point = |(index, each): (usize, &Try)| {
            (index as f64 + 1.0, (each.chance * std::f64::consts::LOG10_E).min(3.0), is_answer(each.chance))
        };
        let caption = "How many forms this simple would fit random digits, for each try. The filled mark is the answer.";
        document.figure(Figure::Series {
            points: tries.iter().enumerate().map(point).collect(),
            titles: ["try", "matches expected"],
            caption,
        });
    }
}

fn name(family: Family) -> String {
    match family {
        Family::PureRoot(1) => "a fraction".into(),
        Family::Multiple => "a multiple of a constant".into(),
        Family::Shifted => "a fraction plus a multiple of a constant".into(),
        Family::Quotient => "a quotient of two such sums".into(),
        Family::Combination => "a sum of multiples of constants".into(),
        Family::Product => "a product of powers".into(),
        Family::Exp => "its logarithm has a simple form".into(),
        Family::Log => "its exponential has a simple form".into(),
        Family::SquareRoot => "its square has a simple form".into(),
        Family::PureRoot(2) => "the square root of a fraction".into(),
        Family::PureRoot(exponent) => format!("a fraction to the power 1/{exponent}"),
        Family::Root { degree, step: 1 } => format!("a root of degree {degree}"),
        Family::Root { degree, .. } => format!("its square has degree {degree}"),
    }
}
