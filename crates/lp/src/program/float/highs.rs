//! The only calls to HiGHS, through its C interface.

#![allow(unsafe_code)]

use std::ffi::{CStr, c_char, c_int, c_void};
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::ptr::null_mut;

use concessions_model::Stop;
use highs_sys::{self as sys, HighsInt};

use super::definition::{Bounds, Floats};
use crate::program::basis::{Basis, Place, Status};

/// The tolerance for a row or a reduced cost, on data scaled to about 1.
const TOLERANCE: f64 = 1e-9;
/// HiGHS drops entries below this, which is the least that it allows.
const TINY_ENTRY: f64 = 1e-12;
/// Finite bounds are kept within this, well below what HiGHS takes for infinity.
const LARGEST: f64 = 1e15;
/// HiGHS is given up on after this many iterations, and this many more for each row and column.
const LEAST_ITERATIONS: usize = 1000;
const ITERATIONS_EACH: usize = 20;

/// Which simplex method is used, by HiGHS's number for it.
#[derive(Clone, Copy)]
pub(crate) enum Method {
    /// The primal one if the start is feasible, and otherwise the dual.
    Either = 0,
    Dual = 1,
}

/// Where HiGHS ended. The numbers mean something only if the status is optimal.
pub(crate) struct Ending {
    pub status: Status,
    pub basis: Basis,
    pub point: Vec<f64>,
    /// What the objective would gain for each unit that was added to a row.
    pub duals: Vec<f64>,
}

/// Maximises a scaled program from `start`, silently and on this thread. `None` means that HiGHS refused it.
pub(crate) fn maximise(floats: &Floats, start: &Basis, method: Method, stop: &Stop) -> Option<Ending> {
    let iterations = LEAST_ITERATIONS + ITERATIONS_EACH * (floats.rows.len() + floats.columns.len());
    let mut highs = Highs::new(floats, stop);
    highs.set(c"output_flag", "false")?;
    highs.set(c"presolve", "off")?;
    highs.set(c"solver", "simplex")?;
    highs.set(c"simplex_strategy", method as i32)?;
    highs.set(c"threads", 1)?;
    highs.set(c"simplex_scale_strategy", 0)?;
    highs.set(c"simplex_iteration_limit", HighsInt::try_from(iterations).unwrap_or(HighsInt::MAX))?;
    highs.set(c"primal_feasibility_tolerance", TOLERANCE)?;
    highs.set(c"dual_feasibility_tolerance", TOLERANCE)?;
    highs.set(c"small_matrix_value", TINY_ENTRY)?;
    highs.load(start)?;
    Some(highs.run(start))
}

/// An instance of HiGHS for one program. The pointer is valid until this is dropped.
struct Highs<'a> {
    pointer: *mut c_void,
    floats: &'a Floats,
    stop: &'a Stop,
}

impl<'a> Highs<'a> {
    fn new(floats: &'a Floats, stop: &'a Stop) -> Self {
        // SAFETY: it has no conditions.
        Self { pointer: unsafe { sys::Highs_create() }, floats, stop }
    }

    fn set(&mut self, option: &CStr, value: impl ToString) -> Option<()> {
        let value = std::ffi::CString::new(value.to_string()).ok()?;
        // SAFETY: both strings end in 0, and HiGHS copies them.
        succeeded(unsafe { sys::Highs_setStringOptionValue(self.pointer, option.as_ptr(), value.as_ptr()) })
    }

    fn info(&self, name: &CStr) -> HighsInt {
        let mut value = 0;
        // SAFETY: the name ends in 0, and HiGHS writes at most one integer.
        unsafe { sys::Highs_getIntInfoValue(self.pointer, name.as_ptr(), &raw mut value) };
        value
    }

    fn load(&mut self, start: &Basis) -> Option<()> {
        let Floats { rows, columns, costs, starts, indices, entries } = self.floats;
        let count = |count: usize| HighsInt::try_from(count).ok();
        let (height, width) = (count(rows.len())?, count(columns.len())?);
        let starts: Vec<_> = starts.iter().map(|&start| count(start)).collect::<Option<_>>()?;
        let indices: Vec<_> = indices.iter().map(|&row| row as HighsInt).collect();
        let [column_lowers, column_uppers] = ends(columns);
        let [row_lowers, row_uppers] = ends(rows);
        let is_sound = costs.iter().chain(entries).all(|number| number.is_finite())
            && rows.iter().chain(columns).all(|bounds| bounds.lower <= bounds.upper);
        if !is_sound || costs.len() != columns.len() || starts.len() != columns.len() + 1 {
            return None;
        }
        // SAFETY: there is a cost, a start and two bounds for each column, and two bounds for each row. The starts rise to
        // the number of entries, each of which has an index. HiGHS copies the arrays, and checks the indices.
        succeeded(unsafe {
            sys::Highs_passLp(
                self.pointer,
                width,
                height,
                count(entries.len())?,
                sys::kHighsMatrixFormatColwise,
                sys::kHighsObjSenseMaximize,
                0.0,
                costs.as_ptr(),
                column_lowers.as_ptr(),
                column_uppers.as_ptr(),
                row_lowers.as_ptr(),
                row_uppers.as_ptr(),
                starts.as_ptr(),
                indices.as_ptr(),
                entries.as_ptr(),
            )
        })?;
        let column_codes: Vec<_> = (0..columns.len()).map(|column| code(start.columns[column])).collect();
        let row_codes: Vec<_> = (0..rows.len()).map(|row| code(start.rows[row])).collect();
        // SAFETY: the arrays have the program's sizes. A basis that HiGHS refuses leaves it to start afresh. `stop`
        // outlives the instance, and `interrupt` only reads it.
        unsafe {
            sys::Highs_setBasis(self.pointer, column_codes.as_ptr(), row_codes.as_ptr());
            sys::Highs_setCallback(self.pointer, Some(interrupt), std::ptr::from_ref(self.stop).cast_mut().cast());
            sys::Highs_startCallback(self.pointer, sys::kHighsCallbackSimplexInterrupt);
        }
        Some(())
    }

