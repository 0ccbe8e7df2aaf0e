use std::fs;
use std::path::{Path, PathBuf};
use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::{Barrier, mpsc};

use super::{Loader, Reads, Vfs, real_path};
use crate::syntax::TextBuffer;

fn folder_with(files: &[(&str, &str)]) -> (tempfile::TempDir, PathBuf) {
    let folder = tempfile::tempdir().unwrap();
    let root = real_path(folder.path());
    files.iter().for_each(|(name, text)| fs::write(root.join(name), text).unwrap());
    (folder, root)
}

fn reads_of<T>(vfs: &Vfs, work: impl FnOnce(&Loader<'_>) -> T) -> Reads {
    let loader = Loader::new(vfs);
    work(&loader);
    loader.reads()
}

#[test]
fn a_change_outdates_only_those_who_read_it() {
    let (_folder, root) = folder_with(&[("a.json", "1"), ("b.json", "2")]);
    let (vfs, a, b, c) = (Vfs::default(), root.join("a.json"), root.join("b.json"), root.join("c.json"));
    let readers = [
        reads_of(&vfs, |loader| loader.memo(&"outer", || loader.tree(&a).is_ok())),
        reads_of(&vfs, |loader| loader.peek(&b)),
        reads_of(&vfs, |loader| loader.exists(&c)),
        reads_of(&vfs, |loader| loader.list(&root)),
    ];
    let current = || {
        vfs.refresh();
        readers.each_ref().map(|reads| reads.are_current(&vfs))
    };
    fs::write(&b, "2").unwrap();
    assert_eq!(current(), [true, true, true, true]);
    fs::write(&a, "3").unwrap();
    assert_eq!(current(), [false, true, true, true]);
    fs::write(&c, "4").unwrap();
    assert_eq!(current(), [false, true, false, false]);
    vfs.set_buffer(&b, Some(TextBuffer::new("5")));
    assert_eq!(current(), [false; 4]);
}

#[test]
fn a_memo_depends_on_a_tree_that_its_loader_held_already() {
    let (_folder, root) = folder_with(&[("a.json", "1")]);
    let (vfs, a) = (Vfs::default(), root.join("a.json"));
    let text = || {
        let loader = Loader::new(&vfs);
        loader.tree(&a).unwrap();
        loader.memo(&a, || loader.tree(&a).unwrap().text().to_owned())
    };
    assert_eq!(*text(), "1");
    vfs.set_buffer(&a, Some(TextBuffer::new("2")));
    assert_eq!(*text(), "2");
}

#[test]
fn a_fact_that_comes_out_the_same_spares_its_readers() {
    fn is_list(path: &Path, loader: &Loader<'_>) -> bool {
        loader.peek(path).is_some_and(|text| text.starts_with('['))
    }
    let (_folder, root) = folder_with(&[("a.json", "[1]")]);
    let (vfs, a) = (Vfs::default(), root.join("a.json"));
    let reads = reads_of(&vfs, |loader| loader.fact(&a, is_list));
    for (text, is_current) in [("[2]", true), ("[3]", true), ("{}", false)] {
        vfs.set_buffer(&a, Some(TextBuffer::new(text)));
        assert_eq!(reads.are_current(&vfs), is_current, "{text}");
    }
}

#[test]
fn threads_that_ask_at_once_share_one_computation() {
    let (vfs, runs, start) = (Vfs::default(), AtomicUsize::new(0), Barrier::new(8));
    std::thread::scope(|scope| {
        for _ in 0..8 {
            scope.spawn(|| {
                start.wait();
                Loader::new(&vfs).memo(&("file", 1), || {
                    std::thread::sleep(std::time::Duration::from_millis(20));
                    runs.fetch_add(1, Ordering::SeqCst)
                })
            });
        }
    });
    assert_eq!(runs.into_inner(), 1);
}

#[test]
fn an_edit_does_not_wait_for_a_computation_and_outdates_it() {
    let (_folder, root) = folder_with(&[("a.json", "1")]);
    let (vfs, a) = (&Vfs::default(), &root.join("a.json"));
    let ((started, has_started), (edited, was_edited)) = (mpsc::channel(), mpsc::channel());
    std::thread::scope(|scope| {
        let reader = scope.spawn(move || {
            reads_of(vfs, |loader| {
                loader.memo(a, || (loader.peek(a), started.send(()).is_ok(), was_edited.recv().is_ok()))
            })
        });
        has_started.recv().unwrap();
        assert!(vfs.set_buffer(a, Some(TextBuffer::new("2"))));
        vfs.refresh();
        vfs.sweep();
        edited.send(()).unwrap();
        assert!(!reader.join().unwrap().are_current(vfs));
    });
}

#[cfg(unix)]
#[test]
fn a_link_leads_to_the_same_tree_until_it_is_turned_elsewhere() {
    let (_folder, root) = folder_with(&[("a.json", "1"), ("b.json", "2")]);
    let (vfs, link) = (Vfs::default(), root.join("link.json"));
    std::os::unix::fs::symlink("a.json", &link).unwrap();
    let loader = Loader::new(&vfs);
    assert!(std::ptr::eq(loader.tree(&link).unwrap(), loader.tree(&root.join("a.json")).unwrap()));
    fs::remove_file(&link).unwrap();
    std::os::unix::fs::symlink("b.json", &link).unwrap();
    vfs.refresh();
    assert!(!loader.reads().are_current(&vfs));
    assert_eq!(Loader::new(&vfs).tree(&link).unwrap().text(), "2");
}

#[cfg(unix)]
#[test]
fn a_peek_sees_the_buffer_behind_a_linked_file_or_folder() {
    let (_folder, root) = folder_with(&[("a.json", "1"), ("b.json", "2")]);
    let (vfs, b) = (Vfs::default(), root.join("b.json"));
    let peek = |path: &Path| Loader::new(&vfs).peek(path).unwrap();
    std::os::unix::fs::symlink(".", root.join("here")).unwrap();
    vfs.set_buffer(&root.join("a.json"), Some(TextBuffer::new("3")));
    assert_eq!(peek(&root.join("here/a.json")), "3");
    let before = reads_of(&vfs, |loader| loader.peek(&b));
    fs::remove_file(&b).unwrap();
    std::os::unix::fs::symlink("a.json", &b).unwrap();
    vfs.refresh();
    assert!(!before.are_current(&vfs));
    assert_eq!(peek(&b), "3");
}
