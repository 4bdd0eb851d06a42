//! Electroweak parameters and tree amplitudes for W-pair production.
