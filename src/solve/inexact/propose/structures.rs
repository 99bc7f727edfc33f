//! The structures worth fitting: those that the gaps in the singular values point to.

use std::collections::BTreeSet;

use crate::budget::Budget;
use crate::error::Result;
use crate::numeric::structure::{
    ClosedForms, FloatPoly, Piece, SquareFree, Sylvester, Target, square_free_parts,
};
use crate::solve::inexact::candidate::{Gap, Steps};

/// A gap this wide is not made by an ill-conditioned polynomial, whose singular values fall gradually.
const CLEAR_GAP: f64 = 100.0;
/// Without a repeated factor, the levels of neighbouring degrees lie closer than this, as a rule.
const NARROWEST_GAP: f64 = 3.0;
/// Levels below a tenth of the rounding are all the same.
const LOWEST_LEVEL: f64 = 0.1;
/// How many of the widest gaps are followed up.
const GAPS: usize = 3;
/// Noise of 1e-2 closes every gap, so counts of factors up to this are tried without a gap.
const FEW_FACTORS: usize = 4;

#[derive(Clone)]
pub(super) struct Structure {
    pub(super) pieces: Vec<Piece>,
    /// The narrower of the gaps that led to it.
    pub(super) gap: Option<Gap>,
    pub(super) steps: Steps,
}

impl Structure {
    /// A structure that was not found by a gap.
    pub(super) fn given(pieces: Vec<Piece>) -> Self {
        Self { pieces, gap: None, steps: Steps::default() }
    }

    pub(super) fn has_clear_gap(&self) -> bool {
        self.gap.as_ref().is_some_and(|gap| gap.ratio >= CLEAR_GAP)
    }
}

/// Takes each structure in turn, and says whether the search is over.
pub(super) type Visitor<'v> = dyn FnMut(Structure) -> Result<bool> + 'v;

/// Visits the structures with the most repeats first. `enough` is the level at which a structure would be accepted.
/// Returns whether `visit` ended the search.
pub(super) fn visit_structures(
    target: &Target,
    enough: f64,
    budget: &Budget,
    visit: &mut Visitor,
) -> Result<bool> {
    let (total, variable) = (target.poly.degree(), target.only_variable());
    budget.announce(|| "looking for repeated factors".into());
    let parts = square_free_parts(target, enough, budget)?;
    let levels: Vec<(u64, f64)> = parts.iter().map(|(degree, part)| (*degree, part.level)).collect();
    for (degree, start) in at_gaps(target, &levels, enough) {
        let part = &parts[&degree];
        let is_over = match variable {
            Some(variable) => visit(Structure { pieces: part.roots(variable, total, budget)?, ..start })?,
            None => visit_splits(&part.poly, Some((part, total)), &start, budget, visit)?,
        };
        if is_over {
            return Ok(true);
        }
    }
    let steps = Steps { distinct: Some((levels.clone(), total)), ..Steps::default() };
    let simple = Structure { steps, ..Structure::given(vec![Piece::new(target.poly.clone(), 1)]) };
    if variable.is_some() { visit(simple) } else { visit_splits(&target.poly, None, &simple, budget, visit) }
}

/// For a target with a partner: the greatest common factor comes first.
pub(super) fn visit_common_factors(
    target: &Target,
    enough: f64,
    budget: &Budget,
    visit: &mut Visitor,
) -> Result<bool> {
    let Some(partner) = target.partner.as_deref() else { return Ok(false) };
    budget.announce(|| "looking for a common factor".into());
    let (higher, lower, sides) = if target.poly.degree() >= partner.poly.degree() {
        (target, partner, [0, 1])
    } else {
        (partner, target, [1, 0])
    };
    let first = Target { partner: Some(lower.clone().into()), ..higher.clone() };
    let sylvester = Sylvester { pair: [&first, lower], budget };
    let found = sylvester.cofactors(enough)?;
    let levels: Vec<(u64, f64)> =
        found.iter().map(|(degree, cofactors)| (*degree, cofactors.level)).collect();
    for (degree, start) in at_gaps(&first, &levels, enough) {
        let cofactors = found[&degree].polys.iter().zip(sides).filter(|(poly, _)| !poly.is_constant());
        let mut pieces = vec![Piece::new(sylvester.common_factor(&found[&degree])?, 1)];
        pieces.extend(cofactors.map(|(poly, side)| Piece::new(poly.clone(), 1).on_side(Some(side))));
        if visit(Structure { pieces, ..start })? {
            return Ok(true);
        }
    }
    Ok(false)
}

