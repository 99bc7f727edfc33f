use std::time::Duration;

use exactify::{FactorOptions, Format, Method, Problem, Recovery, Report, Status, factor};
use fastrand::Rng;

use crate::planted::Texts;
use crate::planted::*;

fn factored(text: &str) -> Recovery {
    let problem = Problem::parse(text).unwrap();
    let result = factor(&problem, &FactorOptions::default());
    assert!(result.status() == Status::Verified && multiplies_back(&result, &problem), "{text}");
    result
}

#[test]
fn known_factorizations_come_in_a_fixed_order() {
    for (text, expected) in [
        (
            "64x^2-32xy+48xz-45y^2-96yz-27z^2-56y-48z-16",
            "64*(x + 5/8*y + 9/8*z + 1/2)*(x - 9/8*y - 3/8*z - 1/2)",
        ),
        ("x^3 + y^3 + z^3 - 3xyz", "(x + y + z)*(x^2 - x*y - x*z + y^2 - y*z + z^2)"),
        ("x^4y^4 - x^4y^2 + x^3y^3 - x^3y", "x^3*y*(y + 1)*(y - 1)*(x*y + 1)"),
        ("(y^2 - 2)^2 (xz + 1)^3 (z - 2)(y^9x + z^9)", "(z - 2)*(x*z + 1)^3*(y^2 - 2)^2*(x*y^9 + z^9)"),
        ("x^2 - y", "x^2 - y"),
        ("x^4 + 1", "x^4 + 1"),
        ("-7/2", "-7/2"),
        ("-x", "-x"),
        ("x^4000000000*y + y + 1", "x^4000000000*y + y + 1"),
    ] {
        assert_eq!(answer(&factored(text)), expected);
    }
}

#[test]
fn only_small_problems_in_several_variables_go_through_floating_point() {
    for (text, is_modular) in [
        ("(8x + 5y + 4)(8x - 9y - 4)", false),
        ("(12345678901234567891x + 98765432109876543211y + 1)(x - y + 3)^2", false),
        ("(x^20 + y^19 + 1)(x^19 - y^20 + 2)", true),
        ("(8x + 5)(8x - 9)", true),
    ] {
        let method = factored(text).factorization().unwrap().factors()[0].method;
        assert_eq!(method == Method::Modular, is_modular, "{text}: {method:?}");
    }
}

/// The product of `x ± √2 ± √3 ± ...`, which is irreducible but splits into quadratics modulo every prime.
fn swinnerton_dyer(primes: &[u32]) -> String {
    let extend = |text: String, prime: &u32| {
        let shifted: exactify::Polynomial = text.replace('x', "(x + y)").parse().unwrap();
        let half = |parity: u32| {
            let terms = shifted.terms().filter(|(powers, _)| powers[1] % 2 == parity);
            terms
                .map(|(powers, value)| format!("({value})*x^{}*{prime}^{}", powers[0], powers[1] / 2))
                .collect::<Vec<_>>()
                .join(" + ")
        };
        format!("({})^2 - {prime}*({})^2", half(0), half(1))
            .parse::<exactify::Polynomial>()
            .unwrap()
            .to_string()
    };
    primes.iter().fold("x".into(), extend)
}

#[test]
fn polynomials_that_split_modulo_every_prime_are_proved_irreducible() {
    let (a, b) = (swinnerton_dyer(&[2, 3, 5, 7, 11, 13]), swinnerton_dyer(&[2, 3, 5, 17]));
    assert_eq!(listed(&factored(&a)), [(a.clone(), 1)]);
    assert_eq!(listed(&factored(&format!("({a})*({b})"))), [(b, 1), (a, 1)]);
}

#[test]
fn planted_irreducible_factors_come_back() {
    for round in 0..30 {
        let mut rng = Rng::with_seed(round);
        let (variables, degree) = [(1, 12), (2, 2), (2, 9), (3, 3), (4, 2)][round as usize % 5];
        let [a, b] = [0, 1].map(|_| dense(&mut rng, variables, degree, if round % 2 == 0 { 3 } else { 25 }));
        let expected =
            sorted([(polynomial(&monic(&a)).to_string(), 2), (polynomial(&monic(&b)).to_string(), 1)]);
        let result =
            factor(&Problem::new(polynomial(&product([&a, &a, &b]))).unwrap(), &FactorOptions::default());
        assert_eq!(listed(&result), expected);
    }
}

#[test]
fn long_decimals_are_guessed_with_a_note() {
    let result = factored("x**2 - 0.833333333333333*x + 0.166666666666667");
    assert_eq!(answer(&result), "(x - 1/3)*(x - 1/2)");
    assert!(result.note_texts()[0].starts_with("guessed"));
    assert!(result.report(Format::Json.into()).contains(r#""polynomial":"x^2 - 5/6*x + 1/6""#));
}

#[test]
fn what_cannot_be_proved_is_incomplete_but_exact() {
    let mut options = FactorOptions::default();
    options.timeout = Some(Duration::ZERO);
    let timed_out = factor(&Problem::parse("x^300*y - y").unwrap(), &options);
    assert_eq!((timed_out.status(), answer(&timed_out)), (Status::Incomplete, "y*(x^300 - 1)".into()));
    assert_eq!(timed_out.factorization().unwrap().factors()[1].irreducible, None);
    assert_eq!(
        factor(&Problem::parse("x^4000000000 - 1").unwrap(), &FactorOptions::default()).status(),
        Status::Incomplete
    );
}

#[test]
fn the_floating_point_factors_are_a_valid_problem() {
    let mut options = FactorOptions::default();
    options.approximate = true;
    for text in ["x(3x + y)^2(7x - y + 1)", "6x^30 - 6", "5", "1*rate^2 - mass^2"] {
        let original = factor(&Problem::parse(text).unwrap(), &options);
        let file = original.report(Format::Text.into());
        assert_eq!(listed(&recovered(&file)), listed(&original), "{file}");
        assert!(checked(&file).is_valid(), "{file}");
    }
}

#[test]
fn high_degrees_in_one_variable_lose_no_factor() {
    let quadratics: Vec<String> = (1..=90).map(|k| format!("(x^2 + {k}x + {})", k * k + 1)).collect();
    for (text, count, powers) in [
        ("x^960 - 1", 28, 28),
        ("(x^35 - 1)*(x^30 + 3x^15 + 1)*(x^3 - x - 1)", 6, 6),
        ("x^200 + 4", 2, 2),
        ("(x + 1)^60*(x - 2)^59*(x^2 + 3)^2", 3, 121),
        (&quadratics.join("*"), 90, 90),
    ] {
        let result = factored(text);
        let factors = result.factorization().unwrap().factors();
        assert!(factors.iter().all(|factor| factor.irreducible == Some(true)), "{text}");
        assert_eq!(
            (factors.len(), factors.iter().map(|factor| factor.multiplicity).sum::<u32>()),
            (count, powers),
            "{text}"
        );
    }
}
