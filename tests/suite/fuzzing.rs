//! What must hold for any bytes. The targets in fuzz/ run this at length, and `fuzz.rs` briefly.

use std::time::Duration;

use exactify::{
    CheckOptions, FactorOptions, Format, InexactOptions, Problem, Quotient, RationalizeOptions, ReadOptions,
    RecoverOptions, Report, Source,
};

const FORMATS: [Format; 4] = [Format::Text, Format::Json, Format::Latex, Format::Html];

/// Large exponents are within the limits, and take minutes.
const PATIENCE: Duration = Duration::from_millis(50);

/// Reading never panics, and what was read prints as something that reads back the same.
pub(crate) fn parse(bytes: &[u8]) {
    let Ok(source) = Source::decode("fuzz", bytes) else { return };
    assert!(Source::value_length(bytes, true).is_some_and(|length| length > 0 || bytes.is_empty()));
    if let Ok(value) =
        exactify::rationalize(source.clone(), &RationalizeOptions::default().with_timeout(PATIENCE))
    {
        assert!(!value.report(Format::Text.into()).is_empty());
    }
    let (reading, inexact) =
        (ReadOptions::default().with_timeout(PATIENCE), InexactOptions::default().with_timeout(PATIENCE));
    if let Ok(result) = Quotient::read(std::slice::from_ref(&source), &reading)
        .and_then(|read| exactify::cancel(&read, &inexact))
    {
        assert!(result.backward_error().is_finite() && !result.report(Format::Html.into()).is_empty());
    }
    match Problem::read(&[source], &reading) {
        Err(error) => assert!(!error.to_string().is_empty()),
        Ok(problem) if problem.polynomial().terms().nth(1000).is_none() => {
            let _ = exactify::check(&problem, &CheckOptions::default().with_timeout(PATIENCE));
            if let Ok(result) = exactify::factor_inexact(&problem, &inexact) {
                assert!(
                    result.backward_error().is_finite() && !result.report(Format::Html.into()).is_empty()
                );
            }
            let mut options = ReadOptions::default();
            let (variables, numbers) = (problem.polynomial().variables(), problem.polynomial().numbers());
            options.variables = Some(variables[..variables.len() - numbers.len()].to_vec());
            let printed = format!("p = 1*({})", problem.polynomial()).replace("sqrt(-1)", "%i");
            match Problem::read(&[(*printed).into()], &options) {
                Ok(again) => assert_eq!(again.polynomial(), problem.polynomial()),
                Err(error) => assert_eq!(error.kind(), exactify::ErrorKind::Limit, "{error}"),
            }
        }
        Ok(_) => {}
    }
}

/// A problem whose factors, errors, scales and omissions the bytes choose.
fn planted(bytes: &[u8]) -> String {
    let mut bytes = bytes.iter().copied();
    let mut next = move |count: u8| i32::from(bytes.next().unwrap_or(1) % count);
    let (variables, mut exact, mut given) = (1 + next(3) as usize, Vec::new(), Vec::new());
    for _ in 0..=next(3) {
        let (mut terms, mut decimals) = (Vec::new(), Vec::new());
        let (digits, power) = (next(18) as usize, [1, 1, 1, 2, 3][next(5) as usize]);
        for _ in 0..=next(4) {
            let monomial: String =
                ["x", "y", "z"][..variables].iter().map(|name| format!("*{name}^{}", next(3))).collect();
            let (numerator, denominator, exponent) =
                (next(255) - 127, 1 + next(12), [0, 0, 0, 0, 9, -17, 330][next(7) as usize]);
            terms.push(format!("({numerator}/{denominator})*10^({exponent}){monomial}"));
            let error = [0.0, 0.0, 0.0, 1e-9, 1e-3, 0.3, -1.0][next(7) as usize];
            let value = f64::from(numerator) / f64::from(denominator) * (1.0 + error);
            let unit = ["", "", "", "", "", "", "*I"][next(7) as usize];
            decimals.push(format!("({value:.digits$})*10^({exponent}){unit}{monomial}"));
        }
        exact.push(format!("({})^{power}", terms.join(" + ")));
        let text = decimals.join(" + ");
        given.extend(match next(8) {
            0 => vec![],
            1 => vec![text.clone(), text],
            2 => vec![format!("{text} + 1e-11*x^{}", next(6))],
            3 => vec![format!("(0.6 + 0.8*I)*({text}) + 0")],
            4 => vec![format!("x - {}e-1 + {}e-1*I", next(40) - 20, next(3) - 1)],
            _ => vec![format!("({text})^{power}")],
        });
    }
    format!("{}; {}", exact.join("*"), given.join("; "))
}

/// No operation or report panics, and every answer multiplies back when it is read anew.
pub(crate) fn recover(bytes: &[u8]) {
    let text = planted(bytes);
    let mut reading = ReadOptions::default();
    reading.exact = true;
    let Ok(problem) = Problem::read(&[(*text).into()], &reading) else { return };
    reading.variables = Some(problem.polynomial().variables().to_vec());
    let (mut recovering, mut factoring) = (RecoverOptions::default(), FactorOptions::default());
    (recovering.explain, recovering.complete) =
        (bytes.len().is_multiple_of(16), bytes.len().is_multiple_of(3));
    factoring.timeout = Some(Duration::from_secs(2));
    for result in
        exactify::recover(&problem, &recovering).into_iter().chain([exactify::factor(&problem, &factoring)])
    {
        assert!(FORMATS.iter().all(|&format| !result.report(format.into()).contains("NaN")), "{text}");
        if let Some(factorization) = result.factorization() {
            let product = Problem::read(&[(*factorization.to_string()).into()], &reading).unwrap();
            assert_eq!(product.polynomial(), problem.polynomial(), "{text}");
        }
    }
    if let Ok(result) = exactify::check(&problem, &CheckOptions::default()) {
        assert!(
            result.backward_error.is_finite() && !result.report(Format::Text.into()).contains("NaN"),
            "{text}"
        );
    }
}