    /// The ending has the basis `start` if HiGHS leaves none.
    fn run(&mut self, start: &Basis) -> Ending {
        // SAFETY: the instance is valid.
        let status = unsafe {
            sys::Highs_run(self.pointer);
            sys::Highs_getModelStatus(self.pointer)
        };
        let basis = self.basis();
        let status = match status {
            sys::kHighsModelStatusOptimal if basis.is_some() => Status::Optimal,
            sys::kHighsModelStatusInfeasible => Status::Infeasible,
            sys::kHighsModelStatusUnbounded | sys::kHighsModelStatusUnboundedOrInfeasible => Status::Unbounded,
            _ => Status::Failed,
        };
        let mut point = vec![0.0; self.floats.columns.len()];
        let mut duals = vec![0.0; self.floats.rows.len()];
        if status == Status::Optimal {
            // SAFETY: HiGHS writes a value for each column and a dual for each row, and skips the null arrays.
            unsafe {
                sys::Highs_getSolution(self.pointer, point.as_mut_ptr(), null_mut(), null_mut(), duals.as_mut_ptr())
            };
            // HiGHS's duals are for a unit added to the bound.
            duals.iter_mut().for_each(|dual| *dual = -*dual);
        }
        Ending { status, basis: basis.unwrap_or_else(|| start.clone()), point, duals }
    }

    fn basis(&self) -> Option<Basis> {
        if self.info(c"basis_validity") != sys::kHighsBasisValidityValid {
            return None;
        }
        let mut columns = vec![0; self.floats.columns.len()];
        let mut rows = vec![0; self.floats.rows.len()];
        // SAFETY: the basis is valid, so HiGHS writes one status for each column and row, and the arrays have those sizes.
        unsafe { sys::Highs_getBasis(self.pointer, columns.as_mut_ptr(), rows.as_mut_ptr()) };
        Some(Basis { columns: places(&columns, &self.floats.columns), rows: places(&rows, &self.floats.rows) })
    }
}

impl Drop for Highs<'_> {
    fn drop(&mut self) {
        // SAFETY: the instance is valid, and is not used again.
        unsafe { sys::Highs_destroy(self.pointer) }
    }
}

fn succeeded(status: HighsInt) -> Option<()> {
    (status != sys::kHighsStatusError).then_some(())
}

/// The lower bounds and the upper bounds.
fn ends(bounds: &[Bounds]) -> [Vec<f64>; 2] {
    let kept = |end: f64| if end.is_finite() { end.clamp(-LARGEST, LARGEST) } else { end };
    [bounds.iter().map(|bounds| kept(bounds.lower)).collect(), bounds.iter().map(|bounds| kept(bounds.upper)).collect()]
}

fn code(place: Place) -> HighsInt {
    match place {
        Place::Lower => sys::kHighsBasisStatusLower,
        Place::Upper => sys::kHighsBasisStatusUpper,
        Place::Basic => sys::kHighsBasisStatusBasic,
    }
}

fn places(codes: &[HighsInt], bounds: &[Bounds]) -> Vec<Place> {
    let place = |(&code, bounds): (_, &Bounds)| match code {
        sys::kHighsBasisStatusBasic => Place::Basic,
        sys::kHighsBasisStatusUpper if bounds.upper.is_finite() => Place::Upper,
        _ => Place::Lower,
    };
    codes.iter().zip(bounds).map(place).collect()
}

/// Called by HiGHS at every simplex iteration.
unsafe extern "C" fn interrupt(
    _kind: c_int,
    _message: *const c_char,
    _state: *const sys::HighsCallbackDataOut,
    reply: *mut sys::HighsCallbackDataIn,
    stop: *mut c_void,
) {
    // SAFETY: `stop` is the reference that `load` registered, and `reply` is null or HiGHS's own for this call.
    let (stop, reply) = unsafe { (&*stop.cast::<Stop>(), reply.as_mut()) };
    if let Some(reply) = reply {
        // A panic in the caller's condition must not unwind through C++.
        reply.user_interrupt = catch_unwind(AssertUnwindSafe(|| stop.is_due())).unwrap_or(true).into();
    }
}
