//! Changes of variables that take monomials to monomials, and lower the degrees.
//!
//! A *unimodular* change is invertible, so it keeps factors irreducible: `x^n - y^n` is `t^n - 1` in `t = x/y`.
//! A *deflation* puts `t` for `x^k`, which keeps greatest common divisors, and leaves factors that may split further.
//! Both hold up to a monomial factor, which is dropped.

use super::prime::field::Field;
use crate::budget::{Budget, Stopped};
use crate::lattice::lll;
use crate::limits;
use crate::poly::{Layout, Monomial, Poly};

/// A change pays if the box of the exponents shrinks by this many bits.
const LEAST_GAIN: f64 = 2.0;
/// Below this total degree, the search for a change takes as long as it saves.
const LEAST_DEGREE: u64 = 16;
/// The reduction takes about the fourth power of the number of variables.
const MOST_VARIABLES: usize = 40;
/// A unimodular change is found from so many terms and two more for each variable, and then measured on all.
const SAMPLED_TERMS: usize = 24;
/// The exponents are scaled up against the identity block by this many bits at a time, so that each reduction
/// fits in doubles.
const STAGE_BITS: u32 = 12;
const STAGES: usize = 4;

/// The new exponents are `forward` times the old ones, divided by `strides`. The old are `back` times the new.
pub(super) struct Substitution {
    forward: Vec<Vec<i64>>,
    strides: Vec<i64>,
    back: Vec<Vec<i64>>,
    /// Of the polynomials in the old variables.
    layout: Layout,
}

fn exponents(layout: Layout, monomial: &Monomial) -> Vec<i64> {
    (0..layout.variables()).map(|variable| layout.exponent(monomial, variable).into()).collect()
}

fn identity(size: usize) -> Vec<Vec<i64>> {
    (0..size).map(|row| lll::unit_row(row, size).collect()).collect()
}

/// The logarithm of the number of monomials within the degrees of all `polys`.
fn volume<'a>(polys: impl Iterator<Item = &'a Poly>) -> f64 {
    let widest = polys.map(Poly::degrees).reduce(|a, b| a.iter().zip(b).map(|(a, b)| b.max(*a)).collect());
    widest.unwrap_or_default().iter().map(|&degree| (f64::from(degree) + 1.0).log2()).sum()
}

/// `poly` with its exponents multiplied by `matrix` and divided by `strides`, counted from their least.
/// Its leading coefficient is positive. `None` if an exponent is past the limit.
fn mapped(poly: &Poly, matrix: &[Vec<i64>], strides: &[i64]) -> Option<Poly> {
    let image = |monomial: &Monomial, row: &Vec<i64>| -> i128 {
        poly.layout
            .powers(monomial)
            .map(|(variable, power)| i128::from(row[variable]) * i128::from(power))
            .sum()
    };
    let images =
        Vec::from_iter(poly.monomials().flat_map(|monomial| matrix.iter().map(|row| image(monomial, row))));
    let size = matrix.len();
    let least: Vec<i128> =
        (0..size).map(|at| images[at..].iter().step_by(size).copied().min()).collect::<Option<_>>()?;
    let lowered = |(at, own): (usize, &i128)| {
        let own = u64::try_from(own - least[at % size]).ok()? / strides[at % size] as u64;
        (own <= limits::EXPONENT).then_some(own as u32)
    };
    let powers: Vec<u32> = images.iter().enumerate().map(lowered).collect::<Option<_>>()?;
    let degree = powers.chunks(size).map(|own| own.iter().copied().map(u64::from).sum()).max()?;
    let layout = Layout::new(size, degree);
    let monomials = powers.chunks(size).map(|own| layout.pack(own.iter().copied().enumerate()));
    let mut image = Poly::collect(layout, monomials.zip(poly.coefficients().cloned()).collect());
    if image.leading_coefficient().is_negative() {
        image.terms.iter_mut().for_each(|term| term.1.negate());
    }
    Some(image)
}

impl Substitution {
    /// A change that shortens the differences of the exponents, by lattice reduction, and `polys` in the new variables.
    /// `polys` share a layout, and no variable divides any. `None` if little is gained.
    pub(super) fn unimodular(polys: &[&Poly], budget: &Budget) -> Result<Option<(Self, Vec<Poly>)>, Stopped> {
        let (layout, size) = (polys[0].layout, polys[0].layout.variables());
        if !(2..=MOST_VARIABLES).contains(&size) || polys.iter().all(|own| own.degree() < LEAST_DEGREE) {
            return Ok(None);
        }
        let mut columns = vec![Vec::new(); size];
        for poly in polys {
            let last = exponents(layout, &poly.terms[poly.len() - 1].0);
            let mut rng = fastrand::Rng::with_seed(0);
            let count = poly.len().min(SAMPLED_TERMS + 2 * size);
            for at in (0..count).map(|at| if count < poly.len() { rng.usize(..poly.len()) } else { at }) {
                let own = exponents(layout, &poly.terms[at].0);
                (0..size).for_each(|variable| columns[variable].push(own[variable] - last[variable]));
            }
        }
        let forward = reducing(&columns, budget)?;
        let is_moved = |row: &Vec<i64>| row.iter().filter(|&&entry| entry != 0).count() > 1;
        if !forward.iter().any(is_moved) {
            return Ok(None);
        }
        budget.spend(polys.iter().map(|own| own.len() * size * size).sum())?;
        let change = Self { back: Vec::new(), forward, strides: vec![1; size], layout };
        Ok(change.applied(polys).and_then(|(change, images)| {
            let used = Vec::from_iter(images.iter().flat_map(Poly::variables));
            Some((Self { back: inverse(&change.forward, &used)?, ..change }, images))
        }))
    }

