//! What only a shader's source can tell.

use crate::gl::{Active, Glsl};

/// A word or a mark of a shader, and whether it is within parentheses. Comments and white space have none.
struct Tokens<'a> {
    rest: &'a [u8],
    parentheses: i32,
}

fn tokens(source: &str) -> Tokens<'_> {
    Tokens { rest: source.as_bytes(), parentheses: 0 }
}

impl<'a> Iterator for Tokens<'a> {
    type Item = (&'a [u8], bool);

    #[inline(never)]
    fn next(&mut self) -> Option<Self::Item> {
        loop {
            let (rest, &first) = (self.rest, self.rest.first()?);
            let until =
                |end: &[u8]| rest[2..].windows(end.len()).position(|text| text == end).map(|at| 2 + at + end.len());
            let len = match rest {
                [b'/', b'/', ..] => until(b"\n"),
                [b'/', b'*', ..] => until(b"*/"),
                _ => Some(rest.iter().take_while(|byte| byte.is_ascii_alphanumeric() || **byte == b'_').count().max(1)),
            };
            let (token, later) = rest.split_at(len.unwrap_or(rest.len()));
            self.rest = later;
            self.parentheses += i32::from(first == b'(') - i32::from(first == b')');
            if first != b'/' && !first.is_ascii_whitespace() {
                return Some((token, self.parentheses > 0));
            }
        }
    }
}

pub fn has_word(source: &str, word: &str) -> bool {
    tokens(source).any(|(token, _)| token == word.as_bytes())
}

pub fn is_glsl_300(source: &str) -> bool {
    tokens(source).nth(2).is_some_and(|(token, _)| token == b"300")
}

/// Whether a shader declares a uniform, active or not. For a struct's member it is enough that the name is there.
pub fn declares_uniform(source: &str, path: &str) -> bool {
    match path.rsplit_once('.') {
        Some((_, member)) => has_word(source, member),
        None => source.split(';').any(|statement| has_word(statement, "uniform") && has_word(statement, path)),
    }
}

/// Whether a fragment shader certainly has no output. Macros are not expanded, so any that might make one counts.
pub fn is_colorless(fragment: &str) -> bool {
    // Within parentheses, `out` marks a function's parameter.
    let is_output = |token: (&[u8], bool)| matches!(token, (b"gl_FragColor" | b"gl_FragData", _) | (b"out", false));
    !fragment.is_empty() && !tokens(fragment).any(is_output)
}

/// The variables that follow either qualifier, at locations in their order. It stands in for a mock's reflection, and
/// knows nothing of macros.
pub fn declared(source: &str, qualifiers: [&str; 2]) -> Vec<Active> {
    let (mut found, mut is_declaring, mut ty, mut location) = (Vec::<Active>::new(), false, None, 0);
    for (token, _) in tokens(source).filter(|(_, is_in_parentheses)| !is_in_parentheses) {
        let word = str::from_utf8(token).unwrap_or_default();
        match (word, ty) {
            (";", _) => (is_declaring, ty) = (false, None),
            _ if !is_declaring => is_declaring = qualifiers.contains(&word),
            (_, None) => ty = Glsl::gl_named(word),
            (_, Some(ty))
                if (token[0].is_ascii_alphabetic() || token[0] == b'_')
                    && found.iter().all(|known| known.name != word) =>
            {
                found.push(Active { name: word.into(), ty, size: 1, location: Some(location), ..Active::default() });
                location += Glsl::from_gl(ty).columns;
            }
            _ => {}
        }
    }
    found
}

#[cfg(test)]
mod tests {
    use super::{declared, is_colorless};

    #[test]
    fn each_declared_input_is_found_once() {
        let source = "layout(location = 3) in highp mat2 a, b; // in int no;\n void f(in float x) {} attribute vec2 c; in vec2 c;";
        let found: Vec<_> =
            declared(source, ["in", "attribute"]).into_iter().map(|one| (one.name, one.location)).collect();
        assert_eq!(found, [("a".into(), Some(0)), ("b".into(), Some(2)), ("c".into(), Some(4))]);
    }

    #[test]
    fn only_a_shader_that_cannot_have_an_output_is_colorless() {
        for (fragment, expected) in [
            ("void main() {}", true),
            ("void f(out float x) {} /* out */ float outer; // out", true),
            ("layout(location = 0) out vec4 color;", false),
            ("// no\n#define OUT out", false),
            ("void main() { set(gl_FragData[0]); }", false),
            // The source of a wrapped program may not be known.
            ("", false),
        ] {
            assert_eq!(is_colorless(fragment), expected, "{fragment}");
        }
    }
}
