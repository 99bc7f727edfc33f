//! Notes on what the answer does not know: a rival that may be right too, and digits that are lacking.

use std::f64::consts::{LN_10, LOG10_2};

use super::print;
use crate::budget::Budget;
use crate::error::{Result, abridged};
use crate::note::{NoteKind, Setting};
use crate::poly::Notation;
use crate::priors::{NOTEWORTHY, OUTLIER, THRESHOLD};
use crate::problem::Derivation;
use crate::solve::inexact::contest::{Contest, Entrant};
use crate::solve::inexact::noise::{Misfit, NoiseShape};
use crate::solve::inexact::outcome::{NearFactor, PrintedAnswer};
use crate::solve::inexact::reading::Core;
use crate::solve::inexact::score::{is_decisive, is_significant, is_within_rounding};

/// The characters of a rival that a note shows.
const SHOWN: usize = 90;

/// Adds to the notes of `answer`, which is `winner` as printed.
pub(in crate::solve::inexact) fn advise(
    contest: &Contest,
    winner: &Entrant,
    answer: &mut PrintedAnswer,
    budget: &Budget,
) -> Result<()> {
    let (options, has_decimals) = (winner.reading.question.options, !winner.candidate.is_all_exact());
    if contest.is_cut_short && (has_decimals || !winner.candidate.is_guess) {
        let what =
            if winner.reading.is_quotient() { "more may cancel" } else { "a factor may split further" };
        answer.notes.add(NoteKind::Incomplete, format!("the search ended at a limit, so {what}"));
    }
    if !options.states_error() {
        // The product of roots that were typed splits as a matter of course.
        if !matches!(winner.reading.question.derivation, Some(Derivation::Roots(_))) {
            overruled_split(contest, winner, answer, budget)?;
        }
        doubtful_structure(contest, winner, answer);
        discarded_digits(winner, answer);
        if winner.candidate.claims.is_empty() && winner.reading.has_dust() {
            let note = "nothing confirms that the tiny terms are noise; they stay if the digits are stated";
            answer.notes.advise(NoteKind::Guessed, note, Setting::Digits);
        }
    } else if options.tolerance.is_none() && winner.candidate.is_guess && !is_significant(winner.score.chance)
    {
        answer
            .notes
            .add(NoteKind::Rounded, "these factors fit the stated digits, but so few digits may fit by luck");
    }
    if winner.candidate.claims.is_empty() && options.tolerance.is_none() {
        let has_weak_rounding = weak_rounding(contest, winner, answer, budget)?;
        let is_all_decimals = has_decimals && winner.candidate.exact.is_empty();
        if is_all_decimals && !has_weak_rounding && winner.reading.question.derivation.is_none() {
            lacking_digits(winner, answer);
        }
    }
    Ok(())
}

/// The monic factors of a polynomial, or the two sides of a quotient.
fn text(entrant: &Entrant, printed: &PrintedAnswer) -> String {
    let power = |factor: &NearFactor| match factor.multiplicity {
        1 => format!("({})", factor.text(Notation::PROSE)),
        power => format!("({})^{power}", factor.text(Notation::PROSE)),
    };
    let factors: Vec<String> = printed.factors.iter().map(power).collect();
    abridged(&if entrant.reading.is_quotient() { factors[..2].join("/") } else { factors.join("*") }, SHOWN)
}

/// Only the user knows whether decimals that split exactly were meant exactly.
fn overruled_split(
    contest: &Contest,
    winner: &Entrant,
    answer: &mut PrintedAnswer,
    budget: &Budget,
) -> Result<()> {
    let is_split = |other: &&Entrant| !other.candidate.is_guess && other.candidate.is_split(other.reading);
    if let Some(other) = contest.entrants.iter().rfind(is_split).filter(|_| winner.candidate.is_guess)
        && let Some(typed) = print(other, budget)?.filter(|typed| typed.backward_error == 0.0)
        && text(other, &typed) != text(winner, answer)
    {
        let note = format!(
            "as typed, it is exactly a multiple of {}; more digits can be stated",
            text(other, &typed)
        );
        answer.notes.advise(NoteKind::Rounded, note, Setting::Digits);
    }
    Ok(())
}

