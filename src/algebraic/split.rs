//! From a factor that is irreducible over Q to its factors over R or C.

use fastrand::Rng;

use super::conjugates::{self, Conjugates};
use super::field::NumberField;
use super::lift::lift;
use super::line::Crossing;
use super::over::Over;
use super::pairs::{self, PairOrbit};
use super::partition::{Partition, partition};
use super::writing::generators::Generators;
use super::writing::multiquadratic::as_surds;
use super::writing::surd::Surd;
use super::writing::written::Written;
use crate::budget::{Budget, Stopped};
use crate::error::{Error, ErrorKind, Result};
use crate::exact::{self, OverField};
use crate::limits;
use crate::number::{Ball, Int, IsolatedRoot, WideFloat};
use crate::numeric::discs::{self, PLAIN_BITS};
use crate::poly::{FieldPoly, Poly, Polynomial, monomial_count};

/// Lines for a first try at proving absolute irreducibility. Nine in ten such polynomials need no more.
const QUICK_LINES: usize = 6;
/// Lines after which a true claim of irreducibility is left unproved less than once in 1e9.
const THOROUGH_LINES: usize = 60;
/// A line is special for the polynomial with a small chance, which falls with each one tried.
const CROSSINGS: u64 = 6;
/// Times that the precision doubles on one line. The first estimate is seldom short by more than half.
const DOUBLINGS: u32 = 4;

/// A factor in symbols, and its value in balls.
type SplitPiece = (Polynomial, Poly<Ball>);

/// Monic factors whose product is proved to be the polynomial that was split. Only `Splitter` makes one.
pub(crate) struct Splitting {
    /// Empty if the polynomial does not split.
    pieces: Vec<SplitPiece>,
    /// Whether approximations grouped the roots by factor.
    pub(crate) is_from_hints: bool,
}

impl Splitting {
    const NONE: Self = Self { pieces: Vec::new(), is_from_hints: false };

    pub(crate) fn into_pieces(self) -> Vec<SplitPiece> {
        self.pieces
    }
}

/// Splits the factors of one answer, and names their generators.
pub(crate) struct Splitter<'a> {
    variables: &'a [String],
    /// The accuracy of the pieces in balls.
    bits: u64,
    pub(crate) generators: Generators,
    budget: &'a Budget<'a>,
}

/// The absolute factorization: the factors over C, and a line that meets each of them.
struct Absolute {
    conjugates: Conjugates,
    crossing: Crossing,
    is_from_hints: bool,
}

impl<'a> Splitter<'a> {
    pub(crate) fn new(
        variables: &'a [String],
        generators: Generators,
        bits: u64,
        budget: &'a Budget<'a>,
    ) -> Self {
        Self { variables, bits: bits.max(PLAIN_BITS), generators, budget }
    }

    /// Splits `factor` `over` R or C. It is irreducible over `field`, which is real for R.
    /// `hints` approximate some of its factors.
    pub(crate) fn split(
        &mut self,
        factor: &FieldPoly,
        field: &NumberField,
        over: Over,
        hints: &[Poly<WideFloat>],
    ) -> Result<Splitting> {
        if cannot_split(&factor.envelope()) {
            return Ok(Splitting::NONE);
        }
        let rational = self.rational_multiple(factor)?;
        let Some(Absolute { mut conjugates, mut crossing, is_from_hints }) =
            self.absolute(&rational, hints)?
        else {
            return Ok(Splitting::NONE);
        };
        let (mut chosen, mut pairs) = (Vec::from_iter(0..conjugates.roots.len()), Vec::new());
        // Only some absolute factors of the rational multiple are those of `factor`.
        if rational.degree() > factor.degree() {
            let others =
                FieldPoly::from(rational.clone()).divide(factor, self.budget)?.expect("it divides its norm");
            chosen = self.not_dividing(&others, field, &mut conjugates, &mut crossing)?;
        }
        // Over R, the real conjugates are factors as they are, and the others in pairs.
        if over == Over::Reals {
            pairs = pairs::mirror_pairs(&mut conjugates, self.budget)?;
            pairs.retain(|pair| chosen.contains(&pair[0]));
            chosen.retain(|&index| conjugates.roots[index].has_real_center());
        }
        if chosen.len() + pairs.len() == 1 {
            return Ok(Splitting::NONE);
        }
        let mut pieces = self.pieces(&mut conjugates, &chosen)?;
        pieces.extend(self.products(&rational, &mut conjugates, pairs)?);
        Ok(Splitting { pieces, is_from_hints })
    }

