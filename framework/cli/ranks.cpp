#include "ranks.hpp"

#ifdef VFNAV_WITH_MPI
#include <mpi.h>
#endif

#include <chrono>
#include <cstdlib>
#include <thread>

#include "process/signals.hpp"
#include "text/numbers.hpp"

namespace vfnav::cli {
namespace {

/// As Open MPI, MPICH and Slurm announce it.
bool launched_with_others() {
  for (const char* name : {"OMPI_COMM_WORLD_SIZE", "PMI_SIZE", "SLURM_STEP_NUM_TASKS"}) {
    if (const char* size = std::getenv(name)) return text::parse_number(size).value_or(1) > 1;
  }
  return false;
}

}  // namespace

#ifdef VFNAV_WITH_MPI

namespace {

/// The first two carry a run's rows, and the last two the rank's provenance.
enum Tag { failed_tag, arrived_tag, started_tag, finished_tag };

void send_text(const std::string& message, Tag tag) {
  MPI_Send(message.data(), static_cast<int>(message.size()), MPI_CHAR, 0, tag, MPI_COMM_WORLD);
}

void send_provenance(const study::Study& study, Tag tag) {
  send_text(record::provenance_text(record::provenance_of(*study.inputs)), tag);
}

/// The message that a probe has found.
std::string receive_text(MPI_Status& status) {
  int size = 0;
  MPI_Get_count(&status, MPI_CHAR, &size);
  std::string message(size, '\0');
  MPI_Recv(message.data(), size, MPI_CHAR, status.MPI_SOURCE, status.MPI_TAG, MPI_COMM_WORLD,
           &status);
  return message;
}

}  // namespace

Ranks::Ranks() {
  if (!launched_with_others()) return;
  int provided = 0;
  MPI_Init_thread(nullptr, nullptr, MPI_THREAD_SERIALIZED, &provided);
  MPI_Comm_rank(MPI_COMM_WORLD, &rank_);
  MPI_Comm_size(MPI_COMM_WORLD, &size_);
  if (size_ == 1 || provided < MPI_THREAD_SERIALIZED) {
    throw InputError(
        {},
        "this launcher does not match the MPI library that vfnav was built with, or that library "
        "has no thread support; use that library's mpirun, or run without mpirun");
  }
  working_ = size_ - 1;
}

void Ranks::agree(const study::Study& study, std::vector<bool>& finished) {
  if (size_ == 1) return;
  const std::uint64_t own = study.fingerprint + study.runs();
  std::uint64_t first = own;
  MPI_Bcast(&first, 1, MPI_UINT64_T, 0, MPI_COMM_WORLD);
  if (first != own) {
    throw InputError({study.document.where.file},
                     "the study differs between the machines; give each the same files, at the "
                     "same paths");
  }
  std::vector<char> flags(finished.begin(), finished.end());
  flags.resize(study.runs());
  MPI_Bcast(flags.data(), static_cast<int>(flags.size()), MPI_CHAR, 0, MPI_COMM_WORLD);
  finished.assign(flags.begin(), flags.end());

  if (!keeps_records()) return send_provenance(study, started_tag);
  for (int rank = 1; rank < size_; ++rank) {
    MPI_Status status;
    MPI_Probe(rank, started_tag, MPI_COMM_WORLD, &status);
    loaded_by_others_[rank] = record::parse_provenance(receive_text(status));
  }
}

void Ranks::send(const study::TrialRows& rows) {
  send_text(rows.trial + rows.path, rows.arrived ? arrived_tag : failed_tag);
}

void Ranks::receive(const Receiver& receiver) {
  while (working_ > 0) {
    int waiting = 0;
    MPI_Status status;
    MPI_Iprobe(MPI_ANY_SOURCE, MPI_ANY_TAG, MPI_COMM_WORLD, &waiting, &status);
    if (waiting == 0) return;
    const std::string message = receive_text(status);
    if (status.MPI_TAG == finished_tag) {
      loaded_by_others_[status.MPI_SOURCE] = record::parse_provenance(message);
      --working_;
    } else {
      const std::size_t path = message.find('\n') + 1;
      receiver({message.substr(0, path), message.substr(path), status.MPI_TAG == arrived_tag});
    }
  }
}

void Ranks::finish(const study::Study& study, const Receiver& receiver) {
  if (size_ == 1) return;
  if (!keeps_records()) send_provenance(study, finished_tag);
  while (keeps_records() && working_ > 0 && process::caught_signal() == 0) {
    std::this_thread::sleep_for(std::chrono::milliseconds(1));  // MPI's own wait would spin
    receive(receiver);
  }
  if (process::caught_signal() == 0) MPI_Finalize();
}

#else

Ranks::Ranks() {
  if (!launched_with_others()) return;
  throw InputError({},
                   "this vfnav was built without MPI, so every rank would do the whole study; "
                   "leave out mpirun, or install libopenmpi-dev and build again");
}

void Ranks::agree(const study::Study& /*study*/, std::vector<bool>& /*finished*/) {}
void Ranks::send(const study::TrialRows& /*rows*/) {}
void Ranks::receive(const Receiver& /*receiver*/) {}
void Ranks::finish(const study::Study& /*study*/, const Receiver& /*receiver*/) {}

#endif

}  // namespace vfnav::cli
