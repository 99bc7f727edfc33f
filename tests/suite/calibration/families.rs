//! Seeded computations from several fields, each with what is true of it. No draw is filtered out.

use std::f64::consts::TAU;

use exactify::Complex64;
use fastrand::Rng;

use super::numerics::{
    ALL_DIGITS, Matrix, by_eigenvalues, chain, exactly, fixed_part, numeral, printed, times, with_roots,
};
use crate::planted::{blurred, dense, monic, polynomial, product};

pub(super) enum Draw {
    /// A polynomial, its greatest rational factor, and the greatest multiplicity in the rest.
    Polynomial { given: String, rational: String, repeats: u32 },
    /// A quotient of real polynomials, the digits that it is printed with, and their degrees in lowest terms.
    Quotient { sides: [Vec<f64>; 2], digits: usize, degrees: [u64; 2] },
}

pub(super) struct Family {
    pub(super) name: &'static str,
    pub(super) draw: fn(&mut Rng) -> Draw,
    /// The least share of right answers, so that caution alone does not pass.
    pub(super) floor: f64,
}

const fn family(name: &'static str, draw: fn(&mut Rng) -> Draw, floor: f64) -> Family {
    Family { name, draw, floor }
}

pub(super) const FAMILIES: [Family; 27] = [
    family("Spectra of trees", tree, 0.95),
    family("Markov chains in tenths", markov_chain, 0.95),
    family("Whole masses on whole springs", whole_springs, 0.95),
    family("Rational roots, multiplied out in singles", singles, 0.85),
    family("The same, printed as singles", printed_singles, 0.85),
    family("Rational roots at a real scale, 6 digits", table, 0.85),
    family("Roots in 64ths and 256ths, which doubles hold", binary_roots, 0.95),
    family("Complex rational roots, 10 digits", complex_roots, 0.9),
    family("Two variables, with noise of 1e-6", curves, 0.95),
    family("One real spring among whole ones", real_spring, 0.95),
    family("Hückel rings with one real entry", ring, 0.95),
    family("Wavelet filters from one angle, 6 digits or more", wavelet, 0.9),
    family("Palindromic filters, 6 digits or more", palindrome, 0.9),
    family("Rotations in space, 6 digits or more", rotation, 0.9),
    family("Acid equilibria, with tiny terms", acid, 0.95),
    family("Coupled pendulums, 1e-4 to 0.1 apart", pendulums, 0.95),
    family("Critical damping", critical_damping, 0.95),
    family("The same, 10 to 14 digits", printed_damping, 0.8),
    family("Equal correlations, whose roots are tied", correlations, 0.95),
    family("A gain of 1e-5 to 0.01 that parts a double pole", small_gain, 0.95),
    family("Random coefficients, 4 digits or more", random, 0.95),
    family("A controller that cancels real poles", controller, 0.95),
    family("The same, 8 to 12 digits", printed_controller, 0.85),
    family("A zero 1e-6 to 0.01 from a pole", dipole, 0.95),
    family("Poles and zeros crowded near 1, 7 digits or more", sampled, 0.95),
    family("State space to quotient, with dust", state_space, 0.9),
    family("The same, up to 100,000 times faster", fast_state_space, 0.9),
];

fn between(rng: &mut Rng, low: f64, high: f64) -> f64 {
    low + (high - low) * rng.f64()
}

fn reals(rng: &mut Rng, counts: std::ops::RangeInclusive<usize>, low: f64, high: f64) -> Vec<f64> {
    (0..rng.usize(counts)).map(|_| between(rng, low, high)).collect()
}

fn wholes(rng: &mut Rng, count: usize, most: u8) -> Vec<f64> {
    (0..count).map(|_| rng.u8(1..=most).into()).collect()
}

fn rounded(poly: &[f64], digits: usize, rational: impl Into<String>) -> Draw {
    Draw::Polynomial { given: printed(poly, digits), rational: rational.into(), repeats: 1 }
}

