#include "support/formula.hpp"

#include <array>
#include <cmath>
#include <numbers>
#include <thread>

#include "support/expression.hpp"
#include "tests/scratch.hpp"

namespace sphi::support {
namespace {

double value_at(const std::string& text, double x) {
  return Formula(text, {"x"}, {{"Re", 100}})(std::array{x});
}

std::string repeated(const std::string& text, std::size_t count) {
  std::string result;
  while (count-- > 0) result += text;
  return result;
}

TEST(Expression, KeepsDigitsAndColumns) {
  const Expression sum = parse_expression("0.100000000000000000001e-999 + q", {"p", "q"});
  ASSERT_EQ(sum.operation, Operation::add);
  EXPECT_EQ(sum.column, 30);
  EXPECT_EQ(sum.arguments[0].text, "0.100000000000000000001e-999");
  EXPECT_EQ(sum.arguments[1].index, 1);
  EXPECT_EQ(sum.arguments[1].column, 32);
}

TEST(Expression, KnowsWhichNamesAreFree) {
  EXPECT_TRUE(is_free_name("rho_0"));
  for (const char* word : {"", "pi", "sin", "2a", "a-b"}) EXPECT_FALSE(is_free_name(word)) << word;
}

TEST(Formula, FollowsTheRulesOfArithmetic) {
  const std::vector<std::pair<std::string, double>> at_three{{"1+2*x", 7},
                                                             {"10-x-2", 5},
                                                             {"36/x/2", 6},
                                                             {"-x^2", -9},
                                                             {"(-x)^2", 9},
                                                             {"2^x^2", 512},
                                                             {"2**x**2", 512},
                                                             {"2^-x", 0.125},
                                                             {"2*x**2", 18},
                                                             {"x*-2", -6},
                                                             {"+-+-x", 3},
                                                             {"1/2", 0.5},
                                                             {".5e1+2.+1E+1", 17},
                                                             {" Re /\n4 ", 25},
                                                             {"x<3", 0},
                                                             {"x<=3", 1},
                                                             {"x>1+1", 1},
                                                             {"x>=4", 0},
                                                             {"if(x>0,1,log(-x))", 1},
                                                             {"if(x-3,1,2)", 2},
                                                             {"mod(-x,4)", 1},
                                                             {"mod(x,-4)", -1},
                                                             {"mod(x,3)", 0},
                                                             {"min(x,2)", 2},
                                                             {"max(x,2)", 3},
                                                             {"floor(-x/2)", -2},
                                                             {"abs(-x)", 3},
                                                             {"sign(-x)", -1},
                                                             {"sign(x-3)", 0},
                                                             {"pow(x+1,0.5)", 2},
                                                             {"sqrt(x+6)", 3}};
  for (const auto& [text, expected] : at_three) EXPECT_EQ(value_at(text, 3), expected) << text;
}

TEST(Formula, HasTheElementaryFunctions) {
  using std::numbers::pi;
  const std::vector<std::pair<std::string, double>> at_half{
      {"sin(pi*x/3)", 0.5},        {"cos(2*pi*x)", -1},           {"tan(pi*x/2)", 1},
      {"asin(x)", pi / 6},         {"acos(x)", pi / 3},           {"atan(2*x)", pi / 4},
      {"atan2(x,-x)", 3 * pi / 4}, {"exp(2*x)", std::numbers::e}, {"log(x)", -std::numbers::ln2},
      {"sinh(log(x))", -0.75},     {"cosh(log(x))", 1.25},        {"tanh(log(x))", -0.6},
      {"erf(x)", std::erf(0.5)}};
  for (const auto& [text, expected] : at_half)
    EXPECT_DOUBLE_EQ(value_at(text, 0.5), expected) << text;
}

TEST(Formula, IntegerPowersMatchPow) {
  for (int n = -20; n <= 20; ++n) {
    EXPECT_NEAR(value_at("x^" + std::to_string(n), -1.3) / std::pow(-1.3, n), 1, 2e-15) << n;
  }
}

TEST(Formula, ComparisonsDoNotHideAnUndefinedValue) {
  for (const char* text :
       {"log(x)<0", "min(1,log(x))", "max(1,log(x))", "if(log(x),1,2)", "sign(log(x))"}) {
    EXPECT_TRUE(std::isnan(value_at(text, -1))) << text;
  }
}

TEST(Formula, KnowsItsVariables) {
  const Formula formula("x^0 + 2*t", {"x", "y", "t"});
  EXPECT_FALSE(formula.uses(0));
  EXPECT_FALSE(formula.uses(1));
  EXPECT_TRUE(formula.uses(2));
  EXPECT_EQ(Formula("2*3", {})({}), 6);
}

TEST(Formula, EvaluatesBatchesOnSeveralThreads) {
  const Formula formula("(x-y)^2 + 3*(x-y) + (y-x)", {"x", "y"});
  std::vector<std::jthread> threads;
  for (const std::size_t count : {0, 1, 64, 65, 1000}) {
    threads.emplace_back([&formula, count] {
      std::vector<double> points;
      std::vector<double> expected;
      for (std::size_t k = 0; k < count; ++k) {
        const auto x = static_cast<double>(k);
        points.insert(points.end(), {x, 7});
        expected.push_back((x - 7) * (x - 5));
      }
      std::vector<double> values(count);
      formula.evaluate(points, values);
      EXPECT_EQ(values, expected);
    });
  }
}

TEST(Formula, ErrorsGiveTheColumnAndTheCause) {
  const std::vector<std::pair<std::string, std::string>> faults{
      {"", "column 1: expected a number"},
      {"1 +", "column 4: expected a number"},
      {"2x", "column 2: expected an operator, found 'x'"},
      {"(x", "column 3: expected an operator or ')'"},
      {"x)", "column 2: expected an operator"},
      {"x*re", "column 3: unknown name 're'; did you mean 'Re'?"},
      {"y", "unknown name 'y'; known: x, Re, pi"},
      {"sqr(x)", "unknown function 'sqr'; did you mean 'sqrt'?"},
      {"sin x", "column 5: expected '(' after sin"},
      {"1+min(x)", "column 3: min takes 2 arguments, not 1"},
      {"x>0 && x<1", "column 5: there are no logical operators; write (a < b)*(c < d)"},
      {"0<x<1", "column 4: comparisons do not chain"},
      {"x+1e999", "column 3: the number is beyond"},
      {repeated("(", 5000), "more than 400"},
      {repeated("-", 5000) + "x", "more than 400"},
      {repeated("x+", 5000) + "x", "more than 400"},
      {repeated("1", 70000), "longer than 65536"}};
  for (const auto& fault : faults) {
    EXPECT_THAT([&] { value_at(fault.first, 0); }, test::refuses(fault.second));
  }
  EXPECT_EQ(value_at(repeated("abs(", 399) + "x" + repeated(")", 399), -2), 2);
}

}  // namespace
}  // namespace sphi::support
