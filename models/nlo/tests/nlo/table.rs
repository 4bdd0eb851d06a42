//! The rows of the reference files.

use std::collections::HashMap;

use diboson_electroweak::Parameters;
use diboson_framework::math::FourVector;

pub struct Row(HashMap<String, String>);

pub fn rows(name: &str) -> Vec<Row> {
    let path = format!("{}/../../tests/reference/points/{name}.csv", env!("CARGO_MANIFEST_DIR"));
    let text = std::fs::read_to_string(path).unwrap();
    let mut lines = text.lines().map(|line| line.split(',').map(String::from));
    let header = lines.next().unwrap();
    lines.map(|cells| Row(header.clone().zip(cells).collect())).collect()
}

impl Row {
    pub fn text(&self, column: &str) -> &str {
        &self.0[column]
    }

    pub fn number(&self, column: &str) -> f64 {
        self.0[column].parse().unwrap()
    }

    pub fn ids(&self) -> Vec<i32> {
        (1..=4).filter_map(|n| self.0.get(&format!("id{n}"))).map(|id| id.parse().unwrap()).collect()
    }

    pub fn momentum(&self, name: &str) -> FourVector {
        ["e", "x", "y", "z"].map(|axis| self.number(&format!("{name}_{axis}"))).into()
    }

    pub fn fermions(&self) -> [FourVector; 4] {
        ["q1", "q2", "q3", "q4"].map(|name| self.momentum(name))
    }

    pub fn parameters(&self) -> Parameters {
        let mut parameters = Parameters::default();
        let Parameters { g_mu, m_w, width_w, m_z, width_z, m_h, m_t, .. } = &mut parameters;
        let columns = ["g_mu", "mw", "gw", "mz", "gz", "mh", "mt"];
        for (column, value) in columns.into_iter().zip([g_mu, m_w, width_w, m_z, width_z, m_h, m_t]) {
            if self.0.contains_key(column) {
                *value = self.number(column);
            }
        }
        parameters
    }
}
