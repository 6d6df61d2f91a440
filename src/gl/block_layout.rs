//! Where the members of a uniform block lie, as its program reports.

/// A member that is no struct. Each of a struct's members is one.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Member {
    /// Without the block's name. An array's ends in `[0]`.
    pub name: String,
    pub place: Place,
}

/// Offsets and strides are in bytes.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Place {
    pub ty: u32,
    /// The array length, and 1 if it is no array.
    pub elements: u32,
    pub offset: u32,
    pub array_stride: u32,
    pub matrix_stride: u32,
    pub is_row_major: bool,
}

#[derive(Debug, Default)]
pub struct BlockLayout {
    /// That of one in an array of blocks ends in its element.
    pub name: String,
    pub byte_length: u32,
    pub members: Vec<Member>,
}

impl BlockLayout {
    /// Its name without any element.
    pub fn stem(&self) -> &str {
        let end = self.name.bytes().position(|byte| byte == b'[');
        end.and_then(|end| self.name.get(..end)).unwrap_or(&self.name)
    }

    /// The first of its members that `other` does not hold in the same place. One may have another name there.
    pub fn first_unlike(&self, other: &Self) -> Option<&Member> {
        self.members.iter().find(|own| match other.members.iter().find(|member| member.name == own.name) {
            Some(member) => member.place != own.place,
            None => other.members.iter().all(|member| member.place != own.place),
        })
    }
}
