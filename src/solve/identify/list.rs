//! The numbers of one input, each in the light of those that are identified before it.

use rayon::prelude::*;
use rustc_hash::FxHashMap;

use super::catalogue::Catalogue;
use super::matches::Match;
use super::parts::{Finding, Given, NumberSearch, Relatives};
use super::search::Search;
use crate::budget::Budget;
use crate::error::{ErrorKind, Result};
use crate::limits;
use crate::number::Int;
use crate::poly::complex_text;

/// A common denominator beyond this says no more of a number than a digit or two would.
const LARGEST_DENOMINATOR: i32 = 10_000;
/// The most numbers that are searched for in parallel. Batches start at one, since early numbers help later ones.
const LARGEST_BATCH: usize = 64;

/// The state of the search for one number.
#[derive(Default)]
pub(super) struct Entry {
    pub(super) given: Given,
    pub(super) found: Option<Finding>,
    /// What each part is, where that is known.
    pub(super) parts: [Option<Finding>; 2],
    pub(super) matches: Vec<Match>,
    /// Whether the search ended at the limit on work.
    pub(super) is_cut_short: bool,
}

pub(super) struct ListSearch<'a> {
    search: &'a Search,
    /// `None` for a number that stands alone.
    relatives: Option<Relatives>,
    /// The digits of the longest decimal.
    longest: u32,
    pub(super) clock: &'a Budget<'a>,
}

/// The distinct numbers, and the place of each given one among those. A repeated number is no further evidence.
pub(super) fn distinct(numbers: Vec<(Given, Option<Finding>)>) -> (Vec<Entry>, Vec<usize>) {
    let (mut entries, mut seen) = (Vec::new(), FxHashMap::default());
    let place = |(given, found): (Given, Option<Finding>)| {
        let digits = given.parts.each_ref().map(|part| part.digits);
        let error = given.error.map(|own| own.log2().to_bits());
        let key = (complex_text(&given.parts, "I"), digits, error, found.as_ref().map(|_| entries.len()));
        *seen.entry(key).or_insert_with(|| {
            entries.push(Entry { given, found, ..Entry::default() });
            entries.len() - 1
        })
    };
    let places = numbers.into_iter().map(place).collect();
    (entries, places)
}

impl<'a> ListSearch<'a> {
    pub(super) fn new(search: &'a Search, entries: &[Entry], clock: &'a Budget) -> Self {
        let longest = entries.iter().flat_map(|own| &own.given.parts).map(|part| part.digits).max();
        let relatives = Relatives { catalogue: Catalogue::default(), denominator: Int::ONE };
        Self {
            search,
            relatives: (entries.len() > 1).then_some(relatives),
            longest: longest.unwrap_or(0),
            clock,
        }
    }

    pub(super) fn for_one<'s>(&'s self, budget: &'s Budget) -> NumberSearch<'s> {
        let (search, relatives, longest) = (self.search, self.relatives.as_ref(), self.longest);
        NumberSearch { search, relatives, longest, matches: Vec::new(), budget }
    }

    /// Goes through the numbers that are not identified, and again through any that came before a new relative.
    pub(super) fn run(&mut self, entries: &mut [Entry]) -> Result<()> {
        let mut tried_with = vec![None; entries.len()];
        loop {
            let mut open = Vec::from_iter(entries.iter_mut().zip(&mut tried_with));
            open.retain(|(entry, tried)| {
                entry.found.is_none() && !entry.is_cut_short && **tried != Some(self.state())
            });
            if open.is_empty() {
                return Ok(());
            }
            let mut done = 0;
            while done < open.len() {
                let (state, end) = (self.state(), open.len().min(done + (done / 4).clamp(1, LARGEST_BATCH)));
                match &mut open[done..end] {
                    [(only, _)] => self.identify(only)?,
                    batch => batch.par_iter_mut().try_for_each(|(entry, _)| self.identify(entry))?,
                }
                for (entry, tried) in &mut open[done..end] {
                    **tried = Some(state.clone());
                    entry.parts.iter().flatten().try_for_each(|part| self.adopt(part))?;
                }
                done = end;
            }
        }
    }

    /// A value that changes whenever a relative is added.
    fn state(&self) -> Option<(usize, Int)> {
        self.relatives.as_ref().map(|own| (own.catalogue.singles.len(), own.denominator.clone()))
    }

    fn identify(&self, entry: &mut Entry) -> Result<()> {
        let budget = self.clock.with_work(limits::IDENTIFY_WORK);
        let mut search = self.for_one(&budget);
        match search.number(&entry.given) {
            Err(error) if error.kind() == ErrorKind::Limit => entry.is_cut_short = true,
            found => (entry.found, entry.parts) = found?,
        }
        entry.matches = search.matches;
        Ok(())
    }

    fn adopt(&mut self, Finding { constant, .. }: &Finding) -> Result<()> {
        let Some(Relatives { catalogue, denominator }) = &mut self.relatives else { return Ok(()) };
        match constant.fraction().map(|own| denominator.lcm(&own.denominator)) {
            Some(common) if common <= LARGEST_DENOMINATOR.into() => *denominator = common,
            Some(_) => {}
            None => catalogue.adopt(constant, self.search.bits, self.clock)?,
        }
        Ok(())
    }
}
