//! In-process timings of the kernels, on both sides of each threshold between algorithms.
//!
//! The kernels are private to the library, so their modules are compiled in here.

#![allow(dead_code, unused_imports, unreachable_pub, reason = "only the kernels of these modules are called")]

#[path = "../src/budget.rs"]
mod budget;
#[path = "../src/error.rs"]
mod error;
#[path = "../src/limits.rs"]
mod limits;
#[path = "../src/note.rs"]
mod note;
#[path = "../src/number/mod.rs"]
mod number;
#[path = "../src/poly/mod.rs"]
mod poly;
#[path = "../src/testing.rs"]
mod testing;

use divan::Bencher;
use fastrand::Rng;
use number::continued::best::Truncation;
use number::{Fraction, Int};
use poly::Poly;
use poly::multiply::tiled::Tiling;
use testing::{dense_poly, random_int, sparse_poly};

fn main() {
    divan::main();
}

#[divan::bench(args = [20, 60, 1_000, 33_000, 330_000], max_time = 1)]
fn nearest_fraction_by_bits(bencher: Bencher, bits: u64) {
    let value = Fraction::new(random_int(&mut Rng::with_seed(1), 2 * bits + 8), &Int::ONE << (2 * bits + 8));
    let bound = &Int::ONE << bits;
    bencher.bench(|| Truncation::new(&value, &bound).nearest());
}

#[derive(Clone, Copy, Debug)]
enum Product {
    Tiled,
    Hashed,
}

fn both<const N: usize>(sizes: [u32; N]) -> impl Iterator<Item = (u32, Product)> {
    sizes.into_iter().flat_map(|size| [(size, Product::Tiled), (size, Product::Hashed)])
}

fn multiply(bencher: Bencher, method: Product, mut factor: impl FnMut(&mut Rng) -> Poly) {
    let mut rng = Rng::with_seed(1);
    let (a, b) = (factor(&mut rng), factor(&mut rng));
    let budget = budget::Budget::unlimited();
    bencher.bench(|| match method {
        Product::Tiled => Tiling::new(&a, &b, u64::MAX).expect("positions fit in a word").product(&budget),
        Product::Hashed => a.hashed_product(&b, |x, y| x * y, &budget),
    });
}

#[divan::bench(args = both([1, 2, 3, 4, 8, 16]), max_time = 1)]
fn product_by_degree(bencher: Bencher, (degree, method): (u32, Product)) {
    multiply(bencher, method, |rng| dense_poly(rng, 3, degree, 10));
}

/// 200 terms each, so 40,000 pairs, spread over ever more positions.
#[divan::bench(args = both([8, 16, 24, 32, 64]), max_time = 1)]
fn product_by_spread(bencher: Bencher, (exponent, method): (u32, Product)) {
    multiply(bencher, method, |rng| sparse_poly(rng, 3, exponent, 200, 10));
}

#[divan::bench(args = both([64, 256, 512, 1_024, 4_096]), max_time = 1)]
fn product_by_bits(bencher: Bencher, (bits, method): (u32, Product)) {
    multiply(bencher, method, |rng| dense_poly(rng, 2, 12, bits.into()));
}

#[divan::bench(args = [1_000, 100_000], max_time = 1)]
fn parse_by_terms(bencher: Bencher, terms: u32) {
    let term = |index: u32| format!("{}*x^{}*y^{}", 7919 * index + 2, index / 300, index % 300);
    let text = (0..terms).map(term).collect::<Vec<_>>().join(" + ");
    bencher.bench(|| exactify::Problem::parse(&text));
}
