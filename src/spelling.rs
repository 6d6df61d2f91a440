//! Telling a slip in a name from another word.

/// The names in a row that has spaces between them.
pub fn words(row: &'static str) -> impl Iterator<Item = &'static str> {
    row.as_bytes().split(|&byte| byte == b' ').map(|word| str::from_utf8(word).unwrap_or_default())
}

/// The letters to drop from one name or the other to make them the same, whatever their case.
fn distance(a: &str, b: &str) -> usize {
    // The longest common subsequence, a row of its table at a time.
    let mut row = vec![0; b.len() + 1];
    for letter in a.as_bytes() {
        let mut diagonal = 0;
        for (index, other) in b.as_bytes().iter().enumerate() {
            let best = if letter.eq_ignore_ascii_case(other) { diagonal + 1 } else { row[index].max(row[index + 1]) };
            diagonal = std::mem::replace(&mut row[index + 1], best);
        }
    }
    a.len() + b.len() - 2 * row[b.len()]
}

/// Whether two names differ only by case, a prefix such as `a_`, or a few letters.
pub fn is_near(a: &str, b: &str) -> bool {
    3 * distance(a, b) <= a.len() + b.len()
}

/// Whether two names of some length differ by one letter, or by the order of two neighbours.
fn is_one_slip(a: &[u8], b: &[u8]) -> bool {
    let Some(at) = a.iter().zip(b).position(|(one, other)| one != other) else { return false };
    let is_swap = || at + 1 < a.len() && [a[at], a[at + 1]] == [b[at + 1], b[at]] && a[at + 2..] == b[at + 2..];
    a.len() == b.len() && a.len() >= 4 && (a[at + 1..] == b[at + 1..] || is_swap())
}

/// Stricter than `is_near`, for where other names are to be expected.
pub fn is_slip(a: &str, b: &str) -> bool {
    5 * distance(a, b) <= (a.len() + b.len()).min(20) || is_one_slip(a.as_bytes(), b.as_bytes())
}

/// A uniform's name without the `u_` or the `u` that many shaders put before it.
pub fn without_prefix(name: &str) -> &str {
    let is_capital = |rest: &&str| rest.as_bytes().first().is_some_and(u8::is_ascii_uppercase);
    name.strip_prefix("u_").or(name.strip_prefix('u').filter(is_capital)).unwrap_or(name)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_short_name_may_have_one_slip() {
        assert_eq!(
            ["szie", "sixe", "sizes", "seat", "type"].map(|given| is_slip(given, "size")),
            [true, true, true, false, false]
        );
    }

    #[test]
    fn near_misses_are_slips_and_not_other_words() {
        for (given, wanted, near) in [
            ("colour", "color", true),
            ("aPosition", "position", true),
            ("nromal", "normal", true),
            ("a_uv", "uv", true),
            ("color", "normal", false),
            ("uv", "position", false),
        ] {
            assert_eq!(is_near(given, wanted), near, "{given}");
        }
    }
}
