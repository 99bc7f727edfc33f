//! The plain output form of a polynomial: `x^2 - 5/8*x*y + 1/2`.

use super::{FieldPoly, Layout, Monomial, Poly};
use crate::error::abridged;
use crate::number::{Fraction, Literal};

/// The choices in writing factors.
#[derive(Clone, Copy, Default)]
pub(crate) struct Notation {
    /// Primitive factors in place of monic ones.
    pub(crate) is_integer: bool,
    /// Nested square roots in place of generators.
    pub(crate) has_radicals: bool,
}

impl Notation {
    /// For a sentence or a table.
    pub(crate) const PROSE: Self = Self { is_integer: false, has_radicals: true };
}

/// A coefficient that can be written after its sign.
pub(crate) trait Signed: Clone {
    fn is_negative(&self) -> bool;
    fn write_magnitude(&self, out: &mut String);
}

impl Signed for Fraction {
    fn is_negative(&self) -> bool {
        self.numerator.is_negative()
    }

    fn write_magnitude(&self, out: &mut String) {
        self.abs().write_to(out);
    }
}

impl Signed for Literal {
    fn is_negative(&self) -> bool {
        self.mantissa.is_negative()
    }

    fn write_magnitude(&self, out: &mut String) {
        out.push_str(self.to_string().trim_start_matches('-'));
    }
}

/// Writes a sum of terms with reduced, nonzero coefficients. The last `numbers` variables stand for numbers:
/// `x + (1 + sqrt(2))*y - 1/2 + I`.
pub(super) fn write_terms<'a>(
    out: &mut String,
    variables: &[String],
    numbers: usize,
    layout: Layout,
    terms: impl IntoIterator<Item = (&'a Monomial, Fraction)>,
) {
    SumWriter { start: out.len(), out, variables, layout }.sum(numbers, terms);
}

/// Writes a polynomial over Q or Q(i), part by part as it is held.
pub(crate) fn write_complex<C: Signed>(out: &mut String, variables: &[String], poly: &FieldPoly<C>) {
    let joined = (!poly.is_rational()).then(|| poly.with_generator());
    let Poly { layout, terms } = joined.as_ref().unwrap_or(poly.real());
    let terms = terms.iter().map(|(monomial, value)| (monomial, value.clone()));
    SumWriter { start: out.len(), out, variables: &with_unit(variables), layout: *layout }
        .sum(joined.is_some().into(), terms);
}

/// A sum of terms with the digits that their coefficients have.
pub(crate) fn decimal_text(variables: &[String], poly: &FieldPoly<Literal>) -> String {
    let mut text = String::new();
    write_complex(&mut text, variables, poly);
    text
}

/// `1.5 - 2*I`, from the real and the imaginary part.
pub(crate) fn complex_text(parts: &[Literal; 2], unit: &str) -> String {
    let parts = parts.clone().map(|part| Poly::constant(Layout::new(0, 0), part));
    decimal_text(&[], &FieldPoly::complex(parts)).replace('I', unit)
}

/// Writes a product such as `3*x*(x + 1)^2`. Each factor is its terms, which decide on brackets,
/// its multiplicity, and a function that writes its text.
pub(crate) fn write_product<'a>(
    out: &mut String,
    write_constant: impl FnOnce(&mut String),
    factors: impl ExactSizeIterator<Item = (&'a Poly, u32, impl FnOnce(&mut String))>,
) {
    let (start, count) = (out.len(), factors.len());
    write_constant(out);
    // Before a factor, a constant that is a sum needs brackets, and 1 or -1 leaves only its sign.
    if count > 0 && out[start..].contains(' ') {
        out.insert(start, '(');
        out.push(')');
    }
    if count > 0 && matches!(&out[start..], "1" | "-1") {
        out.pop();
    }
    for (poly, multiplicity, write_factor) in factors {
        if !matches!(&out[start..], "" | "-") {
            out.push('*');
        }
        let stands_alone = count == 1 && multiplicity == 1 && out.len() == start;
        let is_bare = stands_alone || poly.len() == 1 && (multiplicity == 1 || poly.degree() == 1);
        out.push_str(if is_bare { "" } else { "(" });
        write_factor(out);
        out.push_str(if is_bare { "" } else { ")" });
        if multiplicity > 1 {
            out.push('^');
            out.push_str(itoa::Buffer::new().format(multiplicity));
        }
    }
}

