//! From monic coefficients to a candidate factor, with the cheap tests that every factor passes.

use crate::number::continued::best::{nearest_multiple, simplest};
use crate::number::{Fraction, Int};
use crate::poly::{Monomial, Poly};
use crate::solve::trace::Rejection;

/// A factor's denominators, end terms and values all divide the polynomial's.
pub(super) struct Sieve<'a> {
    poly: &'a Poly,
    /// The values of `poly` with every variable at 1, and at -1.
    values: [Int; 2],
}

fn values_at_ones(poly: &Poly) -> [Int; 2] {
    let mut sums = [Int::ZERO, Int::ZERO];
    poly.terms.iter().for_each(|(monomial, value)| sums[poly.layout.degree(monomial) as usize % 2] += value);
    [&sums[0] + &sums[1], &sums[0] - &sums[1]]
}

impl<'a> Sieve<'a> {
    pub(super) fn new(poly: &'a Poly) -> Self {
        Self { poly, values: values_at_ones(poly) }
    }

    /// L. By Gauss's lemma, every denominator in a monic factor divides it.
    pub(super) fn lcm(&self) -> &'a Int {
        self.poly.leading_coefficient()
    }

    fn admits(&self, factor: &Poly) -> bool {
        let divides = |part: &(Monomial, Int), whole: &(Monomial, Int)| {
            part.1.divides(&whole.1) && self.poly.layout.quotient(&whole.0, &part.0).is_some()
        };
        divides(&factor.terms[0], &self.poly.terms[0])
            && divides(&factor.terms[factor.len() - 1], &self.poly.terms[self.poly.len() - 1])
            && values_at_ones(factor).iter().zip(&self.values).all(|(part, whole)| part.divides(whole))
    }

    /// The primitive factor whose monic coefficients are those of `terms`, rounded by `round`.
    /// The third argument of `round` is the common denominator so far.
    pub(super) fn round(
        &self,
        terms: &[(Monomial, Int)],
        mut round: impl FnMut(&Monomial, Fraction, &Int) -> Fraction,
    ) -> Result<Poly, Rejection> {
        let mut common = Int::ONE;
        let (mut numerators, mut denominators) =
            (Vec::with_capacity(terms.len()), Vec::with_capacity(terms.len()));
        for (monomial, value) in terms {
            let fraction = round(monomial, Fraction::new(value.clone(), terms[0].1.clone()), &common);
            if fraction.denominator != common && !fraction.denominator.divides(&common) {
                if !fraction.denominator.divides(self.lcm()) {
                    return Err(Rejection::Denominator);
                }
                common = common.lcm(&fraction.denominator);
            }
            numerators.push((monomial.clone(), fraction.numerator));
            denominators.push(fraction.denominator);
        }
        for ((_, numerator), denominator) in
            numerators.iter_mut().zip(&denominators).filter(|pair| *pair.1 != common)
        {
            *numerator = &*numerator * &(&common / denominator);
        }
        let factor = Poly::collect(self.poly.layout, numerators).primitive();
        if self.admits(&factor) { Ok(factor) } else { Err(Rejection::Values) }
    }

    /// Rounds `terms`, whose monic coefficients are known to within `2^error`.
    pub(super) fn round_within(&self, terms: &[(Monomial, Int)], error: i64) -> Option<Poly> {
        if error + (self.lcm().bits() as i64) < 0 {
            return self.round(terms, |_, value, _| nearest_multiple(&value, self.lcm())).ok();
        }
        // From an error of 1/2 on, an integer is always within reach, which says nothing.
        if error > -2 {
            return None;
        }
        // Coefficients share most of their denominator, so each is first multiplied by the common denominator so far.
        let unit = &Int::ONE << error.unsigned_abs();
        let round = |_: &Monomial, value: Fraction, common: &Int| {
            let scaled = Fraction { numerator: value.numerator * common, ..value };
            let fraction = simplest(&scaled, &Fraction::new(common.clone(), unit.clone()));
            Fraction { denominator: fraction.denominator * common, ..fraction }
        };
        self.round(terms, round).ok()
    }
}
