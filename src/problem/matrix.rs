//! A square matrix, and the polynomials that it stands for.

use std::f64::consts::LOG2_10;

use nalgebra::DMatrix;
use num_complex::Complex64;

use super::uncertainty::{UncertainList, measure_list};
use crate::budget::{Budget, Stopped};
use crate::error::{Error, Result};
use crate::exact::characteristic;
use crate::limits;
use crate::number::{ComplexFraction, Fraction, Literal, Number, Spread, WideFloat};
use crate::poly::{FieldPoly, Layout, Poly, PowerBasis};
use crate::priors::DUST_DEPTH;

/// The errors of a transfer function are estimated from this many perturbed systems. One might miss a term by luck.
const PERTURBED_SYSTEMS: usize = 3;

/// A square matrix with the digits that its entries were written with.
#[derive(Clone, Debug)]
pub(crate) struct Matrix {
    pub(crate) order: usize,
    basis: PowerBasis,
    /// For each power in the basis, the entries row by row.
    parts: Vec<Vec<Literal>>,
}

impl Matrix {
    /// Refuses any `shape` but a square one within the limit. Returns the order.
    pub(crate) fn order_of(shape: &[usize]) -> Result<usize> {
        let found = match *shape {
            [.., 0] => "an empty one".into(),
            [] | [1] => return Ok(1),
            [rows, columns] if rows == columns && rows <= limits::MATRIX_ORDER => return Ok(rows),
            [rows, columns] if rows == columns => return Err(Error::limit("this matrix", "order 1,000")),
            [length] => format!("one row of {length} entries"),
            [rows, columns] => format!("one of {rows} by {columns}"),
            _ => format!("an array of {} dimensions", shape.len()),
        };
        Err(Error::input(format!("expected a square matrix, and found {found}"))
            .help("write as many rows as columns, as in [[2, 1], [1, 2]] or [2 1; 1 2]"))
    }

    /// From the coordinates of each entry in `basis`, row by row. Missing coordinates are zero.
    pub(crate) fn new(basis: &PowerBasis, entries: &[impl AsRef<[Literal]>]) -> Self {
        let part = |part: usize| {
            entries.iter().map(|entry| entry.as_ref().get(part).cloned().unwrap_or_default()).collect()
        };
        Self {
            order: entries.len().isqrt(),
            parts: (0..basis.degree()).map(part).collect(),
            basis: basis.clone(),
        }
    }

    /// The coordinates of `count` entries, which are the coefficients of `listed` from the constant term up.
    pub(crate) fn coordinates(listed: &FieldPoly<Literal>, count: usize) -> Vec<Vec<Literal>> {
        let mut entries = vec![vec![Literal::default(); listed.parts.len()]; count];
        for (power, part) in listed.parts.iter().enumerate() {
            for (at, own) in &part.terms {
                entries[part.layout.degree(at) as usize][power] = own.clone();
            }
        }
        entries
    }

    /// From the real and the imaginary part of each entry, row by row.
    pub(crate) fn of_complex(entries: &[[Literal; 2]]) -> Self {
        let is_real = entries.iter().all(|entry| entry[1].is_zero());
        Self::new(if is_real { &PowerBasis::RATIONAL } else { &PowerBasis::GAUSSIAN }, entries)
    }

    /// The shape of the `rows` that a caller gives, and their entries in order.
    pub(crate) fn cells(
        rows: impl IntoIterator<Item = impl IntoIterator<Item = impl Into<Number>>>,
    ) -> Result<([usize; 2], Vec<[Literal; 2]>)> {
        let rows = rows.into_iter().map(|row| row.into_iter().map(|each| each.into().parts()).collect());
        let rows: Vec<Vec<_>> = rows.collect::<Result<_>>()?;
        let width = rows.first().map_or(0, Vec::len);
        if rows.iter().any(|row| row.len() != width) {
            return Err(Error::input("the rows of this matrix differ in length"));
        }
        Ok(([rows.len(), width], rows.concat()))
    }

    /// Over Q or Q(i), the real and the imaginary part of each entry, row by row.
    pub(crate) fn entries(&self) -> Vec<[Literal; 2]> {
        let part =
            |part: usize, at: usize| self.parts.get(part).map(|own| own[at].clone()).unwrap_or_default();
        (0..self.order * self.order).map(|at| [part(0, at), part(1, at)]).collect()
    }

