//! `diboson plot`.

use std::path::{Path, PathBuf};

use clap::Args;
use diboson_analysis::RunSummary;
use diboson_analysis::pictures::{Mark, Overlay, Page, Picture};
use diboson_framework::{Error, Estimate};
use serde::de::DeserializeOwned;
use serde_json::Value;

use super::compare::Comparison;
use super::fit::FitResult;
use super::scan::Curve;
use super::sensitivity::Limits;
use super::study::{Outcome, Stored, ending};
use crate::commands::json_format::{SUMMARY_FORMAT, only_histograms, require_format, without_histograms};
use crate::commands::output::{Overwrite, complete, create, print, spare, unwritable};
use crate::points::Points;
use crate::{Failure, text};

/// Room for the largest histograms that a run can fill.
const LARGEST_FILE: u64 = 512 << 20;

#[derive(Args)]
pub struct Plot {
    /// JSON results; runs are drawn over one another, with ratios to the first. A .csv file holds measurements,
    /// in the columns histogram, low, high, value and error
    #[arg(value_name = "FILE", required = true)]
    inputs: Vec<PathBuf>,
    /// Write a self-contained .html page
    #[arg(short = 'o', long = "output", value_name = "FILE", required_unless_present = "svg")]
    outputs: Vec<PathBuf>,
    #[command(flatten)]
    overwrite: Overwrite,
    /// Write each picture as an SVG file into this directory
    #[arg(long, value_name = "DIRECTORY")]
    svg: Option<PathBuf>,
    /// Draw this parallel weight; may be given several times [default: the variations]
    #[arg(long = "weight", value_name = "NAME")]
    weights: Vec<String>,
    /// Scale each histogram to unit area
    #[arg(long)]
    shapes: bool,
}

impl Plot {
    pub fn execute(&self) -> Result<(), Failure> {
        if let Some(path) = self.outputs.iter().find(|path| ending(path) != "html") {
            return Err(Failure::input(
                path.display(),
                "must end in .html; for SVG files there is --svg DIRECTORY",
            ));
        }
        let page = self.draw()?;
        let mut outputs: Vec<_> = self.outputs.iter().map(|path| (path.clone(), page.html())).collect();
        if let Some(directory) = &self.svg {
            let created = std::fs::create_dir_all(directory);
            created.map_err(|cause| unwritable(Error::File { path: directory.clone(), cause }))?;
            let file =
                |Picture { name, svg, .. }: &Picture| (directory.join(format!("{name}.svg")), svg.clone());
            outputs.extend(page.pictures().iter().map(file));
        }
        spare(&self.inputs, outputs.iter().map(|(path, _)| path))?;
        self.overwrite.check(outputs.iter().map(|(path, _)| path))?;
        let files = outputs.iter().map(|(path, _)| create(path)).collect::<Result<Vec<_>, _>>()?;
        files.into_iter().zip(&outputs).try_for_each(|(file, (_, content))| complete(file, content))?;
        outputs.iter().try_for_each(|(path, _)| print(&format!("{}\n", path.display())))
    }

    fn draw(&self) -> Result<Page, Failure> {
        let (mut page, mut overlay) = (Page::default(), Overlay::default());
        (overlay.weights, overlay.shapes) = (self.weights.clone(), self.shapes);
        for path in &self.inputs {
            let name = self.name(path);
            if ending(path) == "csv" {
                overlay
                    .data
                    .extend(measurements(path)?.into_iter().map(|(of, marks)| (name.clone(), of, marks)));
                continue;
            }
            let refuse = |problem| Failure::input(path.display(), problem);
            let text = text::read(path, LARGEST_FILE)?;
            let json = parse_json(path, &text)?;
            match json["command"].as_str() {
                Some(Comparison::COMMAND) => add::<Comparison>(json, &mut page).map_err(refuse)?,
                Some(Curve::COMMAND) => add::<Curve>(json, &mut page).map_err(refuse)?,
                Some(FitResult::COMMAND) => add::<FitResult>(json, &mut page).map_err(refuse)?,
                Some(Limits::COMMAND) => add::<Limits>(json, &mut page).map_err(refuse)?,
                _ => overlay.runs.push((name, run_summary(&json, &text).map_err(refuse)?)),
            }
        }
        overlay.add_to(&mut page)?;
        Ok(page)
    }

    /// What the legend calls the file: its name, or its path if another input has that name too.
    fn name(&self, path: &Path) -> String {
        let is_unique = self.inputs.iter().filter(|other| other.file_stem() == path.file_stem()).count() == 1;
        path.file_stem().filter(|_| is_unique).unwrap_or(path.as_os_str()).to_string_lossy().into()
    }
}

fn run_summary(json: &Value, text: &str) -> Result<RunSummary, String> {
    let histograms = only_histograms(text).map_err(|error| format!("the summary: {error}"))?;
    RunSummary::with_histograms(json, histograms).map_err(|error| error.to_string())
}

/// All of `text` but a run's histograms.
fn parse_json(path: &Path, text: &str) -> Result<Value, Failure> {
    let refuse = |problem| Failure::input(path.display(), problem);
    let json = without_histograms(text).map_err(|error| {
        refuse(format!("is not the JSON of a run, a comparison, a scan or a fit: {error}"))
    })?;
    require_format(path, &json, SUMMARY_FORMAT)?;
    Ok(json)
}

fn add<T: Outcome + DeserializeOwned>(json: Value, page: &mut Page) -> Result<(), String> {
    serde_json::from_value(json)
        .map(|stored: Stored<T>| stored.add_to(page))
        .map_err(|error| error.to_string())
}

/// The marks of a CSV file, by histogram.
fn measurements(path: &Path) -> Result<Vec<(String, Vec<Mark>)>, Failure> {
    let mut histograms = std::collections::BTreeMap::<String, Vec<Mark>>::new();
    for row in Points::read(path)?.rows() {
        let name = row.text("histogram").ok_or_else(|| row.refuse("needs a name in a column `histogram`"))?;
        let (edges, error) = ([row.number("low")?, row.number("high")?], row.number("error")?);
        if edges[0] >= edges[1] || error < 0.0 {
            return Err(row.refuse("`low` must be below `high`, and `error` must not be negative"));
        }
        histograms
            .entry(name.into())
            .or_default()
            .push((edges, Estimate { value: row.number("value")?, error }));
    }
    Ok(histograms.into_iter().collect())
}
