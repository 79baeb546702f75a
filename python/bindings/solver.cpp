#include <sphi/error.hpp>
#include <sphi/filters/make_table.hpp>
#include <sphi/solver/run.hpp>
#include <sphi/solver/simulation.hpp>
#include <sphi/solver/threads.hpp>

#include "apps/case_warnings.hpp"
#include "python/bindings/bindings.hpp"
#include "solver/case/built_in.hpp"
#include "solver/run/read_vtu.hpp"

namespace sphi::python {
namespace {

using Path = std::filesystem::path;
using solver::Case;
using solver::Simulation;

nb::dict arrays_of(solver::Snapshot snapshot) {
  nb::dict all;
  all["time"] = snapshot.time;
  all["id"] = to_numpy<std::int64_t>(std::move(snapshot.id));
  all["position"] = to_numpy(std::move(snapshot.position));
  all["velocity"] = to_numpy(std::move(snapshot.velocity));
  all["pressure"] = to_numpy(std::move(snapshot.pressure));
  all["density"] = to_numpy(std::move(snapshot.density));
  all["mass"] = to_numpy(std::move(snapshot.mass));
  return all;
}

/// Calls start(options), and `on_step(time)` before each step. Python handles Ctrl-C in there. If
/// it raises, the run writes its checkpoint before the exception goes on. Returns the warnings.
template <class Start>
std::vector<std::string> supervise(const nb::callable& on_step, bool overwrite,
                                   const Start& start) {
  std::exception_ptr raised;
  std::vector<std::string> warnings;
  const auto on_progress = [&](double time, double /*end*/) {
    const nb::gil_scoped_acquire held;
    try {
      on_step(time);
    } catch (const nb::python_error&) {
      raised = std::current_exception();
    }
  };
  const solver::RunOptions options{
      .on_progress = on_progress,
      .on_warning = [&](const std::string& text) { warnings.push_back(text); },
      .should_stop = [&] { return raised != nullptr; },
      .overwrite = overwrite};
  try {
    without_gil([&] { return start(options); });
  } catch (const RunError&) {
    if (!raised) throw;
    std::rethrow_exception(raised);
  }
  return warnings;
}

void bind_case(nb::module_& module) {
  nb::class_<Case>(module, "Case")
      .def_static("load", &Case::load)
      .def_static("parse", &Case::parse)
      .def("with_particles",
           [](const Case& source, const std::map<std::string, Input>& arrays) {
             std::map<std::string, std::vector<double>> columns;
             for (const auto& [name, array] : arrays) columns[name] = vector_of(array);
             return source.with_particles(std::move(columns));
           })
      .def("to_toml", &Case::to_toml)
      .def(
          "table", [](const Case& source) { return source.filter_table(filters::make_table); },
          WithoutGil())
      .def("warnings", apps::case_warnings, WithoutGil())
      .def("title", [](const Case& source) { return settings_of(source).title; })
      .def("dim", [](const Case& source) { return settings_of(source).domain.dim; })
      .def("end_time", [](const Case& source) { return settings_of(source).end_time; });
  module.def("cases", [] {
    std::vector<std::string> names;
    for (const auto& entry : solver::built_in_cases()) names.push_back(entry.first);
    return names;
  });
}

}  // namespace

void bind_solver(nb::module_& module) {
  bind_case(module);
  nb::class_<Simulation>(module, "Simulation")
      .def("step", &Simulation::step, WithoutGil())
      .def("warnings", &Simulation::warnings)
      .def("time", &Simulation::time)
      .def("steps", &Simulation::steps)
      .def("snapshot",
           [](const Simulation& flow) {
             return arrays_of(without_gil([&] { return flow.snapshot(); }));
           })
      .def("history", &Simulation::history, WithoutGil())
      .def("probes", &Simulation::probes, WithoutGil())
      .def("forces", &Simulation::forces, WithoutGil());
  module.def(
      "start",
      [](const Case& source, const filters::FilterTable& table) {
        return Simulation(source, table);
      },
      WithoutGil());

  module.def("run", [](const Case& source, const filters::FilterTable& table, const Path& folder,
                       bool overwrite, const nb::callable& on_step) {
    return supervise(on_step, overwrite, [&](const auto& options) {
      return solver::run(source, table, folder, options);
    });
  });
  module.def("resume", [](const Path& folder, const std::vector<std::string>& overrides,
                          const nb::callable& on_step) {
    return supervise(on_step, false, [&](const auto& options) {
      return solver::resume(folder, overrides, options);
    });
  });
  module.def("read_snapshot", [](const Path& file) {
    std::vector<std::array<double, 3>> vorticity;
    nb::dict all = arrays_of(without_gil([&] { return solver::read_vtu(file, &vorticity); }));
    if (!vorticity.empty()) all["vorticity"] = to_numpy(std::move(vorticity));
    return all;
  });
  module.def("set_threads", solver::set_threads);
  module.def("threads", solver::threads);
}

}  // namespace sphi::python
