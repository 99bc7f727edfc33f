//! The operations on polynomials. No report panics, and every claim is recomputed.

use exactify::{
    Answer, BigRational, CheckOptions, FactorOptions, Factorization, InexactOptions, Over, Polynomial,
    Problem, Quotient, ReadOptions, RecoverOptions, Status,
};

use super::choices::Choices;
use super::naive::{Gaussian, Schoolbook, evaluate};
use super::{PATIENCE, answered, assert_reports};

fn read_as_typed(text: &str) -> Option<Problem> {
    answered(Problem::read(&[text.into()], &ReadOptions::default().with_exact(true)), text)
}

fn as_typed(text: &str) -> Option<Schoolbook> {
    Some(Schoolbook::of(read_as_typed(text)?.polynomial()).expect("the coefficients were chosen in Q(i)"))
}

fn expand(factors: &[(Schoolbook, u32)]) -> Schoolbook {
    factors.iter().fold(Schoolbook::one(), |product, (factor, power)| product.times_power(factor, *power))
}

/// `None` if a coefficient is outside Q(i).
fn product<'a>(
    constant: Gaussian,
    mut factors: impl Iterator<Item = (&'a Polynomial, u32)>,
) -> Option<Schoolbook> {
    factors.try_fold(Schoolbook::constant(constant), |product, (factor, power)| {
        Some(product.times_power(&Schoolbook::of(factor)?, power))
    })
}

fn gaussian(constant: &Polynomial) -> Option<Gaussian> {
    constant.to_complex().map(|[real, imaginary]| Gaussian::new(real, imaginary))
}

/// Exactly over Q(i), and at one point in doubles over larger fields.
fn assert_multiplies_back(answer: &Factorization, polynomial: &Polynomial, input: &str) {
    let constant = answer.to_product().constant;
    let factors = answer.factors().iter().map(|factor| (&factor.polynomial, factor.multiplicity));
    if let Some(product) = gaussian(&constant).and_then(|constant| product(constant, factors.clone())) {
        return assert_eq!(Some(product), Schoolbook::of(polynomial), "{input}");
    }
    let mut value = evaluate(&constant, answer.generators()).0;
    let mut size = value.norm();
    for (factor, power) in factors {
        let (factor_value, factor_size) = evaluate(factor, answer.generators());
        (value, size) = (value * factor_value.powu(power), size * factor_size.powi(power as i32));
    }
    let (expected, expected_size) = evaluate(polynomial, &[]);
    let fits_doubles = [size, expected_size].iter().all(|size| (1e-150..1e150).contains(size));
    assert!(!fits_doubles || (value - expected).norm() <= 1e-10 * (size + expected_size), "{input}");
}

pub fn recover(bytes: &[u8]) {
    let mut choices = Choices(bytes);
    let options = RecoverOptions::default()
        .with_explain(choices.one_in(16))
        .with_complete(choices.one_in(3))
        .with_over(choices.field())
        .with_timeout(PATIENCE);
    let text = choices.problem();
    let Some(problem) = read_as_typed(&text) else { return };
    let input = format!("{text} {options:?}");
    let Some(result) = answered(exactify::recover(&problem, &options), &input) else { return };
    assert_reports(&result, &input);
    if let Some(answer) = result.factorization() {
        assert_multiplies_back(answer, problem.polynomial(), &input);
    }
}

/// What is within an explicit tolerance is valid only if the reported backward error is too.
pub fn check(bytes: &[u8]) {
    let mut choices = Choices(bytes);
    let mut options = CheckOptions::default()
        .with_explain(choices.one_in(16))
        .with_over(choices.field())
        .with_timeout(PATIENCE);
    options.tolerance = choices.pick([None, None, Some(1e-12), Some(1e-3)]);
    let text = choices.problem();
    let Some(problem) = read_as_typed(&text) else { return };
    let input = format!("{text} {options:?}");
    let Some(result) = answered(exactify::check(&problem, &options), &input) else { return };
    assert_reports(&result, &input);
    assert!(result.backward_error.is_finite() && result.is_valid() == result.problems.is_empty(), "{input}");
    assert!(
        !result.is_valid() || result.backward_error <= options.tolerance.unwrap_or(result.tolerance),
        "{input}"
    );
    if let Some(answer) = result.recovery.factorization() {
        assert_multiplies_back(answer, problem.polynomial(), &input);
    }
}

