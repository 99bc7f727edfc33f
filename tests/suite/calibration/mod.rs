//! Holds `near` and its chance to their word, on computations whose truth is known.
//!
//! With `DRAWS` set, each family is drawn that often. With `--nocapture`, the table of `docs/evidence.md` is printed.

mod families;
mod fields;
mod invariance;
mod matrices;
pub(crate) mod numerics;

use exactify::{FactorOptions, InexactOptions, NearFactorization, Status, factor};
use fastrand::Rng;

use crate::planted::{cancelled, listed, near, parsed};
use families::{Draw, FAMILIES};
use numerics::printed;

#[derive(Clone, Copy, Debug, PartialEq)]
enum Verdict {
    Right,
    /// True as far as it goes.
    Cautious,
    /// With the chance that it gave, or 1 if it gave none.
    False(f64),
}

fn verdict(is_false: bool, is_whole: bool, chance: Option<f64>) -> Verdict {
    match (is_false, is_whole) {
        (true, _) => Verdict::False(chance.unwrap_or(1.0)),
        (_, true) => Verdict::Right,
        _ => Verdict::Cautious,
    }
}

fn judge_factors(given: &str, rational: &str, repeats: u32) -> Verdict {
    judge_result(&near(given, &InexactOptions::default()), rational, repeats)
}

fn judge_result(result: &NearFactorization, rational: &str, repeats: u32) -> Verdict {
    let truth = listed(&factor(&parsed(rational), &FactorOptions::default()));
    let (exact, decimal): (Vec<_>, Vec<_>) = result.factors().iter().partition(|each| each.is_exact());
    let is_true = |name: String, times: u32| truth.iter().any(|known| known.0 == name && times <= known.1);
    let are_true = exact.iter().all(|each| is_true(each.polynomial.to_string(), each.multiplicity));
    let found = decimal.iter().map(|each| each.multiplicity).max().unwrap_or(repeats);
    let most = truth.iter().map(|known| known.1).fold(repeats, u32::max);
    let is_found = |known: &(String, u32)| {
        exact.iter().any(|each| each.polynomial.to_string() == known.0 && each.multiplicity == known.1)
    };
    let is_whole = truth.iter().all(is_found) && found == repeats;
    // What is verified is true of the digits, whatever they came from.
    verdict(!are_true && result.status() != Status::Verified || found > most, is_whole, result.chance())
}

fn judge_quotient([above, below]: &[Vec<f64>; 2], digits: usize, degrees: [u64; 2]) -> Verdict {
    let given = format!("({})/({})", printed(above, digits), printed(below, digits));
    let result = cancelled(&given, &InexactOptions::default());
    let [top, bottom] = [result.numerator(), result.denominator()].map(|side| side.polynomial.degree());
    let parts = [result.numerator(), result.denominator(), result.common()];
    let is_rounded = parts.iter().any(|part| part.is_exact() && part.polynomial.degree() > 0);
    // Dust that stays is a zero that the system does not have.
    let is_false = bottom < degrees[1] || top + degrees[1] != bottom + degrees[0] || is_rounded;
    verdict(is_false && result.status() != Status::Verified, [top, bottom] == degrees, result.chance())
}

fn judge(draw: &Draw) -> Verdict {
    let (verdict, given) = match draw {
        Draw::Polynomial { given, rational, repeats } => {
            (judge_factors(given, rational, *repeats), given.clone())
        }
        Draw::Quotient { sides, digits, degrees } => {
            (judge_quotient(sides, *digits, *degrees), format!("{sides:?} to {digits} digits"))
        }
    };
    if verdict != Verdict::Right {
        eprintln!("{verdict:?}: {given}");
    }
    verdict
}

/// Whether `count` of `all` is no more than a probability of `rate` gives, within three standard deviations.
fn is_within(count: usize, all: usize, rate: f64) -> bool {
    let expected = all as f64 * rate;
    count as f64 <= expected + 3.0 * expected.sqrt()
}

#[test]
fn each_family_is_answered_and_no_chance_is_overstated() {
    assert_calibrated(
        FAMILIES.map(|family| (family.name, family.floor, move |rng: &mut Rng| judge(&(family.draw)(rng)))),
    );
}

/// Each family has a name, the least share of right answers, and a way to draw a computation and judge its answer.
fn assert_calibrated<const COUNT: usize>(families: [(&str, f64, impl Fn(&mut Rng) -> Verdict); COUNT]) {
    let draws = std::env::var("DRAWS").map_or(20, |draws| draws.parse().unwrap());
    let (mut chances, mut short) = (Vec::new(), Vec::new());
    for (seed, (name, floor, judge)) in (1..).zip(families) {
        let mut rng = Rng::with_seed(seed);
        let verdicts: Vec<Verdict> = (0..draws).map(|_| judge(&mut rng)).collect();
        let right = verdicts.iter().filter(|verdict| **verdict == Verdict::Right).count();
        let of_false =
            |verdict: &Verdict| if let Verdict::False(chance) = verdict { Some(*chance) } else { None };
        let own: Vec<f64> = verdicts.iter().filter_map(of_false).collect();
        println!("| {name} | {right} | {} | {} |", draws - right - own.len(), own.len());
        if (right as f64) < floor * draws as f64 || !holds(&own, draws) {
            short.push(name);
        }
        chances.extend(own);
    }
    assert!(short.is_empty() && holds(&chances, draws * COUNT), "{short:?}, {chances:?}");
}

/// Whether false answers with these `chances` are as rare as they claim, and rarer than 1 in 1,000 in any case.
fn holds(chances: &[f64], draws: usize) -> bool {
    let below = |bound: f64| chances.iter().filter(|&&chance| chance < bound).count();
    is_within(chances.len(), draws, 1e-3)
        && [1e-4, 1e-6, 1e-9].into_iter().all(|bound| is_within(below(bound), draws, bound))
}

#[test]
fn the_judge_knows_a_false_answer() {
    let given = "x^2 - 0.1904761905x - 0.04761904762";
    assert_eq!(judge_factors(given, "(7x + 1)(3x - 1)", 1), Verdict::Right);
    assert!(matches!(judge_factors(given, "3x - 1", 1), Verdict::False(chance) if chance < 1e-3));
    assert_eq!(judge_factors("x^2 - 4.44288x + 4.93480", "1", 1), Verdict::False(1.0));
    assert_eq!(judge_factors("x - 0.318310", "100000x - 31831", 1), Verdict::Cautious);
    assert!(!holds(&[1e-7], 1000) && holds(&[5e-4], 1000) && !holds(&[1.0; 5], 1000));
}

#[test]
fn the_table_of_constants_is_the_source() {
    let constant = |line: &str| {
        let (name, rest) = line.strip_prefix("pub(crate) const ")?.split_once(':')?;
        Some((
            name.to_string(),
            rest.split_once("= ").unwrap().1.trim_end_matches(';').parse::<f64>().unwrap(),
        ))
    };
    let row = |line: &str| {
        let (name, rest) = line.strip_prefix("| `")?.split_once("` | ")?;
        let is_constant = name.starts_with(char::is_uppercase);
        is_constant.then(|| (name.to_string(), rest.split_once(" |").unwrap().0.parse::<f64>().unwrap()))
    };
    let source: Vec<_> = include_str!("../../../src/priors.rs").lines().filter_map(constant).collect();
    let table: Vec<_> = include_str!("../../../docs/evidence.md").lines().filter_map(row).collect();
    assert!(source.len() > 10);
    assert_eq!(source, table);
}
