//! The one error type. It is always returned as a value: nothing unwinds through wasm frames.

use std::fmt;

pub type Result<T> = std::result::Result<T, Error>;

codes! {
    /// The kind of fault. The names are public as `VertexError.code` and listed in docs/errors.md.
    enum Code {
        InvalidArgument = "INVALID_ARGUMENT",
        InvalidData = "INVALID_DATA",
        InvalidLayout = "INVALID_LAYOUT",
        InvalidUniform = "INVALID_UNIFORM",
        InvalidLocation = "INVALID_LOCATION",
        InvalidSize = "INVALID_SIZE",
        InvalidStride = "INVALID_STRIDE",
        Misaligned = "MISALIGNED",
        TypeMismatch = "TYPE_MISMATCH",
        CountMismatch = "COUNT_MISMATCH",
        CountUnknown = "COUNT_UNKNOWN",
        SparseAccessor = "SPARSE_ACCESSOR",
        UnsetAttribute = "UNSET_ATTRIBUTE",
        MissingBuffer = "MISSING_BUFFER",
        WrongBufferKind = "WRONG_BUFFER_KIND",
        BufferTooShort = "BUFFER_TOO_SHORT",
        OutOfRange = "OUT_OF_RANGE",
        IncompatibleProgram = "INCOMPATIBLE_PROGRAM",
        AllInstanced = "ALL_INSTANCED",
        FeedbackOverflow = "FEEDBACK_OVERFLOW",
        FeedbackConflict = "FEEDBACK_CONFLICT",
        FeedbackState = "FEEDBACK_STATE",
        ShaderCompile = "SHADER_COMPILE",
        ProgramLink = "PROGRAM_LINK",
        Unsupported = "UNSUPPORTED",
        LimitExceeded = "LIMIT_EXCEEDED",
        Deleted = "DELETED",
        WrongContext = "WRONG_CONTEXT",
        DataLost = "DATA_LOST",
        ContextLost = "CONTEXT_LOST",
        ReentrantCall = "REENTRANT_CALL",
        Internal = "INTERNAL_ERROR",
        // The context or a getter threw. The JS side holds that exception and throws it in place of this error.
        Thrown = "",
    }
}

/// Boxed, so that a `Result` stays one word wide on the paths that succeed.
#[derive(Clone, Debug, PartialEq)]
pub struct Error(Box<(Code, String)>);

impl Error {
    #[cold]
    #[inline(never)]
    pub fn new(code: Code, message: fmt::Arguments) -> Self {
        Self(Box::new((code, fmt::format(message))))
    }

    /// Puts the thing at fault in front of the message.
    #[cold]
    #[inline(never)]
    pub fn about(self, subject: fmt::Arguments) -> Self {
        Self::new(self.code(), format_args!("{subject}: {}", self.message()))
    }

    pub fn in_attribute(self, name: &str) -> Self {
        self.about(format_args!("attribute \"{name}\""))
    }

    pub fn code(&self) -> Code {
        self.0.0
    }

    pub fn message(&self) -> &str {
        &self.0.1
    }
}

/// `error!(Code, "message {with} {numbers}")`.
macro_rules! error {
    ($code:ident, $($message:tt)*) => {
        $crate::error::Error::new($crate::error::Code::$code, format_args!($($message)*))
    };
}

/// Returns from the function with `error!(..)`.
macro_rules! refuse {
    ($($error:tt)*) => {
        return Err(error!($($error)*))
    };
}

/// Prints a number as JavaScript does, so that a message shows what the user wrote.
pub struct Number(pub f64);

impl fmt::Display for Number {
    #[cfg(target_arch = "wasm32")]
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str(&crate::host::show(&self.0.into()))
    }

    #[cfg(not(target_arch = "wasm32"))]
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        self.0.fmt(f)
    }
}

/// Prints a count with its noun, as in "1 value" and "3 values".
pub struct Counted(pub u32, pub &'static str);

impl fmt::Display for Counted {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        write!(f, "{} {}{}", self.0, self.1, if self.0 == 1 { "" } else { "s" })
    }
}

/// The largest byte length, count or offset. WebGL implementations hold these in signed 32-bit integers.
pub const MAX_SIZE: u32 = i32::MAX as u32;

/// Checks a count, offset or enum that came from JavaScript.
#[inline]
pub fn whole(what: &str, value: f64) -> Result<u32> {
    let number = value as i32;
    if f64::from(number) == value && number >= 0 { Ok(number as u32) } else { Err(not_whole(what, value)) }
}

#[cold]
#[inline(never)]
fn not_whole(what: &str, value: f64) -> Error {
    if value > f64::from(MAX_SIZE) {
        error!(LimitExceeded, "{what} is {}, over the limit of {MAX_SIZE}. Split the data into parts.", Number(value))
    } else {
        error!(InvalidArgument, "{what} must be a whole number, 0 or more, but is {}.", Number(value))
    }
}

/// The byte length of `count` items of `size` bytes, if it is within the limit.
pub fn byte_length(count: u32, size: u32) -> Result<u32> {
    whole("the size in bytes", f64::from(count) * f64::from(size))
}
