//! The uncertainty that a number inherits from the decimals that it was computed from.

/// A first-order bound. If each of those decimals is off by a unit in its `d`th digit, the number is off by
/// `2^bits * 10^-d` at most. Which `d` holds is known only once all the input has been read.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) struct Spread {
    bits: f32,
    /// The digits of the longest of those decimals, or 0 if there is none.
    pub(crate) digits: u32,
}

impl Spread {
    pub(crate) const NONE: Self = Self { bits: 0.0, digits: 0 };

    pub(crate) fn new(bits: f64, digits: u32) -> Self {
        if digits > 0 && bits.is_finite() { Self { bits: bits as f32, digits } } else { Self::NONE }
    }

    /// `None` for an exact number.
    pub(crate) fn bits(self) -> Option<f64> {
        (self.digits > 0).then_some(self.bits.into())
    }

    /// The spread of the number times an exact `2^bits`.
    pub(crate) fn scaled(self, bits: f64) -> Self {
        Self::new(f64::from(self.bits) + bits, self.digits)
    }

    /// The spread of a sum.
    pub(crate) fn plus(self, other: Self) -> Self {
        match self.bits().zip(other.bits()) {
            Some((a, b)) => {
                Self::new(a.max(b) + (1.0 + (-(a - b).abs()).exp2()).log2(), self.digits.max(other.digits))
            }
            None if self.digits > 0 => self,
            None => other,
        }
    }
}
