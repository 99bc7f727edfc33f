//! `recover`, `check`, `factor`, `cancel` and `apart`: one problem, or a batch of them.

use std::mem::ManuallyDrop;
use std::time::{Duration, Instant};

use exactify::{
    CheckOptions, FactorOptions, Format, InexactOptions, NearFactorization, Over, Problem, Quotient,
    ReadOptions, RecoverOptions, Report, Source, Status,
};

use super::alarm;
use super::arguments::{
    CheckArguments, Common, FactorArguments, NoiseArguments, QuotientArguments, RecoverArguments,
};
use super::origin::{Origin, Read};
use super::output::{self, Exit, Refusal};
use super::progress::Spinner;
use super::stream::{self, Finished, InputLine};

/// A result, and whether it is the answer that was hoped for.
type Solved<R> = Result<(R, bool), exactify::Error>;

pub(crate) fn recover(arguments: &RecoverArguments) -> Result<Exit, Refusal> {
    let RecoverArguments { input, noise, common, .. } = arguments;
    let ((over, field), origin) = (arguments.field.read()?, Origin::of_problem(input));
    let reading = common.read_options().with_field(field).with_matrix(input.matrix);
    if noise.is_inexact() {
        return inexact(
            &origin,
            noise,
            over,
            (common, reading.with_roots_alone(true)),
            exactify::recover_inexact,
        );
    }
    let mut options = RecoverOptions::default();
    options.max_denominator.clone_from(&arguments.max_denominator);
    options.strategy = arguments.method.into();
    options.over = over;
    options.complete = arguments.complete;
    options.explain = arguments.common.explain;
    let solve = |problem: &Problem, timeout| {
        let mut options = options.clone();
        options.timeout = timeout;
        exactify::recover(problem, &options).map(with_verdict)
    };
    run(&origin, (common, reading), solve)
}

pub(crate) fn check(arguments: &CheckArguments) -> Result<Exit, Refusal> {
    let (over, field) = arguments.field.read()?;
    if arguments.inexact {
        return Err(Refusal::Other(
            "`check` has no `--inexact`: allow for the polynomial's error with `--tolerance`".into(),
        ));
    }
    let mut options = CheckOptions::default();
    options.tolerance = arguments.tolerance;
    options.forward_tolerance = arguments.forward_tolerance;
    options.real = arguments.real;
    options.over = over;
    options.max_denominator.clone_from(&arguments.max_denominator);
    options.explain = arguments.common.explain;
    let solve = |problem: &Problem, timeout| {
        let mut options = options.clone();
        options.timeout = timeout;
        let result = exactify::check(problem, &options)?;
        let is_valid = result.is_valid();
        Ok((result, is_valid))
    };
    let CheckArguments { input, common, .. } = arguments;
    let reading = common.read_options().with_field(field).with_matrix(input.matrix).with_non_finite(true);
    run_on(Problem::read, &Origin::of_problem(input), (common, reading), true, solve)
}

pub(crate) fn factor(arguments: &FactorArguments) -> Result<Exit, Refusal> {
    let (over, field) = arguments.field.read()?;
    let origin = Origin::of_polynomials(&[("<argument>", &arguments.text)], &arguments.file);
    if origin.files.is_empty() && arguments.common.batch {
        return Err(Refusal::Other("`--batch` reads its polynomials from `--file` or standard input".into()));
    }
    let mut options = FactorOptions::default();
    options.over = over;
    options.approximate = arguments.approx;
    options.explain = arguments.common.explain;
    let setup =
        (&arguments.common, arguments.common.read_options().with_field(field).with_matrix(arguments.matrix));
    if arguments.noise.is_inexact() {
        return inexact(&origin, &arguments.noise, over, setup, exactify::factor_inexact);
    }
    run(&origin, setup, |problem, timeout| {
        let mut options = options.clone();
        options.timeout = timeout;
        let spinner = Spinner::new(&arguments.common);
        options.on_progress(spinner.listener());
        let result = exactify::factor(problem, &options);
        result.refusal().cloned().map_or_else(|| Ok(with_verdict(result)), Err)
    })
}

