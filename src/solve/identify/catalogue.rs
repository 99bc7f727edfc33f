//! The constants that a number is compared with: the usual ones, those that the user names, and the other numbers
//! of its list.

use std::sync::LazyLock;

use super::measured::{LATTICE_BITS, Measured, SPARE_BITS};
use crate::algebraic::{Constant, Encloser, log, nearest_root};
use crate::budget::Budget;
use crate::error::{Error, Result, abridged};
use crate::note::{NoteKind, Notes};
use crate::number::{Ball, Expression, Int, WideFloat};
use crate::priors::DECISIVE;
use crate::syntax::read_constants;

/// The usual constants are first compared with this many bits of a number: 30 digits, which show short integers.
pub(super) const QUICK_BITS: u64 = 100;

/// The usual constants, by their prior weight.
const USUAL: [(f64, &str); 4] = [
    (32.0, "pi"),
    (4.0, "E, log(2)"),
    (3.0, "EulerGamma, pi^2, 1/pi, sqrt(pi), 1/E, log(3), pi*sqrt(2), pi*sqrt(3)"),
    (
        1.0,
        "Catalan, zeta(3), zeta(5), pi^3, pi^4, 1/pi^2, 1/sqrt(pi), sqrt(2*pi), 1/sqrt(2*pi), \
         sqrt(2)/pi, sqrt(3)/pi, pi*sqrt(5), exp(2), exp(-2), exp(1/2), exp(-1/2), exp(pi), log(5), log(7), log(10), \
         log(pi), log(2*pi), log(1 + sqrt(2)), log((1 + sqrt(5))/2), 1/log(2), 1/log(10), log(2)^2, pi*log(2)",
    ),
];
/// This many of the first usual constants are also tried in quotients and inside functions.
const COMMON: usize = 4;
/// Constants that integrals and sums bring together, and square roots, whose own polynomials take more digits.
const USUAL_BASES: [&str; 15] = [
    "pi, log(2)",
    "pi, pi^2",
    "pi, E",
    "log(2), log(3), log(5)",
    "pi*sqrt(3), log(3)",
    "EulerGamma, log(2), log(pi)",
    "pi^2, log(2)^2, zeta(3)",
    "sqrt(2)",
    "sqrt(3)",
    "sqrt(5)",
    "sqrt(6)",
    "sqrt(7)",
    "sqrt(10)",
    "sqrt(13)",
    "sqrt(15)",
];
/// The bases of a product of powers. The primes and π are also tried alone, which takes fewer digits.
const USUAL_FACTORS: &str = "2, 3, 5, 7, pi, E, log(2), log(3), zeta(3), EulerGamma, Catalan";
/// The number of primes that those start with.
pub(super) const PRIMES: usize = 4;
/// A longer basis of a field takes more digits than the number's own polynomial saves.
const LONGEST_BASIS: usize = 8;
/// The most numbers of a list that serve as constants for the others. Each one lowers the share of the rest.
const MOST_RELATIVES: usize = 6;
/// The bits that an integer relation among the user's constants takes for each of them.
const BITS_PER_CONSTANT: u64 = 20;

/// A real number other than zero, and its value.
#[derive(Clone)]
pub(super) struct Known {
    pub(super) number: Expression,
    pub(super) value: Ball,
}

#[derive(Default)]
pub(super) struct Catalogue {
    /// Each constant with its prior weight.
    pub(super) singles: Vec<(Known, f64)>,
    /// This many of the first `singles` are also tried in quotients and inside functions.
    pub(super) common: usize,
    /// Each is independent over Q, together with 1.
    pub(super) bases: Vec<Vec<Known>>,
    /// Positive numbers, each with its logarithm for a value. The first are the `PRIMES`.
    pub(super) factors: Vec<Known>,
}

fn known(number: Expression, encloser: &mut Encloser) -> Result<Option<Known>> {
    Ok(encloser.real(&number)?.filter(|value| !value.may_be_zero()).map(|value| Known { number, value }))
}

fn logarithm(own: &Known, bits: u64, budget: &Budget) -> Result<Option<Known>> {
    let is_positive = !own.value.to_float().is_negative();
    let value = if is_positive { log(&own.value, bits, budget)? } else { None };
    Ok(value.map(|value| Known { number: own.number.clone(), value }))
}

/// One of the lists of usual constants.
fn read_usual(list: &str, encloser: &mut Encloser, budget: &Budget) -> Result<Vec<Known>> {
    let numbers = read_constants(list, budget)?.into_iter();
    numbers.map(|(_, number)| Ok(known(number, encloser)?.expect("the usual constants are real"))).collect()
}

