//! Formulas that serve one number or four at once. Each lane rounds as a single number does, so the instruction set
//! changes no result.

use std::ops::{Add, Div, Mul, Sub};

use super::Each;

pub trait Real: Copy + Add<Output = Self> + Sub<Output = Self> + Mul<Output = Self> + Div<Output = Self> {
    fn of(value: f64) -> Self;
    fn root(self) -> Self;
    /// The other, unless this is less.
    fn lesser(self, other: Self) -> Self;
    /// The other, unless this is greater.
    fn greater(self, other: Self) -> Self;
}

impl Real for f64 {
    #[inline(always)]
    fn of(value: f64) -> Self {
        value
    }

    #[inline(always)]
    fn root(self) -> Self {
        self.sqrt()
    }

    #[inline(always)]
    fn lesser(self, other: Self) -> Self {
        if self < other { self } else { other }
    }

    #[inline(always)]
    fn greater(self, other: Self) -> Self {
        if self > other { self } else { other }
    }
}

#[derive(Clone, Copy, Default)]
#[repr(align(32))]
pub struct Lanes(pub [f64; 4]);

impl Lanes {
    #[inline(always)]
    pub fn if_positive(self, then: Self, otherwise: Self) -> Self {
        let mut chosen = otherwise;
        for lane in 0..4 {
            chosen.0[lane] = if self.0[lane] > 0.0 { then.0[lane] } else { otherwise.0[lane] };
        }
        chosen
    }
}

macro_rules! lanewise {
    ($($method:ident)+) => {$(
        #[inline(always)]
        fn $method(self, Self(other): Self) -> Self {
            let Self(own) = self;
            Self([own[0].$method(other[0]), own[1].$method(other[1]), own[2].$method(other[2]), own[3].$method(other[3])])
        }
    )+};
}

macro_rules! operators {
    ($($operator:ident $method:ident),+) => {$(
        impl $operator for Lanes {
            type Output = Self;
            lanewise!($method);
        }
    )+};
}

operators!(Add add, Sub sub, Mul mul, Div div);

impl Real for Lanes {
    #[inline(always)]
    fn of(value: f64) -> Self {
        Self([value; 4])
    }

    #[inline(always)]
    fn root(self) -> Self {
        Self(self.0.each(f64::sqrt))
    }

    lanewise!(lesser greater);
}

/// A vector in space.
#[derive(Clone, Copy, Default)]
pub struct Triple<T>(pub [T; 3]);

impl<T: Real> Triple<T> {
    #[inline(always)]
    pub fn of(vector: &super::Vec3) -> Self {
        Self([T::of(vector.x), T::of(vector.y), T::of(vector.z)])
    }

    #[inline(always)]
    pub fn dot(self, Self([x, y, z]): Self) -> T {
        self.0[0] * x + self.0[1] * y + self.0[2] * z
    }

    #[inline(always)]
    pub fn square(self) -> T {
        self.dot(self)
    }

    #[inline(always)]
    pub fn cross(self, Self([x, y, z]): Self) -> Self {
        let Self([a, b, c]) = self;
        Self([b * z - c * y, c * x - a * z, a * y - b * x])
    }
}

impl<T: Real> Add for Triple<T> {
    type Output = Self;

    #[inline(always)]
    fn add(self, Self([x, y, z]): Self) -> Self {
        Self([self.0[0] + x, self.0[1] + y, self.0[2] + z])
    }
}

impl<T: Real> Sub for Triple<T> {
    type Output = Self;

    #[inline(always)]
    fn sub(self, Self([x, y, z]): Self) -> Self {
        Self([self.0[0] - x, self.0[1] - y, self.0[2] - z])
    }
}

impl<T: Real> Mul<T> for Triple<T> {
    type Output = Self;

    #[inline(always)]
    fn mul(self, factor: T) -> Self {
        Self([self.0[0] * factor, self.0[1] * factor, self.0[2] * factor])
    }
}
