//! `recover`, `check`, `factor` and `cancel`: one problem, or a batch of them.

use std::io::IsTerminal;
use std::path::Path;
use std::time::{Duration, Instant};

use exactify::{
    CheckOptions, Content, FactorOptions, Format, InexactOptions, NearFactorization, Over, Problem, Quotient,
    ReadOptions, RecoverOptions, Report, Source, Status,
};
use indicatif::{ProgressBar, ProgressStyle};

use super::arguments::{
    CancelArguments, CheckArguments, Common, FactorArguments, NoiseArguments, ProblemInput, RecoverArguments,
};
use super::input::{InputFile, or_standard};
use super::output::{self, Exit, Refusal};
use super::stream::{self, InputLine, Written};

type Read<T> = fn(&[Source], &ReadOptions) -> Result<T, exactify::Error>;

/// A result, and whether it is the answer that was hoped for.
type Solved<R> = Result<(R, bool), exactify::Error>;

pub(crate) fn recover(arguments: &RecoverArguments) -> Result<Exit, Refusal> {
    if arguments.noise.is_inexact() {
        let origin = Origin::of_problem(&arguments.input);
        return inexact(
            &origin,
            &arguments.noise,
            arguments.field.over(),
            &arguments.common,
            exactify::recover_inexact,
        );
    }
    let mut options = RecoverOptions::default();
    options.max_denominator.clone_from(&arguments.max_denominator);
    options.strategy = arguments.method.into();
    options.over = arguments.field.over();
    options.complete = arguments.complete;
    options.explain = arguments.common.explain;
    let solve = |problem: &Problem, timeout| {
        let mut options = options.clone();
        options.timeout = timeout;
        exactify::recover(problem, &options).map(with_verdict)
    };
    run(&Origin::of_problem(&arguments.input), &arguments.common, false, solve)
}

pub(crate) fn check(arguments: &CheckArguments) -> Result<Exit, Refusal> {
    if arguments.inexact {
        return Err(Refusal::Other(
            "`check` has no `--inexact`: allow for the polynomial's error with `--tolerance`".into(),
        ));
    }
    let mut options = CheckOptions::default();
    options.tolerance = arguments.tolerance;
    options.over = arguments.field.over();
    options.max_denominator.clone_from(&arguments.max_denominator);
    options.explain = arguments.common.explain;
    let solve = |problem: &Problem, timeout| {
        let mut options = options.clone();
        options.timeout = timeout;
        let result = exactify::check(problem, &options)?;
        let is_valid = result.is_valid();
        Ok((result, is_valid))
    };
    run(&Origin::of_problem(&arguments.input), &arguments.common, true, solve)
}

pub(crate) fn factor(arguments: &FactorArguments) -> Result<Exit, Refusal> {
    let mut options = FactorOptions::default();

    options.over = arguments.field.over();
    options.approximate = arguments.approx;
    options.explain = arguments.common.explain;
    let texts = arguments
        .text
        .iter()
        .filter(|text| *text != "-")
        .map(|text| ("<argument>", &**text, Content::Polynomial));
    let mut origin = Origin {
        before: texts.collect(),
        files: Vec::new(),
        file_content: Content::Polynomial,
        after: Vec::new(),
    };
    if origin.before.is_empty() {
        origin.files = or_standard(arguments.file.as_slice());
    } else if arguments.common.batch {
        return Err(Refusal::Other("`--batch` reads its polynomials from `--file` or standard input".into()));
    }
    if arguments.noise.is_inexact() {
        return inexact(
            &origin,
            &arguments.noise,
            arguments.field.over(),
            &arguments.common,
            exactify::factor_inexact,
        );
    }
    run(&origin, &arguments.common, false, |problem, timeout| {
        let mut options = options.clone();
        options.timeout = timeout;
        let spinner = Spinner::new(&arguments.common);
        options.on_progress(spinner.listener());
        let result = exactify::factor(problem, &options);
        result.refusal().cloned().map_or_else(|| Ok(with_verdict(result)), Err)
    })
}

pub(crate) fn cancel(arguments: &CancelArguments) -> Result<Exit, Refusal> {
    let CancelArguments { text, file, numerator, denominator, tolerance, common } = arguments;
    let texts =
        [("<argument>", text), ("--numerator", numerator), ("--denominator", denominator)].into_iter();
    let texts = texts.filter_map(|(name, text)| {
        Some((name, text.as_deref().filter(|text| *text != "-")?, Content::Polynomial))
    });
    let before: Vec<Argument> = texts.collect();
    if numerator.is_some() && before.len() < 2 {
        return Err(Refusal::Other("`--numerator` and `--denominator` take text, not standard input".into()));
    }
    let files = if before.is_empty() { or_standard(file.as_slice()) } else { Vec::new() };
    let origin = Origin { before, files, file_content: Content::Polynomial, after: Vec::new() };
    run_on(Quotient::read, &origin, common, false, |quotient, timeout| {
        let spinner = Spinner::new(common);
        Ok((exactify::cancel(quotient, &spinner.options(common, *tolerance, timeout))?, true))
    })
}

