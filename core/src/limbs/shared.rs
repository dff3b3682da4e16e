//! Limbs that no longer change, and so can be shared.

use super::Limbs;
use std::sync::Arc;

/// Fewer limbs than this are copied in about the time that sharing would add to every result.
const SHARED_FROM: usize = 256;

#[derive(Clone)]
pub(crate) enum Shared {
    Short(Limbs),
    Long(Arc<Limbs>),
}

impl From<Limbs> for Shared {
    #[inline(always)]
    fn from(limbs: Limbs) -> Self {
        if limbs.len() < SHARED_FROM { Self::Short(limbs) } else { Self::Long(Arc::new(limbs)) }
    }
}

impl Shared {
    /// Whether these limbs stay in their own allocation, unshared.
    #[inline(always)]
    pub(crate) fn keeps(limbs: &Vec<u64>) -> bool {
        limbs.len() < SHARED_FROM && limbs.capacity() > Limbs::new().inline_size()
    }
}

impl std::ops::Deref for Shared {
    type Target = [u64];

    #[inline(always)]
    fn deref(&self) -> &[u64] {
        match self {
            Self::Short(limbs) => limbs,
            Self::Long(limbs) => limbs,
        }
    }
}