    /// The digits of its longest decimal, or 0 if it has none.
    pub(crate) fn digits(&self) -> u32 {
        self.parts.iter().flatten().map(|entry| entry.digits).max().unwrap_or(0)
    }

    /// The exact parts of the characteristic polynomial.
    fn coefficients(&self, budget: &Budget) -> Result<Vec<Vec<Fraction>>> {
        let values = |part: &Vec<Literal>| part.iter().map(|entry| entry.value().reduced()).collect();
        let entries: Vec<_> = self.parts.iter().map(values).collect();
        characteristic(&entries, &self.basis, &budget.with_work(limits::MATRIX_WORK)).map_err(|cause| {
            match cause {
                Stopped::Limit => Error::limit("the work for this matrix", limits::MATRIX_RANGE),
                _ => cause.into(),
            }
        })
    }

    /// The polynomial with these coefficients in the first variable. `variables` is their number.
    fn polynomial(&self, variables: usize, parts: &[Vec<Literal>]) -> FieldPoly<Literal> {
        let part = |part: &Vec<Literal>| Poly::univariate(Layout::new(variables, 0), 0, part);
        FieldPoly::new(&self.basis, parts.iter().map(part).collect()).narrowed()
    }

    /// `det(xI - A)` exactly, where x is the first variable. Its coefficients have the digits of the entries.
    pub(crate) fn characteristic(&self, variables: usize, budget: &Budget) -> Result<FieldPoly<Literal>> {
        let digits = self.digits();
        let literal = |(power, value): (usize, Fraction)| {
            let is_exact = power == self.order || value.is_zero();
            Literal::from_fraction(value, if is_exact { 0 } else { digits })
        };
        let parts = self.coefficients(budget)?.into_iter();
        let parts: Vec<_> = parts.map(|part| part.into_iter().enumerate().map(literal).collect()).collect();
        Ok(self.polynomial(variables, &parts))
    }

    /// For the matrix `[A B; C D]` of a system: its determinant is `(s - D)*det(sI - A) - C*adj(sI - A)*B`, so
    /// the numerator of `C*(sI - A)^-1*B + D` is `s*det(sI - A)` less that.
    fn exact_transfer(&self, budget: &Budget) -> Result<[Vec<Vec<Fraction>>; 2]> {
        let (whole, below) = (self.coefficients(budget)?, self.without_border().coefficients(budget)?);
        let above = whole.iter().zip(&below).map(|(whole, below)| {
            let shifted = std::iter::once(&Fraction::ZERO).chain(below).zip(whole).take(self.order);
            shifted.map(|(own, other)| (own - other).reduced()).collect()
        });
        Ok([above.collect(), below])
    }

    /// The numerator and the denominator of the system `[A B; C D]`, exactly.
    /// Each coefficient carries the spread that the decimals give it.
    pub(crate) fn transfer(&self, variables: usize, budget: &Budget) -> Result<[FieldPoly<Literal>; 2]> {
        let (digits, exact, mut others) = (self.digits(), self.exact_transfer(budget)?, Vec::new());
        if digits > 0 {
            let (errors, mut rng) = (self.measured(None).errors, fastrand::Rng::with_seed(1));
            for _ in 0..PERTURBED_SYSTEMS {
                others.push(self.perturbed(&errors, &mut rng).exact_transfer(budget)?);
            }
        }
        let literal = |side: usize, part: usize, power: usize| {
            let value = &exact[side][part][power];
            let moves = others.iter().map(|other| other[side][part][power].distance(value).to_float());
            let moved = moves.fold(WideFloat::ZERO, WideFloat::larger);
            if moved.is_zero() || value.is_zero() {
                return Literal::from_fraction(value.clone(), 0);
            }
            let mut literal = Literal::from_fraction(value.clone(), digits);
            literal.carry(Spread::new(moved.log2() + f64::from(digits) * LOG2_10, digits));
            literal
        };
        Ok([0, 1].map(|side| {
            let part = |part| (0..self.order).map(|power| literal(side, part, power)).collect();
            self.polynomial(variables, &Vec::from_iter((0..self.parts.len()).map(part)))
        }))
    }

