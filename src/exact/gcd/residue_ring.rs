//! The coefficients of an image: polynomials in θ modulo its minimal polynomial and a prime (Encarnación).
//!
//! An input over a number field has θ as its last variable. An image in one variable lists the coordinates of each
//! coefficient in turn, so that interpolation need not know of θ.

use crate::budget::{Budget, Stopped};
use crate::exact::prime::field::Field;
use crate::exact::prime::residues::Residues;
use crate::poly::univariate::trimmed;
use crate::poly::{Layout, Monomial, PowerBasis};

#[derive(Clone, Copy)]
pub(super) struct ResidueRing<'a>(pub(super) &'a PowerBasis);

impl ResidueRing<'_> {
    /// The entries of an image for each coefficient.
    pub(super) fn width(self) -> usize {
        self.0.degree()
    }

    /// The variable that is θ.
    pub(super) fn generator(self, layout: Layout) -> Option<usize> {
        (self.width() > 1).then(|| layout.variables() - 1)
    }

    /// Where a term with this `power` of the image's variable goes.
    pub(super) fn place(self, layout: Layout, monomial: &Monomial, power: usize) -> usize {
        power * self.width()
            + self.generator(layout).map_or(0, |last| layout.exponent(monomial, last) as usize)
    }

    /// The monic GCD of two images. `None` if a leading coefficient has no inverse, which is as rare as an unlucky point.
    pub(super) fn gcd(
        self,
        field: Field,
        a: &[u64],
        b: &[u64],
        budget: &Budget,
    ) -> Result<Option<Residues>, Stopped> {
        if self.width() == 1 {
            return field.gcd_within(a, b, budget).map(Some);
        }
        let minimal = field.image(self.0.minimal());
        let (mut dividend, mut divisor) = (b.to_vec(), a.to_vec());
        while !divisor.is_empty() {
            budget.spend(
                2 * self.width() * divisor.len() * (2 + dividend.len().saturating_sub(divisor.len())),
            )?;
            let Some(monic) = monic(field, &minimal, &divisor) else { return Ok(None) };
            let multiples = multiples(field, &minimal, &monic);
            // Each multiple ends in 1, and so clears one entry.
            for end in (monic.len()..=dividend.len()).rev() {
                let multiple = &multiples[(end - 1) % self.width()][..monic.len() + (end - 1) % self.width()];
                let top = dividend[end - 1];
                field.subtract_multiple(&mut dividend[end - multiple.len()..], top, multiple);
            }
            (dividend, divisor) = (monic, trimmed(dividend));
        }
        Ok((!a.is_empty()).then_some(dividend))
    }
}

/// The products of `image` with each power of θ in the basis.
fn multiples(field: Field, minimal: &[u64], image: &[u64]) -> Vec<Vec<u64>> {
    let (width, mut first) = (minimal.len() - 1, image.to_vec());
    first.resize(image.len().next_multiple_of(width), 0);
    let times_generator = |before: &Vec<u64>| {
        let mut after = before.clone();
        for number in after.chunks_mut(width) {
            number.rotate_right(1);
            let top = std::mem::take(&mut number[0]);
            number
                .iter_mut()
                .zip(minimal)
                .for_each(|(entry, &c)| *entry = field.sub(*entry, field.mul(top, c)));
        }
        Some(after)
    };
    std::iter::successors(Some(first), times_generator).take(width).collect()
}

fn monic(field: Field, minimal: &[u64], image: &[u64]) -> Option<Residues> {
    let inverse = field.inverse_modulo(image.chunks(minimal.len() - 1).next_back()?, minimal)?;
    let multiples = multiples(field, minimal, image);
    let entry = |place: usize| field.dot(&inverse, multiples.iter().map(|multiple| &multiple[place]));
    Some(trimmed((0..multiples[0].len()).map(entry).collect()))
}
