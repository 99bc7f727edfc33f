//! Numbers that cannot be identified one by one, and can be together: fractions with one denominator, an integer
//! vector that was scaled to length 1, and numbers with the same noise.
//!
//! Each of the three searches returns the real and the imaginary part of every entry that has no value yet.

use super::list::{Entry, ListSearch};
use super::measured::Measured;
use super::parts::Finding;
use super::shares;
use crate::algebraic::Constant;
use crate::error::{ErrorKind, Result};
use crate::limits;
use crate::note::{NoteKind, Notes};
use crate::number::continued::guess;
use crate::number::{Expression, Fraction, Int, Literal, WideFloat};
use crate::priors::THRESHOLD;
use crate::solve::proportion::{Sample, WiderNoise};

/// Gives values to all the `entries` that have none, or to none of them. `places` has the entry of each number.
pub(super) fn identify(
    list: &ListSearch,
    entries: &mut [Entry],
    places: &[usize],
    notes: &mut Notes,
) -> Result<()> {
    if entries.len() < 2
        || entries.iter().all(|own| own.found.is_some())
        || entries.iter().any(|own| own.is_cut_short)
    {
        return Ok(());
    }
    let mut found = with_one_denominator(list, entries)?;
    if found.is_none() {
        found = of_unit_length(list, entries, places)?;
    }
    if found.is_none() && entries.iter().all(|own| own.given.error.is_none()) {
        found = match with_wider_noise(list, entries, notes) {
            Err(error) if error.kind() == ErrorKind::Limit => None,
            found => found?,
        };
    }
    let open = entries.iter_mut().filter(|own| own.found.is_none());
    for (entry, parts) in open.zip(found.unwrap_or_default().as_chunks::<2>().0) {
        (entry.found, entry.parts) =
            (Some(Finding::complex(parts.clone(), list.clock)?), parts.clone().map(Some));
    }
    Ok(())
}

fn sample<'e>(entries: impl Iterator<Item = &'e Entry>) -> Sample {
    let errors = |own: &Entry| own.given.parts.clone().map(|part| (part, own.given.error));
    Sample::new(entries.flat_map(errors))
}

/// The fractions that are already identified must have the denominator too.
fn with_one_denominator(list: &ListSearch, entries: &[Entry]) -> Result<Option<Vec<Finding>>> {
    let is_rational = |own: &&Entry| {
        own.parts.iter().all(|part| part.as_ref().is_some_and(|own| own.constant.fraction().is_some()))
    };
    let open = || entries.iter().filter(|own| own.found.is_none());
    let found = sample(open().chain(entries.iter().filter(is_rational))).over_one_denominator(list.clock)?;
    Ok(found.and_then(|own| {
        let chance =
            Some(own.chance() - shares::ONE_DENOMINATOR.ln()).filter(|chance| *chance < THRESHOLD.ln())?;
        let fractions = own.fractions().take(2 * open().count());
        Some(fractions.map(|value| Finding::rational(&value, Some(chance))).collect())
    }))
}

/// Integers over their 2-norm, as solvers scale an eigenvector.
fn of_unit_length(list: &ListSearch, entries: &[Entry], places: &[usize]) -> Result<Option<Vec<Finding>>> {
    let all = sample(places.iter().map(|&place| &entries[place]));
    let found = if all.has_unit_length() { all.in_proportion(list.clock)? } else { None };
    let Some(found) = found else { return Ok(None) };
    let chance = found.chance() - shares::UNIT_VECTOR.ln();
    if chance >= THRESHOLD.ln() {
        return Ok(None);
    }
    let square = Int::dot(&found.wholes, &found.wholes);
    let mut wholes = vec![&found.wholes[..0]; entries.len()];
    places.iter().zip(found.wholes.chunks(2)).for_each(|(&place, own)| wholes[place] = own);
    let finding = |whole: &Int| {
        let number = Expression::from(square.clone()).radical(2).pow(-1).times(whole.clone().into());
        Ok(Finding { constant: Constant::of(number, list.clock)?, chance: Some(chance) })
    };
    let open = entries.iter().zip(wholes).filter(|(own, _)| own.found.is_none()).flat_map(|(_, own)| own);
    open.map(finding).collect::<Result<_>>().map(Some)
}

/// A real or imaginary part that fits only beyond its rounding.
struct NoisyPart {
    /// The index of the least noise at which it fits.
    level: usize,
    is_zero: bool,
    size: Fraction,
}

/// Each part is identified, or is zero, at the least noise that allows it. The widest noise must be needed by two
/// different parts, not both zero, since a lone outlier may be real. One is enough if doubles commonly have that noise.
fn with_wider_noise(list: &ListSearch, entries: &[Entry], notes: &mut Notes) -> Result<Option<Vec<Finding>>> {
    let (noises, budget) =
        (sample(entries.iter()).wider_noises(), list.clock.with_work(limits::IDENTIFY_WORK));
    let at_least_noise = |part: &Literal| -> Result<Option<(usize, Finding)>> {
        for (level, WiderNoise { radius, .. }) in noises.iter().enumerate() {
            if !part.value().to_float().exceeds(*radius) {
                return Ok(Some((level, Finding::rational(&Fraction::ZERO, None))));
            }
            let half_unit = guess::windows(part).next().map_or(WideFloat::ZERO, |half| half.to_float());
            let number = Measured::stated(&[part.clone(), Literal::default()], *radius + half_unit)
                .sharing(shares::WIDER_NOISE / noises.len() as f64);
            if let Some(found) = list.for_one(&budget.renewed()).measured(&number)? {
                return Ok(Some((level, found)));
            }
        }
        Ok(None)
    };
    let (mut found, mut noisy) = (Vec::new(), Vec::new());
    for entry in entries.iter().filter(|own| own.found.is_none()) {
        for (part, known) in entry.given.parts.iter().zip(&entry.parts) {
            if let Some(known) = known {
                found.push(known.clone());
                continue;
            }
            let Some((level, own)) = at_least_noise(part)? else { return Ok(None) };
            noisy.push(NoisyPart { level, is_zero: own.chance.is_none(), size: part.value().abs() });
            found.push(own);
        }
    }
    let Some(top) = noisy.iter().map(|part| part.level).max() else { return Ok(None) };
    noisy.retain(|part| part.level + 1 >= top);
    let has_two =
        noisy.iter().any(|part| part.size != noisy[0].size) && noisy.iter().any(|part| !part.is_zero);
    if !has_two && !noises[top].is_arithmetic {
        return Ok(None);
    }
    let size = noises[top].radius.log10().ceil();
    notes.add(
        NoteKind::Guessed,
        format!("took the numbers to share a noise below 1e{size}, which is beyond their rounding"),
    );
    Ok(Some(found))
}
