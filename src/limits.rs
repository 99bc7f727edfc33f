//! The sizes past which input is refused.

/// Bytes in one input, or in one line of a stream.
pub(crate) const INPUT_BYTES: usize = 256 << 20;
pub(crate) const LINES: usize = 20_000_000;
pub(crate) const NAME_BYTES: usize = 4_000;
/// Brackets, exponents and wrappers inside one another.
pub(crate) const NESTING: usize = 200;
pub(crate) const VARIABLES: usize = 1_000;
/// The largest exponent of a variable, and the largest multiplicity.
pub(crate) const EXPONENT: u64 = u32::MAX as u64;
/// Digits in one number, the zeros that its exponent stands for included.
pub(crate) const DIGITS: u64 = 1_000_000;
pub(crate) const TERMS: usize = 10_000_000;
pub(crate) const EXPANSION_BYTES: f64 = (1u64 << 30) as f64;
/// Word multiplications in one expansion: a few minutes of work.
pub(crate) const EXPANSION_WORK: f64 = 2e11;
/// Word multiplications that refining and searching may take in `recover`: a minute or two.
pub(crate) const SEARCH_WORK: u64 = 100_000_000_000;
/// The same for a polynomial that is inexact: about half a minute.
pub(crate) const INEXACT_WORK: u64 = 30_000_000_000;
/// The highest degree of a numerical factorization. In several variables its matrices set a lower one.
pub(crate) const INEXACT_DEGREE: u64 = 1_000;
/// What those limits come to, for a dense polynomial.
pub(crate) const INEXACT_RANGE: &str =
    "degree 1,000 in one variable, 50 in two, 14 in three, 7 in four, and less in more";
