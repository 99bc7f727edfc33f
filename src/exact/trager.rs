//! Factoring over a number field, by way of the norm (Trager).
//!
//! Each irreducible factor divides one irreducible factor of the norm, which is rational. A greatest common divisor
//! finds it there, unless several share that factor. A shift by a multiple of θ then tells them apart.

use super::gcd::field_gcd;
use super::multivariate::factor::{Factored, factor};
use super::norm::norm;
use super::small::degree_set::DegreeSet;
use super::small::distinct_degrees::DegreeSplit;
use super::small::ring::SmallPrime;
use crate::budget::{Budget, Stopped};
use crate::error::Result;
use crate::number::Int;
use crate::poly::{FieldPoly, Poly, PowerBasis};

/// Factoring a norm of degree `n` costs about as much as `n^2 / IMAGE_COST` images modulo primes.
const IMAGE_COST: u64 = 100;
/// The degrees of factors seldom narrow further after this many images.
const MOST_IMAGES: u64 = 16;
/// Primes this large seldom make two roots meet, and are still quick to search for a root.
const FIRST_PRIME: u64 = 100;

/// An irreducible factor over the field. It is primitive.
pub(crate) struct FieldFactor {
    pub(crate) poly: FieldPoly,
    pub(crate) multiplicity: u32,
    /// The index of the rational factor that this one divides.
    pub(crate) whole: usize,
}

/// The irreducible factors over the field of `basis`, and what is left when the budget ends.
pub(crate) fn factor_over(
    poly: &FieldPoly,
    basis: &PowerBasis,
    budget: &Budget,
) -> Result<(Vec<FieldFactor>, FieldPoly)> {
    let Factored { powers, rest } = factor(&norm(poly, budget)?, budget);
    budget.poll()?;
    let wholes: Vec<_> = powers.iter().map(|(whole, power)| (whole, *power)).collect();
    let factors = factors_within(poly, basis, &wholes, budget)?;
    // A rational polynomial is its own norm.
    let is_known = poly.basis.degree() == 1 || rest.is_constant();
    let rest = if is_known { rest.into() } else { cofactor(poly, &factors, budget)? };
    Ok((factors, rest))
}

/// The irreducible factors of `poly` that divide `wholes`, which are irreducible factors of its norm with their powers.
pub(crate) fn factors_within(
    poly: &FieldPoly,
    basis: &PowerBasis,
    wholes: &[(&Poly, u32)],
    budget: &Budget,
) -> Result<Vec<FieldFactor>> {
    let (mut rest, mut factors) = (poly.primitive(), Vec::new());
    for (index, &(whole, power)) in wholes.iter().enumerate() {
        let whole = FieldPoly::from(whole.clone());
        // The total degree of the factors of `poly` that divide this rational factor, with their multiplicities.
        let share = whole.degree() * u64::from(power) / poly.basis.degree() as u64;
        let common = match poly.basis.degree() {
            1 => whole.clone(),
            _ if power == 1 && share == rest.degree() => rest.clone(),
            _ => field_gcd(&whole, &rest, budget)?.divisor,
        };
        let pieces = split(common, whole.real(), basis, budget)?;
        let is_alone = pieces.len() == 1;
        for piece in pieces.into_iter().map(|piece| piece.into_layout(poly.layout())) {
            let mut multiplicity = if is_alone { (share / piece.degree()) as u32 } else { power };
            // Only division tells how the pieces share the power. It also shortens the next GCD.
            if poly.basis.degree() > 1 && !(is_alone && share == rest.degree()) {
                multiplicity = 0;
                while let Some(quotient) = rest.divide(&piece, budget)? {
                    (rest, multiplicity) = (quotient, multiplicity + 1);
                }
            }
            factors.push(FieldFactor { poly: piece, multiplicity, whole: index });
        }
    }
    Ok(factors)
}

/// What is left of `poly` without `factors`.
pub(crate) fn cofactor(poly: &FieldPoly, factors: &[FieldFactor], budget: &Budget) -> Result<FieldPoly> {
    let powers: Vec<_> = factors.iter().map(|factor| (&factor.poly, factor.multiplicity)).collect();
    let product = FieldPoly::product(poly.layout(), &powers, budget)?;
    Ok(poly.divide(&product, budget)?.expect("they are its factors"))
}

