//! Where Gauss-Newton starts: which inputs are one factor, which terms lead, what the
//! multiplicities are, and which terms may be missing. The polynomial's support decides.

use super::input::{Input, possible_leads};
use crate::number::WideFloat;
use crate::numeric::{Start, closeness, fit_multiplicities};
use crate::poly::{Monomial, Poly};

/// A missing term is multiplied by this many random terms of its cofactor. All products but one, which may
/// have cancelled, must occur in the polynomial.
const PROBES: usize = 4;
/// A polynomial in one variable is dense if its degree is below this many times its number of terms.
const DENSE_SPACING: u64 = 8;

/// Inputs that approximate one factor.
pub(super) struct Cluster {
    pub(super) inputs: Vec<usize>,
    stated_multiplicity: u32,
    /// The largest coefficient is 1.
    poly: Poly<WideFloat>,
}

/// One guess at the shape of the factorization.
pub(super) struct Plan {
    /// For each cluster: the index of its leading term, and its multiplicity, which may be 0.
    shape: Vec<(usize, u32)>,
    /// The leading monomial of what the clusters leave over.
    rest: Monomial,
}

/// A cluster as a factor in a plan.
pub(super) struct Member<'c> {
    pub(super) cluster: &'c Cluster,
    /// The index of the leading term. Those before it are noise.
    lead: usize,
    pub(super) multiplicity: u32,
}

/// Gathers the copies of each factor, which would make the Jacobian singular.
/// `None` unless there are from 1 to `most` clusters.
pub(super) fn clusters(
    inputs: &[Input],
    pending: &[usize],
    target: &Poly,
    most: usize,
) -> Option<Vec<Cluster>> {
    let (layout, degrees) = (target.layout, target.degrees());
    let fits =
        |monomial: &Monomial| layout.powers(monomial).all(|(variable, power)| power <= degrees[variable]);
    let mut clusters: Vec<Cluster> = Vec::new();
    for (index, input) in pending.iter().map(|&index| (index, &inputs[index])) {
        let Some(floats) = input.real.as_ref().map(|real| real.to_floats()) else { continue };
        let (pivot, largest) = floats.largest_term();
        if !fits(pivot) {
            continue;
        }
        let poly = floats.filtered(|monomial, _| fits(monomial)).map(|&value| value / *largest);
        match clusters.iter().position(|cluster| closeness::are_copies(&cluster.poly, &poly)) {
            Some(same) => {
                let same = &mut clusters[same];
                same.inputs.push(index);
                same.stated_multiplicity = same.stated_multiplicity.saturating_add(input.given.multiplicity);
            }
            None if clusters.len() == most => return None,
            None => clusters.push(Cluster {
                inputs: vec![index],
                stated_multiplicity: input.given.multiplicity,
                poly,
            }),
        }
    }
    (!clusters.is_empty()).then_some(clusters)
}

fn bits(value: &WideFloat) -> i64 {
    value.log2().floor() as i64
}

/// Choices of a leading term for every cluster. The first choice has the earliest possible terms.
/// Each later choice takes the smallest leading term of the previous one for noise.
fn choices_of_leads(clusters: &[Cluster], target: &Poly) -> Vec<Vec<Option<usize>>> {
    let mut leads: Vec<Vec<usize>> =
        clusters.iter().map(|cluster| possible_leads(&cluster.poly, bits, target).collect()).collect();
    let mut choices = Vec::new();
    loop {
        choices.push(leads.iter().map(|leads| leads.first().copied()).collect());
        let movable = leads.iter_mut().zip(clusters).filter(|(leads, _)| leads.len() > 1);
        match movable.min_by_key(|(leads, cluster)| bits(&cluster.poly.terms[leads[0]].1)) {
            Some((smallest, _)) => smallest.remove(0),
            None => return choices,
        };
    }
}

/// Likeliest first: the stated multiplicities, then fitted ones, then a factor left out.
pub(super) fn plans<'a>(clusters: &'a [Cluster], target: &'a Poly) -> impl Iterator<Item = Plan> {
    let leads = choices_of_leads(clusters, target);
    // The plans that account for the whole polynomial, and those that leave a factor out.
    let with = move |multiplicities: Vec<u32>| {
        let plans = leads.iter().filter_map(|leads| Plan::new(clusters, leads, &multiplicities, target));
        plans.partition::<Vec<_>, _>(|plan| !plan.has_missing_factor())
    };
    let stated: Vec<u32> = clusters.iter().map(|cluster| cluster.stated_multiplicity).collect();
    let (complete, incomplete) = with(stated.clone());
    let fitted = std::iter::once_with(move || {
        let factors: Vec<_> = clusters.iter().map(|cluster| &cluster.poly).collect();
        let fitted = fit_multiplicities(&target.to_floats(), &factors).filter(|fitted| *fitted != stated);
        fitted.map(|fitted| with(fitted).0).unwrap_or_default()
    });
    complete.into_iter().chain(fitted.flatten()).chain(incomplete.into_iter().rev())
}

