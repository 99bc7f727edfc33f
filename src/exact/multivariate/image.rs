//! Images of a polynomial with most of its variables replaced by numbers, and what they prove.

use fastrand::Rng;

use super::bivariate::{self, Grid};
use crate::budget::{Budget, Stopped};
use crate::exact::prime::evaluate::{TABULATED_POWERS, term_values};
use crate::exact::prime::field::Field;
use crate::number::Int;
use crate::poly::Poly;
use crate::poly::univariate::{Univariate, trimmed};

/// Entries of a dense grid or matrix: 256 MiB.
const LARGEST_GRID: usize = 1 << 25;
/// Bits in the value of a monomial. One product of such numbers takes about a second.
const LARGEST_VALUE: u64 = 1 << 24;
/// The test for repeated factors is quadratic in the degree, and above this one would
/// take longer than the recovery itself.
const LARGEST_TESTED_DEGREE: u64 = 256;

pub(super) fn check_grid(rows: usize, columns: usize) -> Result<(), Stopped> {
    if rows.saturating_mul(columns) > LARGEST_GRID { Err(Stopped::Limit) } else { Ok(()) }
}

/// `poly` as a polynomial in `main`, with the other variables at `point`. The top entry may be zero.
pub(super) fn over_integers(
    poly: &Poly,
    main: usize,
    degree: u32,
    point: &[i64],
    budget: &Budget,
) -> Result<Univariate, Stopped> {
    let largest = point.iter().map(|&value| Int::from(value).bits()).max().unwrap_or(0);
    let bits = poly.degree().saturating_mul(largest);
    if bits > LARGEST_VALUE {
        return Err(Stopped::Limit);
    }
    budget.spend(poly.len() * (bits as usize / 64 + 4).pow(2))?;
    let row = |&base: &i64| {
        std::iter::successors(Some(Int::ONE), |power| Some(power * &base.into()))
            .take(TABULATED_POWERS.min(poly.len()).min(poly.degree() as usize + 1))
            .collect()
    };
    let powers: Vec<Vec<Int>> = point.iter().map(row).collect();
    let times = |value: Int, (variable, exponent): (usize, u32)| match powers[variable].get(exponent as usize)
    {
        Some(power) => value * power,
        None => value * &Int::from(point[variable]).pow(exponent),
    };
    let mut image = vec![Int::ZERO; degree as usize + 1];
    for (monomial, coefficient) in &poly.terms {
        let others = poly.layout.powers(monomial).filter(|&(variable, _)| variable != main);
        image[poly.layout.exponent(monomial, main) as usize] += &others.fold(coefficient.clone(), times);
    }
    Ok(image)
}

/// Each term's value at a random point.
fn random_term_values(field: Field, poly: &Poly, seed: u64) -> Vec<u64> {
    term_values(field, poly, &field.random_point(poly.layout.variables(), &mut Rng::with_seed(seed)))
}

/// Whether every factor of `poly`, which no variable divides, is proved to contain `main`.
///
/// A factor in another variable alone would divide every row of the image in the two,
/// as long as that image keeps its degree. An unlucky prime or point shows a false content, so each
/// `attempt` takes another.
pub(super) fn has_no_content(
    poly: &Poly,
    main: usize,
    attempt: u32,
    budget: &Budget,
) -> Result<bool, Stopped> {
    let layout = poly.layout;
    let mut powers: Vec<u32> = poly.monomials().map(|monomial| layout.exponent(monomial, main)).collect();
    powers.sort_unstable();
    // The content divides each coefficient in `main`, so a coefficient of one term leaves no room for any.
    if powers.chunk_by(|a, b| a == b).any(|coefficient| coefficient.len() == 1) {
        return Ok(true);
    }
    let (field, degrees) = (Field::all().nth(attempt as usize).ok_or(Stopped::Limit)?, poly.degrees());
    let values = random_term_values(field, poly, u64::from(attempt) + 1);
    for other in (0..degrees.len()).filter(|&other| other != main && degrees[other] > 0) {
        let (rows, columns) = (degrees[main] as usize + 1, degrees[other] as usize + 1);
        check_grid(rows.max(columns), columns)?;
        budget.spend(poly.len() + rows * columns * columns)?;
        let mut grid: Grid = vec![vec![0; columns]; rows];
        for (monomial, &value) in poly.monomials().zip(&values) {
            let entry = &mut grid[layout.exponent(monomial, main) as usize]
                [layout.exponent(monomial, other) as usize];
            *entry = field.add(*entry, value);
        }
        if grid.iter().all(|row| row[columns - 1] == 0) || bivariate::content(field, &grid, budget)?.len() > 1
        {
            return Ok(false);
        }
    }
    Ok(true)
}

/// Whether the product of distinct `factors` looks square-free. Only a hint, by which
/// recovery decides whether to split them further.
pub(crate) fn are_square_free_and_coprime(factors: &[&Poly]) -> bool {
    let degree = || factors.iter().map(|factor| factor.degree()).sum::<u64>();
    if factors.iter().all(|factor| factor.degree() <= 1) || degree() > LARGEST_TESTED_DEGREE {
        return true;
    }
    let field = Field::all().next().expect("there are primes");
    let mut products = vec![vec![1]; factors[0].layout.variables()];
    for factor in factors {
        let values = random_term_values(field, factor, 1);
        for (variable, &degree) in factor.degrees().iter().enumerate().filter(|(_, degree)| **degree > 0) {
            // The variable is scaled by its coordinate of the point, which keeps degrees and common factors.
            let powers =
                factor.monomials().map(|monomial| factor.layout.exponent(monomial, variable) as usize);
            let image = field.sums_by_place(degree as usize + 1, powers, &values);
            products[variable] = field.product(&products[variable], &trimmed(image));
        }
    }
    products.iter().all(|product| field.is_square_free(product))
}
