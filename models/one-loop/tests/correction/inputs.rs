//! Inputs that are refused.

use diboson_one_loop::{OneLoop, Parameters};

use crate::DEFAULTS;

fn refusal(parameters: Parameters) -> String {
    OneLoop::new(parameters).unwrap_err().to_string()
}

#[test]
fn a_refusal_names_the_input_and_its_range() {
    assert_eq!(
        refusal(Parameters { m_w: 95.0, ..DEFAULTS }),
        "the one-loop correction needs m_z between 95.000 and 190.000 GeV for this m_w, but it is 91.1882 GeV"
    );
    assert!(refusal(Parameters { m_t: 60.0, ..DEFAULTS }).contains("m_t between 80.419 and 2010.475 GeV"));
    assert!(refusal(Parameters { m_h: 5000.0, ..DEFAULTS }).contains("m_h between 2.010 and 2010.475 GeV"));
    assert!(refusal(Parameters { m_h: 0.0, ..DEFAULTS }).ends_with("a positive, finite m_h, but it is 0"));
    assert!(refusal(Parameters { g_mu: f64::NAN, ..DEFAULTS }).ends_with("g_mu, but it is NaN"));
}
