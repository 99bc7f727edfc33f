//! The roots of the exact factors of an answer, which a lesson shows beside the computed ones.

use crate::algebraic::Surd;
use crate::budget::Budget;
use crate::exact;
use crate::number::{Fraction, Int, WideFloat};
use crate::numeric::roots_along;
use crate::poly::{Poly, Polynomial};
use crate::solve::trace::PLOTTED_ROOTS;

/// About a tenth of a second. A limit only leaves roots out of the lesson.
const WORK: u64 = 100_000_000;

#[derive(Clone, Debug)]
pub(crate) struct ExactRoot {
    pub(crate) root: WideFloat,
    /// Which factor of the answer, or which part of a quotient, has it.
    pub(crate) part: usize,
    pub(crate) multiplicity: u32,
    /// Its formula, if it is a root of a linear or a quadratic factor.
    pub(crate) text: Option<String>,
}

impl ExactRoot {
    /// The roots of a monic factor in one variable, given as it is `written` and by its `value` over Q or Q(i).
    pub(super) fn all_of(
        [written, value]: [&Polynomial; 2],
        part: usize,
        multiplicity: u32,
        budget: &Budget,
    ) -> Vec<Self> {
        let (&[variable], ..=PLOTTED_ROOTS) = (&value.parts().support().variables()[..], value.degree())
        else {
            return Vec::new();
        };
        let budget = &budget.with_work(WORK);
        let roots = |value: &Polynomial| {
            roots_along(&value.parts().to_floats(), variable, budget).unwrap_or_default()
        };
        let own = |root, power, text| Self { root, part, multiplicity: multiplicity * power, text };
        if value.degree() == 1 {
            let text = linear_root(written.in_radicals(), variable);
            return Vec::from_iter(roots(value).pop().map(|root| own(root, 1, Some(text))));
        }
        // Without factoring, the copies of a multiple root would scatter as the computed ones do.
        let irreducible = if written.numbers().is_empty() {
            exact::factor(&value.primitive, budget).powers
        } else {
            Vec::new()
        };
        let mut all = Vec::new();
        for (poly, power) in irreducible {
            let monic = Polynomial::monic_from(&value.variables, poly);
            let mut values = roots(&monic);
            values.sort_by(|a, b| {
                let [a, b] = [a, b].map(|root| root.to_complex());
                (a.re + a.im).total_cmp(&(b.re + b.im))
            });
            let mut texts = match monic.degree() {
                1 => vec![linear_root(&monic, variable)],
                2 => quadratic_roots(&monic.primitive).into(),
                _ => Vec::new(),
            }
            .into_iter();
            all.extend(values.into_iter().map(|root| own(root, power, texts.next())));
        }
        all
    }
}

fn linear_root(monic: &Polynomial, variable: usize) -> String {
    let layout = monic.primitive.layout;
    let constant = monic.primitive.filtered(|monomial, _| layout.exponent(monomial, variable) == 0);
    Polynomial { primitive: constant.into(), content: -&monic.content, ..monic.clone() }.to_string()
}

/// The formulas for the roots of an irreducible quadratic, the left or the lower one first.
fn quadratic_roots(poly: &Poly) -> [String; 2] {
    let [c, b, a] = poly.dense().try_into().expect("the degree is 2");
    let centre = Fraction::new(-&b, &a << 1).reduced();
    let offset = Surd::square_root(&(b.pow(2) - &(&(&a * &c) << 2))).scaled(Fraction::new(Int::ONE, &a << 1));
    let (radicand, size) = offset.0.first_key_value().expect("the discriminant is not zero");
    let factors = [
        Some(size.to_string()).filter(|size| size != "1"),
        (!radicand.abs().is_one()).then(|| format!("sqrt({})", radicand.abs())),
        radicand.is_negative().then(|| "I".into()),
    ];
    let offset = Vec::from_iter(factors.into_iter().flatten()).join("*");
    match centre.is_zero() {
        true => [format!("-{offset}"), offset],
        false => ['-', '+'].map(|sign| format!("{centre} {sign} {offset}")),
    }
}
