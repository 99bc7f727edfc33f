//! The factors of an inexact polynomial with complex coefficients.

use super::printed::{self, shortest};
use super::side::Side;
use crate::budget::{Budget, Stopped};
use crate::error::{ErrorKind, Result};
use crate::exact::{self, gaussian};
use crate::number::{Ball, Int, Literal, WideFloat};
use crate::numeric::{ComplexPiece, Slice, fit_complex, times_linear};
use crate::poly::{ComplexPoly, Monomial, Poly};
use crate::problem::Problem;
use crate::solve::extension::norm;
use crate::solve::factors::Method;
use crate::solve::inexact::candidate::PRINTED_LEVEL;
use crate::solve::inexact::choose;
use crate::solve::inexact::luck::LogChance;
use crate::solve::inexact::outcome::{NearFactor, NearFactorization};
use crate::solve::inexact::reading::without_zeros;
use crate::solve::inexact::working::{ComplexRoute, NearWorking};
use crate::solve::options::InexactOptions;

/// A root of the norm is taken for real if its imaginary part is this many bits below its modulus.
const REAL_ROOT_BITS: i64 = 20;

/// Factors, the chance of the exact ones, and how they were found.
type Draft = (Vec<NearFactor>, Option<LogChance>, ComplexRoute);

pub(in crate::solve::inexact) fn solve(
    problem: &Problem,
    options: &InexactOptions,
    budget: &Budget,
) -> Result<NearFactorization> {
    let side = Side::new(
        &problem.variables,
        problem.literals().into_owned(),
        problem.polynomial.degree(),
        options,
        budget,
    )?;
    let search = ComplexSearch { side: &side, tolerance: options.checked_tolerance()?, budget };
    let mut drafts = Vec::new();
    if let Some((rounded, chance)) = side.rounded(budget)? {
        let (route, method) = ComplexRoute::of_exact(chance.is_some());
        drafts.push((search.exact_factors(&rounded, method)?, chance, route));
    }
    if drafts.is_empty() || search.tolerance.is_some() {
        match search.by_norm() {
            Err(error) if error.kind() == ErrorKind::Limit => {}
            outcome => drafts.extend(outcome?),
        }
    }
    drafts.sort_by_key(|(factors, ..)| std::cmp::Reverse(NearFactor::count(factors)));
    for draft in drafts {
        let answer = search.answer(problem, draft, options.explain)?;
        if options.allows(answer.backward_error) {
            return Ok(answer);
        }
    }
    let as_typed = (search.exact_factors(&side.exact(), Method::Modular)?, None, ComplexRoute::AsTyped);
    if NearFactor::count(&as_typed.0) == 1 && side.written.has_decimals() {
        let whole = printed::numerical(&problem.variables, &side.floats, 1, side.printed_digits() + 1)?;
        let answer = search.answer(problem, (vec![whole], None, ComplexRoute::Undivided), options.explain)?;
        if options.allows(answer.backward_error) {
            return Ok(answer);
        }
    }
    search.answer(problem, as_typed, options.explain)
}

struct ComplexSearch<'a> {
    side: &'a Side,
    tolerance: Option<f64>,
    budget: &'a Budget<'a>,
}

