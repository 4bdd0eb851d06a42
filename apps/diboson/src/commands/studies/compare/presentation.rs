//! The tables and the pictures of `compare`.

use diboson_analysis::Axis;
use diboson_analysis::pictures::{Page, shifts, with_error};
use diboson_framework::Estimate;

use super::comparison::{Comparison, Row, Shifts, channel_names, in_channel};
use crate::commands::studies::study::Outcome;
use crate::commands::studies::table::Table;

const TOTAL: &str = "total";
/// The squares of the statistical errors enter a total too. That matters if its own error exceeds this share of it.
const NOISY: f64 = 0.25;

/// One of the [`Shifts`], as people see it.
struct Quantity {
    /// What it is in the name of a picture.
    name: &'static str,
    /// What it is in a sentence.
    words: String,
    label: String,
    of: fn(&Shifts) -> Option<Estimate>,
}

/// The effects or the uncertainties.
struct Group<'a> {
    rows: Vec<&'a Row>,
    total: Option<Shifts>,
}

impl<'a> Group<'a> {
    /// The name and the shifts of each line.
    fn lines(&self) -> impl Iterator<Item = (&'a str, Shifts)> {
        let rows = self.rows.iter().map(|row| (row.description.name.as_str(), row.shifts));
        rows.chain(self.total.map(|total| (TOTAL, total)))
    }
}

fn percent(shifts: &Shifts) -> Option<Estimate> {
    shifts.relative_shift.map(|shift| Estimate { value: 100.0 * shift.value, error: 100.0 * shift.error })
}

impl Comparison {
    /// Those that any row has.
    fn quantities(&self) -> Vec<Quantity> {
        let mut all = vec![Quantity {
            name: "cross_section",
            words: "cross section".into(),
            label: "Δσ/σ [%]".into(),
            of: percent,
        }];
        if let Some(resonance) = &self.resonance {
            let [mass, width] = resonance.symbols();
            all.extend([
                Quantity {
                    name: "counting_mass",
                    words: format!("{resonance} mass from counting"),
                    label: format!("counted Δ{mass} [MeV]"),
                    of: |shifts| shifts.counting_mass_shift_mev,
                },
                Quantity {
                    name: "mass",
                    words: format!("fitted {resonance} mass"),
                    label: format!("Δ{mass} [MeV]"),
                    of: |shifts| shifts.mass_shift_mev,
                },
                Quantity {
                    name: "width",
                    words: format!("fitted {resonance} width"),
                    label: format!("Δ{width} [MeV]"),
                    of: |shifts| shifts.width_shift_mev,
                },
            ]);
        }
        all.retain(|quantity| self.variants.iter().any(|row| (quantity.of)(&row.shifts).is_some()));
        all
    }

    /// The effects and then the uncertainties, as far as there are any.
    fn groups(&self) -> Vec<Group<'_>> {
        let (uncertainties, effects) = self.variants.iter().partition(|row| row.description.source.is_some());
        let total = self.total.as_ref().map(|total| total.shifts);
        let groups = [Group { rows: effects, total: None }, Group { rows: uncertainties, total }];
        groups.into_iter().filter(|group| !group.rows.is_empty()).collect()
    }

    fn table_of(&self, group: &Group) -> Table {
        let mut table = Table::default();
        // The total has no such cells.
        let of_rows = |cell: fn(&Row) -> String| {
            group.rows.iter().map(move |row| cell(row)).chain(group.total.map(|_| String::new()))
        };
        table.text("", "variant", group.lines().map(|(name, _)| name));
        for Quantity { label, of, .. } in self.quantities() {
            table.estimates("", &label, group.lines().map(|(_, shifts)| of(&shifts)));
        }
        table.text("", "method", of_rows(method));
        table.text("", "events", of_rows(|row| row.events.to_string()));
        if group.total.is_some() {
            table.text("", "source", of_rows(|row| row.description.source.clone().unwrap_or_default()));
        }
        table
    }

    /// The shifts of the mass in each channel, if there are several.
    fn table_of_channels(&self) -> Option<(String, Table)> {
        let names = channel_names(&self.variants);
        let [mass, _] = self.resonance.as_ref().filter(|_| names.len() > 1)?.symbols();
        let rows = self.groups().into_iter().flat_map(|group| group.rows);
        let rows = rows.map(|row| (row.description.name.as_str(), &row.channels));
        let lines: Vec<_> =
            rows.chain(self.total.iter().map(|total| ("total uncertainty", &total.channels))).collect();
        let mut table = Table::default();
        table.text("", "variant", lines.iter().map(|(name, _)| name));
        for name in names {
            table.estimates(
                "",
                name,
                lines.iter().map(|(_, channels)| in_channel(channels, name).mass_shift_mev),
            );
        }
        Some((format!("Δ{mass} in MeV by channel"), table))
    }
}

fn method(row: &Row) -> String {
    ["weight", "run"][row.method as usize].into()
}

