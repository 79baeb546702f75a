#include <fmt/format.h>

#include "apps/commands.hpp"
#include "filters/catalogue.hpp"

namespace sphi::apps {

void add_kernels(Command& program) {
  program.subcommand("kernels", "List the built-in kernels", "sphi kernels").action([] {
    constexpr auto row = "{:<21}{:<10}{:<14}{}\n";
    fmt::print(row, "kernel", "support", "table orders",
               "formula in q = r/h, before normalization");
    for (const filters::KernelInfo& kernel : filters::list_kernels()) {
      fmt::print(row, kernel.name, kernel.support, kernel.table_orders, kernel.formula);
    }
    fmt::print(row, "a formula in q", "--support", "measured", "such as \"(1-q^2/4)^6\"");
  });
}

}  // namespace sphi::apps
