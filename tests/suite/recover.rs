use exactify::{
    BigRational, Complex64, Method, Polynomial, Problem, RecoverOptions, Recovery, Status, Strategy, recover,
};
use fastrand::Rng;
use num_traits::ToPrimitive;

use crate::planted::Texts;
use crate::planted::*;

/// Planted factors of several shapes, with coefficients of `digits` digits.
fn shapes(seed: u64, digits: usize) -> impl Iterator<Item = (Rng, Vec<Terms>)> {
    (0..20).map(move |round| {
        let mut rng = Rng::with_seed(seed * 1000 + round);
        let factor = |_| match round % 5 {
            0 => dense(&mut rng, 3, 1, digits),
            1 => dense(&mut rng, 1, 4, digits),
            2 => dense(&mut rng, 2, 3, digits),
            3 => dense(&mut rng, 3, 2, digits),
            _ => sparse(&mut rng, 4, 5, digits),
        };
        let factors = (0..2 + round % 2).map(factor).collect();
        (rng, factors)
    })
}

/// Recovers `factors`, listed with repeats, from `approximations`.
fn assert_recovers(factors: &[Terms], approximations: &[String]) -> Recovery {
    let problem = problem(&product(factors), approximations);
    let result = recover(&problem, &RecoverOptions::default()).unwrap();
    let count = |factor: &Terms| factors.iter().filter(|other| *other == factor).count() as u32;
    let mut expected: Vec<_> =
        factors.iter().map(|factor| (polynomial(&monic(factor)).to_string(), count(factor))).collect();
    expected.sort();
    expected.dedup();
    assert_eq!(listed(&result), expected, "from {approximations:?}");
    assert!(multiplies_back(&result, &problem));
    result
}

fn methods(result: &Recovery) -> Vec<Method> {
    result.factorization().unwrap().factors().iter().map(|factor| factor.method).collect()
}

fn has_note(result: &Recovery, part: &str) -> bool {
    result.note_texts().iter().any(|note| note.contains(part))
}

fn all_rounded(factors: &[Terms], digits: usize) -> Vec<String> {
    factors.iter().map(|factor| rounded(factor, digits)).collect()
}

#[test]
fn example_four_is_recovered_by_the_papers_rule() {
    let result = recovered(include_str!("../../fixtures/example4.txt"));
    assert_eq!(answer(&result), "64*(x + 5/8*y + 9/8*z + 1/2)*(x - 9/8*y - 3/8*z - 1/2)");
    assert_eq!((result.bound(), methods(&result)), (64.into(), vec![Method::Convergent; 2]));
}

#[test]
fn enough_digits_need_only_algorithm_one() {
    for (_, factors) in shapes(1, 1) {
        assert!(
            methods(&assert_recovers(&factors, &all_rounded(&factors, 16)))
                .iter()
                .all(|&method| method == Method::Convergent)
        );
    }
}

#[test]
fn the_method_is_the_first_rung_that_tolerates_the_error() {
    let first = |text| methods(&recovered(text))[0];
    assert_eq!(first("(10x - 9)(x + 1); x - 1619/1810; x + 1"), Method::Nearest);
    assert_eq!(first("(8x - 5)(8x + 1); x - 0.63; x + 0.12"), Method::Divisor);
    assert_eq!(first("(8191x - 5003)(127x + 997); x - 0.611; x + 7.85"), Method::Refined);
    assert_eq!(first("x^2 - 2; roots = 1.414, -1.414"), Method::Grouped);
    assert_eq!(first("x^2 - 2y^2; x - 1.414y; x + 1.414y"), Method::Modular);
}

#[test]
fn three_digits_are_refined_whatever_the_coefficients() {
    for (_, factors) in [6, 30].into_iter().flat_map(|size| shapes(2, size)) {
        assert!(
            methods(&assert_recovers(&factors, &all_rounded(&factors, 3)))
                .iter()
                .all(|&method| method == Method::Refined)
        );
    }
}

#[test]
fn refinement_reaches_coefficients_beyond_the_range_of_a_double() {
    let factors = [dense(&mut Rng::with_seed(3), 2, 1, 400), dense(&mut Rng::with_seed(4), 2, 1, 400)];
    assert_eq!(methods(&assert_recovers(&factors, &all_rounded(&factors, 4))), [Method::Refined; 2]);
    let huge = recovered("(x - 12345*10^396 - 1)*(x*y + 7*10^500 + 1); x - 1.234e400; x*y + 7.000e500");
    let planted = ["x - 12345*10^396 - 1", "x*y + 7*10^500 + 1"];
    assert_eq!(
        listed(&huge),
        sorted(planted.map(|text| (text.parse::<Polynomial>().unwrap().to_string(), 1)))
    );
}

