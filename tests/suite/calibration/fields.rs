//! Holds algebraic coefficients that are recognized from decimals to their chance.

use std::f64::consts::PI;

use exactify::{Complex64, Generator, InexactOptions, Over, Status};
use fastrand::Rng;

use super::numerics::{ALL_DIGITS, numeral, printed, times, with_roots};
use super::{Verdict, assert_calibrated, verdict};
use crate::planted::{cancelled, near};

/// Decimals, a polynomial that every exact factor of theirs divides, and the degree of those factors together.
struct FieldDraw {
    given: String,
    multiple: String,
    degree: u64,
}

/// A number in floating point, and exactly.
type Number = (f64, String);

type FieldFamily = (&'static str, fn(&mut Rng) -> FieldDraw, f64);

const FAMILIES: [FieldFamily; 11] = [
    ("Roots in one quadratic field", |rng| planted(rng, &quadratic, 1, ALL_DIGITS), 0.85),
    ("The same, repeated, 8 to 14 digits", printed_repeats, 0.85),
    ("Roots with cube roots", |rng| planted(rng, &cubic, 2, ALL_DIGITS), 0.85),
    ("Roots in the square roots of 2 and 3", |rng| planted(rng, &quartic, 2, ALL_DIGITS), 0.85),
    ("Butterworth polynomials of order 2 to 6, 10 digits or more", butterworth, 0.85),
    ("Two lines with square roots, 10 digits or more", lines, 0.85),
    ("Butterworth polynomials with a real cutoff", real_cutoff, 0.95),
    ("One real root among square roots", one_real_root, 0.85),
    ("A square root that is off by 1e-7 to 1e-3", near_miss, 0.95),
    ("Roots that are fractions of five digits", tall_fractions, 0.85),
    ("Random real roots, 6 digits or more", random, 0.95),
];

fn signed(rng: &mut Rng, most: i8) -> f64 {
    f64::from(rng.i8(1..=most) * if rng.bool() { 1 } else { -1 })
}

/// A combination of 1 and `basis` with small coefficients.
fn element(rng: &mut Rng, basis: &[Number], most: i8) -> Number {
    let (mut value, denominator) = (f64::from(rng.i8(-most..=most)), f64::from(rng.u8(1..=3)));
    let mut text = value.to_string();
    for (unit, name) in basis {
        let times = signed(rng, most);
        value += times * unit;
        text += &format!("{times:+}*{name}");
    }
    (value / denominator, format!("(({text})/{denominator})"))
}

fn square_root(radicand: f64) -> Number {
    (radicand.sqrt(), format!("sqrt({radicand})"))
}

fn quadratic(rng: &mut Rng) -> Vec<Number> {
    vec![square_root([2.0, 3.0, 5.0, 6.0, 7.0, 10.0, 13.0][rng.usize(..7)])]
}

fn cubic(rng: &mut Rng) -> Vec<Number> {
    let radicand = f64::from(rng.u8(2..=3));
    vec![(radicand.cbrt(), format!("cbrt({radicand})"))]
}

fn quartic(_: &mut Rng) -> Vec<Number> {
    vec![square_root(2.0), square_root(3.0)]
}

fn product(roots: &[Number]) -> String {
    roots.iter().map(|(_, text)| format!("(x - {text})")).collect()
}

fn from_roots(exact: &[Number], others: &[f64], digits: usize) -> FieldDraw {
    let roots = exact.iter().map(|root| root.0).chain(others.iter().copied());
    let multiple = if exact.is_empty() { "1".into() } else { product(exact) };
    FieldDraw { given: printed(&with_roots(roots), digits), multiple, degree: exact.len() as u64 }
}

/// Two to four different roots in one field, each up to `repeats` times.
fn planted(
    rng: &mut Rng,
    field: &dyn Fn(&mut Rng) -> Vec<Number>,
    repeats: usize,
    digits: usize,
) -> FieldDraw {
    let basis = field(rng);
    let distinct: Vec<Number> = (0..rng.usize(2..=5 - repeats)).map(|_| element(rng, &basis, 3)).collect();
    let roots: Vec<Number> =
        distinct.into_iter().flat_map(|root| vec![root; rng.usize(1..=repeats)]).collect();
    from_roots(&roots, &[], digits)
}

fn printed_repeats(rng: &mut Rng) -> FieldDraw {
    let digits = rng.usize(8..=14);
    planted(rng, &quadratic, 3, digits)
}

fn butterworth_polynomial(order: u32, cutoff: f64) -> Vec<f64> {
    let angle = |pole: u32| PI * f64::from(2 * pole + order + 1) / f64::from(2 * order);
    let poles = (0..order).map(|pole| Complex64::from_polar(cutoff, angle(pole)));
    with_roots(poles).iter().map(|value| value.re).collect()
}

fn butterworth(rng: &mut Rng) -> FieldDraw {
    let (order, cutoff) = (rng.u32(2..=6), rng.u8(1..=3));
    let given = printed(&butterworth_polynomial(order, cutoff.into()), rng.usize(10..=ALL_DIGITS));
    FieldDraw { given, multiple: format!("{cutoff}^{} + (-x^2)^{order}", 2 * order), degree: order.into() }
}

fn real_cutoff(rng: &mut Rng) -> FieldDraw {
    let poly = butterworth_polynomial(rng.u32(2..=6), 0.2 + 5.0 * rng.f64());
    FieldDraw { given: printed(&poly, rng.usize(8..=ALL_DIGITS)), multiple: "1".into(), degree: 0 }
}

fn lines(rng: &mut Rng) -> FieldDraw {
    let (basis, digits) = (quadratic(rng), rng.usize(10..=ALL_DIGITS));
    let [a, b, c, d] = [(); 4].map(|()| element(rng, &basis, 3));
    let multiple = format!("(x + {}*y + {})(x + {}*y + {})", a.1, b.1, c.1, d.1);
    let ([a, b, c, d], monomials) = ([a.0, b.0, c.0, d.0], ["x*y", "y^2", "x", "y", "1"]);
    let terms = [a + c, a * c, b + d, a * d + b * c, b * d].into_iter().zip(monomials);
    let terms: String =
        terms.map(|(value, monomial)| format!("{}*{monomial}", numeral(value, digits))).collect();
    FieldDraw { given: format!("x^2{terms}"), multiple, degree: 2 }
}

fn one_real_root(rng: &mut Rng) -> FieldDraw {
    let basis = quadratic(rng);
    let roots = [element(rng, &basis, 3), element(rng, &basis, 3)];
    from_roots(&roots, &[10.0 * rng.f64() - 5.0], ALL_DIGITS)
}

fn near_miss(rng: &mut Rng) -> FieldDraw {
    let basis = quadratic(rng);
    let root = element(rng, &basis, 3).0 * (1.0 + 10f64.powf(-3.0 - 4.0 * rng.f64()));
    let poly = times(&[1.0, -root], &[1.0, rng.f64(), 1.0 + rng.f64()]);
    FieldDraw { given: printed(&poly, rng.usize(12..=ALL_DIGITS)), multiple: "1".into(), degree: 0 }
}

fn tall_fractions(rng: &mut Rng) -> FieldDraw {
    let mut fraction = || {
        let [above, below] = [(); 2].map(|()| f64::from(rng.u32(10_000..100_000)));
        (above / below, format!("{above}/{below}"))
    };
    from_roots(&[fraction(), fraction()], &[], ALL_DIGITS)
}

fn random(rng: &mut Rng) -> FieldDraw {
    let roots: Vec<f64> = (0..rng.usize(1..=4)).map(|_| 10.0 * rng.f64() - 5.0).collect();
    from_roots(&[], &roots, rng.usize(6..=ALL_DIGITS))
}

/// Divides exactly by each exact factor, as it is printed.
fn judge_over_reals(FieldDraw { given, multiple, degree }: &FieldDraw) -> Verdict {
    let options = InexactOptions::default().with_over(Over::Reals);
    let result = near(given, &options);
    let exact: Vec<_> = result.factors().iter().filter(|each| each.is_exact()).collect();
    let definition = |each: &Generator| {
        format!("\nwhere {} ~ {} is a root of {}", each.name, each.value, each.minimal_polynomial)
    };
    let definitions: String = result.generators().iter().map(definition).collect();
    let are_true = exact.iter().all(|each| {
        let quotient = format!("({multiple})/({})^{}{definitions}", each.polynomial, each.multiplicity);
        cancelled(&quotient, &InexactOptions::default()).denominator().polynomial.degree() == 0
    });
    let found: u64 = exact.iter().map(|each| each.polynomial.degree() * u64::from(each.multiplicity)).sum();
    let verdict =
        verdict(!are_true && result.status() != Status::Verified, found == *degree, result.chance());
    if verdict != Verdict::Right {
        eprintln!("{verdict:?}: {given} from {multiple}");
    }
    verdict
}

#[test]
fn each_family_of_fields_is_answered_and_no_chance_is_overstated() {
    assert_calibrated(
        FAMILIES.map(|(name, draw, floor)| (name, floor, move |rng: &mut Rng| judge_over_reals(&draw(rng)))),
    );
}

#[test]
fn the_judge_knows_a_false_square_root() {
    let judge = |multiple: &str| {
        let given = "x^2 - 2.8284271247x + 2".into();
        judge_over_reals(&FieldDraw { given, multiple: multiple.into(), degree: 2 })
    };
    assert_eq!(judge("(x - sqrt(2))^2"), Verdict::Right);
    assert!(matches!(judge("x^2 - 2"), Verdict::False(_)));
}
