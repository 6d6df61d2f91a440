//! What a model does with a value that it is given: which input it feeds, and whether as a buffer or a constant.

use super::{Interface, Key};
use crate::data::{Description, MAX_COMPONENTS, synonyms, warn_of_raw_colors};
use crate::format::Type;
use crate::gl::{Base, Glsl};
use crate::protocol::GivenAs;

/// The name that a value goes to, if that is not the one that it was given under. `own_name` is one that the value
/// itself asks for, as twgl's `attrib` does. A synonym leaves alone a name under which something else `is_set`.
pub fn input_name<'a>(
    interface: &'a Interface,
    name: &str,
    given_as: GivenAs,
    own_name: Option<&'a str>,
    is_set: &dyn Fn(&str) -> bool,
) -> Option<&'a str> {
    let has = |name: &str| interface.named(name).is_some();
    match given_as {
        // An index buffer is the element buffer under any key but an input's.
        GivenAs::Indices => has(name).then_some("(indices)"),
        _ if has(name) => None,
        GivenAs::Attribute => own_name.filter(|own| has(own)),
        GivenAs::GeometryAttribute => {
            let names = synonyms(name);
            // luma.gl renames glTF's attributes whatever the shader has.
            let lumas = names.get(1).copied().filter(|_| names[0] == name);
            if lumas.is_some_and(has) {
                return lumas;
            }
            // three.js puts the names that it does not know in lower case.
            let fits = |input: &&str| names.contains(input) || input.eq_ignore_ascii_case(name);
            let mut inputs = interface.inputs.iter().map(|input| input.name.as_str());
            inputs.find(|input| fits(input) && !is_set(input)).or(lumas)
        }
    }
}

pub struct ModelValue {
    /// What it was given under, and what it goes to.
    pub given_key: Key,
    pub key: Key,
    pub given_as: GivenAs,
    /// `None` for a buffer, and for null.
    pub data: Option<Description>,
}

#[derive(Debug, PartialEq)]
pub struct Route {
    pub is_indices: bool,
    /// Whether the shader has an input for it.
    pub is_read: bool,
    /// Whether it needs a buffer made for it.
    pub upload: bool,
    /// What to store numbers of no type in: that of an integer input, so that they can feed it.
    pub ty: Option<Type>,
}

impl ModelValue {
    pub fn route(&self, interface: &Interface) -> Route {
        let input = interface.type_of(&self.key);
        let is_indices = self.given_as == GivenAs::Indices || input.is_none() && self.key.is_named("indices");
        if let (Key::Name(given), Some(data), Some(Glsl { base: Base::Float, .. })) =
            (&self.given_key, &self.data, input)
        {
            warn_of_raw_colors(given, data.said.ty.unwrap_or(data.held_as), data.said.normalized);
        }
        let components = input.map_or(MAX_COMPONENTS, Glsl::components);
        let upload = self.data.is_some_and(|data| is_indices || !data.role().is_constant(data.numbers(), components));
        let untyped = upload && self.data.is_some_and(|data| data.is_untyped());
        let ty = input.map(|input| input.base.storage()).filter(|&ty| untyped && ty != Type::F32);
        Route { is_indices, is_read: input.is_some(), upload, ty }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::fixture::name;
    use crate::program::Input;

    fn shader(inputs: &[&str]) -> Interface {
        let input = |(location, name): (u32, &&str)| Input {
            name: (*name).into(),
            location,
            ty: Some(Glsl::vector(Base::Int, 2)),
        };
        Interface { inputs: (0..).zip(inputs).map(input).collect(), ..Interface::default() }
    }

    fn renamed(inputs: &[&str], name: &str, given_as: GivenAs) -> String {
        input_name(&shader(inputs), name, given_as, None, &|name| name == "color").unwrap_or(name).into()
    }

    fn route(inputs: &[&str], key: &str, len: u32) -> Route {
        let data = Some(Description::of_numbers(Type::F64, len));
        ModelValue { given_key: name(key), key: name(key), given_as: GivenAs::Attribute, data }.route(&shader(inputs))
    }

    #[test]
    fn a_geometry_feeds_the_name_that_the_shader_has() {
        for (inputs, given, fed) in [
            (&["POSITION", "positions"][..], "POSITION", "POSITION"),
            (&["position", "positions"], "POSITION", "positions"),
            (&["position"], "POSITION", "position"),
            (&["POSITION"], "position", "POSITION"),
            (&["_batchid"], "_BATCHID", "_batchid"),
            (&["color"], "COLOR_0", "colors"),
        ] {
            assert_eq!(renamed(inputs, given, GivenAs::GeometryAttribute), fed);
        }
        assert_eq!(renamed(&["position"], "POSITION", GivenAs::Attribute), "POSITION");
    }

    #[test]
    fn plain_numbers_longer_than_their_input_are_uploaded_in_its_type() {
        let routes = [2, 4].map(|numbers| route(&["cell"], "cell", numbers));
        assert_eq!(routes.map(|route| (route.upload, route.ty)), [(false, None), (true, Some(Type::I32))]);
    }

    #[test]
    fn indices_are_told_from_an_input_of_that_name() {
        assert!(route(&[], "indices", 3).is_indices);
        assert!(!route(&["indices"], "indices", 4).is_indices);
        assert_ne!(renamed(&["indices"], "indices", GivenAs::Indices), "indices");
    }
}
