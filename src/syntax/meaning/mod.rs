//! From syntax trees to polynomials, factors and roots.
//!
//! | Step | Where |
//! |---|---|
//! | Infer the variables, and tell the imaginary unit from them | `variables`, `reserved`, `unit` |
//! | Resolve each name to a variable, a product of variables or a number | `scope` |
//! | Bound the size of an expression, then expand it exactly | `measure`, `evaluate` |
//! | Meanwhile guess at long decimals, and propagate their uncertainty | `decimals`, `spreads` |
//! | Read a whole statement | `polynomial`, `array`, `quotient`, `approximations` |

pub(super) mod approximations;
pub(super) mod array;
pub(super) mod decimals;
pub(super) mod evaluate;
mod measure;
pub(super) mod polynomial;
pub(super) mod quotient;
mod reserved;
pub(super) mod scope;
mod spreads;
pub(super) mod unit;
pub(super) mod variables;
