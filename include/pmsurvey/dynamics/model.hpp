// The equations of motion on offer. docs/physics.md writes them out.
#pragma once

#include <cstddef>
#include <string_view>
#include <vector>

namespace pmsurvey::dynamics {

/// What the rest of the code needs to know about a force.
struct ModelTraits {
  std::string_view name;
  /// The known way in which the model is wrong, in one line; empty for the model to use.
  std::string_view caveat;
  /// Whether the force depends on the companion's past.
  bool retarded = true;
  /// The last post-Newtonian order at which the conservative motion is right.
  int conservative_order = 3;
  /// The power of 1/c at which the force first dissipates; 0 if it never does.
  int reaction_order = 5;
  /// The largest relative speed at infinity that the model accepts.
  double max_speed = 1;
  /// The relative error against general relativity, from the potential M/r, the relative speed and
  /// the symmetric mass ratio at closest approach.
  double (*truncation_error)(double potential, double speed, double nu) = nullptr;
};

/// One set of equations of motion. The default is "2pm+balance".
class Model {
 public:
  Model() = default;

  /// Throws std::invalid_argument, with the valid names, for an unknown name.
  [[nodiscard]] static Model named(std::string_view name);
  [[nodiscard]] static std::vector<std::string_view> names();

  [[nodiscard]] const ModelTraits& traits() const;
  [[nodiscard]] std::string_view name() const { return traits().name; }
  [[nodiscard]] std::string_view caveat() const { return traits().caveat; }
  /// The place in names(). It may change between releases: store the name.
  [[nodiscard]] std::size_t index() const { return index_; }

  friend bool operator==(Model, Model) = default;

 private:
  explicit Model(std::size_t index) : index_(index) {}
  std::size_t index_ = 0;
};

}  // namespace pmsurvey::dynamics
