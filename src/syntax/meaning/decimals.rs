//! What becomes of the decimals in a polynomial: each is taken as typed, replaced by a simpler fraction, or
//! dropped as rounding noise.

use crate::error::abridged;
use crate::note::{NoteKind, Notes, Setting};
use crate::number::continued::guess;
use crate::number::{Fraction, Literal};
use crate::poly::{Coefficient, Monomial, Poly};
use crate::priors::DISPLAYED_DIGITS;
use crate::problem::dust::{Presumed, Summand, dust, may_have_dust};

/// Nobody types a decimal for a fraction with a larger denominator than 2^20.
const TYPED_DENOMINATOR_BITS: u64 = 20;
/// A decimal as long as a program's whose denominator has more bits was probably rounded for display, and not typed.
const DISPLAYED_DENOMINATOR_BITS: u64 = 8;
/// If this many short decimals look typed, the rest are not examined.
const MOST_EXAMINED: usize = 1000;

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) enum Decimals {
    #[default]
    AsTyped,
    /// Those with at least this many digits may stand for simpler fractions.
    GuessedFrom(u32),
}

/// What was not taken as typed, or perhaps should not have been.
#[derive(Debug, Default)]
pub(crate) struct Guesses {
    decimals: Decimals,
    /// Whether tiny terms are known to be real.
    keeps_dust: bool,
    /// The number of other long decimals. The more there are, the likelier a chance match, and the stronger
    /// the evidence required.
    rivals: usize,
    /// Each decimal, with the fraction put in its place.
    pub(crate) fractions: Vec<(Literal, Fraction)>,
    noise: Vec<Literal>,
    /// Long decimals for which no guess was found.
    kept: usize,
    /// Short decimals that were tested for looking rounded.
    examined: usize,
    /// The first short decimal that looks rounded.
    rounded: Option<Literal>,
}

impl Guesses {
    pub(super) fn new(decimals: Decimals, keeps_dust: bool) -> Self {
        Self { decimals, keeps_dust, ..Self::default() }
    }

    /// A fresh start that asks for more evidence, if the few matches among many long decimals may be luck.
    pub(super) fn stricter(&self) -> Option<Self> {
        let matches =
            self.fractions.iter().filter(|(decimal, _)| decimal.digits >= guess::LONG_DIGITS).count();
        (1..=self.kept)
            .contains(&matches)
            .then(|| Self { rivals: self.kept + matches - 1, ..Self::new(self.decimals, self.keeps_dust) })
    }

    /// `number`, or the fraction that it is guessed to stand for.
    #[inline(always)]
    pub(super) fn value_of(&mut self, number: &Literal) -> Literal {
        match self.decimals {
            Decimals::GuessedFrom(fewest) if number.digits >= fewest => return self.guess(number),
            Decimals::GuessedFrom(_) if number.digits > 0 => self.examine(number),
            _ => {}
        }
        number.clone()
    }

    /// Keeps the first decimal that is too short for a guess, but looks rounded.
    fn examine(&mut self, number: &Literal) {
        if self.rounded.is_none() && self.examined < MOST_EXAMINED {
            self.examined += 1;
            self.rounded = looks_rounded(number).then(|| number.clone());
        }
    }

    fn guess(&mut self, number: &Literal) -> Literal {
        let Some((simpler, _)) = guess::simpler_fraction(number, self.rivals + 1) else {
            self.kept += usize::from(is_kept_long(number));
            return number.clone();
        };
        self.fractions.push((number.clone(), simpler.clone()));
        Literal::from_fraction(simpler, 0)
    }

    /// A sum without its dust. Variables from the index `unknowns` on are the imaginary unit.
    pub(super) fn without_dust(&mut self, mut sum: Poly<Literal>, unknowns: usize) -> Poly<Literal> {
        if self.drops_dust() && may_have_dust(sum.coefficients()) {
            let (layout, mut variables) = (sum.layout, sum.variables());
            variables.retain(|&variable| variable < unknowns);
            let power = |monomial: &Monomial| Some(layout.exponent(monomial, *variables.first()?).into());
            let power = |monomial: &Monomial| power(monomial).filter(|_| variables.len() == 1);
            self.drop_dust(sum.terms.iter_mut().map(|(monomial, value)| (power(monomial), value)).collect());
            sum.terms.retain(|term| !term.1.vanishes());
        }
        sum
    }

