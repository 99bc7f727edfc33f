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
/// Multiplications of 32-bit pieces in one expansion: a few minutes of work.
pub(crate) const EXPANSION_WORK: f64 = 2e11;
/// Word multiplications that refining and searching may take in `recover`: a minute or two.
pub(crate) const SEARCH_WORK: u64 = 100_000_000_000;
/// The most roots that `check` takes, and the highest degree at which it finds the true ones.
pub(crate) const CHECKED_ROOTS: u64 = 10_000;
/// Word multiplications for isolating and pairing those roots: about a minute.
pub(crate) const ROOTS_WORK: u64 = 150_000_000_000;
/// Word multiplications for an inexact polynomial: about half a minute.
pub(crate) const INEXACT_WORK: u64 = 30_000_000_000;
/// The highest degree of a numerical factorization. In several variables its matrices set a lower one.
pub(crate) const INEXACT_DEGREE: u64 = 1_000;
/// What `INEXACT_WORK` and `INEXACT_DEGREE` come to, for a dense polynomial.
pub(crate) const INEXACT_RANGE: &str =
    "degree 1,000 in one variable, 50 in two, 14 in three, 7 in four, and less in more";
/// The highest degree of a rational factor that is split over R or C. Its answer names as many generators.
pub(crate) const ALGEBRAIC_DEGREE: u64 = 200;
/// The most monomials up to such a factor's total degree. All count, since a general line makes it dense.
pub(crate) const ALGEBRAIC_MONOMIALS: f64 = 10_000.0;
/// Word multiplications for splitting the factors of one polynomial: about half a minute.
pub(crate) const ALGEBRAIC_WORK: u64 = 30_000_000_000;
pub(crate) const ALGEBRAIC_RANGE: &str = "factors split up to degree 200 in one variable, about 40 in two, 20 in three and 12 in four; over Q there is no such limit";
/// The highest degree of a number field: five square roots. Norms have that many times a polynomial's degree.
pub(crate) const FIELD_DEGREE: usize = 32;
/// The highest degree of a number that is identified. It takes about 200 digits, and a second.
pub(crate) const IDENTIFIED_DEGREE: u32 = 32;
/// Word multiplications for identifying one number: about ten seconds.
pub(crate) const IDENTIFY_WORK: u64 = 10_000_000_000;
/// Of each side of a quotient that is taken apart. The terms of 1,000 simple poles have millions of digits together.
pub(crate) const APART_DEGREE: u64 = 1_000;
/// The rows of a matrix, or the states of a system. Lists of roots with no polynomial go to `INEXACT_DEGREE`.
pub(crate) const MATRIX_ORDER: usize = 1_000;
/// Word multiplications for one characteristic polynomial: a minute or two.
pub(crate) const MATRIX_WORK: u64 = 70_000_000_000;
pub(crate) const MATRIX_RANGE: &str = "about order 800 in small whole numbers, and 450 in doubles";
/// That `identify` is given. Each takes some digits of its own.
pub(crate) const CONSTANTS: usize = 32;
