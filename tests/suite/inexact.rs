use std::time::Duration;

use exactify::{
    Answer, BigRational, CancelToken, ErrorKind, FactorOptions, Format, InexactOptions, NearFactorization,
    NoteKind, Polynomial, Problem, ReadOptions, Report, Setting, Source, Status, factor, factor_inexact,
    recover_inexact,
};
use fastrand::Rng;
use num_traits::ToPrimitive;

use crate::planted::*;

/// The answer, after a check of its backward error and its status.
fn solved(text: &str, tolerance: Option<f64>) -> NearFactorization {
    let result = near(text, &within(tolerance));
    let error = distance(text, &result.to_string());
    assert!(
        (result.backward_error() - error).abs() <= 1e-9 * error + 1e-150,
        "{text}: {result} is {error} off"
    );
    assert_eq!(
        result.status() == Status::Verified,
        result.backward_error() == 0.0 && result.factors().iter().all(|each| each.is_exact()),
        "{text}"
    );
    result
}

/// The naive backward error, from the two texts alone.
fn distance(given: &str, printed: &str) -> f64 {
    let squares = |text: &str| -> BigRational {
        let as_typed: Polynomial = text.parse().unwrap_or_else(|error| panic!("{text}\n{error}"));
        as_typed.terms().map(|(_, value)| &value * &value).sum()
    };
    (squares(&format!("({given}) - ({printed})")) / squares(given)).to_f64().unwrap().sqrt()
}

#[test]
#[should_panic(expected = "x +")]
fn an_answer_that_does_not_read_back_has_no_distance() {
    distance("x", "x +");
}

fn assert_stands_for(given: &str, tolerance: Option<f64>, factors: &[(String, u32)]) {
    let result = solved(given, tolerance);
    assert!(
        exact_factors(&result) == factors && result.factors().len() == factors.len(),
        "{given}: {result}"
    );
}

/// The product of random dense factors with these degrees and multiplicities, and its irreducible factors.
fn planted(
    rng: &mut Rng,
    variables: usize,
    shape: &[(u32, usize)],
    digits: usize,
) -> (Terms, Vec<(String, u32)>) {
    let parts: Vec<_> =
        shape.iter().map(|&(degree, power)| (dense(rng, variables, degree, digits), power)).collect();
    let whole = monic(&product(parts.iter().flat_map(|(part, power)| std::iter::repeat_n(part, *power))));
    let exact = factor(&Problem::new(polynomial(&whole)).unwrap(), &FactorOptions::default());
    (whole, listed(&exact))
}

#[test]
fn typed_polynomials_give_what_they_stand_for() {
    for (given, answer, status) in [
        ("x^3 + 0.16667x^2 - 0.22222x - 0.05556", "(x + 1/3)^2*(x - 1/2)", Status::Near),
        ("0.633295x^2 + 1.37214x + 0.527746", "0.633295*(x + 5/3)*(x + 1/2)", Status::Near),
        ("x^2 - 1.9999999988x + 0.9999999993", "(x - 1)^2", Status::Near),
        ("x^2 + 8.8818e-16x - 1", "(x + 1)*(x - 1)", Status::Near),
        (
            "x^5 - 60x^4 - 250x^3 - 1.67542241e-13x^2 + 1.82969746e-29x",
            "x^3*(x^2 - 60*x - 250)",
            Status::Near,
        ),
        ("x^3*y + 0.666667x^2*y^2 + 0.111111x*y^3", "x*y*(x + 1/3*y)^2", Status::Near),
        ("x^2 - 1.99998x + 0.9999800001", "(x - 99999/100000)^2", Status::Verified),
        ("x^2 - y^2 + 0.000001x", "x^2 - y^2 + 1/1000000*x", Status::Verified),
        ("x^2 - 2.001x + 1.001", "(x - 1)*(x - 1001/1000)", Status::Verified),
        ("1.5x^2 - 0.5", "3/2*(x^2 - 1/3)", Status::Verified),
        ("x^2 - 0.25", "(x + 1/2)*(x - 1/2)", Status::Verified),
        ("x^2 - 2.01x + 1.01", "(x - 1)*(x - 101/100)", Status::Verified),
        ("1.0x^2 + 2.0", "x^2 + 2", Status::Verified),
        ("1000x^2 - 2001x + 1000", "1000*(x^2 - 2001/1000*x + 1)", Status::Verified),
        ("2.5", "5/2", Status::Verified),
        // Its decimals happen to vanish at -4/5 exactly.
        ("1.32430x^2 + 2.00537x + 0.756744", "1.3243*(x + 4/5)*(x + 5/7)", Status::Near),
    ] {
        let result = solved(given, None);
        assert_eq!((&*result.to_string(), result.status()), (answer, status), "{given}");
    }
}

