// The right to write to a catalogue. MPI-IO takes no lock, so we hold our own, on a side file.
#pragma once

#include <filesystem>

#include "pmsurvey/catalogue/file.hpp"

namespace pmsurvey::catalogue {

/// The kernel holds the lock, so it ends with its process and cannot go stale.
///
/// Every process of a job holds it. Otherwise a new job could start while a worker outlives its
/// killed master, and both would write to the same space.
class Lock {
 public:
  /// For the first process of a job. Throws StorageError at once if another job has the lock.
  /// The catalogue need not exist.
  [[nodiscard]] static Lock acquire(const std::filesystem::path& catalogue);
  /// For the job's other processes.
  [[nodiscard]] static Lock join(const std::filesystem::path& catalogue);

  Lock(Lock&&) noexcept = default;
  Lock& operator=(Lock&&) = delete;
  /// Removes the side file, if this acquired it and it is empty.
  ~Lock();

  /// The catalogue's path, with symbolic links resolved.
  [[nodiscard]] const std::filesystem::path& catalogue() const { return catalogue_; }
  /// False on a file system without locks, where nothing keeps a second job out.
  [[nodiscard]] bool is_enforced() const { return enforced_; }
  /// What a job writes here outlives a kill, for the next job to read.
  [[nodiscard]] const File& side_file() const { return file_; }

 private:
  explicit Lock(const std::filesystem::path& catalogue);

  std::filesystem::path catalogue_;
  File file_;
  bool acquired_ = false;
  bool enforced_ = true;
};

}  // namespace pmsurvey::catalogue
