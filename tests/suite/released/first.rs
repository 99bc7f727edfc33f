//! What the release at 7654fc1 offered.

use std::borrow::Cow;
use std::fmt::{Debug, Display};
use std::panic::{RefUnwindSafe, UnwindSafe};
use std::path::Path;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::Duration;

use exactify::{
    Accuracy, BigInt, BigRational, Certainty, Check, CheckOptions, Complex64, Content, Convergents,
    Diagnosis, Error, ErrorKind, Factor, FactorOptions, Factorization, Failure, Fault, Format, Method,
    Polynomial, Problem, RationalizeOptions, Rationalized, ReadOptions, RecoverOptions, Recovery, Report,
    Source, Status, Strategy, Style, check, factor, rationalize, recover,
};

const ANSWER: &str = "18*(x - 1/3)^2*(x + 1/4)*(x^2 - 2)";

fn stored(name: &str) -> String {
    std::fs::read_to_string(Path::new(env!("CARGO_MANIFEST_DIR")).join("fixtures/released").join(name))
        .unwrap()
}

fn ratio(numerator: i32, denominator: i32) -> BigRational {
    BigRational::new(numerator.into(), denominator.into())
}

fn answer(sources: &[&str]) -> String {
    let sources: Vec<Source> = sources.iter().map(|&text| text.into()).collect();
    let problem = Problem::read(&sources, &ReadOptions::default()).unwrap();
    recover(&problem, &RecoverOptions::default()).unwrap().factorization().unwrap().to_string()
}

/// The compiler checks this one.
const _TRAITS: () = {
    const fn shared<T: Clone + Debug + Send + Sync + Unpin>() {}
    const fn data<T: Clone + Debug + Send + Sync + Unpin + UnwindSafe + RefUnwindSafe>() {}
    const fn options<T: Default + Clone + Debug + Send + Sync + UnwindSafe + RefUnwindSafe>() {}
    const fn choice<T: Copy + Debug + Eq + Send + Sync>() {}
    const fn ordered<T: Copy + Debug + Ord>() {}
    const fn shown<T: Display>() {}
    const fn defaults<T: Default>() {}
    const fn copies<T: Copy>() {}
    const fn compares<T: PartialEq>() {}
    const fn hashes<T: std::hash::Hash>() {}
    const fn fails<T: std::error::Error>() {}
    const fn ends<T: std::iter::FusedIterator<Item = BigRational>>() {}
    const fn reports<T: Report + ?Sized>() {}

    data::<Problem>();
    data::<Polynomial>();
    data::<Recovery>();
    data::<Check>();
    data::<Rationalized>();
    data::<Factorization>();
    data::<Factor>();
    data::<Failure>();
    data::<Accuracy>();
    data::<Diagnosis>();
    data::<Error>();
    data::<Source>();
    data::<Convergents>();
    shared::<FactorOptions>();
    options::<RecoverOptions>();
    options::<CheckOptions>();
    options::<RationalizeOptions>();
    options::<ReadOptions>();
    options::<Style>();
    defaults::<FactorOptions>();
    copies::<Style>();
    choice::<Status>();
    choice::<Strategy>();
    choice::<Fault>();
    choice::<Format>();
    choice::<Content>();
    choice::<ErrorKind>();
    ordered::<Method>();
    ordered::<Certainty>();
    hashes::<Method>();
    defaults::<Strategy>();
    defaults::<Format>();
    defaults::<Content>();
    compares::<Polynomial>();
    compares::<Diagnosis>();
    fails::<Error>();
    ends::<Convergents>();
    shown::<Polynomial>();
    shown::<Factorization>();
    reports::<Recovery>();
    reports::<Check>();
    reports::<Rationalized>();
    reports::<[Rationalized]>();
    reports::<Error>();
    reports::<dyn Report>();
};

#[test]
fn polynomials_and_problems_are_built() {
    let polynomial = Polynomial::from_terms(&["x"], [([2], ratio(4, 1)), ([0], ratio(-1, 1))]).unwrap();
    assert_eq!(polynomial, "4x^2 - 1".parse().unwrap());
    let (variables, degree): (&[String], u64) = (polynomial.variables(), polynomial.degree());
    assert_eq!((variables, degree), (&["x".to_string()][..], 2));
    let terms: Vec<(Vec<u32>, BigRational)> = polynomial.terms().collect();
    assert_eq!(terms, [(vec![2], ratio(4, 1)), (vec![0], ratio(-1, 1))]);

    let problem = Problem::new(polynomial.clone()).unwrap();
    let problem = problem.with_factor([([1], 2.0), ([0], 1.0)], 1).unwrap();
    let problem = problem.with_roots([Complex64::new(0.5, 0.0)]).unwrap().with_roots([0.5f64; 0]).unwrap();
    assert_eq!(problem.polynomial(), &polynomial);
    assert!(check(&problem, &CheckOptions::default()).unwrap().is_valid());
    assert_eq!(Convergents::new(&ratio(7, 3)).collect::<Vec<_>>(), [ratio(2, 1), ratio(7, 3)]);
}

