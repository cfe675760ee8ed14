#include <gmock/gmock.h>

#include "config/yaml.hpp"
#include "study/statistics.hpp"
#include "study/trial.hpp"
#include "support/support.hpp"

namespace vfnav::study {
namespace {

class StudyFile : public testing::Test {
 protected:
  /// `rest` begins on line 2.
  Study read(const std::string& rest, const std::vector<std::string>& assignments = {}) const {
    folder.write("base.yaml", test::paper_scenario);
    return load(config::read_yaml(folder.write("study.yaml", "scenario: base.yaml\n" + rest)),
                test::registry(), assignments);
  }

  std::string error(const std::string& rest) const {
    const std::string message = test::input_error([&] { read(rest); });
    return message.substr(std::min(folder.path().string().size() + 1, message.size()));
  }

  static scenario::Scenario trial(const Study& study, const study::Run& run) {
    return load_trial(study, run, test::registry());
  }

  test::ScratchFolder folder;
};

TEST_F(StudyFile, CasesKeepTheHeadersUnitAndLeaveOutATotal) {
  folder.write("cases.csv", "note,start.y,start.heading (deg)\n-,-,-\na,1,3\nTotal,1,3\n");
  const Study study = read("cases: cases.csv");
  EXPECT_EQ(study.trials, 1);
  EXPECT_DOUBLE_EQ(trial(study, {0, 0, 0}).start.heading, 3 * degree);
  EXPECT_THAT(study.warnings,
              testing::ElementsAre(testing::HasSubstr("cases.csv:4: the row 'Total'")));
}

TEST_F(StudyFile, ACaseMayBeginWithAWordThatIsAValue) {
  EXPECT_EQ(read_cases(folder.write("cases.csv", "law.filter,start.x\nmedian,1\nmean,2\n")).count,
            2);
}

TEST_F(StudyFile, EveryVariantMeetsTheSameTrialsAndNoise) {
  const Study study = read(
      "sample: {start.x: {uniform: [-11, 11]}}\n"
      "variants: {ours: {}, cvf: {field: cvf, law: cvf}}");
  EXPECT_EQ(trial(study, {1, 0, 7}).field.name(), "cvf");
  EXPECT_EQ(trial(study, {0, 0, 7}).start.position, trial(study, {1, 0, 7}).start.position);
  EXPECT_EQ(trial(study, {0, 0, 7}).seed, trial(study, {1, 0, 7}).seed);
  EXPECT_NE(trial(study, {0, 0, 7}).seed, trial(study, {0, 0, 8}).seed);

  const Study wider = read("sample: {start.y: {normal: [0, 1]}, start.x: {uniform: [-11, 11]}}");
  EXPECT_EQ(trial(wider, {0, 0, 7}).start.position.x, trial(study, {0, 0, 7}).start.position.x);
}

TEST_F(StudyFile, SamplesFollowTheirDistributions) {
  const Study study = read(R"(sample:
  start.heading: {uniform: [0, 90 deg]}
  timeout: {log_uniform: [1, 10000]}
  start.x: {uniform: [2, 3], times: timeout}
  mission.loops: {choice: [1, 3]})");
  std::array<std::vector<double>, 4> drawn;
  for (std::int64_t index = 0; index < 500; ++index) {
    const scenario::Scenario scenario = trial(study, {0, 0, index});
    drawn[0].push_back(scenario.start.heading / (pi / 2));
    drawn[1].push_back(std::log10(scenario.timeout) / 4);
    drawn[2].push_back(scenario.start.position.x / scenario.timeout - 2);
    drawn[3].push_back((scenario.mission.loops - 1) / 2.0);
  }
  for (const std::vector<double>& shares : drawn) {
    const Statistics statistics = statistics_of(shares);
    EXPECT_NEAR(statistics.mean, 0.5, 0.06);
    EXPECT_NEAR(statistics.extremes.low, 0.01, 0.0101);
    EXPECT_NEAR(statistics.extremes.high, 0.99, 0.0101);
  }
}

TEST_F(StudyFile, ASweepTakesEveryCombination) {
  const Study study = read("sweep: {rate: [10, 20], mission.waypoints.0.x: [1, 2, 3]}");
  ASSERT_EQ(study.runs(), 6);
  EXPECT_EQ(trial(study, study.run(5)).rate, 20);
  EXPECT_EQ(trial(study, study.run(2)).rate, 10);
  EXPECT_EQ(trial(study, study.run(4)).mission.waypoints[0].pose.position.x, 2);
}

TEST_F(StudyFile, SetReachesTheStudyAndItsScenario) {
  const Study study =
      read("sweep: {field.gamma: [0.4, 0.5]}\nsample: {start.x: {uniform: [0, 1]}}",
           {"trials=3", "scenario.mission.waypoints.0.y=9", "sweep.field.gamma=[0.3]",
            "sample.start.x=null", "variants.slow={rate: 5}"});
  EXPECT_EQ(study.runs(), 3);
  const scenario::Scenario scenario = trial(study, {});
  EXPECT_EQ(scenario.mission.waypoints[0].pose.position.y, 9);
  EXPECT_EQ(scenario.make_field()->traits().gamma, 0.3);
  EXPECT_EQ(scenario.start.position.x, 6);
  EXPECT_EQ(scenario.rate, 5);
}

TEST_F(StudyFile, ItsDescriptionIsTheSameStudyAnywhere) {
  folder.write("starts.csv", "start.x,start.heading (deg)\n1,90\n2,45\n");
  const Study study = read("cases: starts.csv\nsample: {start.y: {normal: [0, 1]}}");
  const Study again = load(config::parse_yaml(config::to_yaml(describe(study)), "elsewhere.yaml"),
                           test::registry());
  EXPECT_EQ(again.fingerprint, study.fingerprint);
  EXPECT_EQ(again.trials, 2);
  EXPECT_DOUBLE_EQ(trial(again, {0, 0, 1}).start.heading, pi / 4);
}

TEST_F(StudyFile, ErrorsNameThePlaceAndTheRemedy) {
  folder.write("typo.csv", "start.x,start.headng\n1,2\n");
  folder.write("word.csv", "start.x,start.y\n1,2\n3,four\n");
  folder.write("gap.csv", "start.x,start.y\n1,2\n3,4\n,6\n");
  folder.write("bare.csv", "1,2\n");
  folder.write("good.csv", "start.x\n1\n");
  for (const auto& [rest, message] : std::vector<std::pair<std::string, std::string>>{
           {"trails: 5", "study.yaml:2:1: unknown key 'trails'; did you mean 'trials'?"},
           {"trials: 0", "study.yaml:2:9: '0' for trials is out of range"},
           {"sample: {start.x: {unifrom: [0, 1]}}", "study.yaml:2:20: unknown key 'unifrom'"},
           {"sample: {start.x: [0, 1]}", "study.yaml:2:19: 'start.x' needs one distribution"},
           {"sample: {start.x: {uniform: [1]}}", "study.yaml:2:29: uniform needs two numbers"},
           {"sample: {start.x: {uniform: [1, 0]}}", "study.yaml:2:29: the low end is above"},
           {"sample: {start.heading: {uniform: [-2, 2 deg]}}", "study.yaml:2:35: the two numbers"},
           {"sample: {start.z: {uniform: [0, 1]}}", "study.yaml:2:10: unknown key 'z' in start"},
           {"sample: {start.x: {uniform: [0, 1], times: z}}", "study.yaml:2:19: times needs a"},
           {"variants: {a: cvf}", "study.yaml:2:15: a variant is a map of changes"},
           {"variants: {a: {field: cfv}}", "study.yaml:2:23: unknown field 'cfv'"},
           {"sweep: {rate: 5}", "study.yaml:2:15: 'rate' needs a list of values"},
           {"sweep: {rate: [5, -5]}", "study.yaml:2:19: '-5' for rate is out of range"},
           {"sweep: {rate: [5]}\nvariants: {a: {rate: 9}}", "study.yaml:3:22: variant 'a' sets"},
           {"sweep: {start.x: [5]}\ncases: good.csv", "good.csv:1: 'start.x' is varied twice"},
           {"trials: 9000000\nsweep: {rate: [5, 6]}", "study.yaml:2:9: that makes 18000000 runs"},
           {"cases: good.csv\ntrials: 2", "study.yaml:3:9: the cases file has 1 rows"},
           {"cases: typo.csv", "typo.csv:1: unknown key 'headng' in start; did you mean"},
           {"cases: word.csv", "word.csv:3: 'four' for 'start.y' is not a number"},
           {"cases: gap.csv", "gap.csv:4: 'start.x' is empty"},
           {"cases: bare.csv", "bare.csv: a cases file needs a header"},
       }) {
    EXPECT_THAT(error(rest), testing::StartsWith(message));
  }
}

}  // namespace
}  // namespace vfnav::study
