//! From approximate factors to exact ones. Start at `paper`.

pub(crate) mod assign;
pub(crate) mod departures;
pub(crate) mod failure;
pub(crate) mod group;
pub(crate) mod input;
pub(crate) mod ladder;
pub(crate) mod newton_start;
pub(crate) mod operation;
pub(crate) mod paper;
pub(crate) mod progress;
pub(crate) mod refine;
pub(crate) mod round;
pub(crate) mod rule;
pub(crate) mod square_free;
