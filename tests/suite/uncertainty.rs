//! What the digits of an inexact input are taken to know, and what the answer says that they do not.

use exactify::{
    Answer, CheckOptions, ErrorKind, InexactOptions, NearFactorization, NoteKind, Problem, Setting, Status,
    factor_inexact, recover_inexact,
};

use crate::calibration::numerics::{times, with_roots};
use crate::planted::*;

fn solved(text: &str) -> NearFactorization {
    near(text, &InexactOptions::default())
}

/// The count in "5 digits" or "2 more digits", in the note of this kind that advises this setting.
fn digits_noted(result: &NearFactorization, kind: NoteKind, setting: Option<Setting>) -> Option<u32> {
    let note = noted(result.notes_with_kinds(), kind, setting)?.replace(" more digits", " digits");
    let mut counts =
        note.match_indices(" digits").filter_map(|(end, _)| note[..end].rsplit(' ').next()?.parse().ok());
    Some(counts.next().unwrap_or_else(|| panic!("no count of digits in: {note}")))
}

#[test]
fn uncertainty_follows_the_arithmetic_that_was_typed() {
    for given in ["3.5*(x^2 + 0.571429x + 0.0816327)", "(x^2 + 0.571429x + 0.0816327)/8"] {
        assert_eq!(exact_factors(&solved(given)), [("x + 2/7".into(), 2)], "{given}");
    }
}

