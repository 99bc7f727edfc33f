//! The steps from a matrix, a linear system or a list of roots to its factors.

use super::search::two_digits;
use super::tables::SHOWN_FACTORS;
use crate::number::WideFloat;
use crate::numeric::spectrum::Cluster;
use crate::problem::Derivation;
use crate::report::document::{Document, math, shortened, text};
use crate::report::messages::odds;
use crate::solve::NearWorking;

/// Where the polynomial or the quotient comes from, unless it was typed.
pub(super) fn origin(document: &mut Document, working: &NearWorking) {
    match working.derivation.as_deref() {
        None => {}
        Some(Derivation::Matrix(matrix)) => document.say(&[&format!(
            "That is the characteristic polynomial of the matrix, of order {}, computed exactly from its entries as typed.",
            matrix.order
        )]),
        Some(Derivation::Roots(_)) => document.say(&["That is the product of the linear factors that the roots give, as typed."]),
        Some(Derivation::System(_)) => document.say(&[
            "That is the transfer function of the system, computed exactly from its four matrices as typed. Its denominator is the \
            characteristic polynomial of the first.",
        ]),
    }
}

/// Returns whether the answer came from the entries or from the clusters, and not from the coefficients.
pub(super) fn steps(document: &mut Document, working: &NearWorking) -> bool {
    let (entries, clusters) = (&working.steps.entries, &working.steps.clusters);
    if let (false, Some(rounding)) = (entries.is_empty(), working.roundings.first()) {
        document.step("Round the entries");
        document.say(&[&format!(
            "Every entry is a fraction. Random digits would fit even the least certain one as well once in {}. \
            The polynomial of these fractions is computed and factored exactly.",
            odds(rounding.chance)
        )]);
        let row = |pair: &[String; 2]| pair.iter().map(|entry| math(shortened(entry, 50))).collect();
        document.table(&["entry", "stands for"], entries.iter().map(row));
    }
    if !clusters.is_empty() {
        document.step("Gather the values in clusters");
        if let Some(Derivation::Matrix(_)) = working.derivation.as_deref() {
            document.say(&["The eigenvalues come from the Schur form. The entries are then disturbed by their own rounding, \
                several times, to see how far each eigenvalue moves."]);
        }
        document.say(&["Noise scatters the copies of a multiple value, but hardly moves their mean. So values that are no further apart than noise \
            can explain, and that lie far from the others, are taken for copies of one."]);
        let row = |own: &Cluster| {
            let mean = WideFloat::from(own.mean).to_text();
            let radius = if own.members.len() > 1 { math(two_digits(own.radius)) } else { text("-") };
            vec![
                math(mean.trim_matches(['(', ')'])),
                text(own.members.len()),
                radius,
                math(two_digits(own.error)),
            ]
        };
        let mut sorted = Vec::from_iter(clusters);
        sorted.sort_by(|a, b| b.members.len().cmp(&a.members.len()).then(a.mean.re.total_cmp(&b.mean.re)));
        document.table(
            &["mean", "copies", "scatter", "error of the mean"],
            sorted.into_iter().take(SHOWN_FACTORS).map(row),
        );
        document.more(clusters.len(), SHOWN_FACTORS);
    }
    !entries.is_empty() || !clusters.is_empty()
}
