#include "adapters/ros2/discovery.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <charconv>
#include <cstdlib>
#include <sstream>

namespace vfnav::ros2 {
namespace {

constexpr int highest_domain = 232;  // past it, DDS runs out of UDP ports

constexpr std::string_view no_multicast = "<AllowMulticast>false</AllowMulticast>";
constexpr std::string_view loopback_interface =
    R"(<Interfaces><NetworkInterface address="127.0.0.1" multicast="false"/></Interfaces>)";
constexpr std::string_view loopback_peer = R"(<Peer address="127.0.0.1"/>)";

std::string environment(const char* name) {
  const char* value = std::getenv(name);
  return value != nullptr ? value : "";
}

/// As XML.
std::string static_peers() {
  const auto is_of_address = [](char letter) {
    return std::isalnum(static_cast<unsigned char>(letter)) != 0 ||
           std::string_view(".-_:[]").find(letter) != std::string_view::npos;
  };
  std::string peers;
  std::istringstream list(environment("ROS_STATIC_PEERS"));
  for (std::string address; std::getline(list >> std::ws, address, ';');) {
    address.erase(address.find_last_not_of(' ') + 1);
    if (!std::ranges::all_of(address, is_of_address)) {
      throw std::runtime_error(
          fmt::format("'{}' in ROS_STATIC_PEERS is not a valid address; write host names or IP "
                      "addresses, with semicolons between them",
                      address));
    }
    if (!address.empty()) peers += fmt::format(R"(<Peer address="{}"/>)", address);
  }
  return peers;
}

/// A peer is called on the ports that the participants of a computer take in turn, so we take one
/// of those too.
std::string with_peers(std::string_view general, std::string_view peers) {
  return fmt::format(
      "<CycloneDDS><Domain><General>{}</General><Discovery>"
      "<ParticipantIndex>auto</ParticipantIndex>"
      "<MaxAutoParticipantIndex>32</MaxAutoParticipantIndex>"
      "<Peers>{}</Peers></Discovery></Domain></CycloneDDS>",
      general, peers);
}

}  // namespace

Parameters Network::after(Parameters keys) {
  keys.push_back({.name = "domain",
                  .value = &domain,
                  .range = from_to(-1, highest_domain),
                  .help = "The DDS domain ID. -1 uses ROS_DOMAIN_ID, or 0 if that is not set"});
  keys.push_back({.name = "localhost_only",
                  .value = &localhost_only,
                  .help = "Whether to use only the loopback interface, without multicast. "
                          "ROS_LOCALHOST_ONLY=1 has the same effect"});
  return keys;
}

int domain_of(const Network& network) {
  const std::string text = environment("ROS_DOMAIN_ID");
  if (network.domain >= 0 || text.empty()) return std::max(network.domain, 0);
  int domain = -1;
  const char* end = text.data() + text.size();
  if (std::from_chars(text.data(), end, domain).ptr != end || domain < 0 ||
      domain > highest_domain) {
    throw std::runtime_error(
        fmt::format("ROS_DOMAIN_ID must be a whole number from 0 to {}", highest_domain));
  }
  return domain;
}

std::string configuration_of(const Network& network) {
  const std::string range = environment("ROS_AUTOMATIC_DISCOVERY_RANGE");
  if (range == "OFF") {
    throw std::runtime_error(
        "ROS_AUTOMATIC_DISCOVERY_RANGE is OFF, which hides every other process, the robot's too; "
        "set it to LOCALHOST or SUBNET");
  }
  if (!range.empty() && range != "LOCALHOST" && range != "SUBNET" && range != "SYSTEM_DEFAULT") {
    throw std::runtime_error(fmt::format(
        "ROS_AUTOMATIC_DISCOVERY_RANGE is '{}'; set it to LOCALHOST, SUBNET or SYSTEM_DEFAULT",
        range));
  }
  const bool localhost_only = network.localhost_only || environment("ROS_LOCALHOST_ONLY") == "1";
  const std::string peers = localhost_only || range == "SYSTEM_DEFAULT" ? "" : static_peers();
  if (localhost_only || (range == "LOCALHOST" && peers.empty())) {
    return with_peers(fmt::format("{}{}", loopback_interface, no_multicast), loopback_peer);
  }
  // The user's own configuration comes last, so that it prevails.
  std::string own = environment("CYCLONEDDS_URI");
  if (range == "LOCALHOST") {
    return with_peers(no_multicast, fmt::format("{}{}", loopback_peer, peers)) + "," + own;
  }
  if (range == "SUBNET" || !peers.empty()) return with_peers("", peers) + "," + own;
  return own;
}

}  // namespace vfnav::ros2
