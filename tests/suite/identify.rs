//! Recognizing numbers, and not recognizing random ones.

use exactify::{
    Answer, Certainty, Complex64, Format, Identified, IdentifyOptions, NoteKind, RationalizeOptions, Report,
    identify, identify_list, identify_number, rationalize,
};

use crate::planted::{Texts, noted};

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

/// Few of so many draws can be answered, so the count of answers alone would show only a gross error.
/// Candidates have chances too, and are common enough to show a smaller one.
#[test]
fn random_digits_match_a_form_no_more_often_than_its_chance_says() {
    const DRAWS: usize = 300;
    let mut rng = fastrand::Rng::with_seed(1);
    let (mut guesses, mut chances) = (0, Vec::new());
    for draw in 0..DRAWS {
        let digits: String = (0..4 + draw % 6).map(|_| rng.digit(10)).collect();
        let result = identified(&format!("{}.{digits}", rng.u32(1..10)));
        guesses += usize::from(result.certainty() == Certainty::Guess);
        chances.extend(result.chance().or(result.numbers()[0].candidates.first().map(|best| best.chance)));
    }
    assert!(guesses <= 1 && !chances.is_empty(), "{guesses} guesses, {chances:?}");
    for bound in [0.003, 0.01, 0.02, 0.05] {
        let count = chances.iter().filter(|&&chance| chance < bound).count();
        assert!(count as f64 <= (bound * DRAWS as f64).ceil(), "{count} below {bound}: {chances:?}");
    }
}

