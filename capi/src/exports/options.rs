//! Listing and setting options.

use std::ffi::{CString, c_char};
use std::sync::LazyLock;

use cdt_planner::navigator::options::{Front, Rule, Spec};
use cdt_planner::navigator::session::offered_options;
use cdt_planner::navigator::threads::contain;

use super::boundary::{array, c_string, fill, guard, text};
use super::handle::{CdtNavigator, with};
use crate::error::{CdtStatus, Result, invalid};

/// The type of an option's values.
#[derive(Clone, Copy, Debug)]
#[repr(C)]
#[allow(missing_docs)]
pub enum CdtKind {
    Flag,
    Integer,
    Real,
    Text,
}

/// An option. Its texts last as long as the program.
#[derive(Debug)]
#[repr(C)]
pub struct CdtOption {
    /// As in the reference.
    pub name: *const c_char,
    /// One line for users.
    pub meaning: *const c_char,
    /// Completes "must be".
    pub constraint: *const c_char,
    /// As a user would type it.
    pub default_value: *const c_char,
    /// The type of its values.
    pub kind: CdtKind,
    /// The least value of a number.
    pub min: f64,
    /// The greatest value of a number.
    pub max: f64,
}

/// A value for an option.
#[derive(Debug)]
#[repr(C)]
pub struct CdtSetting {
    /// The option's.
    pub name: *const c_char,
    /// As a user would type it: "0.3", "true", "reeds_shepp".
    pub value: *const c_char,
}

static OFFERS: LazyLock<Vec<(Spec, [CString; 4])>> = LazyLock::new(|| {
    let with_texts = |spec: Spec| {
        let default = spec.robot_default(Front::Plugin);
        (
            spec,
            [spec.name, spec.meaning, &spec.rule.constraint(), default].map(c_string),
        )
    };
    offered_options().map(with_texts).collect()
});

/// How many options there are.
#[unsafe(no_mangle)]
pub extern "C" fn cdt_option_count() -> usize {
    contain(|| OFFERS.len()).unwrap_or(0)
}

/// Describes the option at an index under `cdt_option_count()`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn cdt_option_at(index: usize, option: *mut CdtOption) -> CdtStatus {
    guard(|| {
        let offer = OFFERS.get(index);
        let (spec, texts) = offer.ok_or_else(|| invalid(format!("there is no option {index}")))?;
        let (kind, min, max) = match spec.rule {
            Rule::Flag => (CdtKind::Flag, 0.0, 0.0),
            Rule::Integer { min, max } => (CdtKind::Integer, min as f64, max as f64),
            Rule::Real { min, max } => (CdtKind::Real, min, max),
            Rule::Choice(_) | Rule::Text { .. } => (CdtKind::Text, 0.0, 0.0),
        };
        let [name, meaning, constraint, default_value] = texts.each_ref().map(|text| text.as_ptr());
        let described = CdtOption {
            name,
            meaning,
            constraint,
            default_value,
            kind,
            min,
            max,
        };
        unsafe { fill(option, described, "option") }
    })
}

/// Sets all of these options, or none. It returns once the roadmap follows them.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn cdt_set_options(
    navigator: *mut CdtNavigator,
    settings: *const CdtSetting,
    count: usize,
) -> CdtStatus {
    guard(|| unsafe {
        let settings = pairs(settings, count)?;
        with(navigator, |navigator| {
            navigator.session.set_options(&settings).map_err(invalid)
        })
    })
}

/// Checks the options as `cdt_set_options` does, but builds nothing and changes nothing.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn cdt_check_options(
    navigator: *const CdtNavigator,
    settings: *const CdtSetting,
    count: usize,
) -> CdtStatus {
    guard(|| unsafe {
        let settings = pairs(settings, count)?;
        with(navigator, |navigator| {
            navigator.session.check_options(&settings).map_err(invalid)
        })
    })
}

unsafe fn pairs<'a>(settings: *const CdtSetting, count: usize) -> Result<Vec<(&'a str, &'a str)>> {
    let pair = |setting: &CdtSetting| unsafe {
        let name = text(setting.name, "an option's name")?;
        Ok((name, text(setting.value, "an option's value")?))
    };
    let settings = unsafe { array(settings, count, "settings") }?;
    settings.iter().map(pair).collect()
}
