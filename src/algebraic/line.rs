//! The points at which a line meets the zeros of a polynomial.

use crate::budget::{Budget, Stopped};
use crate::exact;
use crate::number::{Ball, Int};
use crate::numeric::discs;
use crate::poly::{Poly, Tilt, balls};

/// A random line, and the roots of the polynomial on it.
pub(super) struct Crossing {
    pub(super) tilt: Tilt,
    /// The polynomial in coordinates in which the line is the axis of `tilt.main`.
    pub(super) tilted: Poly,
    /// The restriction of `tilted` to that axis, which keeps the total degree.
    pub(super) on_axis: Vec<Ball>,
    /// Isolating discs for the roots of `on_axis`, which are all simple.
    pub(super) roots: Vec<Ball>,
}

impl Crossing {
    /// `None` if the line that `seed` picks lowers the degree, or may have a multiple root.
    pub(super) fn new(poly: &Poly, seed: u64, bits: u64, budget: &Budget) -> Result<Option<Self>, Stopped> {
        // Small slopes are often special, and large ones cost only a few bits.
        let tilt = Tilt::random(&poly.variables(), seed, 8 << seed);
        let tilted = tilt.apply(poly, budget)?;
        let on_axis: Vec<Int> = tilt.on_axis(&tilted);
        if on_axis[on_axis.len() - 1].is_zero() || !exact::is_surely_square_free(&on_axis, seed as usize) {
            return Ok(None);
        }
        let on_axis = balls::exact(&on_axis);
        Ok(Some(Self { roots: discs::isolate(&on_axis, bits, budget)?, tilt, tilted, on_axis }))
    }

    pub(super) fn sharpen(&mut self, bits: u64, budget: &Budget) -> Result<(), Stopped> {
        self.roots = discs::sharpen(&self.on_axis, &self.roots, bits, budget)?;
        Ok(())
    }

    /// The value of each variable at one of the roots.
    pub(super) fn point(&self, root: usize) -> Vec<Ball> {
        let root = &self.roots[root];
        let mut point = vec![root.clone(); self.tilted.layout.variables()];
        for &(variable, [offset, slope]) in &self.tilt.others {
            point[variable] = &root.scaled(&slope.into()) + &Int::from(offset).into();
        }
        point
    }
}
