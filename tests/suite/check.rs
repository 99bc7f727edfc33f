use exactify::{BigRational, Check, CheckOptions, Complex64, Fault, Problem, check};
use fastrand::Rng;

use crate::planted::*;

fn judged(problem: &Problem, tolerance: Option<f64>) -> Check {
    let mut options = CheckOptions::default();
    options.tolerance = tolerance;
    check(problem, &options).unwrap()
}

fn faults_of(text: &str) -> Vec<Fault> {
    faults(&checked(text))
}

#[test]
fn each_planted_fault_gets_its_name() {
    for round in 0..24 {
        let mut rng = Rng::with_seed(round);
        let (variables, degree) = [(3, 1), (1, 4), (2, 3)][round as usize % 3];
        let factors: Vec<Terms> =
            (0..3).map(|_| monic(&dense(&mut rng, variables, degree, 1 + round as usize % 4))).collect();
        let digits = if round % 2 == 0 { 5 } else { 15 };
        let [a, b, c] = [0, 1, 2].map(|index| rounded(&factors[index], digits));
        let verdict = |given: &[&str], tolerance| {
            faults(&judged(
                &problem(&product(&factors), &given.iter().map(|each| each.to_string()).collect::<Vec<_>>()),
                tolerance,
            ))
        };
        assert_eq!(verdict(&[&a, &b, &c], None), []);
        assert_eq!(verdict(&["1.0000", &a, &b, &c], None), []);
        assert_eq!(verdict(&["10.000", &a, &b, &c], None), [Fault::Constant]);
        assert_eq!(verdict(&[&a, &b], None), [Fault::Missing]);
        assert_eq!(verdict(&[&a, &b, &c, "x + 168.27"], None), [Fault::Spurious]);
        assert_eq!(verdict(&[&format!("({a})^2"), &b, &c], None), [Fault::Multiplicity]);
        assert_eq!(verdict(&[&a, &a, &b, &c], None), [Fault::Multiplicity]);
        assert_eq!(verdict(&[&format!("{a} + 0.05"), &b, &c], None), [Fault::Inaccurate]);
        assert_eq!(verdict(&[&format!("{a} + 1e-9"), &b, &c], Some(1e-13)), [Fault::Inaccurate]);
    }
}

#[test]
fn errors_are_the_norms_that_are_documented() {
    let stated = checked("x^2 - 1; 1*(x - 1.01)*(x + 1)");
    assert!((stated.backward_error - 0.01).abs() < 1e-15);
    assert!((stated.forward_error.unwrap() - 0.01 / 2f64.sqrt()).abs() < 1e-15);
    let row = &stated.accuracy[0];
    assert_eq!((row.digits(), &*row.worst_term, row.meets_paper_bound), (Some(2), "1", true));
    assert_eq!(stated.accuracy[1].digits(), None);

    // The sine of the angle between (1, 0, -1) and (1, -0.01, -1.01).
    let fitted = checked("x^2 - 1; (2i*x - 2.02i)*(x + 1)");
    assert!((fitted.backward_error - (1.0 - 2.01f64.powi(2) / (2.0 * 2.0202)).sqrt()).abs() < 1e-12);
}

#[test]
fn a_short_decimal_among_long_ones_is_not_a_loose_one() {
    assert_eq!(faults_of("(3x - 1)(25x - 13); x - 0.333333333; x - 0.5"), [Fault::Inaccurate]);
    assert_eq!(faults_of("(3x - 1)(25x - 13); x - 0.3; x - 0.5"), []);
    assert_eq!(faults_of("(3x - 1)(7x + 1); x - 0.333; x + 0.142857143"), []);
}

#[test]
fn digits_excuse_rounded_roots_and_no_others() {
    let mut rng = Rng::with_seed(5);
    for round in 0..60 {
        let (places, mut elevenths) = ([1, 2, 4][round % 3], Vec::from_iter(-30..30));
        rng.shuffle(&mut elevenths);
        let elevenths = &elevenths[..2 + round % 4];
        let polynomial: String = elevenths.iter().map(|root| format!("(11x - ({root}))")).collect();
        let check_moved = |units: f64| {
            let mut roots: Vec<_> = elevenths.iter().map(|&root| f64::from(root) / 11.0).collect();
            roots[0] += units / 10f64.powi(places as i32);
            let text = format!("{polynomial}; roots = {roots:.places$?}");
            (checked(&text), text)
        };
        let (result, text) = check_moved(0.0);
        assert!(result.is_valid() && result.tolerance >= result.backward_error, "{text}");
        let (result, text) = check_moved(if rng.bool() { 3.0 } else { -3.0 });
        assert!(!result.is_valid() && result.tolerance < result.backward_error, "{text}");
    }
}

