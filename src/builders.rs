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

/// The methods for a field `variables`.
macro_rules! variable_builders {
    ($($Options:ty),*) => {$(
        impl $Options {
            /// Sets [`variables`](Self::variables).
            #[must_use]
            pub fn with_variable_names(self, names: impl IntoIterator<Item = impl Into<String>>) -> Self {
                Self { variables: Some(names.into_iter().map(Into::into).collect()), ..self }
            }

            /// Sets [`variables`](Self::variables).
            #[must_use]
            #[deprecated(note = r#"use `with_variable_names`, which also takes `["x", "y"]`"#)]
            pub fn with_variables(self, variables: impl Into<Vec<String>>) -> Self {
                Self { variables: Some(variables.into()), ..self }
            }
        }
    )*};
}
pub(crate) use variable_builders;