/// The answer multiplies back, and has at least as many factors as were planted.
pub fn factor(bytes: &[u8]) {
    let mut choices = Choices(bytes);
    let over = choices.field();
    let options =
        FactorOptions::default().with_explain(choices.one_in(16)).with_over(over).with_timeout(PATIENCE);
    let planted = choices.factors();
    let text = choices.printed(&expand(&planted), false);
    let Some(problem) = read_as_typed(&text) else { return };
    let (result, input) = (exactify::factor(&problem, &options), format!("{text} {options:?}"));
    assert_reports(&result, &input);
    let Some(answer) = result.factorization() else { return };
    assert_multiplies_back(answer, problem.polynomial(), &input);
    // If the imaginary parts cancel, complex factors pair up in the smaller field.
    let is_real = |factor: &Schoolbook| factor.0.values().all(|value| value.im == Default::default());
    let can_split = over == Over::Complexes || planted.iter().all(|(factor, _)| is_real(factor));
    if result.status() == Status::Verified && can_split {
        let planted: u32 = planted.iter().map(|(factor, power)| factor.degree().min(1) * power).sum();
        assert!(answer.factors().iter().map(|factor| factor.multiplicity).sum::<u32>() >= planted, "{input}");
    }
}

fn inexact_options(choices: &mut Choices) -> InexactOptions {
    let mut options = InexactOptions::default()
        .with_explain(choices.one_in(16))
        .with_keep_digits(choices.one_in(4))
        .with_timeout(PATIENCE);
    options.tolerance = choices.pick([None, None, None, Some(1e-10), Some(1e-5), Some(1e-2)]);
    options
}

/// `verified` means no distance at all, and any other distance is the one reported.
fn assert_distance(status: Status, reported: f64, found: f64, options: &InexactOptions, input: &str) {
    assert!((reported - found).abs() <= 1e-6 * found, "{reported} is not {found}: {input}");
    assert!(status != Status::Verified || found == 0.0, "{input}");
    assert!(found <= options.tolerance.unwrap_or(f64::MAX) * (1.0 + 1e-9), "{found}: {input}");
}

pub fn inexact(bytes: &[u8]) {
    let mut choices = Choices(bytes);
    let (options, planted) = (inexact_options(&mut choices).with_over(choices.field()), choices.factors());
    let mut text = choices.printed(&expand(&planted), true);
    let Some(typed) = as_typed(&text) else { return };
    let is_recovering = choices.one_in(3);
    for (factor, power) in planted.iter().filter(|_| is_recovering) {
        text += &format!("; ({})^{power}", choices.printed(factor, true));
    }
    let solve = if is_recovering { exactify::recover_inexact } else { exactify::factor_inexact };
    let input = format!("{text} {options:?}");
    let result = Problem::parse(&text).and_then(|problem| solve(&problem, &options));
    let Some(result) = answered(result, &input) else { return };
    assert_reports(&result, &input);
    let constant = result.to_product().and_then(|own| gaussian(&own.constant));
    let factors = result.factors().iter().map(|factor| (&factor.polynomial, factor.multiplicity));
    if let Some(product) = constant.and_then(|constant| product(constant, factors)) {
        assert_distance(result.status(), result.backward_error(), typed.distance(&product), &options, &input);
    }
}

pub fn cancel(bytes: &[u8]) {
    let mut choices = Choices(bytes);
    let (options, is_rounded, planted) =
        (inexact_options(&mut choices), !choices.one_in(3), choices.factors());
    let [above, below]: [Vec<_>; 2] = [(); 2].map(|()| {
        planted
            .iter()
            .map(|(factor, power)| (factor.clone(), choices.below(*power as u8 + 1) as u32))
            .collect()
    });
    let texts = [&above, &below].map(|side| choices.printed(&expand(side), is_rounded));
    let (Some(numerator), Some(denominator)) = (as_typed(&texts[0]), as_typed(&texts[1])) else { return };
    let text = format!("({})/({})", texts[0], texts[1]);
    let input = format!("{text} {options:?}");
    let result = Quotient::parse(&text).and_then(|read| exactify::cancel(&read, &options));
    let Some(result) = answered(result, &input) else { return };
    assert_reports(&result, &input);

    let side = |constant: Gaussian, part: &Polynomial| {
        product(constant, [(part, 1), (&result.common().polynomial, 1)].into_iter()).unwrap()
    };
    let unscaled =
        side(gaussian(&result.to_product().unwrap().constant).unwrap(), &result.numerator().polynomial);
    let monic = side(num_traits::one(), &result.denominator().polynomial);
    let shared =
        monic.0.iter().filter_map(|(monomial, value)| Some(denominator.0.get(monomial)? * value.conj()));
    let square: BigRational = monic.0.values().map(Gaussian::norm_sqr).sum();
    let best_scale = Schoolbook::constant(shared.sum::<Gaussian>() / square);
    let distance =
        numerator.distance(&unscaled.times(&best_scale)).max(denominator.distance(&monic.times(&best_scale)));
    assert_distance(result.status(), result.backward_error(), distance, &options, &input);
    if !is_rounded && options.tolerance.is_none() {
        let planted: u32 =
            above.iter().zip(&below).map(|((factor, a), (_, b))| factor.degree() * a.min(b)).sum();
        assert!(Schoolbook::of(&result.common().polynomial).unwrap().degree() >= planted, "{input}");
    }
}
