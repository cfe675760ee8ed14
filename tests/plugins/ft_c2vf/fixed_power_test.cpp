#include "../../../plugins/fixed_power.hpp"

#include <gtest/gtest.h>

#include "support/support.hpp"

namespace vfnav {
namespace {

TEST(FixedPower, IsWithinAFewUnitsInTheLastPlace) {
  test::Random random(1);
  for (int round = 0; round < 100; ++round) {
    const double exponent = round == 0 ? 0.5 : random.uniform(0, 5);
    const FixedPower power(exponent);
    for (int count = 0; count < 1000; ++count) {
      const double x = random.log_uniform(1e-30, 1e20);  // past both ends of its table
      const auto exact = static_cast<double>(std::pow(static_cast<long double>(x), exponent));
      ASSERT_NEAR(power(x), exact, 1e-15 * exact) << x << " ^ " << exponent;
    }
  }
}

TEST(FixedPower, TreatsTheEdgesAsPowDoes) {
  const FixedPower power(0.6);
  EXPECT_EQ(power(0), 0);
  EXPECT_EQ(power(5e-324), std::pow(5e-324, 0.6));
  EXPECT_EQ(power(unlimited), unlimited);
  EXPECT_TRUE(std::isnan(power(-1)));
  EXPECT_TRUE(std::isnan(power(std::nan(""))));
}

}  // namespace
}  // namespace vfnav
