//! Where and when the beams collide.

use diboson_framework::math::FourVector;
use diboson_framework::{Afterburner, Error, Event, Random, Result, Setup, describe_part};
use serde::{Deserialize, Serialize};

use crate::kinematics::gaussian;

/// The speed of light in mm/ps.
const SPEED_OF_LIGHT: f64 = 0.299_792_458;
/// No luminous region is a metre long, so a larger size in mm is in another unit.
const LARGEST_SIZE: f64 = 1000.0;

/// Moves all vertices of an event to a point from four independent Gaussians about the origin.
#[derive(Clone, Copy, Debug, Default, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
#[non_exhaustive]
pub struct LuminousRegion {
    /// The standard deviation in the plane of the beams, in mm.
    pub sigma_x: f64,
    /// The same across that plane.
    pub sigma_y: f64,
    /// The same along the beams.
    pub sigma_z: f64,
    /// The standard deviation of the time in ps.
    pub sigma_t: f64,
}

describe_part! {
    Afterburner "gaussian" in ["luminous_region"]: "the place and the time of the collision, from four Gaussians",
    sigma_x: "the standard deviation in x, in mm",
    sigma_y: "the standard deviation in y, in mm",
    sigma_z: "the standard deviation along the beams, in mm",
    sigma_t: "the standard deviation of the time, in ps",
}

#[typetag::serde(name = "gaussian")]
impl Afterburner for LuminousRegion {
    fn prepare(&mut self, setup: &mut Setup) -> Result<()> {
        for (key, size) in [("sigma_x", self.sigma_x), ("sigma_y", self.sigma_y), ("sigma_z", self.sigma_z)] {
            Error::check(
                key,
                size,
                (0.0..=LARGEST_SIZE).contains(&size),
                format!("from 0 to {LARGEST_SIZE} mm"),
            )?;
        }
        let longest = (LARGEST_SIZE / SPEED_OF_LIGHT).round();
        Error::check(
            "sigma_t",
            self.sigma_t,
            (0.0..=longest).contains(&self.sigma_t),
            format!("from 0 to {longest} ps"),
        )?;
        if [self.sigma_x, self.sigma_y, self.sigma_z, self.sigma_t] == [0.0; 4] {
            setup.ignores("luminous_region.type", "all its sizes are zero");
        } else {
            setup.note("the luminous region shows in HepMC3 files; the LHE format has no place for it");
        }
        Ok(())
    }

    fn apply(&mut self, event: &mut Event, random: &mut Random) -> Result<()> {
        let sizes = [SPEED_OF_LIGHT * self.sigma_t, self.sigma_x, self.sigma_y, self.sigma_z];
        let collision = FourVector::from(sizes.map(|size| size * gaussian(random)));
        event.particles.iter_mut().for_each(|particle| particle.vertex += collision);
        Ok(())
    }
}
