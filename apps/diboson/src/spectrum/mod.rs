//! A luminosity spectrum from a file: a table of our own, or that of GuineaPig, WHIZARD or CIRCE2.

mod cells;
mod circe;
mod collisions;
mod table;

use std::path::PathBuf;
use std::sync::Arc;

use cells::Cells;
use diboson_framework::{BeamSpectrum, Error, Random, Result, Setup, describe_part};
use serde::{Deserialize, Serialize};

use crate::{Failure, text};

/// Room for two million collisions of GuineaPig.
const LARGEST_FILE: u64 = 256 << 20;

#[derive(Clone, Debug, Default, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
struct SpectrumFile {
    file: PathBuf,
    sqrt_s: f64,
    design: String,
    #[serde(skip)]
    cells: Arc<Cells>,
}

describe_part! {
    BeamSpectrum "table" in ["spectrum"]: "a luminosity spectrum from a file",
    file: "a file of GuineaPig, WHIZARD or CIRCE2, or rows x1, x2 (shares of the nominal beam energy), perhaps with weight, dx1, dx2",
    sqrt_s: "the nominal energy in GeV for which a GuineaPig or CIRCE2 file was made; 0 stands for beams.sqrt_s",
    design: "the name of a design in a CIRCE2 file, in which * stands for any rest; needed only if several have that energy",
}

impl SpectrumFile {
    /// Tells the formats apart by their content.
    fn read(&self, setup: &mut Setup) -> Result<Cells, Failure> {
        let text = text::read(&self.file, LARGEST_FILE)?;
        let name = self.file.display().to_string();
        let nominal = if self.sqrt_s > 0.0 { self.sqrt_s } else { setup.sqrt_s };
        if circe::recognises(&text) {
            return circe::read(&text, &name, nominal, &self.design, setup);
        }
        setup.ignores("spectrum.design", "only a CIRCE2 file has designs");
        let unit = collisions::recognise(&text);
        if unit != Some(collisions::Unit::Gev) {
            setup.ignores("spectrum.sqrt_s", "the file has shares of the nominal energy, whatever that is");
        }
        match unit {
            Some(unit) => collisions::read(&text, &name, unit, nominal, setup),
            None => table::read(&text, &name),
        }
    }
}

#[typetag::serde(name = "table")]
impl BeamSpectrum for SpectrumFile {
    fn dimensions(&self) -> usize {
        1
    }

    fn prepare(&mut self, setup: &mut Setup) -> Result<()> {
        Error::check("file", "empty", !self.file.as_os_str().is_empty(), "the path of a file")?;
        Error::check("sqrt_s", self.sqrt_s, self.sqrt_s >= 0.0, "an energy in GeV, or 0 for `beams.sqrt_s`")?;
        let cells =
            self.read(setup).map_err(|failure| Error::setting("file", format!("is unusable: {failure}")))?;
        self.cells = Arc::new(cells);
        Ok(())
    }

    fn energies(&self, unit: &[f64], random: &mut Random) -> [f64; 2] {
        self.cells.draw(unit[0], random)
    }
}
