//! Recognizing numbers, and not recognizing random ones.

use exactify::{
    Certainty, Complex64, Format, Identified, IdentifyOptions, RationalizeOptions, Report, identify,
    identify_number, rationalize,
};

fn identified(text: &str) -> Identified {
    identify(text, &IdentifyOptions::default()).unwrap()
}

#[test]
fn each_family_is_recognized() {
    for (text, exact, minimal) in [
        ("0.333333", "1/3", Some("3*x - 1")),
        ("-0.70710678", "-1/2*sqrt(2)", Some("2*x^2 - 1")),
        ("264.575131106459", "100*sqrt(7)", Some("x^2 - 70000")),
        ("1.618033988749895", "1/2 + 1/2*sqrt(5)", Some("x^2 - x - 1")),
        // Its sixteenth power is nearly whole, which a first match would take for the answer.
        ("3.146264369941972", "sqrt(2) + sqrt(3)", Some("x^4 - 10*x^2 + 1")),
        ("0.623489801858733", "a1", Some("8*x^3 + 4*x^2 - 4*x - 1")),
        ("1.1040895136738123", "a1", Some("x^7 - 2")),
        ("2.35619449019234", "3/4*pi", None),
        ("2.5 + 1.93649167i", "5/2 + 1/2*sqrt(15)*I", Some("x^2 - 5*x + 10")),
        ("3.141592653589793 - 1.4142135623731j", "pi - sqrt(2)*I", None),
        ("-0.6623589786223730 + 0.5622795120623012j", "a1", Some("x^3 - x - 1")),
    ] {
        let result = identified(text);
        assert_eq!((&*result.to_string(), result.certainty()), (exact, Certainty::Guess), "{text}");
        assert_eq!(
            result.numbers()[0].minimal_polynomial.as_ref().map(ToString::to_string).as_deref(),
            minimal
        );
        assert!(result.chance().unwrap() < 1e-3);
    }
}

#[test]
fn lists_and_polynomials_keep_their_shape() {
    assert_eq!(
        identified("[[0.5, 0.8660254037844386], [6.123233995736766e-17, 2]]").to_string(),
        "[[1/2, 1/2*sqrt(3)], [0, 2]]"
    );
    assert_eq!(
        identified("x^2 - 2.414213562373095x + 3.141592653589793").to_string(),
        "x^2 - (1 + sqrt(2))*x + pi"
    );
    let partly = identified("[1.41421356, 0.4354356541]");
    assert_eq!((&*partly.to_string(), partly.certainty()), ("[sqrt(2), 0.4354356541]", Certainty::None));
    assert!(partly.report(Format::Json.into()).contains(r#""exact":null"#));
    assert_eq!(identified("0.25").certainty(), Certainty::Exact);
}

#[test]
fn the_degree_bounds_the_search() {
    let with_degree =
        |degree: u32| identify_number(2f64.cbrt(), &IdentifyOptions::default().with_degree(degree));
    assert_eq!(
        [2, 3].map(|degree| with_degree(degree).unwrap().certainty()),
        [Certainty::None, Certainty::Guess]
    );
    assert!(with_degree(0).is_err() && with_degree(33).is_err());
    assert!(identify_number(Complex64::new(f64::NAN, 1.0), &IdentifyOptions::default()).is_err());
}

#[test]
fn random_digits_are_seldom_identified() {
    let mut rng = fastrand::Rng::with_seed(1);
    let mut is_guessed = |count: usize| {
        let digits: String = (0..4 + count % 6).map(|_| rng.digit(10)).collect();
        identified(&format!("{}.{digits}", rng.u32(1..10))).certainty() == Certainty::Guess
    };
    assert!((0..1500).filter(|&count| is_guessed(count)).count() <= 1);
}

#[test]
fn rationalize_points_to_a_square_root() {
    let notes = |text| rationalize(text, &RationalizeOptions::default()).unwrap().notes().join("");
    assert!(notes("0.8660254037844386").contains("1/2*sqrt(3)") && notes("-1.41421356").contains("-sqrt(2)"));
    assert_eq!([notes("0.8163265912"), notes("0.3333333"), notes("1.5")], ["", "", ""]);
    let complex = rationalize("[0.5 + 0.33333j, 2]", &RationalizeOptions::default()).unwrap();
    assert_eq!(complex.report(Format::Text.into()), "[1/2 + 1/3*I, 2]\n");
    assert_eq!(complex.complex_list().unwrap()[0][1].to_string(), "1/3");
}

#[test]
fn one_simple_feature_is_no_evidence_for_the_rest() {
    let mut rng = fastrand::Rng::with_seed(2);
    for _ in 0..4 {
        let angle = rng.f64() + 0.2;
        let (sine, cosine) = angle.sin_cos();
        for text in
            [format!("{cosine}+{sine}j"), format!("0.5+{angle}j"), format!("{angle}j"), format!("{angle}+1j")]
        {
            assert_eq!(identified(&text).certainty(), Certainty::None, "{text}");
        }
    }
    assert_eq!(identified("0.6234898018587336+0.7818314824680298j").certainty(), Certainty::Guess);
}
