//! Factors from eigenvalues or roots. Each cluster is one multiple value, and the means are rounded, alone or in groups.

use num_complex::Complex64;
use rustc_hash::FxHashSet;

use crate::budget::{Budget, Stopped};
use crate::error::Error;
use crate::exact::trager::square_free_parts;
use crate::number::{Int, WideFloat};
use crate::numeric::spectrum::{Cluster, Spectrum, monic_with_roots};
use crate::numeric::structure::{FloatPoly, Piece, least_factors, noise_level};
use crate::poly::Poly;
use crate::priors::{DUST_CHANCE, OUTLIER, SOLVER_NOISE};
use crate::problem::uncertainty::UncertainList;
use crate::solve::factors::Method;
use crate::solve::inexact::candidate::{Candidate, Claim, FittedStructure, Gap};
use crate::solve::inexact::contest::Contest;
use crate::solve::inexact::noise::{Misfit, Noise, WINDOW};
use crate::solve::inexact::propose::fields::Recognizer;
use crate::solve::inexact::propose::groups::{GroupClaim, GroupEstimate, MeasuredPieces};
use crate::solve::inexact::propose::rounder::GroupRounder;
use crate::solve::inexact::reading::CoreReading;
use crate::solve::inexact::score::{chance_of_structure, is_significant, weakest_rounding};

/// Clusters whose levels are within this ratio of the next are taken together or not at all.
const LEVEL_GAP: f64 = 8.0;
/// So many levels of noise are tried, the lowest first.
const LEVELS: usize = 4;

/// Enters a candidate for each way of taking the values in clusters, and first one that says nothing of them.
pub(super) fn search<'a>(
    reading: &'a CoreReading,
    spectrum: &Spectrum,
    list: &UncertainList,
    contest: &mut Contest<'a>,
    budget: &Budget,
) -> Result<(), Error> {
    let (all, searcher) =
        (spectrum.clusters(budget)?, ClusterSearch { reading, list, scale: spectrum.scale, budget });
    let mut levels =
        Vec::from_iter(all.iter().filter(|own| own.members.len() > 1).map(|own| own.level.max(OUTLIER)));
    levels.sort_by(f64::total_cmp);
    let tops = levels.chunk_by(|low, high| *high < LEVEL_GAP * low).map(|run| run[run.len() - 1]);
    let mut partitions = vec![partition(&all, |_| false)];
    for top in tops.take(LEVELS) {
        // One doubtful cluster should not cost the others their place, so they are tried without it.
        // They are tried with it too, since a mean that rounds to a fraction would be evidence for it.
        let is_sure = |own: &Cluster| {
            searcher.structure(&[own]).is_some_and(|own| is_significant(chance_of_structure(reading, &own)))
        };
        partitions.push(partition(&all, |own| own.level <= top && is_sure(own)));
        partitions.push(partition(&all, |own| own.level <= top));
    }
    let mut tried = FxHashSet::default();
    partitions.retain(|clusters| {
        tried.insert(Vec::from_iter(clusters.iter().map(|own| (own.members[0], own.members.len()))))
    });
    let fewest = partitions.iter().map(Vec::len).min();
    partitions
        .iter()
        .try_for_each(|clusters| searcher.enter(clusters, Some(clusters.len()) == fewest, contest))
}

/// The largest clusters that are `taken`, and each other value alone.
fn partition(all: &[Cluster], is_taken: impl Fn(&Cluster) -> bool) -> Vec<&Cluster> {
    let mut is_placed = vec![false; all.len()];
    let is_next = |own: &&Cluster| {
        let is_next = !is_placed[own.members[0]] && (own.members.len() == 1 || is_taken(own));
        own.members.iter().for_each(|&member| is_placed[member] |= is_next);
        is_next
    };
    all.iter().rev().filter(is_next).collect()
}

struct ClusterSearch<'a, 's> {
    reading: &'a CoreReading<'a>,
    list: &'s UncertainList,
    scale: f64,
    budget: &'s Budget<'s>,
}

/// The factors that are still in decimals, and the claims on the others.
#[derive(Clone)]
struct PartlyClaimed<'c> {
    /// Linear, or quadratic for a pair of conjugates. `clusters` has one root of each.
    pieces: Vec<Piece>,
    clusters: Vec<&'c Cluster>,
    /// Each of `claims` has one of `claimed`, which has its multiplicity.
    claims: Vec<Claim>,
    claimed: Vec<Piece>,
    /// The noise that the clusters and the claims show.
    misfit: Misfit,
}

