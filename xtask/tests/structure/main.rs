//! Rules about the shape of the source, which the compiler does not enforce.

mod circles;
mod imports;
mod source;
mod wildcards;
