#include "config/plugin_files.hpp"

#include "config/section.hpp"
#include "config/yaml.hpp"

namespace vfnav::config {
namespace {

class YamlDocument final : public Document {
 public:
  struct File {
    Node root;
    Warnings unheard{};
  };

  YamlDocument(std::shared_ptr<File> file, Section section)
      : file_(std::move(file)), section_(std::move(section)) {}

  void read(const Parameters& parameters,
            const std::vector<std::string_view>& read_elsewhere) const override {
    section_.read(parameters, read_elsewhere);
  }

  std::unique_ptr<Document> child(std::string_view key) const override {
    return section_.has(key) ? std::make_unique<YamlDocument>(file_, section_.optional(key))
                             : nullptr;
  }

  std::vector<std::unique_ptr<Document>> items(std::string_view key) const override {
    const Section list = section_.optional(key);
    if (!list.node().is_list() && list.node().kind != Node::Kind::empty) {
      list.refuse("", list.path() + " must be a list; start each item with '- '");
    }
    std::vector<std::unique_ptr<Document>> found;
    for (std::size_t index = 0; index < list.node().children.size(); ++index) {
      found.push_back(std::make_unique<YamlDocument>(file_, list.optional(std::to_string(index))));
    }
    return found;
  }

  void refuse(std::string_view key, const std::string& message) const override {
    section_.refuse(key, message);
  }

 private:
  std::shared_ptr<File> file_;
  Section section_;
};

class PluginFiles final : public Files {
 public:
  std::string text(const std::filesystem::path& file, std::size_t max_size) const override {
    return text::read_text(file, max_size);
  }

  std::unique_ptr<Document> yaml(const std::filesystem::path& file) const override {
    const auto read = std::make_shared<YamlDocument::File>(YamlDocument::File{read_yaml(file)});
    return std::make_unique<YamlDocument>(read, Section(read->root, "", read->unheard));
  }
};

}  // namespace

const Files& plugin_files() {
  static const PluginFiles files;
  return files;
}

}  // namespace vfnav::config
