//! What a long report says, as a document with no form yet.

pub(crate) mod apart;
pub(crate) mod check;
mod derived;
pub(crate) mod identified;
pub(crate) mod inexact;
mod ladder;
pub(crate) mod number;
pub(crate) mod quotient;
pub(crate) mod recovery;
mod search;
mod splitting;
mod tables;
