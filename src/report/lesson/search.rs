//! The steps of a search within noise, which a polynomial and a quotient both take.

use super::tables::SHOWN_FACTORS;
use crate::number::WideFloat;
use crate::report::document::{Document, Figure, Tone, math, shortened, size, text};
use crate::report::messages::odds;
use crate::solve::{NearWorking, NoiseShape};

/// On each side of a gap.
const SHOWN_VALUES: usize = 4;

pub(super) fn two_digits(value: f64) -> String {
    size(WideFloat::from(value))
}

/// The input, unless the report has shown it as it was read.
pub(super) fn input(document: &mut Document, noun: &str, working: &NearWorking, is_shown: bool) {
    if !is_shown {
        document.say(&[&format!("The {noun} that was given is")]);
        document.formula(&working.input);
    }
}

pub(super) fn noise(document: &mut Document, working: &NearWorking) {
    document.step("Estimate the noise");
    let Some((shape, level)) = working.hypothesis else {
        return document
            .say(&["Nothing simpler fits the digits well enough, so the coefficients are taken as typed."]);
    };
    let is_derived = !working.steps.entries.is_empty() || !working.steps.clusters.is_empty();
    let each = if is_derived { "Each number that was given" } else { "Each coefficient" };
    let shape = match shape {
        NoiseShape::Printed => &match working.stated_digits {
            Some(digits) => format!("{each} is taken as rounded to the {digits} digits that were stated."),
            None => format!("{each} is taken as rounded to as many digits as the longest decimals have."),
        },
        NoiseShape::Uniform => "Every coefficient is taken to have an error of the same size.",
        NoiseShape::Outline => {
            "Each coefficient is taken to have an error in proportion to the sizes of the coefficients near it."
        }
        NoiseShape::OwnDigits => "Each coefficient is taken as rounded to its own last digit.",
    };
    let level = match level {
        ..2.0 => String::new(),
        level => format!(
            " The answer fits only with errors {} times what rounding alone would leave.",
            two_digits(level)
        ),
    };
    let noise = two_digits(working.noise);
    let whole = if is_derived { "those numbers" } else { "the coefficients" };
    document.say(&[&format!("{shape}{level} In all, the noise is {noise} times the size of {whole}.")]);
}

/// `equation` is text and formulas in turn. `outcomes` say what a gap means, and what the lack of one does.
pub(super) fn degrees(
    document: &mut Document,
    working: &NearWorking,
    title: &str,
    equation: &[&str],
    outcomes: [&str; 2],
) {
    let Some((levels, degree)) = working.steps.distinct.as_ref().filter(|each| !each.0.is_empty()) else {
        return;
    };
    let outcome = match levels.iter().any(|level| level.0 == *degree) {
        true => format!("It drops sharply at degree {degree}, and {}.", outcomes[0]),
        false => format!("It never drops sharply, so there is {}.", outcomes[1]),
    };
    document.step(title);
    document.say(equation);
    document.say(&[&format!(
        "The equation is linear in the unknown coefficients, and its least singular value tells how nearly it can \
         be solved. On the scale used here, the rounding of the input is about 1. {outcome}"
    )]);
    let values: Vec<_> = levels.iter().map(|&(each, value)| (each, value, each >= *degree)).collect();
    let caption = "The least singular value for each degree of v. Filled marks are taken for zero.";
    let after = levels.partition_point(|level| level.0 < *degree);
    gap(document, ["degree of v", "least singular value"], &values, after, caption);
}

/// Singular values, each with its place and whether it is taken for zero. The gap ends at the index `after`.
pub(super) fn gap(
    document: &mut Document,
    titles: [&'static str; 2],
    values: &[(u64, f64, bool)],
    after: usize,
    caption: &'static str,
) {
    let row = |&(place, value, is_null): &(u64, f64, bool)| {
        (if is_null { Tone::Good } else { Tone::Neutral }, vec![text(place), math(two_digits(value))])
    };
    let shown = values.iter().take(after + SHOWN_VALUES).skip(after.saturating_sub(SHOWN_VALUES));
    document.toned_table(&titles, shown.map(row));
    let points = values.iter().map(|&(place, value, is_null)| (place as f64, value.log10(), is_null));
    document.figure(Figure::Series { points: points.collect(), titles, caption });
}

pub(super) fn newton(document: &mut Document, working: &NearWorking) {
    let history = &working.steps.newton;
    if history.len() < 2 {
        return;
    }
    document.step("Fit the factors");
    document.say(&["With the degrees and the multiplicities held fixed, the factors are well determined. \
        Gauss-Newton steps bring their product to the polynomial. The residual is the distance between the two, \
        on a scale where the rounding of the input is about 1. It stops falling near the level of the noise."]);
    let titles = ["steps taken", "residual"];
    document.table(
        &titles,
        history.iter().zip(0..).map(|(residual, step)| vec![text(step), math(two_digits(*residual))]),
    );
    // One step makes no curve.
    if history.len() > 2 {
        let points =
            history.iter().zip(0..).map(|(residual, step)| (f64::from(step), residual.log10(), true));
        let caption = "The residual after each of Newton's steps.";
        document.figure(Figure::Series { points: points.collect(), titles, caption });
    }
}

pub(super) fn rounding(document: &mut Document, working: &NearWorking) {
    if working.roundings.is_empty() || !working.steps.entries.is_empty() {
        return;
    }
    document.step("Make the factors exact");
    document.say(&[
        "The coefficients of a factor share one denominator, which lattice reduction finds. With only \
        the digits needed, random numbers would fit such fractions once in 1,000, and with more digits it is usually far rarer. Once a factor is exact, \
        the others can be fitted more accurately.",
    ]);
    if working.roundings.iter().any(|each| each.is_algebraic) {
        document.say(&[
            "Where no fractions fit, lattice reduction writes each coefficient in the basis of a number field, such as ",
            "1",
            " and ",
            "sqrt(2)",
            ". The field is a usual one, or comes from the shortest polynomial that has a coefficient for a root. \
            Each coefficient must be evidence by itself, so the chance is that of the weakest.",
        ]);
    }
    let rows = working.roundings.iter().take(SHOWN_FACTORS).map(|each| {
        let [given, needed] =
            [each.digits_given, each.digits_needed].map(|digits| text(format!("{digits:.1}")));
        vec![
            math(shortened(&each.product.in_radicals().to_string(), 50)),
            given,
            needed,
            text(format!("1 in {}", odds(each.chance))),
        ]
    });
    document.table(&["rounded to", "digits given", "digits needed", "chance"], rows);
}

pub(super) fn distance(document: &mut Document, [product, input]: [&str; 2], is_equal: bool, error: f64) {
    document.say(&[&match is_equal {
        true => format!("In exact arithmetic, {product} equals {input} as it was typed."),
        false => format!(
            "In exact arithmetic, {product} differs from {input} by a relative error of {}.",
            two_digits(error)
        ),
    }]);
}