#[test]
fn an_approximation_may_have_any_complex_scale() {
    for (mut rng, factors) in shapes(5, 4) {
        let mut scale = || Complex64::from_polar(10f64.powf(40.0 * rng.f64() - 20.0), 6.3 * rng.f64());
        assert_recovers(
            &factors,
            &factors.iter().map(|factor| decimals(factor, 5, scale())).collect::<Vec<_>>(),
        );
    }
}

#[test]
fn noise_terms_are_dropped_even_in_the_lead() {
    for (mut rng, factors) in [1, 8].into_iter().flat_map(|size| shapes(6, size)) {
        let noisy = |factor: &Terms| {
            let degree = polynomial(factor).degree();
            format!(
                "{} + {:.3e}*x^{} - 1.3e-10*x^{}",
                rounded(factor, 7),
                1e-9 * rng.f64(),
                degree + 1,
                degree + 2
            )
        };
        let result = assert_recovers(&factors, &factors.iter().map(noisy).collect::<Vec<_>>());
        assert!(has_note(&result, "dropped the term"));
        assert!(result.factorization().unwrap().factors().iter().all(|factor| factor.from.len() == 1));
    }
}

#[test]
fn a_tiny_term_is_kept_or_restored() {
    for (_, mut factors) in shapes(7, 3) {
        let constant = factors[0].values_mut().next().unwrap();
        *constant /= BigRational::from_integer(10u64.pow(16).into());
        assert!(!has_note(&assert_recovers(&factors, &all_rounded(&factors, 5)), "term"));

        let mut printed = factors.clone();
        printed[0].pop_first();
        let result = assert_recovers(&factors, &all_rounded(&printed, 5));
        assert!(has_note(&result, "added the constant term"), "{:?}", result.note_texts());
    }
}

#[test]
fn repeated_factors_may_be_powers_or_listed_or_unstated() {
    for (_, distinct) in [1, 5].into_iter().flat_map(|size| shapes(8, size)) {
        let (a, b) = (&distinct[0], &distinct[1]);
        let factors = [a.clone(), a.clone(), a.clone(), b.clone()];
        assert_recovers(&factors, &[format!("({})^3", rounded(a, 4)), rounded(b, 4)]);
        let listed = assert_recovers(&factors, &[rounded(a, 3), rounded(b, 4), rounded(a, 4), rounded(a, 6)]);
        assert!(!methods(&listed).contains(&Method::Modular));
        assert_eq!(listed.factorization().unwrap().factors()[0].from, [1, 3, 4]);
        assert!(has_note(
            &assert_recovers(&factors, &[rounded(a, 5), rounded(b, 5)]),
            "multiplicity is 3, not 1"
        ));
    }
}

#[test]
fn a_factor_left_out_is_found_by_division() {
    for (_, factors) in [1, 9].into_iter().flat_map(|size| shapes(9, size)) {
        let methods = methods(&assert_recovers(&factors, &all_rounded(&factors[1..], 4)));
        assert_eq!(methods.iter().position(|&method| method == Method::Cofactor), Some(factors.len() - 1));
    }
}

#[test]
fn conjugate_factors_are_grouped() {
    for (round, (mut rng, factors)) in shapes(10, 2).enumerate() {
        let variables = factors[0].keys().next().unwrap().len();
        let [a, b] = [0, 1].map(|_| polynomial(&dense(&mut rng, variables, 1, 2)));
        let (square, root) = if round % 2 == 0 { (2, "1.41421") } else { (-3, "1.73205*I") };
        let group: exactify::Polynomial = format!("({a})^2 - ({square})*({b})^2").parse().unwrap();
        let approximations =
            [format!("{a} + {root}*({b})"), rounded(&factors[0], 6), format!("{a} - {root}*({b})")];
        let result = assert_recovers(&[group.terms().collect(), factors[0].clone()], &approximations);
        assert_eq!(result.factorization().unwrap().factors()[0].from, [1, 3]);
    }
}

/// The eigenvalues of the companion matrix, as NumPy finds them.
fn roots(terms: &Terms) -> Vec<Complex64> {
    let (terms, degree) = (monic(terms), polynomial(terms).degree() as usize);
    let coefficient =
        |power: usize| terms.get(&vec![power as u32]).map_or(0.0, |value| value.to_f64().unwrap());
    let entry = |row: usize, column: usize| {
        if row == 0 { -coefficient(degree - 1 - column) } else { f64::from(row == column + 1) }
    };
    let mut companion = nalgebra::DMatrix::from_fn(degree, degree, entry);
    nalgebra::linalg::balancing::balance_parlett_reinsch(&mut companion);
    companion.complex_eigenvalues().iter().copied().collect()
}

