//! Matrices, and lists of roots with no polynomial, whose exact factors are known.

use exactify::{InexactOptions, Problem, ReadOptions, factor_inexact};
use fastrand::Rng;

use super::numerics::{ALL_DIGITS, Matrix, exactly, fixed_part, numeral};
use super::{Verdict, assert_calibrated, judge_result};

/// A matrix, the greatest rational factor of its polynomial, and the greatest multiplicity in the rest.
type Known = (Matrix, String, u32);

fn reals(rng: &mut Rng, rows: usize, columns: usize) -> Matrix {
    Matrix::from_fn(rows, columns, |_, _| 2.0 * rng.f64() - 1.0)
}

fn wholes(rng: &mut Rng, order: usize) -> Matrix {
    Matrix::from_fn(order, order, |_, _| rng.i32(-4..=4).into())
}

fn rotated(rng: &mut Rng, matrix: &Matrix) -> Matrix {
    let basis = reals(rng, matrix.nrows(), matrix.nrows()).qr().q();
    &basis * matrix * basis.transpose()
}

/// Fractions on the diagonal, up to three times each, with `above` between equal ones.
fn repeated(rng: &mut Rng, above: f64) -> Known {
    let (mut diagonal, mut product) = (Vec::new(), "1".to_string());
    for _ in 0..rng.usize(2..5) {
        let (top, bottom, times) = (rng.i32(-9..=9), rng.i32(1..=7), rng.usize(1..=3));
        diagonal.extend([f64::from(top) / f64::from(bottom)].repeat(times));
        product += &format!("*({bottom}x - ({top}))^{times}");
    }
    let entry = |i: usize, j: usize| match j.wrapping_sub(i) {
        0 => diagonal[i],
        1 if diagonal[i] == diagonal[j] => above,
        _ => 0.0,
    };
    (rotated(rng, &Matrix::from_fn(diagonal.len(), diagonal.len(), entry)), product, 1)
}

fn symmetric(rng: &mut Rng) -> Known {
    repeated(rng, 0.0)
}

fn defective(rng: &mut Rng) -> Known {
    repeated(rng, 1.0)
}

fn markov_chain(rng: &mut Rng) -> Known {
    let order = rng.usize(2..5);
    let mut counts = Matrix::from_fn(order, order, |i, j| f64::from(rng.u8(..3) + u8::from(i == j)));
    // A multiple of every sum that a row can have.
    let common = 2520.0;
    counts.row_iter_mut().for_each(|mut row| row *= common / row.sum());
    (&counts / common, exactly(&counts, common), 1)
}

fn whole(rng: &mut Rng) -> Known {
    let order = rng.usize(2..7);
    let matrix = wholes(rng, order);
    (rotated(rng, &matrix), exactly(&matrix, 1.0), 1)
}

fn one_real_entry(rng: &mut Rng) -> Known {
    let order = rng.usize(2..6);
    let (fixed, varied) = (wholes(rng, order), Matrix::from_fn(order, order, |i, j| f64::from(i + j == 0)));
    (&fixed + &varied * (1.0 + rng.f64()), fixed_part(&fixed, &varied), 1)
}

fn low_rank(rng: &mut Rng) -> Known {
    let (rank, nullity) = (rng.usize(1..4), rng.usize(1..4));
    let tall = reals(rng, rank + nullity, rank);
    (&tall * tall.transpose(), format!("x^{nullity}"), 1)
}

fn kernel(rng: &mut Rng) -> Known {
    let (order, width) = (rng.usize(3..12), 0.2 + rng.f64());
    let points = reals(rng, order, 1);
    (Matrix::from_fn(order, order, |i, j| (-width * (points[i] - points[j]).powi(2)).exp()), "1".into(), 1)
}

fn close_pair(rng: &mut Rng) -> Known {
    let mut diagonal = reals(rng, 3, 1);
    diagonal[1] = diagonal[0] + 10f64.powf(-2.0 - 9.0 * rng.f64());
    (rotated(rng, &Matrix::from_diagonal(&diagonal.column(0))), "1".into(), 1)
}

fn judged(text: &str, options: ReadOptions, (_, rational, repeats): &Known) -> Verdict {
    let problem = Problem::read(&[text.into()], &options).unwrap();
    let verdict =
        judge_result(&factor_inexact(&problem, &InexactOptions::default()).unwrap(), rational, *repeats);
    if verdict != Verdict::Right {
        eprintln!("{verdict:?}: {text}");
    }
    verdict
}

fn by_entries(known: &Known, digits: usize) -> Verdict {
    let rows =
        known.0.row_iter().map(|row| Vec::from_iter(row.iter().map(|&own| numeral(own, digits))).join(", "));
    judged(&format!("[{}]", Vec::from_iter(rows).join("; ")), ReadOptions::default().with_matrix(true), known)
}

fn by_roots(known: &Known, digits: usize) -> Verdict {
    // nalgebra may not converge, or may give NaN for a block whose two eigenvalues are equal.
    let eased = |power: i32| {
        let values = known.0.clone().try_schur(f64::EPSILON * 4f64.powi(power), 1000)?.complex_eigenvalues();
        values.iter().all(|value| value.is_finite()).then_some(values)
    };
    let values = (0..16).find_map(eased).unwrap();
    let roots =
        values.iter().map(|root| format!("{}{}i", numeral(root.re, digits), numeral(root.im, digits)));
    judged(
        &format!("roots = [{}]", Vec::from_iter(roots).join(", ")),
        ReadOptions::default().with_roots_alone(true),
        known,
    )
}

#[test]
fn each_family_of_matrices_is_answered() {
    type Family = (&'static str, f64, fn(&mut Rng) -> Known, fn(&Known, usize) -> Verdict, usize);
    let families: [Family; 13] = [
        ("Markov chains of fractions, 6 digits", 0.9, markov_chain, by_entries, 6),
        ("Repeated fractions, rotated", 0.95, symmetric, by_entries, ALL_DIGITS),
        ("The same, 8 digits", 0.9, symmetric, by_entries, 8),
        ("Jordan blocks, rotated", 0.95, defective, by_entries, ALL_DIGITS),
        ("The same, 8 digits", 0.85, defective, by_entries, 8),
        ("Whole entries, rotated", 0.95, whole, by_entries, ALL_DIGITS),
        ("One real entry among whole ones, 6 digits", 0.9, one_real_entry, by_entries, 6),
        ("Products of low rank", 0.9, low_rank, by_entries, ALL_DIGITS),
        ("Gaussian kernels, whose eigenvalues fall below the noise", 0.9, kernel, by_entries, ALL_DIGITS),
        ("Two real eigenvalues 1e-11 to 0.01 apart", 0.95, close_pair, by_entries, ALL_DIGITS),
        ("Only the eigenvalues of whole entries", 0.95, whole, by_roots, ALL_DIGITS),
        ("Only those of Jordan blocks, 8 digits", 0.85, defective, by_roots, 8),
        ("Only those of one real entry among whole ones", 0.9, one_real_entry, by_roots, ALL_DIGITS),
    ];
    assert_calibrated(families.map(|(name, floor, draw, judge, digits)| {
        (name, floor, move |rng: &mut Rng| judge(&draw(rng), digits))
    }));
}