#[test]
fn sources_are_read_and_errors_placed() {
    let mut options = ReadOptions::default();
    (options.variables, options.exact) = (Some(vec!["y".to_string(), "x".to_string()]), true);
    let sources = [
        Source::decode("p", b"x^2 - y^2").unwrap().holding(Content::Polynomial),
        Source::new("g", Cow::Borrowed("x - 1.0y")).holding(Content::Factors),
        Source::new("rest", String::from("x + y")).holding(Content::Problem),
    ];
    assert_eq!(Problem::read(&sources, &options).unwrap().polynomial().to_string(), "-y^2 + x^2");
    assert!(Source::from("# nothing").holding(Content::Roots).is_blank() && !sources[0].is_blank());
    assert_eq!(Source::MAX_BYTES, 256usize << 20);

    let error = Problem::read(&[Source::from("x^2 +").from_line(7)], &ReadOptions::default()).unwrap_err();
    let (message, hint): (&str, Option<&str>) = (error.message(), error.hint());
    assert!(error.to_string().starts_with(message) && hint.is_some());
    assert_eq!((error.kind(), error.line_and_column()), (ErrorKind::Input, Some((7usize, 6usize))));
    assert_eq!(Problem::parse("9^9^9").unwrap_err().kind(), ErrorKind::Limit);
}

#[test]
fn recover_keeps_its_options_and_results() {
    let mut options = RecoverOptions::default();
    (options.max_denominator, options.strategy) = (Some(BigInt::from(40)), Strategy::Auto);
    (options.complete, options.explain) = (true, false);
    let result: Recovery = recover(&Problem::parse(&stored("problem.txt")).unwrap(), &options).unwrap();
    let (notes, bound): (&[String], BigInt) = (result.notes(), result.bound());
    assert!(!notes.is_empty() && result.failure().is_none());
    assert_eq!((result.status(), bound), (Status::Verified, 40.into()));
    let factorization: &Factorization = result.factorization().unwrap();
    assert_eq!((factorization.to_string(), factorization.constant()), (ANSWER.into(), ratio(18, 1)));
    let Factor { polynomial, multiplicity, method, from, irreducible, .. } =
        factorization.factors()[0].clone();
    assert_eq!((polynomial, multiplicity), ("x - 1/3".parse::<Polynomial>().unwrap(), 2u32));
    assert_eq!((method, from, irreducible), (Method::Convergent, vec![1usize], Some(true)));

    options.strategy = Strategy::Convergent;
    let result = recover(&Problem::parse("x^2 - 2; x - 7.0").unwrap(), &options).unwrap();
    let Failure { reason, help, places_needed, .. } = result.failure().unwrap().clone();
    let texts: [String; 2] = [reason, help];
    assert!(result.status() == Status::Failed && !texts.contains(&String::new()) && places_needed == 4u64);

    use Method::{Cofactor, Convergent, Divisor, Modular, Nearest, Refined};
    let methods = [Convergent, Nearest, Divisor, Refined, Cofactor, Modular];
    assert!(methods.is_sorted());
    assert_eq!(
        methods.map(Method::name),
        ["convergent", "nearest", "divisor", "refined", "cofactor", "modular"]
    );
}

#[test]
fn factor_keeps_its_options_and_results() {
    let (mut options, was_told) = (FactorOptions::default(), Arc::new(AtomicBool::new(false)));
    let told = was_told.clone();
    options.on_progress(move |_: &str| told.store(true, Ordering::Relaxed));
    (options.approximate, options.explain) = (false, false);
    let problem = Problem::parse("x^4 - 1").unwrap();
    let result: Recovery = factor(&problem, &options);
    assert_eq!(result.factorization().unwrap().to_string(), "(x + 1)*(x - 1)*(x^2 + 1)");
    assert!(was_told.load(Ordering::Relaxed));
    options.timeout = Some(Duration::ZERO);
    assert_eq!(factor(&problem, &options).status(), Status::Incomplete);
}

