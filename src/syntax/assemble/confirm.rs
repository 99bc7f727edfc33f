//! What was inferred from a session is a guess until its output confirms it: roots that fit this reading and not
//! the other, or an echo of the polynomial. Otherwise the input is refused.

use super::{ProblemReader, Statements};
use crate::error::{Error, Result, abridged};
use crate::note::{NoteKind, Notes, Setting};
use crate::poly::Polynomial;
use crate::problem::Problem;
use crate::syntax::grammar;
use crate::syntax::meaning::approximations::fitting_digits;
use crate::syntax::meaning::polynomial::Manner;
use crate::syntax::passage::{Inference, Passage, Standing};
use crate::syntax::text::{LIST_MARKS, split_digits};

/// A reading beats its rival if the approximations fit it by this many more digits in all. One two-digit root suffices.
const MARGIN_DIGITS: f64 = 1.5;

impl<'a> ProblemReader<'a> {
    pub(super) fn confirmed(&self, statements: &Statements) -> Result<Problem> {
        let own = self.assembled(statements)?;
        self.refuse_short_power(&own)?;
        let is_inferred = |home: &&Passage| home.standing == Standing::Implied || home.inference.is_followed;
        let Some(home) = self.polynomial_passage().filter(is_inferred) else { return Ok(own) };
        let Inference { is_doubtful, is_followed, .. } = home.inference;
        let rival =
            self.reversed(statements).filter(|rival| rival.polynomial.primitive != own.polynomial.primitive);

        let own_fit = self.fit(&own)?;
        let rival_fit = rival.as_ref().map_or(Ok(0.0), |rival| self.fit(rival))?;
        let is_best = own_fit > 0.0 && (rival.is_none() || own_fit >= rival_fit + MARGIN_DIGITS);
        let is_beaten = rival_fit >= own_fit + MARGIN_DIGITS;
        let is_contradicted = own_fit == 0.0 && !own.approximations.is_empty() && is_followed;
        let needs_echo = is_doubtful || is_contradicted;
        if is_best || !is_beaten && (!needs_echo || self.is_echoed(&own, is_doubtful)?) {
            return Ok(own);
        }
        let text = |problem: &Problem| abridged(&problem.polynomial.to_string(), 60);
        let other = match rival {
            Some(mut rival) if is_doubtful && (is_beaten || self.is_echoed(&rival, true)?) => {
                rival.notes.assume("took the coefficients in the order that the output fits");
                return Ok(rival);
            }
            Some(rival) => format!(", and not {} in the other order", text(&rival)),
            None => String::new(),
        };
        let message = format!("the output does not confirm that the polynomial is {}{other}", text(&own));
        Err(home.refuse(Error::input(message).help("give the polynomial itself first")))
    }

    /// The problem with the polynomial's coefficients in the other order, if they are a list.
    fn reversed(&self, statements: &Statements) -> Option<Problem> {
        if statements.all[statements.polynomial?].node.is_formula() {
            return None;
        }
        Self { manner: Manner { is_flipped: true, ..self.manner }, ..*self }.assembled(statements).ok()
    }

    /// The digits to which the approximations fit, added up. It is 0 unless they have one each on average.
    fn fit(&self, problem: &Problem) -> Result<f64> {
        let digits = fitting_digits(problem, self.manner.mode.budget)?;
        let sum = digits.iter().sum();
        Ok(if sum >= digits.len() as f64 { sum } else { 0.0 })
    }

    /// Whether the program printed the polynomial. If the order `is_doubtful`, a list of coefficients does not count.
    fn is_echoed(&self, problem: &Problem, is_doubtful: bool) -> Result<bool> {
        for echo in self.passages.iter().filter(|own| own.standing == Standing::Echo && !own.is_empty()) {
            if !(is_doubtful && echo.text.contains(LIST_MARKS)) && self.repeats(&problem.polynomial, echo)? {
                return Ok(true);
            }
        }
        Ok(false)
    }

    /// Whether `passage` can be parsed, and each of its statements is `polynomial`.
    fn repeats(&self, polynomial: &Polynomial, passage: &'a Passage) -> Result<bool> {
        let statements = grammar::text(passage, true, self.manner.mode);
        self.manner.mode.budget.poll()?;
        let Ok(statements) = statements else { return Ok(false) };
        statements
            .iter()
            .try_fold(true, |is_same, own| Ok(is_same && self.equals(polynomial, own, &own.node)?))
    }

    /// Compares each echo and each argument of a solver with the polynomial, which came from the passage
    /// `home`. A difference gets a note, or an error if the session solves two polynomials.
    pub(super) fn compare_echoes(&self, own: &Polynomial, home: &Passage, notes: &mut Notes) -> Result<()> {
        for passage in self.passages {
            if std::ptr::eq(passage, home) || !passage.is_repetition() || self.repeats(own, passage)? {
                continue;
            }
            let words = passage.text[passage.start..].split_whitespace().take(50);
            let text = abridged(&words.collect::<Vec<_>>().join(" "), 50);
            let note = match (passage.standing, home.standing) {
                (Standing::Implied, Standing::Implied) => {
                    let error = Error::input("this session solves more than one polynomial");
                    return Err(passage.refuse(error.help("keep the commands for one of them")));
                }
                (Standing::Implied, _) => {
                    format!("the session solves \"{text}\", which is not the polynomial that was given")
                }
                _ => format!("skipped the output \"{text}\""),
            };
            notes.add_once(NoteKind::Skipped, note);
        }
        Ok(())
    }

    /// Refuses `x2 - 3` if `x2` was taken for one variable, and the roots do not fit.
    fn refuse_short_power(&self, problem: &Problem) -> Result<()> {
        let ([name], None) = (problem.polynomial.unknowns(), self.manner.variables) else { return Ok(()) };
        let (stem, index) = split_digits(name);
        let may_be_power = stem.len() <= 1 && index.parse().unwrap_or(0) >= 2;
        if !may_be_power || problem.approximations.is_empty() || self.fit(problem)? > 0.0 {
            return Ok(());
        }
        let error =
            Error::input(format!("`{name}` may be one variable, or Singular's short form of {stem}^{index}"));
        Err(error.help("write `^`, or name the variables").setting_of_help(Setting::Variables))
    }
}
