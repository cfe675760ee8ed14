#include "config/overrides.hpp"

#include <gmock/gmock.h>

#include "config/yaml.hpp"
#include "support/support.hpp"

namespace vfnav::config {
namespace {

std::string after(const std::string& yaml, const std::string& assignment) {
  Node root = parse_yaml(yaml, "test.yaml");
  apply_assignments(root, {assignment});
  return to_yaml(root);
}

TEST(Overrides, MapsMergeUnlessTheTypeChanges) {
  const std::string base = "law: {type: a, k: 1}";
  EXPECT_EQ(after(base, "law={m: 2}"), "law: {type: a, k: 1, m: 2}\n");
  EXPECT_EQ(after(base, "law=a"), "law: {type: a, k: 1}\n");
  EXPECT_EQ(after(base, "law=b"), "law: {type: b}\n");
  EXPECT_EQ(after(base, "law.type=b"), "law: {type: b}\n");
  EXPECT_EQ(after(base, "law={m: 2, type: b}"), "law: {type: b, m: 2}\n");
  EXPECT_EQ(after(base, "law.k=null"), "law: {type: a}\n");
  EXPECT_EQ(after(base, "law.absent=null"), "law: {type: a, k: 1}\n");
  EXPECT_EQ(after("law: a", "law.k=3"), "law: {type: a, k: 3}\n");
}

TEST(Overrides, ListsAreIndexedOrReplaced) {
  const std::string base = "w: [1, 2]";
  EXPECT_EQ(after(base, "w.1=5"), "w: [1, 5]\n");
  EXPECT_EQ(after(base, "w=[7]"), "w: [7]\n");
  EXPECT_EQ(test::input_error([&] { after(base, "w.2=5"); }),
            "--set 'w.2=5': 'w' has no item '2'; it has 2, counted from 0");
  EXPECT_THAT(test::input_error([&] { after(base, "w"); }),
              testing::HasSubstr("expected KEY=VALUE"));
}

TEST(Overrides, AnErrorBlamesTheFlagNotTheFile) {
  EXPECT_EQ(test::input_error([] { test::load_text(test::paper_scenario, {"field.gama=1"}); }),
            "--set 'field.gama=1': unknown key 'gama' in field; did you mean 'gamma'?");
}

}  // namespace
}  // namespace vfnav::config