    fn drops_dust(&self) -> bool {
        matches!(self.decimals, Decimals::GuessedFrom(_)) && !self.keeps_dust
    }

    /// Puts zero in place of the dust among `terms`, which come with their powers if they have one variable.
    pub(super) fn drop_dust(&mut self, terms: Vec<(Option<u64>, &mut Literal)>) {
        if !self.drops_dust() || !may_have_dust(terms.iter().map(|term| &*term.1)) {
            return;
        }
        let summands = terms.iter().map(|(power, value)| Summand { value, power: *power, opposite: None });
        let marks = dust(&summands.collect::<Vec<_>>(), Presumed::Exact);
        for ((_, value), _) in terms.into_iter().zip(marks).filter(|(_, is_dust)| *is_dust) {
            self.kept = self.kept.saturating_sub(is_kept_long(value).into());
            self.noise.push(std::mem::take(value));
        }
    }

    pub(crate) fn has_dropped_dust(&self) -> bool {
        !self.noise.is_empty()
    }

    /// Whether the value is the one that was typed.
    pub(crate) fn is_empty(&self) -> bool {
        self.fractions.is_empty() && self.noise.is_empty()
    }

    /// Adds a note for each kind of guess, and for decimals that were kept but look rounded.
    pub(crate) fn tell(&self, noun: &str, notes: &mut Notes) {
        let short = |value: &dyn ToString| abridged(&value.to_string(), 30);
        if let Some((decimal, fraction)) = self.fractions.first() {
            let more = match self.fractions.len() - 1 {
                0 => String::new(),
                count => format!(", and likewise for {count} more"),
            };
            let (decimal, fraction) = (short(decimal), short(fraction));
            let note = format!(
                "guessed that {decimal} in the {noun} stands for {fraction}{more}; decimals can be taken as typed"
            );
            notes.advise(NoteKind::Guessed, note, Setting::Exact);
        }
        self.note_noise(notes);
        if self.kept > 0 {
            let note = format!(
                "took {} long decimal(s) in the {noun} as typed: no simple fraction rounds to them",
                self.kept
            );
            notes.add(NoteKind::Rounded, note);
        }
        if let Some(decimal) = &self.rounded {
            let fraction = guess::simpler_fraction(decimal, 1)
                .map_or(String::new(), |(fraction, _)| format!(", perhaps from {}", short(&fraction)));
            notes.add(
                NoteKind::Rounded,
                format!(
                    "took {} in the {noun} as typed, but it looks rounded for display{fraction}",
                    short(decimal)
                ),
            );
        }
    }

    pub(crate) fn note_noise(&self, notes: &mut Notes) {
        if let Some(largest) = self.noise.iter().map(Literal::log10).reduce(f64::max) {
            let (count, size) = (self.noise.len(), largest.ceil());
            notes.add(
                NoteKind::Guessed,
                format!(
                    "dropped {count} term{} below 1e{size} as rounding noise",
                    if count == 1 { "" } else { "s" }
                ),
            );
        }
    }
}

/// Whether a decimal that no guess replaced is long enough to deserve a note.
fn is_kept_long(number: &Literal) -> bool {
    number.digits >= guess::LONG_DIGITS
        && number.value().reduced().denominator.bits() > TYPED_DENOMINATOR_BITS
}

fn looks_rounded(number: &Literal) -> bool {
    let is_displayed = number.digits >= DISPLAYED_DIGITS
        && number.value().reduced().denominator.bits() > DISPLAYED_DENOMINATOR_BITS;
    // `3.4568e+04` is whole, and so has no denominator to show it. A final 0 or 5 may well be exact.
    let last = number.mantissa.abs().to_string().chars().nth(number.digits as usize - 1);
    let is_full = number.digits > DISPLAYED_DIGITS
        && number.exponent != 0
        && last.is_some_and(|last| !"05".contains(last));
    // MATLAB prints an exact zero as `0`, and a small number as `0.0000`.
    is_displayed
        || is_full
        || number.is_zero() && number.exponent == -(DISPLAYED_DIGITS as i32)
        || guess::simpler_fraction(number, 1).is_some()
}
