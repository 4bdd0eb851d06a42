//! Observables, histograms and plots.
