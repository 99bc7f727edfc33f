//! `check` as the author of a root finder uses it.

use std::f64::consts::TAU;

use exactify::{
    Check, CheckOptions, Complex64, Fault, Format, NoteKind, Number, Problem, ReadOptions, Report, Setting,
    Source, check,
};
use fastrand::Rng;

use crate::planted::{faults, noted};
use Fault::*;

fn read(text: &str) -> Result<Problem, exactify::Error> {
    Problem::read(&[Source::new("<test>", text)], &ReadOptions::default().with_non_finite(true))
}

fn checked(text: &str, options: &CheckOptions) -> Check {
    check(&read(text).unwrap_or_else(|error| panic!("{text}: {error}")), options).unwrap()
}

fn assert_faults(options: &CheckOptions, rows: &[(&str, &[Fault])]) {
    for (text, wanted) in rows {
        assert_eq!(faults(&checked(text, options)), *wanted, "{text}");
    }
}

fn in_a_row(roots: std::ops::RangeInclusive<i32>) -> String {
    roots.map(|root| format!("(x - {root})")).collect()
}

#[test]
fn a_moved_root_of_an_ill_conditioned_polynomial_is_named() {
    for (first, last, places) in [(1, 8, 1), (1, 8, 3), (4, 13, 2), (1, 12, 4)] {
        for moved in [first, (first + last) / 2, last] {
            let root = |root| f64::from(root) + if root == moved { 0.1 } else { 0.0 };
            let roots: Vec<f64> = (first..=last).map(root).collect();
            let text = format!("{}; roots = {roots:.places$?}", in_a_row(first..=last));
            let result = checked(&text, &CheckOptions::default());
            assert_eq!(faults(&result), [Inaccurate], "{text}");
            let opening = format!("input {} is 0.1 from the root {moved};", moved - first + 1);
            assert!(result.problems[0].message.starts_with(&opening), "{:?}", result.problems);
        }
    }
}

#[test]
fn the_roots_that_doubles_give_for_an_ill_conditioned_polynomial_are_valid_with_a_note() {
    let from_numpy = "[19.999809291236637, 19.00190981829944, 17.99092135271648, 17.025427146237412, \
        15.946286716607972, 15.075493799699476, 13.914755591802127, 13.07431403244734, 11.953283253846857, \
        11.025022932909318, 9.990413042481725, 9.002915294362053, 7.999355829607762, 7.000102002793008, \
        5.999989245824773, 5.000000665769791, 3.9999999837375317, 2.9999999995920965, 2.0000000000283182, \
        0.9999999999996989]";
    let text = format!("{}; roots = {from_numpy}", in_a_row(1..=20));
    let result = checked(&text, &CheckOptions::default());
    let note =
        noted(result.recovery.notes_with_kinds(), NoteKind::IllConditioned, Some(Setting::ForwardTolerance));
    assert!(result.is_valid() && note.is_some());
    assert_eq!(faults(&checked(&text, &CheckOptions::default().with_forward_tolerance(1e-6))), [Inaccurate]);
}

#[test]
fn a_computed_float_is_no_rounding_however_short_it_prints() {
    let is_valid = |roots: [Number; 2]| {
        let problem = Problem::parse("(25x - 13)(x - 2)").unwrap();
        check(&problem.with_stated_roots(roots.map(|root| (root, 1))).unwrap(), &CheckOptions::default())
            .unwrap()
            .is_valid()
    };
    assert!(is_valid([0.5, 2.0].map(Number::from)));
    assert!(!is_valid([0.5, 2.0].map(Number::computed)) && !is_valid([0.5f32, 2.0].map(Number::computed)));
    assert!(is_valid([0.52, 2.0].map(Number::computed)) && is_valid([0.52f32, 2.0].map(Number::computed)));
}

