//! What the release at 8994f02 added.

use std::borrow::Cow;
use std::fmt::{Debug, Display};
use std::time::Duration;

// A program may import everything, and have names of its own that a later release has too.
use exactify::*;

struct Product;
const _: Product = Product;

fn ratio(numerator: i32, denominator: i32) -> BigRational {
    BigRational::new(numerator.into(), denominator.into())
}

fn polynomial(text: &str) -> Polynomial {
    text.parse().unwrap()
}

/// The compiler checks this one.
const _TRAITS: () = {
    const fn data<T: Clone + Debug + Send + Sync>() {}
    const fn choice<T: Copy + Debug + Eq>() {}
    const fn defaults<T: Default>() {}
    const fn shown<T: Display + Report>() {}
    const fn reports<T: Report + ?Sized>() {}

    data::<(Generator, Number, Quotient, NearFactor, IdentifiedNumber, RootAccuracy)>();
    data::<(NearFactorization, Cancellation, Identified, InexactOptions, IdentifyOptions, CancelToken)>();
    choice::<(Over, Setting, NoteKind, Note)>();
    defaults::<(Over, InexactOptions, IdentifyOptions, CancelToken)>();
    shown::<NearFactorization>();
    shown::<Cancellation>();
    reports::<Identified>();
    reports::<[Identified]>();
};

#[test]
fn builders_take_all_that_they_took() {
    fn generic(degree: impl Into<u32>, names: impl Into<Vec<String>>) -> IdentifyOptions {
        IdentifyOptions::default().with_degree(degree).with_variables(names).with_explain(false)
    }
    let (names, second) = (["x".to_string()], Duration::from_secs(1));
    assert_eq!(generic(4u8, Cow::Borrowed(&names[..])).degree, Some(4u32));
    assert_eq!(IdentifyOptions::default().with_degree(3u16).with_degree(2u32).degree, Some(2));
    let read = ReadOptions::default().with_variables(vec!["x".into()]).with_exact(true).with_timeout(second);
    assert_eq!((read.variables, read.exact, read.timeout), (Some(names.to_vec()), true, Some(second)));
    let options = RationalizeOptions::default().with_error(BigInt::from(1)).with_error(ratio(1, 8));
    let options = options.with_max_denominator(7).with_strategy(Strategy::Auto).with_variables(names);
    assert_eq!((options.error, options.max_denominator), (Some(ratio(1, 8)), Some(7.into())));
    let options = InexactOptions::default().with_tolerance(0).with_tolerance(0.5f32).with_keep_digits(true);
    let options = options.with_over(Over::Reals).with_explain(true).with_progress(|_: &str| {});
    assert_eq!((options.tolerance, options.keep_digits, options.over), (Some(0.5), true, Over::Reals));
    let options =
        CheckOptions::default().with_over(Over::Complexes).with_tolerance(1e-3).with_max_denominator(9u64);
    assert_eq!(
        (options.with_explain(true).explain, RecoverOptions::default().with_complete(true).complete),
        (true, true)
    );
    assert!(FactorOptions::default().with_approximate(true).with_progress(|_| {}).approximate);
}

#[test]
fn problems_are_built_from_numbers() {
    let exact = Polynomial::from_coefficients("t", [4, 0, -1]).unwrap();
    let half: Number = "0.50".parse().unwrap();
    assert!(!half.is_zero() && Number::complex(0, ratio(0, 1)).is_zero());
    let problem = Problem::new(exact).unwrap().with_stated_roots([(half, 1)]).unwrap();
    let factor = [([1], Number::from(1)), ([0], Number::from(0.5001f32).with_digits(3))];
    let result = recover(&problem.clone().with_stated_factor(factor, 1).unwrap(), &RecoverOptions::default());
    assert_eq!(result.unwrap().factorization().unwrap().to_string(), "4*(t - 1/2)*(t + 1/2)");

    let more = [Source::new("more", "-0.5").holding(Content::Roots)];
    let result =
        check(&problem.with_text(&more, &ReadOptions::default()).unwrap(), &CheckOptions::default()).unwrap();
    let RootAccuracy { from, value, multiplicity, error, digits, .. } = result.roots[1].clone();
    assert_eq!((from, multiplicity, error, digits), (2usize, 1u32, 0f64, None::<u64>));
    assert!(result.is_valid() && value.starts_with("-0.5"));
    assert_eq!(Source::value_length(b"[1,\n2]\n3", true), Some(7usize));
}

