//! What the user should know about the chosen operators.

use std::f64::consts::SQRT_2;

use diboson_amplitudes::Order;
use diboson_framework::{Result, Setup};

use crate::{Flavours, Model, Vertices};

/// Beyond this c v²/Λ², an operator is no small change.
const LARGE: f64 = 0.5;

impl Model {
    /// Tells `setup` which coefficients have no effect on these final states, and where the expansion fails.
    pub(super) fn remark_on_operators(
        &self,
        vertices: &Vertices,
        flavours: &[Flavours],
        setup: &mut Setup,
    ) -> Result<()> {
        let smeft = &self.options.smeft;
        if !smeft.is_used() {
            setup.ignores("smeft", "no coefficient is set or expanded");
            return Ok(());
        }
        let mut idle: Vec<&str> = smeft.given().collect();
        idle.extend(smeft.expand.iter().map(String::as_str));
        idle.sort_unstable();
        idle.dedup();
        self.drop_those_with_an_effect(&mut idle, vertices, flavours)?;
        for name in &idle {
            setup.ignores(format!("smeft.{name}"), "no diagram of these states has that operator");
        }
        idle.retain(|name| smeft.expand.iter().any(|expanded| expanded == name));
        if !idle.is_empty() {
            let hint =
                if self.options.is_massive() { "" } else { "; the Higgs boson needs fermions = \"massive\"" };
            setup.note(format!(
                "the weights of {} are zero, since no diagram of these states has them{hint}",
                idle.join(", ")
            ));
        }

        let vacuum_squared = (SQRT_2 * self.shared.parameters.g_mu).recip();
        for name in smeft.given() {
            let size = smeft.get(name).unwrap_or_default().abs() * vacuum_squared / smeft.lambda.powi(2);
            if size > LARGE {
                setup.warn(format!(
                    "`smeft.{name}` gives c v²/Λ² = {size:.2}, which is no small change: the amplitude has only its first order"
                ));
            }
        }
        if setup.sqrt_s > smeft.lambda {
            setup.note("the energy is above `smeft.lambda`; operators of higher dimension, which are left out, may matter");
        }
        Ok(())
    }

    /// Leaves those `names` that no amplitude of these states depends on.
    fn drop_those_with_an_effect(
        &self,
        names: &mut Vec<&str>,
        vertices: &Vertices,
        flavours: &[Flavours],
    ) -> Result<()> {
        let slopes = |names: &[&str]| {
            (0..)
                .zip(names)
                .map(|(slope, name)| (Order::Slope(slope), self.options.smeft.unit(name)))
                .collect::<Vec<_>>()
        };
        let mut theory = self.theory_with(vertices, &slopes(names))?;
        for &state in flavours {
            let tree = self.options.diagrams.tree(&theory, state, &|_| 0)?;
            let is_absent = |&(slope, _): &(u8, &&str)| {
                tree.labels().iter().all(|label| label.order() != Order::Slope(slope))
            };
            let left: Vec<&str> = (0..).zip(names.iter()).filter(is_absent).map(|(_, name)| *name).collect();
            if left.len() < names.len() {
                *names = left;
                theory = self.theory_with(vertices, &slopes(names))?;
            }
            if names.is_empty() {
                break;
            }
        }
        Ok(())
    }
}
