//! The report on a near factorization: the answer, and how the digits led to it.

use super::algebraic::{generator_table, splitting};
use crate::algebraic::Over;
use crate::number::WideFloat;
use crate::report::document::{Block, Document, Figure, Tone, math, shortened, size, text};
use crate::report::messages::{self, counted, odds};
use crate::report::style::Style;
use crate::solve::{ComplexRoute, NearFactor, NearFactorization, NearWorking, NoiseShape};

const SHOWN_FACTORS: usize = 20;
/// On each side of a gap.
const SHOWN_VALUES: usize = 4;

pub(crate) fn document(result: &NearFactorization, style: Style) -> Document<'_> {
    let tone = Tone::of(result.status());
    let mut document =
        Document::new("Factors of an inexact polynomial", tone, messages::near_verdict(result));
    match (&result.failure, &result.working) {
        (Some(_), _) => document.say(&[&format!("What would help: {}.", messages::NEAR_HELP)]),
        (None, Some(_)) => document.formula(&result.product(style.integer)),
        (None, None) => document.blocks.push(Block::Formula(result.product(style.integer))),
    }
    generator_table(&mut document, &result.generators);
    document.notes(result.notes(), style);
    if let Some(polynomial) = &result.as_read {
        document.say(&["The polynomial used is ", &shortened(polynomial, 200), "."]);
    }
    match &result.working {
        _ if result.failure.is_some() => {}
        Some(working) => tell(&mut document, result, working),
        None => factor_table(&mut document, result),
    }
    document
}

fn formula(factor: &NearFactor) -> String {
    shortened(&factor.text(false), 60)
}

fn two_digits(value: f64) -> String {
    size(WideFloat::from(value))
}

fn factor_table(document: &mut Document, result: &NearFactorization) {
    let row = |factor: &NearFactor| {
        let exact = if factor.is_exact() { "yes" } else { "no" };
        (
            Tone::Neutral,
            vec![math(formula(factor)), text(factor.multiplicity), text(exact), text(factor.method.name())],
        )
    };
    if !result.factors.is_empty() {
        document.table(
            &["factor", "power", "exact", "method"],
            result.factors.iter().take(SHOWN_FACTORS).map(row),
        );
    }
    if result.factors.len() > SHOWN_FACTORS {
        document.say(&[&format!("And {} more.", result.factors.len() - SHOWN_FACTORS)]);
    }
}

fn tell<'a>(document: &mut Document<'a>, result: &'a NearFactorization, working: &'a NearWorking) {
    let mut lesson = SearchLesson::new(document, working);
    match working.route {
        Some(route) => lesson.complex(route),
        None => lesson.noise(),
    }
    if working.steps.is_second_opinion {
        lesson.document.say(&[
            "These digits are enough to round the polynomial itself and factor it exactly, which is how the answer was \
             found. The steps below need fewer digits, and reach the same factors.",
        ]);
    }
    lesson.scatter(result);
    lesson.degrees(
        "Find the repeated factors",
        "The equation v p' = w p can be solved once the degree of v is that of the distinct factors together.",
        ["the residues of w/v there are the multiplicities", "no repeated factor"],
    );
    lesson.distinct_factors();
    lesson.newton();
    lesson.rounding();
    if !result.factors.iter().all(NearFactor::is_exact) {
        lesson.step("Leave the rest in decimals");
        lesson.document.say(&["No fractions fit the other factors so well that random digits would do it less than once in 1,000."]);
    }
    if result.over != Over::Rationals {
        lesson.step(&format!("Split the exact factors over {}", result.over.name()));
        splitting(lesson.document, result.over, &working.splits);
    }
    lesson.step("Multiply back");
    factor_table(lesson.document, result);
    lesson.distance("the product", "the polynomial", result.is_equal, result.backward_error);
}

/// The steps of a search within noise, which a quotient takes too.
pub(super) struct SearchLesson<'d, 'a> {
    pub(super) document: &'d mut Document<'a>,
    working: &'a NearWorking,
    steps: usize,
}

impl<'d, 'a> SearchLesson<'d, 'a> {
    pub(super) fn new(document: &'d mut Document<'a>, working: &'a NearWorking) -> Self {
        Self { document, working, steps: 0 }
    }

    pub(super) fn step(&mut self, title: &str) {
        self.steps += 1;
        self.document.heading(format!("{}. {title}", self.steps));
    }