#[test]
fn inexact_results_keep_their_parts() {
    let (options, square) = (InexactOptions::default(), [3.0, 2.0, 0.333_333_333_333]);
    let problem = Problem::from_coefficients("x", square).unwrap();
    let result: NearFactorization = factor_inexact(&problem, &options).unwrap();
    assert_eq!(
        (result.status(), result.constant(), result.imaginary_constant()),
        (Status::Near, ratio(3, 1), ratio(0, 1))
    );
    let own @ NearFactor { polynomial: found, multiplicity, from, irreducible, .. } = &result.factors()[0];
    assert_eq!(
        (found, *multiplicity, from.len(), *irreducible),
        (&polynomial("x + 1/3"), 2u32, 0, Some(true))
    );
    assert!(own.is_exact() && [Method::Lattice, Method::Fitted].contains(&own.method));
    let (failure, generators): (Option<&str>, &[Generator]) = (result.failure(), result.generators());
    assert!(
        failure.is_none() && generators.is_empty() && result.notes().all(|note: Note| !note.text.is_empty())
    );
    assert!(result.backward_error() < 1e-11f64 && result.chance().unwrap() < 1e-3f64);

    let given = Problem::from_terms(&["x"], [[2], [1], [0]].into_iter().zip(square)).unwrap();
    let result = recover_inexact(&given.with_roots([-0.3333, -0.3333]).unwrap(), &options).unwrap();
    assert_eq!(result.to_string(), "3*(x + 1/3)^2");

    let quotient = Quotient::new(&Problem::parse("2x^2 - 2").unwrap(), &Problem::parse("x^2 - x").unwrap());
    let read = Quotient::read(&["(2x^2 - 2)/(x^2 - x)".into()], &ReadOptions::default());
    for quotient in [quotient, read, Quotient::parse("(2x^2 - 2)/(x^2 - x)")] {
        let result: Cancellation = cancel(&quotient.unwrap(), &options).unwrap();
        let parts =
            [result.numerator(), result.denominator(), result.common()].map(|own| own.polynomial.to_string());
        assert_eq!(
            (parts, result.constant(), result.imaginary_constant()),
            (["x + 1", "x", "x - 1"].map(String::from), ratio(2, 1), ratio(0, 1))
        );
        assert_eq!(
            (result.status(), result.backward_error(), result.chance(), result.notes().count()),
            (Status::Verified, 0.0, None, 0)
        );
    }
}

#[test]
fn algebraic_results_keep_their_parts() {
    let result = factor(
        &Problem::parse("2I*(x^3 - x - 1)").unwrap(),
        &FactorOptions::default().with_over(Over::Complexes),
    );
    let found = result.factorization().unwrap();
    assert_eq!(
        (found.constant(), found.imaginary_constant(), found.factors().len()),
        (ratio(0, 1), ratio(2, 1), 3)
    );
    let Generator { name, minimal_polynomial, value, radius, .. } = found.generators()[0].clone();
    let numbers: &[String] = found.factors()[0].polynomial.numbers();
    assert!(numbers.contains(&name) && minimal_polynomial.degree() == 3 && result.refusal().is_none());
    assert!(![value, radius].contains(&String::new()));

    let result: Identified = identify("[0.8660254037844386, 0.25]", &IdentifyOptions::default()).unwrap();
    let own @ IdentifiedNumber { input, exact, minimal_polynomial, .. } = &result.numbers()[0];
    assert_eq!((&**input, minimal_polynomial), ("0.8660254037844386", &Some(polynomial("4x^2 - 3"))));
    assert_eq!(
        (exact.as_ref().unwrap().to_string(), own.certainty()),
        ("1/2*sqrt(3)".into(), Certainty::Guess)
    );
    assert_eq!(
        (result.shape(), result.certainty(), result.polynomial()),
        (&[2usize][..], Certainty::Guess, None)
    );
    assert!(
        own.chance() <= result.chance() && result.generators().is_empty() && result.notes().next().is_none()
    );
    assert_eq!(
        identify_number(1.0 / 7.0, &IdentifyOptions::default()).unwrap().report(Style::default()),
        "1/7\n"
    );

    let options = RationalizeOptions::default().with_max_denominator(9);
    assert_eq!(rationalize_number(0.3333, &options).unwrap().number(), Some(ratio(1, 3)));
    let list = rationalize("[0.5 + 0.3333i, 1]", &options).unwrap();
    assert_eq!(
        (list.shape(), &list.complex_list().unwrap()[0]),
        (&[2usize][..], &[ratio(1, 2), ratio(1, 3)])
    );
    assert_eq!(list.notes_with_kinds().count(), list.notes().len());
}

