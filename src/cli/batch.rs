//! Works on several items side by side, and hands the results over in their order.

use std::collections::BTreeMap;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::mpsc::channel;

use super::signals;
use crate::stack::deep;

/// After an interrupt no further item is started, so `receive` gets an initial part of them.
pub fn side_by_side<Item: Sync, Output: Send>(
    items: &[Item],
    workers: usize,
    work: impl Fn(&Item) -> Output + Sync,
    mut receive: impl FnMut(Output),
) {
    let (next, (sender, receiver)) = (AtomicUsize::new(0), channel());
    std::thread::scope(|scope| {
        for _ in 0..workers {
            let (next, work, sender) = (&next, &work, sender.clone());
            scope.spawn(move || {
                while !signals::interrupted() {
                    let position = next.fetch_add(1, Ordering::Relaxed);
                    let Some(item) = items.get(position) else { break };
                    if sender.send((position, deep(|| work(item)))).is_err() {
                        break;
                    }
                }
            });
        }
        drop(sender);
        let (mut early, mut due) = (BTreeMap::new(), 0);
        for (position, output) in receiver {
            early.insert(position, output);
            while let Some(output) = early.remove(&due) {
                receive(output);
                due += 1;
            }
        }
    });
}
