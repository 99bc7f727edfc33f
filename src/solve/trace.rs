//! The working, recorded by the code that does it, for reports to show.

use std::cell::RefCell;

use super::factors::Method;
use crate::number::continued::best::{Radius, Truncation, farey_neighbours};
use crate::number::{Convergents, Fraction, Int, WideFloat};
use crate::poly::{Monomial, Polynomial};

/// Long input is summarized: this many inputs, and this many rows of a table.
pub(crate) const SHOWN_INPUTS: usize = 6;
const SHOWN_COEFFICIENTS: usize = 10;
const SHOWN_CONVERGENTS: usize = 20;
/// A longer table of convergents keeps its first rows, and this many last ones.
const LAST_CONVERGENTS: usize = 4;
/// More roots than this make no picture.
pub(super) const PLOTTED_ROOTS: u64 = 400;

/// Why a rounded approximation cannot be a factor.
#[derive(Clone, Debug)]
pub(crate) enum Rejection {
    /// The latest denominator does not divide L.
    Denominator,
    /// Its first term, its last term or its value at 1 or -1 does not divide the polynomial's.
    Values,
    /// It is too far from the approximation.
    Far,
    /// Exact division left a remainder.
    Remainder,
}

/// One rounding, tried on one approximation.
#[derive(Clone, Debug)]
pub(crate) struct Attempt {
    pub(crate) input: usize,
    /// The rung, and which of its roundings.
    pub(crate) name: &'static str,
    /// Terms before the leading one, taken for noise.
    pub(crate) skipped: usize,
    pub(crate) terms: usize,
    /// The first coefficients.
    pub(crate) rows: Vec<RoundedTerm>,
    pub(crate) rejection: Option<Rejection>,
}

#[derive(Clone, Debug)]
pub(crate) struct RoundedTerm {
    pub(crate) monomial: Monomial,
    /// Of the monic approximation.
    pub(crate) value: Fraction,
    pub(crate) fraction: Fraction,
    pub(crate) error: WideFloat,
}

impl RoundedTerm {
    /// The error allowed, divided by the error. `None` if there is no error.
    pub(crate) fn margin(&self, allowed: &Fraction) -> Option<WideFloat> {
        (!self.error.is_zero()).then(|| allowed.to_float() / self.error)
    }
}

impl Attempt {
    pub(crate) fn new(input: usize, name: &'static str, skipped: usize, terms: usize) -> Self {
        Self { input, name, skipped, terms, rows: Vec::new(), rejection: None }
    }

    /// The last row is always the latest coefficient, which is the one to blame for a rejection.
    pub(crate) fn record(&mut self, monomial: &Monomial, value: Fraction, fraction: &Fraction) {
        self.rows.truncate(SHOWN_COEFFICIENTS - 1);
        let error = value.distance(fraction).to_float();
        self.rows.push(RoundedTerm {
            monomial: monomial.clone(),
            value,
            fraction: fraction.reduced(),
            error,
        });
    }
}

/// One run of Gauss-Newton.
#[derive(Clone, Debug)]
pub(crate) struct Refinement {
    /// The inputs behind each factor, and its multiplicity.
    pub(crate) factors: Vec<(Vec<usize>, u32)>,
    pub(crate) unknowns: usize,
    pub(crate) has_missing_factor: bool,
    /// The relative residual before each step, as a decimal logarithm.
    pub(crate) residuals: Vec<f64>,
    pub(crate) recovered: usize,
}

/// What the ladder does with the same factors given to fewer or more digits.
#[derive(Clone, Debug)]
pub(crate) struct SweepStop {
    pub(crate) digits: u32,
    /// The first approximation, as it then reads.
    pub(crate) sample: String,
    /// The highest rung that was needed. `None` if recovery failed.
    pub(crate) method: Option<Method>,
}

/// The working of a recovery.
#[derive(Clone, Debug, Default)]
pub(crate) struct Working {
    pub(crate) attempts: Vec<Attempt>,
    pub(crate) refinements: Vec<Refinement>,
    /// How many groups of roots were rational together.
    pub(crate) grouped: usize,
    /// How many irreducible factors the exact search found, if it ran.
    pub(crate) searched: Option<usize>,
}

/// Everything that a report needs to explain a recovery.
#[derive(Clone, Debug)]
pub(crate) struct Explanation {
    pub(crate) polynomial: Polynomial,
    /// For `factor`: whether the approximations came from lifting in floating point.
    pub(crate) was_lifted: Option<bool>,
    /// The name and the text of each approximation.
    pub(crate) inputs: Vec<(String, String)>,
    pub(crate) allowed_error: Fraction,
    pub(crate) working: Working,
    /// The input and the monomial of the coefficient with the longest continued fraction, and that fraction.
    pub(crate) coefficient: Option<(usize, Monomial, NumberWorking)>,
    /// The roots of the approximations of a polynomial in one variable, each with its factor.
    pub(crate) roots: Vec<(WideFloat, Option<usize>)>,
    pub(crate) sweep: Vec<SweepStop>,
}

