//! The report on a check: the verdict, the errors, and each approximation beside its exact factor.

use super::ladder;
use super::tables::{generator_table, input_numbers, irreducibility};
use crate::error::abridged;
use crate::number::Int;
use crate::report::document::{Document, Figure, Span, Tone, math, number, shortened, size, text};
use crate::report::style::Style;
use crate::solve::{Accuracy, Check, RootAccuracy};

const SHOWN_PROBLEMS: usize = 20;
const SHOWN_ROOTS: usize = 60;

pub(crate) fn verdict(result: &Check) -> String {
    if result.is_valid() && result.is_of_real_roots {
        return "valid: these are all the real roots, within the tolerance".into();
    }
    if result.is_valid() && result.is_of_eigenvalues {
        return "valid: these are all the eigenvalues, each of a matrix within the tolerance".into();
    }
    if result.is_valid() {
        let scale = if result.has_constant { "" } else { "up to a constant and " };
        return format!("valid: the factors multiply to the polynomial, {scale}within the tolerance");
    }
    let mut kinds: Vec<_> = result.problems.iter().map(|problem| problem.kind.name()).collect();
    kinds.sort_by(Ord::cmp);
    kinds.dedup();
    format!("invalid: {}", kinds.join(", "))
}

pub(crate) fn document(result: &Check, style: Style) -> Document<'_> {
    let mut document = Document::new(
        "Check of a numerical factorization",
        if result.is_valid() { Tone::Good } else { Tone::Bad },
        verdict(result),
    );
    for problem in result.problems.iter().take(SHOWN_PROBLEMS) {
        document.say(&[&format!("{}: {}.", problem.kind.name(), problem.message)]);
    }
    document.more(result.problems.len(), SHOWN_PROBLEMS);
    let written = result.recovery.factorization().map(|verified| verified.written(style.notation()));
    let error = |value: f64| if value.is_finite() { math(size(value.into())) } else { text("infinite") };
    let constant = written.map_or_else(|| text("unknown"), |(constant, _)| math(abridged(&constant, 30)));
    let errors = vec![
        error(result.backward_error),
        error(result.tolerance),
        result.forward_error.map_or_else(|| text("unknown"), error),
        constant,
    ];
    document.table(&["backward error", "tolerance", "forward error", "exact constant"], [errors]);
    if result.recovery.is_explained() {
        document.say(&[
            "The backward error is how much the problem must change for these values to be exactly right. \
            The forward error is how far they are from the true ones.",
        ]);
    }

    let is_of_product = !result.is_of_real_roots && result.backward_error.is_finite();
    if is_of_product {
        accuracy_table(&mut document, result, style);
    }
    result.recovery.outcome.iter().for_each(|verified| generator_table(&mut document, verified.generators()));
    root_table(&mut document, &result.roots);
    document.notes(result.recovery.notes.iter(), style);
    if result.recovery.is_explained() && result.is_of_real_roots {
        document.say(&[
            "Every root of ",
            "p",
            " was enclosed in a disc of its own. A root is real if its disc meets the real axis, since its mirror image \
            is a root too. Each value was then matched with a real root. The backward error is the largest relative \
            change of the coefficients that one value needs to be a root.",
        ]);
    } else if result.recovery.is_explained() && result.is_of_eigenvalues {
        document.say(&[
            "The backward error of a value is the least change of the matrix that makes it an eigenvalue, over the norm \
            of the matrix. The characteristic polynomial was computed exactly, and its factors come from these steps.",
        ]);
        ladder::explain(&mut document, &result.recovery);
    } else if result.recovery.is_explained() {
        document.say(&[
            "Here the backward error is the length of the vector of coefficients of ",
            "p - c*g1*g2*...",
            ", divided by that of ",
            "p",
            ". The exact factors come from these steps.",
        ]);
        ladder::explain(&mut document, &result.recovery);
    }
    document
}

/// Each exact factor beside its approximations, and then the approximations of none.
fn accuracy_table(document: &mut Document, result: &Check, style: Style) {
    let written = result.recovery.factorization().map(|verified| verified.written(style.notation()));
    let mut rows: Vec<(Tone, Vec<Span>)> = Vec::new();
    for (index, (polynomial, factor)) in written.into_iter().flat_map(|(_, factors)| factors).enumerate() {
        let exact = shortened(&polynomial.to_string(), 60);
        let exact =
            math(if factor.multiplicity == 1 { exact } else { format!("({exact})^{}", factor.multiplicity) });
        let row = |input: &str, measures: [Span; 3]| {
            [text(abridged(input, 20)), exact.clone()]
                .into_iter()
                .chain(measures)
                .chain([irreducibility(factor)])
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
            let from = input_numbers(factor, 20);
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
    document.toned_table(&["input", "exact factor", "digits", "worst error", "bound", "irreducible"], rows);
    document.say(&[
        "An input meets the paper's bound if each of its coefficients has an error below ",
        if result.recovery.bound == Int::ONE { "1/4" } else { "1/(4*N*(N - 1))" },
        ", for ",
        &format!("N = {}", number(&result.recovery.bound.clone().into())),
        ".",
    ]);
}

/// The worst roots, in the order in which they were given.
fn root_table<'a>(document: &mut Document<'a>, roots: &'a [RootAccuracy]) {
    if roots.is_empty() {
        return;
    }
    let mut shown: Vec<&RootAccuracy> = roots.iter().collect();
    shown.sort_by_key(|root| root.digits.unwrap_or(u64::MAX));
    shown.truncate(SHOWN_ROOTS);
    shown.sort_by_key(|root| root.from);
    let row = |root: &RootAccuracy| {
        let digits = root.digits.map_or("all".into(), |digits| digits.to_string());
        vec![
            text(root.from),
            math(shortened(&root.value, 60)),
            text(root.multiplicity),
            math(size(root.floats[2])),
            text(digits),
        ]
    };
    document.table(&["input", "nearest true root", "power", "error", "digits"], shown.into_iter().map(row));
    if roots.len() > SHOWN_ROOTS {
        document.say(&[&format!(
            "The other {} roots have no fewer digits; the JSON form lists all.",
            roots.len() - SHOWN_ROOTS
        )]);
    }
    document.figure(Figure::RootErrors(roots));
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
                "{} in {}",
                accuracy.worst_size.to_decimal(1),
                if accuracy.worst_term == "1" {
                    "the constant".into()
                } else {
                    abridged(&accuracy.worst_term, 12)
                }
            )),
            bound,
        ],
        None => [text("all"), text("-"), bound],
    }
}
