#include <cstring>
#include <sphi/error.hpp>

#include "python/bindings/bindings.hpp"

namespace sphi::python {
namespace {

/// A message may quote bytes of a file that are not UTF-8.
void set_error(const char* type, const char* message) {
  const nb::object text = nb::steal(
      PyUnicode_DecodeUTF8(message, static_cast<Py_ssize_t>(std::strlen(message)), "replace"));
  PyErr_SetObject(nb::module_::import_("sphi._errors").attr(type).ptr(), text.ptr());
}

void translate(const std::exception_ptr& thrown, void* /*payload*/) {
  try {
    std::rethrow_exception(thrown);
  } catch (const InputError& error) {
    set_error("InputError", error.what());
  } catch (const RunError& error) {
    set_error("RunError", error.what());
  }
}

}  // namespace
}  // namespace sphi::python

NB_MODULE(_core, module) {  // NOLINT: the macro's own style
  nanobind::register_exception_translator(sphi::python::translate);
  // A call that was interrupted may still hold objects at exit.
  nanobind::set_leak_warnings(false);
  module.attr("version") = SPHI_VERSION;
  sphi::python::bind_toolkit(module);
  sphi::python::bind_solver(module);
  sphi::python::bind_particle_filter(module);
}