#[test]
fn check_keeps_its_options_and_results() {
    let mut options = CheckOptions::default();
    (options.tolerance, options.max_denominator, options.explain) = (Some(1e-3), Some(1.into()), false);
    let result = check(&Problem::parse("x^2 - 1; 1*(x - 1.01)*(x + 1)").unwrap(), &options).unwrap();
    assert!(!result.is_valid());
    let Check { backward_error, forward_error, tolerance, problems, accuracy, recovery, .. } = result;
    assert!((backward_error - 0.01f64).abs() < 1e-12 && tolerance == 1e-3f64);
    let Diagnosis { kind, message, .. } = problems[0].clone();
    assert!(kind == Fault::Inaccurate && message != String::new() && recovery.status() == Status::Verified);
    let row: &Accuracy = &accuracy[0];
    assert_eq!((&row.from, row.factor, row.digits()), (&vec![1usize], 0usize, Some(2u64)));
    assert_eq!((&row.worst_term, row.meets_paper_bound), (&"1".to_string(), true));
    assert!(forward_error == Some(row.forward_error) && (row.worst_error - 0.01f64).abs() < 1e-12);

    let faults = [Fault::Constant, Fault::Missing, Fault::Spurious, Fault::Multiplicity, Fault::Inaccurate];
    assert_eq!(faults.map(Fault::name), ["constant", "missing", "spurious", "multiplicity", "inaccurate"]);
}

#[test]
fn rationalize_keeps_its_options_and_results() {
    let mut options = RationalizeOptions::default();
    (options.max_denominator, options.error) = (Some(BigInt::from(9)), Some(ratio(1, 1000)));
    (options.strategy, options.variables, options.explain) = (Strategy::Auto, Some(vec!["x".into()]), false);
    let result: Rationalized = rationalize("0.3333", &options).unwrap();
    let notes: &[String] = result.notes();
    assert!(notes.is_empty() && result.list().is_none());
    assert_eq!((result.certainty(), result.number()), (Certainty::Unique, Some(ratio(1, 3))));
    let list = rationalize(Source::new("list", "[0.5, 0.3333]"), &options).unwrap();
    assert_eq!(list.list(), Some(vec![ratio(1, 2), ratio(1, 3)]));
    assert_eq!(rationalize("0.3333x", &options).unwrap().polynomial(), "x/3".parse().ok());

    use Certainty::{Ambiguous, Convergent, Exact, Guess, Nearest, Simplest, Unique};
    let all = [Exact, Unique, Simplest, Nearest, Convergent, Guess, Ambiguous, Certainty::None];
    assert!(all.is_sorted());
    assert_eq!(
        all.map(Certainty::name).join(" "),
        "exact unique simplest nearest convergent guess ambiguous none"
    );
}

#[test]
fn reports_keep_their_forms() {
    let result =
        recover(&Problem::parse("4x^2 - 1; x - 0.5; x + 0.5").unwrap(), &RecoverOptions::default()).unwrap();
    let mut style = Style::from(Format::Text);
    (style.format, style.integer, style.color) = (Format::Text, true, false);
    let mut out = String::from("p = ");
    result.write_report(&mut out, style);
    assert_eq!(out, "p = (2*x - 1)*(2*x + 1)\n");
    assert!(result.remarks().starts_with("verified"));
    for (format, start) in [(Format::Json, "{"), (Format::Latex, "\\["), (Format::Html, "<!DOCTYPE html>")] {
        assert!(result.report(format.into()).starts_with(start));
    }
}

#[test]
fn factors_with_a_term_on_each_line_are_read() {
    let printed =
        " + x\n + (-5.00000000000000E-01 + 3.1E-17*i)*y;\n + x\n + ( 5.00000000000000E+00 - 1.4E-16*i)*y;\n";
    assert_eq!(answer(&["2*x^2 + 9*x*y - 5*y^2", printed]), "2*(x - 1/2*y)*(x + 5*y)");
    assert_eq!(
        answer(&["(x + y - 2)(x + 2y)", " + x\n + 1.000*y\n - 2.000;\n + x\n + 2.000*y;"]),
        "(x + y - 2)*(x + 2*y)"
    );
}

