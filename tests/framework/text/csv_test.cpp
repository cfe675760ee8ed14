#include "text/csv.hpp"

#include <fmt/core.h>
#include <gmock/gmock.h>

#include "support/support.hpp"

namespace vfnav::text {
namespace {

using CsvNumbers = std::vector<std::vector<double>>;

CsvNumbers numbers_in(const std::string& content) {
  const Csv table(content, "t.csv");
  CsvNumbers numbers;
  for (const CsvRow& row : table.rows()) {
    numbers.emplace_back();
    for (std::size_t column = 0; column < row.cells.size(); ++column) {
      numbers.back().push_back(table.number(row, column, "m"));
    }
  }
  return numbers;
}

std::string csv_error(const std::string& content) {
  return test::input_error([&] { numbers_in(content); });
}

TEST(Csv, ReadsTheSameTableHoweverItWasSaved) {
  for (const char* content : {
           "x,y\n1.5,-2\n3,4.25",
           "x;y\n1,5;-2\n3;4,25\n",
           "x\ty\n1,5\t-2\n3\t4,25\n",
           "x|y\n1.5|-2\n3|4.25\n",
           "x   y\n 1.5  -2 \n 3  4.25\n",
           "sep=;\nx;y\n1.5;-2\n3;4.25\n",
           "\"x\", \"y\"\n\"1,5\", \"-2\"\n\"3\",\"4,25\"\n",
           "Starts, second try;;\n\nX (m);Y [m];\n;;\n1,5;-2;\n\n3;4,25;\n;;\n",
           "Exported by,me\nx,y\n1.5,-2\n3,4.25\n",
           "x,y\n[m],-\n1.5,-2\n3,4.25\n",
           "2026\nx,y\n1.5,-2\n3,4.25\n",
           "# a \"track\n# x; y\n1.5; -2\n# the bend\n3; 4.25\n",
       }) {
    EXPECT_EQ(numbers_in(content), (CsvNumbers{{1.5, -2}, {3, 4.25}})) << content;
    EXPECT_EQ(Csv(content, "t.csv").find({"north", "y"}), 1) << content;
  }
}

TEST(Csv, AUnitHoldsWhetherTheHeaderOrARowOfUnitsGivesIt) {
  for (const std::string title : {"a", "a (deg)", "a [°]", "A (Degrees)", "a （deg）"}) {
    for (const std::string unit : {"-", "", "[-]", "deg", "(°)", "degrees"}) {
      const Csv table(fmt::format("x,{}\nm,{}\n1,3\n", title, unit), "t.csv");
      const bool bare = title == "a" && (unit.empty() || unit.find('-') != std::string::npos);
      EXPECT_DOUBLE_EQ(table.number(table.rows().at(0), 1, "rad"), bare ? 3 : 3 * degree)
          << title << unit;
    }
  }
  EXPECT_THAT(csv_error("x,a (deg)\nm,rad\n1,3\n"),
              testing::HasSubstr("t.csv:2: column 'a' is in 'rad' here, but in 'deg'"));
}

TEST(Csv, RowsThatSumUpTheOthersAreRemovedWithAWarning) {
  constexpr std::array labels{"Total", "TOTAL:", "Sum", "Grand Total", "Average", "Summe"};
  test::Random random(1);
  for (std::size_t trial = 0; trial < 36; ++trial) {
    const std::string label = labels.at(trial % labels.size());
    const auto count = static_cast<std::size_t>(random.uniform(1, 9));
    std::string content = "name,x,y\n";
    for (std::size_t row = 0; row < count; ++row) content += "Total station,1,2\n";
    content += std::array{label + ",9,9\n", "\n," + label + ",9\n", label + ",,\n"}.at(trial / 12);
    Csv table(content, "t.csv");
    EXPECT_THAT(table.remove_summary_rows(), testing::ElementsAre(testing::HasSubstr(label)))
        << content;
    EXPECT_EQ(table.rows().size(), count) << content;
  }
}

TEST(Csv, TheHeaderMayBeAbsent) {
  for (const char* content :
       {"1.5,-2\n3,4.25\n", "1,5;-2\n3;4,25", "Lap one\n1.5,\t-2\n3,\t4.25"}) {
    EXPECT_EQ(numbers_in(content), (CsvNumbers{{1.5, -2}, {3, 4.25}})) << content;
    EXPECT_TRUE(Csv(content, "t.csv").columns().empty()) << content;
  }
  EXPECT_TRUE(Csv("\n# nothing\n", "t.csv").rows().empty());
}

TEST(Csv, KeepsShortRowsAndTablesOfWords) {
  EXPECT_EQ(numbers_in("x,y,z\n1,2\n3,4,5\n6,7,8\n"), (CsvNumbers{{1, 2}, {3, 4, 5}, {6, 7, 8}}));
  const Csv words("Pairs\nfield,law\ncvf,cvf\n\"a\nb\",\"say \"\"hi\"\"\"\navf,avf\n", "t.csv");
  ASSERT_EQ(words.rows().size(), 3);
  EXPECT_THAT(words.rows()[1].cells, testing::ElementsAre("a\nb", "say \"hi\""));
  EXPECT_EQ(words.rows()[2].line, 6);
}

TEST(Csv, ConvertsTheUnitOfACellOrOfItsColumn) {
  const Csv table("a (deg);b\n90;22,5°\n", "t.csv");
  EXPECT_DOUBLE_EQ(table.number(table.rows()[0], 0, "rad"), pi / 2);
  EXPECT_DOUBLE_EQ(table.number(table.rows()[0], 1, "rad"), pi / 8);
  const Csv two_rows("a,b\nm,deg\n1,90\n", "t.csv");
  EXPECT_EQ(two_rows.value(two_rows.rows()[0], 1), "90 deg");
}

TEST(Csv, NeverGuessesAtThousands) {
  EXPECT_EQ(numbers_in("x;y\n1.234,5;1,234\n"), (CsvNumbers{{1234.5, 1.234}}));
  EXPECT_EQ(numbers_in("x,y\n\"1,234.5\",1.234\n"), (CsvNumbers{{1234.5, 1.234}}));
  EXPECT_THAT(csv_error("x,y\n\"1,234\",2\n"),
              testing::StartsWith("t.csv:2: '1,234' may mean 1234 or 1.234"));
  EXPECT_THAT(csv_error("x;y\n1,5;2\n1.234;2\n"), testing::StartsWith("t.csv:3: '1.234' may mean"));
}

TEST(Csv, ErrorsNameTheLine) {
  EXPECT_THAT(csv_error("x,y\n#N/A,2\n3,4\n"), testing::StartsWith("t.csv:2: column 'x' holds"));
  EXPECT_THAT(csv_error("x;y\n3;4\n#DIV/0!;2\n"), testing::StartsWith("t.csv:3: column 'x' holds"));
  EXPECT_EQ(csv_error("x,y\n1,2\n\n3,four\n"),
            "t.csv:4: column 'y' holds 'four'; write a number in m");
  EXPECT_EQ(csv_error("x,y\n1,2\n,4\n"), "t.csv:3: column 'x' is empty; write a number in m");
  EXPECT_EQ(csv_error("x,y\n1,2\n\"3,4\n"), "t.csv:3: a quote is never closed; close or remove it");
  EXPECT_THAT(csv_error("x,y\n1,5,2,5\n"),
              testing::StartsWith("t.csv:2: this row has 4 cells, but the header on line 1"));
  EXPECT_EQ(test::input_error([] { Csv("x,x\n1,2\n", "t.csv").find({"x"}); }),
            "t.csv:1: two columns are named 'x'; remove one");
}

TEST(Csv, WrittenTextStaysText) {
  EXPECT_EQ(csv_cell("plain"), "plain");
  EXPECT_EQ(csv_cell("-1.5"), "-1.5");
  EXPECT_EQ(csv_cell("=1+1"), "'=1+1");
  EXPECT_EQ(csv_cell("a,\"b\"\nc"), "\"a,\"\"b\"\" c\"");
}

}  // namespace
}  // namespace vfnav::text
