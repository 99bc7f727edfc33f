//! Judging a numerical factorization.

pub(crate) mod backward;
pub(crate) mod diagnose;
pub(crate) mod forward;
pub(crate) mod operation;
