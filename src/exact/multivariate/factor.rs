//! Factoring in any number of variables over the integers, with proof.
//!
//! Fix all variables but one and factor the image. If the polynomial splits into just as many
//! factors, each containing that variable, then none of them can split further.

use std::collections::BTreeMap;

use fastrand::Rng;
use rayon::prelude::*;

use super::zippel::Lifting;
use super::{image, low_degree, polytope};
use crate::budget::{Budget, Stopped};
use crate::exact::prime::chinese_remainders::Remainders;
use crate::exact::prime::field::Field;
use crate::exact::prime::tree::Reductions;
use crate::exact::substitution::Substitution;
use crate::exact::univariate::factor as univariate;
use crate::exact::univariate::factor::LARGEST_DEGREE;
use crate::exact::univariate::square_free::with_multiplicities;
use crate::number::Int;
use crate::poly::univariate::{Univariate, primitive};
use crate::poly::{Poly, factor_height_within, monomial_count};

/// Base points to try. Each comes from a range 16 times wider, where unlucky ones are rarer,
/// and the last range still fits in a word.
const ATTEMPTS: u32 = 10;
/// The most monomials for each term in a polynomial that counts as dense.
/// A polynomial in the squares of three variables has one monomial in eight.
const MONOMIALS_PER_TERM: f64 = 8.0;
/// Fewer terms are divided in about the time that threads take to start.
const PARALLEL_TERMS: usize = 10_000;

/// How far the factoring of a primitive polynomial got. The powers and the rest multiply to it.
pub(crate) struct Factored {
    /// Irreducible primitive factors, with their multiplicities.
    pub(crate) powers: Vec<(Poly, u32)>,
    /// 1, unless the budget ran out or a limit was reached.
    pub(crate) rest: Poly,
}

pub(crate) fn factor(poly: &Poly, budget: &Budget) -> Factored {
    let (layout, monomial) = (poly.layout, poly.common_monomial());
    let mut found = Factored::of(poly.over(&monomial), true, budget);
    found.powers.splice(..0, layout.powers(&monomial).map(|(v, m)| (Poly::variable(layout, v), m)));
    found
}

impl Factored {
    /// For a polynomial that no variable divides. Its strides are taken out if it `may_deflate`.
    fn of(poly: Poly, may_deflate: bool, budget: &Budget) -> Self {
        let mut found = Self { powers: Vec::new(), rest: poly };
        while !found.rest.is_constant() && found.advance(may_deflate, budget).is_ok() {}
        found
    }

    /// Moves some factors out of the rest, by the cheapest method that applies.
    fn advance(&mut self, may_deflate: bool, budget: &Budget) -> Result<(), Stopped> {
        budget.spend(self.rest.len())?;
        let (rest, one) = (&self.rest, Poly::constant(self.rest.layout, Int::ONE));
        let is_multivariate = rest.variables().len() > 1;
        let is_sparse = is_multivariate && !is_dense(rest);
        // The factors of one part, which are not all if it has a rest, and the part that is still to do.
        let (found, later) = if is_sparse && polytope::is_indecomposable(rest) {
            (Self { powers: vec![(rest.clone(), 1)], rest: one.clone() }, one)
        } else if let Some((powers, content)) = low_degree::factors(rest, budget)? {
            (Self { powers, rest: one }, content)
        } else if is_sparse && let Some((shear, mut images)) = Substitution::shear(&[rest], budget)? {
            let Self { powers, rest } = Self::of(images.remove(0), may_deflate, budget);
            let powers = powers.iter().map(|(own, m)| (shear.restored(own), *m)).collect();
            (Self { powers, rest: shear.restored(&rest) }, one)
        } else if is_multivariate
            && may_deflate
            && let Some((strides, mut images)) = Substitution::strides(&[rest])
        {
            (Self::of(images.remove(0), false, budget).inflated(&strides, budget), one)
        } else if is_sparse && let Some([content, primitive]) = without_content(rest, budget)? {
            (Self::of(primitive, may_deflate, budget), content)
        } else {
            return split_off_factors(&mut self.rest, &mut self.powers, budget);
        };
        let is_stopped = !found.rest.is_constant();
        self.powers.extend(found.powers);
        self.rest = later.times(&found.rest, &Budget::unlimited())?.into_layout(self.rest.layout);
        if is_stopped { Err(Stopped::Limit) } else { Ok(()) }
    }