    /// Divides the exponents of each variable by their GCD, its stride. Takes and returns what `unimodular` does.
    pub(super) fn deflation(polys: &[&Poly]) -> Option<(Self, Vec<Poly>)> {
        let (layout, size) = (polys[0].layout, polys[0].layout.variables());
        if size > MOST_VARIABLES || polys.iter().all(|poly| poly.degree() < LEAST_DEGREE) {
            return None;
        }
        let stride = |variable: usize| {
            let mut common = 0;
            for monomial in polys.iter().flat_map(|poly| poly.monomials()) {
                common = num_integer::gcd(common, layout.exponent(monomial, variable));
                if common == 1 {
                    break;
                }
            }
            i64::from(common.max(1))
        };
        let strides: Vec<i64> = (0..size).map(stride).collect();
        if strides.iter().all(|&stride| stride == 1) {
            return None;
        }
        let mut back = identity(size);
        (0..size).for_each(|at| back[at][at] = strides[at]);
        Self { forward: identity(size), strides, back, layout }.applied(polys)
    }

    /// `None` unless the change pays.
    fn applied(self, polys: &[&Poly]) -> Option<(Self, Vec<Poly>)> {
        let images: Vec<Poly> =
            polys.iter().map(|own| mapped(own, &self.forward, &self.strides)).collect::<Option<_>>()?;
        (volume(images.iter()) + LEAST_GAIN <= volume(polys.iter().copied())).then_some((self, images))
    }

    /// A factor of one of the new polynomials, in the old variables.
    pub(super) fn restored(&self, factor: &Poly) -> Poly {
        let image = mapped(factor, &self.back, &vec![1; self.back.len()]);
        image.expect("it divides a polynomial within the limit").into_layout(self.layout)
    }
}

/// A unimodular matrix whose rows combine `columns` into short ones, and into zero where they can.
fn reducing(columns: &[Vec<i64>], budget: &Budget) -> Result<Vec<Vec<i64>>, Stopped> {
    let (size, length) = (columns.len(), columns[0].len());
    let mut rows =
        Vec::from_iter(columns.iter().zip(identity(size)).map(|(own, unit)| [&own[..], &unit].concat()));
    let multiples = |rows: &[Vec<i64>]| Vec::from_iter(rows.iter().map(|row| row[length..].to_vec()));
    for _ in 0..STAGES {
        let before = multiples(&rows);
        let weighted = rows.iter_mut().flat_map(|row| &mut row[..length]);
        weighted.for_each(|entry| *entry = entry.saturating_mul(1 << STAGE_BITS));
        if lll::reduce(&mut rows, budget).is_err() {
            return budget.poll().map(|()| before);
        }
        if multiples(&rows) == before {
            break;
        }
    }
    Ok(multiples(&rows))
}

/// The inverse of a unimodular matrix, found modulo a prime. `None` if an entry in the `used`
/// columns is too large for the prime.
fn inverse(matrix: &[Vec<i64>], used: &[usize]) -> Option<Vec<Vec<i64>>> {
    let (field, size) = (Field::all().next()?, matrix.len());
    let residues = |(row, unit): (&Vec<i64>, Vec<i64>)| {
        row.iter().chain(&unit).map(|&own| field.of(&own.into())).collect()
    };
    let mut rows: Vec<Vec<u64>> = matrix.iter().zip(identity(size)).map(residues).collect();
    for at in 0..size {
        let pivot = (at..size).find(|&row| rows[row][at] != 0)?;
        rows.swap(at, pivot);
        let unit = field.scale(&rows[at], field.inverse(rows[at][at]));
        for row in &mut rows {
            let factor = row[at];
            field.subtract_multiple(row, factor, &unit);
        }
        rows[at] = unit;
    }
    let centered = |&own: &u64| own as i64 - if own > field.prime / 2 { field.prime as i64 } else { 0 };
    let inverse = Vec::from_iter(rows.iter().map(|row| Vec::from_iter(row[size..].iter().map(centered))));
    let entry = |row: usize, column: usize| {
        (0..size).map(|at| i128::from(matrix[row][at]) * i128::from(inverse[at][column])).sum::<i128>()
    };
    used.iter()
        .all(|&column| (0..size).all(|row| entry(row, column) == (row == column).into()))
        .then_some(inverse)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::{sparse_poly, times};

    #[test]
    fn a_unimodular_change_drops_variables_and_is_undone() {
        let (mut rng, budget) = (fastrand::Rng::with_seed(1), &Budget::unlimited());
        for variables in 3..9 {
            let [a, b] = [0; 2].map(|_| sparse_poly(&mut rng, variables, 200, 2, 20));
            let product = times(&a, &b).primitive();
            let product = product.without_monomial_factor();
            let (change, images) = Substitution::unimodular(&[&product], budget).unwrap().unwrap();
            assert_eq!(images[0].variables().len(), 2);
            assert_eq!(change.restored(&images[0]), product);
        }
    }
}
