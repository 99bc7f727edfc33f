//! A quick test for a square root, for the note in which `rationalize` points to `identify`.

use super::search::{Family, Measured, THRESHOLD, WORK};
use crate::algebraic::ConstantWriter;
use crate::budget::Budget;
use crate::number::Literal;
use crate::number::continued::guess;
use crate::poly::Layout;

/// `value` as the square root of a fraction, if a test in floating point suggests one and the evidence holds.
#[inline]
pub(in crate::solve) fn square_root_text(value: &Literal) -> Option<String> {
    if !guess::may_be_square_root(value, THRESHOLD) {
        return None;
    }
    let (budget, layout) = (Budget::unlimited().with_work(WORK), Layout::new(0, 0));
    let (constant, _) = Measured::new(&[value.clone(), Literal::default()])
        .try_as(Family::PureRoot(2), true, &budget)
        .ok()??;
    let written = ConstantWriter::new(&[], &budget).write(layout, [(&layout.one(), &constant)]).ok()?;
    (!written.numbers().is_empty()).then(|| written.to_string())
}