    pub(super) fn noise(&mut self) {
        self.step("Estimate the noise");
        let shape = match self.working.steps.shape {
            None => {
                return self
                    .document
                    .say(&["No digit had to be rounded, so the coefficients are taken as typed."]);
            }
            Some(NoiseShape::Printed) => {
                "Each coefficient is taken as rounded to the digits of the longest ones."
            }
            Some(NoiseShape::Uniform) => "Every coefficient is taken to have an error of the same size.",
            Some(NoiseShape::Outline) => "Each error is taken to be in step with the coefficients around it.",
            Some(NoiseShape::OwnDigits) => "Each coefficient is taken as rounded to its own last digit.",
        };
        let level = match self.working.steps.level {
            ..2.0 => String::new(),
            level => format!(
                " The answer fits only with errors {} times what rounding alone would leave.",
                two_digits(level)
            ),
        };
        let noise = two_digits(self.working.noise);
        self.document
            .say(&[&format!("{shape}{level} In all, the noise is {noise} of the polynomial's norm.")]);
    }

    pub(super) fn complex(&mut self, route: ComplexRoute) {
        let (title, how) = match route {
            ComplexRoute::AsTyped => {
                ("Take the digits as typed", "Every number is taken as typed, and the arithmetic is exact.")
            }
            ComplexRoute::Rounded => (
                "Round the coefficients",
                "Their real and imaginary parts share one denominator, which lattice reduction finds. From there on the arithmetic is exact.",
            ),
            ComplexRoute::Norm => (
                "Multiply by the conjugate",
                "That product is real, and is factored within its noise. The derivatives of the polynomial at a root tell which half of each factor it has, and Gauss-Newton steps fit the halves that stay in decimals.",
            ),
            ComplexRoute::Paired => (
                "Pair the zeros with the poles",
                "The nearest pairs are a first common factor, which Gauss-Newton steps fit. The most pairs that fit within the noise are cancelled.",
            ),
            ComplexRoute::Undivided => (
                "Look for structure",
                "The digits support neither exact coefficients nor a repeated or common factor.",
            ),
        };
        self.step(title);
        let noise = format!(" The noise is {} of the norm.", two_digits(self.working.noise));
        self.document.say(&[&format!(
            "The coefficients are complex. {how}{}",
            if route == ComplexRoute::AsTyped { "" } else { &noise }
        )]);
    }

    fn scatter(&mut self, result: &NearFactorization) {
        let (factors, working) = (&result.factors, self.working);
        let repeated = factors.iter().zip(&working.scatter).filter(|(factor, _)| factor.multiplicity > 1);
        if working.roots.is_empty() || repeated.clone().count() == 0 {
            return;
        }
        self.step("See why the roots alone will not do");
        let on_a_line = if result.variables.len() > 1 { ", with all variables but one fixed," } else { "" };
        self.document.say(&[&format!(
            "Noise of size e splits a root of multiplicity m into m roots, at a distance near the m-th root of e. \
             So the computed roots of the polynomial{on_a_line} lie in a ring round each multiple root."
        )]);
        let row = |(factor, scatter): (&NearFactor, &WideFloat)| {
            let expected =
                two_digits(working.noise.max(f64::EPSILON).powf(1.0 / f64::from(factor.multiplicity)));
            (
                Tone::Neutral,
                vec![math(formula(factor)), text(factor.multiplicity), text(size(*scatter)), text(expected)],
            )
        };
        self.document.table(
            &["factor", "m", "farthest computed root", "m-th root of the noise"],
            repeated.take(SHOWN_FACTORS).map(row),
        );
        let caption = "The computed roots of the polynomial as typed, by the factor that each is nearest to.";
        self.document.figure(Figure::Roots(&working.roots, factors.iter().map(formula).collect(), caption));
    }