    /// The factors of these factors, once they have their `strides` back.
    fn inflated(self, strides: &Substitution, budget: &Budget) -> Self {
        let (mut powers, mut left) = (Vec::new(), vec![(strides.restored(&self.rest), 1)]);
        for (factor, multiplicity) in self.powers {
            let found = Self::of(strides.restored(&factor), false, budget);
            powers.extend(found.powers.into_iter().map(|(own, m)| (own, m * multiplicity)));
            left.extend((!found.rest.is_constant()).then_some((found.rest, multiplicity)));
        }
        let layout = left[0].0.layout;
        let rest = Poly::product(layout, left.iter().map(|(own, m)| (own, *m)), &Budget::unlimited());
        Self { powers, rest: rest.expect("nothing stops it").into_owned().into_layout(layout) }
    }
}

/// Whether `poly` has a good share of the monomials that its degrees allow.
pub(crate) fn is_dense(poly: &Poly) -> bool {
    let sides: Vec<f64> = poly
        .degrees()
        .into_iter()
        .filter(|&degree| degree > 0)
        .map(|degree| f64::from(degree) + 1.0)
        .collect();
    monomial_count(poly.degree() as f64, sides.len() as f64).min(sides.iter().product())
        <= MONOMIALS_PER_TERM * poly.len() as f64
}

/// The content in one variable and the cofactor, if that content is a whole coefficient, as in many determinants.
fn without_content(poly: &Poly, budget: &Budget) -> Result<Option<[Poly; 2]>, Stopped> {
    let layout = poly.layout;
    let (main, _) = layout.powers(poly.lead()).next().expect("it is not constant");
    let lowest = poly.filtered(|monomial, _| layout.exponent(monomial, main) == 0);
    let content = lowest.over(&lowest.common_monomial()).primitive();
    if content.is_constant() {
        return Ok(None);
    }
    // Each coefficient is divided by itself, which keeps the remainders small.
    let mut rows: BTreeMap<u32, Poly> = BTreeMap::new();
    for term in &poly.terms {
        rows.entry(layout.exponent(&term.0, main))
            .or_insert_with(|| Poly::zero(layout))
            .terms
            .push(term.clone());
    }
    let divide = |row: &Poly| row.divide(&content, budget).transpose();
    let quotients: Option<Vec<_>> = match poly.len() {
        ..PARALLEL_TERMS => rows.values().map(divide).collect(),
        _ => rows.par_iter().map(|(_, row)| divide(row)).collect(),
    };
    let Some(quotients) = quotients else { return Ok(None) };
    let terms = quotients.into_iter().collect::<Result<Vec<_>, _>>()?.into_iter().flat_map(|own| own.terms);
    Ok(Some([content, Poly::collect(layout, terms.collect())]))
}

/// Moves every factor that contains the variable of lowest degree from `rest` to `powers`.
fn split_off_factors(rest: &mut Poly, powers: &mut Vec<(Poly, u32)>, budget: &Budget) -> Result<(), Stopped> {
    let (layout, degrees) = (rest.layout, rest.degrees());
    let present = || (0..degrees.len()).filter(|&variable| degrees[variable] > 0);
    let main = present().min_by_key(|&variable| degrees[variable]).ok_or(Stopped::Limit)?;
    let no_content = image::has_no_content(rest, main, 0, budget)?;
    if degrees[main] == 1 && no_content {
        powers.push((std::mem::replace(rest, Poly::constant(layout, Int::ONE)), 1));
        return Ok(());
    }
    if degrees[main] > LARGEST_DEGREE {
        return Err(Stopped::Limit);
    }
    if present().count() == 1 {
        let dense = image::over_integers(rest, main, degrees[main], &[], budget)?;
        let mut found = Vec::new();
        let outcome = univariate::find_irreducible(&dense, &mut found, budget);
        let (found, left) = with_multiplicities(&dense, found, outcome.is_ok(), budget);
        powers.extend(found.iter().map(|(factor, m)| (Poly::univariate(layout, main, factor), *m)));
        *rest = Poly::univariate(layout, main, &left);
        return outcome.and(budget.poll());
    }

    let (mut rng, mut fields) = (Rng::with_seed(0), Field::all());
    // With a third variable, a coefficient that vanishes at the point hides terms from the lifting.
    let first_range = if present().count() == 2 { 32 } else { (4 * rest.len() as i64).clamp(128, 4096) };
    for attempt in 0..ATTEMPTS {
        let coordinate = |_| rng.i64(2..first_range << (4 * attempt)) * if rng.bool() { 1 } else { -1 };
        let point: Vec<i64> = (0..degrees.len()).map(coordinate).collect();
        let image = image::over_integers(rest, main, degrees[main], &point, budget)?;
        if image[image.len() - 1].is_zero() {
            continue;
        }
        let mut images = univariate::factor(&image, budget)?;
        images.sort_by_key(|(factor, multiplicity)| (*multiplicity == 1, factor.len()));
        // The largest simple factor is what division leaves, unless content is mixed in with it.
        // Beside a dense factor of its own size it is lifted too, since multiplying is far faster than dividing.
        let is_worth_lifting = is_dense(rest)
            && matches!(&images[..], [.., (second, _), (largest, _)] if largest.len() <= 2 * second.len());
        let by_division = no_content
            && !is_worth_lifting
            && images.pop_if(|(_, multiplicity)| *multiplicity == 1).is_some();
        budget.announce(|| format!("lifting {} factors to {} variables", images.len(), present().count()));
        let lifting = Lifting { poly: rest, degrees: &degrees, main, point: &point, images: &images, budget };
        let Some((factors, left)) = lift(&lifting, &mut fields)? else { continue };
        let mut proved = true;
        for factor in factors.iter().filter(|_| !no_content) {
            proved &= image::has_no_content(factor, main, attempt, budget)?;
        }
        if proved {
            powers.extend(factors.into_iter().zip(&images).map(|(factor, (_, m))| (factor, *m)));
            *rest = left;
            if by_division {
                powers.push((std::mem::replace(rest, Poly::constant(layout, Int::ONE)), 1));
            }
            return Ok(());
        }
    }
    Err(Stopped::Limit)
}

