//! The roots that a lesson plots: those of the input as typed, and what became of each in the answer.

use crate::budget::{Budget, Stopped};
use crate::number::WideFloat;
use crate::numeric::roots_along;
use crate::poly::Polynomial;
use crate::solve::inexact::exact_roots::ExactRoot;
use crate::solve::inexact::outcome::{NearFactor, PrintedAnswer};
use crate::solve::inexact::reading::Question;
use crate::solve::inexact::working::{NearWorking, PlanePoint};
use crate::solve::trace::PLOTTED_ROOTS;

/// `working`, with the roots of the sides of `question` and of the factors that are `printed`.
pub(in crate::solve::inexact) fn plot_roots(
    mut working: NearWorking,
    question: &Question,
    printed: &PrintedAnswer,
    budget: &Budget,
) -> Result<NearWorking, Stopped> {
    let (typed, unlimited) = (&question.typed[..], budget.with_work(u64::MAX));
    let factors: Vec<_> = printed.factors.iter().map(NearFactor::value).collect();
    working.scatter = vec![WideFloat::ZERO; factors.len()];
    if let Some(variable) = plotted_variable(typed, &factors) {
        let roots = |poly: &Polynomial| roots_along(&poly.parts().to_floats(), variable, &unlimited);
        let centres = factors.iter().map(|factor| roots(factor)).collect::<Result<Vec<_>, _>>()?;
        if let [polynomial] = typed {
            assign_to_factors(&mut working, roots(polynomial)?, &centres);
        } else {
            let has_common_roots = !centres[2].is_empty();
            for (side, own) in typed.iter().enumerate() {
                working.points.extend(marked(roots(own)?, side == 1, &centres[side], has_common_roots));
            }
        }
    }
    if question.variables.len() == 1 {
        let exact = printed.factors.iter().enumerate().flat_map(|(part, own)| own.exact_roots(part, budget));
        working.exact = exact.collect();
        if printed.backward_error == 0.0 {
            put_in_exact_places(&mut working);
        }
    }
    Ok(working)
}

/// Where the quotient is exactly its answer, the scatter of a multiple root would only be the root finder's own.
fn put_in_exact_places(working: &mut NearWorking) {
    let copies = |own: &ExactRoot| {
        let sides =
            [false, true].into_iter().filter(|&is_pole| own.part == 2 || own.part == usize::from(is_pole));
        let points = sides.map(|is_pole| {
            vec![PlanePoint { root: own.root, is_pole, cancels: own.part == 2 }; own.multiplicity as usize]
        });
        Vec::from_iter(points.flatten())
    };
    if !working.points.is_empty() {
        let exact = Vec::from_iter(working.exact.iter().flat_map(copies));
        if exact.len() == working.points.len() {
            working.points = exact;
        }
    }
}

/// The variable to slice along, which for a quotient is one of the common factor if that has any.
/// `None` if there are too many roots to plot.
fn plotted_variable(typed: &[Polynomial], factors: &[&Polynomial]) -> Option<usize> {
    let first_variable = |poly: &Polynomial| poly.parts().support().variables().first().copied();
    match typed {
        _ if typed.iter().any(|side| side.degree() > PLOTTED_ROOTS) => None,
        [polynomial] => first_variable(polynomial),
        _ => factors.iter().rev().copied().find_map(first_variable),
    }
}

/// Gives each root to the factor that has the nearest of the `centres`.
fn assign_to_factors(working: &mut NearWorking, roots: Vec<WideFloat>, centres: &[Vec<WideFloat>]) {
    for root in roots {
        let offsets = centres
            .iter()
            .enumerate()
            .flat_map(|(index, own)| own.iter().map(move |&at| ((root - at).abs(), index)));
        let nearest = offsets.min_by(|a, b| a.0.compare_moduli(b.0));
        if let Some((offset, index)) = nearest {
            working.scatter[index] = working.scatter[index].larger(offset);
        }
        working.roots.push((root, nearest.map(|nearest| nearest.1)));
    }
}

/// The `roots` of one side. Each root that is `kept` in the answer keeps the nearest of them. If anything `cancels`,
/// all the others do, however far they scatter.
fn marked(roots: Vec<WideFloat>, is_pole: bool, kept: &[WideFloat], cancels: bool) -> Vec<PlanePoint> {
    let mut points: Vec<_> = roots.into_iter().map(|root| PlanePoint { root, is_pole, cancels }).collect();
    for &kept in kept {
        let cancelling = points.iter_mut().filter(|point| point.cancels);
        if let Some(nearest) = cancelling.min_by(|a, b| (a.root - kept).compare_moduli(b.root - kept)) {
            nearest.cancels = false;
        }
    }
    points
}
