//! Writing a file so that it stays the same file, and a failure leaves its old text whole.
//!
//! The safest way is an atomic rename of a new file over the old one. That would split a hard
//! link, may change the owner or the access control list, and needs a folder that can be written. In
//! those cases the file is written in place.

use std::fs::{self, File};
use std::io::{self, Seek, SeekFrom, Write};
use std::path::{Path, PathBuf};

use tempfile::NamedTempFile;

pub fn save(path: &Path, bytes: &[u8]) -> io::Result<()> {
    if is_stream(path) {
        return File::options().append(true).open(path)?.write_all(bytes);
    }
    let target = links(path).last().unwrap_or_default();
    let Ok(existing) = fs::metadata(&target) else {
        return put_in_place(beside(&target)?, &target, bytes);
    };
    if existing.permissions().readonly() {
        return Err(io::Error::other("the file is read-only"));
    }
    // A rename needs no right to write the file, so opening it here is what checks that right.
    let mut file = File::options().write(true).open(&target)?;
    match stand_in(&target, &file) {
        Some(stand_in) => put_in_place(stand_in, &target, bytes),
        None => overwrite(&mut file, existing.len(), bytes),
    }
}

/// Replaces a file of stepex's own all at once, without waiting for the disk.
pub(super) fn replace_quickly(path: &Path, bytes: &[u8]) -> io::Result<()> {
    let mut new = beside(path)?;
    new.as_file_mut().write_all(bytes)?;
    new.persist(path).map(drop).map_err(|failure| failure.error)
}

/// Whether `path` is a device, a pipe, or a name for an open file such as `/dev/stdout`.
pub(super) fn is_stream(path: &Path) -> bool {
    let names_open_file = |link: PathBuf| link.starts_with("/proc") || link.starts_with("/dev/fd");
    fs::metadata(path).is_ok_and(|found| !found.is_file()) || links(path).any(names_open_file)
}

/// `path`, and each symbolic link's target in turn.
fn links(path: &Path) -> impl Iterator<Item = PathBuf> {
    const MOST_LINKS: usize = 40;
    let follow =
        |link: &PathBuf| fs::read_link(link).ok().map(|target| link.with_file_name(target));
    std::iter::successors(Some(path.to_path_buf()), follow).take(MOST_LINKS)
}

pub(super) fn folder_of(path: &Path) -> &Path {
    path.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."))
}

fn beside(path: &Path) -> io::Result<NamedTempFile> {
    let create = |temporary: &Path| File::create_new(temporary);
    tempfile::Builder::new().prefix(".stepex-").make_in(folder_of(path), create)
}

/// An empty file that could take the place of `old` unnoticed, if one can be made.
#[cfg(target_os = "linux")]
fn stand_in(path: &Path, old: &File) -> Option<NamedTempFile> {
    use std::os::unix::fs::{MetadataExt, fchown};
    let (new, existing) = (beside(path).ok()?, old.metadata().ok()?);
    // A file on another device than its folder is mounted there, and cannot be renamed over.
    if existing.nlink() > 1 || existing.dev() != new.as_file().metadata().ok()?.dev() {
        return None;
    }
    fchown(new.as_file(), Some(existing.uid()), Some(existing.gid())).ok()?;
    new.as_file().set_permissions(existing.permissions()).ok()?;
    (attributes(old)? == attributes(new.as_file())?).then_some(new)
}

/// Always `None`: other systems keep a file's access control list where stepex cannot compare it.
#[cfg(not(target_os = "linux"))]
fn stand_in(_: &Path, _: &File) -> Option<NamedTempFile> {
    None
}

/// The names and values of a file's extended attributes, which hold its access control list.
#[cfg(target_os = "linux")]
fn attributes(file: &File) -> Option<Vec<[Vec<u8>; 2]>> {
    use rustix::fs::{fgetxattr, flistxattr};
    const LONGEST: usize = 64 << 10;
    let (mut names, mut value) = (vec![0; LONGEST], vec![0; LONGEST]);
    let length = match flistxattr(file, &mut names[..]) {
        Err(rustix::io::Errno::NOTSUP) => 0,
        listed => listed.ok()?,
    };
    let attribute = |name: &[u8]| {
        let length = fgetxattr(file, name, &mut value[..]).ok()?;
        Some([name.to_vec(), value[..length].to_vec()])
    };
    let names = names[..length].split(|&byte| byte == 0).filter(|name| !name.is_empty());
    names.map(attribute).collect()
}

fn put_in_place(mut new: NamedTempFile, path: &Path, bytes: &[u8]) -> io::Result<()> {
    new.as_file_mut().write_all(bytes)?;
    new.as_file().sync_all()?;
    new.persist(path).map(drop).map_err(|failure| failure.error)
}

/// Writes a file in place, end first, so that a full disk or a size limit loses no old text.
fn overwrite(file: &mut File, old_length: u64, bytes: &[u8]) -> io::Result<()> {
    let last_byte = bytes.len().saturating_sub(1);
    let (start, end) = bytes.split_at(last_byte.min(old_length as usize));
    file.seek(SeekFrom::Start(start.len() as u64))?;
    if let Err(error) = file.write_all(end) {
        file.set_len(old_length)?;
        return Err(error);
    }
    file.rewind()?;
    file.write_all(start)?;
    file.set_len(bytes.len() as u64)?;
    file.sync_all()
}

/// Makes a write past the limit on a file's size an error, where it would end the process.
pub fn survive_size_limit() -> io::Result<()> {
    #[cfg(unix)]
    signal_hook::flag::register(signal_hook::consts::SIGXFSZ, std::sync::Arc::default())?;
    Ok(())
}