/// A repeated or a common factor that fits within the rounding, but has too little evidence.
fn doubtful_structure(contest: &Contest, winner: &Entrant, answer: &mut PrintedAnswer) {
    let fits = |other: &&Entrant| {
        let misfits = other.candidate.structure.as_ref().map(|structure| &structure.misfits);
        !other.score.is_admitted
            && other.fineness() > winner.fineness()
            && other.score.of_structure < NOTEWORTHY.ln()
            && misfits.is_some_and(|misfits| {
                misfits[0].noise.shape == NoiseShape::Printed && is_within_rounding(misfits)
            })
    };
    let Some(other) = contest.entrants.iter().find(fits) else { return };
    let what = match (other.reading.is_quotient(), other.fineness()) {
        (true, (degree, _)) => format!("a factor of degree {degree} would cancel"),
        (false, (_, 0)) => "it would split further".into(),
        (false, _) => "a factor would be repeated".into(),
    };
    // The last digit of a double or a single is not right, and a computation may have lost more.
    let level = other.candidate.misfits.iter().map(|misfit| misfit.level).fold(1.0, f64::max);
    let held =
        |core: &Core| f64::from(core.digits).min((-core.precision * LOG10_2 - level.log10()).floor() - 1.0);
    let digits = other.reading.cores.iter().map(held).fold(1.0, f64::max);
    let note = format!(
        "{what} within the rounding, but that may be luck; if the decimals are right to {digits} digits and no more, that can be stated"
    );
    answer.notes.advise(NoteKind::Rounded, note, Setting::Digits);
}

/// Only the user knows whether a computation really lost so many digits.
fn discarded_digits(Entrant { reading, candidate, score }: &Entrant, answer: &mut PrintedAnswer) {
    /// Ordinary computations lose up to this many.
    const USUAL: f64 = 3.0;
    let lost = candidate.misfits.iter().map(Misfit::digits_lost).fold(0.0, f64::max).round();
    let is_doubtful = match candidate.is_all_exact() {
        true => !is_decisive(reading, score.chance),
        false => candidate.structure.is_some(),
    };
    if lost > USUAL && is_doubtful {
        let note =
            format!("took the last {lost} digits for noise; if they are right, the digits can be stated");
        answer.notes.advise(NoteKind::Guessed, note, Setting::Digits);
    }
}

/// Fractions that fit, but too loosely to be the answer. Returns whether there are any.
fn weak_rounding(
    contest: &Contest,
    winner: &Entrant,
    answer: &mut PrintedAnswer,
    budget: &Budget,
) -> Result<bool> {
    let is_weak = |other: &&Entrant| {
        other.candidate.is_all_exact() && other.candidate.is_guess && other.score.chance < NOTEWORTHY.ln()
    };
    let best =
        contest.entrants.iter().filter(is_weak).min_by(|a, b| a.score.chance.total_cmp(&b.score.chance));
    let Some(other) = best.filter(|other| is_within_rounding(&other.candidate.misfits)) else {
        return Ok(false);
    };
    let Some(fractions) = print(other, budget)?.map(|printed| text(other, &printed)) else {
        return Ok(false);
    };
    if fractions != text(winner, answer) {
        let more = ((other.score.chance - THRESHOLD.ln()) / LN_10).ceil().max(1.0) + 1.0;
        let note = format!(
            "it may stand for a multiple of {fractions}, but about {more} more digits are needed to tell"
        );
        answer.notes.add(NoteKind::Rounded, note);
    }
    Ok(true)
}

/// Says so if the digits could not have shown the least integer polynomials with terms of these sizes.
fn lacking_digits(winner: &Entrant, answer: &mut PrintedAnswer) {
    /// A computation seldom gets its last two digits right.
    const LOST_DIGITS: f64 = 2.0;
    /// With room for this many digits in the least coefficient, finding nothing says something.
    const MODEST_DIGITS: f64 = 3.0;
    let lacking = |core: &Core| {
        let (least, _) = core.size_range();
        let widest = core.terms.coefficients().map(|term| term.error).fold(f64::MIN, f64::max);
        (widest - least) * LOG10_2 + (2.0 * OUTLIER).log10()
    };
    let lacking = winner.reading.cores.iter().map(lacking).fold(f64::MIN, f64::max);
    let needs = |digits: f64| (lacking + LOST_DIGITS + digits).ceil();
    let note = if lacking > 0.0 {
        format!(
            "these digits could not show even whole coefficients; about {} more digits are needed for that",
            needs(0.0)
        )
    } else if lacking > -MODEST_DIGITS && !winner.reading.is_quotient() {
        let more = needs(MODEST_DIGITS);
        format!(
            "these digits could show only very simple fractions; about {more} more digits are needed for others"
        )
    } else {
        return;
    };
    answer.notes.add(NoteKind::Incomplete, note);
}
