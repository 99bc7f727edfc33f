//! Exact products and powers: the choice of algorithm, and the sparse one.

use std::collections::hash_map::Entry;

use rustc_hash::FxHashMap;

use super::{Coefficient, Kronecker, Monomial, Poly, dense};
use crate::number::Int;

/// Below this many pairs of terms, setting up the dense product costs more than it saves.
const DENSE_PAIRS: usize = 400;
/// A hashed pair of terms costs about as much as clearing and scanning this many dense positions.
const POSITIONS_PER_PAIR: u64 = 8;
/// Limbs are multiplied schoolbook fashion; past this many bits, Karatsuba on big integers wins.
const DENSE_HEIGHT: u64 = 4096;

impl<C: Coefficient> Poly<C> {
    /// The product, collecting like terms in a hash table.
    pub(crate) fn hashed_product(&self, other: &Self, times: impl Fn(&C, &C) -> C) -> Self {
        let layout = self.layout.wider(other.layout).holding(self.degree() + other.degree());
        let (a, b) = (self.in_layout(layout), other.in_layout(layout));
        let pairs = a.terms.iter().flat_map(|x| b.terms.iter().map(|y| (x.0.times(&y.0), times(&x.1, &y.1))));
        if a.len().min(b.len()) == 1 || a.len() * b.len() <= 32 {
            let mut terms = Vec::with_capacity(a.len() * b.len());
            terms.extend(pairs);
            return Self::collect(layout, terms);
        }
        let mut sums: FxHashMap<Monomial, C> = FxHashMap::default();
        sums.reserve((a.len() * b.len()).min(1 << 12));
        pairs.for_each(|(monomial, product)| match sums.entry(monomial) {
            Entry::Occupied(mut sum) => sum.get_mut().absorb(&product),
            Entry::Vacant(place) => drop(place.insert(product)),
        });
        Self::collect(layout, sums.into_iter().collect())
    }
}

impl Poly {
    pub(crate) fn times(&self, other: &Self) -> Self {
        let pairs = self.len() * other.len();
        let may_tile = pairs >= DENSE_PAIRS
            && self.len().min(other.len()) > 1
            && self.height().max(other.height()) <= DENSE_HEIGHT;
        let tiled = may_tile.then(|| self.tiled_product(other, POSITIONS_PER_PAIR * pairs as u64));
        tiled.flatten().unwrap_or_else(|| self.hashed_product(other, |a, b| a * b))
    }

    /// The product of nonzero polynomials, unless it spreads over more than `most_positions`.
    pub(crate) fn tiled_product(&self, other: &Self, most_positions: u64) -> Option<Self> {
        let degree = self.degree() + other.degree();
        let layout = self.layout.wider(other.layout).holding(degree);
        let degrees = self.degrees().into_iter().zip(other.degrees());
        let degrees: Vec<u64> = degrees.map(|(a, b)| u64::from(a) + u64::from(b)).collect();
        let kronecker = Kronecker::new(layout, degree, &degrees);
        let is_dense = kronecker.span()? <= most_positions;
        is_dense.then(|| dense::product(&self.in_layout(layout), &other.in_layout(layout), &kronecker))
    }

    pub(crate) fn scaled(&self, factor: &Int) -> Self {
        if factor.is_zero() { Self::zero(self.layout) } else { self.map(|coefficient| coefficient * factor) }
    }

    pub(crate) fn minus(&self, other: &Self) -> Self {
        self.plus(&other.map(|coefficient| -coefficient))
    }

    /// The caller bounds the size of the result with an `Estimate`.
    pub(crate) fn pow(&self, exponent: u32) -> Self {
        let layout = self.layout.holding(self.degree() * u64::from(exponent));
        let base = self.in_layout(layout);
        match (&base.terms[..], exponent) {
            (_, 0) => Self::constant(layout, Int::ONE),
            ([], _) => Self::zero(layout),
            ([(monomial, c)], _) => {
                Self { layout, terms: vec![(layout.power(monomial, exponent), c.pow(exponent))] }
            }
            ([first, second], _) => Self { layout, terms: base.binomial_terms(first, second, exponent) },
            // Multiplying by the short base again and again beats squaring long coefficients.
            _ => (1..exponent).fold(base.clone().into_owned(), |power, _| power.times(&base)),
        }
    }

    fn binomial_terms(
        &self,
        first: &(Monomial, Int),
        second: &(Monomial, Int),
        exponent: u32,
    ) -> Vec<(Monomial, Int)> {
        let mut coefficient = first.1.pow(exponent);
        let term = |k: u32| {
            let next = &coefficient * &(&second.1 * &(exponent - k).into())
                / &(&first.1 * &(u64::from(k) + 1).into());
            let monomial = self.layout.power(&first.0, exponent - k).times(&self.layout.power(&second.0, k));
            (monomial, std::mem::replace(&mut coefficient, next))
        };
        (0..=exponent).map(term).collect()
    }

    /// `self` with `replacement` in place of `variable`.
    pub(crate) fn substitute(&self, variable: usize, replacement: &Self) -> Self {
        let layout = self.layout;
        let mut rows = vec![Self::zero(layout); self.degrees()[variable] as usize + 1];
        for (monomial, coefficient) in &self.terms {
            let others = layout.pack(layout.powers(monomial).filter(|power| power.0 != variable));
            rows[layout.exponent(monomial, variable) as usize].terms.push((others, coefficient.clone()));
        }
        rows.into_iter()
            .rev()
            .reduce(|value, row| value.times(replacement).plus(&row))
            .expect("there is a row")
    }

    /// The product of `(factor, multiplicity)` pairs; `None` if there are none.
    pub(crate) fn product<'a>(factors: impl IntoIterator<Item = (&'a Self, u32)>) -> Option<Self> {
        use std::borrow::Cow;
        let powers =
            factors.into_iter().map(|(f, m)| if m == 1 { Cow::Borrowed(f) } else { Cow::Owned(f.pow(m)) });
        powers.reduce(|product, power| Cow::Owned(product.times(&power))).map(Cow::into_owned)
    }
}

#[cfg(test)]
mod tests {
    use std::collections::BTreeMap;

    use super::*;
    use crate::testing::{dense_poly, sparse_poly};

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
        let product = a.times(b);
        assert!(product.terms.is_sorted_by(|x, y| x.0 > y.0) && !product.coefficients().any(Int::is_zero));
        assert_eq!(naive_product(&product, &Poly::constant(product.layout, Int::ONE)), naive_product(a, b));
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
            assert!(a.times(&b) == a.hashed_product(&b, |x, y| x * y));
        }
    }

    #[test]
    fn powers_are_repeated_products() {
        let mut rng = fastrand::Rng::with_seed(7);
        for terms in 1..5 {
            let base = sparse_poly(&mut rng, 3, 4, terms, 8);
            let mut power = Poly::constant(base.layout, Int::ONE);
            for exponent in 0..7 {
                assert_eq!(base.pow(exponent), power);
                power = power.times(&base);
            }
        }
    }
}