impl Plan {
    /// `None` unless the product of the leading terms has a variable, and divides the leading term of `target`.
    fn new(
        clusters: &[Cluster],
        leads: &[Option<usize>],
        multiplicities: &[u32],
        target: &Poly,
    ) -> Option<Self> {
        let shape: Vec<_> = leads
            .iter()
            .zip(multiplicities)
            .map(|(lead, &m)| lead.map_or((0, 0), |lead| (lead, m)))
            .collect();
        let (layout, mut rest) = (target.layout, target.lead().clone());
        for (&(lead, multiplicity), cluster) in shape.iter().zip(clusters) {
            let lead = &cluster.poly.terms[lead].0;
            // Tested first, since the power might overflow the layout.
            if layout.degree(lead).saturating_mul(multiplicity.into()) > layout.degree(&rest) {
                return None;
            }
            rest = layout.quotient(&rest, &layout.power(lead, multiplicity))?;
        }
        (rest != *target.lead()).then_some(Self { shape, rest })
    }

    pub(super) fn has_missing_factor(&self) -> bool {
        !self.rest.is_one()
    }

    /// The clusters that the plan takes for factors.
    pub(super) fn members<'c>(&self, clusters: &'c [Cluster]) -> impl Iterator<Item = Member<'c>> {
        let member = |(cluster, &(lead, multiplicity))| Member { cluster, lead, multiplicity };
        clusters.iter().zip(&self.shape).map(member).filter(|member| member.multiplicity > 0)
    }

    /// A start for each member, and the monomials of the factor that was left out.
    pub(super) fn starts(&self, clusters: &[Cluster], target: &Poly) -> (Vec<Start>, Vec<Monomial>) {
        let layout = target.layout;
        let start = |(position, Member { cluster, lead, multiplicity }): (usize, Member)| {
            let given = &cluster.poly.terms[lead..];
            let mut terms: Vec<_> =
                given.iter().map(|(monomial, value)| (monomial.clone(), value.to_complex().re)).collect();
            let possible = self.possible_monomials(clusters, target, &given[0].0, Some(position));
            let missing =
                possible.into_iter().filter(|monomial| cluster.poly.coefficient(monomial).is_none());
            terms.extend(missing.map(|monomial| (monomial, 0.0)));
            terms.sort_by(|a, b| b.0.cmp(&a.0));
            let largest = terms.iter().map(|term| term.1.abs()).fold(f64::MIN_POSITIVE, f64::max);
            Start { poly: Poly { layout, terms }.map(|value| value / largest), multiplicity }
        };
        let rest = if self.has_missing_factor() {
            self.possible_monomials(clusters, target, &self.rest, None)
        } else {
            vec![layout.one()]
        };
        (self.members(clusters).enumerate().map(start).collect(), rest)
    }

    /// The monomials that a factor led by `lead` could have: those whose products with terms of
    /// the other factors are in the polynomial. `own` is its place among the members.
    fn possible_monomials(
        &self,
        clusters: &[Cluster],
        target: &Poly,
        lead: &Monomial,
        own: Option<usize>,
    ) -> Vec<Monomial> {
        let layout = target.layout;
        // In a dense polynomial in one variable, terms cancel too often for its support to rule any power out.
        if let [variable] = target.variables()[..]
            && target.degree() < DENSE_SPACING * target.len() as u64
        {
            return (0..=layout.degree(lead) as u32)
                .rev()
                .map(|power| layout.pack([(variable, power)]))
                .collect();
        }
        let mut rng = fastrand::Rng::with_seed(0);
        let mut probes = vec![if own.is_some() { self.rest.clone() } else { layout.one() }; PROBES];
        for (position, Member { cluster, lead: first, multiplicity }) in self.members(clusters).enumerate() {
            let is_significant = |term: &&(Monomial, WideFloat)| !closeness::may_be_noise(bits(&term.1), 0);
            let significant: Vec<_> = cluster.poly.terms[first..].iter().filter(is_significant).collect();
            for probe in probes.iter_mut().filter(|_| !significant.is_empty()) {
                let copies = multiplicity - u32::from(own == Some(position));
                *probe = probe.times(&layout.power(&significant[rng.usize(..significant.len())].0, copies));
            }
        }
        let cofactor_lead = layout.quotient(target.lead(), lead).expect("a lead divides the polynomial's");
        let is_likely = |monomial: &Monomial| {
            monomial == lead
                || probes.iter().filter(|probe| target.coefficient(&probe.times(monomial)).is_none()).count()
                    <= 1
        };
        target
            .monomials()
            .filter_map(|monomial| layout.quotient(monomial, &cofactor_lead))
            .filter(is_likely)
            .collect()
    }
}