    /// The irreducible rational polynomial that `factor` divides. The norm of `factor` is a power of it.
    fn rational_multiple(&self, factor: &FieldPoly) -> Result<Poly> {
        if factor.is_rational() {
            return Ok(factor.real().clone());
        }
        let mut found = exact::factor(&exact::norm(factor, self.budget)?, self.budget);
        Ok(found.powers.pop().ok_or(Stopped::Limit)?.0)
    }

    /// `None` if `poly` is proved to be irreducible over C.
    fn absolute(&self, poly: &Poly, hints: &[Poly<WideFloat>]) -> Result<Option<Absolute>> {
        let (budget, variables) = (self.budget, poly.variables().len());
        let is_irreducible = |lines: usize| {
            let over =
                OverField { poly: poly.map(|value| vec![value.clone()]), minimal: &[Int::ZERO, Int::ONE] };
            Ok::<_, Stopped>(variables > 1 && exact::is_absolutely_irreducible(&over, lines, budget)?)
        };
        if poly.degree() > limits::ALGEBRAIC_DEGREE {
            return Err(too_large(poly));
        }
        budget.announce(|| format!("splitting a factor of degree {}", poly.degree()));
        if is_irreducible(QUICK_LINES)? {
            return Ok(None);
        }
        if monomial_count(poly.degree() as f64, variables as f64) > limits::ALGEBRAIC_MONOMIALS {
            return if is_irreducible(THOROUGH_LINES)? { Ok(None) } else { Err(too_large(poly)) };
        }
        for seed in 0..CROSSINGS {
            let Some(mut crossing) = Crossing::new(poly, seed, self.bits, budget)? else { continue };
            if variables == 1 {
                let conjugates =
                    Conjugates::linear(poly, crossing.tilt.on_axis(poly), crossing.roots.clone());
                return Ok(Some(Absolute { conjugates, crossing, is_from_hints: false }));
            }
            let Some(Partition { classes, is_from_hints }) = self.partition(&mut crossing, hints, seed)?
            else {
                continue;
            };
            if classes.len() == 1 && is_irreducible(THOROUGH_LINES)? {
                return Ok(None);
            }
            if let Some(conjugates) = self.conjugates(poly, &mut crossing, &classes)? {
                return Ok(Some(Absolute { conjugates, crossing, is_from_hints }));
            }
        }
        Err(Stopped::Limit.into())
    }

    fn partition(
        &self,
        crossing: &mut Crossing,
        hints: &[Poly<WideFloat>],
        seed: u64,
    ) -> Result<Option<Partition>> {
        // The lattice needs about eight bits for each root, and the curvatures lose as many.
        let first = PLAIN_BITS + 16 * crossing.roots.len() as u64;
        for bits in (0..DOUBLINGS).map(|doublings| first << doublings) {
            crossing.sharpen(bits, self.budget)?;
            if let Some(found) = partition(crossing, hints, &mut Rng::with_seed(seed), self.budget)? {
                return Ok(Some(found));
            }
        }
        Ok(None)
    }

    /// The exact factors with these `classes` of roots. Their product is `poly`, because it is
    /// rational, has the degree of `poly`, and has only factors of the irreducible `poly`.
    fn conjugates(
        &self,
        poly: &Poly,
        crossing: &mut Crossing,
        classes: &[Vec<usize>],
    ) -> Result<Option<Conjugates>> {
        let (layout, count) = (poly.layout, classes.len() as u32);
        let lead = layout.pack(layout.powers(poly.lead()).map(|(variable, power)| (variable, power / count)));
        if count == 1 || layout.power(&lead, count) != *poly.lead() {
            return Ok(None);
        }
        // A coefficient's denominator has about as many bits as all conjugates of the generator together,
        // and recovering a fraction takes twice its bits.
        let first = PLAIN_BITS + 16 * poly.degree() + 2 * u64::from(count) * poly.height();
        for bits in (0..DOUBLINGS).map(|doublings| first << doublings) {
            crossing.sharpen(bits, self.budget)?;
            let lifted = lift(crossing, classes, bits, self.budget)?;
            let Some(factors) = lifted.and_then(|lifted| conjugates::monic(&lifted, &lead, bits)) else {
                continue;
            };
            if let Some(found) = Conjugates::round(poly, &factors, None, bits, self.budget)? {
                return Ok(found.is_absolutely_irreducible(THOROUGH_LINES, self.budget)?.then_some(found));
            }
        }
        Ok(None)
    }

