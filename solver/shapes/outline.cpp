#include "solver/shapes/outline.hpp"

namespace sphi::solver {
namespace {

/// Cuts a link to a window; one that lies outside gets no length. Returns whether it lost its end.
bool clip_link(OutlineLink& link, const Box& window) {
  const Point along = link.to - link.from;
  double enter = 0;
  double leave = 1;
  for (int a = 0; a < 2; ++a) {
    if (along[a] == 0) {
      if (link.from[a] < window.min[a] || link.from[a] > window.max[a]) leave = 0;
      continue;
    }
    const double low = (window.min[a] - link.from[a]) / along[a];
    const double high = (window.max[a] - link.from[a]) / along[a];
    enter = std::max(enter, std::min(low, high));
    leave = std::min(leave, std::max(low, high));
  }
  link = {link.from + enter * along, link.from + leave * along,
          std::max(leave - enter, 0.0) * link.length, link.after_corner || enter > 0};
  return leave < 1;
}

void cut_run(const std::vector<OutlineLink>& links, const std::vector<std::size_t>& run,
             double spacing, std::vector<OutlineArc>& arcs) {
  double length = 0;
  for (const std::size_t k : run) length += links[k].length;
  if (length < 1e-6 * spacing) return;
  // The bias keeps round-off from deciding the count for a length of n + ½ spacings.
  const double arc = length / std::max(1.0, std::round(length / spacing + 1e-4));
  double next = arc / 2;
  for (const std::size_t k : run) {
    const OutlineLink& link = links[k];
    while (next < link.length) {
      arcs.push_back({k, link.from + next / link.length * (link.to - link.from), arc});
      next += arc;
    }
    next -= link.length;
  }
}

}  // namespace

std::vector<OutlineArc> equal_arcs(std::vector<OutlineLink> links, const Box& window,
                                   double spacing) {
  const std::size_t count = links.size();
  for (std::size_t k = 0; k < count; ++k) {
    if (clip_link(links[k], window)) links[(k + 1) % count].after_corner = true;
  }
  const auto first = static_cast<std::size_t>(
      std::ranges::find(links, true, &OutlineLink::after_corner) - links.begin());
  std::vector<OutlineArc> arcs;
  std::vector<std::size_t> run;
  for (std::size_t k = first; k < first + count; ++k) {
    run.push_back(k % count);
    if (k + 1 < first + count && !links[(k + 1) % count].after_corner) continue;
    cut_run(links, run, spacing, arcs);
    run.clear();
  }
  return arcs;
}

}  // namespace sphi::solver
