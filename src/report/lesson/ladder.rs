//! The steps of a recovery: the paper's, and the rungs above them.

use super::number as continued_fraction;
use super::splitting;
use super::tables::{factor_table, input_numbers};
use crate::algebraic::Over;
use crate::error::abridged;
use crate::number::{Int, WideFloat};
use crate::poly::{Notation, coefficient_name};
use crate::report::document::{Document, Figure, Tone, math, number, shortened, size, text};
use crate::report::messages::counted;
use crate::report::plain;
use crate::solve::trace::{
    Attempt, Explanation, Refinement, Rejection, RoundedTerm, SHOWN_INPUTS, SweepStop,
};
use crate::solve::{Extension, Factor, Method, Recovery};

const SHOWN_STEPS: usize = 12;

/// Appends the steps, numbered in the order in which they were taken.
pub(super) fn explain<'a>(document: &mut Document<'a>, result: &'a Recovery) {
    let Some(explanation) = &result.over_rationals().explanation else { return };
    let mut story =
        Story { document, result: result.over_rationals(), explanation, has_defined_margin: false };
    if let Some(extension) = result.extension.as_ref().filter(|extension| extension.is_of_norm) {
        story.norm(extension);
    }
    story.normalize();
    if !explanation.inputs.is_empty() {
        story.bound();
        story.round();
    }
    story.group();
    explanation.working.refinements.iter().for_each(|refinement| story.refine(refinement));
    story.search();
    story.multiply_back();
    result.extension.iter().for_each(|extension| story.extend(extension, result));
    story.sweep();
    // A whole number has no continued fraction to look at.
    if let Some((input, monomial, working)) =
        explanation.coefficient.as_ref().filter(|each| each.2.rows.len() > 1)
    {
        let term = explanation.polynomial.monomial_text(explanation.polynomial.primitive.layout, monomial);
        let term = coefficient_name(&term);
        document.heading(format!("A closer look: {term} in {}", explanation.inputs[*input].0));
        continued_fraction::working(document, working);
    }
}

struct Story<'d, 'a> {
    document: &'d mut Document<'a>,
    result: &'a Recovery,
    explanation: &'a Explanation,
    has_defined_margin: bool,
}

