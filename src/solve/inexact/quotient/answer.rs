//! A reduced quotient as it is printed.

use super::outcome::{Cancellation, PlanePoint, QuotientWorking};
use crate::budget::{Budget, Stopped};
use crate::error::{Error, Result};
use crate::exact::gcd::{self, Gcd};
use crate::limits;
use crate::number::{Fraction, Int, Literal};
use crate::poly::{Monomial, Poly, Polynomial, Variables};
use crate::problem::Quotient;
use crate::solve::factors::Method;
use crate::solve::inexact::answer::{Comparison, ErrorAllowance};
use crate::solve::inexact::candidate::Candidate;
use crate::solve::inexact::outcome::NearFactor;
use crate::solve::inexact::reading::CoreReading;
use crate::solve::inexact::working::{NearWorking, roots_along};
use crate::solve::options::InexactOptions;
use crate::solve::trace::PLOTTED_ROOTS;

pub(super) struct QuotientPrinter<'a> {
    quotient: &'a Quotient,
    /// Both sides in one layout, which holds their product.
    pub(super) written: [Poly<Literal>; 2],
    pub(super) typed: [Polynomial; 2],
    options: &'a InexactOptions,
    budget: &'a Budget<'a>,
}

impl<'a> QuotientPrinter<'a> {
    pub(super) fn new(
        quotient: &'a Quotient,
        options: &'a InexactOptions,
        budget: &'a Budget<'a>,
    ) -> Result<Self> {
        let [above, below] = &quotient.sides;
        let layout = above.layout.wider(below.layout).holding(2 * above.degree().max(below.degree()));
        let written = [above, below].map(|side| side.in_layout(layout).into_owned());
        let typed = |side: usize| {
            Polynomial::from_literals_within(quotient.variables.clone(), written[side].clone(), budget)
        };
        Ok(Self { quotient, typed: [typed(0)?, typed(1)?], written, options, budget })
    }

    fn variables(&self) -> &Variables {
        &self.quotient.variables
    }

    /// With every number taken as typed. Exact division has confirmed both products.
    pub(super) fn exactly(&self) -> Result<Cancellation> {
        let [above, below] = self.typed.each_ref().map(|side| &*side.primitive);
        let one = || Poly::constant(below.layout, Int::ONE);
        let Gcd { divisor, cofactors } = match above.is_zero() {
            true => Gcd { divisor: below.clone(), cofactors: [one(), one()] },
            false => {
                gcd::gcd(above, below, &self.budget.with_work(limits::SEARCH_WORK)).map_err(too_large)?
            }
        };
        let lead = |side: &Polynomial| side.fractions().next().map_or(Fraction::ZERO, |term| term.1);
        let (top, bottom) = (lead(&self.typed[0]), lead(&self.typed[1]));
        let constant = (&top * &bottom.reciprocal()).reduced();
        let [above, below] = cofactors;
        let parts =
            [above, below, divisor].map(|poly| NearFactor::exact(self.variables(), poly, 1, Method::Modular));
        self.finish(parts, Literal::from_fraction(constant, 0), 0.0, &Candidate::default())
    }

    /// `None` if it is not within the tolerance.
    pub(super) fn answer(
        &self,
        readings: &[CoreReading; 2],
        candidate: &Candidate,
    ) -> Result<Option<Cancellation>> {
        let layout = readings[0].layout();
        let monomials =
            readings.each_ref().map(|reading| Poly { layout, terms: vec![(reading.monomial.clone(), ())] });
        let shared = monomials[0].shared_monomial(&monomials[1]);
        let [above, below] = monomials.map(|own| own.over(&shared).terms.remove(0).0);
        let draft = |digits| {
            let part = |side, monomial| self.part(candidate, side, monomial, digits);
            let parts = [part(Some(0), &above)?, part(Some(1), &below)?, part(None, &shared)?];
            let compare = |side: usize| {
                let powers = [side, 2].map(|index| (&*parts[index].polynomial.primitive, 1));
                Comparison::new(&self.typed[side], &self.written[side], powers.into_iter(), self.budget)
            };
            let sides = [compare(0)?, compare(1)?];
            Ok((sides[0].least_error().max(sides[1].least_error()), (parts, sides)))
        };
        let Some((allowance, (parts, [top, bottom]))) =
            ErrorAllowance::shortest(candidate, &self.written.each_ref(), self.options, draft)?
        else {
            return Ok(None);
        };
        // The denominator takes the scale that fits it best, and the constant is the numerator's scale divided by that.
        let scale = bottom.best();
        if scale.is_zero() || top.best().is_zero() {
            return Ok(None);
        }
        let top = top.over(&scale);
        let lead = |side: usize| self.written[side].coefficients().find(|value| !value.is_zero());
        let typed = lead(0)
            .zip(lead(1))
            .map(|(a, b)| if b.value() == Fraction::ONE { a.clone() } else { a.times(&b.reciprocal()) });
        let constant = allowance.constant(
            &top,
            typed.as_ref(),
            top.is_equal_at(&top.best()) && bottom.is_equal_at(&scale),
        );
        let backward_error = top.error(&constant.value()).max(bottom.least_error());
        let mut answer = self.finish(parts, constant, backward_error, candidate)?;
        answer.chance = candidate.chance.filter(|_| !answer.is_equal || !candidate.numerical.is_empty());
        answer.notes.include(&top.notes(&answer.constant.value()));
        answer.notes.include(&bottom.notes(&scale));
        Ok(self.options.allows(backward_error).then_some(answer))
    }

