//! The general method: factor an image in one variable, and lift its factors.
//!
//! If the polynomial splits into as many factors as its image, each containing that variable, then none of them
//! can split further.

use fastrand::Rng;

use super::image;
use super::reconstruct::integer_factors;
use super::zippel::Lifting;
use crate::budget::{Budget, Stopped};
use crate::exact::density::is_dense;
use crate::exact::prime::field::Field;
use crate::exact::univariate::{self, with_multiplicities};
use crate::number::Int;
use crate::poly::Poly;
use crate::poly::univariate::Univariate;

/// Evaluation points to try. Each comes from a range 16 times wider, where unlucky ones are rarer,
/// and the last range still fits in a word.
const ATTEMPTS: u32 = 10;

/// Moves every factor that contains the variable of lowest degree from `rest` to `powers`.
pub(super) fn split_off_factors(
    rest: &mut Poly,
    powers: &mut Vec<(Poly, u32)>,
    budget: &Budget,
) -> Result<(), Stopped> {
    let (degrees, one) = (rest.degrees(), Poly::constant(rest.layout, Int::ONE));
    let variables: Vec<usize> = (0..degrees.len()).filter(|&variable| degrees[variable] > 0).collect();
    let main = *variables.iter().min_by_key(|&&variable| degrees[variable]).ok_or(Stopped::Limit)?;
    let is_primitive = image::has_no_content(rest, main, 0, budget)?;
    if degrees[main] == 1 && is_primitive {
        powers.push((std::mem::replace(rest, one), 1));
        return Ok(());
    }
    if degrees[main] > univariate::LARGEST_DEGREE {
        return Err(Stopped::Limit);
    }
    if variables.len() == 1 {
        return split_univariate(rest, main, powers, budget);
    }

    let (mut rng, mut fields) = (Rng::with_seed(0), Field::all());
    // With a third variable, a coefficient that vanishes at the point hides terms from the lifting.
    let first_range = if variables.len() == 2 { 32 } else { (4 * rest.len() as i64).clamp(128, 4096) };
    for attempt in 0..ATTEMPTS {
        let coordinate = |_| rng.i64(2..first_range << (4 * attempt)) * if rng.bool() { 1 } else { -1 };
        let point: Vec<i64> = (0..degrees.len()).map(coordinate).collect();
        let image = image::over_integers(rest, main, degrees[main], &point, budget)?;
        if image[image.len() - 1].is_zero() {
            continue;
        }
        let mut images = univariate::factor(&image, budget)?;
        let is_cofactor_irreducible = leave_largest_to_division(&mut images, rest, is_primitive);
        budget.announce(|| format!("lifting {} factors to {} variables", images.len(), variables.len()));
        let lifting = Lifting { poly: rest, degrees: &degrees, main, point: &point, images: &images, budget };
        let Some((factors, cofactor)) = integer_factors(&lifting, &mut fields)? else { continue };
        let mut are_primitive = true;
        for factor in factors.iter().filter(|_| !is_primitive) {
            are_primitive &= image::has_no_content(factor, main, attempt, budget)?;
        }
        if are_primitive {
            powers.extend(factors.into_iter().zip(&images).map(|(factor, (_, m))| (factor, *m)));
            *rest = cofactor;
            if is_cofactor_irreducible {
                powers.push((std::mem::replace(rest, one), 1));
            }
            return Ok(());
        }
    }
    Err(Stopped::Limit)
}

/// Sorts the `images`, and removes the largest simple one if its factor is better found as the cofactor of the others.
/// True if so. Unless `poly` `is_primitive` in the main variable, that cofactor would also hold the content.
fn leave_largest_to_division(images: &mut Vec<(Univariate, u32)>, poly: &Poly, is_primitive: bool) -> bool {
    images.sort_by_key(|(factor, multiplicity)| (*multiplicity == 1, factor.len()));
    // Dense factors of like size are all lifted, since multiplying them is far faster than dividing.
    let is_worth_lifting = is_dense(poly)
        && matches!(&images[..], [.., (second, _), (largest, _)] if largest.len() <= 2 * second.len());
    is_primitive && !is_worth_lifting && images.pop_if(|(_, multiplicity)| *multiplicity == 1).is_some()
}

/// `split_off_factors` where only `main` occurs. The factors found before an interruption are kept.
fn split_univariate(
    rest: &mut Poly,
    main: usize,
    powers: &mut Vec<(Poly, u32)>,
    budget: &Budget,
) -> Result<(), Stopped> {
    let layout = rest.layout;
    let dense = image::over_integers(rest, main, rest.degree() as u32, &[], budget)?;
    let mut found = Vec::new();
    let outcome = univariate::find_irreducible(&dense, &mut found, budget);
    let (found, cofactor) = with_multiplicities(&dense, found, outcome.is_ok(), budget);
    powers.extend(found.iter().map(|(factor, m)| (Poly::univariate(layout, main, factor), *m)));
    *rest = Poly::univariate(layout, main, &cofactor);
    outcome.and(budget.poll())
}