impl<'a> ClusterSearch<'a, '_> {
    /// The noise that it takes for each of `clusters` to be one value.
    fn misfit(&self, clusters: &[&Cluster]) -> Misfit {
        let window = |error: f64, room: f64| (WINDOW * error / room).ln();
        let of_copies =
            |own: &&Cluster| std::iter::repeat_n(window(own.radius, own.room), own.members.len() - 1);
        let windows = clusters
            .iter()
            .map(|own| window(own.error, self.scale))
            .chain(clusters.iter().flat_map(of_copies));
        let freedom: usize = clusters.iter().map(|own| own.members.len() - 1).sum();
        let squares: f64 =
            clusters.iter().map(|own| own.level.powi(2) * (own.members.len() - 1) as f64).sum();
        let level = noise_level(squares, freedom);
        Misfit { noise: Noise::of_list(self.reading, self.list, windows.collect()), level, freedom }
    }

    /// `None` if no value is repeated.
    fn structure(&self, clusters: &[&Cluster]) -> Option<FittedStructure> {
        let repeated = clusters.iter().filter(|own| own.members.len() > 1);
        let (resolution, misfit) =
            (repeated.map(|own| own.resolution()).reduce(f64::max)?, self.misfit(clusters));
        Some(FittedStructure {
            conditions: misfit.freedom,
            pieces: clusters.iter().map(|own| own.members.len() as u64).sum(),
            resolution: Some(resolution),
            gap: Some(Gap { ratio: resolution.recip(), level: misfit.level, later: Vec::new() }),
            is_tolerated: false,
            misfits: vec![misfit],
        })
    }

    /// Nothing claimed yet. `None` if the polynomial is real, and a cluster off the axis has no conjugate.
    fn start<'c>(&self, all: &[&'c Cluster]) -> Option<PartlyClaimed<'c>> {
        let (mut pieces, mut clusters, mut sorted) = (Vec::new(), Vec::new(), all.to_vec());
        sorted.sort_by_key(|own| own.members.len());
        for alike in sorted.chunk_by(|a, b| a.members.len() == b.members.len()) {
            let means = Vec::from_iter(alike.iter().map(|own| WideFloat::from(own.mean)));
            for (poly, index) in
                least_factors(self.reading.cores[0].layout(), 0, &means, !self.reading.question.is_complex)
            {
                let own = alike[index];
                if poly.degree() == 1 && poly.is_real() && own.mean.im.abs() > most_noise(own) {
                    return None;
                }
                pieces.push(Piece::new(poly, own.members.len() as u32));
                clusters.push(own);
            }
        }
        Some(PartlyClaimed {
            pieces,
            clusters,
            claims: Vec::new(),
            claimed: Vec::new(),
            misfit: self.misfit(all),
        })
    }

    /// Only in the partition that `is_coarsest` may a group round to a power. Elsewhere that would find a cluster
    /// again, and count each of its values as a witness.
    fn enter(
        &self,
        clusters: &[&Cluster],
        is_coarsest: bool,
        contest: &mut Contest<'a>,
    ) -> Result<(), Error> {
        let Self { reading, budget, .. } = *self;
        let Some(start) = self.start(clusters).filter(|own| own.misfit.price().is_finite()) else {
            return Ok(());
        };
        let (structure, noises) = (self.structure(clusters), [start.misfit.noise.clone()]);
        let candidate = |PartlyClaimed { pieces, claims, claimed, misfit, .. }| {
            let is_guess = structure.is_some() || !claims.is_empty();
            let mut candidate = Candidate {
                is_guess,
                structure: structure.clone(),
                numerical: pieces,
                ..Candidate::with_misfits(vec![misfit])
            };
            for (claim, piece) in claims.iter().zip(&claimed) {
                candidate.add_claim(reading, claim, piece, Method::Clustered, budget)?;
            }
            candidate.steps.clusters = clusters.iter().copied().cloned().collect();
            Ok::<_, Error>(Candidate { claims, ..candidate })
        };
        contest.enter(reading, candidate(start.clone())?);
        let rounder = GroupRounder::new(&noises, budget);
        let rational = self.claim_all(self.with_zero(start), &rounder, is_coarsest)?;
        contest.enter(reading, candidate(rational.clone())?);
        if let Some(recognizer) = Recognizer::new(reading.question, &noises, budget) {
            let algebraic = self.claim_all(
                rational,
                &GroupRounder { recognizer: Some(&recognizer), ..rounder },
                is_coarsest,
            )?;
            contest.enter(reading, candidate(algebraic)?);
        }
        Ok(())
    }

    /// Claims the first value that is dust, if one is.
    fn with_zero<'c>(&self, mut progress: PartlyClaimed<'c>) -> PartlyClaimed<'c> {
        let mut linear =
            (0..progress.pieces.len()).filter(|&index| progress.pieces[index].poly.degree() == 1);
        let claim =
            |index: usize| Some((vec![index], self.claim_zero(progress.clusters[index], &progress.misfit)?));
        let found = linear.find_map(claim);
        progress.fix(Vec::from_iter(found));
        progress
    }

    /// A zero has no digits to round, so only its distance from the other values is evidence.
    fn claim_zero(&self, cluster: &Cluster, misfit: &Misfit) -> Option<Claim> {
        let miss = cluster.mean.norm() / cluster.error;
        let level = misfit.level.max(miss / 2.0);
        let price = misfit.noise.price(level, 1) - misfit.price();
        let independent = (WINDOW * level * cluster.error / cluster.distance).ln() / cluster.crowding;
        let chance = (independent + price.max(0.0)).max(DUST_CHANCE.ln());
        (cluster.mean.norm() <= most_noise(cluster) && is_significant(chance)).then(|| Claim {
            poly: Poly::<Int>::variable(self.reading.cores[0].layout(), 0).into(),
            algebraic: None,
            independent,
            chance,
            level,
            squares: miss.powi(2),
            digits: (self.scale / cluster.error).log10(),
        })
    }

    /// Follows the best claims. One that is too weak to stand alone is kept only if all the rest become exact too.
    fn claim_all<'c>(
        &self,
        mut kept: PartlyClaimed<'c>,
        rounder: &GroupRounder,
        takes_powers: bool,
    ) -> Result<PartlyClaimed<'c>, Error> {
        let mut progress = kept.clone();
        loop {
            let PartlyClaimed { pieces, misfit: Misfit { level, freedom, .. }, .. } = &progress;
            let estimate = |group: &[usize], budget: &Budget| {
                progress.estimate(group, self.reading.question.is_complex, budget)
            };
            let measured = MeasuredPieces {
                pieces,
                squares: level * level * *freedom as f64,
                freedom: *freedom,
                estimate: &estimate,
            };
            let mut found = rounder.claims(&measured, &progress.claims)?;
            found.retain(|(_, claim)| takes_powers || is_square_free(claim, self.budget));
            if found.is_empty() {
                return Ok(kept);
            }
            progress.fix(found);
            if is_significant(weakest_rounding(&progress.claims, progress.pieces.is_empty())) {
                kept = progress.clone();
            }
        }
    }
}

