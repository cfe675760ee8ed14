#include "links/stream.hpp"

#include <gmock/gmock.h>
#include <sys/ioctl.h>
#include <sys/socket.h>

#include <thread>

#include "links/can_bus.hpp"
#include "links/device_end.hpp"

namespace vfnav::test {
namespace {

using links::Stream;

/// A local socket counts its queue as the USB serial driver does: a whole buffer for each write.
class CoarseLink : public testing::Test {
 protected:
  CoarseLink() {
    std::array<int, 2> ends{};
    EXPECT_EQ(::socketpair(AF_UNIX, SOCK_STREAM | SOCK_NONBLOCK, 0, ends.data()), 0);
    host_.emplace(links::Descriptor(ends[0]), "link");
    device_ = links::Descriptor(ends[1]);
  }

  Stream& host() { return *host_; }

  std::string take(std::size_t most = 100'000) {
    std::string bytes(most, '\0');
    bytes.resize(std::max<ssize_t>(0, ::read(device_.get(), bytes.data(), most)));
    return bytes;
  }

  static void outlast_the_limit() {
    std::this_thread::sleep_for(Stream::max_backlog_time * 11 / 10);
  }

 private:
  std::optional<Stream> host_;
  links::Descriptor device_;
};

TEST_F(CoarseLink, AWriteThatIsAlwaysInFlightIsNoBacklog) {
  host().write("a");
  int counted = 0;
  ::ioctl(host().descriptor(), TIOCOUTQ, &counted);
  ASSERT_GT(counted, 512);
  host().write("b");
  EXPECT_EQ(take(1), "a");
  outlast_the_limit();
  host().write("c");
  EXPECT_EQ(take(), "bc");
}

TEST_F(CoarseLink, ABacklogFailsOnlyIfItLasts) {
  for (int count = 0; count < 7; ++count) host().write("a");
  EXPECT_EQ(take(), "aaaaaaa");
  outlast_the_limit();
  for (int count = 0; count < 7; ++count) host().write("b");
  outlast_the_limit();
  EXPECT_THROW(host().write("c"), links::LinkError);
  EXPECT_FALSE(host().write_urgent("STOP"));
  EXPECT_EQ(take(), "bbbbbbbcSTOP");
  EXPECT_TRUE(host().write_urgent("STOP"));
}

TEST_F(CoarseLink, ACycleOfCanFramesIsOneWrite) {
  std::vector<std::string> writes;
  const auto tap = [&](std::string_view line) { writes.emplace_back(line); };
  const auto bus =
      links::open_slcan({links::Descriptor(::dup(host().descriptor())), "link", tap}, 500'000);
  take();
  writes.clear();
  bus->send(std::vector<protocols::CanFrame>{{.id = 1}, {.id = 2}, {.id = 3}});
  EXPECT_EQ(take(), "t0010\rt0020\rt0030\r");
  EXPECT_EQ(writes.size(), 1);
}

TEST(Stream, AHalfWrittenMessageIsFinishedBeforeAStop) {
  links::DeviceEnd device;
  Stream host = links::Address{device.address()}.open();
  const std::string message = std::string(996, 'm') + '\r';  // a prime length, so one gets split
  const auto flood = [&] {
    for (int count = 0; count < 1000; ++count) host.write(message);
  };
  EXPECT_THROW(flood(), links::LinkError);
  host.write_urgent("STOP");
  std::string heard;
  while (!heard.ends_with("STOP")) {
    host.read();
    heard += device.read();
  }
  EXPECT_EQ(heard.size() % message.size(), 4);
  EXPECT_TRUE(heard.ends_with(message + "STOP"));
}

}  // namespace
}  // namespace vfnav::test
