//! Factoring over the integers in any number of variables: the choice between a shortcut and lifting.

use super::lifting::split_off_factors;
use super::{content, low_degree, polytope};
use crate::budget::{Budget, Stopped};
use crate::exact::density::is_dense;
use crate::exact::substitution::Substitution;
use crate::number::Int;
use crate::poly::Poly;

/// How far the factoring of a primitive polynomial got. The powers and the rest multiply to it.
pub(crate) struct Factored {
    /// Irreducible primitive factors, with their multiplicities.
    pub(crate) powers: Vec<(Poly, u32)>,
    /// 1, unless the budget ran out or a limit was reached.
    pub(crate) rest: Poly,
}

pub(crate) fn factor(poly: &Poly, budget: &Budget) -> Factored {
    let (layout, monomial) = (poly.layout, poly.common_monomial());
    let mut found = Factored::of(poly.over(&monomial), true, budget);
    found.powers.splice(..0, layout.powers(&monomial).map(|(v, m)| (Poly::variable(layout, v), m)));
    found
}

impl Factored {
    /// For a polynomial that no variable divides. `may_deflate` is false within a deflation, which would
    /// otherwise deflate each inflated factor again, without end.
    fn of(poly: Poly, may_deflate: bool, budget: &Budget) -> Self {
        let mut found = Self { powers: Vec::new(), rest: poly };
        while !found.rest.is_constant() && found.advance(may_deflate, budget).is_ok() {}
        found
    }

    /// Moves some factors out of the rest.
    fn advance(&mut self, may_deflate: bool, budget: &Budget) -> Result<(), Stopped> {
        budget.spend(self.rest.len())?;
        let Some((found, content)) = Self::by_shortcut(&self.rest, may_deflate, budget)? else {
            return split_off_factors(&mut self.rest, &mut self.powers, budget);
        };
        self.powers.extend(found.powers);
        self.rest = content.times(&found.rest, &Budget::unlimited())?.into_layout(self.rest.layout);
        if found.rest.is_constant() { Ok(()) } else { Err(Stopped::Limit) }
    }

    /// The cheapest method that needs no lifting of `poly` itself, if one applies. Returns the factors, and a content
    /// in one variable that is still to be factored, or 1.
    fn by_shortcut(poly: &Poly, may_deflate: bool, budget: &Budget) -> Result<Option<(Self, Poly)>, Stopped> {
        let one = Poly::constant(poly.layout, Int::ONE);
        let is_multivariate = poly.variables().len() > 1;
        let is_sparse = is_multivariate && !is_dense(poly);
        if is_sparse && polytope::is_indecomposable(poly) {
            return Ok(Some((Self { powers: vec![(poly.clone(), 1)], rest: one.clone() }, one)));
        }
        if let Some((powers, content)) = low_degree::factors(poly, budget)? {
            return Ok(Some((Self { powers, rest: one }, content)));
        }
        if is_sparse && let Some((change, mut images)) = Substitution::unimodular(&[poly], budget)? {
            let Self { powers, rest } = Self::of(images.remove(0), may_deflate, budget);
            let powers = powers.iter().map(|(factor, m)| (change.restored(factor), *m)).collect();
            return Ok(Some((Self { powers, rest: change.restored(&rest) }, one)));
        }
        if is_multivariate
            && may_deflate
            && let Some((deflation, mut images)) = Substitution::deflation(&[poly])
        {
            return Ok(Some((Self::of(images.remove(0), false, budget).inflated(&deflation, budget), one)));
        }
        if is_sparse && let Some([content, primitive]) = content::by_trial_division(poly, budget)? {
            return Ok(Some((Self::of(primitive, may_deflate, budget), content)));
        }
        Ok(None)
    }

    /// Undoes a `deflation`. An irreducible factor may then split, so each is factored again.
    fn inflated(self, deflation: &Substitution, budget: &Budget) -> Self {
        let (mut powers, mut left) = (Vec::new(), vec![(deflation.restored(&self.rest), 1)]);
        for (factor, multiplicity) in self.powers {
            let found = Self::of(deflation.restored(&factor), false, budget);
            powers.extend(found.powers.into_iter().map(|(own, m)| (own, m * multiplicity)));
            left.extend((!found.rest.is_constant()).then_some((found.rest, multiplicity)));
        }
        let layout = left[0].0.layout;
        let rest = Poly::product(layout, left.iter().map(|(own, m)| (own, *m)), &Budget::unlimited());
        Self { powers, rest: rest.expect("nothing stops it").into_owned().into_layout(layout) }
    }
}

#[cfg(test)]
mod tests {
    use fastrand::Rng;

    use super::*;
    use crate::exact::prime::field::Field;
    use crate::testing::{dense_poly, product, sparse_poly};

    fn shape(poly: &Poly) -> Vec<(u64, u32)> {
        let Factored { powers, rest } = factor(poly, &Budget::unlimited());
        assert!(rest.is_constant() && product(powers.iter().map(|(factor, m)| (factor, *m))) == *poly);
        let mut shape: Vec<_> = powers.iter().map(|(factor, m)| (factor.degree(), *m)).collect();
        shape.sort_unstable();
        shape
    }

    #[test]
    fn a_product_has_the_factors_of_its_parts() {
        let mut rng = Rng::with_seed(10);
        for round in 0..120 {
            let variables = 1 + round % 5;
            let bits = [2, 8, 70][round % 3];
            let parts = [
                (dense_poly(&mut rng, variables, 2, bits).primitive(), 1),
                (sparse_poly(&mut rng, variables, 3, 4, bits).primitive(), 1 + round as u32 % 2),
                (sparse_poly(&mut rng, variables, 1, 2, bits).primitive(), 1 + round as u32 % 3),
            ];
            let count = |poly: &Poly| shape(poly).iter().map(|piece| piece.1).sum::<u32>();
            let product = product(parts.iter().map(|(part, m)| (part, *m)));
            assert_eq!(
                count(&product),
                parts.iter().map(|(part, m)| count(part) * m).sum::<u32>(),
                "{product:?}"
            );
        }
    }