/// A factor that split over R or C.
#[derive(Clone, Debug)]
pub(crate) struct SplitStep {
    pub(crate) whole: Polynomial,
    pub(crate) method: Method,
    pub(crate) pieces: usize,
    pub(crate) has_several_variables: bool,
    /// Whether the pieces are over a number field, and not over R or C.
    pub(crate) is_by_norm: bool,
}

/// Collects the working, or does nothing.
#[derive(Default)]
pub(crate) struct Trace(Option<RefCell<Working>>);

impl Trace {
    pub(crate) fn new(is_on: bool) -> Self {
        Self(is_on.then(RefCell::default))
    }

    pub(crate) fn is_on(&self) -> bool {
        self.0.is_some()
    }

    pub(crate) fn record(&self, write: impl FnOnce(&mut Working)) {
        if let Some(working) = &self.0 {
            write(&mut working.borrow_mut());
        }
    }

    pub(crate) fn add_attempt(&self, attempt: Option<Attempt>, rejection: Option<&Rejection>) {
        if let Some(attempt) = attempt.filter(|attempt| attempt.input < SHOWN_INPUTS) {
            self.record(|working| {
                working.attempts.push(Attempt { rejection: rejection.cloned(), ..attempt })
            });
        }
    }

    /// Marks the latest attempt on `input` as one that did not divide.
    pub(crate) fn reject_latest(&self, input: usize) {
        self.record(|working| {
            if let Some(latest) = working.attempts.iter_mut().rfind(|attempt| attempt.input == input) {
                latest.rejection = Some(Rejection::Remainder);
            }
        });
    }

    pub(crate) fn finish(self) -> Option<Working> {
        self.0.map(RefCell::into_inner)
    }
}

/// One row of the table of convergents.
#[derive(Clone, Debug)]
pub(crate) struct ConvergentRow {
    pub(crate) index: usize,
    pub(crate) quotient: Int,
    pub(crate) convergent: Fraction,
    /// The convergent minus the value.
    pub(crate) error: WideFloat,
}

/// The continued fraction of one number, up to just past a bound.
#[derive(Clone, Debug)]
pub(crate) struct NumberWorking {
    pub(crate) bound: Int,
    /// Rows in the middle of a long table are left out.
    pub(crate) rows: Vec<ConvergentRow>,
    /// What Algorithm 1 returns, and the nearest fraction, each with its signed error.
    pub(crate) convergent: (Fraction, WideFloat),
    pub(crate) nearest: (Fraction, WideFloat),
    /// The Farey neighbours of the nearest fraction.
    pub(crate) neighbours: [(Fraction, WideFloat); 2],
    /// Each `Radius`, from the smallest, and whether the value is within it of the nearest fraction.
    pub(crate) radii: [(Fraction, bool); 3],
}

impl NumberWorking {
    /// Steps beyond this are not tabulated, because each costs as much as the number is long.
    const LONGEST: usize = 3_000;

    pub(crate) fn new(value: &Fraction, bound: &Int) -> Self {
        let with_error = |fraction: Fraction| {
            let error = (&fraction - value).to_float();
            (fraction, error)
        };
        let (mut convergents, mut steps) = (Convergents::of(value), Vec::new());
        for (index, step) in
            std::iter::from_fn(|| convergents.next_with_quotient()).enumerate().take(Self::LONGEST)
        {
            if steps.len() == SHOWN_CONVERGENTS {
                steps.remove(SHOWN_CONVERGENTS - LAST_CONVERGENTS);
            }
            let is_past = step.1.denominator > *bound;
            steps.push((index, step));
            if is_past {
                break;
            }
        }
        let row = |(index, (quotient, convergent))| {
            let (convergent, error) = with_error(convergent);
            ConvergentRow { index, quotient, convergent, error }
        };
        let truncation = Truncation::new(value, bound);
        let nearest = truncation.nearest();
        let radius = |radius: Radius| (radius.at(bound), nearest.distance(value) < radius.at(bound));
        Self {
            bound: bound.clone(),
            rows: steps.into_iter().map(row).collect(),
            convergent: with_error(truncation.convergent()),
            neighbours: farey_neighbours(&nearest, bound).map(with_error),
            radii: [Radius::Earlier, Radius::Paper, Radius::Limit].map(radius),
            nearest: with_error(nearest),
        }
    }
}
