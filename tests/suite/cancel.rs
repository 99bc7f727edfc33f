use std::time::Duration;

use exactify::{
    Answer, ErrorKind, Format, InexactOptions, NoteKind, Problem, Quotient, ReadOptions, Report, Setting,
    Source, Status, cancel,
};
use fastrand::Rng;
use num_traits::ToPrimitive;

use crate::planted::*;

#[test]
fn every_form_reads_as_what_it_means() {
    let python = "<TransferFunction>: sys[1]\nInputs (1): ['u[0]']\nOutputs (1): ['y[0]']\ndt = 0.1\n\n    z + 0.5\n  ------------\n  z^2 + 0.5 z\n";
    let octave = "Transfer function 'K' from input 'u1' to output ...\n\n       1 + 0.5 z^-1\n y1:  ---------------\n      1 - 0.25 z^-2\n\n\
                  Sampling time: unspecified\nDiscrete-time model.\n";
    let wrapped = ">> G\n\nG =\n\n  s^2 + 3 s\n\n        + 2\n\n  -------------\n  (s+1) (s+3)\n\n     (s+4)\n\nContinuous-time transfer function.\n";
    for (given, answer, common) in [
        ("(x^2 - 1)/(x - 1)", "x + 1", "x - 1"),
        ("(x^2 - y^2)/(2x^2 + 2x*y)", "1/2*(x - y)/x", "x + y"),
        ("G(s) = -2s/(3s^2)", "(-2/3)/s", "s"),
        ("1/(s + 1) + 1/(s + 2) - 2/(s + 1)", "-1/(s^2 + 3*s + 2)", "1"),
        ("1/(1 + 1/(1 + 1/x))", "1/2*(x + 1)/(x + 1/2)", "1"),
        ("(1 + z^-1)/(1 - z^-1)", "(z + 1)/(z - 1)", "1"),
        ("(s + 1 - 2j)(s + 1 + 2j)/((s^2 + 2s + 5)(s + 3))", "1/(s + 3)", "s^2 + 2*s + 5"),
        ("(2.1*x*y**2 - 2.2*x*y + 2.1*x)/x**3", "21/10*(y^2 - 22/21*y + 1)/x^2", "x"),
        ("\\frac{x*y}{x^2*y^3}", "1/(x*y^2)", "x*y"),
        ("0/(x + 1)", "0", "x + 1"),
        ("den = [1 2 1]; num = [1 1]", "1/(x + 1)", "x + 1"),
        ("G = tf([1 3 2], [1 4 3], 0.1);", "(z + 2)/(z + 3)", "z + 1"),
        (
            "TransferFunction(\narray([1, 1]),\narray([1., 3., 2.]),\noutputs=1, inputs=1)",
            "1/(s + 2)",
            "s + 1",
        ),
        (r#"{"denominator": "t^2 - 1", "numerator": [1, 1]}"#, "1/(t - 1)", "t + 1"),
        ("   2\n  s  - 1\n  ──────\n  s + 1\n", "s - 1", "s + 1"),
        ("1/s/(s + 1)*(s + 2)", "(s + 2)/(s^2 + s)", "1"),
        ("[2]; [2 1]", "1/(x + 1/2)", "1"),
        ("1/(1.5s + 1)", "(2/3)/(s + 2/3)", "1"),
        ("(array([1., 1.]), array([1., 4., 3.]))", "1/(x + 3)", "x + 1"),
        (
            "TransferFunctionContinuous(\narray([1., 1.]),\narray([1., 4., 3.]),\ndt: None\n)",
            "1/(s + 3)",
            "s + 1",
        ),
        (python, "1/z", "z + 1/2"),
        (octave, "z/(z - 1/2)", "z + 1/2"),
        (wrapped, "(s + 2)/(s^2 + 7*s + 12)", "s + 1"),
    ] {
        let result = cancelled(given, &InexactOptions::default());
        let found = (&*result.to_string(), &*result.common().polynomial.to_string(), result.status());
        assert_eq!(found, (answer, common, Status::Verified), "{given}");
        assert_eq!(lowest_terms(answer).unwrap(), answer);
    }
}

#[test]
fn refusals_name_their_cause() {
    for (given, cause) in [
        ("(x^2 - 1)/0", "zero"),
        ("x/(x - x)", "zero"),
        ("1/(1/x - 1/x)", "zero"),
        ("[1 2]; [0 0]", "zero"),
        ("1/s(s + 1)", "may multiply"),
        ("10/(s + 1)(s + 2)", "may multiply"),
        ("1/(s + 1)^2(s + 2)", "may multiply"),
        ("6x^2/3x", "may multiply"),
        ("(x^2 - 1)/(x + 2) ÷ (x - 1)/(x + 2)", "may divide"),
        ("[]; [1]", "no coefficient"),
        ("zpk([1], [2], 3)", "of `zpk` are not"),
        ("              1\nexp(-2*s) * -----\n            s + 1", "delay"),
        ("[1 2 3]", "one list"),
        ("G = 5*ct.tf([1, 1], [1, 3, 2])", "a system"),
        ("1 - ct.tf([1, 1], [1, 3, 2])", "a system"),
        ("tf([1 1], [1 3 2], 'InputDelay', 2)", "InputDelay"),
        (">>> G = tf([1, 1], [1, 3, 2])\n>>> G = feedback(G, 1)", "no quotient"),
        ("zeros = [-1, -4]\npoles = [-2, -3]", "zeros or poles"),
        (">> roots([1 -3 2])\nans =\n 2\n 1", "zeros or poles"),
        ("x + 1; x - 1", "found more"),
        ("1\n---\ns\n\n2\n---\ns + 1\n", "second fraction"),
        ("exp(-2s)/(s + 1)", "function"),
        ("(x^4000000000 - 1)/(x^2 - 1)", "limit"),
    ] {
        let error = lowest_terms(given).unwrap_err();
        assert!(error.message().contains(cause), "{given}: {error}");
    }
    let late = cancel(
        &Quotient::parse("(x^2 - 1)/(x - 1)").unwrap(),
        &InexactOptions::default().with_timeout(Duration::ZERO),
    );
    assert_eq!(late.unwrap_err().kind(), ErrorKind::Timeout);
    assert!(Problem::parse("(x^2 - 1)/(x - 1)").unwrap_err().hint().unwrap().contains("`cancel`"));
}

#[test]
fn rounded_quotients_come_back_exact_where_their_parts_are() {
    let mut rng = Rng::with_seed(1);
    for (variables, degree, power, digits) in
        [(1, 1, 1, 8), (1, 1, 4, 12), (1, 8, 1, 15), (2, 2, 1, 6), (3, 1, 2, 8)]
    {
        for height in [1, 30] {
            let common = dense(&mut rng, variables, degree, height);
            let parts = [2, 3].map(|degree| monic(&dense(&mut rng, variables, degree, 1)));
            let [above, below] = parts.each_ref().map(|part| {
                let scale = 0.5 + rng.f64();
                blurred(
                    &monic(&product(std::iter::repeat_n(&common, power).chain([part]))),
                    digits,
                    |value| value * scale,
                )
            });
            let given = format!("({above})/({below})");
            let result = cancelled(&given, &InexactOptions::default());
            assert_eq!(
                [&result.numerator().polynomial, &result.denominator().polynomial],
                parts.each_ref().map(polynomial).each_ref(),
                "{given}"
            );
            assert_eq!(
                result.status(),
                if height == 1 { Status::Near } else { Status::Numerical },
                "{given}"
            );
            assert!(result.backward_error() < 10f64.powi(1 - digits as i32));
        }
    }
}

#[test]
fn a_long_common_factor_shows_through_untold_noise() {
    let mut rng = Rng::with_seed(2);
    let common = dense(&mut rng, 1, 18, 9);
    let [above, below] = [(); 2].map(|()| {
        let whole = product([&common, &dense(&mut rng, 1, 18, 9)]);
        let largest = whole.values().map(|value| value.to_f64().unwrap().abs()).fold(0.0, f64::max);
        blurred(&whole, 15, |value| value / largest + 1e-7 * (rng.f64() - 0.5))
    });
    for tolerance in [None, Some(1e-6)] {
        let result = cancelled(&format!("({above})/({below})"), &within(tolerance));
        assert!(result.common().polynomial.degree() == 18 && result.backward_error() < 1e-6);
    }
}

#[test]
fn close_poles_and_zeros_stay_unless_a_tolerance_says_otherwise() {
    let displayed = "(s^2 + 3.414s + 2.828)/(s^3 + 5.414s^2 + 8.657s + 4.243)";
    for (given, tolerance, degree) in [
        ("(s + 1.0)/(s + 1.1)", None, 0),
        ("(s + 1.0)/(s + 1.1)", Some(0.1), 1),
        ("(s + 2.001234567)/(s^2 + 5s + 6)", None, 0),
        ("(s + 2.001234567)/(s^2 + 5s + 6)", Some(1e-3), 1),
        ("(s + 2.001234567)/(s^2 + 5s + 6)", Some(1e-6), 0),
        ("(s^2 + 0.002s + 1)/(s^2 + 0.2s + 1)", None, 0),
        ("(z - 1)/(z - 0.99999)", None, 0),
        ("(z - 0.9)/(z - 0.999999)", None, 0),
        (
            "[0.9998691174378402, -1.9996765583249876, 0.9998691174378402]; [1.0, -1.9996765583249876, 0.9997382348756805]",
            None,
            0,
        ),
        ("(x^2 - 2)/(x - 1.4142135623730951)", None, 1),
        (displayed, None, 0),
        (displayed, Some(6e-5), 1),
        // The short side has lost its zeros, and is as precise as the long one.
        (
            "[1.0, 16.2, 74.0, 67.2]; [1.0, 14.166666666666666, 66.83333333333334, 129.16666666666669, 87.5]",
            None,
            1,
        ),
    ] {
        let result = cancelled(given, &within(tolerance));
        assert_eq!(result.common().polynomial.degree(), degree, "{given} within {tolerance:?}");
        assert!(result.backward_error() <= tolerance.unwrap_or(1e-15));
    }
    assert!(
        cancelled(displayed, &InexactOptions::default())
            .notes_with_kinds()
            .any(|note| note.setting == Some(Setting::Digits))
    );
    let told = cancelled(displayed, &InexactOptions::default().with_digits(4u32));
    assert_eq!(told.common().polynomial.degree(), 1);
}

#[test]
fn a_constant_has_no_more_digits_than_the_input_and_a_moved_lead_is_noted() {
    assert_eq!(
        cancelled("[1, -0.947004]; [1, -1.835099, 0.841030]", &InexactOptions::default())
            .to_product()
            .unwrap()
            .constant
            .to_string(),
        "1"
    );
    let result = cancelled("(s + 100)/((s + 300)(s + 2000))", &within(Some(1e-3)));
    assert!(noted(result.notes_with_kinds(), NoteKind::Corrected, None).is_some(), "{result}");
}

#[test]
fn exact_decimals_are_taken_as_typed() {
    let sources = [Source::new("above", "s^2 + 0.666667s + 0.111111"), Source::new("below", "[3, 7, 2]")];
    let degree = |exact: bool| {
        let quotient = Quotient::read(&sources, &ReadOptions::default().with_exact(exact)).unwrap();
        cancel(&quotient, &InexactOptions::default()).unwrap().common().polynomial.degree()
    };
    assert_eq!((degree(false), degree(true)), (1, 0));
}

#[test]
fn random_pairs_cancel_less_than_once_in_a_thousand() {
    const COUNT: usize = 1200;
    let mut rng = Rng::with_seed(3);
    let mut cancels = |_: &usize| {
        let digits = rng.usize(3..=10);
        let [above, below] = [2, 3].map(|most| {
            let degree = rng.u32(1..=most);
            blurred(&monic(&dense(&mut rng, 1, degree, 20)), digits, |value| value)
        });
        let result = cancelled(&format!("({above})/({below})"), &InexactOptions::default());
        result.common().polynomial.degree() > 0 && result.status() != Status::Verified
    };
    let count = (0..COUNT).filter(&mut cancels).count();
    assert!(count * 1000 < COUNT, "{count} of {COUNT}");
}

#[test]
fn the_explanation_marks_what_cancels() {
    let result =
        cancelled("(s^2 + 3s + 2)/(s^3 + 7s^2 + 15s + 9)", &InexactOptions::default().with_explain(true));
    let report = result.report(Format::Text.into());
    let rows = |outcome: &str| {
        report.lines().filter(|line| line.starts_with("  ") && line.ends_with(outcome)).count()
    };
    assert_eq!((rows("cancels"), rows("stays")), (2, 3), "{report}");
    assert!(result.report(Format::Html.into()).contains("pole that cancels"));
}

#[test]
fn a_constant_side_takes_the_variables_of_the_other() {
    let reduced = |sides: [&str; 2]| {
        let [above, below] = sides.map(parsed);
        cancel(&Quotient::new(&above, &below).unwrap(), &InexactOptions::default()).unwrap().to_string()
    };
    assert_eq!(reduced(["6", "3s^2 + 1"]), "2/(s^2 + 1/3)");
    assert_eq!(reduced(["4s + 2", "2*I"]), "-2*I*(s + 1/2)");
}

#[test]
fn a_call_says_which_list_is_the_numerator() {
    let lists = ">> num = [1 3 2];\n>> den = [1 4 3];\n>> ";
    assert_eq!(lowest_terms(&format!("{lists}G = tf(num, den);")).unwrap(), "(s + 2)/(s + 3)");
    assert_eq!(lowest_terms(&format!("{lists}tf(den, num, 0.1);")).unwrap(), "(z + 3)/(z + 2)");
    for same in [
        "b = [1, 1]\na = [1, 3, 2]\nG = ct.tf(b, a)\nprint(G)",
        ">>> signal.lti([1, 1], [1, 3, 2])\nTransferFunctionContinuous(\narray([1., 1.]),\narray([1., 3., 2.]),\ndt: None\n)",
        ">> s = tf('s');\n>> G = (s + 1)/(s^2 + 3*s + 2);",
        "tf(1, [1 2])",
    ] {
        assert_eq!(lowest_terms(same).unwrap(), "1/(s + 2)", "{same}");
    }
    assert_eq!(lowest_terms("D = [1, 3, 2]\nN = [1, 1]").unwrap(), "1/(x + 2)");
    assert_eq!(
        lowest_terms(">> num = [1 1]\nnum =\n 1 1\n>> den = [1 3 2]\nden =\n 1 3 2").unwrap(),
        "1/(x + 2)"
    );
    let unlabelled = cancelled("a = [1, 3, 2]\nb = [1, 1]", &InexactOptions::default());
    assert_eq!(unlabelled.to_string(), "x + 2");
    assert!(noted(unlabelled.notes_with_kinds(), NoteKind::Assumed, None).unwrap().contains("`a`"));
    assert_eq!(lowest_terms("signal.lti([1, 1], [1, 3, 2])").unwrap(), "1/(s + 2)");
    for unknown in ["tf(2*num, den);", "feedback(tf(num, den), 1);", "signal.lti(num, den, 5)"] {
        assert!(lowest_terms(&format!("{lists}{unknown}")).is_err(), "{unknown}");
    }
    assert!(lowest_terms("signal.lti([1, 2], [3, 4], 5)").is_err());
}

#[test]
fn a_labelled_side_may_be_one_number() {
    for text in [
        "num = [2]; den = [1 3 2]",
        "num = 2\nden = [1 3 2]",
        "b = [2]; a = [1 3 2]",
        "den = [1 3 2]; num = 2",
    ] {
        assert_eq!(lowest_terms(text).unwrap(), "2/(x^2 + 3*x + 2)", "{text}");
    }
    assert_eq!(lowest_terms("den = 2; num = [2 6]").unwrap(), "x + 3");
}

#[test]
fn poles_that_were_typed_apart_stay_apart() {
    let result = cancelled("1/((z - 0.9999)(z - 1))", &InexactOptions::default());
    assert_eq!(result.backward_error(), 0.0, "{result}");
}
