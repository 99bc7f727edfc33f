//! Partial fractions, exact and through noise.

use exactify::{
    ErrorKind, Format, InexactOptions, Over, PartialFractions, Quotient, Report, Status, Style, apart,
};
use fastrand::Rng;

use crate::calibration::numerics::with_roots;
use crate::cli::run;
use crate::planted::lowest_terms;

fn over(text: &str, field: Over) -> PartialFractions {
    apart(&Quotient::parse(text).unwrap(), &InexactOptions::default().with_over(field)).unwrap()
}

fn of(text: &str) -> PartialFractions {
    over(text, Over::Rationals)
}

fn listed(numerator: &[f64], denominator: &[f64]) -> PartialFractions {
    of(&format!("num = {numerator:?}; den = {denominator:?}"))
}

/// The degree of each term's factor, and its power.
fn shape(result: &PartialFractions) -> Vec<(u64, u32)> {
    result.terms().iter().map(|term| (term.factor().polynomial.degree(), term.power())).collect()
}

#[test]
fn exact_quotients_have_their_textbook_terms() {
    for (text, field, expected) in [
        ("(x^4 + 1)/(x^3 + 2x^2 + x)", Over::Rationals, "x - 2 + 1/x + 2/(x + 1) - 2/(x + 1)^2"),
        ("(x^2 - 1)/(x - 1)", Over::Rationals, "x + 1"),
        ("0/(x + 1)", Over::Rationals, "0"),
        ("x^3/(x^2 + 1)^2", Over::Rationals, "x/(x^2 + 1) - x/(x^2 + 1)^2"),
        ("2*sqrt(2)/(x^2 - 2)", Over::Rationals, "1/(x - sqrt(2)) - 1/(x + sqrt(2))"),
        ("4/(x^2 - 2)", Over::Reals, "sqrt(2)/(x - sqrt(2)) - sqrt(2)/(x + sqrt(2))"),
        ("1/(1 - 0.5z^-1)", Over::Rationals, "1 + 1/2/(z - 1/2)"),
    ] {
        let result = over(text, field);
        assert_eq!((&*result.to_string(), result.status()), (expected, Status::Verified));
    }
}

#[test]
fn the_printed_terms_read_back_as_the_quotient() {
    let mut rng = Rng::with_seed(1);
    for round in 0..30 {
        let mut random = |degree: u32| {
            let lower: String = (0..degree).map(|power| format!("{:+}*x^{power}", rng.i8(-9..=9))).collect();
            format!("({}*x^{degree}{lower})", rng.u8(1..=5))
        };
        let text =
            format!("{}/({}^{}*{}^2)", random(round % 9), random(1), 1 + round % 4, random(1 + round % 2));
        let result = over(&text, [Over::Rationals, Over::Reals, Over::Complexes][round as usize % 3]);
        assert!(
            result.terms().iter().all(|term| term.numerator().degree() < term.factor().polynomial.degree())
        );
        for integer in [false, true] {
            let mut style = Style::from(Format::Text);
            style.integer = integer;
            assert_eq!(
                lowest_terms(&result.report(style)).unwrap(),
                lowest_terms(&text).unwrap(),
                "{result}"
            );
        }
    }
}

#[test]
fn each_pole_may_have_a_field_of_its_own() {
    let result = over("x/(x^3 - x - 1)", Over::Complexes);
    assert_eq!((shape(&result), result.generators().len()), (vec![(1, 1); 3], 3));
    assert_eq!(lowest_terms(&result.report(Format::Text.into())).unwrap(), "x/(x^3 - x - 1)");
}

#[test]
fn a_multiple_pole_comes_back_from_doubles() {
    for power in 1..=6 {
        let result = listed(&[1.0], &with_roots([vec![-1.0 / 3.0; power], vec![-2.0]].concat()));
        let exact = of(&format!("1/((x + 1/3)^{power}*(x + 2))"));
        assert_eq!((result.to_string(), result.status()), (exact.to_string(), Status::Near));
        assert!(result.backward_error() < 1e-15 && result.chance().unwrap() < 1e-3);
    }
}

#[test]
fn poles_in_decimals_keep_their_multiplicities() {
    let (pi, e) = (std::f64::consts::PI, std::f64::consts::E);
    let result = listed(&[1.0, 0.5], &with_roots([-pi, -pi, -pi, -e]));
    assert_eq!((shape(&result), result.status()), (vec![(1, 1), (1, 1), (1, 2), (1, 3)], Status::Numerical));
    let last: f64 =
        num_traits::ToPrimitive::to_f64(&result.terms()[3].numerator().terms().next().unwrap().1).unwrap();
    assert!((last / ((0.5 - pi) / (e - pi)) - 1.0).abs() < 1e-11 && result.backward_error() < 1e-14);
}