/// The degrees whose level is `enough` or follows a gap, the least first, each with a structure that lacks only its pieces.
fn at_gaps(target: &Target, levels: &[(u64, f64)], enough: f64) -> Vec<(u64, Structure)> {
    let is_univariate = target.only_variable().is_some();
    let signal = signal_level(target, levels.first().map_or(0, |first| target.poly.degree() - first.0));
    let before = |index: usize| index.checked_sub(1).map_or(signal, |index| levels[index].1);
    let gaps: Vec<f64> =
        (0..levels.len()).map(|index| before(index) / levels[index].1.max(LOWEST_LEVEL)).collect();
    // In several variables each further degree costs another null space, and the levels are steadier.
    let (most_fitting, most_gaps) = if is_univariate { (GAPS, GAPS) } else { (1, 2) };
    let fitting = (0..levels.len()).filter(|&index| levels[index].1 <= enough).take(most_fitting);
    let after_gaps = widest(&gaps).take_while(|&index| gaps[index] >= NARROWEST_GAP).take(most_gaps);
    let mut chosen: BTreeSet<usize> = fitting.chain(after_gaps).collect();
    if is_univariate || target.partner.is_some() {
        // A level with a clear gap still to come is not the noise.
        let is_above_noise =
            |index: usize| levels[index].1 > enough && gaps[index + 1..].iter().any(|gap| *gap >= CLEAR_GAP);
        chosen.retain(|&index| !is_above_noise(index));
    }
    let start = |index: usize| {
        let (degree, level) = levels[index];
        // Where degrees were skipped, the ratio is shared among them.
        let stride = index.checked_sub(1).map_or(1, |last| degree - levels[last].0);
        let later = levels[index + 1..].iter().map(|later| later.1).collect();
        let gap = Gap { ratio: gaps[index].powf(1.0 / stride as f64), level, later };
        let steps = Steps { distinct: Some((levels.to_vec(), degree)), ..Steps::default() };
        (degree, Structure { pieces: Vec::new(), gap: Some(gap), steps })
    };
    chosen.into_iter().map(start).collect()
}

/// The level at which nothing fits and the residual is the polynomial itself: a typical ratio of a term to its noise.
/// The first gap is measured from here, for a structure that imposes so many `conditions`.
fn signal_level(target: &Target, conditions: u64) -> f64 {
    let ratios = target
        .sides()
        .flat_map(|side| side.poly.terms.iter().map(|(term, value)| value.magnitude() / side.noise_at(term)));
    let mut ratios: Vec<f64> = ratios.collect();
    ratios.sort_by(f64::total_cmp);
    // In one variable, the unknowns take up the best known terms, and leave one for each condition.
    let left =
        if target.only_variable().is_some() { conditions.saturating_sub(1) as usize } else { usize::MAX };
    ratios[left.min(ratios.len() / 2)].min(1.0 / f64::EPSILON)
}

/// The indices of the gaps, the widest first.
fn widest(gaps: &[f64]) -> impl Iterator<Item = usize> + use<> {
    let mut indices: Vec<usize> = (0..gaps.len()).collect();
    indices.sort_by(|&a, &b| gaps[b].total_cmp(&gaps[a]));
    indices.into_iter()
}

/// Visits the ways in which the square-free `poly` may split, and last `poly` whole.
/// `part` gives the multiplicities and the total degree, unless all are simple.
pub(super) fn visit_splits(
    poly: &FloatPoly,
    part: Option<(&SquareFree, u64)>,
    start: &Structure,
    budget: &Budget,
    visit: &mut Visitor,
) -> Result<bool> {
    budget.announce(|| format!("counting the factors of a part of degree {}", poly.degree()));
    let forms = ClosedForms::new(poly, budget)?;
    let mut values = forms.singular_values();
    let most = values.len().min(poly.degree() as usize);
    // Only a product of linear factors has no value above its null space. Columns have norm 1.
    values.resize(most + 1, 1.0);
    // The first value is always zero, since `dv/v` is closed whatever `v` is.
    let gaps: Vec<f64> = values[1..].windows(2).map(|pair| pair[1] / pair[0].max(f64::EPSILON)).collect();
    let mut counts: Vec<usize> = widest(&gaps).take(GAPS).map(|index| index + 2).collect();
    counts.extend((2..=FEW_FACTORS.min(most)).filter(|count| !counts.contains(count)).collect::<Vec<_>>());
    for count in counts.into_iter().chain([1]) {
        let ratio = count.checked_sub(2).map(|index| gaps[index]);
        let gap = match ratio.filter(|&ratio| start.gap.as_ref().is_none_or(|gap| ratio < gap.ratio)) {
            Some(ratio) => Some(Gap { ratio, level: 1.0, later: Vec::new() }),
            None => start.gap.clone(),
        };
        let steps = Steps { forms: Some((values.clone(), count)), ..start.steps.clone() };
        let found = |pieces| Structure { pieces, gap: gap.clone(), steps: steps.clone() };
        if part.is_none() && count == 1 {
            return visit(found(vec![Piece::new(poly.clone(), 1)]));
        }
        for clusters in forms.clusterings(count, budget)? {
            let factors = forms.factors(&clusters, budget)?;
            let pieces = match part {
                Some((part, total)) => part.with_multiplicities(factors, total),
                None => factors.into_iter().map(|(factor, _)| Piece::new(factor, 1)).collect(),
            };
            if visit(found(pieces))? {
                return Ok(true);
            }
        }
    }
    Ok(false)
}