pub(crate) fn of_quotient<R: Report>(
    arguments: &QuotientArguments,
    solve: fn(&Quotient, &InexactOptions) -> Result<R, exactify::Error>,
) -> Result<Exit, Refusal> {
    let QuotientArguments { text, file, numerator, denominator, tolerance, digits, field, common } =
        arguments;
    let (over, field) = field.read()?;
    if [numerator, denominator].iter().any(|side| side.as_deref() == Some("-")) {
        return Err(Refusal::Other("`--numerator` and `--denominator` take text, not standard input".into()));
    }
    let texts = [("<argument>", text), ("--numerator", numerator), ("--denominator", denominator)];
    let origin = Origin::of_polynomials(&texts, file);
    run_on(
        Quotient::read,
        &origin,
        (common, common.read_options().with_field(field)),
        false,
        |quotient, timeout| {
            let spinner = Spinner::new(common);
            let options = inexact_options(&spinner, common, (*tolerance, *digits), timeout).with_over(over);
            Ok((solve(quotient, &options)?, true))
        },
    )
}

fn inexact(
    origin: &Origin,
    noise: &NoiseArguments,
    over: Over,
    (common, reading): (&Common, ReadOptions),
    solve: fn(&Problem, &InexactOptions) -> Result<NearFactorization, exactify::Error>,
) -> Result<Exit, Refusal> {
    run(origin, (common, reading), |problem, timeout| {
        let spinner = Spinner::new(common);
        let result = solve(
            problem,
            &inexact_options(&spinner, common, (noise.tolerance, noise.digits), timeout).with_over(over),
        )?;
        let is_found = result.status() != Status::Failed;
        Ok((result, is_found))
    })
}

fn inexact_options(
    spinner: &Spinner,
    common: &Common,
    (tolerance, digits): (Option<f64>, Option<u32>),
    timeout: Option<Duration>,
) -> InexactOptions {
    let mut options =
        InexactOptions::default().with_explain(common.explain).with_progress(spinner.listener());
    (options.tolerance, options.digits, options.timeout) = (tolerance, digits, timeout);
    options
}

fn with_verdict(result: exactify::Recovery) -> (exactify::Recovery, bool) {
    let is_verified = result.status() == Status::Verified;
    (result, is_verified)
}

fn run<R: Report>(
    origin: &Origin,
    common: (&Common, ReadOptions),
    solve: impl Fn(&Problem, Option<Duration>) -> Solved<R> + Sync,
) -> Result<Exit, Refusal> {
    run_on(Problem::read, origin, common, false, solve)
}

/// With `is_table`, the text report carries its own verdict and takes many lines.
/// `solve` is told the time that reading has left.
fn run_on<T, R: Report>(
    read: Read<T>,
    origin: &Origin,
    (common, read_options): (&Common, ReadOptions),
    is_table: bool,
    solve: impl Fn(&T, Option<Duration>) -> Solved<R> + Sync,
) -> Result<Exit, Refusal> {
    let style = common.style();
    let start = || common.timeout.map(|timeout| (timeout, Instant::now()));
    let left = |start: Option<(Duration, Instant)>| {
        start.map(|(timeout, since)| timeout.saturating_sub(since.elapsed()))
    };
    if !common.batch {
        let answer = |sources: &[Source]| {
            let started = start();
            let problem = read(sources, &read_options)?;
            let (result, is_positive) = solve(&problem, left(started))?;
            let report = result.report(style);
            // The process is about to end, and freeing a million terms takes time.
            std::mem::forget(problem);
            Ok((ManuallyDrop::new(result), report, is_positive))
        };
        let (result, report, is_positive) =
            origin.read(|sources| alarm::within(common.timeout, || answer(sources)))?;
        output::print(report.as_bytes())?;
        if output::is_bare(style, common.explain || is_table) {
            output::remark(&result.remarks_in(style));
        }
        return Ok(Exit::of(is_positive));
    }

    stream::check_batch_format(common)?;
    let solve_line = |line: InputLine, written: &mut Finished<()>| {
        let started = start();
        let problem = read(&[line.source()?.holding(origin.file_content)], &read_options)?;
        let (result, is_positive) = solve(&problem, left(started))?;
        if style.format == Format::Text && (is_table || !is_positive) {
            written.text.extend(result.remarks_in(style).split_inclusive('\n').next());
        } else {
            result.write_report(&mut written.text, style);
        }
        written.exit = written.exit.max(Exit::of(is_positive));
        Ok(())
    };
    stream::run(&origin.files, common, &solve_line, &mut |()| {})
}
