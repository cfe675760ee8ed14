#include "library.hpp"

#include <dlfcn.h>
#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <mutex>

#include "car.hpp"

namespace vfnav::engines::mujoco {
namespace {

[[noreturn]] void refuse_library(std::string_view cause) {
  throw Refusal("type", fmt::format("MuJoCo cannot be loaded ({}); install the package "
                                    "libmujoco-dev, or add the folder of {} to LD_LIBRARY_PATH",
                                    cause, VFNAV_MUJOCO_LIBRARY));
}

class Library {
  void* handle_ = dlopen(VFNAV_MUJOCO_LIBRARY, RTLD_NOW);  // never closed

  template <class Symbol>
  Symbol* find(const char* name) const {
    void* symbol = handle_ != nullptr ? dlsym(handle_, name) : nullptr;
    if (symbol == nullptr) refuse_library(dlerror());
    return reinterpret_cast<Symbol*>(symbol);
  }

 public:
#define VFNAV_FIND(name) find<decltype(name)>(#name)
  decltype(&mj_defaultVFS) clear_files = VFNAV_FIND(mj_defaultVFS);
  decltype(&mj_makeEmptyFileVFS) add_file = VFNAV_FIND(mj_makeEmptyFileVFS);
  decltype(&mj_deleteVFS) delete_files = VFNAV_FIND(mj_deleteVFS);
  decltype(&mj_loadXML) load_xml = VFNAV_FIND(mj_loadXML);
  decltype(&mj_deleteModel) delete_model = VFNAV_FIND(mj_deleteModel);
  decltype(&mj_makeData) make_data = VFNAV_FIND(mj_makeData);
  decltype(&mj_deleteData) delete_data = VFNAV_FIND(mj_deleteData);
  decltype(&mj_step) step = VFNAV_FIND(mj_step);

  Library() {
    if (VFNAV_FIND(mj_version)() != mjVERSION_HEADER) {
      refuse_library("it is not the version that vfnav was built with");
    }
    // Left alone, MuJoCo writes a log file into the working folder, and an error ends the process.
    // `World::step` reads the warnings from their counters.
    auto& on_warning = *VFNAV_FIND(mju_user_warning);
    auto& on_error = *VFNAV_FIND(mju_user_error);
    if (on_warning == nullptr) on_warning = [](const char* /*message*/) {};
    if (on_error == nullptr) on_error = [](const char* text) { throw std::runtime_error(text); };
  }
#undef VFNAV_FIND
};

const Library& library() {
  static const Library opened;
  return opened;
}

mjModel* compile(const std::string& xml) {
  static std::mutex compiler;  // MuJoCo keeps the last model that it compiled in a global
  const std::scoped_lock lock(compiler);
  static mjVFS files;  // 2 MB, which is too much for a thread's stack
  constexpr const char* name = "car.xml";
  library().clear_files(&files);
  if (library().add_file(&files, name, static_cast<int>(xml.size())) != 0) throw std::bad_alloc();
  std::ranges::copy(xml, static_cast<char*>(files.filedata[0]));
  std::array<char, 500> error{};
  mjModel* model = library().load_xml(name, &files, error.data(), error.size());
  library().delete_files(&files);
  if (model == nullptr) throw std::runtime_error(error.data());
  return model;
}

}  // namespace

void require_mujoco() { library(); }

World::World(const std::string& xml)
    : model_(compile(xml), library().delete_model),
      data_(library().make_data(model_.get()), library().delete_data) {}

void World::step(double time) {
  model_->opt.timestep = time;
  library().step(model_.get(), data_.get());
  if (std::ranges::any_of(data_->warning, [](const auto& kind) { return kind.number > 0; })) {
    throw std::runtime_error("the simulation became unstable; shorten sim.engine.step");
  }
}

}  // namespace vfnav::engines::mujoco