fn inexact(
    origin: &Origin,
    noise: &NoiseArguments,
    over: Over,
    common: &Common,
    solve: fn(&Problem, &InexactOptions) -> Result<NearFactorization, exactify::Error>,
) -> Result<Exit, Refusal> {
    run(origin, common, false, |problem, timeout| {
        let spinner = Spinner::new(common);
        let result = solve(problem, &spinner.options(common, noise.tolerance, timeout).with_over(over))?;
        let is_found = result.status() != Status::Failed;
        Ok((result, is_found))
    })
}

fn with_verdict(result: exactify::Recovery) -> (exactify::Recovery, bool) {
    let is_verified = result.status() == Status::Verified;
    (result, is_verified)
}

/// Shows the stage of a search on a terminal, until it is dropped.
struct Spinner(Option<ProgressBar>);

impl Spinner {
    fn new(common: &Common) -> Self {
        Self((!common.batch && std::io::stderr().is_terminal()).then(|| {
            let style =
                ProgressStyle::with_template("{spinner} {elapsed} {msg}").expect("the template is valid");
            let bar = ProgressBar::new_spinner().with_style(style);
            bar.enable_steady_tick(Duration::from_millis(120));
            bar
        }))
    }

    fn options(&self, common: &Common, tolerance: Option<f64>, timeout: Option<Duration>) -> InexactOptions {
        let mut options =
            InexactOptions::default().with_explain(common.explain).with_progress(self.listener());
        (options.tolerance, options.timeout) = (tolerance, timeout);
        options
    }

    fn listener(&self) -> impl Fn(&str) + Send + Sync + use<> {
        let bar = self.0.clone();
        move |stage| bar.iter().for_each(|bar| bar.set_message(stage.to_string()))
    }
}

impl Drop for Spinner {
    fn drop(&mut self) {
        self.0.iter().for_each(ProgressBar::finish_and_clear);
    }
}

/// Text from the command line: what errors call it, the text, and what it holds.
type Argument<'a> = (&'static str, &'a str, Content);

/// The sources of a problem, in the order in which they are read.
struct Origin<'a> {
    before: Vec<Argument<'a>>,
    files: Vec<&'a Path>,
    file_content: Content,
    after: Vec<Argument<'a>>,
}

impl<'a> Origin<'a> {
    fn of_problem(input: &'a ProblemInput) -> Self {
        let before: Vec<Argument> =
            input.poly.iter().map(|text| ("--poly", &**text, Content::Polynomial)).collect();
        let factors = input.factor.iter().map(|text| ("--factor", &**text, Content::Factors));
        let after: Vec<Argument> =
            factors.chain(input.roots.iter().map(|text| ("--roots", &**text, Content::Roots))).collect();
        let needs_no_file = input.files.is_empty()
            && !before.is_empty()
            && (!after.is_empty() || std::io::stdin().is_terminal());
        Self {
            files: if needs_no_file { Vec::new() } else { or_standard(&input.files) },
            before,
            file_content: Content::Problem,
            after,
        }
    }

    fn read<T>(&self, read: Read<T>, common: &Common) -> Result<T, Refusal> {
        let files: Vec<_> =
            self.files.iter().map(|path| InputFile::open(path)?.read_all()).collect::<Result<_, _>>()?;
        let source = |&(name, text, content): &Argument<'a>| Source::new(name, text).holding(content);
        let mut sources: Vec<Source> = self.before.iter().map(source).collect();
        for (name, bytes) in &files {
            sources.push(Source::decode(name, bytes)?.holding(self.file_content));
        }
        sources.extend(self.after.iter().map(source));
        Ok(read(&sources, &common.read_options())?)
    }
}

fn run<R: Report>(
    origin: &Origin,
    common: &Common,
    is_table: bool,
    solve: impl Fn(&Problem, Option<Duration>) -> Solved<R> + Sync,
) -> Result<Exit, Refusal> {
    run_on(Problem::read, origin, common, is_table, solve)
}

/// With `is_table`, the text report carries its own verdict and takes many lines.
/// `solve` is told the time that reading has left.
fn run_on<T, R: Report>(
    read: Read<T>,
    origin: &Origin,
    common: &Common,
    is_table: bool,
    solve: impl Fn(&T, Option<Duration>) -> Solved<R> + Sync,
) -> Result<Exit, Refusal> {
    let style = common.style();
    let start = || common.timeout.map(|timeout| (timeout, Instant::now()));
    let left = |start: Option<(Duration, Instant)>| {
        start.map(|(timeout, since)| timeout.saturating_sub(since.elapsed()))
    };
    if !common.batch {
        let started = start();
        let problem = origin.read(read, common)?;
        let (result, is_positive) = solve(&problem, left(started))?;
        output::print(result.report(style).as_bytes())?;
        if output::is_bare(style, common.explain || is_table) {
            output::remark(&result.remarks_in(style));
        }
        // The process is about to end, and freeing a million terms takes time.
        std::mem::forget((problem, result));
        return Ok(Exit::of(is_positive));
    }

    stream::check_batch_format(common)?;
    let read_options = common.read_options();
    let solve_line = |line: InputLine, written: &mut Written<()>| {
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
    stream::run(&origin.files, common, solve_line, |()| {})
}
