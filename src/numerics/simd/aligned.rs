//! Buffers that are aligned to a cache line. A SIMD load or store that straddles two cache lines takes twice as long.

use std::ops::{Deref, DerefMut};
use std::{iter, slice};

use aligned_vec::{AVec, ConstAlign};

const CACHE_LINE: usize = 64;

/// A buffer of fixed length that starts at a cache line, and is used as a slice.
#[derive(Clone, Debug, PartialEq)]
pub struct Aligned<T>(AVec<T, ConstAlign<CACHE_LINE>>);

impl<T: Default> Aligned<T> {
    pub fn zeros(count: usize) -> Self {
        iter::repeat_with(T::default).take(count).collect()
    }
}

impl<T> Default for Aligned<T> {
    fn default() -> Self {
        Self(AVec::new(CACHE_LINE))
    }
}

impl<T> FromIterator<T> for Aligned<T> {
    fn from_iter<I: IntoIterator<Item = T>>(items: I) -> Self {
        Self(AVec::from_iter(CACHE_LINE, items))
    }
}

impl<T> Deref for Aligned<T> {
    type Target = [T];

    fn deref(&self) -> &[T] {
        &self.0
    }
}

impl<T> DerefMut for Aligned<T> {
    fn deref_mut(&mut self) -> &mut [T] {
        &mut self.0
    }
}

impl<'a, T> IntoIterator for &'a Aligned<T> {
    type Item = &'a T;
    type IntoIter = slice::Iter<'a, T>;

    fn into_iter(self) -> Self::IntoIter {
        self.iter()
    }
}

impl<'a, T> IntoIterator for &'a mut Aligned<T> {
    type Item = &'a mut T;
    type IntoIter = slice::IterMut<'a, T>;

    fn into_iter(self) -> Self::IntoIter {
        self.iter_mut()
    }
}
