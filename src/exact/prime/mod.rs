//! Arithmetic modulo a word-sized prime, and the ways back from it to the integers.

pub(crate) mod chinese_remainders;
pub(crate) mod evaluate;
pub(crate) mod field;
pub(crate) mod hensel;
pub(crate) mod power_sums;
pub(crate) mod residues;
pub(crate) mod tree;
pub(crate) mod vandermonde;
