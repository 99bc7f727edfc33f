//! Where Gauss-Newton starts: which inputs are one factor, which terms lead, what the
//! multiplicities are, and which terms may be missing. The polynomial's support decides.

use super::input::Input;
use crate::number::WideFloat;
use crate::numeric::{Start, distance, fit_multiplicities, largest_term};
use crate::poly::{Monomial, Poly};

/// Inputs closer than this are one factor listed twice. Left apart, they make the Jacobian singular.
const SAME_FACTOR: f64 = 0.05;
/// Distinct roots are often close, so those must be closer.
const SAME_ROOT: f64 = 5e-3;
/// Leading terms this many bits below the largest are tried as noise, after none is.
const NOISE_LEVELS: [i64; 7] = [i64::MAX / 2, 46, 36, 26, 20, 13, 7];
/// Terms within this many bits of the largest are surely real.
const SOLID_BITS: i64 = 7;
const PROBES: usize = 4;

/// Inputs that approximate one factor.
pub(crate) struct Cluster {
    pub(crate) inputs: Vec<usize>,
    stated_multiplicity: u32,
    /// The largest coefficient is 1.
    poly: Poly<WideFloat>,
}

/// One guess at the shape of the factorization.
pub(crate) struct Plan {
    /// For each cluster: the index of its leading term, and its multiplicity, which may be 0.
    shape: Vec<(usize, u32)>,
    /// The leading monomial of what the clusters leave over.
    rest: Monomial,
}

pub(crate) fn clusters(inputs: &[Input], pending: &[usize], target: &Poly) -> Vec<Cluster> {
    let (layout, degrees) = (target.layout, target.degrees());
    let fits =
        |monomial: &Monomial| layout.powers(monomial).all(|(variable, power)| power <= degrees[variable]);
    let mut clusters: Vec<Cluster> = Vec::new();
    for (index, input) in pending.iter().map(|&index| (index, &inputs[index])) {
        let Some(floats) = input.real.as_ref().map(|real| real.to_floats()) else { continue };
        let (pivot, largest) = largest_term(&floats);
        if !fits(pivot) {
            continue;
        }
        let poly = floats.filtered(|monomial, _| fits(monomial)).map(|&value| value / *largest);
        let limit = if poly.len() > 2 { SAME_FACTOR } else { SAME_ROOT };
        match clusters.iter_mut().find(|cluster| distance(&cluster.poly, &poly) < limit) {
            Some(same) => {
                same.inputs.push(index);
                same.stated_multiplicity = same.stated_multiplicity.saturating_add(input.given.multiplicity);
            }
            None => clusters.push(Cluster {
                inputs: vec![index],
                stated_multiplicity: input.given.multiplicity,
                poly,
            }),
        }
    }
    clusters
}

/// Likeliest first: the stated multiplicities, then fitted ones, then a factor left out.
pub(crate) fn plans<'a>(clusters: &'a [Cluster], target: &'a Poly) -> impl Iterator<Item = Plan> {
    let layout = target.layout;
    let lead_at = |cluster: &Cluster, level: i64| {
        let may_lead = |(monomial, value): &(Monomial, WideFloat)| {
            value.shifted(level).exceeds(WideFloat::ONE)
                && !monomial.is_one()
                && layout.quotient(target.lead(), monomial).is_some()
        };
        cluster.poly.terms.iter().position(may_lead)
    };
    let mut leads: Vec<Vec<Option<usize>>> =
        NOISE_LEVELS.map(|level| clusters.iter().map(|cluster| lead_at(cluster, level)).collect()).into();
    leads.dedup();
    let with = move |multiplicities: Vec<u32>| {
        let plan = |leads: &Vec<Option<usize>>| {
            let shape: Vec<_> = leads
                .iter()
                .zip(&multiplicities)
                .map(|(lead, &m)| lead.map_or((0, 0), |lead| (lead, m)))
                .collect();
            let rest = shape.iter().zip(clusters).try_fold(
                target.lead().clone(),
                |rest, (&(lead, m), cluster)| {
                    let lead = &cluster.poly.terms[lead].0;
                    let is_too_high = layout.degree(lead).saturating_mul(m.into()) > layout.degree(&rest);
                    if is_too_high { None } else { layout.quotient(&rest, &layout.power(lead, m)) }
                },
            )?;
            (rest != *target.lead()).then_some(Plan { shape, rest })
        };
        leads.iter().filter_map(plan).partition::<Vec<_>, _>(|plan| plan.rest.is_one())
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
    pub(crate) fn has_missing_factor(&self) -> bool {
        !self.rest.is_one()
    }

    /// The clusters in the plan, with the index of the leading term and the multiplicity.
    pub(crate) fn members<'c>(
        &self,
        clusters: &'c [Cluster],
    ) -> impl Iterator<Item = (&'c Cluster, usize, u32)> + Clone {
        clusters
            .iter()
            .zip(&self.shape)
            .map(|(cluster, &(lead, m))| (cluster, lead, m))
            .filter(|member| member.2 > 0)
    }

    /// A start for each member, and the monomials of the factor that was left out.
    pub(crate) fn starts(&self, clusters: &[Cluster], target: &Poly) -> (Vec<Start>, Vec<Monomial>) {
        let layout = target.layout;
        let start = |(position, (cluster, lead, multiplicity)): (usize, (&Cluster, usize, u32))| {
            let given = &cluster.poly.terms[lead..];
            let mut terms: Vec<_> =
                given.iter().map(|(monomial, value)| (monomial.clone(), value.to_complex().re)).collect();
            let possible = self.possible_monomials(clusters, target, &given[0].0, Some(position));
            terms.extend(
                possible
                    .into_iter()
                    .filter(|monomial| cluster.poly.coefficient(monomial).is_none())
                    .map(|monomial| (monomial, 0.0)),
            );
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
        // In one variable, terms cancel too often for the polynomial's to say anything.
        if let [variable] = target.variables()[..]
            && target.degree() < 8 * target.len() as u64
        {
            return (0..=layout.degree(lead) as u32)
                .rev()
                .map(|power| layout.pack([(variable, power)]))
                .collect();
        }
        let mut rng = fastrand::Rng::with_seed(0);
        let mut probes = vec![if own.is_some() { self.rest.clone() } else { layout.one() }; PROBES];
        for (position, (cluster, first, multiplicity)) in self.members(clusters).enumerate() {
            let is_solid = |term: &&(Monomial, WideFloat)| term.1.shifted(SOLID_BITS).exceeds(WideFloat::ONE);
            let solid: Vec<_> = cluster.poly.terms[first..].iter().filter(is_solid).collect();
            for probe in probes.iter_mut().filter(|_| !solid.is_empty()) {
                let copies = multiplicity - u32::from(own == Some(position));
                *probe = probe.times(&layout.power(&solid[rng.usize(..solid.len())].0, copies));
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