/// The irreducible factors of a divisor of `whole`, which is irreducible over Q.
fn split(mut rest: FieldPoly, whole: &Poly, basis: &PowerBasis, budget: &Budget) -> Result<Vec<FieldPoly>> {
    // The norm of a factor is a power of `whole`. So the degree of a factor is a multiple of `least`: that of `whole`
    // over the GCD of the field's degree and all the degrees of `whole`.
    let degrees = whole.degrees().into_iter().map(u64::from).chain([whole.degree()]);
    let least = whole.degree() / degrees.fold(basis.degree() as u64, num_integer::gcd);
    let (variable, mut pieces) = (whole.variables()[0], Vec::new());
    // A shift by 0 leaves a power of `whole`. Only finitely many others make two roots meet.
    for shift in 1.. {
        if rest.degree() < 2 * least || is_irreducible_by_images(&rest, least, basis, budget)? {
            break;
        }
        let mut moved = shifted(&rest, variable, shift, basis, budget)?;
        let found = factor(&norm(&moved, budget)?, budget);
        if !found.rest.is_constant() {
            return Err(budget.poll().err().unwrap_or(Stopped::Limit).into());
        }
        let mut simple: Vec<_> =
            found.powers.iter().filter(|(_, power)| *power == 1).map(|own| &own.0).collect();
        simple.sort_by_key(|norm| norm.degree());
        // If the norm is square-free, the largest factor is what the others leave.
        let is_square_free = simple.len() == found.powers.len();
        for norm in &simple[..simple.len() - usize::from(is_square_free)] {
            let common = field_gcd(&Poly::clone(norm).into(), &moved, budget)?;
            pieces.push(shifted(&common.divisor, variable, -shift, basis, budget)?.primitive());
            [_, moved] = common.cofactors;
        }
        if moved.degree() < rest.degree() {
            rest = shifted(&moved, variable, -shift, basis, budget)?.primitive();
        }
        if is_square_free {
            break;
        }
    }
    pieces.push(rest);
    Ok(pieces)
}

/// Whether the degrees of its factors modulo primes prove `poly` irreducible, which spares factoring a norm.
/// The degree of any factor is a multiple of `least`. False in several variables.
fn is_irreducible_by_images(
    poly: &FieldPoly,
    least: u64,
    basis: &PowerBasis,
    budget: &Budget,
) -> Result<bool> {
    let (degree, minimal) = (poly.degree(), basis.minimal());
    if poly.support().variables().len() > 1 {
        return Ok(false);
    }
    let rows = poly.dense_parts();
    // Where θ has a simple root modulo the prime, that root maps each factor to one of the same degree.
    let image = |ring: SmallPrime| {
        let at = |root: f64, values: &[f64]| {
            values.iter().rev().fold(0.0, |sum, value| ring.reduce(sum * root + value))
        };
        let minimal = ring.image(minimal);
        let root = (0..ring.prime as u32).map(f64::from).find(|&root| at(root, &minimal) == 0.0)?;
        let term = |power: usize| at(root, &Vec::from_iter(rows.iter().map(|row| ring.of(&row[power]))));
        let image = ring.reduced((0..=degree as usize).map(term).collect());
        let is_good =
            image.len() as u64 > degree && ring.is_square_free(&minimal) && ring.is_square_free(&image);
        is_good.then(|| (ring, ring.monic(&image)))
    };
    let images = ((degree * basis.degree() as u64).pow(2) / IMAGE_COST).min(MOST_IMAGES) as usize;
    let mut possible = DegreeSet::new(degree as usize, least as usize);
    for (ring, image) in
        SmallPrime::from(FIRST_PRIME).take(images * basis.degree()).filter_map(image).take(images)
    {
        possible.narrow(&DegreeSplit::new(ring, &image, budget)?);
        if possible.proves_irreducible() {
            return Ok(true);
        }
    }
    Ok(false)
}