#[test]
fn real_roots_alone_must_be_all_there_and_no_more() {
    assert_faults(
        &CheckOptions::default().with_real(true),
        &[
            ("x^3 - 2; roots = [1.259921]", &[]),
            ("x^2 + 1; roots = []", &[]),
            ("x^2 + 1\nans = [](0x1)", &[]),
            ("x^2 + 1\nnumeric(0)", &[]),
            ("x^2 + 1\nOut[1]= {}", &[]),
            ("x^2 - 2; roots = []", &[Missing, Missing]),
            ("x^4 - 2; roots = [1.189207]", &[Missing]),
            ("x^3 - 2; roots = [1.259921, 0.300000]", &[Spurious]),
            ("x^3 - 2; roots = [1.259951]", &[Inaccurate]),
            ("x^3 - 2; roots = [1.259921, 1.259921]", &[Multiplicity]),
            ("(x - 1)^2 (x^2 + 1); roots = [1.0]", &[]),
            ("(x - 1)^2 (x^2 + 1); roots = [0.99999999, 1.00000001]", &[]),
            ("(x - 1)^2 + 10^-6; roots = [1.000000]", &[Spurious]),
            ("(x - 1)^2 - 10^-6; roots = [1.001000]", &[Missing]),
        ],
    );
    assert_faults(&CheckOptions::default(), &[("x^2 + 1; roots = []", &[Missing])]);
    for unsuited in ["x^2 - I; roots = []", "x^3 - x; x^2 - 1.0", "x^2 - y^2; x - 1.0y"] {
        assert!(
            check(&read(unsuited).unwrap(), &CheckOptions::default().with_real(true)).is_err(),
            "{unsuited}"
        );
    }
}

#[test]
fn a_real_root_found_twice_does_not_stand_for_its_neighbour() {
    let roots: Vec<f64> = (1..=20).map(|root| f64::from(if root == 15 { 14 } else { root })).collect();
    let twice = format!("{}; roots = {roots:.15?}", in_a_row(1..=20));
    let real = CheckOptions::default().with_real(true);
    for options in [real.clone(), real.clone().with_tolerance(1e-6), real.clone().with_tolerance(1e-15)] {
        assert_faults(&options, &[(&twice, &[Multiplicity, Missing])]);
    }
    assert_ne!(
        faults(&checked(
            "(x - 1)(x - 1.000001); roots = [1.0000000000, 1.0000000000]",
            &real.clone().with_tolerance(1e-15)
        )),
        []
    );
    assert_ne!(faults(&checked("x^6 - 10^12; roots = [-150.0, 100.0]", &real.with_tolerance(1e-6))), []);
}

#[test]
fn a_dropped_root_is_named() {
    let result = checked("x^3 - 3x + 1; roots = 1.532089, -1.879385", &CheckOptions::default());
    assert!(
        faults(&result) == [Missing] && result.problems[0].message.contains("0.347296"),
        "{:?}",
        result.problems
    );
}

#[test]
fn a_forward_tolerance_holds_each_root_to_a_true_one_of_its_own() {
    assert_faults(
        &CheckOptions::default().with_forward_tolerance(1e-9).with_tolerance(1e-3),
        &[
            ("x^2 - 2; roots = 1.4142135624, -1.4142135624", &[]),
            ("x^2 - 2; roots = 1.41421356, -1.4142135624", &[Inaccurate]),
            ("(x - 1)^2; roots = 1.00000001, 0.99999999", &[Inaccurate]),
            ("(x - 1)(x - 1 - 10^-7); roots = 1.0000000000, 1.0000000000", &[Inaccurate]),
            ("x^2 - 10^20 x; roots = 1.0e-10, 1.00000000001e20", &[]),
            ("x^4 + 1; x^2 + 1.4142135624x + 1; x^2 - 1.4142135624x + 1", &[]),
            ("x^4 + 1; x^2 + 1.414213x + 1; x^2 - 1.4142135624x + 1", &[Inaccurate]),
            ("9x^2 - y^2; x - 0.333333y; x + 0.333333333333y", &[Inaccurate]),
        ],
    );
}

