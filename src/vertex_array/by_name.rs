//! An array's settings as another program reads them, wherever that has its inputs.

use std::rc::Rc;

use super::Setting;
use super::settings::{Entry, Settings};
use crate::buffer::Buffers;
use crate::data::{Accessor, synonyms};
use crate::program::{Interface, Key};

impl Settings {
    /// The name that a key stands for. `None` for a location that has no name.
    fn name_of(&self, key: &Key) -> Option<Rc<str>> {
        match (key, self.interface.find(key)) {
            (Key::Name(name), _) => Some(name.clone()),
            (_, Some((input, None))) => Some(input.name.as_str().into()),
            (_, Some((input, Some(column)))) => Some(format!("{}__LOCATION_{column}", input.name).into()),
            (_, None) => None,
        }
    }

    /// The input of a program that a name goes to: its own, or else another library's word for it that is not set.
    fn key_in(&self, program: &Interface, name: Rc<str>) -> Key {
        let is_free = |other: &&str| {
            program.named(other).is_some() && !self.entries.iter().any(|entry| entry.key.is_named(other))
        };
        let synonym = program.named(&name).is_none().then(|| synonyms(&name).into_iter().find(is_free)).flatten();
        Key::Name(synonym.map_or(name, Rc::from))
    }

    pub fn by_name_for(&self, program: &Interface, buffers: &Buffers) -> Self {
        let moved = |entry: &Rc<Entry>| {
            let mut moved = Entry { key: self.key_in(program, self.name_of(&entry.key)?), ..Entry::clone(entry) };
            // What the array's own shader has said of a buffer's numbers holds for every other.
            if let (Setting::Buffer(_, given), Some(ty), Ok((_, said))) =
                (&mut moved.setting, self.interface.type_of(&entry.key), entry.view(buffers))
            {
                let is_packed = said.ty.is_some_and(|ty| ty.is_packed());
                let implied = Accessor {
                    ty: Some(ty.base.storage()),
                    size: (!is_packed).then_some(ty.components()),
                    ..Accessor::default()
                };
                *given = implied.merged(&said);
            }
            Some(Rc::new(moved))
        };
        Self {
            interface: Rc::new(program.clone()),
            entries: self.entries.iter().filter_map(moved).collect(),
            ..self.clone()
        }
    }
}
