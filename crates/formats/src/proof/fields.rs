//! The fields of one line. A field follows a space, and colons join its parts.

use concessions_base::AgentId;
use concessions_math::Rational;

/// A line whose letter has been written.
pub struct Fields<'a>(pub(super) &'a mut Vec<u8>);

impl Fields<'_> {
    /// Starts a field with the number of a row, a quantity or a clause.
    #[inline]
    pub fn index(&mut self, index: usize) -> &mut Self {
        self.put(b" ").put_integer(index)
    }

    /// Starts a literal that says that the quantity with this number falls short of a value.
    #[inline]
    pub fn negated_index(&mut self, index: usize) -> &mut Self {
        self.put(b" -").put_integer(index)
    }

    /// Adds such a number to the field.
    #[inline]
    pub fn and_index(&mut self, index: usize) -> &mut Self {
        self.put(b":").put_integer(index)
    }

    /// Starts a field with a rational number.
    #[inline]
    pub fn number(&mut self, number: &Rational) -> &mut Self {
        self.put(b" ").put_rational(number)
    }

    /// Adds a rational number to the field.
    #[inline]
    pub fn and_number(&mut self, number: &Rational) -> &mut Self {
        self.put(b":").put_rational(number)
    }

    /// A field for each weight, with the number of its row.
    #[inline]
    pub fn weights(&mut self, weights: &[(AgentId, Rational)]) {
        for (row, weight) in weights {
            self.index(row.index()).and_number(weight);
        }
    }

    /// Starts the next part of the line.
    pub fn bar(&mut self) {
        self.put(b" |");
    }

    /// A field that is a word.
    pub(super) fn word(&mut self, word: &str) {
        self.put(b" ").put(word.as_bytes());
    }

    #[inline]
    fn put(&mut self, bytes: &[u8]) -> &mut Self {
        self.0.extend_from_slice(bytes);
        self
    }

    #[inline]
    fn put_integer(&mut self, integer: impl itoa::Integer) -> &mut Self {
        self.put(itoa::Buffer::new().format(integer).as_bytes())
    }

    #[inline]
    fn put_rational(&mut self, number: &Rational) -> &mut Self {
        match number.to_i64() {
            Some(integer) => self.put_integer(integer),
            None => self.put(number.to_string().as_bytes()),
        }
    }
}
