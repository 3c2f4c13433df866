//! Currency signs and codes, which may stand before or after an amount.

use std::collections::HashMap;
use std::sync::LazyLock;

/// The codes of ISO 4217, with some that were withdrawn lately. Any three capitals would not do:
/// `INV0042` is no amount.
const CODES: &str = "AED AFN ALL AMD ANG AOA ARS AUD AWG AZN BAM BBD BDT BGN BHD BIF BMD BND BOB \
    BRL BSD BTC BTN BWP BYN BZD CAD CDF CHF CLP CNH CNY COP CRC CUP CVE CZK DJF DKK DOP DZD EGP ERN \
    ETB ETH EUR FJD FKP GBP GEL GHS GIP GMD GNF GTQ GYD HKD HNL HRK HTG HUF IDR ILS INR IQD IRR ISK \
    JMD JOD JPY KES KGS KHR KMF KPW KRW KWD KYD KZT LAK LBP LKR LRD LSL LYD MAD MDL MGA MKD MMK MNT \
    MOP MRU MUR MVR MWK MXN MYR MZN NAD NGN NIO NOK NPR NZD OMR PAB PEN PGK PHP PKR PLN PYG QAR RMB \
    RON RSD RUB RWF SAR SBD SCR SDG SEK SGD SHP SLE SOS SRD SSP STN SYP SZL THB TJS TMT TND TOP TRY \
    TTD TWD TZS UAH UGX USD UYU UZS VES VND VUV WST XAF XCD XCG XOF XPF YER ZAR ZMW ZWG";

/// Signs and local abbreviations in lower case, each with the codes that it may stand for.
#[rustfmt::skip]
const SIGNS: &[(&str, &str)] = &[
    ("$", "USD CAD AUD NZD SGD HKD TWD MXN ARS CLP COP UYU DOP JMD TTD BSD BBD BZD FJD NAD XCD BRL"),
    ("us$", "USD"), ("ca$", "CAD"), ("c$", "CAD NIO"), ("a$", "AUD"), ("au$", "AUD"), ("nz$", "NZD"),
    ("s$", "SGD"), ("hk$", "HKD"), ("nt$", "TWD"), ("mx$", "MXN"), ("r$", "BRL"), ("rd$", "DOP"),
    ("$us", "USD"), ("$ us", "USD"), ("$ca", "CAD"), ("$ ca", "CAD"), ("＄", "USD"),
    ("€", "EUR"), ("euro", "EUR"), ("euros", "EUR"), ("£", "GBP EGP GIP"), ("e£", "EGP"),
    ("¥", "JPY CNY RMB"), ("￥", "JPY CNY RMB"), ("jp¥", "JPY"), ("cn¥", "CNY RMB"), ("円", "JPY"),
    ("元", "CNY RMB TWD"), ("₩", "KRW"), ("￦", "KRW"), ("원", "KRW"),
    ("₹", "INR"), ("rs", "INR PKR LKR NPR MUR"), ("₨", "INR PKR LKR NPR MUR"), ("৳", "BDT"),
    ("kr", "SEK NOK DKK ISK"), ("fr", "CHF"), ("sfr", "CHF"), ("zł", "PLN"), ("kč", "CZK"),
    ("ft", "HUF"), ("lei", "RON MDL"), ("лв", "BGN"), ("kn", "HRK"), ("дин", "RSD"),
    ("₽", "RUB"), ("руб", "RUB BYN"), ("р", "RUB BYN"), ("₴", "UAH"), ("грн", "UAH"), ("₸", "KZT"),
    ("₺", "TRY"), ("tl", "TRY"), ("₪", "ILS"), ("₼", "AZN"), ("₾", "GEL"), ("֏", "AMD"),
    ("₫", "VND"), ("đ", "VND"), ("฿", "THB"), ("₱", "PHP"), ("rm", "MYR"), ("rp", "IDR"),
    ("₭", "LAK"), ("₮", "MNT"), ("៛", "KHR"), ("r", "ZAR"), ("₦", "NGN"), ("₵", "GHS"), ("gh₵", "GHS"),
    ("ksh", "KES"), ("fcfa", "XAF XOF"), ("cfa", "XAF XOF"), ("s/", "PEN"), ("₡", "CRC"), ("₲", "PYG"),
    ("﷼", "IRR SAR YER OMR QAR"), ("ر.س", "SAR"), ("د.إ", "AED"), ("ج.م", "EGP"), ("د.ك", "KWD"),
    ("₿", "BTC"),
    // In lower case, other codes are words: "top 10", "all 5".
    ("eur", "EUR"), ("usd", "USD"), ("gbp", "GBP"), ("chf", "CHF"),
];

/// Every sign and code as it is usually written, with the codes that it may stand for.
static KNOWN: LazyLock<HashMap<&str, &str>> = LazyLock::new(|| {
    CODES.split(' ').map(|code| (code, code)).chain(SIGNS.iter().copied()).collect()
});

/// The codes that a sign or code may stand for; `None` if it is no currency.
fn codes(sign: &str) -> Option<&'static str> {
    let sign = sign.strip_suffix('.').unwrap_or(sign);
    let in_lower_case = || KNOWN.get(&*sign.to_lowercase().replace(char::is_whitespace, " "));
    KNOWN.get(sign).or_else(in_lower_case).copied()
}

pub(crate) fn is_currency(sign: &str) -> bool {
    codes(sign).is_some()
}

/// Whether two signs or codes can mean the same currency, as `$` and `USD` can.
pub(crate) fn same_currency(a: &str, b: &str) -> bool {
    a == b || codes(a).zip(codes(b)).is_some_and(|(a, b)| a.split(' ').any(|code| b.contains(code)))
}
