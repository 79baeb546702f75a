#include <fmt/format.h>

#include <sphi/error.hpp>

#include "apps/commands.hpp"
#include "support/text.hpp"
#include "validation/pictures/run_folder.hpp"

namespace sphi::apps {
namespace {

struct PlotArguments {
  std::filesystem::path folder, output;
  std::string field = "speed";
  std::optional<std::string> slice, range;
  std::optional<double> time;
  bool history = false, probes = false, forces = false;
  std::vector<std::string> columns;
};

validation::View view_of(const PlotArguments& arguments, int dim) {
  validation::View view{arguments.field};
  if (const auto& text = arguments.slice) {
    if (dim < 3) throw InputError(fmt::format("--slice cuts a 3D flow, and this one is {}D", dim));
    const std::size_t axis = text->empty() ? 3 : std::string_view("xyz").find(text->front());
    if (text->find('=') == 1) view.slice.at = support::parse_double(text->substr(2));
    if (axis > 2 || (text->size() > 1 && !view.slice.at))
      throw InputError("--slice takes an axis or a plane, as in z or z=0.5; not " +
                       support::quote(*text));
    view.slice.axis = static_cast<int>(axis);
  }
  if (const auto& text = arguments.range) {
    const std::size_t comma = text->find(',');
    view.least = support::parse_double(text->substr(0, comma));
    view.most = support::parse_double(text->substr(comma + 1));
    if (!view.least || !view.most || *view.least >= *view.most)
      throw InputError("--range takes two rising numbers, as in 0,2.5; not " +
                       support::quote(*text));
  }
  return view;
}

/// Gives these snapshots one frame and one range of colours.
validation::View common_view(const PlotArguments& arguments, const validation::RunFolder& run,
                             const std::vector<std::size_t>& snapshots) {
  const validation::Scene first = run.scene(0);
  validation::View view = view_of(arguments, first.dim);
  if (first.dim == 3 && !view.slice.at) view.slice.at = first.bounds().center()[view.slice.axis];
  solver::Box frame;
  double least = solver::Box::far;
  double most = -least;
  for (const std::size_t snapshot : snapshots) {
    const validation::Scene scene = run.scene(snapshot);
    frame.merge(scene.bounds());
    const auto [low, high] = shown_range(scene, view);
    least = std::min(least, low);
    most = std::max(most, high);
  }
  if (least > most && view.slice.at && !frame.empty()) {
    const int axis = view.slice.axis;
    frame = frame.widened(-first.spacing / 2, 3);
    throw InputError(
        fmt::format("no particle is near the plane {} = {:g}; fluid and walls span {:g} to {:g}",
                    "xyz"[axis], *view.slice.at, frame.min[axis], frame.max[axis]));
  }
  if (least > most) throw InputError(arguments.folder.string() + ": no particle is left to draw");
  view.frame = frame;
  if (view.least || snapshots.size() == 1) return view;
  const bool is_signed = view.field.starts_with('v') && least < 0 && most > 0;
  view.least = is_signed ? std::min(least, -most) : least;
  view.most = is_signed ? std::max(-least, most) : most;
  return view;
}

void animate(const PlotArguments& arguments, const validation::RunFolder& run) {
  constexpr std::size_t most_frames = 200;
  const std::size_t stride = (run.snapshots() + most_frames - 1) / most_frames;
  std::vector<std::size_t> snapshots;
  for (std::size_t k = 0; k < run.snapshots(); k += stride) snapshots.push_back(k);
  const validation::View view = common_view(arguments, run, snapshots);
  support::save_animation(
      snapshots.size(), [&](std::size_t k) { return draw(run.scene(snapshots[k]), view); },
      arguments.output);
}

void run_plot(const PlotArguments& arguments) {
  const bool is_animation = support::lower_case(arguments.output.extension().string()) == ".gif";
  const bool is_curves = arguments.history || arguments.probes || arguments.forces;
  if (is_animation && (is_curves || arguments.time))
    throw InputError(
        "a .gif shows a field at all times; for curves or one time, write .png, .svg or .pdf");
  if (!is_curves && !arguments.columns.empty())
    throw InputError("--column needs --history, --probes or --forces");
  if (!is_animation) support::check_plot_path(arguments.output);
  const validation::RunFolder run(arguments.folder);
  if (is_animation) return animate(arguments, run);
  if (is_curves) {
    const char* measured = arguments.probes ? "probes" : "forces";
    return support::save_plot(
        run.curves(arguments.history ? "history" : measured, arguments.columns), arguments.output);
  }
  const std::size_t snapshot =
      arguments.time ? run.snapshot_nearest(*arguments.time) : run.snapshots() - 1;
  support::save_plot(draw(run.scene(snapshot), common_view(arguments, run, {snapshot})),
                     arguments.output);
}

}  // namespace

void add_plot(Command& program) {
  auto arguments = std::make_shared<PlotArguments>();
  Command command = program.subcommand("plot", "Draw a run's flow, history, probes or forces",
                                       "sphi plot results --field pressure -o flow.png");
  command.positional("folder", arguments->folder, "A run's folder").value_name("DIR").required();
  command
      .option("-o,--output", arguments->output, "A .png, .svg or .pdf, or a .gif for an animation")
      .value_name("FILE")
      .required();
  std::vector<Option> others{
      command.option("--field", arguments->field,
                     "Or pressure, density, id, velocity_x, …, vorticity"),
      command.option("--time", arguments->time, "Takes the nearest snapshot; by default the last"),
      command
          .option("--slice", arguments->slice,
                  "In 3D, an axis or a plane; by default the middle of y")
          .value_name("z[=0.5]"),
      command.option("--range", arguments->range, "The ends of the colours").value_name("MIN,MAX")};
  for (const Option curves :
       {command.flag("--history", arguments->history, "Draw the kinetic energy against time"),
        command.flag("--probes", arguments->probes, "Draw the probes"),
        command.flag("--forces", arguments->forces, "Draw the forces on the named walls")}) {
    for (const Option other : others) curves.excludes(other);
    others.push_back(curves);
  }
  command.option("--column", arguments->columns, "Draw this column of those files; may be repeated")
      .value_name("NAME");
  command.action([arguments] { run_plot(*arguments); });
}

}  // namespace sphi::apps
