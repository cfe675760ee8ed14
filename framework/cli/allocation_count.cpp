#include "allocation_count.hpp"

#include <dlfcn.h>

#include <cstddef>

namespace {
thread_local std::uint64_t allocations_made = 0;
}  // namespace

#ifdef VFNAV_SANITIZE

// AddressSanitizer has its own malloc, which calls this hook.
extern "C" void __sanitizer_malloc_hook(const volatile void* /*memory*/, std::size_t /*size*/) {
  ++allocations_made;
}

#else

namespace {

template <class Function>
Function* next_definition(const char* name) {
  return reinterpret_cast<Function*>(dlsym(RTLD_NEXT, name));
}

/// The C library's functions, or a preloaded allocator's. All are looked up at the program's first
/// allocation: a later dlsym could come from within dlerror, and free the message in its hands.
const auto& count_and_forward() {
  using std::size_t;
  static const struct {
    void* (*malloc)(size_t) = next_definition<void*(size_t)>("malloc");
    void* (*calloc)(size_t, size_t) = next_definition<void*(size_t, size_t)>("calloc");
    void* (*realloc)(void*, size_t) = next_definition<void*(void*, size_t)>("realloc");
    void* (*aligned_alloc)(size_t,
                           size_t) = next_definition<void*(size_t, size_t)>("aligned_alloc");
    int (*posix_memalign)(void**, size_t,
                          size_t) = next_definition<int(void**, size_t, size_t)>("posix_memalign");
  } next;
  ++allocations_made;
  return next;
}

}  // namespace

// A program's own definitions come before every library's.
extern "C" {

void* malloc(std::size_t size) noexcept { return count_and_forward().malloc(size); }

void* calloc(std::size_t count, std::size_t size) noexcept {
  return count_and_forward().calloc(count, size);
}

void* realloc(void* memory, std::size_t size) noexcept {
  return count_and_forward().realloc(memory, size);
}

void* aligned_alloc(std::size_t alignment, std::size_t size) noexcept {
  return count_and_forward().aligned_alloc(alignment, size);
}

int posix_memalign(void** memory, std::size_t alignment, std::size_t size) noexcept {
  return count_and_forward().posix_memalign(memory, alignment, size);
}
}

#endif

std::uint64_t vfnav::allocation_count() { return allocations_made; }
