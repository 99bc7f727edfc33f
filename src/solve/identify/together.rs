//! Numbers that cannot be identified one by one, and can be together: fractions with one denominator, a whole
//! vector of length 1, and numbers with the same noise.

use super::list::{Entry, ListSearch};
use super::measured::Measured;
use super::parts::Finding;
use crate::algebraic::Constant;
use crate::error::{ErrorKind, Result};
use crate::limits;
use crate::note::{NoteKind, Notes};
use crate::number::{Expression, Fraction, Int, Literal, WideFloat};
use crate::priors::THRESHOLD;
use crate::solve::proportion::{Sample, WiderNoise};

/// The shares of the three, in that order.
const SHARES: [f64; 3] = [0.1, 0.05, 0.15];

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

/// These and the two below give both parts of each entry that has no value.
fn with_one_denominator(list: &ListSearch, entries: &[Entry]) -> Result<Option<Vec<Finding>>> {
    let is_rational = |own: &&Entry| {
        own.parts.iter().all(|part| part.as_ref().is_some_and(|own| own.constant.fraction().is_some()))
    };
    let open = || entries.iter().filter(|own| own.found.is_none());
    let found = sample(open().chain(entries.iter().filter(is_rational))).over_one_denominator(list.clock)?;
    Ok(found.and_then(|own| {
        let chance = Some(own.chance() - SHARES[0].ln()).filter(|chance| *chance < THRESHOLD.ln())?;
        let fraction = |whole: &Int| {
            Finding::rational(&Fraction::new(whole.clone(), own.denominator.clone()), Some(chance))
        };
        Some(own.wholes.iter().take(2 * open().count()).map(fraction).collect())
    }))
}

/// Solvers scale an eigenvector so.
fn of_unit_length(list: &ListSearch, entries: &[Entry], places: &[usize]) -> Result<Option<Vec<Finding>>> {
    let all = sample(places.iter().map(|&place| &entries[place]));
    let found = if all.has_unit_length() { all.in_proportion(list.clock)? } else { None };
    let Some(found) = found else { return Ok(None) };
    let chance = found.chance() - SHARES[1].ln();
    let square = found.wholes.iter().fold(Int::ZERO, |sum, own| sum + &own.pow(2));
    let mut wholes = vec![&found.wholes[..0]; entries.len()];
    places.iter().zip(found.wholes.chunks(2)).for_each(|(&place, own)| wholes[place] = own);
    let finding = |whole: &Int| {
        let number = Expression::from(square.clone()).radical(2).pow(-1).times(whole.clone().into());
        Ok(Finding { constant: Constant::of(number, list.clock)?, chance: Some(chance) })
    };
    let open = entries.iter().zip(wholes).filter(|(own, _)| own.found.is_none()).flat_map(|(_, own)| own);
    (chance < THRESHOLD.ln()).then(|| open.map(finding).collect()).transpose()
}

/// Each part is identified, or is zero, at the least noise that allows it. The widest of those needs two witnesses,
/// not both zero, since one alone may be a real departure. Arithmetic in doubles needs only one.
fn with_wider_noise(list: &ListSearch, entries: &[Entry], notes: &mut Notes) -> Result<Option<Vec<Finding>>> {
    let (noises, budget) =
        (sample(entries.iter()).wider_noises(), list.clock.with_work(limits::IDENTIFY_WORK));
    let at_least_noise = |part: &Literal| -> Result<Option<(usize, Finding)>> {
        for (level, WiderNoise { radius, .. }) in noises.iter().enumerate() {
            if !part.value().to_float().exceeds(*radius) {
                return Ok(Some((level, Finding::rational(&Fraction::ZERO, None))));
            }
            let number = Measured::stated(&[part.clone(), Literal::default()], *radius + last_place(part));
            if let Some(found) =
                list.for_one(&budget.renewed()).measured(&number.sharing(SHARES[2] / noises.len() as f64))?
            {
                return Ok(Some((level, found)));
            }
        }
        Ok(None)
    };
    let (mut found, mut witnesses) = (Vec::new(), Vec::new());
    for entry in entries.iter().filter(|own| own.found.is_none()) {
        for (part, known) in entry.given.parts.iter().zip(&entry.parts) {
            if let Some(known) = known {
                found.push(known.clone());
                continue;
            }
            let Some((level, own)) = at_least_noise(part)? else { return Ok(None) };
            witnesses.push((level, own.chance.is_some(), part.value().abs()));
            found.push(own);
        }
    }
    let Some(top) = witnesses.iter().map(|own| own.0).max() else { return Ok(None) };
    witnesses.retain(|own| own.0 + 1 >= top);
    let has_two = witnesses.iter().any(|own| own.2 != witnesses[0].2) && witnesses.iter().any(|own| own.1);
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

fn last_place(part: &Literal) -> WideFloat {
    part.precision()
        .map_or(WideFloat::ZERO, |own| Literal::decimal(5.into(), own.place - 1, 0).value().to_float())
}
