//! What the digits of an inexact input are taken to know, and what the answer says that they do not.

use exactify::{
    CheckOptions, ErrorKind, InexactOptions, NearFactorization, Problem, Quotient, Setting, Status, cancel,
    factor_inexact, recover_inexact,
};

fn factored(text: &str, options: &InexactOptions) -> NearFactorization {
    factor_inexact(&Problem::parse(text).unwrap(), options).unwrap()
}

fn solved(text: &str) -> NearFactorization {
    factored(text, &InexactOptions::default())
}

fn exact_factors(result: &NearFactorization) -> Vec<(String, u32)> {
    let exact = result.factors().iter().filter(|each| each.is_exact());
    exact.map(|each| (each.polynomial.to_string(), each.multiplicity)).collect()
}

fn says(result: &NearFactorization, part: &str) -> bool {
    result.notes().any(|note| note.text.contains(part))
}

#[test]
fn uncertainty_follows_the_arithmetic_that_was_typed() {
    for given in ["3.5*(x^2 + 0.571429x + 0.0816327)", "(x^2 + 0.571429x + 0.0816327)/8"] {
        assert_eq!(exact_factors(&solved(given)), [("x + 2/7".into(), 2)], "{given}");
    }
}

#[test]
fn a_short_binary_number_has_only_the_digits_of_its_bits() {
    let widened = [1.0f32, 13.0 / 21.0, 2.0 / 21.0].map(f64::from);
    assert_eq!(solved(&format!("{widened:?}")).to_string(), "(x + 1/3)*(x + 2/7)");
    let subtracted = [311.0, 3407.0, 3391.0, 298.0].map(|units| units * f64::EPSILON);
    assert_eq!(exact_factors(&solved(&format!("{subtracted:?}"))), []);
}

#[test]
fn exact_products_of_binary_fractions_keep_all_their_digits() {
    let given = "[1.0, -0.46875, 0.080322265625, -0.005950927734375, 0.0001609325408935547]";
    assert_eq!(solved(given).to_string(), "(x - 5/64)*(x - 3/32)*(x - 9/64)*(x - 5/32)");
}

#[test]
fn dust_is_measured_against_the_other_side_of_a_quotient() {
    let given =
        "[7.275957614183426e-12, 2.9103830456733704e-11, 3.000000000007276]; [1, 70, 1600, 14000, 40000]";
    let result = cancel(&Quotient::parse(given).unwrap(), &InexactOptions::default()).unwrap();
    assert_eq!([result.numerator(), result.denominator()].map(|side| side.polynomial.degree()), [0, 4]);
}

#[test]
fn a_tiny_term_stays_if_a_root_or_the_digits_confirm_it() {
    let poly = "[3.1415926535897e-17, 1.0, -2.0]";
    let degree = |result: &NearFactorization| {
        result.factors().iter().map(|each| each.polynomial.degree()).sum::<u64>()
    };
    assert_eq!(degree(&solved(poly)), 1);
    assert_eq!(degree(&factored(poly, &InexactOptions::default().with_digits(14u32))), 2);
    let with_roots = Problem::parse(&format!("p = {poly}; roots = [-3.183098861837987e16, 2.0]")).unwrap();
    assert_eq!(degree(&recover_inexact(&with_roots, &InexactOptions::default()).unwrap()), 2);
    assert!(exactify::check(&with_roots, &CheckOptions::default()).unwrap().is_valid());
}

#[test]
fn dust_that_nothing_confirms_is_said_to_be_doubtful() {
    let advises = |text| solved(text).notes().any(|note| note.setting == Some(Setting::Digits));
    assert!(advises("[1.0, 0.008867996903184579, -0.006768231742580304, -1.0514128869810066e-19]"));
    assert!(!advises("[1.0, 0.6666666666666666, -0.3333333333333333, -1.0514128869810066e-19]"));
}

#[test]
fn digits_beyond_a_double_are_used() {
    let tiny_root = "[1.0, -2.33333333333647492598692312657, 0.66666666667399704952504285089, \
                     -2.09439510239319549230842892219e-12]";
    assert_eq!(exact_factors(&solved(tiny_root)), [("x - 1/3".into(), 1), ("x - 2".into(), 1)]);

    let tall: exactify::Polynomial =
        "(123456789012345678901x - 98765432109876543211)^2*(x^2 + 3x - 1)".parse().unwrap();
    let terms: Vec<_> = tall.terms().collect();
    let ten = exactify::BigInt::from(10);
    let term = |(exponents, value): &(Vec<u32>, exactify::BigRational)| {
        format!("{:+}e-100*x^{}", (value / &terms[0].1 * ten.pow(100)).round(), exponents[0])
    };
    let found = exact_factors(&solved(&terms.iter().map(term).collect::<String>()));
    assert!(found.contains(&("x - 98765432109876543211/123456789012345678901".into(), 2)), "{found:?}");
}

#[test]
fn stated_digits_grant_what_fits_them_and_no_more() {
    let multiplicity = |digits: u32| {
        let result = factored("x^2 - 5.44x + 7.39", &InexactOptions::default().with_digits(digits));
        result.factors()[0].multiplicity
    };
    assert_eq!([3, 6].map(multiplicity), [2, 1]);
    let refusal =
        factor_inexact(&Problem::parse("x - 0.5").unwrap(), &InexactOptions::default().with_digits(0u32));
    assert_eq!(refusal.unwrap_err().kind(), ErrorKind::Input);
}

#[test]
fn a_miss_says_that_more_digits_are_needed() {
    let exact: exactify::Polynomial = "(x^2 + 4099x - 7001)*(x^3 - 5003x + 9001)*(x + 6007)".parse().unwrap();
    let at =
        |digits| solved(&crate::inexact::text(&exact.terms().collect(), digits, |value| value * 2f64.sqrt()));
    assert!(at(6).status() == Status::Numerical && says(&at(6), "more digits are needed"));
    assert!(at(16).status() == Status::Near && !says(&at(16), "more digits"));
    assert!(!says(&solved("x^2 + 2.718281828459045x + 3.141592653589793"), "more digits"));
}

#[test]
fn complex_factors_are_fitted_in_several_variables() {
    let result = solved("x^2 + (2.718281828+1.414213562j)*x*y + 1.0*x + (2.718281828+1.414213562j)*y");
    assert_eq!(result.factors().iter().map(|each| each.polynomial.degree()).collect::<Vec<_>>(), [1, 1]);
}

#[test]
fn a_complex_search_that_gives_up_says_so() {
    let result = solved("x^40*y^41*z^3 + (0.318309886+0.271828183j)*x + 0.7712312y*z + 1.41421356");
    assert!(result.status() == Status::Numerical && says(&result, "ended at a limit"), "{result}");
}
