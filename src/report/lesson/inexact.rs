//! The report on a near factorization: the answer, and how the digits led to it.

use super::derived;
use super::search::{self, two_digits};
use super::splitting;
use super::tables::{SHOWN_FACTORS, generator_table, yes_or_no};
use crate::number::WideFloat;
use crate::poly::Notation;
use crate::report::document::{Document, Figure, Tone, math, shortened, size, text};
use crate::report::messages::{self, counted};
use crate::report::style::Style;
use crate::solve::{NearFactor, NearFactorization, NearWorking};

pub(crate) fn document(result: &NearFactorization, style: Style) -> Document<'_> {
    let (tone, verdict) = (Tone::of(result.status()), messages::near_verdict(result));
    let mut document = Document::new("Factors of an inexact polynomial", tone, verdict);
    match result.failure {
        Some(_) => document.advice(messages::NEAR_HELP),
        None => document.answer(result.product(style.notation()), result.working.is_some()),
    }
    generator_table(&mut document, &result.generators);
    document.notes(result.notes.iter(), style);
    document.as_read("polynomial", result.as_read.as_ref());
    match &result.working {
        _ if result.failure.is_some() => {}
        Some(working) => explain(&mut document, result, working),
        None => factor_table(&mut document, result),
    }
    document
}

fn formula(factor: &NearFactor) -> String {
    shortened(&factor.text(Notation::PROSE), 60)
}

fn factor_table(document: &mut Document, result: &NearFactorization) {
    let row = |factor: &NearFactor| {
        let (power, method) = (text(factor.multiplicity), text(factor.method.name()));
        vec![math(formula(factor)), power, yes_or_no(factor.is_exact()), method]
    };
    let rows = result.factors.iter().take(SHOWN_FACTORS).map(row);
    document.table(&["factor", "power", "exact", "method"], rows);
    document.more(result.factors.len(), SHOWN_FACTORS);
}

fn explain<'a>(document: &mut Document<'a>, result: &'a NearFactorization, working: &'a NearWorking) {
    search::input(document, "polynomial", working, result.as_read.is_some());
    derived::origin(document, working);
    search::noise(document, working);
    let is_derived = derived::steps(document, working);
    if working.is_second_opinion {
        document.say(&[
            "These digits are enough to round the polynomial itself and factor it exactly, which is \
            how the answer was found. The steps below need fewer digits, and reach the same factors.",
        ]);
    }
    if !is_derived {
        scatter(document, result, working);
    }
    let equation = [
        "Call the polynomial ",
        "p",
        ". A repeated factor divides its derivative too, and so cancels from ",
        "p'/p",
        ". To find that fraction in lowest terms, ",
        "w/v",
        ", degrees are tried in turn. The equation ",
        "v*p' = w*p",
        " first has a solution when ",
        "v",
        " has the degree that the polynomial would have if no factor were repeated.",
    ];
    let outcomes =
        ["the partial fractions of w/v then have the multiplicities for numerators", "no repeated factor"];
    search::degrees(document, working, "Find the repeated factors", &equation, outcomes);
    distinct_factors(document, working);
    search::newton(document, working);
    search::rounding(document, working);
    if !result.factors.iter().all(NearFactor::is_exact) {
        document.step("Leave the rest in decimals");
        document.say(&[
            "Some fractions always fit, but an exact answer is given only if random digits would fit as well \
            less than once in 1,000. For what is left, none is that convincing.",
        ]);
    }
    if result.over.extends(&result.field) {
        document.step(&format!("Split the exact factors over {}", result.over.name_with(&result.field)));
        splitting::explain(document, result.over, &working.splits);
    }
    document.step("Multiply back");
    factor_table(document, result);
    search::distance(document, ["the product", "the polynomial"], result.is_equal, result.backward_error);
}

fn scatter<'a>(document: &mut Document<'a>, result: &NearFactorization, working: &'a NearWorking) {
    let factors = if result.unsplit.is_empty() { &result.factors } else { &result.unsplit };
    let repeated = factors.iter().zip(&working.scatter).filter(|(factor, _)| factor.multiplicity > 1);
    if working.roots.is_empty() || repeated.clone().count() == 0 {
        return;
    }
    document.step("See why the roots alone will not do");
    let on_a_line = if result.variables.len() > 1 { ", with all variables but one fixed," } else { "" };
    document.say(&[
        "Noise splits a root of multiplicity ",
        "m",
        " into ",
        "m",
        " roots, at a distance near the ",
        "m",
        &format!(
            "th root of the noise. So the computed roots of the polynomial{on_a_line} lie in a ring round \
             each multiple root."
        ),
    ]);
    let row = |(factor, scatter): (&NearFactor, &WideFloat)| {
        let expected = working.noise.max(f64::EPSILON).powf(1.0 / f64::from(factor.multiplicity));
        vec![
            math(formula(factor)),
            text(factor.multiplicity),
            math(size(*scatter)),
            math(two_digits(expected)),
        ]
    };
    let rows = repeated.take(SHOWN_FACTORS).map(row);
    document.table(&["factor", "m", "radius of the ring", "mth root of the noise"], rows);
    let caption = "The computed roots of the polynomial as typed, each marked by its nearest factor.";
    let factors = factors.iter().map(formula).collect();
    document.figure(Figure::Roots { computed: &working.roots, exact: &working.exact, factors, caption });
}

fn distinct_factors(document: &mut Document, working: &NearWorking) {
    let Some((values, count)) = &working.steps.forms else { return };
    document.step("Count the factors");
    document.say(&[&format!(
        "Ruppert's matrix is built from the coefficients. It has one singular value of zero for each irreducible factor over the complex numbers. \
         Noise lifts those values from zero, but leaves a gap above them. Here {} below the gap.",
        counted(*count, "value") + if *count == 1 { " lies" } else { " lie" },
    )]);
    let values: Vec<_> =
        (1..).zip(values).map(|(rank, value)| (rank, *value, rank <= *count as u64)).collect();
    let caption = "The least singular values of Ruppert's matrix. Filled marks are taken for zero.";
    search::gap(document, ["place, from the smallest", "singular value"], &values, *count, caption);
}