fn fraction(rng: &mut Rng) -> (f64, f64) {
    (f64::from(rng.i8(1..=9) * if rng.bool() { 1 } else { -1 }), rng.u8(1..=7).into())
}

/// Two to four fractions, and the polynomial that has them as roots.
fn rational_roots(rng: &mut Rng) -> (Vec<f64>, String) {
    let roots: Vec<_> = (0..rng.usize(2..=4)).map(|_| fraction(rng)).collect();
    (
        roots.iter().map(|(p, q)| p / q).collect(),
        roots.iter().map(|(p, q)| format!("({q}x{:+})", -p)).collect(),
    )
}

fn tree(rng: &mut Rng) -> Draw {
    let parents: Vec<usize> = (0..rng.usize(4..=12)).map(|node| rng.usize(..node.max(1))).collect();
    let is_edge = |i: usize, j: usize| i != j && parents[i.max(j)] == i.min(j);
    let matrix = Matrix::from_fn(parents.len(), parents.len(), |i, j| is_edge(i, j).into());
    rounded(&by_eigenvalues(&matrix), ALL_DIGITS, exactly(&matrix, 1.0))
}

fn markov_chain(rng: &mut Rng) -> Draw {
    let size = rng.usize(3..=5);
    let mut tenths = Matrix::zeros(size, size);
    (0..10 * size).for_each(|each| tenths[(each / 10, rng.usize(..size))] += 1.0);
    rounded(&by_eigenvalues(&(&tenths / 10.0)), ALL_DIGITS, exactly(&tenths, 10.0))
}

fn whole_springs(rng: &mut Rng) -> Draw {
    let size = rng.usize(2..=5);
    let (stiffness, masses) = (chain(&wholes(rng, size, 5)), wholes(rng, size, 4));
    let symmetric = stiffness.map_with_location(|i, j, value| value / (masses[i] * masses[j]).sqrt());
    let twelfths = stiffness.map_with_location(|i, _, value| 12.0 * value / masses[i]);
    rounded(&by_eigenvalues(&symmetric), ALL_DIGITS, exactly(&twelfths, 12.0))
}

fn singles(rng: &mut Rng) -> Draw {
    let (roots, exact) = rational_roots(rng);
    let poly = with_roots(roots.iter().map(|&root| root as f32));
    rounded(&poly.into_iter().map(f64::from).collect::<Vec<_>>(), ALL_DIGITS, exact)
}

fn printed_singles(rng: &mut Rng) -> Draw {
    let (roots, rational) = rational_roots(rng);
    let given = format!("{:?}", with_roots(roots.iter().map(|&root| root as f32)));
    Draw::Polynomial { given, rational, repeats: 1 }
}

fn table(rng: &mut Rng) -> Draw {
    let (roots, exact) = rational_roots(rng);
    rounded(&times(&with_roots(roots), &[between(rng, 0.1, 10.0)]), 6, exact)
}

fn binary_roots(rng: &mut Rng) -> Draw {
    let (count, divisor) = (rng.usize(2..=5), [64.0, 256.0][rng.usize(..2)]);
    let tops = wholes(rng, count, 12);
    let exact: String = tops.iter().map(|top| format!("({divisor}x - {top})")).collect();
    rounded(&with_roots(tops.iter().map(|top| top / divisor)), ALL_DIGITS, exact)
}

fn complex_roots(rng: &mut Rng) -> Draw {
    let roots: Vec<_> = (0..rng.usize(2..=4)).map(|_| (fraction(rng), f64::from(rng.i8(1..=5)))).collect();
    let poly = with_roots(roots.iter().map(|((re, q), im)| Complex64::new(re / q, im / q)));
    let term = |(power, value): (usize, &Complex64)| {
        format!("+({}{}*I)*x^{power}", numeral(value.re, 10), numeral(value.im, 10))
    };
    let rational = roots.iter().map(|((re, q), im)| format!("({q}x{:+}-{im}*I)", -re)).collect();
    Draw::Polynomial { given: poly.iter().rev().enumerate().map(term).collect(), rational, repeats: 1 }
}

