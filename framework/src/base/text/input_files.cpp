#include "text/input_files.hpp"

#include <fmt/format.h>
#include <nettle/sha2.h>

#include <array>
#include <cstdint>
#include <utility>

#include "text/input_error.hpp"

namespace vfnav::text {
namespace {

thread_local std::shared_ptr<InputFiles> files_of_this_thread;

std::filesystem::path from_root(const std::filesystem::path& file) {
  std::error_code failed;
  std::filesystem::path whole = std::filesystem::absolute(file, failed);
  return failed ? file : whole;
}

InputFile read_and_hash(const std::filesystem::path& file, std::size_t max_size) {
  auto bytes = std::make_shared<const std::string>(read_from_disk(file, max_size));
  std::error_code unnamed;  // as a pipe is
  return {from_root(file), std::filesystem::canonical(file, unnamed), sha256(*bytes), bytes};
}

/// The innermost `copies_folder` that holds `file`; empty if there is none.
std::filesystem::path copies_around(const std::filesystem::path& file) {
  for (auto folder = file.parent_path(); folder.has_filename(); folder = folder.parent_path()) {
    if (folder.filename() == copies_folder) return folder;
  }
  return {};
}

}  // namespace

std::string sha256(std::string_view bytes) {
  sha256_ctx context{};
  sha256_init(&context);
  sha256_update(&context, bytes.size(), reinterpret_cast<const std::uint8_t*>(bytes.data()));
  std::array<std::uint8_t, SHA256_DIGEST_SIZE> digest{};
  sha256_digest(&context, digest.size(), digest.data());
  return fmt::format("{:02x}", fmt::join(digest, ""));
}

InputFiles::Scope::Scope(std::shared_ptr<InputFiles> files)
    : outer_(std::exchange(files_of_this_thread, std::move(files))) {}

InputFiles::Scope::~Scope() { files_of_this_thread = std::move(outer_); }

std::shared_ptr<InputFiles> InputFiles::current() { return files_of_this_thread; }

InputFile InputFiles::read(const std::filesystem::path& file, std::size_t max_size) {
  const std::lock_guard lock(mutex_);
  const auto known = files_.find(from_root(file));
  if (known != files_.end() && known->second.bytes && known->second.bytes->size() <= max_size) {
    return known->second;
  }
  InputFile input = parent_ ? parent_->read(file, max_size) : read_and_hash(file, max_size);
  if (known == files_.end()) {
    InputFile& noted = files_[input.path] = input;
    if (kept_bytes_ + input.bytes->size() <= most_kept_bytes) {
      kept_bytes_ += input.bytes->size();
    } else {
      noted.bytes.reset();
    }
  }
  return input;
}

void InputFiles::note_file(const std::filesystem::path& file) {
  if (const std::lock_guard lock(mutex_); files_.contains(from_root(file))) return;
  std::error_code not_regular;  // the size is then the largest number
  if (std::filesystem::file_size(file, not_regular) > most_kept_bytes) return;
  try {
    read(file, most_kept_bytes);
  } catch (const InputError&) {
    return;  // whether that matters is for the plugin to say
  }
}

void InputFiles::note_plugin(const std::string& name, const std::filesystem::path& library) {
  if (parent_) parent_->note_plugin(name, library);
  const std::lock_guard lock(mutex_);
  plugins_.try_emplace(name, library);
}

std::vector<InputFile> InputFiles::files() const {
  const std::lock_guard lock(mutex_);
  std::vector<InputFile> all;
  all.reserve(files_.size());
  for (const auto& [path, file] : files_) all.push_back(file);
  return all;
}

InputFiles::Libraries InputFiles::plugins() const {
  const std::lock_guard lock(mutex_);
  return plugins_;
}

InputFile read_input(const std::filesystem::path& file, std::size_t max_size) {
  const auto files = InputFiles::current();
  return files ? files->read(file, max_size) : read_and_hash(file, max_size);
}

std::filesystem::path original_path(const std::filesystem::path& file) {
  const std::filesystem::path whole = from_root(file).lexically_normal();
  const std::filesystem::path copies = copies_around(whole);
  return copies.empty() ? whole : "/" / whole.lexically_relative(copies);
}

std::filesystem::path referred_file(const std::filesystem::path& referrer,
                                    const std::filesystem::path& name) {
  const std::filesystem::path copies = copies_around(from_root(referrer).lexically_normal());
  if (copies.empty()) return referrer.parent_path() / name;
  const auto original = (original_path(referrer).parent_path() / name).lexically_normal();
  const std::filesystem::path copy = copies / original.relative_path();
  std::error_code absent;
  return std::filesystem::exists(copy, absent) ? copy : original;
}

}  // namespace vfnav::text