/// The integer factors with the degrees and multiplicities of the images, and their cofactor.
fn lift(
    lifting: &Lifting,
    fields: &mut impl Iterator<Item = Field>,
) -> Result<Option<(Vec<Poly>, Poly)>, Stopped> {
    let poly = lifting.poly;
    if lifting.images.is_empty() {
        return Ok(Some((Vec::new(), poly.clone())));
    }
    let mignotte = factor_height_within(poly.height(), lifting.degrees);
    let mut primes = Reductions::new(fields, poly, poly.height(), |own, by| own.map(|value| value % by));
    let mut known: Vec<(Poly<u64>, Remainders)> = Vec::new();
    while let Some((field, reduced)) = primes.next_prime() {
        let Some(factors) = Lifting { poly: reduced, ..*lifting }.factors_modulo(field)? else { break };
        if known.is_empty() {
            known = factors.iter().map(|factor| (factor.clone(), Remainders::default())).collect();
        }
        for (factor, (shape, remainders)) in factors.iter().zip(&mut known) {
            if factor.is_zero() || !factor.monomials().eq(shape.monomials()) {
                return Ok(None);
            }
            remainders.include(field, factor.coefficients().copied().collect());
        }
        if !known[0].1.is_due() {
            continue;
        }
        for reconstruct in [with_small_content, |own: &Remainders| own.over_first().reconstruct()] {
            let candidate = |(shape, own): &(_, _)| Some(with_coefficients(shape, reconstruct(own)?));
            if let Some(candidates) = known.iter().map(candidate).collect::<Option<Vec<_>>>()
                && let Some(left) = divide_out(lifting, &candidates)?
            {
                return Ok(Some((candidates, left)));
            }
        }
        if known[0].1.is_past(2 * mignotte) {
            break;
        }
    }
    Ok(None)
}

/// A lifted factor is the true one over the content of its image. That content is mostly tiny, which leaves nearly
/// all the bits for the coefficients, and takes half the primes that fractions would.
fn with_small_content(known: &Remainders) -> Option<Vec<Int>> {
    /// Two random values share a larger divisor about once in 64 times, and more values hardly ever do.
    const CONTENT_BITS: u64 = 6;
    // A sixteenth of a long modulus costs few primes, and allows for any likely content.
    known.reconstruct_over(|bits| CONTENT_BITS.max(bits / 16))
}

fn with_coefficients(shape: &Poly<u64>, coefficients: Vec<Int>) -> Poly {
    Poly::collect(shape.layout, shape.monomials().cloned().zip(coefficients).collect()).primitive()
}