fn curves(rng: &mut Rng) -> Draw {
    let whole = monic(&product(&[dense(rng, 2, 1, 1), dense(rng, 2, 2, 1)]));
    let given = blurred(&whole, 15, |value| value + between(rng, -1e-6, 1e-6));
    Draw::Polynomial { given, rational: polynomial(&whole).to_string(), repeats: 1 }
}

/// Each coefficient is `a + b*t`, with whole `a` and `b`.
fn tied(rng: &mut Rng, fixed: &Matrix, varied: &Matrix) -> Draw {
    let matrix = fixed + varied * between(rng, 0.2, 3.0);
    rounded(&by_eigenvalues(&matrix), ALL_DIGITS, fixed_part(fixed, varied))
}

fn real_spring(rng: &mut Rng) -> Draw {
    let size = rng.usize(3..=7);
    let (springs, mut one) = (wholes(rng, size, 5), vec![0.0; size]);
    one[rng.usize(..size)] = 1.0;
    tied(rng, &chain(&springs), &chain(&one))
}

fn ring(rng: &mut Rng) -> Draw {
    let size = rng.usize(3..=10);
    let bonds = Matrix::from_fn(size, size, |i, j| [1, size - 1].contains(&i.abs_diff(j)).into());
    tied(rng, &bonds, &Matrix::from_fn(size, size, |i, j| (i + j == 0).into()))
}

fn wavelet(rng: &mut Rng) -> Draw {
    let (sin, cos) = (TAU * rng.f64()).sin_cos();
    let taps = [1.0 - cos + sin, 1.0 + cos + sin, 1.0 + cos - sin, 1.0 - cos - sin];
    rounded(&taps.map(|tap| tap / 8f64.sqrt()), rng.usize(6..=ALL_DIGITS), "x + 1")
}

fn palindrome(rng: &mut Rng) -> Draw {
    let (half, is_even) = (reals(rng, 2..=5, -1.0, 1.0), rng.bool());
    let taps: Vec<f64> = half.iter().chain(half.iter().rev().skip(usize::from(!is_even))).copied().collect();
    rounded(&taps, rng.usize(6..=ALL_DIGITS), if is_even { "x + 1" } else { "1" })
}

fn rotation(rng: &mut Rng) -> Draw {
    let axis = nalgebra::Vector3::from_fn(|_, _| between(rng, -2.0, 2.0));
    let matrix = Matrix::from_column_slice(3, 3, nalgebra::Rotation3::new(axis).matrix().as_slice());
    rounded(&by_eigenvalues(&matrix), rng.usize(6..=ALL_DIGITS), "x - 1")
}

fn acid(rng: &mut Rng) -> Draw {
    let [acidity, amount] =
        [(-10.0, -2.0), (-4.0, 0.0)].map(|(low, high)| 10f64.powf(between(rng, low, high)));
    let water = between(rng, 0.5e-14, 2e-14);
    rounded(&[1.0, acidity, -water - acidity * amount, -acidity * water], ALL_DIGITS, "1")
}

fn pendulums(rng: &mut Rng) -> Draw {
    let (size, own, coupling) =
        (rng.usize(2..=4), between(rng, 1.0, 20.0), 10f64.powf(between(rng, -4.0, -1.0)));
    let matrix = (Matrix::identity(size, size) + chain(&vec![coupling; size])) * own;
    rounded(&by_eigenvalues(&matrix), ALL_DIGITS, "1")
}

fn damped(rng: &mut Rng, digits: usize) -> Draw {
    let (repeats, root) = (rng.u32(2..=4), between(rng, -9.0, -0.1));
    let roots = std::iter::repeat_n(root, repeats as usize).chain(reals(rng, 0..=3, -9.0, -0.1));
    Draw::Polynomial { given: printed(&with_roots(roots), digits), rational: "1".into(), repeats }
}

fn critical_damping(rng: &mut Rng) -> Draw {
    damped(rng, ALL_DIGITS)
}

fn printed_damping(rng: &mut Rng) -> Draw {
    let digits = rng.usize(10..=14);
    damped(rng, digits)
}

