//! The kinds of fault, and a verdict as the list of them.

use crate::number::WideFloat;

/// A kind of fault in a numerical factorization.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Fault {
    /// The factors are right, and the constant is not.
    Constant,
    /// A factor of the polynomial has no approximation.
    Missing,
    /// An approximation is near no factor.
    Spurious,
    /// A factor is given too often or too seldom.
    Multiplicity,
    /// The backward or the forward error is beyond its tolerance.
    Inaccurate,
    /// An approximation holds NaN or an infinity.
    NotFinite,
}

impl Fault {
    /// The name in reports, such as `constant`.
    pub fn name(self) -> &'static str {
        match self {
            Self::Constant => "constant",
            Self::Missing => "missing",
            Self::Spurious => "spurious",
            Self::Multiplicity => "multiplicity",
            Self::Inaccurate => "inaccurate",
            Self::NotFinite => "not-finite",
        }
    }
}

/// One thing that is wrong with a numerical factorization.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Diagnosis {
    /// Its kind.
    pub kind: Fault,
    /// Where it is, in a sentence.
    pub message: String,
}

impl Diagnosis {
    pub(super) fn new(kind: Fault, message: String) -> Self {
        Self { kind, message }
    }

    pub(super) fn missing_root(value: WideFloat) -> Self {
        Self::new(Fault::Missing, format!("nothing approximates the root {}", value.to_text()))
    }
}

/// The end of a message that names only the worst of `count` faulty inputs.
pub(super) fn worst_among(count: usize) -> String {
    if count > 1 { format!(" (the worst of {count})") } else { String::new() }
}

/// The fields of a `Check` that make its verdict.
pub(super) struct Judgement {
    pub(super) backward_error: f64,
    pub(super) tolerance: f64,
    pub(super) problems: Vec<Diagnosis>,
}