#[test]
fn factors_in_decimals_have_their_structure_and_fit_the_digits() {
    for (given, expected, error) in [
        ("x^2 - 4.44288x + 4.93480", &[(1, 2)][..], 1e-6),
        ("x^2 - 3.14159y^2", &[(1, 1), (1, 1)], 1e-6),
        ("x^2 + 3x + 0.318310", &[(2, 1)], 0.0),
    ] {
        let result = solved(given, None);
        assert_eq!((&*structure(&result), result.status()), (expected, Status::Numerical), "{given}");
        assert!(exact_factors(&result).is_empty() && result.backward_error() <= error, "{given}: {result}");
    }
}

#[test]
fn small_terms_that_follow_the_others_are_no_dust() {
    for given in
        ["1e-12s^2 + 2e-6s + 1", "1.5e-18s^2 + 1", "1e-400x^2 - 2.0000001e-200x + 1.0", "x^2 + 1e-20"]
    {
        let result = solved(given, None);
        assert!(
            degree(&result) == 2 && result.notes_with_kinds().all(|note| note.kind != NoteKind::Guessed),
            "{given}: {result}"
        );
    }
}

#[test]
fn rounded_products_come_back_at_any_scale() {
    let mut rng = Rng::with_seed(1);
    for (variables, shape, height, digits) in [
        (1, &[(1, 1), (1, 1), (2, 1)][..], 1, 8),
        (1, &[(1, 5), (2, 3), (3, 1)], 1, 10),
        (1, &[(1, 6), (1, 4)], 3, 15),
        (1, &[(20, 1), (20, 1)], 2, 15),
        (2, &[(2, 2), (1, 1)], 2, 6),
        (3, &[(1, 1), (2, 1)], 4, 8),
    ] {
        for _ in 0..3 {
            let ((whole, wanted), scale) = (planted(&mut rng, variables, shape, height), 0.5 + rng.f64());
            let given = blurred(&whole, digits, |value| value * scale);
            assert_stands_for(&given, None, &wanted);
        }
    }
}

#[test]
fn multiplicity_forty_comes_back_from_doubles() {
    let exact: Polynomial = "(x - 1)^40 * (x - 2)^30 * (x - 3)^20 * (x - 4)^10".parse().unwrap();
    let problem =
        Problem::from_coefficients("x", exact.terms().map(|(_, value)| value.to_f64().unwrap())).unwrap();
    let result = factor_inexact(&problem, &InexactOptions::default()).unwrap();
    assert_eq!(result.to_string(), "(x - 1)^40*(x - 2)^30*(x - 3)^20*(x - 4)^10");
    assert!(result.status() == Status::Near && result.backward_error() < 1e-15);
}

#[test]
fn a_divisor_of_the_denominator_is_not_taken_for_it() {
    let exact: Polynomial = "(x - 2/3)^8 * (x - 1/2)^10 * (x + 4/3)^10".parse().unwrap();
    for scale in [0.621_369_141_757_106, 1.3, 1.732_050_807_568_877] {
        let given = blurred(&exact.terms().collect(), 15, |value| value * scale);
        assert_stands_for(
            &given,
            None,
            &[("x + 4/3".into(), 10), ("x - 1/2".into(), 10), ("x - 2/3".into(), 8)],
        );
    }
}

#[test]
fn noise_is_found_whether_or_not_it_is_told() {
    let mut rng = Rng::with_seed(2);
    for (variables, shape) in [(2, &[(3, 1), (2, 1)][..]), (2, &[(2, 2), (1, 1)]), (3, &[(2, 1), (1, 1)])] {
        let (whole, wanted) = planted(&mut rng, variables, shape, 1);
        let size = (whole.values().map(|value| value.to_f64().unwrap().powi(2)).sum::<f64>()
            / whole.len() as f64)
            .sqrt();
        let given = blurred(&whole, 15, |value| value + 1e-3 * size * (rng.f64() - 0.5));
        for tolerance in [None, Some(1e-3)] {
            assert_stands_for(&given, tolerance, &wanted);
        }
    }
}

#[test]
fn a_tolerance_gives_the_most_factored_polynomial_within_it() {
    let conjugates = "81x^4 + 16y^4 - 648.001z^4 + 72x^2y^2 + 0.002x^2z^2 + 0.001y^2z^2 - 648x^2 - 288y^2 - 0.007z^2 + 1296";
    for (given, tolerance, shape) in [
        ("1000x^2 - 2001x + 1000", 1e-2, &[(1, 2)][..]),
        ("1000x^2 - 2001x + 1000", 1e-5, &[(2, 1)]),
        ("x^2 - y^2 + 2y - 1 + 0.00001x^3", 1e-4, &[(1, 1), (1, 1)]),
        ("x^2 - y^2 + 2y - 1 + 0.00001x^3", 0.0, &[(3, 1)]),
        (conjugates, 1e-5, &[(4, 1)]),
        (conjugates, 1e-6, &[(2, 1), (2, 1)]),
    ] {
        let result = solved(given, Some(tolerance));
        assert!(
            structure(&result) == shape && result.backward_error() <= tolerance,
            "{given} within {tolerance}: {result}"
        );
    }
}

