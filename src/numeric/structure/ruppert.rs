//! The irreducible factors of a square-free polynomial in several variables (Ruppert; Gao). Those of a real one are real.
//!
//! The closed forms `sum(G_i/v * dx_i/x_i)`, with each `G_i` no larger than `v`, are the combinations of
//! `df/f` over the complex factors `f` of `v`. So they are a null space with one dimension for each factor,
//! and the residues of any of them are the same at all zeros of one factor.

use fastrand::Rng;
use nalgebra::{DMatrix, DVector};
use num_complex::Complex64;

use super::float_poly::FloatPoly;
use super::line::{ComplexPoint, LineSection, monomial_at};
use super::system::{NullVector, System, from_parts, monomials};
use crate::budget::{Budget, Stopped};
use crate::numeric::linear::least_squares::least_squares;
use crate::poly::Monomial;

/// A line that passes near a singular point blurs the residues, so the best of several is taken.
const LINES: usize = 12;
/// Clusters this much tighter than their distances leave no doubt, and no further line is tried.
const CLEAR: f64 = 0.02;
/// Links inside clusters that are nearly as long as those between them mean that there are no clusters.
const HOPELESS: f64 = 0.9;
/// Where the lines disagree on the degrees of the factors, this many of their clusterings are tried.
const CLUSTERINGS: usize = 3;

pub(crate) struct ClosedForms<'a> {
    poly: &'a FloatPoly,
    /// The variable `i` and the term of `G_i` that each unknown stands for.
    unknowns: Vec<(usize, Monomial)>,
    forms: Vec<NullVector>,
}

/// The zeros on one line, in clusters with like residues.
pub(crate) struct Clusters {
    points: Vec<ComplexPoint>,
    /// For each point, the residue of each form.
    residues: Vec<Vec<Complex64>>,
    members: Vec<Vec<usize>>,
    /// The widest link inside a cluster, over the narrowest between two.
    blur: f64,
}

impl<'a> ClosedForms<'a> {
    pub(crate) fn new(poly: &'a FloatPoly, budget: &Budget) -> Result<Self, Stopped> {
        let (layout, variables) = (poly.layout, poly.variables());
        let support = monomials(layout, &poly.degrees(), poly.degree())?;
        let pairs = variables.iter().flat_map(|&variable| support.iter().map(move |m| (variable, m.clone())));
        let unknowns: Vec<_> = pairs.filter(|(variable, m)| layout.exponent(m, *variable) > 0).collect();
        let mut system = System::default();
        for (own, unknown) in &unknowns {
            budget.spend(20 * variables.len() * poly.len())?;
            // Closed means that x_j * d/dx_j of G_i/v is x_i * d/dx_i of G_j/v.
            let entries = variables.iter().filter(|other| *other != own).flat_map(|&other| {
                let (equation, sign) =
                    (own.min(&other) * layout.variables() + own.max(&other), own.cmp(&other) as i32);
                poly.terms.iter().map(move |(monomial, value)| {
                    let rate = f64::from(layout.exponent(unknown, other))
                        - f64::from(layout.exponent(monomial, other));
                    (equation, unknown.times(monomial), f64::from(sign) * rate * value.to_complex())
                })
            });
            system.push(entries)?;
        }
        let most = poly.degree() as usize + 1;
        let forms = system.reduce(|_| 1.0, budget)?.null_vectors(unknowns.len(), most, budget)?;
        Ok(Self { poly, unknowns, forms })
    }

    /// The least singular values, ascending: one more than the degree, if there are so many.
    pub(crate) fn singular_values(&self) -> Vec<f64> {
        self.forms.iter().map(|form| form.value).collect()
    }

    /// The likeliest ways to share the zeros on a line among `count` complex factors, no two with the
    /// same degrees.
    pub(crate) fn clusterings(&self, count: usize, budget: &Budget) -> Result<Vec<Clusters>, Stopped> {
        let mut rng = Rng::with_seed(count as u64);
        let mut found: Vec<Clusters> = Vec::new();
        for _ in 0..LINES {
            budget.spend(self.unknowns.len() * self.poly.degree() as usize * (100 + count))?;
            match self.clusters(LineSection::new(self.poly, &mut rng, budget)?, count) {
                Some(clusters) if clusters.blur < CLEAR => return Ok(vec![clusters]),
                clusters => found.extend(clusters),
            }
        }
        found.sort_by(|a, b| a.blur.total_cmp(&b.blur));
        let mut seen = Vec::new();
        found.retain(|clusters| {
            let mut degrees: Vec<usize> = clusters.members.iter().map(Vec::len).collect();
            degrees.sort_unstable();
            let is_new = !seen.contains(&degrees);
            seen.push(degrees);
            is_new && clusters.blur < HOPELESS
        });
        found.truncate(CLUSTERINGS);
        Ok(found)
    }

