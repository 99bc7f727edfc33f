//! Every constant that decides an answer about inexact coefficients, with its reason.
//!
//! `docs/evidence.md` has them in one table, and a test holds the two together. `solve/identify/shares.rs`
//! divides `THRESHOLD` among the forms of a single number. Other constants bound the effort of a search: they can
//! lose an answer, but never admit one.
//!
//! The *chance* of an answer estimates how often random digits would fit one as simple, as a p-value does.
//! *Dust* is a tiny term that rounding errors have left in place of a zero.

// What a guess needs.

/// A guess must have a chance below this, and be likelier than the digits as typed by its reciprocal.
pub(crate) const THRESHOLD: f64 = 1e-3;
/// A guess with a chance below this gets a note, if it is not the answer.
pub(crate) const NOTEWORTHY: f64 = 0.02;
/// No rival is sought for an answer with a chance below this, in doubles.
pub(crate) const DECISIVE: f64 = 1e-9;

// The uncertainty of a coefficient.

/// Programs print four digits or more, so where all decimals are shorter they were typed, and are meant exactly.
pub(crate) const DISPLAYED_DIGITS: u32 = 4;
/// In a matrix that a program has padded to a fixed width, a decimal stands for a fraction if the square of its
/// denominator, in units of the last place, is at most this. That admits 16 of the 10,000 decimals of four places.
pub(crate) const DISPLAYED_FRACTION: f64 = 0.01;
/// A short whole number is exact, or has lost its zeros. It counts as having the digits of C's `%g` at least.
pub(crate) const WHOLE_DIGITS: u32 = 6;
/// A leading 1 comes of dividing by that coefficient, and has no error. It counts as this many bits finer than its
/// rounding, which is negligible and still gives it a finite weight.
pub(crate) const MONIC_BITS: f64 = 4.0;
/// A long decimal is a short binary number if this many of the bits that it shows are final zeros.
/// One in 10,000 is so by luck, and then only seems less precise.
pub(crate) const BINARY_ZEROS: f64 = 14.0;
/// The same among singles, beyond the zeros that widening gave them. A single with fewer bits may have lost them.
pub(crate) const SINGLE_ZEROS: f64 = 3.0;
/// A numeral that equals a binary number of this many bits was not rounded. One single in 1,000 is so short by luck.
pub(crate) const PLAIN_BITS: u32 = 14;
/// The roots behind such a numeral may end this many bits lower than it shows, since a sum can end in zeros.
pub(crate) const CANCELLED_BITS: f64 = 2.0;

// Dust.

/// Dust lies this many bits below the largest term: an eigenvalue solver leaves up to 2^16 roundings.
pub(crate) const DUST_DEPTH: f64 = 36.0;
/// The same for a polynomial that is presumed exact, or a decimal of under three digits: 64 roundings.
pub(crate) const SURE_DUST_DEPTH: f64 = 46.0;
/// Dust lies this far below the size that the real terms predict: 1,000 roundings. A small real root lies higher.
pub(crate) const DUST_GAP: f64 = 42.0;
/// For a term that a subtraction left, half a double's bits are gap enough.
pub(crate) const SUBTRACTED_DUST_GAP: f64 = 26.0;
/// A tiny, short numeral with this many final zero bits was left by a subtraction. It is so by luck one time in 32.
pub(crate) const DUST_ZEROS: f64 = 5.0;
/// Each further zero bit, up to this many, counts towards the depth and the gap, since `ss2tf` leaves up to 1e-7.
pub(crate) const DUST_CREDIT: f64 = 12.0;
/// The chance of an answer that only drops dust. No fit tests such an answer, so it only just passes `THRESHOLD`.
pub(crate) const DUST_CHANCE: f64 = 5e-4;
/// Above this, a decimal that shows a simple fraction is real: beside a huge term, `0.333333333333333` is a third.
pub(crate) const SMALLEST_FRACTION: f64 = 1e-6;

// Noise beyond the rounding.