#[test]
fn what_is_not_rational_stays_in_decimals() {
    let mut rng = Rng::with_seed(3);
    for variables in [1, 2] {
        let (rational, real) = (dense(&mut rng, variables, 1, 1), dense(&mut rng, variables, 2, 30));
        let result = solved(&blurred(&monic(&product([&rational, &real, &real])), 12, |value| value), None);
        let found: Vec<_> =
            result.factors().iter().map(|each| (each.is_exact(), each.multiplicity)).collect();
        assert_eq!((&found[..], result.status()), (&[(true, 1), (false, 2)][..], Status::Numerical));
        assert_eq!(result.factors()[0].polynomial, polynomial(&monic(&rational)));
        assert!(result.backward_error() < 1e-11);
    }
}

#[test]
fn roots_that_crowd_round_the_unit_circle_are_not_rounded_to_it() {
    let mut rng = Rng::with_seed(5);
    let result = solved(&blurred(&monic(&dense(&mut rng, 1, 60, 12)), 8, |value| value), None);
    assert!(result.factors().len() == 1 && result.backward_error() < 1e-7, "{result}");
}

#[test]
fn a_repeated_irrational_coefficient_is_no_evidence() {
    for (given, exact) in [
        (
            "0.04566357286160529x^3 + 0.45433642713839467x^2 + 0.4543364271383948x + 0.04566357286160529",
            &["x + 1"][..],
        ),
        ("x^2 + 2.718281828459045x*y + y^2 + 2.718281828459045", &[]),
        ("x^4 + 2.2361x^3 + 3.0000x^2 + 2.2361x + 1.0000", &[]),
        ("x^4 + 1.49865476x^3 + 1.49673717x^2 + 1.49865476x + 1", &[]),
        ("x^3 - 2.00069421086x^2 - 2.00069421087x + 1", &["x + 1"]),
        ("x^2 - 3.14159265", &[]),
        ("3x^2 - 8.5897434x + 2.5299145", &["x - 1/3"]),
    ] {
        let result = solved(given, None);
        let found =
            result.factors().iter().filter(|each| each.is_exact()).map(|each| each.polynomial.to_string());
        assert_eq!(found.collect::<Vec<_>>(), exact, "{given}");
    }
}

#[test]
fn close_simple_roots_stay_apart() {
    for given in [
        "x^2 - 1.9777864837767636x + 0.9780305084917958",
        "x^3 - 4.458659241190772x^2 + 6.6073697483231x - 3.255259730911253",
        "x^3 + 0.0001",
        "x^2 + 2.1x + 1.000001",
        "x^2 - y^2 + 0.1x + 0.000001",
    ] {
        let result = solved(given, None);
        assert!(result.factors().len() == 1 && result.backward_error() < 1e-15, "{given}: {result}");
    }
    for exact in [
        "(x - 1)(x - 1.001)(x - 1.002)(x - 1.003)".into(),
        (1..=16).map(|k| format!("(x - {k}/10)")).collect::<String>(),
    ] {
        let exact: Polynomial = exact.parse().unwrap();
        let result = solved(&blurred(&exact.terms().collect(), 16, |value| value * 1.1), None);
        assert_eq!(
            (result.status(), result.factors().len() as u64),
            (Status::Near, exact.degree()),
            "{result}"
        );
    }
}

#[test]
fn dust_is_judged_by_the_terms_beside_it() {
    for (given, answer) in [
        ("x^4 + 3.496552006265752e-17x^3 - 1.9621755044955241e-16x^2 + 3.7433779908916e-16x", "x^4"),
        ("x^3 - 2e10x^2 + 1e20x + 88817.84197001252", "x*(x - 10000000000)^2"),
        ("x^2 + y^2 - 0.001", "x^2 + y^2 - 1/1000"),
        ("0.3333333333333333x^2*y", "1/3*x^2*y"),
    ] {
        assert_eq!(solved(given, None).to_string(), answer);
    }
}