    /// Which conjugates do not divide `others`, a divisor of their product. A point of the line tells, once the balls
    /// are small enough.
    fn not_dividing(
        &self,
        others: &FieldPoly,
        field: &NumberField,
        conjugates: &mut Conjugates,
        crossing: &mut Crossing,
    ) -> Result<Vec<usize>> {
        let wanted = conjugates.roots.len() - (others.degree() / conjugates.factor.degree()) as usize;
        let (others, mut bits) = (others.to_monic(), self.bits);
        loop {
            let (values, mut chosen) = (conjugates.values(bits, self.budget)?, Vec::new());
            let others = field.to_balls(&others, bits, self.budget)?;
            for point in (0..crossing.roots.len()).map(|root| crossing.point(root)) {
                self.budget.spend((8 * others.len() + values.len() * values[0].len()) * Ball::work(bits))?;
                let mut owners =
                    (0..values.len()).filter(|&index| values[index].value_at(&point).may_be_zero());
                let owner = owners.next().filter(|_| owners.next().is_none());
                chosen.extend(owner.filter(|_| !others.value_at(&point).may_be_zero()));
            }
            chosen.sort_unstable();
            chosen.dedup();
            if chosen.len() == wanted {
                return Ok(chosen);
            }
            bits *= 2;
            crossing.sharpen(bits, self.budget)?;
        }
    }

    /// The conjugate with this `index`, in symbols.
    fn written(
        &mut self,
        conjugates: &Conjugates,
        surds: Option<&[Surd]>,
        index: usize,
    ) -> Result<Poly<Written>> {
        let Conjugates { minimal, roots, factor } = conjugates;
        let root = IsolatedRoot { name: None, minimal: minimal.clone(), discs: roots[..].into(), index };
        self.generators.write(factor, &root, surds.map(|surds| &surds[index]), self.budget)
    }

    /// The `chosen` conjugates in symbols and in balls, in the order in which roots are listed.
    fn pieces(&mut self, conjugates: &mut Conjugates, chosen: &[usize]) -> Result<Vec<SplitPiece>> {
        let values = conjugates.values(self.bits, self.budget)?;
        let surds = as_surds(&conjugates.minimal, &conjugates.roots, self.budget)?;
        let mut chosen = chosen.to_vec();
        chosen.sort_by_cached_key(|&index| discs::listing_key(&conjugates.roots[index]));
        let piece = |index: usize| {
            let written = self.written(conjugates, surds.as_deref(), index)?;
            Ok((written.to_polynomial(self.variables, self.budget)?, values[index].clone()))
        };
        chosen.into_iter().map(piece).collect()
    }

    /// The product of each `wanted` pair of `halves`: over a field of its own if that field is small, and
    /// otherwise with the generators of both halves.
    fn products(
        &mut self,
        poly: &Poly,
        halves: &mut Conjugates,
        mut wanted: Vec<pairs::Pair>,
    ) -> Result<Vec<SplitPiece>> {
        let mut pieces = Vec::new();
        for PairOrbit { mut conjugates, pairs } in pairs::small_orbits(poly, halves, &wanted, self.budget)? {
            let chosen: Vec<usize> =
                (0..pairs.len()).filter(|&index| wanted.contains(&pairs[index])).collect();
            pieces.extend(self.pieces(&mut conjugates, &chosen)?);
            wanted.retain(|pair| !pairs.contains(pair));
        }
        let values = halves.values(self.bits, self.budget)?;
        for [a, b] in wanted {
            let product = self.written(halves, None, a)?.hashed_product(
                &self.written(halves, None, b)?,
                Written::times,
                self.budget,
            )?;
            let value = values[a].hashed_product(&values[b], |a, b| a * b, self.budget)?.map(Ball::real_part);
            pieces.push((product.to_polynomial(self.variables, self.budget)?, value));
        }
        Ok(pieces)
    }
}

/// Conjugates have equal degrees, so their number divides each degree of their product.
fn cannot_split(poly: &Poly) -> bool {
    poly.degrees()
        .into_iter()
        .fold(Int::from(poly.degree()), |common, degree| common.gcd(&degree.into()))
        .is_one()
}

fn too_large(poly: &Poly) -> Error {
    let (degree, variables) = (poly.degree(), poly.variables().len());
    let size = format!("degree {degree} in {variables} variable{}", if variables == 1 { "" } else { "s" });
    Error::new(ErrorKind::Limit, format!("a factor of {size} is past the limit for algebraic coefficients"))
        .help(limits::ALGEBRAIC_RANGE)
}
