//! Which inputs describe which exact factors: a greedy assignment, nearest pair first.

use crate::budget::{Budget, Stopped};
use crate::numeric::Slice;
use crate::numeric::closeness::{distance, is_near};
use crate::poly::{Poly, RoundedProduct};
use crate::solve::factors::Factor;
use crate::solve::recover::input::Input;

/// A share is a sum of terms `1/degree`, and is whole if only their rounding keeps it from being so.
const SHARE_ERROR: f64 = 1e-6;
/// Far more than it takes to tell whether a product is near.
const PRODUCT_BITS: u64 = 32;

/// Some roots of an input lie on a factor.
#[derive(Clone, Copy)]
pub(super) struct Link {
    pub(super) input: usize,
    pub(super) factor: usize,
    /// How many copies of the factor these roots amount to. One root of a cubic is a third.
    share: f64,
    pub(super) is_whole: bool,
    /// Whether the match is too close to be a coincidence. Other links need their group to confirm them.
    is_sure: bool,
}

/// Links the `pending` inputs to `factors`, in groups that share no input and no factor.
pub(super) fn groups(
    inputs: &[Input],
    pending: &[usize],
    factors: &[Factor],
    budget: &Budget,
) -> Result<Vec<Vec<Link>>, Stopped> {
    let mut matcher = Matcher::new(inputs, factors);
    let unlinked = matcher.link_whole(pending, budget)?;
    matcher.link_roots(&unlinked, budget)?;
    Ok(matcher.confirmed_groups(budget))
}

pub(super) fn distinct(indices: impl Iterator<Item = usize>) -> Vec<usize> {
    let mut indices: Vec<usize> = indices.collect();
    indices.sort_unstable();
    indices.dedup();
    indices
}

fn sort_by_distance(pairs: &mut [(f64, usize, usize)]) {
    pairs.sort_by(|a, b| a.0.total_cmp(&b.0));
}

struct RootPairs {
    /// For each root, its input, until the root is given to a factor.
    owners: Vec<Option<usize>>,
    /// The distance, the root and the factor of each pair, the nearest first.
    pairs: Vec<(f64, usize, usize)>,
}

struct Matcher<'a> {
    inputs: &'a [Input<'a>],
    factors: &'a [Factor],
    links: Vec<Link>,
    /// For each factor, the copies that whole inputs have not claimed.
    room: Vec<f64>,
}

