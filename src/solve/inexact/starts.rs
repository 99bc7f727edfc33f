//! The structures worth fitting: those that the gaps in the singular values point to.

use super::candidate::Steps;
use crate::budget::{Budget, Stopped};
use crate::numeric::structure::{ClosedForms, DistinctParts, Piece, RealPoly, SquareFree, Target};

/// How many of the widest gaps are followed up.
const GAPS: usize = 3;
/// Singular values of a polynomial with no structure lie closer together than this, as a rule.
const NARROWEST_GAP: f64 = 1.5;
/// A gap this wide is not made by an ill-conditioned polynomial, whose singular values fall gradually.
pub(super) const CLEAR_GAP: f64 = 100.0;

#[derive(Clone)]
pub(super) struct Structure {
    pub(super) pieces: Vec<Piece>,
    /// The narrower of the gaps that led to it.
    pub(super) gap: f64,
    pub(super) working: Steps,
}

/// The most factored come first. `enough` is the level of noise at which a structure would be accepted.
pub(super) fn structures(target: &Target, enough: f64, budget: &Budget) -> Result<Vec<Structure>, Stopped> {
    let total = target.poly.degree();
    budget.announce(|| "looking for repeated factors".into());
    let DistinctParts(parts) = DistinctParts::new(target, enough, budget)?;
    let levels: Vec<(u64, f64)> = parts.iter().map(|(degree, part)| (*degree, part.level)).collect();
    // Before the first degree, nothing fits at all: the residual is the polynomial itself.
    let signal = target
        .poly
        .terms
        .iter()
        .map(|(term, value)| value.high.abs() / target.noise_at(term))
        .fold(f64::MAX, f64::min);
    let before = |index: usize| index.checked_sub(1).map_or(signal, |index| levels[index].1);
    let gaps: Vec<f64> = (0..levels.len()).map(|index| before(index) / levels[index].1.max(0.1)).collect();
    let mut chosen: Vec<usize> =
        (0..levels.len()).filter(|&index| levels[index].1 <= enough).take(3).collect();
    let variable = target.only_variable();
    // In several variables each further degree costs another null space, and the levels are steadier.
    let (most, narrowest) =
        if variable.is_some() { (GAPS, 2.0 * NARROWEST_GAP) } else { (1, 2.0 * NARROWEST_GAP) };
    chosen.truncate(most);
    chosen.extend(widest(&gaps, narrowest).take(most.max(2)));
    chosen.sort_unstable();
    chosen.dedup();

    let mut found = Vec::new();
    for &index in &chosen {
        let (degree, part) = (levels[index].0, &parts[&levels[index].0]);
        let working = Steps { distinct: Some((levels.clone(), degree)), ..Steps::default() };
        let start = Structure { pieces: Vec::new(), gap: gaps[index], working };
        match variable {
            Some(variable) => found.push(Structure { pieces: part.roots(variable, total, budget)?, ..start }),
            None => found.extend(splits(&part.poly, Some(part), total, &start, budget)?),
        }
    }
    let working = Steps { distinct: Some((levels, total)), ..Steps::default() };
    let simple = Structure { pieces: vec![Piece::new(target.poly.clone(), 1)], gap: f64::INFINITY, working };
    // Ruppert's null space means nothing if a factor is repeated.
    if variable.is_none() && chosen.iter().all(|&index| gaps[index] < CLEAR_GAP * CLEAR_GAP) {
        found.extend(splits(&target.poly, None, total, &simple, budget)?);
    } else {
        found.push(simple);
    }
    found.retain(|structure| !structure.pieces.is_empty());
    Ok(found)
}

/// The indices of the gaps that are wide enough, the widest first.
fn widest(gaps: &[f64], narrowest: f64) -> impl Iterator<Item = usize> {
    let mut indices: Vec<usize> = (0..gaps.len()).filter(|&index| gaps[index] >= narrowest).collect();
    indices.sort_by(|&a, &b| gaps[b].total_cmp(&gaps[a]));
    indices.into_iter()
}

/// The ways in which the square-free `poly` may split, and last `poly` whole.
fn splits(
    poly: &RealPoly,
    part: Option<&SquareFree>,
    total: u64,
    start: &Structure,
    budget: &Budget,
) -> Result<Vec<Structure>, Stopped> {
    budget.announce(|| format!("counting the factors of a part of degree {}", poly.degree()));
    let forms = ClosedForms::new(poly, budget)?;
    let mut values = forms.singular_values();
    // Only a product of linear factors has no value above its null space. Columns have norm 1.
    values.resize(poly.degree() as usize + 1, 1.0);
    // The first value is always zero, since `dv/v` is closed whatever `v` is.
    let gaps: Vec<f64> = values[1..].windows(2).map(|pair| pair[1] / pair[0].max(f64::EPSILON)).collect();
    let mut counts: Vec<usize> = widest(&gaps, NARROWEST_GAP).take(GAPS).map(|index| index + 2).collect();
    counts.retain(|&count| count <= forms.singular_values().len());
    let mut found = Vec::new();
    for count in counts.into_iter().chain([1]) {
        let pieces = match (part, count) {
            (None, 1) => start.pieces.clone(),
            (Some(part), _) => part.with_multiplicities(forms.factors(count, budget)?, total),
            (None, _) => {
                forms.factors(count, budget)?.into_iter().map(|(factor, _)| Piece::new(factor, 1)).collect()
            }
        };
        let gap = if count == 1 { start.gap } else { start.gap.min(gaps[count - 2]) };
        let working = Steps { forms: Some((values.clone(), count)), ..start.working.clone() };
        found.push(Structure { pieces, gap, working });
    }
    Ok(found)
}
