//! Numbers and degrees, as people write them.

/// A finite number with a decimal point or comma, and perhaps thousands separators.
pub(crate) fn number(text: &str) -> Option<f64> {
    let parsed = text.trim().parse::<f64>().ok().or_else(|| {
        let mut text = text
            .replace('\u{2212}', "-")
            .replace([' ', '\u{a0}', '\u{202f}', '\''], "");
        let mark = text.chars().rfind(|c| matches!(c, '.' | ','));
        let decimal = mark.filter(|&mark| text.matches(mark).count() == 1);
        text.retain(|c| !matches!(c, '.' | ',') || Some(c) == decimal);
        text.replace(',', ".").parse().ok()
    });
    parsed.filter(|number| number.is_finite())
}

const CURRENCIES: [char; 6] = ['$', '€', '£', '¥', ' ', '\u{a0}'];

/// A number, perhaps of a currency.
pub(crate) fn amount(text: &str) -> Option<f64> {
    number(text.trim_matches(CURRENCIES))
}

/// A cell without the sign of its currency or of per cent.
pub(crate) fn without_unit(text: &str) -> &str {
    text.trim_matches(|c| CURRENCIES.contains(&c) || c == '%')
}

/// A number, or degrees with minutes, seconds and a compass letter.
pub(super) fn coordinate(text: &str) -> Option<f64> {
    const MARKS: [char; 16] = [
        '°', 'º', '˚', '\'', '"', '′', '″', '’', '‘', '”', '“', '´', '`', ':', ' ', '\u{a0}',
    ];
    const COMPASS: [char; 4] = ['N', 'S', 'E', 'W'];
    if let Some(plain) = text.parse::<f64>().ok().filter(|number| number.is_finite()) {
        return Some(plain);
    }
    let mut text = text.trim().to_uppercase().replace('\u{2212}', "-");
    if !text.contains(['°', 'º', '˚', ':']) && !text.contains(COMPASS) {
        return number(&text);
    }
    // In `24d56m10s`, the s is for seconds.
    if text.contains('D') {
        let seconds = text
            .find('M')
            .and_then(|at| Some(at + text[at..].find('S')?));
        if let Some(at) = seconds.filter(|&at| text[..at].ends_with(|c: char| c.is_ascii_digit())) {
            text.replace_range(at..=at, " ");
        }
        text = text.replace("DEG", " ").replace(['D', 'M'], " ");
    }
    let digits = text.trim_matches(|c| COMPASS.contains(&c) || matches!(c, '-' | '+' | ' '));
    let parts: Vec<f64> = digits
        .split(MARKS)
        .filter(|part| !part.is_empty())
        .map(number)
        .collect::<Option<_>>()?;
    if parts.is_empty()
        || parts.len() > 3
        || parts[1..].iter().any(|part| !(0.0..=60.0).contains(part))
    {
        return None;
    }
    let degrees: f64 = parts
        .iter()
        .zip([1.0, 60.0, 3600.0])
        .map(|(part, per_degree)| part / per_degree)
        .sum();
    Some(if text.contains(['S', 'W', '-']) {
        -degrees
    } else {
        degrees
    })
}

/// Two coordinates in one cell, in the order in which they stand.
pub(super) fn pair(text: &str) -> Option<[f64; 2]> {
    let text = text.trim().trim_matches(['(', ')', '[', ']']);
    let halves = |separator: &str| {
        let (first, second) = text
            .split_once(separator)
            .filter(|_| text.matches(separator).count() == 1)?;
        Some([coordinate(first.trim())?, coordinate(second.trim())?])
    };
    let after_letter = || {
        let (first, second) = text.split_at(text.find(['N', 'S'])? + 1);
        Some([
            coordinate(first)?,
            coordinate(second.trim_matches([',', ' ']))?,
        ])
    };
    [";", ", ", ",", " "]
        .into_iter()
        .find_map(halves)
        .or_else(after_letter)
}
