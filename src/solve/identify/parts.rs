//! One real or complex number: taken as typed, or searched for part by part or as a whole.

use super::catalogue::Catalogue;
use super::matches::{Form, Match, best};
use super::measured::Measured;
use super::search::{Search, add_relatives, is_settled};
use super::shares;
use crate::algebraic::Constant;
use crate::budget::Budget;
use crate::error::Result;
use crate::number::continued::guess;
use crate::number::{Ball, Fraction, Int, Literal, WideFloat};
use crate::priors::THRESHOLD;

/// A float prints sixteenths in full, so `0.0625` was not rounded.
const TYPED_DENOMINATOR: i32 = 16;

/// A number of the input.
#[derive(Clone, Default)]
pub(super) struct Given {
    /// The real and the imaginary part.
    pub(super) parts: [Literal; 2],
    /// The error that the user has stated for each decimal part.
    pub(super) error: Option<WideFloat>,
    /// The rounding error, if the number was printed in the format of the longest decimals of its list.
    pub(super) rounding: Option<WideFloat>,
}

/// An exact number, with the logarithm of its chance unless it is taken as typed.
#[derive(Clone)]
pub(super) struct Finding {
    pub(super) constant: Constant,
    pub(super) chance: Option<f64>,
}

impl Finding {
    pub(super) fn rational(value: &Fraction, chance: Option<f64>) -> Self {
        Self { constant: Constant::rational(value), chance }
    }

    /// A complex number has the greater chance of its two parts.
    pub(super) fn complex([real, imaginary]: [Self; 2], budget: &Budget) -> Result<Self> {
        let chance = real.chance.into_iter().chain(imaginary.chance).reduce(f64::max);
        if imaginary.constant.is_zero() {
            return Ok(Self { chance, ..real });
        }
        Ok(Self { constant: Constant::complex(real.constant, imaginary.constant, budget)?, chance })
    }
}

/// What the numbers of a list that are identified so far say of the others.
pub(super) struct Relatives {
    pub(super) catalogue: Catalogue,
    /// The common denominator of the fractions.
    pub(super) denominator: Int,
}

pub(super) struct NumberSearch<'a> {
    pub(super) search: &'a Search,
    /// `None` for a number that stands alone.
    pub(super) relatives: Option<&'a Relatives>,
    /// The digits of the longest decimal in the input.
    pub(super) longest: u32,
    /// What fitted the last part that was searched for.
    pub(super) matches: Vec<Match>,
    pub(super) budget: &'a Budget<'a>,
}

impl NumberSearch<'_> {
    /// Tries a complex number part by part, which takes fewer digits if both parts are simple, and then
    /// as a whole. It also returns what it has found for each part.
    pub(super) fn number(&mut self, given: &Given) -> Result<(Option<Finding>, [Option<Finding>; 2])> {
        let parts = [self.real(given, 0)?, self.real(given, 1)?];
        if let [Some(real), Some(imaginary)] = parts.clone() {
            let whole = Finding::complex([real, imaginary], self.budget)?;
            let degree = whole.constant.minimal().map_or(0, |minimal| minimal.len() as u32 - 1);
            if given.parts[1].is_zero() || degree <= self.search.highest_degree() {
                return Ok((Some(whole), parts));
            }
        }
        let known = given.parts.each_ref().map(|part| match given.error.is_none() && self.is_typed(part) {
            true => Literal::from_fraction(part.value(), 0),
            false => part.clone(),
        });
        if known[1].is_zero() || known.iter().all(|part| part.digits == 0) {
            return Ok((None, parts));
        }
        let number =
            given.error.map_or_else(|| Measured::new(&known), |error| Measured::stated(&known, error));
        Ok((self.measured(&number)?, parts))
    }

    fn real(&mut self, given: &Given, part: usize) -> Result<Option<Finding>> {
        let value = &given.parts[part];
        let (alone, typed) =
            ([value.clone(), Literal::default()], || Finding::rational(&value.value(), None));
        let number = match (given.error, given.rounding) {
            _ if value.digits == 0 || value.is_zero() => return Ok(Some(typed())),
            (Some(error), _) if error.is_zero() => return Ok(Some(typed())),
            (Some(error), _) => return self.measured(&Measured::stated(&alone, error)),
            _ if value.digits < guess::FEWEST_DIGITS => return Ok(Some(typed())),
            (None, Some(rounding)) if value.digits < self.longest && is_finer(rounding, value) => {
                Measured::among_longer(value, rounding)
            }
            _ => Measured::new(&alone),
        };
        Ok(self.measured(&number)?.or_else(|| self.is_typed(value).then(typed)))
    }

    /// Whether `value` may be meant exactly, if no form fits it.
    fn is_typed(&self, value: &Literal) -> bool {
        let is_padded_in_list = guess::is_padded(value) && self.relatives.is_some();
        let is_whole = || {
            (-1..=0).contains(&value.exponent)
                && value.integer().is_some()
                && !guess::is_printed_double(value)
        };
        let is_small_sixteenth = || {
            value.exponent <= 0
                && value.times(&Int::from(TYPED_DENOMINATOR).into()).integer().is_some()
                && value.value().to_float().magnitude() < 1.0 / THRESHOLD
        };
        guess::is_meant_as_typed(value, self.longest)
            || is_padded_in_list
            || is_whole()
            || is_small_sixteenth()
    }

    /// The significant match with the least chance, among those within the user's bound on the degree.
    pub(super) fn measured(&mut self, number: &Measured) -> Result<Option<Finding>> {
        let Self { search, budget, .. } = *self;
        self.matches.clear();
        match self.relatives {
            None => search.add(number, &mut self.matches, budget)?,
            Some(relatives) => self.among(number, relatives)?,
        }
        while let Some(found) = best(&self.matches).filter(|own| own.is_significant()) {
            let (constant, chance) =
                (found.constant(&number.value, &budget.renewed())?, found.evidence.chance);
            if constant.minimal().is_none_or(|own| own.len() as u32 - 1 <= search.degree.unwrap_or(u32::MAX))
            {
                return Ok(Some(Finding { constant, chance: Some(chance) }));
            }
            self.matches.retain(|own| own.evidence.chance != chance);
        }
        Ok(None)
    }

    /// Tries formulas in the relatives, then the usual forms, and then those forms over the common denominator.
    fn among(&mut self, number: &Measured, Relatives { catalogue, denominator }: &Relatives) -> Result<()> {
        let Self { search, budget, ref mut matches, .. } = *self;
        let [related, scaled] =
            [shares::RELATIVES, shares::KNOWN_DENOMINATOR].map(|share| number.sharing(share));
        if number.is_real {
            add_relatives(&related, catalogue, matches, budget)?;
        }
        if !is_settled(matches) {
            search.add(number, matches, budget)?;
        }
        if matches.iter().any(Match::is_significant) || denominator.is_one() || !number.is_real {
            return Ok(());
        }
        let (multiple, mut found) = (scaled.times(&Ball::from(denominator.clone())), Vec::new());
        search.add(&multiple, &mut found, budget)?;
        let unit = Fraction::new(Int::ONE, denominator.clone());
        matches.extend(found.into_iter().filter_map(|own| {
            Some(Match {
                form: Form::Formula(own.formula(&multiple.value)?.times(unit.clone().into())),
                ..own
            })
        }));
        Ok(())
    }
}

/// Whether `rounding` is at a later place than the last of `decimal`.
fn is_finer(rounding: WideFloat, decimal: &Literal) -> bool {
    decimal
        .precision()
        .is_some_and(|own| !rounding.is_zero() && rounding.log10() < f64::from(own.place) - 1.0)
}
