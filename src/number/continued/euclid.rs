//! Euclid's algorithm, stopped at a bound: the engine under every continued fraction and gcd.
//!
//! Short numbers run in machine words. Long ones take many quotients at once from their leading
//! bits (Lehmer), recursively when they are very long (half-gcd). Such a run of quotients is a *leap*.

use std::mem::replace;

use num_traits::PrimInt;

use crate::number::Int;

/// A leap of `n` bits reads `2n + MARGIN_BITS` leading bits. Up to this `n`, those fit in two words.
const WORD_LEAP_BITS: u64 = 59;
/// Extra leading bits, so that the last quotient of a leap is seldom wrong and taken back.
const MARGIN_BITS: u64 = 8;
/// Leaps shorter than this stay in words, where a few more of them cost less than recursing.
/// With it, `cargo bench` takes 4 ms for a denominator of 10,000 digits, and 126 ms for 100,000.
const RECURSION_BITS: u64 = 400;
/// Products of this length take longer than waking a thread.
const PARALLEL_BITS: u64 = 6_000;

/// The expansion of `a/b >= 0` after some steps. Index 0 is the latest and 1 the one before:
/// `a = h[0]*r[1] + h[1]*r[0]` and `b = k[0]*r[1] + k[1]*r[0]`.
///
/// So `h[i]/k[i]` is a convergent, at a distance of `r[i] / (b*k[i])` from `a/b`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) struct Euclid {
    pub(super) h: [Int; 2],
    pub(super) k: [Int; 2],
    pub(super) r: [Int; 2],
    /// The parity of the number of steps, which gives the sign of the error.
    odd: bool,
}

impl Euclid {
    pub(super) fn start(a: Int, b: Int) -> Self {
        Self { h: [Int::ONE, Int::ZERO], k: [Int::ZERO, Int::ONE], r: [b, a], odd: false }
    }

    /// Stops at the last convergent of `a/b` with a denominator of at most `bound >= 1`.
    #[inline]
    pub(super) fn up_to(a: Int, b: Int, bound: &Int) -> Self {
        if let Some(done) = Self::in_words(&a, &b, bound) {
            return done;
        }
        let mut state = Self::toward(a, b, bound);
        while state.step(Some(bound)).is_some() {}
        state
    }

    /// Takes the next quotient and returns it, unless the expansion has ended or would pass `bound`.
    pub(super) fn step(&mut self, bound: Option<&Int>) -> Option<Int> {
        if self.r[0].is_zero() {
            return None;
        }
        let (quotient, remainder) = self.r[1].div_rem(&self.r[0]);
        let k = &quotient * &self.k[0] + &self.k[1];
        if bound.is_some_and(|bound| k > *bound) {
            return None;
        }
        let h = &quotient * &self.h[0] + &self.h[1];
        for (pair, latest) in [(&mut self.h, h), (&mut self.k, k), (&mut self.r, remainder)] {
            pair[1] = replace(&mut pair[0], latest);
        }
        self.odd = !self.odd;
        Some(quotient)
    }

    #[inline]
    fn in_words(a: &Int, b: &Int, bound: &Int) -> Option<Self> {
        let (a, b) = (a.small()?, b.small()?);
        let bound = bound.small().map_or(b, |bound| bound.min(b));
        Some(match (u64::try_from(a), u64::try_from(b)) {
            (Ok(a), Ok(b)) => Words::up_to(a, b, bound as u64).widened(Int::from),
            _ => Words::up_to(a as u128, b as u128, bound as u128).widened(|word| (word as i128).into()),
        })
    }

    /// Like `up_to`, but may stop a few steps early.
    fn toward(a: Int, b: Int, bound: &Int) -> Self {
        let longest = leap_bits(bound.bits().min(a.bits() / 2));
        let mut state = Self::start(a, b);
        loop {
            let room = bound.bits().saturating_sub(state.k[0].bits() + 3);
            if room < MARGIN_BITS {
                return state;
            }
            match leap(&state.r, room.min(longest)) {
                Some(leap) => state.append(leap),
                None if state.step(Some(bound)).is_some() => {}
                None => return state,
            }
        }
    }

    fn append(&mut self, later: Self) {
        let combine = |pair: &[Int; 2]| [0, 1].map(|i| &pair[0] * &later.h[i] + &(&pair[1] * &later.k[i]));
        [self.h, self.k] = both(later.k[0].bits().min(self.k[0].bits()), |i| combine([&self.h, &self.k][i]));
        (self.r, self.odd) = (later.r, self.odd != later.odd);
    }

