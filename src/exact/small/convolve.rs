//! Exact products of lists of residues.

use multiversion::multiversion;

use crate::poly::multiply::fourier::{EXACT_NORMS, Fourier, Spectrum, nearest_whole};

/// A residue that is too large for an exact transform is cut in two at this unit.
const HALF: f64 = 2048.0;
/// With a factor this short, the schoolbook product takes fewer vector operations than three transforms.
const SCHOOLBOOK_LENGTH: usize = 32;

/// A product as a sum of lists, each with its weight. No entry is beyond 2^48.
pub(super) type Planes = Vec<(f64, Vec<f64>)>;

/// The transform of a list, or of its lower and its upper halves.
pub(super) struct Operand(Vec<Spectrum>);

/// Whether the entries of lists of these lengths, which go up to `largest`, must be cut in two.
pub(super) fn needs_halves(lengths: [usize; 2], largest: f64) -> bool {
    (lengths[0] as f64 * lengths[1] as f64).sqrt() * largest * largest > EXACT_NORMS
}

impl Operand {
    pub(super) fn new(fourier: &Fourier, values: &[f64], in_halves: bool) -> Self {
        if !in_halves {
            return Self(vec![fourier.spectrum(values)]);
        }
        let upper: Vec<f64> = values.iter().map(|value| nearest_whole(value / HALF)).collect();
        let lower: Vec<f64> = values.iter().zip(&upper).map(|(value, upper)| value - upper * HALF).collect();
        Self(vec![fourier.spectrum(&lower), fourier.spectrum(&upper)])
    }

    /// Modulo `x^length + 1`, for the length of `fourier`.
    pub(super) fn times(&self, other: &Self, fourier: &Fourier) -> Planes {
        match (&self.0[..], &other.0[..]) {
            // Halves are up to `HALF / 2`. At this length, a sum of two products of them could pass the limit.
            ([a, b], [c, d]) if fourier.length() as f64 * HALF * HALF / 4.0 > EXACT_NORMS => {
                let pairs = [(1.0, [a, c]), (HALF, [a, d]), (HALF, [b, c]), (HALF * HALF, [b, d])];
                pairs.map(|(weight, pair)| (weight, fourier.product(&[pair]))).into()
            }
            ([a, b], [c, d]) => vec![
                (1.0, fourier.product(&[[a, c]])),
                (HALF, fourier.product(&[[a, d], [b, c]])),
                (HALF * HALF, fourier.product(&[[b, d]])),
            ],
            (a, b) => vec![(1.0, fourier.product(&[[&a[0], &b[0]]]))],
        }
    }
}

/// The product of nonempty lists, perhaps padded with zeros. `counts` bound the number of nonzero
/// entries in each list, and `largest` their size.
pub(super) fn convolve(a: &[f64], b: &[f64], counts: [usize; 2], largest: f64) -> Planes {
    if counts[0].min(counts[1]) <= SCHOOLBOOK_LENGTH {
        return vec![(1.0, if counts[0] <= counts[1] { schoolbook(a, b) } else { schoolbook(b, a) })];
    }
    let (fourier, in_halves) = (Fourier::of_length(a.len() + b.len() - 1), needs_halves(counts, largest));
    Operand::new(&fourier, a, in_halves).times(&Operand::new(&fourier, b, in_halves), &fourier)
}

#[multiversion(targets("x86_64+avx2+fma"))]
fn schoolbook(sparse: &[f64], other: &[f64]) -> Vec<f64> {
    let mut sums = vec![0.0; sparse.len() + other.len() - 1];
    for (shift, &factor) in sparse.iter().enumerate().filter(|(_, factor)| **factor != 0.0) {
        sums[shift..].iter_mut().zip(other).for_each(|(sum, value)| *sum += factor * value);
    }
    sums
}
