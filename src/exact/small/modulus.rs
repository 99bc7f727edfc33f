//! Products and compositions modulo one polynomial.

use std::rc::Rc;

use nalgebra::{DMatrix, DMatrixView};

use super::convolve::{Operand, needs_halves};
use super::ring::{SmallPoly, SmallPrime};
use crate::budget::{Budget, Stopped};
use crate::poly::multiply::fourier::Fourier;

/// From this degree on, a remainder by two products takes fewer operations than long division.
const BARRETT_DEGREE: usize = 48;
/// The most powers in a table for composition. This many products of residues add up exactly in a double.
const MOST_POWERS: usize = 400;

/// A monic polynomial that is not constant.
pub(super) struct Modulus<'a> {
    pub(super) ring: SmallPrime,
    pub(super) poly: SmallPoly,
    barrett: Option<Barrett>,
    budget: &'a Budget<'a>,
}

/// The precomputed transforms for Barrett reduction, which finds a remainder by two products.
struct Barrett {
    /// A long one for whole products, and a short one for the quotient times the modulus.
    transforms: [Rc<Fourier>; 2],
    /// `x^(2n - 2)` over the modulus.
    reciprocal: Operand,
    modulus: Operand,
    in_halves: bool,
}

/// A residue that is ready to multiply others: its coefficients, or its transform if the modulus has a `Barrett`.
struct FixedFactor(SmallPoly, Option<Operand>);

impl<'a> Modulus<'a> {
    pub(super) fn new(ring: SmallPrime, poly: SmallPoly, budget: &'a Budget<'a>) -> Self {
        let degree = poly.len() - 1;
        let barrett = (degree >= BARRETT_DEGREE).then(|| {
            let transforms = [2 * degree - 1, degree + 1].map(Fourier::of_length);
            let in_halves = needs_halves([poly.len(); 2], ring.largest());
            let mut power = vec![0.0; 2 * degree - 1];
            power[2 * degree - 2] = 1.0;
            let reciprocal = Operand::new(&transforms[0], &ring.divide(&power, &poly).0, in_halves);
            Barrett {
                reciprocal,
                modulus: Operand::new(&transforms[1], &poly, in_halves),
                transforms,
                in_halves,
            }
        });
        Self { ring, poly, barrett, budget }
    }

    pub(super) fn degree(&self) -> usize {
        self.poly.len() - 1
    }

    fn multiplier(&self, residue: &[f64]) -> FixedFactor {
        let operand = self
            .barrett
            .as_ref()
            .map(|barrett| Operand::new(&barrett.transforms[0], residue, barrett.in_halves));
        FixedFactor(if operand.is_some() { Vec::new() } else { residue.to_vec() }, operand)
    }

    fn product(&self, a: &FixedFactor, b: &FixedFactor) -> Result<SmallPoly, Stopped> {
        let (ring, degree) = (self.ring, self.degree());
        self.budget.spend(200 + 30 * degree)?;
        let (Some(barrett), Some(a_operand), Some(b_operand)) = (&self.barrett, &a.1, &b.1) else {
            return Ok(ring.remainder(&ring.product(&a.0, &b.0), &self.poly));
        };
        let Barrett { transforms: [long, short], reciprocal, modulus, in_halves } = barrett;
        let mut whole = ring.residues(a_operand.times(b_operand, long), 0..2 * degree - 1);
        let quotient = Operand::new(long, &whole[degree..], *in_halves).times(reciprocal, long);
        let quotient = ring.residues(quotient, degree - 2..2 * degree - 3);
        // The remainder is shorter than `short`, so it is the same modulo that transform's `x^length + 1`.
        let multiple =
            ring.residues(Operand::new(short, &quotient, *in_halves).times(modulus, short), 0..degree);
        let (low, wrapped) = whole.split_at_mut(short.length().min(2 * degree - 1));
        low.iter_mut().zip(&*wrapped).for_each(|(low, wrapped)| *low -= wrapped);
        whole.truncate(degree);
        whole.iter_mut().zip(multiple).for_each(|(value, multiple)| *value -= multiple);
        Ok(ring.reduced(whole))
    }

    pub(super) fn times(&self, a: &[f64], b: &[f64]) -> Result<SmallPoly, Stopped> {
        self.product(&self.multiplier(a), &self.multiplier(b))
    }

    /// For an exponent from 1 up.
    pub(super) fn pow(&self, base: &[f64], exponent: u64) -> Result<SmallPoly, Stopped> {
        let base = self.ring.remainder(base, &self.poly);
        let multiplier = self.multiplier(&base);
        (0..exponent.ilog2()).rev().try_fold(base, |power, bit| {
            let power = self.multiplier(&power);
            let square = self.product(&power, &power)?;
            if exponent >> bit & 1 == 1 {
                self.product(&self.multiplier(&square), &multiplier)
            } else {
                Ok(square)
            }
        })
    }
}

/// Modular composition of many polynomials with one residue, by a table of its powers (Brent and Kung).
pub(super) struct Composer {
    inner: FixedFactor,
    /// The powers from the zeroth on, each with all its coefficients.
    table: Vec<f64>,
    /// The power after the last in the table.
    next: SmallPoly,
    uses: usize,
}

impl Composer {
    pub(super) fn new(modulus: &Modulus, inner: &[f64]) -> Self {
        Self { inner: modulus.multiplier(inner), table: Vec::new(), next: vec![1.0], uses: 0 }
    }

    pub(super) fn compose(&mut self, modulus: &Modulus, outer: &[f64]) -> Result<SmallPoly, Stopped> {
        let (degree, ring) = (modulus.degree(), modulus.ring);
        // The table grows until it has cost as much as its uses so far, and those likely to come.
        self.uses += 1;
        let count = (2 * degree * self.uses).isqrt().min(degree).min(MOST_POWERS);
        while self.table.len() < count * degree {
            self.table.extend(self.next.iter().copied().chain(std::iter::repeat(0.0)).take(degree));
            self.next = modulus.product(&modulus.multiplier(&self.next), &self.inner)?;
        }
        modulus.budget.spend(degree * outer.len() / 8)?;
        let digits =
            outer.iter().copied().chain(std::iter::repeat(0.0)).take(outer.len().next_multiple_of(count));
        let blocks = DMatrixView::from_slice(&self.table, degree, count)
            * DMatrix::from_iterator(count, outer.len().div_ceil(count), digits);
        let mut blocks = blocks.as_slice().chunks(degree).rev();
        // Horner's rule on the blocks, in the power after the table.
        let step = modulus.multiplier(&self.next);
        let first = ring.reduced(blocks.next().unwrap_or_default().to_vec());
        blocks.try_fold(first, |sum, block| {
            Ok(ring.plus_multiple(block, 1.0, &modulus.product(&modulus.multiplier(&sum), &step)?))
        })
    }
}
