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

/// The usual constants are first compared with so many bits of a number: 30 digits, which show short integers.
pub(super) const QUICK_BITS: u64 = 100;

/// The usual constants, each with its weight in a share.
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
/// The first so many are tried in richer forms too.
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
/// The bases of a product. Few digits show one only among the first few.
const USUAL_FACTORS: &str = "2, 3, 5, 7, pi, E, log(2), log(3), zeta(3), EulerGamma, Catalan";
pub(super) const PRIMES: usize = 4;
/// A longer basis of a field takes more digits than the number's own polynomial saves.
const LONGEST_BASIS: usize = 8;
/// So many numbers of a list serve for the later ones. Each makes the others count for less.
const RELATIVES: usize = 6;

/// A real number other than zero, and its value.
#[derive(Clone)]
pub(super) struct Known {
    pub(super) number: Expression,
    pub(super) value: Ball,
}

#[derive(Clone, Default)]
pub(super) struct Catalogue {
    /// Each with its weight. The first few are so `common` that richer forms are tried with them.
    pub(super) singles: Vec<(Known, f64)>,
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

impl Catalogue {
    /// For numbers of up to `QUICK_BITS`.
    pub(super) fn quick() -> &'static Self {
        static QUICK: LazyLock<Catalogue> = LazyLock::new(|| {
            Catalogue::usual(QUICK_BITS + SPARE_BITS, &Budget::unlimited()).expect("nothing stops it")
        });
        &QUICK
    }

    pub(super) fn usual(bits: u64, budget: &Budget) -> Result<Self> {
        let mut encloser = Encloser::new(bits, budget);
        let mut read = |list| -> Result<Vec<Known>> {
            let numbers = read_constants(list, budget)?.into_iter();
            numbers.map(|(_, number)| Ok(known(number, &mut encloser)?.expect("it is real"))).collect()
        };
        let mut singles = Vec::new();
        for (weight, list) in USUAL {
            singles.extend(read(list)?.into_iter().map(|own| (own, weight)));
        }
        let factors =
            read(USUAL_FACTORS)?.into_iter().filter_map(|own| logarithm(&own, bits, budget).transpose());
        Ok(Self {
            singles,
            common: COMMON,
            factors: factors.collect::<Result<_>>()?,
            bases: USUAL_BASES.into_iter().map(read).collect::<Result<_>>()?,
        })
    }

    /// The constants in the user's `list`, without those that depend on earlier ones.
    pub(super) fn named(list: &str, bits: u64, notes: &mut Notes, budget: &Budget) -> Result<Self> {
        let constants = read_constants(list, budget)?;
        // A relation among so many takes about twenty bits of each.
        let bits = bits.min(LATTICE_BITS).max(QUICK_BITS + 20 * constants.len() as u64) + SPARE_BITS;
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
        for own in basis.iter().filter_map(|own| logarithm(own, QUICK_BITS + SPARE_BITS, budget).transpose())
        {
            let own = own?;
            let earlier = factors.iter().map(|own| &own.value);
            if !own.value.may_be_zero()
                && !is_dependent(&own.value, earlier, QUICK_BITS + SPARE_BITS, budget)?
            {
                factors.push(own);
            }
        }
        let singles = Vec::from_iter(basis.iter().map(|own| (own.clone(), 1.0)));
        Ok(Self { common: singles.len(), singles, bases: vec![basis], factors })
    }

    /// Adds an irrational number of a list, with the basis of its field if it is algebraic.
    pub(super) fn adopt(&mut self, constant: &Constant, bits: u64, budget: &Budget) -> Result<()> {
        let number = match constant {
            _ if self.singles.len() == RELATIVES => return Ok(()),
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
    is_dependent(
        &number.value,
        [&Int::ONE.into()].into_iter().chain(basis.iter().map(|own| &own.value)),
        bits,
        budget,
    )
}

/// Whether `value` is a rational combination of `others`, beyond any luck.
fn is_dependent<'a>(
    value: &'a Ball,
    others: impl Iterator<Item = &'a Ball>,
    bits: u64,
    budget: &Budget,
) -> Result<bool> {
    let radius = value.radius().larger(value.greatest().shifted(SPARE_BITS as i64 / 2 - bits as i64));
    let values = Vec::from_iter([value].into_iter().chain(others));
    let found = Measured::within(value.clone(), radius, 1.0, bits).short_relation(
        &values,
        &[WideFloat::ONE],
        budget,
    )?;
    Ok(found.is_some_and(|(_, chance)| chance < DECISIVE.ln() / 2.0))
}