#[test]
fn digits_excuse_rounded_factors_at_any_scale_and_no_others() {
    let mut rng = Rng::with_seed(6);
    for round in 0..24 {
        let [a, b] = [1, 2].map(|degree| monic(&dense(&mut rng, 2 + round % 2, degree, 1)));
        let (digits, turn) = (3 + round % 3, if round % 4 < 2 { 0.0 } else { 6.0 });
        let [s, t] = [(); 2].map(|()| Complex64::from_polar(30.0 * rng.f64() + 0.1, turn * rng.f64()));
        let verdict = |constant: &str, second: &Terms, t: Complex64| {
            let given =
                format!("{constant}({})^2*({})", decimals(&a, digits, s), decimals(second, digits, t));
            faults(&judged(&problem(&product([&a, &a, &b]), &[given]), None))
        };
        assert_eq!(verdict("", &b, t), [], "{round}");
        // An exact constant ties the scales together.
        assert_eq!(verdict("1/3*", &b, 3.0 / (s * s)), [], "{round}");
        assert_eq!(verdict("1/3*", &b, 4.0 / (s * s)), [Fault::Constant], "{round}");
        let mut moved = b.clone();
        let units = 10i32.pow(digits as u32);
        *moved.values_mut().next().unwrap() *= BigRational::new((units + 500).into(), units.into());
        assert_ne!(verdict("", &moved, t), [], "{round}");
    }
}

#[test]
fn digits_excuse_rounded_factors_over_r_and_c() {
    assert_eq!(faults_of("x^2 - 2y^2; x - 1.414y; x + 1.414y"), []);
    assert_eq!(faults_of("x^2 - 2y^2; x - 1.414y; x + 1.416y"), [Fault::Inaccurate]);
    assert_eq!(faults_of("x^2 + x*y + y^2; 1*(x + (0.500 + 0.866i)*y)*(x + (0.500 - 0.866i)*y)"), []);
    assert_eq!(faults_of("x^4 + 1; x^2 + 1.41x + 1.00; x^2 - 1.41x + 1.00"), []);
}

#[test]
fn a_scattered_multiple_root_is_excused_only_as_a_whole() {
    for copies in [5, 6, 8, 12] {
        // The ring that a backward error of doubles makes.
        let ring = 4.0 / 3.0 * 1e-16f64.powf(1.0 / f64::from(copies));
        let verdict = |radius: f64, shift: f64| {
            let angle = |index: u32| std::f64::consts::TAU * f64::from(index) / f64::from(copies) + 0.3;
            let roots =
                (0..copies).map(|index| 2.0 / 3.0 + shift + Complex64::from_polar(radius, angle(index)));
            faults_of(&format!(
                "(3x - 2)^{copies}; roots = {}",
                roots.map(|z| format!("{z:.3}")).collect::<Vec<_>>().join(", ")
            ))
        };
        assert_eq!(verdict(ring, 0.0), [], "{copies}");
        assert_ne!(verdict(ring, 0.002), [], "{copies}");
    }
}

#[test]
fn a_cluster_is_excused_where_the_true_roots_do_not_round_to_it() {
    let cluster = "0.67, 0.67+0.00i, 0.67-0.00i, 0.66+0.00i, 0.66-0.00i";
    assert_eq!(faults_of(&format!("(3x - 2)^6; roots = {cluster}, 0.66")), []);
    assert_ne!(faults_of(&format!("(3x - 2)^6; roots = {cluster}, 0.63")), []);
}

#[test]
fn roots_that_print_alike_may_differ() {
    assert_eq!(faults_of("(1000x - 1446)(1000x - 1454); roots = 1.45, 1.45"), []);
    assert_eq!(faults_of("(1000x - 1446y)(1000x - 1454y); x - 1.45y; x - 1.45y"), []);
    assert_eq!(faults_of("(100x - 123)^2 - 1/10; roots = 1.23, 1.23"), []);
    assert_ne!(faults_of("(100x - 123)^2 - 2; roots = 1.23, 1.23"), []);
}

