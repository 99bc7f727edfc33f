//! The candidates with their scores, and the order in which they are preferred.

use super::candidate::Candidate;
use super::reading::CoreReading;
use super::score::{Score, score};

pub(super) struct Entrant<'a> {
    pub(super) reading: &'a CoreReading<'a>,
    pub(super) candidate: Candidate,
    pub(super) score: Score,
}

impl Entrant<'_> {
    pub(super) fn fineness(&self) -> (u64, u64) {
        self.candidate.fineness(self.reading)
    }
}

#[derive(Default)]
pub(super) struct Contest<'a> {
    pub(super) entrants: Vec<Entrant<'a>>,
    /// Whether a search ended at a limit, so that a better answer may have been missed.
    pub(super) is_cut_short: bool,
}

impl<'a> Contest<'a> {
    pub(super) fn enter(&mut self, reading: &'a CoreReading<'a>, candidate: Candidate) -> &Entrant<'a> {
        let score = score(reading, &candidate);
        self.entrants.push(Entrant { reading, candidate, score });
        &self.entrants[self.entrants.len() - 1]
    }

    /// The admitted entrants, the shortest first. If the user has said how large the error is, the most factored
    /// come first, and then the exact.
    pub(super) fn ranked(&self) -> Vec<&Entrant<'a>> {
        let mut admitted: Vec<_> = self.entrants.iter().filter(|entrant| entrant.score.is_admitted).collect();
        admitted.sort_by(|a, b| {
            let by_length = a.score.length.total_cmp(&b.score.length);
            let by_exactness = b.candidate.is_all_exact().cmp(&a.candidate.is_all_exact());
            let by_fineness = b.fineness().cmp(&a.fineness());
            match a.reading.question.options.states_error() {
                true => by_fineness.then(by_exactness).then(by_length),
                false => by_length.then(b.candidate.is_guess.cmp(&a.candidate.is_guess)),
            }
        });
        admitted
    }
}
