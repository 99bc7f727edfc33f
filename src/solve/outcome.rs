//! The result of `recover` and of `factor`.

use num_bigint::BigInt;

use super::factors::Factor;
use super::trace::{Explanation, SplitStep};
use super::verify::Factorization;
use crate::algebraic::{NumberField, Over};
use crate::error::Error;
use crate::note::{Note, NoteKind, Notes, Setting};
use crate::number::{Fraction, Int, Literal};
use crate::poly::{FieldPoly, Polynomial, Variables};
use crate::problem::{Problem, Provenance};

/// The verdict on a factorization.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Status {
    /// The constant times the factors is exactly the polynomial.
    Verified,
    /// The product is exact, but `factor` did not prove every factor irreducible.
    Incomplete,
    /// No factorization was found, or the approximations are not of this polynomial.
    Failed,
    /// Of an inexact polynomial: every factor is exact, and their product is near it.
    Near,
    /// Of an inexact polynomial: some factor stays in decimals.
    Numerical,
}

impl Status {
    /// A stable name for other languages, such as `verified`.
    pub fn name(self) -> &'static str {
        match self {
            Self::Verified => "verified",
            Self::Incomplete => "incomplete",
            Self::Failed => "failed",
            Self::Near => "near",
            Self::Numerical => "numerical",
        }
    }

    /// For inexact input: whether every factor is exact, and whether their product is the input as typed.
    pub(super) fn of_inexact(are_exact: bool, is_equal: bool) -> Self {
        match (are_exact, is_equal) {
            (false, _) => Self::Numerical,
            (true, false) => Self::Near,
            (true, true) => Self::Verified,
        }
    }
}

/// The result of [`recover`](crate::recover) or [`factor`](crate::factor).
#[derive(Clone, Debug)]
pub struct Recovery {
    pub(crate) outcome: std::result::Result<Factorization, Box<Failure>>,
    pub(crate) is_incomplete: bool,
    pub(crate) variables: Variables,
    pub(crate) bound: Int,
    /// The polynomial, if it took more than plain syntax to read or its decimals were guessed at.
    pub(crate) as_read: Option<Polynomial>,
    pub(crate) is_guessed: bool,
    pub(crate) notes: Notes,
    pub(crate) explanation: Option<Box<Explanation>>,
    pub(crate) floating: Option<Floating>,
    pub(crate) extension: Option<Box<Extension>>,
    pub(crate) refusal: Option<Error>,
}

/// How factors over a larger field came from those over Q.
#[derive(Clone, Debug)]
pub(crate) struct Extension {
    pub(crate) over: Over,
    /// The field of the problem.
    pub(crate) field: NumberField,
    pub(crate) rational: Recovery,
    /// Whether `rational` is of the polynomial times its conjugates.
    pub(crate) is_of_norm: bool,
    pub(crate) steps: Vec<SplitStep>,
}

impl Extension {
    /// The field of the factors, such as `R` or `Q(sqrt(2))`.
    pub(crate) fn name(&self) -> String {
        self.over.name_with(&self.field)
    }
}

/// Why no verified factorization was found.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Failure {
    /// What went wrong, with the first term that differs where there is one.
    pub reason: String,
    /// What would help.
    pub help: String,
    /// The option that the end of `help` advises.
    pub setting: Option<Setting>,
    /// The decimal places of the monic factors that guarantee success for Algorithm 1.
    pub places_needed: u64,
    /// How `reason` starts, before it tells of terms and degrees.
    pub(crate) cause: &'static str,
    /// Whether a limit ended the search, so that the approximations may yet be right.
    pub(crate) was_stopped: bool,
    pub(crate) mismatch: Option<Mismatch>,
}

/// The first term in which the product of the rounded factors differs from the polynomial.
#[derive(Clone, Debug)]
pub(crate) struct Mismatch {
    pub(crate) term: String,
    pub(crate) expected: Fraction,
    pub(crate) found: Fraction,
}

/// The factors that `factor` found, as decimals.
#[derive(Clone, Debug)]
pub(crate) struct Floating {
    pub(crate) polynomial: Polynomial,
    /// Each with whether it was computed in floating point, or rounded from the exact factor.
    pub(crate) factors: Vec<(FieldPoly<Literal>, bool)>,
}

impl Recovery {
    pub(crate) fn new(
        problem: &Problem,
        bound: Int,
        outcome: std::result::Result<Factorization, Box<Failure>>,
    ) -> Self {
        Self {
            outcome,
            is_incomplete: false,
            variables: problem.variables.clone(),
            bound,
            as_read: (problem.provenance != Provenance::Plain).then(|| problem.polynomial.clone()),
            is_guessed: problem.provenance == Provenance::Guessed,
            notes: problem.notes.clone(),
            explanation: None,
            floating: None,
            extension: None,
            refusal: None,
        }
    }

    /// The verdict.
    pub fn status(&self) -> Status {
        match self.outcome {
            Err(_) => Status::Failed,
            Ok(_) if self.is_incomplete => Status::Incomplete,
            Ok(_) => Status::Verified,
        }
    }

    /// The exact factorization, unless recovery failed.
    pub fn factorization(&self) -> Option<&Factorization> {
        self.outcome.as_ref().ok()
    }

    /// Empty if recovery failed.
    pub(crate) fn factors(&self) -> &[Factor] {
        self.factorization().map_or(&[], Factorization::factors)
    }

    /// Why recovery failed, if it did.
    pub fn failure(&self) -> Option<&Failure> {
        self.outcome.as_ref().err().map(Box::as_ref)
    }

    /// Why [`factor`](crate::factor) could not split the factors over a larger field: a limit, or a complex
    /// polynomial over R. The result is then [`Incomplete`](Status::Incomplete).
    pub fn refusal(&self) -> Option<&Error> {
        self.refusal.as_ref()
    }

    /// The result over Q that this one came from, or itself.
    pub(crate) fn over_rationals(&self) -> &Self {
        self.extension.as_ref().map_or(self, |extension| &extension.rational)
    }

    pub(crate) fn over(&self) -> Over {
        self.extension.as_ref().map_or(Over::Rationals, |extension| extension.over)
    }

    pub(crate) fn is_explained(&self) -> bool {
        self.over_rationals().explanation.is_some()
    }

    /// N, the bound on denominators that was used.
    pub fn bound(&self) -> BigInt {
        self.bound.big().into_owned()
    }

    /// What was guessed, skipped, dropped, added or left unused.
    #[deprecated(note = "use `Answer::notes_with_kinds`, which is the same for every result")]
    pub fn notes(&self) -> &[String] {
        self.notes.texts()
    }

    /// The same notes, each with its kind.
    pub fn notes_with_kinds(&self) -> impl Iterator<Item = Note<'_>> {
        self.notes.iter()
    }
}

/// For an operation that works from the polynomial alone.
pub(super) fn note_ignored_approximations(problem: &Problem, notes: &mut Notes) {
    if !problem.approximations.is_empty() {
        notes.add(NoteKind::Unused, "ignored the approximations, which `recover` would use");
    }
}
