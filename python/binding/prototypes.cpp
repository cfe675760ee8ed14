#include "binding/prototypes.hpp"

#include "facade/facade.hpp"
#include "text/input_files.hpp"
#include "vfnav/law.hpp"

namespace vfnav::python {
namespace {

struct SharedObstacles {
  std::shared_ptr<const Obstacles> obstacles;
};

/// The parameters and signals of a field or a law, and the Python object that stands behind it.
class Instance {
 public:
  explicit Instance(const Prototype& prototype)
      : prototype_(&prototype), signal_values_(prototype.signals.size()) {
    for (const Prototype::Setting& setting : prototype.settings) values_.push_back(setting.initial);
  }
  Instance(const Instance&) = delete;
  Instance& operator=(const Instance&) = delete;
  ~Instance() {
    const py::gil_scoped_acquire locked;
    adapter_ = py::object();
  }

  Parameters parameters() {
    Parameters all;
    for (const Prototype::Setting& setting : prototype_->settings) {
      Parameter parameter{.name = setting.name,
                          .unit = setting.unit,
                          .range = setting.range,
                          .choices = {setting.choices.begin(), setting.choices.end()},
                          .help = setting.help};
      std::visit([&](auto& value) { parameter.value = &value; }, values_[all.size()]);
      all.push_back(std::move(parameter));
    }
    return all;
  }

  std::vector<Signal> signals() const {
    std::vector<Signal> all;
    for (const auto& [name, unit] : prototype_->signals)
      all.push_back({name, &signal_values_[all.size()], unit});
    return all;
  }

  void configure(const Context& context) {
    prototype_->call->into_python([&] {
      const py::object obstacles =
          context.obstacles ? py::cast(SharedObstacles{context.obstacles}) : py::none();
      adapter_ = prototype_->description.attr("create")(
          values_, py::make_tuple(context.period, as_tuple(context.limits), obstacles,
                                  context.clearance, context.footprint));
      // The records show the defaults that `configure` has derived.
      for (std::size_t index = 0; index < values_.size(); ++index) {
        auto* derived = std::get_if<std::optional<double>>(&values_[index]);
        if (derived == nullptr) continue;
        *derived = adapter_.attr("derived")(prototype_->settings[index].name)
                       .cast<std::optional<double>>();
      }
    });
  }

  /// Gives `work` the adapter, a vfnav._prototypes.Adapter, with the GIL held.
  void ask(const std::function<void(const py::object&)>& work) const {
    prototype_->call->into_python([&] { work(adapter_); });
  }

  /// Within `ask`.
  void read_signals() const {
    if (signal_values_.empty()) return;
    std::ranges::copy(adapter_.attr("signal_values")().cast<std::vector<double>>(),
                      signal_values_.begin());
  }

 private:
  const Prototype* prototype_;
  std::vector<Prototype::Setting::Value> values_;
  mutable std::vector<double> signal_values_;
  py::object adapter_;
};

class PythonField final : public Field {
 public:
  explicit PythonField(const Prototype& prototype) : instance_(prototype) {}

  Parameters parameters() override { return instance_.parameters(); }
  std::vector<Signal> signals() const override { return instance_.signals(); }
  FieldTraits traits() const override { return traits_; }

  void configure(const Context& context) override {
    instance_.configure(context);
    instance_.ask([&](const py::object& adapter) {
      const py::object traits = adapter.attr("traits")();
      traits_ = {.gamma = traits.attr("gamma").cast<std::optional<double>>(),
                 .needs_goal = traits.attr("needs_goal").cast<bool>(),
                 .depends_on_time = traits.attr("depends_on_time").cast<bool>(),
                 .error_name = traits.attr("error_name").cast<std::string>()};
    });
  }

  void begin(const Leg& leg) override {
    instance_.ask([&](const py::object& adapter) {
      adapter.attr("begin")(as_tuple(leg.start), as_tuple(leg.goal), as_tuple(leg.limits));
    });
  }

  FieldSample sample(Vec2 position, double progress) const override {
    return sample_at(position, progress, 0);
  }

