#include "adapters/pose/nmea_source.hpp"
#include "adapters/pose/novatel_source.hpp"
#include "adapters/pose/odometry.hpp"

VFNAV_EXPORT(
    vfnav::plugin<vfnav::vehicles::NmeaSource>(
        "nmea", "A dual-antenna GNSS receiver that sends NMEA GGA or RMC, and HDT or THS"),
    vfnav::plugin<vfnav::vehicles::NovatelSource>(
        "novatel",
        "A NovAtel or Bynav inertial navigation system that sends INSPVAX as text or binary"),
    vfnav::plugin<vfnav::vehicles::Odometry>(
        "odometry", "Dead reckoning from the chassis's feedback, for a first test"))
