//! Warnings: for what is allowed, but is most likely a mistake. The TypeScript hands them to the user once the wasm has returned.

use std::fmt;

codes! {
    /// The names are public as a warning's `code`, and listed in docs/errors.md.
    enum Warning {
        UnknownOption = "UNKNOWN_OPTION",
        UnknownUniform = "UNKNOWN_UNIFORM",
        UnsetUniform = "UNSET_UNIFORM",
        NanUniform = "NAN_UNIFORM",
        UnsetAttribute = "UNSET_ATTRIBUTE",
        CountMismatch = "COUNT_MISMATCH",
        MissingDivisor = "MISSING_DIVISOR",
        Misaligned = "MISALIGNED",
        RestartIndex = "RESTART_INDEX",
        RoundedCount = "ROUNDED_COUNT",
        NotNormalized = "NOT_NORMALIZED",
        Clamped = "CLAMPED",
        NothingToFit = "NOTHING_TO_FIT",
        PrecisionLost = "PRECISION_LOST",
        AllCulled = "ALL_CULLED",
        OffScreen = "OFF_SCREEN",
    }
}

/// `warn!(Code, "message {with} {numbers}")`, for a caller that knows it has not given this warning before.
/// `warn!(once for key, Code, "message")` gives it only the first time for each key, on each context.
macro_rules! warn {
    (once for $key:expr, $code:ident, $($message:tt)*) => {
        $crate::warning::give($crate::warning::Warning::$code, Some(&$key), format_args!($($message)*))
    };
    ($code:ident, $($message:tt)*) => {
        $crate::warning::give($crate::warning::Warning::$code, None, format_args!($($message)*))
    };
}

#[cold]
#[inline(never)]
pub fn give(code: Warning, key: Option<&dyn fmt::Display>, message: fmt::Arguments) {
    let key = key.map(|key| format!("{} {key}", code.name()));
    #[cfg(target_arch = "wasm32")]
    crate::host::warn(code.name(), &fmt::format(message), key.as_deref());
    #[cfg(not(target_arch = "wasm32"))]
    native::GIVEN.with_borrow_mut(|given| given.push((key, fmt::format(message))));
}

/// Stands in for the user in native tests.
#[cfg(not(target_arch = "wasm32"))]
pub mod native {
    use std::cell::RefCell;

    thread_local! {
        /// The key and the message of each.
        pub static GIVEN: RefCell<Vec<(Option<String>, String)>> = const { RefCell::new(Vec::new()) };
    }
}