/// The digits of evidence that each digit thrown away costs. At a half, a multiple root of doubles may be
/// 1e-12 off, as after an eigenvalue solver, and roots 1e-4 apart stay apart.
pub(crate) const PRICE_OF_A_DIGIT: f64 = 0.5;
/// No more digits than a double has are thrown away, however many were given.
pub(crate) const MOST_DIGITS_LOST: f64 = 17.0;
/// The prior of each shape of noise but the printed one. Without it, the shape that suits a false answer best wins.
pub(crate) const SHAPE_PRIOR: f64 = 0.1;
/// The errors of one computation are correlated, so no more residuals than this speak against a wider noise.
pub(crate) const INDEPENDENT_RESIDUALS: usize = 2;
/// The odds against a real term that is as small as the noise of the others, since it might have had any size.
pub(crate) const TINY_TERM_ODDS: f64 = 30.0;
/// A solver leaves an eigenvalue or a root up to this many standard errors off. Further than that, one is not zero,
/// and two are not equal unless they round to the same exact value.
pub(crate) const SOLVER_NOISE: f64 = 2000.0;
/// Noise hardly ever reaches this many standard errors, so a rounding must be unambiguous at that distance.
pub(crate) const OUTLIER: f64 = 4.0;

// Tied coefficients.

/// Coefficients may be tied to one real number. If that must be a fraction with a denominator of this or more,
/// the tie is as likely as exact coefficients. The prior of a simpler one falls as the square.
pub(crate) const TIE_DENOMINATOR: f64 = 24.0;
/// The most by which a tie is less likely because the lattice shows none. One among tall numbers is hidden, and
/// multiplying out makes such numbers. At 5, π in eight digits passes for 355/113.
pub(crate) const HIDDEN_TIE_ODDS: f64 = 2.0;
/// The same for one of the factors that a fit has found in several variables, which was not multiplied out.
pub(crate) const HIDDEN_TIE_ODDS_IN_A_FACTOR: f64 = 500.0;
/// A gap of this ratio in a reduced basis shows a tie. Random lattices have none above 10.
pub(crate) const TIE_GAP: f64 = 64.0;
/// A tie shows that the digits are right, so noise costs this many times more if it only buys a simple root.
/// That allows five lost digits of a double. A small gain may move a far root by only 1e-10.
pub(crate) const TIED_NOISE: f64 = 3.0;
/// The most that a simple factor gains from all the others being exact too.
pub(crate) const COMPLETION_ODDS: f64 = 30.0;

// Algebraic coefficients.

/// The highest degree of a coefficient that must show its field by itself. A quartic takes about ten digits.
pub(crate) const RECOGNIZED_DEGREE: u32 = 4;
/// The share of the threshold for each source of a field: the input and earlier factors, the usual fields, and the
/// coefficients themselves. Together they leave a quarter unspent, since fractions were tried first.
pub(crate) const FIELD_SHARE: f64 = 0.25;
/// An algebraic value may miss by this many times the error of the fit, at the usual price: about three digits.
/// Numbers of any degree lie so densely that a wider search finds them in noise.
pub(crate) const WIDEST_MISS: f64 = 256.0;

// Lists of numbers.

/// The numbers of a list may share a noise beyond their rounding, up to this share of the largest. A wider one
/// leaves too few digits to show any form.
pub(crate) const WIDEST_LIST_NOISE: f64 = 1e-6;
/// The threshold for the ratios of a vector that a display has rounded to five digits or fewer. Whoever asks for
/// them expects whole numbers, and at `THRESHOLD` four digits would not show 3 : 8.
pub(crate) const DISPLAYED_RATIO: f64 = 0.01;

// Repeated and common factors.

/// The prior odds of a repeated or a common factor, for someone who asks for one.
pub(crate) const STRUCTURE_ODDS: f64 = 10.0;
/// In a cluster, separations are spread evenly on a logarithmic scale, so a finer resolution is no further evidence.
pub(crate) const FINEST_RESOLUTION: f64 = 1e-5;
/// Two roots in a quotient are copies of one if, between them, a factor is zero to this share of the digits.
/// The rest allow for the error of the factor, which is larger than the noise.
pub(crate) const SAME_ROOT: f64 = 0.75;
/// After a gap, noise leaves singular values within this ratio of each other, and a cluster lets them fall further.
pub(crate) const FLOOR_RATIO: f64 = 100.0;
/// How many singular values after a gap are looked at. Later ones fall under noise too.
pub(crate) const FLOOR_LENGTH: usize = 4;
/// The share of the conditions that count in several variables, since a symmetry makes them equal in pairs.
/// In one variable, where one cluster meets them all, the further ones add this share to the evidence of the weakest.
pub(crate) const INDEPENDENT_CONDITIONS: f64 = 0.5;
