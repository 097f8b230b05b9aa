#include "layout.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <sstream>
#include <stdexcept>
#include <vector>

#include "pmsurvey/catalogue/columns.hpp"

namespace pmsurvey::catalogue::layout {
namespace {

using hdf5::check;
using hdf5::Handle;

constexpr std::string_view format_name = "pmsurvey catalogue";
constexpr std::string_view conventions =
    "G = c = 1, M = m1 + m2 = 1, mass_ratio = m1/m2. Harmonic coordinates in the centre-of-mass "
    "frame, motion counter-clockwise about +z. Modes are r h_lm/M against u = (t - r)/M, with "
    "h+ - i hx = sum h_lm Y_lm of spin weight -2 and the signs of LALSuite and SXS. NaN means "
    "'does not apply' or 'not computed'. See /columns for units.";

std::uint64_t backup_checksum(const Backup& backup) {
  return checksum(std::as_bytes(std::span(&backup, 1)).first<offsetof(Backup, checksum)>());
}

// HDF5 has checksums for its metadata, attributes included, but not for a dataset's contents.
template <class Element>
Handle write_checked(hid_t parent, const std::string& name, hid_t type, hid_t space,
                     std::span<const Element> data) {
  Handle dataset = hdf5::write_dataset(parent, name, type, space, data.data());
  hdf5::write_attribute(dataset, "checksum", checksum(std::as_bytes(data)));
  return dataset;
}

template <class Element>
std::vector<Element> read_checked(hid_t parent, const std::string& name) {
  const Handle dataset(H5Dopen2(parent, name.c_str(), H5P_DEFAULT));
  const Handle type(H5Dget_type(dataset));
  const std::uint64_t bytes = hdf5::length(dataset) * H5Tget_size(type);
  std::vector<Element> data((bytes + sizeof(Element) - 1) / sizeof(Element));
  check(H5Dread(dataset, type, H5S_ALL, H5S_ALL, H5P_DEFAULT, data.data()));
  if (checksum(std::as_bytes(std::span(data))) != hdf5::integer_attribute(dataset, "checksum")) {
    throw hdf5::Error(fmt::format("wrong checksum of '{}'", name));
  }
  return data;
}

Handle write_text(hid_t parent, const std::string& name, std::string text) {
  text.resize(std::max<std::size_t>(text.size(), 1));  // HDF5 has no text of length 0
  return write_checked<char>(parent, name, hdf5::text_type(text.size()),
                             Handle(H5Screate(H5S_SCALAR)), text);
}

std::string read_text(hid_t parent, const std::string& name) {
  const auto text = read_checked<char>(parent, name);
  return {text.begin(), std::ranges::find(text, '\0')};
}

Handle enum_type(hid_t base, std::span<const std::string_view> labels) {
  Handle type(H5Tenum_create(base));
  for (std::size_t i = 0; i < labels.size(); ++i) {
    const auto number = static_cast<std::uint8_t>(i);
    check(H5Tenum_insert(type, std::string(labels[i]).c_str(), &number));
  }
  return type;
}

Handle member_type(const Column& column) {
  switch (column.type) {
    case ColumnType::real:
      return Handle(H5Tcopy(H5T_IEEE_F64LE));
    case ColumnType::boolean:  // the form that h5py reads as bool
      return enum_type(H5T_STD_I8LE, std::to_array<std::string_view>({"FALSE", "TRUE"}));
    case ColumnType::label:
      return enum_type(H5T_STD_U8LE, column.labels);
    case ColumnType::text:
      return hdf5::text_type(column.size);
    case ColumnType::integer:
      break;
  }
  Handle type(H5Tcopy(H5T_STD_U8LE));
  check(H5Tset_precision(type, 8 * column.size));
  return type;
}

/// Creates /columns, and returns the type of a row.
Handle describe_columns(hid_t file) {
  struct Description {
    FixedText<32> name;
    FixedText<8> unit;
    FixedText<88> meaning;
  };
  std::vector<Description> descriptions;
  Handle row_type(H5Tcreate(H5T_COMPOUND, row_size));
  for (const auto table : {columns(), storage_columns()}) {
    for (const Column& column : table) {
      check(H5Tinsert(row_type, std::string(column.name).c_str(), column.offset,
                      member_type(column)));
      descriptions.push_back(
          {FixedText<32>(column.name), FixedText<8>(column.unit), FixedText<88>(column.meaning)});
    }
  }
  const Handle type(H5Tcreate(H5T_COMPOUND, sizeof(Description)));
  check(H5Tinsert(type, "name", offsetof(Description, name),
                  hdf5::text_type(sizeof(Description::name))));
  check(H5Tinsert(type, "unit", offsetof(Description, unit),
                  hdf5::text_type(sizeof(Description::unit))));
  check(H5Tinsert(type, "meaning", offsetof(Description, meaning),
                  hdf5::text_type(sizeof(Description::meaning))));
  hdf5::write_dataset(file, "columns", type, hdf5::vector_space(descriptions.size()),
                      descriptions.data());
  return row_type;
}

/// A contiguous dataset that HDF5 never fills.
void create_unfilled(hid_t file, const std::string& name, hid_t type, std::uint64_t length,
                     H5D_alloc_time_t allocation) {
  const Handle properties(H5Pcreate(H5P_DATASET_CREATE));
  check(H5Pset_alloc_time(properties, allocation));
  check(H5Pset_fill_time(properties, H5D_FILL_TIME_NEVER));
  check(H5Pset_obj_track_times(properties, false));
  Handle(H5Dcreate2(file, name.c_str(), type, hdf5::vector_space(length), H5P_DEFAULT, properties,
                    H5P_DEFAULT))
      .close();
}

void write_settings(hid_t file, const point::Settings& settings) {
  const Handle group = hdf5::create_group(file, "settings");
  hdf5::write_attribute(group, "dynamics", settings.dynamics.name());
  hdf5::write_attribute(group, "order", settings.order.name());
  hdf5::write_attribute(group, "l_max", static_cast<std::uint64_t>(settings.l_max));
  hdf5::write_attribute(group, "orbits", settings.orbits);
  hdf5::write_attribute(group, "min_separation", settings.min_separation);
  hdf5::write_attribute(group, "tolerance", settings.tolerance);
  hdf5::write_attribute(group, "max_steps", settings.max_steps);
  hdf5::write_attribute(group, "store_modes", std::uint64_t{settings.store_modes});
  hdf5::write_attribute(group, "store_trajectory", std::uint64_t{settings.store_trajectory});
}

point::Settings read_settings(hid_t file) {
  const Handle group(H5Gopen2(file, "settings", H5P_DEFAULT));
  return {.dynamics = dynamics::Model::named(hdf5::text_attribute(group, "dynamics")),
          .order = waveform::Order::named(hdf5::text_attribute(group, "order")),
          .l_max = static_cast<int>(hdf5::integer_attribute(group, "l_max")),
          .orbits = hdf5::real_attribute(group, "orbits"),
          .min_separation = hdf5::real_attribute(group, "min_separation"),
          .tolerance = hdf5::real_attribute(group, "tolerance"),
          .max_steps = hdf5::real_attribute(group, "max_steps"),
          .store_modes = hdf5::integer_attribute(group, "store_modes") != 0,
          .store_trajectory = hdf5::integer_attribute(group, "store_trajectory") != 0};
}

void write_axes(hid_t file, const std::vector<Axis>& axes) {
  const Handle group = hdf5::create_group(file, "axes");
  std::string order;
  for (const Axis& axis : axes) {
    order += (order.empty() ? "" : ",") + axis.name;
    write_checked<double>(group, axis.name, H5T_NATIVE_DOUBLE,
                          hdf5::vector_space(axis.values.size()), axis.values);
  }
  hdf5::write_attribute(group, "order", order);
}

std::vector<Axis> read_axes(hid_t file) {
  const Handle group(H5Gopen2(file, "axes", H5P_DEFAULT));
  std::istringstream order(hdf5::text_attribute(group, "order"));
  std::vector<Axis> axes;
  for (std::string name; std::getline(order, name, ',');) {
    axes.push_back({name, read_checked<double>(group, name)});
  }
  return axes;
}

void write_origins(hid_t file, const std::vector<Origin>& origins) {
  const Handle group = hdf5::create_group(file, "origins");
  hdf5::write_attribute(group, "count", std::uint64_t{origins.size()});
  for (std::size_t k = 0; k < origins.size(); ++k) {
    const Handle text = write_text(group, std::to_string(k + 1), origins[k].survey_text);
    hdf5::write_attribute(text, "file", origins[k].file);
    hdf5::write_attribute(text, "name", origins[k].name);
  }
}

std::vector<Origin> read_origins(hid_t file) {
  const Handle group(H5Gopen2(file, "origins", H5P_DEFAULT));
  const std::uint64_t count = hdf5::integer_attribute(group, "count");
  std::vector<Origin> origins;
  for (std::uint64_t k = 1; k <= count; ++k) {
    const Handle text(H5Dopen2(group, std::to_string(k).c_str(), H5P_DEFAULT));
    origins.push_back({hdf5::text_attribute(text, "file"), hdf5::text_attribute(text, "name"),
                       read_text(group, std::to_string(k))});
  }
  return origins;
}

void require_known_format(hid_t file, const std::filesystem::path& path) {
  if (check(H5Aexists(file, "format")) == 0 || check(H5Aexists(file, "format_version")) == 0 ||
      hdf5::text_attribute(file, "format") != format_name) {
    throw StorageError(
        fmt::format("{}: this is an HDF5 file, but not a pmsurvey catalogue", path.string()));
  }
  const std::uint64_t version = hdf5::integer_attribute(file, "format_version");
  if (version > format_version) {
    throw StorageError(fmt::format(
        "{}: the catalogue has format version {}, but pmsurvey {} reads only up to version {}; use "
        "a newer pmsurvey",
        path.string(), version, code_version(), format_version));
  }
}

}  // namespace

std::uint64_t segment_length(std::uint16_t segment) {
  constexpr std::uint64_t page = 4096 / sizeof(double);
  std::uint64_t pages = 256;
  for (std::uint16_t k = 1; k < segment; ++k) {
    pages += pages / 10;
  }
  return pages * page;
}

std::string segment_name(std::uint16_t segment) { return fmt::format("pool/{}", segment); }

std::optional<Extent> extent(hid_t file, const std::string& dataset) {
  const Handle data(H5Dopen2(file, dataset.c_str(), H5P_DEFAULT));
  const haddr_t address = H5Dget_offset(data);
  if (address == HADDR_UNDEF) {
    return std::nullopt;
  }
  return Extent{address, H5Dget_storage_size(data)};
}

Backup Backup::of(const Row& row) {
  Backup backup{.coordinates = survey::coordinates(row.parameters, row.given_at),
                .origin_index = row.origin_index,
                .origin = row.origin,
                .given_at = static_cast<std::uint32_t>(row.given_at)};
  backup.checksum = backup_checksum(backup);
  return backup;
}

std::optional<Row> Backup::restore(std::uint64_t point_index,
                                   const point::Settings& settings) const {
  if (checksum != backup_checksum(*this)) {
    return std::nullopt;
  }
  const auto given = static_cast<survey::GivenAt>(given_at);
  Row row = pending_row(point_index, survey::parameters_at(coordinates, given), settings);
  row.origin = origin;
  row.origin_index = origin_index;
  return row;
}

Handle aligned_access() {
  Handle access = hdf5::file_access();
  check(H5Pset_alignment(access, 1, row_size));
  check(H5Pset_meta_block_size(access, 0));
  check(H5Pset_small_data_block_size(access, 0));
  check(H5Pset_sieve_buf_size(access, 0));
  // The format of 1.8 has checksums in its metadata. Later ones also mark a file as open for
  // writing, and a kill would leave that mark behind.
  check(H5Pset_libver_bounds(access, H5F_LIBVER_V18, H5F_LIBVER_V18));
  return access;
}

void create(hid_t file, const Header& header, std::uint64_t first_segment_length) {
  hdf5::write_attribute(file, "format", format_name);
  hdf5::write_attribute(file, "format_version", format_version);
  hdf5::write_attribute(file, "name", header.name);
  hdf5::write_attribute(file, "code_version", header.code_version);
  hdf5::write_attribute(file, "conventions", conventions);
  hdf5::write_attribute(file, "survey_size", header.survey_size);
  hdf5::write_attribute(file, "survey_checksum", header.survey_checksum);
  hdf5::write_attribute(file, "shard_index", header.shard.index);
  hdf5::write_attribute(file, "shard_count", header.shard.count);
  write_text(file, "survey", header.survey_text);
  write_settings(file, header.settings);
  write_axes(file, header.axes);
  write_origins(file, header.origins);
  const Handle row_type = describe_columns(file);

  const Handle pool = hdf5::create_group(file, "pool");
  for (std::uint16_t segment = 1; segment < segment_count; ++segment) {
    create_unfilled(file, segment_name(segment), H5T_IEEE_F64LE, segment_length(segment),
                    H5D_ALLOC_TIME_LATE);
  }
  create_unfilled(file, "points", row_type, header.row_count(), H5D_ALLOC_TIME_EARLY);
  create_unfilled(file, "backup", H5T_STD_U8LE, header.row_count() * sizeof(Backup),
                  H5D_ALLOC_TIME_EARLY);
  create_unfilled(file, segment_name(0), H5T_IEEE_F64LE, first_segment_length,
                  H5D_ALLOC_TIME_EARLY);
}

Header read_header(hid_t file, const std::filesystem::path& path) {
  require_known_format(file, path);
  Header header;
  try {
    header.settings = read_settings(file);
  } catch (const std::invalid_argument& error) {
    throw StorageError(fmt::format("{}: the catalogue needs a newer pmsurvey than {}: {}",
                                   path.string(), code_version(), error.what()));
  }
  header.name = hdf5::text_attribute(file, "name");
  header.survey_text = read_text(file, "survey");
  header.code_version = hdf5::text_attribute(file, "code_version");
  header.axes = read_axes(file);
  header.survey_size = hdf5::integer_attribute(file, "survey_size");
  header.survey_checksum = hdf5::integer_attribute(file, "survey_checksum");
  header.shard = {hdf5::integer_attribute(file, "shard_index"),
                  hdf5::integer_attribute(file, "shard_count")};
  if (header.shard.index >= header.shard.count) {
    throw hdf5::Error("shard_index is not below shard_count");
  }
  header.origins = read_origins(file);
  return header;
}

Addresses read_addresses(hid_t file, std::uint64_t row_count) {
  const auto address = [&](const std::string& dataset, std::size_t element_size) {
    const Extent found = extent(file, dataset).value_or(Extent{});
    if (found.size / element_size != row_count) {
      throw hdf5::Error(fmt::format("/{} is not {} contiguous rows", dataset, row_count));
    }
    return found.address;
  };
  return {.points = address("points", row_size), .backup = address("backup", sizeof(Backup))};
}

}  // namespace pmsurvey::catalogue::layout
