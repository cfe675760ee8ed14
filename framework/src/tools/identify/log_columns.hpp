// Finds the quantities of a drive among the columns of a user's log, whatever their names and
// units.
#pragma once

#include <array>
#include <optional>
#include <string>
#include <vector>

#include "text/csv.hpp"

namespace vfnav::identify {

enum class Role {
  time,
  speed_cmd,
  steering_cmd,
  curvature_cmd,
  yaw_rate_cmd,
  speed,
  x,
  y,
  heading,
  qz,  ///< this and the next are parts of a quaternion
  qw
};

/// Every function throws InputError.
class LogColumns {
 public:
  /// Each of `choices` is "ROLE=NAME" or "ROLE=NAME (UNIT)", and overrides what the names suggest.
  /// `csv` must outlast this.
  LogColumns(const text::Csv& csv, const std::vector<std::string>& choices);

  bool has(Role role) const { return column(role).has_value(); }
  /// `what` describes the quantity for the message.
  void require(Role role, std::string_view what) const;

  /// The column's name, in quotes.
  std::string name(Role role) const;
  bool has_unit(Role role) const { return !column(role)->unit.empty(); }

  /// In SI units. Nothing if there is no such column, or if the cell is empty or not a number
  /// (NaN). A time may also be a time of day, after any date.
  std::optional<double> value(const text::CsvRow& row, Role role) const;

 private:
  struct Column {
    std::size_t index = 0;
    std::string unit{};
  };

  const std::optional<Column>& column(Role role) const {
    return columns_.at(static_cast<std::size_t>(role));
  }
  void choose(const std::string& choice);
  std::optional<Column> recognise(Role role) const;

  const text::Csv* csv_;
  std::array<std::optional<Column>, static_cast<std::size_t>(Role::qw) + 1> columns_;
};

}  // namespace vfnav::identify
