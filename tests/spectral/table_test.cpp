#include <cmath>
#include <future>

#include <fmt/format.h>

#include <sphi/filters/make_table.hpp>
#include <sphi/spectral/spectrum.hpp>
#include <sphi/spectral/transform.hpp>

#include "spectral/estimate.hpp"
#include "spectral/radial_rule.hpp"
#include "tests/scratch.hpp"

namespace sphi::spectral {
namespace {

/// Each of the texts is the exact one rounded, and is no further from it than `within`.
void expect_rounding(const Spectrum& sampled, const Spectrum& exact, double within) {
  const auto check = [&](const std::string& text, const std::string& truth) {
    const std::size_t e = std::min(text.find('e'), text.size());
    const auto decimals = static_cast<int>(e - std::min(text.find('.'), e - 1) - 1);
    const int exponent = e < text.size() ? std::stoi(text.substr(e + 1)) : 0;
    const double last_place = std::pow(10, exponent - decimals);
    EXPECT_NEAR(std::stod(text), std::stod(truth), std::min(0.5001 * last_place, within)) << text;
  };
  for (std::size_t i = 0; i < exact.k.size(); ++i) {
    check(sampled.w_hat[i], exact.w_hat[i]);
    check(sampled.phi_hat[i], exact.phi_hat[i]);
    check(sampled.transfer[i], exact.transfer[i]);
  }
  check(sampled.c_dissipation, exact.c_dissipation);
  check(sampled.c_instability, exact.c_instability);
}

class EachDimension : public testing::TestWithParam<int> {};
INSTANTIATE_TEST_SUITE_P(Table, EachDimension, testing::Values(1, 2, 3));

TEST_P(EachDimension, FftwAndQuadratureAgreeWithTheSeries) {
  for (const int order : {1, 2}) {
    const FilterTable table = filters::make_table("wendland-c6", GetParam(), order);
    const Spectrum exact = compute_spectrum("wendland-c6", GetParam(), order, 20);
    expect_rounding(compute_spectrum(table, 30), exact, 1e-8);
    const Transforms direct = transform(table, std::stod(exact.k[17]));
    EXPECT_NEAR(direct.w_hat, std::stod(exact.w_hat[17]), 1e-14);
    EXPECT_NEAR(direct.phi_hat, std::stod(exact.phi_hat[17]), 1e-13);
  }
}

TEST_P(EachDimension, ACoarseTableOfSixDigitsGivesNoWrongDigit) {
  FilterTable table = thinned(filters::make_table("wendland-c6", GetParam(), 1), 21);
  for (auto* column : {&table.w, &table.phi}) {
    for (double& value : *column) value = std::stod(fmt::format("{:.6g}", value));
  }
  expect_rounding(compute_spectrum(table, 12), compute_spectrum("wendland-c6", GetParam(), 1, 20),
                  1e-2);
}

TEST(Table, TransformsFarBeyondItsRowsAndFromSeveralThreads) {
  const FilterTable table = thinned(filters::make_table("cubic-spline", 1, 0), 128);
  EXPECT_NEAR(transform(table, -301.0).w_hat, std::pow(std::sin(150.5) / 150.5, 4), 1e-14);
  EXPECT_THAT([&] { transform(table, NAN); }, test::refuses("|k| must be"));
  EXPECT_THAT([&] { compute_spectrum(thinned(table), 8); }, test::refuses("at least 12"));
  auto other = std::async(std::launch::async, [&] { return compute_spectrum(table, 8); });
  const Spectrum own = compute_spectrum(table, 8);
  EXPECT_EQ(other.get().w_hat, own.w_hat);
}

TEST(Estimate, ShowsOnlyTheDigitsThatHold) {
  EXPECT_EQ((Estimate{0.123456, 2e-5}.text(12)), "0.123");
  EXPECT_EQ((Estimate{0.99999999, 1e-6}.text(12)), "1.0000");
  EXPECT_EQ((Estimate{-1.234e-7, 1e-12}.text(3)), "-1.23e-07");
  EXPECT_EQ((Estimate{1e-7, 2e-6}.text(12)), "0.00000");
  EXPECT_EQ((Estimate{1, 3}.text(12)), "nan");
}

}  // namespace
}  // namespace sphi::spectral
