#include "solver/run/hdf5.hpp"

#include <hdf5.h>

#include <algorithm>
#include <array>
#include <atomic>
#include <sphi/error.hpp>

namespace sphi::solver {
namespace {

template <class Status>
Status checked(Status status) {
  if (status < 0) throw RunError("the HDF5 library failed");
  return status;
}

/// Owns an HDF5 identifier of any kind.
class Handle {
 public:
  explicit Handle(hid_t id) : id_(checked(id)) {}
  Handle(const Handle&) = delete;
  Handle& operator=(const Handle&) = delete;
  ~Handle() { H5Idec_ref(id_); }
  hid_t operator*() const { return id_; }

 private:
  hid_t id_;
};

template <class Value>
hid_t native_type() {
  if constexpr (std::is_same_v<Value, double>) return H5T_NATIVE_DOUBLE;
  if constexpr (std::is_same_v<Value, std::uint32_t>) return H5T_NATIVE_UINT32;
  if constexpr (std::is_same_v<Value, std::uint64_t>) return H5T_NATIVE_UINT64;
  if constexpr (std::is_same_v<Value, int>) return H5T_NATIVE_INT;
  return H5T_NATIVE_UCHAR;
}

/// HDF5 tells files in memory apart by their names, and refuses one that also exists on disk.
std::string unused_name() {
  static std::atomic<int> count = 0;
  return "/dev/null/sphi-" + std::to_string(count++);
}

constexpr std::size_t growth_bytes = 1U << 20U;

}  // namespace

Hdf5Image::Hdf5Image() {
  H5Eset_auto2(H5E_DEFAULT, nullptr, nullptr);
  const Handle access(H5Pcreate(H5P_FILE_ACCESS));
  checked(H5Pset_fapl_core(*access, growth_bytes, false));
  file_ = checked(H5Fcreate(unused_name().c_str(), H5F_ACC_TRUNC, H5P_DEFAULT, *access));
}

Hdf5Image::Hdf5Image(std::string_view bytes) {
  H5Eset_auto2(H5E_DEFAULT, nullptr, nullptr);
  const Handle access(H5Pcreate(H5P_FILE_ACCESS));
  checked(H5Pset_fapl_core(*access, growth_bytes, false));
  checked(H5Pset_file_image(*access, const_cast<char*>(bytes.data()), bytes.size()));  // it copies
  file_ = checked(H5Fopen(unused_name().c_str(), H5F_ACC_RDONLY, *access));
}

Hdf5Image::~Hdf5Image() { H5Fclose(file_); }

template <class Value>
void Hdf5Image::write(const std::string& name, std::span<const Value> values, std::size_t columns) {
  const int rank = columns == 1 ? 1 : 2;
  const std::array<hsize_t, 2> shape{values.size() / columns, columns};
  const Handle space(H5Screate_simple(rank, shape.data(), nullptr));
  const Handle creation(H5Pcreate(H5P_DATASET_CREATE));
  checked(H5Pset_obj_track_times(*creation, false));
  const hid_t type = native_type<Value>();
  const Handle set(
      H5Dcreate2(file_, name.c_str(), type, *space, H5P_DEFAULT, *creation, H5P_DEFAULT));
  checked(H5Dwrite(*set, type, H5S_ALL, H5S_ALL, H5P_DEFAULT, values.data()));
}

bool Hdf5Image::has(const std::string& name) const {
  return H5Lexists(file_, name.c_str(), H5P_DEFAULT) > 0;
}

template <class Value>
std::vector<Value> Hdf5Image::read(const std::string& name) const {
  if (!has(name)) throw RunError("it lacks " + name);
  const Handle set(H5Dopen2(file_, name.c_str(), H5P_DEFAULT));
  const Handle space(H5Dget_space(*set));
  std::vector<Value> values(
      static_cast<std::size_t>(checked(H5Sget_simple_extent_npoints(*space))));
  checked(H5Dread(*set, native_type<Value>(), H5S_ALL, H5S_ALL, H5P_DEFAULT, values.data()));
  return values;
}

std::string Hdf5Image::bytes() const {
  checked(H5Fflush(file_, H5F_SCOPE_GLOBAL));
  std::string image(static_cast<std::size_t>(checked(H5Fget_file_image(file_, nullptr, 0))), '\0');
  checked(H5Fget_file_image(file_, image.data(), image.size()));
  return image;
}

template void Hdf5Image::write(const std::string&, std::span<const double>, std::size_t);
template void Hdf5Image::write(const std::string&, std::span<const std::uint32_t>, std::size_t);
template void Hdf5Image::write(const std::string&, std::span<const std::uint64_t>, std::size_t);
template void Hdf5Image::write(const std::string&, std::span<const char>, std::size_t);
template void Hdf5Image::write(const std::string&, std::span<const int>, std::size_t);
template std::vector<double> Hdf5Image::read(const std::string&) const;
template std::vector<std::uint32_t> Hdf5Image::read(const std::string&) const;
template std::vector<std::uint64_t> Hdf5Image::read(const std::string&) const;
template std::vector<char> Hdf5Image::read(const std::string&) const;
template std::vector<int> Hdf5Image::read(const std::string&) const;

}  // namespace sphi::solver
