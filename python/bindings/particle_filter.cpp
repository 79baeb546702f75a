#include <sphi/solver/particle_filter.hpp>

#include "python/bindings/bindings.hpp"

namespace sphi::python {

void bind_particle_filter(nb::module_& module) {
  using solver::ParticleFilter;
  using Method = solver::ParticleFilterOptions::Method;
  const auto applying = [](auto operation) {
    return [operation](const ParticleFilter& filter, const Input& field) {
      return to_numpy(without_gil([&] { return (filter.*operation)(span_of(field)); }));
    };
  };
  nb::class_<ParticleFilter>(module, "ParticleFilter")
      .def("h", &ParticleFilter::h)
      .def("filter", applying(&ParticleFilter::filter))
      .def("deconvolve", applying(&ParticleFilter::deconvolve))
      .def("gradient", applying(&ParticleFilter::gradient))
      .def("laplacian", applying(&ParticleFilter::laplacian))
      .def("interpolate", [](const ParticleFilter& filter, const Input& field, const Input& at) {
        return to_numpy(
            without_gil([&] { return filter.interpolate(span_of(field), span_of(at)); }));
      });
  module.def(
      "make_particle_filter",
      [](const Input& points, const Input& volumes, const filters::FilterTable& table,
         bool consistent, std::optional<double> h, const std::array<double, 3>& period) {
        return without_gil([&] {
          return ParticleFilter(span_of(points), span_of(volumes), table,
                                {consistent ? Method::consistent : Method::kernel_sums, h, period});
        });
      },
      nb::arg(), nb::arg(), nb::arg(), nb::arg(), nb::arg().none(), nb::arg());
}

}  // namespace sphi::python
