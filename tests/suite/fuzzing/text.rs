//! Any bytes as the input of every operation.

use exactify::{
    CheckOptions, ErrorKind, Format, IdentifyOptions, InexactOptions, Problem, Quotient, RationalizeOptions,
    ReadOptions, Report, Source,
};

use super::PATIENCE;

/// Reading never panics, and what was read prints as something that reads back the same.
pub fn parse(bytes: &[u8]) {
    let Ok(source) = Source::decode("fuzz", bytes) else { return };
    assert!(Source::value_length(bytes, true).is_some_and(|length| length > 0 || bytes.is_empty()));
    if let Ok(value) =
        exactify::rationalize(source.clone(), &RationalizeOptions::default().with_timeout(PATIENCE))
    {
        assert!(!value.report(Format::Text.into()).is_empty());
    }
    let identifying = IdentifyOptions::default().with_degree(2u32).with_timeout(PATIENCE);
    if let Ok(value) = exactify::identify(source.clone(), &identifying) {
        assert!(!value.report(Format::Html.into()).is_empty());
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
            assert_reads_back(&problem);
        }
        Ok(_) => {}
    }
}

fn assert_reads_back(problem: &Problem) {
    let mut options = ReadOptions::default();
    let (variables, numbers) = (problem.polynomial().variables(), problem.polynomial().numbers());
    options.variables = Some(variables[..variables.len() - numbers.len()].to_vec());
    let printed = format!("p = 1*({})", problem.polynomial()).replace("sqrt(-1)", "%i");
    match Problem::read(&[(*printed).into()], &options) {
        Ok(again) => assert_eq!(again.polynomial(), problem.polynomial()),
        Err(error) => assert_eq!(error.kind(), ErrorKind::Limit, "{error}"),
    }
}
