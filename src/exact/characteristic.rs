//! The characteristic polynomial of a matrix, from Hessenberg forms modulo primes.

use rayon::prelude::*;

use super::prime::chinese_remainders::Remainders;
use super::prime::field::Field;
use super::prime::residues::Residues;
use crate::budget::{Budget, Stopped};
use crate::number::{Fraction, Int, WideFloat};
use crate::poly::{PowerBasis, univariate};

/// From this order on, a prime takes longer than a thread takes to start.
const PARALLEL_ORDER: usize = 40;

/// `det(xI - A)`. The entries of A, row by row, and the coefficients, from the constant term up, both come as one
/// list for each power in the `basis`.
pub(crate) fn characteristic(
    entries: &[Vec<Fraction>],
    basis: &PowerBasis,
    budget: &Budget,
) -> Result<Vec<Vec<Fraction>>, Stopped> {
    // A matrix and its transpose have one polynomial, but denominators are often shared along only one of them.
    let (rows, columns) =
        (IntegerRows::new(entries, false, budget)?, IntegerRows::new(entries, true, budget)?);
    let matrix = if columns.bits() < rows.bits() { columns } else { rows };
    let (order, degree) = (matrix.scales.len(), basis.degree());
    // The determinant has up to this degree in θ, and each step of its reduction can lengthen the coefficients.
    let reductions = order * (degree - 1);
    let bits = matrix.bits() + reductions as f64 * (univariate::height(basis.minimal()) + 2) as f64;
    let count = (bits + 2.0) as usize / Field::LEAST_BITS + 1;
    let points = if basis.is_gaussian() { degree } else { reductions + 1 };
    let of_prime = order * order * (points * (order + degree + points) + degree * matrix.words());
    budget.spend(count.saturating_mul(of_prime + 4 * order * degree * count))?;

    let scale = matrix.scales.iter().fold(Int::ONE, |all, each| all * each);
    let is_usable = |field: &Field| field.of(&scale) != 0 && (!basis.is_gaussian() || field.prime % 4 == 1);
    let fields: Vec<Field> = Field::all().filter(is_usable).take(count).collect();
    let image = |&field: &Field| matrix.image(field, basis, budget);
    let images: Result<Vec<_>, _> = match order >= PARALLEL_ORDER {
        true => fields.par_iter().map(image).collect(),
        false => fields.iter().map(image).collect(),
    };
    let mut known = Remainders::default();
    for (field, image) in fields.into_iter().zip(images?) {
        known.include(field, field.scale(&image, field.of(&scale)));
    }
    let fraction =
        |whole: &Int| budget.poll().map(|()| Fraction::new(whole.clone(), scale.clone()).reduced());
    let mut coefficients = known.integers().map(|whole| fraction(&whole));
    (0..degree).map(|_| coefficients.by_ref().take(order + 1).collect()).collect()
}

/// A matrix whose rows are integers, each row over its own denominator.
struct IntegerRows {
    /// For each power in the basis, the numerators row by row.
    parts: Vec<Vec<Int>>,
    scales: Vec<Int>,
}

impl IntegerRows {
    fn new(entries: &[Vec<Fraction>], is_transposed: bool, budget: &Budget) -> Result<Self, Stopped> {
        let order = entries[0].len().isqrt();
        let mut matrix = Self { parts: vec![Vec::new(); entries.len()], scales: Vec::new() };
        for row in 0..order {
            let places = (0..order).map(|at| if is_transposed { at * order + row } else { row * order + at });
            let mut scale = Int::ONE;
            for entry in entries.iter().flat_map(|part| places.clone().map(|place| &part[place])) {
                budget
                    .spend((scale.bits() as usize / 32 + 1) * (entry.denominator.bits() as usize / 32 + 1))?;
                scale = scale.lcm(&entry.denominator);
            }
            for (whole, part) in matrix.parts.iter_mut().zip(entries) {
                let numerator = |entry: &Fraction| &scale / &entry.denominator * &entry.numerator;
                whole.extend(places.clone().map(|place| numerator(&part[place])));
            }
            matrix.scales.push(scale);
        }
        Ok(matrix)
    }

    fn words(&self) -> usize {
        self.parts.iter().map(|part| univariate::height(part)).max().unwrap_or(0) as usize / 32 + 1
    }

    /// Hadamard's bound on the polynomial times all the scales, with x and θ on the unit circle.
    fn bits(&self) -> f64 {
        let order = self.scales.len();
        let of_row = |(row, scale): (usize, &Int)| {
            let norm = |part: &Vec<Int>| {
                let squares = part[row * order..][..order].iter().map(|each| WideFloat::from(each).pow(2));
                squares.sum::<WideFloat>().sqrt()
            };
            (self.parts.iter().map(norm).sum::<WideFloat>() + WideFloat::from(scale)).log2()
        };
        self.scales.iter().enumerate().map(of_row).sum()
    }

