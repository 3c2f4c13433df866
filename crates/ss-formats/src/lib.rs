//! The files of Subset Sum and its relatives: bytes in, exact problems and notes out.
//!
//! It opens no file, prints nothing and starts no thread. A [`Message`] names a [`Setting`], which
//! each front end spells in its own way: as a flag, a keyword or a control.
//!
//! ```
//! use ss_formats::input::Bytes;
//! use ss_formats::input::amounts::{Amounts, Options};
//!
//! let read = |text: &str| Amounts::read(Bytes::new("a.csv", text.as_bytes())?, &Options::default());
//!
//! let amounts = read("Invoice;Amount\nA-1;1.200,00\nA-2;(45,50)\n")?;
//! assert_eq!(amounts.column.values, [120_000.into(), (-4_550).into()]);
//! assert_eq!(amounts.names.describe(1), "A-2 (row 3)");
//!
//! let error = read("Invoice;Net;Gross\nA-1;1.00;1.19\n").unwrap_err();
//! let text = error.message().spelled(|setting| format!("{}=", setting.name()));
//! assert!(text.ends_with("choose one with column="));
//! # Ok::<(), ss_formats::input::InputError>(())
//! ```
//!
//! In reading order:
//!
//! | Module | Holds |
//! |---|---|
//! | `setting`, `message` | What a user can set, and the text that refers to it |
//! | [`units`] | Times, sizes and counts as people read them |
//! | [`input`] | A reader for each kind of file, and the problems that they give |
//! | [`result`] | How a search ended, as JSON, CSV and text |
//! | [`verify`] | The check of a saved result against its input |

pub mod input;
mod message;
pub mod result;
mod setting;
pub mod units;
pub mod verify;

pub use message::Message;
pub use setting::{Choice, Named, Setting};