  FieldSample sample_at(Vec2 position, double /*progress*/, double time) const override {
    FieldSample result;
    instance_.ask([&](const py::object& adapter) {
      const auto jet_at = [&](Vec2 place, double moment) {
        const auto jet = adapter.attr("jet")(place.x, place.y, moment).cast<std::vector<Vec2>>();
        return VectorJet{jet.at(0), jet.at(1), jet.at(2), jet.at(3)};
      };
      result =
          sample_of(jet_at, position, traits_.depends_on_time ? std::optional(time) : std::nullopt);
      instance_.read_signals();
    });
    return result;
  }

  double error(Vec2 position, double /*progress*/, double time) const override {
    double result = 0;
    instance_.ask([&](const py::object& adapter) {
      result = adapter.attr("error")(position.x, position.y, time).cast<double>();
    });
    return result;
  }

 private:
  Instance instance_;
  FieldTraits traits_;
};

class PythonLaw final : public Law {
 public:
  explicit PythonLaw(const Prototype& prototype) : instance_(prototype) {}

  Parameters parameters() override { return instance_.parameters(); }
  std::vector<Signal> signals() const override { return instance_.signals(); }
  void configure(const Context& context) override { instance_.configure(context); }

  Command command(const Situation& now) override {
    Vec2 pair;
    instance_.ask([&](const py::object& adapter) {
      pair = adapter
                 .attr("command")(as_tuple(now.state), as_tuple(now.field), as_tuple(now.goal),
                                  as_tuple(now.limits), now.heading_error(), now.time_under_way,
                                  Vec2{now.previous.speed, now.previous.curvature})
                 .cast<Vec2>();
      instance_.read_signals();
    });
    return {.speed = pair.x, .curvature = pair.y};
  }

 private:
  Instance instance_;
};

Prototype::Setting read_setting(py::handle name, py::handle declared) {
  Prototype::Setting setting{
      .name = name.cast<std::string>(),
      .initial = declared.attr("default").cast<Prototype::Setting::Value>(),
      .unit = declared.attr("unit").cast<std::string>(),
      .help = declared.attr("help").cast<std::string>(),
      .range = {declared.attr("low").cast<double>(), declared.attr("high").cast<double>(),
                declared.attr("includes_low").cast<bool>(),
                declared.attr("includes_high").cast<bool>()},
      .choices = declared.attr("choices").cast<std::vector<std::string>>()};
  // An empty list would pass for one of numbers.
  if (declared.attr("holds_points").cast<bool>())
    setting.initial = declared.attr("default").cast<std::vector<Vec2>>();
  return setting;
}

}  // namespace

Prototype::Prototype(py::handle described, Call& caller)
    : description(described),
      call(&caller),
      kind(described.attr("kind").cast<std::string>()),
      name(described.attr("name").cast<std::string>()),
      file(described.attr("file").cast<std::string>()) {
  for (const auto& [key, declared] : py::dict(described.attr("parameters")))
    settings.push_back(read_setting(key, declared));
  for (const auto& [key, unit] : py::dict(described.attr("signals")))
    signals.emplace_back(key.cast<std::string>(), unit.cast<std::string>());
}

plugins::Entry Prototype::entry() const {
  return {.exported = {.kind = kind, .name = name, .help = "Written in Python"},
          .file = file,
          .factory = [this]() -> std::shared_ptr<Plugin> {
            // The records then keep the source, and a resumed study notices a change to it.
            if (const auto inputs = text::InputFiles::current()) inputs->note_file(file);
            if (kind == Field::kind) return std::make_unique<PythonField>(*this);
            return std::make_unique<PythonLaw>(*this);
          }};
}

void bind_obstacles(py::module_& module) {
  py::class_<SharedObstacles>(module, "Obstacles", py::is_final())
      .def("distance", [](const SharedObstacles& shared,
                          Vec2 position) { return shared.obstacles->distance(position); })
      .def("gradient", [](const SharedObstacles& shared, Vec2 position) {
        return shared.obstacles->gradient(position);
      });
}

}  // namespace vfnav::python