impl Catalogue {
    /// The usual constants, for numbers of up to `QUICK_BITS`.
    pub(super) fn quick() -> &'static Self {
        static QUICK: LazyLock<Catalogue> =
            LazyLock::new(|| Catalogue::usual(QUICK_BITS + SPARE_BITS).expect("the budget is unlimited"));
        &QUICK
    }

    fn usual(bits: u64) -> Result<Self> {
        let budget = &Budget::unlimited();
        let mut encloser = Encloser::new(bits, budget);
        let singles = Self::usual_singles(&mut encloser, budget)?;
        let mut read = |list| read_usual(list, &mut encloser, budget);
        let factors =
            read(USUAL_FACTORS)?.into_iter().filter_map(|base| logarithm(&base, bits, budget).transpose());
        Ok(Self {
            common: COMMON,
            factors: factors.collect::<Result<_>>()?,
            bases: USUAL_BASES.into_iter().map(read).collect::<Result<_>>()?,
            ..singles
        })
    }

    /// The usual constants for the forms that have only one, at the precision of `encloser`.
    pub(super) fn usual_singles(encloser: &mut Encloser, budget: &Budget) -> Result<Self> {
        let mut singles = Vec::new();
        for (weight, list) in USUAL {
            singles
                .extend(read_usual(list, encloser, budget)?.into_iter().map(|constant| (constant, weight)));
        }
        Ok(Self { singles, ..Self::default() })
    }

    /// The constants in the user's `list`, without those that depend on earlier ones.
    pub(super) fn named(list: &str, bits: u64, notes: &mut Notes, budget: &Budget) -> Result<Self> {
        let constants = read_constants(list, budget)?;
        let bits =
            bits.min(LATTICE_BITS).max(QUICK_BITS + BITS_PER_CONSTANT * constants.len() as u64) + SPARE_BITS;
        let (mut encloser, mut basis) = (Encloser::new(bits, budget), Vec::<Known>::new());
        for (text, number) in constants {
            let text = abridged(text, 40);
            let Some(own) = known(number, &mut encloser).map_err(|cause| about(&text, cause))? else {
                return Err(Error::input(format!("the constant `{text}` is zero, or is not a real number")));
            };
            if is_spanned(&own, &basis, bits, budget)? {
                let what = if basis.is_empty() {
                    "rational"
                } else {
                    "a rational combination of 1 and those before it"
                };
                notes.add(NoteKind::Skipped, format!("left out the constant `{text}`, which is {what}"));
            } else {
                basis.push(own);
            }
        }
        let mut factors = Self::quick().factors[..PRIMES].to_vec();
        let quick_bits = QUICK_BITS + SPARE_BITS;
        for constant in &basis {
            if let Some(factor) = logarithm(constant, quick_bits, budget)?
                && !factor.value.may_be_zero()
                && !is_dependent(
                    &factor.value,
                    factors.iter().map(|earlier| &earlier.value),
                    quick_bits,
                    budget,
                )?
            {
                factors.push(factor);
            }
        }
        let singles = Vec::from_iter(basis.iter().map(|own| (own.clone(), 1.0)));
        Ok(Self { common: singles.len(), singles, bases: vec![basis], factors })
    }

    /// Adds an irrational number of a list, with the basis of its field if it is algebraic.
    pub(super) fn adopt(&mut self, constant: &Constant, bits: u64, budget: &Budget) -> Result<()> {
        if self.singles.len() == MOST_RELATIVES {
            return Ok(());
        }
        let number = match constant {
            Constant::Root(minimal, near) => Expression::Root(nearest_root(minimal, near, budget)?.into()),
            Constant::Formula(number, _) => number.clone(),
            Constant::Parts(_) => return Ok(()),
        };
        let bits = bits.min(LATTICE_BITS) + SPARE_BITS;
        let Some(own) = known(number, &mut Encloser::new(bits, budget))? else { return Ok(()) };
        for basis in &self.bases {
            if is_spanned(&own, basis, bits, budget)? {
                return Ok(());
            }
        }
        let degree = match constant {
            Constant::Root(minimal, _) if minimal.len() - 1 <= LONGEST_BASIS => minimal.len() as u32 - 1,
            _ => 2,
        };
        let power =
            |power: u32| Known { number: own.number.clone().pow(power.into()), value: own.value.pow(power) };
        self.bases.push((1..degree).map(power).collect());
        self.singles.push((own, 1.0));
        Ok(())
    }
}

fn about(text: &str, cause: Error) -> Error {
    Error::new(cause.kind(), format!("for the constant `{text}`, {}", cause.message()))
}

/// Whether `number` is a rational combination of 1 and `basis`.
fn is_spanned(number: &Known, basis: &[Known], bits: u64, budget: &Budget) -> Result<bool> {
    let one = Ball::from(Int::ONE);
    is_dependent(&number.value, [&one].into_iter().chain(basis.iter().map(|own| &own.value)), bits, budget)
}

/// Whether `value` is a rational combination of `others`, by a relation too short to be a coincidence.
fn is_dependent<'a>(
    value: &'a Ball,
    others: impl Iterator<Item = &'a Ball>,
    bits: u64,
    budget: &Budget,
) -> Result<bool> {
    let radius = value.radius().larger(value.greatest().shifted(SPARE_BITS as i64 / 2 - bits as i64));
    let values = Vec::from_iter([value].into_iter().chain(others));
    let number = Measured::within(value.clone(), radius, 1.0, bits);
    let found = number.short_relation(&values, &[WideFloat::ONE], budget)?;
    Ok(found.is_some_and(|(_, chance)| chance < DECISIVE.ln() / 2.0))
}
