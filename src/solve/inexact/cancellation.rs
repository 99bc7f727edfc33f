//! The result of cancelling a quotient.

use std::fmt;

use num_rational::BigRational;

use super::outcome::{NearFactor, PrintedAnswer};
use super::working::NearWorking;
use crate::algebraic::Generator;
use crate::note::{Note, Notes};
use crate::poly::{Notation, write_product};
use crate::problem::Quotient;
use crate::solve::certainty::chance_from_logarithm;
use crate::solve::multiplier::Multiplier;
use crate::solve::outcome::Status;

/// The result of [`cancel`](crate::cancel): a constant times a monic numerator over a monic denominator,
/// and the common factor that was taken out of both.
///
/// It displays as `3/2*(s + 2)/(s^2 + s + 1/3)`.
#[derive(Clone, Debug)]
pub struct Cancellation {
    pub(crate) constant: Multiplier,
    pub(crate) generators: Vec<Generator>,
    /// The numerator, the denominator and the common factor.
    pub(crate) parts: [NearFactor; 3],
    pub(crate) backward_error: f64,
    pub(crate) is_equal: bool,
    /// The natural logarithm of [`chance`](Self::chance).
    pub(crate) chance: Option<f64>,
    /// The quotient, if it took more than plain syntax to read.
    pub(crate) as_read: Option<String>,
    pub(crate) notes: Notes,
    pub(crate) working: Option<Box<NearWorking>>,
}

impl Cancellation {
    /// With the notes from parsing `quotient` before its own.
    pub(super) fn new(
        quotient: &Quotient,
        printed: PrintedAnswer,
        generators: Vec<Generator>,
        working: Option<NearWorking>,
    ) -> Self {
        let PrintedAnswer { constant, factors, backward_error, chance, .. } = printed;
        let mut notes = quotient.notes.clone();
        notes.include(&printed.notes);
        Self {
            constant,
            generators,
            parts: factors.try_into().expect("a quotient has three parts"),
            backward_error,
            is_equal: backward_error == 0.0,
            chance,
            as_read: quotient.is_interpreted.then(|| quotient.text()),
            notes,
            working: working.map(|working| {
                NearWorking { input: quotient.text(), derivation: quotient.derivation.clone(), ..working }
                    .into()
            }),
        }
    }

    /// [`Verified`](Status::Verified) only if the common factor gives back both polynomials as they were typed.
    /// Otherwise [`Near`](Status::Near), or [`Numerical`](Status::Numerical) if a part stays in decimals.
    pub fn status(&self) -> Status {
        Status::of_inexact(self.parts.iter().all(NearFactor::is_exact), self.is_equal)
    }

    /// The constant or its real part, at the value with which it is printed.
    /// It is rounded if it is algebraic.
    #[deprecated(
        note = "use the `constant` of `Answer::to_product`, which is whole also if it is complex or algebraic"
    )]
    pub fn constant(&self) -> BigRational {
        self.constant.part(0)
    }

    /// The imaginary part of the constant, likewise.
    #[deprecated(
        note = "use the `constant` of `Answer::to_product`, which is whole also if it is complex or algebraic"
    )]
    pub fn imaginary_constant(&self) -> BigRational {
        self.constant.part(1)
    }

    /// The algebraic numbers that the answer names. Radicals of fractions need none.
    pub fn generators(&self) -> &[Generator] {
        &self.generators
    }

    /// What is left of the numerator.
    pub fn numerator(&self) -> &NearFactor {
        &self.parts[0]
    }

    /// What is left of the denominator.
    pub fn denominator(&self) -> &NearFactor {
        &self.parts[1]
    }

    /// The factor that was cancelled, which is 1 if there is none.
    pub fn common(&self) -> &NearFactor {
        &self.parts[2]
    }

    /// The larger relative error, in the 2-norm, of the two polynomials multiplied back from the answer as it is printed.
    pub fn backward_error(&self) -> f64 {
        self.backward_error
    }

    /// An estimate of how often digits with nothing behind them would give the least supported exact part.
    /// `None` if no digit was rounded to make a part exact.
    pub fn chance(&self) -> Option<f64> {
        self.chance.map(chance_from_logarithm)
    }

    /// What was assumed, skipped or dropped.
    #[deprecated(note = "use `Answer::notes_with_kinds`, which is the same for every result")]
    pub fn notes(&self) -> impl Iterator<Item = Note<'_>> {
        self.notes.iter()
    }

    /// The constant that goes with the parts as [`NearFactor::text`] writes them, exactly.
    pub(crate) fn constant_text(&self, notation: Notation) -> String {
        let [above, below] = [0, 1].map(|side| self.parts[side].scale(notation));
        let scale = (&below * &above.reciprocal()).reduced();
        self.constant.text(self.common().polynomial.unknowns(), &scale, notation)
    }

    /// The constant times the numerator.
    pub(crate) fn upper_text(&self, notation: Notation) -> String {
        let (above, mut text) = (self.numerator(), String::new());
        let numerator = Some(above).filter(|above| above.polynomial.degree() > 0);
        let factor = numerator.map(|above| {
            (&*above.polynomial.primitive, 1, |out: &mut String| out.push_str(&above.text(notation)))
        });
        let constant = self.constant_text(notation);
        write_product(&mut text, |out| out.push_str(&constant), factor.into_iter());
        text
    }

    pub(crate) fn text(&self, notation: Notation) -> String {
        let ([above, below, _], mut text) = (&self.parts, self.upper_text(notation));
        let constant = self.constant_text(notation);
        if below.polynomial.degree() == 0 {
            return text;
        }
        if constant == "1" && above.polynomial.primitive.len() > 1
            || above.polynomial.degree() == 0 && constant.contains(['/', ' '])
        {
            text = format!("({text})");
        }
        let under = below.text(notation);
        if under.contains([' ', '*']) { format!("{text}/({under})") } else { format!("{text}/{under}") }
    }
}

impl fmt::Display for Cancellation {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.text(Notation::default()))
    }
}
