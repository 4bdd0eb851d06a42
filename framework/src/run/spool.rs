//! Blocks that wait for their normalisation.

use std::io::{self, Read, Write};

use crate::Trial;
use crate::generator::Block;
use crate::math::FourVector;

impl Block {
    /// Appends the events to `spool`, in a form that only [`load`](Self::load) needs to know.
    pub fn save(&self, spool: &mut impl Write) -> io::Result<()> {
        write_numbers(spool, [self.len as f64])?;
        write_numbers(spool, self.rows[..self.len * self.width].iter().copied())?;
        for Trial { point, .. } in &self.accepted[..self.len] {
            write_numbers(spool, [point.final_state as f64, point.rapidity])?;
            write_numbers(spool, point.beams.iter().flat_map(|p| p.to_array()))?;
            for momenta in [&point.outgoing, &point.initial_photons, &point.final_photons] {
                write_numbers(spool, [momenta.len() as f64])?;
                write_numbers(spool, momenta.iter().flat_map(|p| p.to_array()))?;
            }
        }
        Ok(())
    }

    /// Reads back the next block of `spool`, without its tally and its reduced kinematics.
    pub fn load(&mut self, spool: &mut impl Read) -> io::Result<()> {
        let mut number = || {
            let mut bytes = [0; 8];
            spool.read_exact(&mut bytes).map(|()| f64::from_ne_bytes(bytes))
        };
        self.len = number()? as usize;
        for entry in &mut self.rows[..self.len * self.width] {
            *entry = number()?;
        }
        for Trial { point, .. } in &mut self.accepted[..self.len] {
            (point.final_state, point.rapidity) = (number()? as usize, number()?);
            for beam in &mut point.beams {
                *beam = FourVector::new(number()?, number()?, number()?, number()?);
            }
            for momenta in [&mut point.outgoing, &mut point.initial_photons, &mut point.final_photons] {
                momenta.clear();
                for _ in 0..number()? as usize {
                    momenta.push(FourVector::new(number()?, number()?, number()?, number()?));
                }
            }
        }
        Ok(())
    }
}

fn write_numbers(spool: &mut impl Write, numbers: impl IntoIterator<Item = f64>) -> io::Result<()> {
    numbers.into_iter().try_for_each(|number| spool.write_all(&number.to_ne_bytes()))
}
