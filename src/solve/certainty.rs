//! What can be said for a number that was recovered from its digits alone.

/// What can be said for a fraction, from the strongest claim to the weakest.
/// A list or a polynomial has the weakest certainty among its numbers.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
#[non_exhaustive]
pub enum Certainty {
    /// It is the input, as typed.
    Exact,
    /// No other fraction under the bound can be meant.
    Unique,
    /// It is the simplest fraction within the error.
    Simplest,
    /// It is the nearest fraction under the bound, but not near enough to be the only candidate.
    Nearest,
    /// It is what Algorithm 1 gives, and another fraction under the bound is nearer.
    /// If an error was given, only the nearer fraction is within it.
    Convergent,
    /// It is far simpler than the decimal, and rounds to it. Nothing proves that it was meant.
    Guess,
    /// Another fraction under the bound is within the error too.
    Ambiguous,
    /// No fraction under the bound is within the error, or nothing was identified.
    None,
}

impl Certainty {
    /// The name in reports, such as `unique`.
    pub fn name(self) -> &'static str {
        match self {
            Self::Exact => "exact",
            Self::Unique => "unique",
            Self::Simplest => "simplest",
            Self::Nearest => "nearest",
            Self::Convergent => "convergent",
            Self::Guess => "guess",
            Self::Ambiguous => "ambiguous",
            Self::None => "none",
        }
    }
}

/// A chance too small for a double is still not zero.
pub(super) fn chance_from_logarithm(log_chance: f64) -> f64 {
    log_chance.exp().max(f64::MIN_POSITIVE)
}
