//! Mapping over short arrays.

/// Like `array::map`, which the compiler often leaves as a call, at a fifth of the mesher's time.
pub trait Each<T, const N: usize> {
    fn each<U>(self, map: impl FnMut(T) -> U) -> [U; N];
}

macro_rules! each {
    ($count:literal: $($item:ident)+) => {
        impl<T> Each<T, $count> for [T; $count] {
            #[inline(always)]
            fn each<U>(self, mut map: impl FnMut(T) -> U) -> [U; $count] {
                let [$($item),+] = self;
                [$(map($item)),+]
            }
        }
    };
}

each!(2: a b);
each!(3: a b c);
each!(4: a b c d);
each!(6: a b c d e f);
