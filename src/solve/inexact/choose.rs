//! The choice among the rivals and the polynomial as typed, and the notes that go with it.

use super::answer::Printer;
use super::candidate::Candidate;
use super::luck::is_significant;
use super::outcome::{NearFactor, NearFactorization};
use super::reading::CoreReading;
use super::working::NearWorking;
use super::{cheap, given, search};
use crate::budget::Budget;
use crate::error::{Error, ErrorKind, Result, abridged};
use crate::limits;
use crate::note::{NoteKind, Setting};
use crate::number::Literal;
use crate::poly::{Poly, Polynomial};
use crate::problem::Problem;
use crate::solve::options::InexactOptions;

/// Each candidate, with the reading whose core it factors.
type Contest<'r> = Vec<(&'r CoreReading, Candidate)>;

pub(super) fn solve(
    problem: &Problem,
    options: &InexactOptions,
    uses_given: bool,
    budget: &Budget,
) -> Result<NearFactorization> {
    let tolerance = options.checked_tolerance()?;
    let written = problem.literals();
    // The linear systems hold products of two polynomials of this degree.
    let written = written.in_layout(written.layout.holding(2 * written.degree())).into_owned();
    let typed =
        Polynomial::from_literals_within(problem.polynomial.variables.clone(), written.clone(), budget)?;
    let mut readings = vec![CoreReading::without_dust(&written)];
    let trimmed = tolerance.map(|tolerance| CoreReading::trimmed(&written, tolerance));
    readings
        .extend(trimmed.filter(|trimmed| !trimmed.has_shape_of(&readings[0]) && !trimmed.core.is_constant()));
    let given = if uses_given { given::pieces(problem, written.layout, budget)? } else { Vec::new() };

    let (mut contest, mut is_cut_short) = (Contest::new(), false);
    for reading in &readings {
        let rivals = search::rivals(reading, tolerance, &given, budget)?;
        is_cut_short |= rivals.is_cut_short;
        contest.extend(rivals.candidates.into_iter().map(|candidate| (reading, candidate)));
    }
    let printer =
        Printer { polynomial: &typed, written: &written, options, budget: &budget.with_work(u64::MAX) };
    let judge = Judge { printer, is_cut_short, budget };
    let mut answer = judge.choose(contest, &readings[0])?;
    if is_cut_short && !answer.factors.iter().all(NearFactor::is_exact) {
        answer.notes.add(
            NoteKind::Incomplete,
            "the search ended at a limit, so a factor in decimals may split further",
        );
    }
    Ok(answer.with_reading(problem, &written))
}

struct Judge<'a> {
    printer: Printer<'a>,
    is_cut_short: bool,
    budget: &'a Budget<'a>,
}

impl Judge<'_> {
    /// The core of `plainest` is printed whole, in decimals, if no candidate is supported.
    fn choose(&self, mut contest: Contest, plainest: &CoreReading) -> Result<NearFactorization> {
        let has_tolerance = self.printer.options.tolerance.is_some();
        // A repeated factor that needs wider noise must first outweigh the polynomial as typed.
        let settles_it =
            |rival: &Candidate| rival.is_decisive() && !(rival.is_widened() && rival.repeats() > 0);
        if contest.iter().any(|(_, rival)| settles_it(rival))
            && let Some(answer) = self.best(&mut contest)?
        {
            return Ok(answer);
        }
        self.budget.announce(|| "factoring the polynomial as typed".into());
        let verbatim = CoreReading::verbatim(self.printer.written);
        let as_typed = cheap::as_typed(&verbatim, &self.budget.renewed())?;
        let splits = as_typed.count() > 1;
        // Bound again with a shorter lifetime, so that it can borrow `verbatim`.
        let mut contest = contest;
        if self.is_cut_short && !splits && !contest.iter().any(|(_, rival)| is_significant(rival.score())) {
            return Err(too_large(self.printer.written));
        }
        if splits && !has_tolerance {
            contest.retain(|(_, rival)| rival.outweighs(&as_typed));
        }
        let overrules_split = splits && !has_tolerance && !contest.is_empty();
        if splits && !overrules_split {
            contest.push((&verbatim, as_typed.clone()));
        }
        contest.push((plainest, cheap::undivided(plainest)));
        if let Some(mut answer) = self.best(&mut contest)? {
            if overrules_split && let Some(typed) = self.printer.answer(&verbatim, &as_typed)? {
                advise_split_as_typed(&typed, &mut answer);
            }
            return Ok(answer);
        }
        // Only the polynomial itself is within every tolerance.
        let itself = self.best(&mut vec![(&verbatim, as_typed)])?;
        itself.ok_or_else(|| {
            Error::new(ErrorKind::Internal, "the polynomial is not within the tolerance of itself")
        })
    }

    /// The first in rank that is within the tolerance as it would be printed.
    fn best(&self, contest: &mut Contest) -> Result<Option<NearFactorization>> {
        let Printer { polynomial, options, budget, .. } = self.printer;
        search::rank(contest, options.tolerance.is_some());
        for (reading, candidate) in contest.iter() {
            let Some(mut answer) = self.printer.answer(reading, candidate)? else { continue };
            if options.explain {
                let candidate = &search::with_second_opinion(reading, candidate, budget);
                let factors: Vec<_> = answer.factors.iter().map(|factor| &factor.polynomial).collect();
                answer.working =
                    Some(NearWorking::new(polynomial, reading, candidate, &factors, budget)?.into());
            }
            return Ok(Some(answer));
        }
        Ok(None)
    }
}

/// Notes a different exact factorization of the polynomial as typed. Only the user knows whether its decimals are exact.
fn advise_split_as_typed(typed: &NearFactorization, answer: &mut NearFactorization) {
    let is_shared = |own: &NearFactor| typed.factors.iter().any(|each| each.polynomial == own.polynomial);
    if typed.factors.len() != answer.factors.len() || !answer.factors.iter().all(is_shared) {
        let note = format!(
            "as typed, it is exactly {}; a smaller error can be asked for",
            abridged(&typed.to_string(), 90)
        );
        answer.notes.advise(NoteKind::Rounded, note, Setting::Tolerance);
    }
}

fn too_large(written: &Poly<Literal>) -> Error {
    let (degree, variables) = (written.degree(), written.variables().len());
    let size = format!("degree {degree} in {variables} variable{}", if variables == 1 { "" } else { "s" });
    let message = format!("a numerical factorization of {size} is past the limit on work and memory");
    let help = format!(
        "the limit is near {}, and lower with many multiple roots; a larger polynomial needs digits enough to \
         show its own coefficients as fractions",
        limits::INEXACT_RANGE
    );
    Error::new(ErrorKind::Limit, message).help(help)
}
