//! Exact products and powers, and the choice between tiles and hashing.
//!
//! Callers bound the size of a product beforehand, so a budget only interrupts it.

use std::borrow::Cow;

use super::hashed::MERGED_TERMS;
use super::tiled::Tiling;
use crate::budget::{Budget, Stopped};
use crate::number::Int;
use crate::poly::{Layout, Monomial, Poly};

// Each threshold is from `cargo bench`, on two cores of an AMD EPYC.

/// Hashing takes 0.4 µs for 16 pairs of terms against 1.1 µs in tiles, and 3.5 against 2.3 for 100.
const TILED_PAIRS: usize = 100;
/// With 21 positions for each pair, tiles take 1.9 ms against 3.0; with 164, 5.1 against 3.2.
const POSITIONS_PER_PAIR: u64 = 32;
/// The bits of both factors. Tiles take 1.2 ms against 1.5 at 1,024, and 4.6 against 3.2 at 2,048.
const TILED_BITS: u64 = 1_500;

impl Poly {
    pub(crate) fn times(&self, other: &Self, budget: &Budget) -> Result<Self, Stopped> {
        match self.tiling(other) {
            Some(tiling) => tiling.product(budget),
            None => self.hashed_product(other, |a, b| a * b, budget),
        }
    }

    /// Whether `self` is `a * b`. A dense product is compared piece by piece, and never stored.
    pub(crate) fn is_product(&self, a: &Self, b: &Self, budget: &Budget) -> Result<bool, Stopped> {
        match a.tiling(b) {
            Some(tiling) => tiling.equals(self, budget),
            None if a.len().min(b.len()) <= MERGED_TERMS
                && self.layout.variables() == a.layout.variables() =>
            {
                Ok(a.times(b, budget)?.minus(self).is_zero())
            }
            None => self.is_hashed_product(a, b, budget),
        }
    }

    /// The product laid out in tiles, if that is faster than hashing.
    fn tiling(&self, other: &Self) -> Option<Tiling> {
        let pairs = self.len() * other.len();
        let is_suited = pairs >= TILED_PAIRS
            && self.len().min(other.len()) > 1
            && self.height() + other.height() <= TILED_BITS;
        if is_suited { Tiling::new(self, other, POSITIONS_PER_PAIR * pairs as u64) } else { None }
    }

    pub(crate) fn pow(&self, exponent: u32, budget: &Budget) -> Result<Self, Stopped> {
        let layout = self.layout.holding(self.degree() * u64::from(exponent));
        let base = self.in_layout(layout);
        let terms = match (&base.terms[..], exponent) {
            (_, 0) => vec![(layout.one(), Int::ONE)],
            ([], _) => Vec::new(),
            ([(monomial, c)], _) => vec![(layout.power(monomial, exponent), c.pow(exponent))],
            ([first, second], _) => base.binomial_terms(first, second, exponent, budget)?,
            // Multiplying by the short base again and again beats squaring long coefficients.
            _ => {
                return (1..exponent)
                    .try_fold(base.clone().into_owned(), |power, _| power.times(&base, budget));
            }
        };
        Ok(Self { layout, terms })
    }

    /// The terms of `(first + second)^exponent`, each coefficient from the one before.
    fn binomial_terms(
        &self,
        first: &(Monomial, Int),
        second: &(Monomial, Int),
        exponent: u32,
        budget: &Budget,
    ) -> Result<Vec<(Monomial, Int)>, Stopped> {
        let (mut terms, mut coefficient) = (Vec::new(), first.1.pow(exponent));
        for k in 0..=exponent {
            if k % 16 == 15 {
                budget.poll()?;
            }
            let next = &coefficient * &(&second.1 * &(exponent - k).into())
                / &(&first.1 * &(u64::from(k) + 1).into());
            let monomial = self.layout.power(&first.0, exponent - k).times(&self.layout.power(&second.0, k));
            terms.push((monomial, std::mem::replace(&mut coefficient, next)));
        }
        Ok(terms)
    }

    /// `self` with `replacement` in place of `variable`.
    pub(crate) fn substitute(
        &self,
        variable: usize,
        replacement: &Self,
        budget: &Budget,
    ) -> Result<Self, Stopped> {
        let layout = self.layout;
        let mut rows = vec![Self::zero(layout); self.degrees()[variable] as usize + 1];
        for (monomial, coefficient) in &self.terms {
            let others = layout.pack(layout.powers(monomial).filter(|power| power.0 != variable));
            rows[layout.exponent(monomial, variable) as usize].terms.push((others, coefficient.clone()));
        }
        rows.iter()
            .try_rfold(Self::zero(layout), |value, row| Ok(value.times(replacement, budget)?.plus(row)))
    }

    /// The product of `(factor, multiplicity)` pairs, in `layout` or a wider one.
    pub(crate) fn product<'a>(
        layout: Layout,
        factors: impl IntoIterator<Item = (&'a Self, u32)>,
        budget: &Budget,
    ) -> Result<Cow<'a, Self>, Stopped> {
        let mut product: Option<Cow<Self>> = None;
        for (factor, m) in factors {
            let power = if m == 1 { Cow::Borrowed(factor) } else { Cow::Owned(factor.pow(m, budget)?) };
            product = Some(match product {
                Some(product) => Cow::Owned(product.times(&power, budget)?),
                None => power,
            });
        }
        Ok(product.unwrap_or_else(|| Cow::Owned(Self::constant(layout, Int::ONE))))
    }
}

