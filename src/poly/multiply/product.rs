//! Exact products and powers: the choice of algorithm, and the sparse one.

use std::borrow::Cow;
use std::collections::hash_map::Entry;

use rustc_hash::FxHashMap;

use crate::number::Int;
use crate::poly::{Coefficient, Monomial, Poly, Tiling};

// Each threshold is from `cargo bench`, on the machine of docs/performance.md.

/// Hashing takes 0.4 µs for 16 pairs of terms against 1.1 µs in tiles, and 3.5 against 2.3 for 100.
const TILED_PAIRS: usize = 100;
/// With 21 positions for each pair, tiles take 1.9 ms against 3.0; with 164, 5.1 against 3.2.
const POSITIONS_PER_PAIR: u64 = 32;
/// The bits of both factors. Tiles take 1.2 ms against 1.5 at 1,024, and 4.6 against 3.2 at 2,048.
const TILED_BITS: u64 = 1_500;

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
        let tiled = self.tiling_allowance(other).and_then(|positions| Tiling::new(self, other, positions));
        tiled.map_or_else(|| self.hashed_product(other, |a, b| a * b), |tiling| tiling.product())
    }

    /// Whether `self` is `a * b`. A dense product is compared piece by piece, and never stored.
    pub(crate) fn is_product(&self, a: &Self, b: &Self) -> bool {
        match a.tiling_allowance(b).and_then(|positions| Tiling::new(a, b, positions)) {
            Some(tiling) => tiling.equals(self),
            None => a.hashed_product(b, |x, y| x * y) == *self,
        }
    }

    /// Over how many positions a product may spread and still be faster in tiles.
    fn tiling_allowance(&self, other: &Self) -> Option<u64> {
        let pairs = self.len() * other.len();
        let is_suited = pairs >= TILED_PAIRS
            && self.len().min(other.len()) > 1
            && self.height() + other.height() <= TILED_BITS;
        is_suited.then_some(POSITIONS_PER_PAIR * pairs as u64)
    }

    pub(crate) fn scaled(&self, factor: &Int) -> Self {
        if factor.is_zero() { Self::zero(self.layout) } else { self.map(|coefficient| coefficient * factor) }
    }

    pub(crate) fn minus(&self, other: &Self) -> Self {
        self.plus(&other.map(|coefficient| -coefficient))
    }

    /// The caller bounds the size of the result with an `SizeBound`.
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
            let product = a.hashed_product(&b, |x, y| x * y);
            assert!(a.times(&b) == product && product.is_product(&a, &b));

            let (mut changed, mut shorter) = (product.clone(), product.clone());
            changed.terms[product.len() / 2].1 += &Int::ONE;
            shorter.terms.remove(product.len() / 3);
            assert!(!changed.is_product(&a, &b) && !shorter.is_product(&a, &b));
            let (x, layout) = (Poly::univariate(a.layout, 0, &[Int::ZERO, Int::ONE]), product.layout);
            assert!(!product.times(&x).plus(&Poly::constant(layout, Int::ONE)).is_product(&a.times(&x), &b));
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
