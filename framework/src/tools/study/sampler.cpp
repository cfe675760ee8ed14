#include "study/sampler.hpp"

#include <fmt/core.h>

#include <array>

#include "study/free_pose.hpp"
#include "study/setting.hpp"

namespace vfnav::study {
namespace {

using Values = std::vector<config::Node>;

/// The two numbers of a distribution, in the unit that either of them names.
struct Shape {
  double first = 0;
  double second = 0;
  std::string unit{};
};

Shape read_shape(const config::Section& entry, std::string_view name, std::string_view form) {
  const config::Node& list = *entry.node().find(name);
  const std::string usage = fmt::format("{0} needs two numbers; write {{{0}: {1}}}", name, form);
  if (!list.is_list() || list.children.size() != 2) entry.refuse(name, usage);
  const auto first = as_quantity(entry.node().key, list.children[0]);
  const auto second = as_quantity(entry.node().key, list.children[1]);
  if (!first || !second) entry.refuse(name, usage);
  // In [-2, 2 deg] the first would be in radians, which nobody means.
  const auto fits = [](const text::Quantity& bare) { return bare.unit.empty() && bare.value == 0; };
  if (first->unit != second->unit && !fits(*first) && !fits(*second)) {
    entry.refuse(name, "the two numbers are in different units; write the same unit after both");
  }
  return {first->value, second->value, std::string(std::max(first->unit, second->unit))};
}

Shape read_interval(const config::Section& entry, std::string_view name) {
  Shape shape = read_shape(entry, name, "[low, high]");
  if (shape.first > shape.second) entry.refuse(name, "the low end is above the high; swap them");
  return shape;
}

/// One key, from `number`, multiplied by the value of the key that `times` names.
Sampler sample_number(const config::Section& entry, const std::string& unit,
                      const std::function<double(Stream&)>& number) {
  const config::Node* times = entry.node().find("times");
  return {.keys = {entry.node().key},
          .draw = [number, unit, where = entry.node().where,
                   factor_key = times != nullptr ? times->text : ""](const Draw& draw) {
            text::Quantity value{number(draw.random), unit};
            if (!factor_key.empty()) {
              const config::Node* node = draw.scenario.find(factor_key);
              const auto factor = node != nullptr ? as_quantity(factor_key, *node) : std::nullopt;
              if (!factor) {
                throw InputError(where, fmt::format("times needs a number at {}; write it in the "
                                                    "scenario, or sample it further up",
                                                    in_quotes(factor_key)));
              }
              value.value *= factor->value;
            }
            return Values{config::Node::scalar(
                fmt::format("{}{}{}", value.value, unit.empty() ? "" : " ", unit), where)};
          }};
}

Sampler sample_uniform(const config::Section& entry) {
  const Shape ends = read_interval(entry, "uniform");
  return sample_number(entry, ends.unit, [ends](Stream& random) {
    return ends.first + (ends.second - ends.first) * random.uniform();
  });
}

Sampler sample_log_uniform(const config::Section& entry) {
  const Shape ends = read_interval(entry, "log_uniform");
  if (ends.first <= 0) entry.refuse("log_uniform", "both ends must be above 0; or use uniform");
  return sample_number(entry, ends.unit, [ends](Stream& random) {
    return ends.first * std::pow(ends.second / ends.first, random.uniform());
  });
}

Sampler sample_normal(const config::Section& entry) {
  const Shape bell = read_shape(entry, "normal", "[mean, standard deviation]");
  if (bell.second < 0) entry.refuse("normal", "the standard deviation must not be negative");
  return sample_number(entry, bell.unit, [bell](Stream& random) {
    return bell.first + bell.second * random.normal();
  });
}

Sampler sample_choice(const config::Section& entry) {
  const config::Node& list = *entry.node().find("choice");
  if (!list.is_list() || list.children.empty()) {
    entry.refuse("choice", "choice needs a list of values, such as [left, right]");
  }
  if (entry.has("times"))
    entry.refuse("times", "'times' cannot be combined with choice; remove it");
  return {.keys = {entry.node().key}, .draw = [options = list.children](const Draw& draw) {
            return Values{options[draw.random.bits() % options.size()]};
          }};
}

struct Distribution {
  SampleKey key;
  Sampler (*read)(const config::Section& entry);
};

constexpr auto distributions = std::to_array<Distribution>({
    {{"uniform", "A uniform distribution, given as [low, high]"}, sample_uniform},
    {{"log_uniform",
      "A distribution in which every decade is equally likely, given as [low, high]"},
     sample_log_uniform},
    {{"normal", "A normal distribution, given as [mean, standard deviation]"}, sample_normal},
    {{"choice", "A list of equally likely values, of any type"}, sample_choice},
    {{"free_pose",
      "A random pose for start or a waypoint, given as {distance: D}. It is at least D metres from "
      "every obstacle"},
     sample_free_pose},
});

}  // namespace

std::uint64_t hash_text(std::string_view text) {
  std::uint64_t hash = 0xCBF29CE484222325;
  for (const unsigned char byte : text) hash = (hash ^ byte) * 0x100000001B3;
  return hash;
}

Stream::Stream(std::int64_t seed, std::int64_t trial, std::string_view key) : state_(seed) {
  state_ = bits() ^ hash_text(key);
  state_ = bits() ^ static_cast<std::uint64_t>(trial);
  state_ = bits();
}

std::uint64_t Stream::bits() {
  std::uint64_t mixed = state_ += 0x9E3779B97F4A7C15;
  mixed = (mixed ^ (mixed >> 30U)) * 0xBF58476D1CE4E5B9;
  mixed = (mixed ^ (mixed >> 27U)) * 0x94D049BB133111EB;
  return mixed ^ (mixed >> 31U);
}

double Stream::normal() {
  const double radius = std::sqrt(-2 * std::log(1 - uniform()));  // Box and Muller
  return radius * std::cos(2 * pi * uniform());
}

std::vector<SampleKey> sample_keys() {
  std::vector<SampleKey> keys;
  keys.reserve(distributions.size() + 1);
  for (const Distribution& distribution : distributions) keys.push_back(distribution.key);
  keys.push_back({"times", "A key of the scenario whose value multiplies the sampled number"});
  return keys;
}

Sampler read_sampler(const config::Section& entry) {
  std::vector<std::string_view> names;
  for (const SampleKey& key : sample_keys()) names.push_back(key.name);
  const std::string usage = fmt::format("{} needs one distribution, such as {{uniform: [-1, 1]}}",
                                        in_quotes(entry.node().key));
  if (!entry.node().is_map()) entry.refuse("", usage);
  entry.read({}, names);
  if (const config::Node* times = entry.node().find("times"); times && times->text.empty()) {
    entry.refuse("times", "times needs a key, such as vehicle.response.speed_lag");
  }

  const auto is_chosen = [&](const Distribution& known) { return entry.has(known.key.name); };
  if (std::ranges::count_if(distributions, is_chosen) != 1) entry.refuse("", usage);
  Sampler sampler = std::ranges::find_if(distributions, is_chosen)->read(entry);
  sampler.where = entry.node().key_where;
  return sampler;
}

}  // namespace vfnav::study
