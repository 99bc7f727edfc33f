//! Factors in `x` and `y` modulo a prime, from their values at one `y`.

use crate::budget::{Budget, Stopped};
use crate::exact::prime::field::Field;
use crate::exact::prime::hensel::{self, Series};
use crate::exact::prime::residues::Residues;
use crate::poly::univariate::trimmed;

/// For each power of `x`, the coefficients of the powers of `y`. All rows have one length.
pub(super) type Grid = Vec<Vec<u64>>;

/// A factor at the base value of `y`.
pub(super) struct Seed {
    pub(super) image: Residues,
    pub(super) multiplicity: u32,
}

/// The matrices of the Taylor shift, which expands polynomials in `y` around the base value, and of its inverse.
pub(super) struct Shift {
    forward: Grid,
    back: Grid,
}

impl Shift {
    pub(super) fn new(field: Field, base: u64, length: usize, budget: &Budget) -> Result<Self, Stopped> {
        let matrix = |by: u64| -> Result<Grid, Stopped> {
            let (mut rows, mut power) = (vec![vec![0; length]; length], vec![1]);
            for column in 0..length {
                budget.poll()?;
                rows.iter_mut().zip(&power).for_each(|(row, &entry)| row[column] = entry);
                power = field.product(&power, &[by, 1]);
            }
            Ok(rows)
        };
        Ok(Self { forward: matrix(base)?, back: matrix(field.sub(0, base))? })
    }
}

/// `poly` with each row multiplied by the upper triangular `matrix` of a `Shift`.
fn apply(field: Field, matrix: &Grid, poly: &Grid, budget: &Budget) -> Result<Grid, Stopped> {
    let mut shifted = Vec::with_capacity(poly.len());
    for row in poly {
        budget.poll()?;
        shifted.push(
            matrix.iter().enumerate().map(|(i, own)| field.dot(&own[i..], row.iter().skip(i))).collect(),
        );
    }
    Ok(shifted)
}

/// The factors of `poly` that equal the `seeds` at the base value of `y`, without content in `y`.
/// `None` if there are no such factors.
pub(super) fn lift(
    field: Field,
    poly: &Grid,
    seeds: &[Seed],
    shift: &Shift,
    budget: &Budget,
) -> Result<Option<Vec<Grid>>, Stopped> {
    let length = poly[0].len();
    budget.spend(3 * poly.len() * length * length)?;
    let shifted = apply(field, &shift.forward, poly, budget)?;
    let lead = trimmed(shifted[shifted.len() - 1].clone());
    if lead.first().is_none_or(|&constant| constant == 0) {
        return Ok(None);
    }
    // One digit more than any factor has, to see that the series ends.
    let mut target = divide_by_series(field, &shifted, &lead, length + 1, budget)?;

    let mut factors = vec![Grid::new(); seeds.len()];
    let highest = seeds.iter().map(|seed| seed.multiplicity).max().unwrap_or(0);
    for multiplicity in 1..=highest {
        let chosen: Vec<usize> =
            (0..seeds.len()).filter(|&i| seeds[i].multiplicity == multiplicity).collect();
        if !chosen.is_empty() {
            let mut images: Vec<Residues> = chosen.iter().map(|&i| field.monic(&seeds[i].image)).collect();
            let others = images.iter().fold(target[0].clone(), |rest, image| field.quotient(&rest, image));
            images.extend((others.len() > 1).then_some(others));
            let Some(series) = hensel::lift(field, &target, &images, budget)? else {
                return Ok(None);
            };
            for (&i, series) in chosen.iter().zip(&series) {
                let Some(factor) = to_polynomial(field, series, &lead, &seeds[i].image, budget)? else {
                    return Ok(None);
                };
                factors[i] = apply(field, &shift.back, &factor, budget)?;
            }
        }
        // A factor of multiplicity m is a simple factor of the (m-1)th derivative.
        let inverse_degree = field.inverse(target[0].len() as u64 - 1);
        target = target.iter().map(|digit| field.scale(&field.derivative(digit), inverse_degree)).collect();
    }
    Ok(Some(factors))
}

/// The first `digits` powers of `y` in `poly / lead`.
fn divide_by_series(
    field: Field,
    poly: &Grid,
    lead: &[u64],
    digits: usize,
    budget: &Budget,
) -> Result<Series, Stopped> {
    let inverse = field.inverse(lead[0]);
    let mut series = vec![Vec::with_capacity(poly.len()); digits];
    for row in poly {
        budget.poll()?;
        let mut quotient = Vec::with_capacity(digits);
        for (power, digit) in series.iter_mut().enumerate() {
            let known = field.product_coefficient(&quotient, lead, power);
            quotient.push(field.mul(field.sub(row.get(power).copied().unwrap_or(0), known), inverse));
            digit.push(quotient[power]);
        }
    }
    Ok(series)
}

/// Clears the denominators of a monic factor, and scales it to start at `image`.
/// `None` if the series does not end, and so is no polynomial factor.
fn to_polynomial(
    field: Field,
    series: &Series,
    lead: &[u64],
    image: &[u64],
    budget: &Budget,
) -> Result<Option<Grid>, Stopped> {
    let mut rows = Grid::with_capacity(image.len());
    for power in 0..image.len() {
        budget.poll()?;
        let row: Vec<u64> = series.iter().map(|digit| digit.get(power).copied().unwrap_or(0)).collect();
        let row = trimmed((0..row.len()).map(|k| field.product_coefficient(&row, lead, k)).collect());
        if row.len() == series.len() {
            return Ok(None);
        }
        rows.push(row);
    }
    let content = content(field, &rows, budget)?;
    let scale = field.mul(field.mul(image[image.len() - 1], content[0]), field.inverse(lead[0]));
    for row in &mut rows {
        budget.poll()?;
        *row = field.scale(&field.quotient(row, &content), scale);
    }
    Ok(Some(rows))
}

/// The monic gcd of the rows.
pub(super) fn content(field: Field, rows: &Grid, budget: &Budget) -> Result<Residues, Stopped> {
    let mut content = Vec::new();
    for row in rows.iter().rev() {
        if content.len() == 1 {
            break;
        }
        budget.poll()?;
        content = field.gcd(&trimmed(row.clone()), &content);
    }
    Ok(content)
}

#[cfg(test)]
mod tests {
    use std::time::{Duration, Instant};

    use super::*;

    /// The shift alone takes four billion products.
    #[test]
    fn a_timeout_interrupts_the_lift_of_a_large_grid() {
        let (field, length) = (Field::all().next().unwrap(), 1000);
        let grid = vec![vec![1; length]; 8000];
        let shift = Shift::new(field, 3, length, &Budget::unlimited()).unwrap();
        let (start, budget) = (Instant::now(), Budget::new(Some(Duration::from_millis(20)), None));
        let seeds = [Seed { image: vec![1, 1], multiplicity: 1 }];
        assert_eq!(lift(field, &grid, &seeds, &shift, &budget), Err(Stopped::Timeout));
        assert!(start.elapsed() < Duration::from_secs(10));
    }
}
