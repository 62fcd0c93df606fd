//! A number twice over: as a float to guess with, and as an interval to prove with.

use std::ops::{Add, Mul};

use concessions_math::Rational;

use crate::estimate::Estimate;

#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Number {
    pub guess: f64,
    pub sure: Estimate,
}

impl Number {
    pub const ONE: Self = Self { guess: 1.0, sure: Estimate::ONE };

    pub fn of(number: &Rational) -> Self {
        Self { guess: number.to_f64(), sure: Estimate::of(number) }
    }

    pub fn is_zero(self) -> bool {
        self.sure.is_zero()
    }
}

impl Add for Number {
    type Output = Self;

    fn add(self, other: Self) -> Self {
        Self { guess: self.guess + other.guess, sure: self.sure + other.sure }
    }
}

impl Mul for Number {
    type Output = Self;

    fn mul(self, other: Self) -> Self {
        Self { guess: self.guess * other.guess, sure: self.sure * other.sure }
    }
}

/// `constant + slope·x + bend·x²`.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Parabola {
    pub constant: Number,
    pub slope: Number,
    pub bend: Number,
}

impl Parabola {
    pub fn guess(&self, x: f64) -> f64 {
        self.constant.guess + (self.slope.guess + self.bend.guess * x) * x
    }

    pub fn at(&self, x: Estimate) -> Estimate {
        self.constant.sure + (self.slope.sure + self.bend.sure * x) * x
    }

    pub fn slope_at(&self, x: Estimate) -> Estimate {
        self.slope.sure + (self.bend.sure + self.bend.sure) * x
    }

    pub fn is_constant(&self) -> bool {
        self.slope.is_zero() && self.bend.is_zero()
    }

    pub fn add(&mut self, factor: Number, other: &Self) {
        self.constant = self.constant + factor * other.constant;
        self.slope = self.slope + factor * other.slope;
        self.bend = self.bend + factor * other.bend;
    }
}
