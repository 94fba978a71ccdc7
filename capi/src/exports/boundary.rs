//! Checks on what comes in from C, and keeps panics from reaching it.

use std::cell::RefCell;
use std::ffi::{CStr, CString, c_char};

use cdt_planner::navigator::threads::contain;

use crate::error::{CdtStatus, Result, internal, invalid, status_of};

thread_local! {
    static LAST_ERROR: RefCell<CString> = RefCell::default();
}

/// Runs the body of a C function.
pub(super) fn guard(work: impl FnOnce() -> Result<()>) -> CdtStatus {
    let Err(error) = contain(work).unwrap_or_else(|panic| Err(internal(panic))) else {
        return CdtStatus::Ok;
    };
    // A thread that is ending has no place for the words.
    _ = LAST_ERROR.try_with(|last| last.replace(c_string(&error.message)));
    status_of(&error)
}

pub(super) fn last_error() -> *const c_char {
    let found = LAST_ERROR.try_with(|last| last.borrow().as_ptr());
    found.unwrap_or(c"".as_ptr())
}

pub(super) fn c_string(text: &str) -> CString {
    CString::new(text.replace('\0', "\\0")).unwrap_or_default()
}

fn check<T>(pointer: *const T, name: &str) -> Result<()> {
    if pointer.is_null() {
        return Err(invalid(format!("{name} is null")));
    }
    if !pointer.is_aligned() {
        return Err(invalid(format!("{name} is not aligned")));
    }
    Ok(())
}

pub(super) unsafe fn borrow<'a, T>(pointer: *const T, name: &str) -> Result<&'a T> {
    check(pointer, name)?;
    Ok(unsafe { &*pointer })
}

/// An empty array may be null.
pub(super) unsafe fn array<'a, T>(first: *const T, count: usize, name: &str) -> Result<&'a [T]> {
    if count == 0 {
        return Ok(&[]);
    }
    check(first, name)?;
    let bytes = std::alloc::Layout::array::<T>(count).ok();
    if bytes.is_none_or(|bytes| first.addr().checked_add(bytes.size()).is_none()) {
        return Err(invalid(format!("{name} cannot have {count} items")));
    }
    Ok(unsafe { std::slice::from_raw_parts(first, count) })
}

pub(super) unsafe fn text<'a>(first: *const c_char, name: &str) -> Result<&'a str> {
    check(first, name)?;
    let text = unsafe { CStr::from_ptr(first) }.to_str();
    text.map_err(|_| invalid(format!("{name} is not UTF-8")))
}

pub(super) unsafe fn fill<T>(place: *mut T, value: T, name: &str) -> Result<()> {
    check(place, name)?;
    unsafe { place.write(value) };
    Ok(())
}

/// What C sees, followed by the memory that its pointers lead into.
#[repr(C)]
struct Handed<View, Store> {
    view: View,
    store: Store,
}

/// Runs a C function that makes something. After a failure `*place` is null.
pub(super) unsafe fn hand_out<View, Store>(
    place: *mut *mut View,
    name: &str,
    make: impl FnOnce() -> Result<(View, Store)>,
) -> CdtStatus {
    guard(|| {
        unsafe { fill(place, std::ptr::null_mut(), name) }?;
        let (view, store) = make()?;
        let handed = Box::into_raw(Box::new(Handed { view, store }));
        unsafe { fill(place, handed.cast(), name) }
    })
}

/// Frees what [`hand_out`] has made with the same `Store`.
pub(super) unsafe fn take_back<View, Store>(view: *mut View) {
    if check(view, "").is_ok() {
        _ = contain(|| drop(unsafe { Box::from_raw(view.cast::<Handed<View, Store>>()) }));
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_panic_becomes_a_status_and_a_message() {
        assert_eq!(guard(|| panic!("on\0purpose")), CdtStatus::InternalError);
        let message = unsafe { CStr::from_ptr(last_error()) };
        assert_eq!(message, c"internal error: on\\0purpose");
    }
}