#[test]
fn each_printer_gets_the_room_that_its_format_leaves() {
    for (polynomial, roots, is_valid) in [
        ("(x - 2)(x - 1)", "array([3., 1.])", false),
        ("(5x - 16)(x - 1)", "array([3., 1.])", false),
        ("(1000x - 3004)(7x - 11)", "array([3.  , 1.57])", true),
        ("(5x - 617)(5x - 2281)", "[1.23e+02, 4.56e+02]", true),
        ("(5x - 617)(3x - 1)", "[123, 0.333]", true),
        ("(5x - 617)(3x - 1)", "[123, 0.33333]", false),
        ("(25x - 13)^2 + 1250", "[0.5+1.41421356j, 0.5-1.41421356j]", false),
        ("(21x - 1)^2 (3x - 1)", "[0.048+1.512e-09j, 0.048-1.512e-09j, 0.333+0.000e+00j]", true),
    ] {
        assert_eq!(
            faults_of(&format!("{polynomial}; roots = {roots}")).is_empty(),
            is_valid,
            "{polynomial}: {roots}"
        );
    }
}

#[test]
fn large_coefficients_hide_no_error_in_small_ones() {
    for wrong in [
        "x - 10^7; x - 20000000.0",
        "x^2 - 10^14; roots = 2.000e7, -5.000e6",
        "x^2 - 10^8 x + 1; roots = 1.0e8, 7.4506e-9",
    ] {
        let problem = Problem::parse(wrong).unwrap();
        assert!(!judged(&problem, None).is_valid(), "{wrong}");
        assert!(judged(&problem, Some(1e-6)).is_valid(), "{wrong}");
    }
    assert_eq!(faults_of("x^2 - 10^8 x + 1; roots = 100000000.0000, 0.0000"), []);
    assert_eq!(faults_of("(7000000x - 9)(7000000x + 31); roots = 0.0, 0.0"), []);
    assert_eq!(faults_of("x^3 - x^2; roots = 1.0, 1.2345678e-8, -1.2345679e-8"), []);
}

#[test]
fn the_input_that_is_off_is_named() {
    let result = checked("x^3 - 3x + 1; roots = 1.532, 0.350, -1.879");
    let message = &result.problems[0].message;
    assert!(["input 2", "0.0027", "0.347"].iter().all(|part| message.contains(part)), "{message}");
}

#[test]
fn roots_are_judged_in_their_groups() {
    assert_eq!(faults_of("(x^2 - 2)(x^2 + 1); roots = 1.4142, -1.4142, 1.0000i, -1.0000i"), []);
    assert_eq!(faults_of("(x^2 - 2)(x - 1); roots = 1.4142, 1.0000"), [Fault::Missing]);
    assert_eq!(faults_of("(x - 1)^3; roots = 1.0000066, 0.9999967 - 5.7e-6i, 0.9999967 + 5.7e-6i"), []);
    assert_ne!(faults_of("x^2 + 1; roots = -1.0000001i, -1.0i"), []);
}

#[test]
fn a_monomial_factor_states_no_constant() {
    assert_eq!(faults_of("3x^2 - 3x; 1.000*x; 1.000*x - 1.000"), []);
}

#[test]
fn irreducibility_is_proved_either_way() {
    let result = checked("(x^4 + 1)(x^2 - y^2); x^4 + 1.0; x^2 - 1.0y^2");
    let proved: Vec<_> =
        result.recovery.factorization().unwrap().factors().iter().map(|factor| factor.irreducible).collect();
    assert_eq!(proved, [Some(true), Some(false)]);
}

#[test]
fn a_root_found_twice_is_told_from_an_inaccurate_one() {
    for text in [
        "x^2 - 2; roots = 1.41421356, 1.41421356",
        "x^3 - 2x; roots = 1.41421356, 0, 1.41421357",
        "x^3 - x - 1; roots = 1.324718, -0.662359+0.562280j, -0.662359+0.562280j",
    ] {
        assert_eq!(faults_of(text), [Fault::Multiplicity, Fault::Missing], "{text}");
    }
    let stray = faults_of("x^2 - 2; roots = 1.41421356, 0.31234567");
    assert!(!stray.is_empty() && !stray.contains(&Fault::Multiplicity), "{stray:?}");
}

#[test]
fn the_leading_one_of_monic_factors_is_exact() {
    let is_valid = |text| checked(text).is_valid();
    assert!(!is_valid("x^2 - 1; 1.0x - 1.1; x + 1"));
    assert!(!is_valid("x^2 - 100; 1.0x - 10.5; 1.0x + 9.6"));
    // Beside a factor that is not monic, it may be 1.04 rounded.
    assert!(is_valid("(26x - 275)(2x + 1); 1.0x - 11; 2.0x + 1.0"));
}
