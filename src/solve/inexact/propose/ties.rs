//! Common denominators, and the ties among numbers that make a false one look true.
//!
//! With one π in an integer matrix, each coefficient of the characteristic polynomial is `a + b*π`, so one good
//! fraction for π fits them all. Palindromes and square roots do the same. Such numbers lie in a rational subspace,
//! and only its dimension counts witnesses. A reduced lattice shows the subspace as a few rows that are short.

use std::f64::consts::LN_2;

use crate::budget::{Budget, Stopped};
use crate::lattice::denominator::DenominatorLattice;
use crate::number::{Int, WideFloat};
use crate::numeric::{norm, project_out};
use crate::priors::{OUTLIER, TIE_GAP};
use crate::solve::inexact::candidate::LogChance;
use crate::solve::inexact::score::prior_of_tie;

/// More numbers than this add little to the search: eight need only an eighth more digits than `q` itself has.
const SEARCHED: usize = 8;
/// Ties are sought among this many numbers. Leaving out others can only make one seem likelier.
const EXAMINED: usize = 16;

pub(in crate::solve) struct Suggested {
    pub(in crate::solve) denominators: Vec<Int>,
    /// How many of the numbers are independent, at most.
    pub(super) free: usize,
}

fn log2(value: &Int) -> f64 {
    WideFloat::from(value).log2()
}

pub(super) fn ln(value: &Int) -> f64 {
    log2(value) * LN_2
}

/// Candidates for a common denominator of `numbers`, which are values and errors in units of `1/one`.
pub(in crate::solve) fn denominators(
    mut numbers: Vec<(&Int, f64)>,
    one: &Int,
    budget: &Budget,
) -> Result<Suggested, Stopped> {
    let is_within = |miss: &Int, error: f64| WideFloat::from(miss).magnitude() <= error;
    // A number near a whole one fits every denominator, and one that repeats another says nothing new.
    numbers.retain(|(value, error)| !is_within(&value.centered(one), OUTLIER * error));
    numbers.sort_by(|a, b| a.1.total_cmp(&b.1));
    let mut chosen: Vec<(&Int, f64)> = Vec::new();
    for &(value, error) in &numbers {
        if chosen.len() < SEARCHED
            && !chosen.iter().any(|other| is_within(&(other.0.abs() - &value.abs()), error))
        {
            chosen.push((value, error));
        }
    }
    let free = if chosen.len() < SEARCHED { chosen.len() } else { usize::MAX };
    let mut found = Suggested { denominators: Vec::new(), free };
    let in_bits: Vec<_> = chosen.iter().map(|&(value, error)| (value, error.log2())).collect();
    let mut lattice = DenominatorLattice::new(&in_bits, one);
    while lattice.advance(budget)? {
        for row in lattice.basis[..2].iter().filter(|row| !row.denominator.is_zero()) {
            let denominator = completed(row.denominator.abs(), &chosen, &numbers, one);
            if !found.denominators.contains(&denominator) {
                found.denominators.push(denominator);
            }
        }
        // A row with no denominator is short only because its number is poorly known.
        let gaps = (1..lattice.profile.len())
            .filter(|&at| lattice.profile[at] - lattice.profile[at - 1] > TIE_GAP.log2());
        let ranks =
            gaps.map(|at| lattice.basis[..at].iter().filter(|row| !row.denominator.is_zero()).count());
        found.free = ranks.filter(|&rank| rank > 1).fold(found.free, |free, rank| free.min(rank - 1));
    }
    Ok(found)
}

/// The least multiple of `denominator` that fits `all` the numbers, if there is a small one. The lattice misses
/// any divisor that the `chosen` numerators share with the true denominator.
fn completed(denominator: Int, chosen: &[(&Int, f64)], all: &[(&Int, f64)], one: &Int) -> Int {
    /// Eight random numerators share a larger divisor less than once in 1e14.
    const LARGEST_DIVISOR: u32 = 64;
    if chosen.len() == all.len() {
        return denominator;
    }
    // How far a multiple of a number is from a whole one, and the standard error of that.
    let unit = WideFloat::from(one);
    let miss = |q: &Int, value: &Int| (WideFloat::from(&(value * q).centered(one)) / unit).to_complex().re;
    let spread = |q: &Int, error: f64| (WideFloat::from(q) * error.into() / unit).magnitude();
    let levels =
        chosen.iter().map(|&(value, error)| miss(&denominator, value).abs() / spread(&denominator, error));
    let allowed = 2.0 * OUTLIER * levels.fold(1.0, f64::max);
    let grow = |q: Int, &(value, error): &(&Int, f64)| {
        let allowed = allowed * spread(&q, error);
        if allowed >= 0.5 {
            return Some(q);
        }
        let miss = miss(&q, value);
        let allowed = allowed.max(2.0 * OUTLIER * f64::EPSILON * miss.abs());
        let fits = |times: f64| (times * miss - (times * miss).round()).abs() <= times * allowed;
        (1..=LARGEST_DIVISOR).find(|&times| fits(times.into())).map(|times| q * &times.into())
    };
    all.iter().try_fold(denominator.clone(), grow).unwrap_or(denominator)
}

