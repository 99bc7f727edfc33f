//! π to any precision.

use crate::budget::{Budget, Stopped};
use crate::number::{Ball, Int};

/// The series for π rounds each of its terms, which these bits absorb.
const GUARD_BITS: u64 = 64;

/// By Machin's formula, 16 atan(1/5) - 4 atan(1/239).
pub(super) fn pi(bits: u64, budget: &Budget) -> Result<Ball, Stopped> {
    budget.spend((bits * bits / 32) as usize)?;
    let unit = bits + GUARD_BITS;
    let arctangent = |inverse: i64| {
        let (mut power, mut sum) = (&(&Int::ONE << unit) / &inverse.into(), Int::ZERO);
        for odd in (1i64..).step_by(2) {
            if power.is_zero() || odd % 1024 == 1 && budget.poll().is_err() {
                break;
            }
            sum += &(&power / &odd.into());
            power = &power / &(-inverse * inverse).into();
        }
        sum
    };
    let value = (&arctangent(5) << 4) - &(&arctangent(239) << 2);
    budget.poll().map(|()| Ball::from(value).shifted(-(unit as i64)).blurred(bits))
}