#[test]
fn factors_that_were_typed_apart_are_rounded_but_never_merged() {
    for (given, expected) in [
        ("2.5*(x - 0.3333333333333333)^2", "5/2*(x - 1/3)^2"),
        ("(x - 0.142857)^3*(x - 0.666667)^2", "(x - 1/7)^3*(x - 2/3)^2"),
        ("(x^2 - 0.666667x + 0.111111)*(x + 2)", "(x + 2)*(x - 1/3)^2"),
        ("(x - 0.4999)*(x - 0.5001)", "(x - 4999/10000)*(x - 5001/10000)"),
        ("(x - 1.414213)*(x - 1.414214)", "(x - 1414213/1000000)*(x - 707107/500000)"),
    ] {
        assert_eq!(solved(given).to_string(), expected);
    }
    assert_eq!(degrees_left("s + 4.036123", "(s + 4.036126)*(s + 13.9)"), [1, 2]);
    assert_eq!(degrees_left("s + 0.333333", "(s + 1/3)*(s + 13.9)"), [0, 1]);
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

fn degrees_left(above: &str, below: &str) -> [u64; 2] {
    let result = cancelled(&format!("num = {above}; den = {below}"), &InexactOptions::default());
    [result.numerator(), result.denominator()].map(|side| side.polynomial.degree())
}

#[test]
fn dust_is_measured_against_the_denominator() {
    for (above, below, degrees) in [
        (
            "[7.275957614183426e-12, 2.9103830456733704e-11, 3.000000000007276]",
            "[1, 70, 1600, 14000, 40000]",
            [0, 4],
        ),
        // With no damping, the odd terms are differences of dust, and have all their bits.
        (
            "[-6.059387176071046e-16, 2.842170943040401e-14, -1.687340076686601e-14, 9.000000000000227]",
            "[1.0, -2.2204460500357444e-16, 27.99999999999999, -2.8212726290935938e-15, 113.99999999999993]",
            [0, 4],
        ),
        // With fast poles, the dust is large, and short in decimal too.
        (
            "[-2.561137080192566e-09, -0.002197265625, 1709926405363456.0, -4.7656365204494405e+20]",
            "[1.0, 1424534.1337875298, 701702174696.1343, 1.4355254960078909e+17, 1.0391749927174368e+22]",
            [1, 4],
        ),
        // Singles.
        (
            "[-9.5367431640625e-07, 6.144462585449219, -49.206993103027344]",
            "[1.0, 10.850753784179688, 37.59178161621094, 40.53125762939453]",
            [1, 3],
        ),
        (
            "[3.814697265625e-06, 2.6390380859375]",
            "[1.0, 10.731369972229004, 37.97637939453125, 44.215972900390625]",
            [0, 3],
        ),
        // A fast zero has all its bits, or is far above the last ones of the denominator.
        ("[3.183098861837907e-10, 1.0]", "[1.0, 3.7182818284590455, 2.718281828459045]", [1, 2]),
        ("[1.0, 3141592653.5897]", "[1.0, 2718281828459.0, 1414213562373.1]", [1, 2]),
    ] {
        assert_eq!(degrees_left(above, below), degrees, "{above}");
    }
}

#[test]
fn the_errors_of_a_numerator_in_singles_follow_its_denominator() {
    assert_eq!(
        degrees_left("[0.19952393, 73.75, 5482.0]", "[1.0, 715.1542, 157618.1, 9.746038e+06]"),
        [1, 2]
    );
}

#[test]
fn dust_shows_how_many_digits_the_other_terms_have() {
    let given = "[4.375, 4.8572257327351e-16, -3.75, 2.4286128663675e-16, 0.375]";
    assert_eq!(solved(given).to_string(), "35/8*(x^4 - 6/7*x^2 + 3/35)");
}

#[test]
fn singles_are_known_however_they_are_printed() {
    for (given, expected) in [
        ("[1.0, 0.20000005, -1.2]", "(x + 6/5)*(x - 1)"),
        ("[1.0, 5.0, 1.9999979, -131.0, -597.0]", "x^4 + 5*x^3 + 2*x^2 - 131*x - 597"),
        (
            "[1.0, -6.000001430511475, 9.000001907348633, -3.999999761581421, -2.2881839356614364e-07]",
            "x*(x - 1)^2*(x - 4)",
        ),
        ("[1.0, -8.0, 19.0, -11.999998092651367, -1.430511474609375e-06]", "x*(x - 1)*(x - 3)*(x - 4)"),
    ] {
        assert_eq!(solved(given).to_string(), expected);
    }
}

#[test]
fn coefficients_that_are_tied_to_one_real_number_give_no_exact_factor() {
    for given in [
        // The other coefficients are fractions to every digit, so the last is not noisy.
        "[1.0, 10.666666666666666, 34.666666666666664, 42.666666666666664, 16.000152116393412]",
        // The same, where that moves the root near 8 by only 3e-10.
        "[1.0, -9.238095238095239, 10.458049886621314, -4.530612244897959, 0.8412698412698412, -0.05442286432590566]",
        // Roots 1 - t, twice, and 1 + 2t.
        "[1.0, -3.0, 2.2974527405042364, -0.5241057184901518]",
        // An oval of Cassini, which is within 1e-7 of two ellipses.
        "x^4 + 2x^2*y^2 + y^4 - 0.001200236228410895x^2 + 0.001200236228410895y^2 - 2.892550846029642",
        // A damper of π/10, which 71/226 fits.
        "[1, 0.31415927, 26, 5.0265482, 150, 12.252211, 145]",
    ] {
        let result = solved(given);
        assert!(exact_factors(&result).is_empty() && result.backward_error() < 1e-14, "{result}");
    }
}

#[test]
fn a_tabulated_wavelet_keeps_its_vanishing_moments_though_its_last_digits_are_wrong() {
    let taps =
        "[0.332670552951, 0.806891509313, 0.459877502119, -0.13501102001, -0.0854412738822, 0.0352262918821]";
    assert_eq!(exact_factors(&solved(taps)), [("x + 1".into(), 3)]);
}

#[test]
fn a_loop_with_a_low_gain_cancels_the_poles_that_it_hardly_moves() {
    let open = with_roots([-0.111, -0.48, -372.3, -669.1].map(|pole| pole * std::f64::consts::LN_2));
    let closed: Vec<f64> = open.iter().zip([0.0, 0.0, 0.0, 8.5, 37.3]).map(|(a, b)| a + b).collect();
    let [above, below] = [&[8.5, 37.3], &closed[..]].map(|own| format!("{:?}", times(own, &open)));
    assert_eq!(degrees_left(&above, &below), [1, 4]);
}

#[test]
fn more_than_three_digits_that_were_taken_for_noise_are_counted() {
    let lost = |text| digits_noted(&solved(text), NoteKind::Guessed, Some(Setting::Digits));
    // These doubles are 6e-12 from a square, so about five of their digits are lost.
    assert!(matches!(lost("[1.0, -4.1434725519736215, 4.2920911972147]"), Some(4..=7)));
    assert_eq!(lost("x^2 - 4.44288x + 4.93480"), None);
}

#[test]
fn the_digits_that_a_note_advises_give_what_it_promises() {
    let given = "[1.0, -9.133475, 30.535847, -44.23132, 23.33957]";
    let advised = digits_noted(&solved(given), NoteKind::Rounded, Some(Setting::Digits)).unwrap();
    let told = near(given, &InexactOptions::default().with_digits(advised));
    assert!(told.factors().iter().any(|each| each.multiplicity == 2), "{told}");
}

#[test]
fn stated_digits_hold_for_long_whole_numbers_too() {
    let options = InexactOptions::default().with_digits(4u32);
    assert_eq!(near("x^2 + 6283x + 9870000", &options).factors()[0].multiplicity, 2);
    let lucky = cancelled("(s + 3142)/(s^2 + 5860s + 8540000)", &options);
    assert!(
        lucky.common().polynomial.degree() == 1 && !lucky.common().is_exact() && lucky.chance().is_none()
    );
    // An exact side makes the common factor exact, and its cancelling no surer.
    assert!(cancelled("(s + 2)/(s^2 + 5.141s + 6.283)", &options).chance().unwrap() > 1e-5);
}

#[test]
fn roots_meet_only_if_the_digits_tell_them_from_their_neighbours() {
    let most = |text| solved(text).factors().iter().map(|each| each.multiplicity).max();
    assert_eq!(
        most("[1, 28.45205677, 308.2811992, 1594.162975, 3995.331735, 4265.479246, 1122.602891]"),
        Some(2)
    );
    assert_eq!(most("[1, -67.0206, 1572.56, -15296.4, 51139.8]"), Some(1));
    let above = "[2.90714011326, 38.7281605563, 158.384960506, 201.987516592]";
    let below = "[1, 19.3769009525, 146.050365372, 536.50456067, 962.474376687, 676.001263644]";
    assert_eq!(degrees_left(above, below), [2, 4]);
    // Sampling has put five distinct roots within 0.005 of 1.
    assert_eq!(
        degrees_left("[7.147298, -14.23326, 7.086053]", "[1, -2.991672, 2.983355, -0.9916828]"),
        [2, 3]
    );
    // The copies of a multiple root are no neighbours.
    let [above, below] = [2, 3].map(|power| format!("{:?}", with_roots(vec![-std::f64::consts::E; power])));
    assert_eq!(degrees_left(&above, &below), [0, 1]);
}

#[test]
fn a_coefficient_in_decimals_never_looks_whole() {
    let result = solved("[9.1895245e-08, 7.3316991]");
    assert!(result.to_string().ends_with("(x + 79783226.0)"), "{result}");
}

#[test]
fn a_tiny_term_stays_if_a_root_or_the_digits_confirm_it() {
    let poly = "[3.1415926535897e-17, 1.0, -2.0]";

    assert_eq!(degree(&solved(poly)), 1);
    assert_eq!(degree(&near(poly, &InexactOptions::default().with_digits(14u32))), 2);
    let with_roots = Problem::parse(&format!("p = {poly}; roots = [-3.183098861837987e16, 2.0]")).unwrap();
    assert_eq!(degree(&recover_inexact(&with_roots, &InexactOptions::default()).unwrap()), 2);
    assert!(exactify::check(&with_roots, &CheckOptions::default()).unwrap().is_valid());
}

#[test]
fn dust_that_nothing_confirms_is_said_to_be_doubtful() {
    let advises = |text| solved(text).notes_with_kinds().any(|note| note.setting == Some(Setting::Digits));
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
        let result = near("x^2 - 5.44x + 7.39", &InexactOptions::default().with_digits(digits));
        result.factors()[0].multiplicity
    };
    assert_eq!([3, 6].map(multiplicity), [2, 1]);
    let refusal =
        factor_inexact(&Problem::parse("x - 0.5").unwrap(), &InexactOptions::default().with_digits(0u32));
    assert_eq!(refusal.unwrap_err().kind(), ErrorKind::Input);
}

