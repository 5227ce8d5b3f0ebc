//! The roles that an array can have, and a struct that holds one value for each.

use std::ops::{Index, IndexMut};

/// What an array of a file stands for: a coordinate, the field u, or its velocity v.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, strum::EnumString, strum::IntoStaticStr)]
#[strum(serialize_all = "lowercase")]
pub enum Role {
    X,
    Y,
    Z,
    U,
    V,
}

impl Role {
    pub const ALL: [Self; 5] = [Self::X, Self::Y, Self::Z, Self::U, Self::V];
    pub(super) const AXES: [Self; 3] = [Self::X, Self::Y, Self::Z];

    pub(super) fn from_name(name: &str) -> Option<Self> {
        name.parse().ok()
    }

    pub fn name(self) -> &'static str {
        self.into()
    }

    pub(super) fn is_an_axis(self) -> bool {
        Self::AXES.contains(&self)
    }

    /// Returns the coordinate that must be given for this one to be: x for y, and y for z.
    pub fn previous_axis(self) -> Option<Self> {
        match self {
            Self::Y => Some(Self::X),
            Self::Z => Some(Self::Y),
            Self::X | Self::U | Self::V => None,
        }
    }
}

/// One value for each [`Role`], by which it can be indexed.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct PerRole<T> {
    pub x: T,
    pub y: T,
    pub z: T,
    pub u: T,
    pub v: T,
}

impl<T> PerRole<T> {
    pub fn map<U>(self, convert: impl Fn(T) -> U) -> PerRole<U> {
        PerRole {
            x: convert(self.x),
            y: convert(self.y),
            z: convert(self.z),
            u: convert(self.u),
            v: convert(self.v),
        }
    }
}

impl<T> PerRole<Option<T>> {
    /// Returns the values that are present, in the order of [`Role::ALL`].
    pub(super) fn values(&self) -> impl Iterator<Item = &T> {
        Role::ALL.into_iter().filter_map(|role| self[role].as_ref())
    }

    /// Returns the values that are present for the coordinates.
    pub(super) fn axes(&self) -> impl Iterator<Item = &T> {
        Role::AXES
            .into_iter()
            .filter_map(|axis| self[axis].as_ref())
    }

    /// Returns the names of the roles that have a value.
    pub fn names(&self) -> Vec<&'static str> {
        let filled = Role::ALL.into_iter().filter(|&role| self[role].is_some());
        filled.map(Role::name).collect()
    }
}

impl<T> Index<Role> for PerRole<T> {
    type Output = T;

    fn index(&self, role: Role) -> &T {
        match role {
            Role::X => &self.x,
            Role::Y => &self.y,
            Role::Z => &self.z,
            Role::U => &self.u,
            Role::V => &self.v,
        }
    }
}

impl<T> IndexMut<Role> for PerRole<T> {
    fn index_mut(&mut self, role: Role) -> &mut T {
        match role {
            Role::X => &mut self.x,
            Role::Y => &mut self.y,
            Role::Z => &mut self.z,
            Role::U => &mut self.u,
            Role::V => &mut self.v,
        }
    }
}
