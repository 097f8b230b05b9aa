// Printing the rows of a query as a table, as CSV or as JSON.
#pragma once

#include <memory>
#include <span>
#include <string>
#include <string_view>

#include "pmsurvey/catalogue/columns.hpp"

namespace pmsurvey::cli {

/// Writes to standard output as the rows come, in constant memory.
class RowPrinter {
 public:
  RowPrinter() = default;
  RowPrinter(const RowPrinter&) = delete;
  RowPrinter& operator=(const RowPrinter&) = delete;
  virtual ~RowPrinter() = default;

  virtual void print(std::span<const catalogue::Value> row) = 0;
  virtual void finish() {}
};

/// `format` is "table", "csv" or "json".
[[nodiscard]] std::unique_ptr<RowPrinter> make_row_printer(std::string_view format,
                                                           std::span<const std::string> names);

}  // namespace pmsurvey::cli
