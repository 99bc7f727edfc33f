//! What a wrapper of the library relies on: numbers without text, builders, kinds of notes, and stopping.

use std::time::Duration;

use exactify::{
    BigRational, CancelToken, Certainty, CheckOptions, Complex64, ErrorKind, FactorOptions, Format, NoteKind,
    Number, Polynomial, Problem, RationalizeOptions, RecoverOptions, Report, Setting, Status, Style,
    catch_panic, check, factor, rationalize, rationalize_number, recover,
};

use crate::planted::Texts;
use crate::planted::*;

fn problem_of(coefficients: &[i32]) -> Problem {
    Problem::new(Polynomial::from_coefficients("x", coefficients.iter().copied()).unwrap()).unwrap()
}

#[test]
fn a_number_is_rationalized_as_its_text_is() {
    let guessing = RationalizeOptions::default();
    for options in [guessing.clone(), guessing.clone().with_max_denominator(100)] {
        for value in [0.333, 0.1, -2.555, 1.0 / 3.0, 0.1 + 0.2, 1e-14, 123000.0, 1e22, 0.0, f64::MAX, 5e-324]
        {
            let results =
                [rationalize_number(value, &options), rationalize(&*format!("{value:?}"), &options)];
            let [number, text] =
                results.map(|result| result.map(|each| (each.number(), each.certainty())).unwrap());
            assert_eq!(number, text, "{value:e}");
        }
    }
    let fraction = BigRational::new(1619.into(), 1810.into());
    let exact = rationalize_number(fraction.clone(), &guessing).unwrap();
    assert_eq!((exact.number(), exact.certainty()), (Some(fraction.clone()), Certainty::Exact));
    let nearest = rationalize_number(fraction, &guessing.clone().with_max_denominator(10)).unwrap();
    assert_eq!(nearest.number().unwrap().to_string(), "9/10");
    for bad in [f64::NAN.into(), f32::INFINITY.into(), Complex64::I.into(), Number::from(1).with_digits(0)] {
        assert_eq!(rationalize_number(bad, &guessing).unwrap_err().kind(), ErrorKind::Input);
    }
}

#[test]
fn approximations_have_the_digits_that_they_print_or_state() {
    let solved = |problem: Problem| answer(&recover(&problem, &RecoverOptions::default()).unwrap());
    assert_eq!(solved(problem_of(&[1, 0, -3]).with_roots([1.732]).unwrap()), "x^2 - 3");
    assert_eq!(solved(problem_of(&[1, 0, -3]).with_roots([1.731_234_5]).unwrap()), "failed");
    let stated = [(Number::from(1.731_234_5).with_digits(3), 1)];
    assert_eq!(solved(problem_of(&[1, 0, -3]).with_stated_roots(stated).unwrap()), "x^2 - 3");
    let terms = [([1], Number::from(1)), ([0], Number::complex(0, 1.732_f32))];
    assert_eq!(solved(problem_of(&[1, 0, 3]).with_stated_factor(terms, 1).unwrap()), "x^2 + 3");
    assert!(problem_of(&[1, 0]).with_stated_roots([(0.0, 0)]).is_err());
    assert!(
        Polynomial::from_coefficients("2x", [1]).is_err()
            && Polynomial::from_coefficients("x", [f64::NAN]).is_err()
    );
}

#[test]
fn notes_have_kinds_and_the_caller_names_the_settings() {
    let result =
        recovered("A title\np = (x^2 - 2)(x - 0.333333333333333)^2; roots = 1.414, -1.414, 0.3333, 9.0");
    let kinds: Vec<_> = result.notes_with_kinds().map(|note| note.kind).collect();
    use NoteKind::{Corrected, Grouped, Guessed, Skipped, Unused};
    assert_eq!(kinds, [Skipped, Guessed, Unused, Grouped, Corrected]);

    let mut style = Style::from(Format::Json);
    assert!(!result.report(style).contains("with `"));
    style.spelling = Some(|setting| if setting == Setting::Exact { "exact=True" } else { "other" });
    assert!(
        [result.report(style), result.remarks_in(style)]
            .iter()
            .all(|text| text.contains("as typed with `exact=True`"))
    );
}

#[test]
fn every_operation_stops_on_a_timeout_or_a_cancellation() {
    let (problem, token) = (Problem::parse("x^4 - 4; roots = 1.414, -1.414").unwrap(), CancelToken::new());
    token.clone().cancel();
    macro_rules! both {
        ($Options:ty) => {
            [
                <$Options>::default().with_timeout(Duration::ZERO),
                <$Options>::default().with_cancel(token.clone()),
            ]
        };
    }
    let kinds = [ErrorKind::Timeout, ErrorKind::Cancelled];
    assert_eq!(both!(RecoverOptions).map(|options| recover(&problem, &options).unwrap_err().kind()), kinds);
    assert_eq!(both!(CheckOptions).map(|options| check(&problem, &options).unwrap_err().kind()), kinds);
    assert_eq!(
        both!(RationalizeOptions).map(|options| rationalize("(x + 0.5)^99", &options).unwrap_err().kind()),
        kinds
    );
    assert_eq!(
        both!(FactorOptions).map(|options| factor(&problem, &options).status()),
        [Status::Incomplete; 2]
    );
}