    /// `outcomes` say what a gap means, and what the lack of one does.
    pub(super) fn degrees(&mut self, title: &str, equation: &str, outcomes: [&str; 2]) {
        let Some((levels, degree)) =
            self.working.steps.distinct.as_ref().filter(|distinct| !distinct.0.is_empty())
        else {
            return;
        };
        self.step(title);
        let has_gap = levels.iter().any(|level| level.0 == *degree);
        let outcome = match has_gap {
            true => {
                format!("It falls at degree {degree}, and {}.", outcomes[0])
            }
            false => format!("It shows {}.", outcomes[1]),
        };
        self.document.say(&[&format!(
            "{equation} The least singular value of that linear system, in units of the rounding, tells how nearly. {outcome}"
        )]);
        let gap = levels.partition_point(|level| level.0 < *degree);
        let caption =
            "The least singular value for each degree of v. Filled marks are those from the gap on.";
        self.gap(
            &["degree of v", "least singular value"],
            levels.clone(),
            gap,
            |each| each >= *degree,
            caption,
        );
    }

    fn distinct_factors(&mut self) {
        let Some((values, count)) = &self.working.steps.forms else { return };
        self.step("Count the factors");
        self.document.say(&[&format!(
            "Ruppert's matrix has one null vector for each irreducible factor over the complex numbers. \
             Noise lifts those singular values from zero, but leaves a gap above them. Here {} below it.",
            counted(*count, "value") + if *count == 1 { " lies" } else { " lie" },
        )]);
        let caption = "The least singular values of Ruppert's matrix. Filled marks are taken for zero.";
        let values = (1..).zip(values.iter().copied()).collect();
        self.gap(
            &["rank from the least", "singular value"],
            values,
            *count,
            |rank| rank <= *count as u64,
            caption,
        );
    }

    /// The values on both sides of the index `gap`.
    fn gap(
        &mut self,
        header: &'static [&'static str],
        values: Vec<(u64, f64)>,
        gap: usize,
        is_null: impl Fn(u64) -> bool,
        caption: &'static str,
    ) {
        let row = |&(place, value): &(u64, f64)| {
            (
                if is_null(place) { Tone::Good } else { Tone::Neutral },
                vec![text(place), text(two_digits(value))],
            )
        };
        self.document.table(
            header,
            values.iter().take(gap + SHOWN_VALUES).skip(gap.saturating_sub(SHOWN_VALUES)).map(row),
        );
        let points =
            values.iter().map(|&(place, value)| (place as f64, value.log10(), is_null(place))).collect();
        self.document.figure(Figure::Series { points, titles: [header[0], header[1]], caption });
    }

    pub(super) fn newton(&mut self) {
        let history = &self.working.steps.newton;
        if history.len() < 2 {
            return;
        }
        self.step("Fit the factors");
        self.document.say(&[
            "With the degrees and the multiplicities held fixed, the factors are well determined. Gauss-Newton steps bring \
             their product to the polynomial. The residual is in units of the rounding, and stops at the noise.",
        ]);
        let rows = history
            .iter()
            .enumerate()
            .map(|(step, residual)| (Tone::Neutral, vec![text(step), text(two_digits(*residual))]));
        self.document.table(&["steps taken", "residual"], rows);
        let points = history
            .iter()
            .zip(0..)
            .map(|(residual, step)| (f64::from(step), residual.log10(), true))
            .collect();
        let caption = "The residual after each of Newton's steps.";
        self.document.figure(Figure::Series { points, titles: ["steps taken", "residual"], caption });
    }

    pub(super) fn rounding(&mut self) {
        let roundings = &self.working.roundings;
        if !roundings.is_empty() {
            self.step("Make the factors exact");
            self.document.say(&[
                "The coefficients of a factor share one denominator, which lattice reduction finds. The digits needed are \
                 those at which random ones would fit as well once in 1,000. Each factor found gives the others more digits.",
            ]);
            let rows = roundings.iter().take(SHOWN_FACTORS).map(|each| {
                let digits =
                    [each.digits_given, each.digits_needed].map(|digits| text(format!("{digits:.1}")));
                let product = math(shortened(&each.product.to_string(), 50));
                (
                    Tone::Neutral,
                    [product]
                        .into_iter()
                        .chain(digits)
                        .chain([text(format!("1 in {}", odds(each.chance)))])
                        .collect(),
                )
            });
            self.document.table(&["rounded to", "digits given", "digits needed", "chance"], rows);
        }
    }

    pub(super) fn distance(&mut self, product: &str, input: &str, is_equal: bool, error: f64) {
        self.document.say(&[&match is_equal {
            true => format!("In exact arithmetic, {product} as printed is {input} as typed."),
            false => format!(
                "In exact arithmetic, {product} as printed differs from {input} by {} of its norm.",
                two_digits(error)
            ),
        }]);
    }
}