impl Outcome for Comparison {
    const COMMAND: &str = "compare";

    fn title(&self) -> String {
        format!("Shifts from the baseline of {} pb at {} GeV", with_error(self.cross_section_pb), self.sqrt_s)
    }

    fn table(&self) -> Table {
        let mut table = Table::default();
        let rows = || self.variants.iter();
        table.text("name", "", rows().map(|row| &row.description.name));
        table.text("changes", "", rows().map(|row| &row.description.changes));
        table.text("baseline", "", rows().map(|row| &row.description.baseline));
        table.estimates("cross_section_pb", "", rows().map(|row| Some(row.cross_section_pb)));
        table.estimates("shift_pb", "", rows().map(|row| Some(row.shift_pb)));
        table.estimates("relative_shift", "", rows().map(|row| row.shifts.relative_shift));
        if self.resonance.is_some() {
            table.estimates("mass_shift_mev", "", rows().map(|row| row.shifts.mass_shift_mev));
        }
        table.text("method", "", rows().map(method));
        table.text("events", "", rows().map(|row| row.events));
        table.text("source", "", rows().map(|row| row.description.source.as_deref().unwrap_or_default()));
        table.text("subtracted", "", rows().map(|row| &row.description.subtracted));
        if self.resonance.is_some() {
            table.estimates("width_shift_mev", "", rows().map(|row| row.shifts.width_shift_mev));
            table.estimates(
                "counting_mass_shift_mev",
                "",
                rows().map(|row| row.shifts.counting_mass_shift_mev),
            );
        }
        for name in channel_names(&self.variants) {
            let shifts = || rows().map(|row| in_channel(&row.channels, name));
            table.estimates(&format!("{name}.relative_shift"), "", shifts().map(|own| own.relative_shift));
            table.estimates(&format!("{name}.mass_shift_mev"), "", shifts().map(|own| own.mass_shift_mev));
            table.estimates(&format!("{name}.width_shift_mev"), "", shifts().map(|own| own.width_shift_mev));
        }
        table
    }

    fn tables(&self) -> Vec<(String, Table)> {
        let caption = |group: &Group| match (group.total, &self.total) {
            (Some(_), _) => "Uncertainties",
            (None, Some(_)) => "Effects: what is known, and no part of the total",
            (None, None) => "",
        };
        let groups = self.groups();
        groups
            .iter()
            .map(|group| (caption(group).into(), self.table_of(group)))
            .chain(self.table_of_channels())
            .collect()
    }

    fn explanation(&self) -> Vec<String> {
        let mut lines = Vec::new();
        if let Some((resonance, Axis { title, edges, unit, .. })) =
            self.resonance.as_ref().zip(self.line_shape.as_ref())
        {
            let [mass, width] = resonance.symbols();
            let [low, high] = [edges.first(), edges.last()].map(|edge| edge.copied().unwrap_or_default());
            let range = format!("from {low:.1} to {high:.1} {unit}");
            lines.push(format!(
                "Δ{mass} is fitted to the shape of \"{title}\" {}, and Δ{width} in a fit of both.",
                range.trim_end()
            ));
            if self.variants.iter().any(|row| row.shifts.counting_mass_shift_mev.is_some()) {
                lines.push(format!("The counted Δ{mass} is the change of {mass} that gives the same Δσ/σ."));
            }
        }
        for description in self.variants.iter().map(|row| &row.description) {
            if !description.baseline.is_empty() {
                lines.push(format!("Both sides of {} have {}.", description.name, description.baseline));
            }
            if !description.subtracted.is_empty() {
                lines.push(format!(
                    "{} is the shift by {}, less that with {}.",
                    description.name, description.changes, description.subtracted
                ));
            }
        }
        if let Some(total) = &self.total {
            lines.push("The total adds the largest shift from each source in quadrature.".into());
            let is_noisy =
                |own: &Quantity| (own.of)(&total.shifts).is_some_and(|sum| sum.error > NOISY * sum.value);
            let noisy: Vec<String> =
                self.quantities().into_iter().filter(is_noisy).map(|own| own.words).collect();
            if !noisy.is_empty() {
                lines.push(format!(
                    "For the {}, statistical noise raises that total noticeably; -n sets more events.",
                    noisy.join(" and the ")
                ));
            }
        }
        lines
    }

    fn draw(&self, page: &mut Page) {
        let mut pictures = Vec::new();
        for group in self.groups() {
            let (prefix, kind) = if group.total.is_some() {
                ("compare.uncertainty", "Uncertainties")
            } else {
                ("compare", "Shifts")
            };
            for Quantity { name, words, label, of } in self.quantities() {
                let rows: Vec<_> =
                    group.lines().filter_map(|(name, shifts)| Some((name, of(&shifts)?))).collect();
                let title = format!("{kind} of the {words} at {} GeV", self.sqrt_s);
                pictures.push(shifts(&format!("{prefix}.{name}"), &title, &label, &rows));
            }
        }
        page.show(pictures);
    }
}