#[test]
fn stored_files_open_whole() {
    assert_eq!(answer(&[&stored("problem.txt")]), ANSWER);
    assert_eq!(answer(&[&stored("problem.json")]), ANSWER.replace('x', "t"));
    assert_eq!(answer(&[ANSWER, &stored("recover.json")]), ANSWER);
    assert_eq!(answer(&[ANSWER, &stored("check.json")]), ANSWER);
    assert_eq!(answer(&[&stored("factor.json")]), "(x - 1/3)*(x - 1/2)");
    assert_eq!(answer(&[&stored("approx.txt")]), "9*(x + 1/3*y)*(x - 1/3*y)");
}

#[cfg(feature = "cli")]
mod command_line {
    use serde_json::Value;

    use super::stored;
    use crate::cli::run;

    /// Wording, rungs and measures may change, so these fields keep only their type.
    const FREE: [&str; 7] =
        ["notes", "reason", "help", "message", "method", "tolerance", "approximate_problem"];

    /// Whether `now` has every field of `then`, with the same value.
    fn keeps(now: &Value, then: &Value) -> bool {
        match (now, then) {
            (Value::Object(now), Value::Object(then)) => then.iter().all(|(key, then)| {
                now.get(key).is_some_and(|now| match FREE.contains(&key.as_str()) {
                    true => std::mem::discriminant(now) == std::mem::discriminant(then),
                    false => keeps(now, then),
                })
            }),
            (Value::Array(now), Value::Array(then)) => {
                now.len() == then.len() && now.iter().zip(then).all(|(now, then)| keeps(now, then))
            }
            _ => {
                now.as_f64().zip(then.as_f64()).map_or(now == then, |(a, b)| (a - b).abs() <= 1e-9 * b.abs())
            }
        }
    }

    #[test]
    fn json_keeps_its_fields_and_commands_their_exit_codes() {
        let problem = stored("problem.txt");
        for (name, arguments, input, exit) in [
            ("recover.json", "recover", &*problem, 0),
            ("check.json", "check", &problem, 0),
            ("factor.json", "factor --approx", "x^2 - 0.833333333333333*x + 0.166666666666667", 0),
            ("failed.json", "recover --poly x^2-2 --factor x-7.0", "", 1),
            ("rationalize.json", "rationalize 0.4423", "", 0),
            ("error.json", "recover --batch", "x^2 +", 2),
        ] {
            let arguments: Vec<&str> = arguments.split(' ').chain(["--format", "json"]).collect();
            let (code, out, _) = run(&arguments, input);
            let [now, then] = [&out, &stored(name)].map(|text| serde_json::from_str::<Value>(text).unwrap());
            assert!(code == exit && keeps(&now, &then), "{name}: {out}");
        }
    }

    #[test]
    fn every_flag_is_taken() {
        let given = "--poly 4x^2-1 --factor x-0.5 --roots -0.5";
        for (arguments, input, wanted) in [
            (
                &*format!("recover {given} -N 4 --method auto --complete --integer"),
                "",
                "(2*x - 1)*(2*x + 1)\n",
            ),
            (
                "recover - --max-denominator 1e1 --method convergent --exact",
                "2x - 1; x - 0.5",
                "2*(x - 1/2)\n",
            ),
            (&format!("recover {given} --explain --format json"), "", "\"explanation\":"),
            (&format!("check {given} --tolerance 1e-9 -N 4 --format text"), "", "valid"),
            ("check --batch --max-denominator 2 --vars x --exact --integer", "2x - 1; x - 0.5", "\"valid\""),
            ("factor --file - --timeout 60 --vars y,x --exact --integer", "x^2 - y^2", "-(y + x)*(y - x)\n"),
            ("factor --batch --format text", "x^2\ny^2", "x^2\ny^2\n"),
            ("factor x^2 --explain --format latex", "", "\\documentclass"),
            ("rationalize -N 9 --error 0.001 --method auto 0.3333 -0.5", "", "1/3\n-1/2\n"),
            ("rationalize --file - --max-denominator 9 --method convergent --batch", "0.3333", "\"1/3\""),
            ("rationalize --exact --vars x --integer 0.333x", "", "333/1000*x\n"),
            ("rationalize 0.333 --explain --format html", "", "<svg"),
            ("example", "", "Example 4"),
            ("example 1", "", ".8106421859"),
            ("completions zsh", "", "#compdef"),
            ("man", "", ".TH"),
            ("--version", "", "exactify "),
        ] {
            let (code, out, err) = run(&arguments.split(' ').collect::<Vec<_>>(), input);
            assert!(code == 0 && out.contains(wanted), "{arguments}: {out}{err}");
        }
    }
}
