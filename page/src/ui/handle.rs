//! The page's long-lived parts, as handles.

/// Defines `$name` as a pointer to `$parts`, which last as long as the page. The parts hold one another, and
/// closures and futures copy them, so by value they would swell the code and overflow the stack.
macro_rules! handle {
    ($name:ident, $parts:ident) => {
        #[derive(Clone, Copy)]
        pub struct $name(&'static $parts);

        impl $name {
            fn new(parts: $parts) -> Self {
                Self(Box::leak(Box::new(parts)))
            }
        }

        impl std::ops::Deref for $name {
            type Target = $parts;

            fn deref(&self) -> &$parts {
                self.0
            }
        }
    };
}

pub(crate) use handle;
