//! The order in which one number is tried as each form, and the share of the threshold that each has.

use std::f64::consts::LN_2;
use std::sync::OnceLock;

use super::catalogue::{Catalogue, QUICK_BITS};
use super::forms::FormSearch;
use super::matches::{Family, Match, best};
use super::measured::{LATTICE_BITS, Measured, SPARE_BITS};
use super::roots::RootSearch;
use crate::algebraic::Encloser;
use crate::budget::Budget;
use crate::error::Result;
use crate::limits;

/// Roots spend 0.87 of their share, so that with `USUAL_SHARES` the sum is below 1.
const ROOTS_SHARE: f64 = 0.68;
const USUAL_SHARES: [(Family, f64); 8] = [
    (Family::Multiple, 0.17),
    (Family::Shifted, 0.07),
    (Family::Product, 0.05),
    (Family::Exp, 0.03),
    (Family::Log, 0.03),
    (Family::Combination, 0.03),
    (Family::SquareRoot, 0.015),
    (Family::Quotient, 0.01),
];
/// Constants that the user names take half of the threshold from all the rest.
const NAMED_SHARES: [(Family, f64); 8] = [
    (Family::Combination, 0.3),
    (Family::Multiple, 0.08),
    (Family::Shifted, 0.04),
    (Family::Product, 0.04),
    (Family::Exp, 0.01),
    (Family::Log, 0.01),
    (Family::SquareRoot, 0.01),
    (Family::Quotient, 0.01),
];
const RELATIVE_SHARES: [(Family, f64); 2] = [(Family::Multiple, 0.5), (Family::Combination, 0.5)];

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
        let rest = number.sharing(if self.named.is_some() { 0.5 } else { 1.0 });
        let roots =
            RootSearch { number: &rest.sharing(ROOTS_SHARE), is_capped: self.degree.is_none(), budget };
        if !number.is_real {
            return roots.add(2..=self.highest_degree(), matches);
        }
        if let Some(named) = &self.named {
            add_forms(number, LATTICE_BITS, named, &NAMED_SHARES[..1], matches, budget)?;
            add_forms(number, QUICK_BITS, named, &NAMED_SHARES[1..], matches, budget)?;
        }
        if !is_settled(matches) {
            roots.add(1..=self.highest_degree().min(2), matches)?;
        }
        if !is_settled(matches) {
            add_forms(&rest, QUICK_BITS, Catalogue::quick(), &USUAL_SHARES, matches, budget)?;
        }
        if !is_settled(matches) {
            roots.add(3..=self.highest_degree(), matches)?;
        }
        if !matches.iter().any(Match::is_significant) && number.cut_to(QUICK_BITS).is_some() {
            if self.precise.get().is_none() {
                let precise = Catalogue::usual(self.bits.min(LATTICE_BITS) + SPARE_BITS, budget)?;
                self.precise.get_or_init(|| precise);
            }
            let precise = self.precise.get().expect("it has been set");
            add_forms(&rest, LATTICE_BITS, precise, &USUAL_SHARES[..2], matches, budget)?;
        }
        Ok(())
    }
}

/// Adds what fits a real `number` in the terms of the other numbers of its list.
pub(super) fn add_relatives(
    number: &Measured,
    relatives: &Catalogue,
    matches: &mut Vec<Match>,
    budget: &Budget,
) -> Result<()> {
    add_forms(number, LATTICE_BITS, relatives, &RELATIVE_SHARES, matches, budget)
}

pub(super) fn is_settled(matches: &[Match]) -> bool {
    best(matches).is_some_and(Match::is_decisive)
}

/// The search sees only so many `bits` of the number, and what it finds is then held to all of them.
fn add_forms(
    number: &Measured,
    bits: u64,
    catalogue: &Catalogue,
    shares: &[(Family, f64)],
    matches: &mut Vec<Match>,
    budget: &Budget,
) -> Result<()> {
    let (search, cut) = (FormSearch { catalogue, budget }, number.cut_to(bits));
    let share: f64 = number.windows.iter().map(|window| window.share).sum();
    for &(family, own) in shares {
        if is_settled(matches) {
            break;
        }
        let Some(cut) = &cut else {
            matches.extend(search.matches(family, &number.sharing(own))?);
            continue;
        };
        for mut found in
            search.matches(family, &cut.sharing(own * share))?.into_iter().filter(Match::is_significant)
        {
            let formula = found.formula(&number.value).expect("every form has one");
            let Some(value) = Encloser::new(number.bits, budget).real(&formula)? else { continue };
            let Some(window) = number.window_for((&value - &number.value).least()) else { continue };
            let narrowing = (window.radius + value.radius()) / cut.windows[0].radius;
            found.evidence.chance += narrowing.log2().min(0.0) * LN_2 - (window.share / share).ln();
            matches.push(found);
            if is_settled(matches) {
                break;
            }
        }
    }
    Ok(())
}