    /// Over Q or Q(i), the entries with their errors. A whole row or column may be in other units, so an entry is
    /// dust only if it is tiny beside both its row and its column. Unless digits are `stated`, its error is at least
    /// the rounding error of the smaller of their maxima.
    pub(crate) fn measured(&self, stated: Option<u32>) -> UncertainList {
        let (entries, order) = (self.entries(), self.order);
        let mut list = measure_list(&entries, stated);
        let sizes =
            Vec::from_iter(entries.iter().map(|entry| ComplexFraction::of(entry).to_float().magnitude()));
        let largest =
            |first: usize, step| sizes[first..].iter().step_by(step).take(order).fold(0.0, |a, b| b.max(a));
        let rows = Vec::from_iter((0..order).map(|row| largest(row * order, 1)));
        let columns = Vec::from_iter((0..order).map(|column| largest(column, order)));
        for (at, typed) in entries.into_iter().enumerate().filter(|_| stated.is_none()) {
            let (beside, error) = (rows[at / order].min(columns[at % order]), &mut list.errors[at]);
            if list.values[at].iter().all(Literal::is_zero) && sizes[at] > beside * (-DUST_DEPTH).exp2() {
                (list.values[at], *error) = (typed, sizes[at] * 0.1f64.powi(list.digits as i32 - 1));
            }
            if *error > 0.0 {
                *error = error.max(list.precision.exp2() * beside);
            }
        }
        list
    }

    /// Over Q or Q(i).
    pub(crate) fn to_floats(&self) -> DMatrix<Complex64> {
        let floats =
            self.entries().into_iter().map(|entry| ComplexFraction::of(&entry).to_float().to_complex());
        DMatrix::from_row_iterator(self.order, self.order, floats)
    }

    /// The block A of `[A B; C D]`.
    pub(crate) fn without_border(&self) -> Self {
        let order = self.order - 1;
        let block = |part: &Vec<Literal>| {
            part.chunks(self.order).take(order).flat_map(|row| row[..order].to_vec()).collect()
        };
        Self { order, basis: self.basis.clone(), parts: self.parts.iter().map(block).collect() }
    }

    /// With each decimal off by about the width of its rounding.
    fn perturbed(&self, errors: &[f64], rng: &mut fastrand::Rng) -> Self {
        let mut moved = |(entry, error): (&Literal, &f64)| {
            if entry.digits == 0 || !error.is_normal() {
                return entry.clone();
            }
            let change = error * 12f64.sqrt() * (0.5 + rng.f64());
            entry.plus(&Literal::rounded(&Literal::from_float(change).value(), 2).negated_if(rng.bool()))
        };
        let parts = self.parts.iter().map(|part| part.iter().zip(errors).map(&mut moved).collect()).collect();
        Self { order: self.order, basis: self.basis.clone(), parts }
    }
}

/// The entries of `[A B; C D]` row by row, from the shape and the entries of each of the four.
/// B and C may be plain lists, and D a number.
pub(crate) fn system_entries<T>(blocks: [(Vec<usize>, Vec<T>); 4]) -> Result<Vec<T>> {
    let [(square, a), (of_b, b), (of_c, c), (_, d)] = blocks;
    let states = Matrix::order_of(&square)
        .map_err(|error| Error::new(error.kind(), format!("for A, {}", error.message())))?;
    let several = |what: &str, count: usize, part: &str| {
        let message = format!("this system has {count} {what}s, and a quotient has one input and one output");
        Err(Error::input(message).help(format!("give one {part} at a time")))
    };
    let inputs = match of_b[..] {
        [rows, inputs] if rows == states => inputs,
        [inputs] if states == 1 => inputs,
        _ => 1,
    };
    if inputs > 1 {
        return several("input", inputs, "column of B and of D");
    }
    if let [outputs @ (2..), columns] = of_c[..]
        && columns == states
    {
        return several("output", outputs, "row of C and of D");
    }
    for (name, shape, count, wanted) in
        [("B", of_b, b.len(), states), ("C", of_c, c.len(), states), ("D", vec![], d.len(), 1)]
    {
        if count != wanted || shape.iter().filter(|&&length| length > 1).count() > 1 {
            let error = Error::input(format!("{name} has {count} entries, and A has order {states}"));
            return Err(error.help("B is a column and C a row, each as long as A, and D is one number"));
        }
    }
    let (mut a, mut entries) = (a.into_iter(), Vec::new());
    b.into_iter().for_each(|last| entries.extend(a.by_ref().take(states).chain([last])));
    Ok(entries.into_iter().chain(c).chain(d).collect())
}