    /// Takes back the latest step, in an expansion whose quotients are all positive.
    fn undo(&mut self) {
        let mut quotient = &self.h[0] / &self.h[1];
        if !self.k[1].is_zero() {
            quotient = quotient.min(&self.k[0] / &self.k[1]);
        }
        let h = &self.h[0] - &(&quotient * &self.h[1]);
        let k = &self.k[0] - &(&quotient * &self.k[1]);
        let r = &quotient * &self.r[1] + &self.r[0];
        for (pair, earlier) in [(&mut self.h, h), (&mut self.k, k), (&mut self.r, r)] {
            pair[0] = replace(&mut pair[1], earlier);
        }
        self.odd = !self.odd;
    }
}

/// `Euclid` in machine words.
pub(super) struct Words<Word> {
    pub(super) h: [Word; 2],
    pub(super) k: [Word; 2],
    pub(super) r: [Word; 2],
    odd: bool,
}

impl<Word: PrimInt> Words<Word> {
    /// Cannot overflow: no numerator passes `a`, and no denominator passes `b`.
    #[inline]
    pub(super) fn up_to(a: Word, b: Word, bound: Word) -> Self {
        let (zero, one) = (Word::zero(), Word::one());
        let (mut h, mut k, mut r, mut odd) = ([one, zero], [zero, one], [b, a], false);
        while r[0] != zero {
            let (quotient, remainder) = (r[1] / r[0], r[1] % r[0]);
            let next_k = quotient * k[0] + k[1];
            if next_k > bound {
                break;
            }
            (h, k, r, odd) = ([quotient * h[0] + h[1], h[0]], [next_k, k[0]], [remainder, r[0]], !odd);
        }
        Self { h, k, r, odd }
    }

    /// The numerator, the denominator and the remainder of the last convergent.
    pub(super) fn last(&self) -> [Word; 3] {
        [self.h[0], self.k[0], self.r[0]]
    }

    #[inline]
    fn widened(self, widen: impl Fn(Word) -> Int) -> Euclid {
        let pair = |words: [Word; 2]| [widen(words[0]), widen(words[1])];
        Euclid { h: pair(self.h), k: pair(self.k), r: pair(self.r), odd: self.odd }
    }
}

/// `[work(0), work(1)]`, in two threads if the numbers multiplied, of `bits` bits, are long.
fn both<T: Send>(bits: u64, work: impl Fn(usize) -> T + Sync) -> [T; 2] {
    if bits < PARALLEL_BITS { [work(0), work(1)] } else { rayon::join(|| work(0), || work(1)).into() }
}

/// The size of one leap, when the convergents have `total` bits to grow.
fn leap_bits(total: u64) -> u64 {
    if total / 2 < RECURSION_BITS { WORD_LEAP_BITS } else { total / 2 }
}

/// The first steps of `a/b`, with convergents of at most `bits` bits, found from the leading bits alone.
fn leap([b, a]: &[Int; 2], bits: u64) -> Option<Euclid> {
    let gap = a.bits().saturating_sub(b.bits());
    if a <= b || b.is_zero() || gap + 2 > bits {
        return None;
    }
    let shift = a.bits().saturating_sub(2 * bits + MARGIN_BITS);
    let (top_a, top_b, bound) = (a >> shift, b >> shift, &Int::ONE << (bits - gap - 1));
    let lower = (bits >= RECURSION_BITS).then(|| [a, b].map(|value| value - &(&(value >> shift) << shift)));
    let mut steps =
        Euclid::in_words(&top_a, &top_b, &bound).unwrap_or_else(|| Euclid::toward(top_a, top_b, &bound));
    let remainder = |i: usize, a: &Int, b: &Int| {
        let (plus, minus) = (&steps.h[i] * b, &steps.k[i] * a);
        if steps.odd == (i == 0) { minus - &plus } else { plus - &minus }
    };
    // The remainders of the leading bits are known, so a long leap multiplies only the lower bits.
    steps.r = both(bits, |i| match &lower {
        Some([a, b]) => remainder(i, a, b) + &(&steps.r[i] << shift),
        None => remainder(i, a, b),
    });
    // Quotients are the true ones exactly when they leave decreasing positive remainders.
    while !steps.k[0].is_zero() {
        if Int::ZERO < steps.r[0] && steps.r[0] < steps.r[1] {
            return Some(steps);
        }
        steps.undo();
    }
    None
}

