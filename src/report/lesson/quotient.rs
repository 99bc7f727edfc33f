//! The report on a cancelled quotient.

use super::inexact::SearchLesson;
use crate::report::document::{Block, Document, Figure, Tone, math, shortened, text};
use crate::report::messages;
use crate::report::style::Style;
use crate::solve::{Cancellation, PlanePoint, Status};

const SHOWN_POINTS: usize = 24;

pub(crate) fn document(result: &Cancellation, style: Style) -> Document<'_> {
    let tone = if result.status() == Status::Verified { Tone::Good } else { Tone::Neutral };
    let mut document = Document::new("A quotient in lowest terms", tone, messages::quotient_verdict(result));
    match result.working {
        Some(_) => document.formula(&result.text(style.integer)),
        None => document.blocks.push(Block::Formula(result.text(style.integer))),
    }
    document.notes(result.notes(), style);
    if let Some(quotient) = &result.as_read {
        document.say(&["The quotient used is ", &shortened(quotient, 200), "."]);
    }
    let Some(working) = &result.working else {
        parts(&mut document, result);
        return document;
    };
    let mut lesson = SearchLesson::new(&mut document, &working.search);
    poles_and_zeros(&mut lesson, &working.points, result.parts[2].polynomial.unknowns().len() > 1);
    if let Some(route) = working.search.route {
        lesson.complex(route);
    } else if working.search.steps.shape.is_some() {
        lesson.noise();
        lesson.degrees(
            "Find the common factor",
            "If f/g is v/w in lowest terms, then v g = w f, which can be solved from the true degree of v on.",
            ["what is left of the two has that degree", "no common factor"],
        );
        lesson.newton();
        lesson.rounding();
    } else {
        lesson.step("Take the greatest common divisor");
        lesson.document.say(&[
            "No digit had to be rounded. The common factor is interpolated from its images modulo primes.",
        ]);
    }
    lesson.step("Multiply back");
    parts(lesson.document, result);
    lesson.distance("the common factor times each part", "the input", result.is_equal, result.backward_error);
    document
}

fn parts(document: &mut Document, result: &Cancellation) {
    let rows =
        ["numerator", "denominator", "common factor"].into_iter().zip(&result.parts).map(|(name, part)| {
            let exact = if part.is_exact() { "yes" } else { "no" };
            (Tone::Neutral, vec![text(name), math(shortened(&part.text(false), 60)), text(exact)])
        });
    document.table(&["part", "monic", "exact"], rows);
}

fn poles_and_zeros<'a>(lesson: &mut SearchLesson<'_, 'a>, points: &'a [PlanePoint], is_on_a_line: bool) {
    if points.is_empty() {
        return;
    }
    lesson.step("Find the poles and the zeros");
    let line = if is_on_a_line { ", with all variables but one fixed" } else { "" };
    lesson.document.say(&[&format!(
        "These are the computed roots of the quotient as typed{line}. A multiple root scatters far beyond the noise, \
         so pairing them would miss it. The common factor is found from the coefficients instead."
    )]);
    let mut sorted = points.to_vec();
    sorted.sort_by(|a, b| {
        b.cancels.cmp(&a.cancels).then(a.root.to_complex().re.total_cmp(&b.root.to_complex().re))
    });
    let row = |point: &PlanePoint| {
        let (tone, fate) = if point.cancels { (Tone::Good, "cancels") } else { (Tone::Neutral, "stays") };
        (
            tone,
            vec![text(if point.is_pole { "pole" } else { "zero" }), text(point.root.to_text()), text(fate)],
        )
    };
    lesson.document.table(&["kind", "root", "outcome"], sorted.iter().take(SHOWN_POINTS).map(row));
    if points.len() > SHOWN_POINTS {
        lesson.document.say(&[&format!("And {} more.", points.len() - SHOWN_POINTS)]);
    }
    lesson.document.figure(Figure::PolesAndZeros(points));
}
