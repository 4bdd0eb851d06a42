use super::memo::Memo;
use crate::math::FourVector;

/// Text built field by field. Each number has a space before it, so no two fields can touch, and a
/// real number has the fewest digits that read back as the same `f64`.
#[derive(Default)]
pub(super) struct Text {
    bytes: Vec<u8>,
    integers: Memo,
    reals: Memo,
}

impl Text {
    pub fn clear(&mut self) {
        self.bytes.clear();
    }

    pub fn bytes(&self) -> &[u8] {
        &self.bytes
    }

    #[inline]
    pub fn raw(&mut self, text: &str) -> &mut Self {
        self.bytes.extend_from_slice(text.as_bytes());
        self
    }

    /// An integer with no space before it.
    #[inline]
    pub fn digits(&mut self, value: impl itoa::Integer) -> &mut Self {
        self.raw(itoa::Buffer::new().format(value))
    }

    #[inline(always)]
    pub fn integer(&mut self, value: impl itoa::Integer + TryInto<i64>) -> &mut Self {
        let write = |bytes: &mut Vec<u8>| field(bytes, itoa::Buffer::new().format(value));
        match value.try_into() {
            Ok(key) => self.integers.write(key.cast_unsigned(), &mut self.bytes, write),
            Err(_) => write(&mut self.bytes),
        }
        self
    }

    #[inline(always)]
    pub fn real(&mut self, value: f64) -> &mut Self {
        real(&mut self.bytes, value);
        self
    }

    /// The same, and faster for a value that most events have, such as a mass.
    #[inline(always)]
    pub fn recurring(&mut self, value: f64) -> &mut Self {
        self.reals.write(value.to_bits(), &mut self.bytes, |bytes| real(bytes, value));
        self
    }

    /// x, y, z and then the energy, as both formats have it.
    #[inline]
    pub fn vector(&mut self, p: FourVector) -> &mut Self {
        self.real(p.x).real(p.y).real(p.z).real(p.e)
    }
}

#[inline(always)]
fn real(bytes: &mut Vec<u8>, value: f64) {
    if value == 0.0 {
        bytes.extend_from_slice(b" 0")
    } else {
        field(bytes, zmij::Buffer::new().format(value))
    }
}

#[inline(always)]
fn field(bytes: &mut Vec<u8>, number: &str) {
    bytes.push(b' ');
    bytes.extend_from_slice(number.as_bytes());
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn remembered_fields_are_those_that_would_be_written() {
        let (mut text, mut expected) = (Text::default(), Text::default());
        for step in (-600..600).chain([i64::MIN, i64::MAX]).flat_map(|step| [step, step % 3, step]) {
            for value in [step as f64 / -3e300, f64::from_bits(step.cast_unsigned() >> 2)] {
                text.integer(step).integer(step.cast_unsigned()).recurring(value);
                expected.raw(&format!(" {step} {}", step.cast_unsigned())).real(value);
            }
        }
        assert_eq!(text.bytes(), expected.bytes());
    }
}
