#include "support/folder_lock.hpp"

#include <sys/file.h>
#include <sys/stat.h>

#include <cerrno>
#include <sphi/error.hpp>

namespace sphi::support {

// NFS shares the locks of files among machines, but not those of folders.
FolderLock::FolderLock(const std::filesystem::path& folder) : path_(folder / ".sphi.lock") {
  struct stat held {};
  // An owner that ends removes the file, and a lock on that one would keep nobody out.
  while (held.st_nlink == 0) {
    const int file = *file_.emplace(path_, O_RDWR | O_CREAT | O_NOFOLLOW);
    if (file < 0) return;
    if (::flock(file, LOCK_EX | LOCK_NB) != 0 && errno == EWOULDBLOCK) {
      throw InputError(folder.string() +
                       " is in use by another run; wait for it, or choose another folder");
    }
    if (::fstat(file, &held) != 0) return;
  }
}

FolderLock::~FolderLock() {
  if (file_ && **file_ >= 0) ::unlink(path_.c_str());
}

}  // namespace sphi::support