/// The cofactor of the `candidates`, if each specializes to its image and their powers divide the polynomial.
fn divide_out(lifting: &Lifting, candidates: &[Poly]) -> Result<Option<Poly>, Stopped> {
    let (Lifting { poly, images, budget, .. }, mut copies) = (*lifting, Vec::new());
    for (candidate, (image, multiplicity)) in candidates.iter().zip(images) {
        if !specializes_to(lifting, candidate, image)? {
            return Ok(None);
        }
        copies.extend(std::iter::repeat_n(candidate, *multiplicity as usize));
    }
    // Multiplying is faster than dividing, and no product of this degree is much larger than a dense polynomial.
    if let [first @ .., last] = &copies[..]
        && copies.iter().map(|copy| copy.degree()).sum::<u64>() == poly.degree()
    {
        let powers = Vec::from_iter(candidates.iter().zip(images).map(|(own, image)| (own, image.1)));
        let mut is_all = poly.is_product_of_high_powers(&powers, budget)?;
        if is_all.is_none() && is_dense(poly) {
            let others = Poly::product(poly.layout, first.iter().map(|&copy| (copy, 1)), budget)?;
            is_all = Some(poly.is_product(&others, last, budget)?);
        }
        if let Some(is_all) = is_all {
            return Ok(is_all.then(|| Poly::constant(poly.layout, Int::ONE)));
        }
    }
    let mut left = poly.clone();
    for copy in copies {
        let Some(quotient) = left.divide(copy, budget)? else { return Ok(None) };
        left = quotient;
    }
    Ok(Some(left))
}

