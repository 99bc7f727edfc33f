//! Exact convolutions of integers that are held in doubles, by the fast Fourier transform.
//!
//! A real polynomial modulo `x^2n + 1` is a complex one modulo `x^n - i`, so a transform of half the length serves.

use std::cell::RefCell;
use std::f64::consts::FRAC_PI_2;
use std::rc::Rc;
use std::sync::Arc;

use multiversion::multiversion;
use num_complex::Complex64;
use rustc_hash::FxHashMap;
use rustfft::{Fft, FftPlanner};

/// Up to this product of the factors' 2-norms, rounding gives the exact result. For a radix-2 transform with accurate
/// twiddles, Percival bounds the error by 2^-45 of it at any length in use, which would allow 2^44. rustfft's mixed
/// radices have no such proof, so this keeps a margin, and a test tries the worst inputs far beyond it.
pub(crate) const EXACT_NORMS: f64 = (1u64 << 42) as f64;
/// Longer plans are made anew for each use, so that a thread keeps no more than a few megabytes.
const LONGEST_KEPT: usize = 1 << 17;

/// The nearest integer to a value below 2^51. Unlike `round`, it needs no special instruction.
#[inline(always)]
pub(crate) fn nearest_whole(value: f64) -> f64 {
    const SHIFT: f64 = (3u64 << 51) as f64;
    (value + SHIFT) - SHIFT
}

/// The transforms of one length.
pub(crate) struct Fourier {
    forward: Arc<dyn Fft<f64>>,
    /// The powers of the root of `i` that turns `x^n - i` into `x^n - 1`.
    twists: Vec<Complex64>,
    scratch: RefCell<Vec<Complex64>>,
}

pub(crate) type Spectrum = Vec<Complex64>;

thread_local! {
    static PLANS: RefCell<FxHashMap<usize, Rc<Fourier>>> = RefCell::default();
}

impl Fourier {
    /// For products of at least `length` coefficients.
    pub(crate) fn of_length(length: usize) -> Rc<Self> {
        // Only lengths of 5, 6 or 8 times a power of two, which transform fast and need few plans.
        let sixteenth = length.max(64).next_power_of_two() / 16;
        let halves = [5, 6, 8].map(|times| times * sixteenth);
        let half = halves.into_iter().find(|half| 2 * half >= length).expect("the last fits");
        match half <= LONGEST_KEPT {
            true => PLANS
                .with_borrow_mut(|plans| plans.entry(half).or_insert_with(|| Self::new(half).into()).clone()),
            false => Self::new(half).into(),
        }
    }

    fn new(half: usize) -> Self {
        let forward = FftPlanner::new().plan_fft_forward(half);
        let twists = (0..half).map(|index| Complex64::cis(FRAC_PI_2 * index as f64 / half as f64)).collect();
        Self { scratch: vec![Complex64::ZERO; forward.get_inplace_scratch_len()].into(), forward, twists }
    }

    /// Products are taken modulo `x^length + 1`.
    pub(crate) fn length(&self) -> usize {
        2 * self.twists.len()
    }

    /// The transform of at most `length` values.
    pub(crate) fn spectrum(&self, values: &[f64]) -> Spectrum {
        let mut spectrum = twisted(values, &self.twists);
        self.forward.process_with_scratch(&mut spectrum, &mut self.scratch.borrow_mut());
        spectrum
    }

    /// The sum of the products of the pairs.
    pub(crate) fn product(&self, pairs: &[[&Spectrum; 2]]) -> Vec<f64> {
        // The inverse transform is the forward one between two conjugations.
        let mut sum = conjugate_products(pairs);
        self.forward.process_with_scratch(&mut sum, &mut self.scratch.borrow_mut());
        untwisted(&sum, &self.twists)
    }
}

#[multiversion(targets("x86_64+avx2+fma"))]
fn twisted(values: &[f64], twists: &[Complex64]) -> Spectrum {
    let (low, high) = values.split_at(values.len().min(twists.len()));
    let mut spectrum = Vec::with_capacity(twists.len());
    spectrum.extend(
        low.iter().zip(high).zip(twists).map(|((&low, &high), twist)| Complex64::new(low, high) * twist),
    );
    spectrum.extend(low[high.len()..].iter().zip(&twists[high.len()..]).map(|(&low, twist)| twist * low));
    spectrum.resize(twists.len(), Complex64::ZERO);
    spectrum
}

#[multiversion(targets("x86_64+avx2+fma"))]
fn conjugate_products(pairs: &[[&Spectrum; 2]]) -> Spectrum {
    let mut sum: Spectrum = pairs[0][0].iter().zip(pairs[0][1]).map(|(a, b)| (a * b).conj()).collect();
    for [first, second] in &pairs[1..] {
        sum.iter_mut().zip(first.iter().zip(*second)).for_each(|(sum, (a, b))| *sum += (a * b).conj());
    }
    sum
}

#[multiversion(targets("x86_64+avx2+fma"))]
fn untwisted(conjugates: &[Complex64], twists: &[Complex64]) -> Vec<f64> {
    let (scale, mut values) = (1.0 / twists.len() as f64, vec![0.0; 2 * twists.len()]);
    let (low, high) = values.split_at_mut(twists.len());
    for ((low, high), (value, twist)) in low.iter_mut().zip(high).zip(conjugates.iter().zip(twists)) {
        let value = value * twist * scale;
        (*low, *high) = (nearest_whole(value.re), nearest_whole(-value.im));
    }
    values
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_product_at_the_limit_of_the_norms_is_exact() {
        let mut rng = fastrand::Rng::with_seed(1);
        for (length, is_constant) in [(1, false), (37, false), (300, true), (700, false)] {
            let largest = (EXACT_NORMS / length as f64).sqrt() as i64;
            let [a, b] = [0; 2].map(|_| {
                (0..length)
                    .map(|_| if is_constant || rng.bool() { largest } else { -largest })
                    .collect::<Vec<_>>()
            });
            let fourier = Fourier::of_length(2 * length - 1);
            let mut naive = vec![0; fourier.length()];
            (0..length * length)
                .for_each(|at| naive[at / length + at % length] += a[at / length] * b[at % length]);
            let [a, b] = [a, b].map(|values| {
                fourier.spectrum(&values.iter().map(|&value| value as f64).collect::<Vec<_>>())
            });
            assert!(fourier.product(&[[&a, &b]]).into_iter().map(|value| value as i64).eq(naive));
        }
    }

    /// Errors are worst where the whole norm lies in few frequencies, so that they do not average out.
    #[test]
    fn waves_at_sixteen_times_the_limit_are_squared_exactly() {
        const PRIME: i128 = (1 << 61) - 1;
        let at_point = |values: &[f64]| {
            values.iter().fold(0, |sum, &value| (sum * 48_271 + value as i128).rem_euclid(PRIME))
        };
        for length in [40, 48, 64, 640, 768, 1_024, 40_960, 49_152, 65_536] {
            let (largest, fourier) =
                ((16.0 * EXACT_NORMS / length as f64).sqrt(), Fourier::of_length(2 * length));
            for turn in [0.0, 0.25, 0.5, 0.25 / length as f64, 0.381_966] {
                let wave = |index| (largest * (std::f64::consts::TAU * turn * index as f64).cos()).trunc();
                let values: Vec<f64> = (0..length).map(wave).collect();
                let spectrum = fourier.spectrum(&values);
                let square = &fourier.product(&[[&spectrum; 2]])[..2 * length - 1];
                assert_eq!(at_point(square), at_point(&values).pow(2) % PRIME, "{length}, {turn}");
            }
        }
    }
}