/// The roots are `1 - t` and `1 + (size - 1)*t`, so a fraction for one gives a fraction for the other.
fn correlations(rng: &mut Rng) -> Draw {
    let (size, shared) = (rng.usize(3..=6), between(rng, 0.05, 0.9));
    let matrix = Matrix::from_fn(size, size, |i, j| if i == j { 1.0 } else { shared });
    let given = printed(&by_eigenvalues(&matrix), ALL_DIGITS);
    Draw::Polynomial { given, rational: "1".into(), repeats: size as u32 - 1 }
}

fn small_gain(rng: &mut Rng) -> Draw {
    let (roots, _) = rational_roots(rng);
    let mut poly = with_roots(roots.iter().chain(&roots[..1]).copied());
    poly[roots.len() + 1] *= 1.0 + 10f64.powf(between(rng, -5.0, -2.0));
    rounded(&poly, ALL_DIGITS, "1")
}

/// Luck is likeliest with few coefficients.
fn random(rng: &mut Rng) -> Draw {
    rounded(&reals(rng, 2..=4, -2.0, 2.0), rng.usize(4..=ALL_DIGITS), "1")
}

fn controller(rng: &mut Rng) -> Draw {
    controlled(rng, ALL_DIGITS)
}

fn printed_controller(rng: &mut Rng) -> Draw {
    let digits = rng.usize(8..=12);
    controlled(rng, digits)
}

fn controlled(rng: &mut Rng, digits: usize) -> Draw {
    let [common, zeros, poles] = [1..=2, 0..=2, 1..=3].map(|counts| reals(rng, counts, -10.0, -0.1));
    let degrees = [zeros.len() as u64, poles.len() as u64];
    let above = times(&with_roots(zeros), &[between(rng, 0.1, 10.0)]);
    Draw::Quotient {
        digits,
        sides: [above, with_roots(poles)].map(|own| times(&own, &with_roots(common.clone()))),
        degrees,
    }
}

fn dipole(rng: &mut Rng) -> Draw {
    let [mut zeros, poles] = [0..=2, 2..=4].map(|counts| reals(rng, counts, -10.0, -0.1));
    zeros.push(poles[0] * (1.0 + 10f64.powf(between(rng, -6.0, -2.0))));
    Draw::Quotient {
        digits: ALL_DIGITS,
        degrees: [zeros.len() as u64, poles.len() as u64],
        sides: [zeros, poles].map(with_roots),
    }
}

/// Sampling with a short step maps every root near to 1.
fn sampled(rng: &mut Rng) -> Draw {
    let step = 10f64.powf(between(rng, -3.0, -1.0));
    let roots = [1..=3, 2..=5].map(|counts| reals(rng, counts, -5.0 * step, -0.1 * step));
    let degrees = roots.each_ref().map(|roots| roots.len() as u64);
    let sides = roots.map(|roots| with_roots(roots.into_iter().map(f64::exp)));
    Draw::Quotient { sides, digits: rng.usize(7..=ALL_DIGITS), degrees }
}

fn state_space(rng: &mut Rng) -> Draw {
    converted(rng, 1.0)
}

fn fast_state_space(rng: &mut Rng) -> Draw {
    let rate = 10f64.powf(between(rng, 1.0, 5.0));
    converted(rng, rate)
}

/// The numerator is the difference of two characteristic polynomials, as in `ss2tf`.
fn converted(rng: &mut Rng, rate: f64) -> Draw {
    let open = chain(&reals(rng, 2..=5, 0.5, 5.0)) * -rate;
    let (size, mut closed) = (open.nrows(), open.clone());
    let output = rng.usize(..size);
    closed[(0, output)] -= rate * between(rng, 0.5, 2.0);
    let below = by_eigenvalues(&open);
    let above = by_eigenvalues(&closed).iter().zip(&below).map(|(a, b)| a - b).collect();
    Draw::Quotient {
        digits: ALL_DIGITS,
        sides: [above, below],
        degrees: [(size - 1 - output) as u64, size as u64],
    }
}