impl<'a> Story<'_, 'a> {
    fn factors(&self) -> &'a [Factor] {
        self.result.factors()
    }

    fn lcm(&self) -> String {
        number(&self.explanation.polynomial.primitive.leading_coefficient().clone().into())
    }

    fn norm(&mut self, Extension { field, .. }: &Extension) {
        self.document.step("Multiply by the conjugates");
        if field.degree() > 1 {
            let count = format!(
                ". The field has degree {0}, so the polynomial has {0} conjugates: one for each way",
                field.degree()
            );
            self.document.say(&[
                "The coefficients lie in ",
                &shortened(&field.to_string(), 100),
                &(count + " to put the field among the complex numbers."),
            ]);
        }
        let also = if self.explanation.inputs.is_empty() {
            ""
        } else {
            " Each approximation is multiplied by its conjugate too."
        };
        self.document.say(&[
            "The product of the conjugates, the norm, is rational. It is called ",
            "p",
            &format!(" below.{also}"),
        ]);
    }

    fn normalize(&mut self) {
        let polynomial = &self.explanation.polynomial;
        self.document.step("Make the polynomial monic");
        self.document.formula(&format!("p = {polynomial}"));
        let (terms, monic) = (counted(polynomial.primitive.len(), "term"), polynomial.monic().1);
        if monic == *polynomial {
            self.document.say(&[&format!("It has {terms}, and is monic already.")]);
        } else {
            self.document.say(&[&format!("It has {terms}. Divided by its leading coefficient, it is")]);
            self.document.formula(&monic.to_string());
        }
        if self.explanation.was_lifted == Some(true) {
            self.document.step("Find approximate factors");
            self.document.say(&[
                "On a line through the space of the variables, ",
                "p",
                " is a polynomial in one variable, which is factored exactly. Hensel lifting in \
                floating point then extends each of those factors off the line, one degree at \
                a time.",
            ]);
        }
    }

    fn bound(&mut self) {
        let (lcm, bound) =
            (format!("L = {}", self.lcm()), format!("N = {}", number(&self.result.bound.clone().into())));
        let allowed = &self.explanation.allowed_error;
        self.document.step("Bound the denominators");
        self.document.say(&[
            "The least common multiple of the monic polynomial's denominators is ",
            &lcm,
            ". By Gauss's lemma, every denominator in a monic factor divides it. With ",
            &bound,
            " as the bound on denominators, the paper's Algorithm 1 finds each coefficient whose error is below ",
            &match self.result.bound == Int::ONE {
                true => number(allowed),
                false => format!("1/(4*N*(N - 1)) = {}", number(allowed)),
            },
            ", or in decimals ",
            &size(allowed.to_float()),
            ".",
        ]);
    }

    fn round(&mut self) {
        let Explanation { inputs, working, .. } = self.explanation;
        self.document.step("Turn each coefficient into a fraction");
        for (index, (name, given)) in inputs.iter().enumerate().take(SHOWN_INPUTS) {
            self.document.say(&[&format!("{name}: "), &shortened(given, 300)]);
            let attempts: Vec<&Attempt> =
                working.attempts.iter().filter(|attempt| attempt.input == index).collect();
            let rejected = attempts.iter().filter_map(|attempt| Some((attempt, attempt.rejection.as_ref()?)));
            let rows = rejected
                .map(|(attempt, cause)| vec![text(rounding_name(attempt)), text(why(attempt, cause))]);
            self.document.table(&["method", "why it fails"], rows);
            match attempts.last() {
                Some(attempt) if attempt.rejection.is_none() => self.coefficients(attempt),
                Some(_) => {}
                None => self.document.say(&[
                    "Alone, it cannot be a rational factor: either it has complex coefficients, or its leading term \
                     does not divide that of ",
                    "p",
                    ".",
                ]),
            }
        }
        if inputs.len() > SHOWN_INPUTS {
            self.document.say(&[&format!("The other {} are treated alike.", inputs.len() - SHOWN_INPUTS)]);
        }
    }

    fn coefficients(&mut self, attempt: &Attempt) {
        let Explanation { polynomial, allowed_error, .. } = self.explanation;
        let is_first = !std::mem::replace(&mut self.has_defined_margin, true);
        let margin = if is_first {
            " The margin is the error that Algorithm 1 allows, divided by the actual error. Above 1, that algorithm is sure to succeed."
        } else {
            ""
        };
        self.document
            .say(&[&format!("It is divided by its leading coefficient, and the method `{}` turns each number into a fraction.{margin}", rounding_name(attempt))]);
        let row = |row @ RoundedTerm { monomial, value, fraction, error }: &RoundedTerm| {
            let margin = row.margin(allowed_error).map_or_else(|| text("exact"), |margin| math(size(margin)));
            let term = polynomial.monomial_text(polynomial.primitive.layout, monomial);
            vec![
                math(shortened(&term, 30)),
                math(value.to_float().to_decimal(15)),
                math(number(fraction)),
                math(size(*error)),
                margin,
            ]
        };
        self.document.table(&["term", "value", "fraction", "error", "margin"], attempt.rows.iter().map(row));
        if attempt.terms > attempt.rows.len() {
            self.document
                .say(&[&format!("Not shown: {}.", counted(attempt.terms - attempt.rows.len(), "more term"))]);
        }
    }

    fn refine(&mut self, refinement: &'a Refinement) {
        let name = |(inputs, multiplicity): &(Vec<usize>, u32)| {
            let name = &self.explanation.inputs[inputs[0]].0;
            if *multiplicity == 1 { name.clone() } else { format!("{name} to the power {multiplicity}") }
        };
        let names = abridged(&refinement.factors.iter().map(name).collect::<Vec<_>>().join(", "), 120);
        let rest = if refinement.has_missing_factor { "a factor that was left out" } else { "a constant" };
        self.document.step("Refine against the polynomial");
        self.document.say(&[&format!(
            "The digits given do not settle the fractions, but the polynomial does. \
                Gauss-Newton adjusts {} in the product of {names} and {rest}. Each residual is \
                computed exactly, and each correction in floating point.",
            counted(refinement.unknowns, "coefficient"),
        )]);
        let steps = refinement
            .residuals
            .iter()
            .zip(1..)
            .filter(|(_, step)| *step < SHOWN_STEPS || *step == refinement.residuals.len());
        let row = |(residual, step): (&f64, usize)| {
            vec![text(step), math(size(WideFloat::polar(residual * std::f64::consts::LOG2_10, 0.0)))]
        };
        if refinement.residuals.len() > 1 {
            self.document.table(&["step", "relative residual before it"], steps.map(row));
        }
        if refinement.residuals.len() > 1 && refinement.recovered > 0 {
            let points = refinement
                .residuals
                .iter()
                .zip(1..)
                .map(|(&residual, step)| (f64::from(step), residual, true));
            let caption = "The residual before each step. The correct digits double at first, and then \
                           grow by about ten a step.";
            self.document.figure(Figure::Series {
                points: points.collect(),
                titles: ["Newton step", "relative residual"],
                caption,
            });
        }
        self.document.say(&[&match refinement.recovered {
            0 => "This leads to no exact factor: either the steps stop improving, or they lead to numbers that are not fractions.".into(),
            count => format!("After the last step, rounding gives {}.", counted(count, "exact factor")),
        }]);
    }

    fn group(&mut self) {
        if self.explanation.working.grouped > 0 {
            self.document.step("Group the roots by their values");
            self.document.say(&[
                "Newton's method on ",
                "p",
                " gives each irrational root more digits. The sum of one factor's roots, times ",
                "L",
                ", is a whole number, which shows the groups. Each group is multiplied out, rounded, and \
                 confirmed by exact division.",
            ]);
            self.sources(Method::Grouped);
        }
    }

    fn sources(&mut self, method: Method) {
        for factor in self
            .factors()
            .iter()
            .filter(|factor| factor.method == method && !factor.from.is_empty())
            .take(SHOWN_INPUTS)
        {
            let from = input_numbers(factor, 120);
            self.document.say(&[
                &format!("From {} {from}: ", if factor.from.len() == 1 { "input" } else { "inputs" }),
                &shortened(&factor.polynomial.to_string(), 120),
                ".",
            ]);
        }
    }

    fn search(&mut self) {
        let Explanation { working, was_lifted, roots, .. } = self.explanation;
        if *was_lifted == Some(false) {
            self.document.step("Search exactly");
            self.document.say(&[
                "Floating point has no part in this answer. The polynomial is factored modulo a prime, and the factors are lifted to \
                the integers, which also proves them irreducible over Q. With several variables, all but one \
                are first replaced by numbers, and brought back afterwards.",
            ]);
        }
        if let Some(count) = working.searched {
            self.document.step("Group what is not rational alone");
            self.document.say(&[&format!(
                "What is left of the polynomial is factored modulo a prime, into {}. Each \
                remaining input goes to the factor on which its roots lie.",
                counted(count, "irreducible factor"),
            )]);
            self.sources(Method::Modular);
        }
        if !roots.is_empty() {
            self.document.figure(Figure::Roots {
                computed: roots,
                exact: &[],
                factors: self.factors().iter().map(|factor| factor.polynomial.to_string()).collect(),
                caption: "The roots of the approximations, each in the colour of its exact factor.",
            });
        }
    }

    fn multiply_back(&mut self) {
        self.document.step("Multiply back and compare");
        match &self.result.outcome {
            Ok(verified) => {
                factor_table(self.document, verified.factors());
                self.document.say(&["In exact arithmetic,"]);
                self.document.formula(&format!(
                    "{} = {}",
                    shortened(&plain::product(verified, Notation::PROSE), 140),
                    shortened(&self.explanation.polynomial.to_string(), 140)
                ));
                self.document.say(&[
                    "which is ",
                    "p",
                    " in every term. This comparison is the proof; nothing before it has to be trusted.",
                ]);
            }
            Err(failure) => {
                self.document.say(&[&format!("This is where it breaks: {}.", failure.reason)]);
                let rows = failure.mismatch.iter().map(|each| {
                    let cells = [shortened(&each.term, 30), number(&each.expected), number(&each.found)];
                    (Tone::Bad, cells.map(math).into())
                });
                self.document.toned_table(&["first term that differs", "in p", "in the product"], rows);
            }
        }
    }

    fn extend(&mut self, extension: &Extension, result: &Recovery) {
        let Ok(verified) = &result.outcome else { return };
        if extension.is_of_norm {
            self.document.step("Take the part that divides");
            self.document.say(&[
                "Each of those factors is a product of conjugates. A greatest common divisor with the polynomial, \
                 computed in the field, is the part of it that the polynomial has.",
            ]);
            self.document.say(&[&format!("Such a part may still split. {}", splitting::BY_NORM)]);
            self.document.say(&["The factors are then multiplied back exactly, in the field."]);
        }
        if extension.over != Over::Rationals || !extension.is_of_norm {
            self.document.step(&format!("Split the factors over {}", extension.name()));
            splitting::explain(self.document, extension.over, &extension.steps);
        }
        factor_table(self.document, verified.factors());
    }

    fn sweep(&mut self) {
        let stops = &self.explanation.sweep;
        // Where every number of digits fares alike, there is nothing to compare.
        if stops.iter().all(|stop| stop.method == stops[0].method) {
            return;
        }
        self.document.heading("How many digits does it take?");
        self.document.say(&[
            "The same problem, solved again with the factors given to other numbers of significant digits:",
        ]);
        let row = |run: &[SweepStop]| {
            let (first, last) = (run[0].digits, run[run.len() - 1].digits);
            let digits = if first == last { first.to_string() } else { format!("{first} to {last}") };
            vec![text(digits), text(run[0].method.map_or("none", Method::name))]
        };
        self.document.table(
            &["digits", "simplest method that succeeds"],
            stops.chunk_by(|a, b| a.method == b.method).map(row),
        );
        self.document.figure(Figure::Sweep(stops));
    }
}

fn rounding_name(attempt: &Attempt) -> String {
    let name = attempt.name;
    if attempt.skipped == 0 {
        name.into()
    } else {
        format!("{name}, without {}", counted(attempt.skipped, "noise term"))
    }
}

fn why(attempt: &Attempt, rejection: &Rejection) -> String {
    match (rejection, attempt.rows.last()) {
        (Rejection::Denominator, Some(RoundedTerm { value, fraction, .. })) => {
            format!(
                "{} gives {}, whose denominator does not divide L",
                value.to_float().to_decimal(6),
                number(fraction)
            )
        }
        (Rejection::Far, _) => "the result is too far from the approximation".into(),
        (Rejection::Remainder, _) => "dividing p by the result leaves a remainder".into(),
        _ => "the result fails a quick test for a divisor of p".into(),
    }
}
