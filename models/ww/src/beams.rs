//! The table `[beams]`.

use diboson_electroweak::Polarisation;
use diboson_framework::{Error, Result};
use serde::{Deserialize, Serialize};

/// No collider has a larger crossing angle in rad, so a larger number is in mrad or degrees.
const WIDEST_CROSSING: f64 = 0.2;

/// The colliding beams.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
#[non_exhaustive]
pub struct Beams {
    /// The collision energy in GeV.
    pub sqrt_s: f64,
    /// From −1 for left-handed electrons to +1 for right-handed ones.
    pub electron_polarisation: f64,
    /// The same for the positrons.
    pub positron_polarisation: f64,
    /// The full angle between the beams in rad, in the x–z plane. Their sum points along +x.
    pub crossing_angle: f64,
}

impl Default for Beams {
    fn default() -> Self {
        Self { sqrt_s: 200.0, electron_polarisation: 0.0, positron_polarisation: 0.0, crossing_angle: 0.0 }
    }
}

impl Beams {
    /// The crossing angle, if it is in range.
    pub(crate) fn checked_crossing_angle(&self) -> Result<f64> {
        let angle = self.crossing_angle;
        let allowed = format!("the full angle in rad, from 0 to {WIDEST_CROSSING}");
        Error::check("beams.crossing_angle", angle, (0.0..=WIDEST_CROSSING).contains(&angle), allowed)?;
        Ok(angle)
    }

    /// The polarisation of both, if it is in range.
    pub fn polarisation(&self) -> Result<Polarisation> {
        let (electron, positron) = (self.electron_polarisation, self.positron_polarisation);
        for (key, value) in
            [("beams.electron_polarisation", electron), ("beams.positron_polarisation", positron)]
        {
            Error::check(key, value, value.abs() <= 1.0, "from -1 (left-handed) to 1 (right-handed)")?;
        }
        Ok(Polarisation { electron, positron })
    }
}
