//! Every change that an in-place run makes to the disk, behind one trait so that tests can fail each in turn.

use std::fs::{self, File, Permissions};
use std::io::{self, Write};
use std::path::Path;

pub(super) enum Operation<'a> {
    /// Fails if the file exists. When it succeeds, the content has reached the disk.
    Create {
        file: &'a Path,
        bytes: &'a [u8],
        mode: Option<&'a Permissions>,
    },
    CreateFolder(&'a Path),
    Rename {
        from: &'a Path,
        to: &'a Path,
    },
    Remove(&'a Path),
}

pub(super) trait Disk {
    fn perform(&self, operation: Operation<'_>) -> io::Result<()>;
}

pub(super) struct RealDisk;

impl Disk for RealDisk {
    fn perform(&self, operation: Operation<'_>) -> io::Result<()> {
        match operation {
            Operation::Create { file, bytes, mode } => {
                let mut handle = File::create_new(file)?;
                mode.map_or(Ok(()), |mode| handle.set_permissions(mode.clone()))?;
                handle.write_all(bytes)?;
                handle.sync_all()
            }
            Operation::CreateFolder(folder) => fs::create_dir(folder),
            Operation::Rename { from, to } => fs::rename(from, to),
            Operation::Remove(file) => fs::remove_file(file),
        }
    }
}

/// Removes the folders around a removed file that are now empty, up to but without `top`.
pub(super) fn remove_empty_folders(file: &Path, top: &Path) {
    let mut folders = file.ancestors().skip(1).take_while(|folder| *folder != top && folder.starts_with(top));
    _ = folders.try_for_each(fs::remove_dir);
}
