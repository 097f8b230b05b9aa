// Writing a new catalogue from its first row to its last, in one process.
#pragma once

#include <cstdint>
#include <filesystem>
#include <future>
#include <span>
#include <vector>

#include "pmsurvey/catalogue/file.hpp"
#include "pmsurvey/catalogue/header.hpp"
#include "pmsurvey/catalogue/lock.hpp"
#include "pmsurvey/catalogue/row.hpp"

namespace pmsurvey::catalogue {

/// Writes under a temporary name, so the catalogue appears, or replaces an older one, whole or not
/// at all.
class Builder {
 public:
  /// `array_length` is the length of all rows' arrays together.
  Builder(const Lock& lock, const Header& header, std::uint64_t array_length);
  Builder(const Builder&) = delete;
  Builder& operator=(const Builder&) = delete;
  ~Builder();

  /// Adds the next row. `arrays` are as in a Record.
  void append(Row row, std::span<const double> arrays = {});

  /// Gives the file its name, after the last row.
  void commit();

 private:
  /// A dataset that is written from front to back.
  struct Stream {
    std::uint64_t address = 0;
    std::uint64_t end = 0;
    std::vector<std::byte> buffer;
  };

  void lay_out(const Header& header, std::uint64_t array_length);
  void write(Stream& stream, std::span<const std::byte> bytes);
  void flush(Stream& stream);

  std::filesystem::path path_;
  File file_;
  Stream rows_;
  Stream backup_;
  Stream pool_;
  std::uint64_t array_offset_ = 0;
  /// One buffer goes to the disk, in a second thread, while the next one fills.
  std::vector<std::byte> outgoing_;
  std::future<void> writing_;
};

}  // namespace pmsurvey::catalogue
