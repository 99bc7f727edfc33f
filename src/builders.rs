//! The builder methods of the options.

/// Gives `$Options` one method for each field listed, and those for the fields that all options share.
macro_rules! builders {
    ($Options:ty { $($method:ident($field:ident: $Value:ty)),* $(,)? }) => {
        $crate::builders::builders!(@each $Options {
            $($method($field: $Value),)*
            with_timeout(timeout: std::time::Duration),
            with_cancel(cancel: $crate::CancelToken),
        });
    };
    (@each $Options:ty { $($method:ident($field:ident: $Value:ty),)* }) => {
        impl $Options {$(
            #[doc = concat!("Sets [`", stringify!($field), "`](Self::", stringify!($field), ").")]
            #[must_use]
            pub fn $method(mut self, $field: impl Into<$Value>) -> Self {
                self.$field = Into::<$Value>::into($field).into();
                self
            }
        )*}
    };
}
pub(crate) use builders;