    /// The factors, each with some of its zeros.
    pub(crate) fn factors(
        &self,
        clusters: &Clusters,
        budget: &Budget,
    ) -> Result<Vec<(FloatPoly, Vec<ComplexPoint>)>, Stopped> {
        let count = clusters.members.len();
        let (points, residues) = (&clusters.points, &clusters.residues);
        let parts = if self.poly.is_real() { 1 } else { 2 };
        let entry = |row: usize, column: usize| {
            let residue = residues[row / 2][column / parts] * [Complex64::ONE, Complex64::I][column % parts];
            [residue.re, residue.im][row % 2]
        };
        let solve = least_squares(DMatrix::from_fn(2 * points.len(), parts * count, entry));
        let mut factors = Vec::new();
        for members in if parts == 1 { clusters.with_conjugates() } else { clusters.members.clone() } {
            // The form `df/f` has residue 1 at the zeros of `f`, and 0 at the others.
            let is_member =
                |row: usize, _| f64::from(u8::from(row.is_multiple_of(2) && members.contains(&(row / 2))));
            let Some(shares) = solve(&DVector::from_fn(2 * points.len(), is_member)) else {
                return Ok(Vec::new());
            };
            let shares = from_parts(shares.as_slice(), parts);
            let entry =
                |index: usize| shares.iter().zip(&self.forms).map(|(s, form)| s * form.vector[index]).sum();
            let form: Vec<Complex64> = (0..self.unknowns.len()).map(entry).collect();
            let factor = self.integral(&form, members.len() as u64, budget)?;
            factors.push((factor, members.iter().map(|&index| points[index].clone()).collect()));
        }
        Ok(factors)
    }

    fn clusters(&self, LineSection { direction, points }: LineSection, count: usize) -> Option<Clusters> {
        let residues_at = |point: &ComplexPoint| -> Vec<Complex64> {
            let term = |(variable, monomial): &(usize, Monomial)| {
                monomial_at(self.poly.layout, monomial, point) * direction[*variable] / point[*variable]
            };
            let (terms, slope) =
                (self.unknowns.iter().map(term).collect::<Vec<_>>(), self.poly.slope_at(point, &direction));
            let residue = |form: &NullVector| {
                terms.iter().zip(&form.vector).map(|(t, c)| t * c).sum::<Complex64>() / slope
            };
            self.forms[..count].iter().map(residue).collect()
        };
        let residues: Vec<_> = points.iter().map(residues_at).collect();
        if points.len() as u64 != self.poly.degree()
            || residues.iter().flatten().any(|value| !value.is_finite())
        {
            return None;
        }
        let (members, blur) = single_linkage(&residues, count);
        Some(Clusters { points, residues, members, blur })
    }

    /// The `f` of this degree for which `form` is `df/f`: the null vector of `G_i*f - v*x_i*df/dx_i`.
    fn integral(&self, form: &[Complex64], degree: u64, budget: &Budget) -> Result<FloatPoly, Stopped> {
        let layout = self.poly.layout;
        let support = monomials(layout, &self.poly.degrees(), degree)?;
        let mut system = System::default();
        for unknown in &support {
            budget.spend(40 * form.len())?;
            let first = self
                .unknowns
                .iter()
                .zip(form)
                .map(|((variable, m), &value)| (*variable, m.times(unknown), value));
            let second = layout.powers(unknown).flat_map(|(variable, exponent)| {
                self.poly.terms.iter().map(move |(m, value)| {
                    (variable, m.times(unknown), -f64::from(exponent) * value.to_complex())
                })
            });
            system.push(first.chain(second))?;
        }
        let null = system.reduce(|_| 1.0, budget)?.null_vector(support.len(), budget)?;
        Ok(FloatPoly::from_vector(layout, &support, &null.vector))
    }
}

impl Clusters {
    /// The forms of a real polynomial are real, so conjugate factors have conjugate residues. Each such pair becomes one cluster.
    fn with_conjugates(&self) -> Vec<Vec<usize>> {
        let mut left = self.members.clone();
        let mut real = Vec::new();
        while let Some(mut members) = left.pop() {
            let mirror: Vec<_> = self.residues[members[0]].iter().map(Complex64::conj).collect();
            let gap = |other: &[usize]| distance(&mirror, &self.residues[other[0]]);
            let partners = (0..left.len()).filter(|&other| left[other].len() == members.len());
            let nearest = partners.min_by(|&a, &b| gap(&left[a]).total_cmp(&gap(&left[b])));
            if let Some(partner) = nearest.filter(|&partner| gap(&left[partner]) < gap(&members)) {
                members.extend(left.swap_remove(partner));
            }
            real.push(members);
        }
        real
    }
}

/// Joins the nearest points until `count` clusters are left. Returns their members and their `blur`.
fn single_linkage(points: &[Vec<Complex64>], count: usize) -> (Vec<Vec<usize>>, f64) {
    let pairs = (0..points.len()).flat_map(|j| (0..j).map(move |i| (i, j)));
    let mut links: Vec<_> = pairs.map(|(i, j)| (distance(&points[i], &points[j]), i, j)).collect();
    links.sort_by(|a, b| a.0.total_cmp(&b.0));
    let mut labels: Vec<usize> = (0..points.len()).collect();
    let (mut left, mut widest, mut blur) = (points.len(), 0.0, 0.0);
    for (length, i, j) in links {
        let (kept, joined) = (labels[i], labels[j]);
        if kept == joined {
            continue;
        }
        if left == count {
            blur = widest / length;
            break;
        }
        labels.iter_mut().filter(|label| **label == joined).for_each(|label| *label = kept);
        (left, widest) = (left - 1, length);
    }
    let with_label = |label| (0..points.len()).filter(|&index| labels[index] == label).collect::<Vec<_>>();
    ((0..points.len()).map(with_label).filter(|members| !members.is_empty()).collect(), blur)
}

fn distance(a: &[Complex64], b: &[Complex64]) -> f64 {
    a.iter().zip(b).map(|(a, b)| (a - b).norm_sqr()).sum::<f64>().sqrt()
}
