//! Numbers as Fortran programs read them.

use crate::error::{Result, error};
use crate::text::quoted;

/// Ids leave room to add offsets to them.
const LARGEST_ID: i64 = 1 << 60;

/// The powers of ten that a double holds exactly.
const POWERS: [f64; 23] = [
    1e0, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14, 1e15, 1e16, 1e17, 1e18, 1e19, 1e20,
    1e21, 1e22,
];

/// `str::is_ascii` takes most of a text as short as a line byte by byte.
#[inline]
pub fn is_ascii(text: impl AsRef<[u8]>) -> bool {
    let bytes = text.as_ref();
    let Some(&last) = bytes.last_chunk::<8>() else { return bytes.is_ascii() };
    let bits =
        bytes.as_chunks().0.iter().fold(u64::from_ne_bytes(last), |bits, &eight| bits | u64::from_ne_bytes(eight));
    bits & u64::from_ne_bytes([0x80; 8]) == 0
}

/// Some columns of a line, counted from 0, without the blanks round them.
pub fn columns(line: &str, first: usize, width: usize) -> &str {
    let end = (first + width).min(line.len());
    if is_ascii(&line.as_bytes()[..end]) {
        return line[first.min(end)..end].trim_ascii();
    }
    let offset = |column: usize| line.char_indices().nth(column).map_or(line.len(), |found| found.0);
    line[offset(first)..offset(first + width)].trim_ascii()
}

#[cold]
fn unexpected(text: &str, what: &str) -> crate::Error {
    error!(File, "expected {what}, found {}", if text.is_empty() { "nothing".into() } else { quoted(text) })
}

/// Appends the digits at the front of a text to a number, and returns the rest. Too many of them wrap round.
#[inline]
fn take_digits<'a>(mut bytes: &'a [u8], number: &mut u64) -> &'a [u8] {
    while let [digit @ b'0'..=b'9', rest @ ..] = bytes {
        (*number, bytes) = (number.wrapping_mul(10).wrapping_add(u64::from(digit - b'0')), rest);
    }
    bytes
}

/// Four to eight digits as a number, all at once.
#[inline(always)]
fn several_digits(bytes: &[u8]) -> Option<u64> {
    let values = |four: &[u8; 4]| u64::from(u32::from_le_bytes(*four) ^ u32::from_le_bytes([b'0'; 4]));
    // The halves overlap, and the first digit is the lowest byte but for leading zeros.
    let digits =
        values(bytes.first_chunk()?) << (8 * 8usize.checked_sub(bytes.len())?) | values(bytes.last_chunk()?) << 32;
    let is_above_nine = digits.wrapping_add(u64::from_le_bytes([0x80 - 10; 8])) | digits;
    if is_above_nine & u64::from_le_bytes([0x80; 8]) != 0 {
        return None;
    }
    let pairs = (digits * 10 + (digits >> 8)) & 0x00ff_00ff_00ff_00ff;
    let fours = (pairs * 100 + (pairs >> 16)) & 0x0000_ffff_0000_ffff;
    Some((fours & 0xffff) * 10_000 + (fours >> 32))
}

/// Whether a text begins with a minus, and the text without its sign.
#[inline]
fn take_sign(bytes: &[u8]) -> (bool, &[u8]) {
    match bytes {
        [sign @ (b'-' | b'+'), rest @ ..] => (*sign == b'-', rest),
        _ => (false, bytes),
    }
}

/// A real whose digits and whose power of ten are both exact as doubles, so that one operation rounds it right. That is
/// nearly every number of a deck, and the standard library reads none of Fortran's exponents.
#[inline]
fn short_real(text: &[u8]) -> Option<f64> {
    let ((is_negative, unsigned), mut digits) = (take_sign(text), 0);
    let mut rest = take_digits(unsigned, &mut digits);
    let (wholes, mut decimals) = (unsigned.len() - rest.len(), 0);
    if let [b'.', fraction @ ..] = rest {
        rest = take_digits(fraction, &mut digits);
        decimals = fraction.len() - rest.len();
    }
    if !(1..=18).contains(&(wholes + decimals)) || digits > 1 << f64::MANTISSA_DIGITS {
        return None;
    }
    let mut power = -(decimals as i64);
    if let [mark, after @ ..] = rest {
        let (is_down, exponent) = take_sign(if matches!(mark, b'e' | b'E' | b'd' | b'D') { after } else { rest });
        let mut stated = 0;
        if !(1..=3).contains(&exponent.len()) || !take_digits(exponent, &mut stated).is_empty() {
            return None;
        }
        power += if is_down { -(stated as i64) } else { stated as i64 };
    }
    let (digits, scale) = (digits as i64 as f64, POWERS.get(power.unsigned_abs() as usize)?);
    let value = if power < 0 { digits / scale } else { digits * scale };
    Some(if is_negative { -value } else { value })
}

/// Also takes `1.5D-3` and `1.5-3`. A blank is 0.
#[inline]
pub fn real(text: &str, what: &str) -> Result<f64> {
    short_real(text.as_bytes()).map_or_else(|| any_other_real(text, what), Ok)
}

fn any_other_real(text: &str, what: &str) -> Result<f64> {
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
#[inline(always)]
pub fn whole(text: &str, what: &str) -> Result<i64> {
    if let Some(value) = several_digits(text.as_bytes()) {
        return Ok(value as i64);
    }
    let mut value = 0;
    // So many digits stay below the largest id.
    if text.len() <= 18 && take_digits(text.as_bytes(), &mut value).is_empty() {
        return Ok(value as i64);
    }
    any_other_whole(text, what)
}

fn any_other_whole(text: &str, what: &str) -> Result<i64> {
    let value = text.parse().ok();
    value.filter(|value| (-LARGEST_ID..=LARGEST_ID).contains(value)).ok_or_else(|| unexpected(text, what))
}

/// A whole number above 0.
#[inline(always)]
pub fn id(text: &str, what: &str) -> Result<i64> {
    let id = whole(text, what)?;
    if id > 0 { Ok(id) } else { Err(unexpected(text, what)) }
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
    fn whole_numbers_end_at_the_largest_id() {
        let read = ["", "007", "+5", "-5", "1152921504606846976"].map(|text| whole(text, "").unwrap());
        assert_eq!(read, [0, 7, 5, -5, 1 << 60]);
        for text in ["1152921504606846977", "99999999999999999999", "1.", "1 2", "1:", "/1", "-"] {
            assert!(whole(text, "").is_err(), "{text}");
        }
    }

    proptest! {
        #![proptest_config(seeded(4000))]

        #[test]
        fn a_whole_number_is_what_the_standard_library_reads(text in "[+-]?[0-9]{1,9}[/:. ä]?[0-9]{0,3}") {
            prop_assert_eq!(whole(&text, "").ok(), text.parse().ok());
        }

        #[test]
        fn a_real_has_the_bits_that_the_standard_library_reads(
            digits in "[+-]?[0-9]{0,10}\\.?[0-9]{0,12}", mark in "[eEdD]?", power in -30..30, has_power: bool
        ) {
            let (text, plain) = match has_power {
                true => (format!("{digits}{mark}{power:+}"), format!("{digits}e{power}")),
                false => (digits.clone(), if digits.is_empty() { "0".into() } else { digits }),
            };
            // Without digits, the exponent is itself a number.
            prop_assume!(!has_power || !text.starts_with(&format!("{power:+}")));
            prop_assert_eq!(real(&text, "").ok().map(f64::to_bits), plain.parse().ok().map(f64::to_bits), "{}", text);
        }
    }
}