/// Stein's algorithm. Unlike num-integer's, it has no branch on which number is larger, which cannot be predicted.
fn word_gcd(a: u64, b: u64) -> u64 {
    match a.min(b) {
        0 => return a | b,
        1 => return 1,
        _ => {}
    }
    let (mut odd, mut other) = (a >> a.trailing_zeros(), b);
    while other != 0 {
        other >>= other.trailing_zeros();
        (odd, other) = (odd.min(other), odd.abs_diff(other));
    }
    odd << (a | b).trailing_zeros()
}

impl Int {
    /// The greatest common divisor, which is never negative.
    #[inline]
    pub(crate) fn gcd(&self, other: &Self) -> Self {
        if let (Some(a), Some(b)) = (self.word_magnitude(), other.word_magnitude()) {
            return word_gcd(a, b).into();
        }
        self.long_gcd(other)
    }

    fn long_gcd(&self, other: &Self) -> Self {
        let mut pair = [self.abs(), other.abs()];
        if pair[0] > pair[1] {
            pair.swap(0, 1);
        }
        while !pair[0].is_zero() {
            if let Some(smaller) = pair[0].word_magnitude() {
                return word_gcd(smaller, pair[1].residue(smaller)).into();
            }
            pair = match leap(&pair, leap_bits(pair[1].bits() / 2)) {
                Some(steps) => steps.r,
                None => [&pair[1] % &pair[0], pair[0].clone()],
            };
        }
        std::mem::take(&mut pair[1])
    }

    /// The greatest common divisor of all `values`; 0 if there are none.
    pub(crate) fn gcd_of<'a>(values: impl IntoIterator<Item = &'a Self>) -> Self {
        let mut common = Self::ZERO;
        for value in values {
            if common.is_one() {
                break;
            }
            if !common.divides(value) {
                common = common.gcd(value);
            }
        }
        common
    }

    /// The least common multiple of two positive numbers.
    pub(crate) fn lcm(&self, other: &Self) -> Self {
        if other.is_one() || other.divides(self) { self.clone() } else { self * &(other / &self.gcd(other)) }
    }

    /// The inverse of `self` modulo a `modulus` that shares no factor with it.
    pub(crate) fn inverse_modulo(&self, modulus: &Self) -> Self {
        let end = Euclid::up_to(self.modulo(modulus), modulus.clone(), modulus);
        end.k[1].negated_if(end.odd).modulo(modulus)
    }
}

#[cfg(test)]
mod tests {
    use num_integer::Integer;

    use super::*;
    use crate::testing::random_int;

    fn stepwise(a: &Int, b: &Int, bound: &Int) -> Euclid {
        let mut state = Euclid::start(a.clone(), b.clone());
        while state.step(Some(bound)).is_some() {}
        state
    }

    #[test]
    fn words_and_leaps_agree_with_single_steps() {
        let mut rng = fastrand::Rng::with_seed(1);
        for bits in [8, 63, 64, 65, 126, 127, 128, 129, 300, 2000, 9000] {
            for round in 0..40 {
                let mut random = |bits: u64| random_int(&mut rng, bits).abs() + &Int::ONE;
                let (mut a, mut b) = (random(bits), random(bits));
                if round % 2 == 0 {
                    // A fraction plus a small error has one huge quotient, which leading bits misjudge.
                    let scale = random(bits);
                    (a, b) = (a * &scale + &Int::from(round % 3), b * &scale);
                }
                let bound = random(bits * (round as u64 % 5 + 1) / 4);
                assert_eq!(Euclid::up_to(a.clone(), b.clone(), &bound), stepwise(&a, &b, &bound), "{a}/{b}");
                assert_eq!(a.gcd(&b), Int::from(a.big().gcd(&b.big())), "{a}, {b}");
            }
        }
    }

    #[test]
    fn inverses_multiply_to_one() {
        let modulus = Int::from(101).pow(40);
        for value in [1, -1, 2, -77, 1_000_000].map(Int::from) {
            assert!((value.inverse_modulo(&modulus) * &value).modulo(&modulus).is_one(), "{value}");
        }
    }
}
