//! What a long report says, as a document with no form yet.

mod algebraic;
pub(crate) mod check;
pub(crate) mod identified;
pub(crate) mod inexact;
pub(crate) mod number;
pub(crate) mod quotient;
pub(crate) mod recovery;