struct SumWriter<'a> {
    out: &'a mut String,
    /// Where the sum starts in `out`.
    start: usize,
    variables: &'a [String],
    layout: Layout,
}

impl SumWriter<'_> {
    fn sum<'m, C: Signed>(&mut self, numbers: usize, terms: impl IntoIterator<Item = (&'m Monomial, C)>) {
        let layout = self.layout;
        match numbers {
            0 => terms.into_iter().for_each(|(monomial, value)| {
                self.term(value.is_negative(), &value, layout.powers(monomial))
            }),
            _ => self.collected(layout.variables() - numbers, terms),
        }
        if self.out.len() == self.start {
            self.out.push('0');
        }
    }

    /// The variables from `first` on are numbers. Terms that differ only in those are written as one,
    /// with a sum for its coefficient.
    fn collected<'m, C: Signed>(&mut self, first: usize, terms: impl IntoIterator<Item = (&'m Monomial, C)>) {
        let layout = self.layout;
        let split = |(monomial, value): (&Monomial, C)| {
            let (own, numbers): (Vec<_>, Vec<_>) = layout.powers(monomial).partition(|power| power.0 < first);
            (layout.pack(own), numbers, value)
        };
        let mut terms: Vec<_> = terms.into_iter().map(split).collect();
        terms.sort_by(|a, b| b.0.cmp(&a.0).then_with(|| a.1.iter().rev().cmp(b.1.iter().rev())));
        for like in terms.chunk_by(|a, b| a.0 == b.0) {
            let own = layout.powers(&like[0].0);
            if like.len() == 1 || like[0].0.is_one() {
                for (_, numbers, value) in like {
                    self.term(value.is_negative(), value, numbers.iter().copied().chain(own.clone()));
                }
                continue;
            }
            let is_negated = like[0].2.is_negative();
            self.sign(is_negated);
            self.out.push('(');
            let outer = std::mem::replace(&mut self.start, self.out.len());
            for (_, numbers, value) in like {
                self.term(value.is_negative() != is_negated, value, numbers.iter().copied());
            }
            self.out.push(')');
            self.start = outer;
            self.powers(outer, own);
        }
    }

    fn sign(&mut self, is_negative: bool) {
        self.out.push_str(match (self.out.len() == self.start, is_negative) {
            (true, false) => "",
            (true, true) => "-",
            (false, false) => " + ",
            (false, true) => " - ",
        });
    }

    fn term(&mut self, is_negative: bool, value: &impl Signed, powers: impl Iterator<Item = (usize, u32)>) {
        self.sign(is_negative);
        let (term_start, mut powers) = (self.out.len(), powers.peekable());
        value.write_magnitude(self.out);
        if self.out[term_start..] == *"1" && powers.peek().is_some() {
            self.out.pop();
        }
        self.powers(term_start, powers);
    }

    fn powers(&mut self, term_start: usize, powers: impl Iterator<Item = (usize, u32)>) {
        for (variable, exponent) in powers {
            let name = &self.variables[variable];
            match name.strip_prefix('1') {
                _ if self.out.len() == term_start => self.out.push_str(name),
                // A number such as `1/pi` divides what is before it.
                Some(divisor) if divisor.starts_with('/') => self.out.push_str(divisor),
                _ => self.out.extend(["*", name]),
            }
            if exponent > 1 {
                self.out.push('^');
                self.out.push_str(itoa::Buffer::new().format(exponent));
            }
        }
    }
}

/// What a sentence calls the coefficient of the monomial `term`.
pub(crate) fn coefficient_name(term: &str) -> String {
    if term == "1" {
        "the constant term".into()
    } else {
        format!("the coefficient of {}", abridged(term, 30))
    }
}

/// What an answer calls the imaginary unit.
pub(crate) fn unit_name(variables: &[String]) -> &'static str {
    if variables.iter().any(|name| name == "I") { "sqrt(-1)" } else { "I" }
}

/// The names, followed by that of the imaginary unit.
pub(super) fn with_unit(variables: &[String]) -> Vec<String> {
    variables.iter().cloned().chain([unit_name(variables).into()]).collect()
}