impl ComplexSearch<'_> {
    /// The irreducible factors over Q(i), by way of the norm.
    fn exact_factors(&self, poly: &ComplexPoly, method: Method) -> Result<Vec<NearFactor>> {
        let (variables, budget) = (&self.side.typed.variables, &self.budget.renewed());
        let rational = exact::factor(&poly.norm(budget)?, budget).powers;
        let (halves, rest) = gaussian::halves(poly, rational.iter().map(|(factor, _)| factor), budget)?;
        let proved = halves.iter().map(|half| {
            printed::exact(variables, &half.poly, half.multiplicity, method).irreducible_if(true)
        });
        Ok(proved
            .chain((rest.degree() > 0).then(|| printed::exact(variables, &rest, 1, Method::Cofactor)))
            .collect())
    }

    /// Factors the norm, which is the real product with the conjugate, keeps of each factor the half that divides the
    /// polynomial, and fits those halves again. `None` if the norm has no supported structure, or the halves do not fit.
    fn by_norm(&self) -> Result<Option<Draft>> {
        let Side { floats, typed, noise, .. } = self.side;
        let mut options = InexactOptions::default();
        options.tolerance = self.tolerance.map(|tolerance| (2.0 * tolerance).min(0.5));
        let real = choose::solve(&self.norm_with_digits()?, &options, false, self.budget)?;
        let (mut pieces, mut exact) = (Vec::<ComplexPiece>::new(), Vec::new());
        for factor in &real.factors {
            let halves = if factor.is_exact() { self.exact_halves(factor)? } else { Vec::new() };
            if halves.is_empty() {
                for half in self.numerical_halves(factor)? {
                    self.include(half, &mut pieces)?;
                }
            }
            exact.extend(halves);
        }
        let fixed = exact.iter().map(|(poly, power, _)| self.piece(poly.to_floats(), *power, false));
        pieces.splice(0..0, fixed);
        if !real.is_supported
            || pieces.is_empty()
            || pieces.len() == 1 && exact.is_empty() && pieces[0].powers == [1]
        {
            return Ok(None);
        }
        let Some(rest) = self.rest(&pieces) else { return Ok(None) };
        pieces.extend((!rest.is_constant()).then(|| self.piece(rest, 1, true)));
        let error = fit_complex(std::slice::from_ref(floats), &mut pieces, self.budget)?;
        if error > self.tolerance.unwrap_or(PRINTED_LEVEL * noise.max(real.backward_error)) {
            return Ok(None);
        }
        let proved = |(poly, power, method): &(ComplexPoly, u32, Method)| {
            printed::exact(&typed.variables, poly, *power, *method).irreducible_if(true)
        };
        let (factors, _) = shortest(self.side.allowed(error, self.tolerance), |digits| {
            let numerical = pieces[exact.len()..]
                .iter()
                .map(|piece| printed::numerical(&typed.variables, &piece.poly, piece.powers[0], digits));
            let factors: Vec<NearFactor> =
                exact.iter().map(proved).map(Ok).chain(numerical).collect::<Result<_>>()?;
            let error = self.side.compare(&factors.iter().collect::<Vec<_>>(), &[], self.budget)?.error();
            Ok((factors, error))
        })?;
        Ok(Some((factors, real.chance.filter(|_| !exact.is_empty()), ComplexRoute::Norm)))
    }

    /// Adds `new` to `pieces`. In one variable, pieces of one multiplicity are multiplied together.
    fn include(&self, new: ComplexPiece, pieces: &mut Vec<ComplexPiece>) -> std::result::Result<(), Stopped> {
        match pieces
            .iter_mut()
            .find(|known| known.powers == new.powers && self.side.typed.only_variable().is_ok())
        {
            Some(known) => known.poly = known.poly.hashed_product(&new.poly, |&a, &b| a * b, self.budget)?,
            None => pieces.push(new),
        }
        Ok(())
    }

    fn piece(&self, poly: Poly<WideFloat>, power: u32, is_free: bool) -> ComplexPiece {
        ComplexPiece { poly: poly.into_layout(self.side.floats.layout), powers: vec![power], is_free }
    }

    /// The monic norm in decimals. The error of a coefficient is the relative error of the polynomial, times the size
    /// that the coefficient would have if nothing cancelled. A coefficient within its error of zero is dropped.
    fn norm_with_digits(&self) -> Result<Problem> {
        let Side { typed, written, .. } = self.side;
        let real = norm::real_problem(typed, self.budget)?;
        if !written.has_decimals() {
            return Ok(real);
        }
        let (sizes, poly) = (typed.floats().map(|value| value.abs()), &real.polynomial.primitive);
        let sizes = sizes.hashed_product(&sizes, |&a, &b| a * b, self.budget)?.into_layout(poly.layout);
        let unit = WideFloat::from(10f64.powi(-(self.side.digits() as i32))) / sizes.terms[0].1;
        let term = |(monomial, value): &(Monomial, Int)| {
            let [radius, _] = Ball::point(*sizes.coefficient(monomial)? * unit).to_fractions();
            let (exact, radius) = (poly.monic_coefficient(value), Literal::from_fraction(radius, 0));
            let known = Literal::from_fraction(exact.clone(), 0).known_within(&radius);
            (exact.abs() > radius.value()).then(|| (monomial.clone(), Literal::rounded(&exact, known.digits)))
        };
        Problem::from_literals(
            typed.variables.clone(),
            Poly { layout: poly.layout, terms: poly.terms.iter().filter_map(term).collect() },
        )
    }

    /// The factors over Q(i) of an exact factor of the norm that the polynomial has, and how often. There are none
    /// if its halves are irrational.
    fn exact_halves(&self, factor: &NearFactor) -> Result<Vec<(ComplexPoly, u32, Method)>> {
        let whole = &factor.polynomial.primitive;
        let halves = gaussian::split(whole, &Poly::clone(whole).into(), self.budget)?;
        let variable = whole.variables()[0];
        let root = |half: &ComplexPoly| -> Result<WideFloat> {
            let slice = Slice::new(&half.to_floats(), variable).ok_or(Stopped::Limit)?;
            Ok(slice.roots(self.budget)?.pop().unwrap_or_default())
        };
        let powers = match &halves[..] {
            [first, second] => self.shares(variable, [root(first)?, root(second)?], factor.multiplicity)?,
            _ if factor.multiplicity.is_multiple_of(2) => [factor.multiplicity / 2, 0],
            _ => [0, 0],
        };
        Ok(halves
            .into_iter()
            .zip(powers)
            .filter(|half| half.1 > 0)
            .map(|(half, power)| (half, power, factor.method))
            .collect())
    }

    /// The part of any other factor of the norm that divides the polynomial. In several variables only a factor of
    /// even multiplicity is kept, as a real factor of the polynomial.
    fn numerical_halves(&self, factor: &NearFactor) -> Result<Vec<ComplexPiece>> {
        let (floats, total) = (factor.polynomial.primitive.to_floats(), factor.multiplicity);
        let Ok(variable) = self.side.typed.only_variable() else {
            return Ok(Vec::from_iter(total.is_multiple_of(2).then(|| self.piece(floats, total / 2, true))));
        };
        let mut by_power = vec![vec![WideFloat::ONE]; total as usize + 1];
        for root in Slice::new(&floats, variable).ok_or(Stopped::Limit)?.roots(self.budget)? {
            let is_real = !root.imaginary().shifted(REAL_ROOT_BITS).exceeds(root);
            // Its conjugate is among the roots too, and takes the other share.
            let power =
                if is_real { total / 2 } else { self.shares(variable, [root, root.conjugate()], total)?[0] };
            times_linear(&mut by_power[power as usize], root);
        }
        let products = by_power.iter().zip(0..).filter(|(product, power)| *power > 0 && product.len() > 1);
        Ok(products
            .map(|(product, power)| {
                self.piece(Poly::univariate(floats.layout, variable, product), power, true)
            })
            .collect())
    }

    /// How `total` copies are shared by two roots: each goes to the one at which the next derivative is nearer zero.
    fn shares(
        &self,
        variable: usize,
        roots: [WideFloat; 2],
        total: u32,
    ) -> std::result::Result<[u32; 2], Stopped> {
        let slice = || Slice::new(&self.side.floats, variable).ok_or(Stopped::Limit);
        let (mut slices, mut shares) = ([slice()?, slice()?], [0, 0]);
        for _ in 0..total {
            self.budget.spend(4 * slices[0].work())?;
            let nearer = usize::from(slices[1].backward_error(roots[1]) < slices[0].backward_error(roots[0]));
            (slices[nearer], shares[nearer]) = (slices[nearer].derivative(), shares[nearer] + 1);
        }
        Ok(shares)
    }

    /// A start for the cofactor of `pieces`. `None` if their leading terms do not divide the polynomial's.
    fn rest(&self, pieces: &[ComplexPiece]) -> Option<Poly<WideFloat>> {
        let (floats, layout) = (&self.side.floats, self.side.floats.layout);
        let lead = pieces
            .iter()
            .fold(layout.one(), |lead, piece| lead.times(&layout.power(piece.poly.lead(), piece.powers[0])));
        layout.quotient(floats.lead(), &lead)?;
        let terms = floats
            .terms
            .iter()
            .filter_map(|(monomial, value)| Some((layout.quotient(monomial, &lead)?, *value)));
        Some(Poly { layout, terms: terms.collect() })
    }

    fn answer(
        &self,
        problem: &Problem,
        (mut factors, chance, route): Draft,
        explain: bool,
    ) -> Result<NearFactorization> {
        factors.sort_by_key(|factor| (!factor.is_exact(), factor.polynomial.degree()));
        let budget = &self.budget.with_work(u64::MAX);
        let (constant, backward) = self.side.scale(&factors.iter().collect::<Vec<_>>(), budget)?;
        let backward_error = backward.error();
        let is_exact = factors.iter().all(NearFactor::is_exact);
        let is_equal = backward_error == 0.0;
        let constant = constant
            .map(|part| if is_equal && is_exact { Literal::from_fraction(part.value(), 0) } else { part });
        let answer = NearFactorization {
            chance: chance.filter(|_| !is_equal),
            notes: self.side.notes(&backward),
            is_supported: matches!(route, ComplexRoute::Rounded | ComplexRoute::Norm),
            working: explain.then(|| NearWorking::of_complex(route, self.side.noise).into()),
            ..NearFactorization::new(&problem.variables, constant, factors, backward_error)
        };
        Ok(answer.with_reading(problem, &without_zeros(&self.side.written)))
    }
}