    /// The naive twin of `factor`: lifting alone.
    fn by_lifting(poly: &Poly) -> Vec<(Poly, u32)> {
        let (mut rest, mut powers) = (poly.clone(), Vec::new());
        while !rest.is_constant() {
            split_off_factors(&mut rest, &mut powers, &Budget::unlimited()).unwrap();
        }
        powers
    }

    #[test]
    fn the_shortcuts_agree_with_lifting() {
        let mut rng = Rng::with_seed(12);
        for round in 0..60 {
            let (variables, stride) = (2 + round % 2, 1 + round as u32 % 3);
            let mut random = || match round % 5 {
                0 => dense_poly(&mut rng, variables, 1, 600),
                1 if round % 3 == 0 => sparse_poly(&mut rng, variables, 1, 4, 600),
                _ => sparse_poly(&mut rng, variables, 9 / stride, 2 + round % 2, [1, 4][round / 2 % 2]),
            };
            let (a, b) = (random(), random());
            let mut poly = if round % 20 == 0 {
                a.minus(&product([(&b, 2)]))
            } else {
                product([(&a, 1), (if round % 7 == 0 { &a } else { &b }, 1)])
            };
            if round % 5 > 0 {
                let layout = poly.layout.holding(poly.degree() * u64::from(stride));
                poly = poly.into_layout(layout);
                poly.terms.iter_mut().for_each(|term| term.0 = layout.power(&term.0, stride));
            }
            let poly = poly.over(&poly.common_monomial()).primitive();
            let (mut fast, mut naive) = (factor(&poly, &Budget::unlimited()).powers, by_lifting(&poly));
            for own in [&mut fast, &mut naive] {
                own.sort_by(|a, b| a.0.terms.cmp(&b.0.terms));
            }
            assert_eq!(fast, naive, "{poly:?}");
        }
    }

    #[test]
    fn long_coefficients_are_lifted() {
        let mut rng = Rng::with_seed(13);
        let [a, b] = [3, 2].map(|degree| dense_poly(&mut rng, 2, degree, 2_000).primitive());
        assert_eq!(shape(&product([(&a, 1), (&b, 2)])), [(2, 2), (3, 1)]);
    }

    #[test]
    fn a_low_degree_in_one_variable_allows_any_in_the_others() {
        let of = |terms: &[[u32; 2]]| {
            Poly::from_exponents(2, terms.iter().map(|own| (own, Int::ONE)).collect()).unwrap()
        };
        let (wide, linear) =
            (of(&[[9000, 1], [7, 1], [3, 0], [0, 0]]), of(&[[1, 1], [0, 1], [2, 0], [0, 0]]));
        // The first is a multiple of x + 1.
        assert_eq!(shape(&product([(&wide, 1), (&linear, 1)])), [(1, 1), (2, 1), (9000, 1)]);
    }

    #[test]
    fn a_content_is_factored_by_itself() {
        let layout = crate::poly::Layout::new(5, 10);
        let difference = |(a, b)| Poly::variable(layout, a).minus(&Poly::variable(layout, b));
        let differences = Vec::from_iter((0..5).flat_map(|b| (0..b).map(move |a| (a, b))).map(difference));
        let vandermonde = product(differences.iter().map(|own| (own, 1)));
        assert_eq!(
            content::by_trial_division(&vandermonde, &Budget::unlimited()).unwrap().unwrap()[0].len(),
            24
        );
        assert_eq!(shape(&vandermonde), [(1, 1); 10]);
    }

    #[test]
    fn x_to_the_n_minus_one_has_a_factor_for_each_divisor() {
        for n in [1, 2, 12, 59, 60, 105, 180] {
            let mut coefficients = vec![Int::ZERO; n + 1];
            (coefficients[0], coefficients[n]) = ((-1).into(), Int::ONE);
            let poly = Poly::univariate(crate::poly::Layout::new(1, 0), 0, &coefficients);
            assert_eq!(shape(&poly).len(), (1..=n).filter(|divisor| n % divisor == 0).count(), "n = {n}");
        }
    }

    #[test]
    fn a_content_that_exists_only_modulo_the_first_prime_does_not_stop_the_proof() {
        let prime = Int::from(Field::all().next().unwrap().prime);
        let layout = crate::poly::Layout::new(2, 2);
        let monomials = [[1, 1], [1, 0], [0, 1], [0, 0]].map(|[x, y]| layout.pack([(0, x), (1, y)]));
        let shares_a_root = [Int::ONE, Int::ONE, Int::ONE, &prime + &Int::ONE];
        let loses_its_degree = [prime.clone(), Int::ONE, prime, 2.into()];
        for coefficients in [shares_a_root, loses_its_degree] {
            let poly = Poly::collect(layout, monomials.iter().cloned().zip(coefficients).collect());
            assert_eq!(shape(&poly), [(2, 1)]);
        }
    }

    #[test]
    fn an_empty_budget_leaves_an_exact_unproved_remainder() {
        let poly = dense_poly(&mut Rng::with_seed(11), 2, 4, 8).primitive();
        let Factored { powers, rest } = factor(&poly, &Budget::unlimited().with_work(0));
        assert!(powers.is_empty() && rest == poly);
    }
}
