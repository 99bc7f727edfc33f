//! The choice of a prime: one that keeps the polynomial square-free, and gives few factors.

use crate::budget::{Budget, Stopped};
use crate::exact::small::degree_set::DegreeSet;
use crate::exact::small::distinct_degrees::DegreeSplit;
use crate::exact::small::ring::{PRIME_LIMIT, SmallPoly, SmallPrime};
use crate::number::Int;

/// Primes near this size are the largest whose digits multiply exactly in one transform at any length in use.
const FIRST_PRIME: u64 = 1 << 12;
/// From this degree on, two primes are tried at a time: each takes a millisecond, and a thread far less to start.
const PARALLEL_DEGREE: usize = 200;
/// The count of local factors seldom falls after this many primes.
const MOST_PRIMES: usize = 10;

/// A prime, and a polynomial modulo that prime.
pub(super) type SmallImage = (SmallPrime, SmallPoly);

/// Monic square-free images of one polynomial, modulo primes that divide neither its leading nor its
/// constant coefficient.
pub(super) struct SmallImages<'a> {
    poly: &'a [Int],
    /// Primes are 1 modulo this.
    step: u64,
    least: u64,
    budget: &'a Budget<'a>,
}

impl<'a> SmallImages<'a> {
    pub(super) fn new(poly: &'a [Int], budget: &'a Budget<'a>) -> Self {
        Self { poly, step: 2, least: FIRST_PRIME, budget }
    }

    /// Only primes that have `order`-th roots of unity.
    pub(super) fn with_roots_of_unity(self, order: u64) -> Self {
        Self { step: order, ..self }
    }

    /// The next image, if one of the next `tries` primes gives one.
    pub(super) fn next_among(&mut self, tries: usize) -> Result<Option<SmallImage>, Stopped> {
        for _ in 0..tries {
            let ring = SmallPrime::from(self.least)
                .find(|ring| ring.prime as u64 % self.step == 1)
                .ok_or(Stopped::Limit)?;
            self.budget.spend(self.poly.len() * (self.poly.len() / 2 + 50))?;
            let image = ring.monic(&ring.image(self.poly));
            self.least = ring.prime as u64 + 1;
            if image.len() == self.poly.len() && image[0] != 0.0 && ring.is_square_free(&image) {
                return Ok(Some((ring, image)));
            }
            // Many roots in the prime field collide until the prime nears the square of their number,
            // so the search skips ahead.
            self.least += (self.least / 8).min((PRIME_LIMIT / 2).saturating_sub(self.least));
        }
        Ok(None)
    }

    pub(super) fn next_image(&mut self) -> Result<SmallImage, Stopped> {
        self.next_among(usize::MAX)?.ok_or(Stopped::Limit)
    }

    /// The image with the fewest factors, among `first` and a few more.
    /// `None` if the degrees of their factors prove the polynomial irreducible.
    pub(super) fn fewest_factors(&mut self, first: SmallImage) -> Result<Option<DegreeSplit>, Stopped> {
        let (degree, budget) = (self.poly.len() - 1, self.budget);
        let split = |(ring, image): SmallImage| DegreeSplit::new(ring, &image, budget);
        self.least = first.0.prime as u64 + 1;
        let mut first = Some(first);
        let (mut splits, mut possible) = (Vec::new(), DegreeSet::new(degree, 1));
        loop {
            let (known, one) = (splits.len(), first.take().map_or_else(|| self.next_image(), Ok)?);
            if degree < PARALLEL_DEGREE {
                splits.push(split(one)?);
            } else {
                let (a, b) = rayon::join(|| split(one), || split(self.next_image()?));
                splits.extend([a?, b?]);
            }
            splits[known..].iter().for_each(|split| possible.narrow(split));
            if possible.proves_irreducible() {
                return Ok(None);
            }
            // The lattice costs about the fourth power of the count of factors,
            // and a prime about the square of the degree.
            let fewest = splits.iter().map(|split| split.degrees().count()).min().unwrap_or(0);
            if splits.len() >= MOST_PRIMES.min(fewest * fewest / (4 * degree)) {
                return Ok(splits.into_iter().min_by_key(|split| split.degrees().count()));
            }
        }
    }
}

/// False if the Galois group of an irreducible polynomial is seen to have an element whose order does not divide
/// `exponent`. The degrees of the factors modulo a prime are the cycles of one such element.
pub(crate) fn may_have_exponent(poly: &[Int], exponent: usize, budget: &Budget) -> Result<bool, Stopped> {
    /// Few other groups pass this many primes, and a false pass costs only time.
    const PRIMES: usize = 4;
    let mut images = SmallImages::new(poly, budget);
    for _ in 0..PRIMES {
        let (ring, image) = images.next_image()?;
        if DegreeSplit::new(ring, &image, budget)?.degrees().any(|degree| !exponent.is_multiple_of(degree)) {
            return Ok(false);
        }
    }
    Ok(true)
}
