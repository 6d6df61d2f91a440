//! The default precision that luma.gl gives a model's fragment shader.

const DEFAULT: &str =
    "#ifdef GL_FRAGMENT_PRECISION_HIGH\nprecision highp float;\n#else\nprecision mediump float;\n#endif\n";

/// Puts a default precision for floats ahead of the code, where the shader's own statements override it.
/// It has to follow `#version` and every `#extension`, outside any `#if`. Lines keep their numbers.
pub fn with_default_precision(code: &str) -> String {
    let (mut depth, mut after_directive) = (0, false);
    let (mut end, mut place, mut line_after) = (0, 0, 1);
    for (number, line) in (1..).zip(code.as_bytes().split(|&byte| byte == b'\n')) {
        end += line.len() + 1;
        match line.trim_ascii_start().strip_prefix(b"#").map(<[u8]>::trim_ascii_start) {
            Some([b'i', b'f', ..]) => depth += 1,
            Some([b'e', b'n', b'd', ..]) => depth -= 1,
            Some([b'v', b'e', b'r', ..] | [b'e', b'x', b't', ..]) => after_directive = true,
            _ => {}
        }
        if after_directive && depth == 0 {
            after_directive = false;
            place = end;
            line_after = number + 1;
        }
    }
    match code.split_at_checked(place) {
        Some((before, after)) => format!("{before}{DEFAULT}#line {line_after}\n{after}"),
        None => code.into(),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn it_follows_the_directives_that_must_come_first() {
        for (before, line) in [("", 1), ("#version 300 es\n", 2), ("#ifdef A\n # extension B : enable\n#endif\n", 4)] {
            assert_eq!(
                with_default_precision(&format!("{before}code")),
                format!("{before}{DEFAULT}#line {line}\ncode")
            );
        }
    }
}
