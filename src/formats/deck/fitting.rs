//! Real numbers in fields of a fixed width.

use std::fmt::Write;

use super::numbers::real;
use super::sink::plain;

/// Between these magnitudes an exponent gains no digit. Below them, it never loses one.
const WITHOUT_EXPONENT: std::ops::Range<f64> = 1e-3..1e5;

/// How an exponent is marked.
#[derive(Clone, Copy)]
pub enum Exponent {
    /// `1.5E-3`
    Letter,
    /// `1.5-3`, which leaves room for one more digit.
    Sign,
}

/// A magnitude within `WITHOUT_EXPONENT` times a power of ten, rounded exactly, and to even from halfway.
fn scaled(magnitude: f64, decimals: usize) -> u64 {
    let bits = magnitude.to_bits();
    let (mantissa, shift) = (bits & ((1 << 52) - 1) | 1 << 52, 1075 - (bits >> 52));
    let product = u128::from(mantissa) * u128::from(10u64.pow(decimals as u32));
    ((product + (1 << (shift - 1)) - 1 + (product >> shift & 1)) >> shift) as u64
}

/// For a value within `WITHOUT_EXPONENT`.
fn push_fixed(text: &mut String, value: f64, width: usize) {
    let (sign, magnitude) = (if value < 0.0 { "-" } else { "" }, value.abs());
    let room = width - sign.len() - 1;
    let mut decimals = room - [1.0, 1e1, 1e2, 1e3, 1e4].into_iter().filter(|&power| magnitude >= power).count();
    let mut number = scaled(magnitude, decimals);
    // It was rounded up to a power of ten.
    if number >= 10u64.pow(room as u32) {
        (number, decimals) = (number / 10, decimals - 1);
    }
    let mut buffer = itoa::Buffer::new();
    let digits = buffer.format(number);
    let (wholes, fraction) = digits.split_at(digits.len().saturating_sub(decimals));
    text.push_str(sign);
    text.push_str(wholes);
    text.push('.');
    text.extend(std::iter::repeat_n('0', decimals - fraction.len()));
    text.push_str(fraction);
}

fn push_scientific(text: &mut String, value: f64, width: usize, exponent: Exponent) {
    let mut standard = format!("{value:e}");
    loop {
        let (digits, power) = standard.split_once('e').expect("it was written with an exponent");
        text.extend(if digits.contains('.') { [digits.trim_end_matches('0'), ""] } else { [digits, "."] });
        let mark = match exponent {
            Exponent::Letter => "E",
            Exponent::Sign if power.starts_with('-') => "",
            Exponent::Sign => "+",
        };
        text.extend([mark, power]);
        if text.len() <= width {
            return;
        }
        // Rounding can change the length of the exponent, so this too may not fit.
        let decimals = width - usize::from(value < 0.0) - 2 - mark.len() - power.len();
        text.clear();
        standard.clear();
        write!(standard, "{value:.decimals$e}").expect("a string takes any text");
    }
}

/// Puts into `text` the at most `width` characters, with a decimal point, that are nearest to a value. `width` is
/// from 8 to 20.
pub fn fit(text: &mut String, value: f64, width: usize, exponent: Exponent) {
    text.clear();
    if let Some(shortest) = plain(value, &mut zmij::Buffer::new()).filter(|shortest| shortest.len() <= width) {
        return text.push_str(shortest);
    }
    if !value.is_finite() {
        return text.push_str(&value.to_string());
    }
    if WITHOUT_EXPONENT.contains(&value.abs()) {
        return push_fixed(text, value, width);
    }
    push_scientific(text, value, width, exponent);
    if value.abs() >= WITHOUT_EXPONENT.end {
        let room = width.saturating_sub(value.abs().log10() as usize + 1 + usize::from(value < 0.0));
        let fixed = |decimals: usize| format!("{value:.decimals$}{}", if decimals == 0 { "." } else { "" });
        let miss = |text: &str| real(text, "").map_or(f64::INFINITY, |read| (read - value).abs());
        let fitting = (0..room).rev().map(fixed).find(|fixed| fixed.len() <= width);
        if let Some(nearer) = fitting.filter(|fixed| miss(fixed) < miss(text)) {
            *text = nearer;
        }
    }
}

/// What [`fit`] makes, as a new text.
pub fn fitted(value: f64, width: usize, exponent: Exponent) -> String {
    let mut text = String::with_capacity(width);
    fit(&mut text, value, width, exponent);
    text
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::seeded;
    use proptest::prelude::*;

    #[test]
    fn a_field_is_filled_to_its_last_column() {
        let small = |value| fitted(value, 8, Exponent::Sign);
        assert_eq!(
            [1. / 3., -1. / 3., 1e-5 / 3., 1e9 / 3.].map(small),
            [".3333333", "-.333333", "3.3333-6", "3.3333+8"]
        );
        assert_eq!([1234567.4, 9999999.6, -1e-20, 2.5].map(small), ["1234567.", "1.+7", "-1.-20", "2.5"]);
    }

    #[test]
    fn rounding_carries_into_the_next_power_and_goes_to_even_from_halfway() {
        let small = |value| fitted(value, 8, Exponent::Sign);
        assert_eq!([0.99999996, -99999.96, 0.00123456789].map(small), ["1.000000", "-100000.", ".0012346"]);
        assert_eq!([12345.125, 12345.375].map(small), ["12345.12", "12345.38"]);
        assert_eq!([9.99996e-10, 9.99996e9, -1.2345e-100].map(small), ["1.-9", "1.+10", "-1.2-100"]);
        assert_eq!(fitted(-1.6e-100, 8, Exponent::Letter), "-2.E-100");
    }

    proptest! {
        #![proptest_config(seeded(4000))]

        #[test]
        fn decimals_are_rounded_as_the_standard_library_does(power in -3.0..5.0f64, decimals in 0..15usize) {
            let value = 10f64.powf(power);
            prop_assert_eq!(Ok(scaled(value, decimals)), format!("{value:.decimals$}").replace('.', "").parse());
        }

        #[test]
        fn a_real_fits_and_keeps_its_digits(digits in -10.0..10.0f64, power in -40..30, width in 8..21usize, letter: bool) {
            let value = digits * 10f64.powi(power);
            let text = fitted(value, width, if letter { Exponent::Letter } else { Exponent::Sign });
            prop_assert!(text.len() <= width && text.contains('.'), "{text}");
            // What the sign, the first digit, the point and an exponent of two digits leave.
            let decimals = width as i32 - 6 - i32::from(letter);
            prop_assert!((real(&text, "").unwrap() - value).abs() <= 0.51 * 10f64.powi(-decimals) * value.abs(), "{text}");
        }
    }
}