    /// What is left of `side`, or with `None` the common factor, times `monomial`.
    fn part(
        &self,
        candidate: &Candidate,
        side: Option<usize>,
        monomial: &Monomial,
        digits: u32,
    ) -> Result<NearFactor> {
        if let Some(piece) = candidate.numerical.iter().find(|piece| piece.side == side) {
            return NearFactor::in_decimals(
                self.variables(),
                &piece.poly.clone().times_monomial(monomial),
                1,
                digits,
            );
        }
        let (layout, found) = (self.written[0].layout, candidate.exact.iter().find(|part| part.side == side));
        let poly = found.map_or_else(
            || Poly::constant(layout, Int::ONE),
            |part| part.poly.in_layout(layout).into_owned(),
        );
        Ok(NearFactor::exact(
            self.variables(),
            poly.times_monomial(monomial),
            1,
            found.map_or(Method::Cofactor, |part| part.method),
        ))
    }

    fn finish(
        &self,
        parts: [NearFactor; 3],
        constant: Literal,
        backward_error: f64,
        candidate: &Candidate,
    ) -> Result<Cancellation> {
        let working =
            self.options.explain.then(|| self.working(&parts, candidate)).transpose()?.map(Box::new);
        let answer = Cancellation::new(self.quotient, [constant, Literal::default()], parts, backward_error);
        Ok(Cancellation { working, ..answer })
    }

    fn working(
        &self,
        parts: &[NearFactor; 3],
        candidate: &Candidate,
    ) -> std::result::Result<QuotientWorking, Stopped> {
        let mut variables = parts.iter().rev().flat_map(|part| part.polynomial.primitive.variables());
        let variable =
            variables.next().filter(|_| self.typed.iter().all(|side| side.degree() <= PLOTTED_ROOTS));
        let roots = |of: &Polynomial| match variable {
            Some(variable) if !of.primitive.is_zero() => roots_along(of, variable, self.budget),
            _ => Ok(Vec::new()),
        };
        let (common, mut points) = (roots(&parts[2].polynomial)?, Vec::new());
        for (side, typed) in self.typed.iter().enumerate() {
            // Each root of the reduced side keeps its nearest typed root. The others cancel, however far they scatter.
            let mut own: Vec<_> = roots(typed)?
                .into_iter()
                .map(|root| PlanePoint { root, is_pole: side == 1, cancels: !common.is_empty() })
                .collect();
            for kept in roots(&parts[side].polynomial)? {
                let nearest = own
                    .iter_mut()
                    .filter(|point| point.cancels)
                    .min_by(|a, b| (a.root - kept).compare_moduli(b.root - kept));
                if let Some(point) = nearest {
                    point.cancels = false;
                }
            }
            points.extend(own);
        }
        Ok(QuotientWorking {
            search: NearWorking::of_search(self.variables(), candidate, |poly| poly),
            points,
        })
    }
}

fn too_large(cause: Stopped) -> Error {
    match cause {
        Stopped::Limit => Error::limit(
            "this greatest common divisor",
            "degree 200,000 in a variable, and two minutes of work",
        ),
        interruption => interruption.into(),
    }
}
