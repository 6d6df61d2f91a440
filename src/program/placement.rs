//! What a model does with a value that it is given: which input it feeds, and whether as a buffer or a constant.

use super::{Interface, Key};
use crate::format::Type;
use crate::gl::{Base, Glsl};
use crate::layout::{Description, MAX_COMPONENTS, synonyms, warn_of_raw_colors};
use crate::protocol::GivenAs;

pub struct Offer<'a> {
    pub key: Key,
    pub given_as: GivenAs,
    /// `None` for a buffer, and for null.
    pub data: Option<Description>,
    /// The name that the value itself asks for, as twgl's `attrib` does.
    pub own_name: Option<String>,
    /// Whether it is one of a table's columns, of which the shader may use only some.
    pub is_column: bool,
    /// Whether something else is set under a name, which a synonym must then leave alone.
    pub is_taken: &'a dyn Fn(&str) -> bool,
}

#[derive(Debug, PartialEq)]
pub struct Placement {
    pub key: Key,
    pub is_indices: bool,
    /// Whether it needs a buffer made for it.
    pub upload: bool,
    /// What to store numbers of no type in: that of an integer input, so that they can feed it.
    pub ty: Option<Type>,
    /// Whether the shader's inputs were not known, as on a lost context.
    pub provisional: bool,
    /// Whether it is a column that is to be left out.
    pub is_skipped: bool,
}

impl Offer<'_> {
    pub fn place(&self, interface: &Interface, is_linked: bool) -> Placement {
        let key = self.renamed(interface).map_or_else(|| self.key.clone(), |name| Key::Name(name.into()));
        let ty = interface.type_of(&key);
        let is_indices = self.given_as == GivenAs::Indices || ty.is_none() && key.is_named("indices");
        let is_skipped = self.is_column && is_linked && ty.is_none();
        if let (Key::Name(given), Some(data), Some(Glsl { base: Base::Float, .. })) = (&self.key, &self.data, ty) {
            warn_of_raw_colors(given, data.said.ty.unwrap_or(data.held_as), data.said.normalized);
        }
        let components = ty.map_or(MAX_COMPONENTS, Glsl::components);
        let upload = self.data.is_some_and(|data| is_indices || !data.role().is_constant(data.numbers(), components));
        let untyped = upload && self.data.is_some_and(|data| data.is_untyped());
        let ty = ty.map(|ty| ty.base.storage()).filter(|&ty| untyped && ty != Type::F32);
        Placement { key, is_indices, upload, ty, provisional: !is_linked, is_skipped }
    }

    fn renamed<'a>(&'a self, interface: &'a Interface) -> Option<&'a str> {
        let Key::Name(name) = &self.key else { return None };
        let has = |name: &str| interface.named(name).is_some();
        match self.given_as {
            // An index buffer is the element buffer under any key but an input's.
            GivenAs::Indices => has(name).then_some("(indices)"),
            _ if has(name) => None,
            GivenAs::Attribute => self.own_name.as_deref().filter(|own| has(own)),
            GivenAs::GeometryAttribute => {
                let names = synonyms(name);
                // luma.gl renames glTF's attributes whatever the shader has.
                let lumas = names.get(1).copied().filter(|_| names[0] == &**name);
                if lumas.is_some_and(has) {
                    return lumas;
                }
                // three.js puts the names that it does not know in lower case.
                let fits = |input: &&str| names.contains(input) || input.eq_ignore_ascii_case(name);
                let mut inputs = interface.inputs.iter().map(|input| input.name.as_str());
                inputs.find(|input| fits(input) && !(self.is_taken)(input)).or(lumas)
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::program::Input;

    fn place(inputs: &[&str], name: &str, given_as: GivenAs, numbers: u32) -> Placement {
        let input = |(location, name): (u32, &&str)| Input {
            name: (*name).into(),
            location,
            ty: Some(Glsl::vector(Base::Int, 2)),
        };
        let data = Description::of_numbers(Type::F64, numbers);
        let is_taken = &|name: &str| name == "color";
        let offer = Offer {
            key: Key::Name(name.into()),
            given_as,
            data: Some(data),
            own_name: None,
            is_column: false,
            is_taken,
        };
        offer.place(&Interface { inputs: (0..).zip(inputs).map(input).collect(), ..Interface::default() }, true)
    }

    #[test]
    fn a_geometry_feeds_the_name_that_the_shader_has() {
        for (inputs, given, placed) in [
            (&["POSITION", "positions"][..], "POSITION", "POSITION"),
            (&["position", "positions"], "POSITION", "positions"),
            (&["position"], "POSITION", "position"),
            (&["POSITION"], "position", "POSITION"),
            (&["_batchid"], "_BATCHID", "_batchid"),
            (&["color"], "COLOR_0", "colors"),
        ] {
            assert_eq!(place(inputs, given, GivenAs::GeometryAttribute, 4).key, Key::Name(placed.into()));
        }
        assert_eq!(place(&["position"], "POSITION", GivenAs::Attribute, 4).key, Key::Name("POSITION".into()));
    }

    #[test]
    fn plain_numbers_longer_than_their_input_are_uploaded_in_its_type() {
        let placed = [2, 4].map(|numbers| place(&["cell"], "cell", GivenAs::Attribute, numbers));
        assert_eq!(placed.map(|placed| (placed.upload, placed.ty)), [(false, None), (true, Some(Type::I32))]);
    }

    #[test]
    fn indices_are_told_from_an_input_of_that_name() {
        assert!(place(&[], "indices", GivenAs::Attribute, 3).is_indices);
        assert!(!place(&["indices"], "indices", GivenAs::Attribute, 4).is_indices);
        assert_ne!(place(&["indices"], "indices", GivenAs::Indices, 3).key, Key::Name("indices".into()));
    }
}
