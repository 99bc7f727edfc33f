//! The method of Zhang and Feng, in the steps of their Example 4.

use super::input::Job;
use super::ladder;
use super::round::Rounder;
use crate::number::Int;
use crate::number::continued::last_convergent;
use crate::solve::outcome::Recovery;
use crate::solve::verify::Factorization;

pub(super) fn recover(job: &Job, max_denominator: Option<Int>) -> Recovery {
    // 1. Make the polynomial monic.
    let (constant, monic) = job.problem.polynomial.monic();

    // 2. N is the LCM of its denominators. By Gauss's lemma, those of its monic factors divide N.
    let bound = max_denominator.unwrap_or_else(|| monic.denominator_lcm());

    // 3. Make each approximate factor monic, and turn each coefficient into a fraction by Algorithm 1.
    let rounder = Rounder::new(job, &monic, &bound);
    let factors = rounder.round_all(|coefficient| last_convergent(coefficient, &bound));

    // 4. Multiply back, and compare with the polynomial.
    let verified =
        factors.and_then(|factors| Factorization::verify(job.problem, constant, factors, job.budget));

    // The paper ends here. With too few digits, or a factor that is missing, repeated or
    // irrational, the ladder goes on from the factors that were found.
    let outcome = verified.or_else(|factors| ladder::climb(&rounder, factors));
    Recovery::new(job.problem, bound, outcome)
}
