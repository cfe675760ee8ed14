// The processes that share a study: those of `mpirun`, or this one alone.
#pragma once

#include <functional>
#include <map>

#include "record/provenance.hpp"
#include "study/trial.hpp"

namespace vfnav::cli {

/// Rank 0 keeps the records; the others send it their rows. One thread calls at a time. A process
/// that fails just exits, without `finish`, and mpirun then ends the others.
class Ranks {
 public:
  using Receiver = std::function<void(const study::TrialRows&)>;

  /// MPI is started only under a launcher, since that takes a while. Throws InputError if there
  /// are other ranks and this build has no MPI.
  Ranks();

  bool keeps_records() const { return rank_ == 0; }
  bool takes(const study::Run& run) const { return run.trial % size_ == rank_; }

  /// Tells every rank which runs are done already. Throws InputError if one has another study.
  void agree(const study::Study& study, std::vector<bool>& finished);

  /// On rank 0: what each other rank has loaded. It is known after `agree`, and again after
  /// `finish`, because a later trial may load more.
  const std::map<int, record::Provenance>& loaded_by_others() const { return loaded_by_others_; }

  /// On the other ranks.
  static void send(const study::TrialRows& rows);

  /// On rank 0: takes whatever has come.
  void receive(const Receiver& receiver);

  /// On every rank, after its last run. Rank 0 waits for the others' rows, or for a signal.
  void finish(const study::Study& study, const Receiver& receiver);

 private:
  int rank_ = 0;
  int size_ = 1;
  int working_ = 0;  ///< the other ranks that have not yet finished
  std::map<int, record::Provenance> loaded_by_others_;
};

}  // namespace vfnav::cli