fn is_square_free(claim: &Claim, budget: &Budget) -> bool {
    claim.algebraic.is_some()
        || square_free_parts(&claim.poly, 0, budget).is_ok_and(|parts| parts.iter().all(|part| part.1 == 1))
}

/// How far a solver may have left the mean from a value that is exactly zero, or exactly real.
fn most_noise(cluster: &Cluster) -> f64 {
    cluster.error * SOLVER_NOISE
}

impl PartlyClaimed<'_> {
    fn fix(&mut self, found: Vec<GroupClaim>) {
        let mut taken = Vec::new();
        for (group, claim) in found {
            let Misfit { level, freedom, .. } = &mut self.misfit;
            let squares = *level * *level * *freedom as f64 + claim.squares;
            *freedom += claim.poly.degree() as usize;
            *level = noise_level(squares, *freedom);
            self.claimed.push(self.pieces[group[0]].clone());
            self.claims.push(claim);
            taken.extend(group);
        }
        taken.sort_unstable();
        for index in taken.into_iter().rev() {
            self.pieces.remove(index);
            self.clusters.remove(index);
        }
    }

    /// The monic product of the pieces in `group`. Each mean has an error of its own, in one direction or two.
    fn estimate(
        &self,
        group: &[usize],
        is_complex: bool,
        budget: &Budget,
    ) -> Result<Option<GroupEstimate>, Stopped> {
        if !group.iter().all(|&index| self.clusters[index].is_isolated()) {
            return Ok(None);
        }
        let is_pair = |index: usize| self.pieces[index].poly.degree() == 2;
        let mut roots = Vec::from_iter(group.iter().map(|&index| self.clusters[index].mean));
        roots.extend(
            group.iter().filter(|&&index| is_pair(index)).map(|&index| self.clusters[index].mean.conj()),
        );
        let parts = if is_complex { 2 } else { 1 };
        let mut errors = vec![Vec::new(); parts * (roots.len() + 1)];
        for (place, &index) in group.iter().enumerate() {
            budget.spend(4 * roots.len() * roots.len())?;
            let others = monic_with_roots(roots[..place].iter().chain(&roots[place + 1..]).copied());
            // A root moves its conjugate with it.
            let error = self.clusters[index].error * if is_pair(index) { 2.0 } else { 1.0 };
            if !others.iter().all(|slope| slope.norm() * error < 1.0) {
                return Ok(None);
            }
            for direction in
                [Complex64::ONE, Complex64::I].into_iter().take(if is_pair(index) { 2 } else { parts })
            {
                let moves = [Complex64::ZERO].iter().chain(&others).map(|slope| slope * direction * error);
                errors
                    .iter_mut()
                    .zip(moves.flat_map(|own| [own.re, own.im].into_iter().take(parts)))
                    .for_each(|(row, own)| row.push(own));
            }
        }
        let monic = |index: &usize| self.pieces[*index].poly.relative_to(0);
        let one = FloatPoly::one(self.pieces[0].poly.layout);
        let product = group.iter().map(monic).try_fold(one, |all, own| all.times(&own, budget))?;
        Ok(Some((product, errors)))
    }
}
