//! The way from the card's mass and width to the minimum.
//!
//! A rough prediction is quick, and shows where the minimum is. Only there is it made precise.

use std::sync::atomic::AtomicBool;

use super::chi_squared::{ChiSquared, Minimum};
use super::measurements::Measurements;
use crate::card::FreeResonance;
use crate::commands::studies::study::Log;
use crate::smooth::Aim;
use crate::{Energies, Failure, SmoothCrossSection, SmoothOptions};

/// By default the prediction has this share of the best relative error of the measurements, which adds 5% to the errors of the
/// fit. With many energies it may have up to [`MOST_RELAXATION`] times that share.
const SHARE_OF_ERROR: f64 = 1.0 / 3.0;
const MOST_RELAXATION: f64 = 1.5;
const FINEST: f64 = 1e-4;
const COARSEST: f64 = 2e-3;
/// The precision of the rough prediction.
const ROUGH: f64 = 3e-3;
/// With this precision at the edge of the reach, the slopes at threshold are good to 1%, and so are the errors of the fit.
const EDGE: f64 = 6e-4;
/// The reach over the width. At the finest precision it is the first. The error of the polynomial grows as its fifth power, so
/// it may be larger otherwise.
const NARROWEST_REACH: f64 = 0.1;
const WIDEST_REACH: f64 = 0.2;
/// The rough minimum must lie within this share of the reach, so that the precise one does too.
const SAFE: f64 = 0.8;
/// How often the search may move on to another mass and width, and the share of the card's width at which it gives up.
const MOST_MOVES: usize = 10;
const LEAST_WIDTH: f64 = 0.25;
/// More energies than this are interpolated, if they span no more than so many widths.
const MOST_LISTED: usize = 9;
const NARROW_SPAN: f64 = 5.0;

/// The prediction about the minimum, and that minimum.
pub fn minimise(
    start: &FreeResonance,
    measurements: &Measurements,
    is_free: [bool; 2],
    precision: Option<f64>,
    log: &mut Log,
) -> Result<(SmoothCrossSection, Minimum), Failure> {
    let mut options = SmoothOptions::new(energies(measurements, start.width));
    let precision = precision.unwrap_or(default_precision(measurements, &options.energies));
    options.precision = ROUGH.max(precision);
    let minimum_of = |smooth: &SmoothCrossSection, near| {
        ChiSquared::new(smooth, measurements, is_free, near)?.minimum(near)
    };

    let mut centre = [start.mass, start.width];
    for moves in 0..MOST_MOVES {
        let [mass, width] = centre;
        log.progress(format!("the prediction about a mass of {mass:.3} GeV and a width of {width:.3} GeV"));
        let reach = width * (NARROWEST_REACH * (precision / FINEST).powf(0.2)).min(WIDEST_REACH);
        options.reach = Some(reach);
        let offset =
            |minimum: &Minimum| (minimum.parameters[0] - mass).hypot(minimum.parameters[1] - width) / reach;
        let mut smooth = SmoothCrossSection::new(&start.at(centre)?, &options)?;
        let mut minimum = minimum_of(&smooth, centre)?;

        // Far from the centre the ratios to it must be precise too, which costs more than to move the centre.
        let edge = EDGE.min(precision / offset(&minimum)).max(precision);
        let is_worth_moving = moves == 0 && edge < EDGE / 2.0;
        if offset(&minimum) <= SAFE && !is_worth_moving {
            smooth.refine(Aim { centre: precision, edge }, &AtomicBool::new(false))?;
            minimum = minimum_of(&smooth, minimum.parameters)?;
            if offset(&minimum) <= 1.0 && minimum.has_converged {
                return Ok((smooth, minimum));
            }
            // The rough prediction has misled.
            options.precision = precision;
        }
        centre = minimum.parameters;
        if centre[1] < LEAST_WIDTH * start.width {
            break;
        }
    }
    let problem = format!(
        "has no best fit near the card's mass of {:.3} GeV and width of {:.3} GeV; the search has got to {:.3} and {:.3} GeV",
        start.mass, start.width, centre[0], centre[1]
    );
    let help =
        "see whether the cross sections are in pb and of the card's channel, or keep a parameter with --fix";
    Err(Failure::input(&measurements.name, problem).with_help(Some(help.into())))
}

/// The errors at many energies average out, so each may then be a little larger, and the fit takes no longer.
fn default_precision(measurements: &Measurements, energies: &Energies) -> f64 {
    let count = if let Energies::Listed(listed) = energies { listed.len() } else { 1 };
    let relaxation = (count as f64 / MOST_LISTED as f64).sqrt().clamp(1.0, MOST_RELAXATION);
    (relaxation * (SHARE_OF_ERROR * measurements.best_precision()).max(FINEST)).min(COARSEST)
}

fn energies(measurements: &Measurements, width: f64) -> Energies {
    match measurements.distinct_energies()[..] {
        ref all @ [lowest, .., highest]
            if all.len() > MOST_LISTED && highest - lowest <= NARROW_SPAN * width =>
        {
            Energies::Between(lowest, highest)
        }
        ref all => Energies::Listed(all.into()),
    }
}
