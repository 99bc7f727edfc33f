//! How an algebraic number is written: as a sum of square roots if it is one, and otherwise in a generator, which
//! may have a form in nested square roots.

pub(super) mod formula;
pub(super) mod generators;
pub(super) mod nested;
pub(super) mod radicals;
pub(super) mod surd;
pub(super) mod written;
