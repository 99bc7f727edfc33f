//! The report on a check: the verdict, the errors, and each approximation beside its exact factor.

use super::recovery;
use super::recovery::irreducibility;
use crate::error::abridged;
use crate::report::document::{Document, Span, Tone, math, shortened, size, text};
use crate::report::style::Style;
use crate::solve::{Accuracy, Check};

pub(crate) fn verdict(result: &Check) -> String {
    if result.is_valid() {
        let scale = if result.has_constant { "" } else { "up to a constant and " };
        return format!("valid: the factors multiply to the polynomial, {scale}within the tolerance");
    }
    let mut kinds: Vec<_> = result.problems.iter().map(|problem| problem.kind.name()).collect();
    kinds.sort_unstable();
    kinds.dedup();
    format!("invalid: {}", kinds.join(", "))
}

pub(crate) fn document(result: &Check, style: Style) -> Document<'_> {
    let mut document = Document::new(
        "Check of a numerical factorization",
        if result.is_valid() { Tone::Good } else { Tone::Bad },
        verdict(result),
    );
    result
        .problems
        .iter()
        .take(20)
        .for_each(|problem| document.say(&[&format!("{}: {}.", problem.kind.name(), problem.message)]));
    let written = result.recovery.factorization().map(|verified| verified.written(style.integer));
    let error = |value: f64| math(size(value.into()));
    let constant = written
        .as_ref()
        .map_or_else(|| text("unknown"), |(constant, _)| math(abridged(&constant.to_string(), 30)));
    let errors = vec![
        error(result.backward_error),
        error(result.tolerance),
        result.forward_error.map_or_else(|| text("unknown"), error),
        constant,
    ];
    document.table(
        &["backward error", "tolerance", "forward error", "exact constant"],
        [(Tone::Neutral, errors)],
    );

    let mut rows: Vec<(Tone, Vec<Span>)> = Vec::new();
    for (index, (polynomial, factor)) in written.into_iter().flat_map(|(_, factors)| factors).enumerate() {
        let exact = shortened(&polynomial.to_string(), 60);
        let exact =
            math(if factor.multiplicity == 1 { exact } else { format!("({exact})^{}", factor.multiplicity) });
        let row = |input: &str, measures: [Span; 3]| {
            [text(abridged(input, 20)), exact.clone()]
                .into_iter()
                .chain(measures)
                .chain([text(irreducibility(factor))])
                .collect()
        };
        let before = rows.len();
        rows.extend(
            result
                .accuracy
                .iter()
                .filter(|each| each.factor == index)
                .map(|each| (Tone::Neutral, row(&input_names(each), measures(each)))),
        );
        if rows.len() == before {
            let from = factor.from.iter().map(usize::to_string).collect::<Vec<_>>().join(", ");
            rows.push(if from.is_empty() {
                (Tone::Bad, row("none", ["-"; 3].map(text)))
            } else {
                (Tone::Neutral, row(&from, ["-"; 3].map(text)))
            });
        }
    }
    rows.extend(result.unmatched.iter().map(|name| {
        (Tone::Bad, [name.trim_start_matches("input "), "none", "-", "-", "-", "-"].map(text).into())
    }));
    document.table(&["input", "exact factor", "digits", "worst error", "bound", "irreducible"], rows);
    document.say(&[
        "The bound is the paper's: every coefficient within ",
        "1/(4*N*(N - 1))",
        ", for ",
        &format!("N = {}", crate::report::document::number(&result.recovery.bound.clone().into())),
        ".",
    ]);
    document.notes(result.recovery.notes.iter(), style);
    if let Some(explanation) = &result.recovery.explanation {
        document.say(&[
            "The backward error is the 2-norm of ",
            "p - c*g1*g2*...",
            " over that of ",
            "p",
            ", computed exactly. The exact factors come from these steps.",
        ]);
        recovery::explain(&mut document, &result.recovery, explanation);
    }
    document
}

/// The column is headed "input" already.
fn input_names(accuracy: &Accuracy) -> String {
    accuracy.names.trim_start_matches("inputs ").trim_start_matches("input ").into()
}

fn measures(accuracy: &Accuracy) -> [Span; 3] {
    let bound = text(if accuracy.meets_paper_bound { "met" } else { "missed" });
    match accuracy.digits() {
        Some(digits) => [
            text(digits),
            text(format!(
                "{:.0e} in {}",
                accuracy.worst_error,
                if accuracy.worst_term == "1" { "const".into() } else { abridged(&accuracy.worst_term, 12) }
            )),
            bound,
        ],
        None => [text("all"), text("-"), bound],
    }
}
