#include "solver/run/hdf5.hpp"

#include <hdf5.h>

#include <algorithm>
#include <array>
#include <atomic>
#include <optional>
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

/// Keeps HDF5 from printing its errors for a while, and then gives the host its own handler back.
class Silence {
 public:
  Silence() {
    H5Eget_auto2(H5E_DEFAULT, &handler_, &data_);
    H5Eset_auto2(H5E_DEFAULT, nullptr, nullptr);
  }
  Silence(const Silence&) = delete;
  Silence& operator=(const Silence&) = delete;
  ~Silence() { H5Eset_auto2(H5E_DEFAULT, handler_, data_); }

 private:
  H5E_auto2_t handler_ = nullptr;
  void* data_ = nullptr;
};

hid_t open_in_memory(std::optional<std::string_view> bytes) {
  const Silence silence;
  const Handle access(H5Pcreate(H5P_FILE_ACCESS));
  checked(H5Pset_fapl_core(*access, growth_bytes, false));
  if (!bytes) return H5Fcreate(unused_name().c_str(), H5F_ACC_TRUNC, H5P_DEFAULT, *access);
  checked(
      H5Pset_file_image(*access, const_cast<char*>(bytes->data()), bytes->size()));  // it copies
  return H5Fopen(unused_name().c_str(), H5F_ACC_RDONLY, *access);
}

/// Selects rows of a space of one or two dimensions, and returns their own space.
hid_t select_rows(hid_t space, hsize_t first, const std::array<hsize_t, 2>& shape) {
  const std::array<hsize_t, 2> start{first, 0};
  checked(H5Sselect_hyperslab(space, H5S_SELECT_SET, start.data(), nullptr, shape.data(), nullptr));
  return H5Screate_simple(2, shape.data(), nullptr);
}

}  // namespace

Hdf5File::Hdf5File(std::int64_t id, const Exchange& exchange)
    : file_(checked(id)), exchange_(exchange) {}

Hdf5File::~Hdf5File() {
  const Silence silence;
  H5Fclose(file_);
}

template <class Value>
void Hdf5File::write_range(const std::string& name, std::span<const Value> values,
                           std::size_t columns, std::uint64_t first_row, std::uint64_t rows) {
  const Silence silence;
  const std::array<hsize_t, 2> shape{rows, columns};
  const Handle space(H5Screate_simple(columns == 1 ? 1 : 2, shape.data(), nullptr));
  const Handle creation(H5Pcreate(H5P_DATASET_CREATE));
  checked(H5Pset_obj_track_times(*creation, false));
  const hid_t type = native_type<Value>();
  const Handle set(
      H5Dcreate2(file_, name.c_str(), type, *space, H5P_DEFAULT, *creation, H5P_DEFAULT));
  if (values.empty()) return;
  const Handle own(select_rows(*space, first_row, {values.size() / columns, columns}));
  checked(H5Dwrite(*set, type, *own, *space, H5P_DEFAULT, values.data()));
}

bool Hdf5File::has(const std::string& name) const {
  const Silence silence;
  return H5Lexists(file_, name.c_str(), H5P_DEFAULT) > 0;
}

template <class Value>
std::vector<Value> Hdf5File::read_share(const std::string& name, const Exchange& readers) const {
  if (!has(name)) throw RunError("it lacks " + name);
  const Silence silence;
  const Handle set(H5Dopen2(file_, name.c_str(), H5P_DEFAULT));
  const Handle space(H5Dget_space(*set));
  const int dimensions = H5Sget_simple_extent_ndims(*space);
  if (dimensions < 1 || dimensions > 2) throw RunError(name + " is neither a list nor a table");
  std::array<hsize_t, 2> shape{0, 1};
  checked(H5Sget_simple_extent_dims(*space, shape.data(), nullptr));
  const auto [begin, end] = readers.share_of(shape[0]);
  std::vector<Value> values((end - begin) * shape[1]);
  if (values.empty()) return values;
  const Handle own(select_rows(*space, begin, {end - begin, shape[1]}));
  checked(H5Dread(*set, native_type<Value>(), *own, *space, H5P_DEFAULT, values.data()));
  return values;
}

void Hdf5File::flush() const {
  const Silence silence;
  checked(H5Fflush(file_, H5F_SCOPE_GLOBAL));
}

Hdf5Image::Hdf5Image() : Hdf5File(open_in_memory(std::nullopt)) {}
Hdf5Image::Hdf5Image(std::string_view bytes) : Hdf5File(open_in_memory(bytes)) {}

std::string Hdf5Image::bytes() const {
  flush();
  const Silence silence;
  std::string image(static_cast<std::size_t>(checked(H5Fget_file_image(id(), nullptr, 0))), '\0');
  checked(H5Fget_file_image(id(), image.data(), image.size()));
  return image;
}

template void Hdf5File::write_range(const std::string&, std::span<const double>, std::size_t,
                                    std::uint64_t, std::uint64_t);
template std::vector<double> Hdf5File::read_share(const std::string&, const Exchange&) const;
template void Hdf5File::write_range(const std::string&, std::span<const std::uint32_t>, std::size_t,
                                    std::uint64_t, std::uint64_t);
template std::vector<std::uint32_t> Hdf5File::read_share(const std::string&, const Exchange&) const;
template void Hdf5File::write_range(const std::string&, std::span<const std::uint64_t>, std::size_t,
                                    std::uint64_t, std::uint64_t);
template std::vector<std::uint64_t> Hdf5File::read_share(const std::string&, const Exchange&) const;
template void Hdf5File::write_range(const std::string&, std::span<const char>, std::size_t,
                                    std::uint64_t, std::uint64_t);
template std::vector<char> Hdf5File::read_share(const std::string&, const Exchange&) const;
template void Hdf5File::write_range(const std::string&, std::span<const int>, std::size_t,
                                    std::uint64_t, std::uint64_t);
template std::vector<int> Hdf5File::read_share(const std::string&, const Exchange&) const;

}  // namespace sphi::solver
