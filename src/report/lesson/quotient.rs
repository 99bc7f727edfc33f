//! The report on a cancelled quotient.

use super::derived;
use super::search;
use super::tables::{generator_table, yes_or_no};
use crate::poly::Notation;
use crate::report::document::{Block, Document, Figure, Tone, math, shortened, text};
use crate::report::messages;
use crate::report::style::Style;
use crate::solve::{Cancellation, NearWorking, PlanePoint};

const SHOWN_POINTS: usize = 24;
/// A longer side would not fit above or below a bar, where no line can break.
pub(super) const BUILT_UP_LENGTH: usize = 70;

/// The answer above and below a bar, unless it has no denominator or is too long for that.
pub(crate) fn built_up(result: &Cancellation, style: Style) -> Block<'static> {
    let (notation, line) = (style.notation(), result.text(style.notation()));
    let sides = [result.upper_text(notation), result.denominator().text(notation)];
    match sides[1] != "1" && sides.iter().all(|side| side.len() <= BUILT_UP_LENGTH) {
        true => Block::Fractions { whole: None, terms: vec![(false, sides)], line },
        false => Block::Formula(line),
    }
}

pub(crate) fn document(result: &Cancellation, style: Style) -> Document<'_> {
    let (tone, verdict) = (Tone::of(result.status()), messages::quotient_verdict(result));
    let mut document = Document::new("A quotient in lowest terms", tone, verdict);
    match built_up(result, style) {
        Block::Formula(line) => document.answer(line, result.working.is_some()),
        block => document.blocks.push(block),
    }
    generator_table(&mut document, &result.generators);
    document.notes(result.notes.iter(), style);
    document.as_read("quotient", result.as_read.as_ref());
    let Some(working) = &result.working else {
        parts(&mut document, result);
        return document;
    };
    search::input(&mut document, "quotient", working, result.as_read.is_some());
    derived::origin(&mut document, working);
    derived::steps(&mut document, working);
    poles_and_zeros(&mut document, working, result.common().polynomial.unknowns().len() > 1);
    common_factor(&mut document, working);
    document.step("Multiply back");
    parts(&mut document, result);
    let subjects = ["the common factor times each part", "the input"];
    search::distance(&mut document, subjects, result.is_equal, result.backward_error);
    document
}

fn common_factor(document: &mut Document, working: &NearWorking) {
    if working.hypothesis.is_none() || !working.steps.entries.is_empty() {
        document.step("Take the greatest common divisor");
        return document.say(&[
            "The coefficients are taken as exact. The common factor is found modulo primes, put together from those results, and confirmed by exact division.",
        ]);
    }
    search::noise(document, working);
    let equation = [
        "Let ",
        "f",
        " be the side of higher degree, and ",
        "g",
        " the other. If ",
        "f/g",
        " is ",
        "v/w",
        " in lowest terms, then ",
        "v*g = w*f",
        ". Degrees are tried for ",
        "v",
        ", and the least at which this equation can be solved is the true one.",
    ];
    let outcomes = ["that is the degree of v once the common factor is gone", "no common factor"];
    search::degrees(document, working, "Find the common factor", &equation, outcomes);
    search::newton(document, working);
    search::rounding(document, working);
}

fn parts(document: &mut Document, result: &Cancellation) {
    let rows =
        ["numerator", "denominator", "common factor"].into_iter().zip(&result.parts).map(|(name, part)| {
            vec![text(name), math(shortened(&part.text(Notation::PROSE), 60)), yes_or_no(part.is_exact())]
        });
    document.table(&["part", "monic", "exact"], rows);
}

fn poles_and_zeros<'a>(document: &mut Document<'a>, working: &'a NearWorking, is_on_a_line: bool) {
    let NearWorking { points, exact, .. } = working;
    if points.is_empty() {
        return;
    }
    document.step("Find the poles and the zeros");
    let line = if is_on_a_line { ", with all variables but one fixed" } else { "" };
    document.say(&[&format!(
        "The zeros are the roots of the numerator, and the poles those of the denominator. Here they are computed from the \
         quotient as typed{line}. Tiny errors move a multiple root a long way, so looking for a pole close to each zero \
         would miss it. The common factor is found from the coefficients instead."
    )]);
    let mut sorted = points.to_vec();
    sorted.sort_by(|a, b| {
        b.cancels.cmp(&a.cancels).then(a.root.to_complex().re.total_cmp(&b.root.to_complex().re))
    });
    let row = |point: &PlanePoint| {
        let (tone, fate) = if point.cancels { (Tone::Good, "cancels") } else { (Tone::Neutral, "stays") };
        (
            tone,
            vec![
                text(if point.is_pole { "pole" } else { "zero" }),
                math(point.root.to_text().trim_matches(['(', ')']).replace('i', "*I")),
                text(fate),
            ],
        )
    };
    document.toned_table(&["kind", "root", "outcome"], sorted.iter().take(SHOWN_POINTS).map(row));
    document.more(points.len(), SHOWN_POINTS);
    let written = Vec::from_iter(exact.iter().filter_map(|own| Some((own, own.text.as_ref()?))));
    if !written.is_empty() {
        document.say(&["In the answer, these have an exact form:"]);
        let rows = written.iter().take(SHOWN_POINTS).map(|(own, root)| {
            let kind = ["zero", "pole", "zero and pole, cancelled"][own.part];
            vec![text(kind), math(shortened(root, 60)), text(own.multiplicity)]
        });
        document.table(&["kind", "exactly at", "multiplicity"], rows);
        document.more(written.len(), SHOWN_POINTS);
    }
    document.figure(Figure::PolesAndZeros(points, exact));
}
