// What every rank of a job writes to a catalogue, through parallel HDF5: the arrays.
#pragma once

#include <cstdint>
#include <filesystem>
#include <memory>
#include <span>

namespace pmsurvey::catalogue {

/// All ranks of MPI_COMM_WORLD make the collective calls, in the same order.
class Pool {
 public:
  /// Collective.
  explicit Pool(const std::filesystem::path& path);
  Pool(const Pool&) = delete;
  Pool& operator=(const Pool&) = delete;
  /// Collective, unless close() came before.
  ~Pool();

  /// Collective. Turns to a segment that Table::allocate has named, and gives it its space.
  void open_segment(std::uint16_t segment);

  /// Independent. Writes to the open segment.
  void write(std::uint64_t offset, std::span<const double> data) const;

  /// Independent. Returns when this rank's writes are on the disk. Another thread may call it.
  void sync() const;

  /// Collective.
  void close();

 private:
  struct State;
  std::unique_ptr<State> state_;
};

}  // namespace pmsurvey::catalogue