impl<'a> Matcher<'a> {
    fn new(inputs: &'a [Input<'a>], factors: &'a [Factor]) -> Self {
        let room = factors.iter().map(|factor| f64::from(factor.multiplicity)).collect();
        let mut matcher = Self { inputs, factors, links: Vec::new(), room };
        for (factor, found) in factors.iter().enumerate() {
            found.uses.iter().for_each(|each| matcher.claim(each.index, factor));
        }
        matcher
    }

    fn claim(&mut self, input: usize, factor: usize) {
        let share = f64::from(self.inputs[input].given.multiplicity);
        self.room[factor] -= share;
        self.links.push(Link { input, factor, share, is_whole: true, is_sure: true });
    }

    /// Links inputs that are near a whole factor, and returns the others. Roots are left to
    /// `link_roots`, because a root near a rational one may still belong to a larger factor.
    fn link_whole(&mut self, pending: &[usize], budget: &Budget) -> Result<Vec<usize>, Stopped> {
        let floats: Vec<_> = self.factors.iter().map(|factor| factor.poly().to_floats()).collect();
        let mut pairs = Vec::new();
        for &input in pending {
            budget.poll()?;
            let given = self.inputs[input].floats();
            if given.degree() <= 1 && given.variables().len() <= 1 {
                continue;
            }
            for (factor, exact) in floats.iter().enumerate() {
                let distance = distance(exact, given);
                if is_near(distance) {
                    pairs.push((distance, input, factor));
                }
            }
        }
        sort_by_distance(&mut pairs);
        let mut unlinked = pending.to_vec();
        for (distance, input, factor) in pairs {
            if unlinked.contains(&input)
                && (self.room[factor] > 0.0 || self.inputs[input].is_sure(distance, floats[factor].len()))
            {
                self.claim(input, factor);
                unlinked.retain(|&other| other != input);
            }
        }
        Ok(unlinked)
    }

    /// Gives each root of the `unlinked` inputs to the nearest factor that still has room for it, however
    /// far that is: ill-conditioned roots stray, and only the product of their group can judge them.
    fn link_roots(&mut self, unlinked: &[usize], budget: &Budget) -> Result<(), Stopped> {
        let first_new = self.links.len();
        // For each input, how many more of its roots are sure than are not.
        let mut votes = vec![0i64; self.inputs.len()];
        let mut measured_along = vec![None; self.factors.len()];
        for variable in distinct(self.factors.iter().flat_map(|factor| factor.poly().variables())) {
            let slices: Vec<_> =
                self.factors.iter().map(|factor| Slice::of_exact(factor.poly(), variable)).collect();
            let degree = |factor: usize| slices[factor].as_ref().map_or(0, Slice::degree) as f64;
            let RootPairs { mut owners, pairs } = self.root_pairs(unlinked, variable, &slices, budget)?;
            let mut room: Vec<f64> =
                self.room.iter().enumerate().map(|(factor, copies)| copies * degree(factor)).collect();
            for (distance, root, factor) in pairs {
                let Some(input) = owners[root] else { continue };
                let is_sure = self.inputs[input].is_sure_root(distance);
                if room[factor] > 0.0 || is_sure {
                    let roots = f64::from(self.inputs[input].given.multiplicity);
                    (room[factor], owners[root]) = (room[factor] - roots, None);
                    votes[input] += if is_sure { 1 } else { -1 };
                    // A factor is seen along each of its variables, but counted along one.
                    let share = if *measured_along[factor].get_or_insert(variable) == variable {
                        roots / degree(factor)
                    } else {
                        0.0
                    };
                    let is_whole = self.factors[factor].poly().degree() == 1
                        && self.inputs[input].floats().degree() == 1;
                    self.links.push(Link { input, factor, share, is_whole, is_sure });
                }
            }
            owners.into_iter().flatten().for_each(|input| votes[input] -= 1);
        }
        // An input is sure only if most of its roots are.
        self.links[first_new..].iter_mut().for_each(|link| link.is_sure &= votes[link.input] > 0);
        Ok(())
    }

    /// The roots of the `unlinked` inputs along `variable`, beside the `slices` of the factors along it.
    fn root_pairs(
        &self,
        unlinked: &[usize],
        variable: usize,
        slices: &[Option<Slice>],
        budget: &Budget,
    ) -> Result<RootPairs, Stopped> {
        let work = 2 * slices.iter().flatten().map(Slice::work).sum::<usize>();
        let (mut owners, mut pairs) = (Vec::new(), Vec::new());
        for &input in unlinked {
            let Some(slice) = Slice::new(self.inputs[input].floats(), variable) else { continue };
            for root in slice.roots(budget)? {
                budget.spend(work)?;
                for (factor, exact) in slices.iter().enumerate() {
                    let distance = exact.as_ref().map_or(f64::INFINITY, |exact| exact.distance_to_root(root));
                    if distance.is_finite() {
                        pairs.push((distance, owners.len(), factor));
                    }
                }
                owners.push(Some(input));
            }
        }
        sort_by_distance(&mut pairs);
        Ok(RootPairs { owners, pairs })
    }

    /// The links that are sure, or that their group confirms.
    fn confirmed_groups(&self, budget: &Budget) -> Vec<Vec<Link>> {
        // Ill-conditioned roots can be far off one by one, and right together.
        if self.links.iter().all(|link| link.is_sure) || self.products_agree(&self.links, budget) {
            return self.components(&self.links);
        }
        let mut kept = Vec::new();
        for group in self.components(&self.links) {
            let is_confirmed = group.iter().any(|link| !link.is_sure) && self.products_agree(&group, budget);
            kept.extend(group.into_iter().filter(|link| is_confirmed || link.is_sure));
        }
        self.components(&kept)
    }

    /// The connected components of the graph of `links`.
    fn components(&self, links: &[Link]) -> Vec<Vec<Link>> {
        let mut leader: Vec<usize> = (0..self.factors.len()).collect();
        let mut first_factor = vec![None; self.inputs.len()];
        for link in links {
            let (kept, joined) =
                (leader[*first_factor[link.input].get_or_insert(link.factor)], leader[link.factor]);
            if kept != joined {
                leader.iter_mut().filter(|each| **each == joined).for_each(|each| *each = kept);
            }
        }
        let mut groups = vec![Vec::new(); self.factors.len()];
        links.iter().for_each(|link| groups[leader[link.factor]].push(*link));
        groups.retain(|group| !group.is_empty());
        groups
    }

    /// Whether the product of the linked inputs is near the product of the linked factors.
    fn products_agree(&self, links: &[Link], budget: &Budget) -> bool {
        let layout = self.factors[0].poly().layout;
        let mut shares = vec![0.0; self.factors.len()];
        links.iter().for_each(|link| shares[link.factor] += link.share);
        let exact: Vec<_> = self.factors.iter().zip(shares).filter(|(_, share)| *share > 0.0).collect();
        let is_possible_power = |(factor, share): &(&Factor, f64)| {
            (share - share.round()).abs() <= SHARE_ERROR && share.round() <= factor.multiplicity.into()
        };
        if exact.is_empty() || !exact.iter().all(is_possible_power) {
            return false;
        }
        let given =
            distinct(links.iter().map(|link| link.input)).into_iter().map(|input| self.inputs[input].given);
        let given: Vec<_> = given.map(|given| (&given.numerator, given.multiplicity)).collect();
        let exact = exact.iter().map(|(factor, share)| (factor.poly(), share.round() as u32));
        let (Ok(given), Ok(exact)) =
            (RoundedProduct::new(layout, &given, PRODUCT_BITS, budget), Poly::product(layout, exact, budget))
        else {
            return false;
        };
        let layout = given.poly.real().layout.wider(exact.layout);
        is_near(distance(&exact.in_layout(layout).to_floats(), &given.to_floats().into_layout(layout)))
    }
}

#[cfg(test)]
mod tests {
    use std::time::Duration;

    use super::*;
    use crate::problem::Problem;
    use crate::solve::factors::Method;
    use crate::solve::recover::input::Job;
    use crate::solve::trace::Trace;

    #[test]
    fn matching_whole_factors_stops_at_the_deadline() {
        let problem = Problem::parse("p = x^2 - 2; g1 = x^2 - 2.0001").unwrap();
        let (budget, trace) = (Budget::new(Some(Duration::ZERO), None), Trace::default());
        let job = Job::new(&problem, Method::Modular, &budget, &trace);
        let factors = [Factor::new(&problem, problem.polynomial.primitive.clone(), 1, Method::Modular)];
        assert!(groups(&job.inputs, &[0], &factors, &Budget::unlimited()).is_ok());
        assert_eq!(groups(&job.inputs, &[0], &factors, &budget).err(), Some(Stopped::Timeout));
    }
}