#[test]
fn rationalize_points_to_a_square_root() {
    let notes = |text| rationalize(text, &RationalizeOptions::default()).unwrap().note_texts().join("");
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

#[test]
fn constants_are_recognized_unasked() {
    for (text, exact) in [
        ("0.8862269254527579", "1/2*sqrt(pi)"),
        ("1.273239545", "4/pi"),
        ("0.632120558829", "1 - exp(-1)"),
        ("-16.82879664423432", "-14*zeta(3)"),
        ("0.272198261288", "1/8*pi*log(2)"),
        ("1.0173430619844492", "1/945*pi^6"),
        ("0.24197072451914337", "1/2*sqrt(2)*exp(-1/2)/sqrt(pi)"),
        ("0.43882457311747564", "1/4*pi - 1/2*log(2)"),
        ("0.7310585786300049", "1 - 1/(1 + E)"),
        ("4.113250378782928", "exp(sqrt(2))"),
        ("0.5614594835668851", "exp(-EulerGamma)"),
        ("0.2876820724517809", "log(4/3)"),
        ("-2.035090330572526", "-sqrt(1 + pi)"),
        ("3.141592653589793+0.915965594177219j", "pi + Catalan*I"),
    ] {
        let result = identified(text);
        assert_eq!((&*result.to_string(), result.certainty()), (exact, Certainty::Guess), "{text}");
        assert!(result.numbers()[0].minimal_polynomial.is_none());
        assert_eq!(identified(exact).certainty(), Certainty::Exact, "{exact} does not read back");
    }
}

#[test]
fn a_form_must_fit_every_digit() {
    let pi = "3.14159265358979323846264338327950288419716939937510582097494459230781640628620899";
    let shallow = IdentifyOptions::default().with_degree(1u32);
    assert_eq!(identify(pi, &shallow).unwrap().to_string(), "pi");
    assert_eq!(identify(&*pi.replace("0899", "0911"), &shallow).unwrap().certainty(), Certainty::None);
    // The integers are too long for the first thirty digits to show them.
    let tall = identify("3.141592653589824654389179281211887510631002194403947792668938", &shallow).unwrap();
    assert_eq!(tall.to_string(), "100000000000001/100000000000000*pi");
}

#[test]
fn the_users_constants_are_combined() {
    let with = |text: &str, list: &str| identify(text, &IdentifyOptions::default().with_constants(list));
    for (text, list, exact) in [
        ("12.7483102144869593197179019707", "log(2), π, √2", "2*sqrt(2) + 3*pi + 5/7*log(2)"),
        ("0.4162199923623672473286242554", "G = 0.62432998854", "2/3*G"),
        ("4.23606797749979", "phi = (1 + sqrt(5))/2", "1 + 2*phi"),
        ("1.390942827002418", "atan(1/2)", "3*atan(1/2)"),
    ] {
        assert_eq!(with(text, list).unwrap().to_string(), exact, "{text}");
    }
    // Four digits of a constant are no evidence for sixteen of the number.
    assert_eq!(with("0.4162199923623672", "G = 0.6243").unwrap().certainty(), Certainty::None);
    let dependent = with("1.791759469228055", "log(2), log(3), log(6)").unwrap();
    assert_eq!(dependent.to_string(), "log(2) + log(3)");
    assert!(noted(dependent.notes_with_kinds(), NoteKind::Skipped, None).unwrap().contains("log(6)"));
    for (list, cause) in [
        ("pi, tau", "`tau` is unknown"),
        ("0.6243", "needs a name"),
        ("log(-1)", "not a real number"),
        ("pi = 3.14", "another number"),
        ("zeta(1)", "from 2 to 100"),
        ("exp(exp(exp(10)))", "limit"),
    ] {
        assert!(with("0.5", list).unwrap_err().message().contains(cause), "{list}");
    }
}

#[test]
fn a_stated_error_replaces_the_digits() {
    let within = IdentifyOptions::default().with_absolute_error(1e-9);
    assert_eq!(identify("0.8660254041234567", &within).unwrap().to_string(), "1/2*sqrt(3)");
    assert_eq!(identified("0.8660254041234567").certainty(), Certainty::None);
    for (text, exact) in [
        ("-1.41421356 +/- 1e-6", "-sqrt(2)"),
        ("3e-12 ± 1e-9", "0"),
        ("0.5 ± 0.1", "none"),
        ("(0.8862269254 ± 7.1e-9)*f(x)", "(1/2*sqrt(pi))*f(x)"),
        ("0.5 ± 0.8660254037844386", "1/2 ± 1/2*sqrt(3)"),
    ] {
        assert_eq!(identified(text).to_string(), exact, "{text}");
    }
}

#[test]
fn few_digits_give_candidates_and_no_answer() {
    for (text, first) in
        [("1.57", "1/2*pi"), ("0.707", "1/2*sqrt(2)"), ("1.618", "1/2 + 1/2*sqrt(5)"), ("-0.6931", "-log(2)")]
    {
        let result = identified(text);
        let candidates = &result.numbers()[0].candidates;
        assert_eq!((result.certainty(), &*candidates[0].exact.to_string()), (Certainty::None, first));
        assert!(candidates.len() <= 3 && candidates.is_sorted_by_key(|own| own.chance));
        assert!(candidates[0].chance > 1e-3 && result.remarks().contains("not answers"));
        assert!(
            result.report(Format::Json.into()).contains(&format!(r#""candidates":[{{"exact":"{first}""#))
        );
    }
    assert!(identified("0.4354356541873215").numbers()[0].candidates.is_empty());
}

#[test]
fn the_numbers_of_a_list_help_each_other() {
    for (text, exact) in [
        ("[1.00000000e+00, 3.11164266e-19]", "[1, 0]"),
        ("[0.5+3.11164266e-19j, -0.707106781+0.j]", "[1/2, -1/2*sqrt(2)]"),
        ("[0.25, -0.03867513, 0.53867513]", "[1/4, 1/4 - 1/6*sqrt(3), 1/4 + 1/6*sqrt(3)]"),
        ("[1.246979603717467, -0.4450418679126288]", "[a1, -2 + a1^2]"),
        ("[0.275, 0.33333333]", "[11/40, 1/3]"),
        ("[0.127193, 0.539474, 0.302632, 0.771930]", "[29/228, 41/76, 23/76, 44/57]"),
        ("[0.2182, 0.4364, -0.8729]", "[1/21*sqrt(21), 2/21*sqrt(21), -4/21*sqrt(21)]"),
        ("[0.3333333333412, 0.1428571428622]", "[1/3, 1/7]"),
        ("[0.222222222810316 + 0.000000001505971i, 0.5]", "[2/9, 1/2]"),
    ] {
        assert_eq!(identified(text).to_string(), exact, "{text}");
    }
    // One departure is no evidence of noise, and nor are small numbers alone.
    for text in ["[0.5, 0.3333333333412]", "[0.333333333333333, 1.23456789012e-9, 4.76543210987e-9]"] {
        assert_eq!(identified(text).certainty(), Certainty::None, "{text}");
    }
    let roots = identify_list([2f64.cbrt(), 3f64.cbrt()], &IdentifyOptions::default()).unwrap();
    let names = Vec::from_iter(roots.split().map(|own| (own.to_string(), own.generators().len())));
    assert_eq!(names, [("a1".into(), 1), ("a2".into(), 1)]);
}

#[test]
fn an_expression_keeps_its_text() {
    for (text, exact) in [
        ("0.5773502691896258*atan(1.1547005383792517*x + 0.5)", "1/3*sqrt(3)*atan(2/3*sqrt(3)*x + 1/2)"),
        ("x^0.7071067811865476 - 2.414213562373095*y", "x^(1/2*sqrt(2)) - (1 + sqrt(2))*y"),
        ("sin(3.141592653589793x)/6.283185307179586", "sin((pi)x)/(2*pi)"),
        ("a1*exp(1.2599210498948732)", "a1*exp(b1)"),
        // A tiny decimal may be a factor, so it is no dust.
        ("1.0545718176461565e-34*cos(0.5*t)", "1.0545718176461565e-34*cos(1/2*t)"),
    ] {
        assert_eq!(identified(text).to_string(), exact, "{text}");
    }
    assert_eq!(identified("2.718281828459045*E^2").to_string(), "exp(1)*E^2");
    let page = identified("f(0.5) <script>x").report(Format::Html.into());
    assert!(page.contains("&lt;script&gt;x") && !page.contains("<script>x"));
}

#[test]
fn a_near_miss_is_no_match() {
    // zeta(41) is 2,048 ulps from a double root at 1, and sin(1/1000) is near asinh(1/1000).
    assert_eq!(identified("1.0000000000004547").certainty(), Certainty::None);
    assert!(!identified("0.0009999998333333417").to_string().contains("log"));
    assert_eq!(identified("1234.0").certainty(), Certainty::Exact);
    assert_eq!(identified("[1200., 6481.0]").to_string(), "[1200, 6481]");
    assert_eq!(identified("2.085861594134908").to_string(), "10/9 + 7/19*sqrt(7)");
}
