// The error of everything that goes wrong with a catalogue's file.
#pragma once

#include <stdexcept>

namespace pmsurvey::catalogue {

/// A file cannot be read or written: it is missing, foreign, damaged, too new or in use, or the
/// disk is full. The message names the file. The program exits with status 4.
class StorageError : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

}  // namespace pmsurvey::catalogue