#[test]
fn noise_leaves_no_term_in_place_of_zero() {
    let result = of("1/(x^4 + 5.85987448x^2 + 8.53973422)");
    assert_eq!(shape(&result), [(2, 1); 2]);
    assert!(!result.to_string().contains("*x"), "{result}");
}

#[test]
fn algebraic_poles_are_measured_at_their_own_values() {
    for text in ["1/(x^2 + 1.4142135623730951x + 1)", "2.718281828459045/(x^2 + 2)"] {
        let result = over(text, Over::Complexes);
        assert!(shape(&result) == [(1, 1); 2] && result.backward_error() < 1e-14, "{result}");
    }
}

#[test]
fn crowded_poles_keep_their_digits() {
    let narrow = [1.0, -3.9879964683509965, 5.9640360516369935, -3.9640826306609176, 0.9880430474003903];
    let result = listed(&[1.0], &narrow);
    assert!(shape(&result) == [(1, 1); 4] && result.backward_error() < 1e-14, "{result}");
}

#[test]
fn the_denominator_is_rounded_only_as_its_factors_allow() {
    assert_eq!(of("1/((z - 0.9999)(z - 1))").to_string(), "10000/(z - 1) - 10000/(z - 9999/10000)");
    assert_eq!(shape(&listed(&[1.0], &with_roots([-0.01, -0.01, -1e5]))), [(1, 1), (1, 2), (1, 1)]);
}

#[test]
fn a_leading_one_is_no_dust() {
    let below = [
        1.0,
        171380339.9120648,
        7342805623568894.0,
        3.397402545077079e16,
        3.930876463613242e16,
        24573353442793.453,
    ];
    assert!(listed(&[1.0, 17.444275261118243], &below).backward_error() < 1e-12);
}

#[test]
fn what_cannot_be_taken_apart_is_refused_by_name() {
    for (text, field, kind, cause) in [
        ("x*y/(x^2 - y^2)", Over::Rationals, ErrorKind::Input, "one variable"),
        ("1/(x^1001 + 1)", Over::Rationals, ErrorKind::Limit, "1,000"),
        ("1/(x^2 + 2j)", Over::Reals, ErrorKind::Input, "over R"),
    ] {
        let error =
            apart(&Quotient::parse(text).unwrap(), &InexactOptions::default().with_over(field)).unwrap_err();
        assert!(error.kind() == kind && error.to_string().contains(cause), "{error}");
    }
}

#[test]
fn every_form_shows_the_terms() {
    let printed = |options: &[&str]| run(&[&["apart", "x^2/(x + 1)^2"], options].concat(), "").1;
    assert!(printed(&["--format", "latex"]).starts_with("\\[ 1 - \\frac{2}{x + 1} + \\frac{1}"));
    assert_eq!(printed(&["--format", "html"]).matches("<mfrac>").count(), 2);
    let lesson = printed(&["--explain"]);
    assert!(["Find the poles", "polynomial part 1", "Add up again"].iter().all(|part| lesson.contains(part)));
}

#[test]
fn a_power_that_was_typed_stays_one_beside_a_rounded_factor() {
    let product = "(s + 1.58192)^2*(s^2 - 1.10178)";
    for over in [exactify::Over::Reals, exactify::Over::Complexes] {
        let options = exactify::InexactOptions::default().with_over(over);
        let factored =
            exactify::factor_inexact(&exactify::Problem::parse(product).unwrap(), &options).unwrap();
        assert!(factored.to_string().contains("(s + 1.58192)^2"), "{factored}");
        let terms = exactify::apart(&exactify::Quotient::parse(&format!("1/({product})")).unwrap(), &options)
            .unwrap();
        assert_eq!(crate::planted::sorted(terms.terms().iter().map(|term| term.power())), [1, 1, 1, 2]);
    }
}

#[test]
fn the_poles_of_an_exact_quotient_are_drawn_where_they_are() {
    let (code, page, _) =
        run(&["apart", "--explain", "--format", "html", "(x^2 - 1)/((x - 1)^4*(x + 2))"], "");
    assert!(code == 0 && page.contains("exact place") && !page.contains("Box A"));
}
