//! Numbers that need not be formatted again.

/// The fields that were written last. Each has a place by the hash of its key.
pub(super) struct Memo(Box<[Field; 256]>);

/// It has room for the longest number, since a copy of a fixed size takes neither a call nor a branch.
#[derive(Clone, Copy, Default)]
struct Field {
    key: Option<u64>,
    length: usize,
    bytes: [u8; 32],
}

impl Default for Memo {
    fn default() -> Self {
        Self(Box::new([Field::default(); 256]))
    }
}

impl Memo {
    /// Appends to `bytes` what `write` would, which must depend on the `key` alone.
    #[inline(always)]
    pub fn write(&mut self, key: u64, bytes: &mut Vec<u8>, write: impl FnOnce(&mut Vec<u8>)) {
        const GOLDEN_RATIO: u64 = 0x9e37_79b9_7f4a_7c15;
        let (field, start) = (&mut self.0[(key.wrapping_mul(GOLDEN_RATIO) >> 56) as usize], bytes.len());
        if field.key == Some(key) {
            bytes.extend_from_slice(&field.bytes);
            bytes.truncate(start + field.length);
        } else {
            field.learn(key, bytes, write);
        }
    }
}

impl Field {
    #[inline(never)]
    fn learn(&mut self, key: u64, bytes: &mut Vec<u8>, write: impl FnOnce(&mut Vec<u8>)) {
        let start = bytes.len();
        write(bytes);
        (self.key, self.length) = (Some(key), bytes.len() - start);
        self.bytes[..self.length].copy_from_slice(&bytes[start..]);
    }
}
