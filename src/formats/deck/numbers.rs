//! Numbers as Fortran programs write and read them.

use crate::error::{Result, error};
use crate::text::quoted;

/// Ids leave room to add offsets to them.
const LARGEST_ID: i64 = 1 << 60;

/// Some columns of a line, counted from 0, without the blanks round them.
pub fn columns(line: &str, first: usize, width: usize) -> &str {
    let end = (first + width).min(line.len());
    if line.as_bytes()[..end].is_ascii() {
        return line[first.min(end)..end].trim_ascii();
    }
    let offset = |column: usize| line.char_indices().nth(column).map_or(line.len(), |found| found.0);
    line[offset(first)..offset(first + width)].trim_ascii()
}

fn unexpected(text: &str, what: &str) -> crate::Error {
    error!(File, "expected {what}, found {}", if text.is_empty() { "nothing".into() } else { quoted(text) })
}

/// Also takes `1.5D-3` and `1.5-3`. A blank is 0.
pub fn real(text: &str, what: &str) -> Result<f64> {
    let with_plain_exponent = || {
        let start = text.rfind(['d', 'D']).or_else(|| text.rfind(['+', '-']).filter(|&sign| sign > 0))?;
        format!("{}e{}", &text[..start], text[start..].trim_start_matches(['d', 'D'])).parse().ok()
    };
    let value = if text.is_empty() { Some(0.0) } else { text.parse::<f64>().ok().or_else(with_plain_exponent) };
    value.filter(|value| value.is_finite()).ok_or_else(|| unexpected(text, what))
}

/// A solver's results may hold `nan` and `inf`, and whatever uses them says where.
pub fn any_real(text: &str) -> Result<f64> {
    text.parse().or_else(|_| real(text, "a number"))
}

/// A blank is 0.
pub fn whole(text: &str, what: &str) -> Result<i64> {
    let value = if text.is_empty() { Some(0) } else { text.parse().ok() };
    value.filter(|value| (-LARGEST_ID..=LARGEST_ID).contains(value)).ok_or_else(|| unexpected(text, what))
}

/// A whole number above 0.
pub fn id(text: &str, what: &str) -> Result<i64> {
    whole(text, what).and_then(|id| if id > 0 { Ok(id) } else { Err(unexpected(text, what)) })
}

/// How an exponent is marked.
#[derive(Clone, Copy)]
pub enum Exponent {
    /// `1.5E-3`
    Letter,
    /// `1.5-3`, which leaves room for one more digit.
    Sign,
}

/// The text of at most `width` characters, with a decimal point, that is nearest to a value. `width` is 8 or more.
pub fn fitted(value: f64, width: usize, exponent: Exponent) -> String {
    let shortest = format!("{value:?}");
    if shortest.len() <= width && !shortest.contains('e') {
        return shortest;
    }
    let scientific = |text: String| {
        let (digits, power) = text.split_once('e').expect("it was written with an exponent");
        let digits = if digits.contains('.') { digits.trim_end_matches('0').into() } else { format!("{digits}.") };
        match exponent {
            Exponent::Letter => format!("{digits}E{power}"),
            Exponent::Sign => format!("{digits}{}{power}", if power.starts_with('-') { "" } else { "+" }),
        }
    };
    let fixed = |digits: usize| {
        let text = format!("{value:.digits$}{}", if digits == 0 { "." } else { "" });
        let is_fraction = digits > 0 && text.trim_start_matches('-').starts_with("0.");
        if is_fraction { text.replacen("0.", ".", 1) } else { text }
    };
    let fits = |text: &String| text.len() <= width;
    let whole_digits = if value.abs() < 1.0 { 0 } else { value.abs().log10() as usize + 1 };
    let fixed = (0..width.saturating_sub(whole_digits + usize::from(value < 0.0))).rev().map(fixed).find(fits);
    // Between these bounds an exponent gains no digit.
    if let Some(fixed) = fixed.clone().filter(|_| (0.1..1e5).contains(&value.abs())) {
        return fixed;
    }
    let rounded = (0..width - 3).rev().map(|digits| scientific(format!("{value:.digits$e}")));
    let scientific = std::iter::once(scientific(format!("{value:e}"))).chain(rounded).find(fits);
    let miss = |text: &String| real(text, "").map_or(f64::INFINITY, |read| (read - value).abs());
    scientific.into_iter().chain(fixed).min_by(|a, b| miss(a).total_cmp(&miss(b))).expect("one digit always fits")
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::seeded;
    use proptest::prelude::*;

    #[test]
    fn exponents_are_read_in_every_spelling() {
        for text in ["1.5-3", "1.5D-3", "1.5d-3", "1.5E-003", "+.15-2", "15.-4", ".000015+2"] {
            assert_eq!(real(text, "").unwrap(), 0.0015, "{text}");
        }
        for text in ["nan", "inf", "1e999", "1.0 2", "-", "1-", "D", "1,5", "1.-2-3", "1dd3x"] {
            assert!(real(text, "").is_err(), "{text}");
        }
    }

    #[test]
    fn a_field_is_filled_to_its_last_column() {
        let small = |value| fitted(value, 8, Exponent::Sign);
        assert_eq!(
            [1. / 3., -1. / 3., 1e-5 / 3., 1e9 / 3.].map(small),
            [".3333333", "-.333333", "3.3333-6", "3.3333+8"]
        );
        assert_eq!([1234567.4, 9999999.6, -1e-20, 2.5].map(small), ["1234567.", "1.+7", "-1.-20", "2.5"]);
    }

    proptest! {
        #![proptest_config(seeded(4000))]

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
