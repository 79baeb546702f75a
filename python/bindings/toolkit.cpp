#include <sphi/filters/make_table.hpp>
#include <sphi/filters/moments.hpp>
#include <sphi/spectral/advice.hpp>
#include <sphi/spectral/spectrum.hpp>
#include <sphi/spectral/transform.hpp>

#include "filters/catalogue.hpp"
#include "filters/table/check.hpp"
#include "python/bindings/bindings.hpp"
#include "support/files.hpp"

namespace sphi::python {
namespace {

using filters::FilterTable;
using Support = std::optional<double>;

template <class... Value>
nb::dict to_dict(const std::pair<const char*, Value>&... entries) {
  nb::dict all;
  ((all[entries.first] = entries.second), ...);
  return all;
}

#define SPHI_MEMBER(name) std::pair<const char*, decltype(found.name)>(#name, found.name)

nb::dict members(const filters::Moments& found) {
  return to_dict(SPHI_MEMBER(normalization), SPHI_MEMBER(J), SPHI_MEMBER(Theta), SPHI_MEMBER(M),
                 SPHI_MEMBER(M_tilde), SPHI_MEMBER(L), SPHI_MEMBER(L_approx));
}

nb::dict members(const spectral::Spectrum& found) {
  return to_dict(SPHI_MEMBER(k), SPHI_MEMBER(w_hat), SPHI_MEMBER(phi_hat), SPHI_MEMBER(transfer),
                 SPHI_MEMBER(dissipation_restored), SPHI_MEMBER(dissipation_total),
                 SPHI_MEMBER(instability_restored), SPHI_MEMBER(instability_total),
                 SPHI_MEMBER(c_dissipation), SPHI_MEMBER(c_instability));
}

nb::dict members(const spectral::Advice& found) {
  return to_dict(SPHI_MEMBER(admissible), SPHI_MEMBER(reason), SPHI_MEMBER(k_searched),
                 SPHI_MEMBER(pairing_stable), SPHI_MEMBER(negative_from),
                 SPHI_MEMBER(lowest_phi_hat), SPHI_MEMBER(bandwidth),
                 SPHI_MEMBER(radius_of_convergence), SPHI_MEMBER(lattice_error),
                 SPHI_MEMBER(neighbors), SPHI_MEMBER(min_h_ratio), SPHI_MEMBER(min_neighbors),
                 SPHI_MEMBER(time_step_factor), SPHI_MEMBER(remeshed_wavelength),
                 SPHI_MEMBER(remeshed_h_ratio));
}

nb::dict members(const FilterTable& found) {
  return to_dict(SPHI_MEMBER(kernel), SPHI_MEMBER(dim), SPHI_MEMBER(order), SPHI_MEMBER(q),
                 SPHI_MEMBER(w), SPHI_MEMBER(dw_dq), SPHI_MEMBER(phi), SPHI_MEMBER(dphi_dq));
}

#undef SPHI_MEMBER

void bind_tables(nb::module_& module) {
  nb::class_<FilterTable>(module, "Table")
      .def("members", [](const FilterTable& table) { return members(table); })
      .def("save", [](const FilterTable& table, const std::filesystem::path& path) {
        support::write_file(path, filters::to_csv(table));
      });
  module.def("make_table", filters::make_table, nb::arg(), nb::arg(), nb::arg(), nb::arg().none(),
             WithoutGil());
  module.def("read_table", filters::read_table, WithoutGil());
  module.def("table_from_columns", [](const std::string& kernel, int dim, int order, double support,
                                      const std::array<Input, 5>& columns) {
    const auto& [q, w, dw_dq, phi, dphi_dq] = columns;
    FilterTable table{kernel,
                      dim,
                      order,
                      support,
                      vector_of(q),
                      vector_of(w),
                      vector_of(dw_dq),
                      vector_of(phi),
                      vector_of(dphi_dq)};
    filters::require_sound_table(table);
    return table;
  });
}

void bind_spectra(nb::module_& module) {
  nb::class_<spectral::SpectrumOptions>(module, "SpectrumOptions")
      .def(nb::init<Support, std::string, int, std::string, std::string, std::string>(),
           nb::arg().none(), nb::arg(), nb::arg(), nb::arg(), nb::arg(), nb::arg());
  module.def("kernel_spectrum", [](const std::string& kernel, int dim, int order, int digits,
                                   const spectral::SpectrumOptions& options) {
    return members(without_gil(
        [&] { return spectral::compute_spectrum(kernel, dim, order, digits, options); }));
  });
  module.def("table_spectrum", [](const FilterTable& table, int digits,
                                  const spectral::SpectrumOptions& options) {
    return members(without_gil([&] { return spectral::compute_spectrum(table, digits, options); }));
  });
  module.def("transform", [](const FilterTable& table, const Input& k) {
    return to_numpy(without_gil([&] { return spectral::transform(table, span_of(k)); }));
  });

  nb::class_<spectral::AdviceOptions>(module, "AdviceOptions")
      .def(nb::init<Support, double, double>(), nb::arg().none(), nb::arg(), nb::arg());
  module.def("kernel_advice", [](const std::string& kernel, int dim, int order,
                                 const spectral::AdviceOptions& options) {
    return members(without_gil([&] { return spectral::advise(kernel, dim, order, options); }));
  });
  module.def("table_advice", [](const FilterTable& table, const spectral::AdviceOptions& options) {
    return members(without_gil([&] { return spectral::advise(table, options); }));
  });
}

}  // namespace

void bind_toolkit(nb::module_& module) {
  module.def("kernels", [] {
    nb::list all;
    for (const auto& [name, support, orders, formula] : filters::list_kernels())
      all.append(nb::make_tuple(name, support, orders, formula));
    return all;
  });
  nb::class_<filters::MomentOptions>(module, "MomentOptions")
      .def(nb::init<Support, bool>(), nb::arg().none(), nb::arg());
  module.def("moments", [](const std::string& kernel, int dim, int order, int count, int digits,
                           const filters::MomentOptions& options) {
    return members(without_gil(
        [&] { return filters::compute_moments(kernel, dim, order, count, digits, options); }));
  });
  bind_tables(module);
  bind_spectra(module);
}

}  // namespace sphi::python