#[test]
fn notes_errors_and_names_keep_their_forms() {
    let result = factor(&Problem::parse("x^2 - 1; x - 1.0").unwrap(), &FactorOptions::default());
    let Note { kind, text, setting, .. } = result.notes_with_kinds().next().unwrap();
    assert_eq!((kind, text, setting), (NoteKind::Unused, &*result.notes()[0], None));

    let (token, problem) = (CancelToken::new(), Problem::parse("x^2 - 2; roots = 1.414, -1.414").unwrap());
    token.cancel();
    assert_eq!(
        recover(&problem, &RecoverOptions::default().with_cancel(token)).unwrap_err().kind(),
        ErrorKind::Cancelled
    );
    let late = recover(&problem, &RecoverOptions::default().with_timeout(Duration::ZERO)).unwrap_err();
    let mut style = Style::default();
    style.spelling = Some(|_: Setting| "my-flag");
    assert!(late.setting() == Some(Setting::Timeout) && late.remarks_in(style).contains("my-flag"));
    assert_eq!(catch_panic(|| Ok(1)).unwrap(), 1);

    let errors =
        [ErrorKind::Input, ErrorKind::Limit, ErrorKind::Timeout, ErrorKind::Cancelled, ErrorKind::Internal];
    assert_eq!(errors.map(ErrorKind::name).join(" "), "input limit timeout cancelled internal");
    use NoteKind::{Assumed, Corrected, Grouped, Guessed, Incomplete, Rounded, Skipped, Unused};
    let notes = [Skipped, Assumed, Guessed, Rounded, Unused, Corrected, Grouped, Incomplete];
    assert_eq!(
        notes.map(NoteKind::name).join(" "),
        "skipped assumed guessed rounded unused corrected grouped incomplete"
    );
    let methods = [
        Method::Modular,
        Method::Lattice,
        Method::Fitted,
        Method::Numerical,
        Method::Grouped,
        Method::Traced,
    ];
    assert!(
        methods.is_sorted()
            && methods.map(Method::name).join(" ") == "modular lattice fitted numerical grouped traced"
    );
    assert_eq!([Status::Near, Status::Numerical].map(Status::name), ["near", "numerical"]);
    assert_eq!([Over::Rationals, Over::Reals, Over::Complexes].map(Over::name), ["Q", "R", "C"]);
    use Setting::{Batch, Exact, Inexact, MaxDenominator, Tolerance, Variables, WholeLadder};
    assert!(
        ![Variables, Exact, MaxDenominator, WholeLadder, Batch, Inexact, Tolerance]
            .contains(&Setting::Timeout)
    );
}

#[cfg(feature = "cli")]
#[test]
fn every_flag_is_taken_and_json_keeps_its_fields() {
    for (arguments, exit, fields) in [
        (
            "factor --inexact --tolerance 1e-3 --over R --integer x^2+0.66667x+0.11111",
            0,
            "backward_error chance constant factors notes status variables",
        ),
        ("factor --over C x^3-x-1", 0, "constant factors generators notes status variables"),
        (
            "recover --inexact --timeout 60 --poly x^2-1.0 --roots [1.0,-1.0]",
            0,
            "backward_error constant factors status",
        ),
        (
            "check --over R --poly x^2-2 --roots [1.41,-7]",
            1,
            "accuracy backward_error problems roots status tolerance",
        ),
        (
            "cancel --numerator [1,1] --denominator [1,3,2] --vars s --tolerance 0",
            0,
            "backward_error common constant denominator numerator status variables",
        ),
        (
            "identify --degree 2 --integer 1.4142135623730951",
            0,
            "chance exact input minimal_polynomial notes status",
        ),
        ("identify 0.8103", 1, "input notes status"),
    ] {
        let (code, out, err) =
            crate::cli::run(&Vec::from_iter(arguments.split(' ').chain(["--format", "json"])), "");
        let json: serde_json::Value = serde_json::from_str(&out).expect(&err);
        assert!(
            code == exit && fields.split(' ').all(|field| json.get(field).is_some()),
            "{arguments}: {out}"
        );
    }
}
