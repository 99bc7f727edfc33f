//! A quick test for a square root, for the note in which `rationalize` points to `identify`.

use super::measured::Measured;
use super::roots::RootSearch;
use crate::algebraic::ConstantWriter;
use crate::budget::Budget;
use crate::limits;
use crate::number::Literal;
use crate::number::continued::guess;
use crate::poly::Layout;
use crate::priors::THRESHOLD;

/// `value` as the square root of a fraction, if a test in floating point suggests one and the evidence holds.
#[inline]
pub(in crate::solve) fn square_root_text(value: &Literal) -> Option<String> {
    if !guess::may_be_square_root(value, THRESHOLD) {
        return None;
    }
    let (budget, layout) = (&Budget::unlimited().with_work(limits::IDENTIFY_WORK), Layout::new(0, 0));
    let number = &Measured::new(&[value.clone(), Literal::default()]);
    let found = RootSearch { number, is_capped: true, budget }
        .with_root(1, 2)
        .ok()?
        .filter(|own| own.is_significant())?;
    let constant = found.constant(&number.value, budget).ok()?;
    let written = ConstantWriter::new(&[], budget).write(layout, [(&layout.one(), &constant)]).ok()?;
    (!written.numbers().is_empty()).then(|| written.to_string())
}
