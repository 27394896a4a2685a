//! Small sets of indices, a bit for each.

pub(super) trait Bits: Copy {
    /// The least member, which leaves the set.
    fn pop(&mut self) -> Option<usize>;
}

macro_rules! bits {
    ($($word:ty),*) => {$(
        impl Bits for $word {
            fn pop(&mut self) -> Option<usize> {
                if *self == 0 {
                    return None;
                }
                let least = self.trailing_zeros() as usize;
                *self &= *self - 1;
                Some(least)
            }
        }
    )*};
}

bits!(u64, u128);

/// In rising order.
pub(super) fn members(mut set: impl Bits) -> impl Iterator<Item = usize> + Clone {
    std::iter::from_fn(move || set.pop())
}