#[test]
fn roots_are_grouped_and_clusters_gathered() {
    let mut rng = Rng::with_seed(11);
    for (degrees, repeats) in
        [(&[1, 1, 2, 3][..], 0), (&[20, 20, 20], 0), (&[3, 2], 2), (&[1, 5], 4), (&[30, 30], 0)]
    {
        for digits in [4, 16] {
            let mut factors: Vec<Terms> =
                degrees.iter().map(|&degree| dense(&mut rng, 1, degree, 3)).collect();
            factors.extend(vec![factors[0].clone(); repeats]);
            let list: Vec<String> = roots(&product(&factors))
                .iter()
                .map(|z| format!("{:.2$e} + {:.2$e}*I", z.re, z.im, digits - 1))
                .collect();
            let result = assert_recovers(&factors, &[format!("roots = [{}]", list.join(", "))]);
            assert!(!has_note(&result, "unused"), "{:?}", result.note_texts());
        }
    }
}

#[test]
fn roots_that_are_far_off_but_right_together_are_used() {
    let linear = |root: i32| {
        Terms::from([
            (vec![1], BigRational::from_integer(1.into())),
            (vec![0], BigRational::from_integer((-root).into())),
        ])
    };
    let factors: Vec<Terms> = (1..=30).map(linear).collect();
    // In doubles, half the roots of Wilkinson's polynomial leave the real line.
    let wilkinson = product(&factors);
    let problem = Problem::new(polynomial(&wilkinson)).unwrap().with_roots(roots(&wilkinson)).unwrap();
    let expected = sorted((1..=30).map(|root| (format!("x - {root}"), 1)));
    assert_eq!(listed(&recover(&problem, &RecoverOptions::default()).unwrap()), expected);
}

#[test]
fn an_irrational_root_is_not_taken_for_its_rational_neighbour() {
    let result = recovered("(x - 3)(x^2 - 10)(x^2 - 11); roots = 3.162, 3.317, 3.000, -3.162, -3.317");
    let from: Vec<_> =
        result.factorization().unwrap().factors().iter().map(|factor| factor.from.clone()).collect();
    assert_eq!(
        (answer(&result), from),
        ("(x^2 - 10)*(x^2 - 11)*(x - 3)".into(), vec![vec![1, 4], vec![2, 5], vec![3]])
    );
}

#[test]
fn some_roots_give_their_factors_and_leave_the_rest_whole() {
    assert_eq!(
        answer(&recovered("(x^3 - 2)(x^2 + 1)(x^2 + 2); roots = 1.259921")),
        "(x^3 - 2)*(x^4 + 3*x^2 + 2)"
    );
}

#[test]
fn a_cluster_of_quadratics_is_a_power() {
    assert_eq!(answer(&recovered("(x - 1)^4; x^2 - 2.0003x + 1.0003; x^2 - 1.9997x + 0.9997")), "(x - 1)^4");
}

#[test]
fn unrelated_approximations_fail() {
    for ((_, factors), (_, others)) in shapes(12, 2).zip(shapes(13, 2)) {
        let result =
            recover(&problem(&product(&factors), &all_rounded(&others, 6)), &RecoverOptions::default())
                .unwrap();
        assert_eq!(result.status(), Status::Failed, "{}", answer(&result));
    }
    for text in [
        "(x - 100)(x - 200); x - 37.0; x + 55.0",
        "x^2 - y^2; 3.0x + 2.0y; 5.0x - 3.0y",
        "x^4 - 1; roots = 0.4, 2.5, -3.1, 1.7i",
        "x^4 - 1; roots = 1.0731, 2.5, -3.1, 1.7i",
    ] {
        assert_eq!(answer(&recovered(text)), "failed", "{text}");
    }
}

#[test]
fn an_input_left_unused_is_noted() {
    let result = recovered("p = x^2 - 1; g1 = x - 1.0; g2 = x + 1.0; g3 = x + 168.3");
    assert_eq!(
        (answer(&result), result.note_texts()),
        ("(x - 1)*(x + 1)".into(), vec!["left unused, as near no factor: g3".to_string()])
    );
}

#[test]
fn the_papers_rule_names_the_term_that_differs_and_the_digits_it_needs() {
    let mut options = RecoverOptions::default();
    options.strategy = Strategy::Convergent;
    let result =
        recover(&Problem::parse("(8x - 5)(8x + 1); x - 0.63; x + 0.125").unwrap(), &options).unwrap();
    let failure = result.failure().unwrap();
    assert!(
        ["of x", "-872/27", "-32"].iter().all(|part| failure.reason.contains(part)),
        "{}",
        failure.reason
    );
    // The fewest places whose rounding error is within the paper's radius 1/(4N(N - 1)), for N = 64.
    let suffices = |places: &i32| 0.5 * 0.1f64.powi(*places) < 1.0 / (4.0 * 64.0 * 63.0);
    assert_eq!(Some(failure.places_needed as i32), (0..).find(suffices));
}