#[cfg(test)]
mod tests {
    use std::collections::BTreeMap;

    use super::*;
    use crate::testing::{dense_poly, sparse_poly, times};

    fn is_product(product: &Poly, a: &Poly, b: &Poly) -> bool {
        product.is_product(a, b, &Budget::unlimited()).unwrap()
    }

    /// Exponent vectors and big integers, with nothing packed.
    fn naive_product(a: &Poly, b: &Poly) -> BTreeMap<Vec<u32>, num_bigint::BigInt> {
        let mut sums: BTreeMap<Vec<u32>, num_bigint::BigInt> = BTreeMap::new();
        for ((x, c), (y, d)) in a.terms.iter().flat_map(|s| b.terms.iter().map(move |t| (s, t))) {
            let exponents =
                (0..a.layout.variables()).map(|v| a.layout.exponent(x, v) + b.layout.exponent(y, v));
            *sums.entry(exponents.collect()).or_default() += &*c.big() * &*d.big();
        }
        sums.retain(|_, sum| *sum != 0.into());
        sums
    }

    fn assert_product(a: &Poly, b: &Poly) {
        let product = times(a, b);
        assert!(product.terms.is_sorted_by(|x, y| x.0 > y.0) && !product.coefficients().any(Int::is_zero));
        assert_eq!(naive_product(&product, &Poly::constant(product.layout, Int::ONE)), naive_product(a, b));
        assert!(is_product(&product, a, b));

        let (mut changed, mut shorter) = (product.clone(), product.clone());
        changed.terms[product.len() / 2].1.negate();
        shorter.terms.remove(product.len() / 3);
        let x = Poly::variable(product.layout, 0);
        let longer = product.plus(&x.pow(product.degrees()[0] + 1, &Budget::unlimited()).unwrap());
        assert!([changed, shorter, longer].iter().all(|wrong| !is_product(wrong, a, b)));
    }

    #[test]
    fn products_agree_with_the_naive_product() {
        let mut rng = fastrand::Rng::with_seed(4);
        for bits in [1, 10, 31, 32, 64, 127, 300] {
            for (variables, degree) in [(1, 70), (2, 9), (4, 3)] {
                assert_product(
                    &dense_poly(&mut rng, variables, degree, bits),
                    &dense_poly(&mut rng, variables, degree, 20),
                );
            }
            for (variables, degree) in [(3, 6), (7, 100), (30, 5), (2, 1 << 29)] {
                let mut sparse = || sparse_poly(&mut rng, variables, degree, 25, bits);
                assert_product(&sparse(), &sparse());
            }
        }
    }

    #[test]
    fn terms_that_cancel_are_no_part_of_a_product() {
        let [x, y] = [0, 1].map(|index| Poly::variable(Layout::new(2, 1), index));
        assert_product(&x.plus(&y), &x.minus(&y));
    }

    #[test]
    fn accumulators_hold_the_largest_possible_sums() {
        let mut rng = fastrand::Rng::with_seed(5);
        for terms in [32, 33, 64] {
            let shape = dense_poly(&mut rng, 1, terms - 1, 4);
            for (a_bits, b_bits) in
                (26..=33).chain([58, 62, 63, 64, 128]).flat_map(|a| [(a, a), (a, 27), (a, 31)])
            {
                let full = |bits: u64| shape.map(|_| (&Int::ONE << bits) - &Int::ONE);
                assert_product(&full(a_bits), &full(b_bits));
                assert_product(&full(a_bits), &full(b_bits).scaled(&(-1).into()));
            }
        }
    }

    #[test]
    fn parallel_windows_agree_with_the_hashed_product() {
        let mut rng = fastrand::Rng::with_seed(6);
        for (variables, degree, bits) in [(4, 9, 40), (2, 40, 60), (1, 1200, 70)] {
            let (a, b) = (
                dense_poly(&mut rng, variables, degree, bits),
                dense_poly(&mut rng, variables, degree, bits),
            );
            let product = a.hashed_product(&b, |x, y| x * y, &Budget::unlimited()).unwrap();
            assert!(times(&a, &b) == product && is_product(&product, &a, &b));

            let (mut changed, mut shorter) = (product.clone(), product.clone());
            changed.terms[product.len() / 2].1 += &Int::ONE;
            shorter.terms.remove(product.len() / 3);
            assert!(!is_product(&changed, &a, &b) && !is_product(&shorter, &a, &b));
            let (x, layout) = (Poly::variable(a.layout, 0), product.layout);
            assert!(!is_product(
                &times(&product, &x).plus(&Poly::constant(layout, Int::ONE)),
                &times(&a, &x),
                &b
            ));
        }
    }

    #[test]
    fn powers_are_repeated_products() {
        let mut rng = fastrand::Rng::with_seed(7);
        for terms in 1..5 {
            let base = sparse_poly(&mut rng, 3, 4, terms, 8);
            let mut power = Poly::constant(base.layout, Int::ONE);
            for exponent in 0..7 {
                assert_eq!(base.pow(exponent, &Budget::unlimited()).unwrap(), power);
                power = times(&power, &base);
            }
        }
    }
}
