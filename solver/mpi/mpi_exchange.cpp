#include "solver/mpi/mpi_exchange.hpp"

#include <fmt/format.h>
#include <zoltan.h>

#include <sphi/error.hpp>

#include "solver/base/parallel.hpp"

namespace sphi::solver {
namespace {

/// It is no std::exception, so that only together() catches it.
struct AnotherRankFailed {};

/// The round with which every call begins, and by which a rank that has failed answers it.
bool any_rank_failed(bool this_one) {
  int failed = this_one ? 1 : 0;
  MPI_Allreduce(MPI_IN_PLACE, &failed, 1, MPI_INT, MPI_MAX, MPI_COMM_WORLD);
  return failed != 0;
}

/// An item of so many bytes. MPI counts items in an int.
class ItemType {
 public:
  explicit ItemType(std::size_t bytes) {
    MPI_Type_contiguous(static_cast<int>(bytes), MPI_BYTE, &type_);
    MPI_Type_commit(&type_);
  }
  ItemType(const ItemType&) = delete;
  ItemType& operator=(const ItemType&) = delete;
  ~ItemType() { MPI_Type_free(&type_); }
  MPI_Datatype operator*() const { return type_; }

 private:
  MPI_Datatype type_{};
};

std::vector<int> starts_of(std::span<const int> counts) {
  std::vector<int> starts(counts.size());
  std::exclusive_scan(counts.begin(), counts.end(), starts.begin(), 0);
  return starts;
}

/// MPI's buffers need not be aligned.
void merge_sums(void* in, void* in_and_out, int* /*count*/, MPI_Datatype* /*type*/) {
  std::array<ExactSum, 2> sums;
  std::memcpy(sums.data(), in_and_out, sizeof(ExactSum));
  std::memcpy(&sums[1], in, sizeof(ExactSum));
  sums[0].merge(sums[1]);
  std::memcpy(in_and_out, sums.data(), sizeof(ExactSum));
}

/// What Zoltan asks about.
struct Cloud {
  std::span<const Point> points;
  int dim, rank;

  static const Cloud& at(void* data, int* error) {
    *error = ZOLTAN_OK;
    return *static_cast<const Cloud*>(data);
  }

  static void list(void* data, int /*global_words*/, int /*local_words*/, ZOLTAN_ID_PTR global,
                   ZOLTAN_ID_PTR local, int /*weights*/, float* /*weight*/, int* error) {
    const Cloud& cloud = at(data, error);
    for (std::size_t k = 0; k < cloud.points.size(); ++k) {
      global[2 * k] = cloud.rank;
      global[2 * k + 1] = local[k] = k;
    }
  }