#[test]
fn a_reducible_factor_is_kept_as_given_unless_asked() {
    let problem = Problem::parse("(x^2 - y^2)(3x + 1); x^2 - 1.0001y^2; x + 0.3333").unwrap();
    let mut options = RecoverOptions::default();
    assert_eq!(answer(&recover(&problem, &options).unwrap()), "3*(x^2 - y^2)*(x + 1/3)");
    options.complete = true;
    let complete = recover(&problem, &options).unwrap();
    assert_eq!(listed(&complete), [("x + 1/3".into(), 1), ("x + y".into(), 1), ("x - y".into(), 1)]);
}

#[test]
fn problems_built_from_numbers_refuse_bad_ones() {
    let new = || Problem::new("x^2 + 1".parse().unwrap()).unwrap();
    let result =
        recover(&new().with_roots([Complex64::I, -Complex64::I]).unwrap(), &RecoverOptions::default());
    assert_eq!(answer(&result.unwrap()), "x^2 + 1");
    assert!(new().with_roots([f64::NAN]).unwrap_err().message().contains("finite"));
    assert!(new().with_factor([([1, 0], 1.0)], 1).unwrap_err().message().contains("exponents"));
    assert!(new().with_factor([([1], 0.0)], 1).unwrap_err().message().contains("zero"));
}

#[test]
fn a_wrong_constant_is_noted_and_a_rounded_one_is_not() {
    let is_noted = |text: &str| {
        let result = recovered(text);
        assert!(result.factorization().is_some(), "{text}");
        result
            .notes_with_kinds()
            .any(|note| note.kind == exactify::NoteKind::Corrected && note.text.contains("constant"))
    };
    for wrong in [
        "x^2 - 4; 5*(x - 2.0)*(x + 2.0)",
        "x^2 - 2; -1.0*(x - 1.414)*(x + 1.414)",
        "7/3*(x - 1)^2; 2.336*(x - 1.000)^2",
    ] {
        assert!(is_noted(wrong), "{wrong}");
    }
    for right in [
        "7/3*(x - 1)^2; 2.333*(x - 1.000)^2",
        "x^2 - 1; 9.000*(0.333x - 0.333)*(0.333x + 0.333)",
        "x^2 - y^2; 1.0*(1e-9*x^2 + x - 1.0y)*(x + 1.0y)",
        "x^2 + 1; -1.0*(1.0i*x + 1.0)*(1.0i*x - 1.0)",
        "3x^2 - 3; (x - 1.0)*(x + 1.0)",
        "(x - 1)(3x + 1); 1.0*(x - 1.0)",
        "(3x - 1)^2; 1.0*(3.0x - 1.0)",
        "x^2 - 1; 2.0*(x - 1.0)*(x + 1.0)*(0.5x - 77.7)",
    ] {
        assert!(!is_noted(right), "{right}");
    }
}

#[test]
fn many_rough_coefficients_go_to_the_exact_search_and_must_still_be_related() {
    let factors = ["(3x + y - 2z + 7)^8 + 1000003x", "(5x - y + z - 1)^8 + 999983y"]
        .map(|text| text.parse::<Polynomial>().unwrap());
    let with = |noise: f64| {
        let mut rng = Rng::with_seed(1);
        let problem = Problem::parse(&format!("({})*({})", factors[0], factors[1])).unwrap();
        let problem = factors.iter().fold(problem, |problem, factor| {
            let terms = factor
                .terms()
                .map(|(powers, value)| (powers, value.to_f64().unwrap() * (1.0 + noise * (rng.f64() - 0.5))));
            problem.with_factor(terms.collect::<Vec<_>>(), 1).unwrap()
        });
        recover(&problem, &RecoverOptions::default()).unwrap()
    };
    assert_eq!(methods(&with(1e-3)), [Method::Modular; 2]);
    assert_eq!(with(100.0).status(), Status::Failed);
}

#[test]
fn the_luckiest_of_many_unrelated_roots_supports_nothing() {
    let mut rng = Rng::with_seed(1);
    let root = |_| {
        let root = Complex64::from_polar(1.0 + 0.02 * rng.f64(), std::f64::consts::TAU * rng.f64());
        format!("{:.3}{:+.3}j", root.re, root.im)
    };
    let roots: Vec<String> = (0..140).map(root).collect();
    let text = format!("p = (x^70 - x - 1)*(x^70 + x^3 - 3); roots = [{}]", roots.join(", "));
    assert_eq!(recovered(&text).status(), Status::Failed);
}
