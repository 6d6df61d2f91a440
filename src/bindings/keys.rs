//! The keys of users' objects.

use wasm_bindgen::prelude::*;

use super::arguments::{Props, checked, is_absent, items, text, texts};
use super::reply;
use crate::host;
use crate::keys::{OptionKey, OwnersNames, judge};

/// Warns if a key of an object is likely to be a mistake. `kind` is a `Keys`, and `owners_names` an `OwnersNames` or undefined.
#[wasm_bindgen]
pub fn keys_judge(kind: u32, object: JsValue, name: &str, owners_names: JsValue) {
    reply(|| {
        let given = Props::if_object(&owners_names);
        let inner = |pair| (text("an option", &host::item(&pair, 0)), texts("a name", &host::item(&pair, 1)));
        let owners = OwnersNames {
            keys: texts("a name", &given.get("keys")),
            inner: items(&given.get("inner")).map(inner).collect(),
        };
        let value_at =
            |path: &[&str]| path.iter().fold(object.clone(), |outer, key| Props::if_object(&outer).named(key));
        let is_flag = value_at(&[name]).as_bool().is_some();
        judge(kind.into(), &owners, &OptionKey { name, is_flag, has: &|path| !is_absent(&value_at(path)) });
        checked()
    });
}
