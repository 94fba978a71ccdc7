//! A navigator's life, and what it has to say.

use std::cell::RefCell;
use std::ffi::{CString, c_char};
use std::sync::Mutex;

use cdt_planner::navigator::threads::lock;

use super::boundary::{borrow, c_string, guard, hand_out, last_error, take_back};
use crate::error::{CdtStatus, Result};
use crate::navigator::Navigator;

/// One robot's planner: its options, its map and the routes that it has given.
pub struct CdtNavigator(Mutex<Navigator>);

/// Runs `work` when it is this thread's turn.
pub(super) unsafe fn with<T>(
    navigator: *const CdtNavigator,
    work: impl FnOnce(&mut Navigator) -> Result<T>,
) -> Result<T> {
    work(&mut lock(&unsafe { borrow(navigator, "navigator") }?.0))
}

/// Why this thread's latest failed call failed. The text lasts until its next one.
#[unsafe(no_mangle)]
pub extern "C" fn cdt_last_error() -> *const c_char {
    last_error()
}

/// Makes a navigator with the default options and no map. Free it with `cdt_navigator_free`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn cdt_navigator_new(navigator: *mut *mut CdtNavigator) -> CdtStatus {
    let make = || Ok((CdtNavigator(Mutex::new(Navigator::new()?)), ()));
    unsafe { hand_out(navigator, "navigator", make) }
}

/// Frees a navigator that no other thread is using, once its own threads have ended. Null is fine.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn cdt_navigator_free(navigator: *mut CdtNavigator) {
    unsafe { take_back::<_, ()>(navigator) }
}

/// The oldest warning that has not been taken, such as that time ran short for a path, or null. The
/// text lasts until this thread calls this function again.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn cdt_take_warning(navigator: *mut CdtNavigator) -> *const c_char {
    thread_local! {
        static TAKEN: RefCell<CString> = RefCell::default();
    }
    let mut text = std::ptr::null();
    guard(|| {
        if let Some(warning) =
            unsafe { with(navigator, |navigator| Ok(navigator.session.take_warning())) }?
        {
            TAKEN.set(c_string(&warning));
            text = TAKEN.with_borrow(|taken| taken.as_ptr());
        }
        Ok(())
    });
    text
}