#[test]
fn nan_and_infinity_get_a_verdict_however_they_are_printed() {
    for roots in [
        "roots = [1.0, nan]",
        "roots = [1.0, -Inf]",
        "roots = array([1.+0.j, nan+nanj])",
        "roots = [np.float64(1.0), np.float64(nan)]",
        "roots = [1.0, np.inf]",
        "roots = Float32[1.0, NaN32]",
        "roots = [1.0 + 0.0im, NaN + NaN*im]",
        "roots = [1.0, -1.#IND00]",
        "roots = [1.0, -nan(ind)]",
        "roots = [1.0, 1.#INF00e+000]",
        "roots = [1.0, 1.4 + oo*I]",
        "1.0\nNA",
        "roots = {1., Indeterminate}",
        "roots = [1.0, ∞]",
        "r =\n\n   1.0000 + 0.0000i\n      NaN +    NaNi",
        "x - 1.0\nx + nan",
    ] {
        let text = format!("p = x^2 - 1\n{roots}");
        let result = checked(&text, &CheckOptions::default());
        assert_eq!(faults(&result), [NotFinite], "{text}");
        assert!(result.problems[0].message.contains("input 2"), "{text}");
        assert!(Problem::parse(&text).is_err(), "{text}");
    }
    assert_faults(
        &CheckOptions::default(),
        &[
            (r#"{"polynomial": "x^2 - 1", "roots": [1.0, NaN]}"#, &[NotFinite]),
            (r#"{"polynomial": "x^2 - 1", "roots": [1.0, null]}"#, &[NotFinite]),
            ("x^3 - x\n1.0 0.0\nnan nan\n0.0 0.0", &[NotFinite]),
            ("x^2 - 1  # no nan here\nroots = [1.0, -1.0]", &[]),
        ],
    );
    assert!(read("x^2 - nan; roots = [1.0, -1.0]").is_err());
}

#[test]
fn the_error_in_json_is_right_beyond_the_range_of_doubles() {
    for (text, error) in
        [("x - 10^400; roots = [1.001e400]", "1e397"), ("10^400 x - 1; roots = [1.5e-400]", "5e-401")]
    {
        let json = checked(text, &CheckOptions::default()).report(Format::Json.into());
        assert!(json.contains(&format!("\"error\":{error},")), "{json}");
    }
}

#[test]
fn each_of_many_roots_has_its_own_error() {
    let (degree, mut rng) = (120, Rng::with_seed(1));
    let errors: Vec<f64> = (0..degree).map(|_| 1e-10 * (1.0 + rng.f64())).collect();
    let root = |(index, error): (usize, &f64)| {
        Complex64::from_polar(1.0 + error, TAU * index as f64 / degree as f64)
    };
    let problem =
        Problem::parse(&format!("x^{degree} - 1")).unwrap().with_roots(errors.iter().enumerate().map(root));
    let result = check(&problem.unwrap(), &CheckOptions::default()).unwrap();
    assert!(result.is_valid() && result.roots.len() == degree);
    assert!(result.roots.iter().zip(errors).all(|(root, error)| (root.error - error).abs() < 1e-14));
}

#[test]
fn one_scattered_root_among_many_is_excused() {
    let circle = |count: u32, radius: f64| {
        (0..count).map(move |index| Complex64::from_polar(radius, TAU * f64::from(index) / f64::from(count)))
    };
    let faults_with = |shift: f64| {
        let roots = circle(40, 1.0).chain(circle(5, 9e-4).map(|z| z + 2.0 / 3.0 + shift));
        let roots: Vec<_> = roots.map(|z| format!("{z:.4}")).collect();
        faults(&checked(
            &format!("(x^40 - 1)(3x - 2)^5; roots = {}", roots.join(", ")),
            &CheckOptions::default(),
        ))
    };
    assert_eq!((faults_with(0.0), faults_with(2e-4)), (vec![], vec![Inaccurate]));
}

#[test]
fn too_many_roots_are_refused_by_the_limit() {
    let problem = Problem::parse("x^10001 - 2").unwrap().with_roots(vec![1.5; 10_001]).unwrap();
    assert!(check(&problem, &CheckOptions::default()).unwrap_err().message().contains("10,000"));
}

#[test]
fn valid_roots_that_miss_a_true_one_claim_no_forward_error() {
    let problem =
        exactify::Problem::parse("(x - 1)(x - 101/100)(x - 102/100); roots = [1.0, 1.0, 1.0]").unwrap();
    let result = exactify::check(&problem, &Default::default()).unwrap();
    assert_eq!((result.is_valid(), result.forward_error), (true, None));
}