  // NOLINTNEXTLINE(readability-non-const-parameter): Zoltan fixes the signature
  static void place(void* data, int /*global_words*/, int /*local_words*/, int count,
                    ZOLTAN_ID_PTR /*global*/, ZOLTAN_ID_PTR local, int dim, double* x, int* error) {
    for (int k = 0; k < count; ++k)
      from_point(at(data, error).points[local[k]], x + std::ptrdiff_t{k} * dim, dim);
    *error = ZOLTAN_OK;
  }
};

void require_success(int status, const std::filesystem::path& path) {
  if (status == MPI_SUCCESS) return;
  std::array<char, MPI_MAX_ERROR_STRING> cause{};
  int length = 0;
  MPI_Error_string(status, cause.data(), &length);
  throw RunError(fmt::format("cannot write {}: {}", path.string(), cause.data()));
}

int write_at(MPI_File file, std::uint64_t offset, std::string_view bytes) {
  while (!bytes.empty()) {
    const auto count = static_cast<int>(std::min<std::size_t>(bytes.size(), 1U << 30U));
    MPI_Status status;
    const int outcome = MPI_File_write_at(file, static_cast<MPI_Offset>(offset), bytes.data(),
                                          count, MPI_BYTE, &status);
    if (outcome != MPI_SUCCESS) return outcome;
    int written = 0;
    MPI_Get_count(&status, MPI_BYTE, &written);
    if (written != count) return MPI_ERR_NO_SPACE;
    offset += count;
    bytes.remove_prefix(count);
  }
  return MPI_SUCCESS;
}

/// The points, clamped to three standard deviations about their mean. Zoltan cuts the longest side
/// of their box, so one high drop would make each part of a pool a thin slab with many guests.
std::vector<Point> without_outliers(std::span<const Point> points, int dim,
                                    const Exchange& exchange) {
  const auto count = static_cast<double>(exchange.count(points.size()));
  const auto mean_of = [&](const auto& term) {
    return exchange.sum(parallel_sum(points.size(), term)) / count;
  };
  std::vector<Point> clamped(points.begin(), points.end());
  for (int a = 0; a < dim; ++a) {
    const double mean = mean_of([&](std::size_t k) { return points[k][a]; });
    const double reach =
        3 * std::sqrt(mean_of([&](std::size_t k) { return std::pow(points[k][a] - mean, 2); }));
    for (Point& x : clamped) x[a] = std::clamp(x[a], mean - reach, mean + reach);
  }
  return clamped;
}

}  // namespace

MpiExchange::MpiExchange() {
  int provided = 0;
  MPI_Init_thread(nullptr, nullptr, MPI_THREAD_FUNNELED, &provided);
  MPI_Comm_rank(MPI_COMM_WORLD, &rank_);
  MPI_Comm_size(MPI_COMM_WORLD, &ranks_);
  MPI_Comm node{};
  MPI_Comm_split_type(MPI_COMM_WORLD, MPI_COMM_TYPE_SHARED, 0, MPI_INFO_NULL, &node);
  MPI_Comm_size(node, &ranks_on_node_);
  MPI_Comm_free(&node);
  MPI_Op_create(merge_sums, 1, &add_exactly_);

  float version = 0;
  Zoltan_Initialize(0, nullptr, &version);
  zoltan_ = Zoltan_Create(MPI_COMM_WORLD);
  for (const auto& [key, value] : {std::pair{"DEBUG_LEVEL", "0"},
                                   {"LB_METHOD", "RCB"},
                                   {"NUM_GID_ENTRIES", "2"},
                                   {"RETURN_LISTS", "EXPORT"},
                                   {"KEEP_CUTS", "1"},
                                   {"AVERAGE_CUTS", "1"},
                                   {"CHECK_GEOM", "0"},
                                   {"IMBALANCE_TOL", "1e9"}}) {
    Zoltan_Set_Param(zoltan_, key, value);
  }
}

MpiExchange::~MpiExchange() {
  Zoltan_Destroy(&zoltan_);
  MPI_Op_free(&add_exactly_);
  MPI_Finalize();
}

void MpiExchange::check_in() const {
  if (any_rank_failed(false))
    throw AnotherRankFailed{};  // NOLINT(misc-throw-by-value-catch-by-reference)
}

void MpiExchange::together(const std::function<void()>& work) const {
  std::string failure;  // 'I' for bad input or else 'R', the message, and a NUL
  try {
    work();
    check_in();
    return;
  } catch (const AnotherRankFailed&) {
  } catch (const InputError& error) {
    failure = fmt::format("I{}{}", error.what(), '\0');
  } catch (const std::bad_alloc&) {
    failure = fmt::format("Rout of memory on rank {}{}", rank_, '\0');
  } catch (const std::exception& error) {
    failure = fmt::format("R{}{}", error.what(), '\0');
  }
  if (!failure.empty()) any_rank_failed(true);
  const std::vector<char> all = gather(std::vector<char>(failure.begin(), failure.end()));
  if (all[0] == 'I') throw InputError(&all[1]);
  throw RunError(&all[1]);
}

void MpiExchange::reduce_max(std::span<double> values) const {
  check_in();
  MPI_Allreduce(MPI_IN_PLACE, values.data(), static_cast<int>(values.size()), MPI_DOUBLE, MPI_MAX,
                MPI_COMM_WORLD);
}

void MpiExchange::reduce_sum(ExactSum& part) const {
  check_in();
  MPI_Allreduce(MPI_IN_PLACE, &part, 1, *ItemType(sizeof part), add_exactly_, MPI_COMM_WORLD);
}

void MpiExchange::gather_items(const void* own, std::size_t count, std::size_t bytes,
                               const std::function<void*(std::size_t)>& room) const {
  const auto own_count = static_cast<int>(count);
  std::vector<int> counts(ranks_);
  check_in();
  MPI_Allgather(&own_count, 1, MPI_INT, counts.data(), 1, MPI_INT, MPI_COMM_WORLD);
  const std::vector<int> starts = starts_of(counts);
  void* all = room(starts.back() + counts.back());
  const ItemType item(bytes);
  check_in();
  MPI_Allgatherv(own, own_count, *item, all, counts.data(), starts.data(), *item, MPI_COMM_WORLD);
}

std::vector<int> MpiExchange::counts_from(std::span<const int> sent) const {
  std::vector<int> received(ranks_);
  check_in();
  MPI_Alltoall(sent.data(), 1, MPI_INT, received.data(), 1, MPI_INT, MPI_COMM_WORLD);
  return received;
}

/// A message goes only where there is something to say, which is mostly to a rank's neighbours.
void MpiExchange::all_to_all(const void* out, std::span<const int> sent, void* in,
                             std::span<const int> received, std::size_t bytes) const {
  const ItemType item(bytes);
  const std::vector<int> out_at = starts_of(sent);
  const std::vector<int> in_at = starts_of(received);
  std::vector<MPI_Request> requests(2 * sent.size(), MPI_REQUEST_NULL);
  check_in();
  for (int rank = 0; rank < ranks_; ++rank) {
    if (received[rank] > 0) {
      MPI_Irecv(static_cast<char*>(in) + bytes * in_at[rank], received[rank], *item, rank, 0,
                MPI_COMM_WORLD, &requests[rank]);
    }
    if (sent[rank] > 0) {
      MPI_Isend(static_cast<const char*>(out) + bytes * out_at[rank], sent[rank], *item, rank, 0,
                MPI_COMM_WORLD, &requests[ranks_ + rank]);
    }
  }
  MPI_Waitall(static_cast<int>(requests.size()), requests.data(), MPI_STATUSES_IGNORE);
}

std::vector<int> MpiExchange::partition(std::span<const Point> points, int dim) const {
  std::vector<int> ranks(points.size(), rank_);
  if (!is_shared() || !any(!points.empty())) return ranks;
  const std::vector<Point> bulk = without_outliers(points, dim, *this);
  Cloud cloud{bulk, dim, rank_};
  Zoltan_Set_Num_Obj_Fn(
      zoltan_,
      [](void* data, int* error) { return static_cast<int>(Cloud::at(data, error).points.size()); },
      &cloud);
  Zoltan_Set_Num_Geom_Fn(
      zoltan_, [](void* data, int* error) { return Cloud::at(data, error).dim; }, &cloud);
  Zoltan_Set_Obj_List_Fn(zoltan_, Cloud::list, &cloud);
  Zoltan_Set_Geom_Multi_Fn(zoltan_, Cloud::place, &cloud);
  struct Moves {
    int count = 0;
    ZOLTAN_ID_PTR global = nullptr, local = nullptr;
    int *rank = nullptr, *part = nullptr;
  };
  Moves in;
  Moves out;
  std::array<int, 3> unused{};
  const int status = Zoltan_LB_Partition(zoltan_, unused.data(), &unused[1], &unused[2], &in.count,
                                         &in.global, &in.local, &in.rank, &in.part, &out.count,
                                         &out.global, &out.local, &out.rank, &out.part);
  if (status != ZOLTAN_OK && status != ZOLTAN_WARN)
    throw RunError("Zoltan could not divide the particles");
  for (int k = 0; k < out.count; ++k) ranks[out.local[k]] = out.rank[k];
  Zoltan_LB_Free_Part(&out.global, &out.local, &out.rank, &out.part);
  return ranks;
}

int MpiExchange::owner(const Point& x) const {
  int rank = 0;
  Point place = x;
  if (is_shared() && Zoltan_LB_Point_Assign(zoltan_, place.data(), &rank) != ZOLTAN_OK)
    throw RunError("Zoltan could not place a point");
  return rank;
}

void MpiExchange::replace_file(const std::filesystem::path& path,
                               const std::function<void(const std::string&)>& fill) const {
  const std::string partial = support::partial_of(path);
  std::error_code error;
  try {
    together([&] {
      if (leads()) support::write_partial(path, {});
      check_in();
      fill(partial);
      check_in();
      if (leads()) support::replace_by_partial(path);
    });
  } catch (const RunError&) {
    if (leads()) std::filesystem::remove(partial, error);
    throw;
  }
}

void MpiExchange::write_file(const std::filesystem::path& path,
                             std::span<const std::string> segments) const {
  std::vector<std::uint64_t> sizes(segments.size());
  std::ranges::transform(segments, sizes.begin(), &std::string::size);
  sizes = gather(std::move(sizes));
  replace_file(path, [&](const std::string& partial) {
    MPI_File file{};
    require_success(
        MPI_File_open(MPI_COMM_WORLD, partial.c_str(), MPI_MODE_WRONLY, MPI_INFO_NULL, &file),
        path);
    int status = MPI_SUCCESS;
    std::uint64_t offset = 0;
    for (std::size_t k = 0; k < segments.size(); ++k) {
      for (int rank = 0; rank < ranks_; offset += sizes[rank++ * segments.size() + k]) {
        if (rank == rank_ && status == MPI_SUCCESS) status = write_at(file, offset, segments[k]);
      }
    }
    for (const int outcome : {status, MPI_File_sync(file), MPI_File_close(&file)})
      require_success(outcome, path);
  });
}

}  // namespace sphi::solver
