//! The report on partial fractions.

use super::derived;
use super::quotient::BUILT_UP_LENGTH;
use super::search;
use super::tables::{SHOWN_FACTORS, generator_table, yes_or_no};
use crate::error::abridged;
use crate::poly::Notation;
use crate::report::document::{Block, Document, Figure, Tone, math, shortened, text};
use crate::report::messages;
use crate::report::style::Style;
use crate::solve::{NearWorking, PartialFractions};

/// The terms above and below their bars, unless one is too long for that.
pub(crate) fn built_up(result: &PartialFractions, style: Style) -> Block<'static> {
    let terms: Vec<_> = result.terms.iter().map(|term| term.built_up(style.notation())).collect();
    let line = result.text(style.notation());
    match !terms.is_empty() && terms.iter().flat_map(|term| &term.1).all(|side| side.len() <= BUILT_UP_LENGTH)
    {
        true => Block::Fractions { whole: result.whole_text(style.notation()), terms, line },
        false => Block::Formula(line),
    }
}

pub(crate) fn document(result: &PartialFractions, style: Style) -> Document<'_> {
    let (lowest, verdict) = (&result.lowest, messages::apart_verdict(result));
    let mut document = Document::new("Partial fractions", Tone::of(result.status()), verdict);
    match built_up(result, style) {
        Block::Fractions { line, .. } if lowest.working.is_some() && result.terms.len() > SHOWN_FACTORS => {
            document.formula(&line)
        }
        Block::Formula(line) => document.answer(line, lowest.working.is_some()),
        block => document.blocks.push(block),
    }
    generator_table(&mut document, &result.generators);
    document.notes(result.notes.iter(), style);
    document.as_read("quotient", lowest.as_read.as_ref());
    if let Some(working) = &lowest.working {
        explain(&mut document, result, working);
    }
    document
}

fn explain<'a>(document: &mut Document<'a>, result: &'a PartialFractions, working: &'a NearWorking) {
    search::input(document, "quotient", working, result.lowest.as_read.is_some());
    derived::origin(document, working);
    derived::steps(document, working);
    document.step("Cancel");
    match result.lowest.common() {
        common if common.polynomial.degree() == 0 => document.say(&["The two sides have no common factor."]),
        common => document.say(&[
            "The common factor ",
            &shortened(&common.text(Notation::PROSE), 80),
            " cancels, and so gives no pole.",
        ]),
    }
    poles(document, result, working);

    document.step("Divide");
    match result.whole_text(Notation::PROSE) {
        Some(whole) => {
            document.say(&["Long division gives the polynomial part ", &shortened(&whole, 80), "."])
        }
        None => document.say(&["The numerator has the lower degree, so there is no polynomial part."]),
    }
    if !result.terms.is_empty() {
        terms(document, result);
    }
    document.step("Add up again");
    let subjects = ["the sum of the terms", "the quotient"];
    search::distance(document, subjects, result.backward_error == 0.0, result.backward_error);
}

fn poles<'a>(document: &mut Document<'a>, result: &'a PartialFractions, working: &'a NearWorking) {
    document.step("Find the poles");
    if result.lowest.denominator().polynomial.degree() == 0 {
        return document.say(&["The denominator is a constant, so there is none."]);
    }
    document.say(&[if result.backward_error == 0.0 {
        "The poles are the roots of the denominator. Its factors tell how often each occurs."
    } else {
        "Noise splits a multiple pole into a ring of simple ones, whose terms are huge and nearly cancel. So the \
         multiplicities are read from the coefficients, and the factors are fitted with those held fixed."
    }]);
    let rows = result.poles.iter().take(SHOWN_FACTORS).map(|(factor, roots)| {
        let roots =
            Vec::from_iter(roots.iter().map(|root| root.to_text().trim_matches(['(', ')']).to_string()))
                .join(", ");
        let formula = math(shortened(&factor.text(Notation::PROSE), 50));
        vec![formula, text(factor.multiplicity), yes_or_no(factor.is_exact()), text(abridged(&roots, 50))]
    });
    document.table(&["factor", "power", "exact", "poles"], rows);
    document.more(result.poles.len(), SHOWN_FACTORS);
    if !working.points.is_empty() {
        document.figure(Figure::PolesAndZeros(&working.points, &working.exact));
    }
}

fn terms(document: &mut Document, result: &PartialFractions) {
    document.step("Find each term");
    document.say(&[
        "Let the quotient be ",
        "r/(g*f^m)",
        " for a factor ",
        "f",
        ". The numerator over the highest power is ",
        "r/g",
        " modulo the factor. For a linear one, that is its value at the pole: cover the factor up, and put the pole \
         in. Taking this term away leaves one power less, and so on down.",
    ]);
    let rows = result.terms.iter().take(SHOWN_FACTORS).map(|term| {
        let [numerator, factor] = term.texts(Notation::PROSE).map(|side| math(shortened(&side, 50)));
        vec![factor, text(term.power()), numerator]
    });
    document.table(&["factor", "power", "numerator"], rows);
    document.more(result.terms.len(), SHOWN_FACTORS);
}
