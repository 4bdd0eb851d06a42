//! Lists of simulated collisions, one a line and all of one weight. The first two columns are the beams' energies: in GeV
//! in the `lumi.ee.out` of GuineaPig, and as shares of the nominal energy in the beam events of WHIZARD.

use diboson_framework::Setup;

use super::cells::{Cell, Cells, HIGHEST_SHARE};
use crate::Failure;
use crate::text::{self, rows};

/// So many lines show the unit.
const SURVEYED: usize = 101;
/// GuineaPig's files of photon collisions have this many columns, and so has our own table with all of its.
const AMBIGUOUS_COLUMNS: usize = 5;
/// Beamstrahlung leaves more than this share of the collisions at the nominal energy, even at 10 TeV.
const PEAK_SHARE: f64 = 0.05;
/// A peak this far from the nominal energy gets a warning, since no spread explains it, and one this far is refused.
const DOUBTFUL_PEAK: f64 = 0.015;
const WRONG_PEAK: f64 = 0.2;

#[derive(Clone, Copy, PartialEq)]
pub enum Unit {
    Gev,
    Share,
}

/// The unit of a list of collisions. `None` if the text has names, or is also a table of our own.
pub fn recognise(text: &str) -> Option<Unit> {
    let energy = |cell: &str| text::number(&cell.replace(',', ".")).map(f64::abs);
    let (_, first) = rows(text).next()?;
    energy(first[0])?;
    let mut energies: Vec<f64> =
        rows(text).take(SURVEYED).filter_map(|(_, cells)| energy(cells[0])).collect();
    energies.sort_by(f64::total_cmp);
    let names_a_share = |line: &str| line.trim_start().starts_with('#') && line.to_lowercase().contains("x1");
    if energies[(energies.len() - 1) / 2] > HIGHEST_SHARE {
        Some(Unit::Gev)
    } else if first.len() <= 3
        || first.len() == AMBIGUOUS_COLUMNS
        || text.lines().take(SURVEYED).any(names_a_share)
    {
        None
    } else {
        Some(Unit::Share)
    }
}

/// Reads the `text` of the file `name`, which was made for the `nominal` collision energy.
pub fn read(text: &str, name: &str, unit: Unit, nominal: f64, setup: &mut Setup) -> Result<Cells, Failure> {
    let columns = rows(text).next().map_or(0, |(_, cells)| cells.len());
    if columns == AMBIGUOUS_COLUMNS {
        let problem =
            "has five columns, as GuineaPig's collisions of photons do; those of e+e- are in lumi.ee.out";
        return Err(Failure::input(name, problem));
    }
    let beam_energy = if unit == Unit::Gev { nominal / 2.0 } else { 1.0 };
    let mut collisions = Vec::new();
    let mut wrong_charges = 0;
    for (line, cells) in rows(text) {
        let refuse = |problem: String| Failure::input(format!("{name}:{line}"), problem);
        if cells.len() != columns || columns < 2 {
            return Err(refuse(format!(
                "has {} columns, but every line needs {}",
                cells.len(),
                columns.max(2)
            )));
        }
        let share = |cell| {
            text::number(cell)
                .map(|energy| energy / beam_energy)
                .ok_or_else(|| refuse(text::not_a_number(cell)))
        };
        let shares = [share(cells[0])?, share(cells[1])?];
        match unit {
            _ if shares.iter().all(|&share| share >= 0.0) => collisions.push((line, shares)),
            // GuineaPig marks so a particle from a pair, which has the opposite charge to its beam.
            Unit::Gev => wrong_charges += 1,
            Unit::Share => return Err(refuse("a share of the beam energy must not be negative".into())),
        }
    }

    if unit == Unit::Gev {
        check_peak(&collisions, name, nominal, setup)?;
        setup.note(format!(
            "{name} is read as GuineaPig's: {} collisions with their energies in GeV",
            collisions.len()
        ));
    }
    if let Some((line, _)) =
        collisions.iter().find(|(_, shares)| shares.iter().any(|&share| share > HIGHEST_SHARE))
    {
        let problem = format!("has an energy of more than {HIGHEST_SHARE} times the nominal one");
        return Err(Failure::input(format!("{name}:{line}"), problem));
    }
    if wrong_charges > 0 {
        setup.note(format!(
            "{wrong_charges} lines of {name} are left out: a negative energy marks a particle of the opposite charge to its beam"
        ));
    }
    if columns == 3 || (columns > 2 && unit == Unit::Share) {
        setup.warn(format!(
            "only the first two columns of {name} are read, and every line has the same weight; a table with weights \
             names its columns x1, x2, weight"
        ));
    }
    let cells = collisions.into_iter().map(|(_, shares)| (Cell::flat(shares, [0.0; 2]), 1.0));
    Cells::new(cells.collect(), Vec::new(), name)
}

/// The file does not hold its nominal energy, but its peak shows it.
fn check_peak(
    collisions: &[(usize, [f64; 2])],
    name: &str,
    nominal: f64,
    setup: &mut Setup,
) -> Result<(), Failure> {
    let mut energies: Vec<f64> =
        collisions.iter().map(|(_, [first, second])| (first * second).sqrt()).collect();
    energies.sort_by(|a, b| b.total_cmp(a));
    let Some(&peak) = energies.get((PEAK_SHARE * energies.len() as f64) as usize) else { return Ok(()) };
    let problem = format!(
        "has its peak at {:.1} GeV, but the nominal energy is {nominal} GeV: set `beams.sqrt_s` to the file's own, or else \
         `spectrum.sqrt_s`, which scales the file to the beams",
        peak * nominal
    );
    if (peak - 1.0).abs() > WRONG_PEAK {
        return Err(Failure::input(name, problem));
    } else if (peak - 1.0).abs() > DOUBTFUL_PEAK {
        setup.warn(format!("{name} {problem}"));
    }
    Ok(())
}
