// The published fields and laws that FT-C2VF is compared with; see docs/baselines.md.
#include "avf.hpp"
#include "cvf.hpp"
#include "graceful.hpp"
#include "gvf.hpp"

using namespace vfnav::baselines;
using vfnav::plugin;

VFNAV_EXPORT(
    plugin<CvfField>("cvf", "Baseline: Qiao, He and others' curvature-constrained field"),
    plugin<CvfLaw>("cvf", "Baseline: the law of field cvf, with a gain that spares the limit"),
    plugin<AvfField>("avf", "Baseline: Panagou's dipole field; its curvature is unbounded"),
    plugin<AvfLaw>("avf", "Baseline: linear heading feedback, slowing near the goal"),
    plugin<GvfField<Convergence::asymptotic>>(
        "gvf", "Baseline: Kapitanyuk, Proskurnikov and Cao's guiding field, about a circle"),
    plugin<GvfLaw<Convergence::asymptotic>>(
        "gvf", "Baseline: linear heading feedback at a constant speed"),
    plugin<GvfField<Convergence::finite_time>>(
        "ft_gvf", "Baseline: a finite-time guiding field about a circle, reconstructed"),
    plugin<GvfLaw<Convergence::finite_time>>(
        "ft_gvf", "Baseline: finite-time heading feedback at a constant speed, reconstructed"),
    plugin<GracefulField>("graceful", "Baseline: the reference heading of Park and Kuipers's law"),
    plugin<GracefulLaw>("graceful", "Baseline: Park and Kuipers's law, as Nav2 docks with it"))
