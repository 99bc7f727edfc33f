//! A weighted backward error, which the large coefficients of a badly scaled polynomial cannot hide.
//!
//! In the plain 2-norm, `x - 2e7` is within 1e-7 of a multiple of `x - 1e7`. Here each coefficient is
//! also held to the size that its neighbours give it: the height of the Newton polygon.

use std::collections::BTreeMap;

use crate::budget::{Budget, Stopped};
use crate::number::WideFloat;
use crate::poly::{Layout, Monomial, NewtonPolygon, Poly};
use crate::problem::Problem;
use crate::solve::check::tolerances::{DEFAULT_TOLERANCE, doubles_error};

/// Well under the 100 ms in which an operation must stop, even with 1,000 variables.
const POLLED_TERMS: usize = 1_000;

/// The polynomial, and a weight for each monomial. No weight exceeds its norm, so a weighted error
/// is at least the backward error.
pub(in crate::solve::check) struct WeightedNorm {
    weighted: Poly<WideFloat>,
    /// The 2-norm of the polynomial, as a binary logarithm.
    norm: f64,
    /// How far above the Newton polygon a weight may be.
    leniency_bits: f64,
    /// The Newton polygon along each of the `gradings`.
    polygons: Vec<NewtonPolygon>,
    /// For the backward error of doubles: the product of the inputs' moduli, and the binary logarithm of
    /// the share of it that a weight may be.
    doubles: Option<(Poly<WideFloat>, f64)>,
}

/// The polynomial minus a multiple of a product, with both weighted.
pub(in crate::solve::check) struct Residual {
    pub(super) errors: Poly<WideFloat>,
    pub(super) constant: WideFloat,
}

impl Residual {
    pub(super) fn size(&self) -> f64 {
        self.errors.norm().magnitude()
    }

    pub(in crate::solve::check) fn is_small(&self) -> bool {
        self.size() <= DEFAULT_TOLERANCE
    }
}

/// The total degree, then the exponent of each variable.
fn gradings(layout: Layout, monomial: &Monomial) -> impl Iterator<Item = u64> {
    let exponents = (0..layout.variables()).map(move |variable| layout.exponent(monomial, variable).into());
    std::iter::once(layout.degree(monomial)).chain(exponents)
}

impl WeightedNorm {
    pub(in crate::solve::check) fn new(
        problem: &Problem,
        leniency_bits: f64,
        budget: &Budget,
    ) -> Result<Self, Stopped> {
        let floats = problem.scaled_floats();
        let mut largest = vec![BTreeMap::new(); floats.layout.variables() + 1];
        for chunk in floats.terms.chunks(POLLED_TERMS) {
            budget.poll()?;
            for (monomial, value) in chunk {
                let height = value.log2();
                for (largest, degree) in largest.iter_mut().zip(gradings(floats.layout, monomial)) {
                    let known = largest.entry(degree).or_insert(height);
                    *known = height.max(*known);
                }
            }
        }
        let polygons = largest.into_iter().map(NewtonPolygon::new).collect();
        let unweighted =
            Self { norm: floats.norm().log2(), leniency_bits, polygons, doubles: None, weighted: floats };
        Ok(Self { weighted: unweighted.weigh(&unweighted.weighted, budget)?, ..unweighted })
    }

    /// The norm in which a small residual is also within the backward error of doubles. That is relative to the
    /// product of the inputs with every coefficient made positive, which bounds what rounding can do.
    pub(super) fn of_doubles(
        problem: &Problem,
        leniency_bits: f64,
        budget: &Budget,
    ) -> Result<Self, Stopped> {
        let mut envelope = Poly::constant(problem.layout(), problem.leading_float().abs());
        for given in &problem.approximations {
            let floats = given.to_floats();
            let lead = floats.terms[0].1;
            let moduli = floats.map(|&value| (value / lead).abs());
            for _ in 0..given.multiplicity {
                budget.spend(50 * envelope.len() * moduli.len())?;
                envelope = envelope.hashed_product(&moduli, |a, b| *a * *b, budget)?;
            }
        }
        let share = (doubles_error(problem.polynomial.degree()) / DEFAULT_TOLERANCE).log2();
        let norm = Self { doubles: Some((envelope, share)), ..Self::new(problem, leniency_bits, budget)? };
        Ok(Self { weighted: norm.weigh(&problem.scaled_floats(), budget)?, ..norm })
    }

    /// The binary logarithm of the weight.
    fn weight(&self, layout: Layout, monomial: &Monomial) -> f64 {
        let heights = self.polygons.iter().zip(gradings(layout, monomial));
        let height = heights.map(|(polygon, degree)| polygon.height_at(degree)).fold(self.norm, f64::min);
        let lenient = (height + self.leniency_bits).min(self.norm);
        let Some((envelope, share)) = &self.doubles else { return lenient };
        let is_held = layout.degree(monomial) <= envelope.degree();
        let own =
            is_held.then(|| envelope.coefficient(&envelope.layout.pack(layout.powers(monomial)))).flatten();
        lenient.min(share + own.map_or(height, |own| own.log2().max(height)))
    }

    /// Divides each coefficient by its weight.
    pub(in crate::solve::check) fn weigh(
        &self,
        poly: &Poly<WideFloat>,
        budget: &Budget,
    ) -> Result<Poly<WideFloat>, Stopped> {
        let mut weighted = poly.clone();
        for chunk in weighted.terms.chunks_mut(POLLED_TERMS) {
            budget.poll()?;
            for (monomial, value) in chunk {
                *value = *value * WideFloat::polar(-self.weight(poly.layout, monomial), 0.0);
            }
        }
        Ok(weighted)
    }

    /// For a polynomial in one variable: the most that a small residual lets each coefficient be off.
    pub(super) fn allowed_errors(&self) -> Poly<WideFloat> {
        let (layout, lead) = (self.weighted.layout, self.weighted.lead());
        let (variable, degree) = layout.powers(lead).next().expect("the polynomial has a variable");
        let allowed = |power| {
            WideFloat::polar(
                self.weight(layout, &layout.pack([(variable, power)])) + DEFAULT_TOLERANCE.log2(),
                0.0,
            )
        };
        Poly::univariate(layout, variable, &(0..=degree).map(allowed).collect::<Vec<_>>())
    }

    /// For a weighted `product`, with the best constant if none is given.
    pub(in crate::solve::check) fn residual(
        &self,
        product: &Poly<WideFloat>,
        constant: Option<WideFloat>,
    ) -> Residual {
        let constant = constant.unwrap_or_else(|| self.weighted.share_of(product));
        Residual { errors: self.weighted.plus(&product.map(|&value| -value * constant)), constant }
    }
}
