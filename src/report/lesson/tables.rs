//! The tables that several reports have.

use crate::algebraic::Generator;
use crate::error::abridged;
use crate::report::document::{Document, Span, math, shortened, text};
use crate::report::plain::named;
use crate::solve::Factor;

pub(super) const SHOWN_FACTORS: usize = 20;

pub(super) fn yes_or_no(is_so: bool) -> Span {
    text(if is_so { "yes" } else { "no" })
}

pub(super) fn irreducibility(factor: &Factor) -> Span {
    factor.irreducible.map_or(text("unknown"), yes_or_no)
}

/// The inputs behind `factor`, in at most `width` characters.
pub(super) fn input_numbers(factor: &Factor, width: usize) -> String {
    abridged(&factor.from.iter().map(usize::to_string).collect::<Vec<_>>().join(", "), width)
}

pub(super) fn factor_table(document: &mut Document, factors: &[Factor]) {
    let row = |factor: &Factor| {
        vec![
            math(shortened(&factor.polynomial.in_radicals().to_string(), 60)),
            text(factor.multiplicity),
            text(factor.method.name()),
            text(input_numbers(factor, 24)),
            irreducibility(factor),
        ]
    };
    let rows = factors.iter().take(SHOWN_FACTORS).map(row);
    document.table(&["factor", "power", "method", "from input", "irreducible"], rows);
    document.more(factors.len(), SHOWN_FACTORS);
}

pub(super) fn generator_table(document: &mut Document, generators: &[Generator]) {
    let generators: Vec<&Generator> = named(generators).collect();
    let is_conjugate =
        |a: &&Generator, b: &&Generator| a.minimal_polynomial.primitive == b.minimal_polynomial.primitive;
    for conjugates in generators.chunk_by(is_conjugate) {
        let (first, last) = (&*conjugates[0].name, &*conjugates[conjugates.len() - 1].name);
        let subject = match conjugates.len() {
            1 => vec!["", first, " is a root of "],
            count => vec!["", first, if count == 2 { " and " } else { " to " }, last, " are roots of "],
        };
        let minimal = conjugates[0].minimal_polynomial.to_string().replace(first, "t");
        document
            .say(&[subject, vec![&minimal, ". Each disc is proved to hold just one of its roots."]].concat());
        let row = |each: &&Generator| vec![math(&each.name), math(&each.value), math(&each.radius)];
        document.table(&["name", "center", "radius"], conjugates.iter().map(row));
    }
}
