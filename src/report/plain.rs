//! The bare answer, in the form that other programs read back.

use std::fmt;

use crate::algebraic::Generator;
use crate::number::{Fraction, Literal};
use crate::poly::{Notation, Polynomial, complex_text, decimal_text, write_complex, write_product};
use crate::solve::{
    Arrangement, Cancellation, Certainty, Factorization, Floating, Fractions, Identified, IdentifiedNumber,
    NearFactorization, PartialFractions, Rationalized, Recovery,
};
use crate::syntax::greek_letter;

pub(crate) fn product(factorization: &Factorization, notation: Notation) -> String {
    let mut text = String::new();
    write_factorization(factorization, &mut text, notation);
    text
}

fn write_factorization(factorization: &Factorization, out: &mut String, notation: Notation) {
    let (constant, factors) = factorization.written(notation);
    let factors = factors.map(|(polynomial, factor)| {
        (factor.poly(), factor.multiplicity, move |out: &mut String| polynomial.write_to(out))
    });
    write_product(out, |out| out.push_str(&constant), factors);
}

pub(crate) fn near(result: &NearFactorization, out: &mut String, notation: Notation) {
    if result.failure.is_none() {
        write_answer(&result.product(notation), &result.variables, &result.generators, out);
    }
}

pub(crate) fn quotient(result: &Cancellation, out: &mut String, notation: Notation) {
    write_answer(&result.text(notation), result.common().polynomial.unknowns(), &result.generators, out);
}

pub(crate) fn apart(result: &PartialFractions, out: &mut String, notation: Notation) {
    write_answer(&result.text(notation), result.variables(), &result.generators, out);
}

fn write_answer(formula: &str, variables: &[String], generators: &[Generator], out: &mut String) {
    let start = out.len();
    out.push_str(formula);
    protect_names(out, start, variables);
    out.push('\n');
    write_generators(generators, out);
}

/// In a text with no `*`, a long name would be read back as a product of letters.
fn protect_names(out: &mut String, start: usize, variables: &[String]) {
    let is_doubtful = |name: &String| {
        let stem = name.trim_end_matches(|c: char| c.is_ascii_digit() || c == '_');
        stem.chars().count() > 1 && greek_letter(stem).is_none()
            || stem != name && variables.iter().any(|other| other == stem)
    };
    if variables.iter().any(is_doubtful) && !out[start..].contains('*') {
        out.insert_str(start + usize::from(out[start..].starts_with('-')), "1*");
    }
}

pub(crate) fn recovery(result: &Recovery, out: &mut String, notation: Notation) {
    let Ok(factorization) = &result.outcome else { return };
    if let Some(floating) = &result.floating {
        return approximate_problem(floating, factorization, out);
    }
    let start = out.len();
    write_factorization(factorization, out, notation);
    protect_names(out, start, factorization.variables());
    out.push('\n');
    write_generators(factorization.generators(), out);
}

/// Those that a text names. The others are written in square roots.
pub(crate) fn named(generators: &[Generator]) -> impl Iterator<Item = &Generator> {
    generators.iter().filter(|generator| generator.radicals.is_none())
}

/// One line for each.
pub(crate) fn write_generators(generators: &[Generator], out: &mut String) {
    for Generator { name, minimal_polynomial, value, .. } in named(generators) {
        out.push_str(&format!("where {name} ~ {value} is a root of {minimal_polynomial}\n"));
    }
}

/// A number that was not identified stays a decimal.
pub(crate) fn identified(result: &Identified, notation: Notation) -> String {
    let notation = Notation { is_integer: false, ..notation };
    let text = |number: &IdentifiedNumber| {
        number
            .exact
            .as_ref()
            .map_or_else(|| number.input.clone(), |exact| exact.in_notation(notation).to_string())
    };
    let mut out = String::new();
    match (&result.arrangement, result.polynomial()) {
        (_, Some(polynomial)) => write_polynomial(&polynomial.in_notation(notation), &mut out),
        (Arrangement::Array(shape), _) => {
            write_array(shape, result.numbers(), &|number, out| out.push_str(&text(number)), &mut out)
        }
        (Arrangement::Expression(template), _) => {
            out = template.filled(result.numbers().iter().map(|own| own.exact.is_some().then(|| text(own))))
        }
        (Arrangement::Number, _) if result.certainty() != Certainty::None => out = text(&result.numbers()[0]),
        _ => out.push_str("none"),
    }
    out
}

impl fmt::Display for Identified {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&identified(self, Notation::default()))
    }
}

/// The polynomial and its floating-point factors, as a problem file.
pub(crate) fn approximate_problem(floating: &Floating, factorization: &Factorization, out: &mut String) {
    out.push_str("p = ");
    write_polynomial(floating.polynomial.in_radicals(), out);
    out.push('\n');
    let is_used = |own: &&Generator| floating.polynomial.numbers().contains(&own.name);
    write_generators(&Vec::from_iter(factorization.generators().iter().filter(is_used).cloned()), out);
    if floating.factors.is_empty() {
        out.push_str(&format!("c = {}\n", floating.polynomial.in_radicals()));
    }
    for (((decimals, was_computed), factor), number) in
        floating.factors.iter().zip(factorization.factors()).zip(1..)
    {
        let mut text = decimal_text(factorization.variables(), decimals);
        if factor.multiplicity > 1 {
            text = format!("({text})^{}", factor.multiplicity);
        }
        let origin = if *was_computed { "lifted in floating point" } else { "rounded from the exact factor" };
        out.push_str(&format!("g{number} = {text}  # {origin}\n"));
    }
}

fn write_polynomial(polynomial: &Polynomial, out: &mut String) {
    let start = out.len();
    polynomial.write_to(out);
    protect_names(out, start, polynomial.unknowns());
}

pub(crate) fn value(result: &Rationalized) -> String {
    let mut text = String::new();
    write_value(result, &mut text);
    text
}

#[inline]
pub(crate) fn write_value(result: &Rationalized, out: &mut String) {
    match result.found() {
        None => out.push_str("none"),
        Some(Fractions::Number(number)) => number.write_to(out),
        Some(Fractions::Array(shape, numbers)) => write_array(shape, numbers, &Fraction::write_to, out),
        Some(Fractions::ComplexArray(shape, numbers)) => {
            let text = |parts: &[Fraction; 2]| {
                complex_text(&parts.clone().map(|part| Literal::from_fraction(part, 0)), "I")
            };
            write_array(shape, numbers, &|parts, out| out.push_str(&text(parts)), out);
        }
        Some(Fractions::Expression(..)) => out.extend(result.expression()),
        Some(Fractions::Algebraic(shape, entries)) => write_array(shape, entries, &write_polynomial, out),
        Some(Fractions::Polynomial(variables, poly)) => {
            let start = out.len();
            write_complex(out, variables, poly);
            protect_names(out, start, variables);
        }
    }
}

fn write_array<T>(shape: &[usize], numbers: &[T], write: &dyn Fn(&T, &mut String), out: &mut String) {
    let Some((&length, inner)) = shape.split_first() else { return write(&numbers[0], out) };
    let size = numbers.len() / length.max(1);
    out.push('[');
    for index in 0..length {
        out.push_str(if index == 0 { "" } else { ", " });
        write_array(inner, &numbers[index * size..][..size], write, out);
    }
    out.push(']');
}

impl fmt::Display for Factorization {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&product(self, Notation::default()))
    }
}
