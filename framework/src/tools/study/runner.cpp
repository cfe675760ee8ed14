#include "study/runner.hpp"

#include <oneapi/tbb/global_control.h>
#include <oneapi/tbb/parallel_pipeline.h>
#include <oneapi/tbb/task_arena.h>

#include "process/signals.hpp"
#include "text/read_text.hpp"

namespace vfnav::study {

void run_trials(const Study& study, const plugins::Registry& registry, int threads,
                const std::function<bool(std::size_t index)>& wanted,
                const std::function<void(const TrialRows&)>& deliver,
                const std::function<bool()>& must_stop) {
  using Rows = std::optional<TrialRows>;
  std::size_t next = 0;
  const auto choose = [&](tbb::flow_control& flow) {
    while (next < study.runs() && !wanted(next)) ++next;
    if (next >= study.runs() || process::caught_signal() != 0 || (must_stop && must_stop()))
      flow.stop();
    return next++;
  };
  const auto drive = [&](std::size_t index) {
    return run_trial(study, study.run(index), registry, must_stop);
  };
  const auto keep = [&](const Rows& rows) {
    if (rows) deliver(*rows);
  };

  if (threads == 0) threads = tbb::this_task_arena::max_concurrency();
  const tbb::global_control allowed(tbb::global_control::max_allowed_parallelism, threads);
  // As much as the main thread usually has, so that it does not matter where a trial runs.
  const tbb::global_control stack(tbb::global_control::thread_stack_size, 9 * text::mebibyte);
  tbb::task_arena(threads).execute([&] {
    tbb::parallel_pipeline(
        std::size_t{4} * threads,
        tbb::make_filter<void, std::size_t>(tbb::filter_mode::serial_out_of_order, choose) &
            tbb::make_filter<std::size_t, Rows>(tbb::filter_mode::parallel, drive) &
            tbb::make_filter<Rows, void>(tbb::filter_mode::serial_out_of_order, keep));
  });
}

}  // namespace vfnav::study
