//! `recover`, `check`, `factor`, `cancel` and `apart`: one problem, or a batch of them.

use std::mem::ManuallyDrop;
use std::time::Instant;

use exactify::{Format, InexactOptions, Source};

use super::alarm;
use super::origin::Origin;
use super::output::{self, Exit, Refusal};
use super::progress::Spinner;
use super::request::arguments::{
    CheckArguments, Common, FactorArguments, QuotientArguments, RecoverArguments,
};
use super::request::job::{Job, Operation};
use super::stream::{self, Finished, InputLine};

pub(crate) fn recover(arguments: &RecoverArguments) -> Result<Exit, Refusal> {
    run(&Job::recover(arguments)?, &Origin::of_problem(&arguments.input), &arguments.common)
}

pub(crate) fn check(arguments: &CheckArguments) -> Result<Exit, Refusal> {
    if arguments.inexact {
        return Err(Refusal::Other(
            "`check` has no `--inexact`: allow for the polynomial's error with `--tolerance`".into(),
        ));
    }
    run(&Job::check(arguments)?, &Origin::of_problem(&arguments.input), &arguments.common)
}

pub(crate) fn factor(arguments: &FactorArguments) -> Result<Exit, Refusal> {
    let origin = Origin::of_polynomials(&[("<argument>", &arguments.text)], &arguments.file);
    if origin.files.is_empty() && arguments.common.batch {
        return Err(Refusal::Other("`--batch` reads its polynomials from `--file` or standard input".into()));
    }
    run(&Job::factor(arguments)?, &origin, &arguments.common)
}

pub(crate) fn of_quotient(
    arguments: &QuotientArguments,
    operation: fn(InexactOptions) -> Operation,
) -> Result<Exit, Refusal> {
    let QuotientArguments { text, file, numerator, denominator, common, .. } = arguments;
    if [numerator, denominator].iter().any(|side| side.as_deref() == Some("-")) {
        return Err(Refusal::Other("`--numerator` and `--denominator` take text, not standard input".into()));
    }
    let texts = [("<argument>", text), ("--numerator", numerator), ("--denominator", denominator)];
    run(&Job::of_quotient(arguments, operation)?, &Origin::of_polynomials(&texts, file), common)
}

fn run(job: &Job, origin: &Origin, common: &Common) -> Result<Exit, Refusal> {
    let style = common.style();
    // The text report of a check carries its own verdict, and takes many lines.
    let is_table = matches!(job.operation, Operation::Check(_));
    let solve = |sources: &[Source]| {
        let (start, spinner) =
            (common.timeout.map(|timeout| (timeout, Instant::now())), Spinner::new(common));
        let time_left = || start.map(|(timeout, since)| timeout.saturating_sub(since.elapsed()));
        job.solve(sources, time_left, spinner.listener())
    };
    if !common.batch {
        let solved =
            ManuallyDrop::new(origin.read(|sources| alarm::within(common.timeout, || solve(sources)))?);
        // A partial result comes when the time is up, so writing has an allowance of its own.
        let report = alarm::within(common.timeout, || solved.result.report(style));
        output::print(report.as_bytes())?;
        if output::is_bare(style, common.explain || is_table) {
            output::remark(&solved.result.remarks_in(style));
        }
        return Ok(Exit::of(solved.result.is_positive()));
    }

    stream::check_batch_format(common)?;
    let solve_line = |line: InputLine, written: &mut Finished<()>| {
        let solved = solve(&[line.source()?.holding(origin.file_content)])?;
        if style.format == Format::Text && (is_table || !solved.result.is_positive()) {
            written.text.extend(solved.result.remarks_in(style).split_inclusive('\n').next());
        } else {
            solved.result.write_report(&mut written.text, style);
        }
        written.exit = written.exit.max(Exit::of(solved.result.is_positive()));
        Ok(())
    };
    stream::run(&origin.files, common, &solve_line, &mut |()| {})
}
