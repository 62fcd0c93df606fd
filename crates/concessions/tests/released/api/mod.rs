//! Every public item of every library, as it was released. The test is that this compiles.
//!
//! A line here stands for somebody's program. Add the items of a new release, and never change or remove one.
#![allow(dead_code, clippy::extra_unused_lifetimes, clippy::needless_lifetimes)]

/// `Type: Trait, Trait;`
macro_rules! traits {
    ($($type:ty: $($trait:path),+;)*) => {$($(
        const _: () = {
            fn implements<'a, T: $trait>(_: &'a ()) {}
            fn released<'a>(lifetime: &'a ()) {
                implements::<$type>(lifetime);
            }
        };
    )+)*};
}

/// `Struct { field: Type }`
macro_rules! fields {
    ($($name:ident { $($field:ident: $type:ty),+ $(,)? })*) => {$($(
        const _: fn($name) -> $type = |whole| whole.$field;
    )+)*};
}

/// `Enum { Unit, Tuple(Type), Struct { field: Type } }`
macro_rules! variants {
    ($($name:ident {
        $($variant:ident $(($($part:ty),+))? $({ $($field:ident: $type:ty),+ })?),+ $(,)?
    })*) => {$($(
        const _: () = {
            fn released<'a>() {
                let _ = $name::$variant $(($(any::<$part>()),+))? $({ $($field: any::<$type>()),+ })?;
            }
        };
    )+)*};
}

/// `Enum { Struct { field: Type } }`, for a variant that may gain fields, and so is matched but never made.
macro_rules! open_variants {
    ($($name:ident { $($variant:ident { $($field:ident: $type:ty),+ }),+ $(,)? })*) => {$($(
        const _: fn($name) = |value| {
            if let $name::$variant { $($field),+, .. } = value {
                $(let _: $type = $field;)+
            }
        };
    )+)*};
}

/// `Enum { Variant, Variant }`, for an enum that is matched with no wildcard, and so can gain no variant.
macro_rules! exhaustive {
    ($($name:ident { $($variant:ident),+ })*) => {$(
        const _: fn($name) = |value| match value {
            $($name::$variant { .. } => {})+
        };
    )*};
}

/// `Type::function(argument: Type) -> Type;`, in which `'a` and `'b` are any lifetimes.
macro_rules! functions {
    ($($($path:ident)::+($($argument:ident: $type:ty),* $(,)?) $(-> $result:ty)?;)*) => {$(
        const _: () = {
            fn released<'a, 'b>($($argument: $type),*) $(-> $result)? {
                $($path)::+($($argument),*)
            }
        };
    )*};
}

mod common {
    pub use std::error::Error as StdError;
    pub use std::fmt::{Debug, Display};
    pub use std::hash::Hash;
    pub use std::panic::{RefUnwindSafe, UnwindSafe};
    pub use std::str::FromStr;

    pub use serde::Serialize;
    pub use serde::de::DeserializeOwned;

    /// All the auto traits. A private field can take one away, as a boxed closure does.
    pub trait Auto: Send + Sync + Unpin + UnwindSafe + RefUnwindSafe {}

    impl<T: Send + Sync + Unpin + UnwindSafe + RefUnwindSafe> Auto for T {}

    /// Stands for a value in code that is compiled and never run.
    pub fn any<T>() -> T {
        unreachable!()
    }
}

mod door;
mod exact;
mod fixpoint;
mod lp;
mod model;
mod proof;
mod reductions;
mod v2;