/// With `variable + shift * θ` in place of `variable`.
fn shifted(
    poly: &FieldPoly,
    variable: usize,
    shift: i64,
    basis: &PowerBasis,
    budget: &Budget,
) -> Result<FieldPoly> {
    let wide = poly.with_generator();
    budget.spend(wide.len() * poly.degree() as usize * (100 + poly.degree() as usize))?;
    let generator = Poly::variable(wide.layout, wide.layout.variables() - 1);
    let moved = Poly::variable(wide.layout, variable).plus(&generator.scaled(&Int::from(shift)));
    FieldPoly::of_generator(wide.substitute(variable, &moved, budget)?, basis, |a, b| a * b, budget)
}

/// The square-free decomposition of a polynomial in one variable: each part, with its multiplicity.
pub(crate) fn square_free_parts(
    poly: &FieldPoly,
    variable: usize,
    budget: &Budget,
) -> Result<Vec<(FieldPoly, u32)>> {
    let first = field_gcd(poly, &poly.map_parts(|part| part.derivative(variable)), budget)?;
    let ([mut distinct, _], mut repeated, mut parts) = (first.cofactors, first.divisor, Vec::new());
    for multiplicity in 1.. {
        if distinct.degree() == 0 {
            break;
        }
        let later = field_gcd(&distinct, &repeated, budget)?;
        let [part, rest] = later.cofactors;
        parts.extend((part.degree() > 0).then_some((part, multiplicity)));
        (distinct, repeated) = (later.divisor, rest);
    }
    Ok(parts)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::poly::Layout;
    use crate::testing::{bases, field_poly};

    #[test]
    fn planted_factors_are_found_with_their_powers() {
        let (mut rng, budget) = (fastrand::Rng::with_seed(5), &Budget::unlimited());
        for (round, basis) in bases()[..3].iter().cycle().take(12).enumerate() {
            let planted =
                [1, 2].map(|power| (field_poly(&mut rng, basis, 1 + round % 2, 12).primitive(), power));
            let powers = planted.each_ref().map(|(poly, power)| (poly, *power));
            let product = FieldPoly::product(planted[0].0.layout(), &powers, budget).unwrap();
            let (found, rest) = factor_over(&product, basis, budget).unwrap();
            assert_eq!((found.len(), rest.degree()), (2, 0));
            assert!(found.into_iter().all(|factor| planted.contains(&(factor.poly, factor.multiplicity))));
        }
    }

    #[test]
    fn images_prove_most_polynomials_irreducible_and_no_product() {
        let (mut rng, budget) = (fastrand::Rng::with_seed(7), &Budget::unlimited());
        let mut proved = 0;
        for basis in bases().iter().cycle().take(40) {
            let mut random = |degree: usize| {
                let mut part = |_| {
                    let values: Vec<Int> = (0..=degree).map(|_| rng.i64(1..100).into()).collect();
                    Poly::univariate(Layout::new(1, 0), 0, &values)
                };
                FieldPoly::new(basis, (0..basis.degree()).map(&mut part).collect())
            };
            let product =
                FieldPoly::product(Layout::new(1, 0), &[(&random(5), 1), (&random(9), 1)], budget).unwrap();
            assert!(!is_irreducible_by_images(&product, 1, basis, budget).unwrap());
            proved += usize::from(is_irreducible_by_images(&random(14), 1, basis, budget).unwrap());
        }
        assert!(proved > 25, "{proved}");
    }

    #[test]
    fn a_minimal_polynomial_has_its_root_and_splits_if_the_field_is_normal() {
        for (basis, expected) in bases().iter().zip([[1, 1], [1, 1], [1, 2], [1, 4]]) {
            let minimal = Poly::univariate(Layout::new(1, 0), 0, basis.minimal());
            let (found, _) = factor_over(&minimal.into(), basis, &Budget::unlimited()).unwrap();
            let mut degrees: Vec<_> = found.iter().map(|factor| factor.poly.degree()).collect();
            degrees.sort_unstable();
            assert_eq!(degrees, expected);
        }
    }
}