/// Whether `candidate` has this irreducible `image`. The proof of irreducibility rests on the answer,
/// so the check is over the integers.
fn specializes_to(lifting: &Lifting, candidate: &Poly, image: &Univariate) -> Result<bool, Stopped> {
    let degree = candidate.degrees()[lifting.main];
    let own = image::over_integers(candidate, lifting.main, degree, lifting.point, lifting.budget)?;
    Ok(!own[own.len() - 1].is_zero() && primitive(&own) == *image)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::{dense_poly, product, sparse_poly};

    fn shape(poly: &Poly) -> Vec<(u64, u32)> {
        let Factored { powers, rest } = factor(poly, &Budget::unlimited());
        assert!(rest.is_constant() && product(powers.iter().map(|(factor, m)| (factor, *m))) == *poly);
        let mut shape: Vec<_> = powers.iter().map(|(factor, m)| (factor.degree(), *m)).collect();
        shape.sort_unstable();
        shape
    }

    #[test]
    fn a_product_has_the_factors_of_its_parts() {
        let mut rng = Rng::with_seed(10);
        for round in 0..120 {
            let variables = 1 + round % 5;
            let bits = [2, 8, 70][round % 3];
            let parts = [
                (dense_poly(&mut rng, variables, 2, bits).primitive(), 1),
                (sparse_poly(&mut rng, variables, 3, 4, bits).primitive(), 1 + round as u32 % 2),
                (sparse_poly(&mut rng, variables, 1, 2, bits).primitive(), 1 + round as u32 % 3),
            ];
            let count = |poly: &Poly| shape(poly).iter().map(|piece| piece.1).sum::<u32>();
            let product = product(parts.iter().map(|(part, m)| (part, *m)));
            assert_eq!(
                count(&product),
                parts.iter().map(|(part, m)| count(part) * m).sum::<u32>(),
                "{product:?}"
            );
        }
    }

    /// The naive twin of `factor`: lifting alone.
    fn by_lifting(poly: &Poly) -> Vec<(Poly, u32)> {
        let (mut rest, mut powers) = (poly.clone(), Vec::new());
        while !rest.is_constant() {
            split_off_factors(&mut rest, &mut powers, &Budget::unlimited()).unwrap();
        }
        powers
    }

    #[test]
    fn the_shortcuts_agree_with_lifting() {
        let mut rng = Rng::with_seed(12);
        for round in 0..60 {
            let (variables, stride) = (2 + round % 2, 1 + round as u32 % 3);
            let mut random = || match round % 5 {
                0 => dense_poly(&mut rng, variables, 1, 600),
                1 if round % 3 == 0 => sparse_poly(&mut rng, variables, 1, 4, 600),
                _ => sparse_poly(&mut rng, variables, 9 / stride, 2 + round % 2, [1, 4][round / 2 % 2]),
            };
            let (a, b) = (random(), random());
            let mut poly = if round % 20 == 0 {
                a.minus(&product([(&b, 2)]))
            } else {
                product([(&a, 1), (if round % 7 == 0 { &a } else { &b }, 1)])
            };
            if round % 5 > 0 {
                let layout = poly.layout.holding(poly.degree() * u64::from(stride));
                poly = poly.into_layout(layout);
                poly.terms.iter_mut().for_each(|term| term.0 = layout.power(&term.0, stride));
            }
            let poly = poly.over(&poly.common_monomial()).primitive();
            let (mut fast, mut naive) = (factor(&poly, &Budget::unlimited()).powers, by_lifting(&poly));
            for own in [&mut fast, &mut naive] {
                own.sort_by(|a, b| a.0.terms.cmp(&b.0.terms));
            }
            assert_eq!(fast, naive, "{poly:?}");
        }
    }

    #[test]
    fn long_coefficients_are_lifted_whatever_the_content_of_their_images() {
        let mut rng = Rng::with_seed(13);
        let [a, b] = [3, 2].map(|degree| dense_poly(&mut rng, 2, degree, 2_000).primitive());
        assert_eq!(shape(&product([(&a, 1), (&b, 2)])), [(2, 2), (3, 1)]);

        // At y = 2^40, the image has a content of 2^120.
        let of = |terms: [[u32; 2]; 3]| {
            Poly::from_exponents(2, terms.iter().map(|own| (own, Int::ONE)).collect()).unwrap()
        };
        let mut factor = of([[2, 3], [1, 4], [0, 0]]);
        factor.terms[2].1 = &Int::ONE << 200;
        let (budget, point) = (&Budget::unlimited(), &[0, 1 << 40]);
        let images = &[(primitive(&image::over_integers(&factor, 0, 2, point, budget).unwrap()), 1)];
        let poly = &product([(&factor, 1), (&a, 1)]);
        let lifting = Lifting { poly, degrees: &poly.degrees(), main: 0, point, images, budget };
        assert_eq!(lift(&lifting, &mut Field::all()), Ok(Some((vec![factor], a))));
    }

    #[test]
    fn a_low_degree_in_one_variable_allows_any_in_the_others() {
        let of = |terms: &[[u32; 2]]| {
            Poly::from_exponents(2, terms.iter().map(|own| (own, Int::ONE)).collect()).unwrap()
        };
        let (wide, linear) =
            (of(&[[9000, 1], [7, 1], [3, 0], [0, 0]]), of(&[[1, 1], [0, 1], [2, 0], [0, 0]]));
        // The first is a multiple of x + 1.
        assert_eq!(shape(&product([(&wide, 1), (&linear, 1)])), [(1, 1), (2, 1), (9000, 1)]);
    }

    #[test]
    fn a_content_is_factored_by_itself() {
        let layout = crate::poly::Layout::new(5, 10);
        let difference = |(a, b)| Poly::variable(layout, a).minus(&Poly::variable(layout, b));
        let differences = Vec::from_iter((0..5).flat_map(|b| (0..b).map(move |a| (a, b))).map(difference));
        let vandermonde = product(differences.iter().map(|own| (own, 1)));
        assert_eq!(without_content(&vandermonde, &Budget::unlimited()).unwrap().unwrap()[0].len(), 24);
        assert_eq!(shape(&vandermonde), [(1, 1); 10]);
    }

    #[test]
    fn x_to_the_n_minus_one_has_a_factor_for_each_divisor() {
        for n in [1, 2, 12, 59, 60, 105, 180] {
            let mut coefficients = vec![Int::ZERO; n + 1];
            (coefficients[0], coefficients[n]) = ((-1).into(), Int::ONE);
            let poly = Poly::univariate(crate::poly::Layout::new(1, 0), 0, &coefficients);
            assert_eq!(shape(&poly).len(), (1..=n).filter(|divisor| n % divisor == 0).count(), "n = {n}");
        }
    }

    #[test]
    fn a_content_that_exists_only_modulo_the_first_prime_does_not_stop_the_proof() {
        let prime = Int::from(Field::all().next().unwrap().prime);
        let layout = crate::poly::Layout::new(2, 2);
        let monomials = [[1, 1], [1, 0], [0, 1], [0, 0]].map(|[x, y]| layout.pack([(0, x), (1, y)]));
        let shares_a_root = [Int::ONE, Int::ONE, Int::ONE, &prime + &Int::ONE];
        let loses_its_degree = [prime.clone(), Int::ONE, prime, 2.into()];
        for coefficients in [shares_a_root, loses_its_degree] {
            let poly = Poly::collect(layout, monomials.iter().cloned().zip(coefficients).collect());
            assert_eq!(shape(&poly), [(2, 1)]);
        }
    }

    #[test]
    fn an_empty_budget_leaves_an_exact_unproved_remainder() {
        let poly = dense_poly(&mut Rng::with_seed(11), 2, 4, 8).primitive();
        let Factored { powers, rest } = factor(&poly, &Budget::unlimited().with_work(0));
        assert!(powers.is_empty() && rest == poly);
    }
}
