//! Ends the server when its editor has died without closing stdin.

use std::path::Path;
use std::process::{Command, Stdio};
use std::time::Duration;

/// Asking costs next to nothing on Linux, and a process elsewhere.
const INTERVAL: Duration = Duration::from_secs(if cfg!(target_os = "linux") { 1 } else { 10 });

pub fn exit_with(process_id: Option<u32>) {
    let Some(id) = process_id.filter(|id| *id > 0) else { return };
    std::thread::spawn(move || {
        // From inside a container, the editor's process cannot be seen at all.
        if is_running(id) != Some(true) {
            return;
        }
        while is_running(id) != Some(false) {
            std::thread::sleep(INTERVAL);
        }
        std::process::exit(1);
    });
}

/// `None` if that cannot be told.
fn is_running(id: u32) -> Option<bool> {
    let id = id.to_string();
    if cfg!(target_os = "linux") {
        return Path::new("/proc").join(id).try_exists().ok();
    }
    // Windows would need a call that is unsafe, or a program that opens a window.
    if cfg!(windows) {
        return None;
    }
    let listed = Command::new("/bin/ps").args(["-p", &id]).stdin(Stdio::null()).output().ok()?;
    Some(listed.status.code()? == 0)
}
