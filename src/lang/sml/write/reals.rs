//! Reals as text, in the Basis's three formats.

pub const USUAL_DIGITS: usize = 12;
pub const USUAL_DECIMALS: usize = 6;

/// The text that `Real.toString` gives.
pub fn rounded(real: f64) -> String {
    general(real, USUAL_DIGITS)
}

/// An expression for exactly this real.
pub fn exact(real: f64) -> String {
    match real {
        f64::INFINITY => "Real.posInf".into(),
        f64::NEG_INFINITY => "Real.negInf".into(),
        _ if real.is_nan() => "(0.0 / 0.0)".into(),
        _ => respelt(real, format!("{real:?}")),
    }
}

pub fn fixed(real: f64, decimals: usize) -> String {
    respelt(real, format!("{real:.decimals$}"))
}

pub fn scientific(real: f64, decimals: usize) -> String {
    respelt(real, format!("{real:.decimals$e}"))
}

/// The text with at most `digits` significant digits. Only large or small reals get an exponent.
pub fn general(real: f64, digits: usize) -> String {
    const LEAST_FIXED: i32 = -4;
    let scientific = format!("{real:.*e}", digits - 1);
    let (mantissa, exponent) = scientific.split_once('e').unwrap_or((&scientific, "0"));
    let exponent: i32 = exponent.parse().unwrap_or(0);
    let trimmed = |text: &str| match text.contains('.') {
        true => text.trim_end_matches('0').trim_end_matches('.').to_string(),
        false => text.into(),
    };
    if !(LEAST_FIXED..digits as i32).contains(&exponent) {
        let sign = if exponent < 0 { "-" } else { "" };
        return respelt(real, format!("{}e{sign}{:02}", trimmed(mantissa), exponent.abs()));
    }
    let decimals = (digits as i32 - 1 - exponent) as usize;
    let text = trimmed(&format!("{real:.decimals$}"));
    respelt(real, if text.contains('.') { text } else { text + ".0" })
}

fn respelt(real: f64, text: String) -> String {
    match real {
        f64::INFINITY => "inf".into(),
        f64::NEG_INFINITY => "~inf".into(),
        _ if real.is_nan() => "nan".into(),
        _ => text.replace('-', "~").replace('e', "E"),
    }
}
