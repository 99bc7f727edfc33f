//! The bare answer, in the form that other programs read back.

use std::fmt;

use crate::number::Fraction;
use crate::poly::{Poly, Polynomial, decimal_text, write_product, write_terms};
use crate::solve::{
    Cancellation, Factorization, Floating, Fractions, NearFactorization, Rationalized, Recovery,
};
use crate::syntax::greek_letter;

pub(crate) fn product(factorization: &Factorization, integer: bool) -> String {
    let mut text = String::new();
    write_factorization(factorization, &mut text, integer);
    text
}

fn write_factorization(factorization: &Factorization, out: &mut String, integer: bool) {
    let (constant, factors) = factorization.written(integer);
    let factors = factors.map(|(polynomial, factor)| {
        (factor.poly(), factor.multiplicity, move |out: &mut String| polynomial.write_to(out))
    });
    write_product(out, |out| constant.write_to(out), factors);
}

pub(crate) fn near(result: &NearFactorization, out: &mut String, integer: bool) {
    if result.failure.is_none() {
        let start = out.len();
        out.push_str(&result.product(integer));
        protect_names(out, start, &result.variables);
        out.push('\n');
    }
}

pub(crate) fn quotient(result: &Cancellation, out: &mut String, integer: bool) {
    let start = out.len();
    out.push_str(&result.text(integer));
    protect_names(out, start, result.common().polynomial.variables());
    out.push('\n');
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

pub(crate) fn recovery(result: &Recovery, out: &mut String, integer: bool) {
    let Ok(factorization) = &result.outcome else { return };
    if let Some(floating) = &result.floating {
        return approximate_problem(floating, factorization, out);
    }
    let start = out.len();
    write_factorization(factorization, out, integer);
    protect_names(out, start, factorization.variables());
    out.push('\n');
}

/// The polynomial and its floating-point factors, as a problem file.
pub(crate) fn approximate_problem(floating: &Floating, factorization: &Factorization, out: &mut String) {
    out.push_str("p = ");
    write_polynomial(&floating.polynomial, out);
    out.push('\n');
    if floating.factors.is_empty() {
        out.push_str(&format!("c = {}\n", floating.polynomial));
    }
    for (((decimals, was_computed), factor), number) in
        floating.factors.iter().zip(factorization.factors()).zip(1..)
    {
        let mut text = decimal_text(factorization.variables(), decimals.layout, &decimals.terms);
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
    protect_names(out, start, polynomial.variables());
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
        Some(Fractions::Array(shape, numbers)) => write_array(shape, numbers, out),
        Some(Fractions::Polynomial(variables, Poly { layout, terms })) => {
            let start = out.len();
            write_terms(
                out,
                variables,
                *layout,
                terms.iter().map(|(monomial, value)| (monomial, value.clone())),
            );
            protect_names(out, start, variables);
        }
    }
}

fn write_array(shape: &[usize], numbers: &[Fraction], out: &mut String) {
    let Some((&length, inner)) = shape.split_first() else { return numbers[0].write_to(out) };
    let size = numbers.len() / length.max(1);
    out.push('[');
    for index in 0..length {
        out.push_str(if index == 0 { "" } else { ", " });
        write_array(inner, &numbers[index * size..][..size], out);
    }
    out.push(']');
}

impl fmt::Display for Factorization {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&product(self, false))
    }
}
