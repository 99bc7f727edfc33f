//! The order in which one number is tried as each form.

use std::f64::consts::LN_2;
use std::sync::OnceLock;

use super::catalogue::{Catalogue, QUICK_BITS};
use super::forms::FormSearch;
use super::matches::{Family, Match, best};
use super::measured::{LATTICE_BITS, Measured, SPARE_BITS};
use super::roots::RootSearch;
use super::shares;
use crate::algebraic::Encloser;
use crate::budget::Budget;
use crate::error::Result;
use crate::limits;

/// What is the same for every number of one input.
pub(super) struct Search {
    /// The highest degree of a root, if the user has bounded it.
    pub(super) degree: Option<u32>,
    pub(super) named: Option<Catalogue>,
    /// The precision of the longest number.
    pub(super) bits: u64,
    /// The usual constants to that precision, once the quick ones have not been enough.
    pub(super) precise: OnceLock<Catalogue>,
}

impl Search {
    pub(super) fn highest_degree(&self) -> u32 {
        self.degree.unwrap_or(limits::IDENTIFIED_DEGREE)
    }

    /// Adds what fits `number`, the simplest forms first, until one is decisive.
    pub(super) fn add(&self, number: &Measured, matches: &mut Vec<Match>, budget: &Budget) -> Result<()> {
        let rest = number.sharing(if self.named.is_some() { shares::BESIDE_NAMED } else { 1.0 });
        let roots =
            RootSearch { number: &rest.sharing(shares::ROOTS), is_capped: self.degree.is_none(), budget };
        if !number.is_real {
            return roots.add(2..=self.highest_degree(), matches);
        }
        if let Some(named) = &self.named {
            // Only a combination of all the constants has so many integers that it needs every digit.
            let (combination, others) = shares::NAMED.split_at(1);
            add_forms(number, LATTICE_BITS, named, combination, matches, budget)?;
            add_forms(number, QUICK_BITS, named, others, matches, budget)?;
        }
        if !is_settled(matches) {
            roots.add(1..=self.highest_degree().min(2), matches)?;
        }
        if !is_settled(matches) {
            add_forms(&rest, QUICK_BITS, Catalogue::quick(), &shares::USUAL, matches, budget)?;
        }
        if !is_settled(matches) {
            roots.add(3..=self.highest_degree(), matches)?;
        }
        if !matches.iter().any(Match::is_significant) && number.cut_to(QUICK_BITS).is_some() {
            // `b*c` and `a + b*c` once more, with integers too long for the quick constants to show.
            add_forms(&rest, LATTICE_BITS, self.precise(budget)?, &shares::USUAL[..2], matches, budget)?;
        }
        Ok(())
    }

    fn precise(&self, budget: &Budget) -> Result<&Catalogue> {
        if let Some(known) = self.precise.get() {
            return Ok(known);
        }
        let mut encloser = Encloser::new(self.bits.min(LATTICE_BITS) + SPARE_BITS, budget);
        let catalogue = Catalogue::usual_singles(&mut encloser, budget)?;
        Ok(self.precise.get_or_init(|| catalogue))
    }
}

/// Adds what fits a real `number` in the terms of the other numbers of its list.
pub(super) fn add_relatives(
    number: &Measured,
    relatives: &Catalogue,
    matches: &mut Vec<Match>,
    budget: &Budget,
) -> Result<()> {
    add_forms(number, LATTICE_BITS, relatives, &shares::AMONG_RELATIVES, matches, budget)
}

/// Whether a match is so strong that no other form need be tried.
pub(super) fn is_settled(matches: &[Match]) -> bool {
    best(matches).is_some_and(Match::is_decisive)
}

/// Searches with the leading `bits` of the number, and then tests each match against all its digits.
fn add_forms(
    number: &Measured,
    bits: u64,
    catalogue: &Catalogue,
    families: &[(Family, f64)],
    matches: &mut Vec<Match>,
    budget: &Budget,
) -> Result<()> {
    let cut = number.cut_to(bits);
    let search = FormSearch::new(cut.as_ref().unwrap_or(number), catalogue, budget);
    // The cut number has one window, which stands for all of these.
    let total: f64 = number.windows.iter().map(|window| window.share).sum();
    for &(family, share) in families {
        if is_settled(matches) {
            break;
        }
        let Some(cut) = &cut else {
            matches.extend(search.matches(family, share)?);
            continue;
        };
        for mut found in search.matches(family, share * total)?.into_iter().filter(Match::is_significant) {
            let formula = found.formula(&number.value).expect("these families give formulas");
            let Some(value) = Encloser::new(number.bits, budget).real(&formula)? else { continue };
            let Some(window) = number.window_for((&value - &number.value).least()) else { continue };
            let narrowing = (window.radius + value.radius()) / cut.windows[0].radius;
            found.evidence.chance += narrowing.log2().min(0.0) * LN_2 - (window.share / total).ln();
            matches.push(found);
            if is_settled(matches) {
                break;
            }
        }
    }
    Ok(())
}
