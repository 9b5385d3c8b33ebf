//! Text and numbers in HTML and SVG.

pub const INK: &str = "#1c2430";
pub const FAINT_INK: &str = "#5b6675";
pub const BLUE: &str = "#0072b2";

/// Text for an element or a quoted attribute. XML has no way to write most control characters.
pub fn escaped(text: &str) -> String {
    let mut safe = String::with_capacity(text.len());
    for letter in text.chars() {
        match letter {
            '&' | '<' | '>' | '"' | '\'' => safe += &format!("&#{};", letter as u32),
            '\t' | '\n' => safe.push(' '),
            '\u{fffe}' | '\u{ffff}' => safe.push(char::REPLACEMENT_CHARACTER),
            _ => safe.push(if letter.is_control() { char::REPLACEMENT_CHARACTER } else { letter }),
        }
    }
    safe
}

/// To so many significant digits.
pub fn rounded(value: f64, digits: usize) -> f64 {
    format!("{value:.*e}", digits - 1).parse().unwrap_or(value)
}

pub fn figure(value: f64, digits: usize) -> String {
    let value = rounded(value, digits) + 0.0;
    if value == 0.0 || (1e-4..1e7).contains(&value.abs()) { value.to_string() } else { format!("{value:e}") }
}

/// The least of 1, 2 and 5 times a power of ten that is at least `rough`.
pub fn round_step(rough: f64) -> f64 {
    let power = 10f64.powf(rough.log10().floor());
    rounded([1.0, 2.0, 5.0].into_iter().find(|step| step * power >= rough * (1.0 - 1e-9)).unwrap_or(10.0) * power, 1)
}

/// Opens a file of SVG with a white ground, and a heading if there is a title.
pub fn sheet_head(title: &str, untitled: &str, [width, height]: [f64; 2]) -> String {
    let name = escaped(if title.is_empty() { untitled } else { title });
    // The letters shrink to fit, at a guess of their width.
    let size = (1.7 * (width - 32.0) / title.chars().count().max(1) as f64).clamp(4.0, 17.0);
    format!(
        "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n\
         <svg xmlns=\"http://www.w3.org/2000/svg\" viewBox=\"0 0 {width:.0} {height:.0}\" width=\"{width:.0}\" \
         height=\"{height:.0}\" font-family=\"sans-serif\" font-size=\"12\" fill=\"{INK}\" role=\"img\">\n\
         <title>{name}</title>\n<rect width=\"100%\" height=\"100%\" fill=\"#fff\"/>\n\
         <text x=\"16\" y=\"26\" font-size=\"{size:.1}\" font-weight=\"bold\">{}</text>\n",
        escaped(title)
    )
}
