//! The only calls to HiGHS. The basis and the interrupt are reached through its C interface.

#![allow(unsafe_code)]

use std::ffi::{c_char, c_int, c_void};
use std::panic::{AssertUnwindSafe, catch_unwind};

use concessions_model::Stop;
use highs::{ColProblem, HighsModelStatus, Sense};
use highs_sys as sys;

use super::basis::{Basis, Place};

/// The tolerance for a row or a reduced cost, on data scaled to about 1.
pub(super) const TOLERANCE: f64 = 1e-9;

/// Where HiGHS ended.
pub(super) struct Ending {
    pub basis: Basis,
    /// The value of each column, if HiGHS believes the basis to be optimal.
    pub point: Option<Vec<f64>>,
}

/// Maximises `problem` from `start`, silently and on this thread. `None` means that HiGHS failed.
pub(super) fn maximise(problem: ColProblem, start: &Basis, stop: &Stop) -> Option<Ending> {
    let size = (problem.num_cols(), problem.num_rows());
    if size != (start.places.len(), start.tight.len()) {
        return None;
    }
    let iterations = i32::try_from(1000 + 20 * (size.0 + size.1)).unwrap_or(i32::MAX);
    let mut model = problem.try_optimise(Sense::Maximise).ok()?;
    model.try_set_option("presolve", "off").ok()?;
    model.try_set_option("solver", "simplex").ok()?;
    model.try_set_option("simplex_scale_strategy", 0).ok()?;
    model.try_set_option("threads", 1).ok()?;
    model.try_set_option("simplex_iteration_limit", iterations).ok()?;
    model.try_set_option("primal_feasibility_tolerance", TOLERANCE).ok()?;
    model.try_set_option("dual_feasibility_tolerance", TOLERANCE).ok()?;

    let column_status = |place: &Place| match place {
        Place::Zero => sys::kHighsBasisStatusLower,
        Place::One => sys::kHighsBasisStatusUpper,
        Place::Basic => sys::kHighsBasisStatusBasic,
    };
    let row_status = |&tight: &bool| if tight { sys::kHighsBasisStatusLower } else { sys::kHighsBasisStatusBasic };
    let mut columns: Vec<_> = start.places.iter().map(column_status).collect();
    let mut rows: Vec<_> = start.tight.iter().map(row_status).collect();
    // SAFETY: the arrays have the model's sizes. `stop` outlives the model, which is dropped in this function,
    // and `interrupt` only reads it. A basis that HiGHS refuses leaves it to start afresh.
    unsafe {
        sys::Highs_setBasis(model.as_mut_ptr(), columns.as_ptr(), rows.as_ptr());
        sys::Highs_setCallback(model.as_mut_ptr(), Some(interrupt), std::ptr::from_ref(stop).cast_mut().cast());
        sys::Highs_startCallback(model.as_mut_ptr(), sys::kHighsCallbackSimplexInterrupt);
    }
    let solved = model.try_solve().ok()?;
    if solved.int_info_value(c"basis_validity").ok()? != i64::from(sys::kHighsBasisValidityValid) {
        return None;
    }
    // SAFETY: the basis is valid, so HiGHS writes one status for each column and row, and the arrays have those sizes.
    unsafe { sys::Highs_getBasis(solved.as_ptr(), columns.as_mut_ptr(), rows.as_mut_ptr()) };

    let place = |status| match status {
        sys::kHighsBasisStatusUpper => Place::One,
        sys::kHighsBasisStatusBasic => Place::Basic,
        _ => Place::Zero,
    };
    let basis = Basis {
        places: columns.into_iter().map(place).collect(),
        tight: rows.into_iter().map(|status| status != sys::kHighsBasisStatusBasic).collect(),
    };
    let optimal = matches!(solved.status(), HighsModelStatus::Optimal);
    Some(Ending { basis, point: optimal.then(|| solved.get_solution().columns().to_vec()) })
}

/// Called by HiGHS at every simplex iteration.
unsafe extern "C" fn interrupt(
    _kind: c_int,
    _message: *const c_char,
    _state: *const sys::HighsCallbackDataOut,
    reply: *mut sys::HighsCallbackDataIn,
    stop: *mut c_void,
) {
    // SAFETY: `stop` is the reference that `maximise` registered, and `reply` is null or HiGHS's own for this call.
    let (stop, reply) = unsafe { (&*stop.cast::<Stop>(), reply.as_mut()) };
    if let Some(reply) = reply {
        // A panic in the caller's condition must not unwind through C++.
        reply.user_interrupt = catch_unwind(AssertUnwindSafe(|| stop.is_due())).unwrap_or(true).into();
    }
}