    /// The parts of the polynomial, one after another. They are interpolated from values of θ.
    fn image(&self, field: Field, basis: &PowerBasis, budget: &Budget) -> Result<Vec<u64>, Stopped> {
        let order = self.scales.len();
        let inverses: Vec<u64> = self.scales.iter().map(|scale| field.inverse(field.of(scale))).collect();
        let residues = |part: &Vec<Int>| -> Vec<u64> {
            part.iter()
                .enumerate()
                .map(|(at, each)| field.mul(field.of(each), inverses[at / order]))
                .collect()
        };
        let parts: Vec<Vec<u64>> = self.parts.iter().map(residues).collect();
        let at = |point: u64| {
            let entry = |place: usize| field.value(parts.iter().map(|part| part[place]), point);
            let rows = (0..order).map(|row| (row * order..).take(order).map(entry).collect());
            Ok(of_hessenberg(field, &hessenberg(field, rows.collect(), budget)?))
        };
        // If -1 has square roots modulo the prime, θ takes those two values, and nothing is left to reduce.
        if basis.is_gaussian() {
            let mut fourth_roots = (2u64..).map(|base| field.pow(base, field.prime / 4));
            let unit = fourth_roots
                .find(|&root| field.mul(root, root) != 1)
                .expect("half of all residues are not squares");
            let (plus, minus, half) = (at(unit)?, at(field.prime - unit)?, field.prime.div_ceil(2));
            let real = plus.iter().zip(&minus).map(|(&a, &b)| field.add(a, b));
            let imaginary = plus.iter().zip(&minus).map(|(&a, &b)| field.mul(field.sub(b, a), unit));
            return Ok(real.chain(imaginary).map(|twice| field.mul(twice, half)).collect());
        }
        let values = (0..=(order * (basis.degree() - 1)) as u64).map(at).collect::<Result<Vec<_>, _>>()?;
        let (minimal, mut image) = (field.image(basis.minimal()), vec![0; basis.degree() * (order + 1)]);
        for power in 0..=order {
            budget.poll()?;
            let in_theta = field.interpolated(values.iter().map(|poly| poly[power]).collect());
            for (part, value) in field.remainder(&in_theta, &minimal).into_iter().enumerate() {
                image[part * (order + 1) + power] = value;
            }
        }
        Ok(image)
    }
}

/// A similar matrix that has only zeros below its subdiagonal, by Gaussian elimination.
fn hessenberg(field: Field, mut rows: Vec<Vec<u64>>, budget: &Budget) -> Result<Vec<Vec<u64>>, Stopped> {
    for next in 1..rows.len() {
        budget.poll()?;
        let column = next - 1;
        let Some(pivot) = (next..rows.len()).find(|&row| rows[row][column] != 0) else { continue };
        rows.swap(next, pivot);
        rows.iter_mut().for_each(|row| row.swap(next, pivot));
        let (upper, lower) = rows.split_at_mut(next + 1);
        let (source, inverse) = (&upper[next][column..], field.inverse(upper[next][column]));
        let factors: Vec<u64> = lower.iter().map(|row| field.mul(row[column], inverse)).collect();
        for (row, &factor) in lower.iter_mut().zip(&factors).filter(|(_, factor)| **factor != 0) {
            field.subtract_multiple(&mut row[column..], factor, source);
        }
        for row in &mut rows {
            row[next] = field.add(row[next], field.dot(&factors, &row[next + 1..]));
        }
    }
    Ok(rows)
}

/// The characteristic polynomial of a Hessenberg matrix. Each leading minor is expanded along its last column.
fn of_hessenberg(field: Field, rows: &[Vec<u64>]) -> Residues {
    let mut minors = vec![vec![1]];
    for last in 0..rows.len() {
        let (mut next, mut chain) = ([&[0], &minors[last][..]].concat(), 1);
        for row in (0..=last).rev() {
            field.subtract_multiple(&mut next, field.mul(chain, rows[row][last]), &minors[row]);
            chain = field.mul(chain, rows[row][row.saturating_sub(1)]);
        }
        minors.push(next);
    }
    minors.swap_remove(rows.len())
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::poly::Element;
    use crate::testing::random_int;

    /// Faddeev and LeVerrier's recurrence on traces, from the constant term up.
    fn by_traces(entries: &[Element], minimal: &[Int]) -> Vec<Element> {
        let order = entries.len().isqrt();
        let (mut power, mut found) =
            (vec![Element::ZERO; entries.len()], vec![Element::new(vec![Int::ONE], Int::ONE)]);
        for step in 1..=order {
            (0..order)
                .for_each(|at| power[at * (order + 1)] = power[at * (order + 1)].plus(&found[step - 1]));
            let entry = |at: usize| {
                let term =
                    |k: usize| entries[at / order * order + k].times(&power[k * order + at % order], minimal);
                (0..order).map(term).fold(Element::ZERO, |sum, each| sum.plus(&each)).in_lowest_terms()
            };
            power = (0..entries.len()).map(entry).collect();
            let trace = (0..order).fold(Element::ZERO, |sum, at| sum.plus(&power[at * (order + 1)]));
            found.push(trace.scaled(&Fraction::new((-1).into(), step.into())));
        }
        found.into_iter().rev().collect()
    }

    #[test]
    fn primes_agree_with_traces_over_three_fields() {
        let cubic = PowerBasis::Shared([-70, 3, 0, 1].map(Int::from).into());
        let mut rng = fastrand::Rng::with_seed(27);
        for round in 0..60 {
            let (basis, order) =
                ([&PowerBasis::RATIONAL, &PowerBasis::GAUSSIAN, &cubic][round % 3], rng.usize(1..6));
            let mut entry = |_| match rng.bool() && round % 2 == 0 {
                true => Element::ZERO,
                false => {
                    let numerator =
                        (0..basis.degree()).map(|_| random_int(&mut rng, 3 + 2 * round as u64)).collect();
                    Element::new(numerator, rng.i32(1..7).into())
                }
            };
            let entries: Vec<Element> = (0..order * order).map(&mut entry).collect();
            let parts = |numbers: &[Element]| -> Vec<Vec<Fraction>> {
                let part = |power| {
                    numbers.iter().map(move |each| each.fractions().nth(power).unwrap_or(Fraction::ZERO))
                };
                (0..basis.degree()).map(|power| part(power).collect()).collect()
            };
            let found = characteristic(&parts(&entries), basis, &Budget::unlimited());
            assert_eq!(found, Ok(parts(&by_traces(&entries, basis.minimal()))), "round {round}");
        }
    }
}