#[test]
fn a_search_is_cancelled_from_another_thread_while_it_runs() {
    let (token, (started, has_started)) = (CancelToken::new(), std::sync::mpsc::sync_channel(0));
    let mut options = FactorOptions::default().with_cancel(token.clone());
    options.on_progress(move |_| started.send(()).unwrap_or(()));
    let search = std::thread::spawn(move || factor(&Problem::parse("x^3000 + x + 3").unwrap(), &options));
    has_started.recv().unwrap();
    token.cancel();
    drop(has_started);
    assert!(search.join().unwrap().note_texts()[0].contains("cancelled"));
}

#[test]
fn a_panic_becomes_an_error() {
    let error = catch_panic::<()>(|| panic!("planted")).unwrap_err();
    assert!(error.kind() == ErrorKind::Internal && error.message().contains("planted"));
}

#[test]
fn a_fraction_over_zero_is_refused() {
    let broken = || exactify::BigRational::new_raw(2.into(), 0.into());
    assert!(exactify::Polynomial::from_terms(&["x"], [([1], broken())]).is_err());
    assert!(exactify::rationalize_number(broken(), &Default::default()).is_err());
}

#[test]
fn a_number_read_from_text_keeps_its_digits() {
    let guess = |text: &str| {
        exactify::rationalize_number(text.parse::<exactify::Number>().unwrap(), &Default::default())
            .unwrap()
            .number()
            .unwrap()
            .to_string()
    };
    assert_eq!([guess("0.333"), guess("0.33300")], ["1/3", "333/1000"]);
    assert_eq!("1/3".parse::<exactify::Number>().unwrap_err().kind().name(), "input");
}

#[test]
fn a_cancelled_token_stops_even_the_smallest_call() {
    let token = exactify::CancelToken::new();
    token.cancel();
    let options = exactify::RationalizeOptions::default().with_cancel(token.clone());
    assert!(
        exactify::rationalize("0.5", &options).is_err()
            && exactify::rationalize_number(0.5, &options).is_err()
    );
    assert!(
        exactify::Problem::read(&["x".into()], &exactify::ReadOptions::default().with_cancel(token)).is_err()
    );
}

#[test]
fn every_answer_gives_its_factors_its_constant_and_its_notes_in_one_way() {
    use exactify::{Answer, CheckOptions, FactorOptions, InexactOptions, NoteKind, Quotient};

    let (inexact, problem) = (InexactOptions::default(), |text| Problem::parse(text).unwrap());
    let quotient = Quotient::parse("(sqrt(3)*s)/(s^2 + s)").unwrap();
    let answers: [(&dyn Answer, bool, &str); 9] = [
        (&exactify::factor(&problem("(1/2 + I/3)*x^2"), &FactorOptions::default()), true, "1/2 + 1/3*I, x 2"),
        (&exactify::recover(&problem("x^2 - 2; x - 7.0"), &Default::default()).unwrap(), false, ""),
        (
            &exactify::check(&problem("2x - 1; x - 0.7"), &CheckOptions::default()).unwrap(),
            false,
            "2, x - 1/2 1",
        ),
        (
            &exactify::factor_inexact(&problem("3x^2 + 2.000000x + 0.3333333"), &inexact).unwrap(),
            true,
            "3, x + 1/3 2",
        ),
        (&exactify::cancel(&quotient, &inexact).unwrap(), true, "sqrt(3), 1 1, s + 1 -1"),
        (&exactify::cancel(&Quotient::parse("0/(s + 1)").unwrap(), &inexact).unwrap(), true, "0, 1 1, 1 -1"),
        (&exactify::apart(&quotient, &inexact).unwrap(), true, ""),
        (&exactify::rationalize("0.5", &Default::default()).unwrap(), true, ""),
        (&exactify::identify("0.8103", &Default::default()).unwrap(), false, ""),
    ];
    for (answer, is_positive, expected) in answers {
        let parts = answer.to_product().map(|product| {
            let powers = product.powers.iter().map(|own| format!(", {} {}", own.polynomial, own.exponent));
            product.constant.to_string() + &String::from_iter(powers)
        });
        assert_eq!((answer.is_positive(), parts.as_deref().unwrap_or("")), (is_positive, expected));
    }
    let constant = |index: usize| answers[index].0.to_product().unwrap().constant;
    assert_eq!(
        constant(0).to_complex().map(|parts| parts.map(|part| part.to_string())),
        Some(["1/2", "1/3"].map(String::from))
    );
    assert_eq!(
        [0, 2, 4].map(|index| constant(index).to_rational()),
        [None, Some(exactify::BigInt::from(2).into()), None]
    );
    assert!(answers[3].0.chance().is_some() && answers[0].0.chance().is_none());
    let ignoring: &dyn Answer = &exactify::factor(&problem("x - 1; x - 1.0"), &FactorOptions::default());
    assert!(ignoring.notes_with_kinds().map(|note| note.kind).eq([NoteKind::Unused]));
}

#[test]
fn options_take_plain_literals_and_refuse_those_out_of_range() {
    let options = exactify::IdentifyOptions::default()
        .with_degree(4)
        .with_absolute_error(1e-3)
        .with_variable_names(["x", "y"]);
    assert_eq!(
        (options.degree, options.error.as_ref().map(ToString::to_string)),
        (Some(4), Some("1/1000".into()))
    );
    assert_eq!(options.variables.as_ref().unwrap(), &["x", "y"]);
    for wrong in [options.clone().with_degree(-1), options.clone().with_absolute_error(f64::NAN)] {
        assert_eq!(exactify::identify("0.5", &wrong).unwrap_err().kind(), exactify::ErrorKind::Input);
    }
    let digits = exactify::InexactOptions::default().with_digits(-6);
    assert!(exactify::factor_inexact(&Problem::parse("x - 0.5").unwrap(), &digits).is_err());
}
