//! What an interpolation needs of the processes that share it.

/// Processes that talk through one collective operation. Number zero leads.
pub(super) trait Team: Sync {
    fn rank(&self) -> usize;

    fn size(&self) -> usize;

    /// The message of each member, or `None` if any of them has none because it wants to stop.
    fn gather(&self, message: Option<Vec<u32>>) -> Option<Vec<Vec<u32>>>;
}

/// The team of one.
pub(super) struct Alone;

impl Team for Alone {
    fn rank(&self) -> usize {
        0
    }

    fn size(&self) -> usize {
        1
    }

    fn gather(&self, message: Option<Vec<u32>>) -> Option<Vec<Vec<u32>>> {
        Some(vec![message?])
    }
}
