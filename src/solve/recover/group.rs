//! The last rung: factor what is left exactly, and see which factors the remaining inputs describe.
//!
//! This is how roots and other factors over R or C come to be grouped. A factor that no input
//! describes is not reported on its own: it stays part of the cofactor.

use super::assign;
use super::assign::distinct;
use super::progress::Progress;
use crate::budget::Stopped;
use crate::exact;
use crate::number::Int;
use crate::numeric::misfit;
use crate::poly::Poly;
use crate::solve::factorization::{Found, Method, Use, merge};

/// No search is made unless the polynomial nearly vanishes, to this share, where some input does.
const PLAUSIBLE_MISFIT: f64 = 0.1;

pub(crate) fn regroup(progress: &mut Progress) -> Result<(), Stopped> {
    let (inputs, pending) = (progress.inputs, progress.pending());
    if pending.is_empty() {
        return Ok(());
    }
    let known = progress.found.len();
    let mut factors = progress.found.clone();
    let rest = progress.rest.to_floats();
    let is_plausible = |&index: &usize| misfit(&rest, inputs[index].floats()) <= PLAUSIBLE_MISFIT;
    if !rest.is_constant() && pending.iter().any(is_plausible) {
        let pieces = exact::factor(&progress.rest, progress.budget);
        if pieces.iter().any(|piece| !piece.is_irreducible) {
            return Err(Stopped);
        }
        progress.trace.record(|working| working.searched = Some(pieces.len()));
        factors.extend(pieces.into_iter().map(|piece| Found::of_piece(piece, Method::Modular)));
    }

    let groups = assign::groups(inputs, &pending, &factors, progress.budget)?;

    let layout = progress.rest.layout;
    let mut found: Vec<Found> = factors[..known].to_vec();
    let mut is_described = vec![false; factors.len()];
    for group in &groups {
        let members = distinct(group.iter().map(|link| link.factor));
        members.iter().for_each(|&factor| is_described[factor] = true);
        // One input that spans several irreducible factors is kept as it was given.
        let alike = |&factor: &usize| {
            factor >= known && factors[factor].multiplicity == factors[members[0]].multiplicity
        };
        if members.len() > 1
            && members.iter().all(alike)
            && group.iter().all(|link| link.input == group[0].input)
        {
            let product = Poly::product(members.iter().map(|&factor| (&factors[factor].poly, 1)))
                .expect("there are several");
            let whole = Found::new(
                product.into_layout(layout),
                factors[members[0]].multiplicity,
                Method::Modular,
                &[group[0].input],
            );
            if inputs[group[0].input].is_near(&whole.poly) {
                found.push(Found { irreducible: Some(false), ..whole });
                continue;
            }
        }
        for factor in members {
            let uses = group
                .iter()
                .filter(|link| link.factor == factor)
                .map(|link| Use { index: link.input, is_whole: link.is_whole });
            let multiplicity = if factor < known { 0 } else { factors[factor].multiplicity };
            merge(&mut found, Found { uses: uses.collect(), multiplicity, ..factors[factor].clone() });
        }
    }
    if is_described[known..].contains(&true) {
        let left = (known..factors.len()).filter(|&factor| !is_described[factor]);
        let left = Poly::product(left.map(|factor| (&factors[factor].poly, factors[factor].multiplicity)));
        progress.rest = left.unwrap_or_else(|| Poly::constant(layout, Int::ONE));
    }
    progress.found = found;
    Ok(())
}