/// The chance that numbers with fewer degrees of freedom would round as well to these numerators over `q`.
/// Each numerator comes with the logarithm of its window. `hidden_odds` are those against a tie that does not show.
///
/// Modulo the rounded vector, each short row of the lattice is a direction in which the numbers may be tied.
/// Along it the fractions lie as far apart as the row is long, and one real number decides whether all fit.
pub(in crate::solve) fn chance_if_tied(
    mut numerators: Vec<(&Int, f64)>,
    q: &Int,
    hidden_odds: f64,
    budget: &Budget,
) -> Result<LogChance, Stopped> {
    numerators.sort_by(|a, b| a.1.total_cmp(&b.1));
    if numerators.len() < 2 {
        return Ok(f64::MIN);
    }
    // Later numerators are kept only if they lower the common divisor, so that `q` stays the least denominator.
    let (mut shared, mut count) = (q.clone(), 0);
    numerators.retain(|(numerator, _)| {
        let divisor = shared.gcd(numerator);
        let is_lowered = divisor != shared;
        (shared, count) = (divisor, count + 1);
        count <= EXAMINED || is_lowered
    });
    let rows = directions(&numerators, q, budget)?;
    let spacings = spacings(&rows, &numerators, q);
    let (mut chance, mut prior, mut worst) = (0.0, f64::MIN, f64::MIN);
    for (index, (row, spacing)) in rows.iter().zip(&spacings).enumerate().take(rows.len() - 1) {
        // The real number must be near a fraction with this denominator. A row without one is the simplest tie.
        let denominator = (log2(q) - log2(&Int::gcd_of(row.iter().chain([q])))) * LN_2;
        if denominator > 0.0 {
            // A tie shows as a row that is shorter than the later ones.
            let later = &spacings[index + 1..];
            let shown = denominator.min(later.iter().sum::<f64>() / later.len() as f64 - spacing).max(0.0);
            prior = prior.max(prior_of_tie(shown).max(-hidden_odds.ln()).min(prior_of_tie(denominator)));
            chance += shown.ln_1p() - spacing;
            worst = worst.max(chance + prior);
        }
    }
    Ok(worst)
}

/// A basis of the whole vectors modulo the one that `numerators` and `q` make, times `q`. It is reduced in windows.
fn directions(numerators: &[(&Int, f64)], q: &Int, budget: &Budget) -> Result<Vec<Vec<Int>>, Stopped> {
    /// Rows of more unequal weights would not fit in words.
    const HEAVIEST: u64 = 24;
    let widest = numerators.iter().map(|own| own.1).fold(f64::MIN, f64::max);
    let shifts: Vec<u64> =
        numerators.iter().map(|own| (((widest - own.1) / LN_2) as u64).min(HEAVIEST)).collect();
    // With this error, the vector itself is shorter than any other.
    let numbers: Vec<_> = numerators.iter().map(|own| (own.0, -log2(q) - 2.0)).collect();
    let mut lattice = DenominatorLattice::new(&numbers, q).weighted(&shifts);
    let is_found = |misses: &[Int]| misses.iter().all(Int::is_zero);
    while !is_found(&lattice.basis[0].misses) && lattice.advance(budget)? {}
    let others = lattice.basis.iter().filter(|row| !is_found(&row.misses)).take(numerators.len());
    Ok(others
        .map(|row| row.misses.iter().zip(&shifts).map(|(miss, &shift)| miss >> shift).collect())
        .collect())
}

/// The logarithm of the length of each row in windows, apart from the rows before it.
fn spacings(rows: &[Vec<Int>], numerators: &[(&Int, f64)], q: &Int) -> Vec<f64> {
    let mut units: Vec<Vec<f64>> = Vec::new();
    let spacing = |row: &Vec<Int>| {
        let sizes = row.iter().zip(numerators).map(|(entry, own)| (log2(entry) - log2(q)) * LN_2 - own.1);
        let top = sizes.clone().fold(f64::MIN, f64::max);
        let sign = |entry: &Int| if entry.is_negative() { -1.0 } else { 1.0 };
        let mut own: Vec<f64> =
            sizes.zip(row).map(|(size, entry)| sign(entry) * (size - top).exp()).collect();
        for unit in &units {
            project_out(&mut own, unit);
        }
        let norm = norm(&own).max(f64::EPSILON);
        units.push(own.iter().map(|entry| entry / norm).collect());
        top + norm.ln()
    };
    rows.iter().map(spacing).collect()
}