#[test]
fn approximations_are_linked_to_their_factors_or_refused() {
    let recovered = |roots: &str| {
        let problem =
            Problem::parse(&format!("p = x^3 + 0.16667x^2 - 0.22222x - 0.05556; roots = [{roots}]")).unwrap();
        recover_inexact(&problem, &InexactOptions::default()).unwrap()
    };
    let result = recovered("0.5, -0.3333+0.002i, -0.3333-0.002i");
    assert_eq!(result.factors().iter().map(|each| &each.from[..]).collect::<Vec<_>>(), [&[2, 3][..], &[1]]);
    let stray = recovered("0.5, -0.33, 7.1");
    assert!(noted(stray.notes_with_kinds(), NoteKind::Unused, None).unwrap().contains("input 3"));
    assert_eq!((result.notes_with_kinds().count(), stray.notes_with_kinds().count()), (0, 1));
    assert_eq!(recovered("5.2, -7.9, 0.5").status(), Status::Failed);
}

#[test]
fn an_exact_result_advises_the_setting_only_where_it_would_help() {
    let advises = |text: &str, exact: bool| {
        let problem =
            Problem::read(&[Source::new("text", text)], &ReadOptions::default().with_exact(exact)).unwrap();
        factor(&problem, &FactorOptions::default())
            .notes_with_kinds()
            .any(|note| note.setting == Some(Setting::Inexact))
    };
    assert!(advises("x^2 - 0.190476x - 0.047619", false));
    assert!(!advises("x^2 - 0.190476x - 0.047619", true));
    for text in ["x^2 - 0.25", "x^2 - 0.1111111111111111", "1.19911x^2 + 2.01041x - 2.35649"] {
        assert!(!advises(text, false), "{text}");
    }
}

#[test]
fn bad_options_limits_and_stops_each_have_their_kind_of_error() {
    let refusal = |text: &str, options: InexactOptions| {
        factor_inexact(&Problem::parse(text).unwrap(), &options).unwrap_err().kind()
    };
    let (options, token) = (InexactOptions::default, CancelToken::new());
    token.cancel();
    for tolerance in [-1.0, 1.0, f64::NAN] {
        assert_eq!(refusal("x^2 - 1.0", options().with_tolerance(tolerance)), ErrorKind::Input);
    }
    assert_eq!(refusal("x^4000000000 - 0.31831", options()), ErrorKind::Limit);
    assert_eq!(refusal("x^2 - 0.31831", options().with_timeout(Duration::ZERO)), ErrorKind::Timeout);
    assert_eq!(refusal("x^2 - 0.31831", options().with_cancel(token)), ErrorKind::Cancelled);
}

#[test]
fn the_explanation_shows_the_noise_the_ring_the_singular_values_and_the_digits() {
    let problem = Problem::parse(include_str!("../../fixtures/inexact.txt")).unwrap();
    let result = factor_inexact(&problem, &InexactOptions::default().with_explain(true)).unwrap();
    let report = result.report(Format::Text.into());
    for part in ["noise", "of the ring", "singular value", "digits needed"] {
        assert!(report.contains(part), "no {part} in {report}");
    }
    assert!(result.report(Format::Html.into()).matches("<svg").count() >= 3);
}

#[test]
fn decimals_keep_the_precision_of_a_double_on_request() {
    let options = InexactOptions::default().with_keep_digits(true);
    for text in ["1.5x^2 - 0.5", "1.5x^2 + 0.7I*x - 0.5"] {
        assert!(near(text, &options).backward_error() < 1e-15);
    }
    for text in ["1/(7.875s^4 - 8.751s^2 + 1.875)", "1/(7.875s^4 - 8.751I*s^2 + 1.875)"] {
        assert!(cancelled(text, &options).backward_error() < 1e-15, "{text}");
    }
}

#[test]
fn a_note_gives_the_exact_split_that_was_overruled() {
    let result = solved("1.32430x^2 + 2.00537x + 0.756744", None);
    assert_eq!(result.to_string(), "1.3243*(x + 4/5)*(x + 5/7)");
    let note = noted(result.notes_with_kinds(), NoteKind::Rounded, Some(Setting::Digits)).unwrap();
    assert!(note.contains("(x + 4/5)*(x + 94593/132430)"), "{note}");
}

#[test]
fn a_term_that_underflows_is_dropped_with_a_note() {
    let result = near("x^2 - 1.2345e400x + 1.1e-400", &InexactOptions::default());
    assert_eq!(result.to_string(), "x*(x - 1.2345e400)");
    assert!(noted(result.notes_with_kinds(), NoteKind::Guessed, None).is_some());
}

#[test]
fn too_many_approximations_get_a_note() {
    let problem = Problem::parse("x^2 - 0.66667x + 0.11111; roots = {0.333: 5}").unwrap();
    let result = recover_inexact(&problem, &InexactOptions::default()).unwrap();
    assert_eq!(result.to_string(), "(x - 1/3)^2");
    assert!(noted(result.notes_with_kinds(), NoteKind::Corrected, None).unwrap().contains("degree 5"));
}
