use exactify::{Check, CheckOptions, Fault, Problem, check};
use fastrand::Rng;

use crate::planted::*;

fn checked(problem: &Problem, tolerance: Option<f64>) -> Check {
    let mut options = CheckOptions::default();
    options.tolerance = tolerance;
    check(problem, &options).unwrap()
}

fn faults(result: &Check) -> Vec<Fault> {
    result.problems.iter().map(|problem| problem.kind).collect()
}

fn faults_of(text: &str) -> Vec<Fault> {
    faults(&checked(&Problem::parse(text).unwrap(), None))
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
            faults(&checked(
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
    let stated = checked(&Problem::parse("x^2 - 1; 1*(x - 1.01)*(x + 1)").unwrap(), None);
    assert!((stated.backward_error - 0.01).abs() < 1e-15);
    assert!((stated.forward_error.unwrap() - 0.01 / 2f64.sqrt()).abs() < 1e-15);
    let row = &stated.accuracy[0];
    assert_eq!((row.digits(), &*row.worst_term, row.meets_paper_bound), (Some(2), "1", true));
    assert_eq!(stated.accuracy[1].digits(), None);

    // The sine of the angle between (1, 0, -1) and (1, -0.01, -1.01).
    let fitted = checked(&Problem::parse("x^2 - 1; (2i*x - 2.02i)*(x + 1)").unwrap(), None);
    assert!((fitted.backward_error - (1.0 - 2.01f64.powi(2) / (2.0 * 2.0202)).sqrt()).abs() < 1e-12);
}

#[test]
fn a_short_decimal_among_long_ones_is_not_a_loose_one() {
    assert_eq!(faults_of("(3x - 1)(25x - 13); x - 0.333333333; x - 0.5"), [Fault::Inaccurate]);
    assert_eq!(faults_of("(3x - 1)(25x - 13); x - 0.3; x - 0.5"), []);
    assert_eq!(faults_of("(3x - 1)(7x + 1); x - 0.333; x + 0.142857143"), []);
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
    let result = checked(&Problem::parse("(x^4 + 1)(x^2 - y^2); x^4 + 1.0; x^2 - 1.0y^2").unwrap(), None);
    let proved: Vec<_> =
        result.recovery.factorization().unwrap().factors().iter().map(|factor| factor.irreducible).collect();
    assert_eq!(proved, [Some(true), Some(false)]);
}
