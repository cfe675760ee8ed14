#include "paths/chain.hpp"

#include <algorithm>

#include "motion/frames.hpp"

namespace vfnav::paths {
namespace {

double link_count(double length, double spacing) {
  return std::max(8.0, std::ceil(length / spacing));
}

}  // namespace

Chain chain_along(const Outline& outline, Stretch stretch, double spacing) {
  const double links = link_count(stretch.to - stretch.from, spacing);
  Chain chain;
  for (int node = 0; node <= links; ++node) {
    const double origin = stretch.from + (stretch.to - stretch.from) * node / links;
    chain.push_back({outline.at(origin), origin});
  }
  return chain;
}

Chain respaced(const Chain& chain, double spacing) {
  std::vector<double> stations{0};
  for (std::size_t index = 1; index < chain.size(); ++index) {
    stations.push_back(stations.back() + norm(chain[index].position - chain[index - 1].position));
  }
  const double links = link_count(stations.back(), spacing);
  Chain even{chain.front()};
  std::size_t link = 0;
  for (int node = 1; node < links; ++node) {
    const double station = stations.back() * node / links;
    while (link + 2 < chain.size() && stations[link + 1] < station) ++link;
    const double t = (station - stations[link]) / (stations[link + 1] - stations[link]);
    const ChainNode& from = chain[link];
    const ChainNode& to = chain[link + 1];
    const Vec2 chord = to.position - from.position;
    const auto turn_to = [&](std::size_t other) {
      const Vec2 beside = chain[other + 1].position - chain[other].position;
      return motion::angle_between(chord, beside) * norm(chord) / (norm(chord) + norm(beside));
    };
    const double begin = link > 0 ? turn_to(link - 1) : -turn_to(link + 1);
    const double end = link + 2 < chain.size() ? turn_to(link + 1) : -begin;
    const double aside = t * (1 - t) * ((1 - t) * begin - t * end);
    even.push_back({from.position + t * chord + aside * left_of(chord),
                    std::lerp(from.origin, to.origin, t),
                    std::lerp(from.pressure, to.pressure, t)});
  }
  even.push_back(chain.back());
  return even;
}

bool is_uneven(const Chain& chain, double spacing) {
  double shortest = norm(chain[1].position - chain[0].position);
  double longest = shortest;
  for (std::size_t index = 2; index < chain.size(); ++index) {
    const double link = norm(chain[index].position - chain[index - 1].position);
    shortest = std::min(shortest, link);
    longest = std::max(longest, link);
  }
  return longest > 1.5 * std::min(shortest, spacing);
}

Chain relaxed(Chain chain, bool closed) {
  Vec2 before = closed ? chain[chain.size() - 2].position : chain.front().position;
  for (std::size_t index = closed ? 0 : 1; index + 1 < chain.size(); ++index) {
    const Vec2 here = chain[index].position;
    const Vec2 in = here - before;
    const Vec2 out = chain[index + 1].position - here;
    const Vec2 turn = out / norm(out) - in / norm(in);
    chain[index].position = here + (norm(in) + norm(out)) / 12 * turn;
    before = here;
  }
  if (closed) chain.back().position = chain.front().position;
  return chain;
}

}  // namespace vfnav::paths
