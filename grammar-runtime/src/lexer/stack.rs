//! A stack whose clones share their items, so that looking ahead costs nothing however deep it is.

use alloc::rc::Rc;

pub(super) struct Stack<T>(Option<Rc<(T, Stack<T>)>>);

impl<T> Stack<T> {
    pub(super) fn top(&self) -> Option<&T> {
        self.0.as_ref().map(|node| &node.0)
    }

    pub(super) fn is_empty(&self) -> bool {
        self.0.is_none()
    }

    /// The items from the top down.
    pub(super) fn iter(&self) -> impl Iterator<Item = &T> {
        core::iter::successors(self.0.as_deref(), |node| node.1.0.as_deref()).map(|node| &node.0)
    }

    pub(super) fn push(&mut self, item: T) {
        self.0 = Some(Rc::new((item, Stack(self.0.take()))));
    }

    pub(super) fn pop(&mut self) {
        self.0 = self.0.take().and_then(|node| node.1.0.clone());
    }

    /// Frees the items in a loop, where dropping each from the one above would recurse.
    #[cold]
    #[inline(never)]
    fn clear(&mut self) {
        while let Some((_, mut below)) = self.0.take().and_then(Rc::into_inner) {
            self.0 = below.0.take();
        }
    }
}

impl<T> Default for Stack<T> {
    fn default() -> Self {
        Stack(None)
    }
}

impl<T> Clone for Stack<T> {
    fn clone(&self) -> Self {
        Stack(self.0.clone())
    }
}

impl<T> Drop for Stack<T> {
    #[inline]
    fn drop(&mut self) {
        if !self.is_empty() {
            self.clear();
        }
    }
}
