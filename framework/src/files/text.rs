use crate::math::FourVector;

/// Text built field by field. Each number has a space before it, so no two fields can touch, and a
/// real number has the fewest digits that read back as the same `f64`.
#[derive(Default)]
pub(super) struct Text(Vec<u8>);

impl Text {
    pub fn clear(&mut self) {
        self.0.clear();
    }

    pub fn bytes(&self) -> &[u8] {
        &self.0
    }

    #[inline]
    pub fn raw(&mut self, text: &str) -> &mut Self {
        self.0.extend_from_slice(text.as_bytes());
        self
    }

    /// An integer with no space before it.
    #[inline]
    pub fn digits(&mut self, value: impl itoa::Integer) -> &mut Self {
        // Most have a digit or two, for which a call to copy them would take longer.
        itoa::Buffer::new().format(value).bytes().for_each(|digit| self.0.push(digit));
        self
    }

    #[inline]
    pub fn integer(&mut self, value: impl itoa::Integer) -> &mut Self {
        self.raw(" ").digits(value)
    }

    #[inline]
    pub fn real(&mut self, value: f64) -> &mut Self {
        if value == 0.0 { self.raw(" 0") } else { self.raw(" ").raw(zmij::Buffer::new().format(value)) }
    }

    /// x, y, z and then the energy, as both formats have it.
    #[inline]
    pub fn vector(&mut self, p: FourVector) -> &mut Self {
        self.real(p.x).real(p.y).real(p.z).real(p.e)
    }
}
