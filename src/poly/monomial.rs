//! Exponents packed into words, so that multiplying monomials is an addition and
//! graded lexicographic order is the order of the words.

/// A total degree followed by one exponent for each variable. Only its `Layout` can read it,
/// and only monomials of one layout may be compared or combined.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) enum Monomial {
    Word(u64),
    Words(Box<[u64]>),
}

impl Monomial {
    #[inline]
    fn words(&self) -> &[u64] {
        match self {
            Self::Word(word) => std::slice::from_ref(word),
            Self::Words(words) => words,
        }
    }

    #[inline]
    fn zip(&self, other: &Self, combine: impl Fn(u64, u64) -> u64) -> Self {
        match (self, other) {
            (Self::Word(a), Self::Word(b)) => Self::Word(combine(*a, *b)),
            _ => self.zip_words(other, combine),
        }
    }

    #[inline(never)]
    fn zip_words(&self, other: &Self, combine: impl Fn(u64, u64) -> u64) -> Self {
        Self::Words(self.words().iter().zip(other.words()).map(|(a, b)| combine(*a, *b)).collect())
    }

    /// The layout must hold the degree of the product.
    #[inline]
    pub(crate) fn times(&self, other: &Self) -> Self {
        self.zip(other, |a, b| a + b)
    }

    #[inline]
    pub(crate) fn is_one(&self) -> bool {
        self.words()[0] == 0
    }
}

/// How exponents are packed. The top bit of each field stays clear, so that a borrow shows.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Layout {
    variables: u32,
    bits: u32,
    fields_per_word: u32,
    top_bits: u64,
}

impl Layout {
    /// A layout that holds every monomial up to total degree `degree`. Fields are as wide as
    /// the words allow, so most polynomials in the same variables share one layout.
    pub(crate) fn new(variables: usize, degree: u64) -> Self {
        let variables = variables as u32;
        let needed = (65 - degree.leading_zeros()).clamp(4, 63);
        let fields_per_word = (64 / needed).min(variables + 1);
        let bits = (64 / fields_per_word).min(63);
        let top_bits = (1..=fields_per_word).fold(0, |mask, field| mask | 1 << (field * bits - 1));
        Self { variables, bits, fields_per_word, top_bits }
    }

    pub(crate) fn variables(self) -> usize {
        self.variables as usize
    }

    pub(crate) fn words(self) -> usize {
        (self.variables + 1).div_ceil(self.fields_per_word) as usize
    }

    /// `self`, or a wider layout if `degree` needs one.
    pub(crate) fn holding(self, degree: u64) -> Self {
        if degree >> (self.bits - 1) == 0 { self } else { Self::new(self.variables(), degree) }
    }

    pub(crate) fn wider(self, other: Self) -> Self {
        if self.bits >= other.bits { self } else { other }
    }

    #[inline]
    fn is_single_word(self) -> bool {
        self.variables < self.fields_per_word
    }

    /// The word and the shift of a field. Field 0 is the total degree.
    #[inline]
    fn locate(self, field: u32) -> (usize, u32) {
        let (word, place) = if self.is_single_word() {
            (0, field)
        } else {
            (field / self.fields_per_word, field % self.fields_per_word)
        };
        (word as usize, (self.fields_per_word - 1 - place) * self.bits)
    }

    #[inline]
    fn field(self, monomial: &Monomial, field: u32) -> u64 {
        let (word, shift) = self.locate(field);
        monomial.words()[word] >> shift & ((1 << self.bits) - 1)
    }

    /// The product of `(variable, exponent)` powers; a variable may occur more than once.
    #[inline]
    pub(crate) fn pack(self, powers: impl IntoIterator<Item = (usize, u32)>) -> Monomial {
        let degree_shift = self.locate(0).1;
        let fill = |words: &mut [u64]| {
            for (variable, exponent) in powers {
                let (word, shift) = self.locate(variable as u32 + 1);
                words[word] += u64::from(exponent) << shift;
                words[0] += u64::from(exponent) << degree_shift;
            }
        };
        if self.is_single_word() {
            let mut word = [0];
            fill(&mut word);
            return Monomial::Word(word[0]);
        }
        let mut words = vec![0; self.words()];
        fill(&mut words);
        Monomial::Words(words.into())
    }

    pub(crate) fn one(self) -> Monomial {
        self.pack([])
    }

    #[inline]
    pub(crate) fn degree(self, monomial: &Monomial) -> u64 {
        self.field(monomial, 0)
    }

    #[inline]
    pub(crate) fn exponent(self, monomial: &Monomial, variable: usize) -> u32 {
        self.field(monomial, variable as u32 + 1) as u32
    }

    /// The variables that occur in `monomial`, in order, with their exponents.
    #[inline]
    pub(crate) fn powers(self, monomial: &Monomial) -> impl Iterator<Item = (usize, u32)> + Clone {
        let mut field = 1;
        std::iter::from_fn(move || {
            while field <= self.variables {
                let (current, exponent) = (field, self.field(monomial, field));
                field += 1;
                if exponent != 0 {
                    return Some((current as usize - 1, exponent as u32));
                }
                let word = self.locate(current).0;
                if monomial.words()[word] == 0 {
                    field = (word as u32 + 1) * self.fields_per_word;
                }
            }
            None
        })
    }

    /// `dividend / divisor`, if that is a monomial.
    #[inline]
    pub(crate) fn quotient(self, dividend: &Monomial, divisor: &Monomial) -> Option<Monomial> {
        let difference = dividend.zip(divisor, u64::wrapping_sub);
        difference.words().iter().all(|word| word & self.top_bits == 0).then_some(difference)
    }

    /// The layout must hold the degree of the power.
    pub(crate) fn power(self, monomial: &Monomial, exponent: u32) -> Monomial {
        monomial.zip(monomial, |word, _| word * u64::from(exponent))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn packed_monomials_behave_like_exponent_vectors() {
        let mut rng = fastrand::Rng::with_seed(3);
        for (variables, largest) in [(1, u32::MAX), (3, 5), (7, 18), (8, 15), (40, 1), (5, u32::MAX)] {
            let layout = Layout::new(variables, variables as u64 * u64::from(largest));
            for _ in 0..200 {
                let mut random = || -> Vec<u32> {
                    (0..variables).map(|_| [0, 0, largest, rng.u32(..=largest)][rng.usize(..4)]).collect()
                };
                let (a, b) = (random(), random());
                let pack = |exponents: &[u32]| layout.pack(exponents.iter().copied().enumerate());
                let graded = |e: &[u32]| (e.iter().map(|&e| u64::from(e)).sum::<u64>(), e.to_vec());
                assert_eq!(pack(&a).cmp(&pack(&b)), graded(&a).cmp(&graded(&b)));
                assert!(
                    layout.powers(&pack(&a)).eq(a.iter().copied().enumerate().filter(|power| power.1 > 0))
                );
                let difference: Option<Vec<u32>> = a.iter().zip(&b).map(|(a, b)| a.checked_sub(*b)).collect();
                assert_eq!(layout.quotient(&pack(&a), &pack(&b)), difference.map(|e| pack(&e)));
            }
        }
    }
}
