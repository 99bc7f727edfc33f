//! Finds a few digits of some roots by Newton's method, and has exactify make factors of them.
//!
//! Run it with `cargo run --example newton_roots`.

use exactify::{Complex64, Error, Problem, RecoverOptions, recover};

/// Highest power first.
const COEFFICIENTS: [f64; 6] = [21.0, -4.0, -28.0, 3.0, -28.0, 10.0];

fn newton(mut z: Complex64) -> Complex64 {
    for _ in 0..4 {
        let horner = |(value, slope): (Complex64, Complex64), coefficient| {
            (value * z + coefficient, slope * z + value)
        };
        let (value, slope) = COEFFICIENTS.iter().fold(Default::default(), horner);
        z -= value / slope;
    }
    z
}

fn main() -> Result<(), Error> {
    let starts = [(1.5, 0.0), (-1.5, 0.0), (0.3, 0.0), (0.0, 0.9), (0.0, -0.9)];
    let roots = starts.map(|(real, imaginary)| newton(Complex64::new(real, imaginary)));
    let problem = Problem::new(format!("{COEFFICIENTS:?}").parse()?)?.with_roots(roots)?;

    let result = recover(&problem, &RecoverOptions::default())?;
    if let Some(factorization) = result.factorization() {
        println!("{} = {factorization}", problem.polynomial());
        for factor in factorization.factors() {
            println!("{}: from roots {:?}, by {}", factor.polynomial, factor.from, factor.method.name());
        }
    }
    if let Some(failure) = result.failure() {
        println!("{}; {}", failure.reason, failure.help);
    }
    Ok(())
}