#[test]
fn a_miss_says_how_many_more_digits_are_needed() {
    let exact: exactify::Polynomial = "(x^2 + 4099x - 7001)*(x^3 - 5003x + 9001)*(x + 6007)".parse().unwrap();
    let outcome = |text: &str| {
        let result = solved(text);
        (
            result.status(),
            digits_noted(&result, NoteKind::Incomplete, None).is_some(),
            result.notes_with_kinds().count(),
        )
    };
    let at = |digits| outcome(&blurred(&exact.terms().collect(), digits, |value| value * 2f64.sqrt()));
    assert_eq!(at(6), (Status::Numerical, true, 1));
    assert_eq!(at(16), (Status::Near, false, 0));
    assert_eq!(outcome("x^2 + 2.718281828459045x + 3.141592653589793"), (Status::Numerical, false, 0));
}

#[test]
fn complex_factors_are_fitted_in_several_variables() {
    let result = solved("x^2 + (2.718281828+1.414213562j)*x*y + 1.0*x + (2.718281828+1.414213562j)*y");
    assert!(structure(&result) == [(1, 1); 2] && result.backward_error() < 1e-9, "{result}");
}

#[test]
fn a_complex_search_that_gives_up_says_so() {
    let result = solved("x^40*y^41*z^3 + (0.318309886+0.271828183j)*x + 0.7712312y*z + 1.41421356");
    assert_eq!(result.status(), Status::Numerical);
    assert!(
        noted(result.notes_with_kinds(), NoteKind::Incomplete, None).unwrap().contains("limit"),
        "{result}"
    );
}
