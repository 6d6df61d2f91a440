//! Judges the keys of the objects that users give, for every public function alike.
//!
//! The TypeScript asks once about each name that it sees in each kind of object. Most unknown names are left alone,
//! since luma.gl's clients pass many, and users spread one object into several calls.

#[cfg(feature = "core")]
mod core;
#[cfg(feature = "pack")]
mod pack;
#[cfg(feature = "pool")]
mod pool;
mod vocabulary;

use self::vocabulary::Vocabulary;
use crate::data::synonyms;
use crate::protocol::Keys;
use crate::spelling::is_slip;

/// The names that the object's owner has, where it has any.
#[derive(Default)]
pub struct OwnersNames {
    /// Those that are keys of this very object, such as a layout's sources.
    pub keys: Vec<String>,
    /// Those that belong in an option: its name, and theirs.
    pub inner: Vec<(String, Vec<String>)>,
}

/// A key of a user's object.
pub struct OptionKey<'a> {
    pub name: &'a str,
    /// Whether its value is true or false.
    pub is_flag: bool,
    /// Whether the object has a value at a path of keys.
    pub has: &'a dyn Fn(&[&str]) -> bool,
}

fn vocabulary_of(kind: Keys) -> Vocabulary {
    let parts: &[fn(Keys) -> Option<Vocabulary>] = &[
        vocabulary::vocabulary_of,
        #[cfg(feature = "core")]
        core::vocabulary_of,
        #[cfg(feature = "pack")]
        pack::vocabulary_of,
        #[cfg(feature = "pool")]
        pool::vocabulary_of,
    ];
    parts.iter().find_map(|part| part(kind)).unwrap_or_default()
}

/// The key that a name is a slip of, or another library's or another class's word for.
fn meant<'a>(vocabulary: &Vocabulary, owners: &'a OwnersNames, name: &str) -> Option<&'a str> {
    let by_word = |is_match: &dyn Fn(&str) -> bool| {
        vocabulary.rows().find(|words| words.iter().any(|word| is_match(word))).map(|words| words[0])
    };
    let own =
        || owners.keys.iter().map(String::as_str).find(|key| is_slip(name, key) && !synonyms(key).contains(&name));
    by_word(&|word| word == name).or_else(|| by_word(&|word| is_slip(name, word))).or_else(own)
}

#[cfg(feature = "core")]
fn is_parameter(key: &OptionKey) -> bool {
    // A pool's `cull` is a matrix, and the options that have it are often given to other draws too.
    crate::draw::parameter_names().any(|name| name == key.name) && (key.name != "cull" || key.is_flag)
}

#[cfg(not(feature = "core"))]
fn is_parameter(_: &OptionKey) -> bool {
    false
}

/// The option that a key belongs in.
fn container<'a>(vocabulary: &Vocabulary, owners: &'a OwnersNames, key: &OptionKey) -> Option<&'a str> {
    if vocabulary.has("parameters") && is_parameter(key) {
        return Some("parameters");
    }
    let holds_it = |(_, names): &&(String, Vec<String>)| names.iter().any(|name| name == key.name);
    owners.inner.iter().find(holds_it).map(|(option, _)| option.as_str())
}

/// What to do about a key, if it is likely to be a mistake.
fn advice(vocabulary: &Vocabulary, owners: &OwnersNames, key: &OptionKey) -> Option<String> {
    let name = key.name;
    if vocabulary.has(name) || vocabulary.harmless.contains(&name) || owners.keys.iter().any(|own| own == name) {
        return None;
    }
    if let Some((_, advice)) = vocabulary.elsewhere.iter().find(|(names, _)| names.contains(&name)) {
        return Some((*advice).into());
    }
    if let Some(option) = container(vocabulary, owners, key).filter(|option| !(key.has)(&[option, name])) {
        return Some(format!("It belongs one level down, as in {option}: {{{name}: …}}."));
    }
    if let Some(meant) = meant(vocabulary, owners, name).filter(|meant| !(key.has)(&[meant])) {
        return Some(format!("Did you mean \"{meant}\"?"));
    }
    let keys: Vec<_> = vocabulary.rows().map(|words| words[0]).collect();
    vocabulary.is_closed.then(|| format!("The keys that it takes are: {}.", keys.join(", ")))
}

pub fn judge(kind: Keys, owners: &OwnersNames, key: &OptionKey) {
    let vocabulary = vocabulary_of(kind);
    if let Some(advice) = advice(&vocabulary, owners, key) {
        warn!(UnknownOption, "\"{}\" is ignored in {}. {advice}", key.name, vocabulary.subject);
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn advice_for(kind: Keys, name: &str) -> Option<String> {
        advice(&vocabulary_of(kind), &OwnersNames::default(), &OptionKey { name, is_flag: false, has: &|_| false })
    }

    #[test]
    fn slips_other_words_and_inner_keys_are_named() {
        for (given, meant) in [
            ("first", "firstIndex"),
            ("instancecount", "instanceCount"),
            ("verticesCount", "vertexCount"),
            ("indexCount", "vertexCount"),
            ("unifroms", "uniforms"),
            ("baseInstance", "firstInstance"),
            ("depthTest", "parameters"),
        ] {
            assert!(advice_for(Keys::Draw, given).is_some_and(|advice| advice.contains(meant)), "{given}");
        }
    }

    #[test]
    fn what_luma_passes_to_a_draw_is_not() {
        for name in ["indexCount", "indexOffset", "elementCount", "logPriority", "id", "context", "attributes", "cull"]
        {
            let key = OptionKey { name, is_flag: false, has: &|path| path == ["vertexCount"] };
            assert_eq!(advice(&vocabulary_of(Keys::Draw), &OwnersNames::default(), &key), None, "{name}");
        }
    }
}
